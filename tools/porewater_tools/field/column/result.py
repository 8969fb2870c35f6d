"""What the column solver returns."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class ErrorEstimate:
    """The estimated numerical error, which says nothing of how well the model fits the ground.

    Attributes:
        settlement: The greatest error of any settlement, m.
        pore_pressure: The greatest error of any pore pressure, kPa.
        time_to_degree: The error of each such time.
        relative: The measure that is held within the tolerance.
    """

    settlement: float
    pore_pressure: float
    time_to_degree: Array
    relative: float


@dataclass(frozen=True, eq=False)
class ColumnResult:
    """Settlement in m and excess pore pressure in kPa. At a jump of the load, those just after it.

    Attributes:
        time: The times of the results.
        load: The surface load at each time.
        settlement: Settlement of the surface at each time.
        degree: `settlement` over `peak_load_settlement`.
        mean_pore_pressure: Mean over the initial depth, at each time.
        depth: Initial depths of the points of soil that `pore_pressure` follows.
        pore_pressure: One row for each time, one column for each depth.
        final_settlement: Settlement once the whole load history has consolidated.
        peak_load_settlement: Settlement if the greatest load were left to consolidate, or the heave
            under the least if that is larger. The zero before the start counts as a load.
        time_to_degree: When each of the column's `degrees` is first reached; NaN if never.
        error: The estimated numerical error.
        cells: Number of cells in the finest mesh.
    """

    time: Array
    load: Array
    settlement: Array
    degree: Array
    mean_pore_pressure: Array
    depth: Array
    pore_pressure: Array
    final_settlement: float
    peak_load_settlement: float
    time_to_degree: Array
    error: ErrorEstimate
    cells: int
