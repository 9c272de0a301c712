"""Units as log files spell them, and their conversion to the standard ones."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from petrocore.common.arrays import Floats

FOOT = 0.3048
INCH = 0.0254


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
            return values if self.factor == 1 and not self.offset else self.factor * (values + self.offset)

    def convert_one(self, value: float) -> float:
        return float(self.convert(np.array([value]))[0])


_LENGTHS = (
    ("m", 1.0, "meter meters metre metres metro metros mt mts mtr м метер метр mmd mrkb mmdrkb mbrt mtvd mss"),
    ("ft", FOOT, "f feet foot ' pe pes ftus usft ftmd ftkb"),
    ("in", INCH, 'inch inches ins " pol polegada polegadas'),
    ("0.1 in", INCH / 10, ".1in 0.1inch .1inch in/10"),
    ("cm", 0.01, ""),
    ("mm", 0.001, ""),
    ("km", 1000.0, ""),
    ("0.5 mm", 0.0005, ".5mm"),
)
_TIMES = (("ms", 1.0, "msec millisecond milliseconds mseg"), ("s", 1e3, "sec secs seconds seg"), ("us", 1e-3, "usec"))

_SPELLINGS: dict[str, dict[Unit, str]] = {
    "m": {Unit(name, factor): others for name, factor, others in _LENGTHS},
    "in": {Unit(name, factor / INCH): others for name, factor, others in _LENGTHS},
    "ft": {Unit(name, factor / FOOT): others for name, factor, others in _LENGTHS},
    "ms": {Unit(name, factor): others for name, factor, others in _TIMES},
    "us": {Unit(name, factor * 1000): others for name, factor, others in _TIMES},
    "API": {
        Unit("API"): "gapi apigr api-gr aapi uapi apiu apiunits °api",
        Unit("counts"): "cps cpm c/s cts cts/s count counts/s cnts 1/s hz ur/h ur/hr mr/h ugra-eq/ton",
    },
    "mV": {Unit("mV"): "millivolt millivolts mvolt", Unit("V", 1000): "volt volts"},
    "g/cm3": {
        Unit("g/cm3"): "g/cc g/c3 gm/cc gr/cc gr/cm3 gm/cm3 gcc gcm3 g/cm g.cm-3 gcm-3 grams/cc sg kg/l t/m3 kg/dm3",
        Unit("kg/m3", 0.001): "k/m3 kgm3 kg/m kg.m-3 kgm-3 g/l",
        Unit("lb/gal", 0.119826427): "lb/g lbm/gal ppg lbs/gal",
        Unit("lb/ft3", 0.016018463): "lbm/ft3 pcf lb/f3",
    },
    "fraction": {
        Unit("fraction"): "v/v frac fract dec decp decimal v/vdecimal m3/m3 ft3/ft3 cfcf cf/cf vol/vol fracao vv",
        Unit("%", 0.01): "pu p.u p.u. percent percnt perc pct per porcento lpu spu dpu su puls puss %ls %ss %v/v",
    },
    "b/e": {Unit("b/e"): "b/elec b/el barn barns barn/e barns/e barns/electron barn/electron b/electron"},
    "us/ft": {
        Unit("us/ft"): "us/f usec/ft usec/f uspf usft us/foot microsec/ft microseconds/ft us/pe useg/pe us.ft-1",
        Unit("us/m", FOOT): "usec/m uspm usm microsec/m microseconds/m useg/m us.m-1",
        Unit("m/s", 1e6 * FOOT, reciprocal=True): "m/sec mps m/seg m.s-1",
        Unit("ft/s", 1e6, reciprocal=True): "f/s ft/sec f/sec fps",
        Unit("km/s", 1e3 * FOOT, reciprocal=True): "km/sec",
        Unit("kft/s", 1e3, reciprocal=True): "",
        Unit("s/m", 1e6 * FOOT): "",
    },
    "ohm.m": {
        Unit("ohm.m"): "ohmm ohm-m ohm*m ohm·m ohm/m ohms ohm ohmm2/m ohm.m2/m ohm-meter ohmmeter ohm-metre омм ом.м",
        Unit("ohm.ft", FOOT): "ohm-ft ohmft ohmf",
        Unit("mS/m", 1000, reciprocal=True): "mmho/m mmho mmhos mmhos/m mmh/m mmo/m mh/m millimho/m",
        Unit("S/m", 1, reciprocal=True): "mho/m mhos/m",
        Unit("uS/cm", 10_000, reciprocal=True): "umho/cm",
    },
    "degC": {
        Unit("degC"): "c °c oc celsius deg.c dgc grausc",
        Unit("degF", 5 / 9, -32): "f °f of fahrenheit deg.f dgf",
        Unit("K", 1, -273.15): "degk kelvin",
    },
    "mD": {Unit("mD"): "millidarcy mdarcy", Unit("D", 1000): "darcy"},
}
_UNSTATED = frozenset({"", "-", "--", "?", "unknown", "unkn", "unk", "none", "null", "unitless", "n/a", "na", "...."})


@lru_cache(maxsize=1024)
def _spelling(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.replace("Âµ", "u").replace("Â", "").replace("º", "°")).lower()
    text = text.replace("μ", "u").replace("ω", "ohm").replace("/м", "/m").replace("\ufffds", "us")
    return re.sub(r"[\s\[\](){}_^\u0300-\u036f]|\*\*", "", text)


_UNITS = {
    standard: {_spelling(word): unit for unit, others in units.items() for word in (unit.name, *others.split())}
    for standard, units in _SPELLINGS.items()
}


def find_unit(text: str, standard: str) -> Unit | None:
    """The unit that ``text`` spells, if it converts to ``standard``.

    >>> round(find_unit("US/M", "us/ft").convert_one(328.084), 3)
    100.0
    """
    spelling = _spelling(text)
    return _UNITS[standard].get(spelling) or _UNITS[standard].get(spelling.rstrip("."))


def named_unit(name: str, standard: str) -> Unit:
    return _UNITS[standard][_spelling(name)]


def is_stated(text: str) -> bool:
    return _spelling(text) not in _UNSTATED


def is_unit(text: str) -> bool:
    """Whether it is a known unit of any quantity."""
    return any(find_unit(text, standard) for standard in _UNITS)
