"""Tables of well heads."""

import numpy as np

from petrocore.formats.tables._columns import Columns, WellTables


def read_position(columns: Columns, well: str | None) -> WellTables:
    """No table: the well head's position, the height of the rig floor and the water depth."""
    values = {
        "x": columns.coordinates("x"),
        "y": columns.coordinates("y"),
        "kb_m": columns.lengths("kb"),
        "water_depth_m": np.abs(columns.lengths("water_depth")),
    }
    has_only_latitude = columns.has("latitude") and not columns.has("x")
    if has_only_latitude or _are_degrees(values["x"][0], values["y"][0]):
        reason = "it is in degrees: give x and y in the seismic's map coordinates"
        columns.note("position not used", None, reason, "picked", warning=True)
        del values["x"], values["y"]
    if any(len(np.unique(column[np.isfinite(column)])) > 1 for column in values.values()):
        raise columns.error(f"{well or 'the well'} has rows that disagree", "Keep one", row=columns.rows[-1])
    header = {name: np.fmax.reduce(column) for name, column in values.items()}
    return columns.result(well, {}, **header)


def _are_degrees(x: float, y: float) -> bool:
    """Small whole numbers are more likely a local grid's."""
    return 0 < abs(x) <= 180 and abs(y) <= 90 and x % 1 != 0
