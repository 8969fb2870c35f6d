"""A function tried at 50 digits on all that it accepts, before there is any code for it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache

import sympy
from mpmath import mp
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from porewater_tools.derive.graph import called_by
from porewater_tools.derive.maths.algebra import inputs_of, written_out
from porewater_tools.derive.maths.angles import common_angle
from porewater_tools.derive.maths.binding import bind_all
from porewater_tools.derive.maths.matrices import entries
from porewater_tools.derive.maths.switches import is_costly, switches_of
from porewater_tools.derive.maths.symbols import Expr, Quantity, in_order
from porewater_tools.derive.numeric.balls import Number, Undefined, Unresolved, to_ball
from porewater_tools.derive.numeric.evaluation import as_typed, values_at
from porewater_tools.derive.numeric.program import MOST_WORK, Point, Tracer
from porewater_tools.derive.statements.claims import FEWEST_POINTS
from porewater_tools.derive.statements.exports import Condition, Export, ExportCall
from porewater_tools.derive.statements.items import Example, Flag
from porewater_tools.derive.statements.steps import Step
from porewater_tools.errors import DerivationError
from porewater_tools.verify.preconditions import Sign, Where, preconditions
from porewater_tools.verify.sampling import describe, domain_of
from porewater_tools.verify.tracers import BoundsTracer, CallTracer, is_near_bounds, more_digits

_POINTS = 16
# About a second's arithmetic.
_BUDGET = 300_000
NARROW = "Narrow the function with requires={...}, or correct the bounds or the formula."


@dataclass(frozen=True)
class Sample:
    point: Point
    values: Sequence[Number] | None
    """None where the function has no value, or one outside its bounds."""


@dataclass
class DomainCheck:
    export: Export
    samples: list[Sample] = field(default_factory=list)
    suspects: dict[Quantity, list[Point]] = field(default_factory=dict)
    """Symbols that got a value of a sign that they are declared not to have, and where."""
    flags: dict[object, Flag] = field(default_factory=dict)

    def flag(self, kind: object, text: str, advice: str = "") -> None:
        """The first of each kind says enough."""
        subject = self.export.member or self.export
        self.flags.setdefault(kind, Flag(subject, subject.location, text, advice))


def _stray(name: Quantity, value: Number, point: Point) -> str:
    at = describe(point)
    return f"{name} is {mp.nstr(value, 6)} at {at}, outside its bounds {name.bounds.text}."


def _unmet(export: Export, point: Point) -> Condition | None:
    """A condition of `valid` that fails at the point."""
    for condition in export.valid:
        with suppress(Undefined):
            if not values_at([condition.relation], point, export.definitions)[0]:
                return condition
    return None


def _usable(export: Export, step: Step) -> Iterator[tuple[Where | Sign, Expr]]:
    """The provisos that are about the function's arguments, each with what to evaluate."""
    for precondition in preconditions(step):
        expr = precondition.condition if isinstance(precondition, Where) else precondition.value
        is_known = inputs_of([expr], export.definitions) <= set(export.quantities)
        if is_known and not expr.has(sympy.core.function.AppliedUndef):
            yield precondition, bind_all(expr, export.definitions)


@cache
def _preconditions_of(export: Export) -> list[tuple[Step, Where | Sign, Expr]]:
    # A private function's branches may carry a formula past its where=, for its callers' sake.
    is_whole = export.is_public
    steps = (step for step in export.steps if is_whole or not step.rhs.has(sympy.Piecewise))
    return [(step, *usable) for step in steps for usable in _usable(export, step)]


class _DomainChecker:
    def __init__(self, export: Export) -> None:
        self.export, self.result = export, DomainCheck(export)
        self.suspects = self.result.suspects

    def points(self) -> Iterator[Point]:
        export = self.export
        exprs = [
            bind_all(q, d) for d in (export.definitions, export.algorithm) for q in export.outputs
        ]
        exprs += [
            expr
            for _, precondition, expr in _preconditions_of(export)
            if isinstance(precondition, Where)
        ]
        return domain_of(export).points(_POINTS, switches_of(exprs, with_poles=True))

    def visit(self, point: Point) -> int:
        """Try one point, and give the work that it took."""
        export, tracer = self.export, CallTracer()
        values, failure = self._evaluated(point, tracer)
        if failure or tracer.strays:
            # Fifty digits may round a divisor to zero, or a result past its bound.
            with more_digits():
                values, failure = self._evaluated(point, tracer := CallTracer())
        if isinstance(failure, Unresolved):
            return tracer.work
        # Outside its valid=, the call warns that its result is not to be trusted.
        warns = _unmet(export, point)
        if tracer.misuse and not warns:
            raise DerivationError(f"{export.name} at {describe(point)}: {tracer.misuse}. {NARROW}")
        if failure:
            self.result.flag("value", f"It has no value at {describe(point)}: {failure}.", NARROW)
        for name, value in tracer.strays.items():
            # An intermediate may touch an open bound, as a time does at the start.
            if value not in name.bounds and (
                name in export.outputs or not is_near_bounds(name, value)
            ):
                self.result.flag(name, _stray(name, value, point), NARROW)
        for name in tracer.of_wrong_sign:
            self.suspects.setdefault(name, []).append(point)
        if values and not all(map(is_near_bounds, export.outputs, values)):
            values = None
        if values and not warns:
            self._check_preconditions(export, point, tracer, point)
            self._follow_calls(tracer, point)
        self.result.samples.append(Sample(point, values))
        return tracer.work

    def _evaluated(
        self, point: Point, tracer: Tracer
    ) -> tuple[list[Number] | None, Undefined | None]:
        try:
            return values_at(self.export.outputs, point, self.export.definitions, tracer), None
        except Undefined as error:
            return None, error

    def _check_preconditions(
        self, owner: Export, given: Point, tracer: BoundsTracer, point: Point
    ) -> None:
        """Those of the steps that had a part in the value that `owner` has at `given`."""
        # A matrix is not in the algorithm under its own symbol, and always counts.
        relevant = {
            precondition: expr
            for step, precondition, expr in _preconditions_of(owner)
            if step.quantity in tracer.seen or step.quantity not in owner.algorithm
        }
        for precondition, expr in relevant.items():
            with suppress(Undefined):
                if isinstance(precondition, Where):
                    if (doubt := precondition.kept(given, owner.definitions)) and owner.is_public:
                        self.result.flag(precondition.check, doubt, NARROW)
                elif not is_costly(expr):
                    signs = BoundsTracer()
                    signs.given(precondition.quantity, to_ball(values_at([expr], given, {})[0]))
                    for name, value in signs.of_wrong_sign.items():
                        if value or owner.is_public:
                            self.suspects.setdefault(name, []).append(point)

    def _follow_calls(self, tracer: CallTracer, point: Point) -> None:
        """A call warns of nothing, and a private function is tried only as it is called."""
        for call, arguments in tracer.made.items():
            for given in arguments if issubclass(call, ExportCall) else ():
                called = call.export
                if condition := _unmet(called, given):
                    said = (
                        f"At {describe(point)} it calls {called.name} outside its range of "
                        f"validity, and gives no warning: {condition.reason}."
                    )
                    self.result.flag(condition, said, "Repeat the condition in valid={...}.")
                if not (called.is_public or any(map(is_costly, called.definitions.values()))):
                    with suppress(Undefined), more_digits():
                        self._look_inside(called, given, point)

    def _look_inside(self, called: Export, given: Point, point: Point) -> None:
        values_at(called.outputs[:1], given, called.definitions, tracer := CallTracer())
        if tracer.misuse:
            at = describe(point)
            raise DerivationError(f"{self.export.name} at {at}: {tracer.misuse}. {NARROW}")
        for name, value in tracer.strays.items():
            if not is_near_bounds(name, value):
                self.result.flag(name, _stray(name, value, point), NARROW)
                if name in tracer.of_wrong_sign:
                    self.suspects.setdefault(name, []).append(point)
        self._check_preconditions(called, given, tracer, point)
        self._follow_calls(tracer, point)


def domain_content(export: Export) -> list[object]:
    """All that the result of `check_domain` depends on, for the function and those that it calls."""
    exports, content = [export], list[object]()
    for each in exports:
        conditions = [[c.relation for c in some] for some in (each.requires, each.valid)]
        content += [each.name, each.arguments, each.outputs, each.definitions, each.algorithm]
        content += [
            conditions,
            [(step.quantity, p.content) for step, p, _ in _preconditions_of(each)],
        ]
        called = called_by([*each.definitions.values(), *each.algorithm.values()])
        exports += [other for other in called if isinstance(other, Export) and other not in exports]
    return content


def refuse_mixed_angles(export: Export) -> None:
    """A plain symbol may carry an angle from one step to the next."""
    if all(name.unit != "deg" for name in (*export.quantities, *export.algorithm)):
        return
    plain = {q: v for q, v in export.algorithm.items() if q.unit == "1" and not is_costly(v)}
    for name, value in export.algorithm.items():
        if value.has(TrigonometricFunction) or name.unit == "deg":
            common_angle([name, written_out(value, plain)])


def refuse_example_outside(export: Export) -> None:
    """The example in a docstring must be a call that the function accepts."""
    point = {**export.defaults, **as_typed(export.example)}
    is_bounded = all(point[quantity] in quantity.bounds for quantity in export.quantities)
    if not (is_bounded and point in domain_of(export)):
        raise DerivationError(
            f"the example of {export.name} is outside its domain: it must meet the "
            "bounds of the arguments and requires="
        )


def check_domain(export: Export) -> DomainCheck:
    """Raise for what is false, and note the values and what is doubtful."""
    refuse_mixed_angles(export)
    checker, work = _DomainChecker(export), 0
    for tried, point in enumerate(checker.points()):
        if work > _BUDGET and (
            len(checker.result.samples) >= FEWEST_POINTS
            or tried > 4 * FEWEST_POINTS
            or work > MOST_WORK
        ):
            break
        work += checker.visit(point)
    if not checker.result.samples:
        checker.result.flag("value", "No point could be evaluated at 50 digits to test it.")
    return checker.result


def check_example(example: Example) -> Iterator[Flag]:
    """A worked example must keep to where its steps hold, as a function must."""
    for step, known, value in example.working:
        scalars = (
            q for q in in_order(step.rhs.free_symbols) if not isinstance(known[q], mp.matrix)
        )
        numbers = {q: values_at([q], known, {})[0] for q in scalars}
        results = [(step.quantity, x) for x in (value if isinstance(value, mp.matrix) else [value])]
        for name, number in [*numbers.items(), *results]:
            if name.is_real and not is_near_bounds(name, number):
                yield Flag(step, example.location, _stray(name, number, numbers))
        tracer = CallTracer()
        if step.rhs.free_symbols <= numbers.keys():
            values_at(entries(step.rhs), known, {}, tracer)
        if tracer.misuse:
            raise DerivationError(tracer.misuse)
        for precondition in preconditions(step):
            if isinstance(precondition, Where) and (doubt := precondition.kept(known, {})):
                yield Flag(step, example.location, doubt)
