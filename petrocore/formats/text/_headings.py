"""What the heading of a column says: a name, then perhaps a unit, a datum and a remark in brackets."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from petrocore.formats.text._units import Unit, find_unit, find_unmarked_unit, is_unit
from petrocore.formats.text._words import by_spelling, plain_text

LAST_CHOICE = 100
"""The rank of a column that is read only if no other has its role."""
_LONGEST_HEADING = 80
_WORD = re.compile(r"[a-z0-9]+")
_OPENING_BRACKET = re.compile(r"[(\[]")
_DATUMS = by_spelling({"sea": "msl ss subsea srd lat nm", "rig": "rkb kb rt brt df mr rf bkb"})
_DEPTH_REFERENCES = ("md", "tvd", "tvdss")
_DATUM_WORDS = frozenset({*_DATUMS, *_DEPTH_REFERENCES, "twt", "owt"})
_GLUED_TO_DEPTH = re.compile(r"(?<![a-z0-9])(md|tvd|depth)(msl|rkb|kb|rt|brt|srd|df|ft|m)(?![a-z0-9])")
_GLUED_TO_UNIT = re.compile(r"(?<![a-z0-9])(m|ft)(rkb|kb|rt|brt|md|msl|ss|tvdss|tvd)(?![a-z0-9])")


@dataclass(frozen=True)
class Heading:
    text: str
    role: str | None = None
    """What the column holds, in the terms of the reader that read it."""
    rank: int = 0
    """Among columns of one role, the lowest is used."""
    unit: str | None = None
    """By its name in the table of units."""
    datum: str | None = None
    """For a depth: "sea" or "rig", where the heading says what it is measured from."""
    reference: str | None = None
    """For a depth: "md", "tvd" or "tvdss", where words after its name say which it is."""
    remark: str = ""
    """The words after the name, run together."""


@dataclass(frozen=True)
class Vocabulary:
    """The headings that one reader knows. All take a heading apart alike, and look up its unit in the one table."""

    meaning: Callable[[str], tuple[str, int] | None]
    """The role and rank of a name, which is given in lower case, without accents or spaces."""
    standards: tuple[str, ...]
    """The standard units of what its columns hold. A spelling that two share is the first one's."""
    has_depths: bool = True
    """Whether a datum may follow a name. Then a bare "in" is no inch: a driller's "Depth in" is where a bit went in."""

    def read(self, text: str) -> Heading:
        """The longest name that is known and is followed only by a unit or a datum, or by anything in brackets."""
        if len(text) > _LONGEST_HEADING:
            return Heading(text)
        plain = _parted(text)
        bracket = _OPENING_BRACKET.search(plain)
        outside_end = bracket.start() if bracket else len(plain)
        words = list(_WORD.finditer(plain))
        for length in range(len(words), 0, -1):
            meaning = self.meaning("".join(word[0] for word in words[:length]))
            name_end = words[length - 1].end()
            # Other words outside brackets make it another quantity, as in "Porosity error".
            if meaning and self._only_qualifies(plain[name_end:outside_end]):
                return self.qualified(text, *meaning, after_name=plain[name_end:])
        return Heading(text, unit=self.unit_in(plain[outside_end:]))

    def qualified(self, text: str, role: str, rank: int, *, after_name: str) -> Heading:
        """A heading of known role, with the unit and the datum that ``after_name`` gives."""
        words = _WORD.findall(_parted(after_name))
        datum = next((_DATUMS[word] for word in words if word in _DATUMS), None)
        reference = next((word for word in words if word in _DEPTH_REFERENCES), None)
        return Heading(text, role, rank, self.unit_in(after_name), datum, reference, "".join(words))

    def unit_in(self, text: str) -> str | None:
        """The name of the unit that the whole text spells, or else of the first that one of its words does."""
        plain = _parted(text)
        unit = self._whole_unit(plain)
        if unit:
            return unit.name
        # In "Depth MD (ft)" the first word is no millidarcy.
        words = [word for word in _without_prepositions(_WORD.findall(plain)) if word != "md"]
        units = (find_unit(word, standard) for word in words for standard in self.standards)
        return next((unit.name for unit in units if unit), None)

    def is_unit(self, cell: str) -> bool:
        """Whether a cell could stand in a row of units, as "(deg)" and "m RKB" could."""
        plain = _parted(cell[:_LONGEST_HEADING])
        return bool(self._whole_unit(plain) or (_WORD.search(plain) and self._only_qualifies(plain)))

    def _whole_unit(self, plain: str) -> Unit | None:
        words = _WORD.findall(plain)
        # Names of columns write km/s as km_s or as kms.
        attempts = ((find_unit, "/".join(words)), (find_unit, plain), (find_unmarked_unit, "".join(words)))
        units = (find(spelling, standard) for find, spelling in attempts for standard in self.standards)
        return next(filter(None, units), None)

    def _only_qualifies(self, plain: str) -> bool:
        words = _WORD.findall(plain)
        if self.has_depths and words == ["in"]:
            return False
        if self._whole_unit(plain):
            return True
        datums = _DATUM_WORDS if self.has_depths else frozenset()
        return all(word in datums or is_unit(word, self.standards) for word in _without_prepositions(words))


def _parted(text: str) -> str:
    """Plain text, with a space put into words such as TVDMSL and mRKB."""
    return _GLUED_TO_UNIT.sub(r"\1 \2", _GLUED_TO_DEPTH.sub(r"\1 \2", plain_text(text)))


def _without_prepositions(words: Sequence[str]) -> list[str]:
    """As in "Depth in feet". The last word is none, so there "in" is an inch."""
    return [*(word for word in words[:-1] if word not in ("in", "em")), *words[-1:]]
