"""Radial consolidation round a vertical drain, under equal strain."""

from sympy import (
    Abs,
    Integral,
    Limit,
    Piecewise,
    Rational,
    exp,
    expand,
    factor,
    log,
    oo,
    pi,
    sqrt,
    tan,
)

from porewater_tools.derive import (
    Chapter,
    Eq,
    Polynomial,
    Source,
    evaluate,
    expm1,
    fewest_terms,
    inline,
    log1p,
    put,
)

from .symbols.drains import (
    G,
    T_h,
    U_h,
    along,
    band_thickness,
    band_width,
    c_h,
    cell_area,
    d_e,
    d_w,
    gamma_w,
    inner,
    k_h,
    kappa,
    length,
    m_v,
    mean_mu_w,
    mu,
    mu_w,
    n,
    outer,
    q_w,
    rate,
    s,
    spacing,
    strain_rate,
    t,
    terms,
    u_cell,
    u_mean,
    u_start,
    u_w,
    x,
    y,
    y_n,
    y_s,
    y_w,
    z,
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
ring_terms = fewest_terms(3 * THIN**terms / ((terms + 3) * (1 - THIN)), terms, 1e-16)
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
    Eq(strain_rate, -m_v * u_mean.of(t).diff(t)),
)
coefficient = chapter.define("With", Eq(c_h, k_h / (m_v * gamma_w)))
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
    "so that", Eq(u_mean.of(t), u_start * exp(-rate * t)), satisfies=[decay], using=[decay_rate]
)
chapter.reduces(pressure, to=u_start, when={t: 0})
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
    Eq(U_h, 1 - put(pressure, decay_rate, {t: T_h * t / time_factor.rhs}) / u_start),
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
