"""Equations (1) to (7) and tables 2 to 8 of Zhou, Kong and Guo, and Modified Cam-clay."""

from collections.abc import Sequence
from typing import Any

from sympy import (
    Max,
    Min,
    Piecewise,
    Rational,
    atan,
    cos,
    exp,
    expand,
    expand_log,
    factor,
    log,
    logcombine,
    pi,
    sign,
    sin,
    sqrt,
)

from porewater_tools.derive import (
    Chapter,
    Eq,
    Root,
    Source,
    Step,
    evaluate,
    expm1,
    inline,
    log1p,
    log10,
    positive,
    put,
    radians,
)

from . import critical_pressure, stress_path
from .sources import ZHOU
from .symbols.clay import (
    M_f,
    dp,
    dp_dq,
    dq,
    du,
    du_f,
    p_f,
    phi,
    q,
    q_e,
    q_f,
    sigma_1_eff,
    sigma_3,
    sigma_3_eff,
)
from .symbols.critical_state import (
    V_0,
    G,
    G_s,
    Gamma,
    N,
    V_chamber,
    V_gain,
    V_inflow,
    V_s,
    V_v,
    V_w,
    bulk,
    cohesion,
    dilatancy,
    dv,
    eps_a,
    eps_r,
    eps_s,
    eps_se,
    eps_v,
    eps_ve,
    eta,
    g1,
    gamma_d,
    intercept,
    kappa,
    lam,
    log_confinement,
    log_modulus,
    log_ratio,
    log_stress,
    m,
    m_p,
    m_y,
    mean_x,
    mean_xx,
    mean_xy,
    mean_y,
    mean_yy,
    misfit,
    n,
    nu,
    ocr,
    p_0,
    p_a,
    p_c,
    p_mean,
    p_ref,
    p_yield,
    plastic_ratio,
    progress,
    q_intercept,
    q_peak,
    q_relative,
    q_y,
    s_peak,
    s_u,
    saturation,
    slope,
    swelling,
    trial,
    v,
    v_0,
    v_k,
    water_content,
    young,
)
from .symbols.flow import cc, e, e0, gamma_w

BURLAND = Source(
    "Burland (1965)",
    "J. B. Burland",
    "The yielding and dilation of clay",
    "Géotechnique 15(2), 1965, from p. 211; as cited by Zhou et al.",
)

chapter = Chapter(
    "Critical-state parameters and Modified Cam-clay",
    purpose="""The parameters that describe the compression, stiffness and strength of saturated soil,
    how they are found from tests, and what Modified Cam-clay predicts from them: the undrained path,
    pore pressure and strength at any overconsolidation, and drained failure.""",
    limits="""Triaxial compression from an isotropic state, with no creep, anisotropy or structure.
    Modified Cam-clay has no cohesion, and overestimates the peak strength of heavily
    overconsolidated clay. The paper concludes that it suits expansive soil poorly: the constants of
    that soil are given as measured, and not as a recommendation to use them in the model.""",
    source=ZHOU,
)
third = Rational(1, 3)

chapter.section("Phase relations")

voids = chapter.define(
    "Grains, water and air share the volume. The void ratio is", Eq(e, V_v / V_s)
)
filled = chapter.define("the degree of saturation is", Eq(saturation, V_w / V_v))
weighed = chapter.define("the water content is", Eq(water_content, V_w / (G_s * V_s)))
dried = chapter.define("and the dry unit weight is", Eq(gamma_d, G_s * gamma_w * V_s / (V_s + V_v)))
saturation_of = chapter.solve(
    "Eliminating the volumes,", [filled, voids, weighed], saturation, eliminate=[V_v, V_w]
)
water_of = chapter.solve("or", saturation_of, water_content)
void_ratio = chapter.solve("and", [voids, dried], e, eliminate=[V_v], form=expand)
chapter.say(
    f"""The paper compacts a weakly expansive clay from Jingmen to a dry density of 1.77 g/cm³, and
    saturates it in two ways: confined in a mould, which is hydration state 1, or free to swell, which
    is state 2. It does not print {G_s}; we infer 2.72, which gives its tables."""
)
AS_COMPACTED = {G_s: 2.72, gamma_d: 1.77, gamma_w: 1}
chapter.reproduces(void_ratio, ZHOU.table(3), printed="0.537", at=AS_COMPACTED)
chapter.reproduces(
    saturation_of, ZHOU.table(3), printed="0.861", at={G_s: 2.72, water_content: 0.17, e: 0.537}
)
chapter.export(
    "void_ratio",
    "Void ratio from the dry unit weight.",
    void_ratio,
    [gamma_d, G_s, gamma_w],
    defaults={gamma_w: 9.81},
    requires={positive(e): "the soil cannot be heavier than its grains"},
    example={gamma_d: 17.36, G_s: 2.72},
)
NOT_OVERFULL = {
    saturation <= 1.01: "the water cannot overfill the voids by more than rounding does"
}
chapter.export(
    "degree_of_saturation",
    "Degree of saturation from the water content and the void ratio.",
    saturation_of,
    [water_content, e, G_s],
    valid=NOT_OVERFULL,
    example={water_content: 0.17, e: 0.537, G_s: 2.72},
)
chapter.export(
    "water_content",
    "Water content from the void ratio; by default, of saturated soil.",
    water_of,
    [e, G_s, saturation],
    defaults={saturation: 1},
    valid=NOT_OVERFULL,
    example={e: 0.656, G_s: 2.72},
)

gain = chapter.define("The swelling ratio is", Eq(swelling, V_gain / V_0))
same_grains = chapter.law(
    "The grains keep their volume,", Eq((V_0 + V_gain) / (1 + e), V_0 / (1 + e0))
)
swelling_of = chapter.solve("and so", [gain, same_grains], swelling, eliminate=[V_gain])
compacted = put(void_ratio, AS_COMPACTED)
for printed, swollen in (("0.078", 0.656), ("0.186", 0.823)):
    chapter.reproduces(swelling_of, ZHOU.table(3), printed=printed, at={e: swollen, e0: compacted})
for printed, swollen in (("0.161", 0.777), ("0.160", 0.771)):
    chapter.reproduces(
        swelling_of,
        ZHOU.table(3),
        printed=printed,
        at={e: swollen, e0: 0.537},
        differs=f"""Ours is from the table's own void ratios, 0.537 and {swollen}. The table does not
        say that every specimen started from the first.""",
    )
chapter.export(
    "swelling_ratio",
    "Gain in volume over the initial volume, from the void ratios; negative in compression.",
    swelling_of,
    [e, e0],
    example={e: 0.823, e0: 0.537},
)
chapter.constants(
    "PhaseState",
    "The paper's soil as compacted, and after each way of saturating it.",
    [water_content, saturation, e],
    {
        "AS_COMPACTED": ([0.170, 0.861, 0.537], ZHOU.table(3)),
        "SATURATED_IN_MOULD": ([0.241, 0.998, 0.656], ZHOU.table(3)),
        "SWOLLEN_THIN_SPECIMEN": ([0.302, 0.999, 0.823], ZHOU.table(3)),
        "SWOLLEN_TRIAXIAL": ([0.285, 0.998, 0.777], ZHOU.table(3)),
        "SWOLLEN_IN_OEDOMETER": ([0.284, 0.999, 0.771], ZHOU.table(3)),
    },
)

chapter.section("Volume change from the chamber")

water_balance = chapter.law(
    """The water that enters an unsaturated specimen does not measure its swelling, but the water
    round it does. At a constant temperature, what flows into the chamber is the room that the cell
    pressure makes, less what the specimen takes up.""",
    Eq(V_inflow, V_chamber - V_gain),
    ZHOU.at("section 2.5"),
)
corrected = chapter.solve("The specimen has therefore gained", water_balance, V_gain)
chapter.agrees(corrected, ZHOU.at("section 2.5"), printed=V_chamber - V_inflow)
corrected_voids = chapter.solve(
    f"and by {same_grains} its void ratio is",
    same_grains,
    e,
    form=lambda found: e0 + factor(found - e0),
)
CHAMBER = {0: 0, 50: 2980, 100: 5960, 200: 11905, 400: 20135, 600: 31012, 800: 40065, 1000: 49118}
chapter.table(
    f"""{V_chamber} of the paper's chamber, measured round a steel block ({ZHOU.table(2)}). Each apparatus
    needs its own calibration; interpolate linearly between readings.""",
    ["Cell pressure, kPa", "Inflow, mm³"],
    lambda: list(CHAMBER.items()),
    digits=5,
)
THIN_SPECIMEN = {V_inflow: 4.6e-6, V_chamber: 1.1905e-5, V_0: 3.927e-5, e0: 0.537}
chapter.export(
    "chamber_correction",
    "A specimen's gain in volume, and its void ratio, from the flow into the triaxial chamber.",
    [corrected, corrected_voids],
    [V_inflow, V_chamber, V_0, e0],
    requires={positive(e): "the specimen cannot lose more than its voids"},
    example=THIN_SPECIMEN,
)
chapter.example(
    "Swelling of the thin specimen",
    """The specimen is 50 mm across and 20 mm high, and the cell pressure is 200 kPa. The paper shows
    its readings only in a figure, so we suppose an inflow of 4600 mm³.""",
    THIN_SPECIMEN,
    [corrected, corrected_voids, swelling_of],
    closing="The correction is larger than the swelling that it reveals.",
)

chapter.section("Compression lines")

specific_volume = chapter.define("The specific volume is", Eq(v, 1 + e))
stress_axis = chapter.define(
    f"It is plotted against a logarithm. The paper writes ln p, and means {inline(Eq(p_ref, 1))} kPa.",
    Eq(log_stress, log(p_mean / p_ref)),
)
normal_line = chapter.observe(
    "Normally consolidated soil under isotropic stress follows the normal compression line.",
    Eq(v, N - lam * log(p_mean / p_ref)),
    ZHOU.eq(1),
)
any_swelling_line = chapter.observe(
    "Unloaded and reloaded, it follows a flatter swelling line.",
    Eq(v, v_k - kappa * log(p_mean / p_ref)),
    ZHOU.eq(2),
)
critical_line = chapter.observe(
    "Sheared far enough, it ends on the critical-state line, which is parallel to the first,",
    Eq(v, Gamma - lam * log(p_mean / p_ref)),
    ZHOU.eq(3),
)
critical_ratio = chapter.observe(
    f"and on which, with the slope {critical_pressure.failure_ratio} that the paper calls M,",
    Eq(q_f, M_f * p_f),
    ZHOU.eq(4),
)
for line, start in ((normal_line, N), (critical_line, Gamma)):
    chapter.satisfies(
        f"{line} is straight in {stress_axis}, with the slope {inline(-lam)} and the intercept {start}.",
        Eq(v, start - lam * log_stress),
        line,
        stress_axis,
    )
crossing = chapter.solve(
    f"The swelling line that leaves {normal_line} at {p_c} has",
    [Eq(any_swelling_line.rhs, normal_line.rhs)],
    v_k,
    {p_mean: p_c},
    form=lambda found: N - logcombine(factor(expand(N - found) / (lam - kappa))) * (lam - kappa),
)
swelling_line = chapter.rewrite(
    f"and so {any_swelling_line} is",
    any_swelling_line,
    put(normal_line, {p_mean: p_c}) + kappa * log(p_c / p_mean),
    using=[crossing],
)
HAS_VOIDS = {v > 1: "at this stress the line leaves no voids"}
FLATTER = {kappa < lam: "the swelling line must be flatter than the normal compression line"}
chapter.export(
    "normal_line",
    "Specific volume on the isotropic normal compression line.",
    normal_line,
    [p_mean, N, lam, p_ref],
    defaults={p_ref: 1},
    requires=HAS_VOIDS,
    example={p_mean: 400, N: 1.9097, lam: 0.0577},
)
chapter.export(
    "swelling_line",
    "Specific volume after unloading from the normal compression line.",
    swelling_line,
    [p_mean, p_c, N, lam, kappa, p_ref],
    defaults={p_ref: 1},
    requires={**FLATTER, p_mean <= p_c: "beyond p_c the soil is on the normal line", **HAS_VOIDS},
    example={p_mean: 10, p_c: 200, N: 1.9097, lam: 0.0577, kappa: 0.0108},
)
chapter.export(
    "critical_line",
    "Specific volume on the critical-state line.",
    critical_line,
    [p_mean, Gamma, lam, p_ref],
    defaults={p_ref: 1},
    requires=HAS_VOIDS,
    example={p_mean: 400, Gamma: 1.877, lam: 0.0577},
)
index = chapter.compute(
    f"""The compression index is the fall in a tenfold stress. The swelling index follows from {kappa}
    in the same way, but only roughly for an oedometer, where the stress ratio changes on unloading.""",
    Eq(cc, factor(expand_log(normal_line.rhs - put(normal_line, {p_mean: 10 * p_mean})))),
    normal_line,
)
chapter.satisfies(
    f"{index} is the slope of {normal_line} against the common logarithm.",
    Eq(normal_line.rhs, N - cc * log10(p_mean / p_ref)),
    index,
)
from_index = chapter.solve("Conversely,", index, lam)
chapter.export(
    "compression_index",
    "The compression index Cc from λ, or the swelling index from κ.",
    index,
    [lam],
    example={lam: 0.0988},
)
chapter.export(
    "compression_slope",
    "The slope λ from the compression index Cc, or κ from the swelling index.",
    from_index,
    [cc],
    example={cc: 0.2275},
)

chapter.section("Fitting the lines")

squares = chapter.define(
    f"A line of intercept {intercept} and slope {slope} misses a set of points by a mean square of",
    Eq(
        misfit,
        mean_yy
        - 2 * intercept * mean_y
        - 2 * slope * mean_xy
        + intercept**2
        + 2 * intercept * slope * mean_x
        + slope**2 * mean_xx,
    ),
)
least = [Eq(squares.rhs.diff(unknown), 0) for unknown in (intercept, slope)]
fitted_slope = chapter.solve("This is least at", least, slope, eliminate=[intercept])
fitted_intercept = chapter.solve("and", least[:1], intercept, form=expand)
FIT = [fitted_slope, fitted_intercept]
fitted_lambda = chapter.compute(
    f"In the coordinates {stress_axis} and {specific_volume}, the intercept is {N} or {v_k}, and",
    Eq(lam, -slope),
    normal_line,
    fitted_slope,
)
fitted_kappa = chapter.compute(
    "or, on a swelling line,", Eq(kappa, -slope), any_swelling_line, fitted_slope
)


def _means(abscissa: Step, ordinate: Step, readings: Sequence[dict[Any, Any]]) -> dict[Any, Any]:
    points = [(put(abscissa, reading), put(ordinate, reading)) for reading in readings]
    powers = {mean_x: (1, 0), mean_y: (0, 1), mean_xx: (2, 0), mean_xy: (1, 1)}
    return {
        mean: sum(x**i * y**j for x, y in points) / len(points) for mean, (i, j) in powers.items()
    }


STRESSES = [50, 100, 200, 100, 10, 100, 200, 400, 800]
VOID_RATIOS = {
    1: [0.641, 0.625, 0.606, 0.612, 0.638, 0.621, 0.604, 0.564, 0.524],
    2: [0.802, 0.768, 0.717, 0.736, 0.799, 0.755, 0.716, 0.641, 0.579],
}
LOOP, VIRGIN = slice(2, 7), slice(6, None)
COMPRESSION = {1: [0.0577, 0.0108, 123.2], 2: [0.0988, 0.0269, 94.5]}


def _compression(state: int, part: slice) -> dict[Any, Any]:
    readings = zip(STRESSES[part], VOID_RATIOS[state][part], strict=True)
    return _means(
        stress_axis, specific_volume, [{p_mean: p, e: voids, p_ref: 1} for p, voids in readings]
    )


for state, (printed_lambda, printed_kappa, _) in COMPRESSION.items():
    chapter.reproduces(
        fitted_lambda,
        ZHOU.table(6),
        printed=str(printed_lambda),
        at=_compression(state, VIRGIN),
        using=FIT,
    )
    chapter.reproduces(
        fitted_kappa,
        ZHOU.table(6),
        printed=str(printed_kappa),
        at=_compression(state, LOOP),
        using=FIT,
    )
chapter.satisfies(
    f"{specific_volume} is the whole volume over that of the grains.",
    Eq(v, (V_s + V_v) / V_s),
    specific_volume,
    voids,
)
chapter.export(
    "compression_coordinates",
    "Coordinates in which the compression lines are straight, of slope −λ or −κ.",
    [stress_axis, specific_volume],
    [p_mean, e, p_ref],
    defaults={p_ref: 1},
    example={p_mean: 400, e: 0.564},
)
chapter.table(
    f"Void ratios in isotropic compression, from 50 kPa on ({ZHOU.at('tables 4 and 5')}).",
    [f"{p_mean}, kPa", "State 1", "State 2"],
    lambda: list(zip(STRESSES, *VOID_RATIOS.values(), strict=True)),
)
chapter.table(
    f"""The lines fitted to them: {lam} and {N} to the last three readings, and {kappa} to the five of the
    loop. The slopes are those printed; the paper does not give {N}.""",
    ["State", f"{lam}", f"{N}", f"{kappa}"],
    lambda: [
        [
            state,
            evaluate(fitted_lambda, _compression(state, VIRGIN), FIT),
            evaluate(fitted_intercept, _compression(state, VIRGIN), FIT),
            evaluate(fitted_kappa, _compression(state, LOOP), FIT),
        ]
        for state in COMPRESSION
    ],
)
chapter.figure("compression_lines", "Isotropic compression of the paper's soil in its two states.")
chapter.constants(
    "Compression",
    """The paper's soil in isotropic compression, saturated in a mould (1) or free to swell (2). The
    yield stresses come from a drawing, and depend on the point taken as that of greatest curvature.""",
    [lam, kappa, p_yield],
    {f"HYDRATION_{state}": (values, ZHOU.table(6)) for state, values in COMPRESSION.items()},
)

chapter.section("Elastic strain and moduli")

compliance = chapter.compute(
    f"Volumetric strain is the loss of volume over the volume, so on the line {any_swelling_line}",
    Eq(eps_ve.of(p_mean).diff(p_mean), -any_swelling_line.rhs.diff(p_mean) / v),
    any_swelling_line,
)
chapter.differs(
    compliance,
    ZHOU.eq(5),
    printed=kappa / p_mean,
    reason=f"That is the fall in {v} itself. A strain must be divided by the specific volume.",
)
stiffness = chapter.define("The bulk modulus is defined by", Eq(bulk * compliance.lhs, 1))
bulk_modulus = chapter.solve("and grows with the stress.", stiffness, bulk, compliance)
chapter.export(
    "bulk_modulus",
    "Elastic tangent bulk modulus on a swelling line.",
    bulk_modulus,
    [p_mean, v, kappa],
    requires={kappa > 0: "otherwise the soil is rigid"},
    example={p_mean: 100, v: 1.62, kappa: 0.0108},
)
finite_strain = chapter.compute(
    f"Over a finite change of stress from {p_0}, and referred to the initial volume,",
    Eq(eps_ve, (put(any_swelling_line, {p_mean: p_0}) - any_swelling_line.rhs) / v_0),
    any_swelling_line,
)
elastic_volume = chapter.rewrite("which is", finite_strain, kappa * log(p_mean / p_0) / v_0)
chapter.export(
    "elastic_volumetric_strain",
    "Volumetric strain along a swelling line, over the initial volume.",
    elastic_volume,
    [p_mean, p_0, v_0, kappa],
    example={p_mean: 100, p_0: 10, v_0: 1.638, kappa: 0.0108},
)

volumetric = chapter.define("In a triaxial test", Eq(eps_v, eps_a + 2 * eps_r))
distortion = chapter.define(
    f"and the strain that does work with {q} is", Eq(eps_s, 2 * (eps_a - eps_r) / 3)
)
shear_strain = chapter.solve(
    "From what is measured,", [distortion, volumetric], eps_s, eliminate=[eps_r], form=expand
)
chapter.agrees(shear_strain, ZHOU.at("section 6.1"), printed=eps_a - eps_v / 3)
chapter.export(
    "shear_strain",
    "Triaxial shear strain from the axial and volumetric strains.",
    shear_strain,
    [eps_a, eps_v],
    example={eps_a: 0.1948, eps_v: -0.0228},
)
hooke = chapter.law(
    "By Hooke's law, the slope of a loop of unloading and reloading is",
    Eq(3 * G, dq / eps_se),
    ZHOU.eq(6),
)
elastic_shear = chapter.solve("so that", hooke, eps_se)
chapter.export(
    "elastic_shear_strain",
    "Elastic triaxial shear strain from a change in deviator stress.",
    elastic_shear,
    [dq, G],
    example={dq: 50, G: 10356.4},
)
bulk_from_young = chapter.law("In isotropic elasticity", Eq(bulk, young / (3 * (1 - 2 * nu))))
shear_from_young = chapter.law("and", Eq(G, young / (2 * (1 + nu))))
from_poisson = chapter.solve(
    f"""So {G} is often taken from {bulk_modulus} and a guess at {nu}. The paper prefers to measure it.""",
    [shear_from_young, bulk_from_young],
    G,
    eliminate=[young],
    form=lambda found: factor(found / (1 - 2 * nu)) * (1 - 2 * nu),
)
chapter.export(
    "shear_modulus_from_poisson",
    "Elastic shear modulus from the bulk modulus and Poisson's ratio.",
    from_poisson,
    [bulk, nu],
    example={bulk: 15000, nu: 0.3},
)

power_law = chapter.observe(
    f"""Measured by {hooke}, it grows as a power of the confining stress. That is the effective stress
    in a drained test, and the consolidation pressure in an undrained one.""",
    Eq(G, g1 * p_a * (sigma_3 / p_a) ** n),
    ZHOU.eq(7),
)
chapter.reduces(power_law, to=g1 * p_a, when={sigma_3: p_a})
confinement_axis = chapter.define("In the coordinates", Eq(log_confinement, log10(sigma_3 / p_a)))
modulus_axis = chapter.define("and", Eq(log_modulus, log10(G / p_a)))
CONFINED = {sigma_3 > 0: "the law is for soil under confinement"}
chapter.satisfies(
    f"{power_law} is straight in {confinement_axis} and {modulus_axis}.",
    Eq(log_modulus, log10(g1) + n * log_confinement),
    modulus_axis,
    confinement_axis,
    power_law,
    {sigma_3: p_0},
)
fitted_n = chapter.compute(
    f"it is a line. The fit {fitted_slope} gives", Eq(n, slope), power_law, fitted_slope
)
fitted_g1 = chapter.compute("and", Eq(g1, 10**intercept), power_law, fitted_intercept)
CONFINEMENTS = (50, 100, 200)
MODULI = {
    "HYDRATION_1_DRAINED": (7234.1, 10356.4, 12055.9),
    "HYDRATION_1_UNDRAINED": (4867.3, 6523.0, 9578.1),
    "HYDRATION_2_DRAINED": (6155.3, 8543.7, 10568.2),
}
SHEAR = {
    "HYDRATION_1_DRAINED": [13.3, 26.7, 95.9, 0.3684],
    "HYDRATION_1_UNDRAINED": [16.1, 25.5, 66.8, 0.4883],
    "HYDRATION_2_DRAINED": [12.9, 20.6, 81.6, 0.3899],
}
for series, moduli in MODULI.items():
    readings = [
        {sigma_3: s, G: modulus, p_a: 101.3}
        for s, modulus in zip(CONFINEMENTS, moduli, strict=True)
    ]
    means = _means(confinement_axis, modulus_axis, readings)
    for fitted, value in zip((fitted_g1, fitted_n), SHEAR[series][2:], strict=True):
        chapter.reproduces(fitted, ZHOU.table(8), printed=str(value), at=means, using=FIT)
chapter.table(
    f"The paper's shear moduli in kPa, at three confining stresses ({ZHOU.table(8)}).",
    ["Tests", *(f"{stress} kPa" for stress in CONFINEMENTS)],
    lambda: [[series.replace("_", " ").capitalize(), *moduli] for series, moduli in MODULI.items()],
    digits=6,
)
chapter.export(
    "shear_modulus",
    "Elastic shear modulus at a confining stress.",
    power_law,
    [sigma_3, g1, n, p_a],
    defaults={p_a: 101.3},
    requires=CONFINED,
    example={sigma_3: 100, g1: 95.9, n: 0.3684},
)
chapter.export(
    "modulus_coordinates",
    "Coordinates in which the shear modulus is a straight line, of slope n.",
    [confinement_axis, modulus_axis],
    [sigma_3, G, p_a],
    defaults={p_a: 101.3},
    requires=CONFINED,
    example={sigma_3: 50, G: 7234.1},
)
chapter.export(
    "modulus_number",
    "The constant G₁, from the intercept of the line in modulus_coordinates.",
    fitted_g1,
    [intercept],
    example={intercept: 1.982},
)

chapter.section("Strength with cohesion")

angle = radians(phi)
coulomb = chapter.law(
    "The Mohr circle at failure touches the Coulomb line.",
    Eq(
        sigma_1_eff - sigma_3_eff,
        (sigma_1_eff + sigma_3_eff) * sin(angle) + 2 * cohesion * cos(angle),
    ),
)
failure_ratio = critical_pressure.failure_ratio
envelope = chapter.define(
    f"In triaxial compression this is a line of the slope {failure_ratio}, which misses the origin.",
    Eq(q_f, q_intercept + M_f * p_f),
)
cohesion_intercept = chapter.solve(
    f"With {critical_pressure.mean} and {critical_pressure.deviator}, its intercept is",
    [envelope, coulomb, critical_pressure.mean, critical_pressure.deviator],
    q_intercept,
    failure_ratio,
    eliminate=[q_f, p_f, sigma_1_eff],
    form=lambda found: factor(found * (3 - sin(angle))) / (3 - sin(angle)),
)
STATE_2 = {cohesion: 12.9, phi: 20.6}
chapter.reproduces(
    cohesion_intercept,
    ZHOU.at("section 6.2.2"),
    printed="27.3",
    at=STATE_2,
    differs=f"The rounding of the printed {cohesion} is enough to explain it.",
)
chapter.export(
    "strength_line",
    "Intercept and slope of the Mohr-Coulomb line in the p′-q plane, in triaxial compression.",
    [cohesion_intercept, failure_ratio],
    [cohesion, phi],
    example=STATE_2,
)
common = 2 * sqrt((3 - M_f) * (3 + 2 * M_f))
friction = chapter.state(
    "Conversely, a line in the p′-q plane has",
    Eq(phi, 180 / pi * atan(3 * M_f / common)),
    satisfies=[failure_ratio],
    sampled=True,
)
cohesion_of = chapter.state(
    "and",
    Eq(cohesion, 3 * q_intercept / common),
    satisfies=[cohesion_intercept],
    using=[friction],
    sampled=True,
)
chapter.export(
    "mohr_coulomb",
    "Cohesion and angle of friction from a line in the p′-q plane, in triaxial compression.",
    [cohesion_of, friction],
    [q_intercept, M_f],
    example={q_intercept: 27.36, M_f: 0.7972},
)
chapter.constants(
    "Shear",
    "Strength and stiffness of the paper's soil, saturated in a mould (1) or free to swell (2).",
    [cohesion, phi, g1, n],
    {series: (values, ZHOU.at("tables 7 and 8")) for series, values in SHEAR.items()},
)
chapter.example(
    "The fully swollen soil",
    "Drained tests in state 2, and the modulus at a confining stress of 100 kPa.",
    {**STATE_2, g1: 81.6, n: 0.3899, p_a: 101.3, sigma_3: 100},
    [failure_ratio, cohesion_intercept, power_law],
    closing=f"""The measured modulus was 8544 kPa. The line misses the origin, against {critical_ratio},
    and the paper leaves open what {M_f} should then be.""",
)

chapter.section("Modified Cam-clay")

work = chapter.assume(
    f"""The paper names this model but does not derive it; the derivation is not the paper's.
    The plastic work, per unit of plastic shear strain and of {p_mean}, is taken to be dissipated as""",
    Eq(eta + dilatancy, sqrt(dilatancy**2 + M_f**2)),
    BURLAND,
)
flow_rule = chapter.solve(
    f"""Squared, this gives the flow rule. The soil contracts below the stress ratio {M_f}, dilates above
    it, and shears at constant volume on it.""",
    [Eq(work.lhs**2, work.rhs**2)],
    dilatancy,
    form=lambda found: factor(found / (M_f - eta)) * (M_f - eta),
)
chapter.satisfies(f"{flow_rule} satisfies {work} itself.", work, flow_rule)
normality = chapter.assume(
    "Plastic strain is normal to the yield surface, whose slope is therefore",
    Eq(q.of(p_mean).diff(p_mean), -put(flow_rule, {eta: q.of(p_mean) / p_mean})),
)
ellipse = chapter.state(
    f"The solution through {p_c} on the axis is an ellipse.",
    Eq(q.of(p_mean), M_f * sqrt(p_mean * (p_c - p_mean))),
    satisfies=[normality],
    where=[p_mean < p_c],
)
chapter.reduces(ellipse, to=0, when={p_mean: p_c})
chapter.reduces(ellipse, to=M_f * p_mean, when={p_c: 2 * p_mean}, sampled=6)
CLAY = {p_0: 100, phi: 26.8, lam: 0.2, kappa: 0.04}
chapter.export(
    "flow_rule",
    "Plastic volumetric strain per unit of plastic shear strain; positive in contraction.",
    flow_rule,
    [eta, phi],
    using=[failure_ratio],
    example={eta: 0.5, phi: 26.8},
)
chapter.export(
    "yield_deviator",
    "Deviator stress on the yield surface of Modified Cam-clay.",
    ellipse,
    [p_mean, p_c, phi],
    using=[failure_ratio],
    requires={p_mean <= p_c: "the yield surface ends at p_c"},
    example={p_mean: 75, p_c: 100, phi: 26.8},
)
mobilised = chapter.define("Measure the stress ratio by", Eq(m, q / (M_f * p_mean)))
deviator = chapter.solve("so that", mobilised, q)
size = chapter.solve(
    "The yield surface through a stress then has the size",
    [Eq(deviator.rhs**2, ellipse.rhs**2)],
    p_c,
)
hardening = chapter.assume(
    f"""The surface grows with plastic compression alone: any state on it or within it has the volume of
    the swelling line {swelling_line} of its {p_c}. The critical state is {inline(Eq(m, 1))}, and there""",
    Eq(critical_line.rhs, put(swelling_line, size, {m: 1})),
)
critical_intercept = chapter.solve(
    "This fixes the critical-state line.",
    hardening,
    Gamma,
    form=lambda found: N - factor(expand(N - found)),
)
chapter.export(
    "critical_intercept",
    "The intercept Γ of the critical-state line, by Modified Cam-clay.",
    critical_intercept,
    [N, lam, kappa],
    requires={**FLATTER, Gamma > 1: "the line must leave some voids"},
    example={N: 1.9097, lam: 0.0577, kappa: 0.0108},
)

chapter.section("Undrained shear")

history = chapter.define("The soil starts from an isotropic stress, with", Eq(p_c, ocr * p_0))
first_yield = chapter.solve(
    f"""Within the surface it is elastic, so at constant volume {p_mean} stays at {p_0}. By {size} it
    first yields at""",
    [Eq(history.rhs, put(size, {p_mean: p_0, m: m_y}))],
    m_y,
    pick=lambda root: not root.could_extract_minus_sign(),
)
plastic_share = chapter.define("Let", Eq(plastic_ratio, (lam - kappa) / lam))
mean_stress = chapter.define("and", Eq(p_mean, p_0 * exp(log_ratio)))
initial_volume = put(swelling_line, {p_mean: p_0}, history)
yielded_volume = put(swelling_line, size, mean_stress)
constant_volume = chapter.compute(
    f"After that, the stress is on the surface, and the volume {swelling_line} is still the initial one.",
    Eq(expand(expand_log(yielded_volume - initial_volume)).collect([lam, kappa]), 0),
    swelling_line,
    size,
)
path = chapter.state(
    "So the effective stress path is",
    Eq(log_ratio, plastic_ratio * log(ocr / (1 + m**2))),
    satisfies=[constant_volume],
    using=[plastic_share],
)
stable_path = chapter.rewrite(
    "or, without loss of digits near first yield,",
    path,
    plastic_ratio * log1p((m_y - m) * (m_y + m) / (1 + m**2)),
    using=[first_yield],
)
excess = chapter.compute(
    f"""On a straight total path, {inline(Eq(dp, dp_dq * q))}, with {dp_dq} a third in the triaxial
    test, the pore pressure is""",
    Eq(du, dp_dq * q - p_0 * expm1(log_ratio)),
    stress_path.effective_stress,
    mean_stress,
)
chapter.satisfies(
    f"{excess} is the total mean stress less the effective.",
    Eq(du, p_0 + dp_dq * q - p_mean),
    excess,
    mean_stress,
)
travel = chapter.define(
    f"""From first yield, {m} rises to 1 if {inline(ocr < 2)}, and falls to 1 if {inline(ocr > 2)}. One
    parameter runs along either path.""",
    Eq(m, (1 - progress) * m_y + progress),
)
chapter.reduces(travel, to=m_y, when={progress: 0})
chapter.reduces(travel, to=1, when={progress: 1})
chapter.satisfies(
    f"{travel} is linear in {progress}.", Eq(put(travel, {progress: Rational(1, 2)}), (m_y + 1) / 2)
)
SOIL = [p_0, phi, lam, kappa, ocr]
CONSTANTS = [failure_ratio, plastic_share]
NO_TENSION = "beyond q = 3 p' the radial effective stress is a tension, which soil cannot carry"
chapter.export(
    "undrained_path",
    "Stresses and pore pressure of Modified Cam-clay, from first yield to the critical state.",
    [mean_stress, deviator, excess],
    [progress, *SOIL, dp_dq],
    using=[stable_path, travel, first_yield, *CONSTANTS],
    defaults={ocr: 1, dp_dq: third},
    requires=FLATTER,
    valid={M_f * m <= 3: NO_TENSION},
    example={progress: 0.5, **CLAY},
)
chapter.figure("cam_clay_paths", "Undrained paths of Modified Cam-clay, and the hyperbolic path.")

chapter.section("Undrained strength")

critical_mean = chapter.substitute(
    f"At the critical state, {path} gives",
    mean_stress,
    {p_mean: p_f},
    path,
    {m: 1},
    form=lambda _: p_0 * (ocr / 2) ** plastic_ratio,
)
chapter.satisfies(
    f"{critical_mean} is where {critical_line} has the initial volume.",
    Eq(put(critical_line, {p_mean: p_f}), initial_volume),
    critical_mean,
    critical_intercept,
    plastic_share,
)
strength = chapter.compute(
    f"The undrained strength is half the deviator {critical_ratio}.",
    Eq(s_u, critical_ratio.rhs / 2),
    critical_ratio,
)
chapter.satisfies(
    f"{strength} is half the deviator at the top of the ellipse.",
    Eq(2 * s_u, put(ellipse, {p_c: 2 * p_mean}, {p_mean: p_f})),
    strength,
)
chapter.export(
    "undrained_strength",
    "Undrained shear strength of Modified Cam-clay: half the deviator stress at the critical state.",
    strength,
    SOIL,
    using=[critical_mean, *CONSTANTS],
    defaults={ocr: 1},
    requires=FLATTER,
    example=CLAY,
)
critical_excess = chapter.compute(
    f"By {excess}, the pore pressure there is",
    Eq(du_f, dp_dq * critical_ratio.rhs - p_0 * expm1(put(path, {m: 1}))),
    excess,
    path,
)
chapter.satisfies(
    f"{critical_excess} is the total mean stress less {critical_mean}.",
    Eq(du_f, p_0 + dp_dq * 2 * s_u - p_f),
    critical_excess,
    strength,
    critical_mean,
    sampled=True,
)
chapter.export(
    "critical_pore_pressure",
    "Excess pore pressure of Modified Cam-clay at the critical state, on a straight total path.",
    critical_excess,
    [*SOIL, dp_dq],
    using=[critical_mean, *CONSTANTS],
    defaults={ocr: 1, dp_dq: third},
    requires=FLATTER,
    example=CLAY,
)

relative = chapter.define(
    "The deviator may pass a peak first. Write it as", Eq(q_relative, q / (M_f * p_0))
)
relative_path = chapter.substitute(
    "which on the path is",
    relative,
    deviator,
    mean_stress,
    path,
    form=lambda found: found.replace(exp, lambda power: exp(logcombine(power, force=True))),
)
turning = 1 / sqrt(2 * plastic_ratio - 1)
peak = chapter.compute(
    f"""Its slope in {m} vanishes only at {inline(turning)}, if at all, which is not below 1.
    So it is greatest at
    the critical state, at first yield, or at that turning point:""",
    Eq(
        m_p,
        Piecewise((1, ocr <= 2), (m_y, (2 * plastic_ratio - 1) * (ocr - 1) <= 1), (turning, True)),
    ),
    relative_path,
)
chapter.satisfies(
    f"{relative_path} is level at {inline(turning)}.",
    Eq(put(factor(relative_path.rhs.diff(m) / relative_path.rhs), {m: turning}), 0),
    where=[2 * plastic_ratio > 1],
)
greatest = chapter.compute(
    "The greatest deviator is",
    Eq(q_peak, M_f * p_0 * put(relative_path, {m: m_p})),
    relative_path,
    peak,
)
a_hair = Rational(1, 10**40)
chapter.holds(
    f"{peak} is on the path.",
    (m_p - m_y) * (m_p - 1) <= a_hair,
    using=[peak, first_yield],
)
for rival, name in (
    (travel.rhs, "any point of the path"),
    (
        Min(Max(m_p * (1 + (progress - Rational(1, 2)) / 100), Min(m_y, 1)), Max(m_y, 1)),
        "its neighbours",
    ),
):
    chapter.holds(
        f"{peak} gives no less a deviator than {name}.",
        put(relative_path, {m: rival}) <= put(relative_path, {m: m_p}) + a_hair,
        using=[peak, first_yield],
    )
chapter.satisfies(
    f"{greatest} is the deviator {deviator} at {inline(Eq(m, m_p))}.",
    Eq(q_peak, put(deviator, mean_stress, path, {m: m_p})),
    greatest,
)
peak_strength = chapter.define("and the peak strength is", Eq(s_peak, q_peak / 2))
chapter.reduces(
    peak_strength,
    to=put(strength, critical_mean),
    when={m_p: 1},
    using=[greatest],
    sampled=True,
)
PEAK = [greatest, peak, first_yield, *CONSTANTS]
chapter.export(
    "peak_undrained_strength",
    "Half the greatest deviator stress of Modified Cam-clay; above undrained_strength if ocr > 2.",
    peak_strength,
    SOIL,
    using=PEAK,
    defaults={ocr: 1},
    requires=FLATTER,
    valid={M_f * m_y <= 3: NO_TENSION},
    example={**CLAY, ocr: 4},
)
reached = chapter.compute(
    f"""Under a given deviator, short of the peak, the soil is either still elastic, and has the mean
    stress of first yield, or has reached the root of {relative_path} between {m_y} and {m_p}.""",
    Eq(
        m,
        Piecewise(
            (m_y, q_relative <= m_y),
            (
                Root(
                    sign(1 - m_y) * (put(relative_path, {m: trial}) - q_relative),
                    trial,
                    Min(m_y, m_p),
                    Max(m_y, m_p),
                    q_relative,
                ),
                True,
            ),
        ),
    ),
    relative_path,
)
chapter.satisfies(
    f"{reached} gives the deviator that was asked for, or else that of first yield.",
    Eq(put(relative_path, reached), Max(q_relative, m_y)),
    using=[peak, first_yield],
    where=[q_relative < put(relative_path, {m: m_p})],
    sampled=40,
)
chapter.satisfies(
    f"{relative} is {mobilised} while the soil is elastic.",
    Eq(q_relative, put(mobilised, {p_mean: p_0})),
    relative,
)
chapter.export(
    "pore_pressure",
    "Excess pore pressure of Modified Cam-clay when the deviator stress first reaches q.",
    excess,
    [q, *SOIL, dp_dq],
    using=[stable_path, reached, relative, *PEAK],
    defaults={ocr: 1, dp_dq: third},
    # The margin admits a strength that was computed by another function, with other roundings.
    requires={
        **FLATTER,
        q <= (1 + Rational(1, 10**14)) * q_peak: "the soil has failed before that",
    },
    valid={M_f * Min(q_relative, m_y) <= 3: NO_TENSION},
    example={q: 50, **CLAY},
)

chapter.section("Beside the hyperbolic path")

chapter.example(
    "The clay of the tank site, as Modified Cam-clay",
    f"""A triaxial specimen is normally consolidated to 100 kPa. The angle of friction is that of the
    tank site. Its {lam} and {kappa} were not published, so we suppose 0.2 and 0.04.""",
    {**CLAY, ocr: 1, dp_dq: third},
    [failure_ratio, plastic_share, critical_mean, strength, critical_excess],
    closing=f"""The hyperbolic path {stress_path.general_path} of the same clay fails at a strength of
    28.0 kPa and a pore pressure of 65.9 kPa. The table follows both there.""",
)


def _both_paths() -> list[list[object]]:
    rows: list[list[object]] = []
    for load in (10, 20, 30, 40, 50, 56):
        point = {
            **CLAY,
            **stress_path.TANK_SITE,
            ocr: 1,
            dp_dq: third,
            q: load,
            q_e: 0,
            dp: third * load,
        }
        hyperbolic = (stress_path.general_path, stress_path.pore_pressure)
        theirs = [evaluate(step, point, [stress_path.shear_increment]) for step in hyperbolic]
        ours = [
            evaluate(step, point, [stable_path, reached, relative, *PEAK])
            for step in (mean_stress, excess)
        ]
        rows.append([load, theirs[0], ours[0], theirs[1], ours[1]])
    return rows


chapter.table(
    """The two undrained paths, in kPa. Cam-clay leaves the axis at a right angle, whatever its
    constants. Its strength is similar, but in this table it gives 25% to 45% less pore pressure.""",
    [f"{q}", f"{p_mean}, hyperbola", f"{p_mean}, Cam-clay", f"{du}, hyperbola", f"{du}, Cam-clay"],
    _both_paths,
    digits=3,
)

chapter.section("Drained failure")

drained_path = chapter.define(
    "With drainage, the effective stress follows the total path.", Eq(p_mean, p_0 + dp_dq * q)
)
drained_mean = chapter.solve(
    f"It meets the line {critical_ratio} at",
    drained_path,
    p_f,
    {p_mean: p_f, q: critical_ratio.rhs},
    form=lambda found: factor(found * (1 - dp_dq * M_f)) / (1 - dp_dq * M_f),
)
chapter.satisfies(
    f"{critical_ratio} is at the top of the ellipse {ellipse}.",
    Eq(q_f, put(ellipse, {p_c: 2 * p_mean}, {p_mean: p_f})),
    critical_ratio,
)
MEETS_THE_LINE = {dp_dq * M_f < 1: "a flatter path never reaches the critical-state line"}
chapter.export(
    "drained_failure",
    "Mean effective and deviator stress at the critical state, on a straight drained path.",
    [drained_mean, critical_ratio],
    [p_0, phi, dp_dq],
    using=[failure_ratio],
    defaults={dp_dq: third},
    requires=MEETS_THE_LINE,
    example={p_0: 100, phi: 26.8},
)
volume_change = chapter.compute(
    f"By then the volume has gone from {swelling_line} to {critical_line}, a change of",
    Eq(dv, put(critical_line, critical_intercept, {p_mean: p_f}) - initial_volume),
    critical_line,
    critical_intercept,
)
drained_volume = chapter.rewrite(
    "which does not depend on the level of stress.",
    volume_change,
    (lam - kappa) * log(ocr / 2) + lam * log1p(-dp_dq * M_f),
    using=[drained_mean],
    where=[dp_dq * M_f < 1],
    sampled=True,
)
chapter.export(
    "drained_volume_change",
    "Change in void ratio of Modified Cam-clay, in drained shear to the critical state.",
    drained_volume,
    [phi, lam, kappa, ocr, dp_dq],
    using=[failure_ratio],
    defaults={ocr: 1, dp_dq: third},
    requires={**FLATTER, **MEETS_THE_LINE},
    example={phi: 26.8, lam: 0.2, kappa: 0.04},
)
meeting = chapter.compute(
    f"The path leaves the initial ellipse {ellipse} where",
    Eq(q_y**2, put(ellipse.rhs**2, history, drained_path, {q: q_y})),
    ellipse,
    drained_path,
)
lean = dp_dq * M_f
drained_yield = chapter.state(
    "The greater root is",
    Eq(
        q_y,
        M_f
        * p_0
        * (lean * (ocr - 2) + sqrt((lean * ocr) ** 2 + 4 * (ocr - 1)))
        / (2 * (1 + lean**2)),
    ),
    satisfies=[meeting],
)
chapter.reduces(drained_yield, to=M_f * p_0 * first_yield.rhs, when={dp_dq: 0})
drained_peak = chapter.compute(
    """Soil that yields below the critical-state line hardens up to it. Soil that yields above it
    dilates and softens, so that first yield is its peak.""",
    Eq(q_peak, Max(q_y, q_f)),
    drained_yield,
    critical_ratio,
)
for condition, governing in ((q_y > q_f, q_y), (q_y < q_f, q_f)):
    chapter.satisfies(
        f"{drained_peak} is {governing} where that is the greater.",
        Eq(q_peak, governing),
        drained_peak,
        where=[condition],
        sampled=6,
    )
chapter.export(
    "drained_peak_deviator",
    "Greatest deviator stress of Modified Cam-clay on a straight drained path.",
    drained_peak,
    [p_0, phi, ocr, dp_dq],
    using=[drained_yield, critical_ratio, drained_mean, failure_ratio],
    defaults={ocr: 1, dp_dq: third},
    requires=MEETS_THE_LINE,
    valid={q_peak * (1 - 3 * dp_dq) <= 3 * p_0: NO_TENSION},
    example={p_0: 100, phi: 26.8, ocr: 4},
)

chapter.section("Why the model suits expansive soil poorly")

chapter.say(
    f"""The paper doubts that Modified Cam-clay can describe saturated expansive soil
    ({ZHOU.at("section 7.3")}). Its parameters are not constants of the soil: free swelling raises {lam}
    by 71% and {kappa} by 149%, and lowers {phi} by 23%. And the model hardly captures the softening and
    dilation that were seen. The soil behaves as if overconsolidated, but partly because its swelling
    is restrained, and not only because it was once compressed, so models that rest on {ocr} have the
    same difficulty. Strength measured after saturation in a mould can overstate that of a swollen slope."""
)
chapter.example(
    "A drained test that the model misses",
    f"""This comparison is ours. A specimen in state 1 is sheared at a cell pressure of 25 kPa. We take
    its yield stress of 123.2 kPa as {p_c}, and {M_f} from its angle of friction.""",
    {p_0: 25, phi: 26.7, ocr: 4.928, dp_dq: third},
    [failure_ratio, drained_mean, critical_ratio, drained_yield, drained_peak],
    closing=f"The measured peak was 96.4 kPa ({ZHOU.at('section 5.1')}).",
)
