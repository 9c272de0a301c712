"""One well's rows of a table, read column by column in standard units, with a record of each guess."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision, Origin
from petrocore.errors import InputError
from petrocore.formats.tables._grid import Grid, Row
from petrocore.formats.tables._headings import TEXT_ROLES, Heading, read_heading, split_unit, words_of
from petrocore.formats.text import FOOT, file_setting
from petrocore.settings.files import FileSettings

METRES = {"m": 1.0, "ft": FOOT, "0.1 in": 0.00254, "in": 0.0254, "cm": 0.01, "mm": 0.001}
DEEPEST_M = 15_000.0
_NULLS = (-999.25, -999.0, -9999.0, -99999.0, -999.99, -9999.25, -9999.99, -999999.0, 1e30, -1e30)
_BLANKS = frozenset(["", "na", "nan", "null", "none", "nd", "nm", "np", "nmp"])
_STATED = {
    "x": r"(?:(?:well ?head|surface) )?(?:x|easting)(?: coord(?:inate)?)?|surface ew|utm [xe]",
    "y": r"(?:(?:well ?head|surface) )?(?:y|northing)(?: coord(?:inate)?)?|surface ns|utm [yn]",
    "kb_m": r"(?:r?kb|ekb|rt|rte|kelly bushing|rotary table|drill floor)(?: elev(?:ation)?| height)?|mesa rotativa"
    r"|well datum|(?:elevation|elev) (?:of )?(?:r?kb|rt)",
    "water_depth_m": r"water depth|lamina d(?: |e )?agua",
}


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
    def __init__(self, grid: Grid, rows: Sequence[Row], options: FileSettings) -> None:
        self.grid, self.options, self.path = grid, options, grid.sheet.path
        self.decisions = list(grid.decisions)
        self._used: dict[str, str] = {}
        self._metres_assumed = self._map_in_metres = False
        self.rows = self._whole(rows)

    def _whole(self, rows: Sequence[Row]) -> list[Row]:
        """A row with a cell too many or too few has its values under the wrong headings."""
        width, spaced = len(self.grid.headings), self.grid.sheet.delimiter == " "
        last = max((i for i, heading in enumerate(self.grid.headings) if heading.role), default=0)
        shortest = last + 1 if spaced and len({len(row.cells) for row in rows}) == 1 else width if spaced else 0
        whole, bad, prose = [], [], []
        for row in rows:
            numbers = sum(self.grid.sheet.number(cell) is not None for cell in row.cells)
            if len(row.cells) >= shortest and not any(row.cells[width:]):
                whole.append(row)
            elif numbers and (2 * numbers > len(row.cells) or self.grid.roles & TEXT_ROLES):
                bad.append(row)
            else:
                prose.append(row)
        self.note_rows("passed over", prose, "they are remarks", warning=False)
        if bad and (len(bad) > len(whole) / 4) and not self.options.skip_bad_rows:
            cause = f"{len(bad[0].cells)} values, but the table has {width} columns"
            raise InputError(self.path, cause, "Mend that line, or save the table as CSV", bad[0].place)
        self.note_rows("left out", bad, f"they do not have the table's {width} columns")
        return whole

    def note(
        self, name: str, value: str | float | None, reason: str, origin: Origin, key: str = "", *, warning: bool = False
    ) -> None:
        setting = file_setting(self.path, key) if key else ""
        decision = Decision(f"{self.path.name}: {name}", value, reason, origin, setting, warning=warning)
        if decision not in self.decisions:
            self.decisions.append(decision)

    def note_rows(self, done: str, rows: Sequence[Row], why: str, *, warning: bool = True) -> None:
        if rows:
            places = ", ".join(row.place for row in rows[:5]) + (" and others" if len(rows) > 5 else "")
            self.note(f"rows {done}", len(rows), f"{why} ({places})", "picked", warning=warning)

    def where(self, mask: Sequence[bool] | np.ndarray) -> list[Row]:
        return [row for row, chosen in zip(self.rows, mask, strict=True) if chosen]

    def error(self, cause: str, remedy: str, key: str = "", row: Row | None = None) -> InputError:
        remedy = f"{remedy} {file_setting(self.path, key)}" if key else remedy
        return InputError(self.path, cause, remedy, row.place if row else "")

    def has(self, role: str) -> bool:
        """Whether a column of that role holds anything."""
        return self._index(role) is not None

    def _index(self, role: str) -> int | None:
        ranked = sorted((h.rank, i) for i, h in enumerate(self.grid.headings) if h.role == role)
        return next((i for _, i in ranked if any(i < len(row.cells) and row.cells[i] for row in self.rows)), None)

    def heading(self, role: str) -> Heading:
        index = self._index(role)
        return Heading("") if index is None else self.grid.headings[index]

    def text(self, role: str) -> list[str]:
        index = self._index(role)
        if index is None:
            return [""] * len(self.rows)
        self._used[role] = self.grid.headings[index].text
        cells = (row.cells[index] if index < len(row.cells) else "" for row in self.rows)
        return [unicodedata.normalize("NFC", " ".join(cell.split())) for cell in cells]

    def numbers(self, role: str) -> Floats:
        cells = [split_unit(cell)[0] for cell in self.text(role)]
        values = self.grid.sheet.numbers(cells)
        odd = [np.isnan(v) and "".join(words_of(c)) not in _BLANKS for c, v in zip(cells, values, strict=True)]
        if any(odd):
            why = f'it holds text such as "{cells[odd.index(True)][:40]}"'
            self.note_rows(f"without {self.heading(role).text}", self.where(odd), why)
        nulls = _NULLS if self.options.nulls is None else self.options.nulls
        return np.where(np.isin(values, nulls) | (np.abs(values) >= 1e20), np.nan, values)

    def lengths(self, role: str) -> Floats:
        """In metres. A column without a unit has that of the table's other depths."""
        if not self.has(role):
            return np.full(len(self.rows), np.nan)
        depths = (self.heading(each).unit for each in (role, "md", "depth", "top", "base", "tvd", "tvdss"))
        unit: str | None = self.options.depth_unit or next((u for u in depths if u in METRES), self._remarked_unit())
        typed = [split_unit(cell)[1] for cell in self.text(role)]
        if unit is None and not any(typed):
            self._metres_assumed = True
            self.note("depth unit", "m", "the file states none", "assumed", "depth_unit")
        values: Floats = self.numbers(role) * np.array([METRES.get(each, METRES[unit or "m"]) for each in typed])
        if (beyond := np.abs(values) > DEEPEST_M).any():
            cause = f"{self.heading(role).text} reaches {np.nanmax(np.abs(values)):.0f} m, deeper than any well"
            raise self.error(cause, "Mend that value, or set", "depth_unit", self.where(beyond)[0])
        return values

    def coordinates(self, role: str) -> Floats:
        self._map_in_metres |= self.heading(role).unit in METRES
        return self.numbers(role) * METRES.get(self.heading(role).unit or "m", 1.0)

    def _remarked_unit(self) -> str | None:
        for remark in self.grid.remarks:
            text = " ".join(words_of(remark))
            if said := re.search(r"\b(?:depths?|units?|unidades?|profundidades?) (?:are )?(?:in |em )?(\w+)$", text):
                unit = read_heading(f"depth ({said[1]})").unit
                if unit in METRES:
                    return unit
        return None

    def stated(self) -> dict[str, float]:
        """The position, rig floor and water depth that remarks such as "KB: 25 m" give."""
        found: dict[str, float] = {}
        for remark in self.grid.remarks:
            for key, value, unit in re.findall(r"([^:=\t]{1,80})[:=]\s*([-+]?\d[\d.,]*)[ \t(]*(ft|feet|m\b)?", remark):
                label = " ".join(words_of(re.sub(r"\(.*\)", "", key)))
                name = next((name for name, pattern in _STATED.items() if re.fullmatch(pattern, label)), None)
                if name and (number := self.grid.sheet.number(value.rstrip(".,"))) is not None:
                    feet = unit.startswith("f") or re.search(r"\((ft|feet)\)", key)
                    if not feet and not unit and name not in "xy":
                        feet = "ft" in (self.options.depth_unit, self.heading("md").unit, self._remarked_unit())
                    self._map_in_metres |= name == "x" and bool(feet or unit)
                    found.setdefault(name, number * (FOOT if feet else 1.0))
        return found

    def result(self, well: str | None, tables: dict[str, pd.DataFrame], **header: float) -> WellTables:
        ignored = tuple(h.text for h in self.grid.headings if h.text not in self._used.values() and h.role != "well")
        known = {name: float(value) for name, value in (header | self.stated()).items() if np.isfinite(value)}
        ignored = tuple(filter(None, ignored))
        units = (self._metres_assumed, self._map_in_metres)
        return WellTables(well, tables, known, tuple(self.decisions), self._used, ignored, *units)
