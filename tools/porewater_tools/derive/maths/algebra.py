"""Substitution and solving, in exact numbers."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import TypeAlias

import sympy

from porewater_tools.derive.maths.equations import Equation
from porewater_tools.derive.maths.functions import Root, expm1, log1p
from porewater_tools.derive.maths.laplace import InverseLaplace
from porewater_tools.derive.maths.matrices import (
    each_entry,
    entrywise,
    explicit,
    is_matrix,
    with_matrices,
)
from porewater_tools.derive.maths.memo import expression_cache
from porewater_tools.derive.maths.symbols import Expr, in_order, is_field
from porewater_tools.errors import DerivationError

Substitution: TypeAlias = Equation | Mapping[Expr, Expr]
Definitions: TypeAlias = Mapping[Expr, Expr]

_LONGEST_TYPED_DECIMAL = 12


@cache
def _is_exact(expr: Expr) -> bool:
    return not isinstance(expr, sympy.Float | sympy.MatrixExpr) and all(map(_is_exact, expr.args))


def exact(value: Expr) -> Expr:
    """A SymPy expression in which decimals such as 0.755 have become the rationals that they name."""
    if isinstance(value, list | sympy.NDimArray):
        raise DerivationError("a list or an Array is not supported in a formula: use Matrix([...])")
    expr = sympy.sympify(value, strict=True)
    if isinstance(expr, sympy.Basic) and _is_exact(expr):
        return expr
    found = sympy.Basic.atoms(expr, sympy.Float, sympy.MatrixExpr)
    floats = {number: _rational(number) for number in found if isinstance(number, sympy.Float)}
    if len(floats) < len(found) and isinstance(expr, sympy.Expr):
        expr = explicit(expr)
    return expr.xreplace(floats) if floats else expr


def _as_typed(number: float) -> Expr | None:
    """SymPy multiplies decimals as they are typed, which can leave an error in the 16th digit."""
    decimal = Decimal(f"{number:.15g}").normalize()
    is_short = len(decimal.as_tuple().digits) <= _LONGEST_TYPED_DECIMAL
    return sympy.Rational(str(decimal)) if is_short else None


def _rational(number: Expr) -> Expr:
    if (decimal := _as_typed(float(number))) is not None:
        return decimal
    # SymPy turns x / 9.81 into 0.1019... x.
    if (divisor := _as_typed(1 / float(number))) is not None and not divisor.is_Integer:
        return 1 / divisor
    raise DerivationError(
        f"the number {float(number)!r} looks rounded, and a formula must be exact. Write a "
        'fraction as Rational(1, 3), and a decimal in a quotient or a root as Rational("9.81")'
    )


def Eq(lhs: Expr, rhs: Expr) -> Expr:
    """An equation, kept as written."""
    # SymPy takes a real symbol to be finite, and would drop a branch for infinity unseen.
    if rhs is sympy.oo:
        rhs = sympy.UnevaluatedExpr(rhs)
    return sympy.Eq(exact(lhs), exact(rhs), evaluate=False)


def positive(expr: Expr) -> Expr:
    """The condition expr > 0, kept even where a symbol's bounds would make SymPy call it true."""
    return sympy.Gt(expr, 0, evaluate=False)


def sides(equation: Expr) -> tuple[Expr, Expr]:
    if not isinstance(equation, Equation | sympy.Equality):
        raise DerivationError(f"expected a step or Eq(left, right), not {equation!s}")
    return exact(equation.lhs), exact(equation.rhs)


def value_of(result: Expr) -> Expr:
    """The right side of a step, or an expression as it is."""
    return result.rhs if isinstance(result, Equation) else exact(result)


def _differentiated(expr: Expr) -> Expr:
    if not expr.has(sympy.Derivative):
        return expr
    return expr.replace(
        lambda node: isinstance(node, sympy.Derivative),
        lambda node: node.expr.diff(*node.variable_count),
    )


def pairs_of(substitution: Substitution) -> Definitions:
    if not isinstance(substitution, Equation):
        return {old: value_of(new) for old, new in substitution.items()}
    if is_matrix(substitution.lhs):
        pairs = entrywise([substitution.lhs, substitution.rhs])
        return {old: new for old, new in pairs if not old.is_number}
    return {substitution.lhs: substitution.rhs}


def scalars_in(substitution: Substitution) -> Definitions:
    return {old: new for old, new in pairs_of(substitution).items() if not is_matrix(new)}


def matrices_in(substitutions: Iterable[Substitution]) -> Definitions:
    """They go in together, since the sum of a matrix and a symbol cannot be written."""
    found = {}
    for substitution in substitutions:
        pairs = pairs_of(substitution) if isinstance(substitution, Equation) else substitution
        for old, new in pairs.items():
            if is_matrix(new.rhs if isinstance(new, Equation) else new):
                found[old] = value_of(new)
    return found


def replaced(target: Expr, *substitutions: Substitution) -> Expr:
    """An expression, or an equation's right side, with values put into it one after another."""
    expr = value_of(target)
    for place, substitution in enumerate(substitutions):
        if matrices_in([substitution]):
            expr = with_matrices(expr, matrices_in(substitutions[place:]))
        expr = _with_pairs(expr, tuple(scalars_in(substitution).items()))
    return expr


@expression_cache
def _with_pairs(expr: Expr, pairs: tuple[tuple[Expr, Expr], ...]) -> Expr:
    """Remembered, since a chapter is read again for its signs and for each mutant."""
    if is_matrix(expr):
        return each_entry(expr, lambda entry: _with_pairs(entry, pairs))
    if all(is_field(old) and new.has(sympy.Sum) for old, new in pairs):
        # subs refuses a series for a function, if any other series has the same index.
        return _differentiated(expr.xreplace(dict(pairs)))
    entangled = len(pairs) > 1 and any(new.has(*dict(pairs)) for _, new in pairs)
    return _differentiated(expr.subs(list(pairs), simultaneous=entangled))


def definitions_of(steps: Iterable[Equation]) -> dict[Expr, Expr]:
    """What each step gives its symbol, refusing two values for one symbol and circles."""
    definitions: dict[Expr, Expr] = {}
    for step in steps:
        if definitions.setdefault(step.quantity, step.rhs) != step.rhs:
            raise DerivationError(f"two of these steps define {step.quantity.name}: leave one out")
    settled: set[Expr] = set()
    matrices: dict[Expr, Expr] = {}
    while len(settled) < len(definitions):
        unsettled = definitions.keys() - settled
        ready = {name for name in unsettled if not definitions[name].free_symbols & unsettled}
        if not ready:
            names = ", ".join(sorted(name.name for name in unsettled))
            raise DerivationError(
                f"these steps define {names} in a circle: each needs another one first"
            )
        for name in in_order(ready):
            if matrices:
                definitions[name] = with_matrices(definitions[name], matrices)
            if is_matrix(definitions[name]):
                matrices[name] = definitions[name]
        settled |= ready
    return definitions


def written_out(expr: Expr, definitions: Definitions) -> Expr:
    """The expression with every defined symbol replaced, however deep."""
    # Each value is written out first: a symbol's bounds must not settle what its value may not.
    for name in [name for name in definitions if name in expr.free_symbols]:
        expr = expr.subs(name, written_out(definitions[name], definitions))
    return expr


def inputs_of(exprs: Iterable[Expr], definitions: Definitions) -> set[Expr]:
    """The symbols that the expressions depend on once the definitions are followed."""
    found: set[Expr] = set()
    for name in set().union(*(expr.free_symbols for expr in exprs)):
        found |= inputs_of([definitions[name]], definitions) if name in definitions else {name}
    return found


@expression_cache
def solutions(residuals: tuple[Expr, ...], unknowns: tuple[Expr, ...]) -> Sequence[Definitions]:
    """Every solution that SymPy finds and that fixes all the unknowns."""
    # A derivative or a root is one value here, and SymPy's solver must not look inside it.
    opaque = sympy.Tuple(*residuals).atoms(sympy.Derivative, sympy.Integral, InverseLaplace, Root)
    opaque = {node for node in opaque if node in unknowns or not node.has(*unknowns)}
    hidden = {node: sympy.Symbol(f"_{i}") for i, node in enumerate(sympy.ordered(opaque))}
    shown = {name: node for node, name in hidden.items()}
    wanted = [unknown.xreplace(hidden) for unknown in unknowns]
    equations = [residual.xreplace(hidden) for residual in residuals]
    plain = [_seen_through(equation, wanted) for equation in equations]
    try:
        found = sympy.solve(plain, wanted, dict=True, simplify=False, check=False)
    except NotImplementedError:
        return []
    if plain != equations:
        found = [{name: _careful(value) for name, value in each.items()} for each in found]
    found += [other for solution in found for other in _on_lower_branch(solution, found)]
    return [
        {name.xreplace(shown): value.xreplace(shown) for name, value in solution.items()}
        for solution in found
        if len(solution) == len(wanted) and _is_admissible(solution, equations)
    ]


def _on_lower_branch(solution: Definitions, found: Sequence[Definitions]) -> list[Definitions]:
    """Lambert's W has a second real value at a negative argument, which SymPy leaves out."""
    calls = sympy.Tuple(*solution.values()).atoms(sympy.LambertW)
    lower = {
        call: sympy.LambertW(call.args[0], -1)
        for call in calls
        if len(call.args) == 1 and not call.args[0].is_nonnegative
    }
    other = {name: value.xreplace(lower) for name, value in solution.items()}
    return [] if other in found else [other]


def _seen_through(expr: Expr, unknowns: Sequence[Expr]) -> Expr:
    """SymPy's solver cannot undo `expm1` and `log1p`."""
    return expr.replace(
        lambda node: isinstance(node, expm1 | log1p) and node.has(*unknowns),
        lambda node: node.rewrite(sympy.exp if isinstance(node, expm1) else sympy.log, deep=False),
    )


def _careful(expr: Expr) -> Expr:
    """With exp(x) - 1 and log(1 + x) taken in one step again, as the author had them."""
    from sympy.codegen.rewriting import expm1_opt

    def has_one(node: Expr) -> bool:
        return isinstance(node, sympy.log) and 1 in sympy.Add.make_args(node.args[0].expand())

    return expm1_opt(expr.replace(has_one, lambda node: log1p((node.args[0] - 1).expand())))


def _is_admissible(solution: Definitions, equations: Sequence[Expr]) -> bool:
    """False for a root that plainly has the wrong sign, or divides by zero."""
    for name, value in solution.items():
        if (name.is_positive and value.is_nonpositive) or (
            name.is_nonnegative and value.is_negative
        ):
            return False
    return not any(equation.xreplace(solution).has(sympy.zoo, sympy.nan) for equation in equations)
