"""What vertical drains add to the equations of a column."""

import math

import numpy as np

from porewater import drains as radial
from porewater_tools.field.column.ground import Stratum
from porewater_tools.field.column.problem import SAME_DEPTH, Column
from porewater_tools.field.column.result import Array
from porewater_tools.field.drains import Drains


def drain_terms(column: Column, drains: Drains, depth: Array) -> tuple[float, float, Array]:
    """The influence diameter, the drain factor, and the well resistance for each unit of kh."""
    diameter = float(radial.influence_diameter(drains.spacing, drains.pattern))
    n = diameter / drains.diameter
    smear = (drains.smear_diameter or drains.diameter) / drains.diameter
    mu = float(radial.drain_factor(n, smear, drains.kh_over_ks or 1))
    length = drains.depth or column.thickness
    depth = np.clip(depth, 0, length)
    # A drain discharges through the drained faces that it reaches, or failing any, at its top.
    if column.drainage == "top" or length < column.thickness * (1 - SAME_DEPTH):
        from_outlet = depth
    elif column.drainage == "bottom":
        from_outlet = length - depth
    else:
        from_outlet, length = np.minimum(depth, length - depth), length / 2
    capacity = drains.discharge_capacity or math.inf
    return diameter, mu, np.asarray(radial.well_resistance(from_outlet, length, 1, capacity, n))


def drain_skin(column: Column, stratum: Stratum) -> float:
    """The distance from a face within which vertical flow still competes with the drains."""
    if not (column.drains and stratum.has_drains):
        return math.inf
    diameter, mu, _ = drain_terms(column, column.drains, np.empty(0))
    anisotropy = stratum.profile.soil(np.array([stratum.top])).anisotropy[0]
    return 1 / math.sqrt(radial.radial_rate(anisotropy, diameter, mu))
