"""Pore pressure and local failure under a circular load that is built in stages."""

from porewater_tools.field.preloading.problem import Point, Preloading, Soil, Stage
from porewater_tools.field.preloading.result import Outcome, PreloadingResult

__all__ = ["Outcome", "Point", "Preloading", "PreloadingResult", "Soil", "Stage"]
