"""The one table of units: how files spell each, and how it converts to a standard one."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.units import FOOT

INCH = 0.0254
"""In metres."""


@dataclass(frozen=True)
class Unit:
    """The standard value is ``factor * (value + offset)``, or ``factor / value`` for a reciprocal unit."""

    name: str
    factor: float = 1.0
    offset: float = 0.0
    reciprocal: bool = False

    def convert(self, values: Floats) -> Floats:
        with np.errstate(over="ignore"):
            if self.reciprocal:
                return self.factor / np.where(values > 1e-30, values, np.nan)
            if self.factor == 1 and not self.offset:
                return values
            return self.factor * (values + self.offset)

    def convert_one(self, value: float) -> float:
        return float(self.convert(np.array([value]))[0])


# Each unit's other spellings. Case, accents, spaces and brackets count for nothing.
_SPELLINGS = {
    "m": "meter meters metre metres metro metros mt mts mtr м метер метр mmd mrkb mmdrkb mbrt mtvd mss",
    "ft": "f feet foot ' pé pés ftus usft ftmd ftkb",
    "in": 'inch inches ins " pol polegada polegadas',
    "0.1 in": ".1in 0.1inch .1inch in/10",
    "0.5 mm": ".5mm",
    "s": "sec secs second seconds seg segundos",
    "ms": "msec msecs millisecond milliseconds mseg milissegundos",
    "us": "usec microseconds",
    "m/s": "m/sec mps m/seg m.s-1",
    "ft/s": "f/s ft/sec f/sec fps",
    "km/s": "km/sec",
    "us/ft": "us/f usec/ft usec/f uspf usft us/foot microsec/ft microseconds/ft us/pé useg/pé us.ft-1",
    "us/m": "usec/m uspm usm microsec/m microseconds/m useg/m us.m-1",
    "API": "gapi apigr api-gr aapi uapi apiu apiunits °api",
    "counts": "cps cpm c/s cts cts/s count counts/s cnts 1/s hz ur/h ur/hr mr/h ugra-eq/ton",
    "mV": "millivolt millivolts mvolt",
    "V": "volt volts",
    "g/cm3": "g/cc g/c3 gm/cc gr/cc gr/cm3 gm/cm3 gcc gcm3 gc3 grcc g/cm g.cm-3 gcm-3 grams/cc sg kg/l t/m3 kg/dm3",
    "kg/m3": "k/m3 kgm3 kg/m kg.m-3 kgm-3 g/l",
    "lb/gal": "lb/g lbm/gal ppg lbs/gal",
    "lb/ft3": "lbm/ft3 pcf lb/f3",
    "fraction": "v/v frac fract dec decp decimal v/vdecimal m3/m3 ft3/ft3 cfcf cf/cf vol/vol fração vv",
    "%": "pu p.u p.u. percent percnt perc pct per porcento lpu spu dpu su puls puss %ls %ss %v/v",
    "b/e": "b/elec b/el barn barns barn/e barns/e barns/electron barn/electron b/electron",
    "ohm.m": "ohmm ohm-m ohm*m ohm·m ohm/m ohms ohm ohmm2/m ohm.m2/m ohm-meter ohmmeter ohm-metre омм ом.м",
    "ohm.ft": "ohm-ft ohmft ohmf",
    "mS/m": "mmho/m mmho mmhos mmhos/m mmh/m mmo/m mh/m millimho/m",
    "S/m": "mho/m mhos/m",
    "uS/cm": "umho/cm",
    "degC": "c °c oc celsius deg.c dgc grausc",
    "degF": "f °f of fahrenheit deg.f dgf",
    "K": "degk kelvin",
    "mD": "millidarcy mdarcy",
    "D": "darcy darcies",
    "deg": "° degs degree degrees dega grau graus",
    "rad": "radian radians radianos",
    "psi": "psig",
}
_UNSTATED = frozenset({"", "-", "--", "?", "unknown", "unkn", "unk", "none", "null", "unitless", "n/a", "na", "...."})

_METRES = {"m": 1.0, "ft": FOOT, "in": INCH, "0.1 in": INCH / 10, "cm": 0.01, "mm": 0.001, "km": 1e3, "0.5 mm": 0.0005}
_MILLISECONDS = {"ms": 1.0, "s": 1e3, "us": 1e-3, "ns": 1e-6}
_PSI = {"psi": 1.0, "ksi": 1e3, "MPa": 145.0377, "kPa": 0.1450377, "bar": 14.50377, "kgf/cm2": 14.22334}


def _proportional(factors: Mapping[str, float], *, times: float = 1.0, per: float = 1.0) -> list[Unit]:
    return [Unit(name, factor * times / per) for name, factor in factors.items()]


# The units that convert to each standard one: first for what logs measure, then for surveys and the laboratory.
_OF_LOGS = {
    "m": _proportional(_METRES),
    "in": _proportional(_METRES, per=INCH),
    "ft": _proportional(_METRES, per=FOOT),
    "ms": _proportional(_MILLISECONDS),
    "us": _proportional(_MILLISECONDS, times=1000),
    "API": [Unit("API"), Unit("counts")],
    "mV": [Unit("mV"), Unit("V", 1000)],
    "g/cm3": [Unit("g/cm3"), Unit("kg/m3", 0.001), Unit("lb/gal", 0.119826427), Unit("lb/ft3", 0.016018463)],
    "fraction": [Unit("fraction"), Unit("%", 0.01)],
    "b/e": [Unit("b/e")],
    "us/ft": [
        Unit("us/ft"),
        Unit("us/m", FOOT),
        Unit("s/m", 1e6 * FOOT),
        Unit("m/s", 1e6 * FOOT, reciprocal=True),
        Unit("ft/s", 1e6, reciprocal=True),
        Unit("km/s", 1e3 * FOOT, reciprocal=True),
        Unit("kft/s", 1e3, reciprocal=True),
    ],
    "ohm.m": [
        Unit("ohm.m"),
        Unit("ohm.ft", FOOT),
        Unit("mS/m", 1000, reciprocal=True),
        Unit("S/m", 1, reciprocal=True),
        Unit("uS/cm", 10_000, reciprocal=True),
    ],
    "degC": [Unit("degC"), Unit("degF", 5 / 9, offset=-32), Unit("K", offset=-273.15)],
    "mD": [Unit("mD"), Unit("D", 1000)],
}
_OF_OTHERS = {
    "mm": _proportional(_METRES, times=1000),
    "m/s": [Unit("m/s"), Unit("km/s", 1000.0), Unit("ft/s", FOOT), Unit("kft/s", 1000 * FOOT)],
    "deg": [Unit("deg"), Unit("rad", 180 / np.pi)],
    "psi": _proportional(_PSI),
    "g": [Unit("g"), Unit("kg", 1000.0)],
}


@lru_cache(maxsize=1024)
def _spelling(text: str) -> str:
    # "Â" is what is left of a sign in UTF-8 that was read in a code page.
    text = text.replace("Â", "").replace("º", "°")
    text = unicodedata.normalize("NFKD", text).lower()
    text = text.replace("μ", "u").replace("ω", "ohm").replace("/м", "/m").replace("\ufffds", "us")
    return re.sub(r"[\s\[\](){}_^\u0300-\u036f]|\*\*", "", text)


def _by_spelling(units: list[Unit]) -> dict[str, Unit]:
    return {_spelling(word): unit for unit in units for word in (unit.name, *_SPELLINGS.get(unit.name, "").split())}


def _without_marks(units: dict[str, Unit]) -> dict[str, Unit]:
    return {re.sub(r"\W", "", spelling): unit for spelling, unit in units.items() if spelling[0].isalpha()}


_UNITS = {standard: _by_spelling(units) for standard, units in (_OF_LOGS | _OF_OTHERS).items()}
_UNMARKED_UNITS = {standard: _without_marks(units) for standard, units in _UNITS.items()}


def find_unit(text: str, standard: str) -> Unit | None:
    """The unit that ``text`` spells, if it converts to ``standard``.

    >>> round(find_unit("US/M", "us/ft").convert_one(328.084), 3)
    100.0
    """
    spelling = _spelling(text)
    return _UNITS[standard].get(spelling) or _UNITS[standard].get(spelling.rstrip("."))


def find_unmarked_unit(letters: str, standard: str) -> Unit | None:
    """The unit that lower-case letters and digits spell without its marks, as "kms" does km/s in a column's name."""
    return _UNMARKED_UNITS[standard].get(letters)


def named_unit(name: str, standard: str) -> Unit:
    """A unit that is known to convert to ``standard``."""
    return _UNITS[standard][_spelling(name)]


def is_stated(text: str) -> bool:
    """Whether the place for a unit holds anything but a word for none."""
    return _spelling(text) not in _UNSTATED


def is_unit(text: str, standards: Iterable[str] = tuple(_OF_LOGS)) -> bool:
    """Whether it converts to any of ``standards``: by default, to the unit of anything that logs measure."""
    return any(find_unit(text, standard) for standard in standards)
