"""Boussinesq's half-space under a point, a circle and a strip."""

from sympy import (
    Abs,
    Derivative,
    Integral,
    Matrix,
    Max,
    Min,
    Piecewise,
    Rational,
    Sum,
    atan2,
    cos,
    elliptic_e,
    expand,
    factor,
    log,
    oo,
    pi,
    sign,
    sin,
    sqrt,
)

from porewater_tools.derive import (
    Chapter,
    Eq,
    Step,
    elliprd,
    elliprf,
    elliprj,
    evaluate,
    inline,
    put,
)
from porewater_tools.derive.symbols import Expr

from .symbols.clay import q, sigma_1, sigma_3
from .symbols.elastic import (
    A,
    B,
    C,
    D,
    Omega,
    a,
    angle,
    centre,
    chi,
    complement,
    covered,
    far,
    first_kind,
    force,
    left_angle,
    line_force,
    mean_square,
    mohr_radius,
    near,
    node,
    nu,
    offset,
    p_mean,
    pressure,
    r,
    rho,
    right_angle,
    second_kind,
    sigma_2,
    sigma_r,
    sigma_theta,
    sigma_x,
    sigma_y,
    sigma_z,
    steepness,
    subtended,
    tau_rz,
    tau_xz,
    third_kind,
    unit_length,
    width,
    x,
    y,
    z,
)

chapter = Chapter(
    "Stresses under surface loads",
    purpose="""The stresses that a footing, a tank or a long fill adds to the ground, at any point,
    and the principal stresses, mean stress and deviator that follow from them.""",
    limits="""The ground is a weightless, uniform, isotropic, linear elastic half-space, and the load
    is vertical and perfectly flexible. A stiff crust or a shallow rock base changes the horizontal
    stresses most. Compression is positive.""",
)

chapter.section("Five terms of one potential")

potential = chi.of(r, z)
chapter.say(
    f"""With no shear on the surface, the stresses under any load that is symmetric about a vertical
    axis come from one harmonic function {chi}, through five terms."""
)
TERMS = [
    chapter.define("They are", Eq(Omega, -potential.diff(z, 2))),
    chapter.define("with its change in depth,", Eq(A, z * potential.diff(z, 3))),
    chapter.define("then", Eq(B, potential.diff(r) / r)),
    chapter.define("with its own change in depth,", Eq(C, -z * potential.diff(r, z) / r)),
    chapter.define("and", Eq(D, z * potential.diff(r, z, z))),
]
vertical = chapter.law("Boussinesq's solution is the vertical stress", Eq(sigma_z, Omega + A))
radial = chapter.law("the radial stress", Eq(sigma_r, Omega - A - (1 - 2 * nu) * B + C))
hoop = chapter.law("the hoop stress", Eq(sigma_theta, 2 * nu * Omega + (1 - 2 * nu) * B - C))
shear = chapter.law("and the shear stress", Eq(tau_rz, D))
STRESS = [vertical, radial, hoop, shear]

chapter.section("A point load")

distance = chapter.define("At the distance", Eq(rho, sqrt(r**2 + z**2)))
point_potential = chapter.law(
    f"from a point load, with any length {unit_length}, the potential is",
    Eq(potential, force * log((z + rho) / unit_length) / (2 * pi)),
)


def _in_distance(expr: Expr) -> Expr:
    in_both = factor(expr.subs(distance.rhs, rho))
    return factor(in_both.xreplace({r**2: rho**2 - z**2}))


POINT_TERMS = [
    chapter.substitute(
        text, term, {potential: put(point_potential, distance)}, form=_in_distance, using=[distance]
    )
    for text, term in zip(("It gives", "and", "and", "and", "and"), TERMS, strict=True)
]
spreading = (1 - 2 * nu) / (rho * (rho + z))
POINT = [
    chapter.state(
        text,
        Eq(stress.lhs, force / (2 * pi) * form),
        satisfies=[stress],
        using=[*POINT_TERMS, distance],
    )
    for text, stress, form in (
        ("The stresses take their familiar form. Vertically,", vertical, 3 * z**3 / rho**5),
        ("radially,", radial, 3 * r**2 * z / rho**5 - spreading),
        ("round the axis,", hoop, spreading - (1 - 2 * nu) * z / rho**3),
        ("and in shear,", shear, 3 * r * z**2 / rho**5),
    )
]
point_z, point_r, point_theta, point_shear = (put(step, distance) for step in POINT)


def _strain(along: Expr, *across: Expr) -> Expr:
    """Hooke's law, times Young's modulus."""
    return along - nu * sum(across)


strain_r, strain_theta = (
    _strain(point_r, point_theta, point_z),
    _strain(point_theta, point_r, point_z),
)
strain_z, strain_shear = _strain(point_z, point_r, point_theta), 2 * (1 + nu) * point_shear
POINT_LOAD = f"The stresses {POINT[0]} to {POINT[3]}"
for claim, left, right in (
    (
        "are in radial equilibrium",
        point_r.diff(r) + point_shear.diff(z),
        (point_theta - point_r) / r,
    ),
    ("are in vertical equilibrium", point_z.diff(z) + point_shear.diff(r), -point_shear / r),
    ("give radial and hoop strains of one displacement", (r * strain_theta).diff(r), strain_r),
    (
        "give compatible strains in the radial plane",
        strain_r.diff(z, 2) + strain_z.diff(r, 2),
        strain_shear.diff(r, z),
    ),
):
    in_distance = [side.subs(distance.rhs, rho) for side in (left, right)]
    chapter.satisfies(f"{POINT_LOAD} {claim}.", Eq(*in_distance), using=[distance, *POINT])
for traction in (POINT[0], POINT[3]):
    chapter.reduces(traction, to=0, when={z: 0}, text=f"{traction} leaves the surface free.")
chapter.satisfies(
    f"{POINT[0]} carries the whole load across every horizontal plane.",
    Eq(Integral(2 * pi * rho * POINT[0].rhs, (rho, z, oo)), force),
    POINT[0],
    sampled=3,
)
chapter.export(
    "point_load",
    "Stresses under a vertical point load on the surface.",
    POINT,
    [r, z, force, nu],
    using=[distance],
    requires={r + z > 0: "the stresses are infinite at the load itself"},
    absolute_error=1e-15 * Abs(force) / rho**2,
    example={r: 1, z: 2, force: 500, nu: 0.3},
)

chapter.section("On the axis of a circular load")

edge = sqrt(a**2 + z**2)
edge_radius = sqrt(rho**2 - z**2)
ring = {force: 2 * pi * pressure * rho}


def _by_powers(expr: Expr) -> Expr:
    return pressure * expand(expr.subs(a, edge_radius) / pressure).collect(z, factor).subs(
        rho, edge
    )


axis_vertical = chapter.integrate(
    "Add up the point loads, ring by ring.",
    sigma_z,
    POINT[0],
    (rho, z, edge),
    ring,
    form=_by_powers,
)
axis_radial = chapter.integrate(
    "Round a ring, each horizontal direction is as often radial as hoop.",
    sigma_r,
    expand(POINT[1].rhs + POINT[2].rhs).subs(r**2, rho**2 - z**2).expand() / 2,
    (rho, z, edge),
    ring,
    form=_by_powers,
)
chapter.example(
    "Under the centre of a tank",
    "A tank 30 m across bears on undrained clay with 100 kPa. What does it add 10 m below its centre?",
    {a: 15, pressure: 100, z: 10, nu: 0.5},
    [axis_vertical, axis_radial],
    closing="Their difference, the deviator stress, is over half the pressure.",
)

chapter.section("Anywhere under a circular load")

to_rim = chapter.define(
    f"The rim, at the angle {angle} from its nearest point, is at the distance",
    Eq(rho, sqrt(a**2 + r**2 + z**2 - 2 * a * r * cos(angle))),
)
chapter.reduces(to_rim, to=sqrt((a + r) ** 2 + z**2), when={angle: pi})
rim_distance = chapter.export(
    "_rim_distance", "Distance to a point of the rim.", to_rim, [angle, r, z, a]
)


def _slope(expr: Expr, variable: Expr) -> Expr:
    """The derivative of an expression in the distance to the rim."""
    chain = to_rim.rhs.diff(variable).subs(to_rim.rhs, rho)
    return factor(expr.diff(variable) + expr.diff(rho) * chain)


def _elementary(integrand: Expr) -> Expr:
    """A rim integral on the axis, where the distance to the rim is constant."""
    opened = put(integrand, {rim_distance(angle, 0, z, a): put(to_rim, {r: 0})})
    constant, varying = opened.as_independent(angle, as_Add=False)
    return constant * varying.integrate((angle, 0, pi))


def _round_the_rim(text: str, term: Expr, integrand: Expr, *uses: Step) -> Step:
    constant, varying = factor(integrand).as_independent(rho, angle, as_Add=False)
    integral = Integral(varying.subs(rho, rim_distance(angle, r, z, a)), (angle, 0, pi))
    return chapter.compute(text, Eq(term, constant * integral), *uses)


rim_potential = put(point_potential, {force: 2 * pressure})
bulk = a * _slope(rim_potential, a)
spread = a * sin(angle) * _slope(rim_potential, angle) / r
RIM = [
    _round_the_rim(
        f"""The potential is {point_potential} summed over the circle. It is harmonic, so {Omega} is its
        horizontal Laplacian, which the divergence theorem turns into a flux through the rim.""",
        Omega,
        bulk,
        TERMS[0],
        point_potential,
    ),
    _round_the_rim("Differentiating under the integral,", A, -z * _slope(bulk, z), TERMS[1]),
    _round_the_rim(
        """Moving the point is moving the circle the other way, which changes the load only at the rim.
        After an integration by parts,""",
        B,
        spread,
        TERMS[2],
        point_potential,
    ),
    _round_the_rim("and from that,", C, -z * _slope(spread, z), TERMS[3]),
    _round_the_rim("and", D, r * z * _slope(_slope(spread, z), z), TERMS[4]),
]


for stress, on_axis in zip(STRESS[:3], (axis_vertical, axis_radial, axis_radial), strict=True):
    round_the_axis = put(stress, *RIM, {r: 0})
    chapter.satisfies(
        f"With {RIM[0]} to {RIM[4]}, {stress} reduces to {on_axis} on the axis.",
        Eq(
            round_the_axis.replace(Integral, lambda integrand, _: _elementary(integrand)),
            on_axis.rhs,
        ),
        {a: edge_radius},
        using=[stress],
        where=[rho > z],
    )

chapter.section("The rim integrals in closed form")

FLOOR = Rational(1, 10**60)
GEOMETRY = [
    chapter.define(
        "The integrals are elliptic. They depend on the distances",
        Eq(far, sqrt((a + r) ** 2 + z**2)),
    ),
    chapter.define(
        "and, kept from zero so that the rim itself needs no case of its own,",
        Eq(near, Max(sqrt((a - r) ** 2 + z**2), FLOOR * a)),
    ),
    chapter.define("through", Eq(complement, near**2 / far**2)),
    chapter.define("with", Eq(mean_square, a**2 + r**2 + z**2)),
    chapter.define("and", Eq(offset, (a - r) / (a + r))),
    chapter.define(
        """At the rim on the surface the stresses jump. There we take their limits from directly
        below, with""",
        Eq(steepness, Piecewise((1, Eq(r, a)), (z / near, True))),
    ),
    chapter.define("and", Eq(covered, (1 + sign(a - r)) / 2)),
    chapter.define(
        "The complete integrals are, partly in Carlson's forms,",
        Eq(first_kind, elliprf(0, complement, 1)),
    ),
    chapter.define("and", Eq(second_kind, elliptic_e(1 - complement))),
    chapter.define(
        f"and one whose jump beneath the rim cancels that of {covered}:",
        Eq(
            third_kind,
            Piecewise(
                (0, Eq(r, a)),
                (offset * (1 - offset**2) * elliprj(0, complement, 1, offset**2) / 3, True),
            ),
        ),
    ),
]


def _closed(text: str, integral: Step, form: Expr, *using: Step) -> Step:
    return chapter.rewrite(text, integral, form, using=[*GEOMETRY, *using], sampled=3)


closed_bulk = _closed(
    f"{Omega} is the solid angle of the circle, in effect.",
    RIM[0],
    pressure * (covered - z * ((1 + offset) * first_kind + third_kind) / (pi * far)),
)
closed_hoop = _closed(
    f"The usual forms of the next three divide by {r}. After Landen's transformation they do not.",
    RIM[3],
    16
    * pressure
    * a**2
    * z
    * elliprd(0, 4 * far * near / (far + near) ** 2, 1)
    / (3 * pi * (far + near) ** 3),
)
rim_part = 2 * pressure * a**2 * second_kind * steepness / (pi * far)
closed_vertical = _closed(
    "Then",
    RIM[1],
    (r**2 * C + rim_part * ((a - r) * (a + r) / near + z * steepness)) / mean_square,
    closed_hoop,
)
closed_shear = _closed(
    "and", RIM[4], r * (2 * rim_part * steepness - z * C) / mean_square, closed_hoop
)
off_axis = (pressure * a**2 * (1 - 2 * z * first_kind / (pi * far)) - (a - r) * (a + r) * Omega) / (
    2 * r**2
) - C / 2
closed_spreading = _closed(
    "The last is",
    RIM[2],
    Piecewise((Omega / 2, Eq(r, 0)), (off_axis, True)),
    closed_bulk,
    closed_hoop,
)
CLOSED = [closed_bulk, closed_vertical, closed_spreading, closed_hoop, closed_shear, *GEOMETRY]
for closed, integral in zip(CLOSED, RIM, strict=False):
    chapter.reduces(
        closed,
        to=integral,
        when={r: a},
        using=CLOSED,
        sampled=2,
        text=f"{closed} holds beneath the rim too.",
    )

NODES, SMOOTH = 9, complement > Rational(2, 3)


def _midpoint_rule(integral: Step) -> Expr:
    midpoint = pi * (2 * node + 1) / (2 * NODES)
    return integral.rhs.replace(
        lambda part: isinstance(part, Integral),
        lambda part: pi / NODES * Sum(part.function.subs(angle, midpoint), (node, 0, NODES - 1)),
    )


quick_bulk = chapter.approximate(
    f"""Far from the circle {closed_bulk} cancels, and {closed_spreading} does so near the axis too. But
    there the integrands are smooth and periodic, and the midpoint rule is exact to rounding with
    {NODES} nodes.""",
    closed_bulk,
    Piecewise(
        (pressure * covered, Eq(z, 0)), (_midpoint_rule(RIM[0]), SMOOTH), (closed_bulk.rhs, True)
    ),
    absolute=1e-16 * Abs(pressure),
    using=GEOMETRY,
    points=24,
)
quick_spreading = chapter.approximate(
    "Likewise",
    closed_spreading,
    Piecewise((_midpoint_rule(RIM[2]), SMOOTH), (off_axis, True)),
    absolute=1e-16 * Abs(pressure),
    using=[closed_bulk, closed_hoop, *GEOMETRY],
    points=24,
)
bounded_vertical = chapter.rewrite(
    "Last, rounding is kept from carrying the vertical stress past zero or the pressure.",
    vertical,
    Max(Min(vertical.rhs, Max(pressure, 0)), Min(pressure, 0)),
    using=RIM,
    sampled=2,
)
chapter.export(
    "circular_load",
    """Stresses under a uniform pressure on a circle, at any point. At the rim on the surface, where
    they jump, they are the limits from directly below.""",
    STRESS,
    [r, z, a, pressure, nu],
    using=CLOSED,
    computed_by=[bounded_vertical, quick_bulk, quick_spreading],
    absolute_error=1e-13 * Abs(pressure),
    example={r: 5, z: 5, a: 10, pressure: 100, nu: 0.3},
)
chapter.figure("circular_load", "Stresses under a circular load, over its pressure.")


def _influence_values() -> list[list[object]]:
    places = ((0, 0.5), (0, 1), (0, 2), (0.5, 0.5), (1, 0.5), (1, 1), (2, 1))
    points = [{r: across, z: down, a: 1, pressure: 1, nu: 0.3} for across, down in places]
    return [
        [str(at[r]), str(at[z]), *(evaluate(stress, at, RIM) for stress in STRESS)] for at in points
    ]


chapter.table(
    f"Stresses under a circular load, over its pressure, for {inline(Eq(nu, 0.3))}.",
    [f"{inline(r / a)}", f"{inline(z / a)}", *(f"{stress.lhs}" for stress in STRESS)],
    _influence_values,
    digits=6,
)

chapter.section("A strip load")

line_distance = {rho: sqrt(x**2 + y**2 + z**2), force: line_force}
point_loads = chapter.compute(
    "A line load is a row of point loads,",
    Eq(sigma_z, Integral(put(POINT[0], line_distance), (y, -oo, oo))),
    POINT[0],
)
flamant = chapter.rewrite(
    "which add up to Flamant's solution.",
    point_loads,
    2 * line_force * z**3 / (pi * (x**2 + z**2) ** 2),
    sampled=3,
)
# The magnitude keeps a depth of minus zero from turning an angle right round.
depth = Abs(z, evaluate=False)
ANGLES = [
    chapter.define(
        "A strip is a row of line loads. It lies between the angles",
        Eq(left_angle, atan2(x + width / 2, depth)),
    ),
    chapter.define("and", Eq(right_angle, atan2(x - width / 2, depth))),
    chapter.define("and so subtends", Eq(subtended, left_angle - right_angle)),
]


def _strip(text: str, stress: Expr, line_stress: Expr, form: Expr) -> Step:
    lines = Integral(
        put(line_stress, {line_force: pressure, x: y}), (y, x - width / 2, x + width / 2)
    )
    step = chapter.compute(text, Eq(stress, lines), flamant)
    return chapter.rewrite("that is,", step, pressure / pi * form, using=ANGLES, sampled=4)


tilt = left_angle + right_angle
strip_z = _strip(
    "The vertical stress is", sigma_z, flamant.rhs, subtended + sin(subtended) * cos(tilt)
)
strip_x = _strip(
    "Flamant's stress is a simple compression towards the line, so across the strip",
    sigma_x,
    flamant.rhs * x**2 / z**2,
    subtended - sin(subtended) * cos(tilt),
)
strip_shear = _strip("and in shear", tau_xz, flamant.rhs * x / z, sin(subtended) * sin(tilt))
for direction, normal, (along, across) in (
    ("horizontal", strip_x, (x, z)),
    ("vertical", strip_z, (z, x)),
):
    chapter.satisfies(
        f"{normal} and {strip_shear} are in {direction} equilibrium.",
        Eq(
            Derivative(put(normal, *ANGLES[::-1]), along),
            -Derivative(put(strip_shear, *ANGLES[::-1]), across),
        ),
        using=[normal],
        sampled=4,
    )
plane_strain = chapter.law(
    "Nothing strains along the strip,", Eq(_strain(sigma_y, sigma_x, sigma_z), 0)
)
strip_y = chapter.solve("so", plane_strain, sigma_y)
chapter.export(
    "strip_load",
    """Stresses under a uniform pressure on an endless strip. At an edge on the surface, where they
    jump, they are the limits from directly below.""",
    [strip_z, strip_x, strip_y, strip_shear],
    [x, z, width, pressure, nu],
    using=ANGLES,
    absolute_error=2e-15 * Abs(pressure),
    example={x: 2, z: 3, width: 6, pressure: 100, nu: 0.3},
)

chapter.section("Principal stresses")

CIRCLE = [
    chapter.define(
        "Mohr's circle in the radial plane has the centre", Eq(centre, (sigma_z + sigma_r) / 2)
    ),
    chapter.define(
        "and the radius", Eq(mohr_radius, sqrt((sigma_z - sigma_r) ** 2 + 4 * tau_rz**2) / 2)
    ),
]
upper, lower = centre + mohr_radius, centre - mohr_radius
PRINCIPAL = [
    chapter.compute(text, Eq(stress, value), *CIRCLE)
    for text, stress, value in (
        (
            "The hoop stress is principal too, and may be the greatest,",
            sigma_1,
            Max(upper, sigma_theta),
        ),
        ("the middle one,", sigma_2, Max(Min(upper, sigma_theta), lower)),
        ("or the least.", sigma_3, Min(lower, sigma_theta)),
    )
]
tensor = Matrix([[sigma_z, tau_rz, 0], [tau_rz, sigma_r, 0], [0, 0, sigma_theta]])
for order in (1, 2, 3):
    chapter.satisfies(
        f"{PRINCIPAL[0]} to {PRINCIPAL[2]} have the stress tensor's invariant of order {order}.",
        Eq(sigma_1**order + sigma_2**order + sigma_3**order, (tensor**order).trace()),
        using=[*PRINCIPAL, *CIRCLE],
        sampled=12,
    )
chapter.holds(
    f"{PRINCIPAL[0]} to {PRINCIPAL[2]} are in order.",
    (sigma_1 >= sigma_2) & (sigma_2 >= sigma_3),
    using=[*PRINCIPAL, *CIRCLE],
)
COMPONENTS = [sigma_z, sigma_r, sigma_theta, tau_rz]
EXAMPLE = dict(zip(COMPONENTS, (84, 22, 22.4, 12.9), strict=True))
ROUNDING = 1e-15 * sum(map(Abs, COMPONENTS))
chapter.export(
    "principal_stresses",
    "Principal stresses, greatest first. It takes the results of any of the loads, in their order.",
    PRINCIPAL,
    COMPONENTS,
    using=CIRCLE,
    absolute_error=ROUNDING,
    example=EXAMPLE,
)
mean = chapter.define("The mean stress is", Eq(p_mean, (sigma_1 + sigma_2 + sigma_3) / 3))
trace = chapter.rewrite(
    "or simply", mean, tensor.trace() / 3, using=[*PRINCIPAL, *CIRCLE], sampled=8
)
deviator = chapter.define("As in the triaxial test, the deviator is", Eq(q, sigma_1 - sigma_3))
widest = chapter.rewrite(
    "which is the diameter of the widest of Mohr's circles.",
    deviator,
    Max(2 * mohr_radius, mohr_radius + Abs(centre - sigma_theta)),
    using=[*PRINCIPAL, *CIRCLE],
    sampled=12,
)
chapter.export(
    "mean_and_deviator",
    "Mean stress p and deviator stress q = σ₁ − σ₃. Add stresses by components first: q does not add.",
    [trace, widest],
    COMPONENTS,
    using=CIRCLE,
    absolute_error=ROUNDING,
    example=EXAMPLE,
)
