import os
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def real():
    """The folder of public laboratory files, which are not part of the project."""
    folder = os.environ.get("POREWATER_TEST_DATA")
    if not folder:
        pytest.skip("POREWATER_TEST_DATA is unset")
    return Path(folder)


@pytest.fixture
def write(tmp_path):
    def write(content, name="test.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(list(row))
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return workbook


@pytest.fixture(scope="session")
def terzaghi():
    """The degree of consolidation by a plain Fourier sum, apart from the library's."""
    modes = np.pi * (np.arange(1500) + 0.5)
    return lambda tv: 1 - (2 / modes**2 * np.exp(-np.outer(tv, modes**2))).sum(axis=1)
