"""Units as laboratories write them, and their sizes in kPa, kN, m and s."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from porewater_tools.errors import InputError

YEAR = 365.25 * 86400
_KGF, _LBF, _INCH, _FOOT = 9.80665e-3, 4.4482216152605e-3, 0.0254, 0.3048

_LENGTHS = {
    "m metre meter 米": 1.0,
    "cm 厘米 公分": 1e-2,
    "mm millimetre millimeter 毫米 公釐": 1e-3,
    "μm um micron 微米": 1e-6,
    "in inch inches": _INCH,
    "ft feet": _FOOT,
}
_TIMES = {
    "s sec second sek sekunde sekunden 秒": 1.0,
    "min minute minuten 分 分钟 分鐘": 60.0,
    "h hr hour std stunde stunden 时 時 小时 小時": 3600.0,
    "d day tag tage 天 日": 86400.0,
    "a yr year jahr 年": YEAR,
}
_FORCES = {
    "kn 千牛": 1.0,
    "n newton 牛": 1e-3,
    "mn": 1e3,
    "kg kgf kp": _KGF,
    "lb lbf": _LBF,
    "kip": 1000 * _LBF,
    "tf": 1000 * _KGF,
}
_AREAS = {
    " ".join(f"{name}2" for name in names.split()): size**2 for names, size in _LENGTHS.items()
}
_STRESSES = {
    "kpa 千帕": 1.0,
    "pa 帕": 1e-3,
    "hpa mbar": 0.1,
    "mpa 兆帕": 1e3,
    "gpa": 1e6,
    "bar": 100.0,
    "atm": 101.325,
    "ksc": _KGF / 1e-4,
    "t/m2": 1000 * _KGF,
    "psi": _LBF / _INCH**2,
    "ksi": 1000 * _LBF / _INCH**2,
    "psf": _LBF / _FOOT**2,
    "ksf": 1000 * _LBF / _FOOT**2,
    "tsf": 2000 * _LBF / _FOOT**2,
}
_RATIOS = {"- – — 1 / dimensionless fraction decimal mm/mm m/m in/in": 1.0, "% percent pct": 0.01}
_COUNTS = {"cycle no 次 周": 1.0}


def _spellings(sizes: dict[str, float]) -> dict[str, float]:
    plain = {name: size for names, size in sizes.items() for name in names.split()}
    # A plural needs a stem of some length: "ms" is not metres.
    words = [name for name in plain if name.isalpha() and (len(name) > 2 or name in ("hr", "lb"))]
    return plain | {f"{name}s": plain[name] for name in words}


def _quotients(above: dict[str, float], below: dict[str, float]) -> dict[str, float]:
    return {
        f"{top}/{bottom}": top_size / bottom_size
        for top, top_size in _spellings(above).items()
        for bottom, bottom_size in _spellings(below).items()
    }


_SIZES = {
    "stress": _spellings(_STRESSES) | _quotients(_FORCES, _AREAS),
    "force": _spellings(_FORCES),
    "length": _spellings(_LENGTHS),
    "area": _spellings(_AREAS),
    "time": _spellings(_TIMES) | {"ms": 1e-3},
    "speed": _quotients(_LENGTHS, _TIMES),
    "frequency": {"hz": 1.0},
    "ratio": _spellings(_RATIOS),
    "count": _spellings(_COUNTS),
}
EXAMPLES = {
    "stress": "kPa",
    "force": "kN",
    "length": "mm",
    "area": "cm2",
    "time": "min",
    "speed": "m/s",
    "frequency": "Hz",
    "ratio": "%",
    "count": "-",
}
_MULTIPLE = re.compile(
    r"[x×*]?(?:10\^?(?P<power>-\d\d?|[1-9])|(?P<factor>0\.\d+|1e-?\d\d?)|1/(?P<part>10+))[x×*·]?"
)
_VALUE = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")


@dataclass(frozen=True)
class Unit:
    text: str
    dimension: str
    size: float

    def measures(self, dimension: str) -> bool:
        return self.dimension == dimension or (dimension == "count" and self.text in "-–—1/")


@lru_cache(maxsize=4096)
def find_unit(text: str) -> Unit | None:
    """The unit that `text` spells, with any multiple such as ×10² or 0.01, or None."""
    text = text.strip()
    key = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace(",", ".")
    key = re.sub(r"[\s()\[\]{}]", "", key).rstrip(".")
    multiple = 1.0
    if scaled := _MULTIPLE.match(key):
        multiple = float(scaled["factor"] or f"1e{scaled['power'] or 0}") / int(scaled["part"] or 1)
        key = key[scaled.end() :]
    key = re.sub(r"_?per_?|_", "/", key.replace("^", "")) if key != "percent" else key
    key = re.sub(r"[·.*](\w+?)-(?:1|(2))$", r"/\1\2", key)  # cm·s⁻¹
    for dimension, sizes in _SIZES.items():
        if key in sizes:
            return Unit(text, dimension, multiple * sizes[key])
    return None


def unit_of(text: str, dimension: str, what: str) -> Unit:
    """The unit that a user asked for, which must be one of `dimension`."""
    unit = find_unit(text)
    if unit is None or not unit.measures(dimension):
        raise InputError(
            f"{what}: {text!r} is not a unit of {dimension}, such as {EXAMPLES[dimension]}"
        )
    return unit


def quantity(value: float | str, dimension: str, what: str) -> float:
    """A positive option: a number in the library's unit, or text with its own, like "9mm"."""
    if isinstance(value, str):
        parts = _VALUE.fullmatch(value)
        if parts is None:
            raise InputError(f"{what}: {value!r} is not a number")
        # kPa goes without saying here; a bare length could as well be mm as m.
        if not parts[2] and dimension == "length":
            raise InputError(f"{what}: give the unit too, as in {parts[1]}mm")
        size = unit_of(parts[2], dimension, what).size if parts[2] else 1.0
        number = float(parts[1]) * size
    elif hasattr(value, "units"):
        return quantity(f"{value:~}", dimension, what)
    else:
        number = float(value)
    if not 0 < number < float("inf"):
        raise InputError(f"{what} must be positive and finite, not {value}")
    return number
