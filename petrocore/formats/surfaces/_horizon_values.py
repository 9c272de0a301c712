"""The columns of a horizon or a fault without a header, told by their values."""

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.errors import InputError
from petrocore.formats.text import HUGE, Sheet

SMALLEST_MAP_COORDINATE = 2e4
"""Line numbers and times stay below this, and projected coordinates are seldom less."""
_SMALLEST_NORTHING = 1e5
_NUMERIC_SHARE = 0.1
"""A column of times may be mostly holes."""
_MOST_STICKS = 500
_LINE_COLUMNS = 3
"""A point of a 2D line starts with the line's name, a shot-point and a trace number."""


def roles_by_values(sheet: Sheet, columns: list[Floats], *, faults: bool) -> dict[str, int]:
    """The column of each role. Positions are the first two neighbours of the size of a map's, else the first two."""
    numeric = [column for column, values in enumerate(columns) if np.isfinite(values).mean() > _NUMERIC_SHARE]
    known = {column: columns[column][np.abs(columns[column]) < HUGE] for column in numeric}
    whole = {column for column, values in known.items() if not (values % 1).any()}
    size = {column: float(np.median(np.abs(values))) if len(values) else 0.0 for column, values in known.items()}
    pairs = [(column, column + 1) for column in numeric if column + 1 in numeric]
    if not pairs:
        raise InputError(sheet.path, "no two neighbouring columns hold positions", "Add a header such as X Y TWT")

    on_map = [(x, y) for x, y in pairs if _are_coordinates(size[x], size[y])]
    first, second = (on_map or pairs)[0]
    are_line_numbers = not on_map and {first, second} <= whole
    roles = {"INLINE": first, "CROSSLINE": second} if are_line_numbers else {"X": first, "Y": second}
    later = [column for column in numeric if column > second]
    if on_map:
        roles |= _line_numbers_beside(columns, first, whole, later)
        later = [column for column in later if column not in roles.values()]

    if faults:
        free = [column for column in (*later, first - 1) if column in whole and column not in roles.values()]
        counters = [column for column in free if size[column] < _MOST_STICKS and _counts_sticks(columns[column])]
        if counters:
            roles["STICK"] = counters[0]
        later = [column for column in later if column not in counters]

    last = len(columns) - 1
    names_a_2d_line = not faults and first >= _LINE_COLUMNS and "INLINE" not in roles
    if 0 not in numeric and not names_a_2d_line:
        roles["NAME"] = 0
    elif faults and last not in numeric:
        roles["NAME"] = last
    if later:
        roles["Z"] = later[0]
    return roles


def _are_coordinates(first_size: float, second_size: float) -> bool:
    smaller, larger = sorted((first_size, second_size))
    return smaller >= SMALLEST_MAP_COORDINATE and larger >= _SMALLEST_NORTHING


def _line_numbers_beside(columns: list[Floats], x: int, whole: set[int], later: list[int]) -> dict[str, int]:
    """The two columns before X and Y, or the two after, if they are line numbers and leave a column for Z."""
    for inline in (x - 2, x + 2):
        pair = {inline, inline + 1}
        if pair <= whole and set(later) - pair and _is_grid(columns[inline : inline + 2], columns[x : x + 2]):
            return {"INLINE": inline, "CROSSLINE": inline + 1}
    return {}


def _is_grid(numbers: list[Floats], coordinates: list[Floats]) -> bool:
    """Whether two columns are line numbers: then X and Y are linear in them."""
    table = np.column_stack([*numbers, *coordinates])
    table = table[(np.abs(table) < HUGE).all(axis=1)]
    if len(table) < 4:
        return False
    table -= table.mean(axis=0)
    lines, places = table[:, :2], table[:, 2:]
    misfit = places - lines @ np.linalg.lstsq(lines, places)[0]
    return bool(np.abs(misfit).max() <= 1 + 1e-3 * np.abs(places).max())


def _counts_sticks(values: Floats) -> bool:
    """A stick has two points at least, so its number repeats on about half of the rows or more."""
    return bool((np.diff(values) == 0).sum() >= 0.4 * (len(values) - 1))
