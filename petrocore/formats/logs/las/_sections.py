"""The sections of a LAS file.

lasio finds them by a loop over every line of the data, keeps one section of each kind, and knows a title only in
upper case. So they are found here.
"""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from petrocore.common.names import name_key
from petrocore.formats.text import limits as _limits


class SectionKind(Enum):
    VERSION = auto()
    WELL = auto()
    CURVES = auto()
    PARAMETERS = auto()
    DATA = auto()
    OTHER = auto()


_KIND_BY_START = {
    "LOG_DEF": SectionKind.CURVES,
    "LOG_PAR": SectionKind.PARAMETERS,
    "LOG_DATA": SectionKind.DATA,
    "CURVE": SectionKind.CURVES,
    "ASCII": SectionKind.DATA,
    "WELL": SectionKind.WELL,
}
_KIND_BY_INITIAL = {
    "V": SectionKind.VERSION,
    "W": SectionKind.WELL,
    "C": SectionKind.CURVES,
    "P": SectionKind.PARAMETERS,
    "A": SectionKind.DATA,
}
"""In LAS 1.2 and 2.0 only the first letter of a title counts."""
_NOT_OF_LOGS = re.compile(r"(?!LOG_)\w+_(?:DATA|DEFINITION|PARAMETERS?)(?:_\d+)?|(?:CORE|COMMENT|PERF|ADD|ANN)\w*")
"""Titles that begin with one of those letters all the same, such as the ~Core_Data of LAS 3.0."""
_ROW_OF_NUMBERS = re.compile(r"[ \t]*[-+.\d]+(?:[ \t]+[-+.\deE]+)+[ \t]*\n")


@dataclass(frozen=True)
class LasSection:
    kind: SectionKind
    title: str
    """Without its ~."""
    body: str
    first_line: int
    """The number in the file of the body's first line."""

    @property
    def column_titles(self) -> list[str]:
        """The curves' names, where they follow the title, as in "~A DEPT GR"."""
        return self.title.split()[1:]

    def header_lines(self, path: Path) -> list[str]:
        """Without blank lines and comments."""
        _limits.check_limit(path, self.body.count("\n"), _limits.MAX_HEADER_LINES, f"lines in ~{self.title[:20]}")
        return [line for line in map(str.strip, self.body.split("\n")) if line and not line.startswith("#")]


class _TitleLine(NamedTuple):
    """Places in the text."""

    start: int
    tilde: int
    end: int


def split_sections(path: Path, text: str) -> list[LasSection]:
    title_lines = _title_lines(path, text)
    body_ends = [*(line.start for line in title_lines[1:]), len(text)]
    sections = []
    line_number = 1
    counted_to = 0
    for line, body_end in zip(title_lines, body_ends, strict=False):
        line_number += text.count("\n", counted_to, line.start)
        counted_to = line.start
        title = text[line.tilde + 1 : line.end].strip()
        sections.append(LasSection(_kind_of(title), title, text[line.end + 1 : body_end], line_number + 1))
    if _data_title_lacks_its_a(sections):
        sections[-1] = replace(sections[-1], kind=SectionKind.DATA, title=f"A {sections[-1].title}")
    return sections


def _title_lines(path: Path, text: str) -> list[_TitleLine]:
    lines = []
    tilde = text.find("~")
    while tilde >= 0:
        start = text.rfind("\n", 0, tilde) + 1
        end = text.find("\n", tilde)
        if end < 0:
            end = len(text)
        if not text[start:tilde].strip():
            lines.append(_TitleLine(start, tilde, end))
            _limits.check_limit(path, len(lines), _limits.MAX_CURVES, "sections")
        tilde = text.find("~", end)
    return lines


def _kind_of(title: str) -> SectionKind:
    word = name_key(re.split(r"[\s|]", title, maxsplit=1)[0])
    for start, kind in _KIND_BY_START.items():
        if word.startswith(start):
            return kind
    if word == "LOG":
        return SectionKind.DATA
    if _NOT_OF_LOGS.fullmatch(word):
        return SectionKind.OTHER
    return _KIND_BY_INITIAL.get(word[:1], SectionKind.OTHER)


def _data_title_lacks_its_a(sections: list[LasSection]) -> bool:
    """As in "~ DEPTH GR"."""
    kinds = [section.kind for section in sections]
    if SectionKind.CURVES not in kinds or SectionKind.DATA in kinds:
        return False
    return kinds[-1] is SectionKind.OTHER and bool(_ROW_OF_NUMBERS.match(sections[-1].body))
