"""A book as the files of its output folder."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import Any

import jinja2

from porewater_tools import resources
from porewater_tools.derive.book import Book
from porewater_tools.derive.chapter import Chapter
from porewater_tools.emit.appendices import appendices, guide
from porewater_tools.emit.blocks import Page
from porewater_tools.emit.imports import sorted_names
from porewater_tools.emit.library import module_of
from porewater_tools.emit.lines import displayed
from porewater_tools.emit.markup import Markdown, Markup, Tex
from porewater_tools.emit.output import stamped
from porewater_tools.emit.pages import chapter_page
from porewater_tools.emit.source import in_docstring
from porewater_tools.emit.tables import laid_out
from porewater_tools.emit.text import as_text

_LIBRARY = "porewater"
_PER_CHAPTER = "CHAPTER"
_PER_APPENDIX = "APPENDIX"


def environment_for(markup: Markup) -> jinja2.Environment:
    """The templates, with filters that write in the markup's format."""
    # LaTeX is full of Jinja's usual braces.
    delimiters = (
        ("((*", "*))", "(((", ")))", "((=", "=))")
        if isinstance(markup, Tex)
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
    environment.filters |= {
        "prose": markup.prose,
        "text": markup.text,
        "code": markup.code,
        "link": markup.link,
        "plain": lambda prose: markup.text(as_text(markup.book, prose)),
        "displayed": lambda block, room: displayed(block.sides, room, block.stop),
        "laid_out": laid_out,
        "docstring": in_docstring,
        "kind": lambda item: type(item).__name__,
    }
    environment.globals |= {"book": markup.book, "modules": sorted_names(markup.book.order)}
    return environment


class Renderer:
    """templates/ is laid out like the output. CHAPTER or APPENDIX in a name stands for each."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._pages: dict[str, Page] = {}
        self._environments = {
            ".tex": environment_for(Tex(book)),
            ".md": environment_for(Markdown(book)),
        }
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
            inner = "/".join(rest).replace(_PER_APPENDIX, _PER_CHAPTER).replace(_PER_CHAPTER, name)
            path = f"{self.book.package if top == _LIBRARY else top}/{inner}"
            if template.suffix == ".j2":
                environment = self._environments.get(Path(path).suffix, self._environments[".md"])
                text = environment.get_template(str(template)).render(context)
            else:
                text = (resources.TEMPLATES / template).read_text("utf-8")
            files[path] = stamped(path, text)
        return files

    def page(self, chapter: Chapter) -> Page:
        if chapter.name not in self._pages:
            self._pages[chapter.name] = chapter_page(self.book, chapter)
        return self._pages[chapter.name]

    @cached_property
    def contents(self) -> dict[str, Any]:
        """The whole handbook: its `guide`, `chapters` and `appendices`."""
        chapters = [self.page(chapter) for chapter in self.book.chapters]
        back = appendices(self.book, chapters)
        return {"guide": guide(self.book), "chapters": chapters, "appendices": back}

    def chapter(self, chapter: Chapter) -> dict[str, str]:
        page, module = self.page(chapter), module_of(self.book, chapter)
        own = [template for template in self._templates if _PER_CHAPTER in template.name]
        return self._render(own, chapter.name, chapter=chapter, module=module, page=page)

    def handbook(self) -> dict[str, str]:
        """The handbook's source, without the library."""
        own = [t for t in self._templates if t.parts[0] != _LIBRARY and _PER_CHAPTER in t.name]
        files = self.shared("handbook")
        for page in self.contents["chapters"]:
            files |= self._render(own, page.name, page=page)
        return files

    def shared(self, top: str) -> dict[str, str]:
        """The files under templates/porewater or templates/handbook that belong to no chapter."""
        templates = [t for t in self._templates if t.parts[0] == top and _PER_CHAPTER not in t.name]
        if top == _LIBRARY:
            return self._render(templates)
        repeated = [template for template in templates if _PER_APPENDIX in template.name]
        files = self._render([t for t in templates if t not in repeated], **self.contents)
        for page in self.contents["appendices"]:
            files |= self._render(repeated, page.name, page=page)
        return files
