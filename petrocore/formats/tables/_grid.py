"""Find the table in a sheet: its remarks, its headings and its rows, however they are laid out."""

import math
import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs import RawRun, log_format, read_las
from petrocore.formats.tables._headings import TEXT_ROLES, Heading, is_unit, read_heading, split_unit
from petrocore.formats.tables._spaced import SpacedLayout, heading_splits, is_ruler, join_names
from petrocore.formats.text import Sheet, file_setting, parse_number, read_sheets, read_text
from petrocore.settings.files import FileSettings

_COMMENT = re.compile(r"\s*(#+(?!DIV/0|N/[AD]|REF!|VAL|NUM!|NÚM!|NAME\?|NOME\?)|!|//)")
"""A spreadsheet's error values start with # too."""
_SUMMARY = re.compile(r"(totals?|sum|soma|mean|average|m[eé]dia|min|max)\W*", re.IGNORECASE)
_WELL_LINE = re.compile(
    r"\W*(?:well ?(?:bore)? ?(?:name)?|po[cç]o|nome do po[cç]o)[ \t.]*[:=][\s\"]*(\S.*?)(?:\"|\t| {3}|$)", re.IGNORECASE
)
_HEADER_SEARCH_LINES = 400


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


@dataclass(frozen=True)
class _Line:
    cells: list[str]
    text: str
    place: str
    commented: bool

    @cached_property
    def numbers(self) -> int:
        return sum(parse_number(split_unit(cell)[0], "either") is not None for cell in self.cells)


def read_grids(path: Path, options: FileSettings, *, head: int | None = None) -> list[Grid]:
    if log_format(path) == "las":
        return [_grid_of_las(run) for run in read_las(path, options) if run.curves]
    sheets = read_sheets(path, options, head=head)
    if options.sheet is not None:
        names = [sheet.name for sheet in sheets]
        if options.sheet not in names:
            remedy = f"Set {file_setting(path, 'sheet')} to one of: {', '.join(names)}"
            raise InputError(path, f'it has no tab "{options.sheet}"', remedy)
        sheets = [sheets[names.index(options.sheet)]]
    spaced = bool(sheets) and sheets[0].delimiter == " "
    text = read_text(path, options.encoding, head=head).text.split("\n") if spaced else None
    return [_grid_of(sheet, _lines_of(sheet, text), options) for sheet in sheets]


def _grid_of_las(run: RawRun) -> Grid:
    """Surveys, check-shots and plugs are sometimes delivered as LAS."""
    texts = [f"{curve.mnemonic} ({curve.unit})" if curve.unit else curve.mnemonic for curve in run.curves]
    columns = [
        curve.cells
        or ["" if math.isnan(value) or value == run.null else repr(value) for value in curve.values.tolist()]
        for curve in run.curves
    ]
    cells = [list(row) for row in zip(*columns, strict=True)]
    sheet = Sheet(run.path, "", [texts, *cells], list(range(len(cells) + 1)), delimiter=",")
    rows = [Row(row, f"data row {number}", run.well) for number, row in enumerate(cells, 1)]
    remarks = [f"{item.mnemonic}: {item.value} {item.unit.lower()}" for item in run.items]
    return Grid(sheet, [read_heading(text) for text in texts], rows, remarks, list(run.decisions))


def _lines_of(sheet: Sheet, raw: list[str] | None) -> list[_Line]:
    lines = []
    for index, cells in enumerate(sheet.rows):
        text = raw[sheet.lines[index] - 1] if raw else "\t".join(cells)
        if mark := _COMMENT.match(text):
            # Blanked, not cut, so that fixed-width columns stay where they are.
            text = " " * mark.end() + text[mark.end() :]
            first = cells[0].lstrip("#!/ ")
            cells = [first, *cells[1:]] if first else cells[1:]
        lines.append(_Line(cells, text, sheet.place(index), bool(mark)))
    return lines


def _grid_of(sheet: Sheet, lines: list[_Line], options: FileSettings) -> Grid:
    decisions = list(sheet.decisions)
    behind_marks = not any(line.numbers for line in lines if not line.commented)
    spaced = sheet.delimiter == " "
    at, texts = _listed_header(lines) or _find_header(lines, spaced, behind_marks, options)
    start = at + 1 if texts else _first_data_line(lines, behind_marks)
    if texts and not spaced and lines[at].commented and not behind_marks and _is_counter(lines[at]):
        texts = ["#", *texts]
    layout = SpacedLayout(lines[at].text, texts, _text_columns(texts, options)) if spaced and texts else None
    remarks = [line.text.strip() for line in lines[: at if texts else start]]
    well = next(filter(None, map(_well_named, reversed(lines[: at if texts else start]))), None)

    rows: list[Row] = []
    for line in lines[start:]:
        if named := _well_named(line):
            well = named
        elif (layout and layout.take_ruler(line.text)) or (line.commented and not behind_marks):
            continue
        elif any(map(str.isalnum, line.text)) and (not texts or line.cells != lines[at].cells):
            cells = layout.split(line.text) if layout else join_names(line.text) if spaced else line.cells
            if texts and not rows and not line.numbers and (longer := _with_second_line(texts, cells, line)):
                texts = longer
            elif line.numbers or (sum(map(bool, cells)) > 1 and not spaced) or (len(cells) > 1 and rows and texts):
                rows.append(Row(cells, line.place, well))
    if not behind_marks and (hidden := [line.place for line in lines[start:] if line.commented and line.numbers > 0]):
        reason = f"they are behind a comment mark in {sheet.path.name}, from {hidden[0]}"
        decisions.append(Decision("lines not read", len(hidden), reason, "file"))
    rows = [row for row in rows if not _SUMMARY.fullmatch(next(filter(None, row.cells), ""))]
    if behind_marks and rows and any(line.commented and line.numbers for line in lines[start:]):
        decisions.append(Decision("data behind #", None, f"every row of {sheet.path.name} is a comment", "guessed"))
    headings = [read_heading(text) for text in texts]
    return _unfold(Grid(sheet, headings, rows, remarks, decisions))


def _well_named(line: _Line) -> str | None:
    match = _WELL_LINE.match(line.text[:300])
    # Beside a well's name, reports give its bore as "OH" or "Original hole".
    if match is None or ("bore" in match[0].lower() and not any(map(str.isdigit, match[1]))):
        return None
    return match[1].strip()


def _is_counter(header: _Line) -> bool:
    """A lone "#" may head a column of row numbers."""
    return header.text.lstrip(" ").startswith("\t")


def _listed_header(lines: list[_Line]) -> tuple[int, list[str]] | None:
    """Petrel lists its headings one to a line."""
    texts = [line.text.strip() for line in lines[:_HEADER_SEARCH_LINES]]
    if "BEGIN HEADER" in texts and "END HEADER" in texts:
        end = texts.index("END HEADER")
        return end, [re.split(r"[,\t]", text)[-1] for text in texts[texts.index("BEGIN HEADER") + 1 : end]]
    return None


def _find_header(lines: list[_Line], spaced: bool, behind_marks: bool, options: FileSettings) -> tuple[int, list[str]]:
    """The line without numbers that has the most known headings, above the first run of rows."""
    named = {str(name).casefold() for name in options.columns.values()}

    def known(texts: list[str]) -> int:
        return sum(read_heading(text).role is not None or text.casefold() in named for text in texts)

    best: tuple[float, int, list[str]] = (0, -1, [])
    run = 0
    for at, line in enumerate(lines[:_HEADER_SEARCH_LINES]):
        if line.numbers:
            run += behind_marks or not line.commented
            if run >= 3 and best[2]:
                break
            continue
        if _well_named(line) or len(line.cells) < 2 or (best[2] and line.cells == lines[best[1]].cells):
            continue
        run = 0
        widths = _widths_below(lines[at + 1 : at + 9], spaced)
        splits = heading_splits(line.text) if spaced else [line.cells]
        fitting = [texts for texts in splits if len(texts) in widths and known(texts)]
        texts = max(fitting or splits[:2], key=known)
        # A title may hold a known word or two, but it does not fit the rows below it.
        enough = known(texts) >= 2 and (fitting or not spaced or 2 * known(texts) > len(texts))
        if enough or (fitting and all(texts)):
            best = max(best, (known(texts) + 0.5 * bool(fitting), at, texts))
    return best[1], best[2]


def _widths_below(lines: list[_Line], spaced: bool) -> set[int]:
    """How many columns the next rows seem to have."""
    if spaced and lines and is_ruler(lines[0].text) and len(lines[0].cells) > 1:
        return {len(lines[0].cells)}
    rows = [line for line in lines if line.numbers][:3]
    return {len(join_names(row.text) if spaced else row.cells) for row in rows}


def _first_data_line(lines: list[_Line], behind_marks: bool) -> int:
    """Without a header: where lines with as many numbers as most have begin."""
    counts = [
        line.numbers if (behind_marks or not line.commented) and not re.search("[:=]", line.text) else 0
        for line in lines[: 2 * _HEADER_SEARCH_LINES]
    ]
    filled = sorted(filter(None, counts))
    usual = filled[len(filled) // 2] if filled else 1
    return next((at for at, count in enumerate(counts) if count >= min(usual, 2)), len(lines))


def _text_columns(texts: list[str], options: FileSettings) -> list[int]:
    named = {str(name).casefold() for role, name in options.columns.items() if role in TEXT_ROLES}
    return [
        index
        for index, text in enumerate(texts)
        if read_heading(text).role in TEXT_ROLES or {text.casefold(), str(index + 1)} & named
    ]


def _with_second_line(texts: list[str], cells: list[str], line: _Line) -> list[str] | None:
    """The headings with a row of units, or with their own second halves, added."""
    units = [cell for cell in line.cells if is_unit(cell)]
    numeric = [index for index, text in enumerate(texts) if read_heading(text).role not in TEXT_ROLES]
    if len(cells) != len(texts) and len(units) == len(line.cells) == len(numeric):
        cells = [units[numeric.index(index)] if index in numeric else "" for index in range(len(texts))]
    if len(cells) > len(texts) or (len(cells) < len(texts) and "\t" not in line.text):
        return None
    cells = cells + [""] * (len(texts) - len(cells))
    joined = [f"{text} {cell}".strip() for text, cell in zip(texts, cells, strict=True)]
    if units:
        return [
            both if read_heading(both).role or not cell else f"{text} ({cell})"
            for text, cell, both in zip(texts, cells, joined, strict=True)
        ]
    before, after = (sum(read_heading(text).role is not None for text in each) for each in (texts, joined))
    return joined if after >= before and sum(map(bool, cells)) > 1 else None


def _unfold(grid: Grid) -> Grid:
    """Headings that repeat across the page mean several records to a line."""
    texts = [heading.text for heading in grid.headings]
    while texts and not texts[-1]:
        texts.pop()
    for width in range(2, min(len(texts), 40)):
        if len(grid.roles) >= 2 and len(texts) > width + 1 and texts[width:] == texts[: len(texts) - width]:
            return unfolded(replace(grid, headings=grid.headings[:width]), width)
    return grid


def unfolded(grid: Grid, width: int) -> Grid:
    rows = [
        replace(row, cells=cells)
        for row in grid.rows
        for start in range(0, len(row.cells), width)
        if any(cells := row.cells[start : start + width])
    ]
    reason = f"{grid.sheet.path.name} repeats its {width} columns across the page"
    decision = Decision("several records to a line", None, reason, "guessed")
    return replace(grid, rows=rows, decisions=[*grid.decisions, decision])
