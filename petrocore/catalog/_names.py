"""When two spellings name one well, and when a file's name points at a well."""

import re
import unicodedata
from functools import lru_cache

Key = tuple[str, ...]
"""A name as its words and numbers, in lower case."""

_PLACEHOLDERS = {(), ("unknown",), ("well",), ("wellname",), ("well", "name"), ("n", "a"), ("na",), ("none",), ("?",)}
_BRAZILIAN_NAME = re.compile(
    r"[1-9] [a-z]{1,4} \d+( [a-z]{1,3})? (ac|al|am|ap|ba|ce|es|go|ma|mg|ms|mt|pa|pb|pe|pi|pr|rj|rn|rs|sc|se|sp|to)s?"
)
"""Category, field, number, sidetrack and state, as in 1-CA-1-PR."""
_CONTENT_WORD = re.compile(
    r"logs?|logging|perfis|perfil|wells?|pocos?|data|dados|raw|inputs?|files?|las|dlis|lis|csv|txt|xlsx?|ascii|dat"
    r"|wireline|[lm]wd|composite|comp|main|repeat|final|merged|spliced|edited|export|curves?|curvas|cpi|wlc|petro"
    r"|computed|output|upper|lower|gr|gamma|sonic|sonico|dt|density|densidade|rhob|neutron|resistivity|res|caliper"
    r"|surveys?|dev|deviations?|path|wellpath|traj|trajectory|trajetoria|directional|direcional|desvio|actual"
    r"|checks?|checkshots?|shots?|vsp|tz|td|time|depth|twt|owt|tops?|topos?|welltops|picks?|markers?|zones?|zonas?"
    r"|formations?|cores?|plugs?|plugues?|rcal?|testemunhos?|litho?|lithology|litologias?|facies|agp|positions?"
    r"|seismic|sismica|trace|traco|along|alongwell|copy|copia|new|old|of|de|do"
)
"""Words that say what a file or a folder holds, and not of which well."""
_COUNTED = frozenset(["run", "corrida", "part", "parte", "pass", "v", "rev", "suite"])
"""Words that take the number after them, as "run 2" does."""
_TOKEN = re.compile(r"\d+|[^\W\d_]+|\.{2,}|[^\w\s/\\.,#()–—-]")


@lru_cache(maxsize=65_536)
def well_key(name: str) -> Key:
    """Equal for spellings that differ in case, accents, separators or Norway's country prefix.

    Leading zeros count, except in the Brazilian regulator's names, which its own files pad.

    >>> well_key("NO 15/9-F-12") == well_key("15_9-f-12") != well_key("15/9-F-12 A")
    True
    >>> well_key("007") == well_key("7"), well_key("1CA  0001  PR") == well_key("1-CA-1-PR")
    (False, True)
    """
    decomposed = unicodedata.normalize("NFKD", name.casefold())
    unaccented = "".join(character for character in decomposed if not unicodedata.combining(character))
    tokens = _TOKEN.findall(unaccented)
    has_norwegian_prefix = len(tokens) > 3 and tokens[0] == "no" and tokens[1].isdigit() and tokens[2].isdigit()
    if has_norwegian_prefix:
        del tokens[0]
    if _BRAZILIAN_NAME.fullmatch(" ".join(tokens)):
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


def is_content_word(token: str) -> bool:
    return bool(_CONTENT_WORD.fullmatch(token))


def naming_part(name: str) -> Key:
    """What is left of a file's or folder's name without the words that say what it holds.

    >>> naming_part("F-12_survey"), naming_part("logs run 2")
    (('f', '12'), ())
    """
    tokens = list(well_key(name))
    kept: list[str] = []
    while tokens:
        token = tokens.pop(0)
        is_counted = token in _COUNTED and bool(tokens) and tokens[0].isdigit()
        # At the start, "V-2" is a well. Later it is a version.
        if is_counted and (token != "v" or kept):
            tokens.pop(0)
        elif not is_content_word(token):
            kept.append(token)
    titles = {"well", "poco"} & set(well_key(name))
    if titles and len(kept) == 1 and len(kept[0]) <= 3:
        kept.insert(0, min(titles))  # In "well 1" the word is half of the name.
    return well_key(" ".join(kept))


def spelled_naming_part(name: str) -> str:
    """The naming part as the name spells it.

    >>> spelled_naming_part("logs_B-2_run2")
    'B-2'
    """
    part = naming_part(name)
    if part == well_key(name) or is_bare_number(part):
        return name
    words = list(re.finditer(r"[^\W_]+", name))
    for place, first in enumerate(words):
        for last in words[place:]:
            stretch = name[first.start() : last.end()]
            if well_key(stretch) == part:
                return stretch
    return name


def lies_within(part: Key, whole: Key) -> bool:
    return any(whole[start : start + len(part)] == part for start in range(len(whole) - len(part) + 1))


def has_number(key: Key) -> bool:
    return any(token.isdigit() for token in key)


def is_bare_number(key: Key) -> bool:
    return len(key) == 1 and key[0].isdigit()


def are_related(one: Key, other: Key) -> bool:
    """Whether they are the same name, or one is a fuller form of the other, as 15/9-F-12 is of F-12."""
    shorter, longer = sorted((one, other), key=len)
    if not shorter:
        return False
    return one == other or (has_number(shorter) and len(shorter) > 1 and lies_within(shorter, longer))
