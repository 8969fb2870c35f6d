"""Judging a float64 result against 50 digits."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from mpmath import mp

from porewater_tools.derive.maths.switches import has_solver
from porewater_tools.derive.maths.symbols import Quantity
from porewater_tools.derive.numeric.balls import Number, Undefined
from porewater_tools.derive.numeric.evaluation import DIGITS, values_at
from porewater_tools.derive.numeric.program import Point
from porewater_tools.derive.statements.exports import Export
from porewater_tools.verify.cancellation import cause_of_loss
from porewater_tools.verify.domain_check import Sample
from porewater_tools.verify.sampling import describe, domain_of, is_typical
from porewater_tools.verify.tracers import MagnitudeTracer, RoundingTracer, more_digits

TOLERANCE = 1e-13
# An ill-conditioned result may be off by what this many roundings of its arguments would do.
_ROUNDINGS = 8
_TINY = 1e-290
_FLOAT_DECADES = 150
_GROSS = 1e-6


@dataclass(frozen=True)
class Miss:
    name: str
    point: Point
    found: float
    expected: Number
    is_of_the_solver: bool = False

    @property
    def relative(self) -> Number:
        error = abs(self.found - self.expected)
        return error / abs(self.expected) if self.expected and mp.isfinite(error) else mp.inf

    def __str__(self) -> str:
        expected = mp.nstr(self.expected, 17)
        return f"{self.name} is {self.found!r}, not {expected}, at {describe(self.point)}"


def _nudged(point: Point, size: float) -> Iterator[Sequence[Point]]:
    """For each argument in turn, the point with it a little greater and a little less."""
    for name in point:
        if isinstance(name, Quantity) and not name.is_integer:
            with mp.workdps(DIGITS):
                pair = [{**point, name: point[name] * (1 + mp.mpf(s))} for s in (size, -size)]
            yield pair


def _is_due_to_rounding(
    export: Export, point: Point, output: int, value: Number, error: Number
) -> bool:
    """Whether a few roundings of each argument could cause an error of this size."""
    total = 0
    for pair in _nudged(point, 2**-53):
        changes = [0]
        for nudged in pair:
            with suppress(Undefined):
                changes.append(abs(export.values(nudged)[output] - value))
        total += max(changes)
        if error <= _ROUNDINGS * total:
            return True
    return False


def is_marginal(export: Export, sample: Sample) -> bool:
    """Whether rounding decides if the function has a value here."""

    def has_value(point: Point) -> bool:
        with suppress(Undefined):
            pairs = zip(export.outputs, export.values(point), strict=True)
            return point in domain_of(export) and all(value in q.bounds for q, value in pairs)
        return False

    nearby = (point for pair in _nudged(sample.point, 1e-14) for point in pair)
    inside = (p for p in nearby if all(p[q] in q.bounds for q in export.quantities))
    return any(has_value(point) != bool(sample.values) for point in inside)


def is_limit(export: Export, point: Point, found: Sequence[float]) -> bool:
    """Whether the results are approached from beside the point, as atan(1/z) has one at z = 0."""

    def gap(moving: Sequence[Quantity], step: Number) -> Number:
        moved = {q: 1 / step if mp.isinf(point[q]) else point[q] + step for q in moving}
        pairs = zip(export.values({**point, **moved}), found, strict=True)
        return max(abs(a - b) / (1 + abs(b)) for a, b in pairs)

    smooth = [q for q in point if isinstance(q, Quantity) and not q.is_integer]
    for moving, side in product([*([q] for q in smooth), smooth], (1, -1)):
        with suppress(Undefined), more_digits():
            near, nearer = (gap(moving, side * mp.mpf(step)) for step in (1e-20, 1e-80))
            if nearer <= max(_GROSS, near / 2):
                return True
    return False


def is_extreme(export: Export, sample: Sample) -> bool:
    """Whether a product could leave the range of float64, at arguments that are far from typical."""
    tracer = MagnitudeTracer()
    with suppress(Undefined):
        values_at(export.outputs, sample.point, export.algorithm, tracer)
    return tracer.decades > _FLOAT_DECADES and not is_typical(sample.point)


def _misses(
    export: Export, point: Point, found: Sequence[float], values: Sequence[Number]
) -> Iterator[Miss]:
    for output, (quantity, expected) in enumerate(zip(export.outputs, values, strict=True)):
        error = 0 if found[output] == float(expected) else abs(found[output] - expected)
        allowed = _TINY + (TOLERANCE * abs(expected) if mp.isfinite(expected) else 0)
        with suppress(Undefined):
            if not error <= allowed:
                allowed += values_at([export.absolute_error], point, export.definitions)[0]
        if not (error <= allowed or _is_due_to_rounding(export, point, output, expected, error)):
            yield Miss(quantity.name, point, found[output], expected)


def _rounded(export: Export, point: Point) -> list[float]:
    """What float64 makes of the formula, worked in mpmath so that every machine agrees."""
    try:
        return [
            float(v) for v in values_at(export.outputs, point, export.algorithm, RoundingTracer())
        ]
    except Undefined:
        return [mp.nan] * len(export.outputs)


def miss_of(export: Export, sample: Sample, found: Sequence[float]) -> Miss | None:
    """How the code's results are further off than their conditioning allows, if they are."""
    point, values = sample.point, sample.values or ()
    if not any(_misses(export, point, found, values)) or is_extreme(export, sample):
        return None
    with suppress(Undefined), more_digits():
        # What is left of an exact zero shrinks with more digits.
        finer = zip(values, export.values(point), strict=True)
        values = [mp.zero if abs(b) < 1e-30 * abs(a) else b for a, b in finer]
    miss = next(_misses(export, point, found, values), None)
    if miss and miss.relative > _GROSS and any(map(has_solver, export.algorithm.values())):
        is_rounding = any(_misses(export, point, _rounded(export, point), values))
        return Miss(
            miss.name, point, miss.found, miss.expected, miss.expected != 0 and not is_rounding
        )
    return miss


def what_holds(export: Export, samples: Sequence[Sample], seen: Miss) -> tuple[str, str]:
    """The accuracy that is left, in the same words on every machine, and advice for the author."""
    misses = [
        miss
        for sample in samples
        if sample.values
        for miss in _misses(export, sample.point, _rounded(export, sample.point), sample.values)
        if not is_extreme(export, sample)
    ]
    if not misses:
        said = "It is less accurate than a relative 1e-13 at some arguments."
        return said, " ".join([f"{seen}.", *filter(None, cause_of_loss(export, seen.point))])

    def extent(some: Sequence[Miss]) -> str:
        worst = max((miss.relative for miss in some), default=TOLERANCE)
        if worst < 0.1:
            return f"within a relative 1e{int(mp.ceil(mp.log10(worst) - 1e-9))}"
        gaps = [abs(miss.found - miss.expected) for miss in some]
        if not all(map(mp.isfinite, gaps)):
            return "wrong in every digit at some"
        return f"within an absolute 1e{int(mp.ceil(mp.log10(max(gaps))))}, with no correct digit at some"

    worst = max(misses, key=lambda miss: miss.relative)
    typical = [miss for miss in misses if is_typical(miss.point)]
    cause, advice = cause_of_loss(export, worst.point)
    sentences = [
        f"It loses accuracy, most at {describe(worst.point)}.",
        cause,
        f"At the typical arguments that were tried, it is {extent(typical)}.",
        f"At all that were tried, it is {extent(misses)}.",
    ]
    return " ".join(filter(None, sentences)), f"{seen}. {advice}"
