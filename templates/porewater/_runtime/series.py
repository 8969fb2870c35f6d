"""Polynomials and series with few operations. Augmented assignment works in place on arrays."""

from collections.abc import Sequence

import numpy as np

from .arguments import Block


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


def _steps(exponent: Block, count: int) -> tuple[Block, list[Block]]:
    """exp(x), and the ratios exp(8 k x) of each exp((2k + 1)² x) to the one before."""
    first = np.exp(exponent)
    ratio = first * first
    ratio *= ratio
    ratio *= ratio
    ratios = [ratio]
    for _ in range(count - 2):
        ratios.append(ratios[-1] * ratio)
    return first, ratios


def odd_gaussian_series(exponent: Block, coefficients: Sequence[float]) -> Block:
    """The sum of c[k] exp((2k + 1)² x), for x <= 0, from one exponential."""
    first, ratios = _steps(exponent, len(coefficients))
    total = ratios.pop()
    total *= coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= ratios.pop()
    total += coefficients[0]
    total *= first
    return total


def odd_gaussian_sine_series(exponent: Block, angle: Block, coefficients: Sequence[float]) -> Block:
    """The sum of c[k] exp((2k + 1)² x) sin((2k + 1) θ), for x <= 0, from one exponential and sine."""
    first, ratios = _steps(exponent, len(coefficients))
    sine = np.sin(angle)
    # sin((2k + 1) θ) / sin θ obeys w[k + 1] = 2 cos 2θ w[k] - w[k - 1], from w[-1] = -1, w[0] = 1.
    twice_cosine = 2 - 4 * sine * sine
    earlier: Block = 1.0
    wave = twice_cosine + 1
    decay = first
    total = coefficients[0] * first
    for coefficient, ratio in zip(coefficients[1:], ratios, strict=True):
        decay *= ratio
        term = decay * wave
        term *= coefficient
        total += term
        following = twice_cosine * wave
        following -= earlier
        earlier, wave = wave, following
    total *= sine
    return total
