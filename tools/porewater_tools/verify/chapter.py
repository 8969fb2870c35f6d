"""A chapter's checks. What is false is refused, and what is unproved is flagged."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from porewater_tools.derive.book import blaming
from porewater_tools.derive.graph import offered
from porewater_tools.derive.prose import plain
from porewater_tools.derive.statements.chapter import Chapter
from porewater_tools.derive.statements.claims import Outcome
from porewater_tools.derive.statements.exports import Export, Member, Recurrence
from porewater_tools.derive.statements.items import Check, Example, Flag
from porewater_tools.errors import DerivationError
from porewater_tools.verify.claims import tried
from porewater_tools.verify.defaults import refuse_defaults_outside, refuse_start_outside
from porewater_tools.verify.domain_check import (
    DomainCheck,
    check_domain,
    check_example,
    domain_content,
    refuse_example_outside,
    refuse_mixed_angles,
)
from porewater_tools.verify.jobs import Job, run_in_turn
from porewater_tools.verify.lint import lint
from porewater_tools.verify.signs import compare_without_signs, outcome_without_signs


def _has_doubtful_signs(check: Check, outcome: Outcome) -> bool:
    # An author's check may have said more than is left of its formula; a step is as it is printed.
    return bool(outcome.strays) and not check.is_own


def _doubts(check: Check, outcome: Outcome) -> list[Flag]:
    if outcome.is_unproved:
        said = f"{check.text.rstrip('.')}: no proof was found, so this was only sampled."
        advice = (
            "To accept that, pass sampled=True. A proof may need where=[...] or narrower bounds."
        )
        unproved = [Flag(check.step, check.location, said, advice)]
        return unproved + _doubts(check, replace(outcome, is_unproved=False))
    said = f"{check.text.rstrip('.')}: but {outcome.doubt}."
    return [Flag(check.step, check.location, said)] if outcome.doubt else []


def _functions(chapter: Chapter) -> Iterator[Export]:
    """Those that are tried by themselves. A private one is tried through its callers."""
    for item in offered(chapter):
        if isinstance(item, Member):
            yield from item.as_exports()
        elif item.is_public:
            yield item


class ChapterCheck:
    """The jobs of one chapter. Each stage needs the results of the one before."""

    def __init__(self, chapter: Chapter) -> None:
        self.chapter = chapter
        self.outcomes: dict[Check, Outcome] = {}
        self.domain_checks = [DomainCheck(export) for export in _functions(chapter)]
        self._sign_flags: list[Flag] = []

    def mathematics(self) -> Iterator[Job]:
        """Each claim, and each function on its whole domain."""
        name = self.chapter.name
        for check in (*self.chapter.unlisted, *self.chapter.all_of(Check)):
            run, accept = partial(self._outcome, check), partial(self.outcomes.__setitem__, check)
            yield Job(f"{name}: {plain(check.text)}", (check.claim, check.is_own), run, accept)
        for checked in self.domain_checks:
            export = checked.export
            with blaming(export.location):
                content = domain_content(export)
            run_one = partial(self._domain, export)
            yield Job(
                f"{name}: the domain of {export.name}", content, run_one, vars(checked).update
            )

    def signs(self, source: object = None) -> Iterator[Job]:
        """What SymPy has dropped is in no claim, so this depends on the chapter's `source`."""
        checks = [c for c, outcome in self.outcomes.items() if _has_doubtful_signs(c, outcome)]
        functions = [checked for checked in self.domain_checks if checked.suspects]
        if checks or functions:
            name = f"{self.chapter.name}: reading it again without the signs of some symbols"
            run = partial(self._without_signs, checks, functions)
            yield Job(name, ("signs", source), run, self._sign_flags.extend)

    def conclude(self) -> None:
        """Make the quick checks that are left, and give the chapter its outcomes and flags."""
        chapter, flags = self.chapter, list(self._sign_flags)
        for check in chapter.all_of(Check):
            check.outcome = self.outcomes[check]
            flags += _doubts(check, check.outcome)
        for export in chapter.all_of(Export):
            with blaming(export.location):
                if export.is_public:
                    refuse_defaults_outside(export)
                    refuse_example_outside(export)
                else:
                    # For a public function, this is part of the check of its domain.
                    refuse_mixed_angles(export)
        for recurrence in chapter.all_of(Recurrence):
            with blaming(recurrence.location):
                refuse_start_outside(recurrence)
        for example in chapter.all_of(Example):
            with blaming(example.location):
                flags += check_example(example)
        flags += lint(chapter)
        flags += (flag for checked in self.domain_checks for flag in checked.flags.values())
        chapter.flags = list(dict.fromkeys(flags))

    def _refuse(self, check: Check, outcome: Outcome) -> None:
        if outcome.fault:
            step = check.step
            # An unlisted check is never on the page, so its text says what has gone wrong.
            label = "" if check in self.chapter.unlisted else "check: "
            raise DerivationError(
                f"a check of chapter {self.chapter.name} failed\n"
                f"  {label}{plain(check.text)}\n"
                f"  {step!s}, at {step.location}: {step.lhs!s} = {step.rhs!s}\n"
                f"  {outcome.fault}"
            )

    def _outcome(self, check: Check) -> Outcome:
        with blaming(check.location):
            outcome = tried(check.claim)
            # It may be false only for what SymPy has dropped. The next stage then decides.
            if not _has_doubtful_signs(check, outcome):
                self._refuse(check, outcome)
            elif outcome.fault:
                self._refuse(check, outcome_without_signs(self.chapter, check, outcome))
            return outcome

    def _domain(self, export: Export) -> dict[str, Any]:
        with blaming(export.location):
            found = check_domain(export)
        return {"samples": found.samples, "suspects": found.suspects, "flags": found.flags}

    def _without_signs(self, checks: list[Check], functions: list[DomainCheck]) -> list[Flag]:
        symbols = {name for check in checks for name in self.outcomes[check].strays}
        symbols |= {name for checked in functions for name in checked.suspects}
        flags = []
        for check in checks:
            with blaming(check.location):
                outcome = outcome_without_signs(self.chapter, check, self.outcomes[check], symbols)
                self._refuse(check, outcome)
            flags += _doubts(check, outcome)
        for checked in functions:
            with blaming(checked.export.location):
                flags += compare_without_signs(self.chapter, checked, symbols)
        return flags


def verify(chapter: Chapter) -> None:
    """Run every check in this process, and fill `chapter.flags`."""
    checking = ChapterCheck(chapter)
    run_in_turn(checking.mathematics())
    run_in_turn(checking.signs())
    checking.conclude()
