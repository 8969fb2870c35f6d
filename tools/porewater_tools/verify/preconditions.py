"""What a step takes for granted, carried through every later use of it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache

import sympy

from porewater_tools.derive.maths.algebra import (
    Definitions,
    Substitution,
    pairs_of,
    sides,
    value_of,
)
from porewater_tools.derive.maths.binding import bind, bind_all
from porewater_tools.derive.maths.matrices import is_matrix
from porewater_tools.derive.maths.symbols import Expr, Quantity, symbols_in
from porewater_tools.derive.numeric.balls import Undefined
from porewater_tools.derive.numeric.evaluation import values_at
from porewater_tools.derive.numeric.program import Point, Tracer
from porewater_tools.derive.statements.claims import Sampled
from porewater_tools.derive.statements.items import Check
from porewater_tools.derive.statements.parents import SELECTING
from porewater_tools.derive.statements.steps import Step
from porewater_tools.errors import DerivationError
from porewater_tools.verify.claims import fault_at
from porewater_tools.verify.sampling import describe
from porewater_tools.verify.tracers import BoundsTracer

# No declared symbol can have this name.
_SCALE = sympy.Symbol("scale factor", real=True)


class _Effect(Enum):
    NONE = "it stands in a branch that is not taken"
    CUT_OFF = "a Min or a Max hides it, rightly or not"
    FELT = "it moves the value"


@dataclass(frozen=True)
class Where:
    """A step was shown only where a condition holds. `exprs` are those of its check's claim."""

    condition: Expr
    check: Check
    exprs: tuple[Expr, ...]
    hosts: tuple[Expr, ...] = ()
    """The formulas with branches or cut-offs that the step was put into, times `_SCALE`."""

    @property
    def content(self) -> object:
        return self.condition, type(self.check.claim).__name__, self.exprs, self.hosts

    def given(self, substitutions: Sequence[Substitution]) -> "Where":
        exprs, hosts = (
            tuple(bind(expr, *substitutions) for expr in some) for some in (self.exprs, self.hosts)
        )
        return Where(bind(self.condition, *substitutions), self.check, exprs, hosts)

    def _effect(self, point: Point, definitions: Definitions) -> _Effect:
        """What the step does here to the formulas that it was put into."""
        effect = _Effect.FELT
        for host in (bind_all(host, definitions) for host in self.hosts):
            if host.free_symbols <= {*point, _SCALE}:
                with suppress(Undefined):
                    value = values_at(
                        [host], point, {_SCALE: sympy.S.One}, tracer := BoundsTracer()
                    )
                    if _SCALE not in tracer.seen:
                        return _Effect.NONE
                    if value == values_at([host], {**point, _SCALE: 1 + 1e-9}, {}):
                        effect = _Effect.CUT_OFF
        return effect

    def kept(self, point: Point, definitions: Definitions) -> str:
        """Raise if the step is false at this point; say so if it is only unchecked there."""
        condition, *exprs = (bind_all(expr, definitions) for expr in (self.condition, *self.exprs))
        if not symbols_in(condition) <= point.keys():
            return ""
        with suppress(Undefined):
            if values_at([condition], point, {})[0]:
                return ""
        if (effect := self._effect(point, definitions)) is _Effect.NONE:
            return ""
        step, at = self.check.step, describe(point)
        with suppress(Undefined):
            if sympy.Tuple(*exprs).free_symbols <= point.keys():
                if fault_at(self.check.claim, exprs, point, Tracer()):
                    if effect is _Effect.CUT_OFF:
                        return f"It uses {step} at {at}, where that is false and is cut off."
                    raise DerivationError(
                        f"it uses {step!s} at {at}, where that is false: it holds only under its "
                        f"where=, at {self.check.location}, so a function must repeat that condition in "
                        "requires= or valid="
                    )
                return ""
        return f"It uses {step} at {at}, outside the range in which that was checked."


@dataclass(frozen=True)
class Sign:
    """A value was put in for a symbol whose sign SymPy had been told."""

    quantity: Quantity
    value: Expr

    @property
    def content(self) -> object:
        return self.quantity, self.value

    def given(self, substitutions: Sequence[Substitution]) -> "Sign":
        return replace(self, value=bind(self.value, *substitutions))


def _signs(source: Expr, substitutions: Sequence[Substitution]) -> Iterator[Sign]:
    present = set((source.equation if isinstance(source, Step) else value_of(source)).free_symbols)
    for place, substitution in enumerate(substitutions, 1):
        for name, value in pairs_of(substitution).items():
            # A symbol that has vanished from the step may still have had its say.
            is_met = name in present or isinstance(substitution, Step)
            if (
                is_met
                and isinstance(name, Quantity)
                and name.is_nonnegative
                and not is_matrix(value)
            ):
                yield Sign(name, value).given(substitutions[place:])
            present |= value.free_symbols


def _hosts(step: Step, guest: Step) -> tuple[Expr, ...]:
    """The right side of a step with branches or cut-offs, with the guest in it times `_SCALE`."""
    if is_matrix(step.rhs) or is_matrix(guest.rhs):
        return ()
    if step.is_premise and step.rhs.has(*SELECTING):
        host = step.rhs.subs(guest.rhs, _SCALE * guest.rhs)
        return (host,) if host.has(_SCALE) else ()
    if step.rule == "substitution":
        target, substitutions = step.origins[0]
        if guest in substitutions and sides(target)[1].has(*SELECTING):
            marked = ({s.lhs: _SCALE * s.rhs} if s is guest else s for s in substitutions)
            return (bind(sides(target)[1], *marked),)
    return ()


@cache
def preconditions(step: Step) -> tuple[Where | Sign, ...]:
    found: list[Where | Sign] = []
    for check in step.own_checks:
        if isinstance(claim := check.claim, Sampled):
            found += [Where(condition, check, claim.exprs) for condition in claim.where]
    for source, substitutions in (*step.origins, *step.borrowed):
        inherited = preconditions(source) if isinstance(source, Step) else ()
        for precondition in (precondition.given(substitutions) for precondition in inherited):
            if isinstance(precondition, Where):
                precondition = replace(
                    precondition, hosts=(*precondition.hosts, *_hosts(step, source))
                )
            found.append(precondition)
        found += _signs(source, substitutions)
    return tuple(dict.fromkeys(found))
