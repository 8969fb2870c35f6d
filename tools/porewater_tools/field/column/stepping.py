"""Stiff integration over one ramp of the load, a step at a time. Time runs from the ramp's start.

Both of SciPy's compiled backward-difference codes are used. VODE keeps a Jacobian for many steps,
and is two or three times the quicker. But it stalls where soil sits on the knee of its compression
curve, as all freshly loaded soil does once it can unload; LSODA renews the Jacobian and gets on.
"""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

import numpy as np
from scipy.integrate import LSODA, ode

from porewater_tools.errors import InputError
from porewater_tools.field.column.cells import Cells
from porewater_tools.field.column.loading import Ramp
from porewater_tools.field.column.result import Array

_ONE_AT_A_TIME = threading.RLock()  # Before SciPy 1.17, both keep their state in common blocks.


class StalledError(InputError):
    """The integrator could not reach the end of a ramp."""


@contextmanager
def integrating() -> Iterator[None]:
    """Hold the integrators. A trial step may overflow or fail; the steppers see to that."""
    with _ONE_AT_A_TIME, np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "vode|lsoda", UserWarning)
        yield


class Stepper:
    """`atol` is the error in strain that the whole integration should stay within."""

    # The part of that error allowed to one step, and the steps allowed for each cell.
    _SHARE: ClassVar[float]
    _STEPS_PER_CELL: ClassVar[int]

    def __init__(self, cells: Cells, ramp: Ramp, strain: Array, atol: Array, span: float) -> None:
        self._cells, self._ramp, self._span = cells, ramp, span
        fastest = float(np.max(np.abs(self._jacobian(0.0, strain)[1])))
        self._start(
            strain.copy(),
            lband=1,
            uband=1,
            rtol=1e-13,
            atol=self._SHARE * atol,
            first_step=1e-3 * min(1 / fastest, span),
            max_step=span,
        )

    def _rate(self, time: float, strain: Array) -> Array:
        return self._cells.rate(strain, self._ramp.after(time))

    def _jacobian(self, time: float, strain: Array) -> Array:
        return self._cells.jacobian(strain, self._ramp.after(time))

    def _start(self, strain: Array, **options: Any) -> None:
        raise NotImplementedError

    def _step(self) -> tuple[float, Array] | None:
        raise NotImplementedError

    def at(self, time: float) -> Array:
        """The strain at a time within the last step."""
        raise NotImplementedError

    def steps(self) -> Iterator[tuple[float, float, Array]]:
        """The start and end of each step, and the strain at its end. The last ends the span."""
        before = 0.0
        for _ in range(self._STEPS_PER_CELL * (100 + self._cells.size.size)):
            step = self._step()
            if step is None or not np.isfinite(step[1].sum()):
                break
            now, strain = step
            if now >= self._span:
                yield before, self._span, self.at(self._span)
                return
            yield before, now, strain
            before = now
        raise StalledError(
            f"the integration broke down at time {self._ramp.start + before:.6g}; "
            "check the soil's values and their units, or try another tolerance"
        )


class Vode(Stepper):
    _SHARE = 0.03  # Small, since it bounds only the root mean square over the cells.
    _STEPS_PER_CELL = 25

    def _start(self, strain: Array, **options: Any) -> None:
        self._solver: Any = ode(self._rate, self._jacobian)
        self._solver.set_integrator("vode", method="bdf", **options).set_initial_value(strain)

    def _step(self) -> tuple[float, Array] | None:
        strain = self._solver.integrate(self._span, step=True).copy()
        return (self._solver.t, strain) if self._solver.successful() else None

    def at(self, time: float) -> Array:
        return np.array(self._solver.integrate(time))


class Lsoda(Stepper):
    _SHARE = 0.15
    _STEPS_PER_CELL = 150

    def _start(self, strain: Array, **options: Any) -> None:
        self._solver = LSODA(self._rate, 0.0, strain, self._span, jac=self._jacobian, **options)

    def _step(self) -> tuple[float, Array] | None:
        self._solver.step()
        return None if self._solver.status == "failed" else (self._solver.t, self._solver.y)

    def at(self, time: float) -> Array:
        return np.array(self._solver.dense_output()(time))
