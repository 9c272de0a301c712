"""What the lines above a table state: the unit and datum of its depths, and the well's head."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from petrocore.formats.text import Sheet, Unit, find_unit, words_of

_DEPTH_UNIT = re.compile(r"\b(?:depths?|units?|unidades?|profundidades?) (?:are )?(?:in |em )?(\w+)$")
_SEA_DATUM = re.compile(r"(depth (datum|reference)|datum de profundidade) (msl|mean sea level|sea level|nivel do mar)")
_LABELLED_NUMBER = re.compile(r"(?P<label>[^:=\t]{1,80})[:=]\s*(?P<number>[-+]?\d[\d.,]*)[ \t(]*")
_NEXT_WORD = re.compile(r"[^\W\d]+(?!-\w)|'")
_LABELS = {
    "x": r"(?:(?:well ?head|surface) )?(?:x|easting)(?: coord(?:inate)?)?|surface ew|utm [xe]",
    "y": r"(?:(?:well ?head|surface) )?(?:y|northing)(?: coord(?:inate)?)?|surface ns|utm [yn]",
    "kb_m": r"(?:r?kb|ekb|rt|rte|kelly bushing|rotary table|drill floor)(?: elev(?:ation)?| height)?|mesa rotativa"
    r"|well datum|(?:elevation|elev) (?:of )?(?:r?kb|rt)",
    "water_depth_m": r"water depth|lamina d(?: |e )?agua",
}


@dataclass(frozen=True)
class StatedLength:
    name: str
    """One of x, y, kb_m and water_depth_m."""
    value: float
    unit: Unit | None


def remarked_depth_unit(remarks: Sequence[str]) -> str | None:
    """The unit that a remark such as "Depths in feet" gives."""
    for remark in remarks:
        match = _DEPTH_UNIT.search(" ".join(words_of(remark)))
        unit = _metres_or_feet(match[1]) if match else None
        if unit:
            return unit.name
    return None


def datum_is_sea(remarks: Sequence[str]) -> bool:
    """Whether a remark such as "Depth datum: MSL" says so."""
    return any(_SEA_DATUM.match(" ".join(words_of(remark))) for remark in remarks)


def stated_lengths(remarks: Sequence[str], sheet: Sheet) -> Iterator[StatedLength]:
    """The position, rig floor and water depth that remarks such as "KB: 25 m" give."""
    for remark in remarks:
        for label, digits, unit in _labelled_numbers(remark):
            words = " ".join(words_of(re.sub(r"\(.*\)", "", label)))
            name = next((name for name, pattern in _LABELS.items() if re.fullmatch(pattern, words)), None)
            value = sheet.number(digits.rstrip(".,"))
            if name and value is not None:
                in_brackets = filter(None, map(_metres_or_feet, re.findall(r"\((\w+)\)", label)))
                yield StatedLength(name, value, unit or next(in_brackets, None))


def _labelled_numbers(remark: str) -> Iterator[tuple[str, str, Unit | None]]:
    """The word after a number is its unit, or else it begins the next label."""
    match = _LABELLED_NUMBER.search(remark)
    while match:
        word = _NEXT_WORD.match(remark, match.end())
        unit = _metres_or_feet(word[0]) if word else None
        yield match["label"], match["number"], unit
        match = _LABELLED_NUMBER.search(remark, word.end() if word and unit else match.end())


def _metres_or_feet(word: str) -> Unit | None:
    """In prose, "in" is no inch."""
    unit = find_unit(word, "m")
    return unit if unit and unit.name in ("m", "ft") else None
