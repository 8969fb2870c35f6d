"""The error function, which SciPy takes one point at a time, and slowly beyond 1."""

import math
from functools import cache

import numpy as np

from .arguments import Block

# Below this length, SciPy is the quicker.
_LONG = 4000
_NODES_PER_UNIT = 1024
# From here on the function is 1, to rounding.
_END = 6


@cache
def _at_the_nodes() -> Block:
    return np.array([math.erf(k / _NODES_PER_UNIT) for k in range(_END * _NODES_PER_UNIT + 1)])


def erf(x: Block) -> Block:
    """On a long block, the value at the nearest node plus the integral from there."""
    if np.size(x) < _LONG or not x[x.argmin()] >= 0:
        from scipy import special

        return special.erf(x)
    step = x.clip(0, _END)
    step *= _NODES_PER_UNIT
    node = np.rint(step)
    step -= node
    middle = 0.5 * step
    middle += node
    middle *= middle
    middle *= -1 / _NODES_PER_UNIT**2
    # The midpoint rule and its first correction: 2/√π exp(-m²) h (1 + (2m² - 1) h²/12), with an
    # error below h⁵/140, or 2e-19.
    total = step * step
    total *= middle + 0.5
    total *= -1 / (6 * _NODES_PER_UNIT**2)
    total += 1
    total *= step
    total *= np.exp(middle, out=middle)
    total *= 2 / math.sqrt(math.pi) / _NODES_PER_UNIT
    total += _at_the_nodes().take(node.astype(np.intp), mode="clip")
    return total
