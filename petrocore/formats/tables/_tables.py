"""The tables that go with a well's logs: tops, surveys, check-shots, positions, core plugs and lithology."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from petrocore.errors import InputError
from petrocore.formats.tables._checkshots import read_checkshots
from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._core import read_core
from petrocore.formats.tables._deviation import read_survey
from petrocore.formats.tables._grid import Grid, Row, read_grids
from petrocore.formats.tables._headerless import with_guessed_columns
from petrocore.formats.tables._lithology import read_lithology
from petrocore.formats.tables._positions import read_position
from petrocore.formats.tables._roles import as_tops, with_named_columns
from petrocore.formats.tables._table_kinds import kind_by_headings
from petrocore.formats.tables._tops import read_tops
from petrocore.formats.text import cell_at, file_setting, split_unit
from petrocore.settings.files import FileSettings

READERS: dict[str, Callable[[Columns, str | None], WellTables]] = {
    "survey": read_survey,
    "tops": read_tops,
    "checkshots": read_checkshots,
    "positions": read_position,
    "core": read_core,
    "lithology": read_lithology,
}


@dataclass(frozen=True)
class SideTable:
    """A table of known kind, with its rows dealt out by well but not yet converted."""

    kind: str
    grid: Grid
    rows: dict[str | None, list[Row]]
    guessed: bool
    """Whether its columns were told from their values, for want of headings."""

    def read(self, well: str | None, options: FileSettings) -> WellTables:
        columns = Columns(self.grid, self.rows[well], options)
        if not columns.rows:
            raise columns.error("it has no rows of values", "Export it again")
        return READERS[self.kind](columns, well)


def find_tables(grids: list[Grid], options: FileSettings) -> list[SideTable]:
    """Those that are of a kind that we know."""
    tables = []
    for grid in grids:
        grid = as_tops(with_named_columns(grid, options), options.kind)
        evident = kind_by_headings(grid)
        kind = options.kind if options.kind in READERS else evident
        guessed = not evident and not options.columns and len(grid.roles) < 2 and bool(grid.rows)
        if guessed:
            grid, kind = with_guessed_columns(grid, kind)
        if kind:
            tables.append(SideTable(kind, grid, _by_well(grid, kind), guessed))
    return tables


def open_tables(path: Path, options: FileSettings) -> list[SideTable]:
    """The table of a text file, or those on the tabs of a workbook."""
    tables = find_tables(read_grids(path, options), options)
    if not tables:
        remedy = f"Name them with {file_setting(path, 'columns')}"
        raise InputError(path, "its columns cannot be told from their headings or their values", remedy)
    return tables


def _by_well(grid: Grid, kind: str) -> dict[str | None, list[Row]]:
    column = _column_of_wells(grid, kind)
    rows: dict[str | None, list[Row]] = defaultdict(list)
    well = None
    for row in grid.rows:
        cell = "" if column is None else cell_at(row.cells, column)
        if column is not None and cell not in rows and not _has_a_number(grid, row):
            continue  # A remark names no new well.
        # A blank under a well's name is a merged cell: the same well goes on.
        well = " ".join(cell.split()) or row.well or well
        rows[well].append(replace(row, well=well))
    return dict(rows) or {None: []}


def _column_of_wells(grid: Grid, kind: str) -> int | None:
    """A plain "name" is the well's, unless the table is of things that have names of their own."""
    roles = ("well",) if kind in ("tops", "lithology", "core") else ("well", "name")
    for role in roles:
        ranked = [(heading.rank, index) for index, heading in enumerate(grid.headings) if heading.role == role]
        if ranked:
            return min(ranked)[1]
    return None


def _has_a_number(grid: Grid, row: Row) -> bool:
    return any(grid.sheet.number(split_unit(cell)[0]) is not None for cell in row.cells)
