"""Numbers as people write them: with a decimal point or comma, and perhaps with thousands marked."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Literal

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.text._text import file_setting

DecimalMark = Literal[".", ",", "either"]
"""With "either", both are decimal marks, as in a file that two people typed."""

_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[, '’\u202f][0-9]{3})+(?:\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[. '’\u202f][0-9]{3})+(?:,[0-9]*)?"),
}
_GROUP_MARKS = re.compile(r"[ '’\u202f]")


def parse_number(cell: str, decimal: DecimalMark = ".") -> float | None:
    """The finite number that a cell holds, or None.

    >>> parse_number("1.234,5", ","), parse_number("1,234.5"), parse_number("1,5"), parse_number("1.5D2")
    (1234.5, 1234.5, None, 150.0)
    """
    if decimal == "either":
        decimal = "," if cell.rfind(",") > cell.rfind(".") else "."
    if decimal == "," or not _PLAIN.fullmatch(cell):
        if _GROUPED[decimal].fullmatch(cell):
            cell = _GROUP_MARKS.sub("", cell).replace("." if decimal == "," else ",", "")
        if decimal == ",":
            cell = cell.replace(",", ".")
        if not _PLAIN.fullmatch(cell):
            return None
    value = float(cell.replace("D", "e").replace("d", "e"))
    return value if math.isfinite(value) else None


def parse_numbers(cells: Sequence[str], decimal: DecimalMark = ".") -> Floats:
    """A column of cells as numbers, with NaN for each cell that holds none."""
    joined = "\n".join(cells)
    if "_" not in joined and joined.isascii() and (decimal == "." or "." not in joined):
        try:
            values = np.array([float((c if decimal == "." else c.replace(",", ".")) or "nan") for c in cells])
        except ValueError:
            pass  # Some cell is not a plain number, so each is looked at below.
        else:
            return np.where(np.isfinite(values), values, np.nan)
    known = {cell: parse_number(cell, decimal) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], dtype=float)


def find_decimal_mark(path: Path, cells: Iterable[str], *, comma_likely: bool) -> tuple[DecimalMark, list[Decision]]:
    """The decimal mark, from the cells that can be read in one way only. "1,234" alone cannot."""
    marked = [cell for cell in cells if "," in cell or "." in cell]
    with_comma = (cell for cell in marked if "," in cell and parse_number(cell, "either") is not None)
    if (first := next(with_comma, None)) is None:
        return ".", []
    setting = file_setting(path, "decimal")
    comma = next((cell for cell in chain([first], with_comma) if parse_number(cell, ".") is None), None)
    points = (cell for cell in marked if "." in cell and parse_number(cell, ".") is not None)
    point = next((cell for cell in points if not _GROUPED[","].fullmatch(cell)), None)
    if comma and point:
        reason = f"{path.name} has both {comma} and {point}, so both marks are read as decimal marks"
        return "either", [Decision("decimal mark", "point and comma", reason, "guessed", setting, warning=True)]
    if comma:
        return ",", [Decision("decimal mark", "comma", f"{path.name} has numbers such as {comma}", "picked", setting)]
    if point:
        reason = f"{path.name} has numbers such as {point}, so the comma of {first} marks thousands"
        return ".", [Decision("decimal mark", "point", reason, "guessed", setting, warning="." not in first)]
    if comma_likely:
        reason = f"{first} in {path.name} could mark thousands, but such files mostly have decimal commas"
        return ",", [Decision("decimal mark", "comma", reason, "guessed", setting, warning=True)]
    cause = f"the comma in {first} may be a decimal mark or may mark thousands"
    raise InputError(path, cause, f'Set {setting} to "," or "."')
