"""Labels: their text, and the rock that each stands for."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from typing import cast

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.decisions import Decision, Origin
from petrocore.facies._curves import Names
from petrocore.settings.facies import FaciesSettings, Lithology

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
    "igneous": r"basalto?s?|diabas(e|io)s?|dolerit[eo]s?|gab+ro|igneous|ignea|volcanics?|vulcanica",
    "other": r"tuffs?|tufo|granit[eo]|gneiss|gnaisse|basement|embasamento|chert|silex(ito)?|gypsum|gipsita"
    r"|quartzit[eo]|schist|xisto|filito|carnal+it[ea]|s[iy]lvit[ea]|taquidrita",
}
_FORCE_CODES = {
    "30000": "sand", "65030": "shaly sand", "65000": "shale", "80000": "marl", "74000": "dolomite",
    "70000": "limestone", "70032": "limestone", "88000": "halite", "86000": "anhydrite", "99000": "other",
    "90000": "coal", "93000": "other",
}  # fmt: skip
"""The Norwegian lithology codes, as the FORCE 2020 contest published them (Bormann and others, 2020)."""
_CLAYEY = r"shaly|shaley|argillaceous|clayey|muddy|silty|argilos[oa]|siltos[oa]|siltic[oa]|lamos[oa]"
_LEAST_SHARE = 1 / 6
"""Of a label's samples. A lithology that holds fewer cannot be what the label stands for."""


def label_text(labels: pd.Series) -> Names:
    """Each label as text, or None.

    >>> label_text(pd.Series([30000.0, 2.5, None])).tolist()
    ['30000', '2.5', None]
    """
    codes, distinct = pd.factorize(labels)
    return np.array([*map(_as_text, distinct), None], dtype=object)[codes]


def _as_text(label: str | float) -> str | None:
    if isinstance(label, str):
        return label.strip() or None
    return f"{label:.12g}"


def settle_lithologies(
    labels: Sequence[str], settings: FaciesSettings, overlaps: Mapping[str, tuple[str, float]]
) -> tuple[dict[str, Lithology], list[Decision]]:
    """The rock that each label stands for: by the settings, its words or code, or its overlap with the rules."""
    coded = _lithologies_of_codes([label for label in labels if label not in settings.lithologies])
    decisions = {label: _settle(label, settings, coded, overlaps) for label in labels}
    lithologies = {label: cast(Lithology, decision.value) for label, decision in decisions.items()}
    return lithologies, list(decisions.values())


def _settle(
    label: str, settings: FaciesSettings, coded: Mapping[str, str], overlaps: Mapping[str, tuple[str, float]]
) -> Decision:
    def decided(rock: str, reason: str, origin: Origin, *, warning: bool = False) -> Decision:
        return Decision(f'Lithology of "{label}"', rock, reason, origin, "facies.lithologies", ("LITHOLOGY",), warning)

    if label in settings.lithologies:
        return decided(settings.lithologies[label], "it is set", "setting")
    by_words = lithology_of_words(label)
    if by_words:
        return decided(by_words, "its words say so", "file")
    if label in coded:
        return decided(coded[label], "every label is one of the Norwegian codes of FORCE 2020", "file")
    if label in overlaps:
        rock, share = overlaps[label]
        reason = f"the rules call {share:.0%} of its samples so, and no other rock coincides with it better"
        return decided(rock, reason, "guessed", warning=share < 0.5)
    return decided("other", "neither its words nor the logs tell", "assumed", warning=True)


def lithology_of_words(label: str) -> str | None:
    """The lithology that a description names, in English or Portuguese; None if it names none.

    The first rock named is the main one, and whatever follows "with" is a minor part.

    >>> [lithology_of_words(label) for label in ("Arenito argiloso", "Calcário", "sandy shale", "F3")]
    ['shaly sand', 'limestone', 'shale', None]
    """
    plain = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode().lower()
    main_part = re.split(r"\b(?:with|com)\b", plain)[0]
    words = re.findall("[a-z]+", main_part)
    rocks = [rock for word in words for rock, pattern in _ROCKS.items() if re.fullmatch(pattern, word)]
    if not rocks:
        return None
    if rocks[0] == "shale" and "lime" in words:  # the lime mudstone of Dunham (1962)
        return "limestone"
    has_fines = "shale" in rocks or "shaly sand" in rocks or any(re.fullmatch(_CLAYEY, word) for word in words)
    if "sand" in rocks[:2] and has_fines:
        return "shaly sand"
    return "marl" if set(rocks) == {"limestone", "shale"} else rocks[0]


def _lithologies_of_codes(labels: Collection[str]) -> dict[str, str]:
    """The lithology of each label, if all are Norwegian codes. One stranger shows that the numbering is another."""
    return {label: _FORCE_CODES[label] for label in labels} if set(labels) <= set(_FORCE_CODES) else {}


def lithologies_by_overlap(labels: Names, by_rule: Names, *, sure: Mask | None = None) -> dict[str, tuple[str, float]]:
    """For each label, the lithology by rule that it coincides with best, and the share of its samples that are so.

    The overlap is n(both) / sqrt(n(label) n(lithology)), the coefficient of Ochiai (1957), so that the commonest rock
    does not claim every label. Only lithologies that hold a sixth of the label's samples are considered. A label with
    any samples where the rule is `sure` is judged on those alone.
    """
    has_both = pd.notna(labels) & pd.notna(by_rule)
    overlaps = _overlaps(labels[has_both], by_rule[has_both])
    if sure is not None:
        overlaps |= _overlaps(labels[has_both & sure], by_rule[has_both & sure])
    return overlaps


def _overlaps(labels: Names, by_rule: Names) -> dict[str, tuple[str, float]]:
    if not len(labels):
        return {}
    label_codes, names = pd.factorize(labels)
    rock_codes, rocks = pd.factorize(by_rule)
    samples = np.zeros((len(names), len(rocks)))
    np.add.at(samples, (label_codes, rock_codes), 1)
    shares = samples / samples.sum(axis=1, keepdims=True)
    considered = shares >= np.minimum(_LEAST_SHARE, shares.max(axis=1, keepdims=True))
    # n(label) is the same along a row, so it cannot change the choice.
    best = (considered * samples / np.sqrt(samples.sum(axis=0))).argmax(axis=1)
    return {str(name): (str(rocks[best[row]]), float(shares[row, best[row]])) for row, name in enumerate(names)}
