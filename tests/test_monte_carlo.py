import importlib
from pathlib import Path

import numpy as np
import pytest


@pytest.mark.parametrize("scheduler", ["threads", "processes"])
def test_dask_gives_the_answer_of_a_plain_loop(monkeypatch, scheduler):
    monkeypatch.syspath_prepend(Path(__file__).parent.parent / "examples")
    example = importlib.import_module("monte_carlo")
    seeds = np.random.SeedSequence(2022).spawn(3)
    plain = np.mean([example.still_to_come(seed, 5000) > example.ALLOWED for seed in seeds])
    assert 0.05 < plain < 0.95
    assert example.study(3, 5000, scheduler) == plain
