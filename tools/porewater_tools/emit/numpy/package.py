"""A book as the files of a Python package."""

import json

from porewater_tools.derive.book import Book
from porewater_tools.derive.statements.chapter import Chapter
from porewater_tools.derive.statements.exports import Export, Recurrence
from porewater_tools.emit.lower.chapters import Lowering
from porewater_tools.emit.numpy.imports import sorted_names
from porewater_tools.emit.numpy.library import module_of
from porewater_tools.emit.numpy.source import in_docstring
from porewater_tools.emit.numpy.typeset_equations import equation_table
from porewater_tools.emit.stamps import stamped
from porewater_tools.emit.templates import Tree, environment
from porewater_tools.emit.typeset.descriptions import flag_notes

PROJECT_FILE = "pyproject.toml"


class Package:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.lowering = Lowering(book)
        self._modules: dict[tuple[object, ...], dict[str, str]] = {}
        python = environment()
        python.filters["docstring"] = in_docstring
        self._tree = Tree("porewater", book.package, lambda _: python)

    def chapter(self, chapter: Chapter) -> dict[str, str]:
        # A docstring shows the flags of all that it rests on.
        exports = chapter.all_of(Export) + [each.cycle for each in chapter.all_of(Recurrence)]
        key = chapter, *(tuple(flag_notes(self.book, export)) for export in exports)
        if key not in self._modules:
            module = module_of(self.book, chapter, self.lowering.chapter(chapter))
            self._modules[key] = self._tree.render(
                "CHAPTER", chapter.name, module=module, equations=equation_table(self.book, chapter)
            )
        return self._modules[key]

    def shared(self) -> dict[str, str]:
        """The files that belong to no chapter."""
        return self._tree.render(book=self.book, modules=sorted_names(self.book.order))

    def project_file(self) -> dict[str, str]:
        """What pip needs to install the package by itself."""
        package = self.book.package
        # The generator's own distribution has the built-in package's name.
        is_built_in = package == "porewater"
        summary = f"{' '.join(self.book.title.split())}: checked equations as NumPy functions"
        template = environment().get_template(f"{PROJECT_FILE}.j2")
        text = template.render(
            package=package,
            is_built_in=is_built_in,
            distribution="porewater-lib" if is_built_in else package.strip("_") or "equations",
            description=json.dumps(summary, ensure_ascii=False),
        )
        return {PROJECT_FILE: stamped(PROJECT_FILE, text)}
