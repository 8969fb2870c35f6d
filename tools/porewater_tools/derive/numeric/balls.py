"""Ball arithmetic, by python-flint: a midpoint, and a radius that bounds its error.

Formulas are evaluated in balls, which is fast and shows where digits are lost. Everything outside
this folder uses mpmath's numbers, and mpmath's precision sets that of the balls.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from flint import acb, arb, ctx
from mpmath import libmp, mp

# mpmath has no type annotations, and flint's do not cover mixed arithmetic.
Number: TypeAlias = Any
Ball: TypeAlias = Any

BALLS = (arb, acb)
ZERO = arb(0)
"""Quicker to compare with than Python's zero."""

# With these, 50 digits fill three machine words.
_GUARD_BITS = 23


class Undefined(ArithmeticError):
    """The expression has no real value at this point."""


class Unresolved(Undefined):
    """There may be a value, but it could not be computed."""


class BallPrecision:
    """Within this block, balls get the digits that mpmath has now, and a few more."""

    def __init__(self, extra_bits: int = 0) -> None:
        self._extra_bits = extra_bits

    def __enter__(self) -> None:
        self._previous, ctx.prec = ctx.prec, mp.prec + _GUARD_BITS + self._extra_bits

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._previous


def to_ball(number: Number) -> Ball:
    """Exactly."""
    if type(number) is complex or type(number) is mp.mpc:
        return acb(to_ball(number.real), to_ball(number.imag))
    ball = arb(number)
    return ball if ball.is_finite() else arb(float(number))


def midpoint(ball: Ball, rounding: str = "n") -> Number:
    """Rounded to mpmath's precision: to the nearest, or by "f" down and by "c" up."""
    if type(ball) is acb:
        return mp.mpc(midpoint(ball.real), midpoint(ball.imag))
    if not ball.is_finite():
        return mp.mpf(float(ball))
    signed, exponent = map(int, ball.mid().man_exp())
    size = libmp.MPZ(abs(signed))
    return mp.make_mpf(
        libmp.normalize(int(signed < 0), size, exponent, size.bit_length(), mp.prec, rounding)
    )


def to_number(ball: Ball) -> Number:
    """The midpoint; or zero, if the ball is only what rounding has left of a zero."""
    if type(ball) is acb:
        real = to_number(ball.real)
        return real if ball.imag.contains(0) else mp.mpc(real, midpoint(ball.imag))
    if ball.contains(ZERO) and ball.rad() < arb((1, -mp.prec)):
        return mp.zero
    return midpoint(ball)


def as_real(ball: Ball, user: str) -> Ball:
    """A formula in complex numbers may have a real value, which is all that `user` can take."""
    if not ball.imag.contains(0):
        raise Undefined(f"{user} needs a real value, and is given a complex one")
    return ball.real


def ends_of(first: Ball, last: Ball) -> tuple[Number, Number]:
    """Rounded towards each other, since just outside a range there may be a pole or no value."""
    low, high = to_number(first), to_number(last)
    if low == high:
        return low, high
    inwards = "cf" if low < high else "fc"
    return low and midpoint(first, inwards[0]), high and midpoint(last, inwards[1])


def is_accurate(ball: Ball) -> bool:
    """Whether it has nearly all of mpmath's digits."""
    return bool(ball.rel_accuracy_bits() > mp.prec - _GUARD_BITS)


def of_numbers(function: Callable[[Ball], Ball]) -> Callable[[Number], Number]:
    """A function of a ball, for an algorithm that works in mpmath and may change the precision."""

    def converted(x: Number) -> Number:
        with BallPrecision():
            return to_number(function(to_ball(x)))

    return converted
