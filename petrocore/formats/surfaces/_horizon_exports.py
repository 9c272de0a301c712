"""Horizons and faults in the formats of interpretation packages that are not plain columns."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.text import limits as _limits
from petrocore.formats.text import parse_number, parse_numbers, split_words

ZMAP, ZMAP_LINES, IESX, IESX_FAULTS = "ZMAP grid", "ZMAP lines", "IESX", "IESX faults"
CHARISMA, CHARISMA_STICKS = "Charisma", "Charisma fault sticks"

_SIGNATURES = {
    ZMAP: r"^ *@[^\n,]*, *GRID *(?:,|$)",
    ZMAP_LINES: r"^ *@[^\n,]*, *(?:FALT|VERT) *(?:,|$)",
    IESX_FAULTS: r"^PROFILE .* TYPE .*(?:flt|fault)\S*\.ifdf",
    IESX: r"^PROFILE .* TYPE +\d",
    CHARISMA: r"^[ \t]*INLINE *:? *-?\d+[ \t]+XLINE",
    CHARISMA_STICKS: r"^[ \t]*INLINE-[ \t]+-?\d+[ \t]",
}
_AGAIN = "Mend that line, or export the file again"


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
    head = text[:20_000]
    return next((name for name, mark in _SIGNATURES.items() if re.search(mark, head, re.MULTILINE | re.I)), None)


def read_export(path: Path, text: str, kind: str) -> RawPicks:
    _limits.check_limit(path, text.count("\n"), _limits.MAX_ROWS, "lines")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()[:1] not in "!#"]
    if kind in (ZMAP, ZMAP_LINES):
        return _zmap(path, lines, kind)
    return _iesx(path, lines, kind) if kind in (IESX, IESX_FAULTS) else _charisma(path, lines, kind)


def _numbers(path: Path, line: int, cells: list[str], count: int) -> list[float]:
    values = [value for cell in cells[:count] if (value := parse_number(cell, "either")) is not None]
    if len(values) < count:
        raise InputError(path, f"{count} numbers are expected, and it has {len(values)}", _AGAIN, f"line {line}")
    return values


def _zmap(path: Path, lines: list[tuple[int, str]], kind: str) -> RawPicks:
    marks = [at for at, (_, line) in enumerate(lines) if line.lstrip().startswith("@")]
    if len(marks) != 2:
        cause = f"a ZMAP file has two lines that start with @, and this has {len(marks)}"
        raise InputError(path, cause, "Export it again, one grid to a file")
    header = [(number, [cell.strip() for cell in line.split(",")]) for number, line in lines[marks[0] + 1 : marks[1]]]
    body = [(number, line) for number, line in lines[marks[1] + 1 :] if not line.startswith("+ ")]
    if kind == ZMAP_LINES:
        rows = [_numbers(path, number, line.split(), 3) for number, line in body]
        return RawPicks(kind, pd.DataFrame(rows, columns=["X", "Y", "STICK"], dtype=float))
    if len(header) < 2:
        raise InputError(path, "its ZMAP header lacks the size of the grid", "Export the file again")
    coding = [parse_number(cell) for cell in [*header[0][1], "", "", ""][:4]]
    height, width, west, east, south, north = _numbers(path, *header[1], 6)
    cells = [cell for _, line in body for cell in _zmap_cells(line, int(coding[0] or 0))]
    if min(height, width) < 1 or height % 1 or width % 1 or len(cells) != height * width:
        cause = (
            f"its header promises {height:g} x {width:g} nodes, and it holds {len(cells)}: it is cut short or damaged"
        )
        raise InputError(path, cause, "Copy or export the file again")
    values, null_text = parse_numbers(cells), [*header[0][1], "", ""][2]
    for at in np.flatnonzero(np.isnan(values)):
        if cells[at] != null_text and cells[at].lower() != "nan":
            raise InputError(path, f'"{cells[at][:40]}" is not a number', "Export the file again", f"node {at + 1}")
    values[np.isin(values, [null for null in coding[1:3] if null is not None])] = np.nan
    if coding[3] and 0 < coding[3] < 16 and not any("." in line for _, line in body):
        values /= 10 ** coding[3]  # Without a point, the header's count of decimals is implied.
    # Nodes run down each column from the north, and columns from the west.
    x, y = np.meshgrid(np.linspace(west, east, int(width)), np.linspace(north, south, int(height)), indexing="ij")
    return RawPicks(kind, pd.DataFrame({"X": x.ravel(), "Y": y.ravel(), "Z": values}))


def _zmap_cells(line: str, width: int) -> list[str]:
    """Values that fill their fields touch, and have to be cut by width."""
    words, line = line.split(), line.rstrip()
    if width > 0 and len(line) % width == 0 and any(len(word) > width and word.count(".") > 1 for word in words):
        return [line[at : at + width].strip() for at in range(0, len(line), width)]
    return words


def _iesx(path: Path, lines: list[tuple[int, str]], kind: str) -> RawPicks:
    rows, name, units = [], "", set()
    for number, line in lines:
        if line.startswith("PROFILE"):
            name = line[7:].split(" TYPE ")[0].strip()
            units.add(line.split()[-1].lower())
        # OpendTect repeats each value on a line that starts with a tab, and puts EOD before the next record.
        elif (cells := line.removeprefix("EOD").split()) and name and not line.startswith(("SNAPPING", "\t")):
            x, y, segment, _, z = _numbers(path, number, cells, 5)
            inline = re.search(r" I +(-?\d+) ", line)
            crossline = parse_number(cells[6]) if inline and len(cells) > 6 else None
            rows.append((name, segment, x, y, float(inline[1]) if inline else None, crossline, z))
    if not lines[-1][1].startswith("EOD"):
        raise InputError(path, "it is cut short: it does not end with EOD", "Copy or export the file again")
    units &= {"ms", "s", "m", "ft"}
    if len(units) > 1:
        raise InputError(path, f"it mixes the units {' and '.join(sorted(units))}", "Export each in its own file")
    points = pd.DataFrame(rows, columns=["NAME", "STICK", "X", "Y", "INLINE", "CROSSLINE", "Z"])
    if points[["INLINE", "CROSSLINE"]].isna().any(axis=None):
        points = points.drop(columns=["INLINE", "CROSSLINE"])
    return RawPicks(kind, points, next(iter(units), None))


def _charisma(path: Path, lines: list[tuple[int, str]], kind: str) -> RawPicks:
    rows = []
    for number, line in lines:
        cells = split_words(re.sub(r"(?i)(?:IN|X)LINE(?: *:|-(?=\s))?", " ", line))
        row: list[float | str] = [*_numbers(path, number, cells, 5)]
        if kind == CHARISMA_STICKS:
            row += [" ".join(cells[5:-1]), *_numbers(path, number, cells[5:][-1:], 1)]
        rows.append(row)
    columns = ["INLINE", "CROSSLINE", "X", "Y", "Z", *(["NAME", "STICK"] if kind == CHARISMA_STICKS else [])]
    return RawPicks(kind, pd.DataFrame(rows, columns=columns))
