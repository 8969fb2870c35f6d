"""Formulas as LaTeX, in the subset that pdflatex, code hosts and MathML converters all read."""

import re
from collections.abc import Mapping
from decimal import ROUND_HALF_EVEN, Context, Decimal
from typing import Any

import sympy
from mpmath import mp
from sympy.printing.latex import LatexPrinter

from porewater_tools.derive.functions import Named, Polynomial, Root, expm1, log1p
from porewater_tools.derive.symbols import Expr, Quantity, is_field
from porewater_tools.emit.ordering import as_fraction, is_negative, ordered_terms

_OPERATORS = {
    "log": r"\ln",
    "log10": r"\lg",
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "elliprf": "R_F",
    "elliprd": "R_D",
    "elliprj": "R_J",
    **{name: f"\\{name}" for name in ("exp", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")},
}


def number(value: Any, digits: int = 4) -> str:
    """A number to so many significant digits, with a power of ten where that reads better."""
    value = mp.mpf(value.p) / value.q if isinstance(value, sympy.Rational) else mp.mpf(value)
    if mp.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    rounded = (
        Context(digits, ROUND_HALF_EVEN).create_decimal(Decimal(mp.nstr(value, 15))).normalize()
    )
    if -4 < rounded.adjusted() < 6:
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
    return r"\;\mathrm{" + re.sub(r"\^(-?\d+)", r"^{\1}", text).replace("*", r"\,") + "}"


def _bracketed(text: str) -> str:
    """In the next kind of bracket to those within: round, square, then curly."""
    if r"\left[" in text and r"\left\{" not in text:
        return rf"\left\{{{text}\right\}}"
    return rf"\left[{text}\right]" if r"\left(" in text else rf"\left({text}\right)"


class _Printer(LatexPrinter):  # type: ignore[misc]
    """With `values`, numbers stand in the place of symbols."""

    def __init__(self, values: Mapping[Any, Any], *, is_inline: bool) -> None:
        super().__init__()
        self.values, self.is_inline = values, is_inline

    def _print(self, expr: Any, **options: Any) -> str:
        # SymPy lets these print themselves, which would pass over the methods below.
        if isinstance(expr, sympy.UnevaluatedExpr):
            return self._print(expr.args[0])
        if isinstance(expr, expm1 | log1p):
            return str(getattr(self, f"_print_{type(expr).__name__}")(expr))
        return str(super()._print(expr, **options))

    def _print_Symbol(self, name: Expr, style: str = "plain") -> str:
        if name not in self.values:
            return str(name.latex)
        text = number(self.values[name], 5) + (r"^\circ" if name.unit == "deg" else "")
        return _bracketed(text) if text.startswith("-") else text

    def _print_Rational(self, value: Expr) -> str:
        is_decimal = value.q > 8 and (10**15 % value.q == 0 or value.q > 10**9)
        if is_decimal:
            return number(value, 15 if value.q < 10**9 else 6)
        return str(value) if self.is_inline else str(super()._print_Rational(value))

    def _print_float(self, value: float) -> str:
        return number(value)

    def _print_Add(self, total: Expr, order: None = None) -> str:
        return " ".join(self.signed_terms(total))

    def signed_terms(self, total: Expr) -> list[str]:
        terms = ordered_terms(total) if total.is_Add else [total]
        signed = [
            f"- {self._operand(-t)}" if is_negative(t) else f"+ {self._operand(t)}" for t in terms
        ]
        return [signed[0].removeprefix("+ "), *signed[1:]]

    def _operand(self, expr: Expr) -> str:
        inner = expr.args[0] if isinstance(expr, sympy.UnevaluatedExpr) else expr
        text = str(self._print(inner))
        return _bracketed(text) if inner.is_Add else text

    def _factors(self, factors: list[Expr], *, is_alone: bool) -> str:
        if len(factors) == 1 and is_alone:
            return str(self._print(factors[0]))
        text = ""
        for factor in map(self._operand, factors):
            is_numeric = factor[0].isdigit() or factor.startswith("{1")
            text += (r" \times " if is_numeric else r"\,") * bool(text) + factor
        return text

    def _print_Mul(self, product: Expr) -> str:
        negative, above, below = as_fraction(product)
        # What is tall or long reads better beside the fraction than on top of it.
        beside = [factor for factor in above if below and _stands_aside(factor)]
        above = [factor for factor in above if factor not in beside]
        if not below:
            return "-" * negative + self._factors(above, is_alone=not negative)
        if self.is_inline and not beside:
            top, bottom = self._factors(above, is_alone=False), self._factors(below, is_alone=True)
            is_compound = len(below) > 1 or below[0].is_Add or below[0].is_Function
            return "-" * negative + f"{top or 1}/{_bracketed(bottom) if is_compound else bottom}"
        top, bottom = (self._factors(factors, is_alone=True) or "1" for factors in (above, below))
        return (
            "-" * negative + rf"\frac{{{top}}}{{{bottom}}}" + self._factors(beside, is_alone=False)
        )

    def _print_Pow(self, power: Expr) -> str:
        base, exponent = power.args
        if exponent.is_Rational and exponent < 0:
            return self._print_Mul(power)
        if exponent == sympy.S.Half:
            return rf"\sqrt{{{self._print(base)}}}"
        raised = (
            f"{exponent.p}/{exponent.q}"
            if exponent.is_Rational and exponent.q > 1
            else _Printer(self.values, is_inline=True).doprint(exponent)
        )
        if isinstance(base, sympy.sin | sympy.cos | sympy.tan) and exponent.is_Integer:
            return self._print_Function(base, raised)
        text = self._print(base)
        is_simple = (
            base.is_Symbol or is_field(base) or base is sympy.pi or (base.is_Integer and base > 0)
        )
        if not is_simple or "^" in text:
            return f"{_bracketed(text)}^{{{raised}}}"
        return f"{{{text}}}^{{{raised}}}" if "'" in text else f"{text}^{{{raised}}}"

    def _print_Function(self, call: Expr, exp: str | None = None) -> str:
        name, arguments = type(call).__name__, call.args
        if is_field(call):
            is_plain = all(argument.is_Symbol for argument in arguments)
            return str(call.quantity.latex + ("" if is_plain else self._arguments(arguments)))
        if isinstance(call, Named):
            return call.result.latex + self._arguments(arguments)
        if isinstance(call, Polynomial):
            return f"P_{{{len(arguments) - 2}}}{self._arguments(arguments[:1])}"
        if isinstance(call, sympy.functions.elementary.trigonometric.TrigonometricFunction):
            arguments = (_in_degrees(arguments[0]),)
        operator = _OPERATORS.get(name, rf"\operatorname{{{name}}}") + (
            f"^{{{exp}}}" if exp else ""
        )
        if operator.startswith("\\") and len(arguments) == 1 and arguments[0].is_Atom:
            return f"{operator} {self._print(arguments[0])}"
        return operator + self._arguments(arguments)

    _print_exp = _print_ExpBase = _print_log = _print_Function

    def _arguments(self, arguments: Any) -> str:
        return r"\!" + _bracketed(", ".join(self._print(argument) for argument in arguments))

    def _print_expm1(self, call: Expr) -> str:
        return rf"\left[\exp{self._arguments(call.args)} - 1\right]"

    def _print_log1p(self, call: Expr) -> str:
        text = self._print(call.args[0])
        return r"\ln\!" + _bracketed(f"1 {text}" if text.startswith("-") else f"1 + {text}")

    def _print_Root(self, root: Root) -> str:
        residual, unknown = map(self._print, root.args[:2])
        return rf"\operatorname{{root}}_{{{unknown}}}\left[{residual}\right]"

    def _print_Derivative(self, derivative: Expr) -> str:
        body = derivative.expr
        d = r"\partial " if len(body.free_symbols) > 1 else r"\mathrm{d}"
        order = sum(count for _, count in derivative.variable_count)
        top = d + (f"^{{{order}}} " if order > 1 else "")
        bottom = r"\,".join(d + self._print(x**count) for x, count in derivative.variable_count)
        if is_field(body):
            return rf"\frac{{{top}{self._print(body)}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}{_bracketed(self._print(body))}"

    def _print_Integral(self, integral: Expr) -> str:
        text = self._operand(integral.function)
        for variable, *ends in integral.limits:
            limits = f"_{{{self._print(ends[0])}}}^{{{self._print(ends[1])}}}" if ends else ""
            text = rf"\int{limits} {text}\,\mathrm{{d}}{variable.latex}"
        return text

    def _print_Piecewise(self, expr: Expr) -> str:
        rows = [
            rf"\displaystyle {self._print(value)} & "
            + (r"\text{otherwise}" if test == sympy.true else rf"\text{{if }} {self._print(test)}")
            for value, test in expr.args
        ]
        return r"\begin{cases} " + r" \\[2ex] ".join(rows) + r" \end{cases}"

    def _print_And(self, expr: Expr) -> str:
        return r" \text{ and } ".join(map(self._print, sympy.ordered(expr.args)))

    def _print_Or(self, expr: Expr) -> str:
        return r" \text{ or } ".join(map(self._print, sympy.ordered(expr.args)))


def _stands_aside(factor: Expr) -> bool:
    if isinstance(factor, sympy.Derivative | sympy.Sum | sympy.Integral | sympy.Piecewise):
        return True
    inside = factor.args if factor.is_Function or factor.is_Add else ()
    return any(
        as_fraction(part).below for arg in inside for part in sympy.Add.make_args(_in_degrees(arg))
    )


def _in_degrees(angle: Expr) -> Expr:
    in_degrees = any(getattr(name, "unit", "") == "deg" for name in angle.free_symbols)
    return sympy.expand(angle * 180 / sympy.pi) if in_degrees and angle.has(sympy.pi) else angle


def latex(expr: Expr, values: Mapping[Quantity, Any] | None = None, *, inline: bool = False) -> str:
    """`values` are put in the place of their symbols; `inline` writes fractions with a slash."""
    return str(_Printer(values or {}, is_inline=inline).doprint(expr))
