"""Newton's method within a bracket, on all the points of a block at once."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .arguments import Block
from .blocks import length_of, maximum, minimum, take, where
from .errors import ConvergenceError

# Newton's method squares the error, so after a step this small nothing but rounding is left.
_LAST_STEP = 1e-10
# A larger step will do if it is this part of the one before: the error left is then about
# step³ / (the one before)², or 1e-16. But a long step may land near the root by luck.
_FALL = 4.6e-5
_LONGEST_TELLING_STEP = 1e-3
_LARGEST_LAST_STEP = 1e-7
_NARROWEST_BRACKET = 1e-15
_SMALLEST = 1e-60
_NUDGE = 1 - 1e-13
_MOST_ITERATIONS = 300
_FAILURE = f"an implicit equation did not converge in {_MOST_ITERATIONS} iterations"
# Most points are done before the bracket is worth narrowing; slow ones are then made to bisect.
_BARE_ITERATIONS = 4
_TRUSTED_ITERATIONS = 10

_Function = Callable[..., tuple[Block, Block]]


def find_root(function: _Function, low: Block, high: Block, guess: Block, *arguments: Any) -> Block:
    """Where the residual rises through zero; `function(x, *arguments)` gives it and its slope."""
    count = length_of([low, high, guess, *arguments])
    if count is None:
        return _of_one_point(function, _within(guess, low, high), low, high, arguments)
    x = _within(guess if np.ndim(guess) else np.full(count, guess, np.float64), low, high)
    return _of_block(function, x, low, high, arguments)


def _within(x: Block, low: Block, high: Block) -> Block:
    """The nearest value in the bracket, and its lower end for NaN."""
    if not isinstance(x, np.ndarray):
        return np.float64(min(x, high) if x > low else low)
    # Looking is quicker than clipping, which is seldom needed. Both searches stop at a NaN.
    if length_of((low, high)) is None and low <= x.item(x.argmin()) <= x.item(x.argmax()) <= high:
        return x
    x = minimum(maximum(x, low), high)
    return np.fmax(x, low) if np.isnan(x[x.argmin()]) else x


def _refuse_ends(
    function: _Function, root: Block, low: Block, high: Block, arguments: Sequence[Any]
) -> None:
    """A search for a root that lies outside its bracket ends on the bracket."""
    margin = _LAST_STEP * abs(root) + _SMALLEST
    is_at_end = (root - low <= margin) | (high - root <= margin)
    if is_at_end.any():
        if is_at_end.ndim:
            root, low, high, *arguments = take([root, low, high, *arguments], *is_at_end.nonzero())
        residual, slope = function(root, *arguments)
        reach = _LARGEST_LAST_STEP * np.fmax(abs(root), _LARGEST_LAST_STEP * (high - low))
        if not np.any(beyond := abs(residual) > abs(slope) * reach):
            return
        # Where the slope vanishes too, a miss is rounding if a nudge of the arguments undoes it.
        noise = sum(
            abs(function(root, *arguments[:i], value * _NUDGE, *arguments[i + 1 :])[0] - residual)
            for i, value in enumerate(arguments)
            if hasattr(value, "ndim")
        )
        if np.any(beyond & (abs(residual) > noise)):
            raise ConvergenceError("an implicit equation has no root within its bracket")


def _of_one_point(
    function: _Function, x: Block, low: Block, high: Block, arguments: Sequence[Any]
) -> Block:
    below, above = low, high
    for iteration in range(_MOST_ITERATIONS):
        residual, newton, size = _newton(function, x, arguments)
        if size <= _LAST_STEP:
            return _within(newton, low, high)
        x, below, above, is_pinned = _safeguarded(x, residual, newton, below, above, iteration)
        if is_pinned:
            _refuse_ends(function, np.float64(x), low, high, arguments)
            return np.float64(x)
    raise ConvergenceError(_FAILURE)


def _of_block(
    function: _Function, x: Block, low: Block, high: Block, arguments: Sequence[Any]
) -> Block:
    """Plain Newton steps, which are enough for most points."""
    roots: Block = None
    places: Block = None
    allowed: Block = _LAST_STEP
    for iteration in range(1, _BARE_ITERATIONS + 1):
        _, x, size = _newton(function, x, arguments)
        x = _within(x, low, high)
        is_done = size <= allowed
        remaining = len(x) - np.count_nonzero(is_done)
        # Setting a few points aside costs more than another step on them.
        if remaining < 0.8 * len(x) or iteration == _BARE_ITERATIONS:
            if roots is None:
                roots = x
            else:
                roots[places] = x
            if not remaining:
                return roots
            (index,) = (~is_done).nonzero()
            places = index if places is None else places[index]
            x, size, low, high, *arguments = take([x, size, low, high, *arguments], index)
        size *= _FALL
        allowed = size.clip(_LAST_STEP, _FALL * _LONGEST_TELLING_STEP, out=size)
    roots[places] = x = _bracketed(function, x, low, high, arguments)
    _refuse_ends(function, x, low, high, arguments)
    return roots


def _bracketed(
    function: _Function, x: Block, low: Block, high: Block, arguments: Sequence[Any]
) -> Block:
    roots, places = np.empty(len(x)), np.arange(len(x))
    for iteration in range(_BARE_ITERATIONS, _MOST_ITERATIONS):
        residual, newton, size = _newton(function, x, arguments)
        is_done = size <= _LAST_STEP
        last = _within(newton, low, high)
        x, low, high, is_pinned = _safeguarded(x, residual, newton, low, high, iteration)
        roots[places] = np.where(is_done, last, x)
        (index,) = (~(is_done | is_pinned)).nonzero()
        if not len(index):
            return roots
        places, x, low, high, *arguments = take([places, x, low, high, *arguments], index)
    raise ConvergenceError(_FAILURE)


def _newton(function: _Function, x: Block, arguments: Sequence[Any]) -> tuple[Block, Block, Block]:
    """The residual, the next value, and the step as a part of the value."""
    residual, slope = function(x, *arguments)
    # An infinite slope makes the step small wherever the root may be; 0 * inf marks it as NaN.
    step = residual / slope
    step += 0 * slope
    newton = x - step
    step /= x
    return residual, newton, abs(step)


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
