"""A grid of vertical drains, as an input to any analysis."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar

from porewater_tools.field.schema import CaseError, Choice, Number, Record
from porewater_tools.field.units import DISCHARGE, LENGTH


@dataclass(frozen=True, kw_only=True)
class Drains(Record):
    """Vertical drains on a grid. Lengths are in m.

    Attributes:
        spacing: Distance between neighbouring drains.
        pattern: "square" or "triangular".
        diameter: Diameter of a drain; for a band drain, its equivalent diameter.
        smear_diameter: Diameter of the disturbed zone; none if left out.
        kh_over_ks: Horizontal permeability of the soil over that of the disturbed zone.
        discharge_capacity: Flow along one drain under unit gradient; unlimited if left out.
        depth: Depth of the drains' tips; the whole of the soil if left out.
    """

    spacing: Annotated[float, Number(LENGTH, above=0)]
    pattern: Annotated[str, Choice(("square", "triangular"))]
    diameter: Annotated[float, Number(LENGTH, above=0)]
    smear_diameter: Annotated[float | None, Number(LENGTH, above=0)] = None
    kh_over_ks: Annotated[float | None, Number(above=0)] = None
    discharge_capacity: Annotated[float | None, Number(DISCHARGE, above=0)] = None
    depth: Annotated[float | None, Number(LENGTH, above=0)] = None

    _SYNONYMS: ClassVar[Mapping[str, str]] = {
        "grid": "pattern",
        "length": "depth",
        "dw": "diameter",
        "ds": "smear_diameter",
        "qw": "discharge_capacity",
    }

    def _validate(self) -> None:
        self._needs("smear_diameter", "kh_over_ks")
        self._needs("kh_over_ks", "smear_diameter")
        if self.diameter >= self.spacing:
            raise CaseError("diameter", f"must be less than the spacing, {self.spacing:g} m")
        if self.smear_diameter and not self.diameter <= self.smear_diameter <= self.spacing:
            raise CaseError(
                "smear_diameter",
                f"must lie between the diameter, {self.diameter:g} m, "
                f"and the spacing, {self.spacing:g} m",
            )
