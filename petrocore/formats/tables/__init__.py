"""The tables that go with a well's logs: tops, surveys, check-shots, core and lithology."""

from petrocore.formats.tables._agp import looks_like_agp as looks_like_agp
from petrocore.formats.tables._agp import read_agp as read_agp
from petrocore.formats.tables._agp import well_in_agp as well_in_agp
from petrocore.formats.tables._checkshots import UnknownTimeError as UnknownTimeError
from petrocore.formats.tables._columns import WellTables as WellTables
from petrocore.formats.tables._core import PLUG_RANGES as PLUG_RANGES
from petrocore.formats.tables._grid import Grid as Grid
from petrocore.formats.tables._grid import read_grids as read_grids
from petrocore.formats.tables._headings import read_heading as read_heading
from petrocore.formats.tables._table_depths import MD_BELOW_SEA as MD_BELOW_SEA
from petrocore.formats.tables._table_kinds import hinted_kind as hinted_kind
from petrocore.formats.tables._table_kinds import kind_by_name as kind_by_name
from petrocore.formats.tables._tables import READERS as READERS
from petrocore.formats.tables._tables import SideTable as SideTable
from petrocore.formats.tables._tables import find_tables as find_tables
from petrocore.formats.tables._tables import open_tables as open_tables
