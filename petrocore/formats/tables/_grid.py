"""The table in a sheet: its remarks, its headings and its rows, however they are laid out."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs import RawRun, log_format, read_las
from petrocore.formats.tables._headings import TEXT_ROLES, VOCABULARY, read_heading
from petrocore.formats.text import (
    Header,
    HeaderRules,
    Heading,
    Line,
    Page,
    Sheet,
    cell_at,
    file_setting,
    find_header,
    is_summary,
    join_names,
    read_sheets,
)
from petrocore.settings.files import FileSettings

_HEADER_WITHIN_ROWS = 400
_WIDEST_RECORD = 40


@dataclass(frozen=True)
class Row:
    cells: list[str]
    place: str
    well: str | None = None
    """As named by the last line such as "Well: F-12" above it."""


@dataclass(frozen=True)
class Grid:
    sheet: Sheet
    headings: list[Heading]
    """Empty where the table has no header."""
    rows: list[Row]
    remarks: list[str]
    """The lines above the table."""
    decisions: list[Decision] = field(default_factory=list)

    @property
    def roles(self) -> set[str]:
        return {heading.role for heading in self.headings if heading.role}

    @property
    def usual_width(self) -> int:
        """How many cells most rows have, up to their last filled one."""
        widths = Counter(_filled_width(row.cells) for row in self.rows)
        return widths.most_common(1)[0][0] if widths else 0

    def column(self, index: int) -> list[str]:
        return [cell_at(row.cells, index) for row in self.rows]

    def unfolded(self, width: int) -> "Grid":
        """With a row for each record, where a line holds several of ``width`` cells."""
        rows = []
        for row in self.rows:
            records = (row.cells[start : start + width] for start in range(0, len(row.cells), width))
            rows += [replace(row, cells=record) for record in records if any(record)]
        reason = f"{self.sheet.path.name} repeats its {width} columns across the page"
        decision = Decision("several records to a line", None, reason, "guessed")
        return replace(self, rows=rows, decisions=[*self.decisions, decision])


def read_grids(path: Path, options: FileSettings, *, head: int | None = None) -> list[Grid]:
    """The grid of a text file, or one for each tab of a workbook. With ``head``, from that many bytes of text."""
    if log_format(path) == "las":
        return [_grid_of_las(run) for run in read_las(path, options) if run.curves]
    sheets = read_sheets(path, options, head=head)
    if options.sheet is not None:
        names = [sheet.name for sheet in sheets]
        if options.sheet not in names:
            remedy = f"Set {file_setting(path, 'sheet')} to one of: {', '.join(names)}"
            raise InputError(path, f'it has no tab "{options.sheet}"', remedy)
        sheets = [sheets[names.index(options.sheet)]]
    return [_grid_of_sheet(sheet, options) for sheet in sheets]


def _grid_of_las(run: RawRun) -> Grid:
    """Surveys, check-shots and plugs are sometimes delivered as LAS."""

    def as_cell(value: float) -> str:
        return "" if math.isnan(value) or value == run.null else repr(value)

    texts = [f"{curve.mnemonic} ({curve.unit})" if curve.unit else curve.mnemonic for curve in run.curves]
    columns = [curve.cells or list(map(as_cell, curve.values.tolist())) for curve in run.curves]
    cells = [list(row) for row in zip(*columns, strict=True)]
    sheet = Sheet(run.path, "", [texts, *cells], list(range(len(cells) + 1)), delimiter=",")
    rows = [Row(row, f"data row {number}", run.well) for number, row in enumerate(cells, 1)]
    remarks = [f"{item.mnemonic}: {item.value} {item.unit.lower()}" for item in run.items]
    return Grid(sheet, [read_heading(text) for text in texts], rows, remarks, list(run.decisions))


def _grid_of_sheet(sheet: Sheet, options: FileSettings) -> Grid:
    page = Page(sheet)
    page.values_in_comments = not any(line.numbers for line in page.lines() if not line.commented)
    header = find_header(page, _header_rules(options), range(min(len(page), _HEADER_WITHIN_ROWS)))
    start = header.row + 1 if header else _first_row_of_values(page)
    above = page.lines(stop=header.row if header else start)
    well = next((line.well for line in reversed(above) if line.well), None)

    rows = _rows_below(page, start, header, well)
    # The roles that the settings give are put in later, with the units that they give.
    headings = header.headings(_header_rules(FileSettings())) if header else []
    remarks = [line.text.strip() for line in above]
    grid = Grid(sheet, headings, rows, remarks, [*sheet.decisions, *_about_comments(page, start, rows)])
    record_width = _width_of_repeated_headings(grid)
    return replace(grid, headings=headings[:record_width]).unfolded(record_width) if record_width else grid


def _header_rules(options: FileSettings) -> HeaderRules:
    """Headings that the settings name count as known."""
    role_of = {str(name).casefold(): role for role, name in options.columns.items()}

    def read_named(text: str) -> Heading:
        role = role_of.get(text.casefold())
        return Heading(text, role) if role else read_heading(text)

    numbered = (int(name) - 1 for name, role in role_of.items() if name.isdecimal() and role in TEXT_ROLES)
    return HeaderRules(read_named, VOCABULARY.is_unit, text_roles=TEXT_ROLES, text_columns=frozenset(numbered))


def _first_row_of_values(page: Page) -> int:
    """Without a header: where lines with as many numbers as most have begin."""
    counts = [
        0 if page.is_remark(line) or re.search("[:=]", line.text) else line.numbers
        for line in page.lines(stop=2 * _HEADER_WITHIN_ROWS)
    ]
    ordered = sorted(filter(None, counts))
    usual = ordered[len(ordered) // 2] if ordered else 1
    return next((row for row, count in enumerate(counts) if count >= min(usual, 2)), len(page))


def _rows_below(page: Page, start: int, header: Header | None, well: str | None) -> list[Row]:
    """The rows of values, without rulers, comments, totals and the header where it comes again."""
    rows: list[Row] = []
    for row, line in enumerate(page.lines(start), start):
        if line.well:
            well = line.well
            continue
        if header and _is_part_of_header(page, row, header):
            continue
        if page.is_remark(line) or not any(map(str.isalnum, line.text)):
            continue
        cells = _cells_of(page, line, header)
        # A row may lack its numbers, as a pick that was not reached does. Among spaced words it looks like prose.
        has_several_cells = sum(map(bool, cells)) > 1 and not page.sheet.is_spaced
        continues_table = len(cells) > 1 and rows and header
        if line.numbers or has_several_cells or continues_table:
            rows.append(Row(cells, page.sheet.place(row), well))
    return [row for row in rows if not is_summary(next(filter(None, row.cells), ""))]


def _is_part_of_header(page: Page, row: int, header: Header) -> bool:
    if header.layout and header.layout.take_ruler(page[row].text):
        return True
    return row in header.continued_on or page[row].cells == page[header.row].cells


def _cells_of(page: Page, line: Line, header: Header | None) -> list[str]:
    if header and header.layout:
        return header.layout.split(line.text)
    return join_names(line.text) if page.sheet.is_spaced else line.cells


def _about_comments(page: Page, start: int, rows: list[Row]) -> list[Decision]:
    name = page.sheet.path.name
    commented = [row for row in range(start, len(page)) if page[row].commented and page[row].numbers]
    if commented and not page.values_in_comments:
        reason = f"they are behind a comment mark in {name}, from {page.sheet.place(commented[0])}"
        return [Decision("lines not read", len(commented), reason, "file")]
    if commented and rows:
        return [Decision("data behind #", None, f"every row of {name} is a comment", "guessed")]
    return []


def _width_of_repeated_headings(grid: Grid) -> int | None:
    """Headings that repeat across the page mean several records to a line."""
    if len(grid.roles) < 2:
        return None
    texts = [heading.text for heading in grid.headings]
    texts = texts[: _filled_width(texts)]
    widths = range(2, min(len(texts) - 1, _WIDEST_RECORD))
    return next((width for width in widths if texts[width:] == texts[:-width]), None)


def _filled_width(cells: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if cell), default=0)
