"""What rests on what."""

from collections.abc import Callable, Iterable, Sequence

import sympy

from porewater_tools.derive.maths.calls import FamilyFunction
from porewater_tools.derive.maths.symbols import Expr
from porewater_tools.derive.words.exports import Export, ExportCall, Member
from porewater_tools.derive.words.page import steps_in
from porewater_tools.derive.words.steps import Step


def called_by(exprs: Iterable[Expr]) -> list[Export | Member]:
    """The functions that the expressions call, and the laws that they may be given."""
    found: list[Export | Member] = []
    for call in sympy.ordered(sympy.Tuple(*exprs).atoms(ExportCall, FamilyFunction)):
        found += [call.export] if isinstance(call, ExportCall) else call.family.members.values()
    return list(dict.fromkeys(found))


def quoted_by(exprs: Sequence[Expr], steps: Iterable[Step]) -> list[Step]:
    """The steps whose right side stands whole in one of the expressions."""
    whole = sympy.Tuple(*exprs)
    return [step for step in steps if not step.rhs.is_Atom and whole.has(step.rhs)]


def parents_of(step: Step, among: Sequence[Step] = ()) -> list[Step]:
    """What a step comes from at first hand, with each law that it may be given.

    A typed step may also have taken the `.rhs` of an earlier one `among` its chapter's.
    """
    called = called_by([step.equation])
    parents = [*step.uses, *steps_in(step.origins), *(s for owner in called for s in owner.steps)]
    if step in among:
        parents += quoted_by([step.lhs, step.rhs], among[: among.index(step)])
    return parents


def with_forebears(steps: Iterable[Step], parents: Callable[[Step], Iterable[Step]]) -> list[Step]:
    """The steps, their parents, and so on: each once."""
    found = dict.fromkeys(steps)
    waiting = list(found)
    for step in waiting:
        new = dict.fromkeys(parent for parent in parents(step) if parent not in found)
        waiting += new
        found |= new
    return waiting


def ancestors(steps: Iterable[Step], among: Sequence[Step] = ()) -> list[Step]:
    """The steps, and all that they come from."""
    return with_forebears(steps, lambda step: parents_of(step, among))
