"""Multiplying out with flint's polynomials, which is many times faster than with SymPy's terms."""

from functools import cache, reduce
from typing import Any, TypeAlias

import sympy
from flint import fmpz_mpoly_ctx
from sympy.core.exprtools import decompose_power

from porewater_tools.derive.maths.symbols import Expr

# A numerator and a denominator.
_Fraction: TypeAlias = tuple[Any, Any]

_MOST_PRODUCTS = 1_000_000
_HIGHEST_POWER = 200


def _product(a: Any, b: Any) -> Any:
    if len(a) * len(b) > _MOST_PRODUCTS:
        raise OverflowError("the polynomials are too long to multiply")
    return a * b


def _added(a: _Fraction, b: _Fraction) -> _Fraction:
    common = a[1].gcd(b[1])
    numerator = _product(a[0], b[1] / common) + _product(b[0], a[1] / common)
    return numerator, _product(a[1], b[1] / common)


def _multiplied(a: _Fraction, b: _Fraction) -> _Fraction:
    return _product(a[0], b[0]), _product(a[1], b[1])


def _variables(expr: Expr) -> set[Expr]:
    """What the expression is a ratio of polynomials in. For x**(3/2), that is sqrt(x)."""
    if expr.is_Rational:
        return set()
    if expr.is_Add or expr.is_Mul:
        return set().union(*map(_variables, expr.args))
    base, power = decompose_power(expr)
    return {expr} if power == 1 or abs(power) > _HIGHEST_POWER else _variables(base)


def _numerator(expr: Expr) -> Expr:
    """Over the least common denominator, with each function and each root as a variable."""
    variables = list(sympy.ordered(_variables(expr)))
    if not {sympy.oo, -sympy.oo, sympy.zoo}.isdisjoint(variables):
        raise ValueError("infinities do not cancel")
    ring = fmpz_mpoly_ctx.get(("x", len(variables)))
    one = ring.constant(1)

    @cache
    def fraction(part: Expr) -> _Fraction:
        if part.is_Rational:
            return one * part.p, one * part.q
        if part.is_Add or part.is_Mul:
            return reduce(_added if part.is_Add else _multiplied, map(fraction, part.args))
        if part in variables:
            return ring.gen(variables.index(part)), one
        base, power = decompose_power(part)
        above, below = fraction(base)
        if power < 0 and above.is_zero():
            raise ValueError("division by zero")
        return reduce(_multiplied, [(above, below) if power > 0 else (below, above)] * abs(power))

    above, below = fraction(expr)
    terms = (
        sympy.Mul(int(coefficient), *(x ** int(n) for x, n in zip(variables, powers, strict=True)))
        for powers, coefficient in (above / above.gcd(below)).terms()
    )
    return sympy.Add(*terms)


def expanded_numerator(expr: Expr) -> Expr:
    """Where the expression has a value, it is zero if this is."""
    # Twice, because expanding the square of a root can bring new fractions.
    for _ in range(2):
        # A common factor comes out of a root, as in sqrt(4 x + 4).
        expr = expr.xreplace({x: sympy.together(x) for x in _variables(expr) if x.is_Pow})
        expr = sympy.expand(_numerator(expr))
    return expr
