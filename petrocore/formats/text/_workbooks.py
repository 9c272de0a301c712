"""The cells of Excel workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path

from petrocore.errors import InputError
from petrocore.formats.text import limits as _limits

_ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"


def is_workbook(path: Path) -> bool:
    return _limits.read_bytes(path, _limits.MAX_BINARY_LOG_BYTES, head=4) in (_ZIP_MARK, _OLD_EXCEL_MARK)


def read_tabs(path: Path) -> dict[str, Sequence[Sequence[object]]]:
    """Each tab's rows, from its first, with cells of the types that the workbook gives them."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    data = _limits.read_bytes(path, _limits.MAX_WORKBOOK_BYTES)
    tabs: dict[str, Sequence[Sequence[object]]] = {}
    try:
        if data.startswith(_ZIP_MARK):
            _check_unpacked_size(path, data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for tab in workbook.sheets_metadata:
            if tab.typ == SheetTypeEnum.WorkSheet:
                stored = workbook.get_sheet_by_name(tab.name)
                _limits.check_shape(path, stored.total_height, stored.total_width)
                tabs[tab.name] = stored.to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError) as error:
        cause = f"it is not a workbook that can be opened ({error})"
        raise InputError(path, cause, "Save it again as .xlsx, without a password, or as CSV") from error
    return tabs


def _check_unpacked_size(path: Path, data: bytes) -> None:
    """A small workbook may unpack to a huge one, or have one stray cell that makes its grid huge."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        unpacked_bytes = sum(member.file_size for member in members)
        _limits.check_limit(path, unpacked_bytes, _limits.MAX_WORKBOOK_BYTES, "bytes unpacked")
        for member in members:
            if member.filename.startswith("xl/worksheets/") and member.filename.endswith(".xml"):
                xml = archive.read(member)
                columns = max(map(_column_number, set(re.findall(rb'<c r="([A-Z]{1,3})', xml))), default=0)
                rows = max(map(int, re.findall(rb'<row r="(\d{1,9})', xml)), default=0)
                _limits.check_limit(path, rows * columns, _limits.MAX_CELLS, "cells")


def _column_number(letters: bytes) -> int:
    """A is 1 and AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number
