import doctest
import importlib
import pkgutil

import pytest

import porewater

MODULES = [m.name for m in pkgutil.iter_modules(porewater.__path__) if not m.name.startswith("_")]


@pytest.mark.parametrize("name", MODULES)
def test_examples_run_and_print_the_50_digit_value(name):
    outcome = doctest.testmod(importlib.import_module(f"porewater.{name}"))
    assert outcome.attempted > 0
    assert outcome.failed == 0
