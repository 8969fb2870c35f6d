"""The values of Bessel functions."""

from collections.abc import Callable
from functools import lru_cache, partial

from flint import arb, ctx
from mpmath import mp

from porewater_tools.derive.numeric.balls import Ball, BallPrecision, Number
from porewater_tools.derive.numeric.operations import Operation, moderate

_BESSEL_WORK = 30


def scaled_i(order: Ball, x: Ball) -> Ball:
    return x.bessel_i(order, scaled=True)


def scaled_normalised(order: Ball, x: Ball) -> Ball:
    if x > 1:
        return (order + 1).gamma() * (2 / x) ** order * scaled_i(order, x)
    return (x * x / 4).hypgeom_0f1(order + 1) * (-x).exp()


def scaled_k(order: Ball, x: Ball) -> Ball:
    # Short of where its asymptotic series serves, flint sums terms as large as exp(x).
    lost = int(3 * float(x)) if x < ctx.prec / 2 + 8 else 0
    # If it loses half of its bits, it falls back on a quadrature that can take a minute.
    with BallPrecision(max(ctx.prec, lost + 64) - mp.prec + lost):
        return x.bessel_k(order, scaled=True)


@lru_cache(20_000)
def _remembered(function: Callable[..., Ball], order: Ball, x: Ball, _bits: int) -> Ball:
    """An inverse transform asks for the same values many times, and each is slow."""
    return function(order, x)


def modified(
    scaled: Callable[..., Ball], plain: Callable[..., Number], growth: int, *, is_scaled: bool
) -> Operation:
    """A modified Bessel function, which is `scaled` times exp(growth x)."""

    def of_balls(order: Ball, x: Ball) -> Ball:
        if not (x > 0 and x.is_finite()):
            return arb.nan()
        value = _remembered(scaled, order.mid(), x.mid(), ctx.prec)
        value *= arb(1, ((abs(order) + 1) * x.rad() / x).abs_upper())
        return value if is_scaled else value * (growth * x).exp()

    def of_numbers(order: Number, x: Number) -> Number:
        value = _of_finite(plain, order, x)
        return value * mp.exp(-growth * x) if is_scaled else value

    return Operation(of_balls, of_numbers, _BESSEL_WORK)


def ordinary(method: Callable[..., Ball], plain: Callable[..., Number]) -> Operation:
    return Operation(lambda order, x: method(x, order), partial(_of_finite, plain), _BESSEL_WORK)


def _of_finite(function: Callable[..., Number], order: Number, x: Number) -> Number:
    return function(moderate(order), moderate(x)) if mp.isfinite(x) else mp.nan


def normalised_number(order: Number, x: Number) -> Number:
    return mp.hyp0f1(order + 1, x * x / 4)


def of_complex(method: Callable[..., Ball]) -> Callable[[Ball, Ball], Ball]:
    def value(order: Ball, z: Ball) -> Ball:
        size = abs(z)
        lost = int(3 * float(size)) if size < ctx.prec else 0
        with BallPrecision(ctx.prec - mp.prec + lost):
            return method(z.mid(), order.mid())

    return value
