"""Tables of plugs, of transit times or velocities, and of system delays."""

import re
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.lab._words import CYCLES, FLUIDS, LITHOLOGIES, QUANTITIES, WAVES, is_unit, key_of, role_of
from petrocore.formats.text import Sheet, file_setting
from petrocore.settings.files import FileSettings

TableKind = Literal["plugs", "measurements", "delays"]

_HEADER_WITHIN = 30
_PICKS = frozenset(["p", "s1", "s2", "vp", "vs1", "vs2"])
_NO_VALUE = frozenset(["", "na", "nan", "nd", "null", "none", "nm"])
_WITH_UNIT = re.compile(r"([\d.,]{1,20}) ?(?![eEdD][-+\d])([^\W\d]\S{0,9}|%)")
_NULLS = (-999.25, -999.0, -9999.0)
_SUMS = frozenset(["total", "totals", "sum", "subtotal", "mean", "average", "media", "soma"])
_WORDS = {"fluid": FLUIDS, "cycle": CYCLES, "wave": WAVES, "lithology": LITHOLOGIES}


@dataclass
class LabTable:
    kind: TableKind
    frame: pd.DataFrame
    """In standard names and units."""
    headings: dict[str, str]
    ignored: list[str]
    decisions: list[Decision] = field(default_factory=list)


def find_header(sheet: Sheet, *, declared: bool = False) -> tuple[int, TableKind] | None:
    """Plugs with depths are a well's routine core analysis, unless the file is ``declared`` to be the lab's."""
    for index, row in enumerate(sheet.rows[:_HEADER_WITHIN]):
        roles = {found[0] for cell in row[:200] if (found := role_of(cell))}
        if {"plug", "pressure"} <= roles and roles & _PICKS:
            return index, "measurements"
        if {"wave", "delay"} <= roles:
            return index, "delays"
        is_plugs = "plug" in roles and roles & {"length", "mass", "porosity"} and "pressure" not in roles
        if is_plugs and (declared or "depth" not in roles):
            return index, "plugs"
    return None


def read_table(sheet: Sheet, header: int, kind: TableKind, options: FileSettings) -> LabTable:
    headings = sheet.rows[header]
    columns: dict[str, tuple[int, str]] = {}
    for index, heading in enumerate(headings):
        if (found := role_of(heading)) and found[0] != "depth":
            if found[0] in columns:
                cause = f'"{headings[columns[found[0]][0]]}" and "{heading}" name the same thing'
                raise InputError(sheet.path, cause, "Rename the one that is not to be used", sheet.place(header))
            columns[found[0]] = index, found[1]
    first = header + 1
    below = sheet.rows[first] if first < len(sheet.rows) else []
    if any(map(is_unit, below)) and all(is_unit(cell) or not key_of(cell) for cell in below):
        stated = dict(enumerate(map(key_of, below)))
        columns = {role: (index, unit or stated.get(index, "")) for role, (index, unit) in columns.items()}
        first += 1

    used = {role: headings[index] for role, (index, _) in columns.items()}
    table = LabTable(kind, pd.DataFrame(), used, [each for each in headings if each and each not in used.values()])
    rows = _rows_of_values(sheet, header, first, columns["wave" if kind == "delays" else "plug"][0], table.decisions)
    for role, (index, unit) in columns.items():
        cells = {row: "".join(sheet.rows[row][index : index + 1]) for row in rows}
        if role in QUANTITIES:
            unit = key_of(options.units.get(used[role], "")) or unit
            if role == "porosity" and options.porosity_unit:
                unit = key_of(options.porosity_unit)
            table.frame[QUANTITIES[role].column] = _numbers(sheet, role, unit, cells, table, options)
        else:
            table.frame[role] = pd.Series(_words(sheet, role, cells), dtype="str")
    _fill_merged_cells(sheet, table, rows)
    return table


def _rows_of_values(sheet: Sheet, header: int, first: int, name_column: int, decisions: list[Decision]) -> list[int]:
    headings, rows, remarks, short = sheet.rows[header], [], [], []
    for index, row in enumerate(sheet.rows[first:], first):
        if row == headings or row == sheet.rows[first - 1]:
            continue
        # "#12" is a plug's number, and "#12 was cracked" alone is a remark.
        is_comment = re.match(r"#(?! ?\d)", row[0])
        is_remark = is_comment or (sum(map(bool, row)) == 1 and all(sheet.number(cell) is None for cell in row))
        if is_remark or _SUMS & {key_of(cell) for cell in (row[0], *row[name_column : name_column + 1])}:
            remarks.append(index)
            continue
        if any(row[len(headings) :]) or (len(row) < len(headings) and sheet.delimiter == " "):
            cause = f"{len(row)} values, but {len(headings)} headings"
            remedy = f"Mend that line, or set {file_setting(sheet.path, 'delimiter')}"
            raise InputError(sheet.path, cause, remedy, sheet.place(index))
        if remarks[-1:] == [index - 1] and not any(row[name_column : name_column + 1]):
            cause = f"the row has no {headings[name_column]}, and the line above may or may not be its name"
            raise InputError(sheet.path, cause, "Write the name in the row itself", sheet.place(index))
        if any(headings[len(row) :]):
            short.append(index)
        rows.append(index)
    if not rows:
        raise InputError(sheet.path, "it has no rows of values", "Export it again", sheet.place(header))
    for name, found, what in (
        ("rows left out", remarks, "is a remark, a sum or a name alone"),
        ("short rows", short, "has fewer values than headings, and its last columns are taken as empty"),
    ):
        if found:
            reason = f"{sheet.path.name}, {sheet.place(found[0])}, {what}"
            decisions.append(Decision(name, len(found), reason, "guessed", warning=True))
    return rows


def _words(sheet: Sheet, role: str, cells: dict[int, str]) -> list[str | None]:
    known = _WORDS.get(role, {})
    for row, cell in cells.items() if role in ("cycle", "wave") else ():
        if cell and key_of(cell) not in known:
            remedy = f"Write {' or '.join(dict.fromkeys(known.values()))}"
            raise InputError(sheet.path, f'"{cell[:40]}" is not a {role}', remedy, sheet.place(row))
    texts = (" ".join(cell.split()) for cell in cells.values())
    return [(known.get(key_of(text), text.lower()) if known else text) or None for text in texts]


def _numbers(
    sheet: Sheet, role: str, unit: str, cells: dict[int, str], table: LabTable, options: FileSettings
) -> Floats:
    heading, quantity = table.headings[role], QUANTITIES[role]
    typed = {row: found for row, cell in cells.items() if (found := _WITH_UNIT.fullmatch(cell))}
    units = {key_of(found[2]) for found in typed.values()} | ({unit} - {""})
    if typed and len(units) == 1 and units <= set(quantity.factors):
        cells, unit = cells | {row: found[1] for row, found in typed.items()}, units.pop()
    values = sheet.numbers(list(cells.values()))
    values = np.where(np.isin(values, _NULLS if options.nulls is None else options.nulls), -np.inf, values)
    for (row, cell), value in zip(cells.items(), values, strict=True):
        if (np.isnan(value) and key_of(cell) not in _NO_VALUE) or -np.inf < value < 0 or value > 1e12:
            cause = f'"{cell[:40]}" is not a possible value of {heading}'
            raise InputError(sheet.path, cause, "Mend it, or leave the cell empty", sheet.place(row))
    values = np.where(np.isfinite(values), values, np.nan)
    if np.isnan(values).all():
        return values

    median = float(np.nanmedian(values))
    key = heading if re.fullmatch(r"\w+", heading, re.ASCII) else f'"{heading}"'
    setting = file_setting(sheet.path, "porosity_unit" if role == "porosity" else f"units.{key}")
    low, high = quantity.usual
    is_set = heading in options.units or (role == "porosity" and options.porosity_unit)
    if unit in quantity.factors and (is_set or low <= median * quantity.factors[unit] <= high):
        return values * quantity.factors[unit]
    fitting = [each for each in quantity.unstated if low <= median * quantity.factors[each] <= high]
    # A spreadsheet keeps 18.8 % as 0.188, so only porosity may contradict its heading.
    if len(fitting) == 1 and (not unit or role == "porosity"):
        reason = f"{sheet.path.name} has values about {median:g} there, which fit no other usual unit"
        table.decisions.append(Decision(f"unit of {heading}", fitting[0], reason, "guessed", setting, (), bool(unit)))
        return values * quantity.factors[fitting[0]]
    cause = f"values about {median:g} do not fit the unit of {heading}" if unit else f"{heading} has no unit"
    raise InputError(sheet.path, cause, f"Put the unit in the heading, or set {setting}")


def _fill_merged_cells(sheet: Sheet, table: LabTable, rows: list[int]) -> None:
    """A plug's name, fluid, leg and length are often written only on the first row to which they apply."""
    frame = table.frame
    if table.kind == "measurements":
        blanks = frame.isna().sum().sum()
        frame["plug"] = frame["plug"].ffill()
        for run, names in ((["plug"], ("fluid",)), (["plug", "fluid"], ("cycle", "length_mm"))):
            for name in (name for name in names if name in frame):
                frame[name] = frame.groupby([key for key in run if key in frame], dropna=False)[name].ffill()
        if filled := int(blanks - frame.isna().sum().sum()):
            reason = f"in {sheet.path.name}, an empty plug, fluid, cycle or length repeats the one above it"
            table.decisions.append(Decision("cells filled", filled, reason, "guessed"))
    for name in {"measurements": ("plug", "pressure_psi"), "plugs": ("plug",), "delays": ("wave",)}[table.kind]:
        if (empty := frame[name].isna().to_numpy()).any():
            place = sheet.place(rows[int(empty.argmax())])
            raise InputError(sheet.path, f"the row has no {name.partition('_')[0]}", "Fill it in or delete it", place)
