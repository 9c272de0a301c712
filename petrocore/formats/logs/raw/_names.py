"""What the names in a log file mean: which is a depth, and which is the well's."""

import re

from petrocore.common.names import name_key

_DEPTH_NAMES = (
    re.compile(r"MD|MDKB|MDRT|MD_RKB|DEPTH?_MD|MD_DEPTH|M_?DEPTH?|MEASURED_DEPTH|PROF(?:UNDIDADE)?_MEDIDA"),
    re.compile(r"DEPTH?|DEP|DPTH|TDEP|PROF|PROFUNDIDADE?|PROFONDEUR|ГЛУБИНА"),
    re.compile(r"(?:DEPTH?|MD)_?\d|(?:LOG|HOLE|BIT)_DEPTH|DMEA|DBTM"),
)
"""The surest first."""
_VERTICAL = re.compile(r"TVD\w*|SSTVD|COTA|Z|\w*VERTICAL\w*")
_PLACEHOLDER = re.compile(r"UNKNOWN|UNK|NONE|NULL|N_A|NA|WELL|WELL_?NAME|NAME|POCO|NOME_DO_POCO|999_25\d*")
"""What stands in a header whose well's name nobody typed in."""


def depth_rank(mnemonic: str) -> int | None:
    """How surely a name means measured depth, from 0; None if it does not."""
    key = name_key(mnemonic)
    return next((rank for rank, names in enumerate(_DEPTH_NAMES) if names.fullmatch(key)), None)


def is_vertical_depth(mnemonic: str) -> bool:
    return bool(_VERTICAL.fullmatch(name_key(mnemonic)))


def well_name(name: str, wellbore: str = "", identifier: str = "") -> str | None:
    """The wellbore where it spells out a sidetrack of the well; else the well; else its identifier."""
    name = _unless_placeholder(name)
    wellbore = _unless_placeholder(wellbore)
    if wellbore and name_key(wellbore).startswith(name_key(name)):
        return wellbore
    return name or _unless_placeholder(identifier) or None


def _unless_placeholder(text: str) -> str:
    is_blank = not text.strip(" -?")
    return "" if is_blank or _PLACEHOLDER.fullmatch(name_key(text)) else text.strip()
