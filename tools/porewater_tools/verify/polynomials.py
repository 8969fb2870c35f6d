"""Multiplying out with flint's polynomials, which is many times faster than with SymPy's terms.

Polynomials are never divided, because a short one can have a huge quotient.
"""

from collections import Counter
from functools import cache, reduce
from operator import add, or_
from typing import Any, NamedTuple, TypeAlias

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy.core.exprtools import decompose_power

from porewater_tools.derive.maths.symbols import Expr

_Polynomial: TypeAlias = Any

_MOST_PAIRS_OF_TERMS = 1_000_000
_HIGHEST_POWER = 200


class _Fraction(NamedTuple):
    numerator: _Polynomial
    divisors: Counter[Expr]
    """The denominator is the product of the numerators of these, each to its power."""


def _product(a: _Polynomial, b: _Polynomial) -> _Polynomial:
    if len(a) * len(b) > _MOST_PAIRS_OF_TERMS:
        raise OverflowError("the polynomials are too long to multiply")
    return a * b


def _variables(expr: Expr) -> set[Expr]:
    """The variables of the expression as a rational function. For x**(3/2), that is sqrt(x)."""
    if expr.is_Rational:
        return set()
    if expr.is_Add or expr.is_Mul:
        return set().union(*map(_variables, expr.args))
    base, power = decompose_power(expr)
    return {expr} if power == 1 or abs(power) > _HIGHEST_POWER else _variables(base)


def _numerator(expr: Expr) -> Expr:
    """Over a common denominator, with each function and each radical as a variable."""
    variables = list(sympy.ordered(_variables(expr)))
    if not {sympy.oo, -sympy.oo, sympy.zoo}.isdisjoint(variables):
        raise ValueError("infinities do not cancel")
    ring = fmpq_mpoly_ctx.get(("x", len(variables)))
    one = ring.constant(1)

    def times(polynomial: _Polynomial, divisors: Counter[Expr]) -> _Polynomial:
        factors = (fraction(divisor).numerator for divisor in divisors.elements())
        return reduce(_product, factors, polynomial)

    @cache
    def fraction(part: Expr) -> _Fraction:
        if part.is_Rational:
            return _Fraction(one * fmpq(part.p, part.q), Counter())
        if part in variables:
            return _Fraction(ring.gen(variables.index(part)), Counter())
        if part.is_Add:
            terms = [fraction(term) for term in part.args]
            common = reduce(or_, (term.divisors for term in terms))
            return _Fraction(sum(times(t.numerator, common - t.divisors) for t in terms), common)
        if part.is_Mul:
            factors = [fraction(factor) for factor in part.args]
        else:
            base, power = decompose_power(part)
            factors = [fraction(base) if power > 0 else reciprocal(base)] * abs(power)
        numerators, divisors = zip(*factors, strict=True)
        return _Fraction(reduce(_product, numerators), reduce(add, divisors))

    def reciprocal(part: Expr) -> _Fraction:
        if fraction(part).numerator.is_zero():
            raise ValueError("division by zero")
        return _Fraction(times(one, fraction(part).divisors), Counter([part]))

    def monomial(powers: tuple[int, ...], coefficient: Any) -> Expr:
        factors = (x ** int(n) for x, n in zip(variables, powers, strict=True) if n)
        return sympy.Mul(sympy.Rational(int(coefficient.p), int(coefficient.q)), *factors)

    return sympy.Add(*(monomial(*term) for term in fraction(expr).numerator.terms()))


def expanded_numerator(expr: Expr) -> Expr:
    """If the result is zero, then the expression is zero wherever it has a value."""
    # Twice, because expanding the square of a radical can bring new fractions.
    for _ in range(2):
        # A common factor comes out of a radical, as in sqrt(4 x + 4).
        expr = expr.xreplace({x: sympy.together(x) for x in _variables(expr) if x.is_Pow})
        expr = sympy.expand(_numerator(expr))
    return expr
