"""The functions that a formula may hold beyond SymPy's own."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

import sympy
from sympy.codegen.cfunctions import expm1, log1p

from porewater_tools.derive.symbols import Expr, Quantity

if TYPE_CHECKING:
    from porewater_tools.derive.exports import Export, Family

__all__ = [
    "FamilyFunction",
    "Named",
    "Polynomial",
    "Root",
    "Routine",
    "elliprd",
    "elliprf",
    "elliprj",
    "expm1",
    "log1p",
    "log10",
    "radians",
]


def radians(angle_deg: Expr) -> Expr:
    """The argument for a trigonometric function; the handbook shows the angle alone."""
    return sympy.pi * angle_deg / 180


class _Real(sympy.Function):  # type: ignore[misc]
    is_real = True

    @classmethod
    def _should_evalf(cls, _: Expr) -> int:
        return -1

    def _eval_evalf(self, _: int) -> None:
        """SymPy would otherwise call whichever mpmath function has the same name."""


class log10(_Real):
    """The common logarithm. SymPy's own turns into natural logarithms when it is simplified."""

    @classmethod
    def eval(cls, x: Expr) -> Expr:
        return sympy.S.Zero if x == 1 else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / (self.args[0] * sympy.log(10))


class elliprf(_Real):
    """Carlson's symmetric elliptic integral of the first kind."""

    nargs = 3


class elliprd(_Real):
    """Carlson's symmetric elliptic integral of the second kind."""

    nargs = 3


class elliprj(_Real):
    """Carlson's symmetric elliptic integral of the third kind."""

    nargs = 4


class Polynomial(_Real):
    """Polynomial(x, c0, c1, ...): c0 + c1 x + ..., evaluated by Horner's rule."""

    def fdiff(self, argindex: int = 1) -> Expr:
        x, _, *rest = self.args
        return Polynomial(x, *((power + 1) * c for power, c in enumerate(rest)))


class Root(sympy.Expr):  # type: ignore[misc]
    """The value of `unknown` in [low, high] at which `residual` rises through zero.

    `guess` only starts the generated solver, and has no bearing on the value.
    """

    is_real = True
    is_commutative = True
    is_number = False

    def __new__(
        cls, residual: Expr, unknown: Expr, low: Expr, high: Expr, guess: Expr = None
    ) -> Any:
        start = (sympy.S(low) + high) / 2 if guess is None else guess
        return super().__new__(cls, *map(sympy.S, (residual, unknown, low, high, start)))

    @property
    def free_symbols(self) -> set[Expr]:
        residual, unknown, *rest = self.args
        return set(residual.free_symbols - {unknown}).union(*(part.free_symbols for part in rest))

    def _eval_subs(self, old: Expr, new: Expr) -> Expr:
        residual, unknown, *rest = self.args
        inner = residual if unknown in old.free_symbols else residual._subs(old, new)
        return Root(inner, unknown, *(part._subs(old, new) for part in rest))

    def _eval_derivative(self, variable: Expr) -> Expr:
        residual, unknown = self.args[:2]
        return (-residual.diff(variable) / residual.diff(unknown)).subs(unknown, self)


class Named(_Real):
    """A declared quantity as a function of declared arguments, such as U(T)."""

    is_number = False
    result: ClassVar[Quantity]
    parameters: ClassVar[tuple[Quantity, ...]]
    derivatives: ClassVar[dict[Quantity, type[Named]]]

    def fdiff(self, argindex: int = 1) -> Expr:
        derivative = self.derivatives.get(self.parameters[argindex - 1])
        return derivative(*self.args) if derivative else super().fdiff(argindex)

    def at_arguments(self, definition: Expr) -> Expr:
        """An expression in the parameters, at this call's arguments."""
        return definition.subs(
            dict(zip(self.parameters, self.args, strict=True)), simultaneous=True
        )


class Routine(Named):
    """A call of an exported function within a formula."""

    export: ClassVar[Export]

    def fdiff(self, argindex: int = 1) -> Expr:
        parameter = self.parameters[argindex - 1]
        if parameter in self.derivatives:
            return super().fdiff(argindex)
        return self.at_arguments(self.export.written_out().diff(parameter))


class FamilyFunction(Named):
    """A function that each member of a family defines in its own way."""

    family: ClassVar[Family]
