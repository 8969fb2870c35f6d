"""Meshes that are fine where pore pressure changes sharply, and that halve smoothly."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from porewater_tools.field.column.ground import Stratum
from porewater_tools.field.column.result import Array

_STENCIL = 4  # Cubic interpolation leaves an error that extrapolation need not remove.


@dataclass(frozen=True)
class Grading:
    """Cells of one stratum, evenly spaced in s = ln((δ + x) / (δ + span - x)).

    A cell's size grows with its distance x from the nearer end, beyond a skin of thickness δ.
    A sealed end needs no fine cells: the span then reaches to the stratum's mirror image.
    """

    stratum: Stratum
    skin: float
    origin: float
    span: float
    cells: int

    @classmethod
    def of(cls, stratum: Stratum, skin: float, sealed: tuple[bool, bool], density: float) -> Self:
        thickness = stratum.bottom - stratum.top
        origin = stratum.top - thickness * sealed[0]
        grading = cls(stratum, skin, origin, thickness * (1 + any(sealed)), 0)
        low, high = grading._ends()
        return replace(grading, cells=max(_STENCIL - 1, math.ceil(density * (high - low))))

    def _coordinate(self, depth: Array) -> Array:
        x = depth - self.origin
        return np.log((self.skin + x) / (self.skin + self.span - x))

    def _ends(self) -> Array:
        return self._coordinate(np.array([self.stratum.top, self.stratum.bottom]))

    def faces(self) -> Array:
        low, high = self._ends()
        s = low + (high - low) / self.cells * np.arange(self.cells + 1)
        depth: Array = self.origin + (self.span + 2 * self.skin) / (1 + np.exp(-s)) - self.skin
        depth[0], depth[-1] = self.stratum.top, self.stratum.bottom
        return depth

    def position(self, depth: Array) -> Array:
        """Depths as fractional numbers of faces."""
        low, high = self._ends()
        return (self._coordinate(depth) - float(low)) * float(self.cells / (high - low))


@dataclass(frozen=True)
class Mesh:
    """The cells of the whole column."""

    gradings: tuple[Grading, ...]

    @property
    def cells(self) -> int:
        return sum(grading.cells for grading in self.gradings)

    def halved(self) -> "Mesh":
        return Mesh(tuple(replace(grading, cells=2 * grading.cells) for grading in self.gradings))

    def stencil(self, depths: Array) -> tuple[NDArray[np.intp], Array]:
        """For each depth, the faces of its own stratum to interpolate between, and their weights."""
        owners = np.searchsorted([grading.stratum.bottom for grading in self.gradings[:-1]], depths)
        first = np.empty(depths.size, np.intp)
        x = np.empty(depths.size)
        offset = 0
        for place, grading in enumerate(self.gradings):
            own = owners == place
            position = grading.position(depths[own])
            start = np.clip(position.astype(np.intp) - 1, 0, grading.cells + 1 - _STENCIL)
            first[own], x[own] = offset + start, position - start
            offset += grading.cells
        a, b, c, d = x, x - 1, x - 2, x - 3
        weights = np.array([-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6])
        return first + np.arange(_STENCIL)[:, None], weights
