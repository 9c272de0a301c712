"""The headings, units and words of laboratory files, in English and Portuguese."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from petrocore.formats.text import (
    Heading,
    Unit,
    Vocabulary,
    by_spelling,
    find_unit,
    find_unmarked_unit,
    key_of,
    words_of,
)

WAVES = by_spelling({
    "p": "p pwave ondap compressional compressao",
    "s1": "s1 s1wave ondas1 shear1",
    "s2": "s2 s2wave ondas2 shear2",
    "s": "s swave ondas shear cisalhante",
})  # fmt: skip
FLUIDS = by_spelling({
    "dry": "dry air seco seca ar",
    "water": "water agua saturated sat saturado saturada wet watersaturated",
    "brine": "brine salmoura brinesaturated",
    "oil": "oil oleo oilsaturated",
})  # fmt: skip
CYCLES = by_spelling({
    "loading": "loading load up increasing carga carregamento subida pressurizacao ida",
    "unloading": "unloading unload down decreasing descarga descarregamento descida despressurizacao volta",
})  # fmt: skip
LITHOLOGIES = by_spelling({
    "sandstone": "sandstone sand sst arenito",
    "limestone": "limestone lst chalk calcario",
    "dolomite": "dolomite dolostone dolomito dolomita",
})  # fmt: skip

_TIME_FORMS = ("{}", "t{}", "{}time", "time{}", "tempo{}", "{}transittime", "transittime{}", "{}traveltime")
_ROLES = by_spelling({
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
})  # fmt: skip
_TRANSIT_TIMES = {
    form.format(spelling): "s1" if wave == "s" else wave for spelling, wave in WAVES.items() for form in _TIME_FORMS
}
_MEANINGS = {spelling: (role, 0) for spelling, role in (_ROLES | _TRANSIT_TIMES).items()}


@dataclass(frozen=True)
class Quantity:
    column: str
    standard: str
    """The unit of the column."""
    usual: tuple[float, float]
    """Where the median of a column lies."""
    unstated: tuple[str, ...] = ()
    """The units that a column without one may have."""

    def unit(self, text: str) -> Unit | None:
        """The unit that ``text`` spells, if it is one of this quantity."""
        return find_unit(text, self.standard) or find_unmarked_unit(key_of(text), self.standard)

    def is_usual(self, median: float, unit: Unit) -> bool:
        low, high = self.usual
        return low <= median * unit.factor <= high


QUANTITIES = {
    "pressure": Quantity("pressure_psi", "psi", (0, 50_000), ("psi", "MPa", "bar")),
    "length": Quantity("length_mm", "mm", (8, 300), ("mm", "cm", "in", "m")),
    "diameter": Quantity("diameter_mm", "mm", (8, 200), ("mm", "cm", "in", "m")),
    "mass": Quantity("dry_mass_g", "g", (2, 5000), ("g", "kg")),
    "porosity": Quantity("porosity", "fraction", (0.006, 0.6), ("%", "fraction")),
    "grain_density": Quantity("grain_density", "g/cm3", (1, 6), ("g/cm3", "kg/m3")),
    "delay": Quantity("delay_us", "us", (0, 200), ("us",)),
    **{wave: Quantity(f"{wave}_us", "us", (1, 500), ("us", "s")) for wave in ("p", "s1", "s2")},
    **{name: Quantity(f"{name}_m_s", "m/s", (100, 9000)) for name in ("vp", "vs1", "vs2")},
}
VOCABULARY = Vocabulary(
    _MEANINGS.get,
    standards=tuple(dict.fromkeys(quantity.standard for quantity in QUANTITIES.values())),
    has_depths=False,
)


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """A heading's role and unit. "P" is a pressure, a velocity or a transit time, as its unit shows.

    >>> [(h.role, h.unit) for h in map(read_heading, ["Pressão (MPa)", "s1_us", "P (m/s)", "vp_sat_km_s"])]
    [('pressure', 'MPa'), ('s1', 'us'), ('vp', 'm/s'), (None, None)]
    """
    heading = VOCABULARY.read(text)
    if heading.role == "p" and find_unit(heading.unit or "", "psi"):
        return replace(heading, role="pressure")
    if heading.role in WAVES and find_unit(heading.unit or "", "m/s"):
        return replace(heading, role=f"v{heading.role}")
    return heading


def stated_unit(heading: Heading) -> str:
    """Its unit, or the words in the place of one, which may be a unit that is not known."""
    return heading.unit or heading.remark


def plug_key(name: str) -> str:
    """One key for "BRS 001" and "brs-001", but two for "1.12" and "11.2"."""
    runs = re.findall(r"\d+|\D+", " ".join(words_of(name)))
    return "-".join(runs).replace(" ", "").replace("--", "-") or name


def choices(known: dict[str, str]) -> str:
    """What may be written, for a message."""
    return " or ".join(dict.fromkeys(known.values()))
