"""Working on part of an array at a time: cache-sized blocks, and the points of one branch."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arguments import Block

# Long enough to hide Python's overhead, and short enough for a kernel's arrays to stay in cache.
BLOCK_SIZE = 48_000
# From this length on, the time of an operation is that of its loop, and not of its call.
LONG_BLOCK = 1000
OTHERWISE = True


def blocks_of(
    arrays: Sequence[NDArray[Any]], size: int, length: int
) -> Iterator[tuple[slice, list[Block]]]:
    """The broadcast arrays in C order, as float64 blocks. A single value stays a scalar."""
    values: list[Block] = [np.float64(a.flat[0]) if a.size == 1 else a for a in arrays]
    varying = [value for value in values if value.ndim]
    if all(a.size == size and a.dtype == np.float64 and a.flags.c_contiguous for a in varying):
        values = [value.reshape(-1) if value.ndim else value for value in values]
        for start in range(0, size, length):
            span = slice(start, min(start + length, size))
            yield span, [value[span] if value.ndim else value for value in values]
        return
    walk = np.nditer(
        varying,
        flags=["external_loop", "buffered"],
        op_dtypes=[np.float64] * len(varying),
        order="C",
        casting="same_kind",
        buffersize=length,
    )
    for found in walk:
        parts: list[Block] = list(found) if len(varying) > 1 else [found]
        span = slice(walk.iterindex, walk.iterindex + len(parts[0]))
        yield span, [parts.pop(0) if value.ndim else value for value in values]


def length_of(values: Sequence[Any]) -> int | None:
    """The length of the block, or None if it holds only scalars."""
    for value in values:
        for part in getattr(value, "parameters", (value,)):
            if getattr(part, "ndim", 0):
                return len(part)
    return None


def is_long(x: Block) -> bool:
    return type(x) is np.ndarray and len(x) >= LONG_BLOCK


def rearranged(values: Sequence[Any], change: Callable[[Block], Block]) -> list[Any]:
    """The values with a change made to each array, a law's parameters among them."""
    changed = []
    for value in values:
        if getattr(value, "ndim", 0):
            value = change(value)
        elif parameters := getattr(value, "parameters", None):
            value = type(value)(*rearranged(parameters, change))
        changed.append(value)
    return changed


def take(values: Sequence[Any], index: NDArray[np.intp]) -> list[Any]:
    """The values at some points of a block. The mode spares a check of each index."""
    return rearranged(values, lambda value: value.take(index, mode="clip"))


def where(condition: Block, chosen: Block, otherwise: Block) -> Block:
    if isinstance(condition, np.ndarray):
        return np.where(condition, chosen, otherwise)
    return chosen if condition else otherwise


def maximum(first: Block, second: Block) -> Block:
    """np.maximum, which is slow on a single number, and four times slower than clip beside one."""
    if type(first) is not np.ndarray:
        if type(second) is not np.ndarray:
            return np.float64(second if second > first or second != second else first)
        first, second = second, first
    if type(second) is np.ndarray or len(first) < LONG_BLOCK:
        return np.maximum(first, second)
    return first.clip(second, np.inf)


def minimum(first: Block, second: Block) -> Block:
    if type(first) is not np.ndarray:
        if type(second) is not np.ndarray:
            return np.float64(second if second < first or second != second else first)
        first, second = second, first
    if type(second) is np.ndarray or len(first) < LONG_BLOCK:
        return np.minimum(first, second)
    return first.clip(-np.inf, second)


def everywhere(condition: Block) -> bool:
    # Quicker than all().
    return bool(condition[condition.argmin()] if isinstance(condition, np.ndarray) else condition)


def piecewise(*cases: tuple[Any, ...]) -> Block:
    """At each point, the first case whose condition holds there. The last is `OTHERWISE`.

    A case is (condition, value), or (condition, function, *arguments) for a function that is to be
    evaluated on that case's points alone.
    """
    chosen: list[tuple[Block, Any, Sequence[Any]]] = []
    left: Block = None
    for case in cases:
        condition = case[0]
        if type(condition) is np.ndarray:
            condition = condition if left is None else condition & left
            # Counting is many times quicker than finding, and a case often has all points or none.
            count = np.count_nonzero(condition)
            if 0 < count < len(condition):
                chosen.append((condition, case[1], case[2:]))
                left = ~condition if left is None else left ^ condition
                continue
            condition = count
        if condition:
            if chosen:
                return _assembled([*chosen, (left, case[1], case[2:])])
            return case[1](*case[2:]) if callable(case[1]) else np.float64(case[1])
    raise ValueError("the last case must hold everywhere")


def _assembled(cases: list[tuple[Block, Any, Sequence[Any]]]) -> Block:
    """No two of these conditions hold at once."""
    result = np.empty(len(cases[0][0]))
    # A value that is known everywhere is copied whole, which spares finding its points.
    if known := [index for index, (_, value, _) in enumerate(cases) if not callable(value)]:
        result[:] = cases.pop(max(known, key=lambda i: type(cases[i][1]) is np.ndarray))[1]
    for condition, value, arguments in cases:
        (index,) = condition.nonzero()
        if len(index):
            result[index] = (
                value(*take(arguments, index)) if callable(value) else take([value], index)[0]
            )
    return result
