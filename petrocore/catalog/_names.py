"""When two spellings name one well, and when a file's name points at a well."""

import re
import unicodedata
from collections import defaultdict
from functools import lru_cache

Key = tuple[str, ...]

_PLACEHOLDERS = {(), ("unknown",), ("well",), ("wellname",), ("well", "name"), ("n", "a"), ("na",), ("none",), ("?",)}
_BRAZILIAN = re.compile(
    r"[1-9] [a-z]{1,4} \d+( [a-z]{1,3})? (ac|al|am|ap|ba|ce|es|go|ma|mg|ms|mt|pa|pb|pe|pi|pr|rj|rn|rs|sc|se|sp|to)s?"
)
_NOT_A_NAME = re.compile(
    r"logs?|logging|perfis|perfil|wells?|pocos?|data|dados|raw|inputs?|files?|las|dlis|lis|csv|txt|xlsx?|ascii|dat"
    r"|wireline|[lm]wd|composite|comp|main|repeat|final|merged|spliced|edited|export|curves?|curvas|cpi|wlc|petro"
    r"|computed|output|upper|lower|gr|gamma|sonic|sonico|dt|density|densidade|rhob|neutron|resistivity|res|caliper"
    r"|surveys?|dev|deviations?|path|wellpath|traj|trajectory|trajetoria|directional|direcional|desvio|actual"
    r"|checks?|checkshots?|shots?|vsp|tz|td|time|depth|twt|owt|tops?|topos?|welltops|picks?|markers?|zones?|zonas?"
    r"|formations?|cores?|plugs?|plugues?|rcal?|testemunhos?|litho?|lithology|litologias?|facies|agp|positions?"
    r"|seismic|sismica|trace|traco|along|alongwell|copy|copia|new|old|of|de|do"
)
_COUNTED = frozenset(["run", "corrida", "part", "parte", "pass", "v", "rev", "suite"])


@lru_cache(maxsize=65_536)
def well_key(name: str) -> Key:
    """Equal for spellings that differ in case, accents, separators or Norway's country prefix.

    Leading zeros count, except in the Brazilian regulator's names, which its own files pad.

    >>> well_key("NO 15/9-F-12") == well_key("15_9-f-12") != well_key("15/9-F-12 A")
    True
    >>> well_key("007") == well_key("7"), well_key("1CA  0001  PR") == well_key("1-CA-1-PR")
    (False, True)
    """
    plain = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    tokens = re.findall(r"\d+|[^\W\d_]+|\.{2,}|[^\w\s/\\.,#()–—-]", plain)
    if len(tokens) > 3 and tokens[0] == "no" and tokens[1].isdigit() and tokens[2].isdigit():
        del tokens[0]
    if _BRAZILIAN.fullmatch(" ".join(tokens)):
        tokens[2] = tokens[2].lstrip("0")
    return tuple(tokens)


def without_country(name: str) -> str:
    """
    >>> without_country("NO 15/9-19 A"), without_country("NORNE 1/2")
    ('15/9-19 A', 'NORNE 1/2')
    """
    short = re.sub(r"^no[\s_-]*", "", name, flags=re.IGNORECASE)
    return short if well_key(short) == well_key(name) else name


def is_placeholder(name: str | None) -> bool:
    return name is None or well_key(name) in _PLACEHOLDERS


def naming_part(name: str) -> Key:
    """What is left of a file's or folder's name without the words that say what it holds.

    >>> naming_part("F-12_survey"), naming_part("logs run 2")
    (('f', '12'), ())
    """
    tokens = list(well_key(name))
    kept: list[str] = []
    while tokens:
        token = tokens.pop(0)
        if token in _COUNTED and tokens and tokens[0].isdigit() and (token != "v" or kept):
            tokens.pop(0)
        elif not _NOT_A_NAME.fullmatch(token):
            kept.append(token)
    if len(kept) == 1 and len(kept[0]) <= 3 and (title := {"well", "poco"} & set(well_key(name))):
        kept.insert(0, min(title))  # In "well 1" the word is half of the name.
    return well_key(" ".join(kept))


def trimmed(name: str) -> str:
    """The naming part as the name spells it.

    >>> trimmed("logs_B-2_run2")
    'B-2'
    """
    part, words = naming_part(name), list(re.finditer(r"[^\W_]+", name))
    cuts = (name[first.start() : last.end()] for at, first in enumerate(words) for last in words[at:])
    whole = part == well_key(name) or (len(part) == 1 and part[0].isdigit())
    return name if whole else next((cut for cut in cuts if well_key(cut) == part), name)


def lies_within(part: Key, whole: Key) -> bool:
    return any(whole[start : start + len(part)] == part for start in range(len(whole) - len(part) + 1))


def _unpadded(key: Key) -> Key:
    """W-01 may be written W-1. A name that is only a number keeps its zeros."""
    return tuple(token.lstrip("0") or "0" for token in key) if any(token.isalpha() for token in key) else key


def _endings(key: Key) -> list[Key]:
    """Its short forms, without the block or the field: F-12 for 15/9-F-12, L-30 for Penobscot L-30."""
    starts = (s for s in range(1, len(key) - 1) if key[s].isalpha() or (s == 1 and key[0].isalpha()))
    return [key[start:] for start in starts if any(token.isdigit() for token in key[start:])]


class WellIndex:
    """Finds a well by any of its names, in a time that does not grow with the number of wells."""

    def __init__(self) -> None:
        self._names: dict[Key, str] = {}
        self._aliases: dict[Key, set[str]] = defaultdict(set)
        self._endings: dict[Key, set[str]] = defaultdict(set)
        self._unpadded: dict[Key, set[str]] = defaultdict(set)

    def add(self, well: str) -> None:
        self._names.setdefault(well_key(well), well)
        self._add_endings(well, well_key(well))
        self._unpadded[_unpadded(well_key(well))].add(well)

    def add_alias(self, well: str, key: Key) -> None:
        self._aliases[key].add(well)
        self._add_endings(well, key)

    def _add_endings(self, well: str, key: Key) -> None:
        for ending in _endings(key):
            self._endings[ending].add(well)

    def exact(self, key: Key) -> str | None:
        return self._names.get(key)

    def match(self, key: Key) -> tuple[int, str] | None:
        """The one well of that name, and how loosely it matches: 0 by its name, 1 by an alias, 2 by a short form."""
        if key in self._names:
            return 0, self._names[key]
        if len(key) > 2 and (number := "".join(key)).isdigit() and len(number) >= 10:
            key = (number,)  # 42-001-00777
        longer = {self._names[ending] for ending in _endings(key) if ending in self._names}
        short = (self._unpadded.get(_unpadded(key)), self._endings.get(key), longer)
        for looseness, wells in ((1, self._aliases.get(key)), *((2, wells) for wells in short)):
            if wells:
                return (looseness, next(iter(wells))) if len(wells) == 1 else None
        return None

    def mentioned(self, name: str) -> str | None:
        """The well that a file's name holds. "W-1 A survey" does not name W-1: it names a sidetrack."""
        if found := self.match(well_key(name)) or self.match(naming_part(name)):
            return found[1]
        tokens = well_key(name)[:24]
        for length in range(len(tokens), 0, -1):
            wells = set()
            for start in range(len(tokens) - length + 1):
                before, after = tokens[max(start - 1, 0) : start], tokens[start + length : start + length + 1]
                runs_on = any(len(t) <= 2 and not _NOT_A_NAME.fullmatch(t) for t in (*before, *after))
                if not runs_on and (found := self.match(tokens[start : start + length])):
                    wells.add(found[1])
            if wells:
                return wells.pop() if len(wells) == 1 else None
        return None
