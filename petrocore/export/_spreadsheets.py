"""CSV and Excel in which text stays text, whatever a well is called."""

import codecs
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[-=+@]")

# Excel's limits, less the row of headings and the three characters of a page number.
_ROWS_IN_A_SHEET = 1_048_575
_CHARACTERS_IN_A_CELL = 32_767
_CHARACTERS_IN_A_TAB = 28

# In characters.
_NUMBER_WIDTH = 10
_WIDEST_COLUMN = 60


def visible(text: str) -> str:
    r"""Control characters as escapes: a workbook cannot hold them, and dropping them could make two names one.

    >>> visible("A\x07")
    'A\\x07'
    """
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def is_text(field: pa.Field) -> bool:
    return bool(pa.types.is_string(field.type) or pa.types.is_large_string(field.type))


def about(field: pa.Field, key: str) -> str:
    """A column's "unit" or "description"."""
    return str((field.metadata or {}).get(key.encode(), b"").decode())


def write_csv(table: pa.Table, path: Path) -> None:
    """UTF-8 with the mark by which Excel knows it. An apostrophe goes before text that Excel would calculate."""
    for index, field in enumerate(table.schema):
        if is_text(field):
            texts = pc.unique(table[index]).drop_null()
            safe = pa.array([_inert(text) for text in texts.to_pylist()], pa.string())
            table = table.set_column(index, field.name, safe.take(pc.index_in(table[index], texts)))
    with path.open("wb") as stream:
        stream.write(codecs.BOM_UTF8)
        pyarrow.csv.write_csv(table.rename_columns([_inert(name) for name in table.column_names]), stream)


def _inert(text: str) -> str:
    return f"'{visible(text)}" if _FORMULA.match(text) else visible(text)


def write_workbook(tables: Mapping[str, pa.Table], path: Path) -> None:
    """A tab for each table, with units in its headings. A table too long for one tab runs on in the next."""
    from openpyxl import Workbook

    workbook = Workbook(write_only=True)
    for name, table in tables.items():
        title = name[:_CHARACTERS_IN_A_TAB]
        for page, start in enumerate(range(0, max(len(table), 1), _ROWS_IN_A_SHEET), 1):
            sheet = workbook.create_sheet(title if page == 1 else f"{title} {page}")
            _fill_sheet(sheet, table.slice(start, _ROWS_IN_A_SHEET))
    workbook.save(path)


def _fill_sheet(sheet: Any, table: pa.Table) -> None:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    headings = [_heading(field) for field in table.schema]
    for index, field in enumerate(table.schema):
        longest = (pc.max(pc.utf8_length(table[index])).as_py() or 0) if is_text(field) else _NUMBER_WIDTH
        width = min(max(longest, len(headings[index]) + 2) + 2, _WIDEST_COLUMN)
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{len(table) + 1}"
    heading_cells = [_text_cell(sheet, heading) for heading in headings]
    for cell in heading_cells:
        cell.font = Font(bold=True)
    sheet.append(heading_cells)
    for batch in table.to_batches(10_000):
        for row in zip(*(column.to_pylist() for column in batch.columns), strict=True):
            sheet.append([_cell(sheet, value) for value in row])


def _heading(field: pa.Field) -> str:
    unit = about(field, "unit")
    return f"{field.name} ({unit})" if unit else str(field.name)


def _cell(sheet: Any, value: object) -> object:
    if isinstance(value, str):
        return _text_cell(sheet, value) if value else None
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _text_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, visible(text)[:_CHARACTERS_IN_A_CELL])
    cell.data_type = "s"  # openpyxl takes "=..." for a formula, and "#N/A" for an error.
    if _FORMULA.match(text):
        cell.quotePrefix = True  # It then stays text when someone edits the cell.
    return cell
