"""The quick ways through a LAS data section that has the same count of values in every row."""

import re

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
    numbers, lengths, start = [], [], 0
    while start < len(body):
        end = body.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(body)
        block = body[start:end]
        parsed = _parse(_COMMENT.sub("", block) if "#" in block else block)
        if parsed is None:
            return None
        numbers.append(parsed[0])
        lengths.append(parsed[1])
        start = end
    counts = np.concatenate(lengths) if lengths else np.array([])
    if not counts.size:
        return None
    lines_per_row = int(np.searchsorted(np.cumsum(counts[:width]), width)) + 1 if wrap and counts[0] == 1 else 1
    layout = counts[:lines_per_row]
    if layout.sum() != width or counts.size % lines_per_row or (counts.reshape(-1, lines_per_row) != layout).any():
        return None
    return np.concatenate(numbers).reshape(-1, width).T


def _parse(block: str) -> tuple[Floats, NDArray[np.intp]] | None:
    """The numbers of a block, and how many each line that is not blank has."""
    data = np.frombuffer(f"\n{block}\n".encode(errors="replace"), dtype=np.uint8)
    blank = data <= ord(" ")
    edges = np.flatnonzero(blank[1:] != blank[:-1]).astype(np.int32) + 1
    if not edges.size:
        return np.array([]), np.array([], dtype=np.intp)
    # Words and the blanks between them, in place, as one Arrow array in which every second entry is null.
    every_other = np.full(edges.size // 8 + 1, 0b01010101, dtype=np.uint8)
    words = pa.Array.from_buffers(pa.string(), edges.size - 1, [pa.py_buffer(b) for b in (every_other, edges, data)])
    try:
        converted = words.cast(pa.float64())
    except (pa.ArrowInvalid, UnicodeDecodeError):
        return None
    counts = np.diff(np.searchsorted(edges[::2], np.flatnonzero(data == ord("\n")), side="right"))
    return np.frombuffer(converted.buffers()[1], dtype=float, count=edges.size - 1)[::2].copy(), counts[counts > 0]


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
