"""Text cut into rows of cells, and the delimiter that cuts it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from petrocore.errors import InputError
from petrocore.formats.text._numbers import parse_number
from petrocore.formats.text._text import file_setting

_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_TWO_NUMBERS_IN_A_CELL = re.compile(r"(^|\t) *[-+\d.,]+ +[-+\d.,]+ *(\t|$)")
_COMMA_BESIDE_A_WORD = re.compile(r"[^\d\s,] ?,|,[^\d\s,+-]")
_SAMPLED_CHARACTERS = 200_000
_SAMPLED_LINES = 200


def split_words(line: str) -> list[str]:
    """Split at white space, except within double quotes."""
    if '"' not in line:
        return line.split()
    return [quoted.strip() or bare for quoted, bare in _WORD.findall(line)]


def find_delimiter(text: str) -> str:
    """The delimiter that most lines have, judged on lines from all through the text. A space means white space."""
    lines = [line for line in text[:_SAMPLED_CHARACTERS].split("\n") if line.strip()]
    lines = [line for line in lines if not line.lstrip().startswith("#")] or lines
    stride = max(1, len(lines) // _SAMPLED_LINES)
    sample = [re.sub(r'"[^"]*"', "q", line) for line in lines[::stride]]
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
    """Whether tabs are just more white space: then the count of words is steadier than that of tabs."""
    if all(_TWO_NUMBERS_IN_A_CELL.search(line) for line in lines[len(lines) // 2 :]):
        return True
    return _most_alike(len(line.split()) for line in lines) > _most_alike(line.count("\t") for line in lines)


def _most_alike(counts: Iterable[int]) -> int:
    return max(Counter(counts).values())


def _commas_lie_within_numbers(lines: list[str]) -> bool:
    first, last = lines[0], lines[-1]
    header_has_commas = _COMMA_BESIDE_A_WORD.search(first) and first.count(",") == last.count(",")
    if header_has_commas or len(last.split()) < 2:
        return False
    words = [word for line in lines for word in line.split() if "," in word]
    numbers = sum(not word.endswith(",") and parse_number(word, "either") is not None for word in words)
    return numbers >= 0.9 * len(words)


def split_delimited(path: Path, text: str, delimiter: str) -> tuple[list[list[str]], list[int]]:
    """The rows that hold anything, and the number of each one's line."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        numbered = [(reader.line_num, list(map(str.strip, row))) for row in reader if row]
    except csv.Error as error:
        cause = f"a cell does not end ({error})"
        remedy = f"Close its quotation mark, or set {file_setting(path, 'delimiter')}"
        raise InputError(path, cause, remedy, f"line {reader.line_num}") from error
    if '"' in text:
        _refuse_open_quotation(path, numbered, delimiter)
    filled = [(line, row) for line, row in numbered if any(row)]
    return [row for _, row in filled], [line for line, _ in filled]


def _refuse_open_quotation(path: Path, numbered: list[tuple[int, list[str]]], delimiter: str) -> None:
    """An open quotation mark swallows the rows below it, which would otherwise vanish without a word."""
    for last_line, row in numbered:
        for cell in row:
            if "\n" in cell and cell.count(delimiter) >= max(len(row) - 1, 1) + cell.count("\n"):
                first_line = last_line - "".join(row).count("\n")
                place = f"near line {first_line}"
                raise InputError(path, "a quotation mark is not closed", "Close or delete it", place)
