"""Gauss-Legendre quadrature on all the points of a block, refined until each has converged."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from .arguments import Block
from .blocks import BLOCK_SIZE, length_of, rearranged, take
from .errors import ConvergenceError

_ORDER = 24
_MOST_PANELS = 512
# Halving the panels cuts the error by many powers of ten, so the finer sum is far better than this.
_AGREEMENT = 1e-13
_INSET = 1e-10


@cache
def _rule(panels: int) -> tuple[Block, Block]:
    """Nodes and weights on [0, 1]. The first and the last node have none, and only watch the ends."""
    from numpy.polynomial.legendre import leggauss

    nodes, weights = leggauss(_ORDER)
    spread = (np.arange(panels)[:, None] + (nodes + 1) / 2) / panels
    return np.r_[_INSET, spread.ravel(), 1 - _INSET], np.tile(weights / (2 * panels), panels)


def _means(
    integrand: Callable[..., Block], values: Sequence[Any], places: Block, panels: int
) -> tuple[Block, Block]:
    """The mean of the integrand over its range, and how closely a coarser one must agree with it."""
    nodes, weights = _rule(panels)
    mean, tolerance = np.empty((2, len(places)))
    batch = max(1, BLOCK_SIZE // len(nodes))
    for start in range(0, len(places), batch):
        span = slice(start, start + batch)
        low, width, *arguments = take(values, some := places[span])
        # A row for each node, so that NumPy's loops run along the points.
        x = np.multiply.outer(nodes, np.broadcast_to(width, some.shape))
        x += low
        arguments = rearranged(arguments, lambda value: np.tile(value, len(nodes)))
        heights = np.broadcast_to(integrand(x.ravel(), *arguments), x.size).reshape(x.shape)
        sizes = abs(heights)
        mean[span], magnitude = (np.einsum("k,kn", weights, h[1:-1]) for h in (heights, sizes))
        # Two sums can agree because both have stepped over a steep layer at an end.
        rise = np.maximum(sizes[0] - 1.1 * sizes[1], sizes[-1] - 1.1 * sizes[-2])
        tolerance[span] = np.where(rise > magnitude, -1, _AGREEMENT * magnitude)
    return mean, tolerance


def integrate(integrand: Callable[..., Block], low: Block, high: Block, *arguments: Any) -> Block:
    """The integral of a smooth `integrand(x, *arguments)` between finite limits."""
    values = [low, high - low, *arguments]
    count = length_of(values)
    places, panels = np.arange(count or 1), 1
    means, _ = _means(integrand, values, places, panels)
    while len(places):
        if (panels := 2 * panels) > _MOST_PANELS:
            raise ConvergenceError(f"an integral did not converge on {_MOST_PANELS} panels")
        finer, tolerance = _means(integrand, values, places, panels)
        agrees = abs(finer - means[places]) <= tolerance
        means[places] = finer
        places = places[~agrees]
    return values[1] * (means if count else means[0])


def integrate_onward(integrand: Callable[..., Block], low: Block, *arguments: Any) -> Block:
    """The integral from `low` to infinity, of an integrand that dies away within tens of units."""

    def folded(y: Block, start: Block, *values: Any) -> Block:
        stretch = 1 / (1 - y)
        return integrand(start + y * stretch, *values) * stretch * stretch

    return integrate(folded, 0.0, 1.0, low, *arguments)
