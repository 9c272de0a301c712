"""Which standard curve a file's curve is: by its mnemonic, or else by its unit and description together."""

import re
from dataclasses import dataclass

from petrocore.common.curves import MEASURED, STANDARD
from petrocore.formats.logs.raw import name_key
from petrocore.formats.text import find_unit, is_stated, is_unit
from petrocore.settings.logs import LogSettings

BY_DESCRIPTION = 1000
"""The rank of a curve whose mnemonic is unknown: after every alias."""
_PARTLY_COMPUTED = 500

_BY_NAME = {
    alias: (curve.name, rank) for curve in STANDARD.values() for rank, alias in enumerate((curve.name, *curve.aliases))
}
_AMBIGUOUS = re.compile(
    "NEUT|NEUTRON|NEUTRAO|CN|CNL|RES|COND|CONDUCTIVITY|VS|VEL|VELOCITY|VELOCIDADE|SHEAR|TIME|TEMPO|X|Y|Z|COTA|BIT|BITS"
    "|RESIS|RESISTIVITY|RESISTIVIDADE|PHI|POR|RHO|DENS|DENSITY|HD|RG|SSP|RS|AC|CAL|PE|SGR"
)
"""Names that also mean other things. They count only if neither the unit nor the values say otherwise."""
_NEEDS_ITS_UNIT = re.compile("NEAR|FAR|TT[12NF]?|K|C[12]|C13|C24|LAT|LN|SN|IL|PS|RM|DFL|GK|PORT")
_VARIANT = re.compile(
    r"(.+?)(?:_(?:\d{1,2}|R(?:UN)?_?\d|LOG|RAW|ED|EDT|EDIT|EDITED|COR|CORR|FINAL|COMP|MERGED?|SPL|SPLICED?|MAIN|RT|RM"
    r"|UNC|MWD|LWD|WL|DS|FILT))+|(GR|CALI|CAL|RHOB|NPHI|SP|PEF|R?ILD|LLD|DTS|DTC|DTCO)\d"
)
_MADE_UP = re.compile(
    r"(?:^|_)(?:SYN|SYNT|SYNTH\w*|SINT|SINTETIC[OA]|PSEUDO\w*|PRED|PREDICTED|PREDIT[OA]|MODELL?ED|ESTIMATED|ESTIMAD[OA]"
    r"|RECONSTRUCTED|FAUST|GARDNER|CASTAGNA|DTSI)(?:_|$)"
)
_NOT_THE_MEASUREMENT = re.compile(
    r"STONELEY|MUD|FLUID|LAMA|MATRIX_DENS|GRAIN|CORE|FLAG|QUALITY|ERROR|UNCERT|DEVIATION|RATIO|CALIBRATED|DIFFERENTIAL"
    r"|WATER_RES|APPARENT|CASING|CLEAN|SHALE_VALUE|BASELINE|MINIMUM|MAXIMUM|SPACING|STANDOFF|CARTRIDGE|TOOL_TEMP"
)
_BY_DESCRIPTION = tuple(
    (name, re.compile(pattern))
    for name, pattern in (
        ("GR", "GAMMA|GAMA"),
        ("SP", "SPONTANEOUS|SELF_POT|ESPONTANEO"),
        ("BS", "BIT_?SIZE|BROCA"),
        ("CALI", "CALL?IPER|HOLE_DIAM|CALIBRE|DIAMETRO_DO_POCO"),
        ("DRHO", "DENSITY_CORRECTION|DELTA_RHO|CORRECAO_D._DENS"),
        ("RHOB", r"(?:BULK|FORMATION|COMPENSATED)_DENSITY|^(?:\d+_)?DENSITY(?:_LOG)?$|^(?:\d+_)?DENSIDADE"),
        ("NPHI", "^(?!.*DENS.*NEUTR|.*NEUTRON_DENS).*NEUTR(?:ON|AO)"),
        ("PEF", "PHOTO_?ELEC|FOTO_?ELET"),
        ("DTS", "SHEAR|CISALH|(?:^|_)S_WAVE|ONDA_S"),
        ("DT", "COMPRESSIONAL|SONIC|SLOWNESS|TRANSIT|DELTA_T|(?:^|_)P_WAVE|ONDA_P|ACOUSTIC"),
        ("TT_NEAR", "NEAR.*(?:TIME|ARRIVAL)|(?:TIME|ARRIVAL).*NEAR"),
        ("TT_FAR", "FAR_.*(?:TIME|ARRIVAL)|(?:TIME|ARRIVAL).*_FAR"),
        ("RXO", "FLUSHED|RXO|MICRO_?(?:SPHER|LATERO|R?RESIST)|LAVADA"),
        ("RT", "DEEP|TRUE_(?:FORMATION_)?RES|PROFUNDA|LONG_NORMAL"),
        ("RMED", "MEDIUM|MEDRES|SHALLOW|SHALRES|MEDIA|RASA|SHORT_NORMAL"),
        ("TEMP", "(?:FORMATION|BOREHOLE)_TEMP"),
        ("REF_PHIE", "EFFECTIVE_POR|POROSIDADE_EFET"),
        ("REF_PHIT", "TOTAL_POR|POROSIDADE_TOTAL"),
        ("REF_SW", r"^(?:\d+_)?(?:WATER_SATURATION|SATURACAO_DE_AGUA)"),
        ("REF_VSH", "(?:SHALE|CLAY)_VOL|VOLUME_OF_(?:SHALE|CLAY)|VOLUME_DE_ARGILA"),
        ("LOG_TWT", "(?:TWO|ONE)_WAY|TEMPO_DUPLO"),
    )
)
_BELOW_SEA_LEVEL = re.compile(r"(?:^|_)(?:MSL|SUB_?SEA|SS|SEA_LEVEL|TVDSS|NIVEL_DO_MAR)(?:_|$)")
_MATRIX_IN_NAME = (
    ("sandstone", re.compile(r"(?:SS|_SAN|_SAND)$|^(?:NPHS|NPRS|APSC|TNPS)$")),
    ("dolomite", re.compile(r"(?:DL|DOL|DOLO)$|^NPRD$")),
    ("limestone", re.compile(r"(?:LS|_LIM|_LIME)$|^(?:NPHL|NPRL|APLC|FPLC|TNPL|NCNPL)$")),
)
_MATRIX_IN_WORDS = (
    ("sandstone", re.compile(r"(?:^|_)(?:SAND|SANDSTONE|SS|SST|SPU|QUARTZ|ARENITO)(?:_|$)")),
    ("dolomite", re.compile(r"(?:^|_)(?:DOL|DOLO|DOLOMIT[EAO]|DPU)(?:_|$)")),
    ("limestone", re.compile(r"(?:^|_)(?:LIME|LIMESTONE|LS|LST|LPU|CALCARIO|CALCITE)(?:_|$)")),
)


@dataclass(frozen=True)
class Match:
    name: str
    rank: float
    """Below 0, the user's own choice."""
    certain: bool = True
    """False: it is this curve only if its values are believable as such."""
    note: str = ""
    """A doubt that a person should see."""


def recognise(mnemonic: str, unit: str, description: str, settings: LogSettings) -> Match | None:
    key, words = name_key(mnemonic[:200]), name_key(description[:500])
    for table, first in ((settings.use, -2000), (settings.aliases, -1000)):
        for name, mnemonics in table.items():
            if key in (keys := [name_key(each) for each in mnemonics]):
                return Match(name, first + keys.index(key))
    if re.search(r"\[\d+\]$", mnemonic):
        return None  # One element of an array, such as a sector of an image.
    match = _by_name(key, unit, words)
    if not match or _AMBIGUOUS.fullmatch(key):
        described = _by_description(key, unit, words)
        match = described if described and not (match and match.name == described.name) else match
    if not match or match.name in settings.use or (match.name in MEASURED and is_synthetic(mnemonic, description)):
        return None
    if match.name in ("DT", "DTS", "RHOB") and re.search("(?:COMPUTED|DERIVED|CALCULATED)_FROM", words):
        note = f'its description, "{description}", says that some or all of it was not measured'
        return Match(match.name, match.rank + _PARTLY_COMPUTED, match.certain, note)
    return match


def is_synthetic(*texts: str) -> bool:
    return any(_MADE_UP.search(name_key(text)) for text in texts)


def _by_name(key: str, unit: str, words: str) -> Match | None:
    penalty = 0.0
    if key not in _BY_NAME and (variant := _VARIANT.fullmatch(key)):
        key, penalty = variant[1] or variant[2], 0.5
    if key not in _BY_NAME:
        return None
    name, rank = _BY_NAME[key]
    if name == "DT" and re.search("SHEAR|CISALH", words) and "COMPRESS" not in words:
        name, rank = "DTS", BY_DESCRIPTION
    elif name == "LOG_TVD" and _BELOW_SEA_LEVEL.search(words):
        name = "LOG_TVDSS"
    if name in ("DT", "DTS") and "STONELEY" in words:
        return None

    standard = STANDARD[name].unit
    doubtful = bool(_AMBIGUOUS.fullmatch(key) or _NEEDS_ITS_UNIT.fullmatch(key))
    if doubtful and name != "LOG_TWT" and _NOT_THE_MEASUREMENT.search(words):
        return None
    if not find_unit(unit, standard):
        if _NEEDS_ITS_UNIT.fullmatch(key) or (doubtful and is_stated(unit)):
            return None
        if is_unit(unit) and (key != name or find_unit(unit, "API")):
            return None
    return Match(name, rank + penalty, not doubtful and (key == name or is_stated(unit)))


def _by_description(key: str, unit: str, words: str) -> Match | None:
    # A sheet has no descriptions, but its headings are often phrases.
    words = words if words and words != key else key if len(key) > 8 else ""
    if _NOT_THE_MEASUREMENT.search(words):
        return None
    for name, pattern in _BY_DESCRIPTION:
        found = find_unit(unit, STANDARD[name].unit)
        if found and pattern.search(words):
            if name == "GR" and found.name == "counts" and re.search("DENS|GAMMA_GAMMA|NEUTRON|WINDOW", words):
                return None
            return Match(name, BY_DESCRIPTION, certain=False)
    return None


def neutron_matrix(mnemonic: str, unit: str, description: str, header_says: str) -> str | None:
    """The rock for which a neutron is calibrated: by its name, else its description or unit, else the header."""
    for text, patterns in (
        (mnemonic, _MATRIX_IN_NAME),
        (f"{description} {unit}", _MATRIX_IN_WORDS),
        ({0: "LIME", 1: "SAND", 2: "DOLO"}.get(_code(header_says), header_says), _MATRIX_IN_WORDS),
    ):
        found = [matrix for matrix, pattern in patterns if pattern.search(name_key(text))]
        if len(found) == 1:
            return found[0]
    return None


def _code(text: str) -> int:
    return int(text[0]) if re.fullmatch(r"[012](?:\.0*)?", text) else -1
