"""What every reader of logs hands on: runs with their files' own names, units and nulls."""

from petrocore.formats.logs.raw._cells import curve_from_cells as curve_from_cells
from petrocore.formats.logs.raw._damage import bad_rows as bad_rows
from petrocore.formats.logs.raw._damage import cut_short as cut_short
from petrocore.formats.logs.raw._names import depth_rank as depth_rank
from petrocore.formats.logs.raw._names import is_vertical_depth as is_vertical_depth
from petrocore.formats.logs.raw._names import well_name as well_name
from petrocore.formats.logs.raw._run import HeaderItem as HeaderItem
from petrocore.formats.logs.raw._run import RawCurve as RawCurve
from petrocore.formats.logs.raw._run import RawRun as RawRun
from petrocore.formats.logs.raw._run import item_value as item_value
