"""The words of a chapter that derive an equation from earlier ones."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeAlias

import sympy

from porewater_tools.derive.maths.algebra import (
    Substitution,
    exact,
    replaced,
    sides,
    value_of,
)
from porewater_tools.derive.maths.answers import answer_to, off_the_corners, unknown_in
from porewater_tools.derive.maths.binding import bind, carried_out
from porewater_tools.derive.maths.complexes import is_complex
from porewater_tools.derive.maths.differential import orders, particular_solution
from porewater_tools.derive.maths.elementary import without_half_turns
from porewater_tools.derive.maths.matrices import (
    difference,
    each_entry,
    entries,
    entrywise,
    is_matrix,
)
from porewater_tools.derive.maths.memo import expression_cache
from porewater_tools.derive.maths.periodic import follows_its_forcing, is_periodicity
from porewater_tools.derive.maths.ratios import in_ratios
from porewater_tools.derive.maths.slopes import slope_of, with_limits
from porewater_tools.derive.maths.switches import is_costly
from porewater_tools.derive.maths.symbols import Expr, in_order, is_field
from porewater_tools.derive.prose import inline
from porewater_tools.derive.statements.checking import identity, opened, sides_with
from porewater_tools.derive.statements.claims import FEWEST_POINTS, Closeness
from porewater_tools.derive.statements.hooks import mutable, picked, solutions
from porewater_tools.derive.statements.items import CheckKind, Flag
from porewater_tools.derive.statements.picking import Pick, chosen_root, true_roots
from porewater_tools.derive.statements.premises import Premises
from porewater_tools.derive.statements.sources import Reference
from porewater_tools.derive.statements.steps import Step, origins_of
from porewater_tools.errors import DerivationError

_Form: TypeAlias = Callable[[Expr], Expr]
_Sampling: TypeAlias = bool | int | Sequence[Step]


def _as_is(expr: Expr) -> Expr:
    return expr


def _formed(form: _Form, expr: Expr) -> Expr:
    formed = form(expr)
    return exact(formed) if is_matrix(formed) else formed


def _tidied(form: _Form, expr: Expr) -> Expr:
    """A result that SymPy has found, in its author's form and with consistent dimensions."""
    return each_entry(_formed(form, expr), in_ratios)


def _held(variable: Expr, expr: Expr, partial: bool) -> tuple[Expr, ...]:
    return () if partial else (variable, *in_order(expr.free_symbols - {variable}))


@expression_cache
def _integrated(integral: Expr) -> Expr:
    found = integral.doit(conds="none")
    value = without_half_turns(found)
    # SymPy can leave a constant i pi in the integral of a real function. Quadrature checks the rest.
    if value != found and not is_complex(integral):
        return value.as_independent(sympy.I, as_Add=True)[0]
    return value


def _lacking(
    lhs: Expr, rhs: Expr, satisfies: Sequence[Step], given: Sequence[Substitution]
) -> Counter[Expr]:
    """How many more conditions a solution needs in each variable. A periodic one needs none in time."""
    residuals = {s: replaced(difference(s.lhs, s.rhs), *given) for s in satisfies}
    laws = [residual for s, residual in residuals.items() if not getattr(s, "at", None)]
    unknown = unknown_in(lhs, laws)
    if not is_field(unknown):
        return Counter()
    needed = orders(unknown, [entry for law in laws for entry in entries(law)])
    lacking = needed - Counter(x for s in residuals for x in getattr(s, "at", ()))
    for time in list(lacking):
        solution = answer_to(laws, lhs, rhs, given)[unknown]
        if any(
            is_periodicity(s.lhs, s.rhs, unknown, time) for s in satisfies
        ) or follows_its_forcing(
            replaced(solution, *given), unknown, time, needed[time], list(residuals.values())
        ):
            del lacking[time]
    return lacking


class Deriving(Premises):
    """`form` arranges a computed result, as `sympy.factor` does, and must keep its value."""

    def _own(
        self,
        text: str,
        step: Step,
        pair: Sequence[Expr],
        using: Sequence[Step] = (),
        where: Sequence[Expr] = (),
        sampled: bool | int = False,
        *,
        kind: CheckKind,
        against: object = "",
    ) -> None:
        claim = identity(pair, using, where, sampled)
        self._check(text, step, claim, is_own=True, kind=kind, against=against)

    def _meets(
        self,
        step: Step,
        equations: Sequence[Step],
        substitutions: Sequence[Substitution],
        using: Sequence[Step],
        where: Sequence[Expr],
        sampled: _Sampling,
    ) -> None:
        everything = [side for earlier in equations for side in sides(earlier)]
        for earlier in equations:
            lhs = unknown_in(step.lhs, sides(earlier))
            if is_field(lhs) and not all(x.is_Symbol for x in lhs.args):
                lhs = unknown_in(step.lhs, everything)
            answer = answer_to(sides(earlier), lhs, step.rhs, [*substitutions, *using])
            pair = sides_with(earlier, *substitutions, answer, *substitutions, *using)
            how = sampled if isinstance(sampled, int) else earlier in sampled
            # A condition's own variable has its value there, whatever `where` says of it.
            within = [c for c in where if exact(c).free_symbols.isdisjoint(earlier.at)]
            if any(side.has(sympy.Limit) for side in pair):
                corners = off_the_corners(earlier.at, [other.at for other in equations])
                pair = [bind(side, corners) for side in opened(pair, using)]
                within = [bind(c, corners) for c in opened(within, using)]
            self._own(
                f"{step} satisfies {earlier}.",
                step,
                pair,
                using,
                within,
                how,
                kind="solution",
                against=earlier,
            )

    @mutable
    def substitute(
        self,
        text: str,
        step: Step,
        *substitutions: Substitution,
        form: _Form = _as_is,
        using: Sequence[Step] = (),
        where: Sequence[Expr] = (),
    ) -> Step:
        """Put steps and values into both sides of a step, one after another.

        `using` defines any symbol that `form` brings in, and `where` says where the form holds.
        """
        lhs, rhs = (replaced(side, *substitutions) for side in sides(step))
        at = {
            replaced(x, *substitutions): replaced(v, *substitutions)
            for x, v in getattr(step, "at", {}).items()
        }
        uses, origins = (step, *substitutions), origins_of([step, *using], substitutions)
        new = self._step("substitution", text, lhs, _formed(form, rhs), uses, None, origins, at=at)
        unworked = bind(sides(step)[1], *substitutions)
        # SymPy's own simplifications can change a value only at a kink, or under a root.
        is_delicate = unworked.has(sympy.Min, sympy.Max, sympy.Abs, sympy.sign, sympy.Piecewise)
        is_delicate |= any(not power.exp.is_Integer for power in unworked.atoms(sympy.Pow))
        if new.rhs != rhs or (is_delicate and not is_costly(unworked)):
            fault = (
                "form= changed the value of this step."
                if new.rhs != rhs
                else "SymPy changed the value of this step: it relied on the declared sign of a "
                "symbol, and the substituted value does not have that sign."
            )
            claim = identity((new, unworked), using, where, FEWEST_POINTS)
            self._check(fault, new, claim, is_own=True, is_listed=False)
        return new

    @mutable
    def solve(
        self,
        text: str,
        equations: Step | Sequence[Expr],
        unknown: Expr,
        *substitutions: Substitution,
        eliminate: Sequence[Expr] = (),
        pick: Pick = None,
        form: _Form = sympy.factor,
        where: Sequence[Expr] = (),
        sampled: bool | int = False,
    ) -> Step:
        """Solve for one unknown, and check the answer by putting it back.

        The substitutions go in first. Each further equation eliminates one more symbol.
        Where there are several roots, `pick` chooses one: a condition on the unknown, such as
        `u > 0`, or a function that is true of the root that is meant.
        """
        given = list(equations) if isinstance(equations, Sequence) else [equations]
        unworked = [sides_with(equation, *substitutions) for equation in given]
        pairs = [
            [carried_out(side).doit() for side in pair]
            if getattr(equation, "at", None)
            else [replaced(side, *substitutions) for side in sides(equation)]
            for equation, pair in zip(given, unworked, strict=True)
        ]
        residuals = tuple(entry for pair in pairs for entry in entries(difference(*pair)))
        found = solutions(residuals, (unknown, *eliminate))
        if not callable(pick):
            found = true_roots(found, residuals, where)
        solution, choice = chosen_root(found, unknown, pick, substitutions, where)
        solution = picked(solution, found)
        uses, origins = (*given, *substitutions), origins_of(given, (*substitutions, solution))
        step = self._step(
            "solution", text, unknown, _tidied(form, solution[unknown]), uses, None, origins
        )
        if choice:
            fault = "pick= chooses another root for some values. Narrow the step with where=[...]."
            self._check(fault, step, choice, is_own=True, is_listed=False)
        answer = {**solution, unknown: step.rhs}
        for equation, pair, raw in zip(given, pairs, unworked, strict=True):
            if len(given) == 1 or any(side.has(unknown) for side in pair):
                if unknown.is_Symbol and any(side.has(sympy.Derivative) for side in pair):
                    back = [side.xreplace(answer) for side in pair]
                else:
                    back = [bind(side, answer) for side in raw]
                self._own(
                    f"{step} satisfies {inline(equation)}.",
                    step,
                    back,
                    (),
                    where,
                    sampled,
                    kind="solution",
                    against=equation,
                )
        return step

    @mutable
    def solve_ode(
        self,
        text: str,
        equation: Step,
        conditions: Sequence[Step],
        *substitutions: Substitution,
        form: _Form = sympy.simplify,
        where: Sequence[Expr] = (),
        sampled: _Sampling = False,
        partial: bool = False,
    ) -> Step:
        """Solve an ordinary differential equation under its conditions, and prove the solution."""

        def residual(step: Step) -> Expr:
            return replaced(step.lhs - step.rhs, *substitutions).doit()

        fields = {slope.expr for slope in residual(equation).atoms(sympy.Derivative)}
        if len(fields) != 1 or not is_field(field := fields.pop()) or len(field.args) != 1:
            raise DerivationError(
                f"{equation!s} must have one unknown function of one variable, such as u.of(t). "
                "For any other differential equation, use state(...)"
            )
        (variable,) = field.args
        needed = orders(field, [residual(equation)])[variable]
        if len(conditions) != needed or any(variable not in step.at for step in conditions):
            raise DerivationError(
                f"{equation!s} needs {needed} boundary or initial conditions on {variable.name}"
            )
        places = [(residual(c), replaced(c.at[variable], *substitutions)) for c in conditions]
        solution = _tidied(form, particular_solution(residual(equation), field, places))
        given = [equation, *conditions]
        held = _held(variable, residual(equation), partial)
        uses, origins = (*given, *substitutions), origins_of(given, substitutions)
        step = self._step("solution", text, field, solution, uses, None, origins, held=held)
        self._meets(step, given, substitutions, (), where, sampled)
        return step

    @mutable
    def differentiate(
        self,
        text: str,
        lhs: Expr,
        step: Step,
        variable: Expr,
        *substitutions: Substitution,
        form: _Form = _as_is,
        where: Sequence[Expr] = (),
        partial: bool = False,
    ) -> Step:
        """Give `lhs` the derivative of a step, and check it against finite differences.

        `partial` says that the other symbols are held constant on purpose.
        """
        expr = replaced(step, *substitutions)
        uses, origins = (step, *substitutions), origins_of([step], substitutions)
        held = _held(variable, expr, partial)
        value = exact(form(each_entry(expr, lambda x: slope_of(x, variable))))
        slopes = {x: with_limits(x, of, variable) for x, of in entrywise([value, expr])}
        value = each_entry(value, lambda entry: slopes[entry][0])
        slope = self._step("derivative", text, lhs, value, uses, None, origins, held=held)
        said = f"{slope} is the slope of {step} by finite differences."
        differences = each_entry(expr, lambda x: sympy.Derivative(x, variable))
        self._own(said, slope, (slope.rhs, differences), (), where, 8, kind="finite differences")
        for pair in (pair for _, limits in slopes.values() for pair in limits):
            fault = "SymPy gave a wrong limit where this derivative is 0/0."
            claim = identity(pair, (), (), FEWEST_POINTS)
            self._check(fault, slope, claim, is_own=True, is_listed=False)
        return slope

    @mutable
    def integrate(
        self,
        text: str,
        lhs: Expr,
        integrand: Expr,
        over: tuple[Expr, Expr, Expr],
        *substitutions: Substitution,
        form: _Form = _as_is,
        where: Sequence[Expr] = (),
        partial: bool = False,
    ) -> Step:
        """Give `lhs` a definite integral, and check it against quadrature."""
        function, limits = replaced(integrand, *substitutions), exact(sympy.Tuple(*over))
        integral = each_entry(function, lambda entry: sympy.Integral(entry, limits))
        value = each_entry(integral, _integrated)
        if value.has(sympy.Integral):
            raise DerivationError(
                f"SymPy cannot find {integral!s}. If you know its value, use state(...). Otherwise "
                "keep it as Integral(...) in a definition, and the code will use quadrature"
            )
        # What the integrand needs, it needs at both ends of the range.
        variable, *ends = limits
        origins = [
            o for end in ends for o in origins_of([integrand], (*substitutions, {variable: end}))
        ]
        uses, held = (integrand, *substitutions), _held(variable, function, partial)
        step = self._step(
            "integral", text, lhs, _tidied(form, value), uses, None, origins, held=held
        )
        said = f"{step} agrees with quadrature."
        self._own(said, step, (step.rhs, integral), (), where, FEWEST_POINTS, kind="quadrature")
        return step

    def compute(self, text: str, equation: Expr, *uses: Step) -> Step:
        """Record a result that nothing checks. It is flagged: prefer any other word."""
        if not uses:
            raise DerivationError("compute(...) needs the steps that the result was computed from")
        return self._step("computation", text, *sides(equation), uses)

    @mutable
    def state(
        self,
        text: str,
        equation: Expr,
        *,
        satisfies: Sequence[Step],
        source: Reference | None = None,
        using: Sequence[Step] = (),
        where: Sequence[Expr] = (),
        sampled: _Sampling = False,
        given: Sequence[Substitution] = (),
        general: bool = False,
    ) -> Step:
        """State a result that SymPy cannot find, and prove it by substitution into earlier steps.

        `given` goes into the result and those steps first. `sampled` may list the ones that cannot
        be proved. A solution of a differential equation lists its conditions too, unless it is a
        `general` one.
        """
        if not satisfies:
            raise DerivationError("a stated result must satisfy at least one earlier step")
        lhs, rhs = sides(equation)
        lacking = _lacking(lhs, rhs, satisfies, [*given, *using])
        origins = origins_of(satisfies, (*given, {lhs: rhs})) + origins_of(using, ())
        uses = (*satisfies, *given)
        step = self._step(
            "statement", text, lhs, rhs, uses, source, origins, is_general=bool(lacking)
        )
        if lacking and not general:
            counts = " and ".join(
                f"{n} in {inline(x)}" for x, n in sorted(lacking.items(), key=str)
            )
            said = f"It solves its differential equation, but lacks conditions: {counts}."
            advice = (
                "State them with boundary(...) and initial(...), and list them in satisfies=. For "
                "a periodic solution, list a premise such as Eq(u.of(z, t + P), u.of(z, t))."
            )
            self.items.append(Flag(step, step.location, said, advice))
        self._meets(step, satisfies, given, using, where, sampled)
        return step

    @mutable
    def rewrite(
        self,
        text: str,
        step: Step,
        form: Expr,
        *,
        using: Sequence[Step] = (),
        where: Sequence[Expr] = (),
        sampled: bool | int = False,
    ) -> Step:
        """The same result in a clearer or numerically stable form, checked to be equal."""
        uses, origins = (step, *using), origins_of([step], ())
        new = self._step(
            "rewriting", text, step.lhs, value_of(form), uses, None, origins, at=step.at
        )
        self._own(
            f"{new} equals {step}.",
            new,
            (new, step),
            using,
            where,
            sampled,
            kind="equality",
            against=step,
        )
        return new

    @mutable
    def approximate(
        self,
        text: str,
        step: Step,
        form: Expr,
        *,
        relative: float = 0,
        absolute: float = 0,
        using: Sequence[Step] = (),
        where: Sequence[Expr] = (),
        points: int = 60,
    ) -> Step:
        """A finite form of an exact result, checked to stay within a tolerance of it."""
        origins = origins_of([step], ())
        new = self._step("approximation", text, step.lhs, value_of(form), (step,), None, origins)
        finite, true, allowed, *conditions = opened([new, step, absolute, *where], using)
        within = " plus ".join(
            f"{kind} {inline(size)}"
            for kind, size in (("a relative", relative), ("an absolute", absolute))
            if size
        )
        claim = Closeness(
            finite, true, allowed, exact(relative), where=tuple(conditions), points=points
        )
        against = f"{within} of {step}"
        said = f"{new} is within {against}."
        self._check(said, new, claim, is_own=True, kind="tolerance", against=against)
        return new
