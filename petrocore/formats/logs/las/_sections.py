"""The sections and header lines of a LAS file."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from petrocore.formats.logs.raw import HeaderItem, name_key, well_name
from petrocore.formats.text import is_unit, parse_number
from petrocore.formats.text import limits as _limits

_NEVER_HAS_A_UNIT = frozenset({"VERS", "WRAP", "DLM", "NULL", "WELL", "UWI", "API", "WBN"})
_VALUE_FIRST_IN_1_2 = frozenset({"STRT", "STOP", "STEP", "NULL"})
_WELL_LABEL = re.compile(r"WELL|WELL_?NAME|NAME|POCO|NOME_DO_POCO")
_ROW_OF_NUMBERS = re.compile(r"[ \t]*[-+.\d]+(?:[ \t]+[-+.\deE]+)+[ \t]*\n")
_OTHER_DATA = re.compile(r"(?!LOG_)\w+_(?:DATA|DEFINITION|PARAMETERS?)(?:_\d+)?")


@dataclass(frozen=True)
class LasSection:
    title: str
    body: str
    first_line: int
    """The number in the file of the body's first line."""

    @property
    def kind(self) -> str:
        """V, W, C, P or A, as in LAS 2.0; "" for any other section."""
        word = name_key(re.split(r"[\s|]", self.title, maxsplit=1)[0])
        for prefix, kind in (("LOG_DEF", "C"), ("LOG_PAR", "P"), ("LOG_DATA", "A"), ("CURVE", "C"), ("ASCII", "A")):
            if word.startswith(prefix):
                return kind
        if word.startswith("WELL"):
            return "W"
        if word == "LOG":
            return "A"
        if _OTHER_DATA.fullmatch(word) or word.startswith(("CORE", "COMMENT", "PERF", "ADD", "ANN")):
            return ""
        return word[0] if word and word[0] in "VWCPA" else ""

    def lines(self, path: Path) -> list[str]:
        _limits.check_limit(path, self.body.count("\n"), _limits.MAX_HEADER_LINES, f"lines in ~{self.title[:20]}")
        return [line for line in map(str.strip, self.body.split("\n")) if line and not line.startswith("#")]


def split_sections(path: Path, text: str) -> list[LasSection]:
    marks = []
    at = text.find("~")
    while at >= 0:
        start = text.rfind("\n", 0, at) + 1
        end = text.find("\n", at)
        end = len(text) if end < 0 else end
        if not text[start:at].strip():
            marks.append((start, at, end))
            _limits.check_limit(path, len(marks), _limits.MAX_CURVES, "sections")
        at = text.find("~", end)
    sections, line, counted = [], 1, 0
    for (start, at, end), stop in zip(marks, [*(mark[0] for mark in marks[1:]), len(text)], strict=False):
        line, counted = line + text.count("\n", counted, start), start
        sections.append(LasSection(text[at + 1 : end].strip(), text[end + 1 : stop], line + 1))
    kinds = [section.kind for section in sections]
    if "C" in kinds and "A" not in kinds and not kinds[-1] and _ROW_OF_NUMBERS.match(sections[-1].body):
        # "~ DEPTH GR": the A has been left out.
        sections[-1] = replace(sections[-1], title=f"A {sections[-1].title}")
    return sections


def parse_curves(lines: list[str]) -> list[HeaderItem]:
    """Rules and column titles, which some programs put in ~Curve, have neither a dot nor a colon."""
    stray = re.compile(r"[-=_*\s]+|[^.:\s]+(?:\s+[^.:\s]+){2,}")
    return [parse_curve(line) for line in lines if not stray.fullmatch(line)]


def parse_curve(line: str) -> HeaderItem:
    """
    >>> parse_curve("DEPT ..1IN : depth")
    HeaderItem(mnemonic='DEPT', unit='.1IN', value='', description='depth')
    """
    # The colon of a numbered duplicate, as in "GR:2.API", is part of the name.
    numbered = re.match(r"[^\s.:]+:\d+\s*\.", line)
    colon = line.find(":", numbered.end() if numbered else 0)
    left, description = (line[:colon], line[colon + 1 :]) if colon >= 0 else (line, "")
    if spaced := re.match(r"\S+\s+\.(?!\d+(?:\s|$))", left):
        dot = spaced.end() - 1
    elif doubled := re.search(r"\.\.(?!\d)", left):
        dot = doubled.start() + 1
    else:
        dot = left.find(".")
    if dot < 0:
        mnemonic, rest = [*left.split(maxsplit=1), "", ""][:2]
        return HeaderItem(mnemonic, rest.strip() if is_unit(rest) else "", "", description.strip())
    unit, value = _unit_and_value(left[dot + 1 :])
    if value and is_unit(f"{unit} {value}"):
        unit, value = f"{unit} {value}".strip(), ""
    description = re.sub(r"\s*\{[A-Z][^{}]*\}\s*(?:\|.*)?$", "", description.strip()[:1000])
    return HeaderItem(left[:dot].strip(), unit, value, description)


def parse_item(line: str, *, value_last: bool = False) -> HeaderItem:
    """A line of ~Version, ~Well or ~Parameter. LAS 1.2 has the values of ~Well after the colon: ``value_last``."""
    dot, colon = line.find("."), line.find(":")
    if dot < 0 or 0 <= colon < dot:
        mnemonic, _, value = line.partition(":")
        return HeaderItem(mnemonic.strip(), "", value.strip())
    mnemonic, rest = line[:dot].strip(), line[dot + 1 :]
    key = mnemonic.upper()
    value_last = value_last and key not in _VALUE_FIRST_IN_1_2
    left, description = _split_at_colon(rest, key, value_last)
    unit, value = ("", left.strip()) if key in _NEVER_HAS_A_UNIT else _unit_and_value(left)
    item = HeaderItem(mnemonic, unit, value, description)
    if key == "WELL":
        labelled_first, labelled_last = (bool(_WELL_LABEL.fullmatch(name_key(text))) for text in (value, description))
        swap = labelled_first if labelled_first != labelled_last else value_last and bool(description)
    else:
        swap = value_last and bool(description) and parse_number(value, "either") is None
    return replace(item, value=description, description=value) if swap else item


def _split_at_colon(text: str, key: str, value_last: bool) -> tuple[str, str]:
    """Times, well names and descriptions all have colons of their own."""
    last = text.rfind(":")
    if last < 0:
        return text, ""
    if key == "WELL" and _WELL_LABEL.fullmatch(name_key(text[last + 1 :])):
        at = last
    elif value_last:
        at = text.find(":")
    else:
        apart = re.search(r"(?<=\s):", text) or re.search(r":(?!\d)", text)
        at = apart.start() if apart else last
    return text[:at], text[at + 1 :].strip()


def _unit_and_value(text: str) -> tuple[str, str]:
    unit, value = [*re.split(r"\s", text, maxsplit=1), ""][:2]
    if not value.strip() and parse_number(unit, "either") is not None:
        return "", unit
    return unit.strip("[]()") if unit[:1] in "[(" else unit, value.strip()


def item_value(items: list[HeaderItem], mnemonic: str) -> str:
    return next((item.value for item in items if item.mnemonic.upper() == mnemonic), "")


def las_well_name(items: list[HeaderItem]) -> str | None:
    name = item_value(items, "WELL") or item_value(items, "WN") or item_value(items, "POCO")
    return well_name(name, item_value(items, "WBN"), las_identifier(items))


def las_identifier(items: list[HeaderItem]) -> str:
    identifier = item_value(items, "UWI") or item_value(items, "API")
    return "" if re.fullmatch(r"UNIQUE_WELL_ID\w*|API_NUMBER", name_key(identifier)) else identifier
