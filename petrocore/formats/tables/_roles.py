"""Roles of columns that their headings do not give: those in the settings, and those of a table of tops."""

import re
from dataclasses import replace

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.tables._grid import Grid
from petrocore.formats.tables._headings import DEPTH_ROLES, TIME_ROLES, VOCABULARY, WELL_DEPTH_ROLES
from petrocore.formats.tables._table_kinds import hinted_kind
from petrocore.formats.text import Heading, file_setting, find_unit, split_unit, words_of
from petrocore.settings.files import FileSettings

_ROCK = re.compile(
    r"(sand|silt|clay|mud|lime)(stone|y)?\b|shal[ey]|dolomit|marl|marga|coal|carvao|chalk|halit|anh?[iy]drit"
    r"|conglomera|arenito|folhelho|siltito|argilito|calcario|calcarenito|calcilutito"
)
_SETTLING_ROLES = frozenset({"zone", "name", "lithology", "inclination", "porosity", "permeability", "kb", "sample"})
"""With any of these, a table already has its names, or is of another kind."""
_ENDS_IN_BRACKETS = re.compile(r"(.*?) ?[(\[]([^(\[]*)[)\]]")
_SAMPLED_ROWS = 200


def with_named_columns(grid: Grid, options: FileSettings) -> Grid:
    """The roles and units that petrocore.toml gives, over those of the headings."""
    units = {name.casefold(): VOCABULARY.unit_in(unit) for name, unit in options.units.items()}
    headings = []
    for heading in grid.headings:
        set_unit = next(filter(None, map(units.get, _names_of(heading))), None)
        role = None if heading.role in options.columns else heading.role
        headings.append(replace(heading, role=role, unit=set_unit or heading.unit))
    if options.columns and not headings:
        headings = [Heading(f"column {number}") for number in range(1, grid.usual_width + 1)]
    for role, column in options.columns.items():
        index = _index_of(column, headings, grid)
        headings[index] = Heading(headings[index].text, role, rank=-1, unit=headings[index].unit)
    return replace(grid, headings=headings)


def _names_of(heading: Heading) -> tuple[str, str]:
    """A setting may name a column without its brackets, or with them."""
    whole = heading.text.casefold()
    return re.split(r" ?[(\[]", whole)[0], whole


def _index_of(column: str | int, headings: list[Heading], grid: Grid) -> int:
    for index, heading in enumerate(headings):
        if column == index + 1 or str(column).casefold() in _names_of(heading):
            return index
    offered = ", ".join(heading.text for heading in headings)
    remedy = f"Set {file_setting(grid.sheet.path, 'columns')} from: {offered}"
    raise InputError(grid.sheet.path, f"it has no column {column!r}", remedy)


def as_tops(grid: Grid, kind: str | None) -> Grid:
    """Layouts that the headings alone misdescribe: names under "Top" or an unknown heading, or a column to a zone."""
    kind = kind or hinted_kind(grid)
    if not grid.rows or grid.roles & _SETTLING_ROLES or kind not in (None, "tops", "lithology"):
        return grid
    if grid.roles & DEPTH_ROLES:
        return _with_column_of_names(grid, kind)
    if kind == "tops" and "well" in grid.roles:
        return _with_a_row_to_a_pick(grid)
    return grid


def _with_a_row_to_a_pick(grid: Grid) -> Grid:
    """From a row for each well and a column for each zone."""
    well = next(index for index, heading in enumerate(grid.headings) if heading.role == "well")
    zones = {index: heading for index, heading in enumerate(grid.headings) if heading.role is None and heading.text}
    rows = [
        replace(row, cells=[row.cells[well], _without_length_unit(zone.text), row.cells[index]])
        for row in grid.rows
        for index, zone in zones.items()
        if max(index, well) < len(row.cells) and grid.sheet.number(row.cells[index]) is not None
    ]
    units = {zone.unit for zone in zones.values() if zone.unit}
    depth = Heading("its cells", "depth", unit=units.pop() if len(units) == 1 else None)
    return replace(grid, headings=[grid.headings[well], Heading("its headings", "zone"), depth], rows=rows)


def _without_length_unit(text: str) -> str:
    match = _ENDS_IN_BRACKETS.fullmatch(text)
    # In "Sand (F)" the capital is part of the name.
    return match[1] if match and match[2].islower() and find_unit(match[2], "m") else text


def _with_column_of_names(grid: Grid, kind: str | None) -> Grid:
    if kind is None and (grid.roles & TIME_ROLES or not grid.roles & WELL_DEPTH_ROLES):
        return grid
    for index, heading in enumerate(grid.headings):
        if heading.role not in (None, "top"):
            continue
        is_unknown = heading.role is None
        cells = grid.column(index)[:_SAMPLED_ROWS]
        if not _are_names(cells, must_vary=kind is None and is_unknown):
            continue
        are_beds = kind != "tops" and is_unknown and {"top", "base"} <= grid.roles and _are_rocks(cells)
        headings = list(grid.headings)
        headings[index] = replace(heading, role="lithology" if are_beds else "zone")
        path = grid.sheet.path
        reason = "it is the first column of words"
        guess = Decision(f"{path.name}: names", heading.text, reason, "guessed", file_setting(path, "columns"))
        return replace(grid, headings=headings, decisions=[*grid.decisions, guess])
    return grid


def _are_names(cells: list[str], *, must_vary: bool) -> bool:
    worded = [cell for cell in cells if any(map(str.isalpha, split_unit(cell)[0]))]
    are_varied = len(set(worded)) >= min(len(cells), 3)
    return len(worded) > 0.8 * len(cells) and (are_varied or not must_vary)


def _are_rocks(cells: list[str]) -> bool:
    """A zone may be named for its rock, but has a name of its own before that."""
    return sum(bool(_ROCK.match(" ".join(words_of(cell)))) for cell in cells) > 0.7 * len(cells)
