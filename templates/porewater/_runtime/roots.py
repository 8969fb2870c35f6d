"""Newton's method within a bracket, on all the points of a block at once."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .arguments import Block
from .blocks import length_of, take, where
from .errors import ConvergenceError

# Newton's method squares the error, so after a step this small nothing but rounding is left.
_LAST_STEP = 2e-9
_NARROWEST_BRACKET = 1e-15
_MOST_ITERATIONS = 300
_FAILURE = f"an implicit equation did not converge in {_MOST_ITERATIONS} iterations"
# Most points are done before the bracket is worth narrowing; slow ones are then made to bisect.
_BARE_ITERATIONS = 3
_TRUSTED_ITERATIONS = 10

_Function = Callable[..., tuple[Block, Block]]


def find_root(function: _Function, low: Block, high: Block, guess: Block, *arguments: Any) -> Block:
    """Where the residual rises through zero; `function(x, *arguments)` gives it and its slope."""
    count = length_of([low, high, guess, *arguments])
    x = np.fmin(np.fmax(guess, low), high)
    if count is None:
        root = _of_one_point(function, x, low, high, arguments)
    else:
        root = _of_block(function, np.broadcast_to(x, count), low, high, arguments)
    return np.minimum(np.maximum(root, low), high)


def _of_one_point(
    function: _Function, x: Block, low: Block, high: Block, arguments: Sequence[Any]
) -> Block:
    for iteration in range(_MOST_ITERATIONS):
        residual, slope = function(x, *arguments)
        newton, is_done = _newton(x, residual, slope)
        if is_done:
            return newton
        x, low, high, is_done = _safeguarded(x, residual, newton, low, high, iteration)
        if is_done:
            return x
    raise ConvergenceError(_FAILURE)


def _of_block(
    function: _Function, x: Block, low: Block, high: Block, arguments: Sequence[Any]
) -> Block:
    roots, places = np.empty(len(x)), np.arange(len(x))
    for iteration in range(_MOST_ITERATIONS):
        residual, slope = function(x, *arguments)
        newton, is_done = _newton(x, residual, slope)
        if iteration < _BARE_ITERATIONS:
            x = np.fmin(np.fmax(newton, low), high)
        else:
            x, low, high, is_pinned = _safeguarded(x, residual, newton, low, high, iteration)
            x = np.where(is_done, newton, x)
            is_done |= is_pinned
        finished = np.count_nonzero(is_done)
        if finished:
            roots[places] = x
            if finished == len(x):
                return roots
            (open_,) = (~is_done).nonzero()
            places, x, low, high, *arguments = take([places, x, low, high, *arguments], open_)
    raise ConvergenceError(_FAILURE)


def _newton(x: Block, residual: Block, slope: Block) -> tuple[Block, Block]:
    """The next value, and whether it is the root."""
    step = residual / slope
    # An infinite slope makes the step small wherever the root may be.
    return x - step, (abs(step) <= _LAST_STEP * abs(x)) & (slope < np.inf)


def _safeguarded(
    x: Block, residual: Block, newton: Block, low: Block, high: Block, iteration: int
) -> tuple[Block, Block, Block, Block]:
    """The next value within the narrowed bracket, that bracket, and whether it has closed."""
    low, high = where(residual <= 0, x, low), where(residual >= 0, x, high)
    is_trusted = iteration < _TRUSTED_ITERATIONS or iteration % 2 == 0
    # A bracket that spans many powers of ten is halved in its logarithm.
    middle = where((low > 0) & (high > 4 * low), np.sqrt(low) * np.sqrt(high), (low + high) / 2)
    x = where((newton > low) & (newton < high) & is_trusted, newton, middle)
    return x, low, high, high - low <= _NARROWEST_BRACKET * abs(x)
