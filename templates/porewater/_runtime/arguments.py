"""The bounds of arguments and results."""

import math
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Values: TypeAlias = float | NDArray[np.float64]
"""A float if every argument was a scalar, and otherwise an array of their broadcast shape."""

OnInvalid: TypeAlias = Literal["raise", "nan"]

Block: TypeAlias = Any
"""What a kernel works on: a float64 scalar, or a 1-D array as long as the kernel's other arrays."""


class Condition(NamedTuple):
    """A relation among the named values."""

    text: str
    reason: str
    names: tuple[str, ...]


class Argument:
    """A numeric argument, and the interval that it must lie in."""

    def __init__(self, name: str, interval: str, *, integer: bool = False) -> None:
        self.name, self.integer = name, integer
        low, high = map(float, interval[1:-1].split(","))
        # Open ends move inwards by one float, so that every test is low <= x <= high.
        self.low = low if interval[0] == "[" else math.nextafter(low, math.inf)
        self.high = high if interval[-1] == "]" else math.nextafter(high, -math.inf)
        signs = ("<=" if interval[0] == "[" else "<", "<=" if interval[-1] == "]" else "<")
        text = f"{low:g} {signs[0]} {name} {signs[1]} {high:g}"
        self.condition = Condition(text, "and a whole number" if integer else "", (name,))

    def admits_all(self, block: Block) -> bool:
        """False also where there is a NaN."""
        if not block.ndim:
            return bool(self.low <= block <= self.high and not (self.integer and block % 1))
        if self.integer:
            return bool(self.admits(block).all())
        # Ordered by their bits, floats run from 0 up to NaN, and then from -0 down to NaN. So the
        # last is an end of the block's range, and one pass will do if none is negative.
        bits = block.view(np.uint64)
        last = block.item(bits.argmax())
        if not self.low <= last <= self.high:
            return False
        if math.copysign(1, last) < 0:
            return bool(block.item(block.argmax()) <= self.high)
        return self.low <= 0 or bool(block.item(bits.argmin()) >= self.low)

    def admits(self, block: Block) -> Block:
        within = (block >= self.low) & (block <= self.high)
        return within & (block == np.floor(block)) if self.integer else within


class Result(Argument):
    """A result, and its bounds. `rounding` is how far past one the arithmetic alone may carry it."""

    def __init__(self, name: str, interval: str, rounding: float = 0.0) -> None:
        super().__init__(name, interval)
        self.ends, self.rounding = [float(end) for end in interval[1:-1].split(",")], rounding
        # An open end at zero counts, since a result may underflow to it.
        self.low = self.low if self.ends[0] else 0.0

    def admits(self, block: Block) -> Block:
        return (block >= self.low - self.rounding) & (block <= self.high + self.rounding)
