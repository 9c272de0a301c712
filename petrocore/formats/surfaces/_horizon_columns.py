"""Horizons and faults as columns, which the settings or a header name, or their values tell."""

import re
from collections import Counter
from collections.abc import Sequence
from operator import itemgetter

import numpy as np
import pandas as pd

from petrocore.decisions import Decision, Origin
from petrocore.errors import InputError
from petrocore.formats.surfaces._horizon_exports import COLUMNS, RawPicks
from petrocore.formats.surfaces._horizon_headers import WELL_COLUMN, read_header
from petrocore.formats.surfaces._horizon_values import roles_by_values
from petrocore.formats.text import Sheet, file_setting, is_null_word

_SETTING = "segy.horizon_columns"
_TEXT_ROLES = ("NAME", WELL_COLUMN)
_COMMENT_MARKS = ("#", "!", "//")
_SAMPLED_ROWS = 300
_REASONS = {"setting": "as set", "file": "from its header", "guessed": "it has no header, so told by the values"}
_SPLIT_THOUSANDS = re.compile(r"-?\d \d{3}([.,]\d*)?")

_Shape = tuple[bool, ...]
"""Which cells of a row are numbers."""


def read_columns(sheet: Sheet, named: Sequence[str] | None, *, faults: bool) -> RawPicks:
    """``named`` is the user's list of the leading columns."""
    first, rows = _rows_of_points(sheet)
    width = len(next(iter(rows.values())))
    cells = [tuple(map(itemgetter(column), rows.values())) for column in range(width)]
    numbers = [sheet.numbers(column) for column in cells]

    roles, unit = read_header(sheet, first, width)
    origin: Origin = "file"
    if named:
        roles = _roles_as_set(sheet, named, width)
        origin = "setting"
    elif not roles:
        roles = roles_by_values(sheet, numbers, faults=faults)
        origin = "guessed"
    if "Z" not in roles and not faults:
        raise InputError(sheet.path, "no column holds the horizon's time", f"Add one, or set {_SETTING}")

    points = pd.DataFrame({role: (cells if role in _TEXT_ROLES else numbers)[column] for role, column in roles.items()})
    _refuse_text(sheet, points, roles, rows)
    if sheet.is_spaced and not named and "Z" in roles:
        _refuse_split_thousands(sheet, cells[roles["Z"] :])
    if faults and "STICK" not in roles:
        # Empty lines part the sticks, unless nearly every line has one below it.
        gaps = np.diff([sheet.lines[row] for row in rows]) > 1
        if gaps.sum() < 0.6 * len(gaps):
            points["STICK"] = np.append(0, np.cumsum(gaps))

    told = ", ".join(f"{column + 1} {role.lower()}" for role, column in sorted(roles.items(), key=itemgetter(1)))
    decision = Decision(f"columns of {sheet.path.name}", told, _REASONS[origin], origin, "" if faults else _SETTING)
    headed = tuple(roles) if origin == "file" else ()
    return RawPicks(COLUMNS, points, unit, (*sheet.decisions, decision), headed)


def _roles_as_set(sheet: Sheet, named: Sequence[str], width: int) -> dict[str, int]:
    roles = {"Z" if name == "time" else name.upper(): column for column, name in enumerate(named) if name != "skip"}
    if max(roles.values()) >= width:
        raise InputError(sheet.path, f"it has {width} columns, fewer than {_SETTING} names", f"Mend {_SETTING}")
    return roles


def _rows_of_points(sheet: Sheet) -> tuple[int, dict[int, list[str]]]:
    """The row of the sheet where the points start, and the cells of each point by its row, all of one width."""
    rows = sheet.rows
    if sheet.is_spaced:
        rows = [_with_name_joined(sheet, cells) if cells[0][:1].isalpha() else cells for cells in rows]
    uncommented = [row for row, cells in enumerate(rows) if not cells[0].startswith(_COMMENT_MARKS)]
    shape = _usual_shape(sheet, [rows[row] for row in uncommented[:: len(uncommented) // _SAMPLED_ROWS + 1]])
    first = _first_point(sheet, rows, uncommented, shape)

    width = len(shape)
    first_number = shape.index(True)
    above = rows[:first]
    points = {}
    for row in uncommented[uncommented.index(first) :]:
        cells = rows[row]
        # Nearly every row passes this quick test.
        if len(cells) == width and cells[first_number][-1:].isdigit() and cells[first_number][0].isdigit():
            points[row] = cells
        elif cells not in above and any(_shape_of(sheet, cells)):
            if len(cells) != width and (sheet.is_spaced or any(cells[width:]) or any(shape[len(cells) :])):
                cause = f"{len(cells)} values, where the other lines have {width}"
                raise InputError(sheet.path, cause, "Mend or delete that line", sheet.place(row))
            points[row] = (cells + [""] * width)[:width]
    if not points:
        raise _no_points(sheet)
    return first, points


def _is_number(sheet: Sheet, cell: str) -> bool:
    return cell[:1] in "+-.0123456789" and sheet.number(cell) is not None


def _shape_of(sheet: Sheet, cells: list[str]) -> _Shape:
    return tuple(_is_number(sheet, cell) for cell in cells)


def _with_name_joined(sheet: Sheet, cells: list[str]) -> list[str]:
    """A name of several words, without quotes, is one cell."""
    words = next((column for column, cell in enumerate(cells) if _is_number(sheet, cell)), 0)
    return [" ".join(cells[:words]), *cells[words:]] if words > 1 else cells


def _usual_shape(sheet: Sheet, sample: list[list[str]]) -> _Shape:
    for shape, _ in Counter(_shape_of(sheet, cells) for cells in sample).most_common():
        if sum(shape) >= 2:
            return shape
    raise _no_points(sheet)


def _no_points(sheet: Sheet) -> InputError:
    return InputError(sheet.path, "it has no rows of positions and times", "Export it as X Y Z or inline crossline Z")


def _first_point(sheet: Sheet, rows: list[list[str]], uncommented: list[int], shape: _Shape) -> int:
    one, other = [column for column, is_number in enumerate(shape) if is_number][:2]

    def has_position(cells: list[str]) -> bool:
        return len(cells) > other and _is_number(sheet, cells[one]) and _is_number(sheet, cells[other])

    def is_damaged_point(cells: list[str]) -> bool:
        is_nearly_whole = len(cells) == len(shape) and sum(_shape_of(sheet, cells)) >= max(sum(shape) - 1, 2)
        return is_nearly_whole and not cells[0].startswith(_COMMENT_MARKS)

    first = next(row for row in uncommented if has_position(rows[row]))
    # Points with a damaged position are no header, though they stand first.
    while first and is_damaged_point(rows[first - 1]):
        first -= 1
    return first


def _refuse_text(sheet: Sheet, points: pd.DataFrame, roles: dict[str, int], rows: dict[int, list[str]]) -> None:
    row_of_point = list(rows)
    for role in points.columns.difference(list(_TEXT_ROLES)):
        checked: set[str] = set()
        for point in np.flatnonzero(points[role].isna()):
            row = row_of_point[point]
            cell = rows[row][roles[role]]
            if cell not in checked and not is_null_word(cell):
                cause = f'"{cell[:40]}" stands where {role.lower()} should be a number'
                raise InputError(sheet.path, cause, "Mend or delete that line", sheet.place(row))
            checked.add(cell)


def _refuse_split_thousands(sheet: Sheet, cells: list[tuple[str, ...]]) -> None:
    """``cells`` are the columns from the time's on."""
    if len(cells) < 2:
        return
    if all(_SPLIT_THOUSANDS.fullmatch(" ".join(pair)) for pair in zip(cells[0], cells[1], strict=True)):
        cause = f'the space in "{cells[0][0]} {cells[1][0]}" may mark thousands or may part two columns'
        raise InputError(sheet.path, cause, f"Set {file_setting(sheet.path, 'delimiter')}, or {_SETTING}")
