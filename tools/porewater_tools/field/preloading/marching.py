"""Carrying the points through a steady change of load, in steps that suit each of them."""

import numpy as np

from porewater_tools.field.preloading.ground import Ground, State
from porewater_tools.field.preloading.result import Array, Mask

# The error allowed in one step: a part of the mean effective stress, and more while failure is far.
_TOLERANCE = 5e-6
_OF_RESERVE = 1e-4
_DRAINING = 0.05  # weight of an error that may drain away
_RESOLUTION = 1e-11  # of the whole change


def march(
    ground: Ground,
    state: State,
    load: float | Array,
    rises: Array,
    duration: float,
    active: Mask,
    *,
    locate: bool,
) -> tuple[State, Array]:
    """The last state in which each point holds, and the share of its rise that it has reached.

    The share is 1 unless the point fails. With `locate` it is then that of the failure itself;
    otherwise only of the step before. Points that are not active stay as they are. The rises of a point
    increase along its row, and those after one that fails are abandoned.
    """
    reached, step = np.zeros(rises.shape), np.ones(rises.shape)
    failure = np.full(rises.shape, np.inf)
    going = np.broadcast_to(active[:, None], rises.shape)
    while going.any():
        end = np.minimum(reached + going * np.minimum(step, (failure - reached) / 2), 1)
        step = end - reached
        later, error, reserve = _try(
            ground, state, load + end * rises, step * rises, step * duration
        )
        is_accurate = going & ((error <= 1) | (step < _RESOLUTION))
        is_taken = is_accurate & (reserve > 0)
        state, reached = later.where(is_taken, state), np.where(is_taken, end, reached)
        failure = np.where(is_accurate & ~is_taken, end, failure)
        going = going & (reached < 1) & (failure - reached > (_RESOLUTION if locate else 1))
        going[:, 1:] &= np.logical_and.accumulate(np.isinf(failure), axis=1)[:, :-1]
        step = step * np.fmin(4, np.fmax(0.2, 0.8 / np.cbrt(error + 1e-9)))
    return state, reached


def _try(
    ground: Ground, state: State, load: Array, rise: Array, duration: Array
) -> tuple[State, Array, Array]:
    """A step taken in two halves: the new state, its error over that allowed, and the least reserve."""
    whole = ground.advance(state, load, duration)
    middle = ground.advance(state, load - rise / 2, duration / 2)
    later = ground.advance(middle, load, duration / 2)
    before, between, after = map(ground.reserve, (state, middle, later))
    allowed = _TOLERANCE * (state.p - state.u) + _OF_RESERVE * before
    # A reserve that sags by more than is left of it could touch zero between the samples.
    sag = (before + after) / 2 - between
    reserve = np.minimum(between, after)
    hidden = np.where(reserve > 0, sag / np.maximum(np.minimum(before, reserve), allowed), 0)
    # Quick drainage lets errors in generation and in decay cancel by chance, so both are watched.
    error = abs(later.u - whole.u) + _DRAINING * abs(later.generated - whole.generated)
    return later, np.maximum(error / allowed, hidden), reserve
