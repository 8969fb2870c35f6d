"""Ways to follow an evaluation: for values that stray, for magnitudes, and for rounding."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from typing import Any

from mpmath import mp

from porewater_tools.derive.maths.calls import Routine
from porewater_tools.derive.maths.symbols import Expr, Quantity
from porewater_tools.derive.numeric.balls import BALLS, Ball, Number, midpoint, to_ball, to_number
from porewater_tools.derive.numeric.operations import ADD
from porewater_tools.derive.numeric.program import Point, Scope, Tracer
from porewater_tools.verify.sampling import describe

# Far above the rounding of 50 digits, and far below that of any float.
NOISE = 1e-30
_MORE_DIGITS = 110
_MOST_CALLS = 4


def is_near_bounds(quantity: Quantity, value: Number) -> bool:
    """Within the bounds, or on one to rounding."""
    low, high = quantity.bounds.low, quantity.bounds.high
    # Most values are well inside, and floats show that far more quickly.
    if low < float(value) < high:
        return True
    return bool((low - value <= NOISE and value - high <= NOISE) or value in (low, high))


def _is_well_within(quantity: Quantity, value: Ball) -> bool:
    return bool(quantity.bounds.low < value < quantity.bounds.high)


class BoundsTracer(Tracer):
    """Notes the symbols that get a value, and those that get one outside their bounds."""

    def __init__(self) -> None:
        super().__init__()
        self.seen: set[Expr] = set()
        self.strays: dict[Quantity, Number] = {}

    def given(self, name: Expr, value: Ball) -> None:
        self.seen.add(name)
        if isinstance(name, Quantity) and name.is_real and not _is_well_within(name, value):
            number = to_number(value)
            if not is_near_bounds(name, number) or (name.is_positive and number == 0):
                self.strays[name] = number

    @property
    def of_wrong_sign(self) -> dict[Quantity, Number]:
        """SymPy knows a symbol's sign, and none of its other bounds."""
        return {q: value for q, value in self.strays.items() if q.is_nonnegative and value <= 0}


class CallTracer(BoundsTracer):
    """Also notes the first calls of each function, and any outside its domain."""

    def __init__(self) -> None:
        super().__init__()
        self.misuse = ""
        self.made: dict[Any, list[Point]] = {}

    def called(self, call: Expr, scope: Scope) -> None:
        if self.misuse:
            return
        if len(made := self.made.setdefault(type(call), [])) < _MOST_CALLS:
            made.append(_numbers(scope))
        unmet = [
            f"{q.name} in {q.bounds.text}"
            for q in call.parameters
            if not (_is_well_within(q, scope[q]) or is_near_bounds(q, to_number(scope[q])))
        ]
        conditions = call.conditions if isinstance(call, Routine) else ()
        unmet = unmet or [str(c) for c in conditions if _plainly_fails(c, scope)]
        if unmet:
            given = describe({name: to_number(scope[name]) for name in call.parameters})
            self.misuse = f"{type(call).__name__} needs {unmet[0]}, and is called with {given}"


def _numbers(scope: Scope) -> Point:
    return {name: to_number(x) if type(x) in BALLS else x for name, x in scope.items()}


def _plainly_fails(condition: Expr, scope: Scope) -> bool:
    if scope.value(condition):
        return False
    return not condition.is_Relational or abs(scope.value(condition.lhs - condition.rhs)) > NOISE


class MagnitudeTracer(Tracer):
    """Notes how many powers of ten the intermediate values lie from 1."""

    sees_operations = True

    def __init__(self) -> None:
        super().__init__()
        self.decades = 0.0

    def operate(self, expr: Expr, function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
        ball = function(*arguments)
        if type(ball) in BALLS and ball.is_finite() and (value := midpoint(ball)):
            self.decades = max(self.decades, min(abs(mp.mag(value)), 10**6) * 0.301)
            # erf and tanh reach 1 without a trace of what they have dropped.
            if (
                abs(value) == 1
                and len(arguments) == 1
                and 15 < abs(midpoint(arguments[0])) < mp.inf
            ):
                self.decades = max(self.decades, 200)
        return ball


class RoundingTracer(Tracer):
    """Rounds each operation as float64 does, and alike on every machine."""

    sees_operations = True

    def operate(self, expr: Expr, function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
        arguments = [_rounded(argument) for argument in arguments]
        if expr.is_Add:
            return reduce(lambda a, b: _rounded(ADD.apply(a, b)), arguments)
        return _rounded(function(*arguments))


def _rounded(value: Any) -> Any:
    return to_ball(mp.fadd(midpoint(value), 0, prec=53)) if type(value) in BALLS else value


@contextmanager
def more_digits() -> Iterator[MagnitudeTracer]:
    """More digits, for a value that may be only the noise of 50."""
    with mp.workdps(_MORE_DIGITS):
        yield MagnitudeTracer()
