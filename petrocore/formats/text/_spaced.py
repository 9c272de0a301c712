"""Columns that only white space sets apart, where names may hold spaces and cells may be blank."""

import re
from collections.abc import Callable
from itertools import groupby

from petrocore.formats.text._delimited import split_words
from petrocore.formats.text._headings import LAST_CHOICE, Heading
from petrocore.formats.text._numbers import parse_number
from petrocore.formats.text._words import key_of

_CHUNK = re.compile(r"\S+(?: \S+)*")
"""Words that single spaces part. A wider gap ends it."""
_WORD = re.compile(r"\S+")
_HEADING_WORD = re.compile(r'"[^"]*"|[(\[][^()\[\]]*[)\]]|\S+')
_NUMBERED_ZONE = re.compile(r"((?:zon[ea]|unit|unidade|layer|marker|marco) \d{1,2}) ([\d.,]+)", re.IGNORECASE)
_GENERAL_WORDS = frozenset({"depth", "dept", "profundidade", "prof", "name", "nome", "time", "traveltime", "tempo"})
"""Headings by themselves, which more often end another, as in "Measured Depth"."""
_BRACKETS = ("(", "[")
_MOST_ALIGNED_COLUMNS = 200
_MOST_WORDS_IN_PHRASES = 400


def heading_splits(line: str, read_heading: Callable[[str], Heading]) -> list[list[str]]:
    """The ways to cut a line of headings: at wide gaps, with known phrases and units kept together, or word by word."""
    words = [word.strip('"') for word in _HEADING_WORD.findall(line)]
    lengths = (3, 2) if len(words) <= _MOST_WORDS_IN_PHRASES else ()
    phrases: list[str] = []
    start = 0
    while start < len(words):
        possible = (length for length in lengths if start + length <= len(words))
        length = next((n for n in possible if _is_phrase(words[start : start + n], read_heading)), 1)
        phrase = " ".join(words[start : start + length])
        if phrases and phrase.startswith(_BRACKETS):
            phrases[-1] += f" {phrase}"
        else:
            phrases.append(phrase)
        start += length
    return [_chunks(line), phrases, split_words(line)]


def _is_phrase(words: list[str], read_heading: Callable[[str], Heading]) -> bool:
    last = words[-1]
    heading = read_heading(" ".join(words))
    if last.startswith(_BRACKETS) or heading.role is None or heading.rank >= LAST_CHOICE:
        return False
    if any(word.startswith(_BRACKETS) for word in words):
        # Only a datum goes on after a unit, as in "TVD (m) MSL".
        return read_heading(last).role is None and heading.datum != read_heading(" ".join(words[:-1])).datum
    # In "MD TVD" and "Depth TWT" the second word is a column of its own.
    return read_heading(last).role is None or key_of(last) in _GENERAL_WORDS


def is_ruler(line: str) -> bool:
    """Whether a line is only dashes or equals signs."""
    return bool(line.strip()) and not line.strip(" -=")


def join_names(line: str) -> list[str]:
    """Cut a row that has no header: each number is a cell, and so is each run of words.

    >>> join_names("Hugin Fm. Top 3126.0 2873.3"), join_names("Zone 2   3126.0")
    (['Hugin Fm. Top', '3126.0', '2873.3'], ['Zone 2', '3126.0'])
    """
    if '"' in line:
        return split_words(line)
    numbered_zone = _NUMBERED_ZONE.fullmatch(line.strip())
    if numbered_zone:
        return list(numbered_zone.groups())
    chunks = _chunks(line)
    cells: list[str] = []
    for chunk in chunks:
        words = chunk.split()
        if len(chunks) > 1 and not all(map(_is_number, words)):
            cells.append(chunk)
            continue
        for are_numbers, run in groupby(words, _is_number):
            alike = list(run)
            cells += alike if are_numbers else [" ".join(alike)]
    return cells


class SpacedLayout:
    """Cuts rows into as many cells as their header has."""

    def __init__(self, header: str, headings: list[str], text_columns: list[int]) -> None:
        self._width = len(headings)
        self._text_columns = text_columns
        self._heading_spans = _spans_of(headings, header)
        self._ruled_starts: list[int] = []

    def take_ruler(self, line: str) -> bool:
        """Whether the line is one of dashes. Under the headings, that gives each column's exact place."""
        if not is_ruler(line):
            return False
        starts = [match.start() for match in re.finditer(r"[-=]+", line)]
        if len(starts) == self._width:
            self._ruled_starts = [0, *starts[1:]]
        return True

    def split(self, line: str) -> list[str]:
        """By the surest evidence that the row has. One that cannot be made to fit has another number of cells."""
        ruled = self._by_ruler(line)
        if ruled:
            return ruled
        words = split_words(line)
        if '"' in line and len(words) == self._width:
            return words
        by_tabs = [cell.strip() for cell in line.split("\t")]
        for cells in (by_tabs, _chunks(line)):
            if len(cells) == self._width and not any(map(_holds_several_numbers, cells)):
                return cells
        if len(words) == self._width and all(map(_is_number, words)):
            return words
        aligned = self._by_position(line) if "  " in line.strip() else []
        return aligned or self._without_spare_words(words)

    def _by_ruler(self, line: str) -> list[str]:
        starts = self._ruled_starts
        cuts_a_word = any(" " not in line[start - 1 : start + 1].ljust(2) for start in starts[1:])
        if not starts or cuts_a_word:
            return []
        return [line[start:end].strip() for start, end in zip(starts, [*starts[1:], None], strict=True)]

    def _by_position(self, line: str) -> list[str]:
        """Each piece goes to the heading above it. Empty if any is under none, under two, or under a taken one."""
        cells = [""] * len(self._heading_spans)
        for chunk in _CHUNK.finditer(line):
            pieces = _WORD.finditer(line, *chunk.span()) if _holds_several_numbers(chunk[0]) else [chunk]
            for piece in pieces:
                under = [
                    column
                    for column, (start, end) in enumerate(self._heading_spans)
                    if piece.start() < end and piece.end() > start
                ]
                if len(under) != 1 or cells[under[0]]:
                    return []
                cells[under[0]] = piece[0]
        return cells

    def _without_spare_words(self, words: list[str]) -> list[str]:
        """Words too many are part of the last name, or else a remark after the row."""
        spare = len(words) - self._width
        if spare <= 0:
            return words
        if self._text_columns:
            start = self._text_columns[-1]
            end = start + spare + 1
            return [*words[:start], " ".join(words[start:end]), *words[end:]]
        return words if _is_number(words[self._width]) else words[: self._width]


def _spans_of(headings: list[str], header: str) -> list[tuple[int, int]]:
    """Where each heading stands in its line. Empty if that says nothing of where its values do."""
    if "\t" in header or len(headings) > _MOST_ALIGNED_COLUMNS:
        return []
    spans = []
    end = 0
    for heading in headings:
        start = header.find(heading, end)
        if start < 0:
            return []
        end = start + len(heading)
        spans.append((start, end))
    return spans


def _chunks(line: str) -> list[str]:
    return [chunk.strip('"') for chunk in _CHUNK.findall(line)]


def _is_number(word: str) -> bool:
    return parse_number(word, "either") is not None


def _holds_several_numbers(cell: str) -> bool:
    words = cell.split()
    if len(words) < 2:
        return False
    return all(map(_is_number, words)) or (_is_number(words[0]) and "." in words[0])
