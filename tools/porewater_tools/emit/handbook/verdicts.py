"""A chapter's checks on its page: a mark beside each equation, and the longer ones where they happen."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import sympy

from porewater_tools.derive.book import Book
from porewater_tools.derive.maths.algebra import value_of
from porewater_tools.derive.maths.symbols import Expr, Quantity, is_field
from porewater_tools.derive.printing.latex import latex, unit
from porewater_tools.derive.printing.measure import width_of
from porewater_tools.derive.prose import inline, pieces
from porewater_tools.derive.statements.chapter import Chapter
from porewater_tools.derive.statements.items import Check, CheckKind, Reduction
from porewater_tools.derive.statements.steps import Step
from porewater_tools.emit.handbook.blocks import (
    APPENDICES,
    CHECKS,
    Block,
    Display,
    Emphasis,
    Link,
    Math,
    Panel,
    Text,
    listing,
    plural,
    ranged,
    sentence,
)
from porewater_tools.emit.handbook.equations import is_brief, shortened, sides_of

# In ems.
_WIDEST_IN_MARGIN = 9
_WIDEST_IN_SENTENCE = 8
# The routine checks, which get only these words beside their equation.
_IN_MARGIN: dict[CheckKind, str] = {
    "agreement": "agrees with",
    "finite differences": "agrees with",
    "quadrature": "agrees with",
    "solution": "satisfies",
    "equality": "equals",
    "tolerance": "within",
    "initial value": "starts from",
    "final value": "tends to",
}
_LABELS = ("proved", "sampled", "reproduced", "differs")


def label_of(check: Check) -> str:
    """What became of a check. A comparison with a published number is no proof and no sample."""
    if check.kind == "published value":
        return "reproduced"
    return "differs" if check.kind == "difference" else check.status


def tally(labels: Iterable[str]) -> str:
    counts = Counter(labels)
    parts = [f"{counts['proved']} proved", f"{counts['sampled']} sampled"]
    if count := counts["reproduced"]:
        parts.append(f"{count} published {plural('value', count)} reproduced")
    if count := counts["differs"]:
        parts.append(f"{count} {plural('difference', count)} from a source")
    return listing(parts)


def _value(name: Expr, value: Any) -> str:
    """In LaTeX. A number keeps the digits that were typed, and gets its unit."""
    expr = sympy.Float(value) if isinstance(value, float) else value_of(value)
    name = name.quantity if is_field(name) else name
    has_unit = isinstance(name, Quantity) and expr.is_Number and expr.is_finite and expr != 0
    suffix = unit(name.unit) if has_unit and "time" not in name.unit else ""
    return latex(expr, inline=True) + suffix


def _conditions(case: Reduction) -> str:
    said = [
        f"{inline(name)} is {value}"
        if isinstance(value, Step)
        else f"{Math(f'{latex(name, inline=True)} = {_value(name, value)}')}"
        for name, value in (case.when[:-1] if case.side else case.when)
    ]
    said += map(inline, case.where)
    parts = [f"when {listing(said)}"] if said else []
    if case.side:
        name, value = case.when[-1]
        is_end = value_of(value).is_infinite or value == name.bounds.low
        side = "" if is_end else " from below" if case.side == "-" else " from above"
        approach = Math(rf"{latex(name)} \to {_value(name, value)}")
        parts.append(f"as {approach}{side}")
    return ", and ".join(parts)


def _states_its_conditions(case: Reduction) -> bool:
    stated = {piece.args for piece in pieces(case.remark) if isinstance(piece, sympy.Equality)}
    needed = {(name, value_of(value)) for name, value in case.when}
    return bool(case.remark) and needed <= stated and not (case.side or case.where)


def _reduction(book: Book, step: Step, case: Reduction) -> Block:
    """The conditions in one sentence, and what the step becomes."""
    to, is_step = case.to, isinstance(case.to, Step)
    if _states_its_conditions(case):
        lead, is_whole = case.remark.strip().removesuffix("."), True
    else:
        verb = "tends" if case.side else "reduces"
        becomes = f"{step} {verb} to {to}" if is_step else f"{step} {verb} to"
        said = sentence(", ".join(filter(None, [_conditions(case), becomes])))
        lead, is_whole = f"{case.remark} {said.removesuffix('.')}", is_step
    if is_step and (to.rhs.has(sympy.Piecewise) or not is_brief(book, to)):
        return Text(f"{lead}.")
    if is_whole:
        lead += ":"
    result = shortened(to) if is_step else value_of(to)
    short = f"{latex(step.lhs, inline=True)} = {_value(step.lhs, result if is_step else to)}"
    if width_of(short) <= _WIDEST_IN_SENTENCE:
        return Text(f"{lead} {Math(short)}.")
    return Display([latex(step.lhs), sides_of(book, to)[1] if is_step else latex(result)], lead)


def _subject(check: Check) -> Step:
    """The equation beside which a check is marked."""
    if check.reduction:
        return check.step
    return next((piece for piece in pieces(check.text) if isinstance(piece, Step)), check.step)


def _fits_margin(prose: str) -> bool:
    formulas = (piece for piece in pieces(prose) if isinstance(piece, sympy.Basic))
    return all(width_of(latex(formula, inline=True)) <= _WIDEST_IN_MARGIN for formula in formulas)


def _compared_with(check: Check) -> str:
    """The end of a routine check's note, such as the equation that its step satisfies."""
    if check.kind in ("finite differences", "quadrature"):
        return check.kind
    if check.kind == "agreement" and check.against == check.step.source:
        return "the source"
    against = check.against if isinstance(check.against, str) else inline(check.against)
    if _fits_margin(against):
        return against
    appendix = Link(f"Appendix {APPENDICES[CHECKS]}", CHECKS, check.step.chapter)
    if check.kind != "solution":
        return f"what {appendix} states"
    if parents := check.step.parents:
        return f"an equation formed from {listing(parents)}, given in {appendix}"
    return f"an equation given in {appendix}"


def _distinct(texts: Iterable[str]) -> Iterable[str]:
    # Each mention of a step leaves its own mark, so equal prose may be unequal strings.
    return {pieces(text): text for text in texts}.values()


class Verdicts:
    """`panels` has the checks that are set out on the page."""

    def __init__(self, book: Book, chapter: Chapter) -> None:
        self._page = chapter.name
        self.panels: dict[Check, Panel] = {}
        self._routine = defaultdict[tuple[Step, str], dict[str, list[str]]](dict)
        self._set_out = defaultdict[tuple[Step, str], dict[str, list[int]]](dict)
        counts: Counter[str] = Counter()
        for check in chapter.all_of(Check):
            # A difference from a source has a panel of its own.
            if check.appendix_only or check.kind == "difference":
                continue
            step, label = _subject(check), label_of(check)
            if check.kind in _IN_MARGIN and step.chapter == chapter.name:
                words = _IN_MARGIN[check.kind]
                self._routine[step, label].setdefault(words, []).append(_compared_with(check))
                continue
            if check.reduction:
                series, block = str(check.kind), _reduction(book, step, check.reduction)
            else:
                series, block = "check", Text(check.text)
            counts[series] += 1
            number = counts[series]
            name, anchor = f"{series.title()} {number}", f"{series}-{number}"
            self.panels[check] = Panel("verdict", name, label.title(), anchor, [block])
            self._set_out[step, label].setdefault(series, []).append(number)

    def _links(self, series: str, numbers: Sequence[int]) -> str:
        texts = {n: str(n) for n in numbers}
        texts[numbers[0]] = f"{plural(series.title(), len(numbers))} {numbers[0]}"
        return ranged({(0, n): Link(texts[n], self._page, f"{series}-{n}") for n in numbers})

    def beside(self, step: Step) -> Sequence[str]:
        """One note for what is proved of a step, one for what is sampled, and so on."""
        notes = []
        for label in _LABELS:
            said = [
                f"{words} {listing(_distinct(ends))}"
                for words, ends in self._routine[step, label].items()
            ]
            said += [self._links(*each) for each in self._set_out[step, label].items()]
            if listed := "; ".join(said):
                notes.append(f"{listed[0].upper()}{listed[1:]}: {Emphasis(label)}")
        return notes
