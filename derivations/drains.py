"""Radial consolidation round a vertical drain, under equal strain."""

from sympy import (
    Abs,
    Integral,
    Limit,
    Max,
    Min,
    Piecewise,
    Rational,
    Sum,
    UnevaluatedExpr,
    erf,
    exp,
    expand,
    factor,
    factorial,
    log,
    oo,
    pi,
    sign,
    sqrt,
    tan,
    tanh,
)

from porewater_tools.derive import (
    Chapter,
    Eq,
    Polynomial,
    Root,
    Source,
    evaluate,
    expm1,
    fewest_terms,
    inline,
    log1p,
    put,
)
from porewater_tools.derive.symbols import Expr

from .consolidation import (
    SWITCH,
    degree,
    late_rest,
    late_span,
    leading,
    path,
    span,
    time_scale,
    youngest,
)
from .symbols.drains import (
    G,
    Lambda,
    T_early,
    T_h,
    T_hr,
    U_h,
    U_v,
    allowed_time,
    along,
    band_thickness,
    band_width,
    c_h,
    capacity,
    cell_area,
    d_e,
    d_w,
    decay_span,
    early_area,
    fraction,
    inner,
    k_h,
    kappa,
    lag,
    length,
    mean_mu_w,
    mu,
    mu_w,
    n,
    n_least,
    n_trial,
    outer,
    q_w,
    ramp_time,
    rate,
    root_span,
    s,
    spacing,
    strain_rate,
    u_cell,
    u_mean,
    u_w,
    well_factor,
    x,
    y,
    y_n,
    y_s,
    y_w,
    z,
)
from .symbols.flow import (
    H,
    N,
    T,
    T_late,
    T_ramp,
    T_span,
    T_start,
    U,
    U_ramp,
    cv,
    faces,
    gamma_w,
    m,
    mv,
    phi,
    t,
    tau,
    thickness,
    u0,
)

HANSBO = Source(
    "Hansbo (1981)",
    "S. Hansbo",
    "Consolidation of fine-grained soils by prefabricated drains",
    "10th ICSMFE, volume 3, 677-682; as given in the documentation of R. T. Walker's geotecha",
)
GEOTECHA = Source(
    "geotecha", "R. T. Walker", "geotecha", "Software; the expected values of its tests"
)

chapter = Chapter(
    "Vertical drains",
    purpose="""How fast clay consolidates when vertical drains shorten the way out for its water, and
    how closely the drains must stand to reach a given degree in a given time.""",
    limits="""Strain is small and equal across each drain's cell, the soil's constants do not change,
    and the drains pass through the whole layer. The smear zone has one permeability, and the
    compressibility of the undisturbed soil. Well resistance is Hansbo's approximation.""",
    source=HANSBO,
)

chapter.section("The cell of one drain")

pattern = chapter.family("pattern", "the grid on which the drains stand")
area_of = pattern.function("cell_area", cell_area, [spacing])
square = chapter.define("On a square grid, each drain serves the area", Eq(cell_area, spacing**2))
chapter.satisfies(
    f"{square} is the area nearer to this drain than to its four neighbours.",
    Eq(cell_area, 4 * (spacing / 2) ** 2 * tan(pi / 4)),
    square,
)
triangular = chapter.define(
    "and on a grid of equilateral triangles,", Eq(cell_area, sqrt(3) * spacing**2 / 2)
)
chapter.satisfies(
    f"{triangular} is the area nearer to this drain than to its six neighbours.",
    Eq(cell_area, 6 * (spacing / 2) ** 2 * tan(pi / 6)),
    triangular,
)
chapter.member(pattern, "square", "Drains at the corners of squares.", [square])
chapter.member(
    pattern, "triangular", "Drains at the corners of equilateral triangles.", [triangular]
)
same_area = chapter.assume(
    "The cell is taken to be a cylinder of that area,", Eq(pi * d_e**2 / 4, area_of(spacing))
)
cylinder = chapter.solve(
    "whose diameter is 1.128 spacings on the square grid, and 1.050 on the triangular.",
    same_area,
    d_e,
    pick=lambda diameter: not diameter.could_extract_minus_sign(),
)
chapter.holds(
    f"By {cylinder}, neighbouring cylinders overlap.", d_e > spacing, using=[cylinder], points=4
)
influence_diameter = chapter.export(
    "influence_diameter",
    "Diameter of the cylinder of soil that one drain of a grid serves.",
    cylinder,
    [spacing, pattern],
    example={spacing: 1.5, pattern: "triangular"},
)
same_perimeter = chapter.assume(
    "A band drain is taken to act as a round one of the same perimeter,",
    Eq(pi * d_w, 2 * (band_width + band_thickness)),
)
band = chapter.solve("so that", same_perimeter, d_w)
chapter.export(
    "band_drain_diameter",
    "Equivalent diameter of a band drain.",
    band,
    [band_width, band_thickness],
    example={band_width: 0.1, band_thickness: 0.004},
)

chapter.section("The drain factor")

radius, cell_radius = x * d_e / (2 * n), d_e / 2
outflow = chapter.law(
    f"""Measure the radius {x} in drain radii, so that the cell ends at {inline(Eq(x, n))}. All of the
    cell strains at one rate, and the water that this drives from beyond {x} crosses the circle
    there by Darcy's law.""",
    Eq(
        2 * pi * x * k_h / gamma_w * u_cell.of(x).diff(x),
        pi * (cell_radius**2 - radius**2) * strain_rate,
    ),
)
gradient = chapter.solve(
    f"""The gradient follows. In the smear zone, out to {inline(Eq(x, s))}, it is {kappa} times as
    steep.""",
    outflow,
    u_cell.of(x).diff(x),
)
drain_factor_defined = chapter.define(
    "The drain factor measures the mean pressure that is needed to keep up this flow.",
    Eq(u_mean, mu * gamma_w * strain_rate * d_e**2 / (8 * k_h)),
)
unit_pressure = put(drain_factor_defined, {mu: 1})
weighted_gradient = factor((1 - x**2 / n**2) * gradient.rhs / unit_pressure)
soil_share = chapter.define("Soil takes up this share of the cell:", Eq(y_n, 1 - 1 / n**2))
by_parts = chapter.compute(
    """The pressure is zero at an ideal drain. Integrated by parts, its mean over the soil is the
    gradient weighted by the share of the area that lies further out.""",
    Eq(
        mu,
        (kappa * Integral(weighted_gradient, (x, 1, s)) + Integral(weighted_gradient, (x, s, n)))
        / y_n,
    ),
    gradient,
    drain_factor_defined,
)
full_factor = chapter.compute(
    "The integrals are elementary.",
    Eq(
        mu,
        sum(
            weight * (primitive.subs(x, high) - primitive.subs(x, low))
            for primitive in [expand(expand(weighted_gradient).integrate(x))]
            for weight, low, high in ((kappa, 1, s), (1, s, n))
        )
        / y_n,
    ),
    by_parts,
)
chapter.satisfies(
    f"{full_factor} agrees with quadrature of {by_parts}.",
    Eq(full_factor.rhs, by_parts.rhs),
    full_factor,
    using=[soil_share],
    where=[s <= n],
    sampled=3,
)
chapter.agrees(
    full_factor,
    HANSBO,
    printed=n**2 / (n**2 - 1) * (log(n / s) + kappa * log(s) - Rational(3, 4))
    + s**2 / (n**2 - 1) * (1 - s**2 / (4 * n**2))
    + kappa / (n**2 - 1) * ((s**4 - 1) / (4 * n**2) - s**2 + 1),
    using=[soil_share],
)
ideal_factor = chapter.substitute(
    "Without smear it is Barron's factor.",
    full_factor,
    {s: 1},
    soil_share,
    form=lambda value: expand(factor(value) * (n**2 - 1)).collect(log(n), factor) / (n**2 - 1),
)
chapter.reduces(full_factor, to=ideal_factor, when={kappa: 1}, using=[soil_share])
chapter.reduces(full_factor, to=kappa * ideal_factor.rhs, when={s: n}, using=[soil_share])
usual_factor = log(n / s) + kappa * log(s) - Rational(3, 4)
chapter.satisfies(
    f"{full_factor} tends to the usual short form {inline(usual_factor)} as {n} grows.",
    Eq(Limit(put(full_factor, soil_share) - usual_factor, n, oo), 0),
    full_factor,
)


def _short_form_errors() -> list[list[object]]:
    rows = []
    for ratio in (2, 3, 5, 10, 20, 50):
        point = {n: ratio, s: 1, kappa: 1}
        full, short = evaluate(ideal_factor, point), evaluate(usual_factor, point)
        rows.append([str(ratio), full, short, 100 * (short / full - 1)])
    return rows


chapter.table(
    "The short form is too small for closely spaced drains, which is the unsafe side. No smear.",
    [f"{n}", f"{mu} by {ideal_factor}", f"{inline(log(n) - Rational(3, 4))}", "Error, %"],
    _short_form_errors,
)

chapter.section("A form that does not cancel")

ring_share = chapter.define(
    f"""As {n} tends to 1 the terms of {full_factor} cancel, and no digit is left by 1.00001. Describe
    instead a ring by the share of its outer circle that it takes,""",
    Eq(y, 1 - inner**2 / outer**2),
)
stable_share = chapter.rewrite(
    "taking the difference first.",
    ring_share,
    (outer - inner) / outer * (1 + inner / outer),
)
share = chapter.export(
    "_ring_share", "Share of a circle's area in a ring.", stable_share, [inner, outer]
)
ring = chapter.define(
    "If the ring were the outside of a cell, its resistance would be",
    Eq(G, log(outer / inner) - y / 2 - y**2 / 4),
)
chapter.satisfies(
    f"{ring} is the last integral of {by_parts}.",
    Eq(G, Integral(weighted_gradient, (x, s, n))),
    ring,
    ring_share,
    {inner: s, outer: n},
    where=[s <= n],
    sampled=3,
)
THIN = Rational(1, 4)
ring_terms = fewest_terms(3 * THIN**N / ((N + 3) * (1 - THIN)), N, 1e-16)
ring_series = y**3 * Polynomial(y, *(Rational(1, 2 * (j + 3)) for j in range(ring_terms)))
by_share = chapter.rewrite(
    "which is also", ring, -log(1 - y) / 2 - y / 2 - y**2 / 4, using=[ring_share]
)
thin_ring = chapter.approximate(
    f"""That is the series of a logarithm without its first two terms. For {inline(y < THIN)},
    {ring_terms} of the rest are enough.""",
    by_share,
    ring_series,
    relative=1e-16,
    where=[y <= THIN],
)
any_ring = chapter.compute(
    "The library chooses between the two.",
    Eq(G, Piecewise((thin_ring.rhs, y < THIN), (ring.rhs, True))),
    thin_ring,
    ring,
)
chapter.holds(
    f"{any_ring} is {ring} to a part in {inline(10**16)}.",
    10**16 * Abs(G - ring.rhs) <= ring.rhs,
    using=[any_ring, ring_share],
    where=[inner < outer],
)
resistance = chapter.export(
    "_ring_resistance",
    "Resistance of the outer ring of a cell.",
    ring,
    [inner, outer],
    using=[stable_share],
    computed_by=[any_ring],
)
stable_soil_share = chapter.rewrite("Three rings matter: all the soil,", soil_share, share(1, n))
intact_share = chapter.define("the undisturbed soil,", Eq(y_s, share(s, n)))
smear_share = chapter.define("and the smear zone.", Eq(y_w, share(1, s)))
SHARES = [stable_soil_share, intact_share, smear_share]
stable_factor = chapter.rewrite(
    f"In their terms {full_factor} is a sum of positive parts.",
    full_factor,
    (resistance(s, n) + kappa * (resistance(1, s) + y_s * y_w * (2 * y_s + y_w * (2 - y_s)) / 4))
    / y_n,
    using=SHARES,
)
for printed, at in (("0.936497825", (5, 1, 1)), ("10.07573309", (100, 8, 4))):
    point = dict(zip((n, s, kappa), at, strict=True))
    chapter.reproduces(stable_factor, GEOTECHA, printed=printed, at=point, using=SHARES)
drain_factor = chapter.export(
    "drain_factor",
    "The drain factor μ of equal-strain radial consolidation, in full, with a smear zone.",
    stable_factor,
    [n, s, kappa],
    using=SHARES,
    defaults={s: 1, kappa: 1},
    requires={s <= n: "the smear zone lies within the cell"},
    example={n: 20, s: 3, kappa: 2},
)

chapter.section("Well resistance")

drain_flow = chapter.law(
    f"""The drain carries what the soil gives up. If that is the same at all depths, then what passes
    the distance {z} from the outlet is the yield of the rest of the length {length}. A drain that
    discharges at both ends counts as two.""",
    Eq(q_w / gamma_w * u_w.of(z).diff(z), pi * d_e**2 / 4 * y_n * strain_rate * (length - z)),
)
drain_gradient = chapter.solve("So", drain_flow, u_w.of(z).diff(z))
at_depth = chapter.integrate(
    f"""The pressure in the drain, zero at the outlet, adds to that in the soil. On the scale of
    {drain_factor_defined} it adds to the drain factor""",
    mu_w,
    put(drain_gradient, {z: along}) / unit_pressure,
    (along, 0, z),
    form=factor,
)
chapter.agrees(
    at_depth,
    HANSBO,
    printed=pi * z * (2 * length - z) * k_h / q_w * (1 - 1 / n**2),
    using=[stable_soil_share],
)
chapter.export(
    "well_resistance",
    "What a drain's limited discharge adds to the drain factor, at a distance from its outlet.",
    at_depth,
    [z, length, k_h, q_w, n],
    using=[stable_soil_share],
    requires={z <= length: "the point lies on the drain; if both ends discharge, use the nearer"},
    example={z: 10, length: 20, k_h: 0.03, q_w: 100, n: 20},
)
averaged = chapter.integrate(
    "Its mean along the drain is", mean_mu_w, at_depth.rhs / length, (z, 0, length), form=factor
)
mean_well_resistance = chapter.export(
    "mean_well_resistance",
    "What a drain's limited discharge adds to the drain factor, averaged along it.",
    averaged,
    [length, k_h, q_w, n],
    using=[stable_soil_share],
    example={length: 20, k_h: 0.03, q_w: 100, n: 20},
)

chapter.section("Consolidation in time")

compression = chapter.law(
    "Under a constant load, the soil strains as its pore pressure falls.",
    Eq(strain_rate, -mv * u_mean.of(t).diff(t)),
)
coefficient = chapter.define("With", Eq(c_h, k_h / (mv * gamma_w)))
decay = chapter.solve(
    f"{drain_factor_defined} becomes",
    drain_factor_defined,
    u_mean.of(t).diff(t),
    {u_mean: u_mean.of(t)},
    compression,
    {k_h: c_h * k_h / coefficient.rhs},
)
decay_rate = chapter.compute(
    "The mean pressure decays at the rate", Eq(rate, -decay.rhs / u_mean.of(t)), decay
)
pressure = chapter.state(
    "so that", Eq(u_mean.of(t), u0 * exp(-rate * t)), satisfies=[decay], using=[decay_rate]
)
chapter.reduces(pressure, to=u0, when={t: 0})
radial_rate = chapter.export(
    "radial_rate",
    "Rate at which flow to the drains lowers the mean excess pore pressure, per unit of time.",
    decay_rate,
    [c_h, d_e, mu],
    example={c_h: 3, d_e: 1.575, mu: 3.3},
)
time_factor = chapter.define("In terms of the time factor", Eq(T_h, c_h * t / d_e**2))
plain_degree = chapter.compute(
    "the degree of consolidation is",
    Eq(U_h, 1 - put(pressure, decay_rate, {t: T_h * t / time_factor.rhs}) / u0),
    pressure,
    time_factor,
)
chapter.agrees(plain_degree, HANSBO, printed=1 - exp(-8 * T_h / mu))
radial_degree = chapter.rewrite(
    "or, keeping its digits at early times,", plain_degree, -expm1(-8 * T_h / mu)
)
chapter.export(
    "radial_degree",
    "Degree of consolidation by radial flow alone, after a sudden load.",
    radial_degree,
    [T_h, mu],
    example={T_h: 0.5, mu: 3.3},
)
inverse = chapter.state(
    "A given degree takes the time factor", Eq(T_h, -mu * log1p(-U_h) / 8), satisfies=[plain_degree]
)
chapter.satisfies(
    f"{inverse} undoes {plain_degree}.", Eq(put(inverse, plain_degree), T_h), sampled=4
)
chapter.export(
    "radial_time_factor",
    "Time factor ch t / de² at which radial flow alone gives a degree of consolidation.",
    inverse,
    [U_h, mu],
    example={U_h: 0.9, mu: 3.3},
)
chapter.example(
    "Half a year with drains",
    """Drains 0.066 m across stand 1.5 m apart on a triangular grid. Each then serves a cell of 1.575 m,
    which is 23.9 of its own diameters. Installing them has halved the permeability out to three.""",
    {d_e: 1.575, n: 23.9, s: 3, kappa: 2, c_h: 2, t: 0.5},
    [soil_share, full_factor, time_factor, plain_degree],
    time_unit="yr",
)

chapter.section("With vertical flow as well")

chapter.say(
    f"""Where water also leaves vertically, the two rates of loss add. Then the product of the two
    solutions is a solution, as Carrillo found. Let {phi} be Terzaghi's."""
)
both_ways = chapter.law(
    "The mean pressure in the cell obeys",
    Eq(u_mean.of(z, t).diff(t), cv * u_mean.of(z, t).diff(z, 2) - rate * u_mean.of(z, t)),
)
product = chapter.compute(
    "and so", Eq(u_mean.of(z, t), pressure.rhs * phi.of(z, t)), pressure, both_ways
)
chapter.satisfies(
    f"{product} satisfies {both_ways}.",
    both_ways,
    product,
    {phi.of(z, t).diff(t): cv * phi.of(z, t).diff(z, 2)},
)
remaining = chapter.compute(
    "Averaged over the depth, this is", Eq(1 - U, (1 - U_h) * (1 - U_v)), product
)
combined = chapter.solve("that is,", remaining, U, form=lambda value: U_v + factor(value - U_v))
chapter.export(
    "combined_degree",
    "Degree of consolidation by vertical and radial flow together, after a sudden load.",
    combined,
    [U_v, U_h],
    example={U_v: 0.2, U_h: 0.7},
)
sudden = chapter.substitute(
    "At a given time it is", combined, {U_v: degree(T), U_h: -expm1(-rate * t)}
)
chapter.satisfies(
    f"{sudden} is the mean of {product}.",
    Eq(1 - U, put(product, {phi.of(z, t): 1 - degree(T)}) / u0),
    sudden,
    where=[t < 1],
    sampled=4,
)
LAYER = {rate: 2.9, cv: 1.5, thickness: 12}
chapter.export(
    "degree_at",
    "Degree of consolidation of a layer with drains, at a time after a sudden load.",
    sudden,
    [t, rate, cv, thickness, faces],
    using=[time_scale, path],
    defaults={faces: 1},
    example={t: 0.5, **LAYER},
)

chapter.section("A load that is applied gradually")

loading = chapter.define(
    f"Let the load rise steadily until {T_hr} and then stay. So far, loading has gone on for",
    Eq(decay_span, 8 * Min(T_h, T_hr) / mu),
)
mean_degree = chapter.integrate(
    "Each increment consolidates on its own. At the end of that time their mean degree is",
    lag,
    1 - exp(-decay_span * fraction),
    (fraction, 0, 1),
    form=expand,
)
BRIEF = Rational(1, 2)
quick_mean = chapter.approximate(
    "which the library sums as a series where it would cancel.",
    mean_degree,
    Piecewise(
        (
            decay_span
            * Polynomial(decay_span, *(Rational((-1) ** j, factorial(j + 2)) for j in range(14))),
            decay_span < BRIEF,
        ),
        (mean_degree.rhs, True),
    ),
    relative=1e-16,
    points=24,
)
rested = put(radial_degree, {T_h: Max(T_h - T_hr, 0)})
radial_ramp = chapter.compute(
    "Any rest that follows combines with it, and gives the settlement over its final value.",
    Eq(
        U_ramp,
        Piecewise(
            (radial_degree.rhs, Eq(T_hr, 0) | Eq(T_h, 0)),
            (Min(T_h / T_hr, 1) * (lag + rested * (1 - lag)), True),
        ),
    ),
    mean_degree,
    radial_degree,
)
chapter.satisfies(
    f"{radial_ramp} is the superposition integral, by quadrature.",
    Eq(U_ramp, Integral(put(plain_degree, {T_h: T_h - tau}), (tau, 0, Min(T_h, T_hr))) / T_hr),
    using=[radial_ramp, mean_degree, loading],
    sampled=6,
)
chapter.export(
    "radial_ramp_degree",
    """Settlement over its final value by radial flow alone, under a load that rises steadily until the
    time factor th_ramp and then stays.""",
    radial_ramp,
    [T_h, T_hr, mu],
    using=[mean_degree, loading],
    computed_by=[quick_mean],
    example={T_h: 0.5, T_hr: 0.3, mu: 3.3},
)

rate_ratio = chapter.define(
    f"With vertical flow as well, measure time by the vertical time factor {T}, and let",
    Eq(Lambda, rate * H**2 / cv),
)
ramp_factor = chapter.define("and", Eq(T_ramp, put(time_scale, {t: ramp_time})))
chapter.satisfies(
    f"{rate_ratio} and {ramp_factor} keep the radial decay.",
    Eq(Lambda * T_ramp, rate * ramp_time),
    rate_ratio,
    ramp_factor,
)
mode = late_rest.rhs.function * exp(-Lambda * T)
mode_rate = -factor(mode.diff(T) / mode)
steady = (1 - tanh(sqrt(Lambda)) / sqrt(Lambda)) / Lambda
retained = Sum(mode / mode_rate, (m, 0, oo))
series_ramp = chapter.compute(
    f"Each term of {late_rest} now decays faster by {Lambda}. Superposed, they give",
    Eq(
        U_ramp,
        Piecewise(
            ((T - steady + retained) / T_ramp, T <= T_ramp),
            (1 + (retained - put(retained, {T: T - T_ramp})) / T_ramp, True),
        ),
    ),
    late_rest,
    product,
)
for now in (0.15, 0.4):
    chapter.satisfies(
        f"{series_ramp} is the superposition integral, by quadrature at {inline(Eq(T, now))}.",
        Eq(
            U_ramp,
            Integral(put(sudden, {rate: Lambda, t: tau, T: tau}), (tau, Max(T - T_ramp, 0), T))
            / T_ramp,
        ),
        series_ramp,
        {T: now, T_ramp: 0.2, Lambda: 3},
        sampled=1,
    )
DRAINED = 40
PARTS = [
    chapter.compute(
        f"""That cancels, and converges slowly, at early times. So the library takes the interval of
        {span} and {youngest}, and uses the series only for its part {late_span} after the switch.
        Of the rest, radial flow has not finished in""",
        Eq(T_early, Min(T_span - T_late, Max(DRAINED / Lambda - T_start, 0))),
        span,
        late_span,
    ),
    chapter.define(
        "There the degree is smooth in the square root of time, which moves by",
        Eq(root_span, T_early / (sqrt(T_start + T_early) + sqrt(T_start))),
    ),
    span,
    youngest,
    late_span,
]
root = sqrt(T_start) + fraction * root_span
early_degree = (
    put(combined, {U_v: put(leading, {T: tau}), U_h: -expm1(-Lambda * tau)})
    .subs(sqrt(tau), root)
    .subs(tau, root**2)
)
early_part = chapter.compute(
    "The integral of the degree over that part, which the library takes by quadrature, is",
    Eq(early_area, 2 * root_span * Integral(root * early_degree, (fraction, 0, 1))),
    combined,
)
radial_part = exp(-Lambda * tau) * (1 - put(leading, {T: tau}))
primitive = tau + radial_part / Lambda + erf(sqrt(Lambda * tau)) / Lambda ** Rational(3, 2)
closed_part = chapter.rewrite(
    "Its closed form serves as a reference, since it cancels too.",
    early_part,
    primitive.subs(tau, T_start + T_early) - primitive.subs(tau, T_start),
    using=[PARTS[1]],
    where=[Lambda * T_early < DRAINED],
    sampled=3,
)
late_terms = fewest_terms(put(late_rest.rhs.function, {T: SWITCH, m: N}), N, 1e-17)
late_loss = put(mode, {T: Max(T_start, SWITCH)}) * expm1(-mode_rate * T_late) / mode_rate
split_ramp = chapter.approximate(
    "Together,",
    series_ramp,
    (UnevaluatedExpr(T_span - T_early) + early_area + Sum(late_loss, (m, 0, late_terms - 1)))
    / T_ramp,
    relative=2e-15,
    using=[closed_part, *PARTS],
    where=[T > 0.01, (T <= T_ramp) | (T > T_ramp + 0.01)],
    points=24,
)
ramp = chapter.compute(
    "or the degree after a sudden load, where the ramp makes no difference.",
    Eq(
        U_ramp,
        Piecewise((sudden.rhs, Eq(ramp_time, 0) | Eq(t, 0) | Eq(t, oo)), (split_ramp.rhs, True)),
    ),
    split_ramp,
    sudden,
)
chapter.reduces(ramp, to=sudden, when={ramp_time: 0}, sampled=3)
chapter.satisfies(
    f"{ramp} is {split_ramp} under any other ramp.",
    Eq(ramp.rhs, split_ramp.rhs),
    using=[ramp],
    sampled=3,
)
chapter.export(
    "ramp_degree_at",
    """Settlement of a layer with drains over its final value, under a load that rises steadily until
    ramp_time and then stays.""",
    ramp,
    [t, ramp_time, rate, cv, thickness, faces],
    using=[closed_part, *PARTS, rate_ratio, ramp_factor, time_scale, path],
    computed_by=[early_part],
    defaults={faces: 1},
    example={t: 0.5, ramp_time: 0.25, **LAYER},
)

chapter.section("The spacing for a given degree")

wide_well = chapter.compute(
    f"By {averaged}, the mean well resistance is {y_n} times",
    Eq(well_factor, averaged.rhs / y_n),
    averaged,
)
chapter.reduces(averaged, to=wide_well, when={y_n: 1})
chapter.export(
    "well_factor",
    "Mean well resistance of widely spaced drains, which is what `spacing_for_degree` takes.",
    wide_well,
    [length, k_h, q_w],
    example={length: 20, k_h: 0.03, q_w: 100},
)
allowance = chapter.define(
    f"""Let the degree {U} be wanted at the time {allowed_time}, when vertical flow alone would give
    {U_v}. By {remaining} and {plain_degree}, {inline(n**2 * mu)} may then be no more than""",
    Eq(capacity, 8 * c_h * allowed_time / (d_w**2 * log1p((U - U_v) / (1 - U)))),
)
reached = put(combined, plain_degree, time_factor, {t: allowed_time, d_e: n * d_w})
chapter.satisfies(
    f"A cell with the resistance {allowance} reaches the degree.",
    Eq(put(reached, {mu: capacity / n**2}), U),
    allowance,
    where=[U > U_v],
    sampled=6,
)
closest = chapter.define(
    "The drains may not overlap, nor the smear zone outgrow the cell, so the search starts at",
    Eq(n_least, Max(s, influence_diameter(d_w) / d_w)),
)


def _cell_resistance(ratio: Expr) -> Expr:
    return ratio**2 * drain_factor(ratio, s, kappa) + well_factor * (ratio**2 - 1)


widest = Max(n_least, 3, sqrt(2 * capacity / Min(kappa, 1)))
ratio = chapter.compute(
    f"The resistance only rises with {n}, so there is one root.",
    Eq(n, Root(_cell_resistance(n_trial) - capacity, n_trial, n_least, widest, sqrt(capacity / 3))),
    stable_factor,
    wide_well,
    allowance,
)
needed = chapter.compute(
    f"By {cylinder}, the spacing is in proportion to the influence diameter.",
    Eq(spacing, n * d_w**2 / influence_diameter(d_w)),
    cylinder,
)
DESIGN = [ratio, closest, allowance]
REACHABLE = {
    U < 1: "consolidation is never complete",
    U > U_v: "otherwise no drains are needed",
    _cell_resistance(n_least)
    <= capacity: "otherwise the drains would overlap, or the smear outgrow the cell",
}
chapter.reduces(
    closest,
    to=Max(s, influence_diameter(spacing) / spacing),
    when={d_w: spacing},
    sampled=6,
    text=f"{closest} is where the drains touch or the smear fills the cell.",
)
chapter.satisfies(
    f"The cell of a drain at the spacing {needed} holds soil.",
    Eq(sign(needed.rhs - d_w), 1),
    using=DESIGN,
    where=list(REACHABLE),
    sampled=2,
)
built = influence_diameter(spacing) / d_w
resistance_built = drain_factor(n, s, kappa) + well_factor * (1 - 1 / n**2)
chapter.satisfies(
    f"Drains at the spacing {needed} reach the degree that was asked for.",
    Eq(put(reached, {mu: resistance_built}, {n: built}), U),
    using=[needed, *DESIGN],
    where=list(REACHABLE),
    sampled=4,
)
chapter.export(
    "spacing_for_degree",
    "The widest spacing at which drains bring a layer to a degree of consolidation in a given time.",
    needed,
    [U, allowed_time, c_h, d_w, pattern, s, kappa, U_v, well_factor],
    using=DESIGN,
    defaults={s: 1, kappa: 1, U_v: 0, well_factor: 0},
    requires=REACHABLE,
    example={U: 0.9, allowed_time: 0.5, c_h: 3, d_w: 0.066, pattern: "triangular", s: 3, kappa: 2},
)
chapter.figure("drain_spacing", "The spacing of band drains that reaches a degree in a given time.")
