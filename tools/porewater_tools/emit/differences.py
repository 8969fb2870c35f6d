"""Where the print is not what the derivation gives."""

from collections.abc import Sequence
from itertools import pairwise

from porewater_tools.derive.chapter import Chapter
from porewater_tools.derive.claims import PrintedValue
from porewater_tools.derive.evaluation import values_at
from porewater_tools.derive.items import Check, Discrepancy
from porewater_tools.emit.blocks import Block, Display, Math, Text, listing
from porewater_tools.emit.latex import latex, number


def differences_of(chapter: Chapter) -> list[list[Discrepancy]]:
    """The chapter's differences; printed numbers that differ for one reason count as one."""
    groups: dict[object, list[Discrepancy]] = {}
    for item in chapter.all_of(Discrepancy):
        key = (item.source, item.step, item.reason) if isinstance(item.printed, str) else item
        groups.setdefault(key, []).append(item)
    return list(groups.values())


def _derived_value(chapter: Chapter, item: Discrepancy) -> Math:
    check: Check = next(after for before, after in pairwise(chapter.items) if before is item)
    assert isinstance(check.claim, PrintedValue)
    (value,) = values_at([check.claim.expr], check.claim.point, {})
    digits = len(item.printed.lower().partition("e")[0].lstrip("-0.").replace(".", ""))
    return Math(number(value, max(digits + 1, 3)))


def described(chapter: Chapter, group: Sequence[Discrepancy]) -> list[Block]:
    first = group[0]
    if isinstance(first.printed, str):
        printed = listing(item.printed for item in group)
        derived = listing(_derived_value(chapter, item) for item in group)
        said = f"Our copy of {first.source} has {printed}, where {first.step} gives {derived}."
        return [Text(f"{said} {first.reason}")]
    lead = f"In place of {first.step}, our copy of {first.source} reads"
    return [Display([latex(side) for side in first.printed.args], lead), Text(first.reason)]
