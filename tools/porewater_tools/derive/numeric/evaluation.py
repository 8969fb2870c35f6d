"""The value of an expression at 50 digits: the reference for checks, examples and tests."""

from collections.abc import Sequence
from contextlib import suppress
from contextvars import ContextVar
from functools import cache
from itertools import pairwise
from typing import Any

import sympy
from flint import acb, arb
from mpmath import mp
from sympy.core.relational import Relational

from porewater_tools.derive.maths.algebra import Definitions, definitions_of, matrices_in, value_of
from porewater_tools.derive.maths.binding import Bound
from porewater_tools.derive.maths.calls import Named, Routine
from porewater_tools.derive.maths.complexes import by_parts, is_complex
from porewater_tools.derive.maths.equations import Equation
from porewater_tools.derive.maths.functions import Root
from porewater_tools.derive.maths.laplace import InverseLaplace, RoughInverse, singular_polynomials
from porewater_tools.derive.maths.matrices import is_matrix, with_matrices
from porewater_tools.derive.maths.symbols import Expr, symbols_in
from porewater_tools.derive.numeric import numerics, quadrature, stehfest
from porewater_tools.derive.numeric.balls import (
    BALLS,
    Ball,
    BallPrecision,
    Number,
    Undefined,
    Unresolved,
    as_real,
    ends_of,
    is_accurate,
    midpoint,
    of_numbers,
    to_ball,
    to_number,
)
from porewater_tools.derive.numeric.program import (
    HANDLERS,
    Handler,
    Point,
    Scope,
    Tracer,
    function_of,
    program_of,
)
from porewater_tools.errors import DerivationError

DIGITS = 50
digits: ContextVar[int] = ContextVar("digits", default=DIGITS)
"""Fewer serve where only a gross difference is looked for."""
# What a value of a transform costs for its many digits, in operations.
_NODE_WORK = 150
# An evaluation that has lost digits is repeated with more, unless it took more work than this.
_MOST_WORK_REPEATED = 5_000


def _number(expr: Expr, scope: Scope) -> Number:
    return to_number(program_of(expr).run(scope))


def _range(low: Expr, high: Expr, scope: Scope) -> tuple[Number, Number]:
    return ends_of(program_of(low).run(scope).real, program_of(high).run(scope).real)


def _piecewise(expr: Expr, scope: Scope) -> Ball:
    for value, condition in expr.args:
        if program_of(condition).run(scope):
            return program_of(value).run(scope)
    raise Undefined("no branch applies")


@cache
def _outermost(expr: Expr) -> tuple[Expr, Expr, Expr, Expr]:
    """The body of a sum or an integral, its variable, and its two ends."""
    *inner, (variable, low, high) = expr.limits
    return expr.func(expr.function, *inner) if inner else expr.function, variable, low, high


def _sum(expr: Expr, scope: Scope) -> Ball:
    body, variable, *ends = _outermost(expr)
    term = function_of(variable, body, scope, is_own=True)
    low, high = (_number(end, scope) for end in ends)
    if variable not in symbols_in(body) and mp.isinf(high):
        each = to_number(term(to_ball(low)))
        return to_ball(each and each * high)
    decays_fast = mp.isinf(high) and body.has(sympy.exp, sympy.erfc)
    return numerics.series(term, low, high, decays_fast=decays_fast)


def _integral(expr: Expr, scope: Scope) -> Ball:
    body, variable, start, end = _outermost(expr)
    function = function_of(variable, body, scope, is_own=True)
    low, high = _range(start, end, scope)
    centres = {_number(centre, scope) for centre in _centres(body, variable)}
    inside = sorted((x for x in centres if min(low, high) < x < max(low, high)), reverse=low > high)
    *parts, last = pairwise([low, *inside, high])
    given = {**{name: scope[name] for name in symbols_in(body) - {variable}}, **scope.choices()}
    fixed = frozenset((name, midpoint(x) if type(x) in BALLS else x) for name, x in given.items())
    known = scope.tracer.integrals.setdefault((body, variable, last[0], fixed, mp.prec), {})
    rest = quadrature.continued_integral(function, *last, known)
    return to_ball(mp.fsum([*(quadrature.integral(function, *part) for part in parts), rest]))


@cache
def _centres(integrand: Expr, variable: Expr) -> list[Expr]:
    """Where a part that is linear in the variable changes sign: the place of a kink or a peak."""
    parts = [*integrand.atoms(sympy.Add), *(a.lhs - a.rhs for a in integrand.atoms(Relational))]
    parts += [a - b for cut in integrand.atoms(sympy.Min, sympy.Max) for a, b in pairwise(cut.args)]
    found = {sympy.S.Zero}
    for part in parts:
        rest, moving = part.as_independent(variable, as_Add=True)
        slope, factor = moving.as_independent(variable, as_Add=False)
        if (
            factor == variable
            and part.free_symbols <= integrand.free_symbols
            and not is_complex(part)
        ):
            found.add(sympy.Piecewise((0, sympy.Eq(slope, 0)), (-rest / slope, True)))
    return list(sympy.ordered(found))


def _root(expr: Expr, scope: Scope) -> Ball:
    residual, unknown, low, high, _ = expr.args
    ends = _range(low, high, scope)
    root = to_ball(numerics.root(of_numbers(function_of(unknown, residual, scope)), *ends))
    if scope.is_own and residual.has(Routine):
        function_of(unknown, residual, scope, is_own=True)(root)
    return root


def _derivative(expr: Expr, scope: Scope) -> Ball:
    *inner, (variable, order) = expr.variable_count
    if variable not in symbols_in(expr.expr):
        return arb(0)
    body = sympy.Derivative(expr.expr, *inner) if inner else expr.expr
    function = of_numbers(function_of(variable, body, scope))
    return to_ball(mp.diff(function, midpoint(scope[variable]), int(order)))


def _limit(expr: Expr, scope: Scope) -> Ball:
    body, variable, target, side = expr.args

    def end() -> Number:
        with BallPrecision():
            return midpoint(program_of(target).run(scope))

    function = of_numbers(function_of(variable, body, scope))
    direction = -1 if str(side) == "-" else 1
    return to_ball(numerics.limit(function, end, direction, is_slow=body.has(sympy.Integral)))


def _inverse(expr: Expr, scope: Scope) -> Ball:
    body, variable, time = expr.args[0], expr.args[1], _number(expr.args[2], scope)
    if time < 0:
        raise Undefined("an inverse transform has no value before time zero")
    if time in (0, mp.inf):
        function = of_numbers(function_of(variable, variable * body, scope))
        return to_ball(numerics.limit(function, lambda: mp.zero if time else mp.inf, 1))
    for coefficients in singular_polynomials(body, variable):
        stehfest.refuse_far_roots([_number(c, scope) for c in coefficients], time)
    of_s = function_of(variable, body, scope)
    # Its size counts a part each time that it occurs, and the program evaluates that once.
    repeats = program_of(body).size - len(program_of(body).instructions)

    def transform(s: Ball) -> Ball:
        scope.tracer.spend(_NODE_WORK - repeats)
        return of_s(s)

    with mp.workdps(mp.dps // 2 if isinstance(expr, RoughInverse) else mp.dps):
        return to_ball(stehfest.inverse(transform, time))


def _call(expr: Expr, scope: Scope, *arguments: Ball) -> Ball:
    values = {
        name: as_real(value, type(expr).__name__) if type(value) is acb else value
        for name, value in zip(expr.parameters, arguments, strict=True)
    }
    owner = expr if isinstance(expr, Routine) else scope[expr.family]
    members: Point = {}
    if expr.family:
        members = scope.members
        values |= scope.choices()
    inner = Scope(
        values, owner.definitions, scope.tracer, members, is_own=False, is_direct=scope.is_direct
    )
    if scope.is_own:
        scope.tracer.called(expr, inner)
    return inner[expr.result]


def _bound(expr: Expr, scope: Scope) -> Ball:
    inner = Scope(
        {},
        expr.values,
        scope.tracer,
        scope.members,
        scope,
        is_own=scope.is_own,
        is_direct=scope.is_direct,
    )
    return program_of(expr.args[0]).run(inner)


def _linear(handler: Handler) -> Handler:
    """It works in real numbers, and takes the two parts of a complex formula in turn."""

    def of_any(expr: Expr, scope: Scope) -> Ball:
        return program_of(by_parts(expr)).run(scope) if is_complex(expr) else handler(expr, scope)

    return of_any


HANDLERS |= {
    sympy.Piecewise: _piecewise,
    sympy.Sum: _linear(_sum),
    sympy.Integral: _linear(_integral),
    sympy.Derivative: _linear(_derivative),
    sympy.Limit: _linear(_limit),
    Bound: _bound,
    Root: _root,
    InverseLaplace: _inverse,
    Named: _call,
}


def _given(value: Any) -> Any:
    """A number as a ball. A family's member stays as it is."""
    if type(value) is float:
        return arb(value)
    if type(value) in (int, mp.mpf, complex, mp.mpc):
        return to_ball(value)
    if isinstance(value, sympy.Basic):
        return program_of(value).run(Scope({}, {}, Tracer(), {}))
    return to_ball(+mp.convert(value)) if hasattr(value, "__float__") else value


def _balls_at(
    exprs: Sequence[Expr], point: Point, definitions: Definitions, tracer: Tracer
) -> list[Any]:
    members = {key: value for key, value in point.items() if not isinstance(key, sympy.Basic)}
    with BallPrecision():
        scope = Scope({name: _given(x) for name, x in point.items()}, definitions, tracer, members)
        try:
            return [scope.value(expr) for expr in exprs]
        except ZeroDivisionError:
            raise Undefined("division by zero") from None
        except (OverflowError, mp.NoConvergence) as error:
            raise Unresolved(str(error)) from None


def values_at(
    exprs: Sequence[Expr], point: Point, definitions: Definitions, tracer: Tracer | None = None
) -> list[Any]:
    """The values of expressions, or the truth of conditions. Floats are taken as they are."""
    tracer = tracer or Tracer()
    # The precision is set directly, because mp.workdps is too slow for so many calls.
    previous, mp.dps = mp.prec, max(digits.get(), mp.dps)
    try:
        start = tracer.work
        balls = _balls_at(exprs, point, definitions, tracer)
        is_lossy = any(type(ball) in BALLS and not is_accurate(ball) for ball in balls)
        if is_lossy and tracer.work - start < _MOST_WORK_REPEATED and not tracer.sees_operations:
            with mp.workprec(2 * mp.prec), suppress(Undefined):
                balls = _balls_at(exprs, point, definitions, Tracer())
        values = [to_number(ball) if type(ball) in BALLS else ball for ball in balls]
    finally:
        mp.prec = previous
    if any(type(value) is not bool and mp.isnan(value) for value in values):
        raise Undefined("not a number")
    return values


def value_at(expr: Expr, point: Point, definitions: Definitions) -> Any:
    """A number, or an mpmath matrix."""
    if not is_matrix(expr):
        return values_at([expr], point, definitions)[0]
    with mp.workdps(max(digits.get(), mp.dps)):
        return mp.matrix([values_at(row, point, definitions) for row in expr.tolist()])


def _is_complex_number(value: Any) -> bool:
    if isinstance(value, sympy.Basic):
        return is_complex(value)
    return isinstance(value, complex | mp.mpc)


def as_typed(point: Point) -> Point:
    """The point with its floats read as the decimals that were typed, and its names as members."""
    typed = {}
    for name, value in point.items():
        if isinstance(value, str):
            value = name.members[value]
        elif getattr(name, "is_real", False) and _is_complex_number(value):
            raise DerivationError(
                f"{name.name} is a real symbol, but it is given the complex value {value}. "
                "Declare it with symbol(..., complex=True)"
            )
        typed[name] = sympy.Rational(repr(value)) if isinstance(value, float) else value
    return typed


def evaluate(result: Expr, at: Point, using: Sequence[Equation] = ()) -> Number:
    """The value of a step or an expression at a point, as an mpmath number of 50 digits.

    A matrix gives an mpmath matrix.
    """
    definitions = definitions_of(using)
    expr = with_matrices(value_of(result), matrices_in([definitions]))
    return value_at(expr, as_typed(at), definitions)
