"""What stands for "no value": numbers such as -999.25, and words such as N/A."""

import re
from collections.abc import Sequence

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.formats.logs._well_log import RawCurve
from petrocore.formats.text import DecimalMark, parse_numbers

_NEGATIVE = (
    *(-999.25, -999.0, -999.2, -999.9, -999.99, -999.999, -9999.0, -9999.25, -9999.9, -9999.99, -9999.999),
    *(-99999.0, -99999.25, -99999.99, -999999.0, -9999999.0, -32767.0, -32768.0),
)
_POSITIVE = (999.25, 9999.0, 9999.25, 9999.99, 99999.0, 999999.0)
_HUGE = 1e19
_NO_VALUE = re.compile(
    r"|[-*?.]+|[+-]?(?:nan|inf|infinity)|n/?[ad]|n\.[ad]\.?|\(?null\)?|none|nulo|#(?:n/[ad]|[a-z/0]+[!?])"
    r"|[+-]?1[.,]#[a-z]+0*",
    re.IGNORECASE,
)
_PERCENTAGE = re.compile(r"[-+]?\d+(?:[.,]\d+)? ?%")


def is_word(cell: str) -> bool:
    """Text that does not stand for a missing value."""
    return cell[:1].isalpha() and not _NO_VALUE.fullmatch(cell)


def curve_from_cells(
    mnemonic: str, unit: str, description: str, cells: Sequence[str], decimal: DecimalMark
) -> RawCurve:
    values = parse_numbers(cells, decimal)
    unread = {cells[row] for row in np.flatnonzero(np.isnan(values)).tolist()}
    empty = {cell for cell in unread if _NO_VALUE.fullmatch(cell)}
    if (words := unread - empty) and np.isnan(values).all() and all(_PERCENTAGE.fullmatch(cell) for cell in words):
        return RawCurve(mnemonic, "%", description, parse_numbers([cell.rstrip(" %") for cell in cells], "either"))
    text = ["" if cell in empty else cell for cell in cells] if words else None
    return RawCurve(mnemonic, unit, description, values, text)


def equal_to(values: Floats, number: float) -> Mask:
    """Allows for a number that has been through single precision."""
    margin = abs(number) * 1e-7
    return (values >= number - margin) & (values <= number + margin)


def find_nulls(values: Floats, declared: Sequence[float], *, guess: bool) -> tuple[Mask, list[float]]:
    """Which samples are null, and the null values among them that nobody declared."""
    null = ~(np.abs(values) < np.inf)
    for number in declared:
        null |= equal_to(values, number)
    found: list[float] = []
    if guess:
        found = _mark_usual_nulls(values, null)
        if (marker := _lone_negative(values[~null])) is not None:
            null |= values == marker
            found.append(marker)
    return null, found


def _lone_negative(values: Floats) -> float | None:
    """A repeated number far below zero in a varied curve that is otherwise not negative, such as -999.25 after a
    change of unit."""
    if (lowest := float(values.min(initial=0))) > -9:
        return None
    others = values[values != lowest]
    alone = values.size - others.size >= 3 and others.min(initial=0) >= -1
    return lowest if alone and np.unique(others[:1000]).size >= 20 else None


def _mark_usual_nulls(values: Floats, null: Mask) -> list[float]:
    """Adds them to ``null``, and returns those that occur."""
    found: list[float] = []
    suspects = np.flatnonzero(~null & (np.abs(values) >= 999))
    if not suspects.size:
        return found

    large = values[suspects]
    lowest, highest = large.min(), large.max()
    if max(-lowest, highest) >= _HUGE:
        found.append(float(large[np.abs(large).argmax()]))
        null[suspects[np.abs(large) >= _HUGE]] = True
    for number in (*_NEGATIVE, *_POSITIVE):
        if not lowest - 1 <= number <= highest + 1 or not (hit := equal_to(large, number)).any():
            continue
        rows = suspects[hit]
        if number < 0:
            rows = rows[~_passing_through(values, rows)]
        elif rows.size < 3 or not _stands_alone(values[~null], number):
            continue
        if rows.size:
            null[rows] = True
            found.append(number)
    return found


def _passing_through(values: Floats, rows: np.ndarray) -> Mask:
    """An elevation may truly be -999 on its way from -998.8 to -999.2."""
    padded = np.concatenate(([np.nan], values, [np.nan]))
    before, after = values[rows] - padded[rows], padded[rows + 2] - values[rows]
    steady: Mask = (np.sign(before) * np.sign(after) > 0) & (np.abs(before) < 50) & (np.abs(after) < 50)
    return steady


def _stands_alone(values: Floats, number: float) -> bool:
    """A tool that saturates at 9999 also reads values near it; a null has none near it."""
    others = values[~equal_to(values, number)]
    return not ((others > number / 3) & (others < number * 3)).any()
