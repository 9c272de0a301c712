"""Picking one well's lines out of a large delimited text, without splitting the others into cells."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

_FIRST_ROWS = 5


def keep_rows_of(text: str, first_line: int, delimiter: str, column: int, heading: str, well: str | None) -> str | None:
    """The text with other wells' lines made blank, so that line numbers hold. With no well, each keeps its first few.

    None where lines cannot be judged one by one: a cell spans lines, or the headings come again.
    """
    if column > 200:
        return None
    lines = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    rows = lines[first_line - 1 :]
    if '"' in text and (pc.count_substring(rows, '"').to_numpy() % 2).any():
        return None
    mark = "\\t" if delimiter == "\t" else re.escape(delimiter)
    cell = f'(?: *(?:"[^"]*")+ *|[^"{mark}]*)'
    found = pc.extract_regex(rows, f"^(?:{cell}{mark}){{{column}}}(?P<well>{cell})(?:{mark}|$)")
    encoded = pc.struct_field(found, "well").fill_null("").dictionary_encode()
    names = [_comparable(name.strip().strip('"').replace('""', '"')) for name in encoded.dictionary.to_pylist()]
    if any(name.startswith(_comparable(heading)) and not re.search(r"\d", name) for name in names):
        return None

    codes = encoded.indices.to_numpy()
    named = np.array([bool(name) and not name.startswith("#") for name in names])[codes]
    row = np.arange(codes.size)
    codes = codes[np.maximum.accumulate(np.where(named, row, 0))]
    if well is None:
        keep = row - np.maximum.accumulate(np.where(np.diff(codes, prepend=-1) != 0, row, 0)) < _FIRST_ROWS
    else:
        keep = np.array([name == _comparable(well) for name in names])[codes]
    if not keep.any():
        return None
    kept = np.flatnonzero(np.append(np.ones(first_line - 1, dtype=bool), keep))
    blanks = np.diff(kept, prepend=0).tolist()
    return "".join("\n" * count + line for count, line in zip(blanks, lines.take(kept).to_pylist(), strict=True)) + "\n"


def _comparable(name: str) -> str:
    return " ".join(name.upper().split())
