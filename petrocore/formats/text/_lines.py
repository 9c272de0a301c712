"""The rows of a sheet as lines of a page, any of which may be a title, a comment, a header or values."""

import re
from dataclasses import dataclass
from functools import cached_property

from petrocore.formats.text._numbers import parse_number, split_unit
from petrocore.formats.text._sheets import Sheet

_COMMENT_MARK = re.compile(r"\s*(#+(?!DIV/0|N/[AD]|REF!|VAL|NULL!|NUM!|NÚM!|NAME\?|NOME\?)|!|//)")
"""A spreadsheet's error values start with # too."""
_WELL_LINE = re.compile(
    r"\W*(?:well ?(?:bore)? ?(?:name)?|po[cç]o|nome do po[cç]o)[ \t.]*[:=][\s\"]*(\S.*?)(?:\"|\t| {3}|$)", re.IGNORECASE
)


def is_comment(text: str) -> bool:
    """Whether a line, or its first cell, starts with a comment mark."""
    return bool(_COMMENT_MARK.match(text))


def _holds_a_number(cell: str) -> bool:
    return parse_number(cell, "either") is not None or parse_number(split_unit(cell)[0], "either") is not None


@dataclass(frozen=True)
class Line:
    """One row of a sheet, without its comment mark."""

    cells: list[str]
    text: str
    """As in the file where white space parts the cells; otherwise the cells, parted by tabs."""
    commented: bool = False
    lone_mark: bool = False
    """Whether the mark had the first of delimited cells to itself, as the "#" over a column of row numbers does."""

    @cached_property
    def numbers(self) -> int:
        """How many cells hold a number."""
        return sum(map(_holds_a_number, self.cells))

    @property
    def well(self) -> str | None:
        """The well that a line such as "Well: F-12" names."""
        match = _WELL_LINE.match(self.text[:300])
        if match is None:
            return None
        # Beside a well's name, reports give its bore as "OH" or "Original hole".
        is_only_the_bore = "bore" in match[0].lower() and not any(map(str.isdigit, match[1]))
        return None if is_only_the_bore else match[1].strip()


class Page:
    """A sheet's rows as lines. Each is made when first asked for, since a log has far more rows than titles."""

    def __init__(self, sheet: Sheet, *, values_in_comments: bool = False) -> None:
        self.sheet = sheet
        self.values_in_comments = values_in_comments
        """Whether the whole table is behind comment marks."""
        self._lines: dict[int, Line] = {}

    def __len__(self) -> int:
        return len(self.sheet.rows)

    def __getitem__(self, row: int) -> Line:
        if row not in self._lines:
            self._lines[row] = self._line(row)
        return self._lines[row]

    def lines(self, start: int = 0, stop: int | None = None) -> list[Line]:
        return [self[row] for row in range(len(self))[start:stop]]

    def is_remark(self, line: Line) -> bool:
        return line.commented and not self.values_in_comments

    def cells_in_columns(self, line: Line) -> list[str]:
        """The cells of a line of a header, each over its column of values."""
        return ["#", *line.cells] if line.lone_mark and not self.values_in_comments else line.cells

    def _line(self, row: int) -> Line:
        cells = self.sheet.rows[row]
        text = self.sheet.texts[row] if self.sheet.texts else "\t".join(cells)
        mark = _COMMENT_MARK.match(text)
        if not mark:
            return Line(cells, text)
        # Blanked, not cut, so that fixed-width columns stay where they are.
        text = " " * mark.end() + text[mark.end() :]
        first = cells[0].lstrip("#!/ ")
        if first:
            return Line([first, *cells[1:]], text, commented=True)
        return Line(cells[1:], text, commented=True, lone_mark=not self.sheet.is_spaced)
