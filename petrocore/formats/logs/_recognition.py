"""Which standard curve a file's curve is: by its mnemonic, or else by its unit and description together."""

import re
from dataclasses import dataclass

from petrocore.common.curves import MEASURED, STANDARD
from petrocore.common.names import name_key
from petrocore.formats.text import find_unit, is_stated, is_unit
from petrocore.settings.logs import LogSettings

# The order of choice, lowest first. A standard name has the rank 0, and its aliases follow from 1.
_RANK_OF_USE = -2000
_RANK_OF_USERS_ALIASES = -1000
_PENALTY_FOR_VARIANT = 0.5
_PENALTY_FOR_PARTLY_COMPUTED = 500
_RANK_BY_DESCRIPTION = 1000

_LONGEST_MNEMONIC = 8
"""A longer name is a phrase, as the headings of a sheet often are, and serves as its own description."""

_BY_NAME = {
    alias: (curve.name, rank) for curve in STANDARD.values() for rank, alias in enumerate((curve.name, *curve.aliases))
}
"""The standard curve of each mnemonic, and its rank."""
_AMBIGUOUS = re.compile(
    "NEUT|NEUTRON|NEUTRAO|CN|CNL|RES|COND|CONDUCTIVITY|VS|VEL|VELOCITY|VELOCIDADE|SHEAR|TIME|TEMPO|X|Y|Z|COTA|BIT|BITS"
    "|RESIS|RESISTIVITY|RESISTIVIDADE|PHI|POR|RHO|DENS|DENSITY|HD|RG|SSP|RS|AC|CAL|PE|SGR"
)
"""Names that also mean other things. They count only if neither the unit nor the values say otherwise."""
_NEEDS_ITS_UNIT = re.compile("NEAR|FAR|TT[12NF]?|K|C[12]|C13|C24|LAT|LN|SN|IL|PS|RM|DFL|GK|PORT")
"""Names that count only with a unit of the right quantity."""
_VARIANT = re.compile(
    r"(.+?)(?:_(?:\d{1,2}|R(?:UN)?_?\d|LOG|RAW|ED|EDT|EDIT|EDITED|COR|CORR|FINAL|COMP|MERGED?|SPL|SPLICED?|MAIN|RT|RM"
    r"|UNC|MWD|LWD|WL|DS|FILT))+|(GR|CALI|CAL|RHOB|NPHI|SP|PEF|R?ILD|LLD|DTS|DTC|DTCO)\d"
)
"""A plain name with a run's number or an editor's mark, as in GR_2, DT_EDIT and RHOB1."""
_MADE_UP = re.compile(
    r"(?:^|_)(?:SYN|SYNT|SYNTH\w*|SINT|SINTETIC[OA]|PSEUDO\w*|PRED|PREDICTED|PREDIT[OA]|MODELL?ED|ESTIMATED|ESTIMAD[OA]"
    r"|RECONSTRUCTED|FAUST|GARDNER|CASTAGNA|DTSI)(?:_|$)"
)
_NOT_THE_MEASUREMENT = re.compile(
    r"STONELEY|MUD|FLUID|LAMA|MATRIX_DENS|GRAIN|CORE|FLAG|QUALITY|ERROR|UNCERT|DEVIATION|RATIO|CALIBRATED|DIFFERENTIAL"
    r"|WATER_RES|APPARENT|CASING|CLEAN|SHALE_VALUE|BASELINE|MINIMUM|MAXIMUM|SPACING|STANDOFF|CARTRIDGE|TOOL_TEMP"
)
_DESCRIPTIONS = tuple(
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
_MATRIX_OF_CODE = {"0": "LIME", "1": "SAND", "2": "DOLO"}
"""Some headers give the matrix as a number."""


@dataclass(frozen=True)
class Match:
    name: str
    rank: float
    """Its place in the order of choice; the lowest wins."""
    certain: bool = True
    """False: it is this curve only if its values are believable as such."""
    note: str = ""
    """A doubt that a person should see."""

    @property
    def is_users_choice(self) -> bool:
        return self.rank < 0

    @property
    def is_by_description(self) -> bool:
        return self.rank >= _RANK_BY_DESCRIPTION


def recognise(mnemonic: str, unit: str, description: str, settings: LogSettings) -> Match | None:
    """By the settings, else by the mnemonic, else by the unit and the description. A synthetic curve is none."""
    key = name_key(mnemonic[:200])
    words = name_key(description[:500])
    users_choice = _by_settings(key, settings)
    if users_choice:
        return users_choice
    if re.search(r"\[\d+\]$", mnemonic):
        return None  # One element of an array, such as a sector of an image.
    match = _by_name(key, unit, words)
    if not match or _AMBIGUOUS.fullmatch(key):
        described = _by_description(key, unit, words)
        if described and (not match or match.name != described.name):
            match = described
    if not match or match.name in settings.use:
        return None
    if match.name in MEASURED and is_synthetic(mnemonic, description):
        return None
    if match.name in ("DT", "DTS", "RHOB") and re.search("(?:COMPUTED|DERIVED|CALCULATED)_FROM", words):
        note = f'its description, "{description}", says that some or all of it was not measured'
        return Match(match.name, match.rank + _PENALTY_FOR_PARTLY_COMPUTED, match.certain, note)
    return match


def is_synthetic(*texts: str) -> bool:
    return any(_MADE_UP.search(name_key(text)) for text in texts)


def _by_settings(key: str, settings: LogSettings) -> Match | None:
    for table, first_rank in ((settings.use, _RANK_OF_USE), (settings.aliases, _RANK_OF_USERS_ALIASES)):
        for name, mnemonics in table.items():
            keys = [name_key(mnemonic) for mnemonic in mnemonics]
            if key in keys:
                return Match(name, first_rank + keys.index(key))
    return None


def _by_name(key: str, unit: str, words: str) -> Match | None:
    penalty = 0.0
    variant = None if key in _BY_NAME else _VARIANT.fullmatch(key)
    if variant:
        key = variant[1] or variant[2]
        penalty = _PENALTY_FOR_VARIANT
    if key not in _BY_NAME:
        return None
    name, rank = _BY_NAME[key]
    if name == "DT" and re.search("SHEAR|CISALH", words) and "COMPRESS" not in words:
        name = "DTS"
        rank = _RANK_BY_DESCRIPTION
    elif name == "LOG_TVD" and _BELOW_SEA_LEVEL.search(words):
        name = "LOG_TVDSS"
    if name in ("DT", "DTS") and "STONELEY" in words:
        return None

    is_ambiguous = bool(_AMBIGUOUS.fullmatch(key) or _NEEDS_ITS_UNIT.fullmatch(key))
    if is_ambiguous and name != "LOG_TWT" and _NOT_THE_MEASUREMENT.search(words):
        return None
    if _unit_rules_out(name, key, unit, is_ambiguous):
        return None
    return Match(name, rank + penalty, certain=not is_ambiguous and (key == name or is_stated(unit)))


def _unit_rules_out(name: str, key: str, unit: str, is_ambiguous: bool) -> bool:
    """The standard name itself outweighs the unit of another quantity, unless that is a count rate or API."""
    if find_unit(unit, STANDARD[name].unit):
        return False
    if _NEEDS_ITS_UNIT.fullmatch(key) or (is_ambiguous and is_stated(unit)):
        return True
    return is_unit(unit) and (key != name or bool(find_unit(unit, "API")))


def _by_description(key: str, unit: str, words: str) -> Match | None:
    if not words or words == key:
        words = key if len(key) > _LONGEST_MNEMONIC else ""
    if _NOT_THE_MEASUREMENT.search(words):
        return None
    for name, pattern in _DESCRIPTIONS:
        known_unit = find_unit(unit, STANDARD[name].unit)
        if known_unit and pattern.search(words):
            # The detectors of density and neutron tools count gamma rays too.
            if name == "GR" and known_unit.name == "counts" and re.search("DENS|GAMMA_GAMMA|NEUTRON|WINDOW", words):
                return None
            return Match(name, _RANK_BY_DESCRIPTION, certain=False)
    return None


def neutron_matrix(mnemonic: str, unit: str, description: str, header_says: str) -> str | None:
    """The rock for which a neutron is calibrated: by its name, else its description or unit, else the header."""
    code = re.fullmatch(r"([012])(?:\.0*)?", header_says)
    for text, patterns in (
        (mnemonic, _MATRIX_IN_NAME),
        (f"{description} {unit}", _MATRIX_IN_WORDS),
        (_MATRIX_OF_CODE[code[1]] if code else header_says, _MATRIX_IN_WORDS),
    ):
        matrices = [matrix for matrix, pattern in patterns if pattern.search(name_key(text))]
        if len(matrices) == 1:
            return matrices[0]
    return None
