"""The algebra of proofs, against SymPy's own expansion and against mpmath."""

import random

import pytest
import sympy
from mpmath import mp
from sympy import Rational, Sum, exp, oo, pi, sin, sqrt

from porewater_tools.derive import symbol
from porewater_tools.verify.effort import attempt
from porewater_tools.verify.polynomials import expanded_numerator
from porewater_tools.verify.proving import reduces_to_zero

x, y = (symbol(name, name, "a positive number", "1", "(0, inf)") for name in "xy")
w = symbol("w", "w", "any number")
m = symbol("m", "m", "an index", "1", "[0, inf)", integer=True)
LEAVES = [x, y, w, sqrt(x), sqrt(x + y), exp(w), exp(-2 * w), sin(w), x**y, pi, Rational(2, 3)]


def random_formula(generator, depth):
    if depth == 0:
        return generator.choice(LEAVES)
    a, b = (random_formula(generator, depth - 1) for _ in range(2))
    return generator.choice([a + b, a - 2 * b, a * b, a / (1 + b**2), (a + 3 * b) ** 2])


@pytest.mark.parametrize("seed", range(20))
def test_a_formula_is_its_own_expansion_and_nothing_near_it(seed):
    formula = random_formula(random.Random(seed), 3)
    residual = formula - sympy.expand(sympy.together(formula))
    assert expanded_numerator(residual) == 0
    assert expanded_numerator(residual + x / 10**60) != 0


@pytest.mark.parametrize(
    "residual",
    [
        sqrt(4 * x + 4) - 2 * sqrt(x + 1),
        1 / (sqrt(x + 1) + sqrt(x)) - sqrt(x + 1) + sqrt(x),
        (sqrt(1 + 1 / x) + 1) * (sqrt(1 + 1 / x) - 1) - 1 / x,
        exp(x + y) / (1 + exp(y)) - exp(x) / (1 + exp(-y)),
        (x**1000 + 1) * (x**1000 - 1) - x**2000 + 1,
        y * sin((x + 1) ** 2 - x**2 - 2 * x - 1),
    ],
)
def test_roots_and_exponentials_are_related(residual):
    assert expanded_numerator(residual) == 0


@pytest.mark.parametrize(
    "residual",
    [
        (w**2) ** Rational(3, 2) - w**3,
        sqrt(w) * sqrt(w - 1) - sqrt(w**2 - w),
        oo * (w + 1) - oo * w - oo,
        (x * (y + 1) - x * y - x) / ((x + 1) ** 2 - x**2 - 2 * x - 1),
    ],
)
def test_what_is_false_or_has_no_value_is_not_zero(residual):
    assert attempt(lambda: expanded_numerator(residual)) != 0


def test_a_huge_polynomial_is_given_up():
    assert attempt(lambda: expanded_numerator((x + y + w + pi + sin(w) + 1) ** 150)) is None


def test_a_short_numerator_is_not_divided_into_a_long_one():
    geometric = sympy.prod((1 - v**200) / (1 - v) for v in (x, y, w, sin(w)))
    assert len(expanded_numerator(geometric - 1).args) == 30


@pytest.mark.parametrize("power", [2, 3])
def test_a_series_is_its_first_term_and_the_rest(power):
    term = 1 / (2 * m + 1) ** power
    assert reduces_to_zero(Sum(term, (m, 0, oo)) - Sum(term, (m, 1, oo)) - 1)


@pytest.mark.parametrize(
    ("term", "first", "total"),
    [
        (1 / (2 * m + 1) ** 2, 0, pi**2 / 8),
        (1 / (2 * m + 1) ** 6, 0, pi**6 / 960),
        (1 / (2 * m - 1) ** 4, 1, pi**4 / 96),
        (1 / m**2, 3, pi**2 / 6 - Rational(5, 4)),
        (1 / (-2 * m - 1) ** 2, 0, pi**2 / 8),
        (3 / (m + 1) ** 2, 0, pi**2 / 2),
        (1 / (2 * m - 3) ** 2, 0, pi**2 / 8 + Rational(10, 9)),
        (1 / (m**2 + m) ** 2, 1, pi**2 / 3 - 3),
    ],
)
def test_a_series_of_powers_has_its_sum_and_no_other(term, first, total):
    with mp.workdps(30):
        summed = mp.nsum(sympy.lambdify(m, term, "mpmath"), [first, mp.inf])
        assert abs(summed - total.evalf(30)) < 1e-20
    series = Sum(x * term, (m, first, oo))
    assert reduces_to_zero(series - x * total)
    assert not reduces_to_zero(series - x * total * (1 + Rational(1, 10**50)))
