"""Putting each record on a case's clock and on one of its verticals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from porewater_tools.errors import InputError
from porewater_tools.field.column import Column
from porewater_tools.field.column.schedule import stages
from porewater_tools.field.column.solver import surveys
from porewater_tools.field.monitoring.plate import plate_until
from porewater_tools.field.monitoring.records import Moment, Record, least_jump_of, seconds_to
from porewater_tools.field.monitoring.search import Observed
from porewater_tools.field.schema import instant
from porewater_tools.reading.arrays import Array
from porewater_tools.reading.quantities import Units
from porewater_tools.showing.tables import spread

MOST_READINGS = 150  # Of one record. More add little, since their misfits are correlated.
_MOST_IN_ALL = 1500


@dataclass(frozen=True, eq=False)
class Placed:
    """All of a record's readings, for drawing; and those that are used, if any are."""

    record: Record
    vertical: int
    time: Array
    value: Array
    is_later: NDArray[np.bool_]
    zeroed: float | None
    observed: Observed | None
    remarks: list[str]


def place(
    records: Sequence[Record],
    column: Column,
    until: Moment | None,
    least_jump: float | str | None,
    dates: str | None,
) -> list[Placed]:
    unit = column.time_unit or "day"
    # Dates in a file have no zone, and are those of the site's own clock.
    origin = instant(column.start).replace(tzinfo=None) if column.start else None
    start = instant(origin).timestamp() if origin else None
    end = np.inf if until is None else seconds_to(until, "--until", start, unit, dates)
    least = least_jump_of(least_jump)
    most = min(MOST_READINGS, max(_MOST_IN_ALL // len(records), 2))
    placed = []
    for record in records:
        try:
            placed.append(_placed(_on_clock(record, start, unit), column, end, least, most))
        except InputError as error:
            raise InputError(f"{record.source}: {record.name}: {error}") from None
    if not any(each.observed for each in placed):
        raise InputError("no reading lies after time 0" + " and up to --until" * (end < np.inf))
    return placed


def _on_clock(record: Record, start: float | None, unit: str) -> Record:
    if record.origin is not None and start is not None:
        return replace(record, time=record.time + (record.origin - start), origin=start, unit=unit)
    if record.is_dated_only:
        raise InputError(
            f"its times are dates, so the case needs a line such as start = {record.when(0)}"
        )
    return replace(record, unit=unit)


def _placed(record: Record, column: Column, end: float, least: float | None, most: int) -> Placed:
    seconds, remarks = Units(record.unit).seconds, []
    if (vertical := _vertical_of(record.name, column)) is None:
        vertical = 0
        remarks += ["no vertical has this name, so it is put on the first"] * (
            len(column.verticals) > 1
        )
    if record.depth is not None and not 0 <= record.depth <= column.thickness:
        raise InputError(f"a depth of {record.depth:g} m is not within 0 to {column.thickness:g} m")

    is_later = record.time > end + 1e-9 * abs(end)
    count = int(np.sum(~is_later))
    value, steps, zeroed = record.value, np.empty((count, 0)), None
    time = np.array([float(f"{each:.12g}") for each in record.time / seconds])
    if record.depth is None:
        plate, value = plate_until(record, count, least, seconds * _changes(column))
        steps, remarks = plate.steps, [*remarks, *plate.remarks]
        if not record.is_level and _heaves(column, vertical):
            record.source.note("the case heaves, so took the movement for heave, whatever its sign")
            value = -value
        if value[0] == 0 and time[0] > 0:
            zeroed = float(time[0])
    if early := int(np.sum(time < 0)):
        remarks.append(f"left out {early} reading{'s' * (early > 1)} from before time 0")
    usable = np.flatnonzero(time[:count] > (zeroed or 0))
    if len(usable) > most:
        record.source.note(f"used {most} readings of a longer record, evenly spread")
        usable = usable[spread(len(usable), most)]
    observed = None
    if len(usable):
        observed = Observed(
            vertical, record.depth, time[usable], value[usable], steps[usable], zeroed
        )
    else:
        remarks.append("none of its readings is used")
    kept = slice(early, None)
    return Placed(
        record, vertical, time[kept], value[kept], is_later[kept], zeroed, observed, remarks
    )


def _changes(column: Column) -> Array:
    """The start and the end of each change in what is done to the ground."""
    spans = []
    for stage in stages(column):
        if np.any(stage.first != stage.last):
            spans.append((stage.start, stage.start + stage.span))
        elif np.any(stage.first != stage.before):
            spans.append((stage.start, stage.start))
    return np.array(spans)


def _vertical_of(name: str, column: Column) -> int | None:
    """The one with the longest name that is a whole part of this one, as in "Settlement P1"."""
    matches = [
        (len(each.name), at)
        for at, each in enumerate(column.verticals)
        if each.name and re.search(rf"(?i)(?<![^\W_]){re.escape(each.name)}(?![^\W_])", name)
    ]
    return max(matches)[1] if matches else None


@np.errstate(all="ignore")  # What a layer does not use is NaN.
def _heaves(column: Column, vertical: int) -> bool:
    alone = replace(column, verticals=[column.verticals[vertical]])
    return surveys(alone)[0].peak.settlement < 0
