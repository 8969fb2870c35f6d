"""Text such as "2 cm/yr" as a number in kPa, m and the case's unit of time."""

import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from porewater_tools.errors import InputError

if TYPE_CHECKING:
    from pint import UnitRegistry


@dataclass(frozen=True)
class Kind:
    """A physical dimension: its name, the unit of a bare number, and a value as one writes it."""

    name: str
    unit: str  # {time} stands for the case's unit of time.
    example: str


RATIO = Kind("a pure number", "", "0.5")
LENGTH = Kind("a length", "m", '"10 m"')
TIME = Kind("a time", "{time}", '"30 day"')
STRESS = Kind("a stress", "kPa", '"200 kPa"')
ANGLE = Kind("an angle", "deg", '"26.8 deg"')
UNIT_WEIGHT = Kind("a unit weight", "kN/m^3", '"18 kN/m^3"')
COMPRESSIBILITY = Kind("a compressibility", "1/kPa", '"0.5 m^2/MN"')
PERMEABILITY = Kind("a permeability", "m/{time}", '"1e-9 m/s"')
DIFFUSIVITY = Kind("a coefficient of consolidation", "m^2/{time}", '"2 m^2/yr"')
DISCHARGE = Kind("a discharge", "m^3/{time}", '"100 m^3/yr"')

# Pint is given the unit alone: it would read "1,5 m" as 15 m and evaluate "9**9**9".
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_FACTOR = r"(?:[^\W\d]+|%|°)(?:\^-?[1-9])?"
_GROUP = rf"(?:{_FACTOR}|\({_FACTOR}(?:[*/ ]{_FACTOR})*\)(?:\^-?[1-9])?)"
_UNIT = re.compile(rf"(?:1/)?{_GROUP}(?:[*/ ]{_GROUP})*")
_LONGEST_UNIT = 60
_EXTRA_UNITS = (
    "psf = force_pound / foot ** 2",
    "ksf = kip / foot ** 2",
    "tsf = 2000 * force_pound / foot ** 2",
    "pcf = force_pound / foot ** 3",
    "@alias year = y",
)
_USUAL = "m cm mm ft in Pa kPa MPa psi psf ksf tsf N kN MN s min h day week month yr year deg"


@cache
def _registry() -> "UnitRegistry[Any]":
    from pint import UnitRegistry

    registry: UnitRegistry[Any] = UnitRegistry()
    for definition in _EXTRA_UNITS:
        registry.define(definition)
    return registry


def _plain(text: str) -> str:
    """Undo typography: superscripts, full-width forms, hard spaces and the minus sign."""
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    text = unicodedata.normalize("NFKC", text).strip()
    return re.sub("[−–]", "-", re.sub("[·⋅]", "*", text))


def _unit(text: str) -> Any:
    from pint import PintError, UndefinedUnitError

    spelt = re.sub(r"\s*([*/^])\s*", r"\1", " ".join(text.split()).replace("**", "^"))
    spelt = re.sub(r"(?<=[^\W\d])(-?\d)", r"^\1", spelt)  # m2, kPa-1
    spelt = re.sub("^/", "1/", spelt)
    if len(spelt) > _LONGEST_UNIT or not _UNIT.fullmatch(spelt):
        raise InputError(
            f"cannot read {text!r} as a unit; write one number, with a decimal point and no "
            'separators, then its unit, as in "1.5e-9 m/s"'
        )
    try:
        return _registry().parse_units(spelt)
    except UndefinedUnitError as error:
        name = error.unit_names[0]
        usual = {unit.lower(): unit for unit in _USUAL.split()}
        near = difflib.get_close_matches(name.lower(), usual, n=1)
        hint = f"did you mean {usual[near[0]]}?" if near else f"usual ones are {_USUAL}"
        raise InputError(f"unknown unit {name!r}; {hint}") from None
    except (PintError, ValueError):
        raise InputError(f"cannot read {text!r} as a unit") from None


def _factor(unit: Any, target: Any) -> float | None:
    """How many of the target make one of the unit; None if they measure different things."""
    # Root units, unlike dimensions, tell an angle from a percentage.
    in_root_units: Any = _registry().get_root_units
    (size, root), (target_size, target_root) = in_root_units(unit), in_root_units(target)
    return float(size) / float(target_size) if root == target_root else None


class Units:
    """The units of one case: kPa, m, kN/m³, degrees, and the unit of time that it names."""

    def __init__(self, time_unit: str) -> None:
        self.time_unit = _plain(time_unit)
        seconds = (
            _factor(_unit(self.time_unit), _unit("s")) if self.time_unit.isidentifier() else None
        )
        if seconds is None:
            raise InputError(f'{time_unit!r} is not a unit of time, such as "s", "day" or "yr"')
        self.seconds = seconds

    def of(self, kind: Kind) -> str:
        """The unit in which a bare number of this kind is read."""
        return kind.unit.format(time=self.time_unit)

    def convert(self, text: str, kind: Kind) -> float:
        """The value of a number followed by its unit."""
        match = _QUANTITY.fullmatch(_plain(text))
        if match is None:
            raise InputError(f"must be {kind.name}, such as {kind.example}, not {text!r}")
        number, unit = match.groups()
        if not unit:
            return float(number)
        factor = _factor(_unit(unit), _unit(self.of(kind) or "dimensionless"))
        if factor is None:
            raise InputError(
                f"{text!r} has the wrong dimension; give {kind.name}, such as {kind.example}"
            )
        # Fifteen digits drop the conversion's rounding, so that "12 month" is exactly "1 yr".
        return float(f"{float(number) * factor:.15g}")
