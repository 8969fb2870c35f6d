"""Equations (1) to (14) of Lu and Yang, and a closed form for moduli that degrade."""

import sympy
from sympy import (
    Integral,
    Max,
    Min,
    Ne,
    Piecewise,
    Rational,
    asin,
    cos,
    expand,
    factor,
    oo,
    pi,
    sin,
)

from porewater_tools.derive import Chapter, Eq, Source, evaluate, expm1, inline, log1p, put

from .sources import LU
from .symbols.flow import gamma_w, k, sigma_0
from .symbols.sand import (
    E_0,
    G_0,
    E_next,
    E_r,
    G,
    G_next,
    a,
    amplitude,
    b,
    c,
    c1,
    c2,
    c3,
    c4,
    compaction,
    compaction_before,
    compaction_step,
    cycles,
    drag,
    g,
    gamma,
    height,
    k_x,
    k_y,
    lasting_step,
    m,
    n,
    n_l,
    nu,
    omega,
    p,
    p_next_step,
    p_pulsating,
    p_seepage,
    p_start,
    p_step,
    p_volumetric,
    pace,
    r_before,
    r_u,
    rho_s,
    rise,
    shear,
    sigma,
    sigma_elastic,
    sigma_lost,
    t,
    tau,
    theta,
    v_grain,
    v_grain_x,
    v_relative,
    v_water,
    w,
    x,
    y,
    young,
)

SEED_BOOKER = Source(
    "Seed and Booker (1977)",
    "H. B. Seed and J. R. Booker",
    "Stabilization of potentially liquefiable sand deposits using gravel drains",
    "Journal of the Geotechnical Engineering Division, ASCE, 1977. The curve is given in its "
    "customary form; we have not seen the original",
)

chapter = Chapter(
    "Pore pressure in saturated sand under cyclic load",
    purpose="""How pore pressure builds up, cycle by cycle, until sand liquefies. The pressure has a
    volumetric part that accumulates, a part that pulsates with the load, and a part due to seepage.
    Only the first is needed to judge liquefaction.""",
    limits=f"""The sand is undrained while it compacts, and under level ground. There is no threshold
    strain, although the paper notes that elastic cycles leave no pressure, and no dilation, so dense
    sand and what follows liquefaction are outside the model. The constants must come from cyclic
    tests on the sand. The paper gives no law for the moduli: all that depends on {a} and {b} rests
    on our assumption, which we have not compared with tests.""",
    source=LU,
)

chapter.section("Three parts of the pore pressure")

pressure, p_21, p_22, p_1, stress, stress_1, stress_2, tau_xy, v_s, v_w = (
    quantity.of(x, y, t)
    for quantity in (
        p,
        p_volumetric,
        p_pulsating,
        p_seepage,
        sigma,
        sigma_lost,
        sigma_elastic,
        shear,
        v_grain,
        v_water,
    )
)
inertia = rho_s * (1 - n) * v_s.diff(t)
weight = (1 - n) * rho_s * g
friction = drag * n**2 * (v_w - v_s)

momentum = chapter.law(
    f"""Grains and water keep their densities, convective acceleration is neglected, and we take the
    porosity as uniform and constant. With {y} upwards, the momentum of the grains obeys""",
    Eq(inertia + stress.diff(y) + (1 - n) * pressure.diff(y) - tau_xy.diff(x), friction - weight),
    LU.eq(1),
)
chapter.differs(
    momentum,
    LU.eq(1),
    printed=Eq(inertia + stress.diff(y) + (1 - n) * pressure.diff(y) - tau_xy.diff(y), friction),
    reason=f"""The paper's own eq. (6) differentiates the shear stress along {x}, as equilibrium
    requires, and has the weight of the grains. Its parts sum to the whole only if the whole has both.""",
)
total = chapter.define(
    "The paper splits the pore pressure into a volumetric, a pulsating and a seepage part,",
    Eq(p, p_volumetric + p_pulsating + p_seepage),
    LU.at("section 2"),
)
stress_split = chapter.define("and the effective stress into two.", Eq(stress, stress_1 + stress_2))
volumetric_part = chapter.define(
    "The volumetric pressure takes over stress from the skeleton as that compacts.",
    Eq((1 - n) * p_21.diff(y) + stress_1.diff(y), 0),
    LU.eq(5),
)
pulsating_part = chapter.define(
    "The pulsating pressure balances inertia, weight and the elastic stresses.",
    Eq(inertia + (1 - n) * p_22.diff(y) + stress_2.diff(y) - tau_xy.diff(x), -weight),
    LU.eq(6),
)
seepage_part = chapter.define(
    "The seepage pressure balances the drag of the water.",
    Eq((1 - n) * p_1.diff(y), friction),
    LU.eq(7),
)
chapter.differs(
    seepage_part,
    LU.eq(7),
    printed=drag * n**2 * (v_grain_x.of(x, y, t) - v_s),
    reason=f"The drag is between water and grains: the paper's eqs. (1) and (14) have {v_water}.",
)
PARTS = (volumetric_part, pulsating_part, seepage_part)
chapter.satisfies(
    f"{volumetric_part}, {pulsating_part} and {seepage_part} sum to {momentum}.",
    Eq(sum(part.lhs - part.rhs for part in PARTS), momentum.lhs - momentum.rhs),
    stress_split,
    {pressure: put(total, {p_volumetric: p_21, p_pulsating: p_22, p_seepage: p_1})},
)

chapter.section("Compaction, cycle by cycle")

first_term = gamma - c2 * compaction_before
second_term = c3 * compaction_before**2 / (gamma + c4 * compaction_before)
compaction_law = chapter.observe(
    f"""A cycle of shear strain compacts drained sand, and less so the more it has compacted already.
    The paper gives no values for {c1} to {c4}, and the library has no defaults for them.""",
    Eq(compaction_step, c1 * first_term + second_term),
    LU.eq(3),
)
chapter.differs(
    compaction_law,
    LU.eq(3),
    printed=c * first_term + second_term,
    reason=f"The paper's list of constants and its eq. (12) show that {c} and {c1} are one constant.",
)
chapter.reduces(
    compaction_law,
    to=c * (gamma - c2 * compaction_before)
    + compaction_before**2 * c3 / (gamma + c4 * compaction_before),
    when={c1: c},
    text=f"{compaction_law} is otherwise {LU.eq(3)}.",
)
rebound = chapter.law(
    """Undrained sand cannot lose volume. The skeleton must rebound by as much as it compacts, and the
    water takes the stress that it sheds.""",
    Eq(p_step, E_0 * compaction_step),
    LU.eq(4),
)
ratio = chapter.define(
    "The sand liquefies, as the paper concludes, when this ratio reaches 1.",
    Eq(r_u, p_volumetric / sigma_0),
    LU.at("section 3"),
)
remaining = chapter.law(
    "By the principle of effective stress, the skeleton then carries nothing.",
    Eq(sigma, sigma_0 - p_volumetric),
)
chapter.differs(
    remaining,
    LU.eq(5),
    printed=sigma_0 - (1 - n) * p_volumetric,
    reason=f"""By that equation the effective stress would last until
    {inline(Eq(p_volumetric, sigma_0 / (1 - n)))}. We follow the paper's conclusion and common
    practice, which is also the safer of the two.""",
)
lasting = chapter.assume(
    f"""For a small cycle after large ones, {compaction_law} can be negative. We assume that compaction
    is never undone, and that a cycle of no strain does nothing.""",
    Eq(lasting_step, Piecewise((Max(compaction_law.rhs, 0), gamma > 0), (0, True))),
)
compacted = chapter.define(
    "One cycle then takes the compaction to", Eq(compaction, compaction_before + lasting_step)
)
rebounded = chapter.compute(
    f"and, by {rebound} and {ratio}, the pore-pressure ratio to",
    Eq(
        r_u,
        Min(r_before + put(ratio, {p_volumetric: rebound.rhs}, {compaction_step: lasting_step}), 1),
    ),
    rebound,
    ratio,
)
chapter.satisfies(
    f"Where {compaction_law} is positive, it is what {compacted} adds.",
    Eq(compaction - compaction_before, compaction_step),
    using=[compacted, lasting, compaction_law],
    where=[compaction_step > 0],
    sampled=True,
)
chapter.satisfies(
    f"Short of liquefaction, {rebounded} keeps the volume constant.",
    Eq((r_u - r_before) * sigma_0 / E_0, compaction - compaction_before),
    using=[rebounded, compacted],
    where=[r_before + E_0 * lasting_step / sigma_0 < 1],
    sampled=True,
)
chapter.reduces(compaction_law, to=(c3 / c4 - c1 * c2) * compaction_before, when={gamma: 0})
chapter.say(
    f"""Unless {inline(c3 <= c1 * c2 * c4)}, even a vanishing strain compacts the sand by
    {compaction_law}, and a record with many small cycles liquefies it falsely. The library warns
    of any cycle that does more than it would to fresh sand."""
)
COMPACTING_SAND = {sigma_0: 100, E_0: 20000, c1: 0.8, c2: 0.8, c3: 0.45, c4: 0.75}
strain_cycle = chapter.export(
    "strain_controlled_cycle",
    "Compaction and pore-pressure ratio after one more undrained cycle of shear strain.",
    [compacted, rebounded],
    [compaction_before, r_before, sigma_0, gamma, E_0, c1, c2, c3, c4],
    using=[lasting],
    valid={lasting_step <= c1 * gamma: "sand that has compacted should yield less than fresh sand"},
    example={compaction_before: 0.0008, r_before: 0.16, gamma: 0.001, **COMPACTING_SAND},
)
chapter.export_recurrence(
    "strain_controlled_history",
    "Compaction and pore-pressure ratio after each of a sequence of strain amplitudes.",
    strain_cycle,
    over=gamma,
    carry={compaction_before: compaction, r_before: r_u},
    start={compaction_before: 0, r_before: 0},
    example={gamma: [0.001, 0.001, 0.002, 0.0005], **COMPACTING_SAND},
)
chapter.example(
    "The second cycle of a strain-controlled test",
    """The constants are illustrative, and of no particular sand. The first cycle of 0.1% strain has
    left a compaction of 0.08%, and a pore pressure of 16 kPa.""",
    {compaction_before: 0.0008, r_before: 0.16, gamma: 0.001, **COMPACTING_SAND},
    [compaction_law, rebound],
    closing="The second cycle adds much less than the first.",
)

chapter.section("Linear growth")

steady = chapter.assume(
    f"""The paper goes on as if compaction were proportional to strain. By {compaction_law}, that
    holds only in the first cycle, or if {inline(Eq(c2, 0))} and {inline(Eq(c3, 0))}; otherwise
    it is an assumption.""",
    Eq(compaction_step, c * gamma),
)
chapter.reduces(compaction_law, to=steady, when={c1: c, compaction_before: 0})
chapter.reduces(compaction_law, to=steady, when={c1: c, c2: 0, c3: 0})
per_cycle = chapter.substitute(
    f"By {rebound}, each cycle then adds the same pressure,", rebound, steady
)
chapter.agrees(per_cycle, LU.eq(8), printed=c * gamma * E_0)
linear = chapter.compute(
    f"and {cycles} cycles give", Eq(p_volumetric, p_start + cycles * per_cycle.rhs), per_cycle
)
chapter.agrees(linear, LU.eq(9), printed=p_start + cycles * E_0 * c * gamma)
capped_linear = chapter.rewrite(
    "The library stops it at liquefaction.",
    linear,
    Min(linear.rhs, sigma_0),
    where=[linear.rhs < sigma_0],
    sampled=True,
)
chapter.satisfies(
    f"After that, {capped_linear} leaves no effective stress by {remaining}.",
    Eq(remaining.rhs, 0),
    capped_linear,
    where=[linear.rhs > sigma_0],
    sampled=6,
)
chapter.export(
    "linear_pore_pressure",
    "Residual pore pressure after equal cycles of shear strain, with constant moduli.",
    capped_linear,
    [cycles, sigma_0, gamma, c, E_0, p_start],
    defaults={p_start: 0},
    requires={p_start <= sigma_0: "the pore pressure cannot exceed the initial effective stress"},
    example={cycles: 10, sigma_0: 500, gamma: 0.11, c: 0.3, E_0: 200},
)
chapter.say("The paper finds that tests rise faster than this, above all near liquefaction.")

chapter.section("Moduli that degrade")

strain = chapter.define(
    "Under a given shear stress, the strain grows as the sand softens.", Eq(gamma, tau / G)
)
softened = chapter.substitute(
    f"With the moduli of the current cycle, {per_cycle} becomes", per_cycle, strain, {E_0: E_r}
)
chapter.agrees(softened, LU.eq(10), printed=tau * c * E_r / G)
E_p, G_p = E_r.of(p_volumetric), G.of(p_volumetric)
next_rebound = chapter.assume(
    """The paper carries each modulus forward along its tangent. It drops the slopes in strain from its
    eq. (11), because strain changes little before liquefaction.""",
    Eq(E_next, E_p + E_p.diff(p_volumetric) * p_step),
    LU.eq(11),
)
next_shear = chapter.assume(
    "Likewise", Eq(G_next, G_p + G_p.diff(p_volumetric) * p_step), LU.eq(11)
)
tangent_recurrence = chapter.substitute(
    "Each rise then follows from the one before.",
    softened,
    {p_step: p_next_step},
    {E_r: next_rebound.rhs, G: next_shear.rhs},
)
chapter.agrees(
    tangent_recurrence,
    LU.eq(12),
    printed=c
    * tau
    * (E_p + E_p.diff(p_volumetric) * p_step)
    / (G_p + G_p.diff(p_volumetric) * p_step),
)
rebound_law = chapter.assume(
    """The paper does not say how the moduli depend on the pressure. What follows is our assumption,
    and not the authors': each is a power of the effective stress that remains.""",
    Eq(E_r, E_0 * (1 - r_u) ** a),
)
shear_law = chapter.assume("and", Eq(G, G_0 * (1 - r_u) ** b))
tangent_shear = chapter.substitute(
    f"With it, {next_shear} reads",
    next_shear,
    {G_p: put(shear_law, ratio)},
    {p_volumetric: r_u * sigma_0},
    form=lambda modulus: shear_law.rhs * sum(factor(term / shear_law.rhs) for term in modulus.args),
)
chapter.holds(
    f"{tangent_shear} is negative when a cycle is large enough.",
    G_next < 0,
    using=[tangent_shear],
    where=[b * p_step > Rational(101, 100) * sigma_0 * (1 - r_u), r_u < 1],
)
chapter.say(
    f"""This turns negative in the last cycles, and so can {next_rebound}. The library therefore
    evaluates both moduli afresh in each cycle, which differs from {tangent_recurrence} only in the
    second order of the step."""
)
first_rise = chapter.compute(
    f"By {softened}, the first cycle raises the ratio {ratio} by",
    Eq(rise, put(ratio, {p_volumetric: softened.rhs}, {E_r: E_0, G: G_0})),
    softened,
    ratio,
)
exponent = chapter.define("and the exponents enter only through", Eq(m, 1 + b - a))
later_rise = rise * (1 - r_before) ** (1 - m)
chapter.satisfies(
    f"By {rebound_law} and {shear_law}, a later cycle raises it by {inline(later_rise)}.",
    Eq(later_rise, softened.rhs / sigma_0),
    rebound_law,
    shear_law,
    {r_u: r_before},
    using=[first_rise, exponent],
)
recurrence = chapter.compute(
    "So one cycle, of whatever amplitude, leads to",
    Eq(r_u, Piecewise((Min(r_before + later_rise, 1), r_before < 1), (1, True))),
    softened,
    rebound_law,
    shear_law,
)
chapter.satisfies(
    f"Short of liquefaction, {recurrence} adds the pressure {softened}.",
    Eq(
        (recurrence.rhs - r_before) * sigma_0,
        put(softened, rebound_law, shear_law, {r_u: r_before}),
    ),
    using=[first_rise, exponent],
    where=[r_before + later_rise < 1],
    sampled=True,
)
chapter.reduces(recurrence, to=1, when={r_before: 1})
PAPERS_SAND = {sigma_0: 500, tau: 33, c: 0.3, E_0: 200, G_0: 300}
SAND = [sigma_0, tau, c, E_0, G_0, a, b]
CONSTANT_MODULI = {a: 0, b: 0}
stress_cycle = chapter.export(
    "stress_controlled_cycle",
    "Pore-pressure ratio after one more undrained cycle of shear stress.",
    recurrence,
    [r_before, *SAND],
    using=[first_rise, exponent],
    defaults=CONSTANT_MODULI,
    example={r_before: 0.5, **PAPERS_SAND, a: 0.5, b: 1},
)
chapter.export_recurrence(
    "stress_controlled_history",
    "Pore-pressure ratio after each of a sequence of stress amplitudes.",
    stress_cycle,
    over=tau,
    carry={r_before: r_u},
    start={r_before: 0},
    example={**PAPERS_SAND, tau: [33, 60, 15, 45], a: 0.5, b: 1},
)

chapter.section("A closed form")

growth = chapter.compute(
    f"When each cycle adds little, {recurrence} is Euler's method for a differential equation.",
    Eq(r_u.of(cycles).diff(cycles), put(later_rise, {r_before: r_u.of(cycles)})),
    recurrence,
)
pace_of = chapter.define("Let", Eq(pace, m * rise))
BEFORE_LIQUEFACTION = [m * rise * cycles < 1]
solution = chapter.state(
    "From no pore pressure at the start, the solution is",
    Eq(r_u.of(cycles), 1 - (1 - pace * cycles) ** (1 / m)),
    satisfies=[growth],
    using=[pace_of],
    where=BEFORE_LIQUEFACTION,
    sampled=True,
)
chapter.reduces(solution, to=0, when={cycles: 0})
chapter.reduces(
    solution,
    to=put(ratio, linear, strain, {G: G_0, p_start: 0}),
    when={b: a},
    using=[pace_of, first_rise, exponent],
    text=f"{solution} reduces to the linear growth {linear} when {inline(Eq(a, b))}.",
)
curve = put(solution, pace_of)
chapter.holds(
    f"{solution} steepens as it rises when {inline(b > a)}.",
    curve.diff(cycles, 2) > 0,
    using=[exponent],
    where=[b > a + Rational(1, 100), rise > 0, *BEFORE_LIQUEFACTION],
)
life = chapter.compute(
    f"""For {inline(b > a)} it steepens towards the end, as the paper's tests do. If {m} is positive it
    reaches 1; otherwise it only tends to 1, and the sand never quite liquefies.""",
    Eq(n_l, Piecewise((1 / pace, pace > 0), (oo, True))),
    solution,
)
chapter.satisfies(
    f"{solution} is 1 after {life} cycles.",
    Eq((1 - solution.rhs) ** m, 0),
    {(1 - solution.rhs) ** m: (1 - solution.rhs).base},
    {cycles: life},
    where=[pace > 0],
    sampled=True,
)
chapter.reduces(life, to=oo, when={pace: -1})
chapter.export(
    "cycles_to_liquefaction",
    f"Equal cycles of shear stress that liquefy the sand; infinite unless {inline(b + 1 > a)}.",
    life,
    SAND,
    using=[pace_of, first_rise, exponent],
    defaults=CONSTANT_MODULI,
    example=PAPERS_SAND,
)
closed_form = chapter.compute(
    f"""The library's form holds for any {m}, loses no digits in the first cycles, and stays at 1 once
    the sand has liquefied.""",
    Eq(
        r_u,
        Piecewise(
            (1, cycles >= n_l),
            (-expm1(-rise * cycles), sympy.Eq(m, 0)),
            (-expm1(log1p(-pace * cycles) / m), True),
        ),
    ),
    solution,
    life,
)
chapter.satisfies(
    f"Before liquefaction, {closed_form} equals {solution}.",
    Eq(closed_form.rhs, solution.rhs),
    using=[life, pace_of],
    where=BEFORE_LIQUEFACTION,
    sampled=True,
)
chapter.reduces(closed_form, to=1, when={cycles: n_l})
exponential = put(closed_form, {n_l: oo}, {m: 0})
chapter.reduces(solution, to=exponential, when={m: 0}, limit=True, using=[pace_of], sampled=6)
chapter.say(
    f"""The amplitude enters only as the product {inline(tau * cycles)}. For irregular cycles that are each
    small, their order therefore does not matter, and the sum of the amplitudes can take its place."""
)
one_cycle_on = put(curve, {cycles: cycles + 1})
euler_error = put(r_before + later_rise, {r_before: curve}) - one_cycle_on
chapter.holds(
    f"""{recurrence} converges to {solution}: up to {inline(Eq(r_u, Rational(1, 2)))} it
    strays, in one cycle, by less than a multiple of {inline(rise**2)}, and the
    number of cycles grows only as {inline(1 / rise)}.""",
    abs(euler_error) <= rise**2 * (abs(1 - m) * 2 ** abs(2 * m - 1) + Rational(1, 10**9)),
    using=[exponent],
    where=[
        rise > Rational(1, 10**12),
        Ne(m, 0),
        m * rise * (cycles + 1) < 1,
        one_cycle_on <= Rational(1, 2),
    ],
)


def _convergence() -> list[list[object]]:
    rows: list[list[object]] = []
    for count in (4, 40, 400):
        sand = {m: 2, rise: Rational(3, 8 * count)}
        stepped = 0
        for _ in range(count):
            stepped = evaluate(recurrence, {**sand, r_before: stepped})
        exact = evaluate(curve, {**sand, cycles: count})
        rows.append([count, sand[rise], stepped, exact, exact - stepped])
    return rows


chapter.table(
    f"""The recurrence converges to the closed form, at three quarters of {n_l} with {inline(Eq(m, 2))}.
    With few cycles to liquefaction and {inline(b > a)}, it is the lower of the two.""",
    [f"{cycles}", f"{rise}", f"{recurrence}", f"{solution}", "Difference"],
    _convergence,
)
chapter.export(
    "pore_pressure_ratio",
    "Pore-pressure ratio after equal cycles of shear stress, in closed form; 1 after liquefaction.",
    closed_form,
    [cycles, *SAND],
    using=[life, pace_of, first_rise, exponent],
    defaults=CONSTANT_MODULI,
    example={cycles: 30, **PAPERS_SAND, a: 0.5, b: 1},
)
inverse = chapter.compute(
    f"Practice often takes a ratio short of 1 as failure. By {solution} it is reached after",
    Eq(
        cycles,
        Piecewise((-log1p(-r_u) / rise, sympy.Eq(m, 0)), (-expm1(m * log1p(-r_u)) / pace, True)),
    ),
    solution,
)
chapter.satisfies(
    f"{inverse} inverts {solution}.", Eq(solution.rhs, r_u), inverse, using=[pace_of], sampled=True
)
chapter.satisfies(f"It does so at {inline(Eq(m, 0))} too.", Eq(exponential, r_u), inverse, {m: 0})
chapter.export(
    "cycles_to_ratio",
    "Equal cycles of shear stress that raise the pore-pressure ratio to a given value.",
    inverse,
    [r_u, *SAND],
    using=[pace_of, first_rise, exponent],
    defaults=CONSTANT_MODULI,
    requires={tau > 0: "without shear the pore pressure does not rise"},
    example={r_u: 0.95, **PAPERS_SAND, a: 0.5, b: 1},
)
chapter.example(
    "The paper's sand",
    """The paper's numbers, with constant moduli. They serve to show the method: moduli so low mean a
    shear strain of 11%, and those of real sand are some hundreds of times higher. Only their ratio
    matters here.""",
    {**PAPERS_SAND, **CONSTANT_MODULI, E_r: 200, G: 300},
    [softened, first_rise, exponent, pace_of, life],
    closing="The sand liquefies in its 76th cycle.",
)
chapter.example(
    "The same sand, softening",
    "The exponents are of our own choosing.",
    {**PAPERS_SAND, a: 0.5, b: 1, cycles: 30},
    [first_rise, exponent, pace_of, life, closed_form],
    closing="With constant moduli the ratio would be 0.396.",
)

chapter.section("Curves for a test record")

record_curve = chapter.compute(
    f"""A record of pressure against cycles cannot tell {c}, the moduli, {a} and {b} apart. It fixes
    only {n_l} and {m}, and in those {solution} is""",
    Eq(r_u, put(solution, {pace: 1 / n_l})),
    solution,
    life,
)
capped_record = chapter.rewrite(
    "The library evaluates",
    record_curve,
    Piecewise((-expm1(log1p(-cycles / n_l) / m), cycles < n_l), (1, True)),
    where=[cycles < n_l],
    sampled=True,
)
chapter.satisfies(
    f"{capped_record} is {closed_form}, before and after liquefaction.",
    Eq(capped_record.rhs, closed_form.rhs),
    {pace: 1 / n_l},
    where=[m > 0],
    sampled=60,
)
chapter.export(
    "growth_curve",
    f"Pore-pressure ratio from the cycles to liquefaction and the exponent {inline(exponent.rhs)}.",
    capped_record,
    [cycles, n_l, m],
    requires={m > 0: "only then is the number of cycles to liquefaction finite"},
    example={cycles: 30, n_l: 50, m: 1.5},
)
arcsine = chapter.observe(
    f"""For comparison, practice uses this curve, commonly with {inline(Eq(theta, 0.7))}. It is purely
    empirical, and not in the paper. It is steep at the start as well as the end, which
    {record_curve} cannot be.""",
    Eq(r_u, 2 / pi * asin((cycles / n_l) ** (1 / (2 * theta)))),
    SEED_BOOKER,
)
capped_arcsine = chapter.rewrite(
    "It too stays at 1.",
    arcsine,
    put(arcsine, {cycles / n_l: Min(cycles / n_l, 1)}),
    where=[cycles < n_l],
    sampled=True,
)
chapter.satisfies(
    f"{capped_arcsine} inverts the curve's other customary form.",
    Eq(cycles / n_l, ((1 - cos(pi * r_u)) / 2) ** theta),
    capped_arcsine,
    where=[cycles < n_l],
    sampled=True,
)
chapter.export(
    "seed_booker",
    "Pore-pressure ratio by the empirical arcsine curve of Seed and Booker.",
    capped_arcsine,
    [cycles, n_l, theta],
    defaults={theta: 0.7},
    example={cycles: 30, n_l: 50},
)
chapter.figure(
    "cyclic_growth", "Growth of pore pressure in the paper's sand, and the arcsine curve."
)

chapter.section("Pulsating pressure")

motion = w.of(x, y, t)
normal_elasticity = chapter.law(
    f"""Let the grains move only vertically, by {w}, which is our reading of the paper. With
    compression positive, its law of elasticity, which is that of plane stress, gives""",
    Eq(stress_2, -young / (1 - nu**2) * motion.diff(y)),
    LU.eq(2),
)
isotropy = chapter.law("where", Eq(G_0, young / (2 * (1 + nu))), LU.eq(2))
shear_elasticity = chapter.law(
    "and the shear strain is", Eq(motion.diff(x), tau_xy / G_0), LU.eq(2)
)
in_motion = put(
    pulsating_part.lhs - pulsating_part.rhs,
    {v_s: motion.diff(t)},
    normal_elasticity,
    {young: sympy.solve(isotropy.lhs - isotropy.rhs, young)[0]},
)
in_stress = put(in_motion, {motion: Integral(shear_elasticity.rhs, x)}).diff(x).doit()
cross = (1 - n) * p_22.diff(x, y)
pulsation = chapter.compute(
    f"Differentiating {pulsating_part} along {x} removes the weight, and lets {shear} stand for {w}.",
    Eq(
        cross,
        sum(
            factor(coefficient) * slope
            for slope, coefficient in expand(cross - in_stress)
            .collect(in_stress.atoms(sympy.Derivative), evaluate=False)
            .items()
        ),
    ),
    pulsating_part,
    normal_elasticity,
    isotropy,
    shear_elasticity,
)
chapter.differs(
    pulsation,
    LU.eq(13),
    printed=Eq(
        (1 - n) * p_22.diff(x, 2),
        rho_s * (1 - n) * tau_xy.diff(t, 2) / G_0
        + young / (1 - nu**2) * tau_xy.diff(x, y) / G_0
        - tau_xy.diff(x, y),
    ),
    reason="The equation is damaged in our copy, and we could not obtain it from eqs. (2) and (6).",
    using=[isotropy],
)
phase = k_x * x + k_y * y - omega * t
wave = chapter.assume(
    "The paper does not solve it. We take a harmonic plane wave of shear stress.",
    Eq(tau_xy, tau * cos(phase)),
)
response = chapter.assume("The pressure follows it.", Eq(p_pulsating, amplitude * cos(phase)))
chapter.satisfies(
    f"{response} is {amplitude} at a crest of {wave}.",
    Eq(put(response, {x: 0, y: 0, t: 0}), amplitude),
)
solved_amplitude = chapter.solve(
    f"Then {pulsation} fixes the amplitude, provided that neither wave number is zero.",
    pulsation,
    amplitude,
    wave,
    {p_22: response.rhs},
    form=lambda found: (
        tau
        * sum(
            factor(term)
            for term in expand(factor(found * (1 - n) * k_x * k_y / tau))
            .collect([k_x, k_y, omega])
            .args
        )
        / ((1 - n) * k_x * k_y)
    ),
)
travelling = tau / (G_0 * k_x) * sin(phase)
chapter.satisfies(
    f"{response} and {solved_amplitude} satisfy {pulsating_part} itself, but for the static weight.",
    Eq(pulsating_part.lhs, 0),
    normal_elasticity,
    {v_s: travelling.diff(t), motion: travelling, p_22: response.rhs},
    wave,
    using=[solved_amplitude, isotropy],
)
WAVE = [tau, k_x, k_y, omega, G_0, nu, n, rho_s]
OBLIQUE = {
    Ne(k_x, 0): "vertical motion that does not vary horizontally has no shear stress",
    Ne(k_y, 0): "a wave that does not vary with height leaves the pressure undetermined",
}
A_WAVE = {tau: 20, k_x: 0.05, k_y: 0.02, omega: 10, G_0: 60000, nu: 0.3, n: 0.4, rho_s: 2.65}
chapter.export(
    "pulsation_amplitude",
    "Amplitude of the pulsating pore pressure under a harmonic plane wave of shear stress.",
    solved_amplitude,
    WAVE,
    requires=OBLIQUE,
    example=A_WAVE,
)
chapter.export(
    "pulsating_pressure",
    "Pulsating pore pressure at a place and time, under a harmonic plane wave of shear stress.",
    response,
    [x, y, t, *WAVE],
    using=[solved_amplitude],
    requires=OBLIQUE,
    example={x: 0, y: -5, t: 0.1, **A_WAVE},
)
chapter.say(
    """The amplitude is the pressure that such a wave needs; it vanishes for a wave that the skeleton
    can carry alone. Nothing here conserves the mass of the water, so the wave numbers and the
    frequency must come from a measurement or from another analysis. The shear wave of site-response
    analysis, which travels upwards and moves the grains horizontally, is not of this kind."""
)

chapter.section("Seepage pressure")

darcy = chapter.law(
    "By Darcy's law, the pressure falls in the direction in which the water passes the grains.",
    Eq(p_1.diff(y), -drag * n * (v_w - v_s)),
)
chapter.differs(
    darcy,
    LU.at("eqs. (7) and (14)"),
    printed=friction / (1 - n),
    reason=f"""The paper calls this Darcy's law, but it has the opposite sign and is
    {inline(n / (1 - n))} times as large. We use {seepage_part} only to check the split, and the
    library follows Darcy.""",
)
chapter.satisfies(
    f"The gradient of {seepage_part} is {inline(-n / (1 - n))} times that of {darcy}.",
    Eq(seepage_part.rhs / (1 - n), -n / (1 - n) * darcy.rhs),
)
resistance = chapter.define("In terms of the engineer's permeability,", Eq(drag, gamma_w / k))
seepage = chapter.integrate(
    f"""Over a height {height}, in which the mean of {inline(v_w - v_s)} is {v_relative}, the
    pressure changes by""",
    p_seepage,
    darcy.rhs,
    (y, 0, height),
    {v_w: v_s + v_relative},
    resistance,
)
chapter.satisfies(
    f"By {seepage}, the discharge is the permeability times the hydraulic gradient.",
    Eq(n * v_relative, -k * p_seepage / (gamma_w * height)),
    seepage,
)
UPWARD_FLOW = {v_relative: 5e-5, height: -5, n: 0.4, k: 1e-4}
chapter.export(
    "seepage_pressure",
    "Excess pore pressure from vertical seepage, by Darcy's law.",
    seepage,
    [v_relative, height, n, k, gamma_w],
    defaults={gamma_w: 9.81},
    example=UPWARD_FLOW,
)
chapter.export(
    "total_pore_pressure",
    "The sum of the volumetric, pulsating and seepage pressures.",
    total,
    [p_volumetric, p_pulsating, p_seepage],
    defaults={p_pulsating: 0, p_seepage: 0},
    example={p_volumetric: 40, p_pulsating: 5, p_seepage: 9.81},
)
chapter.example(
    "All three parts",
    """Five metres below a drained surface, cycles have left 30 kPa, a wave passes, and water seeps
    upwards. The numbers are illustrative.""",
    {**A_WAVE, **UPWARD_FLOW, gamma_w: 9.81, x: 0, y: -5, t: 0.1, p_volumetric: 30},
    [solved_amplitude, response, seepage, total],
    time_unit="s",
)
