"""Prose with symbols, formulas and references in it.

Prose is plain text. An object formatted into it with an f-string leaves a mark, which each output
format later replaces in its own way.
"""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

_MARK = re.compile("\ue000(\\d+)\ue001|`([^`]+)`")
_marked: list[object] = []


@dataclass(frozen=True)
class Code:
    """Text between backticks."""

    text: str

    def __str__(self) -> str:
        return self.text


def inline(thing: object) -> str:
    """A formula to be set within a sentence."""
    _marked.append(thing)
    return f"\ue000{len(_marked) - 1}\ue001"


class Quotable:
    """Can be named in prose with an f-string."""

    __slots__ = ()

    def __format__(self, _: str) -> str:
        return inline(self)


def has_marks(text: str) -> bool:
    return "\ue000" in text


@cache
def pieces(text: str) -> tuple[Any, ...]:
    """The runs of text, and the objects between them."""
    parts = _MARK.split(" ".join(text.split()))
    found: list[Any] = [parts[0]]
    for mark, code, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        found += [Code(code) if code else _marked[int(mark)], after]
    return tuple(found)


def plain(text: str) -> str:
    """The prose as a terminal shows it."""
    return "".join(map(str, pieces(text)))
