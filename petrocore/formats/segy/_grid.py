"""The place of each trace on a regular grid."""

from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.survey_geometry import fit_grid, map_coordinates, step_lengths
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.segy._standard import Integers

LEAST_FILL = 0.02
"""Of the rectangle about a cube's traces. Less than this, and the numbers are not those of a grid."""
MOST_FILL_OF_PATH = 0.4
"""Of that rectangle. With more, the traces are a small cube and no line across it."""
LEAST_CELLS_OF_PATH = 0.6
"""For each trace. An arbitrary line may have several traces in a cell, but gathers have two or more in all."""
LOCAL_GRID_REACH = 1e4
"""In map units. If every other trace lies farther than this from the origin, zeros are blanks and no position."""
GRID_TOLERANCE = 0.3
"""In trace spacings: how far rounded coordinates may stray and still be taken for a grid."""
LEAST_ROW_SPACING = 0.1
"""In trace spacings. Rows closer than this are one line."""
FEWEST_TRACES_OF_GRID = 6
JUMP = 20
"""In median steps along a line. No gap in one line is as long."""
ROUNDING_MISFIT = 1.5
"""In map units: the most that rounding both coordinates to whole numbers moves a trace."""


def place_on_grid(
    path: Path, numbers: Integers, coordinates: Floats, dead: Mask, *, as_line: bool
) -> tuple[pd.DataFrame, list[Decision]]:
    """A cube's rows are its inlines, rising, and its columns its crosslines. A line is one row in file order."""
    coordinates = _without_blank_coordinates(coordinates)
    numbers = _complete_numbers(numbers, coordinates, dead, as_line=as_line)
    cells = np.column_stack([_steps_from_lowest(column) for column in numbers.T])
    decisions: list[Decision] = []
    if not as_line and _is_cube(path, numbers, cells):
        coordinates, misfit_decisions = _fit_coordinates(cells, coordinates)
        decisions = [*_cut_short_warnings(cells), *misfit_decisions]
    else:
        cells = np.column_stack([np.zeros(len(cells), np.int64), np.arange(len(cells))])
        if not as_line:
            decisions = _jump_warnings(coordinates)
    table = {
        "TRACE": np.arange(len(numbers)),
        "INLINE": numbers[:, 0],
        "CROSSLINE": numbers[:, 1],
        "ROW": cells[:, 0],
        "COLUMN": cells[:, 1],
        "X": coordinates[:, 0],
        "Y": coordinates[:, 1],
        "DEAD": dead,
    }
    return pd.DataFrame(table), decisions


def _without_blank_coordinates(coordinates: Floats) -> Floats:
    """Zeros are a true place only for one trace, on a local grid that starts at its origin."""
    at_origin = (coordinates == 0).all(axis=1)
    if not at_origin.any():
        return coordinates
    nearest_other = np.abs(coordinates[~at_origin]).max(axis=1).min(initial=np.inf)
    if at_origin.sum() > 1 or nearest_other > LOCAL_GRID_REACH:
        return np.where(at_origin[:, None], np.nan, coordinates)
    return coordinates


def _complete_numbers(numbers: Integers, coordinates: Floats, dead: Mask, *, as_line: bool) -> Integers:
    """Line numbers for a file that has none, or for padding traces that have none."""
    if numbers.any():
        blank = dead & ~numbers.any(axis=1)
        return _number_blanks(numbers, blank) if blank.any() else numbers
    from_coordinates = None if as_line else _numbers_from_coordinates(coordinates)
    if from_coordinates is not None:
        return from_coordinates
    return np.column_stack([np.ones(len(numbers), np.int64), np.arange(len(numbers)) + 1])


def _steps_from_lowest(numbers: Integers) -> Integers:
    offsets = numbers - numbers.min()
    step = max(int(np.gcd.reduce(np.unique(offsets))), 1)
    return np.asarray(offsets // step, dtype=np.int64)


def _is_cube(path: Path, numbers: Integers, cells: Integers) -> bool:
    """A cube, or else a line. Raises ``InputError`` if the traces are neither."""
    shape = cells.max(axis=0) + 1
    occupied = len(np.unique(cells[:, 0] * shape[1] + cells[:, 1]))
    # A path across a grid visits at most one cell for each row and column that it enters; a zigzag, a few more.
    is_path = shape.min() == 1 or (occupied < 2 * shape.sum() and occupied < MOST_FILL_OF_PATH * shape.prod())
    least_occupied = LEAST_CELLS_OF_PATH * len(cells) if is_path else len(cells)
    if occupied < least_occupied:
        twin = int(np.argmax(pd.DataFrame(numbers).duplicated()))
        cause = f"inline {numbers[twin, 0]}, crossline {numbers[twin, 1]} has several traces, as in pre-stack data"
        remedy = 'Give one stacked volume, or set segy.inline_byte and crossline_byte, or segy.layout = "line"'
        raise InputError(path, cause, remedy, f"trace {twin + 1}")
    if not is_path and occupied < LEAST_FILL * shape.prod():
        cause = f"its {len(cells)} traces are scattered over {shape[0]} inlines and {shape[1]} crosslines"
        raise InputError(path, cause, 'Set segy.inline_byte and crossline_byte, or segy.layout = "line"')
    return not is_path


def _number_blanks(numbers: Integers, blank: Mask) -> Integers:
    """Padding traces often have empty headers. In a full, sorted rectangle their order gives their numbers."""
    order = np.arange(len(numbers))
    numbered = np.flatnonzero(~blank)
    for sorted_by in (0, 1):
        line_count = len(np.unique(numbers[numbered, sorted_by]))
        line, place_in_line = np.divmod(order, max(len(order) // line_count, 1))
        design = np.column_stack([line, place_in_line, np.ones(len(order))])
        coefficients = np.linalg.lstsq(design[numbered], numbers[numbered])[0]
        predicted: Integers = np.rint(design @ coefficients).astype(np.int64)
        if (predicted[numbered] == numbers[numbered]).all():
            return predicted
    return numbers


def _numbers_from_coordinates(coordinates: Floats) -> Integers | None:
    """Line numbers for a cube that has only coordinates, if they lie on a rectangular grid."""
    if len(coordinates) < FEWEST_TRACES_OF_GRID or not np.isfinite(coordinates).all():
        return None
    steps = np.diff(coordinates, axis=0)
    tolerance = GRID_TOLERANCE * np.median(np.hypot(*steps.T))
    # Most steps of a cube go along a row. The others start the next one.
    within_row = np.hypot(*(steps - np.median(steps, axis=0)).T) < tolerance
    if within_row.all() or within_row.mean() < 0.5:
        return None

    along_row = steps[within_row].mean(axis=0)
    across_row = [-along_row[1], along_row[0]]
    along, across = ((coordinates - coordinates[0]) @ np.array([along_row, across_row]).T / (along_row @ along_row)).T
    row_spacing = np.median(np.diff(across)[~within_row])
    if abs(row_spacing) < LEAST_ROW_SPACING:
        return None
    rows_advanced = np.where(within_row, 0, np.rint(np.diff(across) / row_spacing))
    rows = np.concatenate([[0], np.cumsum(rows_advanced)])
    cells = np.column_stack([rows, np.rint(along)]).astype(np.int64)

    to_map = fit_grid(cells, coordinates)
    if to_map is None or np.abs(map_coordinates(cells, to_map) - coordinates).max() > tolerance:
        return None
    return np.asarray(cells - cells.min(axis=0) + 1, dtype=np.int64)


def _jump_warnings(coordinates: Floats) -> list[Decision]:
    steps = step_lengths(coordinates)
    if not len(steps) or not np.median(steps):
        return []
    jumps = int((steps > JUMP * np.median(steps)).sum())
    reason = f"the coordinates jump {jumps} times, so the file may hold several lines, or a cube numbered elsewhere"
    return [Decision("layout", "line", reason, "guessed", "segy.layout", warning=True)] if jumps else []


def _cut_short_warnings(cells: Integers) -> list[Decision]:
    shape = cells.max(axis=0) + 1
    missing = int(shape.prod()) - len(cells)
    for sorted_by, line_length in ((0, shape[1]), (1, shape[0])):
        on_last_line = cells[:, sorted_by] == cells[-1, sorted_by]
        last_line_length = int(on_last_line.sum())
        if missing and last_line_length + missing == line_length and on_last_line[-last_line_length:].all():
            reason = "the cube is full but for part of its last line, so the file may be cut short"
            return [Decision("missing traces", missing, reason, "file", warning=True)]
    return []


def _fit_coordinates(cells: Integers, coordinates: Floats) -> tuple[Floats, list[Decision]]:
    """Check that a cube's coordinates form a regular grid, and place by it the traces that have none."""
    to_map = fit_grid(cells, coordinates)
    if to_map is None:
        return coordinates, []
    fitted = map_coordinates(cells, to_map)
    misfit = float(np.nanmax(np.hypot(*(fitted - coordinates).T)))
    wider_spacing = np.hypot(*to_map[:2].T).max()
    if misfit > max(wider_spacing, ROUNDING_MISFIT):
        reason = f"coordinates lie up to {misfit:.0f} off a regular grid: the bytes may be wrong, or these are 2D lines"
        return coordinates, [Decision("layout", "cube", reason, "guessed", "segy.inline_byte", warning=True)]
    unplaced = int(np.isnan(coordinates[:, 0]).sum())
    if not unplaced:
        return coordinates, []
    decision = Decision("traces without coordinates", unplaced, "placed by the grid of the others")
    return np.where(np.isnan(coordinates), fitted, coordinates), [decision]
