"""The quick ways through a LAS data section that has the same count of values in every row."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from petrocore.common.arrays import Floats

_BLOCK_CHARACTERS = 1 << 18
"""Blocks that fit the processor's cache are faster than the whole, and take less memory."""
_COMMENT = re.compile(r"^[ \t]*#.*", re.MULTILINE)


def plain_numbers(body: str, width: int, wrap: bool) -> Floats | None:
    """A row of the result for each of ``width`` curves; None if anything at all is odd."""
    numbers, lengths = [], []
    for block in _blocks(body):
        parsed = _parse(_COMMENT.sub("", block) if "#" in block else block)
        if parsed is None:
            return None
        numbers.append(parsed[0])
        lengths.append(parsed[1])
    if not lengths or not _rows_are_alike(np.concatenate(lengths), width, wrap):
        return None
    return np.concatenate(numbers).reshape(-1, width).T


def _blocks(body: str) -> Iterator[str]:
    """The text in blocks of whole lines."""
    start = 0
    while start < len(body):
        end = body.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(body)
        yield body[start:end]
        start = end


def _rows_are_alike(line_lengths: NDArray[np.intp], width: int, wrap: bool) -> bool:
    """Whether every row has ``width`` values, laid out on its lines as those of the first are."""
    if not line_lengths.size:
        return False
    lines_per_row = 1
    if wrap and line_lengths[0] == 1:  # A wrapped row starts with its depth alone.
        lines_per_row += int(np.searchsorted(np.cumsum(line_lengths[:width]), width))
    first_row = line_lengths[:lines_per_row]
    if first_row.sum() != width or line_lengths.size % lines_per_row:
        return False
    return bool((line_lengths.reshape(-1, lines_per_row) == first_row).all())


def _parse(block: str) -> tuple[Floats, NDArray[np.intp]] | None:
    """The numbers of a block, and how many each line that is not blank has."""
    data = np.frombuffer(f"\n{block}\n".encode(errors="replace"), dtype=np.uint8)
    blank = data <= ord(" ")
    edges = np.flatnonzero(blank[1:] != blank[:-1]).astype(np.int32) + 1
    if not edges.size:
        return np.array([]), np.array([], dtype=np.intp)
    # Words and the blanks between them, in place, as one Arrow array in which every second entry is null.
    every_other = np.full(edges.size // 8 + 1, 0b01010101, dtype=np.uint8)
    buffers = [pa.py_buffer(array) for array in (every_other, edges, data)]
    words = pa.Array.from_buffers(pa.string(), edges.size - 1, buffers)
    try:
        converted = words.cast(pa.float64())
    except (pa.ArrowInvalid, UnicodeDecodeError):
        return None
    numbers = np.frombuffer(converted.buffers()[1], dtype=float, count=edges.size - 1)[::2].copy()
    word_starts = edges[::2]
    line_ends = np.flatnonzero(data == ord("\n"))
    line_lengths = np.diff(np.searchsorted(word_starts, line_ends, side="right"))
    return numbers, line_lengths[line_lengths > 0]


def whole_columns(body: str, width: int, delimiter: str, *, decimal_comma: bool) -> list[Floats | list[str]] | None:
    """Each column as numbers, or as its cells if any is no number. None if a row is misshapen or needs more care."""
    if any(mark in body for mark in "\"'#"):
        return None
    lines = pc.split_pattern(pa.array([body], pa.large_string()), "\n").flatten()
    trimmed = pc.ascii_trim_whitespace(lines)
    filled = pc.not_equal(trimmed, "")
    if delimiter == " ":
        rows = pc.ascii_split_whitespace(trimmed.filter(filled))
    else:
        rows = pc.split_pattern(lines.filter(filled), delimiter)
    if not len(rows) or (pc.list_value_length(rows).to_numpy() != width).any():
        return None
    columns: list[Floats | list[str]] = []
    for place in range(width):
        cells = pc.ascii_trim_whitespace(pc.list_element(rows, place))
        numbers = pc.replace_substring(cells, ",", ".") if decimal_comma else cells
        try:
            values = pc.if_else(pc.equal(numbers, ""), None, numbers).cast(pa.float64())
        except pa.ArrowInvalid:
            columns.append(cells.to_pylist())
        else:
            columns.append(values.to_numpy(zero_copy_only=False, writable=True))
    return columns
