"""The lines of an untidy data section, split into cells and gathered into one record for each depth."""

import csv
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.raw import RawRun, bad_rows, cut_short, item_value
from petrocore.formats.text import find_delimiter, is_word, parse_number, split_words
from petrocore.settings.logs import LogFileSettings

_DELIMITER_BY_NAME = {"COMMA": ",", "TAB": "\t", "SEMICOLON": ";"}
_LINES_TO_TELL_DELIMITER = 100
_LINES_TO_TELL_WIDTHS = 50
_SINGLE_QUOTED = re.compile(r"(?<!\S)'([^']*)'(?!\S)")
_CLOCK = re.compile(r"\d\d?:\d\d[\d:.]*")
_DATE = re.compile(r"\d{1,4}([-/.])\w{1,3}\1\d{1,4}")
_RUN_ON = re.compile(r"(\.\d+)(?=-\d*\.\d)")
"""A number that a negative one follows with no space, as in "2.30-999.25"."""


@dataclass
class Row:
    line: int
    text: str
    cells: list[str]


def choose_delimiter(run: RawRun, lines: list[str], width: int, wrapped: bool) -> str:
    """The one that gives the most rows the right number of values."""
    sample = lines[:: max(1, len(lines) // _LINES_TO_TELL_DELIMITER)]
    evident = find_delimiter("\n".join(sample))
    declared = _DELIMITER_BY_NAME.get(item_value(run.items, "DLM").upper(), " ")

    def whole_lines(delimiter: str) -> int:
        return sum(len(split_row(text, delimiter, width)) == width for text in sample)

    best = max((evident, declared, " ", "\t", ",", ";"), key=whole_lines)
    if not wrapped or whole_lines(best) > len(sample) / 2:
        return best
    head = "\n".join(lines[:_LINES_TO_TELL_DELIMITER])
    if ";" in head:
        return ";"
    # Beside decimal points, commas must part values.
    return "," if re.search(r"\.\d+ *,", head) else " "


def split_row(text: str, delimiter: str, width: int) -> list[str]:
    if delimiter == " ":
        return split_words(_SINGLE_QUOTED.sub(r'"\1"', text) if "'" in text else text)
    if '"' in text and len(text) < csv.field_size_limit():
        parts = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    else:
        parts = text.split(delimiter)
    cells = [part.strip() for part in parts]
    ends_with_delimiter = len(cells) == width + 1 and not cells[-1]
    return cells[:-1] if ends_with_delimiter else cells


def join_phrases(run: RawRun, rows: list[Row], width: int) -> None:
    """A date with its time, or a name of several words, is one value though its writer left out the quotes."""
    mended = []
    for row in rows:
        if len(row.cells) <= width:
            continue
        cells = row.cells[:1]
        for before, cell in pairwise(row.cells):
            if (_CLOCK.fullmatch(cell) and _DATE.fullmatch(before)) or (is_word(cell) and is_word(before)):
                cells[-1] += f" {cell}"
            else:
                cells.append(cell)
        if len(cells) == width:
            row.cells = cells
            mended.append(row)
    if mended:
        reason = f"{run.name} has text with spaces and no quotes, first on line {mended[0].line}"
        run.decisions.append(Decision("rows with words joined", len(mended), reason, "picked"))


def whole_rows(run: RawRun, rows: list[Row], width: int, delimiter: str, options: LogFileSettings) -> list[list[str]]:
    """The cells of each row that has a value for every curve. Any other row is damage."""
    misshapen = [row for row in rows if len(row.cells) != width]
    if misshapen and delimiter == " ":
        _split_by_position(run, rows, misshapen, width)
        misshapen = [row for row in misshapen if len(row.cells) != width]
    if len(rows[-1].cells) < width:
        last = misshapen.pop()
        if any(character.isdigit() for character in last.text) or last.text.strip() in "+-.":
            cut_short(run, f"its last row has {len(last.cells)} of {width} values", options, last.line)
        else:
            run.ignored.append(f"line {last.line} of {run.name}: text after the data")
    if misshapen:
        first = misshapen[0]
        cause = f"{len(first.cells)} values, but the header lists {width} curves"
        bad_rows(run, cause, f"line {first.line}", len(misshapen), options)
    return [row.cells for row in rows if len(row.cells) == width]


def _split_by_position(run: RawRun, rows: list[Row], misshapen: list[Row], width: int) -> None:
    """In a file of fixed widths, a value may fill its column or leave it blank."""
    column_ends = _column_ends([row.text for row in rows if len(row.cells) == width][:_LINES_TO_TELL_WIDTHS])
    mended = []
    for row in misshapen:
        cells = _cells_in_columns(row.text, column_ends) or _RUN_ON.sub(r"\1 ", row.text).split()
        if len(cells) == width:
            row.cells = cells
            mended.append(row)
    if mended:
        reason = f"in {run.name}, values run together or are blank, first on line {mended[0].line}"
        run.decisions.append(Decision("rows split by position", len(mended), reason, "picked"))


def _column_ends(lines: list[str]) -> list[int]:
    """Where each column ends; empty unless the lines all agree."""
    layouts = {tuple(word.end() for word in re.finditer(r"\S+", line)) for line in lines}
    return list(layouts.pop()) if len(layouts) == 1 and len(lines) > 1 else []


def _cells_in_columns(text: str, column_ends: list[int]) -> list[str]:
    """Empty unless each column is blank, or ends with a number or with the stars of one that did not fit."""
    if not column_ends or not len(text.rstrip()) <= column_ends[-1] <= len(text):
        return []
    fields = [text[start:end] for start, end in pairwise([0, *column_ends])]
    cells = [field.strip() for field in fields]
    right_aligned = all(not field.strip() or not field.endswith(" ") for field in fields)
    numeric = all(not cell.strip("*") or parse_number(cell, "either") is not None for cell in cells)
    return cells if right_aligned and numeric else []


def unwrap(run: RawRun, rows: list[Row], width: int, options: LogFileSettings) -> list[list[str]]:
    """Each step starts as the first does, on a new line; if one does not, a value before it is lost or extra."""
    depth_has_own_line = len(rows[0].cells) == 1
    records: list[list[str]] = []
    record: list[str] = []
    first_line = rows[0].line
    for row in rows:
        cells = [part for cell in row.cells for part in _RUN_ON.sub("\\1\0", cell).split("\0")]
        if not record:
            if depth_has_own_line and len(cells) != 1:
                raise _broken_step(run, width, first_line)
            first_line = row.line
        record += cells
        if len(record) > width:
            raise _broken_step(run, width, first_line)
        if len(record) == width:
            records.append(record)
            record = []
    if record:
        cut_short(run, f"its last depth step has {len(record)} of {width} values", options, first_line)
    if len(rows[0].cells) > 1:
        _check_depths_go_one_way(run, records)
    return records


def _broken_step(run: RawRun, width: int, line: int) -> InputError:
    cause = f"the wrapped depth step that starts here does not have the {width} values that the header lists"
    return InputError(run.path, cause, "Mend or delete that step", f"line {line}")


def _check_depths_go_one_way(run: RawRun, records: list[list[str]]) -> None:
    steps = np.diff([parse_number(record[0], "either") or 0.0 for record in records])
    if (steps > 0).any() and (steps < 0).any():
        cause = "its wrapped rows give depths that go up and down, so values are lost or extra"
        raise InputError(run.path, cause, "Mend it, or export it unwrapped")
