"""Terzaghi's consolidation: equations (29) to (32) of Jin and others, and their solution."""

from sympy import (
    Derivative,
    Integral,
    Max,
    Min,
    Piecewise,
    Rational,
    Sum,
    UnevaluatedExpr,
    cos,
    erf,
    erfc,
    exp,
    expand,
    factor,
    log,
    oo,
    pi,
    sign,
    sin,
    solve,
    sqrt,
)

from porewater_tools.derive import (
    Chapter,
    Eq,
    Root,
    Step,
    expm1,
    fewest_terms,
    fit_polynomial,
    inline,
    log1p,
    put,
    reach,
)
from porewater_tools.derive.symbols import Expr

from .permeability import final_settlement as settlement_by_void_ratio, linear, progress
from .sources import JIN
from .symbols.flow import (
    H,
    M,
    N,
    S_final,
    T,
    T_late,
    T_ramp,
    T_span,
    T_start,
    U,
    U_ramp,
    Z,
    Z_near,
    amplitude,
    area,
    av,
    cv,
    e0,
    error_bound,
    faces,
    flux,
    gamma_w,
    k,
    m,
    mv,
    n,
    phi,
    power,
    rate,
    rest,
    t,
    tau,
    thickness,
    u,
    u0,
    z,
)

chapter = Chapter(
    "Terzaghi's consolidation",
    purpose="""How fast a clay layer settles and its excess pore pressure dies away. The solution is
    exact at every time: two series share the work, each cut off where a derived bound says that the
    rest is below rounding. It can serve as the reference for a numerical code.""",
    limits="""One uniform, saturated layer, with vertical flow and small strain. Permeability and
    compressibility are constant, there is no creep, and the initial excess pore pressure is the same
    at every depth.""",
    source=JIN,
)
ROUNDING = 1e-16
"""What a truncation may leave out, as a part of the result."""

chapter.section("The equation")

pressure, flow = u.of(z, t), flux.of(z, t)
continuity = chapter.law(
    "The water that leaves a slice is the volume that it loses as its effective stress rises.",
    Eq(flow.diff(z), mv * pressure.diff(t)),
    JIN.eq(29),
)
darcy = chapter.law(
    "The water flows by Darcy's law.", Eq(flow, k / gamma_w * pressure.diff(z)), JIN.eq(30)
)
diffusion = chapter.solve("Together they give", continuity, pressure.diff(t), darcy)
coefficient = chapter.compute(
    "whose factor is the coefficient of consolidation.",
    Eq(cv, diffusion.rhs / pressure.diff(z, 2)),
    diffusion,
)
chapter.agrees(diffusion, JIN.eq(31), printed=cv * pressure.diff(z, 2), using=[coefficient])
volume = chapter.define("In terms of the void ratio,", Eq(mv, av / (1 + e0)))
chapter.agrees(coefficient, JIN.eq(32), printed=k * (1 + e0) / (av * gamma_w), using=[volume])
chapter.export(
    "volume_compressibility",
    "Coefficient of volume compressibility m_v.",
    volume,
    [av, e0],
    example={av: 2.5e-4, e0: 0.8},
)
chapter.export(
    "coefficient_of_consolidation",
    "Coefficient of consolidation c_v, in the time unit of k.",
    coefficient,
    [k, mv, gamma_w],
    defaults={gamma_w: 9.81},
    example={k: 0.02, mv: 1.4e-4},
)

time_scale = chapter.define(f"With the drainage path {H}, measure time by", Eq(T, cv * t / H**2))
depth_scale = chapter.define("depth by", Eq(Z, z / H))
chapter.reduces(depth_scale, to=1, when={z: H})
pressure_scale = chapter.define("and pressure by its initial value.", Eq(u, u0 * phi))
chapter.satisfies(
    f"{time_scale} and {depth_scale} leave no constant in {diffusion}.",
    Eq(time_scale.rhs.diff(t), cv * depth_scale.rhs.diff(z) ** 2),
)
ratio = phi.of(Z, T)
heat = chapter.compute(
    "No constant is then left in the equation.",
    Eq(
        ratio.diff(T), cv * depth_scale.rhs.diff(z) ** 2 / time_scale.rhs.diff(t) * ratio.diff(Z, 2)
    ),
    diffusion,
    time_scale,
    depth_scale,
)
chapter.say(
    f"""At first {inline(Eq(phi, 1))}. The face {inline(Eq(Z, 0))} is drained, so {phi} is zero there, and no
    water crosses {inline(Eq(Z, 1))}, which is a sealed base, or the middle
    of a layer that drains both ways."""
)


def _meets_boundaries(what: str, step: Step, expr: Expr) -> None:
    chapter.satisfies(
        f"{what} {step} vanishes at the drained face.", Eq(expr, 0), {Z: 0}, using=[step]
    )
    chapter.satisfies(
        f"{what} {step} lets no water through the base.", Eq(expr.diff(Z), 0), {Z: 1}, using=[step]
    )


chapter.section("The Fourier series, for late times")

mode = chapter.state(
    "Separating the variables gives solutions that vanish at the drained face.",
    Eq(ratio, amplitude * sin(M * Z) * exp(-(M**2) * T)),
    satisfies=[heat],
)
first, second = sorted(solve(put(mode.rhs.diff(Z), {Z: 1, T: 0, amplitude: 1}) / M, M))
eigenvalue = chapter.compute(
    f"No flow at the base needs {inline(Eq(cos(M), 0))}, and so, for {m} = 0, 1, 2 and on,",
    Eq(M, factor(first + m * (second - first))),
    mode,
)
shape = put(sin(M * Z), eigenvalue)
weight = chapter.compute(
    "The sines are orthogonal, so the uniform start gives each the amplitude",
    Eq(amplitude, factor(shape.integrate((Z, 0, 1)) / (shape**2).integrate((Z, 0, 1)))),
    mode,
    eigenvalue,
)
term = put(mode, weight, eigenvalue)
fourier = chapter.compute(
    "The solution is their sum.", Eq(phi, Sum(term, (m, 0, oo))), mode, weight, eigenvalue
)
chapter.satisfies(f"Each term of {fourier} satisfies {heat}.", heat, {ratio: fourier.rhs.function})
_meets_boundaries("Each term of", fourier, fourier.rhs.function)
chapter.differs(
    fourier,
    JIN.eq(33),
    printed=Sum(4 / (pi * n) * sin(n * pi * Z / 2) * exp(-(n**2) * pi**2 * T / 4), (n, 1, oo)),
    reason="The sum is over odd numbers only, as the note below its eq. (35) means to say.",
    where=[T > 0.01],
)
mean_term = term.integrate((Z, 0, 1))
late_rest = chapter.compute(
    "Its mean over the depth is", Eq(rest, Sum(mean_term, (m, 0, oo))), fourier
)
chapter.reduces(late_rest, to=1, when={T: 0})
average = chapter.define(
    "Strain is proportional to the pressure that has gone, so the degree of consolidation is",
    Eq(U, 1 - rest),
)
late_degree = chapter.substitute("that is,", average, late_rest)

chapter.section("The series of images, for early times")

spread = 2 * sqrt(T)
half_space = chapter.state(
    "Early on, that needs thousands of terms. But the layer then drains as if it had no base:",
    Eq(ratio, erf(Z / spread)),
    satisfies=[heat],
)
pair = (-1) ** n * (erfc((2 * n - Z) / spread) - erfc((2 * n + Z) / spread))
images = chapter.rewrite(
    "Reflecting this in both faces, again and again, gives the same solution in another form.",
    fourier,
    half_space.rhs + Sum(pair, (n, 1, oo)),
    where=[T > 0.005, T < 3],
    sampled=12,
)
chapter.satisfies(f"Each term of {images} satisfies {heat}.", heat, {ratio: pair})
chapter.reduces(
    images,
    to=1,
    when={T: 0},
    limit=True,
    sampled=4,
    text=f"{images} starts from the initial condition.",
)
early_rate = chapter.compute(
    "The layer settles as fast as water leaves through the drained face.",
    Eq(rate, put(half_space.rhs.diff(Z), {Z: 0}) + Sum(put(pair.diff(Z), {Z: 0}), (n, 1, oo))),
    images,
)
image_degree = 4 * (-1) ** n * (sqrt(T / pi) * exp(-(n**2) / T) - n * erfc(n / sqrt(T)))
leading = early_rate.rhs.as_independent(Sum)[0].integrate((T, 0, T))
early_degree = chapter.rewrite(
    "Integrating term by term,",
    late_degree,
    leading + Sum(image_degree, (n, 1, oo)),
    where=[T > 0.005, T < 3],
    sampled=12,
)
chapter.satisfies(
    f"Each term of {early_degree} has its term of {early_rate} as its slope.",
    Eq(image_degree.diff(T), put(pair.diff(Z), {Z: 0})),
)

chapter.section("Where to cut each series off")

chapter.say(
    """The images alternate in sign and shrink, so the error of stopping is less than the first that is
    left out. The library keeps only the leading term, for as long as that error is within rounding."""
)
early_degree_bound = chapter.compute(
    f"As a part of that term, the error in {U} is at most",
    Eq(error_bound, expand(-put(image_degree, {n: 1}) / leading)),
    early_degree,
)
early_pressure_bound = chapter.compute(
    f"and the error in {phi}, which is greatest at the base,",
    Eq(error_bound, -put(pair, {n: 1, Z: 1})),
    images,
)
fall = factor(expand(put(M**2, eigenvalue, {m: N + 1}) - put(M**2, eigenvalue, {m: N})))
late_bound = chapter.compute(
    f"""Past the first {N} Fourier terms, each is smaller than the one before by at least a fixed factor.
    A geometric series therefore bounds all that is left out of {phi} or {U}.""",
    Eq(
        error_bound,
        put(amplitude * exp(-(M**2) * T), weight, eigenvalue, {m: N}) / (1 - exp(-fall * T)),
    ),
    fourier,
)
for series, bound, kept, among in (
    (early_degree, early_degree_bound.rhs * leading, leading, [T > 0.05, T < 0.5]),
    (images, early_pressure_bound.rhs, half_space.rhs, [T > 0.03, T < 0.5, Z <= 1]),
    (fourier, late_bound.rhs, Sum(term, (m, 0, N - 1)), [T > 0.005, T < 0.2]),
):
    chapter.holds(
        f"The error of cutting off {series} is within its bound.",
        abs(series.lhs - kept) <= bound,
        using=[series],
        where=among,
        points=8,
    )

# The bound on the rate, which is the slowest series to converge, sets one switch for all the means.
rate_bound = -put(pair.diff(Z) / half_space.rhs.diff(Z), {n: 1}, {Z: 0})
SWITCH = reach(rate_bound, T, 4 * ROUNDING, 0.001, 1)
PRESSURE_SWITCH = reach(early_pressure_bound, T, 10 * ROUNDING, 0.001, 1)
FEW_TERMS_FROM = 8 * PRESSURE_SWITCH


def _cut(summand: Expr, start: Expr, tolerance: float, scale: Expr = 1) -> Expr:
    """The Fourier series with the terms that it needs from a time factor on."""
    terms = fewest_terms(put(late_bound.rhs * scale, {T: start}), N, tolerance)
    return Sum(summand, (m, 0, terms - 1))


at_start, CROSSOVER = Eq(T, 0), Rational(1, 8)
exact_degree = chapter.compute(
    "Each series converges quickly on its own side of any middling time, so the exact degree is",
    Eq(U, Piecewise((0, at_start), (early_degree.rhs, T < CROSSOVER), (late_degree.rhs, True))),
    early_degree,
    late_degree,
)
chapter.satisfies(
    f"{exact_degree} is one minus the mean of {fourier} over the depth.",
    Eq(U, 1 - rest),
    exact_degree,
    late_rest,
    where=[T > 0.005],
    sampled=12,
)
late_mean = _cut(mean_term, SWITCH, ROUNDING, scale=put(1 / M, eigenvalue, {m: N}))
quick_degree = chapter.approximate(
    "and the bounds give the library's switch and number of terms.",
    exact_degree,
    Piecewise((leading, T <= SWITCH), (1 - late_mean, True)),
    relative=1e-15,
)

exact_rate = chapter.compute(
    "Its slope is",
    Eq(
        rate,
        Piecewise(
            (oo, at_start),
            (early_rate.rhs, T < CROSSOVER),
            (Sum(-mean_term.diff(T), (m, 0, oo)), True),
        ),
    ),
    early_rate,
    late_degree,
)
late_rate = _cut(-mean_term.diff(T), SWITCH, 4 * ROUNDING, scale=put(M, eigenvalue, {m: N}))
quick_rate = chapter.approximate(
    "or, cut off in the same way,",
    exact_rate,
    Piecewise((leading.diff(T), T <= SWITCH), (late_rate, True)),
    relative=1e-15,
)
degree_rate = chapter.export(
    "degree_rate",
    "Slope of the degree of consolidation against the time factor; infinite at the start.",
    exact_rate,
    [T],
    computed_by=[quick_rate],
    example={T: 0.2},
)
degree = chapter.export(
    "degree",
    "Average degree of consolidation at a time factor: exactly 0 at 0, and 1 at infinity.",
    exact_degree,
    [T],
    computed_by=[quick_degree],
    derivatives={T: degree_rate},
    example={T: 0.2},
)

exact_rest = chapter.compute(
    f"Late in consolidation {inline(1 - U)} would lose its digits, so the mean pressure is summed directly.",
    Eq(rest, Piecewise((1 - degree(T), T < CROSSOVER), (late_rest.rhs, True))),
    late_rest,
    average,
)
chapter.satisfies(
    f"{exact_rest} is what {average} leaves.", Eq(rest, 1 - degree(T)), exact_rest, sampled=12
)
quick_rest = chapter.approximate(
    "The library evaluates",
    exact_rest,
    Piecewise((1 - leading, T <= SWITCH), (late_mean, True)),
    relative=1e-15,
)
mean_pressure_ratio = chapter.export(
    "mean_pore_pressure_ratio",
    "Mean excess pore pressure over its initial value: one less the degree, without loss of digits.",
    exact_rest,
    [T],
    computed_by=[quick_rest],
    example={T: 20},
)

folded = chapter.define(
    "A layer that drains both ways is symmetric, so the pressure depends on",
    Eq(Z_near, Min(Z, 2 - Z)),
)
early, late = (put(series, {Z: Z_near}) for series in (images, fourier))
exact_pressure = chapter.compute(
    "The drained face is taken to be drained from the first instant.",
    Eq(phi, Piecewise((sign(Z_near), at_start), (early, T < CROSSOVER), (late, True))),
    images,
    fourier,
)
chapter.satisfies(
    f"{exact_pressure} is {fourier} in both halves of the layer.",
    Eq(phi, fourier.rhs),
    exact_pressure,
    folded,
    where=[T > 0.005],
    sampled=12,
)
chapter.reduces(exact_pressure, to=1, when={T: 0}, using=[folded], sampled=4)
quick_pressure = chapter.approximate(
    "The library uses a shorter series once it can, and never lets rounding carry the sum past 1.",
    exact_pressure,
    Piecewise(
        (sign(Z_near), at_start),
        (put(half_space, {Z: Z_near}), T <= PRESSURE_SWITCH),
        (Min(1, _cut(late.function, PRESSURE_SWITCH, 10 * ROUNDING)), T <= FEW_TERMS_FROM),
        (_cut(late.function, FEW_TERMS_FROM, 10 * ROUNDING), True),
    ),
    absolute=2e-15,
)
pressure_ratio = chapter.export(
    "pore_pressure_ratio",
    """Excess pore pressure over its initial value. A depth ratio of 1 is the sealed base, or the
    middle of a layer that drains both ways; 2 is the second drained face.""",
    exact_pressure,
    [Z, T],
    using=[folded],
    computed_by=[quick_pressure],
    example={Z: 1, T: 0.2},
)
chapter.figure("isochrones", "Isochrones of excess pore pressure.")

chapter.section("The time to a degree")

early_time = chapter.solve("While the leading term suffices, the inverse is", Eq(U, leading), T)
exact_time = chapter.compute(
    "In general it is the root of an equation, and there is one since the degree only rises.",
    Eq(
        T,
        Piecewise(
            (oo, Eq(U, 1)),
            (Root(degree(tau) - U, tau, early_time.rhs, -pi / 4 * log1p(-(U**2))), True),
        ),
    ),
    exact_degree,
    early_time,
)
chapter.satisfies(f"{exact_time} inverts {exact_degree}.", Eq(degree(T), U), exact_time, sampled=6)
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
time_factor = chapter.export(
    "time_factor",
    "Time factor at which a degree of consolidation is reached; infinite for a degree of 1.",
    exact_time,
    [U],
    computed_by=[quick_time],
    example={U: 0.9},
)
chapter.figure("degree", "The degree of consolidation against the time factor.")

chapter.section("A load that is applied gradually")

late_area = mean_term / (mean_term.diff(T) / mean_term)
image_area = (
    4
    * (-1) ** n
    * (
        2 * (T + n**2) * sqrt(T / pi) * exp(-(n**2) / T)
        - n * (3 * T + 2 * n**2) * erfc(n / sqrt(T))
    )
    / 3
)
chapter.satisfies(
    f"The images of the next integral have those of {early_degree} as slopes.",
    Eq(image_area.diff(T), image_degree),
)
early_area = leading.integrate((T, 0, T))
exact_area = chapter.compute(
    """Each increment of load consolidates on its own, so we need the integral of the degree. Its images
    are stated, and proved by differentiation.""",
    Eq(
        area,
        Piecewise(
            (0, at_start),
            (early_area + Sum(image_area, (n, 1, oo)), T < CROSSOVER),
            (T + Sum(put(late_area, {T: 0}), (m, 0, oo)).doit() - Sum(late_area, (m, 0, oo)), True),
        ),
    ),
    early_degree,
    late_degree,
)
chapter.satisfies(
    f"{exact_area} has {exact_degree} as its slope.",
    Eq(Derivative(exact_area.rhs, T), degree(T)),
    using=[exact_area],
    sampled=8,
)
span = chapter.define(
    f"Let the load rise steadily until {T_ramp}, and then stay. Loading has gone on for",
    Eq(T_span, Min(T, T_ramp)),
)
youngest = chapter.define("and the last increment has had", Eq(T_start, T - T_span))
exact_ramp = chapter.compute(
    "Settlement, as a part of its final value, is then",
    Eq(
        U_ramp,
        Piecewise(
            (degree(T), Eq(T_ramp, 0) | at_start | Eq(T, oo)),
            ((exact_area.rhs - put(exact_area, {T: T_start})) / T_ramp, True),
        ),
    ),
    exact_area,
)
RAMP = [span, youngest]
for now, end in ((Rational(1, 20), Rational(1, 5)), (Rational(3, 10), Rational(1, 5))):
    chapter.satisfies(
        f"{exact_ramp} is the superposition integral, by quadrature at {inline(Eq(T, now))}.",
        Eq(U_ramp, Integral(degree(tau), (tau, max(now - end, 0), now)) / T_ramp),
        exact_ramp,
        youngest,
        span,
        {T: now, T_ramp: end},
        sampled=1,
    )
chapter.reduces(
    exact_ramp, to=degree(T), when={T_ramp: 0}, limit=True, using=RAMP, where=[T > 0.2], sampled=2
)
late_span = chapter.define(
    "That difference cancels when loading is quick. So the library splits the interval at the switch, with",
    Eq(T_late, Min(T_span, Max(T - SWITCH, 0))),
)
low, high, late_start = Min(T_start, SWITCH), Min(T, SWITCH), Max(T_start, SWITCH)
early_mean = (
    early_area
    / T ** Rational(3, 2)
    * (high + sqrt(high) * sqrt(low) + low)
    / (sqrt(high) + sqrt(low))
)
late_loss = put(late_area, {T: late_start}) * expm1(-put(M**2, eigenvalue) * T_late)
quick_ramp = chapter.approximate(
    "after it, and integrates each side in a form that does not cancel.",
    exact_ramp,
    Piecewise(
        (degree(T), Eq(T_ramp, 0) | at_start | Eq(T, oo)),
        (
            UnevaluatedExpr((T_span - T_late) / T_ramp) * early_mean
            + (T_late - Sum(late_loss, late_mean.limits[0])) / T_ramp,
            True,
        ),
    ),
    relative=2e-15,
    using=[*RAMP, late_span],
    points=40,
)
chapter.export(
    "ramp_degree",
    """Settlement over its final value, under a load that rises steadily until the time factor
    tv_ramp and then stays.""",
    exact_ramp,
    [T, T_ramp],
    using=RAMP,
    computed_by=[quick_ramp, late_span],
    example={T: 0.3, T_ramp: 0.2},
)

chapter.section("In an engineer's terms")

path = chapter.define(
    "A layer drains through its top alone, or through top and base.", Eq(H, thickness / faces)
)
chapter.reduces(path, to=thickness / 2, when={faces: 2})
SCALES = [time_scale, path]
LAYER = {cv: 1.5, thickness: 6}
ONE_FACE = {faces: 1}

degree_now = chapter.compute(f"At a time {t} it has reached", Eq(U, degree(T)), exact_degree)
chapter.satisfies(
    f"{degree_now} is {late_degree}.", late_degree, degree_now, where=[T > 0.01], sampled=4
)
chapter.export(
    "degree_at",
    "Degree of consolidation of a layer at a time.",
    degree_now,
    [t, cv, thickness, faces],
    using=SCALES,
    defaults=ONE_FACE,
    example={t: 2, **LAYER, faces: 2},
)
total = chapter.substitute(
    f"By {settlement_by_void_ratio} and {linear}, its final settlement is",
    settlement_by_void_ratio,
    linear,
    {av: mv * (1 + e0)},
)
chapter.satisfies(
    f"{total} is {settlement_by_void_ratio}.", settlement_by_void_ratio, total, linear, volume
)
chapter.export(
    "final_settlement",
    "Settlement of a layer of constant compressibility, once u0 has gone.",
    total,
    [u0, mv, thickness],
    valid={mv * abs(u0) < 0.25: "the theory is one of small strain"},
    requires={mv * u0 < 1: "a layer cannot settle by its whole thickness"},
    example={u0: 100, mv: 5e-4, thickness: 6},
)
settlement = chapter.substitute(f"and by {progress} it has so far settled by", progress, degree_now)
chapter.satisfies(f"{settlement} satisfies {progress}.", progress, settlement, degree_now)
chapter.export(
    "settlement",
    "Settlement of a layer at a time.",
    settlement,
    [t, S_final, cv, thickness, faces],
    using=SCALES,
    defaults=ONE_FACE,
    example={t: 2, S_final: 0.3, **LAYER, faces: 2},
)
pore_pressure = chapter.substitute(
    "The excess pore pressure is", pressure_scale, {phi: pressure_ratio(Z, T)}
)
chapter.satisfies(
    f"{pore_pressure} satisfies {diffusion} in the layer's own units.",
    Eq(
        Derivative(put(pore_pressure, depth_scale, time_scale), t),
        cv * Derivative(put(pore_pressure, depth_scale, time_scale), z, 2),
    ),
    where=[z < H],
    sampled=3,
)
chapter.reduces(pore_pressure, to=u0, when={T: 0}, sampled=4)
IN_THE_LAYER = {z <= thickness: "the point must lie in the layer"}
chapter.export(
    "pore_pressure",
    "Excess pore pressure at a depth and a time.",
    pore_pressure,
    [z, t, u0, cv, thickness, faces],
    using=[depth_scale, *SCALES],
    defaults=ONE_FACE,
    requires=IN_THE_LAYER,
    example={z: 3, t: 2, u0: 100, **LAYER, faces: 2},
)
wait = chapter.solve("and a given degree takes the time", time_scale, t, {T: time_factor(U)})
chapter.export(
    "time_to_degree",
    "Time until a layer reaches a degree of consolidation.",
    wait,
    [U, cv, thickness, faces],
    using=[path],
    defaults=ONE_FACE,
    example={U: 0.9, **LAYER, faces: 2},
)
chapter.example(
    "A clay layer between two sands",
    """A wide fill adds 100 kPa to 6 m of clay. What has happened after two years, and
    what does a piezometer in the middle read?""",
    {thickness: 6, faces: 2, k: 0.0075, mv: 5e-4, gamma_w: 9.81, u0: 100, t: 2, z: 3},
    [coefficient, path, time_scale, total, settlement, depth_scale, pore_pressure],
    time_unit="yr",
)
