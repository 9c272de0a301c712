"""What stands for "no value" in any file: numbers such as -999.25, and words such as N/A.

There is one list of each. A listed number may also be a true value, and how that shows depends on how the data
are sampled: so there is one test for a log, one for a column of a table, and one for the points of a surface.
"""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask

LAS_NULL = -999.25
"""The null of the LAS standard's examples, and of DLIS."""
_NEGATIVE = (
    *(LAS_NULL, -999.0, -999.2, -999.9, -999.99, -999.999, -9999.0, -9999.25, -9999.9, -9999.99, -9999.999),
    *(-99999.0, -99999.25, -99999.99, -999999.0, -9999999.0, -32767.0, -32768.0),
)
_POSITIVE = (999.25, 9999.0, 9999.25, 9999.99, 99999.0, 999999.0)
NULL_NUMBERS = (*_NEGATIVE, *_POSITIVE)
HUGE = 1e19
"""From here on any number is a null: packages write 1e20, 1e30 or the largest of single precision."""
_LIKE_ELEVATIONS = (-999.2, -999.9)
"""Nulls rounded to one decimal, as true elevations and negative times often are."""
_SMALLEST_NULL = 999.0
_FEWEST_REPEATS = 3
"""A number that is less surely a null must occur this often."""
_SINGLE_PRECISION = 1e-7

_NULL_WORDS = frozenset(
    {"", "na", "nd", "nan", "null", "nulo", "none", "undef", "undefined", "inf", "infinity", "nm", "np", "nmp"}
)
"""Without their marks. The last three are a core laboratory's: not measured, no plug, no measurement possible."""
_MARKS = re.compile(r"[-–—_*?./()<>\[\] ]|^[+#](?=[a-z])")
_C_RUNTIME_NULL = re.compile(r"[+-]?1[.,]#[a-z]+0*", re.IGNORECASE)
"""As in 1.#QNAN."""
_FAILED_FORMULA = re.compile(r"#[\w/]+[!?]")


def is_null_word(cell: str) -> bool:
    """Whether a cell is empty, or says that it has no value.

    >>> [is_null_word(cell) for cell in ("", "--", "N/A", "#N/D", "-1.#IND", "Sand")]
    [True, True, True, True, True, False]
    """
    return _MARKS.sub("", cell.lower()) in _NULL_WORDS or bool(_C_RUNTIME_NULL.fullmatch(cell))


def is_failed_formula(cell: str) -> bool:
    """Whether a cell holds a spreadsheet's error, such as #DIV/0!. Someone meant a value to be there."""
    return bool(_FAILED_FORMULA.fullmatch(cell))


def is_word(cell: str) -> bool:
    """Whether a cell is text that does not stand for a missing value."""
    return cell[:1].isalpha() and not is_null_word(cell)


def equal_to(values: Floats, number: float) -> Mask:
    """Equality that allows for a number that has been through single precision."""
    margin = abs(number) * _SINGLE_PRECISION
    return (values >= number - margin) & (values <= number + margin)


def find_nulls(values: Floats, declared: Sequence[float], *, guess: bool) -> tuple[Mask, list[float]]:
    """Which samples of a log are null, and the null values among them that nobody declared."""
    null = ~(np.abs(values) < np.inf)
    for number in declared:
        null |= equal_to(values, number)
    if not guess:
        return null, []
    undeclared = _mark_listed_nulls(values, null)
    marker = _lone_negative(values[~null])
    if marker is not None:
        null |= values == marker
        undeclared.append(marker)
    return null, undeclared


def nulls_in_column(values: Floats, declared: Sequence[float] | None) -> Mask:
    """Which numbers in a column of a table are null: those ``declared``, or without any, the listed ones."""
    null: Mask = np.abs(values) >= HUGE
    if declared is not None:
        return null | np.isin(values, declared)
    for number, hits in _listed_among(values):
        if number > 0:
            is_null = hits.sum() >= _FEWEST_REPEATS and _stands_alone(values, number)
        else:
            is_null = not _may_be_an_elevation(values, number)
        if is_null:
            null |= hits
    return null


def nulls_in_surface(values: Floats) -> Mask:
    """Which times or depths of a horizon are listed nulls. It may truly pass through 999 ms."""
    nearby_ms = 8.0
    # A surface is stored with either sign, and its null of -999 is turned over with it.
    markers = (*NULL_NUMBERS, _SMALLEST_NULL)
    listed = np.isin(values, markers)
    null: Mask = np.abs(values) >= HUGE
    for marker in np.unique(values[listed]):
        hits = values == marker
        nearby = values[(np.abs(values - marker) < nearby_ms) & ~listed]
        commonest_nearby = np.unique(nearby, return_counts=True)[1].max(initial=0)
        if hits.sum() > _FEWEST_REPEATS * commonest_nearby and not _may_be_an_elevation(values, marker):
            null |= hits
    return null


def _listed_among(values: Floats) -> list[tuple[float, Mask]]:
    """Each listed null that occurs, and where."""
    lowest = np.fmin.reduce(values, initial=np.inf)
    highest = np.fmax.reduce(values, initial=-np.inf)
    in_reach = [number for number in NULL_NUMBERS if lowest - 1 <= number <= highest + 1]
    places = [(number, equal_to(values, number)) for number in in_reach]
    return [(number, hits) for number, hits in places if hits.any()]


def _may_be_an_elevation(values: Floats, number: float) -> bool:
    if number not in _LIKE_ELEVATIONS:
        return False
    others = values[np.isfinite(values) & ~np.isin(values, _NEGATIVE)]
    return not others.size or bool((others < 0).any())


def _mark_listed_nulls(values: Floats, null: Mask) -> list[float]:
    """Adds the listed nulls of a log to ``null``, and returns those that occur."""
    occurring: list[float] = []
    suspects = np.flatnonzero(~null & (np.abs(values) >= _SMALLEST_NULL))
    if not suspects.size:
        return occurring

    large = values[suspects]
    size = np.abs(large)
    if size.max() >= HUGE:
        occurring.append(float(large[size.argmax()]))
        null[suspects[size >= HUGE]] = True
    for number, hits in _listed_among(large):
        rows = suspects[hits]
        if number < 0:
            rows = rows[~_passing_through(values, rows)]
        elif rows.size < _FEWEST_REPEATS or not _stands_alone(values[~null], number):
            continue
        if rows.size:
            null[rows] = True
            occurring.append(number)
    return occurring


def _lone_negative(values: Floats) -> float | None:
    """A repeated number far below zero in a varied log that is otherwise not negative: a null in another unit."""
    highest_marker = -9.0  # -999.25 as a percentage, turned into a fraction.
    fewest_levels = 20  # A curve of codes may truly hold -99.
    lowest = float(values.min(initial=0))
    if lowest > highest_marker:
        return None
    others = values[values != lowest]
    if values.size - others.size < _FEWEST_REPEATS or others.min(initial=0) < -1:
        return None
    return lowest if np.unique(others[:1000]).size >= fewest_levels else None


def _passing_through(values: Floats, rows: NDArray[np.intp]) -> Mask:
    """An elevation may truly be -999 on its way from -998.8 to -999.2."""
    largest_step = 50.0
    padded = np.concatenate(([np.nan], values, [np.nan]))
    step_in = values[rows] - padded[rows]
    step_out = padded[rows + 2] - values[rows]
    same_way = np.sign(step_in) * np.sign(step_out) > 0
    steady: Mask = same_way & (np.abs(step_in) < largest_step) & (np.abs(step_out) < largest_step)
    return steady


def _stands_alone(values: Floats, number: float) -> bool:
    """A tool that saturates at 9999 also reads values near it; a null has none within a factor of three."""
    others = values[~equal_to(values, number)]
    return not ((others > number / 3) & (others < number * 3)).any()
