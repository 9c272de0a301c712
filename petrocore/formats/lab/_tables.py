"""Tables of plugs, of transit times or velocities, and of system delays."""

import re
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.lab._quantities import read_quantity
from petrocore.formats.lab._words import (
    CYCLES,
    FLUIDS,
    LITHOLOGIES,
    QUANTITIES,
    VOCABULARY,
    WAVES,
    choices,
    read_heading,
    stated_unit,
)
from petrocore.formats.text import (
    Header,
    HeaderRules,
    Heading,
    Page,
    Sheet,
    cell_at,
    file_setting,
    find_header,
    is_summary,
    key_of,
)
from petrocore.settings.files import FileSettings

TableKind = Literal["plugs", "measurements", "delays"]

_HEADER_WITHIN_ROWS = 30
_PICKS = frozenset({"p", "s1", "s2", "vp", "vs1", "vs2"})
_TEXT_ROLES = frozenset({"plug", "rock", "lithology", "fluid", "cycle", "wave"})
_WORDS = {"fluid": FLUIDS, "cycle": CYCLES, "wave": WAVES, "lithology": LITHOLOGIES}
_REQUIRED = {"measurements": ("plug", "pressure_psi"), "plugs": ("plug",), "delays": ("wave",)}
_COMMENT = re.compile(r"#(?! ?\d)")
"""A mark before a digit, as in "#12", begins a plug's number."""


@dataclass
class LabTable:
    kind: TableKind
    frame: pd.DataFrame
    """In standard names and units."""
    headings: dict[str, str]
    """The heading that each role was read from."""
    ignored: list[str]
    decisions: list[Decision] = field(default_factory=list)


@dataclass(frozen=True)
class LabHeader:
    kind: TableKind
    lines: Header
    headings: list[Heading]


def find_lab_header(sheet: Sheet, *, declared: bool = False) -> LabHeader | None:
    """Plugs with depths are a well's routine core analysis, unless the file is ``declared`` to be the lab's."""

    def is_of_the_lab(headings: list[Heading]) -> bool:
        return _kind_of(headings, declared=declared) is not None

    rules = HeaderRules(read_heading, VOCABULARY.is_unit, needs=is_of_the_lab, text_roles=_TEXT_ROLES)
    header = find_header(Page(sheet), rules, range(min(len(sheet.rows), _HEADER_WITHIN_ROWS)))
    if header is None:
        return None
    headings = header.headings(rules)
    kind = _kind_of(headings, declared=declared)
    return LabHeader(kind, header, headings) if kind else None


def _kind_of(headings: list[Heading], *, declared: bool) -> TableKind | None:
    roles = {heading.role for heading in headings}
    if {"plug", "pressure"} <= roles and roles & _PICKS:
        return "measurements"
    if {"wave", "delay"} <= roles:
        return "delays"
    describes_plugs = "plug" in roles and roles & {"length", "mass", "porosity"} and "pressure" not in roles
    return "plugs" if describes_plugs and (declared or "depth" not in roles) else None


def read_table(sheet: Sheet, header: LabHeader, options: FileSettings) -> LabTable:
    texts = header.lines.texts
    columns = _columns_by_role(sheet, header)
    used = {role: texts[column] for role, column in columns.items()}
    ignored = [text for text in texts if text and text not in used.values()]
    rows, decisions = _rows_of_values(sheet, header.lines, columns["wave" if header.kind == "delays" else "plug"])

    frame = pd.DataFrame()
    for role, column in columns.items():
        cells = {row: cell_at(sheet.rows[row], column) for row in rows}
        if role in QUANTITIES:
            unit = stated_unit(header.headings[column])
            values, about_unit = read_quantity(sheet, role, used[role], unit, cells, options)
            frame[QUANTITIES[role].column] = values
            decisions += about_unit
        else:
            frame[role] = pd.Series(_read_words(sheet, role, cells), dtype="str")
    if header.kind == "measurements":
        decisions += _fill_merged_cells(sheet, frame)
    _refuse_empty_keys(sheet, frame[list(_REQUIRED[header.kind])], rows)
    return LabTable(header.kind, frame, used, ignored, decisions)


def _columns_by_role(sheet: Sheet, header: LabHeader) -> dict[str, int]:
    texts = header.lines.texts
    columns: dict[str, int] = {}
    for column, heading in enumerate(header.headings):
        if heading.role is None or heading.role == "depth":
            continue
        if heading.role in columns:
            cause = f'"{texts[columns[heading.role]]}" and "{texts[column]}" name the same thing'
            raise InputError(sheet.path, cause, "Rename the one that is not to be used", sheet.place(header.lines.row))
        columns[heading.role] = column
    return columns


def _rows_of_values(sheet: Sheet, header: Header, name_column: int) -> tuple[list[int], list[Decision]]:
    headings = header.texts
    header_rows = [sheet.rows[row] for row in (header.row, *header.continued_on)]
    rows: list[int] = []
    remarks: list[int] = []
    short: list[int] = []
    for row, cells in enumerate(sheet.rows[header.row :], header.row):
        if cells in header_rows:
            continue
        if _is_remark(sheet, cells, name_column):
            remarks.append(row)
            continue
        if any(cells[len(headings) :]) or (len(cells) < len(headings) and sheet.is_spaced):
            cause = f"{len(cells)} values, but {len(headings)} headings"
            remedy = f"Mend that line, or set {file_setting(sheet.path, 'delimiter')}"
            raise InputError(sheet.path, cause, remedy, sheet.place(row))
        if remarks[-1:] == [row - 1] and not cell_at(cells, name_column):
            cause = f"the row has no {headings[name_column]}, and the line above may or may not be its name"
            raise InputError(sheet.path, cause, "Write the name in the row itself", sheet.place(row))
        if any(headings[len(cells) :]):
            short.append(row)
        rows.append(row)
    if not rows:
        raise InputError(sheet.path, "it has no rows of values", "Export it again", sheet.place(header.row))
    return rows, [
        *_warn(sheet, "rows left out", remarks, "is a remark, a sum or a name alone"),
        *_warn(sheet, "short rows", short, "has fewer values than headings, and its last columns are taken as empty"),
    ]


def _is_remark(sheet: Sheet, cells: list[str], name_column: int) -> bool:
    is_text_alone = sum(map(bool, cells)) == 1 and all(sheet.number(cell) is None for cell in cells)
    is_total = is_summary(cells[0]) or is_summary(cell_at(cells, name_column))
    return is_text_alone or is_total or bool(_COMMENT.match(cells[0]))


def _warn(sheet: Sheet, name: str, rows: list[int], of_the_first: str) -> list[Decision]:
    if not rows:
        return []
    reason = f"{sheet.path.name}, {sheet.place(rows[0])}, {of_the_first}"
    return [Decision(name, len(rows), reason, "guessed", warning=True)]


def _read_words(sheet: Sheet, role: str, cells: dict[int, str]) -> list[str | None]:
    """Names stay as they are. A fluid or a lithology may be one that is not known, but a cycle or a wave may not."""
    known = _WORDS.get(role)
    words: list[str | None] = []
    for row, cell in cells.items():
        word = " ".join(cell.split())
        if known and word:
            if role in ("cycle", "wave") and key_of(word) not in known:
                cause = f'"{cell[:40]}" is not a {role}'
                raise InputError(sheet.path, cause, f"Write {choices(known)}", sheet.place(row))
            word = known.get(key_of(word), word.lower())
        words.append(word or None)
    return words


def _fill_merged_cells(sheet: Sheet, frame: pd.DataFrame) -> list[Decision]:
    """A plug's name, fluid, leg and length are often written only on the first row to which they apply."""
    blanks = frame.isna().sum().sum()
    frame["plug"] = frame["plug"].ffill()
    if "fluid" in frame:
        frame["fluid"] = frame.groupby("plug", dropna=False)["fluid"].ffill()
    of_one_run = [name for name in ("plug", "fluid") if name in frame]
    for name in ("cycle", "length_mm"):
        if name in frame:
            frame[name] = frame.groupby(of_one_run, dropna=False)[name].ffill()
    filled = int(blanks - frame.isna().sum().sum())
    reason = f"in {sheet.path.name}, an empty plug, fluid, cycle or length repeats the one above it"
    return [Decision("cells filled", filled, reason, "guessed")] if filled else []


def _refuse_empty_keys(sheet: Sheet, keys: pd.DataFrame, rows: list[int]) -> None:
    for name, values in keys.items():
        empty = values.isna().to_numpy()
        if empty.any():
            cause = f"the row has no {str(name).partition('_')[0]}"
            raise InputError(sheet.path, cause, "Fill it in or delete it", sheet.place(rows[int(empty.argmax())]))
