"""Prose in each format of the handbook. Whatever an author typed stays text."""

import re
import unicodedata
from dataclasses import dataclass

import sympy

from porewater_tools.derive.book import Book
from porewater_tools.derive.prose import Code, pieces
from porewater_tools.derive.steps import Step
from porewater_tools.emit.latex import latex
from porewater_tools.emit.text import equation_number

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
    **{digit: f"$_{value}$" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_UPRIGHT_GREEK = {"Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega"}


def _tex_character(character: str) -> str:
    if character in _TEX:
        return _TEX[character]
    if character < "\u0100" or character in "–—‘’“”…ŁłŒœŠšŽžČčĆćŃńŘřŚśŞşĞğİıŐő":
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


@dataclass(frozen=True)
class Markup:
    book: Book

    def text(self, text: str) -> str:
        raise NotImplementedError

    def code(self, text: str) -> str:
        raise NotImplementedError

    def math(self, source: str) -> str:
        raise NotImplementedError

    def reference(self, step: Step) -> str:
        raise NotImplementedError

    def prose(self, prose: str) -> str:
        return "".join(map(self._piece, pieces(prose)))

    def _piece(self, piece: object) -> str:
        if isinstance(piece, Step):
            return self.reference(piece)
        if isinstance(piece, Code):
            return self.code(piece.text)
        if isinstance(piece, sympy.Basic | int | float):
            return self.math(latex(piece))
        return self.text(str(piece))


class Tex(Markup):
    def text(self, text: str) -> str:
        return "".join(map(_tex_character, text)).replace("--", "-{}-")

    def code(self, text: str) -> str:
        return rf"\texttt{{{self.text(text)}}}".replace(r"\_", r"\_\allowbreak{}")

    def math(self, source: str) -> str:
        return f"${source}$"

    def reference(self, step: Step) -> str:
        return rf"\eqref{{{step.chapter}:{step.number}}}"


class Markdown(Markup):
    def text(self, text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>&|$#~]", r"\\\g<0>", text)

    def code(self, text: str) -> str:
        return f"`{text}`"

    def math(self, source: str) -> str:
        # A bar would end a table's cell.
        return "$`" + source.replace("|", r"\vert ") + "`$"

    def reference(self, step: Step) -> str:
        return f"[({equation_number(self.book, step)})]({step.chapter}.md#eq-{step.number})"
