"""Seeded points across a whole domain. Every machine gets the same ones."""

import math
import random
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import islice, pairwise, product, zip_longest
from typing import Any

from flint import arb, ctx
from mpmath import mp

from porewater_tools.derive.maths.algebra import Definitions, inputs_of
from porewater_tools.derive.maths.switches import switches_of
from porewater_tools.derive.maths.symbols import Expr, Quantity
from porewater_tools.derive.numeric import numerics
from porewater_tools.derive.numeric.balls import Number, Undefined
from porewater_tools.derive.numeric.evaluation import values_at
from porewater_tools.derive.numeric.program import Point
from porewater_tools.derive.statements.exports import Export
from porewater_tools.errors import DerivationError

_TRIES = 3000
_FEW_TRIES = 30
_MOST_CORNERS = 16
_BASES = 4


def _typical(quantity: Quantity, generator: random.Random) -> float:
    low, high = quantity.typical
    fraction = generator.random()
    if quantity.is_integer:
        return low + math.floor(fraction * (high - low + 1))
    if low > 0 and high > 20 * low:
        return _logarithmic(low, high, fraction)
    return low + (high - low) * fraction


@cache
def _logarithmic(low: float, high: float, fraction: float) -> float:
    # Python's own power may round differently on another machine.
    with ctx.workprec(128):
        return low * float(arb(min(high / low, sys.float_info.max)) ** fraction)


def _size(quantity: Quantity) -> float:
    return float(max(map(abs, quantity.typical)))


def _admitted(quantity: Quantity, values: Sequence[float]) -> list[float]:
    whole = (round(x) if quantity.is_integer and math.isfinite(x) else x for x in values)
    return [float(value) for value in dict.fromkeys(whole) if value in quantity.bounds]


def _beside_ends(quantity: Quantity, nearness: float) -> list[float]:
    """A value this near to each end of the bounds, or as far towards an infinite one."""
    bounds, size = quantity.bounds, _size(quantity)
    far = size * (10 if quantity.is_integer else 1 / nearness)
    step = 1 if quantity.is_integer else nearness * min(size, bounds.high - bounds.low)
    low = max(bounds.low + step, math.nextafter(bounds.low, math.inf))
    high = min(bounds.high - step, math.nextafter(bounds.high, -math.inf))
    return [-far if math.isinf(bounds.low) else low, far if math.isinf(bounds.high) else high]


def _ends(quantity: Quantity) -> list[float]:
    bounds, size = quantity.bounds, _size(quantity)
    values = [bounds.low, bounds.high, 0.0, *_beside_ends(quantity, 1e-9), *quantity.typical]
    return _admitted(quantity, [*values, 1e-17 * size, -1e-9 * size])


def _extremes(quantity: Quantity) -> list[float]:
    pairs = zip(
        (quantity.bounds.low, quantity.bounds.high), _beside_ends(quantity, 1e-4), strict=True
    )
    ends = [end if end in quantity.bounds else beside for end, beside in pairs]
    return _admitted(quantity, ends) or list(quantity.typical)


def _anywhere(quantity: Quantity, generator: random.Random) -> float:
    """Evenly between finite bounds, or some powers of ten from an end or from zero."""
    low, high = quantity.bounds.low, quantity.bounds.high
    anchors = [x for x in (low, high, 0.0) if math.isfinite(x) and low <= x <= high]
    while generator.random() > 0.25:
        if math.isfinite(high - low) and generator.random() < 0.5:
            value = generator.uniform(low, high)
        else:
            decades = generator.randint(-1, 0) if quantity.is_integer else generator.randint(-6, 2)
            offset = _size(quantity) * generator.uniform(1, 10) * float(f"1e{decades}")
            value = generator.choice(anchors) + generator.choice((-offset, offset))
        if admitted := _admitted(quantity, [value]):
            return admitted[0]
    return _typical(quantity, generator)


def is_typical(point: Point) -> bool:
    values = ((name, value) for name, value in point.items() if isinstance(name, Quantity))
    return all(name.typical[0] <= value <= name.typical[1] for name, value in values)


@dataclass(frozen=True)
class Domain:
    """Symbols within their bounds, under conditions, with any member of each family."""

    quantities: Sequence[Quantity]
    conditions: Sequence[Expr] = ()
    definitions: Definitions = field(default_factory=dict)
    families: Sequence[Any] = ()

    def __contains__(self, point: Point) -> bool:
        try:
            return all(values_at([c], point, self.definitions)[0] for c in self.conditions)
        except Undefined:
            return False

    def _find(
        self,
        generator: random.Random,
        turn: int,
        fixed: Point,
        tries: int = _FEW_TRIES,
        draw: Any = _typical,
    ) -> Point | None:
        for _ in range(1 if fixed.keys() >= set(self.quantities) else tries):
            point: dict[Any, Any] = {q: draw(q, generator) for q in self.quantities}
            for family in self.families:
                members = list(family.members.values())
                point[family] = members[turn % len(members)]
                point |= {p: draw(p, generator) for p in point[family].parameters if p not in point}
            if (point := point | dict(fixed)) in self:
                return point
        return None

    def interior(self, count: int) -> Iterator[Point]:
        """Points spread over the symbols' typical ranges, or where the conditions allow."""
        generator = random.Random(0)
        for turn in range(count if self.quantities or self.families else 1):
            point = self._find(generator, turn, {}, _TRIES)
            if (
                point is None
                and (point := self._find(generator, turn, {}, _TRIES, _anywhere)) is None
            ):
                raise DerivationError(
                    "hardly any point meets the conditions. Check them, and check the typical ranges "
                    f"of {', '.join(quantity.name for quantity in self.quantities)}"
                )
            yield point

    def points(self, count: int, switches: Sequence[Expr] = (), more: int = 0) -> Iterator[Point]:
        """Points of every kind in turn, so that the first few already span the domain.

        `count` are typical, and `count + more` lie anywhere. The others are at each end of each
        symbol's range, at corners, and on and beside the zeros of the switches and of the conditions.
        """
        edges = self._edges([*switches, *switches_of(self.conditions)])
        kinds = self.interior(count), self._wide(count + more), edges, self._ends(), self._corners()
        seen = set()
        waiting = list(kinds)
        while waiting:
            for kind in list(waiting):
                if (point := next(kind, None)) is None:
                    waiting.remove(kind)
                elif (key := frozenset(point.items())) not in seen:
                    seen.add(key)
                    yield point

    def _each(self, seed: int, fixings: Sequence[Point], draw: Any = _typical) -> Iterator[Point]:
        generator = random.Random(seed)
        for turn, fixed in enumerate(fixings):
            if point := self._find(generator, turn, fixed, draw=draw):
                yield point

    def _wide(self, count: int) -> Iterator[Point]:
        return self._each(1, [{}] * count, _anywhere)

    def _ends(self) -> Iterator[Point]:
        ends = ([{q: end} for end in _ends(q)] for q in self.quantities)
        return self._each(2, [fixed for rank in zip_longest(*ends) for fixed in rank if fixed])

    def _corners(self) -> Iterator[Point]:
        """All of them where there are few, and otherwise some, and some ends two at a time."""
        generator, extremes = random.Random(3), [_extremes(q) for q in self.quantities]
        if 2 ** len(extremes) <= _MOST_CORNERS:
            rows: list[Any] = list(product(*extremes))
        else:
            rows = [[generator.choice(ends) for ends in extremes] for _ in range(_MOST_CORNERS)]
        corners = [dict(zip(self.quantities, row, strict=True)) for row in rows]
        pairs = [dict(generator.sample([*c.items()], 2)) for c in corners if len(c) > 2]
        return self._each(4, corners + pairs)

    def _edges(self, switches: Sequence[Expr]) -> Iterator[Point]:
        """First one side of each switch, then the other, and then closer."""
        known = set(self.quantities)
        usable = [s for s in switches if inputs_of([s], self.definitions) <= known]
        bases = [*self.interior(_BASES - 1), *islice(self._wide(_BASES), 1)] if usable else []
        crossings = []
        for turn, switch in enumerate(usable):
            inputs = inputs_of([switch], self.definitions)
            movable = [q for q in self.quantities if q in inputs and not q.is_integer]
            for base, quantity in product(bases[turn % 2 :], movable):
                zero = self._zero(switch, base, quantity)
                beside = (-1e-3, 1e-3, 0, -1e-12, 1e-12) if zero is not None else ()
                values = [(zero or 0) + (abs(zero or 0) or _size(quantity)) * x for x in beside]
                points = ({**base, quantity: x} for x in values if x in quantity.bounds)
                if inside := [point for point in points if point in self]:
                    yield inside[0]
                    crossings.append(inside[1:])
                    break
        yield from (point for rank in zip_longest(*crossings) for point in rank if point)

    def _zero(self, switch: Expr, base: Point, quantity: Quantity) -> float | None:
        """A value of one symbol at which the switch changes sign."""

        def gap(x: Number) -> Number:
            return values_at([switch], {**base, quantity: x}, self.definitions)[0]

        marks = []
        for x in sorted(filter(math.isfinite, {base[quantity], *_ends(quantity)})):
            with suppress(Undefined):
                marks.append((x, mp.sign(gap(x))))
        for (low, before), (high, after) in pairwise(mark for mark in marks if mark[1]):
            if before != after:
                with suppress(Undefined), mp.workdps(30):
                    ends = mp.mpf(low), mp.mpf(high)
                    return float(numerics.root(lambda x, s=after: s * gap(x), *ends))  # type: ignore[misc]
        return None


def domain_of(export: Export) -> Domain:
    """All the arguments that a function accepts."""
    relations = [condition.relation for condition in export.requires]
    families = [export.family] if export.family else []
    return Domain(export.quantities, relations, export.definitions, families)


def describe(point: Point) -> str:
    def shown(value: Any) -> str:
        if isinstance(value, mp.mpc):
            return str(mp.nstr(value, 6))
        short = getattr(value, "name", None) or format(float(value), ".6g")
        is_misleading = isinstance(value, float) and 0 < abs(float(short) - value) < 1e-8 * abs(
            value
        )
        return repr(value) if is_misleading else short

    return ", ".join(f"{name.name} = {shown(value)}" for name, value in point.items())
