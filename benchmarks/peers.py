"""Terzaghi's solution here and in other packages: time for each point, and the greatest error."""

import warnings
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np
from mpmath import mp

from benchmarks.measuring import best_times
from porewater import consolidation

YEAR = 365 * 24 * 3600
TIMES = np.geomspace(1e-6, 5, 200)
DEPTHS = np.linspace(0, 1, 201)


def exact_degree(tv: float) -> float:
    """By Talbot's inversion of the Laplace transform, which shares nothing with either series."""
    return float(mp.invertlaplace(lambda s: mp.tanh(mp.sqrt(s)) / s**1.5, tv))


def exact_pressure(depth: float, tv: float) -> float:
    def transform(s: Any) -> Any:
        return (1 - mp.cosh((1 - mp.mpf(depth)) * mp.sqrt(s)) / mp.cosh(mp.sqrt(s))) / s

    return float(mp.invertlaplace(transform, tv))


# geotecha no longer installs. These stand in for its terzaghi_1d, by its method: a hundred Fourier
# terms, broadcast over depth, time and term, and summed.
EIGENVALUES = np.pi * (np.arange(100) + 0.5)


def hundred_term_degree(tv: Any) -> Any:
    return 1 - (2 / EIGENVALUES**2 * np.exp(-(EIGENVALUES**2) * tv[:, None])).sum(axis=-1)


def hundred_term_grid() -> Any:
    waves = 2 / EIGENVALUES * np.sin(EIGENVALUES * DEPTHS[:, None, None])
    return (waves * np.exp(-(EIGENVALUES**2) * TIMES[:, None])).sum(axis=-1)


def compare(title: str, runs: Mapping[str, Callable[[], Any]], error: Callable[[Any], Any]) -> None:
    print(f"  {title}")
    times = best_times(*runs.values(), rounds=3)
    for (name, run), seconds in zip(runs.items(), times, strict=True):
        worst = np.abs(error(np.asarray(run()))).max()
        print(f"    {name:<34}{seconds / times[0]:8.3g} × our time    error {worst:.1e}")


def main() -> None:
    print("Beside other packages, for time factors from 1e-6 to 5")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        groundhog = import_module("groundhog.consolidation.dissipation.onedimensionalconsolidation")
        geoeq = import_module("geoeq.design.settlement")
    with mp.workdps(30):
        degrees = np.array([exact_degree(tv) for tv in TIMES])
        some = np.s_[1::20, ::20]
        pressures = np.array(
            [[exact_pressure(z, tv) for tv in TIMES[some[1]]] for z in DEPTHS[some[0]]]
        )
    many, many_degrees, right = np.tile(TIMES, 50), np.tile(degrees, 50), np.tile(TIMES < 2, 50)

    compare(
        "degree at 10,000 times; relative error",
        {
            "porewater": partial(consolidation.degree, many),
            "100 terms, as in geotecha": partial(hundred_term_degree, many),
            "geoeq": lambda: [geoeq.consolidation_degree(tv) for tv in many.tolist()],
            "groundhog": lambda: [
                groundhog.consolidation_degree(tv * YEAR, 1.0, 1.0)["U [pct]"] / 100
                for tv in many.tolist()
            ],
        },
        lambda found: found / many_degrees - 1,
    )
    compare(
        "time factor at 10,000 degrees; relative error up to a time factor of 2",
        {
            "porewater": partial(consolidation.time_factor, many_degrees),
            "geoeq": lambda: [geoeq.time_factor(degree) for degree in many_degrees.tolist()],
        },
        lambda found: (found / many - 1)[right],
    )
    compare(
        "isochrones at 201 depths by 200 times; absolute error at 100 of the points",
        {
            "porewater": partial(consolidation.pore_pressure_ratio, DEPTHS[:, None], TIMES),
            "100 terms, as in geotecha": hundred_term_grid,
            "groundhog": lambda: np.transpose(
                [
                    groundhog.pore_pressure_fourier(1.0, DEPTHS, tv * YEAR, 1.0, 2.0)[
                        "delta u [kPa]"
                    ]
                    for tv in TIMES
                ]
            ),
        },
        lambda found: found[some] - pressures,
    )
