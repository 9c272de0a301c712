"""The columns of a table without known headings, told from its name and its values."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.tables._checkshots import LONGEST_TIME_S
from petrocore.formats.tables._grid import Grid
from petrocore.formats.tables._table_kinds import hinted_kind
from petrocore.formats.text import Heading, file_setting

_Roles = Sequence[str | None]

_SAMPLED_ROWS = 2000
_MOST_COLUMNS = 12
_NUMERIC_SHARE = 0.6
"""A column is one of numbers if more than this share of its cells are."""
_RECORD_WIDTHS = {"survey": 3, "checkshots": 2}
_STEEPEST_INCLINATION_DEG = 130
_STEEPEST_START_DEG = 5
_CLOSEST_STATIONS = 3
"""In metres or feet. A log's depths are closer together than a survey's."""
_YEARS = range(1900, 2101)
_LOWEST_RIG_FLOOR_M = 5


def with_guessed_columns(grid: Grid, kind: str | None) -> tuple[Grid, str | None]:
    """Headings for a table that has none that we know, in the order in which the trade writes each kind."""
    width = grid.usual_width
    if not 2 <= width <= _MOST_COLUMNS:
        return grid, None
    rows = [row.cells[:width] for row in grid.rows[:_SAMPLED_ROWS] if len(row.cells) >= width]
    columns = np.array([grid.sheet.numbers(cells) for cells in rows]).T
    is_numeric = np.isfinite(columns).mean(axis=1) > _NUMERIC_SHARE
    numbers = columns[is_numeric]
    text_count = width - len(numbers)

    named_kind = kind or hinted_kind(grid)
    kind = named_kind or _kind_by_values(numbers, text_count)
    record_width = _RECORD_WIDTHS.get(kind or "")
    if record_width and not text_count and _holds_several_records(numbers, record_width):
        return with_guessed_columns(grid.unfolded(record_width), kind)
    text_roles, number_roles = _layout(kind, numbers, text_count)
    if not number_roles:
        return grid, None

    of_texts, of_numbers = iter(text_roles), iter(number_roles)
    roles = [next(of_numbers if numeric else of_texts, None) for numeric in is_numeric]
    decision = Decision(
        f"{grid.sheet.path.name}: columns",
        ", ".join(role or "ignored" for role in roles),
        f"it has no headings that are known, and its name or its values suggest {kind}",
        "guessed",
        file_setting(grid.sheet.path, "columns"),
        warning=kind in ("core", "checkshots") or not named_kind or None in roles,
    )
    headings = [Heading(f"column {number}", role) for number, role in enumerate(roles, 1)]
    return replace(grid, headings=headings, decisions=[*grid.decisions, decision]), kind


def _kind_by_values(numbers: Floats, text_count: int) -> str | None:
    """Only a survey and a list of tops are plain enough to be told without a name."""
    if text_count == 0 and len(numbers) == 4 and len(numbers[0]) >= 5 and _is_track(numbers):
        return "survey"
    if text_count == 0 and len(numbers) == 3 and _are_stations(numbers):
        return "survey"
    if text_count == 1 and len(numbers) == 1 and _are_depths_of_tops(numbers[0]):
        return "tops"
    return None


def _are_stations(numbers: Floats) -> bool:
    depth, inclination, azimuth = numbers
    if not _rises(depth) or not _are_angles(inclination, azimuth):
        return False
    are_spaced_out = np.nanmedian(np.diff(depth)) >= _CLOSEST_STATIONS
    is_as_deep_as_a_well = 100 < np.nanmax(depth) < 40_000  # In metres or feet.
    return bool(are_spaced_out and is_as_deep_as_a_well and inclination[0] < _STEEPEST_START_DEG)


def _are_depths_of_tops(depth: Floats) -> bool:
    if not _rises(depth) or not 3 <= len(depth) <= 200:
        return False
    return bool(100 < np.nanmax(depth) < 15_000 and not np.isin(depth, _YEARS).all())


def _rises(values: Floats) -> bool:
    steps = np.diff(np.abs(values[np.isfinite(values)]))
    return len(steps) > 0 and bool((steps > 0).mean() > 0.8)


def _holds_several_records(numbers: Floats, record_width: int) -> bool:
    """Whether the depths run on from one group of columns to the next, across the page or down it."""
    if len(numbers) <= record_width or len(numbers) % record_width:
        return False
    depths = numbers[::record_width]
    across, down = depths.T.ravel(), depths.ravel()
    return any((np.diff(order[np.isfinite(order)]) > 0).all() for order in (across, down))


def _are_angles(inclination: Floats, azimuth: Floats) -> bool:
    both = np.isfinite(inclination) & np.isfinite(azimuth)
    in_range = (inclination >= 0) & (inclination <= _STEEPEST_INCLINATION_DEG) & (np.abs(azimuth) <= 360)
    return bool(both.any() and in_range[both].all())


def _is_track(numbers: Floats) -> bool:
    """OpendTect's X, Y, TVDSS and MD: each step along the hole is as long as the step through space."""
    steps = np.diff(numbers, axis=1)
    return bool(steps.size) and np.allclose(np.linalg.norm(steps[:3], axis=0), steps[3], rtol=0.03, atol=0.1)


def _layout(kind: str | None, numbers: Floats, text_count: int) -> tuple[_Roles, _Roles]:
    """The roles of the text columns, and of the numeric ones. Those are empty if the table is not of that kind."""
    count = len(numbers)
    before_names = ["well"] if text_count == 2 else []
    if kind == "survey" and count >= 3 and text_count <= 1:
        return ["well"], _survey_roles(numbers)
    if kind == "checkshots" and text_count <= 1:
        return ["well"], _checkshot_roles(numbers)
    if kind == "tops" and count >= 1 and text_count in (1, 2):
        bases_are_next_tops = count == 2 and len(numbers[0]) > 1 and np.allclose(numbers[1][:-1], numbers[0][1:])
        return [*before_names, "zone"], ["top", "base"] if bases_are_next_tops else ["depth"]
    if kind == "lithology" and count >= 2 and text_count in (1, 2):
        return [*before_names, "lithology"], ["top", "base"]
    if kind == "lithology" and count == 3 and text_count == 0:
        return [], ["top", "base", "lithology"]
    if kind == "positions" and count >= 2 and text_count == 1:
        return ["well"], ["x", "y", "kb"] if count == 3 else ["x", "y"]
    if kind == "core" and 2 <= count <= 4 and text_count == 0:
        return [], ["depth", "porosity", "permeability", "grain_density"]
    return [], []


def _survey_roles(numbers: Floats) -> _Roles:
    if _are_angles(numbers[1], numbers[2]):
        return ["md", "inclination", "azimuth"]
    if _are_angles(numbers[2], numbers[1]):
        return ["md", "azimuth", "inclination"]
    if len(numbers) >= 4 and _are_angles(numbers[2], numbers[3]):
        return ["md", "tvd", "inclination", "azimuth"]
    if len(numbers) == 4 and _is_track(numbers):
        return ["x", "y", "tvdss", "md"]
    return []


def _checkshot_roles(numbers: Floats) -> _Roles:
    """Depths come before times, unless the values show otherwise. Empty where they cannot be told apart."""
    columns = np.abs(numbers[:, np.isfinite(numbers).all(axis=0)])
    if not 2 <= len(columns) <= 4 or not columns.size:
        return []
    roles = _time_roles(columns)
    depths = [index for index, role in enumerate(roles) if role is None]
    if roles.count("time") > 1 or not 1 <= len(depths) <= 2:
        return []
    if len(depths) == 1:
        return [role or "depth" for role in roles]

    # Two depths differ by the height of the rig floor, and by more and more as the hole leans.
    measured, vertical = sorted(depths, key=lambda index: -columns[index].sum())
    excess = (columns[measured] - columns[vertical])[np.argsort(columns[measured])]
    largest_first_excess = 0.3 * columns[measured].min() + 60
    if (np.diff(excess) < -0.5).any() or not 0 <= excess[0] < largest_first_excess:
        return []
    roles[measured] = "md"
    roles[vertical] = "tvdss" if excess[0] > _LOWEST_RIG_FLOOR_M else "tvd"
    return roles


def _time_roles(columns: Floats) -> list[str | None]:
    """Times are in seconds, or one is twice another, or else the last column is the time."""
    roles: list[str | None] = ["time" if column.max() < LONGEST_TIME_S else None for column in columns]
    if len(columns) > 2:
        for one_way, two_way in permutations(range(len(columns)), 2):
            if np.allclose(2 * columns[one_way], columns[two_way], rtol=2e-3):
                roles[one_way] = "owt"
                roles[two_way] = "twt"
    if not any(roles):
        time_is_first = len(columns) == 2 and _slows_with_depth(*columns)
        roles[0 if time_is_first else -1] = "time"
    return roles


def _slows_with_depth(depth: Floats, time: Floats) -> bool:
    """Rock gets faster with depth, so a table in which it gets steadily slower has its time first."""
    below = (depth > 0) & (time > 0)
    velocity = (depth[below] / time[below])[np.argsort(depth[below])]
    return len(velocity) >= 5 and velocity[-1] < 0.9 * velocity[0] and (np.diff(velocity) < 0).mean() > 0.9
