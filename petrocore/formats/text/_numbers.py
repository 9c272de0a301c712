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
from petrocore.formats.text._units import is_unit

DecimalMark = Literal[".", ",", "either"]
"""With "either", both are decimal marks, as in a file that two people typed."""

_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[, '’\u202f][0-9]{3})+(?:\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[. '’\u202f][0-9]{3})+(?:,[0-9]*)?"),
}
_GROUP_MARKS = re.compile(r"[ '’\u202f]")
_WITH_SUFFIX = re.compile(r"([-+]?[\d.,]{1,20}) ?(?![eEdD][-+\d])([^\W\d]\S{0,9}|[%°'])")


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
    values = _plain_numbers(cells, decimal)
    if values is not None:
        return np.where(np.isfinite(values), values, np.nan)
    number_in = {cell: parse_number(cell, decimal) for cell in set(cells)}
    return np.array([number_in[cell] for cell in cells], dtype=float)


def _plain_numbers(cells: Sequence[str], decimal: DecimalMark) -> Floats | None:
    """The quick way, for a column in which ``float`` reads every cell rightly."""
    joined = "\n".join(cells)
    # float() would take 1_000, the digits of other scripts, and a point that marks thousands.
    if "_" in joined or not joined.isascii() or (decimal != "." and "." in joined):
        return None
    with_points = cells if decimal == "." else [cell.replace(",", ".") for cell in cells]
    try:
        return np.array([float(cell or "nan") for cell in with_points])
    except ValueError:
        return None


def split_suffix(cell: str) -> tuple[str, str]:
    """A cell's number and the word or sign typed after it; otherwise the cell and ""."""
    match = _WITH_SUFFIX.fullmatch(cell)
    return (match[1], match[2]) if match else (cell, "")


def split_unit(cell: str) -> tuple[str, str]:
    """A cell's number, and the length, angle or percentage typed after it. What may be a name, such as 2F, is whole.

    >>> split_unit("1000.5 pés"), split_unit("12°"), split_unit("2F")
    (('1000.5', 'pés'), ('12', '°'), ('2F', ''))
    """
    number, suffix = split_suffix(cell)
    may_be_a_name = suffix != suffix.lower() or suffix == "f"
    if suffix and not may_be_a_name and is_unit(suffix, ("m", "deg", "fraction")):
        return number, suffix
    return cell, ""


def find_decimal_mark(path: Path, cells: Iterable[str], *, comma_likely: bool) -> tuple[DecimalMark, list[Decision]]:
    """The decimal mark, from the cells that can be read in one way only. "1,234" alone cannot."""
    marked = [cell for cell in cells if "," in cell or "." in cell]
    with_comma = (cell for cell in marked if "," in cell and parse_number(cell, "either") is not None)
    first = next(with_comma, None)
    if first is None:
        return ".", []
    sure_comma = next((cell for cell in chain([first], with_comma) if parse_number(cell, ".") is None), None)
    with_point = (cell for cell in marked if "." in cell and parse_number(cell, ".") is not None)
    sure_point = next((cell for cell in with_point if not _GROUPED[","].fullmatch(cell)), None)

    setting = file_setting(path, "decimal")
    if sure_comma and sure_point:
        reason = f"{path.name} has both {sure_comma} and {sure_point}, so both marks are read as decimal marks"
        return "either", [Decision("decimal mark", "point and comma", reason, "guessed", setting, warning=True)]
    if sure_comma:
        reason = f"{path.name} has numbers such as {sure_comma}"
        return ",", [Decision("decimal mark", "comma", reason, "picked", setting)]
    if sure_point:
        reason = f"{path.name} has numbers such as {sure_point}, so the comma of {first} marks thousands"
        return ".", [Decision("decimal mark", "point", reason, "guessed", setting, warning="." not in first)]
    if comma_likely:
        reason = f"{first} in {path.name} could mark thousands, but such files mostly have decimal commas"
        return ",", [Decision("decimal mark", "comma", reason, "guessed", setting, warning=True)]
    cause = f"the comma in {first} may be a decimal mark or may mark thousands"
    raise InputError(path, cause, f'Set {setting} to "," or "."')
