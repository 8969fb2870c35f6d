"""Deriving, checking and rendering the chapters of a book that an earlier build cannot supply."""

import atexit
import gc
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from porewater_tools.build import progress
from porewater_tools.build.cache import verdict_cache
from porewater_tools.build.checking import accept, check_chapters, tally
from porewater_tools.build.essentials import digest_of_mathematics
from porewater_tools.build.output import compare
from porewater_tools.build.records import BuiltBook, Findings, Part
from porewater_tools.build.scheduler import Scheduler
from porewater_tools.build.sources import Snapshot, Sources, files_read
from porewater_tools.build.workers import on_all_cores
from porewater_tools.derive.book import CONTENTS, load_book, used_by
from porewater_tools.derive.maths.memo import keep_chapters_apart
from porewater_tools.derive.statements.chapter import Chapter
from porewater_tools.derive.statements.exports import Member, Recurrence
from porewater_tools.derive.statements.provenance import (
    files_that_read_prose,
    files_that_write_elsewhere,
)
from porewater_tools.emit.c.interface import Interface
from porewater_tools.emit.c.library import CLibrary
from porewater_tools.emit.handbook.portable import packed, unpacked
from porewater_tools.emit.handbook.source import Handbook
from porewater_tools.emit.numpy.package import Package
from porewater_tools.verify.chapter import ChapterCheck
from porewater_tools.verify.compiler import Compiler, CompilerError


def _is_entangled(chapter: Chapter, code: Iterable[Path]) -> bool:
    has_foreign_law = any(each.family.chapter != chapter.name for each in chapter.all_of(Member))
    return has_foreign_law or not files_that_write_elsewhere.isdisjoint(code)


def _reads_prose(chapter: Chapter, code: Iterable[Path]) -> bool:
    # A recurrence shows the conditions of its cycle, with their reasons.
    has_foreign_cycle = any(r.cycle.chapter != chapter.name for r in chapter.all_of(Recurrence))
    return has_foreign_cycle or not files_that_read_prose.isdisjoint(code)


class Builder:
    """A book as it is loaded now, with the files that it was read from.

    The chapters in `kept` are not read unless another needs them. Those in `edited` are read and
    checked before any other, so that a mistake in them is reported at once.
    """

    def __init__(
        self,
        folder: Path,
        snapshot: Snapshot,
        *,
        use_cache: bool,
        package: str | None = None,
        only: str | None = None,
        kept: Mapping[str, Part] | None = None,
        edited: Sequence[str] = (),
    ) -> None:
        # SymPy makes millions of small objects and few cycles, so the collector need seldom run.
        gc.set_threshold(100_000, 20, 20)
        # Without this, the collector would scan all of them again when Python exits.
        atexit.register(gc.freeze)
        self._snapshot, self._kept, self._edited = snapshot, dict(kept or {}), edited
        self._scheduler = Scheduler(verdict_cache(is_used=use_cache))
        with files_read() as read:
            self.book = load_book(
                folder,
                only=only,
                package=package,
                report=progress.say,
                unchanged={name: part.uses for name, part in self._kept.items()},
                first=edited,
                inspect=self._check_early,
            )
        self.package, self.findings = Package(self.book), dict[Chapter, Findings]()
        self._uses = {c: [each.home for each in used_by(self.book, c)] for c in self.book.chapters}
        self._code = {c: snapshot.code_behind(homes) for c, homes in self._uses.items()}
        code = set[Path]().union(*self._code.values(), *(p.code for p in self._kept.values()))
        self._data = snapshot.digests(read - code - {folder.resolve() / CONTENTS})
        self._common = self._data | snapshot.digests([folder.resolve() / CONTENTS])
        for chapter in self.book.chapters:
            if chapter.name in self._kept:
                accept(chapter, self._kept[chapter.name].findings)

    def _check_early(self, chapter: Chapter) -> None:
        # The files that the checks open, such as those of the cache, are not the book's.
        with files_read():
            self._scheduler.run(ChapterCheck(chapter).mathematics())

    def _modules(self, chapters: Sequence[Chapter]) -> dict[str, str]:
        """A package that can be imported. Its docstrings may lack the latest flags."""
        files = self.package.shared()
        for chapter in chapters:
            if chapter.name in self._kept:
                made = self._kept[chapter.name].files.items()
                files |= {path: text for path, text in made if path.endswith(".py")}
            else:
                keep_chapters_apart()
                files |= self.package.chapter(chapter)
        return files

    def _source_of(self, chapter: Chapter) -> object:
        data = [(str(file), found) for file, found in self._data.items()]
        return chapter.name, digest_of_mathematics(self._code[chapter]), data

    def check(
        self, chapters: Sequence[Chapter], c: tuple[CLibrary, Compiler] | None = None
    ) -> None:
        first = (
            [chapter for chapter in chapters if chapter.name in self._edited] if self._kept else []
        )
        for group in filter(None, [first, [c for c in chapters if c not in first]]):
            sources = {chapter: self._source_of(chapter) for chapter in group}
            self.findings |= check_chapters(self._scheduler, self.book, sources, self._modules, c)
            for chapter in group:
                accept(chapter, self.findings[chapter])
                place = f"{self.book.number(chapter.name)}/{len(self.book.order)}"
                progress.say(f"[{place}] checked {chapter.name}: {tally(chapter)}")

    def _rendered(
        self, chapter: Chapter, with_c: bool
    ) -> tuple[dict[str, str], bytes, set[Path], Interface | None]:
        progress.running(f"writing {chapter.name}")
        keep_chapters_apart()
        handbook = Handbook(self.book)
        # A table's rows are computed only now.
        with files_read() as read:
            files = self.package.chapter(chapter) | handbook.chapter(chapter)
        interface = None
        if with_c:
            # Printed again, since its comments show the flags that the checks have found.
            library = CLibrary(self.package.lowering)
            files, interface = files | library.chapter(chapter), library.interface(chapter)
        return files, packed(handbook.digest(chapter)), read, interface

    def _parts(self, chapters: Sequence[Chapter], *, with_c: bool = False) -> dict[str, Part]:
        parts = {}
        try:
            rendered = list(on_all_cores(lambda each: self._rendered(each, with_c), chapters))
        finally:
            progress.clear()
        for chapter, (files, digest, read, interface) in zip(chapters, rendered, strict=True):
            code = self._code[chapter]
            # For the whole book, since tables may share a function that reads a file only once.
            self._common |= self._snapshot.digests(read - code.keys())
            parts[chapter.name] = Part(
                home=chapter.home,
                code=self._snapshot.digests(code),
                mathematics=digest_of_mathematics(code),
                reads_prose=_reads_prose(chapter, code),
                uses=self._uses[chapter],
                is_entangled=_is_entangled(chapter, code),
                files=files,
                digest=digest,
                findings=self.findings[chapter],
                c_interface=interface,
            )
        return parts

    def can_keep(self, earlier: BuiltBook) -> bool:
        """Whether the chapters that were not read are sure to come out as they did."""
        is_entangled = any(_is_entangled(chapter, code) for chapter, code in self._code.items())
        is_same = list(self.book.order) == list(earlier.order)
        return is_same and not is_entangled and self._common.items() <= earlier.common.items()

    def whole_book(self, targets: Sequence[str], common: Sources | None = None) -> BuiltBook:
        """`targets` adds to the languages that the book itself asks for."""
        book = self.book
        library = CLibrary(self.package.lowering) if "c" in (*targets, *book.targets) else None
        c, untested = None, ""
        if library:
            try:
                c = library, Compiler.find()
            except CompilerError as error:
                untested = str(error)
        fresh = [chapter for chapter in book.chapters if chapter.name not in self._kept]
        self.check(fresh, c)
        parts = self._kept | self._parts(fresh, with_c=library is not None)
        parts = {name: parts[name] for name in book.order}
        handbook = Handbook(book, [unpacked(part.digest) for part in parts.values()])
        shared = self.package.shared() | self.package.project_file() | handbook.shared()
        if library:
            shared |= library.shared([p.c_interface for p in parts.values() if p.c_interface])
        read = {**(common or {}), **self._common}
        return BuiltBook(book.package, book.order, read, parts, shared, untested)

    def one_chapter(self, name: str, out: Path) -> BuiltBook:
        """With those that it imports, if their modules would change.

        The C is left as it is: its header and all its chapters must agree.
        """
        chapters = [
            chapter
            for chapter in self.book.chapters
            if chapter.name == name
            or compare(out, self.package.chapter(chapter), is_complete=False)
        ]
        self.check(chapters)
        book, shared = self.book, self.package.shared() | self.package.project_file()
        return BuiltBook(book.package, book.order, {}, self._parts(chapters), shared)
