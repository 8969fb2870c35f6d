"""The flags that say how a fit is put out."""

import argparse
from pathlib import Path


def add_to(parser: argparse.ArgumentParser, *, csv: str, toml: str = "") -> None:
    """`csv` and `toml` are the help of those flags. Without the second there is no --toml."""
    output = parser.add_argument_group("output")
    form = output.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the results as JSON")
    if toml:
        form.add_argument("--toml", action="store_true", help=toml)
    output.add_argument("--csv", type=Path, metavar="F", help=csv)
    output.add_argument("--plot", type=Path, metavar="F", help="draw them: .png, .svg or .pdf")
