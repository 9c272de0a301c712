"""Columns that only white space sets apart, where names may hold spaces and cells may be blank."""

import re
from itertools import groupby

from petrocore.formats.tables._headings import LAST_CHOICE, read_heading
from petrocore.formats.text import parse_number, split_words

_CHUNK = re.compile(r"\S+(?: \S+)*")
_NUMBERED_ZONE = re.compile(r"((?:zon[ea]|unit|unidade|layer|marker|marco) \d{1,2}) ([\d.,]+)", re.IGNORECASE)
_MOST_ALIGNED_COLUMNS = 200


def _is_number(word: str) -> bool:
    return parse_number(word, "either") is not None


def heading_splits(line: str) -> list[list[str]]:
    """The ways to cut a header line: at wide gaps, or word by word with known phrases and units kept together.

    >>> heading_splits("Measured Depth (m) Inc Azi")[1]
    ['Measured Depth (m)', 'Inc', 'Azi']
    """
    words = [word.strip('"') for word in re.findall(r'"[^"]*"|[(\[][^()\[\]]*[)\]]|\S+', line[:2000])]
    phrases: list[str] = []
    while words:
        length = next((n for n in (3, 2) if len(words) >= n and _is_phrase(words[:n])), 1)
        phrase, words = " ".join(words[:length]), words[length:]
        if phrases and phrase.startswith(("(", "[")):
            phrases[-1] += f" {phrase}"
        else:
            phrases.append(phrase)
    return [_chunks(line), phrases, split_words(line)]


def _is_phrase(words: list[str]) -> bool:
    last, heading = words[-1], read_heading(" ".join(words))
    if last.startswith(("(", "[")) or heading.role is None or heading.rank >= LAST_CHOICE:
        return False
    # In "MD TVD" and "Depth TWT" the second word is a column of its own.
    return read_heading(last).role in (None, "depth", "name", "time")


def is_ruler(line: str) -> bool:
    return bool(line.strip()) and not line.strip(" -=")


def _chunks(line: str) -> list[str]:
    return [chunk.strip('"') for chunk in _CHUNK.findall(line)]


def join_names(line: str) -> list[str]:
    """Cut a row that has no header: each number is a cell, and so is each run of words.

    >>> join_names("Hugin Fm. Top 3126.0 2873.3"), join_names("Zone 2   3126.0")
    (['Hugin Fm. Top', '3126.0', '2873.3'], ['Zone 2', '3126.0'])
    """
    if '"' in line:
        return split_words(line)
    if numbered := _NUMBERED_ZONE.fullmatch(line.strip()):
        return [numbered[1], numbered[2]]
    chunks = _chunks(line)
    cells: list[str] = []
    for chunk in chunks:
        words = chunk.split()
        if len(chunks) > 1 and not all(map(_is_number, words)):
            cells.append(chunk)
            continue
        for numeric, run in groupby(words, _is_number):
            alike = list(run)
            cells += alike if numeric else [" ".join(alike)]
    return cells


class SpacedLayout:
    """Cuts rows into as many cells as their header has."""

    def __init__(self, header: str, headings: list[str], text_columns: list[int]) -> None:
        self._count, self._text_columns = len(headings), text_columns
        self._ruled: list[int] = []
        self._spans: list[tuple[int, int]] = []
        end = 0
        for heading in headings:
            if "\t" in header or len(headings) > _MOST_ALIGNED_COLUMNS or (start := header.find(heading, end)) < 0:
                self._spans = []
                break
            end = start + len(heading)
            self._spans.append((start, end))

    def take_ruler(self, line: str) -> bool:
        """A line of dashes under the headings gives each column's exact place."""
        if not is_ruler(line):
            return False
        starts = [match.start() for match in re.finditer(r"[-=]+", line)]
        if len(starts) == self._count:
            self._ruled = [0, *starts[1:]]
        return True

    def split(self, line: str) -> list[str]:
        """A row that cannot be made to fit comes back with another number of cells."""
        if self._ruled and all(" " in line[start - 1 : start + 1].ljust(2) for start in self._ruled[1:]):
            return [line[a:b].strip() for a, b in zip(self._ruled, [*self._ruled[1:], None], strict=True)]
        words, chunks = split_words(line), _chunks(line)
        if '"' in line and len(words) == self._count:
            return words
        for cells in ([cell.strip() for cell in line.split("\t")], chunks):
            if len(cells) == self._count and not any(map(_holds_several_numbers, cells)):
                return cells
        if len(words) == self._count and all(map(_is_number, words)):
            return words
        if "  " in line.strip() and (cells := self._by_position(line)):
            return cells
        if len(words) > self._count and not self._text_columns and not _is_number(words[self._count]):
            return words[: self._count]  # A remark follows the row.
        if len(words) > self._count and self._text_columns:
            first = self._text_columns[-1]
            last = first + len(words) - self._count + 1
            return [*words[:first], " ".join(words[first:last]), *words[last:]]
        return words

    def _by_position(self, line: str) -> list[str]:
        cells = [""] * len(self._spans)
        for chunk in _CHUNK.finditer(line):
            several = _holds_several_numbers(chunk[0])
            for piece in re.compile(r"\S+").finditer(line, *chunk.span()) if several else [chunk]:
                under = [i for i, (a, b) in enumerate(self._spans) if piece.start() < b and piece.end() > a]
                if len(under) != 1 or cells[under[0]]:
                    return []
                cells[under[0]] = piece[0]
        return cells


def _holds_several_numbers(cell: str) -> bool:
    words = cell.split()
    return len(words) > 1 and (all(map(_is_number, words)) or any(_is_number(w) and "." in w for w in words[:1]))
