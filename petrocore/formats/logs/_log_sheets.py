"""Logs in CSV, TSV and Excel: title rows, a heading row, perhaps a units row, and the rows of one well or many."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from petrocore.common.curves import MEASURED
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs._recognition import recognise
from petrocore.formats.logs.raw import (
    HeaderItem,
    RawRun,
    bad_rows,
    curve_from_cells,
    cut_short,
    depth_rank,
    is_vertical_depth,
    name_key,
)
from petrocore.formats.text import (
    DecodedText,
    Sheet,
    file_setting,
    find_unit,
    is_unit,
    is_workbook,
    keep_rows_of,
    read_sheets,
    read_text,
    sheet_from_text,
)
from petrocore.settings.logs import LogFileSettings, LogSettings

_WELL_HEADINGS = (
    *("WELLBORE", "WELLBORE_NAME", "WELL", "WELL_NAME", "WELLNAME", "POCO", "NOME_DO_POCO", "NOME_POCO", "POZO"),
    *("BOREHOLE", "WELL_ID", "HOLE_ID", "UWI"),
)
_NOT_A_WELL_TAB = re.compile(
    r"(?:SHEET|PLANILHA|PLAN|FOLHA|HOJA|TAB|RUN|CORRIDA|FASE|PHASE|SECTION|PASS|PART|LOGS?|DATA|DADOS|PERFIS|PERFIL"
    r"|MAIN|REPEAT|LWD|MWD|WIRELINE)(?:_?\d+\w?)?"
)
_SAMPLE_HEADING = re.compile(r"\w*(?:SAMPLE|PLUG|CORE|AMOSTRA|TESTEMUNHO|GRAIN)\w*")
_NOT_A_SAMPLE = re.compile(r"#(?!N/[AD]|\w+!)|(?:total|sum|soma|mean|average|m[eé]dia|min|max)\W*$", re.IGNORECASE)
_DEPTH_UNIT_IN_TITLE = re.compile(r"\b(?:depths?|profundidades?) (?:are )?(?:in|em) (\w+)", re.IGNORECASE)
_DEFAULTS = LogSettings()
_BRACKETED_UNIT = re.compile(r"(.*?)[(\[{]([^(\[{]*)[)\]}]")


@dataclass
class _Block:
    """A heading row, and the rows below it."""

    headings: list[tuple[str, str]]
    """Name and unit."""
    depth: int
    titles: list[list[str]]
    rows: list[int] = field(default_factory=list)
    notes: list[int] = field(default_factory=list)

    def add_units(self, units: list[str]) -> None:
        self.headings = [(name, own or unit) for (name, own), unit in zip(self.headings, units, strict=False)]

    @property
    def well_column(self) -> int | None:
        keys = [name_key(name) for name, _ in self.headings]
        return next((keys.index(heading) for heading in _WELL_HEADINGS if heading in keys), None)


def split_heading(cell: str) -> tuple[str, str]:
    """
    >>> split_heading("RHOB (g/cm3)"), split_heading("Depth_ft"), split_heading("DT_S")
    (('RHOB', 'g/cm3'), ('Depth', 'ft'), ('DT_S', ''))
    """
    cell = " ".join(cell[:200].lstrip("#").split())
    if (bracketed := _BRACKETED_UNIT.fullmatch(cell)) and not bracketed[2].isdigit():
        return bracketed[1].strip(" _"), bracketed[2].strip()
    if recognise(cell, "", "", _DEFAULTS) or depth_rank(cell) is not None:
        return cell, ""
    for separator in re.finditer(r"[ _,.:/]+", cell):
        name, unit = cell[: separator.start()], cell[separator.end() :]
        for spelled in (unit, unit.replace("_", "/")):
            if is_unit(spelled) and (depth_rank(name) is not None or recognise(name, spelled, "", _DEFAULTS)):
                return name, spelled
    if glued := re.fullmatch(r"(depth|dept|md|profundidade)(?: in | em )?(\w+)", cell, re.IGNORECASE):
        return (glued[1], glued[2]) if find_unit(glued[2], "m") else (cell, "")
    return cell, ""


def sheet_looks_like_logs(sheet: Sheet, settings: LogSettings | None = None) -> bool:
    """Whether it has a depth column and log curves, and is sampled as a log is, not as plugs or stations are."""
    top = replace(sheet, rows=sheet.rows[:400])
    for block in _blocks(top, None):
        matches = [recognise(name, unit, "", settings or _DEFAULTS) for name, unit in block.headings]
        names = {match.name for match in matches if match}
        measured = {match.name for match in matches if match and match.name in MEASURED.keys() - {"TEMP", "BS"}}
        steps = np.abs(np.diff(sheet.numbers([sheet.rows[row][block.depth] for row in block.rows])))
        step = float(np.median(steps)) if steps.size else np.inf
        regular = steps.size >= 10 and step <= 2 and np.mean(np.abs(steps - step) <= 0.05 * step) > 0.9
        if any(_SAMPLE_HEADING.fullmatch(name_key(name)) for name, _ in block.headings) and len(measured) < 3:
            continue
        only_velocity = measured <= {"DT", "DTS"} and "LOG_TWT" in names
        if (measured and (step <= 2 or not only_velocity)) or (regular and names & {"REF_VSH", "REF_PHIE"}):
            return True
    return False


def read_log_sheets(
    path: Path, options: LogFileSettings, settings: LogSettings, *, well: str | None = None, only_names: bool = False
) -> list[RawRun]:
    """With ``well``, the other wells' rows may be left out; with ``only_names``, the runs have no curves."""
    part = (well or only_names) and not options.well and _part_of_many_wells(path, options, well)
    sheets = [part] if part else read_sheets(path, options)
    found = [(sheet, blocks) for sheet in sheets if (blocks := _blocks(sheet, options.depth_column))]
    if len(found) > 1:
        found = [pair for pair in found if sheet_looks_like_logs(pair[0], settings)] or found
    if not found:
        cause = "it is not LAS, DLIS or LIS, and has no depth heading with plain numbers below it"
        remedy = f"Add headings such as DEPTH and GR, or set {file_setting(path, 'depth_column')}"
        raise InputError(path, cause if sheets and sheets[0].rows else "the file is empty", remedy)
    runs = []
    for sheet, blocks in found:
        tab_is_well = len(found) > 1 and not _NOT_A_WELL_TAB.fullmatch(name_key(sheet.name))
        tab_is_well = tab_is_well and not recognise(sheet.name, "", "", settings)
        for block in blocks:
            for run in _runs(sheet, block, options, only_names):
                if run.well is None and tab_is_well:
                    run.well = sheet.name
                    reason = f"{path.name} has several tabs of logs and names no well, so each tab is taken for one"
                    run.decisions.append(Decision("well", sheet.name, reason, "guessed", file_setting(path, "well")))
                runs.append(run)
    read = {sheet.name for sheet, _ in found}
    runs[0].ignored += [f"sheet {sheet.name} of {path.name}: no logs" for sheet in sheets if sheet.name not in read]
    return runs


def _part_of_many_wells(path: Path, options: LogFileSettings, well: str | None) -> Sheet | None:
    """One well's rows of delimited text, or the first rows of each; None unless the file is one plain table.

    Each well of a field's file is read on its own, so none should pay for parsing the rest, or fail for their faults.
    """
    if is_workbook(path):
        return None
    (top,) = read_sheets(path, options, head=200_000)
    blocks = _blocks(top, options.depth_column)
    if top.delimiter in (None, " ") or len(blocks) != 1 or (column := blocks[0].well_column) is None:
        return None
    decoded = read_text(path, options.encoding)
    first_line = top.lines[blocks[0].rows[0]]
    text = keep_rows_of(decoded.text, first_line, str(top.delimiter), column, blocks[0].headings[column][0], well)
    if text is None:
        return None
    known = {"delimiter": top.delimiter} | ({"decimal": top.decimal} if not well or top.decimal == "," else {})
    decisions = (*decoded.decisions, *(d for d in top.decisions if d.name == "decimal mark" and "decimal" in known))
    return sheet_from_text(path, DecodedText(text, decisions), options.model_copy(update=known))


def _blocks(sheet: Sheet, depth_column: str | None) -> list[_Block]:
    blocks: list[_Block] = []
    between: list[int] = []
    for number, row in enumerate(sheet.rows):
        block = blocks[-1] if blocks else None
        cell = row[block.depth] if block and block.depth < len(row) else ""
        if block and not _NOT_A_SAMPLE.match(row[0]) and sheet.number(cell) is not None:
            block.rows.append(number)
            block.notes += between
            between = []
        elif opened := _heading_row(sheet, row, depth_column):
            opened.titles = [sheet.rows[index] for index in between[-200:]]
            if block and not block.rows:
                opened.titles = [*block.titles[-200:], *opened.titles]
            if between and (units := _units_above(sheet, sheet.rows[between[-1]], opened)):
                opened.add_units(units)
            blocks.append(opened)
            between = []
        elif block and not block.rows and (units := _units_row(sheet, row, block)):
            block.add_units(units)
        else:
            between.append(number)
    if blocks:
        blocks[-1].notes += between
    return [block for block in blocks if block.rows]


def _heading_row(sheet: Sheet, row: list[str], depth_column: str | None) -> _Block | None:
    if sheet.delimiter == " ":
        joined = re.sub(r"\0(?=[(\[])", " ", "\0".join(row[1:] if row[0] == "#" else row))
        row = joined.split("\0")
    if sum(map(bool, row)) < 2 or 2 * sum(sheet.number(cell) is not None for cell in row) >= sum(map(bool, row)):
        return None
    headings = [split_heading(cell) for cell in row]
    ranked = [(rank, place) for place, (name, _) in enumerate(headings) if (rank := depth_rank(name)) is not None]
    ranked += [(9, place) for place, (name, _) in enumerate(headings) if is_vertical_depth(name)]
    if depth_column:
        wanted = name_key(split_heading(depth_column)[0])
        ranked = [(0, place) for place, (name, _) in enumerate(headings) if name_key(name) == wanted]
    if not ranked:
        return None
    # A file that has both DEPT and DEPTH_MD is indexed by whichever comes first.
    return _Block(headings, min(ranked, key=lambda pair: (pair[0] > 1, pair[1] if pair[0] < 2 else pair[0]))[1], [])


def _units_row(sheet: Sheet, row: list[str], block: _Block) -> list[str] | None:
    cells = [cell.lstrip("#").strip(" []()") for cell in (row[1:] if row[0] == "#" and sheet.delimiter == " " else row)]
    if not any(map(is_unit, cells)) or any(sheet.number(cell) is not None for cell in cells):
        return None
    missing = len(block.headings) - len(cells)
    if missing and sheet.delimiter == " ":
        # With blanks between white space, no unit but a leading depth's can be placed.
        return [cells[0] if block.depth == 0 else ""] + [""] * len(block.headings)
    return cells + [""] * missing


def _units_above(sheet: Sheet, row: list[str], block: _Block) -> list[str] | None:
    """Above the headings a row may be any title, so most of it must be units, with a length over the depth."""
    units = _units_row(sheet, row, block) if len(row) == len(block.headings) else None
    fits = units and find_unit(units[block.depth], "m") and 2 * sum(map(is_unit, units)) > sum(map(bool, units))
    return units if fits else None


def _title_items(titles: list[list[str]]) -> list[HeaderItem]:
    """From "Well: A-1" in one cell, or from a name in one cell and its value in the next."""
    items = []
    for row in titles:
        cells = [cell for cell in row if cell.strip("#")]
        for place, cell in enumerate(cells[:50]):
            name, *value = re.split(r"[:=]", cell, maxsplit=1)
            text = "".join(value).strip() or "".join(cells[place + 1 : place + 2])
            items.append(HeaderItem(*split_heading(name), text))
            if said := _DEPTH_UNIT_IN_TITLE.search(cell[:500]):
                items.append(HeaderItem("DEPTH_UNIT", "", said[1]))
    return items


def _runs(sheet: Sheet, block: _Block, options: LogFileSettings, only_names: bool) -> Iterator[RawRun]:
    titles = block.titles
    if sheet.delimiter == " ":
        titles = [[" ".join(row)] for row in titles]
    items = _title_items(titles)
    titled = next((i.value for i in items if name_key(i.mnemonic) in _WELL_HEADINGS and i.value), None)
    null = next((sheet.number(item.value) for item in items if name_key(item.mnemonic) in ("NULL", "NULO")), None)
    label = f"sheet {sheet.name}" if sheet.name else ""
    shared = RawRun(sheet.path, titled, [], items, label, null, None, list(sheet.decisions))
    rows = [sheet.rows[row] for row in block.rows] if only_names else _whole_rows(sheet, block, shared, options)

    wells: dict[str | None, list[list[str]]] = {}
    well, column = titled, block.well_column
    for row in rows:
        # A name that is written once, or in merged cells, holds for the rows below it.
        well = (row[column] if column is not None and column < len(row) else "") or well
        wells.setdefault(well, []).append(row)
    if not wells:
        raise InputError(sheet.path, "no row has as many values as there are headings", "Mend the headings")
    for well, own in wells.items():
        run = replace(shared, well=well, curves=[], decisions=list(shared.decisions), ignored=list(shared.ignored))
        columns = () if only_names else zip(*own, strict=False)
        for place, ((name, unit), cells) in enumerate(zip(block.headings, columns, strict=False)):
            if place == block.depth and not is_vertical_depth(name):
                run.depth_column = len(run.curves)
            if name and place != column:
                run.curves.append(curve_from_cells(name, unit, "", cells, sheet.decimal))
            elif not name and any(cells):
                run.ignored.append(f"column {place + 1} of {run.name}: it has no heading")
        yield run


def _whole_rows(sheet: Sheet, block: _Block, run: RawRun, options: LogFileSettings) -> list[list[str]]:
    width = max(place for place, (name, _) in enumerate(block.headings) if name or place == block.depth) + 1
    full = len(block.headings)
    short = [row for row in block.rows if len(sheet.rows[row]) < width]
    long = [row for row in block.rows if len(sheet.rows[row]) > full and any(sheet.rows[row][full:])]
    if not long and sheet.delimiter != " " and len(short) >= max(5, 0.05 * len(block.rows)) < len(block.rows):
        reason = f"so many rows of {run.name} are short that its writer must leave off empty cells at the end"
        run.decisions.append(Decision("short rows", len(short), reason, "assumed", warning=True))
        short = []
    left_out = {*short, *long}
    if short and short[-1] == len(sheet.rows) - 1 and len(short) == 1:
        last = short.pop()
        cut_short(run, f"its last row has {len(sheet.rows[last])} of {width} values", options, sheet.lines[last])
    if bad := sorted({*short, *long}):
        cause = f"{len(sheet.rows[bad[0]])} values, but there are {width} headings"
        bad_rows(run, cause, sheet.place(bad[0]), len(bad), options)

    if block.notes:
        with_data = [row for row in block.notes if any(sheet.number(cell) is not None for cell in sheet.rows[row])]
        if with_data := [row for row in with_data if not _NOT_A_SAMPLE.match(sheet.rows[row][0])]:
            reason = f"{run.name} has rows with numbers but no depth, first on {sheet.place(with_data[0])}"
            run.decisions.append(Decision("rows left out", len(with_data), reason, "file", warning=True))
        run.ignored.append(f"{len(block.notes)} rows of {run.name}, from {sheet.place(block.notes[0])}: no samples")
    rows = (sheet.rows[row] for row in block.rows if row not in left_out)
    return [row if len(row) >= full else row + [""] * (full - len(row)) for row in rows]
