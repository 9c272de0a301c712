"""Logs in CSV, TSV and Excel: the rows of one well or many, in one block or several."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from petrocore.common.curves import MEASURED
from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs._recognition import recognise
from petrocore.formats.logs._sheet_blocks import WELL_HEADINGS, Block, find_blocks, is_note, split_heading
from petrocore.formats.logs.raw import HeaderItem, RawRun, bad_rows, curve_from_cells, cut_short, is_vertical_depth
from petrocore.formats.text import (
    DecodedText,
    Sheet,
    cell_at,
    file_setting,
    is_workbook,
    keep_rows_of,
    read_sheets,
    read_text,
    sheet_from_text,
)
from petrocore.settings.logs import LogFileSettings, LogSettings

_NOT_A_WELL_TAB = re.compile(
    r"(?:SHEET|PLANILHA|PLAN|FOLHA|HOJA|TAB|RUN|CORRIDA|FASE|PHASE|SECTION|PASS|PART|LOGS?|DATA|DADOS|PERFIS|PERFIL"
    r"|MAIN|REPEAT|LWD|MWD|WIRELINE)(?:_?\d+\w?)?"
)
_PLUG_HEADING = re.compile(r"\w*(?:SAMPLE|PLUG|CORE|AMOSTRA|TESTEMUNHO|GRAIN)\w*")
_DEPTH_UNIT_IN_TITLE = re.compile(r"\b(?:depths?|profundidades?) (?:are )?(?:in|em) (\w+)", re.IGNORECASE)
_DEFAULTS = LogSettings()
_ONLY_IN_LOGS = MEASURED.keys() - {"TEMP", "BS"}
"""A survey may have a temperature or a bit size."""
_COARSEST_LOG_STEP = 2.0
"""In metres or feet."""
_SAMPLED_ROWS = 400
_SAMPLED_BYTES = 200_000


def sheet_looks_like_logs(sheet: Sheet, settings: LogSettings | None = None) -> bool:
    """Whether it has a depth column and log curves, and is sampled as a log is, not as plugs or stations are."""
    top = replace(sheet, rows=sheet.rows[:_SAMPLED_ROWS])
    return any(_holds_logs(top, block, settings or _DEFAULTS) for block in find_blocks(top, None))


def _holds_logs(sheet: Sheet, block: Block, settings: LogSettings) -> bool:
    matches = [recognise(name, unit, "", settings) for name, unit in block.headings]
    curves = {match.name for match in matches if match}
    measured = curves & _ONLY_IN_LOGS
    if len(measured) < 3 and any(_PLUG_HEADING.fullmatch(name_key(name)) for name, _ in block.headings):
        return False

    steps = np.abs(np.diff(sheet.numbers([sheet.rows[row][block.depth] for row in block.rows])))
    step = float(np.median(steps)) if steps.size else np.inf
    is_fine = step <= _COARSEST_LOG_STEP
    may_be_checkshots = measured <= {"DT", "DTS"} and "LOG_TWT" in curves
    if measured and (is_fine or not may_be_checkshots):
        return True
    # Someone's interpretation, without the logs that it came from.
    is_regular = is_fine and steps.size >= 10 and np.mean(np.abs(steps - step) <= 0.05 * step) > 0.9
    return bool(is_regular and curves & {"REF_VSH", "REF_PHIE"})


def read_log_sheets(
    path: Path, options: LogFileSettings, settings: LogSettings, *, well: str | None = None, only_names: bool = False
) -> list[RawRun]:
    """With ``well``, the other wells' rows may be left out; with ``only_names``, the runs have no curves."""
    part_will_do = (well or only_names) and not options.well
    part = _part_of_many_wells(path, options, well) if part_will_do else None
    sheets = [part] if part else read_sheets(path, options)
    tabs = _tabs_of_logs(path, sheets, options, settings)

    runs = []
    for sheet, blocks in tabs:
        is_named_for_a_well = len(tabs) > 1 and _may_name_a_well(sheet.name, settings)
        for run in (run for block in blocks for run in _runs(sheet, block, options, only_names=only_names)):
            if run.well is None and is_named_for_a_well:
                run.well = sheet.name
                reason = f"{path.name} has several tabs of logs and names no well, so each tab is taken for one"
                run.decisions.append(Decision("well", sheet.name, reason, "guessed", file_setting(path, "well")))
            runs.append(run)
    read = {sheet.name for sheet, _ in tabs}
    runs[0].ignored += [f"sheet {sheet.name} of {path.name}: no logs" for sheet in sheets if sheet.name not in read]
    return runs


def _tabs_of_logs(
    path: Path, sheets: list[Sheet], options: LogFileSettings, settings: LogSettings
) -> list[tuple[Sheet, list[Block]]]:
    """Beside tabs of logs, those of tops or a survey are passed over, though they have depths too."""
    tabs = [(sheet, find_blocks(sheet, options.depth_column)) for sheet in sheets]
    tabs = [(sheet, blocks) for sheet, blocks in tabs if blocks]
    if not tabs:
        cause = "it is not LAS, DLIS or LIS, and has no depth heading with plain numbers below it"
        remedy = f"Add headings such as DEPTH and GR, or set {file_setting(path, 'depth_column')}"
        raise InputError(path, cause if sheets and sheets[0].rows else "the file is empty", remedy)
    if len(tabs) == 1:
        return tabs
    return [(sheet, blocks) for sheet, blocks in tabs if sheet_looks_like_logs(sheet, settings)] or tabs


def _may_name_a_well(tab: str, settings: LogSettings) -> bool:
    return not _NOT_A_WELL_TAB.fullmatch(name_key(tab)) and not recognise(tab, "", "", settings)


def _part_of_many_wells(path: Path, options: LogFileSettings, well: str | None) -> Sheet | None:
    """One well's rows of delimited text, or the first rows of each; None unless the file is one plain table.

    Each well of a field's file is read on its own, so none should pay for parsing the rest, or fail for their faults.
    """
    if is_workbook(path):
        return None
    (top,) = read_sheets(path, options, head=_SAMPLED_BYTES)
    blocks = find_blocks(top, options.depth_column)
    column = blocks[0].well_column if len(blocks) == 1 else None
    if top.is_spaced or column is None:
        return None
    decoded = read_text(path, options.encoding)
    first_line = top.lines[blocks[0].rows[0]]
    heading, _ = blocks[0].headings[column]
    text = keep_rows_of(decoded.text, first_line, str(top.delimiter), column, heading, well)
    if text is None:
        return None

    settled = {"delimiter": top.delimiter}
    decisions = decoded.decisions
    # A point may be only the default, for want of any comma at the top: then the well's own rows decide.
    if not well or top.decimal == ",":
        settled["decimal"] = top.decimal
        decisions += tuple(decision for decision in top.decisions if decision.setting == file_setting(path, "decimal"))
    return sheet_from_text(path, DecodedText(text, decisions), options.model_copy(update=settled))


def _runs(sheet: Sheet, block: Block, options: LogFileSettings, *, only_names: bool) -> Iterator[RawRun]:
    """One for each well of a block."""
    shared = _run_of_titles(sheet, block)
    rows = [sheet.rows[row] for row in block.rows] if only_names else _whole_rows(sheet, block, shared, options)
    if not rows:
        raise InputError(sheet.path, "no row has as many values as there are headings", "Mend the headings")
    for well, own_rows in _rows_by_well(rows, block.well_column, shared.well).items():
        run = replace(shared, well=well, curves=[], decisions=list(shared.decisions), ignored=list(shared.ignored))
        if not only_names:
            _add_curves(run, sheet, block, own_rows)
        yield run


def _run_of_titles(sheet: Sheet, block: Block) -> RawRun:
    """A run without curves, with the header that the titles give."""
    titles = [[" ".join(row)] for row in block.titles] if sheet.is_spaced else block.titles
    items = [item for row in titles for item in _title_items(row)]
    well = next((item.value for item in items if name_key(item.mnemonic) in WELL_HEADINGS and item.value), None)
    null = next((sheet.number(item.value) for item in items if name_key(item.mnemonic) in ("NULL", "NULO")), None)
    label = f"sheet {sheet.name}" if sheet.name else ""
    return RawRun(sheet.path, well, items=items, label=label, null=null, decisions=list(sheet.decisions))


def _title_items(row: list[str]) -> Iterator[HeaderItem]:
    """From "Well: A-1" in one cell, or from a name in one cell and its value in the next."""
    cells = [cell for cell in row if cell.strip("#")]
    for column, cell in enumerate(cells[:50]):
        name, *after_colon = re.split(r"[:=]", cell, maxsplit=1)
        value = "".join(after_colon).strip() or cell_at(cells, column + 1)
        yield HeaderItem(*split_heading(name), value)
        depth_unit = _DEPTH_UNIT_IN_TITLE.search(cell[:500])
        if depth_unit:
            yield HeaderItem("DEPTH_UNIT", "", depth_unit[1])


def _rows_by_well(rows: list[list[str]], column: int | None, well: str | None) -> dict[str | None, list[list[str]]]:
    if column is None:
        return {well: rows}
    by_well: dict[str | None, list[list[str]]] = {}
    for row in rows:
        # A name that is written once, or in merged cells, holds for the rows below it.
        well = cell_at(row, column) or well
        by_well.setdefault(well, []).append(row)
    return by_well


def _add_curves(run: RawRun, sheet: Sheet, block: Block, rows: list[list[str]]) -> None:
    well_column = block.well_column
    columns = zip(*rows, strict=False)
    for column, ((name, unit), cells) in enumerate(zip(block.headings, columns, strict=False)):
        if column == block.depth and not is_vertical_depth(name):
            run.depth_column = len(run.curves)
        if name and column != well_column:
            run.curves.append(curve_from_cells(name, unit, "", cells, sheet.decimal))
        elif not name and any(cells):
            run.ignored.append(f"column {column + 1} of {run.name}: it has no heading")


def _whole_rows(sheet: Sheet, block: Block, run: RawRun, options: LogFileSettings) -> list[list[str]]:
    """The samples, each with a cell for every heading."""
    left_out = _misshapen_rows(sheet, block, run, options)
    _note_other_rows(sheet, block, run)
    width = len(block.headings)
    rows = (sheet.rows[row] for row in block.rows if row not in left_out)
    return [row if len(row) >= width else row + [""] * (width - len(row)) for row in rows]


def _misshapen_rows(sheet: Sheet, block: Block, run: RawRun, options: LogFileSettings) -> set[int]:
    """The rows with too few cells or too many. The file is refused for them, unless its settings say otherwise."""
    most = len(block.headings)
    fewest = max(column for column, (name, _) in enumerate(block.headings) if name or column == block.depth) + 1
    short = [row for row in block.rows if len(sheet.rows[row]) < fewest]
    long = [row for row in block.rows if len(sheet.rows[row]) > most and any(sheet.rows[row][most:])]
    habit = max(5, 0.05 * len(block.rows))
    if not long and not sheet.is_spaced and len(short) >= habit and len(block.rows) > habit:
        reason = f"so many rows of {run.name} are short that its writer must leave off empty cells at the end"
        run.decisions.append(Decision("short rows", len(short), reason, "assumed", warning=True))
        return set()

    left_out = {*short, *long}
    bad = sorted(left_out)
    last = len(sheet.rows) - 1
    if short == [last]:
        bad.remove(last)
        cut_short(run, f"its last row has {len(sheet.rows[last])} of {fewest} values", options, sheet.lines[last])
    if bad:
        cause = f"{len(sheet.rows[bad[0]])} values, but there are {fewest} headings"
        bad_rows(run, cause, sheet.place(bad[0]), len(bad), options)
    return left_out


def _note_other_rows(sheet: Sheet, block: Block, run: RawRun) -> None:
    if not block.notes:
        return
    without_depth = [
        row
        for row in block.notes
        if not is_note(sheet.rows[row]) and any(sheet.number(cell) is not None for cell in sheet.rows[row])
    ]
    if without_depth:
        reason = f"{run.name} has rows with numbers but no depth, first on {sheet.place(without_depth[0])}"
        run.decisions.append(Decision("rows left out", len(without_depth), reason, "file", warning=True))
    run.ignored.append(f"{len(block.notes)} rows of {run.name}, from {sheet.place(block.notes[0])}: no samples")
