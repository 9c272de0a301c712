"""The headings, units and words of laboratory files, in English and Portuguese."""

import re
import unicodedata
from dataclasses import dataclass


def _by_spelling(spellings: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, words in spellings.items() for spelling in words.split()}


WAVES = _by_spelling({
    "p": "p pwave ondap compressional compressao",
    "s1": "s1 s1wave ondas1 shear1",
    "s2": "s2 s2wave ondas2 shear2",
    "s": "s swave ondas shear cisalhante",
})  # fmt: skip
FLUIDS = _by_spelling({
    "dry": "dry air seco seca ar",
    "water": "water agua saturated sat saturado saturada wet watersaturated",
    "brine": "brine salmoura brinesaturated",
    "oil": "oil oleo oilsaturated",
})  # fmt: skip
CYCLES = _by_spelling({
    "loading": "loading load up increasing carga carregamento subida pressurizacao ida",
    "unloading": "unloading unload down decreasing descarga descarregamento descida despressurizacao volta",
})  # fmt: skip
LITHOLOGIES = _by_spelling({
    "sandstone": "sandstone sand sst arenito",
    "limestone": "limestone lst chalk calcario",
    "dolomite": "dolomite dolostone dolomito dolomita",
})  # fmt: skip

_TIME_FORMS = ("{}", "t{}", "{}time", "time{}", "tempo{}", "{}transittime", "transittime{}", "{}traveltime")
_ROLES = _by_spelling({
    "plug": "plug plugid plugno plugname plugue sample sampleid sampleno samplename specimen amostra",
    "rock": "rock formation rocha formacao",
    "lithology": "lithology rocktype litologia",
    "fluid": "fluid porefluid saturant state condition fluido estado condicao",
    "cycle": "cycle leg direction ciclo",
    "wave": "wave wavetype onda",
    "depth": "depth md profundidade prof",
    "pressure": "pressure effectivepressure netpressure confiningpressure stress effectivestress peff pconf pressao"
    " pressaoefetiva pressaoconfinante pressaodeconfinamento",
    "length": "length pluglength samplelength comprimento",
    "diameter": "diameter diam diametro",
    "mass": "drymass mass dryweight weight massa massaseca peso pesoseco",
    "porosity": "porosity heliumporosity phi porosidade",
    "grain_density": "graindensity densidadedegrao densidadedegraos densidadedosgraos",
    "delay": "delay systemdelay delaytime atraso tempodeatraso",
    "vp": "vp", "vs1": "vs vs1", "vs2": "vs2",
}) | {
    form.format(spelling): "s1" if wave == "s" else wave for spelling, wave in WAVES.items() for form in _TIME_FORMS
}  # fmt: skip


@dataclass(frozen=True)
class Quantity:
    column: str
    factors: dict[str, float]
    """From each unit, spelled as ``key_of`` leaves it, to that of the column."""
    usual: tuple[float, float]
    """Where the median of a column lies."""
    unstated: tuple[str, ...]
    """The units that a column without one may have."""


SECONDS = {"us": 1.0, "usec": 1.0, "microseconds": 1.0, "ns": 1e-3, "ms": 1e3, "s": 1e6, "second": 1e6, "seconds": 1e6}
_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "inch": 25.4, "pol": 25.4}
_SPEEDS = {"ms": 1.0, "kms": 1000.0, "fts": 0.3048}
_PSI = {"psi": 1.0, "psig": 1.0, "ksi": 1e3, "mpa": 145.0377, "kpa": 0.1450377, "bar": 14.50377, "kgfcm2": 14.22334}
QUANTITIES = {
    "pressure": Quantity("pressure_psi", _PSI, (0, 50_000), ("psi", "mpa", "bar")),
    "length": Quantity("length_mm", _LENGTHS, (8, 300), ("mm", "cm", "in", "m")),
    "diameter": Quantity("diameter_mm", _LENGTHS, (8, 200), ("mm", "cm", "in", "m")),
    "mass": Quantity("dry_mass_g", {"g": 1.0, "kg": 1000.0}, (2, 5000), ("g", "kg")),
    "porosity": Quantity(
        "porosity", {"pct": 0.01, "pu": 0.01, "percent": 0.01, "fraction": 1.0, "frac": 1.0, "vv": 1.0},
        (0.006, 0.6), ("pct", "fraction"),
    ),
    "grain_density": Quantity("grain_density", {"gcm3": 1.0, "gcc": 1.0, "kgm3": 1e-3}, (1, 6), ("gcm3", "kgm3")),
    "delay": Quantity("delay_us", SECONDS, (0, 200), ("us",)),
    **{wave: Quantity(f"{wave}_us", SECONDS, (1, 500), ("us", "s")) for wave in ("p", "s1", "s2")},
    **{name: Quantity(f"{name}_m_s", _SPEEDS, (100, 9000), ()) for name in ("vp", "vs1", "vs2")},
}  # fmt: skip
_UNITS = {unit for quantity in QUANTITIES.values() for unit in quantity.factors} | {"ft"}


def words_in(text: str) -> list[str]:
    spelled = re.sub("[µμ]", "u", text).replace("%", " pct ")
    plain = "".join(c for c in unicodedata.normalize("NFKD", spelled) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", plain.casefold())


def key_of(text: str) -> str:
    """What is left of a word or a name without its case, accents, spaces and marks."""
    return "".join(words_in(text))


def plug_key(name: str) -> str:
    """One key for "BRS 001" and "brs-001", but two for "1.12" and "11.2"."""
    return "-".join(re.findall(r"\d+|\D+", " ".join(words_in(name)))).replace(" ", "").replace("--", "-") or name


def role_of(heading: str) -> tuple[str, str] | None:
    """A heading's role and unit. Any other word outside brackets makes it another quantity.

    >>> role_of("Pressão (MPa)"), role_of("s1_us"), role_of("vp_sat_km_s")
    (('pressure', 'mpa'), ('s1', 'us'), None)
    """
    words = words_in(heading) if len(heading) <= 80 else []
    outside = len(words_in(re.split(r"[(\[]", heading[:80])[0]))
    for length in range(len(words), 0, -1):
        role, unit = _ROLES.get("".join(words[:length])), "".join(words[length:])
        if role and (unit in _UNITS or length >= outside):
            # "P (psi)" is a pressure, and "P (m/s)" a velocity.
            if role == "p" and unit in _PSI:
                return "pressure", unit
            is_speed = role in WAVES and unit in _SPEEDS and len(words) - length == 2
            return f"v{role}" if is_speed else role, unit
    return None


def is_unit(cell: str) -> bool:
    return key_of(cell) in _UNITS
