"""Prose in each format of the handbook. Whatever an author typed stays text."""

import re
import unicodedata
import zlib
from abc import ABC, abstractmethod
from dataclasses import dataclass

import sympy

from porewater_tools.derive.book import Book
from porewater_tools.derive.printing.latex import latex
from porewater_tools.derive.prose import Code, pieces
from porewater_tools.derive.statements.sources import Reference, Source, source_of
from porewater_tools.derive.statements.steps import Step
from porewater_tools.emit.handbook.blocks import (
    BIBLIOGRAPHY,
    Emphasis,
    Link,
    Math,
    Numeral,
    address,
)
from porewater_tools.emit.typeset.lines import broken, with_plain_brackets
from porewater_tools.emit.typeset.text import equation_number

INLINE_ROOM = 17
"""The widest run of a formula within a sentence, in ems."""
TIE = re.compile(
    r"(?:(?<=\beq\.)|(?<=\bp\.)|(?<=\btable)|(?<=\bal\.)) (?=[\d(])|(?<=\d) (?=kPa|kN|[cm]?m\b)"
    r"|(?<=[a-z]) (?=\d+$)"
)
"""A space at which a line should not end."""

_TEX = {
    **{character: f"\\{character}" for character in "%&_#${}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "′": "$'$",
    "−": "$-$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≈": r"$\approx$",
    "∞": r"$\infty$",
    "∫": r"$\int$",
    "→": r"$\to$",
    "≠": r"$\ne$",
    "√": r"$\surd$",
    "∂": r"$\partial$",
    "″": "$''$",
    "†": r"\dag{}",
    "⁻": "$^-$",
    **{digit: f"$^{value}$" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"$_{value}$" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_UPRIGHT_GREEK = {"Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega"}


def _tex_character(character: str) -> str:
    if character in _TEX:
        return _TEX[character]
    if (
        character < "\u0100" and character.isprintable()
    ) or character in "–—‘’“”…ŁłŒœŠšŽžČčĆćŃńŘřŚśŞşĞğİıŐő":
        return character
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if greek:
        name = greek[2].lower().replace("lamda", "lambda")
        if greek[1] == "SMALL" and name != "omicron":
            return f"$\\{name}$"
        if name.title() in _UPRIGHT_GREEK:
            return f"$\\{name.title()}$"
    # pdflatex stops at a character that its fonts lack.
    return f"{{[}}U+{ord(character):04X}{{]}}"


def anchor_of(source: Source) -> str:
    """A work's place in the bibliography, whatever else is cited."""
    words = re.findall("[a-z0-9]+", source.short.lower())
    return "-".join([*words, f"{zlib.crc32(repr(source).encode()):08x}"[:4]])


@dataclass(frozen=True)
class Markup(ABC):
    book: Book

    @abstractmethod
    def text(self, text: str) -> str: ...

    @abstractmethod
    def code(self, text: str) -> str: ...

    @abstractmethod
    def math(self, source: str) -> str: ...

    @abstractmethod
    def emphasis(self, marked: str) -> str: ...

    @abstractmethod
    def link(self, marked: str, page: str, anchor: str = "") -> str: ...

    @abstractmethod
    def numeral(self, numeral: Numeral) -> str: ...

    def prose(self, prose: str) -> str:
        parts = list(pieces(prose))
        for position, part in enumerate(parts):
            # The stop of "et al." also ends the sentence.
            if isinstance(part, Reference) and str(part).endswith("."):
                parts[position + 1] = parts[position + 1].removeprefix(".")
        return "".join(map(self._piece, parts))

    def _piece(self, piece: object) -> str:
        match piece:
            case Step():
                number = f"({equation_number(self.book, piece)})"
                return self.link(number, piece.chapter, f"eq-{piece.number}")
            case Code():
                return self.code(piece.text)
            case Link():
                return self.link(self.prose(piece.text), piece.page, piece.anchor)
            case Emphasis():
                return self.emphasis(self.prose(piece.text))
            case Numeral():
                return self.numeral(piece)
            case Math() | sympy.Basic() | int() | float():
                source = piece.tex if isinstance(piece, Math) else latex(piece, inline=True)
                return " ".join(
                    self.math(with_plain_brackets(line)) for line in broken(source, INLINE_ROOM)
                )
        if isinstance(piece, Reference):
            work = source_of(piece)
            name = self.link(self.text(work.short), BIBLIOGRAPHY, anchor_of(work))
            return name + self.text(str(piece).removeprefix(work.short))
        return self.text(str(piece))


class Tex(Markup):
    def text(self, text: str) -> str:
        escaped = "".join(map(_tex_character, text)).replace("$$^", "{}^").replace("$$", "{}")
        unjoined = re.sub(r"([-,'])(?=\1)(?!'\$)", r"\1{}", escaped)
        return TIE.sub("~", unjoined)

    def code(self, text: str) -> str:
        escaped = "".join(map(_tex_character, text)).replace("'", r"\textquotesingle{}")
        breakable = re.sub(r"\\_|\.(?=[a-z])|\w{20}(?=\w)", r"\g<0>\\allowbreak{}", escaped)
        return rf"\texttt{{{breakable}}}".replace("--", "-{}-")

    def math(self, source: str) -> str:
        return rf"\({source}\)"

    def emphasis(self, marked: str) -> str:
        return rf"\emph{{{marked}}}"

    def link(self, marked: str, page: str, anchor: str = "") -> str:
        return rf"\hyperref[{page}:{anchor}]{{{marked}}}"

    def numeral(self, numeral: Numeral) -> str:
        padding = rf"\phantom{{{numeral.padding}}}" if numeral.padding else ""
        return self.math(numeral.digits + padding)


class Markdown(Markup):
    def text(self, text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>&|$#~]", r"\\\g<0>", text)

    def code(self, text: str) -> str:
        return f"`{text}`"

    def math(self, source: str) -> str:
        # A bar would end a table's cell.
        return "$`" + " ".join(source.replace("|", r"\vert ").split()) + "`$"

    def emphasis(self, marked: str) -> str:
        return f"*{marked}*"

    def link(self, marked: str, page: str, anchor: str = "") -> str:
        return f"[{marked}]({address(f'{page}.md', anchor)})"

    def numeral(self, numeral: Numeral) -> str:
        return numeral.digits.replace("-", "−")

    def prose(self, prose: str) -> str:
        # At the start of a line these would begin a list.
        return re.sub(r"^(\d+(?=[.)] )|(?=[-+] ))", r"\1\\", super().prose(prose))
