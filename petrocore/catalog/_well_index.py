"""Finding a well by any of its names."""

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

from petrocore.catalog._names import Key, has_number, is_content_word, naming_part, well_key

_FEWEST_API_DIGITS = 10
"""State, county and well, as in 42-001-00777."""
_MOST_TOKENS_SEARCHED = 24
"""Every stretch of a file's name is tried, so the cost grows with the square of this."""
LONGEST_SIDETRACK_MARK = 2
"""In characters, as in "A" and "ST"."""


class Looseness(IntEnum):
    OWN_NAME = 0
    ALIAS = 1
    SHORT_FORM = 2


class WellMatch(NamedTuple):
    well: str
    looseness: Looseness


class WellIndex:
    """Finds a well in a time that does not grow with the number of wells."""

    def __init__(self) -> None:
        self._by_name: dict[Key, str] = {}
        self._by_alias: dict[Key, set[str]] = defaultdict(set)
        self._by_short_form: dict[Key, set[str]] = defaultdict(set)
        self._by_unpadded_name: dict[Key, set[str]] = defaultdict(set)

    def add(self, well: str) -> None:
        key = well_key(well)
        self._by_name.setdefault(key, well)
        self._by_unpadded_name[_unpadded(key)].add(well)
        self._add_short_forms(well, key)

    def add_alias(self, well: str, key: Key) -> None:
        self._by_alias[key].add(well)
        self._add_short_forms(well, key)

    def _add_short_forms(self, well: str, key: Key) -> None:
        for short_form in _short_forms(key):
            self._by_short_form[short_form].add(well)

    def exact(self, key: Key) -> str | None:
        return self._by_name.get(key)

    def match(self, key: Key) -> WellMatch | None:
        """The one well of that name. None if there is none, or if several match equally well."""
        if key in self._by_name:
            return WellMatch(self._by_name[key], Looseness.OWN_NAME)
        digits = "".join(key)
        if len(key) > 2 and digits.isdigit() and len(digits) >= _FEWEST_API_DIGITS:
            key = (digits,)
        named_by_short_form = {self._by_name[form] for form in _short_forms(key) if form in self._by_name}
        for wells, looseness in (
            (self._by_alias.get(key), Looseness.ALIAS),
            (self._by_unpadded_name.get(_unpadded(key)), Looseness.SHORT_FORM),
            (self._by_short_form.get(key), Looseness.SHORT_FORM),
            (named_by_short_form, Looseness.SHORT_FORM),
        ):
            if wells:
                return WellMatch(next(iter(wells)), looseness) if len(wells) == 1 else None
        return None

    def well_named(self, name: str) -> str | None:
        match = self.match(well_key(name))
        return match.well if match else None

    def well_mentioned_in(self, file_name: str) -> str | None:
        """The well that a file's name holds. "W-1 A survey" does not name W-1: it names a sidetrack."""
        match = self.match(well_key(file_name)) or self.match(naming_part(file_name))
        if match:
            return match.well
        tokens = well_key(file_name)[:_MOST_TOKENS_SEARCHED]
        for length in range(len(tokens), 0, -1):
            wells = self._wells_in_stretches(tokens, length)
            if wells:
                return wells.pop() if len(wells) == 1 else None
        return None

    def _wells_in_stretches(self, tokens: Key, length: int) -> set[str]:
        wells = set()
        for start in range(len(tokens) - length + 1):
            end = start + length
            neighbours = tokens[max(start - 1, 0) : start] + tokens[end : end + 1]
            if any(len(token) <= LONGEST_SIDETRACK_MARK and not is_content_word(token) for token in neighbours):
                continue
            match = self.match(tokens[start:end])
            if match:
                wells.add(match.well)
        return wells


def _unpadded(key: Key) -> Key:
    """W-01 may be written W-1. A name that is only a number keeps its zeros."""
    if not any(token.isalpha() for token in key):
        return key
    return tuple(token.lstrip("0") or "0" for token in key)


def _short_forms(key: Key) -> list[Key]:
    """Without the block or the field: F-12 for 15/9-F-12, L-30 for Penobscot L-30."""
    forms = []
    for start in range(1, len(key) - 1):
        follows_field_name = start == 1 and key[0].isalpha()
        if (key[start].isalpha() or follows_field_name) and has_number(key[start:]):
            forms.append(key[start:])
    return forms
