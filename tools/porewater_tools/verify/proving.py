"""Reducing a residual to exactly zero. Every rewriting here keeps the value."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import TypeAlias

import sympy

from porewater_tools.derive.maths.algebra import written_out
from porewater_tools.derive.maths.calls import FamilyFunction, Routine
from porewater_tools.derive.maths.complexes import holds_complex, is_complex
from porewater_tools.derive.maths.elementary import (
    elementary,
    in_fewer_functions,
    without_half_turns,
)
from porewater_tools.derive.maths.functions import Root
from porewater_tools.derive.maths.laplace import InverseLaplace
from porewater_tools.derive.maths.limits import limit_of
from porewater_tools.derive.maths.symbols import Expr
from porewater_tools.verify.effort import attempt, has_few_terms
from porewater_tools.verify.polynomials import expanded_numerator
from porewater_tools.verify.powers import with_standard_powers


def _as_it_is(expr: Expr) -> Expr:
    return expr


def _tidy_inside(expr: Expr) -> Expr:
    """Give equal arguments of functions and radicals one form, so that they are seen to be equal."""

    def tidy(node: Expr) -> Expr:
        if node.is_Pow:
            return sympy.factor(node.base) ** sympy.cancel(node.exp)
        return node.func(*(sympy.factor(argument) for argument in node.args))

    def has_inside(node: Expr) -> bool:
        if node.is_Pow:
            return not node.exp.is_Integer
        return bool(node.is_Function and all(isinstance(a, sympy.Expr) for a in node.args))

    return expr.replace(has_inside, tidy)


def _as_power(exponent: Expr) -> Expr:
    """exp(a log x) as x**a, which SymPy does only where a is a number."""
    logs = [part for part in sympy.Mul.make_args(exponent) if isinstance(part, sympy.log)]
    return logs[0].args[0] ** (exponent / logs[0]) if len(logs) == 1 else sympy.exp(exponent)


def _without_lambert(expr: Expr) -> Expr:
    """By the definition W exp(W) = x, for a real W."""
    for w in sympy.ordered(expr.atoms(sympy.LambertW)):
        x = w.args[0]
        expr = expr.replace(
            lambda node, w=w: isinstance(node, sympy.log) and not (node.args[0] / w).has(w),
            lambda node, w=w, x=x: sympy.log(node.args[0] / w * x) - w,
        )
        expr = sympy.expand(expr).subs(sympy.exp(w), x / w)
    return expr


def _inside_real_parts(expr: Expr) -> Expr:
    """A sum of real multiples of Re w and Im w is zero if the same sum of the w is zero."""
    parts = list(sympy.ordered(expr.atoms(sympy.re, sympy.im)))
    names = {part: sympy.Dummy(real=True) for part in parts}
    outside = expr.xreplace(names)
    if is_complex(outside) or any(outside.diff(x).has(*names.values()) for x in names.values()):
        return expr
    return outside.xreplace(
        {
            x: p.args[0] if isinstance(p, sympy.re) else -sympy.I * p.args[0]
            for p, x in names.items()
        }
    )


_Rewriting: TypeAlias = Callable[[Expr], Expr]

_QUICK: tuple[_Rewriting, ...] = (
    _as_it_is,
    _tidy_inside,
    lambda expr: sympy.expand_log(_tidy_inside(expr)),
)
_SLOW: tuple[_Rewriting, ...] = (
    _as_it_is,
    lambda expr: expr.replace(sympy.exp, _as_power),
    lambda expr: _without_lambert(_tidy_inside(expr)) if expr.has(sympy.LambertW) else expr,
    lambda expr: _tidy_inside(_inside_real_parts(expr)) if expr.has(sympy.re, sympy.im) else expr,
    lambda expr: sympy.expand_trig(expr).rewrite(sympy.exp),
    lambda expr: sympy.logcombine(sympy.expand(expr)),
    with_standard_powers,
    in_fewer_functions,
    lambda expr: sympy.expand_complex(expr) if holds_complex(expr) else expr,
    sympy.simplify,
)


def _is_closed_form(node: Expr) -> bool:
    """Opening a series, a root or an integral takes long, and proves nothing."""
    endless = (sympy.Sum, sympy.Integral, Root, InverseLaplace)
    return isinstance(node, Routine) and not node.written_out().has(*endless)


def _decided(expr: Expr, where: Sequence[Expr]) -> Expr:
    """The expression without the cut-offs and branches that the conditions rule out."""
    parts = [part for condition in where for part in sympy.And.make_args(condition)]
    known = [(c.gts - c.lts, c.rel_op in "<>") for c in parts if hasattr(c, "gts")]
    sums = [some for count in range(3) for some in combinations(known, count)]

    def exceeds(a: Expr, b: Expr, *, strictly: bool = False) -> bool:
        for some in sums:
            rest = sympy.expand(a - b - sum(gap for gap, _ in some))
            is_strict = rest.is_positive or any(strict for _, strict in some)
            if rest.is_nonnegative and (is_strict or not strictly):
                return True
        return False

    def decide(node: Expr) -> Expr:
        if isinstance(node, sympy.Abs):
            x = node.args[0]
            return x if exceeds(x, 0) else -x if exceeds(0, x) else node
        if isinstance(node, sympy.Min | sympy.Max):
            sign = 1 if isinstance(node, sympy.Max) else -1
            best = (a for a in node.args if all(exceeds(sign * a, sign * b) for b in node.args))
            return next(best, node)
        strictly = node.rel_op in "<>"
        if exceeds(node.gts, node.lts, strictly=strictly):
            return sympy.true
        return sympy.false if exceeds(node.lts, node.gts, strictly=not strictly) else node

    kinds = (sympy.Abs, sympy.Min, sympy.Max, sympy.Ge, sympy.Gt, sympy.Le, sympy.Lt)
    return expr.replace(lambda node: isinstance(node, kinds), decide) if known else expr


def _series_in(expr: Expr) -> set[Expr]:
    """Series, and what is best compared as they are: inverse transforms and endless integrals."""
    endless = {each for each in expr.atoms(sympy.Integral) if each.has(sympy.oo)}
    return endless | set(expr.atoms(sympy.Sum, InverseLaplace))


def _term_by_term(expr: Expr) -> list[Expr] | None:
    """For a sum of series, each times a constant: the general terms, and what is outside them."""
    hidden = {total: sympy.Dummy() for total in sympy.ordered(_series_in(expr))}
    outside = expr.xreplace(hidden)
    terms: dict[Expr, Expr] = {}
    for total, stand_in in hidden.items():
        factor = outside.diff(stand_in)
        if factor.has(*hidden.values(), *total.variables):
            return None
        terms[total.limits] = terms.get(total.limits, 0) + factor * total.function
    return [*terms.values(), outside.xreplace(dict.fromkeys(hidden.values(), sympy.S.Zero))]


def is_own_residual(expr: Expr) -> bool:
    """Whether this is the equation that one of its roots solves by definition."""
    for root in sympy.ordered(expr.atoms(Root)):
        residual, unknown = root.args[:2]
        trial = expr.xreplace({root: unknown}) if unknown not in expr.free_symbols else expr
        if not trial.has(Root) and any(
            _is_zero_after(_as_it_is, trial + s * residual) for s in (1, -1)
        ):
            return True
    return False


def _is_own_definition(expr: Expr) -> bool:
    """Whether this only says that a function, however costly, is what defines it."""
    terms = {term.as_coeff_Mul()[1] for term in sympy.Add.make_args(expr)}
    for call in terms:
        if isinstance(call, Routine) and not _is_closed_form(call):
            body = call.written_out()
            opened = body if call.args == call.parameters else call.at_arguments(body)
            if expr.xreplace({call: opened}) == 0:
                return True
    return False


def _unfolded(expr: Expr) -> Iterator[list[Expr]]:
    """The residual with named functions left closed, opened, and then member by member."""
    yield [expr]
    closed = expr
    while any(map(_is_closed_form, expr.atoms(Routine))):
        expr = expr.replace(_is_closed_form, lambda call: call.at_arguments(call.written_out()))
    if expr != closed:
        yield [expr]
    if calls := expr.atoms(FamilyFunction):
        family = next(iter(calls)).family
        yield [_for_member(expr, family, member) for member in family.members.values()]


def _for_member(expr: Expr, family: object, member: Expr) -> Expr:
    return expr.replace(
        lambda node: isinstance(node, FamilyFunction) and node.family is family,
        lambda call: call.at_arguments(written_out(call.result, member.definitions)),
    )


def _sum_of_powers(series: Expr) -> Expr:
    """Sum a series such as 1/(2m + 1)**2 by the Hurwitz zeta function. SymPy alone takes seconds."""
    (index, first, last), *others = series.limits
    factor, term = series.function.as_independent(index, as_Add=False)
    base, power = term.as_base_exp()
    # For an odd power SymPy's answer has another form, and the two would not cancel.
    is_even_power = power.is_Integer and power < 0 and power.is_even
    if others or last is not sympy.oo or not (first.is_Integer and is_even_power):
        return series
    slope = base.diff(index) if base.is_polynomial(index) else sympy.S.Zero
    start = base.subs(index, first) / slope
    if not (slope.is_Rational and start.is_Rational and start > 0):
        return series
    total = sympy.polygamma(-power - 1, start) / sympy.factorial(-power - 1)
    return series if total.has(sympy.polygamma) else factor * slope**power * total


@cache
def _worked_out(expr: Expr) -> Expr | None:
    """With its derivatives, limits, integrals and sums carried out, as far as SymPy can."""

    def limit(body: Expr, variable: Expr, place: Expr, side: Expr) -> Expr:
        return limit_of(body.doit(), variable, place, str(side))

    def work() -> Expr:
        summed = expr.replace(lambda node: isinstance(node, sympy.Sum), _sum_of_powers)
        return summed.replace(sympy.Limit, limit).doit()

    is_small = not expr.has(sympy.Limit, sympy.Integral, sympy.Sum)
    done = attempt(work, is_small=is_small)
    return None if done is None else elementary(without_half_turns(done))


def _is_zero_after(rewrite: _Rewriting, expr: Expr) -> bool:
    def is_zero() -> bool:
        rewritten = rewrite(expr)
        is_new = rewritten != expr or rewrite is _as_it_is
        return is_new and expanded_numerator(rewritten) == 0

    return bool(attempt(is_zero, is_small=rewrite in _QUICK and has_few_terms(expr)))


def _vanishes(expr: Expr, rewritings: Sequence[_Rewriting]) -> bool:
    expr = elementary(expr)
    # SymPy could search for ever for an integral that ends at a root.
    if expr.has(sympy.Integral) and is_own_residual(expr):
        return True
    parts = _term_by_term(expr) if _series_in(expr) and not expr.has(sympy.Piecewise) else None
    if parts and all(not _series_in(part) and _vanishes(part, rewritings) for part in parts):
        return True
    if expr.has(sympy.Derivative, sympy.Limit, sympy.Integral, sympy.Sum, sympy.Subs):
        expr = _worked_out(expr)
        if expr is None:
            return False
    if expr.has(sympy.Piecewise):
        expr = sympy.piecewise_fold(expr)
        if isinstance(expr, sympy.Piecewise):
            return all(_vanishes(value, rewritings) for value, _ in expr.args)
    if is_own_residual(expr):
        return True
    if rewritings is _SLOW:
        # SymPy has failed to find these once, and would try again within each rewriting.
        expr = expr.xreplace(
            {each: sympy.Dummy() for each in sympy.ordered(expr.atoms(sympy.Integral, sympy.Limit))}
        )
    return any(_is_zero_after(rewrite, expr) for rewrite in rewritings)


def reduces_to_zero(residual: Expr, where: Sequence[Expr] = ()) -> bool:
    """True is a proof, wherever the residual has a value. False only says that none was found."""
    residual = _decided(residual, where)
    if _is_own_definition(residual):
        return True
    return residual == 0 or any(
        all(_vanishes(case, rewritings) for case in cases)
        for rewritings in (_QUICK, _SLOW)
        for cases in _unfolded(residual)
    )


def is_never_zero(residual: Expr) -> bool:
    """Whether it is a ratio of polynomials that is not zero, however small its coefficients are."""
    is_rational = all(
        node.is_Add
        or node.is_Mul
        or node.is_Rational
        or (node.is_Symbol and not node.is_integer)
        or (node.is_Pow and node.exp.is_Integer)
        for node in sympy.preorder_traversal(residual)
    )
    return is_rational and bool(attempt(lambda: expanded_numerator(residual) != 0))
