"""The columns of a horizon or a fault, as a header names them: OpendTect's, Petrel's or a plain one."""

import re
from dataclasses import replace
from functools import lru_cache

from petrocore.formats.text import HeaderRules, Heading, Page, Sheet, Vocabulary, find_header, find_unit

POSITIONS = (("X", "Y"), ("INLINE", "CROSSLINE"))
"""Either pair places a point."""
WELL_COLUMN = "WELL"
"""The role of any column that only a well's table would have."""

_NAMES = {
    "X": r"(cdp|cmp|utm|world|coord)?x(coord|coordinate|utm)?|east(ing)?|utme|l?este",
    "Y": r"(cdp|cmp|utm|world|coord)?y(coord|coordinate|utm)?|north(ing)?|utmn|norte",
    "INLINE": r"(inline|iline|inl|il)(no|number)?",
    "CROSSLINE": r"(crossline|xline|crl|xl)(no|number)?",
    "Z": r"z(value)?|twt+|(twoway)?(travel)?time|tempo(duplo)?|t",
    "DEPTH": r"depth|profundidade|tvdss",
    "NAME": r"(horizon|surface|fault)(name)?|name|nome|horizonte|falha",
    "STICK": r"(stick|segment|seg|poly(gon|line)?)(id|index|idx|no|nr|number)?",
    WELL_COLUMN: r"well(name|bore)?|poco|uwi|md|measureddepth|inc(l|lination)?|azi(m|muth)?|tvd|kb|rkb|gr",
}
_REMARKED_UNITS = (re.compile(r"\b(?:unit in time|z units?) ?: ?(\w+)"), re.compile(r"unit in depth: ?(\w+)"))
_OPENDTECT_RULER = "- - -"


def _meaning(name: str) -> tuple[str, int] | None:
    letters = re.sub(r"\d", "", name)
    return next(((role, 0) for role, pattern in _NAMES.items() if re.fullmatch(pattern, letters)), None)


_VOCABULARY = Vocabulary(_meaning, standards=("ms", "m"))


def is_length(unit: str | None) -> bool:
    return find_unit(unit or "", "m") is not None


def read_header(sheet: Sheet, first_point: int, width: int) -> tuple[dict[str, int], str | None]:
    """The column of each role, and the unit of Z, as far as the rows above the points give them."""
    text = "\n".join(" ".join(row) for row in sheet.rows[:first_point]).lower()
    remarked_unit = _remarked_unit(text)
    rules = HeaderRules(_read_heading, _VOCABULARY.is_unit, needs=_has_positions, text_roles=frozenset({"NAME"}))
    header = find_header(Page(sheet), rules, range(first_point))
    if header is None:
        return {}, remarked_unit
    headings = header.headings(rules)
    names = header.texts
    # OpendTect's header leaves out the leading column of names.
    has_names = any(heading.role == "NAME" for heading in headings)
    if len(headings) == width - 1 and not has_names and _OPENDTECT_RULER in text:
        headings = [Heading("", "NAME"), *headings]
        names = ["", *names]
    headings = headings[:width]
    if not _has_positions(headings):
        return {}, remarked_unit

    roles: dict[str, int] = {}
    for column, heading in enumerate(headings):
        if heading.role:
            roles.setdefault(heading.role, column)
    if "Z" in roles:
        roles["Z"] = _vertical_column(headings, names)
        return roles, headings[roles["Z"]].unit or remarked_unit
    last_known = max(column for role, column in roles.items() if role != WELL_COLUMN)
    if last_known == width - 2:
        roles["Z"] = width - 1  # Headed by the horizon's own name.
        return roles, remarked_unit or (headings[-1].unit if len(headings) == width else None)
    return roles, remarked_unit


@lru_cache(maxsize=1024)
def _read_heading(text: str) -> Heading:
    heading = _VOCABULARY.read(text)
    if heading.role != "DEPTH":
        return heading
    if heading.reference in ("md", "tvd"):
        return replace(heading, role=WELL_COLUMN)
    return replace(heading, role="Z", unit=heading.unit or "m")


def _has_positions(headings: list[Heading]) -> bool:
    roles = {heading.role for heading in headings}
    return any(set(pair) <= roles for pair in POSITIONS)


def _vertical_column(headings: list[Heading], names: list[str]) -> int:
    """One that is called a time, before a plain Z, before a depth."""
    vertical = [column for column, heading in enumerate(headings) if heading.role == "Z"]
    return min(vertical, key=lambda column: (is_length(headings[column].unit), names[column].lower() == "z"))


def _remarked_unit(text: str) -> str | None:
    """Petrel states a unit of time and one of depth, whichever the points are in."""
    matches = filter(None, (pattern.search(text) for pattern in _REMARKED_UNITS))
    return next(filter(None, (_VOCABULARY.unit_in(match[1]) for match in matches if match[1] != "in")), None)
