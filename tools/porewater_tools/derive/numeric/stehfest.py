"""The inverse of a Laplace transform from its values on the positive axis, by Gaver and Stehfest.

The generated code sums over a contour in the complex plane, so the two have no point in common.
"""

from collections.abc import Callable, Sequence
from functools import cache
from math import comb, factorial
from operator import mul

from flint import arb, fmpz
from mpmath import mp

from porewater_tools.derive.numeric.balls import (
    Ball,
    BallPrecision,
    Number,
    Unresolved,
    midpoint,
    to_ball,
)

_MOST_DIGITS = 150
_STEP = 10


@cache
def _weights(order: int) -> list[fmpz]:
    """Stehfest's, times the factorial of the order."""
    weights = [0] * (2 * order)
    for j in range(1, order + 1):
        common = j ** (order + 1) * comb(order, j) * comb(2 * j, j)
        for i in range(j + 1):
            weights[i + j - 1] += (-1) ** (order + i + j) * common * comb(j, i)
    return list(map(fmpz, weights))


def inverse(transform: Callable[[Ball], Ball], time: Number) -> Number:
    """To the working precision of the function's size, so that a far smaller value is zero."""
    digits = mp.dps
    if digits > _MOST_DIGITS:
        raise Unresolved("an inverse transform is too costly with so many digits")
    # Each order gains between a half and a whole digit, and its weights cancel 1.35 more.
    orders = range(digits + _STEP, 9 * digits // 4 + _STEP, _STEP)
    values: list[Ball] = []
    with mp.workdps(digits + int(1.36 * orders[-1]) + 20), BallPrecision():
        spacing, last, tolerance = mp.ln2 / time, mp.inf, mp.mpf(10) ** (4 - digits)
        step = to_ball(spacing)
        for order in orders:
            values += [transform((k * step).mid()) for k in range(len(values) + 1, 2 * order + 1)]
            total = sum(map(mul, values, _weights(order)), arb(0))
            if not total.is_finite():
                break
            value = spacing * midpoint(total) / factorial(order)
            size = max(abs(k * each).mid() for k, each in enumerate(values, 1))
            allowed = tolerance * spacing * midpoint(size)
            if abs(value - last) <= allowed:
                return value if abs(value) > allowed else mp.zero
            last = value
    raise Unresolved("the inverse transform has not converged: does it oscillate, grow or jump?")


def refuse_far_roots(coefficients: Sequence[Number], time: Number) -> None:
    """A singularity far off the negative axis leaves no trace in the sum, so it is looked for."""
    import numpy as np

    scaled = [c * time**power for power, c in enumerate(coefficients)]
    size = max(map(abs, scaled)) or 1
    for root in np.roots([float(c / size) for c in scaled]):
        if abs(root) > 1 and root.real > -0.98 * abs(root):
            place = mp.nstr(mp.mpc(root) / time, 4)
            raise Unresolved(f"the transform may be singular at {place}, off the negative axis")
