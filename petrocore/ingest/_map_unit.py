"""The readers bring coordinates of a stated unit to metres. Beside seismic in feet, they go back to feet."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from petrocore.formats.logs import WellLog
from petrocore.formats.text import is_stated
from petrocore.ingest._side_tables import SideFile


def log_in_map_unit(log: WellLog, map_unit_m: float) -> WellLog:
    if map_unit_m == 1:
        return log
    in_metres = [name for name in ("LOG_X", "LOG_Y") if name in log.curves and is_stated(log.curves[name].source_unit)]
    return replace(log, table=_divided(log.table, in_metres, map_unit_m))


def side_file_in_map_unit(side: SideFile, map_unit_m: float) -> SideFile:
    content = side.content
    if map_unit_m == 1 or not content.map_in_metres:
        return side
    position = {axis: content.header[axis] / map_unit_m for axis in ("x", "y") if axis in content.header}
    tables = {name: _divided(table, ["X", "Y"], map_unit_m) for name, table in content.tables.items()}
    return replace(side, content=replace(content, header=content.header | position, tables=tables))


def _divided(table: pd.DataFrame, columns: Sequence[str], divisor: float) -> pd.DataFrame:
    return table.assign(**{name: table[name] / divisor for name in columns if name in table})
