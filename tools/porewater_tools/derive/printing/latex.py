"""Formulas as LaTeX, in the subset that pdflatex, code hosts and MathML converters all read."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import ROUND_HALF_EVEN, Context, Decimal
from typing import Any

import sympy
from mpmath import mp
from sympy.core.function import AppliedUndef

from porewater_tools.derive.maths.calls import Named
from porewater_tools.derive.maths.functions import Polynomial, Root
from porewater_tools.derive.maths.memo import expression_cache
from porewater_tools.derive.maths.symbols import Expr, Quantity, is_field
from porewater_tools.derive.printing.measure import boxes_of, width_of
from porewater_tools.derive.printing.notation import OPERATORS, Notation, operator_of, spelled_out
from porewater_tools.derive.printing.ordering import (
    arranged,
    as_fraction,
    is_decimal,
    is_negative,
    is_settled_divisor,
    negated,
    over_shared_divisor,
    signed_terms,
)

_WIDE_DIVISOR = 10
_TRIGONOMETRIC = (sympy.sin, sympy.cos, sympy.tan)


def _array(rows: list[list[str]]) -> str:
    is_tall = any(r"\frac" in cell for row in rows for cell in row)
    style, gap = (r"\displaystyle ", r" \\[2.5ex] ") if is_tall else ("", r" \\ ")
    body = gap.join(" & ".join(style + cell for cell in row) for row in rows)
    return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"


def number(value: Any, digits: int = 4) -> str:
    """A number to so many significant digits, with a power of ten where that reads better."""
    if isinstance(value, mp.matrix):
        return _array([[number(entry, digits) for entry in row] for row in value.tolist()])
    if isinstance(value, sympy.Basic) and not value.is_Number and value.has(sympy.I):
        value = complex(value)
    if isinstance(value, mp.mpc | complex):
        real, imaginary = number(value.real, digits), number(abs(value.imag), digits)
        return rf"\left({real} {'-' if value.imag < 0 else '+'} {imaginary}\,\mathrm{{i}}\right)"
    value = mp.mpf(value.p) / value.q if isinstance(value, sympy.Rational) else mp.mpf(value)
    if mp.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    rounded = (
        Context(digits, ROUND_HALF_EVEN).create_decimal(Decimal(mp.nstr(value, 15))).normalize()
    )
    if -5 < rounded.adjusted() < 6:
        return f"{rounded:f}"
    mantissa = f"{rounded.scaleb(-rounded.adjusted()):f}"
    return rf"{mantissa} \times ".removeprefix(r"1 \times ") + f"10^{{{rounded.adjusted()}}}"


def unit(text: str, time_unit: str = "") -> str:
    """A unit as it follows a number."""
    if text in ("1", "deg"):
        return r"^\circ" if text == "deg" else ""
    text = re.sub(
        r"^1/(\w+)$", r"\1^-1", text.replace(" ", "").replace("time", time_unit or "time")
    )
    return r"\;\mathrm{" + re.sub(r"\^(-?[\d.]+)", r"^{\1}", text).replace("*", r"\,") + "}"


def _bracketed(text: str) -> str:
    """In the next kind of bracket to those within: round, square, then curly."""
    if r"\left[" in text and r"\left\{" not in text:
        return rf"\left\{{{text}\right\}}"
    return rf"\left[{text}\right]" if r"\left(" in text else rf"\left({text}\right)"


class _Printer(Notation):
    """With `values`, numbers stand in the place of symbols."""

    def __init__(self, values: Mapping[Any, Any], whole: Expr, *, is_inline: bool) -> None:
        super().__init__()
        self.values, self.is_inline = values, is_inline
        calls = whole.atoms(AppliedUndef) if isinstance(whole, sympy.Basic) else ()
        self.uses = Counter(call.func for call in calls)

    def _print_Symbol(self, name: Expr, style: str = "plain") -> str:
        if name not in self.values:
            return super()._print_Symbol(name)
        return number(self.values[name], 5) + (r"^\circ" if name.unit == "deg" else "")

    def _print_Relational(self, test: Expr) -> str:
        is_angle = getattr(test.lhs, "unit", "") == "deg" and test.rhs.is_Rational
        return str(super()._print_Relational(test)) + (r"^\circ" if is_angle else "")

    def _print_Rational(self, value: Expr) -> str:
        if is_decimal(value, 10) or (value.q == 1 and value.p % 10**6 == 0):
            return number(value, 15 if 10**15 % value.q == 0 else 6)
        return str(value) if self.is_inline else str(super()._print_Rational(value))

    def _print_float(self, value: float) -> str:
        return number(value)

    def _print_int(self, value: int) -> str:
        return number(value, 15)

    def _print_Float(self, value: Expr) -> str:
        return number(float(value), 15)

    def _print_Add(self, total: Expr, order: None = None) -> str:
        if fraction := over_shared_divisor(total):
            return self._print(fraction)
        first, *rest = (f"{sign} {self._term(term)}" for sign, term in signed_terms(total))
        return " ".join([first.removeprefix("+ "), *rest])

    def _term(self, expr: Expr) -> str:
        text = self._print(expr)
        is_open = isinstance(spelled_out(expr), sympy.Add | sympy.Piecewise)
        return _bracketed(text) if is_open or text.startswith("-") else text

    def _factors(self, factors: list[Expr], *, is_alone: bool) -> str:
        if len(factors) == 1 and is_alone:
            return self._print(factors[0])
        # "λ ln 10" can be read in one way only, and "ln 10 λ" cannot.
        factors = sorted(factors, key=lambda f: 2 if _runs_on(f) else _is_elementary(f))
        text = ""
        for position, factor in enumerate(factors, 1):
            part = self._term(factor)
            is_slashed = any(box.tex == "/" for box in boxes_of(part))
            is_followed = position < len(factors) and not _is_elementary(factors[position])
            if is_slashed or (is_followed and _runs_on(factor)):
                part = _bracketed(part)
            elif is_followed and (bare := re.fullmatch(r"(\\[a-z]+\S*) (?!.*\\left)(.+)", part)):
                part = bare[1] + _bracketed(bare[2]) if _is_elementary(factor) else part
            is_numeric = re.match(r"\d|\\frac\{\d+\}\{\d+\}", part)
            if text:
                text += r" \times " if is_numeric else r"\,"
            text += part
        return text

    def _print_Mul(self, product: Expr) -> str:
        product = arranged(product)
        factors = [spelled_out(factor) for factor in sympy.Mul.make_args(product)]
        if is_negative(product) and any(map(is_settled_divisor, factors)):
            return f"-{self._term(negated(product))}"
        if factors[0].is_Rational and abs(factors[0].p) > 1 and is_decimal(factors[0], 100):
            rest = self._term(sympy.Mul(*factors[1:], evaluate=False))
            return self._print(factors[0]) + (r" \times " if rest[0].isdigit() else r"\,") + rest
        negative, above, below = as_fraction(sympy.Mul(*factors, evaluate=False))
        # What is tall or long reads better beside the fraction than on top of it.
        beside = [factor for factor in above if below and _stands_aside(factor)]
        if beside == above and sum(width_of(latex(factor)) for factor in below) > _WIDE_DIVISOR:
            beside = [factor for factor in beside if _runs_on(factor)]
        above = [factor for factor in above if factor not in beside]
        sign = "-" if negative else ""
        if not below:
            return sign + (self._factors(above, is_alone=not negative) or "1")
        top, bottom = (self._factors(factors, is_alone=True) or "1" for factors in (above, below))
        if self.is_inline and not beside:
            divisor = spelled_out(below[0])
            is_single = len(below) == 1 and (divisor.is_Atom or divisor.is_Pow)
            if not is_single or re.search(r"^-|\\times|/", bottom):
                bottom = _bracketed(bottom)
            top = self._factors(above, is_alone=False) or "1"
            if any(_is_elementary(factor) and factor.args[0].is_Atom for factor in above):
                top = _bracketed(top)
            return f"{sign}{top}/{bottom}"
        rest = self._factors(beside, is_alone=False)
        return rf"{sign}\frac{{{top}}}{{{bottom}}}" + (rf"\,{rest}" if rest else "")

    def _print_Pow(self, power: Expr) -> str:
        base, exponent = spelled_out(power.base), power.exp
        if exponent.is_Rational and exponent < 0:
            return self._print_Mul(power)
        if exponent == sympy.S.Half:
            return rf"\sqrt{{{self._print(base)}}}"
        raised = latex(exponent, self.values, inline=True)
        if isinstance(base, _TRIGONOMETRIC) and exponent.is_Integer:
            return self._print_Function(base, raised)
        text = self._print(base)
        is_simple = base.is_Symbol or is_field(base) or base is sympy.pi or base.is_Integer
        if not is_simple or "^" in text or text.startswith("-"):
            return f"{_bracketed(text)}^{{{raised}}}"
        return f"{{{text}}}^{{{raised}}}" if "'" in text else f"{text}^{{{raised}}}"

    def _print_Function(self, call: Expr, exp: str | None = None) -> str:
        arguments = call.args
        if is_field(call):
            # Without their arguments, I(a) and I(b) would look alike.
            is_plain = self.uses[call.func] <= 1 and all(part.is_Symbol for part in arguments)
            return str(call.quantity.latex + ("" if is_plain else self._arguments(arguments)))
        if isinstance(call, Named):
            return rf"{operator_of(call)}\left({self._listed(arguments)}\right)"
        if isinstance(call, Polynomial):
            return operator_of(call) + self._arguments(arguments[:1])
        if isinstance(call, sympy.functions.elementary.trigonometric.TrigonometricFunction):
            arguments = (_in_degrees(arguments[0]),)
        operator = operator_of(call) + (f"^{{{exp}}}" if exp else "")
        if _is_elementary(call) and arguments[0].is_Atom:
            argument = self._print(arguments[0])
            if not re.search(r"^-|\\times|\\frac|/", argument):
                return f"{operator} {argument}"
        return operator + self._arguments(arguments)

    def _print_MatrixBase(self, matrix: Expr) -> str:
        """With any factors that all the entries share in front."""
        factors = [set(sympy.Mul.make_args(entry)) for entry in matrix if entry != 0]
        shared = set.intersection(*factors) if len(factors) > 1 else set()
        shared = {factor for factor in shared if not factor.is_number}

        def cell(entry: Expr) -> str:
            rest = [factor for factor in sympy.Mul.make_args(entry) if factor not in shared]
            return self._print(sympy.Mul(*rest) if shared else entry)

        array = _array([[cell(entry) for entry in row] for row in matrix.tolist()])
        return rf"{self._term(sympy.Mul(*shared))}\,{array}" if shared else array

    def _arguments(self, arguments: Any) -> str:
        return _bracketed(self._listed(arguments))

    def _listed(self, arguments: Any) -> str:
        return (r",\; " if self.values else ", ").join(map(self._print, arguments))

    def _print_Root(self, root: Root) -> str:
        residual, unknown = map(self._print, root.args[:2])
        return rf"\operatorname{{root}}_{{{unknown}}}{_bracketed(f'{residual} = 0')}"

    def _print_Derivative(self, derivative: Expr) -> str:
        body = derivative.expr
        d = r"\partial " if len(body.free_symbols) > 1 else r"\mathrm{d}"
        order = sum(count for _, count in derivative.variable_count)
        top = d + (f"^{{{order}}} " if order > 1 else "")
        bottom = r"\,".join(d + latex(x**count) for x, count in derivative.variable_count)
        if is_field(body):
            return rf"\frac{{{top}{self._print(body)}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}{_bracketed(self._print(body))}"

    def _print_Integral(self, integral: Expr) -> str:
        text = self._term(integral.function)
        for variable, *ends in integral.limits:
            low, high = (latex(end, self.values, inline=True) for end in ends) if ends else ("", "")
            limits = f"_{{{low}}}^{{{high}}}" if ends else ""
            text = rf"\int{limits} {text}\,\mathrm{{d}}{variable.latex}"
        return text

    def _print_Sum(self, series: Expr) -> str:
        if is_negative(series.function):
            return f"-{self._print(series.func(-series.function, *series.limits))}"
        text = self._term(series.function)
        for index, *ends in series.limits:
            low, high = (latex(end, self.values, inline=True) for end in ends)
            text = rf"\sum_{{{index.latex}={low}}}^{{{high}}} {text}"
        return text

    def _print_Piecewise(self, expr: Expr) -> str:
        rows = [
            rf"\displaystyle {self._print(value)} & "
            + (
                r"\text{otherwise}"
                if test == sympy.true
                else rf"\text{{if }} {latex(test, self.values, inline=True)}"
            )
            for value, test in expr.args
        ]
        return r"\begin{cases} " + r" \\[1ex] ".join(rows) + r" \end{cases}"

    def _print_And(self, expr: Expr) -> str:
        tests = sympy.ordered(expr.args)
        parts = (
            _bracketed(self._print(t)) if isinstance(t, sympy.Or) else self._print(t) for t in tests
        )
        return r" \text{ and } ".join(parts)

    def _print_Or(self, expr: Expr) -> str:
        return r" \text{ or } ".join(map(self._print, sympy.ordered(expr.args)))


def _is_elementary(factor: Expr) -> bool:
    """Whether it is a function such as sin or ln, whose argument may go without brackets."""
    base = factor.base if factor.is_Pow and isinstance(factor.base, _TRIGONOMETRIC) else factor
    return OPERATORS.get(type(base).__name__, "").startswith("\\") and not isinstance(base, Named)


def _runs_on(factor: Expr) -> bool:
    """Whether it would seem to take in any factor that followed it."""
    return isinstance(factor, sympy.Sum | sympy.Integral)


def _stands_aside(factor: Expr) -> bool:
    if isinstance(factor, sympy.Derivative | sympy.Sum | sympy.Integral | sympy.Piecewise):
        return True
    return isinstance(factor, sympy.asin | sympy.acos | sympy.atan) or r"\frac" in latex(factor)


def _in_degrees(angle: Expr) -> Expr:
    in_degrees = any(getattr(name, "unit", "") == "deg" for name in angle.free_symbols)
    return sympy.expand(angle * 180 / sympy.pi) if in_degrees and angle.has(sympy.pi) else angle


def latex(expr: Expr, values: Mapping[Quantity, Any] | None = None, *, inline: bool = False) -> str:
    """`values` are put in the place of their symbols; `inline` writes fractions with a slash."""
    if not values and isinstance(expr, sympy.Basic):
        return _in_symbols(expr, inline)
    return _Printer(values or {}, expr, is_inline=inline)._print(expr)


@expression_cache
def _in_symbols(expr: Expr, is_inline: bool) -> str:
    return _Printer({}, expr, is_inline=is_inline)._print(expr)


def both_sides(lhs: Expr, rhs: Expr, at: Mapping[Expr, Expr]) -> list[str]:
    """An equation, followed by the place or the time at which it holds if it is a condition."""
    printer = _Printer({}, sympy.Tuple(lhs, rhs), is_inline=False)
    places = "".join(
        rf" \qquad \text{{as }} {latex(name)} \to {latex(value)}"
        if value.is_infinite
        else rf" \qquad \text{{at }} {latex(name)} = {latex(value, inline=True)}"
        for name, value in at.items()
    )
    return [printer._print(lhs), printer._print(rhs) + places]
