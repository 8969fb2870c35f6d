"""A step as a numbered equation, with the notes that stand beside it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

import sympy

from porewater_tools.derive.book import Book
from porewater_tools.derive.graph import is_exempt
from porewater_tools.derive.maths.calls import FamilyFunction, Named
from porewater_tools.derive.maths.functions import Polynomial, Root, expm1, log1p
from porewater_tools.derive.maths.matrices import is_matrix
from porewater_tools.derive.maths.symbols import Expr, Quantity, symbols_in
from porewater_tools.derive.printing.latex import both_sides, latex, number
from porewater_tools.derive.printing.measure import width_of
from porewater_tools.derive.statements.chapter import Chapter
from porewater_tools.derive.statements.exports import ExportCall
from porewater_tools.derive.statements.steps import Step
from porewater_tools.emit.handbook.blocks import (
    Aside,
    Block,
    Display,
    Emphasis,
    Math,
    Panel,
    Text,
    listing,
)
from porewater_tools.emit.handbook.entries import link_to, offered_by, results_of
from porewater_tools.emit.handbook.matrices import with_named_entries
from porewater_tools.emit.typeset.text import equation_number

# In ems.
_LINE = 31
_LONG_CASE = 12
_LONG_CALL = 8


def parts_shown(expr: Expr) -> Iterator[Expr]:
    """The expression and all within it, but for the bracket and the first guess of a root."""
    yield expr
    for argument in expr.args[:2] if isinstance(expr, Root) else expr.args:
        yield from parts_shown(argument)


@cache
def shortened(step: Step) -> Expr:
    """The right side, with an earlier function of several cases named and not written out again."""
    rhs = step.rhs
    if step.rule == "inversion" and width_of(latex(rhs)) > 0.75 * _LINE:
        return rhs.func(step.uses[0].lhs, *rhs.args[1:])
    for earlier in step.uses:
        variables = tuple(earlier.rhs.free_symbols)
        is_function = isinstance(earlier.lhs, Quantity) and len(variables) == 1
        if is_function and isinstance(earlier.rhs, sympy.Piecewise):
            attributes = {"result": earlier.lhs, "parameters": variables, "step": earlier}
            function = type(earlier.lhs.name, (Named,), attributes)
            calls = {earlier.rhs.subs(*variables, x): function(x) for x in rhs.free_symbols}
            rhs = rhs if rhs in calls else rhs.xreplace(calls)
    return rhs


def calls_in(equation: Expr, explained: set[type]) -> Iterator[str]:
    """Where to find each function that the equation calls, unless it is among the `explained`."""
    called = {type(call) for call in parts_shown(equation) if isinstance(call, Named)}
    functions = [function for function in called if function not in explained]
    explained.update(called)
    for function in sorted(functions, key=lambda f: (f.result.latex, f.__name__)):
        written = Math(latex(function(*function.parameters), inline=True))
        if issubclass(function, FamilyFunction):
            yield f"{written} is set by the {function.family.name}"
        else:
            step = function.export.results[0] if issubclass(function, ExportCall) else function.step
            yield f"{written} is {step}"


def _coefficients(step: Step) -> Iterator[Aside]:
    given = {p.args[1:] for earlier in step.uses for p in earlier.rhs.atoms(Polynomial)}
    for polynomial in sympy.ordered(step.rhs.atoms(Polynomial)):
        coefficients = polynomial.args[1:]
        if coefficients not in given:
            are_plain = all(c.is_Rational and abs(c.p) < 1000 for c in coefficients)
            values = ", ".join(
                f"{Math(str(c) if are_plain else number(c, 15))}" for c in coefficients
            )
            said = f"Those of {Math(latex(polynomial))}, from the constant term up: {values}."
            yield Aside("Coefficients", said)


class _RawLatex(sympy.Symbol):  # type: ignore[misc]
    """LaTeX that stands in a formula as it is."""

    @property
    def latex(self) -> str:
        return str(self.name)


def _as_cited(case: Expr, earlier: Step, number: str) -> _RawLatex | None:
    """The case as an earlier step, one less that, or that with one symbol in the place of another."""
    by = rf"\text{{by ({number})}}"
    are_roots = isinstance(case, Root) and isinstance(earlier.rhs, Root)
    if case == earlier.rhs or (are_roots and case.args[:4] == earlier.rhs.args[:4]):
        return _RawLatex(by)
    if case == 1 - earlier.rhs:
        return _RawLatex(rf"1 - {latex(earlier.lhs)},\; {by}")
    before, now = symbols_in(earlier.rhs), symbols_in(case)
    old, new = before - now, now - before
    if len(old) == len(new) == 1 and earlier.rhs.subs(*old, *new) == case:
        return _RawLatex(rf"{by}\;\text{{with}}\; {latex(*new)} \;\text{{for}}\; {latex(*old)}")
    return None


@cache
def repeated_in(book: Book, step: Step) -> dict[Expr, tuple[Step, Expr]]:
    """Each long case that an earlier step of the chapter has written out, and how to cite that."""
    found: dict[Expr, tuple[Step, Expr]] = {}
    if isinstance(step.rhs, sympy.Piecewise):
        chapters = (chapter for chapter in book.chapters if chapter.name == step.chapter)
        steps = (s for chapter in chapters for s in chapter.all_of(Step)[: step.number - 1])
        before = [s for s in steps if not (s.at or isinstance(s.rhs, sympy.Piecewise))]
        for case in (case for case, _ in step.rhs.args if width_of(latex(case)) > _LONG_CASE):
            ways = [
                (s, way) for s in before if (way := _as_cited(case, s, equation_number(book, s)))
            ]
            if ways:
                found[case] = min(ways, key=lambda pair: len(pair[1].latex))
    return found


def _with_citations(book: Book, step: Step) -> Expr:
    rhs, repeated = shortened(step), repeated_in(book, step)
    if repeated and isinstance(rhs, sympy.Piecewise):
        cases = ((repeated[case][1] if case in repeated else case, test) for case, test in rhs.args)
        rhs = sympy.Piecewise(*cases, evaluate=False)
    return rhs


@cache
def sides_of(book: Book, step: Step) -> list[str]:
    return both_sides(step.lhs, _with_citations(book, step), step.at)


def _lightened(book: Book, step: Step) -> tuple[list[str], list[Text]]:
    """A heavy equation, with the long call that it repeats most taken out and given after it."""
    rhs = _with_citations(book, step)
    calls = Counter(part for part in parts_shown(rhs) if isinstance(part, Named))
    for call, count in [] if is_brief(book, step) else calls.most_common():
        if count > 1 and width_of(written := latex(call, inline=True)) > _LONG_CALL:
            name = _RawLatex(rf"{{{call.result.latex}}}_{{*}}")
            where = Text(f"where {Math(name.latex)} is short for {Math(written)}.")
            return both_sides(step.lhs, rhs.xreplace({call: name}), step.at), [where]
    return sides_of(book, step), []


def is_brief(book: Book, step: Step) -> bool:
    """Whether it is short enough to be repeated elsewhere on the page."""
    width = width_of(" = ".join(sides_of(book, step)))
    if is_matrix(step.rhs):
        return width <= _LINE
    return width <= (_LINE if shortened(step).has(sympy.Piecewise) else 1.6 * _LINE)


def step_blocks(
    book: Book, chapter: Chapter, step: Step, marks: Sequence[str], explained: set[type]
) -> Iterator[Block]:
    """`marks` say how the step was checked."""
    rhs = shortened(step)
    flags = [flag.text for flag in chapter.flags if flag.subject is step]
    notes = []
    if step.is_premise:
        kind = f"{Emphasis(step.rule.capitalize())}"
        notes.append(f"{kind}, exempt" if is_exempt(step, chapter) else kind)
    if step.source:
        notes.append(f"{step.source}")
    notes += marks
    if flags:
        notes.append(f"{Emphasis('Flagged')}")
    notes += calls_in(sympy.Tuple(step.lhs, rhs), explained)
    # On paper these look like the form that they replace.
    careful = [f"`{function.__name__}`" for function in (expm1, log1p) if rhs.has(function)]
    if careful and step.rule == "rewriting":
        notes.append(f"With {listing(careful)}")
    notes += (f"{link_to(item)}" for item in offered_by(chapter) if step in results_of(item))
    numbered = equation_number(book, step)
    matrix, named = with_named_entries(step.lhs, rhs)
    sides, where = (both_sides(step.lhs, matrix, step.at), []) if named else _lightened(book, step)
    yield Display(sides, step.text, "," if named else ".", notes, numbered, f"eq-{step.number}")
    yield from where
    for place, (name, entry) in enumerate(named.items(), 1):
        lead, stop = "where" if place == 1 else "", "." if place == len(named) else ","
        yield Display([name.latex, latex(entry)], lead, stop)
    for count, text in enumerate(flags, 1):
        yield Panel("flag", f"Flag on {step}", "", f"flag-{step.number}-{count}", [Text(text)])
    yield from _coefficients(step)
