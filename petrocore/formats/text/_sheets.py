"""Delimited text and workbooks, as rows of text cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, compress, count
from pathlib import Path

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.text import limits as _limits
from petrocore.formats.text._delimited import find_delimiter, split_delimited, split_words
from petrocore.formats.text._numbers import DecimalMark, find_decimal_mark, parse_number, parse_numbers
from petrocore.formats.text._text import DecodedText, plain_characters, read_text
from petrocore.formats.text._workbooks import is_workbook, read_tabs
from petrocore.settings.logs import LogFileSettings

_EXCEL_DELIMITER_LINE = re.compile(r'"?sep=([,;|\t])"?(?=\n)', re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    """Cells are stripped text, "" where empty. Empty rows are left out, and comment lines are kept."""

    path: Path
    name: str
    """The tab of a workbook; "" for text."""
    rows: list[list[str]]
    lines: list[int]
    """For each row, its line or row number in the file, from 1."""
    decimal: DecimalMark = "."
    delimiter: str | None = None
    """A space for runs of white space; None for a workbook."""
    decisions: tuple[Decision, ...] = ()
    texts: Sequence[str] = ()
    """Where white space parts the cells, each row's line as it stands, which shows how its cells are aligned."""

    @property
    def is_spaced(self) -> bool:
        return self.delimiter == " "

    def number(self, cell: str) -> float | None:
        return parse_number(cell, self.decimal)

    def numbers(self, cells: Sequence[str]) -> Floats:
        """NaN for each cell that holds no number."""
        return parse_numbers(cells, self.decimal)

    def place(self, row: int) -> str:
        """Where ``rows[row]`` is, for a message."""
        return f"line {self.lines[row]}" if self.delimiter else f"sheet {self.name}, row {self.lines[row]}"


def cell_at(row: Sequence[str], column: int) -> str:
    """A row's cell, which is empty if the row is too short to have it."""
    return row[column] if column < len(row) else ""


def read_sheets(path: Path, options: LogFileSettings | None = None, *, head: int | None = None) -> list[Sheet]:
    """One sheet for a text file, or one for each tab of a workbook that has cells.

    With ``head``, only the whole lines in that many bytes of a text file are read: enough to tell what it holds.
    """
    options = options or LogFileSettings()
    if is_workbook(path):
        sheets = [_sheet_from_tab(path, name, cells, options) for name, cells in read_tabs(path).items()]
        return [sheet for sheet in sheets if sheet.rows]
    decoded = read_text(path, options.encoding, head=head)
    if head is not None and path.stat().st_size > head:
        whole_lines = decoded.text[: decoded.text.rfind("\n") + 1]
        decoded = DecodedText(whole_lines, decoded.decisions)
    return [sheet_from_text(path, decoded, options)]


def sheet_from_text(path: Path, decoded: DecodedText, options: LogFileSettings) -> Sheet:
    text = decoded.text
    delimiter: str | None = options.delimiter
    declared = _EXCEL_DELIMITER_LINE.match(text)
    if declared:
        text = text[declared.end() :]
        delimiter = delimiter or declared[1]
    _limits.check_limit(path, text.count("\n"), _limits.MAX_ROWS, "lines")
    delimiter = delimiter or find_delimiter(text)

    texts: list[str] = []
    if delimiter == " ":
        rows, lines, texts = _split_spaced(text)
    else:
        rows, lines = split_delimited(path, text, delimiter)
    _limits.check_shape(path, len(rows), max(map(len, rows), default=0))

    decimal: DecimalMark = options.decimal or "."
    about_decimal: list[Decision] = []
    cells_may_hold_commas = "," in text and (delimiter != "," or '"' in text)
    if not options.decimal and cells_may_hold_commas:
        decimal, about_decimal = find_decimal_mark(path, chain.from_iterable(rows), comma_likely=delimiter == ";")
    return Sheet(path, "", rows, lines, decimal, delimiter, (*decoded.decisions, *about_decimal), texts)


def _split_spaced(text: str) -> tuple[list[list[str]], list[int], list[str]]:
    """The words, the number and the text of each line that holds anything."""
    texts = text.split("\n")
    rows = list(map(split_words if '"' in text else str.split, texts))
    filled = list(map(any, rows))
    return list(compress(rows, filled)), list(compress(count(1), filled)), list(compress(texts, filled))


def _sheet_from_tab(path: Path, name: str, cells: Sequence[Sequence[object]], options: LogFileSettings) -> Sheet:
    decimal: DecimalMark = options.decimal or "."
    about_decimal: list[Decision] = []
    if not options.decimal:
        typed_as_text = (cell.strip() for row in cells for cell in row if isinstance(cell, str))
        decimal, about_decimal = find_decimal_mark(path, typed_as_text, comma_likely=True)
    mark = "," if decimal == "," else "."

    def as_text(cell: object) -> str:
        if isinstance(cell, float):
            # Written with the sheet's own mark, so that true numbers and numbers typed as text are read alike.
            return repr(cell).removesuffix(".0").replace(".", mark)
        return plain_characters(str(cell)).strip()

    rows = [[as_text(cell) for cell in row] for row in cells]
    filled = list(map(any, rows))
    lines = list(compress(count(1), filled))
    return Sheet(path, name, list(compress(rows, filled)), lines, decimal, None, tuple(about_decimal))
