"""A numbered equation, and where it was written."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import sympy

from porewater_tools.derive.prose import Quotable
from porewater_tools.derive.sources import Reference
from porewater_tools.derive.symbols import Expr, Quantity, is_field
from porewater_tools.errors import DerivationError

PREMISES = ("definition", "law", "observation", "assumption")


@dataclass(frozen=True)
class Location:
    file: Path
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(frozen=True, eq=False)
class Step(Quotable):
    """An equation: a premise, or the result of a rule applied to earlier steps."""

    lhs: Expr
    rhs: Expr
    rule: str
    text: str
    chapter: str
    number: int
    location: Location
    uses: tuple[Step, ...] = ()
    source: Reference | None = None

    @property
    def equation(self) -> Expr:
        return sympy.Eq(self.lhs, self.rhs, evaluate=False)

    @property
    def is_premise(self) -> bool:
        return self.rule in PREMISES

    @property
    def quantity(self) -> Quantity:
        """The symbol that this step gives a value to."""
        found = self.lhs.quantity if is_field(self.lhs) else self.lhs
        if not isinstance(found, Quantity):
            raise DerivationError(f"{self!s} must have one symbol on its left, not {self.lhs!s}")
        return found

    def __str__(self) -> str:
        return f"step {self.number} of {self.chapter}"
