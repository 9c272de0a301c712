"""One well's rows of a table, read column by column in standard units, with a record of each guess."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision, Origin
from petrocore.errors import InputError
from petrocore.formats.tables._grid import Grid, Row
from petrocore.formats.tables._headings import TEXT_ROLES
from petrocore.formats.tables._remarks import remarked_depth_unit, stated_lengths
from petrocore.formats.text import (
    FOOT,
    Heading,
    Unit,
    cell_at,
    file_setting,
    find_unit,
    is_null_word,
    named_unit,
    nulls_in_column,
    split_unit,
)
from petrocore.settings.files import FileSettings

_DEEPEST_M = 15_000.0
"""A little beyond the longest wells drilled."""
_PLACES_NAMED = 5


@dataclass(frozen=True)
class WellTables:
    """What one file says of one well."""

    well: str | None
    tables: dict[str, pd.DataFrame]
    header: dict[str, float] = field(default_factory=dict)
    """Any of x, y, kb_m and water_depth_m."""
    decisions: tuple[Decision, ...] = ()
    columns: dict[str, str] = field(default_factory=dict)
    """The heading that each role was read from."""
    ignored: tuple[str, ...] = ()
    """The other headings."""
    metres_assumed: bool = False
    map_in_metres: bool = False
    """Whether the file states the unit of X and Y. If it does not, they are as it gives them."""


class Columns:
    """Gives each column by its role, and remembers which were read and what was decided."""

    def __init__(self, grid: Grid, rows: Sequence[Row], options: FileSettings) -> None:
        self.grid = grid
        self.options = options
        self.path = grid.sheet.path
        self.decisions = list(grid.decisions)
        self._used: dict[str, str] = {}
        self._metres_assumed = False
        self._map_in_metres = False
        self.rows = self._whole_rows(rows)

    def has(self, role: str) -> bool:
        """Whether a column of that role holds anything."""
        return self._index(role) is not None

    def first_of(self, *roles: str) -> str:
        """The first of these roles that the table has; the last if it has none."""
        return next((role for role in roles if self.has(role)), roles[-1])

    def heading(self, role: str) -> Heading:
        index = self._index(role)
        return Heading("") if index is None else self.grid.headings[index]

    def text(self, role: str) -> list[str]:
        index = self._index(role)
        if index is None:
            return [""] * len(self.rows)
        self._used[role] = self.grid.headings[index].text
        return [unicodedata.normalize("NFC", " ".join(cell_at(row.cells, index).split())) for row in self.rows]

    def numbers(self, role: str) -> Floats:
        """In the file's own unit, with NaN for nulls. Text that is no null is noted."""
        cells = [split_unit(cell)[0] for cell in self.text(role)]
        values = self.grid.sheet.numbers(cells)
        unread = [row for row in np.flatnonzero(np.isnan(values)) if not is_null_word(cells[row])]
        if unread:
            why = f'it holds text such as "{cells[unread[0]][:40]}"'
            self.note_rows(f"without {self.heading(role).text}", [self.rows[row] for row in unread], why)
        return np.where(nulls_in_column(values, self.options.nulls), np.nan, values)

    def lengths(self, role: str) -> Floats:
        """In metres. A unit typed in a cell holds over its column's."""
        if not self.has(role):
            return np.full(len(self.rows), np.nan)
        unit = self._depth_unit(role)
        typed = [split_unit(cell)[1] for cell in self.text(role)]
        if unit is None and not any(typed):
            self._metres_assumed = True
            self.note("depth unit", "m", "the file states none", "assumed", "depth_unit")
        of_column = named_unit(unit or "m", "m")
        factors = [(find_unit(spelling, "m") or of_column).factor for spelling in typed]
        metres: Floats = self.numbers(role) * np.array(factors)
        too_deep = np.abs(metres) > _DEEPEST_M
        if too_deep.any():
            cause = f"{self.heading(role).text} reaches {np.nanmax(np.abs(metres)):.0f} m, deeper than any well"
            raise self.error(cause, "Mend that value, or set", "depth_unit", self.where(too_deep)[0])
        return metres

    def coordinates(self, role: str) -> Floats:
        """In metres if the heading has a unit, and otherwise as they stand."""
        unit = self._length_unit(role)
        self._map_in_metres |= unit is not None
        return self.numbers(role) * (unit.factor if unit else 1.0)

    def where(self, mask: Mask | pd.Series) -> list[Row]:
        return [row for row, chosen in zip(self.rows, mask, strict=True) if chosen]

    def note(
        self, name: str, value: str | float | None, reason: str, origin: Origin, key: str = "", *, warning: bool = False
    ) -> None:
        """Record a decision, once. ``key`` is the file's setting that settles it."""
        setting = file_setting(self.path, key) if key else ""
        decision = Decision(f"{self.path.name}: {name}", value, reason, origin, setting, warning=warning)
        if decision not in self.decisions:
            self.decisions.append(decision)

    def note_rows(self, done: str, rows: Sequence[Row], why: str, *, warning: bool = True) -> None:
        if not rows:
            return
        places = ", ".join(row.place for row in rows[:_PLACES_NAMED])
        if len(rows) > _PLACES_NAMED:
            places += " and others"
        self.note(f"rows {done}", len(rows), f"{why} ({places})", "picked", warning=warning)

    def error(self, cause: str, remedy: str, key: str = "", row: Row | None = None) -> InputError:
        """With ``key``, the remedy ends in that setting of the file."""
        remedy = f"{remedy} {file_setting(self.path, key)}" if key else remedy
        return InputError(self.path, cause, remedy, row.place if row else "")

    def result(self, well: str | None, tables: dict[str, pd.DataFrame], **header: float) -> WellTables:
        """What the remarks state of the well's head holds over ``header``, which was worked out from the rows."""
        header |= self._stated_header()
        unused = [heading for heading in self.grid.headings if heading.text not in self._used.values()]
        return WellTables(
            well,
            tables,
            header={name: float(value) for name, value in header.items() if np.isfinite(value)},
            decisions=tuple(self.decisions),
            columns=self._used,
            ignored=tuple(heading.text for heading in unused if heading.text and heading.role != "well"),
            metres_assumed=self._metres_assumed,
            map_in_metres=self._map_in_metres,
        )

    def _whole_rows(self, rows: Sequence[Row]) -> list[Row]:
        """A row with a cell too many or too few has its values under the wrong headings."""
        width = len(self.grid.headings)
        fewest_cells = self._fewest_cells(rows)
        has_names = bool(self.grid.roles & TEXT_ROLES)
        whole, misshapen, prose = [], [], []
        for row in rows:
            if len(row.cells) >= fewest_cells and not any(row.cells[width:]):
                whole.append(row)
                continue
            numbers = sum(self.grid.sheet.number(cell) is not None for cell in row.cells)
            if numbers and (has_names or 2 * numbers > len(row.cells)):
                misshapen.append(row)
            else:
                prose.append(row)
        self.note_rows("passed over", prose, "they are remarks", warning=False)
        if len(misshapen) > len(whole) / 4 and not self.options.skip_bad_rows:
            cause = f"{len(misshapen[0].cells)} values, but the table has {width} columns"
            raise self.error(cause, "Mend that line, or save the table as CSV", row=misshapen[0])
        self.note_rows("left out", misshapen, f"they do not have the table's {width} columns")
        return whole

    def _fewest_cells(self, rows: Sequence[Row]) -> int:
        """A delimited row may stop short. Spaced ones may only if all stop alike, after the last known column."""
        if not self.grid.sheet.is_spaced:
            return 0
        if len({len(row.cells) for row in rows}) != 1:
            return len(self.grid.headings)
        return max((index for index, heading in enumerate(self.grid.headings) if heading.role), default=0) + 1

    def _index(self, role: str) -> int | None:
        """The most preferred column of that role that is not empty."""
        ranked = sorted((h.rank, index) for index, h in enumerate(self.grid.headings) if h.role == role)
        return next((index for _, index in ranked if any(cell_at(row.cells, index) for row in self.rows)), None)

    def _length_unit(self, role: str) -> Unit | None:
        return find_unit(self.heading(role).unit or "", "m")

    def _depth_unit(self, role: str) -> str | None:
        """A column without a unit has that of the table's other depths, or of its remarks."""
        if self.options.depth_unit:
            return self.options.depth_unit
        units = map(self._length_unit, (role, "md", "depth", "top", "base", "tvd", "tvdss"))
        return next((unit.name for unit in units if unit), None) or remarked_depth_unit(self.grid.remarks)

    def _stated_header(self) -> dict[str, float]:
        """A height without a unit has that of the depths. Coordinates without one stay as they are."""
        header: dict[str, float] = {}
        for stated in stated_lengths(self.grid.remarks, self.grid.sheet):
            factor = 1.0
            if stated.unit:
                factor = stated.unit.factor
                self._map_in_metres |= stated.name == "x"
            elif stated.name not in ("x", "y") and self._depths_are_in_feet():
                factor = FOOT
            header.setdefault(stated.name, stated.value * factor)
        return header

    def _depths_are_in_feet(self) -> bool:
        return "ft" in (self.options.depth_unit, self.heading("md").unit, remarked_depth_unit(self.grid.remarks))
