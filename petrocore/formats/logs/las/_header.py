"""The lines of a LAS header, `MNEMONIC.UNIT VALUE : DESCRIPTION`, as lasio parses them.

They go to lasio one at a time, and stay text: `lasio.read` would make the number 7 of a well called 007. The rest of
this module mends the lines that lasio misreads. tests/formats/logs/test_where_lasio_falls_short.py shows each.
"""

import re
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

from petrocore.common.names import name_key
from petrocore.formats.logs.raw import HeaderItem
from petrocore.formats.text import is_unit, parse_number

_HIDDEN_COLON = "\0"
_HIDDEN_DOT = "\x1a"
"""These stand in for a colon or a dot that divides no fields. `read_text` lets neither through."""
_LONGEST_LINE = 2000
"""In characters. The time that lasio takes over a line may grow with the square of its length."""

_NEVER_HAS_A_UNIT = frozenset({"VERS", "WRAP", "DLM", "NULL", "WELL", "UWI", "API", "WBN"})
_WELL_LABEL = re.compile(r"WELL|WELL_?NAME|NAME|POCO|NOME_DO_POCO")
_NOT_A_CURVE = re.compile(r"[-=_*\s]+|[^.:\s]+(?:\s+[^.:\s]+){2,}")
"""Rules and column titles, which some programs put in ~Curve. They have neither a dot nor a colon."""
_NUMBERED_DUPLICATE = re.compile(r"[^\s.:]+:\d+\s*\.")
"""As in "GR:2.API"."""
_DOT_AFTER_SPACE = re.compile(r"\S+\s+\.(?!\d+(?:\s|$))")
_LAS_3_FORMAT = re.compile(r"\s*\{[A-Z][^{}]*\}\s*(?:\|.*)?$")
"""As in "{F10.4} | RUN[1]", after a description."""


@lru_cache(maxsize=4096)
def parse_item(line: str, *, value_last: bool = False) -> HeaderItem:
    """A line of ~Version, ~Well or ~Parameter. LAS 1.2 has the values of ~Well after the colon: `value_last`.

    >>> parse_item("WELL.007 : Name: as licensed")
    HeaderItem(mnemonic='WELL', unit='', value='007', description='Name: as licensed')
    """
    mnemonic, dot, rest = line.partition(".")
    if not dot or ":" in mnemonic:
        return _parse_with_lasio(line, "Well")
    key = mnemonic.strip().upper()
    value_last = value_last and _well_parser_for_1_2().orders.get(key) != "value:descr"
    if rest.count(":") > 1:
        rest = _hide_colons(rest, but=_dividing_colon(rest, key, value_last))
    if key in _NEVER_HAS_A_UNIT:
        rest = f" {rest}"
    item = _parse_with_lasio(f"{mnemonic}.{rest}", "Well")
    if _value_follows_colon(item, key, value_last):
        return replace(item, value=item.description, description=item.value)
    return item


def parse_curves(lines: list[str]) -> list[HeaderItem]:
    return [parse_curve(line) for line in lines if not _NOT_A_CURVE.fullmatch(line)]


def parse_curve(line: str) -> HeaderItem:
    """
    >>> parse_curve("DEPT..1IN : depth {F}")
    HeaderItem(mnemonic='DEPT', unit='.1IN', value='', description='depth')
    """
    duplicate = _NUMBERED_DUPLICATE.match(line)
    colon = line.find(":", duplicate.end() if duplicate else 0)
    fields, _, description = _hide_colons(line, but=colon).partition(":")
    if "." not in fields:
        return _curve_without_dot(fields, _unhide(description))
    curve = _parse_with_lasio(f"{_hide_inner_dots(fields)}:{description}", "Curves")
    unit_with_space = f"{curve.unit} {curve.value}".strip()
    if curve.value and is_unit(unit_with_space):
        curve = replace(curve, unit=unit_with_space, value="")
    if "{" in curve.description:
        curve = replace(curve, description=_LAS_3_FORMAT.sub("", curve.description))
    return curve


def _parse_with_lasio(line: str, section: str) -> HeaderItem:
    try:
        fields = _lasio_reader().read_header_line(line[:_LONGEST_LINE], section_name=section)
    except AttributeError:  # None of its patterns matches.
        return HeaderItem(_unhide(line))
    unit = _well_parser_for_1_2().strip_brackets(_unhide(fields["unit"]))
    value = _unhide(fields["value"])
    if unit and not value and parse_number(unit, "either") is not None:
        unit, value = "", unit  # As in "EKB.25 :", which has no space after its dot.
    return HeaderItem(_unhide(fields["name"]), unit, value, _unhide(fields["descr"]))


@cache
def _lasio_reader() -> Any:
    """Imported at first use, so that a run whose files are all unchanged does not wait for it."""
    from lasio import reader

    return reader


@cache
def _well_parser_for_1_2() -> Any:
    return _lasio_reader().SectionParser("~Well", version=1.2)


def _dividing_colon(text: str, key: str, value_last: bool) -> int:
    """Times, well names and descriptions all have colons of their own. lasio takes the last."""
    last = text.rfind(":")
    if key == "WELL" and _is_well_label(text[last + 1 :]):
        return last
    if value_last:
        return text.find(":")
    not_in_a_time = re.search(r"(?<=\s):", text) or re.search(r":(?!\d)", text)
    return not_in_a_time.start() if not_in_a_time else last


def _value_follows_colon(item: HeaderItem, key: str, value_last: bool) -> bool:
    """Many files say that they are of one version, and are laid out as the other."""
    if key != "WELL":
        return value_last and bool(item.description) and parse_number(item.value, "either") is None
    if _is_well_label(item.value) != _is_well_label(item.description):
        return _is_well_label(item.value)
    return value_last and bool(item.description)


def _is_well_label(text: str) -> bool:
    return bool(_WELL_LABEL.fullmatch(name_key(text)))


def _curve_without_dot(fields: str, description: str) -> HeaderItem:
    """As in "GR GAPI : gamma ray"."""
    mnemonic, *rest = fields.split(maxsplit=1) or [""]
    unit = "".join(rest).strip()
    return HeaderItem(mnemonic, unit if is_unit(unit) else "", "", description.strip())


def _hide_colons(text: str, *, but: int) -> str:
    if but < 0:
        return text.replace(":", _HIDDEN_COLON)
    return text[:but].replace(":", _HIDDEN_COLON) + ":" + text[but + 1 :].replace(":", _HIDDEN_COLON)


def _hide_inner_dots(fields: str) -> str:
    """Those of a mnemonic, as in "R0.5 .OHMM", and of a unit, as in "DEPT..1IN"."""
    spaced = _DOT_AFTER_SPACE.match(fields)
    if not spaced:
        return re.sub(r"\.\.(?=\d)", f".{_HIDDEN_DOT}", fields)
    mnemonic = fields[: spaced.end() - 1]
    rest = fields[spaced.end() :]
    return mnemonic.replace(".", _HIDDEN_DOT) + "." + rest.replace(".", _HIDDEN_DOT)


def _unhide(text: str) -> str:
    return text.replace(_HIDDEN_COLON, ":").replace(_HIDDEN_DOT, ".")
