"""Reading the chosen columns of a sheet into tables."""

from collections import deque
from collections.abc import Mapping, Sequence
from itertools import islice, pairwise
from operator import itemgetter

import numpy as np

from porewater_tools.errors import InputError
from porewater_tools.lab.arrays import Array, Indices
from porewater_tools.lab.reading.cells import (
    CLOCK,
    Cell,
    Numbers,
    Row,
    decimal_mark,
    is_reading,
    text_of,
)
from porewater_tools.lab.reading.headings import Heading, plain, unit_in
from porewater_tools.lab.reading.layout import Layout
from porewater_tools.lab.reading.particulars import particulars_in
from porewater_tools.lab.reading.sheet import Sheet
from porewater_tools.lab.reading.table import ReadOptions, Request, Source, Table, listed
from porewater_tools.lab.reading.units import EXAMPLES, Unit, unit_of
from porewater_tools.lab.reading.vocabulary import SUMMARY_ROW

_ASSUMED = {"stress": "kPa", "length": "mm", "speed": "m/s", "ratio": "-", "count": "-"}
_MARKS = {"point": ".", "comma": ","}


def _gather(sheet: Sheet, layout: Layout, positions: Sequence[int]) -> tuple[list[Row], list[int]]:
    """The cells of some columns, and the indices of closing rows such as "Mean"."""
    width = len(layout.headings)
    named = max(map(len, layout.heading_rows), default=width)
    pick = itemgetter(*positions, positions[0])  # The repeat makes it a tuple even for one.
    picked: list[Row] = []
    last: deque[Row] = deque(maxlen=12)
    for row in islice(sheet.rows(), layout.start, None):
        if len(row) != named or named != width:
            numbers = sum(map(is_reading, row))
            shifted = sheet.separator == " " or any(map(is_reading, row[named:]))
            if sheet.separator and shifted and numbers > 1 and len(row) != named:
                raise InputError(
                    f"row {layout.start + len(picked) + 1} has {len(row)} fields where the table "
                    f"has {named}, so its values cannot be matched to their columns"
                )
            row = [*row, *[""] * (width - len(row))]
        picked.append(pick(row))
        last.append(row)
    words = SUMMARY_ROW.split()
    summaries = [
        index
        for index, row in enumerate(last, start=len(picked) - len(last))
        if next(filter(None, map(text_of, row)), "").rstrip(":.").casefold() in words
    ]
    return [[row[i] for row in picked] for i in range(len(positions))], summaries


def _one_column(name: str, layout: Layout, cells: Mapping[int, Sequence[Cell]]) -> int:
    positions = layout.candidates[name]
    filled = [i for i in positions if any(map(text_of, cells[i]))] or positions
    first = layout.headings[filled[0]]
    if all(cells[i] == cells[filled[0]] and layout.headings[i].unit == first.unit for i in filled):
        return filled[0]
    options = " and ".join(f"{layout.headings[i].text!r} (column {i + 1})" for i in filled)
    raise InputError(
        f"{name} could be {options}: choose with --column {name}=HEADING or --column {name}=NUMBER"
    )


def _unit(name: str, dimension: str, heading: Heading, values: Array, source: Source) -> Unit:
    """The unit of a column whose cells and user name none."""
    settle = f"--unit {name}={EXAMPLES[dimension]}"
    unit = heading.unit or (None if heading.term else unit_in(heading.text))
    if unit:
        return unit_of(unit.text, dimension, f"column {heading.text!r}, read as {name}")
    strange = heading.strange_unit
    if heading.term is None and heading.text.endswith((")", "]")):
        strange = heading.text.replace("[", "(").rpartition("(")[2][:-1]
    if strange:
        raise InputError(
            f"{strange!r} in {heading.text!r} is not a known unit: give one, as in {settle}"
        )
    largest = np.nanmax(np.abs(values), initial=0)
    assumed = _ASSUMED.get(dimension)
    if name == "strain":
        assumed = "%" if largest > 1 else "fraction" if largest <= 0.5 else None
    if assumed is None:
        raise InputError(f"the column of {name} has no unit: give one, as in {settle}")
    source.columns[name]["unit_assumed"] = assumed != "-"
    if name in ("stress", "sigma_3", "sigma_c") and not (largest == 0 or 20 < largest < 3e4):
        source.warnings.append(f"{name} has no unit and reaches {largest:g}: is it really in kPa?")
    return unit_of(assumed, dimension, name)


def _scaled(
    name: str, dimension: str, numbers: Numbers, heading: Heading, given: str | None, source: Source
) -> tuple[Array, str | None]:
    """The column in the library's units, and what the file's were."""
    values, own = numbers.values, numbers.own_units
    bare = ~np.isnan(values) & (values != 0)
    bare[list(own)] = False
    used = list(dict.fromkeys(unit.text for unit in own.values()))
    sizes = np.ones(len(values))
    if bare.any() or (not own and (given or heading.unit)):
        if own and not (given or heading.unit):
            raise InputError(f"only some cells of {name} have a unit: give --unit {name}=UNIT")
        unit = (
            unit_of(given, dimension, f"--unit {name}")
            if given
            else _unit(name, dimension, heading, values, source)
        )
        sizes *= unit.size
        used.append(unit.text)
    sizes[list(own)] = [unit.size for unit in own.values()]
    values = values * sizes
    if CLOCK.text in used and (first := values[min(own)]) > 600:
        values -= first
        source.note("took the times for clock times, and the first as the start")
    return values, ", ".join(used) or None


def _labels(cells: Sequence[Cell]) -> list[str]:
    """A label holds until the next, as merged cells mean it to. Case and spacing do not count."""
    spellings: dict[str, str] = {}
    texts = {}
    for cell in dict.fromkeys(cells):
        text = plain(text_of(cell))
        texts[cell] = spellings.setdefault(text.casefold(), text)
    labels, label = [], ""
    for cell in cells:
        label = texts[cell] or label
        labels.append(label)
    return labels


def _repeats(layout: Layout, cells: Mapping[int, Sequence[Cell]], worded: Indices) -> list[int]:
    """The rows among `worded` where the headings come again."""
    return [
        int(index)
        for index in worded
        if any(
            all(i < len(row) and text_of(row[i]) == text_of(cells[i][index]) for i in cells)
            for row in layout.heading_rows
        )
    ]


def extract(
    sheet: Sheet, layout: Layout, request: Request, options: ReadOptions, name: str, source: Source
) -> list[Table]:
    """The sheet's table, or one for each time that its headings occur."""
    wanted = sorted({i for positions in layout.candidates.values() for i in positions})
    gathered, summaries = _gather(sheet, layout, wanted)
    cells = dict(zip(wanted, gathered, strict=True))
    position = {key: _one_column(key, layout, cells) for key in layout.candidates}
    cells = {i: cells[i] for i in position.values()}
    dimensions = {key: request.dimensions[key] for key in position}
    numeric = [key for key in position if dimensions[key] != "label"]

    usual = {";": ",", ",": None}.get(sheet.separator or "")
    mark = _MARKS.get(options.get("decimal") or "") or decimal_mark(
        (cells[position[key]] for key in numeric), usual
    )
    if mark == ",":
        source.note("read the comma as the decimal mark")
    numbers = {key: Numbers(cells[position[key]], dimensions[key], mark) for key in numeric}
    rows = np.arange(len(gathered[0])) + layout.start + 1
    keep = ~np.all([np.isnan(column.values) for column in numbers.values()], axis=0)
    keep[summaries] = False
    first = [text_of(cell) for cell in sheet.head[layout.start] if text_of(cell)]
    if len(first) > 2 and first == [str(n + 1) for n in range(len(first))] and layout.heading_rows:
        keep[0] = False
        source.warnings.append(f"left out row {rows[0]}, which seems to number the columns")

    worded = np.unique([i for column in numbers.values() for i in column.unreadable]).astype(int)
    repeats = _repeats(layout, cells, worded[~keep[worded]])
    between = _between_tables(keep, worded, repeats)
    keep &= ~between
    for key, column in numbers.items():
        for index in column.unreadable:
            if keep[index] or _is_number_like(cells[position[key]][index]):
                raise InputError(
                    f"row {rows[index]}, column {layout.headings[position[key]].text or key!r}: "
                    f"cannot read {text_of(cells[position[key]][index])[:40]!r} as a value of {key}"
                )
        column.values[~keep] = np.nan
    if not keep.any():
        raise InputError(f"the columns of {' and '.join(numeric)} hold no numbers")
    if skipped := sorted({*worded[~between[worded]], *summaries} - {*repeats}):
        source.warnings.append(f"left out {listed(rows[skipped])}: words, not readings")

    columns = {}
    for key, i in position.items():
        heading = layout.headings[i]
        used = source.uses(key, heading.text, i + 1)
        if key in numbers:
            given = (options.get("units") or {}).get(key)
            columns[key], used["unit"] = _scaled(
                key, dimensions[key], numbers[key], heading, given, source
            )

    labels = {
        key: np.array(_labels(cells[i]), dtype=str)
        for key, i in position.items()
        if key not in columns
    }
    unknown = [
        h.text for i, h in enumerate(layout.headings) if h.text and not h.term and i not in cells
    ]
    above = particulars_in(sheet, sheet.head[: layout.start])
    whole = Table(name, source, rows, columns, labels, above, unknown).take(keep)
    if not repeats:
        return [whole]

    source.note(f"the headings come again at {listed(rows[repeats])}: read as separate specimens")
    tables = whole.cut(np.diff(np.searchsorted(rows[repeats], whole.rows)) > 0)
    for before, table in pairwise(tables):
        gap = list(islice(sheet.rows(), int(before.rows[-1]), int(table.rows[0]) - 1))
        own = particulars_in(sheet, gap)
        table.particulars = own + [p for p in above if p.name not in {each.name for each in own}]
    return tables


def _is_number_like(cell: Cell) -> bool:
    return isinstance(cell, str) and is_reading(cell)


def _between_tables(keep: np.ndarray, worded: Indices, repeats: Sequence[int]) -> np.ndarray:
    """The titles, particulars and headings that stand between one table and the next."""
    between = np.zeros(len(keep), dtype=bool)
    clean = keep.copy()
    clean[worded] = False
    readings = np.flatnonzero(clean)
    for repeat in repeats:
        after = int(np.searchsorted(readings, repeat))
        start = readings[after - 1] + 1 if after else 0
        between[start : readings[after] if after < len(readings) else None] = True
    return between
