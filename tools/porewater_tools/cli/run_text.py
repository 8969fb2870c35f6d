"""Plain-text tables for the summaries of `porewater run`."""

from collections.abc import Iterable, Sequence


def aligned(rows: Iterable[Sequence[str]]) -> str:
    """Rows of text as right-aligned columns."""
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return "\n".join(
        "".join(cell.rjust(width + 2) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in table
    )


def fixed(value: float, decimals: int) -> str:
    """A number to so many decimals, never as minus zero."""
    return f"{value:z.{decimals}f}"
