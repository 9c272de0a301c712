"""Picking one well's lines out of a large delimited text, without splitting the others into cells."""

import re
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from petrocore.common.arrays import Mask

_FIRST_ROWS = 5
_FARTHEST_COLUMN = 200
"""The pattern that finds a column grows with its number."""


def keep_rows_of(text: str, first_line: int, delimiter: str, column: int, heading: str, well: str | None) -> str | None:
    """The text with other wells' lines made blank, so that line numbers hold. With no well, each keeps its first few.

    None where lines cannot be judged one by one: a cell spans lines, or the headings come again.
    """
    if column > _FARTHEST_COLUMN:
        return None
    lines = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    rows = lines[first_line - 1 :]
    if '"' in text and (pc.count_substring(rows, '"').to_numpy() % 2).any():
        return None
    names, name_of_row = _names_in_column(rows, delimiter, column)
    if any(name.startswith(_comparable(heading)) and not re.search(r"\d", name) for name in names):
        return None

    # A name that is written once holds for the rows below it.
    is_named = np.array([bool(name) and not name.startswith("#") for name in names])[name_of_row]
    name_of_row = name_of_row[_latest(is_named)]
    if well is None:
        starts_a_well = np.diff(name_of_row, prepend=-1) != 0
        keep = np.arange(name_of_row.size) - _latest(starts_a_well) < _FIRST_ROWS
    else:
        keep = np.array([name == _comparable(well) for name in names])[name_of_row]
    if not keep.any():
        return None

    above_the_rows = np.ones(first_line - 1, dtype=bool)
    kept = np.flatnonzero(np.append(above_the_rows, keep))
    gaps = np.diff(kept, prepend=0).tolist()
    return "".join("\n" * gap + line for gap, line in zip(gaps, lines.take(kept).to_pylist(), strict=True)) + "\n"


def _names_in_column(rows: Any, delimiter: str, column: int) -> tuple[list[str], NDArray[np.int32]]:
    """The different cells of a column of an Arrow array of lines, and which of them each line has."""
    mark = "\\t" if delimiter == "\t" else re.escape(delimiter)
    cell = f'(?: *(?:"[^"]*")+ *|[^"{mark}]*)'
    matches = pc.extract_regex(rows, f"^(?:{cell}{mark}){{{column}}}(?P<well>{cell})(?:{mark}|$)")
    encoded = pc.struct_field(matches, "well").fill_null("").dictionary_encode()
    unquoted = (name.strip().strip('"').replace('""', '"') for name in encoded.dictionary.to_pylist())
    return [_comparable(name) for name in unquoted], encoded.indices.to_numpy()


def _latest(marked: Mask) -> NDArray[np.intp]:
    """For each row, the last marked one at or above it."""
    return np.maximum.accumulate(np.where(marked, np.arange(marked.size), 0))


def _comparable(name: str) -> str:
    return " ".join(name.upper().split())
