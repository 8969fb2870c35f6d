"""The library beside one exponential, on a million shuffled points."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.measuring import best_times, report
from porewater import consolidation, critical_pressure, stress_path, variable_k

POINTS = 1_000_000
SCALAR_CALLS = 2000
generator = np.random.default_rng(0)


def time_factors(count: int) -> Any:
    return np.exp(generator.uniform(np.log(1e-4), np.log(5), count))


def against_exp() -> None:
    tv, fraction = time_factors(POINTS), generator.random(POINTS)
    e_final = generator.uniform(0.3, 0.8, POINTS)
    cases: dict[str, tuple[Callable[[], object], float | None]] = {
        "consolidation.degree": (partial(consolidation.degree, tv), 3),
        "consolidation.time_factor": (
            partial(consolidation.time_factor, consolidation.degree(tv)),
            6,
        ),
        "consolidation.time_factor, uniform degrees": (
            partial(consolidation.time_factor, fraction),
            6,
        ),
        "consolidation.pore_pressure_ratio": (
            partial(consolidation.pore_pressure_ratio, fraction, tv),
            9,
        ),
        "variable_k.degree, e from 0.8 to 0.5": (
            partial(variable_k.degree, tv, 0.8, 0.5, "kozeny_carman"),
            20,
        ),
        "variable_k.degree, a soil for each point": (
            partial(variable_k.degree, tv, 0.8, e_final, "kozeny_carman"),
            20,
        ),
    }
    for name, (run, target) in cases.items():
        exponential, ours = best_times(partial(np.exp, tv), run, rounds=15)
        report(name, ours / exponential, "× np.exp", target)


def scalar_calls() -> None:
    for function, values, target in (
        (consolidation.degree, (0.2,), 10),
        (stress_path.effective_mean_stress, (40, 100, 0.678, 0.755), 10),
        (critical_pressure.critical_pore_pressure, (100, 26.8, 0.678, 0.755), 10),
        (consolidation.pore_pressure_ratio, (0.5, 0.2), None),
        (variable_k.degree, (0.2, 0.8, 0.5, "kozeny_carman"), None),
    ):
        call = partial(function, *values)
        (seconds,) = best_times(lambda call=call: [call() for _ in range(SCALAR_CALLS)])  # type: ignore[misc]
        name = f"{function.__module__.removeprefix('porewater.')}.{function.__name__}"
        report(f"{name}, one scalar", 1e6 * seconds / SCALAR_CALLS, "µs", target)


def spare_megabytes(run: Callable[[], Any]) -> float:
    tracemalloc.start()
    result = run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return float(peak - result.nbytes) / 1e6


def scaling() -> None:
    def grid(rows: int) -> Callable[[], Any]:
        return partial(
            consolidation.pore_pressure_ratio, generator.random((rows, 1)), time_factors(1000)
        )

    def flat(count: int) -> Callable[[], Any]:
        return partial(consolidation.degree, time_factors(count))

    for what, runs in (
        ("degree", (flat(POINTS), flat(10 * POINTS))),
        ("isochrone grid", (grid(1000), grid(10_000))),
    ):
        small, large = best_times(*runs, rounds=5)
        report(f"{what}: time for 10⁷ points", large / small, "× 10⁶", 12)
        for size, run in zip(("10⁶", "10⁷"), runs, strict=True):
            report(f"{what}: memory beyond the result, {size} points", spare_megabytes(run), "MB")


def main() -> None:
    print("The library, with its domain checks")
    against_exp()
    scalar_calls()
    scaling()
