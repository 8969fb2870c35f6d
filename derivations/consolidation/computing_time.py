"""The time to a degree, without iteration."""

from sympy import Piecewise, Rational, log

from porewater_tools.derive import fit_polynomial, inline, put, reach

from ..symbols.flow import M, T, U, m, power
from .computing import rate_bound
from .opening import ROUNDING, chapter
from .solutions import eigenvalue
from .waiting import early_time, exact_time, time_factor

DEGREE_SWITCH = reach(put(rate_bound * T, early_time), U, 10 * ROUNDING, 0.05, 0.9)
one_term = -log(1 - U) / put(M**2, eigenvalue, {m: 0})
remainder = put(exact_time.rhs - one_term, {U: 1 - power ** Rational(1, 8)})
polynomial = fit_polynomial(remainder, power, 0, (1 - DEGREE_SWITCH) ** 8, 2e-16)
quick_time = chapter.approximate(
    f"""The first Fourier term alone gives a logarithm. The others decay as its 9th, 25th and higher
    powers, so their correction is a smooth function of {inline((1 - U) ** 8)}. The generator fits a
    Chebyshev polynomial to it at 50 digits, and the library needs no iteration.""",
    exact_time,
    Piecewise(
        (early_time.rhs, U <= DEGREE_SWITCH),
        (one_term + put(polynomial, {power: (1 - U) ** 8}), True),
    ),
    relative=2e-14,
    points=30,
)
chapter.evaluate_by(time_factor, quick_time)
