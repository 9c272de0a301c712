"""Delimited text and workbooks, as rows of text cells."""

import csv
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, compress, count
from pathlib import Path

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.text import limits as _limits
from petrocore.formats.text._numbers import DecimalMark, find_decimal_mark, parse_number, parse_numbers
from petrocore.formats.text._text import DecodedText, file_setting, plain_characters, read_text
from petrocore.settings.logs import LogFileSettings

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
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

    def number(self, cell: str) -> float | None:
        return parse_number(cell, self.decimal)

    def numbers(self, cells: Sequence[str]) -> Floats:
        """NaN for each cell that holds no number."""
        return parse_numbers(cells, self.decimal)

    def place(self, row: int) -> str:
        """Where ``rows[row]`` is, for a message."""
        return f"line {self.lines[row]}" if self.delimiter else f"sheet {self.name}, row {self.lines[row]}"


def is_workbook(path: Path) -> bool:
    return _limits.read_bytes(path, _limits.MAX_BINARY_LOG_BYTES, head=4) in (_ZIP, _OLD_EXCEL)


def read_sheets(path: Path, options: LogFileSettings | None = None, *, head: int | None = None) -> list[Sheet]:
    """One sheet for a text file, or one for each tab of a workbook that has cells.

    With ``head``, only the whole lines in that many bytes of a text file are read: enough to tell what it holds.
    """
    options = options or LogFileSettings()
    if is_workbook(path):
        return _read_workbook(path, options)
    decoded = read_text(path, options.encoding, head=head)
    if head is not None and path.stat().st_size > head:
        decoded = DecodedText(decoded.text[: decoded.text.rfind("\n") + 1], decoded.decisions)
    return [sheet_from_text(path, decoded, options)]


def sheet_from_text(path: Path, decoded: DecodedText, options: LogFileSettings) -> Sheet:
    text, delimiter = decoded.text, str(options.delimiter or "")
    if declared := _EXCEL_DELIMITER_LINE.match(text):
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    _limits.check_limit(path, text.count("\n"), _limits.MAX_ROWS, "lines")
    delimiter = delimiter or find_delimiter(text)
    rows, lines = _split(path, text, delimiter)
    _check_shape(path, len(rows), max(map(len, rows), default=0))
    decimal: DecimalMark = options.decimal or "."
    found: list[Decision] = []
    if not options.decimal and "," in text and (delimiter != "," or '"' in text):
        decimal, found = find_decimal_mark(path, chain.from_iterable(rows), comma_likely=delimiter == ";")
    return Sheet(path, "", rows, lines, decimal, delimiter, (*decoded.decisions, *found))


def split_words(line: str) -> list[str]:
    """Split at white space, except within double quotes."""
    return [quoted.strip() or bare for quoted, bare in _WORD.findall(line)] if '"' in line else line.split()


def find_delimiter(text: str) -> str:
    """The delimiter that most lines have, judged on lines from all through the text."""
    lines = [line for line in text[:200_000].split("\n") if line.strip()]
    lines = [line for line in lines if not line.lstrip().startswith("#")] or lines
    sample = [re.sub(r'"[^"]*"', "q", line) for line in lines[:: max(1, len(lines) // 200)]]
    with_digits = [line for line in sample if re.search(r"\d", line)] or sample
    for delimiter in ";|\t,":
        if 2 * sum(delimiter in line.strip(" ") for line in with_digits) <= len(with_digits):
            continue
        if delimiter == "\t" and _tabs_only_align(with_digits):
            return " "
        if delimiter == "," and _commas_lie_within_numbers(sample):
            return " "
        return delimiter
    return " "


def _tabs_only_align(lines: list[str]) -> bool:
    def commonest(counts: list[int]) -> int:
        return Counter(counts).most_common(1)[0][1]

    if all(re.search(r"(^|\t) *[-+\d.,]+ +[-+\d.,]+ *(\t|$)", line) for line in lines[len(lines) // 2 :]):
        return True
    return commonest([len(line.split()) for line in lines]) > commonest([line.count("\t") for line in lines])


def _commas_lie_within_numbers(lines: list[str]) -> bool:
    words = [word for line in lines for word in line.split() if "," in word]
    numbers = sum(not word.endswith(",") and parse_number(word, "either") is not None for word in words)
    header_has_commas = re.search(r"[^\d\s,] ?,|,[^\d\s,+-]", lines[0]) and lines[0].count(",") == lines[-1].count(",")
    return numbers >= 0.9 * len(words) and len(lines[-1].split()) > 1 and not header_has_commas


def _split(path: Path, text: str, delimiter: str) -> tuple[list[list[str]], list[int]]:
    if delimiter == " ":
        cut = list(map(split_words if '"' in text else str.split, text.split("\n")))
        filled = list(map(any, cut))
        return list(compress(cut, filled)), list(compress(count(1), filled))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        numbered = [(reader.line_num, list(map(str.strip, row))) for row in reader if row]
    except csv.Error as error:
        cause = f"a cell does not end ({error})"
        remedy = f"Close its quotation mark, or set {file_setting(path, 'delimiter')}"
        raise InputError(path, cause, remedy, f"line {reader.line_num}") from error
    for line, row in numbered if '"' in text else ():
        # An open quotation mark swallows the rows below it, which would otherwise vanish without a word.
        if any("\n" in cell and cell.count(delimiter) >= max(len(row) - 1, 1) + cell.count("\n") for cell in row):
            first = line - sum(cell.count("\n") for cell in row)
            raise InputError(path, "a quotation mark is not closed", "Close or delete it", f"near line {first}")
    kept = [(line, row) for line, row in numbered if any(row)]
    return [row for _, row in kept], [line for line, _ in kept]


def _check_shape(path: Path, rows: int, columns: int) -> None:
    _limits.check_limit(path, columns, _limits.MAX_CURVES, "columns")
    _limits.check_limit(path, rows * columns, _limits.MAX_CELLS, "cells")


def _read_workbook(path: Path, options: LogFileSettings) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    data = _limits.read_bytes(path, _limits.MAX_WORKBOOK_BYTES)
    tabs = {}
    try:
        if data.startswith(_ZIP):
            _check_packed_workbook(path, data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for tab in workbook.sheets_metadata:
            if tab.typ == SheetTypeEnum.WorkSheet:
                stored = workbook.get_sheet_by_name(tab.name)
                _check_shape(path, stored.total_height, stored.total_width)
                tabs[tab.name] = stored.to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError) as error:
        cause = f"it is not a workbook that can be opened ({error})"
        raise InputError(path, cause, "Save it again as .xlsx, without a password, or as CSV") from error
    return [sheet for name, cells in tabs.items() if (sheet := _tab_as_sheet(path, name, cells, options)).rows]


def _check_packed_workbook(path: Path, data: bytes) -> None:
    """A small workbook may unpack to a huge one, or have one stray cell that makes its grid huge."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        _limits.check_limit(path, sum(m.file_size for m in members), _limits.MAX_WORKBOOK_BYTES, "bytes unpacked")
        for member in members:
            if member.filename.startswith("xl/worksheets/") and member.filename.endswith(".xml"):
                xml = archive.read(member)
                letters = set(re.findall(rb'<c r="([A-Z]{1,3})', xml))
                columns = (sum((c - 64) * 26**i for i, c in enumerate(reversed(name))) for name in letters)
                rows = max(map(int, re.findall(rb'<row r="(\d{1,9})', xml)), default=0)
                _limits.check_limit(path, rows * max(columns, default=0), _limits.MAX_CELLS, "cells")


def _tab_as_sheet(path: Path, name: str, cells: Sequence[Sequence[object]], options: LogFileSettings) -> Sheet:
    typed = (cell.strip() for row in cells for cell in row if isinstance(cell, str))
    decimal, found = (options.decimal, []) if options.decimal else find_decimal_mark(path, typed, comma_likely=True)

    def as_text(cell: object) -> str:
        if isinstance(cell, float):
            # Written with the sheet's own mark, so that true numbers and numbers typed as text are read alike.
            return repr(cell).removesuffix(".0").replace(".", "," if decimal == "," else ".")
        return plain_characters(str(cell)).strip()

    kept = [(line, row) for line, raw in enumerate(cells, 1) if any(row := [as_text(cell) for cell in raw])]
    return Sheet(path, name, [row for _, row in kept], [line for line, _ in kept], decimal, None, tuple(found))
