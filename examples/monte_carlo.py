"""How likely is it that over 0.15 m of settlement is still to come when the road opens?

A Monte Carlo study through Dask (pip install dask), with illustrative distributions. To use a
cluster, open a dask.distributed.Client before calling `study`; nothing else changes.
"""

import dask
import numpy as np

from porewater import consolidation, permeability, variable_k

THICKNESS, OVERBURDEN, LOAD, YEARS, ALLOWED = 8.0, 60.0, 80.0, 5.0, 0.15


def still_to_come(seed: np.random.SeedSequence, count: int) -> np.ndarray:
    """Settlement after opening, in m, for `count` random soils."""
    random = np.random.default_rng(seed)
    e0 = random.normal(1.3, 0.08, count)
    cc = random.lognormal(np.log(0.4), 0.15, count)
    k0 = random.lognormal(np.log(0.04), 0.5, count)  # m a year

    e_final = permeability.final_void_ratio(e0, OVERBURDEN, LOAD, OVERBURDEN, cc, cc / 8)
    av = permeability.secant_compressibility(e0, e_final, LOAD)
    cv0 = consolidation.coefficient_of_consolidation(
        k0, consolidation.volume_compressibility(av, e0)
    )
    law = permeability.log_linear(ck=e0 / 2)
    degree = variable_k.degree_at(YEARS, cv0, THICKNESS, e0, e_final, law, drained_faces=2)
    return (1 - degree) * permeability.final_settlement(THICKNESS, e0, e_final)


def exceedances(seed: np.random.SeedSequence, count: int) -> int:
    return np.count_nonzero(still_to_come(seed, count) > ALLOWED)


def study(batches: int = 20, count: int = 100_000, scheduler: str | None = None) -> float:
    """The probability. Each batch has its own seed, so the answer is the same on any scheduler."""
    seeds = np.random.SeedSequence(2022).spawn(batches)
    tasks = [dask.delayed(exceedances)(seed, count) for seed in seeds]
    return sum(dask.compute(*tasks, scheduler=scheduler)) / (batches * count)


if __name__ == "__main__":
    print(f"Probability of more than {ALLOWED} m after opening: {study():.3f}")
