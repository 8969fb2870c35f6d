"""Stiff integration over one ramp of the load, a step at a time. Time runs from the ramp's start.

Both of SciPy's compiled backward-difference codes are used. VODE keeps a Jacobian for many steps,
and is two or three times the quicker. But it stalls where soil sits at the knee of its compression
curve, as all freshly loaded soil does once it can unload; LSODA renews the Jacobian and gets on.
"""

import math
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import scipy
from scipy.integrate import LSODA, ode

from porewater_tools.errors import InputError
from porewater_tools.field.column.cells import Cells
from porewater_tools.field.column.loading import Ramp
from porewater_tools.field.column.result import Array

# Before SciPy 1.16, LSODA wants a spare row below a banded Jacobian.
_PADS = np.lib.NumpyVersion(scipy.__version__) < "1.16.0"
_WINDOW = 200  # Steps between looks at the progress.
_LEAST_MOVE, _LEAST_GROWTH = 2, 1.05
_MAX_STEPS = 200_000
_ONE_AT_A_TIME = threading.RLock()  # Before SciPy 1.17, both keep their state in common blocks.


@contextmanager
def integrating() -> Iterator[None]:
    """Hold the integrators. A trial step may overflow or fail; the stepper sees to that."""
    with _ONE_AT_A_TIME, np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "vode|lsoda", UserWarning)
        yield


class _Vode:
    def __init__(self, rate: Any, jac: Any, strain: Array, span: float, **options: Any) -> None:
        self._span = span
        self._solver: Any = ode(rate, jac).set_integrator("vode", method="bdf", **options)
        self._solver.set_initial_value(strain)

    def step(self) -> tuple[float, Array] | None:
        strain = self._solver.integrate(self._span, step=True).copy()
        return (self._solver.t, strain) if self._solver.successful() else None

    def at(self, time: float) -> Array:
        return np.array(self._solver.integrate(time))


class _Lsoda:
    def __init__(self, rate: Any, jac: Any, strain: Array, span: float, **options: Any) -> None:
        def padded(time: float, state: Array) -> Array:
            return np.vstack([jac(time, state), np.zeros(state.size)])

        self._solver = LSODA(rate, 0.0, strain, span, jac=padded if _PADS else jac, **options)

    def step(self) -> tuple[float, Array] | None:
        self._solver.step()
        return None if self._solver.status == "failed" else (self._solver.t, self._solver.y)

    def at(self, time: float) -> Array:
        return np.array(self._solver.dense_output()(time))


# Each with the part of the allowed error that one step may make. VODE bounds only a mean over cells.
_ATTEMPTS: list[tuple[type[_Vode | _Lsoda], float]] = [(_Vode, 0.05)]
_ATTEMPTS += [(_Lsoda, 0.12 / 3**restart) for restart in range(6)]


class Stepper:
    """`allowed` is the error in each cell's strain that the whole integration should stay within."""

    def __init__(self, cells: Cells, ramp: Ramp, span: float, allowed: Array) -> None:
        self._cells, self._ramp, self._span, self._allowed = cells, ramp, span, allowed

    def steps(self, strain: Array, *, at_knee: bool) -> Iterator[tuple[float, float, Array]]:
        """The start and end of each step, and the strain at its end. The last ends the span.

        A stalled integration goes on from its last good step with LSODA, more strictly each time.
        """
        attempts = _ATTEMPTS[1:] if at_knee else _ATTEMPTS
        before = 0.0
        for method, share in attempts:
            atol = share * self._allowed
            self._start(method, before, strain, atol)
            left, marked, marked_time = self._span - before, strain, 0.0
            for count in range(1, _MAX_STEPS):
                step = self._solver.step()
                if step is None or not math.isfinite(step[1].sum()):
                    break
                if step[0] >= left:
                    yield before, self._span, self._solver.at(left)
                    return
                now, strain = self._origin + step[0], step[1]
                yield before, now, strain
                before = now
                if count % _WINDOW == 0 and share > _ATTEMPTS[-1][1]:
                    # Steps that dither about a knee move neither the soil nor the clock far.
                    # The clock is this attempt's own, since every start is slow.
                    moved = np.max(np.abs(strain - marked) / atol) / _WINDOW
                    if moved < _LEAST_MOVE or step[0] < _LEAST_GROWTH * marked_time:
                        break
                    marked, marked_time = strain, step[0]
        raise InputError(
            f"the integration broke down at time {self._ramp.start + before:.6g}; "
            "check the soil's values and their units, or try another tolerance"
        )

    def at(self, time: float) -> Array:
        """The strain at a time within the last step."""
        return self._solver.at(time - self._origin)

    def _start(
        self, method: type[_Vode | _Lsoda], origin: float, strain: Array, atol: Array
    ) -> None:
        cells, load, slope = self._cells, self._ramp.after(origin), self._ramp.rate
        left = self._span - origin
        fastest = float(np.max(np.abs(cells.jacobian(strain, load)[1])))
        self._origin = origin

        self._solver = method(
            lambda time, state: cells.rate(state, load + slope * time),
            lambda time, state: cells.jacobian(state, load + slope * time),
            strain.copy(),
            left,
            lband=1,
            uband=1,
            rtol=1e-13,
            atol=atol,
            first_step=1e-3 * min(1 / fastest, left),
            max_step=left,
        )
