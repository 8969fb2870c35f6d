"""Integrals at mpmath's working precision: its nodes and its estimate of error, summed in balls."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeAlias

from flint import arb
from mpmath import mp
from mpmath.calculus.quadrature import TanhSinh

from porewater_tools.derive.numeric.balls import (
    ZERO,
    Ball,
    Number,
    Undefined,
    Unresolved,
    midpoint,
    to_ball,
)

_Integrand: TypeAlias = Callable[[Ball], Ball]

_TANH_SINH = TanhSinh(mp)
_SMALL = 1e-8
_TINY = 1e-12
_MOST_GAUSS_DEGREE = 5


@cache
def _tanh_sinh_nodes(high: Number, degree: int, bits: int) -> list[tuple[Ball, Ball]]:
    """Those that this degree adds between zero and `high`, which is 1 or infinity."""
    nodes = _TANH_SINH.get_nodes(mp.zero, high, degree, bits)
    return [(arb(x), arb(weight) / 2**degree) for x, weight in nodes]


@cache
def _gauss_nodes(degree: int, _bits: int) -> list[tuple[Ball, Ball]]:
    """Between zero and 1."""
    count = 3 * 2 ** (degree - 1)
    roots: list[Any] = [arb.legendre_p_root(count, index, weight=True) for index in range(count)]
    return [(((x + 1) / 2).mid(), weight / 2) for x, weight in roots]


def _weighted(integrand: _Integrand, nodes: list[tuple[Ball, Ball]]) -> Number:
    terms = [weight * integrand(x) for x, weight in nodes]
    # Far out on an endless range, the weights would magnify what rounding has left of a zero.
    total = sum([term for term in terms if not (term.contains(ZERO) and term.is_finite())], ZERO)
    if not total.is_finite():
        raise Unresolved("the integrand is infinite within the range")
    return midpoint(total)


def _refined(next_sum: Callable[[int, Number], Number], most_degree: int) -> tuple[Number, Number]:
    """The value and its error, from sums of rising degree; each is given the one before."""
    bits, epsilon = mp.prec, mp.eps / 8
    with mp.extraprec(20):
        sums = [next_sum(1, mp.zero)]
        for degree in range(2, most_degree + 1):
            sums.append(next_sum(degree, sums[-1]))
            if (error := _TANH_SINH.estimate_error(sums, bits, epsilon)) <= epsilon:
                break
    return +sums[-1], error


def _tanh_sinh(integrand: _Integrand, high: Number) -> Number:
    """From zero to 1, or to infinity."""
    bits, sums = mp.prec, {}

    def in_units_of(size: Number) -> tuple[Number, Number]:
        def next_sum(degree: int, last: Number) -> Number:
            if degree not in sums:
                sums[degree] = _weighted(integrand, _tanh_sinh_nodes(high, degree, bits))
            return last / 2 + sums[degree] / size

        value, error = _refined(next_sum, _TANH_SINH.guess_degree(bits))
        return size * value, size * error

    value, error = in_units_of(mp.one)
    if 0 < abs(value) < _SMALL and error > mp.eps * abs(value):
        # The sums have stopped at an absolute error.
        value, error = in_units_of(abs(value))
    if error > mp.sqrt(mp.eps) * max(abs(value), mp.sqrt(mp.eps)):
        raise Unresolved("the integral has not converged")
    return value


def _shifted(integrand: _Integrand, start: Number, width: Number) -> _Integrand:
    origin, scale = to_ball(start), to_ball(width)
    return lambda x: integrand((origin + scale * x).mid())


def integral(integrand: _Integrand, low: Number, high: Number) -> Number:
    if low == high:
        return mp.zero
    if mp.isinf(low) and mp.isinf(high):
        return integral(integrand, low, mp.zero) + integral(integrand, mp.zero, high)
    if mp.isinf(low):
        return -integral(integrand, high, low)
    if 0 < low < _TINY and high >= 1:
        # Such as 1/y changes over every power of ten from the lower limit up.
        def stretched(x: Ball) -> Ball:
            return integrand(y := x.exp().mid()) * y

        return integral(stretched, mp.log(low), mp.zero) + integral(integrand, mp.one, high)
    if mp.isinf(high):
        # Quadrature would give a large number for what grows without end.
        with suppress(Undefined, ZeroDivisionError):
            if last := midpoint(integrand(to_ball(high))):
                return high * mp.sign(last)
        return mp.sign(high) * _tanh_sinh(_shifted(integrand, low, mp.sign(high)), mp.inf)
    # On the unit interval, an absolute tolerance suits a very short range as well.
    width = mp.fsub(high, low, prec=2 * mp.prec)
    return width * _tanh_sinh(_shifted(integrand, low, width), mp.one)


def continued_integral(
    integrand: _Integrand, low: Number, high: Number, known: dict[Number, Number]
) -> Number:
    """The integral, from one of those `known` by upper limit if it is near, as in a root's search."""
    end = min(known, key=lambda x: abs(x - high), default=low)
    if high not in known and abs(step := high - end) < abs(high - low) / 3:
        part, bits = _shifted(integrand, end, step), mp.prec
        mean, error = _refined(
            lambda degree, _: _weighted(part, _gauss_nodes(degree, bits)), _MOST_GAUSS_DEGREE
        )
        if abs(step) * max(2 * abs(mean), error / mp.eps) < abs(known[end]):
            known[high] = known[end] + step * mean
    if high not in known:
        known[high] = integral(integrand, low, high)
    return known[high]
