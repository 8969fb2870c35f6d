"""The conventions, as properties of every public function, tried around its docstring's example."""

import ast
import doctest
import importlib
import inspect
import pickle
import tracemalloc
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pint
import pytest
from hypothesis import given, settings, strategies as st
from hypothesis.extra.numpy import mutually_broadcastable_shapes

import porewater
from porewater import DomainError, ValidityWarning, consolidation, permeability, variable_k
from porewater.stress_path import effective_mean_stress

CLAY = (100, 0.678, 0.755)


def _examples():
    for module in (name for name in porewater.__all__ if name.islower()):
        members = vars(importlib.import_module(f"porewater.{module}"))
        for name in members["__all__"]:
            function = members[name]
            found = inspect.isfunction(function) and doctest.DocTestParser().get_examples(
                function.__doc__
            )
            if found:
                call = ast.parse(found[0].source).body[0].value
                values = {k.arg: eval(ast.unparse(k.value)) for k in call.keywords}
                # A recurrence takes a sequence, and has tests of its own.
                if not any(isinstance(value, list) for value in values.values()):
                    yield pytest.param(function, values, id=f"{module}.{name}")


every_function = pytest.mark.parametrize(("function", "example"), list(_examples()))


def numeric(example):
    return [name for name, value in example.items() if not isinstance(value, str)]


def each(result):
    return result if isinstance(result, tuple) else (result,)


@every_function
@settings(max_examples=5)
@given(data=st.data())
def test_arguments_broadcast_and_stay_unchanged(function, example, data):
    names = numeric(example)
    shapes = data.draw(mutually_broadcastable_shapes(num_shapes=len(names), min_side=0, max_side=3))
    arrays = {
        n: np.full(shape, example[n]) for n, shape in zip(names, shapes.input_shapes, strict=True)
    }
    for array in arrays.values():
        array.flags.writeable = False
    for found, scalar in zip(
        each(function(**example | arrays)), each(function(**example)), strict=True
    ):
        assert type(scalar) is float
        assert np.shape(found) == shapes.result_shape
        assert np.asarray(found).dtype == np.float64
        assert not any(np.shares_memory(found, array) for array in arrays.values())
        np.testing.assert_allclose(found, scalar, rtol=1e-13, atol=1e-300)


@every_function
def test_nan_in_gives_nan_out_and_spares_the_rest(function, example):
    for name in numeric(example):
        assert np.isnan(function(**example | {name: np.nan})).all()
        pair = function(**example | {name: [np.nan, example[name]]})
        for found, scalar in zip(each(pair), each(function(**example)), strict=True):
            np.testing.assert_allclose(found, [np.nan, scalar], rtol=1e-13)


@every_function
@settings(max_examples=15)
@given(data=st.data())
def test_any_value_gives_a_number_or_a_domain_error(function, example, data):
    name = data.draw(st.sampled_from(numeric(example)))
    factor = st.sampled_from([0, -1, -np.inf, np.inf]) | st.floats(1e-3, 1e3)
    arguments = example | {name: (example[name] or 1) * data.draw(factor)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)
        lenient = function(**arguments, on_invalid="nan")
        try:
            strict = function(**arguments)
        except DomainError:
            assert np.isnan(lenient).all()
        else:
            assert strict == lenient


@every_function
def test_functions_can_be_pickled(function, example):
    assert pickle.loads(pickle.dumps(function))(**example) == function(**example)


@every_function
def test_no_points_give_no_results(function, example):
    empty = example | {numeric(example)[0]: np.empty((0, 2))}
    for form in (function, porewater.unchecked(function)):
        assert {result.shape for result in each(form(**empty))} == {(0, 2)}


def test_domain_error_names_argument_value_index_and_condition():
    stress = np.full((300, 200), 100.0)
    stress[250, 7] = -3
    with pytest.raises(DomainError, match=r"0 < p_e < inf, but p_e = -3.0 at index \(250, 7\)"):
        effective_mean_stress(10, stress, 0.5, 0.5)
    with pytest.raises(
        ValueError, match=r"q >= q_e \(.*compression\), but q = 5.0, q_e = 9.0 at index 2"
    ):
        effective_mean_stress([np.nan, 10, 5], *CLAY, q_e=9)
    with pytest.raises(DomainError, match="whole number"):
        consolidation.degree_at(1, 1, 1, drained_faces=1.5)


def test_on_invalid_nan_marks_each_kind_of_impossible_element():
    found = effective_mean_stress([-1, 40, 80, 200, np.nan], *CLAY, on_invalid="nan")
    np.testing.assert_array_equal(np.isnan(found), [True, False, True, True, True])
    with pytest.raises(ValueError, match="on_invalid"):
        effective_mean_stress(40, *CLAY, on_invalid="ignore")


def test_validity_warning_comes_once_at_the_callers_line():
    with pytest.warns(ValidityWarning, match=r"n_bar = -0.2 at index 0") as caught:
        effective_mean_stress(np.full(50_000, 10), 100, 0.5, -0.2)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    "value",
    [
        np.ma.array([1.0, 2.0], mask=[0, 1]),
        [np.ma.array([1.0], mask=[1])],
        [1.0, np.ma.masked],
        pint.Quantity(0.04, "MPa"),
        [pint.Quantity(40, "percent")],
        40 + 1j,
        np.array([40 + 0j]),
        "40",
        None,
        [1, None],
        True,
        np.timedelta64(3, "D"),
    ],
    ids=repr,
)
def test_what_numpy_would_strip_is_refused(value):
    with pytest.raises(TypeError, match=r"^q "):
        effective_mean_stress(value, *CLAY)


@pytest.mark.parametrize(
    "kind", [np.int8, np.uint8, np.int64, np.float16, np.float32, np.longdouble, ">f8"]
)
def test_other_number_types_are_cast_first(kind):
    found = permeability.permeability(
        np.array([100, 120], kind), np.array([50, 50], kind), 1, "terzaghi"
    )
    assert found.dtype == np.float64
    np.testing.assert_allclose(found, [4, 5.76], rtol=1e-15)


def test_exact_python_numbers_are_taken():
    assert (
        consolidation.degree(Fraction(1, 4))
        == consolidation.degree(Decimal("0.25"))
        == consolidation.degree(0.25)
    )


def test_shapes_that_do_not_fit_are_named():
    with pytest.raises(ValueError, match=r"q \(2,\), p_e \(3,\)"):
        effective_mean_stress([1, 2], [100] * 3, 0.5, 0.5)


@pytest.mark.parametrize("layout", [np.asfortranarray, lambda a: a[::-1, ::2], lambda a: a[:, :1]])
def test_blocks_follow_any_memory_layout(layout):
    q = layout(np.random.default_rng(0).uniform(0, 50, (400, 300)))
    p_e = np.linspace(100, 200, q.shape[1] if q.shape[1] > 1 else 90)
    expected = p_e + q / 3 - 0.5 * p_e * q / (p_e - 0.7 * q)
    np.testing.assert_allclose(effective_mean_stress(q, p_e, 0.5, 0.7), expected, rtol=1e-14)


def test_memory_beyond_the_result_does_not_grow():
    def spare(rows):
        depth, tv = np.linspace(0, 1, rows)[:, None], np.geomspace(1e-4, 5, 500)
        tracemalloc.start()
        result = consolidation.pore_pressure_ratio(depth, tv)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak - result.nbytes

    spare(10)
    assert spare(4000) < 1.1 * spare(400)


def test_threads_share_functions_and_laws():
    law = pickle.loads(pickle.dumps(permeability.log_linear(0.4)))
    batches = np.random.default_rng(0).uniform(0, 3, (8, 40_000))

    def solve(tv0):
        return variable_k.degree(tv0, 1.0, 0.6, law)

    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(solve, batches)), list(map(solve, batches)))


def test_laws_pickled_by_the_first_release_still_work():
    stored = (
        b"\x80\x02]q\x00(cporewater.permeability\n_LogLinear\nq\x01)\x81q\x02}q\x03X\n\x00\x00\x00"
        b"parametersq\x04G?\xd9\x99\x99\x99\x99\x99\x9a\x85q\x05sbcporewater.permeability\n_Darcy\n"
        b"q\x06)\x81q\x07}q\x08h\x04)sbe."
    )
    found = [permeability.permeability([0.6], 1, 1, law)[0] for law in pickle.loads(stored)]
    assert found == pytest.approx([0.1, 0.36 * 2 / 1.6], rel=1e-14)


def test_a_law_of_another_package_needs_only_what_the_first_release_gave_it():
    class Power:
        family, name, parameter_names = "law", "power", ("exponent",)

        def __init__(self, *parameters):
            self.parameters = parameters

        def ratio(self, e, e0):
            return (e / e0) ** self.parameters[0]

        def slope(self, e, e0):
            return self.parameters[0] * self.ratio(e, e0) / e

    for tv0, exponent in ((0.3, 2.0), ([0.01, 0.3, 3], np.full(3, 2.0))):
        expected = variable_k.degree(tv0, 0.8, 0.5, "terzaghi")
        for degree in (variable_k.degree, porewater.unchecked(variable_k.degree)):
            np.testing.assert_allclose(degree(tv0, 0.8, 0.5, Power(exponent)), expected, rtol=1e-14)
