"""An expression as a list of instructions, and the scope in which those run."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from operator import itemgetter
from typing import Any, TypeAlias

import sympy
from flint import acb, arb, ctx
from mpmath import mp

from porewater_tools.derive.maths.algebra import Definitions
from porewater_tools.derive.maths.calls import Named
from porewater_tools.derive.maths.symbols import Expr, symbols_in
from porewater_tools.derive.numeric.balls import (
    BALLS,
    Ball,
    Number,
    Undefined,
    Unresolved,
    as_real,
    to_ball,
)
from porewater_tools.derive.numeric.functions import operation_of
from porewater_tools.derive.numeric.operations import Operation
from porewater_tools.errors import DerivationError

# It is counted and not timed, so that every machine stops alike.
MOST_WORK = 20_000_000

Point: TypeAlias = Mapping[Any, Any]
"""Symbols with their numbers, and families with their members."""
Handler: TypeAlias = Callable[..., Ball]
"""Takes the expression and the scope. For a function call, the arguments' values follow them."""

HANDLERS: dict[type, Handler] = {}
"""For the kinds of expression that evaluate their own parts, as a branch or an integral does."""


class Tracer:
    """Follows an evaluation. This one only counts the operations, and stops an endless one."""

    sees_operations = False

    def __init__(self) -> None:
        self.work = 0
        self.integrals: dict[object, dict[Number, Number]] = {}
        """The value of each integral at the upper limits that it has had."""

    def spend(self, operations: int) -> None:
        self.work += operations
        if self.work > MOST_WORK:
            raise Unresolved("it takes too long")

    def given(self, name: Expr, value: Ball) -> None:
        """A symbol of the formula itself, and not of a function that it calls, gets its value."""

    def called(self, call: Expr, scope: Scope) -> None:
        """The formula itself calls a function, whose arguments `scope` holds."""

    def operate(self, expr: Expr, function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
        """One operation outside any sum, integral or root, if `sees_operations` is set."""
        return function(*arguments)


class Scope(dict[Any, Any]):
    """The values of symbols, as balls; a defined symbol is computed when it is first asked for.

    `members` maps each family to its chosen member. If `outer` is given, it evaluates the
    definitions and holds all other symbols. `is_own` is false inside a called function, and
    `is_direct` is false inside a sum, an integral or a root.
    """

    __slots__ = ("definitions", "is_direct", "is_own", "members", "outer", "tracer")

    def __init__(
        self,
        values: Point,
        definitions: Definitions,
        tracer: Tracer,
        members: Point,
        outer: Scope | None = None,
        *,
        is_own: bool = True,
        is_direct: bool = True,
    ) -> None:
        self.update(values)
        self.definitions, self.tracer, self.outer = definitions, tracer, outer
        self.members, self.is_own, self.is_direct = members, is_own, is_direct

    def __missing__(self, name: Any) -> Any:
        if (definition := self.definitions.get(name)) is not None:
            value = self[name] = (self if self.outer is None else self.outer).value(definition)
            if type(value) is acb and name.is_real:
                value = self[name] = as_real(value, f"{name.name}, which lacks complex=True,")
            if self.is_own:
                self.tracer.given(name, value)
            return value
        if self.outer is None:
            raise DerivationError(f"no value is given for {name.name}")
        return self.outer[name]

    def value(self, expr: Expr) -> Any:
        """A ball, or the truth of a condition."""
        program = program_of(expr)
        self.tracer.spend(program.size)
        return program.run(self)

    def choices(self) -> Point:
        """The members, with their parameters."""
        parameters = {p: self[p] for member in self.members.values() for p in member.parameters}
        return {**self.members, **parameters}


# The target register, the function, what fetches its operands, the operation to fall back on if the
# result is not finite, and the expression. A plain tuple unpacks faster than a named one.
_Instruction: TypeAlias = tuple[
    int, Callable[..., Any], Callable[[list[Any]], Sequence[Any]], Operation | None, Expr
]


def _constant(atom: Expr) -> Any:
    if atom in (sympy.true, sympy.false):
        return bool(atom)
    if atom.is_Rational:
        return arb(atom.p) / atom.q
    if atom is sympy.pi:
        return arb.pi()
    if atom is sympy.I:
        return acb(0, 1)
    with mp.workprec(ctx.prec):
        return to_ball(mp.mpf(atom._to_mpmath(mp.prec, allow_ints=False)))


def _not_real(_: Scope) -> Ball:
    raise Undefined("not a real number")


def _execute(instructions: Sequence[_Instruction], registers: list[Any]) -> None:
    for target, function, operands, operation, _ in instructions:
        value = function(*operands(registers))
        if operation is not None and not value.is_finite():
            value = operation.carefully(*operands(registers))
        registers[target] = value


class Program:
    """Each distinct part of the expression has one register. The first holds the scope."""

    def __init__(self, expr: Expr) -> None:
        self.instructions: list[_Instruction] = []
        self._registers: dict[Expr, int] = {None: 0}
        self._constants: list[Expr] = []
        self._fixed: set[int] = set()
        """The registers that hold the same number in every run."""
        self._fixed_instructions: list[_Instruction] = []
        self._at_precision: dict[int, list[Any]] = {}
        self.size = _size(expr)
        self.extra_work = 0
        self.result = self._register(expr)

    def _register(self, expr: Expr) -> int:
        if expr in self._registers:
            return self._registers[expr]
        handler = next((HANDLERS[k] for k in type(expr).__mro__ if k in HANDLERS), None)
        operation, operands = None, [0]
        function: Callable[..., Any] | None = None
        if expr.is_Symbol:
            function = itemgetter(expr)
        elif handler:
            function = partial(handler, expr)
            if isinstance(expr, Named):
                operands += [self._register(argument) for argument in expr.args]
        elif not expr.is_Atom:
            known = operation_of(expr)
            function, operation = known.of_balls, known if known.of_numbers else None
            operands = [self._register(argument) for argument in expr.args]
            self.extra_work += known.work
        elif expr in (sympy.nan, sympy.zoo):
            function = _not_real
        target = self._registers[expr] = len(self._registers)
        if function is None:
            self._constants.append(expr)
        else:
            alone = slice(operands[0], operands[0] + 1)
            getter = itemgetter(*operands) if len(operands) > 1 else itemgetter(alone)
            is_fixed = self._fixed.issuperset(operands)
            some = self._fixed_instructions if is_fixed else self.instructions
            some.append((target, function, getter, operation, expr))
        if function is None or is_fixed:
            self._fixed.add(target)
        return target

    def new_registers(self) -> list[Any]:
        """With the constants in place."""
        if (registers := self._at_precision.get(ctx.prec)) is None:
            registers = [None] * len(self._registers)
            for atom in self._constants:
                registers[self._registers[atom]] = _constant(atom)
            _execute(self._fixed_instructions, registers)
            self._at_precision[ctx.prec] = registers
        return registers.copy()

    def run(self, scope: Scope, registers: list[Any] | None = None) -> Any:
        registers = registers or self.new_registers()
        registers[0], tracer = scope, scope.tracer
        tracer.work += self.extra_work
        if tracer.sees_operations and scope.is_direct:
            return self._traced(registers, tracer)
        _execute(self.instructions, registers)
        return registers[self.result]

    def _traced(self, registers: list[Any], tracer: Tracer) -> Any:
        for target, function, operands, operation, expr in self.instructions:
            arguments = operands(registers)
            if expr.is_Symbol:
                registers[target] = function(*arguments)
            elif isinstance(arguments[0], Scope):
                registers[target] = tracer.operate(expr, lambda x: x, [function(*arguments)])
            else:
                whole = operation.apply if operation else function
                registers[target] = tracer.operate(expr, whole, arguments)
        return registers[self.result]


@cache
def _size(expr: Expr) -> int:
    return 1 + sum(map(_size, expr.args))


@cache
def program_of(expr: Expr) -> Program:
    return Program(expr)


@cache
def _moving(expr: Expr, variable: Expr) -> list[_Instruction]:
    return [each for each in program_of(expr).instructions if variable in symbols_in(each[-1])]


def function_of(
    variable: Expr, expr: Expr, scope: Scope, *, is_own: bool = False
) -> Callable[[Ball], Ball]:
    """The expression as a function of one symbol. Parts that do not hold it are evaluated once.

    `is_own` unless the values are only trials, which may stray outside the symbols' bounds.
    """
    given = {**{name: scope[name] for name in symbols_in(expr) - {variable}}, **scope.choices()}
    # Taken as exact, since the function may be asked for more digits than they have.
    fixed = {
        name: x.mid() if type(x) in BALLS and x.is_finite() else x for name, x in given.items()
    }
    is_own = is_own and scope.is_own
    inner = Scope(fixed, {}, scope.tracer, scope.members, is_own=is_own, is_direct=False)
    program, moving = program_of(expr), _moving(expr, variable)
    # A law's function depends on the law's parameters, though its call does not name them.
    if any(variable in member.parameters for member in scope.members.values()):
        moving = program.instructions
    at_precision: dict[int, list[Any]] = {}

    def function(x: Ball) -> Ball:
        inner[variable] = x
        if registers := at_precision.get(ctx.prec):
            inner.tracer.spend(program.size + program.extra_work)
            _execute(moving, registers)
            return registers[program.result]
        inner.tracer.spend(program.size)
        value = program.run(inner, registers := program.new_registers())
        at_precision[ctx.prec] = registers
        return value

    return function
