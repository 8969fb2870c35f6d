"""`porewater run`: solve a case file, and print or write the results."""

import argparse
import sys
import warnings
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, cast

from porewater_tools.cli.targets import check_targets
from porewater_tools.errors import InputError
from porewater_tools.files import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from porewater_tools.field import Case


class _Report(Protocol):
    """What the module cli/run_<analysis>.py provides."""

    def summary(self, case: "Case", result: Any) -> str: ...
    def document(self, case: "Case", result: Any) -> dict[str, Any]: ...
    def rows(self, case: "Case", result: Any) -> Iterable[Sequence[object]]: ...
    def draw(self, figure: "Figure", case: "Case", result: Any) -> None: ...


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "run",
        help="run a consolidation or preloading analysis",
        description="Run the analysis in a case file and print a summary. "
        "The format is described in docs/cases.md.",
    )
    parser.add_argument("case", type=Path, metavar="CASE.toml", help="the case file")
    parser.add_argument("--json", action="store_true", help="print every result as JSON instead")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write the results over time")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw them: .png, .svg or .pdf")
    parser.set_defaults(command=_run)


def _run(arguments: argparse.Namespace) -> int:
    check_targets([arguments.case], arguments.csv, arguments.plot)
    from porewater_tools.field import read_case

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        case = read_case(arguments.case)
        try:
            result = case.problem.solve()
        except InputError as error:
            raise InputError(f"{arguments.case}: {error}") from None
    notes = list(dict.fromkeys(str(warning.message) for warning in caught))
    for note in notes:
        print(f"porewater: warning: {note}", file=sys.stderr)

    report = cast(_Report, import_module(f"porewater_tools.cli.run_{case.analysis}"))
    with ExitStack() as files:  # Neither file is replaced until both are written.
        if arguments.csv:
            _write_csv(files.enter_context(replacing(arguments.csv)), report.rows(case, result))
        if arguments.plot:
            _write_plot(files.enter_context(replacing(arguments.plot)), report, case, result)
    if arguments.json:
        print(_json(case, report.document(case, result), notes))
    else:
        print(report.summary(case, result))
    return 0


def _plain(value: Any) -> Any:
    """Arrays as lists, and None for what is not a finite number: JSON has no NaN."""
    import math

    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _json(case: "Case", results: dict[str, Any], notes: list[str]) -> str:
    import json

    from porewater_tools.field.case import FORMAT

    header = {
        "format": FORMAT,
        "analysis": case.analysis,
        "title": case.title,
        "time_unit": case.time_unit,
    }
    document = _plain(header | results | {"warnings": notes})
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}"


def _write_csv(path: Path, rows: Iterable[Sequence[object]]) -> None:
    import csv

    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(_plain(row) for row in rows)


def _write_plot(path: Path, report: _Report, case: "Case", result: Any) -> None:
    import textwrap

    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 7), layout="constrained")
    figure.suptitle(textwrap.fill(case.title, 100, max_lines=2), parse_math=False)
    report.draw(figure, case, result)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        figure.savefig(path, dpi=150)
    if caught:  # A letter that the font lacks gives a warning each time it is drawn.
        print(f"porewater: warning: in the plot: {caught[0].message}", file=sys.stderr)
