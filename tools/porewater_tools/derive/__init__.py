"""The vocabulary in which chapters are written. docs/chapters.md is the guide."""

from porewater_tools.derive.algebra import Eq, positive, put
from porewater_tools.derive.approximation import fewest_terms, fit_polynomial, reach
from porewater_tools.derive.chapter import Chapter
from porewater_tools.derive.evaluation import evaluate
from porewater_tools.derive.functions import (
    Polynomial,
    Root,
    elliprd,
    elliprf,
    elliprj,
    expm1,
    log1p,
    log10,
    radians,
)
from porewater_tools.derive.prose import inline
from porewater_tools.derive.sources import Source
from porewater_tools.derive.steps import Step
from porewater_tools.derive.symbols import symbol

__all__ = [
    "Chapter",
    "Eq",
    "Polynomial",
    "Root",
    "Source",
    "Step",
    "elliprd",
    "elliprf",
    "elliprj",
    "evaluate",
    "expm1",
    "fewest_terms",
    "fit_polynomial",
    "inline",
    "log1p",
    "log10",
    "positive",
    "put",
    "radians",
    "reach",
    "symbol",
]
