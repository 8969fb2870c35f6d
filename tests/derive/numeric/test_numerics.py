"""The 50-digit reference itself, against closed forms."""

import pytest
import sympy
from mpmath import mp
from sympy.polys.polyutils import _sort_gens

from porewater_tools.derive import (
    Chapter,
    Eq,
    Root,
    evaluate,
    fewest_terms,
    fit_polynomial,
    reach,
    symbol,
)
from porewater_tools.derive.numeric.balls import Undefined
from porewater_tools.verify.proving import reduces_to_zero
from porewater_tools.verify.sampling import Domain

x = symbol("x", "x", "a number", "1", "[0, inf)", typical=(0.1, 5))
y = symbol("y", "y", "another number", "1", "(0, 1]")
n = symbol("n", "n", "an index", "1", "[0, inf)", integer=True)


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        (sympy.Sum(sympy.exp(-n * x), (n, 0, sympy.oo)), lambda: 1 / (1 - mp.exp(-2))),
        (sympy.Sum(1 / (n + 1) ** 2, (n, 0, sympy.oo)), lambda: mp.pi**2 / 6),
        (sympy.Integral(sympy.sqrt(y), (y, 0, x)), lambda: mp.sqrt(32) / 3),
        (Root(y**3 - x, y, 0, 5), lambda: mp.cbrt(2)),
        (Root(y * sympy.exp(y) - 15000 * x, y, 0, 30000), lambda: mp.lambertw(30000)),
        (sympy.Derivative(sympy.sin(x), x), lambda: mp.cos(2)),
        (sympy.Limit((sympy.exp(x * y) - 1) / y, y, 0), lambda: 2),
    ],
)
def test_values_have_45_digits(expr, expected):
    with mp.workdps(60):
        right = expected()
    assert abs(evaluate(expr, {x: 2}) - right) < mp.mpf(10) ** -45


@pytest.mark.parametrize(
    "expr", [sympy.log(x - 3), 1 / (x - 2), Root(y + x, y, 0, 1), sympy.Sum(x**n, (n, 0, sympy.oo))]
)
def test_no_real_value_is_no_value(expr):
    with pytest.raises(Undefined):
        evaluate(expr, {x: 2})


def test_root_at_the_end_of_a_narrow_bracket_survives_rounding():
    for value in (3e-10, 7e-12, 1e-15):
        low = sympy.pi * x**2
        root = Root(sympy.sqrt(y / sympy.pi) - x, y, low, low * (1 + x**2))
        assert abs(evaluate(root / low - 1, {x: value})) < 1e-45


def test_order_of_e_and_e0_is_not_left_to_the_hash_seed():
    e, e0 = (symbol(name, name, "a void ratio") for name in ("e", "e0"))
    assert _sort_gens([e, e0]) == _sort_gens([e0, e])


def test_prover_does_not_take_a_root_of_a_square_for_granted():
    assert reduces_to_zero(sympy.sin(2 * x) - 2 * sympy.sin(x) * sympy.cos(x))
    assert not reduces_to_zero(sympy.sqrt((x - 1) ** 2) - (x - 1))


def test_boundary_reaches_closed_ends_and_the_edge_of_a_condition():
    points = list(Domain([x, y], [x * y < 1]).points(6))
    assert any(point[x] == 0 for point in points)
    assert any(point[y] == 1 for point in points)
    assert any(1 - 1e-7 < point[x] * point[y] < 1 for point in points)
    assert all(point[x] * point[y] < 1 and point[y] > 0 for point in points)


def test_truncations_are_chosen_from_their_bounds():
    assert fewest_terms(2 ** (-n), n, 1e-3) == 10
    assert reach(x**2, x, 2, 0.1, 9) == sympy.Rational(14, 10)
    polynomial = fit_polynomial(sympy.exp(x), x, 0, 1, 1e-12)
    assert len(polynomial.args) < 13
    assert all(abs(evaluate(polynomial - sympy.exp(x), {x: i / 10})) < 2e-12 for i in range(11))


def test_the_root_of_an_integral_has_45_digits():
    z = symbol("z", "z", "an upper limit", "1", "[0, inf)")
    root = Root(sympy.Integral(sympy.sqrt(y) + sympy.exp(y), (y, 0, z)) - x, z, 0, 5)
    found = evaluate(root, {x: 4})
    with mp.workdps(50):
        assert abs(2 * mp.sqrt(found) ** 3 / 3 + mp.expm1(found) - 4) < 1e-45


def test_an_endless_integral_of_what_does_not_vanish_is_infinite():
    assert evaluate(sympy.Integral(1 + sympy.exp(-y), (y, 0, x)), {x: mp.inf}) == mp.inf


def test_a_law_follows_its_parameter_where_that_is_the_running_variable():
    u, v, slope = (symbol(name, name, "a positive number", "1", "(0, inf)") for name in "uvs")
    chapter = Chapter("Laws")
    law = chapter.family("law", "law")
    g = law.function("g", v, [u])
    linear = chapter.member(
        law, "linear", "Linear.", [chapter.define("", Eq(v, slope * u))], [slope]
    )
    at = {law: linear, slope: 2, u: 1}
    for expr, expected in [
        (sympy.Integral(slope * g(u), (slope, 0, 1)), 1 / 3),
        (sympy.Integral(g(slope * g(u)), (slope, 0, 1)), 1 / 4),
        (sympy.Derivative(g(slope * g(u)), slope), 12),
    ]:
        assert float(evaluate(expr, at)) == pytest.approx(expected, rel=1e-15)


def test_typical_points_stay_within_an_enormous_range():
    wide = symbol("w", "w", "any size", "1", "(0, inf)", typical=(1e-200, 1e200))
    assert all(1e-200 <= point[wide] <= 1e200 for point in Domain([wide]).interior(20))
