"""The library beside its first release, which is taken from the repository's history."""

import importlib
import io
import subprocess
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from types import ModuleType

import porewater
from benchmarks.library import cases
from benchmarks.measuring import report, summarise, time_ratio
from benchmarks.points import examples, scattered

RELEASE = "2dc96ba"
MOST_LOSS = 1.1
GAINS = {"consolidation.pore_pressure_ratio": 1.3, "variable_k.degree": 1.5}


@contextmanager
def released() -> Iterator[ModuleType]:
    command = ["git", "archive", "--format=zip", f"{RELEASE}:generated/porewater"]
    archive = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True)
    if archive.returncode:
        sys.exit(f"this needs a clone with commit {RELEASE}: {archive.stderr.decode().strip()}")
    with tempfile.TemporaryDirectory() as scratch:
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(Path(scratch, "porewater_released"))
        sys.path.insert(0, scratch)
        yield importlib.import_module("porewater_released")
        sys.path.remove(scratch)


def main() -> None:
    print(f"The library beside {RELEASE}")
    with released() as old, warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        for (name, now), then in zip(cases(porewater).items(), cases(old).values(), strict=True):
            gain = GAINS.get(name.partition(",")[0])
            aim = round(1 / gain, 3) if gain else MOST_LOSS
            report(name, time_ratio(now, then), "× the time", aim)
        ratios = {}
        for module, name, example in examples(old):
            functions = [getattr(getattr(package, module), name) for package in (porewater, old)]
            arguments = scattered(example, *functions)
            ours, its = (partial(function, **arguments) for function in functions)
            ratio = time_ratio(ours, its, seconds=1)
            # A loss is measured again, for longer, and that figure stands.
            ratios[f"{module}.{name}"] = time_ratio(ours, its) if ratio > 1.05 else ratio
        summarise(ratios, "× the time", MOST_LOSS)
