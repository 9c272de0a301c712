"""Labels: their text, and the rock that each stands for."""

import re
import unicodedata
from collections.abc import Collection

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.facies._rules import Names

_ROCKS = {
    "sand": r"sands?|sandstones?|ss|sst|sd|arenitos?|areias?|arn|arkose|arcosio|(quartz)?arenite|conglomera(te|do)s?"
    r"|gravel|cascalho",
    "shaly sand": r"silts?|siltstones?|sltst|siltitos?|silte|diamictit[eo]s?|tillite|tilito|heterolithics?"
    r"|heterolitos?|ritmitos?|(gr[ae]y)?wacke|grauvaca",
    "shale": r"shales?|sh|clays?|claystones?|clst|mudstones?|mudrock|mud|folhelhos?|flh|argilas?|argilitos?|lamitos?",
    "marl": r"marls?|marlstones?|margas?",
    "limestone": r"limestones?|ls|lst|chalk|calcite|carbonat[eo]s?|calcarios?|calc(aren|ilut|irrud|irud|issilt|isilt)"
    r"it[eo]s?|coquinas?|(grain|pack|wacke|bound|rud|float|frame)stones?|e?stromatolit[eo]s?|microbialit[eo]s?"
    r"|esferulititos?|laminit[eo]s?|travertin[eo]",
    "dolomite": r"dolomit[eoa]s?|dolostones?|dol",
    "coal": r"coals?|lignite|carvao|linhito",
    "anhydrite": r"anhydrite|anidrita|anhy?",
    "halite": r"halit[ea]|salt|sal",
    "other": r"tuffs?|tufo|basalto?|diabas(e|io)|dolerit[eo]|granit[eo]|gneiss|gnaisse|basement|embasamento|igneous"
    r"|ignea|volcanics?|vulcanica|chert|silex(ito)?|gypsum|gipsita|quartzit[eo]|schist|xisto|filito|carnal+it[ea]"
    r"|s[iy]lvit[ea]|taquidrita",
}
_FORCE_CODES = {
    "30000": "sand", "65030": "shaly sand", "65000": "shale", "80000": "marl", "74000": "dolomite",
    "70000": "limestone", "70032": "limestone", "88000": "halite", "86000": "anhydrite", "99000": "other",
    "90000": "coal", "93000": "other",
}  # fmt: skip
"""The Norwegian lithology codes, as the FORCE 2020 contest published them (Bormann and others, 2020)."""
_CLAYEY = r"shaly|shaley|argillaceous|clayey|muddy|silty|argilos[oa]|siltos[oa]|siltic[oa]|lamos[oa]"


def label_text(labels: pd.Series) -> Names:
    """Each label as text, or None.

    >>> label_text(pd.Series([30000.0, 2.5, None])).tolist()
    ['30000', '2.5', None]
    """
    codes, distinct = pd.factorize(labels)
    texts = [label.strip() or None if isinstance(label, str) else f"{label:.12g}" for label in distinct]
    return np.array([*texts, None], dtype=object)[codes]


def lithology_of_words(label: str) -> str | None:
    """The lithology that a description names, in English or Portuguese; None if it names none.

    >>> [lithology_of_words(label) for label in ("Arenito argiloso", "Calcário", "sandy shale", "F3")]
    ['shaly sand', 'limestone', 'shale', None]
    """
    plain = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode().lower()
    words = re.findall("[a-z]+", re.split(r"\b(?:with|com)\b", plain)[0])
    rocks = [rock for word in words for rock, pattern in _ROCKS.items() if re.fullmatch(pattern, word)]
    if not rocks:
        return None
    if rocks[0] == "shale" and "lime" in words:  # Dunham's lime mudstone
        return "limestone"
    if "sand" in rocks[:2] and ({"shale", "shaly sand"} & set(rocks) or any(re.fullmatch(_CLAYEY, w) for w in words)):
        return "shaly sand"
    return "marl" if set(rocks) == {"limestone", "shale"} else rocks[0]


def lithologies_of_codes(labels: Collection[str]) -> dict[str, str]:
    """The lithology of each label, if all are Norwegian codes. One stranger shows that the numbering is another."""
    return {label: _FORCE_CODES[label] for label in labels} if set(labels) <= set(_FORCE_CODES) else {}


def lithologies_by_overlap(labels: Names, by_rule: Names, *, sure: Mask | None = None) -> dict[str, tuple[str, float]]:
    """For each label, the lithology by rule that it coincides with best, and the share of its samples that are so.

    The overlap is n(both) / sqrt(n(label) n(lithology)), so that the commonest rock does not claim every label. Only
    lithologies that hold a sixth of the label's samples are considered. A label with any samples where the rule is
    ``sure`` is judged on those alone.
    """
    known = pd.notna(labels) & pd.notna(by_rule)
    overlaps = _overlaps(labels, by_rule, known)
    return overlaps if sure is None else overlaps | _overlaps(labels, by_rule, known & sure)


def _overlaps(labels: Names, by_rule: Names, known: Mask) -> dict[str, tuple[str, float]]:
    if not known.any():
        return {}
    (label_codes, names), (rock_codes, rocks) = pd.factorize(labels[known]), pd.factorize(by_rule[known])
    both = np.zeros((len(names), len(rocks)))
    np.add.at(both, (label_codes, rock_codes), 1)
    shares = both / both.sum(axis=1, keepdims=True)
    likely = shares >= np.minimum(1 / 6, shares.max(axis=1, keepdims=True))
    best = (likely * both / np.sqrt(both.sum(axis=0))).argmax(axis=1)
    return {str(name): (str(rocks[best[row]]), float(shares[row, best[row]])) for row, name in enumerate(names)}
