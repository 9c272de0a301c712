"""The place of each trace on a regular grid."""

from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.segy._layout import Integers

_LEAST_FILL = 0.02
"""Of the rectangle about a cube's traces. Less than this, and the numbers are not those of a grid."""


def place_on_grid(
    path: Path, numbers: Integers, places: Floats, dead: Mask, *, as_line: bool
) -> tuple[pd.DataFrame, list[Decision]]:
    """A cube's rows are its inlines, rising, and its columns its crosslines. A line is one row in file order."""
    count, decisions = len(numbers), []
    # Zeros are a true place only on a local grid that starts at its origin.
    unplaced = (places == 0).all(axis=1)
    if unplaced.sum() > 1 or (unplaced.any() and np.abs(places[~unplaced]).max(axis=1).min(initial=np.inf) > 1e4):
        places = np.where(unplaced[:, None], np.nan, places)
    if not numbers.any():
        found = None if as_line else _numbers_from_places(places)
        numbers = np.column_stack([np.ones(count, np.int64), np.arange(count) + 1]) if found is None else found
    elif (blank := dead & ~numbers.any(axis=1)).any() and not blank.all():
        numbers = _number_blanks(numbers, blank)
    cells = np.column_stack([_steps(column) for column in numbers.T])
    shape = cells.max(axis=0) + 1
    occupied = len(np.unique(cells[:, 0] * shape[1] + cells[:, 1]))
    # A path across a grid visits at most one cell for each row and column that it enters; a zigzag, a few more.
    is_path = shape.min() == 1 or (occupied < 2 * shape.sum() and occupied < 0.4 * shape.prod())
    if not as_line and occupied < (0.6 if is_path else 1) * count:
        twin = int(np.argmax(pd.DataFrame(numbers).duplicated()))
        cause = f"inline {numbers[twin, 0]}, crossline {numbers[twin, 1]} has several traces, as in pre-stack data"
        remedy = 'Give one stacked volume, or set segy.inline_byte and crossline_byte, or segy.layout = "line"'
        raise InputError(path, cause, remedy, f"trace {twin + 1}")
    if as_line or is_path:
        cells = np.column_stack([np.zeros(count, np.int64), np.arange(count)])
        decisions += [] if as_line else _doubt_line(places)
    elif occupied < _LEAST_FILL * shape.prod():
        cause = f"its {count} traces are scattered over {shape[0]} inlines and {shape[1]} crosslines"
        raise InputError(path, cause, 'Set segy.inline_byte and crossline_byte, or segy.layout = "line"')
    else:
        places, decisions = _check_cube(cells, places)
    columns = {"INLINE": numbers[:, 0], "CROSSLINE": numbers[:, 1], "ROW": cells[:, 0], "COLUMN": cells[:, 1]}
    table = {"TRACE": np.arange(count), **columns, "X": places[:, 0], "Y": places[:, 1], "DEAD": dead}
    return pd.DataFrame(table), decisions


def survey_kind(geometry: pd.DataFrame) -> str:
    return "trace" if len(geometry) == 1 else "cube" if geometry["ROW"].max() else "line"


def grid_spacing(geometry: pd.DataFrame, metres_per_unit: float = 1) -> tuple[float | None, float | None]:
    """The distance between rows and between columns, in metres; None where it is unknown."""
    places = geometry[["X", "Y"]].to_numpy(np.float64) * metres_per_unit
    if survey_kind(geometry) == "cube":
        axes = fit_grid(geometry[["ROW", "COLUMN"]].to_numpy(), places)
        return (None, None) if axes is None else (float(np.hypot(*axes[0])) or None, float(np.hypot(*axes[1])) or None)
    steps = _step_lengths(places)
    # The mean, since coordinates rounded to whole metres bias the median.
    return None, (float(steps[steps <= 3 * np.median(steps)].mean()) or None) if len(steps) else None


def fit_grid(cells: Integers, places: Floats) -> Floats | None:
    """The matrix that takes (row, column, 1) to (X, Y), if the traces with coordinates span the grid."""
    known = np.flatnonzero(np.isfinite(places).all(axis=1))
    known = known[:: len(known) // 100_000 + 1]
    axes, _, rank, _ = np.linalg.lstsq(np.column_stack([cells[known], np.ones(len(known))]), places[known])
    return np.asarray(axes, dtype=np.float64) if rank == 3 else None


def _steps(numbers: Integers) -> Integers:
    offsets = numbers - numbers.min()
    return np.asarray(offsets // max(int(np.gcd.reduce(np.unique(offsets))), 1), dtype=np.int64)


def _step_lengths(places: Floats) -> Floats:
    steps = np.hypot(*np.diff(places, axis=0).T)
    return np.asarray(steps[np.isfinite(steps)], dtype=np.float64)


def _number_blanks(numbers: Integers, blank: Mask) -> Integers:
    """Padding traces often have empty headers. In a full, sorted rectangle their order gives their numbers."""
    order, known = np.arange(len(numbers)), np.flatnonzero(~blank)
    for slow in (0, 1):
        lines = len(np.unique(numbers[known, slow]))
        design = np.column_stack([*np.divmod(order, max(len(order) // lines, 1)), np.ones(len(order))])
        filled: Integers = np.rint(design @ np.linalg.lstsq(design[known], numbers[known])[0]).astype(np.int64)
        if (filled[known] == numbers[known]).all():
            return filled
    return numbers


def _numbers_from_places(places: Floats) -> Integers | None:
    """Line numbers for a cube that has only coordinates, if they lie on a rectangular grid."""
    if len(places) < 6 or not np.isfinite(places).all():
        return None
    steps = np.diff(places, axis=0)
    lengths = np.hypot(*steps.T)
    usual = np.median(steps, axis=0)
    within = np.hypot(*(steps - usual).T) < 0.3 * np.median(lengths)
    if within.all() or within.mean() < 0.5:
        return None
    along = steps[within].mean(axis=0)
    offsets = (places - places[0]) @ np.array([along, [-along[1], along[0]]]).T / (along @ along)
    jump = np.median(np.diff(offsets[:, 1])[~within])
    if abs(jump) < 0.1:
        return None
    rows = np.concatenate([[0], np.cumsum(np.where(within, 0, np.rint(np.diff(offsets[:, 1]) / jump)))])
    cells = np.column_stack([rows, np.rint(offsets[:, 0])]).astype(np.int64)
    axes = fit_grid(cells, places)
    if axes is None or np.abs(cells @ axes[:2] + axes[2] - places).max() > 0.3 * np.median(lengths):
        return None
    return np.asarray(cells - cells.min(axis=0) + 1, dtype=np.int64)


def _doubt_line(places: Floats) -> list[Decision]:
    steps = _step_lengths(places)
    jumps = int((steps > 20 * np.median(steps)).sum()) if len(steps) and np.median(steps) else 0
    reason = f"the coordinates jump {jumps} times, so the file may hold several lines, or a cube numbered elsewhere"
    return [Decision("layout", "line", reason, "guessed", "segy.layout", warning=True)] if jumps else []


def _check_cube(cells: Integers, places: Floats) -> tuple[Floats, list[Decision]]:
    decisions = []
    shape = cells.max(axis=0) + 1
    missing = int(shape.prod()) - len(cells)
    for slow in (0, 1):
        last_line = int((cells[:, slow] == cells[-1, slow]).sum())
        if missing and last_line + missing == shape[1 - slow] and (cells[-last_line:, slow] == cells[-1, slow]).all():
            reason = "the cube is full but for part of its last line, so the file may be cut short"
            decisions = [Decision("missing traces", missing, reason, "file", warning=True)]
    axes = fit_grid(cells, places)
    if axes is None:
        return places, decisions
    fitted = cells @ axes[:2] + axes[2]
    misfit = float(np.nanmax(np.hypot(*(fitted - places).T)))
    if misfit > max(np.hypot(*axes[:2].T).max(), 1.5):
        reason = f"coordinates lie up to {misfit:.0f} off a regular grid: the bytes may be wrong, or these are 2D lines"
        return places, [*decisions, Decision("layout", "cube", reason, "guessed", "segy.inline_byte", warning=True)]
    if unplaced := int(np.isnan(places[:, 0]).sum()):
        decisions.append(Decision("traces without coordinates", unplaced, "placed by the grid of the others"))
    return np.where(np.isnan(places), fitted, places), decisions
