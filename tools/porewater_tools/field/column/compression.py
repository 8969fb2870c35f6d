"""The three relations of effective stress to strain, each for an array of points.

Strain is compression over initial thickness, and `gain` is effective stress less its initial value.
"""

from typing import Any, Protocol

import numpy as np

from porewater import column as terms
from porewater_tools.field.column.result import Array


class Compression(Protocol):
    def gain(self, strain: Array) -> Array: ...
    def strain(self, gain: Array) -> Array: ...
    def modulus(self, strain: Array) -> Array: ...


class Linear:
    """Constant a_v; or constant m_v in small strain."""

    def __init__(self, mv: Array) -> None:
        self._mv = mv

    def gain(self, strain: Array) -> Any:
        return terms._linear_gain(strain, self._mv)

    def strain(self, gain: Array) -> Any:
        return terms._linear_strain(gain, self._mv)

    def modulus(self, strain: Array) -> Any:
        return terms._linear_modulus(self._mv)


class Natural:
    """Constant m_v in finite strain."""

    def __init__(self, mv: Array) -> None:
        self._mv = mv

    def gain(self, strain: Array) -> Any:
        return terms._natural_gain(strain, self._mv)

    def strain(self, gain: Array) -> Any:
        return terms._natural_strain(gain, self._mv)

    def modulus(self, strain: Array) -> Any:
        return terms._natural_modulus(strain, self._mv)


class Logarithmic:
    """Two straight lines of e against lg σ′, which meet at the greatest stress borne so far."""

    def __init__(self, sigma_0: Array, sigma_c: Array, cc: Array, cr: Array, e0: Array) -> None:
        self._sigma_0 = sigma_0
        self._virgin: Array = terms._modulus_number(cc, e0)
        self._elastic: Array = terms._modulus_number(cr, e0)
        self._knee_stress = sigma_c
        self._knee_strain: Array = terms._log_strain(sigma_c, sigma_0, 0.0, self._elastic)
        self._greatest = np.where(self._knee_strain > 0, self._knee_strain, -np.inf)
        self._below_knee: Array | None = self._elastic

    def passes_knee(self, gain: Array) -> bool:
        """Whether this gain takes some point from one line to the other."""
        return bool(np.any((self._knee_strain > 0) & (self._sigma_0 + gain > self._knee_stress)))

    def only_load(self) -> None:
        """Promise that strain will not fall until `remember` is next called.

        Normally consolidated points then need no knee, at which rounding would make them chatter.
        """
        on_virgin_line = self._knee_strain <= 0
        below_knee = np.where(on_virgin_line, self._virgin, self._elastic)
        self._below_knee = None if on_virgin_line.all() else below_knee

    def unloading_modulus(self, gain: Array) -> Any:
        """The modulus on the recompression line at this stress."""
        return terms._log_modulus(0.0, self._sigma_0 + gain, 0.0, self._elastic)

    def remember(self, strain: Array) -> None:
        """Move the knee to the greatest strain that each point has been told of."""
        reached = np.maximum(strain, self._greatest)
        self._knee_stress = terms._log_stress(
            reached, self._knee_stress, self._knee_strain, self._virgin
        )
        self._knee_strain = self._greatest = reached
        self._below_knee = self._elastic

    def _number(self, value: Array, knee: Array) -> Any:
        if self._below_knee is None:
            return self._virgin
        return np.where(value > knee, self._virgin, self._below_knee)

    def gain(self, strain: Array) -> Any:
        number = self._number(strain, self._knee_strain)
        return (
            terms._log_stress(strain, self._knee_stress, self._knee_strain, number) - self._sigma_0
        )

    def strain(self, gain: Array) -> Any:
        stress = self._sigma_0 + gain
        number = self._number(stress, self._knee_stress)
        return terms._log_strain(stress, self._knee_stress, self._knee_strain, number)

    def modulus(self, strain: Array) -> Any:
        number = self._number(strain, self._knee_strain)
        return terms._log_modulus(strain, self._knee_stress, self._knee_strain, number)
