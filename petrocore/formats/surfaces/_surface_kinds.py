"""Whether a file holds a horizon, faults or neither, judged on its start."""

import re
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.errors import InputError
from petrocore.formats.surfaces._horizon_exports import FAULT_FORMATS
from petrocore.formats.surfaces._horizon_headers import WELL_COLUMN
from petrocore.formats.surfaces._horizon_values import SMALLEST_MAP_COORDINATE
from petrocore.formats.surfaces._points import (
    HEAD_BYTES,
    format_of_export,
    have_position,
    holes,
    position_columns,
    read_points,
)
from petrocore.formats.text.limits import raise_if_unopened
from petrocore.settings.files import FileSettings

_FEWEST_UNHEADED_POINTS = 10
_MOST_POINTS_OF_A_STICK = 500
_MOST_SURVEY_STATIONS = 200
_STEEPEST_RELIEF = 0.7
"""A horizon's range of Z over its breadth on the map. A well's path falls farther than it wanders."""


def looks_like_horizon(path: Path) -> bool:
    """A well's survey, tops or position is not one, though it has X, Y and Z."""
    return _kind(path) == "horizon"


def looks_like_faults(path: Path) -> bool:
    return _kind(path) == "faults"


def _kind(path: Path) -> Literal["horizon", "faults"] | None:
    try:
        export = format_of_export(path)
        if export:
            return "faults" if export in FAULT_FORMATS else "horizon"
        raw = read_points(path, FileSettings(), faults=True, head=HEAD_BYTES)
    except InputError as error:
        raise_if_unopened(error)
        return None  # Some other kind of file, whose own reader says what is wrong with it.
    points = raw.points[have_position(raw.points)]
    if len(points) < 2 or _are_of_wells(points):
        return None

    pair = position_columns(points)
    places = points[pair].to_numpy()
    on_map = pair[0] == "X" and np.abs(places).min() >= SMALLEST_MAP_COORDINATE
    if "STICK" in raw.headed or ((raw.headed or on_map) and _is_named_as_faults(path, points)):
        return "faults"
    if "Z" not in points:
        return None
    if pair[0] == "INLINE":
        return "horizon" if raw.headed or _follow_lines(places) else None
    surely_places = raw.headed or (on_map and len(points) >= _FEWEST_UNHEADED_POINTS)
    return "horizon" if surely_places and _is_flat(places, points["Z"].to_numpy()) else None


def _are_of_wells(points: pd.DataFrame) -> bool:
    """Well heads and tops have a name for nearly every point."""
    return WELL_COLUMN in points or ("NAME" in points and points["NAME"].nunique() > len(points) / 2)


def _is_named_as_faults(path: Path, points: pd.DataFrame) -> bool:
    """A horizon of one fault block has such a name too, but it is one long list of points."""
    in_name = re.search("fault|falha|stick", path.stem, re.IGNORECASE)
    in_folder = re.fullmatch("faults?|falhas?", path.parent.name, re.IGNORECASE)
    has_several_sticks = "STICK" in points and points["STICK"].nunique() > 1
    return bool(in_name or in_folder) and (len(points) < _MOST_POINTS_OF_A_STICK or has_several_sticks)


def _is_flat(places: Floats, z: Floats) -> bool:
    picked = z[~holes(z)]
    breadth = np.hypot(*np.ptp(places, axis=0))
    return not picked.size or bool(np.ptp(picked) < _STEEPEST_RELIEF * breadth)


def _follow_lines(numbers: Floats) -> bool:
    """Along a line of picks one number stays and the other moves by a fixed step.

    So do the inclination and the depth of a vertical well, but those are few, and a line number is not zero.
    """
    steps = np.diff(numbers, axis=0)
    usual = np.median(steps, axis=0)
    one_stays = (usual == 0).sum() == 1
    mostly_usual = (steps == usual).all(axis=1).mean() > 0.5
    if len(numbers) < _FEWEST_UNHEADED_POINTS or not one_stays or not mostly_usual:
        return False
    starts_another_line = (steps @ usual < 0).any()
    return bool(starts_another_line or (len(numbers) > _MOST_SURVEY_STATIONS and numbers.all()))
