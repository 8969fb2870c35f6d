"""A book as the files of its output folder."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import jinja2

from porewater_tools import resources
from porewater_tools.derive.book import Book, blaming
from porewater_tools.derive.chapter import Chapter
from porewater_tools.derive.inventory import sources_of, symbols_of
from porewater_tools.derive.items import Check, Discrepancy, Example, Table
from porewater_tools.derive.symbols import in_order
from porewater_tools.emit import latex
from porewater_tools.emit.docstrings import full_reference
from porewater_tools.emit.imports import sorted_names
from porewater_tools.emit.library import module_of
from porewater_tools.emit.markup import Markdown, Markup, Tex
from porewater_tools.emit.output import stamped
from porewater_tools.emit.source import in_docstring
from porewater_tools.emit.text import equation_number

_LIBRARY = "porewater"
_PER_CHAPTER = "CHAPTER"


def _cell(markup: Markup, value: Any, digits: int) -> str:
    return (
        markup.prose(value) if isinstance(value, str) else markup.math(latex.number(value, digits))
    )


def _environment(book: Book, suffix: str) -> jinja2.Environment:
    # LaTeX is full of Jinja's usual braces.
    delimiters = (
        ("((*", "*))", "(((", ")))", "((=", "=))")
        if suffix == ".tex"
        else ("{%", "%}", "{{", "}}", "{#", "#}")
    )
    environment = jinja2.Environment(
        *delimiters,
        loader=jinja2.FileSystemLoader(resources.TEMPLATES),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    markup = Tex(book) if suffix == ".tex" else Markdown(book)
    environment.filters |= {
        "prose": markup.prose,
        "text": markup.text,
        "code": markup.code,
        "math": markup.math,
        "reference": markup.reference,
        "cell": partial(_cell, markup),
        "latex": latex.latex,
        "number": latex.number,
        "unit": latex.unit,
        "equation_number": partial(equation_number, book),
        "full_reference": full_reference,
        "docstring": in_docstring,
        "kind": lambda item: type(item).__name__,
    }
    sources = {source for chapter in book.chapters for source in sources_of(chapter)}
    environment.globals |= {
        "book": book,
        "modules": sorted_names(book.order),
        "symbols": in_order({name for chapter in book.chapters for name in symbols_of(chapter)}),
        "sources": sorted(sources, key=full_reference),
        "symbols_of": symbols_of,
        "Check": Check,
        "Discrepancy": Discrepancy,
    }
    return environment


class Renderer:
    """templates/ is laid out like the output; a file named CHAPTER is written for each chapter."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._environments = {suffix: _environment(book, suffix) for suffix in (".tex", ".md")}
        files = (
            f for top in (_LIBRARY, "handbook") for f in (resources.TEMPLATES / top).rglob("*")
        )
        self._templates = sorted(
            PurePosixPath(file.relative_to(resources.TEMPLATES).as_posix())
            for file in files
            if file.suffix in (".j2", ".py", ".typed")
        )

    def _render(
        self, templates: Sequence[PurePosixPath], name: str = "", **context: Any
    ) -> dict[str, str]:
        files = {}
        for template in templates:
            top, *rest = (template.with_suffix("") if template.suffix == ".j2" else template).parts
            inner = "/".join(rest).replace(_PER_CHAPTER, name)
            path = f"{self.book.package if top == _LIBRARY else top}/{inner}"
            if template.suffix == ".j2":
                environment = self._environments.get(Path(path).suffix, self._environments[".md"])
                text = environment.get_template(str(template)).render(context)
            else:
                text = (resources.TEMPLATES / template).read_text("utf-8")
            files[path] = stamped(path, text)
        return files

    def chapter(self, chapter: Chapter) -> dict[str, str]:
        for item in chapter.items:
            if isinstance(item, Example | Table):
                with blaming(item.location):
                    _ = item.working if isinstance(item, Example) else item.rows
        module = module_of(self.book, chapter)
        own = [template for template in self._templates if _PER_CHAPTER in template.name]
        return self._render(own, chapter.name, chapter=chapter, module=module)

    def shared(self, top: str) -> dict[str, str]:
        """The files under templates/porewater or templates/handbook that belong to no chapter."""
        return self._render(
            [t for t in self._templates if t.parts[0] == top and _PER_CHAPTER not in t.name]
        )
