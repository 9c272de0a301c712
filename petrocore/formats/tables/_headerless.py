"""The columns of a table without known headings, told from its name and its values."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.tables._grid import Grid, unfolded
from petrocore.formats.tables._headings import Heading
from petrocore.formats.tables._table_kinds import hinted_kind, usual_width
from petrocore.formats.text import file_setting


def with_guessed_columns(grid: Grid, kind: str | None) -> tuple[Grid, str | None]:
    """Headings for a table that has none that we know, in the order in which the trade writes each kind."""
    width = usual_width(grid)
    rows = [row.cells for row in grid.rows[:2000] if len(row.cells) >= width]
    if not 2 <= width <= 12:
        return grid, None
    values = np.array([grid.sheet.numbers(cells[:width]) for cells in rows]).T
    numeric = np.isfinite(values).mean(axis=1) > 0.6
    numbers, texts = values[numeric], int((~numeric).sum())
    named = kind or hinted_kind(grid)
    kind = named or _kind_by_values(numbers, texts)
    record = {"survey": 3, "checkshots": 2}.get(kind or "")
    if record and not texts and width > record and width % record == 0 and _repeats(numbers, record):
        return with_guessed_columns(unfolded(grid, record), kind)

    layout = _layout(kind, numbers, texts)
    if layout is None:
        return grid, None
    text_roles, number_roles = map(iter, layout)
    roles = [next(number_roles if is_number else text_roles, None) for is_number in numeric]
    headings = [Heading(f"column {index + 1}", role) for index, role in enumerate(roles)]
    reason = f"it has no headings that are known, and its name or its values suggest {kind}"
    name, setting = grid.sheet.path.name, file_setting(grid.sheet.path, "columns")
    value = ", ".join(role or "ignored" for role in roles)
    doubtful = kind in ("core", "checkshots") or not named or None in roles
    decision = Decision(f"{name}: columns", value, reason, "guessed", setting, warning=doubtful)
    return replace(grid, headings=headings, decisions=[*grid.decisions, decision]), kind


def _rises(values: Floats) -> bool:
    steps = np.diff(np.abs(values[np.isfinite(values)]))
    return len(steps) > 0 and bool((steps > 0).mean() > 0.8)


def _repeats(numbers: Floats, record: int) -> bool:
    """Whether the depths run on from one group of columns to the next, across the page or down it."""
    depths = numbers[::record]
    return bool(any((np.diff(order[np.isfinite(order)]) > 0).all() for order in (depths.T.ravel(), depths.ravel())))


def _are_angles(numbers: Floats) -> bool:
    inclination, azimuth = numbers[:2, np.isfinite(numbers[:2]).all(axis=0)]
    in_range = len(azimuth) and inclination.min() >= 0 and inclination.max() <= 130 and np.abs(azimuth).max() <= 360
    return bool(in_range)


def _is_track(numbers: Floats) -> bool:
    """OpendTect's X, Y, TVDSS and MD: each step along the hole is as long as the step through space."""
    steps = np.diff(numbers, axis=1)
    return bool(steps.size) and np.allclose(np.linalg.norm(steps[:3], axis=0), steps[3], rtol=0.03, atol=0.1)


def _kind_by_values(numbers: Floats, texts: int) -> str | None:
    if texts == 0 and len(numbers) == 4 and len(numbers[0]) >= 5 and _is_track(numbers):
        return "survey"
    if texts == 0 and len(numbers) == 3 and _rises(numbers[0]) and _are_angles(numbers[1:]):
        # A log's depths are closer together than a survey's, and a well starts near the vertical.
        spaced_out = np.nanmedian(np.diff(numbers[0])) >= 3 and 100 < np.nanmax(numbers[0]) < 40_000
        return "survey" if spaced_out and numbers[1][0] < 5 else None
    if texts == 1 and len(numbers) == 1 and _rises(numbers[0]) and 100 < np.nanmax(numbers[0]) < 15_000:
        return "tops" if 3 <= len(numbers[0]) <= 200 and not np.isin(numbers[0], range(1900, 2101)).all() else None
    return None


def _layout(kind: str | None, numbers: Floats, texts: int) -> tuple[list[str | None], list[str | None]] | None:
    """The roles of the text columns, and of the numeric ones."""
    count = len(numbers)
    well: list[str | None] = ["well"]
    if kind == "survey" and count >= 3 and texts <= 1:
        if _are_angles(numbers[1:]):
            return well, ["md", "inclination", "azimuth"]
        if _are_angles(numbers[2:0:-1]):
            return well, ["md", "azimuth", "inclination"]
        if count >= 4 and _are_angles(numbers[2:]):
            return well, ["md", "tvd", "inclination", "azimuth"]
        if count == 4 and _is_track(numbers):
            return well, ["x", "y", "tvdss", "md"]
    if kind == "checkshots" and texts <= 1 and (roles := _checkshot_roles(numbers)):
        return well, roles
    if kind == "tops" and count >= 1 and texts in (1, 2):
        interval = count == 2 and len(numbers[0]) > 1 and np.allclose(numbers[1][:-1], numbers[0][1:])
        return [*well[: texts - 1], "zone"], ["top", "base"] if interval else ["depth"]
    if kind == "lithology" and count >= 2 and texts in (1, 2):
        return [*well[: texts - 1], "lithology"], ["top", "base"]
    if kind == "lithology" and count == 3 and not texts:
        return [], ["top", "base", "lithology"]
    if kind == "positions" and count >= 2 and texts == 1:
        return well, ["x", "y", "kb"] if count == 3 else ["x", "y"]
    if kind == "core" and 2 <= count <= 4 and texts == 0:
        return [], ["depth", "porosity", "permeability", "grain_density"]
    return None


def _checkshot_roles(numbers: Floats) -> list[str | None]:
    """Depths come before times, unless the values show otherwise. Empty where they cannot be told apart."""
    values = np.abs(numbers[:, np.isfinite(numbers).all(axis=0)])
    if not 2 <= len(values) <= 4 or not values.size:
        return []
    roles: list[str | None] = ["time" if column.max() < 20 else None for column in values]
    for one, other in permutations(range(len(values)), 2) if len(values) > 2 else ():
        if np.allclose(2 * values[one], values[other], rtol=2e-3):
            roles[one], roles[other] = "owt", "twt"
    if not any(roles):
        roles[0 if len(values) == 2 and _slows_with_depth(*values) else -1] = "time"
    depths = [place for place, role in enumerate(roles) if role is None]
    if roles.count("time") > 1 or not 1 <= len(depths) <= 2:
        return []
    if len(depths) == 1:
        return [role or "depth" for role in roles]
    # Two depths differ by the height of the rig floor, and by more and more as the hole leans.
    longer, shorter = sorted(depths, key=lambda place: -values[place].sum())
    excess = (values[longer] - values[shorter])[np.argsort(values[longer])]
    if (np.diff(excess) < -0.5).any() or not 0 <= excess[0] < 0.3 * values[longer].min() + 60:
        return []
    roles[longer], roles[shorter] = "md", "tvdss" if excess[0] > 5 else "tvd"
    return roles


def _slows_with_depth(depth: Floats, time: Floats) -> bool:
    """Rock gets faster with depth, so a table in which it gets steadily slower has its time first."""
    below = (depth > 0) & (time > 0)
    average = (depth[below] / time[below])[np.argsort(depth[below])]
    return len(average) >= 5 and average[-1] < 0.9 * average[0] and (np.diff(average) < 0).mean() > 0.9
