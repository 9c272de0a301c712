"""Horizons and faults in the formats of interpretation packages that are not plain columns."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.text import cell_at, is_null_word, parse_number, parse_numbers, split_words
from petrocore.formats.text import limits as _limits

COLUMNS = "columns"
ZMAP = "ZMAP grid"
ZMAP_LINES = "ZMAP lines"
IESX = "IESX"
IESX_FAULTS = "IESX faults"
CHARISMA = "Charisma"
CHARISMA_STICKS = "Charisma fault sticks"
FAULT_FORMATS = (ZMAP_LINES, IESX_FAULTS, CHARISMA_STICKS)

_SIGNATURES = {
    ZMAP: r"^ *@[^\n,]*, *GRID *(?:,|$)",
    ZMAP_LINES: r"^ *@[^\n,]*, *(?:FALT|VERT) *(?:,|$)",
    IESX_FAULTS: r"^PROFILE .* TYPE .*(?:flt|fault)\S*\.ifdf",
    IESX: r"^PROFILE .* TYPE +\d",
    CHARISMA: r"^[ \t]*INLINE *:? *-?\d+[ \t]+XLINE",
    CHARISMA_STICKS: r"^[ \t]*INLINE-[ \t]+-?\d+[ \t]",
}
_IESX_UNITS = frozenset({"ms", "s", "m", "ft"})
_CHARISMA_LABEL = re.compile(r"(?:IN|X)LINE(?: *:|-(?=\s))?", re.IGNORECASE)
_MOST_IMPLIED_DECIMALS = 15

_Lines = list[tuple[int, str]]
"""Each with its number in the file."""


@dataclass(frozen=True)
class RawPicks:
    """Points as the file has them, nulls and sign included."""

    format: str
    points: pd.DataFrame
    """Those of NAME, STICK, X, Y, INLINE, CROSSLINE and Z that the file gives."""
    unit: str | None = None
    decisions: tuple[Decision, ...] = ()
    headed: tuple[str, ...] = ()
    """The columns that a header names."""


def export_format(text: str) -> str | None:
    """The package's format that the text begins as, if any."""
    head = text[:20_000]
    flags = re.MULTILINE | re.IGNORECASE
    return next((name for name, signature in _SIGNATURES.items() if re.search(signature, head, flags)), None)


def read_export(path: Path, text: str, kind: str) -> RawPicks:
    _limits.check_limit(path, text.count("\n"), _limits.MAX_ROWS, "lines")
    numbered = enumerate(text.split("\n"), 1)
    lines = [(number, line) for number, line in numbered if line.strip()[:1] not in ("", "!", "#")]
    if kind == ZMAP:
        return _zmap_grid(path, lines)
    if kind == ZMAP_LINES:
        return _zmap_lines(path, lines)
    if kind in (IESX, IESX_FAULTS):
        return _iesx(path, lines, kind)
    return _charisma(path, lines, kind)


def _numbers(path: Path, line: int, cells: list[str], count: int) -> list[float]:
    """The first ``count`` cells, which must all be numbers."""
    parsed = (parse_number(cell, "either") for cell in cells[:count])
    values = [value for value in parsed if value is not None]
    if len(values) < count:
        cause = f"{count} numbers are expected, and it has {len(values)}"
        raise InputError(path, cause, "Mend that line, or export the file again", f"line {line}")
    return values


def _zmap_parts(path: Path, lines: _Lines) -> tuple[_Lines, _Lines]:
    """The header, which stands between two lines that start with @, and the body."""
    marks = [index for index, (_, line) in enumerate(lines) if line.lstrip().startswith("@")]
    if len(marks) != 2:
        cause = f"a ZMAP file has two lines that start with @, and this has {len(marks)}"
        raise InputError(path, cause, "Export it again, one grid to a file")
    opening, closing = marks
    body = [(number, line) for number, line in lines[closing + 1 :] if not line.startswith("+ ")]
    return lines[opening + 1 : closing], body


def _zmap_lines(path: Path, lines: _Lines) -> RawPicks:
    _, body = _zmap_parts(path, lines)
    rows = [_numbers(path, number, line.split(), 3) for number, line in body]
    return RawPicks(ZMAP_LINES, pd.DataFrame(rows, columns=["X", "Y", "STICK"], dtype=float))


def _zmap_grid(path: Path, lines: _Lines) -> RawPicks:
    header, body = _zmap_parts(path, lines)
    if len(header) < 2:
        raise InputError(path, "its ZMAP header lacks the size of the grid", "Export the file again")
    coding, extent = ([cell.strip() for cell in line.split(",")] for _, line in header[:2])
    height, width, west, east, south, north = _numbers(path, header[1][0], extent, 6)
    field_width = int(parse_number(coding[0]) or 0)
    cells = [cell for _, line in body for cell in _zmap_cells(line, field_width)]
    if min(height, width) < 1 or height % 1 or width % 1 or len(cells) != height * width:
        promise = f"its header promises {height:g} x {width:g} nodes, and it holds {len(cells)}"
        raise InputError(path, f"{promise}: it is cut short or damaged", "Copy or export the file again")

    values = _zmap_values(path, cells, null_number=cell_at(coding, 1), null_text=cell_at(coding, 2))
    decimals = parse_number(cell_at(coding, 3)) or 0
    if 0 < decimals <= _MOST_IMPLIED_DECIMALS and not any("." in line for _, line in body):
        values /= 10**decimals  # Without a point, the header's count of decimals is implied.
    # Nodes run down each column from the north, and columns from the west.
    x, y = np.meshgrid(np.linspace(west, east, int(width)), np.linspace(north, south, int(height)), indexing="ij")
    return RawPicks(ZMAP, pd.DataFrame({"X": x.ravel(), "Y": y.ravel(), "Z": values}))


def _zmap_values(path: Path, cells: list[str], *, null_number: str, null_text: str) -> Floats:
    values = parse_numbers(cells)
    for node in np.flatnonzero(np.isnan(values)):
        if cells[node] != null_text and not is_null_word(cells[node]):
            cause = f'"{cells[node][:40]}" is not a number'
            raise InputError(path, cause, "Export the file again", f"node {node + 1}")
    values[np.isin(values, parse_numbers([null_number, null_text]))] = np.nan
    return values


def _zmap_cells(line: str, width: int) -> list[str]:
    """Values that fill their fields touch, and have to be cut by width."""
    words = line.split()
    line = line.rstrip()
    if width > 0 and len(line) % width == 0 and any(len(word) > width and word.count(".") > 1 for word in words):
        return [line[start : start + width].strip() for start in range(0, len(line), width)]
    return words


def _iesx(path: Path, lines: _Lines, kind: str) -> RawPicks:
    rows = []
    units = set()
    name = ""
    for number, line in lines:
        if line.startswith("PROFILE"):
            name = line.removeprefix("PROFILE").split(" TYPE ")[0].strip()
            units.add(line.split()[-1].lower())
            continue
        # OpendTect puts EOD before the next record, and repeats each value on a line that starts with a tab.
        cells = line.removeprefix("EOD").split()
        if cells and name and not line.startswith(("SNAPPING", "\t")):
            x, y, segment, _, z = _numbers(path, number, cells, 5)
            rows.append((name, segment, x, y, *_iesx_line_numbers(line, cells), z))
    if not lines[-1][1].startswith("EOD"):
        raise InputError(path, "it is cut short: it does not end with EOD", "Copy or export the file again")
    units &= _IESX_UNITS
    if len(units) > 1:
        raise InputError(path, f"it mixes the units {' and '.join(sorted(units))}", "Export each in its own file")
    points = pd.DataFrame(rows, columns=["NAME", "STICK", "X", "Y", "INLINE", "CROSSLINE", "Z"])
    if points[["INLINE", "CROSSLINE"]].isna().any(axis=None):
        points = points.drop(columns=["INLINE", "CROSSLINE"])
    return RawPicks(kind, points, next(iter(units), None))


def _iesx_line_numbers(line: str, cells: list[str]) -> tuple[float | None, float | None]:
    """The inline and the crossline. Only the points of a 3D survey have them."""
    inline = re.search(r" I +(-?\d+) ", line)
    return (float(inline[1]), parse_number(cell_at(cells, 6))) if inline else (None, None)


def _charisma(path: Path, lines: _Lines, kind: str) -> RawPicks:
    columns = ["INLINE", "CROSSLINE", "X", "Y", "Z"]
    rows = []
    for number, line in lines:
        cells = split_words(_CHARISMA_LABEL.sub(" ", line))
        row: list[float | str] = [*_numbers(path, number, cells, len(columns))]
        if kind == CHARISMA_STICKS:
            name_and_stick = cells[len(columns) :]
            row += [" ".join(name_and_stick[:-1]), *_numbers(path, number, name_and_stick[-1:], 1)]
        rows.append(row)
    if kind == CHARISMA_STICKS:
        columns += ["NAME", "STICK"]
    return RawPicks(kind, pd.DataFrame(rows, columns=columns))
