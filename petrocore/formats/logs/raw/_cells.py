"""A column of cells as a curve, with gaps where its cells say that they have no value."""

import re
from collections.abc import Sequence

import numpy as np

from petrocore.formats.logs.raw._run import RawCurve
from petrocore.formats.text import DecimalMark, is_failed_formula, is_null_word, parse_numbers

_PERCENTAGE = re.compile(r"[-+]?\d+(?:[.,]\d+)? ?%")
_ALSO_LABELS = frozenset({"NM", "NP", "NMP"})
"""Among numbers these are nulls, but among words they may be facies: NM is also "non-marine"."""


def curve_from_cells(
    mnemonic: str, unit: str, description: str, cells: Sequence[str], decimal: DecimalMark
) -> RawCurve:
    """The curve keeps its cells as text too if any holds a word, as those of a facies log do."""
    values = parse_numbers(cells, decimal)
    not_numbers = {cells[row] for row in np.flatnonzero(np.isnan(values)).tolist()}
    words = {cell for cell in not_numbers if not is_null_word(cell) and not is_failed_formula(cell)}
    if not words:
        return RawCurve(mnemonic, unit, description, values)
    if np.isnan(values).all() and all(_PERCENTAGE.fullmatch(cell) for cell in words):
        percentages = parse_numbers([cell.rstrip(" %") for cell in cells], "either")
        return RawCurve(mnemonic, "%", description, percentages)
    gaps = {cell for cell in not_numbers - words if cell.upper() not in _ALSO_LABELS}
    return RawCurve(mnemonic, unit, description, values, ["" if cell in gaps else cell for cell in cells])
