"""The steps that a function rests on, for a reader: those that its author drew on in any way.

A word is told of most of them. One that was drawn on as `step.rhs.diff(x)`, or by way of a
variable, shows only in the chapter's source.
"""

import ast
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from porewater_tools.derive.book import Book
from porewater_tools.derive.checks.ancestry import called_by
from porewater_tools.derive.words.exports import Export, Member
from porewater_tools.derive.words.page import steps_in
from porewater_tools.derive.words.steps import Step

# Neither these options, nor prose, nor a root's bracket and guess, go into a result.
_ASIDE = ("where", "pick", "sampled")


def _exact_steps(owner: Export | Member) -> tuple[Step, ...]:
    """What computes a function is held to these, and so rests on nothing more."""
    return owner.steps if isinstance(owner, Member) else (*owner.results, *owner.using)


class _Source:
    """A file of a chapter, and the values that it left in its module."""

    def __init__(self, module: ModuleType, file: Path) -> None:
        tree = ast.parse(file.read_bytes())
        nodes = list(ast.walk(tree))
        bound = Counter(node.arg for node in nodes if isinstance(node, ast.arg))
        bound.update(n.id for n in nodes if isinstance(n, ast.Name) and type(n.ctx) is ast.Store)
        self.formulas: dict[str, ast.AST] = {
            name.id: statement.value
            for statement in tree.body
            if isinstance(statement, ast.Assign)
            for name in ast.walk(statement.targets[0])
            if isinstance(name, ast.Name)
        }
        # A loop's variable, or a name that is used twice, may have meant something else then.
        self.values = {n: v for n, v in vars(module).items() if bound[n] <= (n in self.formulas)}
        self.formulas |= {s.name: s for s in tree.body if isinstance(s, ast.FunctionDef)}
        self.calls = {node.lineno: node for node in reversed(nodes) if isinstance(node, ast.Call)}

    def named_in(self, node: ast.AST) -> Iterator[tuple[str, Any]]:
        match node:
            case ast.Name(name) if name in self.values:
                yield name, self.values[name]
            case ast.Attribute(ast.Name(base), name) if type(self.values.get(base)) is ModuleType:
                yield name, getattr(self.values[base], name, None)
            case ast.Call(ast.Name("Root"), [residual, *_]):
                yield from self.named_in(residual)
            case _ if not (isinstance(node, ast.JoinedStr) or getattr(node, "arg", "") in _ASIDE):
                for child in ast.iter_child_nodes(node):
                    yield from self.named_in(child)


_source = cache(_Source)


class Lineage:
    def __init__(self, book: Book) -> None:
        files = {step.location.file for chapter in book.chapters for step in chapter.all_of(Step)}
        modules = {Path(getattr(m, "__file__", None) or ""): m for m in list(sys.modules.values())}
        self._sources = {file: _source(modules[file], file) for file in files & modules.keys()}
        self._formulas = {
            (name, id(source.values[name])): (source, formula)
            for source in self._sources.values()
            for name, formula in source.formulas.items()
            if name in source.values and not isinstance(source.values[name], type)
        }
        self._parents = cache(self._drawn_on)

    def behind(self, owner: Export | Member) -> list[Step]:
        found = list(dict.fromkeys(_exact_steps(owner)))
        for step in found:
            found += [parent for parent in self._parents(step) if parent not in found]
        return found

    def _drawn_on(self, step: Step) -> tuple[Step, ...]:
        called = (owner for owner in called_by([step.equation]) if isinstance(owner, Export))
        earlier = (
            other
            for other in self._named_by(step)
            if other.chapter != step.chapter or other.number < step.number
        )
        return steps_in(
            [*step.uses, *step.origins, *earlier, *(s for e in called for s in _exact_steps(e))]
        )

    def _named_by(self, step: Step) -> Iterator[Step]:
        source = self._sources.get(step.location.file)
        if not (source and step.location.line in source.calls):
            return
        waiting: list[tuple[_Source, ast.AST]] = [(source, source.calls[step.location.line])]
        for source, node in waiting:
            for name, value in source.named_in(node):
                if isinstance(value, Step):
                    yield value
                elif (formula := self._formulas.get((name, id(value)))) and formula not in waiting:
                    waiting.append(formula)
