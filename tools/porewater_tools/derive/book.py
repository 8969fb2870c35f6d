"""A folder of chapters, loaded and put in order."""

import importlib
import itertools
import sys
import tomllib
import traceback
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from porewater_tools import resources
from porewater_tools.derive.inventory import chapters_used_by, check_symbols
from porewater_tools.derive.maths.symbols import is_python_name
from porewater_tools.derive.prose import plain
from porewater_tools.derive.statements.chapter import Chapter
from porewater_tools.derive.statements.steps import Location
from porewater_tools.errors import DerivationError, InputError
from porewater_tools.resources import BUILT_IN, TARGETS

CONTENTS = "contents.toml"
_readings = itertools.count()


@dataclass(frozen=True, eq=False)
class Book:
    title: str
    package: str
    order: Sequence[str]
    """The names of all the chapters, loaded or not."""
    chapters: Sequence[Chapter]
    """The chapters that were asked for, and those that they use."""
    targets: Sequence[str] = ()
    """The languages that its contents ask for."""
    is_built_in: bool = False
    """Whether this is Porewater's own book, and not a user's that may use some of its chapters."""

    def number(self, chapter: str) -> int:
        return self.order.index(chapter) + 1


@contextmanager
def blaming(location: Location) -> Iterator[None]:
    """Give an error the place in a chapter that caused it."""
    try:
        yield
    except Exception as error:
        raise DerivationError(f"{location}: {_explained(error)}") from error


def _explained(error: Exception) -> str:
    kind = "" if isinstance(error, DerivationError) else f"{type(error).__name__}: "
    return kind + "\n  ".join(map(plain, str(error).splitlines()))


def _contents(folder: Path) -> dict[str, Any]:
    file = folder / CONTENTS
    try:
        contents = tomllib.loads(file.read_text("utf-8-sig")) if file.exists() else {}
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {file} as UTF-8 TOML: {error}") from error
    expected = {"title": str, "package": str, "chapters": list, "targets": list}
    for key, value in contents.items():
        if not isinstance(value, expected.get(key, ())):
            raise InputError(
                f"{file}: cannot use {key!r}; title and package take text, and chapters and "
                "targets a list"
            )
    if unknown := [target for target in contents.get("targets", []) if target not in TARGETS]:
        raise InputError(f"{file}: there is no target {unknown[0]!r}, only {', '.join(TARGETS)}")
    return contents


def _package_of(folder: Path) -> str:
    """The name under which the folder's files are imported."""
    if folder == resources.DERIVATIONS:
        return BUILT_IN
    # A new name each time, so that a folder is always read as it is now.
    name = f"_chapters_{next(_readings)}"
    sys.modules.setdefault(name, ModuleType(name)).__path__ = [str(folder)]
    importlib.invalidate_caches()
    return name


def _makes_chapter(home: Path) -> bool:
    files = home.glob("*.py") if home.is_dir() else [home]
    return any(b"Chapter(" in file.read_bytes() for file in files)


def _candidates(folder: Path) -> list[Path]:
    """The files that may be chapters, and the folders that plainly are."""
    inner = (file.parent for file in folder.glob("*/__init__.py"))
    found = [*folder.glob("*.py"), *filter(_makes_chapter, inner)]
    return sorted(home for home in found if not home.name.startswith(("_", ".")))


def _import(package: str, file: Path) -> ModuleType:
    # Cached bytecode is dated to the second, and could hide an edit.
    previous, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        return importlib.import_module(f"{package}.{file.stem}")
    except SyntaxError as error:
        raise DerivationError(f"{error.filename or file}:{error.lineno}: {error.msg}") from error
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if Path(frame.filename).is_relative_to(file.parent)]
        own = [
            frame for frame in own if "site-packages" not in frame.filename[len(str(file.parent)) :]
        ]
        place = f"{own[-1].filename}:{own[-1].lineno}" if own else file
        raise DerivationError(f"{place}: {_explained(error)}") from error
    finally:
        sys.dont_write_bytecode = previous


def chapter_in(module: ModuleType) -> Chapter | None:
    found = [value for value in vars(module).values() if isinstance(value, Chapter)]
    own = {chapter for chapter in found if chapter.module == module.__name__}
    if len(own) > 1:
        raise DerivationError(f"{module.__file__}: a file holds one chapter")
    if own and not is_python_name(module.__name__.rpartition(".")[2]):
        raise InputError(f"{module.__file__}: name the file as a Python module, such as my_law.py")
    return own.pop() if own else None


def _with_those_used(chapters: Sequence[Chapter], packages: Sequence[str]) -> list[Chapter]:
    found = list(chapters)
    for chapter in found:
        for home in sorted(chapters_used_by(chapter)):
            modules = (sys.modules.get(f"{package}.{home.stem}") for package in packages)
            candidates = (chapter_in(module) for module in modules if module)
            used = next((other for other in candidates if other and other.home == home), None)
            if used is None:
                raise DerivationError(f"{chapter.file}: it uses {home}, which is not in this book")
            found += [used] if used not in found else []
    return found


def load_book(
    folder: Path = resources.DERIVATIONS,
    *,
    only: str | None = None,
    package: str | None = None,
    report: Callable[[str], None] = lambda _: None,
    unchanged: Mapping[str, Collection[Path]] | None = None,
    first: Sequence[str] = (),
    inspect: Callable[[Chapter], None] = lambda _: None,
) -> Book:
    """Read a folder of chapters, with the built-in ones that they use. No check is run yet.

    `unchanged` names chapters that need not be read, each with the homes of all that it uses.
    Those in `first` are read and given to `inspect` before any other, so that it may stop early.
    """
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder of chapters")
    folder = folder.resolve()
    contents, namespace = _contents(folder), _package_of(folder)
    files = {home.stem: home for home in _candidates(folder)}
    listed = [name for name in map(str, contents.get("chapters", [])) if name in files]
    # Only the built-in book is known to draw on no other, so only there can files go unread.
    unread = set(listed) - {only} if only and namespace == BUILT_IN else set()
    for name in first:
        if name in files and (chapter := chapter_in(_import(namespace, files[name]))):
            inspect(chapter)
    own: dict[str, Chapter | None] = {}
    for name in dict.fromkeys([*listed, *files]):
        if name in unread or name in (unchanged or ()):
            own[name] = None
        elif unread and not _makes_chapter(files[name]):
            continue
        elif chapter := chapter_in(_import(namespace, files[name])):
            report(f"derived {name}")
            own[name] = chapter
    if not own:
        raise InputError(f"{folder} holds no chapter: no file in it makes a Chapter(...)")
    if only and only not in own:
        guess = "".join(f" Did you mean {name}?" for name in get_close_matches(only, own, 1))
        raise InputError(f"there is no chapter {only!r}, only {', '.join(own)}.{guess}")

    chapters = _with_those_used([c for c in own.values() if c], [namespace, BUILT_IN])
    homes = {chapter.home for chapter in chapters}
    homes |= {home for name in own for home in (unchanged or {}).get(name, ())}
    borrowed = {home.stem for home in homes if home.parent != folder}
    if clash := borrowed & own.keys():
        raise InputError(
            f"rename {files[min(clash)]}: a built-in chapter that is used has its name"
        )
    order = [*(n for n in _contents(resources.DERIVATIONS)["chapters"] if n in borrowed), *own]
    chapters.sort(key=lambda chapter: order.index(chapter.name))
    check_symbols(chapters)
    package = package or contents.get("package") or folder.name.replace("-", "_")
    if not is_python_name(package) or package == "handbook":
        raise InputError(f"{package!r} cannot name a Python package: choose one with --package")
    title = contents.get("title") or package
    is_built_in = folder == resources.DERIVATIONS
    return Book(title, package, order, chapters, contents.get("targets", []), is_built_in)


@cache
def _used_directly(book: Book, chapter: Chapter) -> list[Chapter]:
    homes = chapters_used_by(chapter)
    return [other for other in book.chapters if other.home in homes]


def used_by(book: Book, chapter: Chapter) -> list[Chapter]:
    """The chapter, and every other that it needs."""
    found = [chapter]
    for each in found:
        found += [other for other in _used_directly(book, each) if other not in found]
    return found
