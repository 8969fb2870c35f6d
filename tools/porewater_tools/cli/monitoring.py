"""What `fit settlement` and `calibrate` have in common: some flags, and how they put out results."""

import argparse
import json
import sys
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any

from porewater_tools.cli import output_flags, reading_flags
from porewater_tools.files import replacing


def add_flags(parser: argparse.ArgumentParser, *, csv: str, toml: str = "") -> None:
    add = parser.add_argument
    add("--until", metavar="T", help="use no later reading: a time, as in 300day, or a date")
    add("--least-jump", metavar="LENGTH", help="no smaller step in a record counts as a jump")
    output_flags.add_to(parser, csv=csv, toml=toml)
    reading_flags.add_to(parser)


def remark(sources: Iterable[Any], warnings: Iterable[str]) -> None:
    from porewater_tools.showing.safe_text import printable

    lines = [line for source in sources for line in source.described()]
    doubts = [f"{source}: {text}" for source in sources for text in source.warnings]
    for line in (*lines, *(f"porewater: warning: {text}" for text in (*doubts, *warnings))):
        print(printable(line), file=sys.stderr)


def put_out(arguments: argparse.Namespace, view: Any, result: Any) -> None:
    from porewater_tools.showing import exports, plots

    with ExitStack() as files:  # No file is replaced until all are written.
        if arguments.csv:
            exports.write_csv(files.enter_context(replacing(arguments.csv)), view.rows(result))
        if arguments.plot:
            with plots.drawing(files.enter_context(replacing(arguments.plot))) as figure:
                view.draw(figure, result)
    if arguments.json:
        print(json.dumps(exports.plain(view.document(result)), indent=2))
    else:
        print(view.toml(result) if vars(arguments).get("toml") else view.summary(result))
