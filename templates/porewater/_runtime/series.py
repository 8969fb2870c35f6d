"""Powers, polynomials and series with few operations. Augmented assignment works in place on arrays."""

import math
from collections.abc import Sequence

import numpy as np

from .arguments import Block
from .blocks import is_long

# Far below rounding. It keeps the powers of a ratio from the subnormal numbers, which are slow.
_LEAST_RATIO = 1e-24
_NEGLIGIBLE = 1e-17
_SINE_OF_A_THIRD = [(-1) ** k / math.factorial(2 * k + 1) / 3 ** (2 * k + 1) for k in range(7)]


def _quick(x: Block) -> Block:
    """Python adds and multiplies its own floats in half the time of NumPy's."""
    return float(x) if type(x) is np.float64 else x


def power(x: Block, exponent: float) -> Block:
    """To a small whole or half-whole power by multiplying, which is many times quicker than pow."""
    if exponent % 1:
        return power(x, exponent - 0.5) * np.sqrt(x)
    if exponent == 1:
        return x
    half = x if exponent < 4 else power(x, exponent // 2)
    result = half * half
    if exponent % 2:
        result *= x
    return result


def horner(x: Block, coefficients: Sequence[float]) -> Block:
    """c[0] + c[1] x + c[2] x² + ..."""
    if len(coefficients) == 1:
        return coefficients[0]
    total = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    total += coefficients[0]
    return total


class OddGaussians:
    """exp((2k + 1)² x) for x <= 0, from one exponential that any number of series can share."""

    def __init__(self, exponent: Block) -> None:
        self.first = np.exp(exponent)
        ratio = _quick(self.first * self.first)
        ratio *= ratio
        ratio *= ratio
        ratio += _LEAST_RATIO
        self._ratios = [ratio]

    def ratios(self, count: int) -> list[Block]:
        """exp(8 k x), the ratio of each term to the one before, for k from 1 to `count`."""
        ratios = self._ratios
        for _ in range(count - len(ratios)):
            ratios.append(ratios[-1] * ratios[0])
        return ratios[:count]

    def telling(self, coefficients: Sequence[float]) -> Sequence[float]:
        """Without the last terms, if they are far below rounding throughout a long block."""
        ratio, count = self._ratios[0], len(coefficients)
        if is_long(ratio):
            greatest, least = ratio[ratio.argmax()], _NEGLIGIBLE * abs(coefficients[0])
            for k in range(count - 1, 1, -1):
                if not (2 * k + 1) * abs(coefficients[k]) * greatest ** (k * (k + 1) // 2) < least:
                    break
                count = k
        return coefficients[:count]

    def series(self, coefficients: Sequence[float]) -> Block:
        """The sum of c[k] exp((2k + 1)² x)."""
        coefficients = self.telling(coefficients)
        ratios = self.ratios(len(coefficients) - 1)
        total = ratios.pop() * coefficients[-1]
        for coefficient in coefficients[-2:0:-1]:
            total += coefficient
            total *= ratios.pop()
        total += coefficients[0]
        total *= self.first
        return total


def odd_gaussian_sine_series(exponent: Block, angle: Block, coefficients: Sequence[float]) -> Block:
    """The sum of c[k] exp((2k + 1)² x) sin((2k + 1) θ), from one exponential and one sine."""
    gaussians = OddGaussians(exponent)
    coefficients = gaussians.telling(coefficients)
    ratios = gaussians.ratios(len(coefficients) - 1)
    sine = _sine(angle)
    twice_cosine = sine * sine
    twice_cosine *= -4
    twice_cosine += 2
    # Clenshaw's recurrence, for sin((2k + 3) θ) = 2 cos 2θ sin((2k + 1) θ) - sin((2k - 1) θ).
    # Both of its sums are taken as parts of the latest term's exponential.
    later = ratios.pop() * coefficients[-1]
    total = twice_cosine * later
    total += coefficients[-2]
    for coefficient in coefficients[-3::-1]:
        ratio = ratios.pop()
        total *= ratio
        later *= ratio
        earlier = twice_cosine * total
        earlier -= later
        earlier += coefficient
        later, total = total, earlier
    total += later
    total *= gaussians.first
    total *= sine
    return total


def _sine(angle: Block) -> Block:
    """Within a quarter turn, Taylor's series on a whole block is quicker than NumPy's sine."""
    if not is_long(angle):
        return _quick(np.sin(angle))
    squared = angle * angle
    if not squared[squared.argmax()] <= (math.pi / 2) ** 2:
        return np.sin(angle)
    third = horner(squared, _SINE_OF_A_THIRD)
    third *= angle
    # sin 3x = (3 - 4 sin² x) sin x
    sine = third * third
    sine *= -4
    sine += 3
    sine *= third
    return sine
