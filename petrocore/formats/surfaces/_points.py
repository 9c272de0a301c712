"""The points of a file of horizons or faults, in whichever format, and which of them are placed and picked."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.errors import InputError
from petrocore.formats.surfaces._horizon_columns import read_columns
from petrocore.formats.surfaces._horizon_exports import RawPicks, export_format, read_export
from petrocore.formats.surfaces._horizon_headers import POSITIONS
from petrocore.formats.text import NULL_NUMBERS, file_setting, is_workbook, nulls_in_surface, read_sheets, read_text
from petrocore.settings.files import FileSettings

HEAD_BYTES = 50_000
"""Enough of a file to tell what it is."""
_LARGEST_Z = 32_000
"""Beyond any time in ms or depth in feet, and short of the null of 16 bits."""
_LARGEST_POSITION = 1e9


def read_points(
    path: Path, options: FileSettings, columns: Sequence[str] | None = None, *, faults: bool, head: int | None = None
) -> RawPicks:
    """``columns`` is the user's list of the leading columns. With ``head``, only that many bytes of them are read."""
    kind = format_of_export(path, options.encoding)
    if kind:
        decoded = read_text(path, options.encoding)
        return replace(read_export(path, decoded.text, kind), decisions=decoded.decisions)
    sheets = [sheet for sheet in read_sheets(path, options, head=head) if options.sheet in (None, sheet.name)]
    if len(sheets) != 1:
        raise InputError(path, f"it has {len(sheets)} sheets to read", f"Name one with {file_setting(path, 'sheet')}")
    return read_columns(sheets[0], columns, faults=faults)


def format_of_export(path: Path, encoding: str | None = None) -> str | None:
    """None for plain columns."""
    return None if is_workbook(path) else export_format(read_text(path, encoding, head=HEAD_BYTES).text)


def position_columns(points: pd.DataFrame) -> list[str]:
    return next(list(pair) for pair in POSITIONS if set(pair) <= set(points.columns))


def have_position(points: pd.DataFrame) -> Mask:
    """A row whose X and Y are the same null, of either sign, is a marker: 999 999 999 ends a polyline."""
    pair = position_columns(points)
    first, second = points[pair].to_numpy(np.float64).T
    placed: Mask = (np.abs(first) < _LARGEST_POSITION) & (np.abs(second) < _LARGEST_POSITION)
    if pair[0] == "X":
        placed &= ~((first == second) & np.isin(np.abs(first), np.abs(NULL_NUMBERS)))
    return placed


def holes(z: Floats) -> Mask:
    """Besides the usual nulls, packages leave zero where nothing is picked."""
    null: Mask = ~(np.abs(z) <= _LARGEST_Z) | (z == 0) | nulls_in_surface(z)
    return null
