"""Symbols that know their meaning, dimension and bounds."""

from __future__ import annotations

import keyword
import math
import re
import sys
from collections.abc import Collection
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeAlias

import sympy

from porewater_tools.derive.maths.memo import note_declaration
from porewater_tools.derive.maths.units import Dimension, parse_unit
from porewater_tools.derive.prose import Quotable
from porewater_tools.errors import DerivationError

# SymPy has no type annotations.
Expr: TypeAlias = Any

_RESERVED = {"np", "special", "rt", "self", "on_invalid"}

unsigned: ContextVar[Collection[object]] = ContextVar("unsigned", default=())
"""The name, meaning and bounds of each symbol whose sign SymPy is not to be told."""
_symbols: dict[object, Expr] = {}
"""One object for each declaration of a symbol."""


@dataclass(frozen=True)
class Bounds:
    """The values that a quantity can physically take."""

    low: float
    high: float
    includes_low: bool
    includes_high: bool
    text: str

    @classmethod
    def parse(cls, text: str) -> Bounds:
        match = re.fullmatch(r"([\[(])\s*(\S+?)\s*,\s*(\S+?)\s*([\])])", text)
        try:
            if match and float(match[2]) < float(match[3]):
                return cls(float(match[2]), float(match[3]), match[1] == "[", match[4] == "]", text)
        except ValueError:
            pass
        raise DerivationError(f'cannot read the bounds {text!r}: write them as "[0, inf)"')

    def __contains__(self, value: Any) -> bool:
        above = value >= self.low if self.includes_low else value > self.low
        below = value <= self.high if self.includes_high else value < self.high
        return bool(above and below)

    def usual_range(self) -> tuple[float, float]:
        """Where to sample a symbol that declares no typical range."""
        if math.isinf(self.low):
            return (-10, 10) if math.isinf(self.high) else (self.high - 10, self.high)
        if math.isinf(self.high):
            return (0.01, 100) if self.low == 0 else (self.low, abs(self.low) + 100)
        return self.low, self.high


class Quantity(Quotable, sympy.Symbol):  # type: ignore[misc]
    """A declared symbol. Two are the same only if their whole declarations are."""

    name: str
    latex: str
    meaning: str
    unit: str
    dimension: Dimension
    bounds: Bounds
    typical: tuple[float, float]
    rank: tuple[str, str, int]
    """Where it is declared: the file, the folder and the line."""
    module: str
    """The name of the module that declared it."""
    matrix: Quantity | None = None
    """The symbol of the matrix that this is an entry of."""

    def _hashable_content(self) -> tuple[object, ...]:
        return self._declaration

    @cached_property
    def _declaration(self) -> tuple[object, ...]:
        declared = (self.latex, self.meaning, self.unit, self.bounds.text, str(self.typical))
        return (*super()._hashable_content(), *declared)

    def __str__(self) -> str:
        # SymPy's polynomials order symbols by this text, and read both e and e0 as e number 0. The
        # hash seed would then break the tie, and with it choose the signs in a factored result.
        return re.sub(r"(?<=[A-Za-z])(0+)$", r"_\1", self.name)

    def of(self, *variables: Expr) -> Expr:
        """This quantity as an unknown function, for differential equations: `u.of(z, t)`."""
        kind = {"real" if self.is_real else "complex": True}
        return sympy.Function(self.name, quantity=self, **kind)(*variables)

    def variant(self, *, name: str = "", bounds: str = "") -> Expr:
        """The same declaration with another name in code, or other bounds. It is another symbol."""
        declared = (name or self.name, self.latex, self.meaning, self.unit)
        kind = "integer" if self.is_integer else "real" if self.is_real else "complex"
        return _declared(*declared, bounds or self.bounds.text, self.typical, kind)

    def entry(self, *position: int) -> Quantity:
        """The symbol for one entry, where this symbol stands for a matrix. Positions start at 1."""
        numbers = [str(number) for number in position]
        kind = {"real" if self.is_real else "complex": True}
        entry: Quantity = sympy.Symbol.__xnew__(Quantity, "_".join([self.name, *numbers]), **kind)
        base = rf"\left({self.latex}\right)" if "_" in self.latex else self.latex
        entry.latex = f"{base}_{{{(',' if max(position) > 9 else '').join(numbers)}}}"
        entry.meaning = f"entry {', '.join(numbers)} of the {self.meaning}"
        entry.unit, entry.dimension, entry.bounds = self.unit, self.dimension, self.bounds
        entry.typical, entry.rank, entry.module = self.typical, self.rank, self.module
        entry.matrix = self
        return entry


def is_python_name(name: str) -> bool:
    return name.isascii() and name.isidentifier() and not keyword.iskeyword(name)


def symbol(
    name: str,
    latex: str,
    meaning: str,
    unit: str = "1",
    bounds: str = "(-inf, inf)",
    *,
    typical: tuple[float, float] | None = None,
    integer: bool = False,
    complex: bool = False,
) -> Expr:
    """Declare a symbol. `name` is its name in code; `typical` is the range that checks sample."""
    if integer and complex:
        raise DerivationError(f"{name} cannot be both an integer and complex")
    kind = "complex" if complex else "integer" if integer else "real"
    return _declared(name, latex, meaning, unit, bounds, typical, kind)


def _declared(
    name: str,
    latex: str,
    meaning: str,
    unit: str,
    bounds: str,
    typical: tuple[float, float] | None,
    kind: str,
) -> Expr:
    if not is_python_name(name) or name in _RESERVED:
        raise DerivationError(f"{name!r} cannot be the name of an argument in generated code")
    if (unit == "deg") != name.endswith("_deg"):
        raise DerivationError(
            f'{name}: angles in degrees need the unit "deg", and their names must end in _deg. '
            "No other symbol may have that unit or that ending"
        )
    limits = Bounds.parse(bounds)
    if kind == "complex" and (math.isfinite(limits.low) or math.isfinite(limits.high)):
        raise DerivationError(f"{name} is complex, so it cannot have the bounds {bounds}")
    assumptions = {kind: True}
    caller = sys._getframe(2)
    file = Path(caller.f_code.co_filename)
    rank = (file.stem, file.parent.name, caller.f_lineno)
    if limits.low >= 0 and (name, meaning, bounds) not in unsigned.get():
        assumptions["nonnegative" if 0 in limits else "positive"] = True
    quantity = sympy.Symbol.__xnew__(Quantity, name, **assumptions)
    quantity.latex, quantity.meaning, quantity.unit = latex, meaning, unit
    quantity.dimension, quantity.bounds = parse_unit(unit), limits
    low, high = typical or limits.usual_range()
    # A typical range that overshoots the bounds would have checks sample the impossible.
    low, high = max(low, limits.low), min(high, limits.high)
    quantity.typical = (low, high) if low <= high else limits.usual_range()
    quantity.rank = rank
    while caller.f_back and caller.f_code.co_name != "<module>":
        caller = caller.f_back
    quantity.module = caller.f_globals.get("__name__", "")
    note_declaration(quantity, rank)
    # A chapter that is read again gets the same objects, which SymPy compares much faster.
    return _symbols.setdefault((quantity, rank, quantity.module), quantity)


def is_field(expr: Expr) -> bool:
    """Whether this is a quantity written as an unknown function."""
    return isinstance(expr, sympy.core.function.AppliedUndef) and hasattr(expr, "quantity")


@cache
def symbols_in(expr: Expr) -> frozenset[Expr]:
    """`expr.free_symbols`, which SymPy would compute again at each use."""
    return frozenset(expr.free_symbols)


def in_order(quantities: Any) -> list[Quantity]:
    """Symbols in an order that does not depend on the hash seed."""
    return sorted(quantities, key=lambda quantity: (quantity.name, quantity.meaning))
