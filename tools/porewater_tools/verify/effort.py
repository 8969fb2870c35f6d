"""Stopping SymPy after a fixed amount of work. It is counted in calls, and not by the clock."""

import inspect
import sys
from collections.abc import Callable
from functools import cache
from math import comb, prod
from types import FrameType
from typing import TypeVar

import sympy

from porewater_tools.derive.maths.symbols import Expr

_Result = TypeVar("_Result")

_MOST_CALLS = 2_000_000
# Counting slows SymPy down, so it is spared where the work is sure to be small.
_FEW_TERMS = 20_000
_MANY_TERMS = 10**9
_SYMPY_GIVES_UP = (
    NotImplementedError,
    OverflowError,
    RecursionError,
    TypeError,
    ValueError,
    sympy.PoleError,
    sympy.polys.polyerrors.BasePolynomialError,
)


class _TooLong(BaseException):
    """It is no Exception, so that SymPy cannot swallow it."""


def attempt(work: Callable[[], _Result], *, is_small: bool = False) -> _Result | None:
    """The result, or None if SymPy gives up or takes too long."""
    calls = 0

    def count(frame: FrameType, *_: object) -> None:
        nonlocal calls
        calls += 1
        # Python ignores an exception in a generator that is being closed.
        if calls > _MOST_CALLS and not frame.f_code.co_flags & inspect.CO_GENERATOR:
            raise _TooLong

    previous = sys.gettrace()
    try:
        if not is_small:
            sys.settrace(count)
        return work()
    except (_TooLong, *_SYMPY_GIVES_UP):
        return None
    finally:
        if not is_small:
            sys.settrace(previous)


@cache
def _terms(expr: Expr) -> tuple[int, int]:
    """Roughly how many terms its numerator and its denominator have, once multiplied out."""
    parts = [_terms(argument) for argument in expr.args]
    if expr.is_Add:
        below = prod(count for _, count in parts)
        above = sum(top * below // bottom for top, bottom in parts)
    elif expr.is_Mul:
        above, below = (prod(counts) for counts in zip(*parts, strict=True))
    elif expr.is_Pow and expr.exp.is_Rational:
        power = min(int(abs(expr.exp)) or 1, 100)
        above, below = (comb(count + power - 1, power) for count in parts[0])
        if expr.exp < 0:
            above, below = below, above
    else:
        is_large = any(sum(counts) > _FEW_TERMS for counts in parts)
        above, below = _MANY_TERMS if is_large else 1, 1
    return min(above, _MANY_TERMS), min(below, _MANY_TERMS)


def has_few_terms(expr: Expr) -> bool:
    return sum(_terms(expr)) <= _FEW_TERMS
