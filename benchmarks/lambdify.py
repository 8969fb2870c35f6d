"""A closed form, with its checks, beside what sympy.lambdify makes of the same formula.

Lambdify's temporary arrays are as long as its input. Whether each costs page faults depends on what
the process has freed before, so this runs first, and measures both states.
"""

from functools import partial

import numpy as np
import sympy

from benchmarks.measuring import best_times, report
from porewater import stress_path

POINTS = 1_000_000
RANGES = [(20, 60), (100, 200), (0.1, 0.7), (0.5, 0.75), (0, 20)]


def compare(heap: str) -> None:
    q, p_e, m, n, q_e = names = sympy.symbols("q p_e m n q_e")
    by_hand = p_e + (q - q_e) / 3 - m * p_e * (q - q_e) / (p_e - n * (q - q_e))
    plain = sympy.lambdify(names, by_hand, cse=True)
    generator = np.random.default_rng(0)
    arrays = [generator.uniform(low, high, POINTS) for low, high in RANGES]
    for what, values in (
        ("five arrays", arrays),
        ("one array", [arrays[0], 100.0, 0.678, 0.755, 0.0]),
    ):
        runs = (
            partial(function, *values) for function in (plain, stress_path.effective_mean_stress)
        )
        theirs, ours = best_times(*runs, rounds=25)
        report(f"{what}, {heap}", ours / theirs, "× lambdify", 0.6)


def main() -> None:
    print("stress_path.effective_mean_stress, with its domain checks")
    compare("in a new process")
    # After it has freed an array of this size, glibc keeps twice as much for reuse.
    np.empty(4 * POINTS)
    compare("once the allocator keeps its memory")
