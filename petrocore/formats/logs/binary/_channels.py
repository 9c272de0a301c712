"""What DLIS and LIS share: channels as curves, and which frames are logs."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.formats.logs.raw import RawCurve, RawRun, curve_from_cells, depth_rank

_DUMMY = re.compile(r"DUMM?Y?\d*", re.IGNORECASE)
_FOURTH_DECIMAL_IS_NOISE_ABOVE = 1000
"""Single precision holds seven digits."""


def text_of(value: object) -> str:
    return "" if value is None else str(value).strip(" \0\t\r\n")


def add_channel(run: RawRun, mnemonic: str, unit: str, description: str, data: NDArray[Any]) -> None:
    """As a curve, or else as something ignored. The first channel of a frame is its index."""
    if data.ndim > 1 and data[:1].size > 1:
        run.ignored.append(f"{mnemonic} in {run.name}: an array of {data[0].size} values at each depth")
    elif data.dtype.kind in "fiub":
        with np.errstate(invalid="ignore"):
            values = data.reshape(len(data)).astype(float) if data.size else np.array([])
        if not run.curves and data.dtype == np.float32:
            values = _as_written(values)
        run.curves.append(RawCurve(mnemonic, unit, description, values))
    elif all(isinstance(cell, str) for cell in data.flat):
        run.curves.append(curve_from_cells(mnemonic, unit, description, [text_of(cell) for cell in data.flat], "."))
    else:
        run.ignored.append(f"{mnemonic} in {run.name}: it holds neither plain numbers nor text")


def _as_written(depth: Floats) -> Floats:
    """Not as single precision holds it: 110.2, and not 110.19999695."""
    is_deep = np.abs(depth).max(initial=0) > _FOURTH_DECIMAL_IS_NOISE_ABOVE
    if is_deep and _is_in_hundredths(depth):
        return np.round(depth, 3)
    return np.round(depth, 4)


def _is_in_hundredths(depth: Floats) -> bool:
    return bool((np.abs(depth - np.round(depth, 2)) < 5e-4).all())


def empty_unless_a_log(run: RawRun, depth_column: str | None) -> None:
    """Take the curves from a frame that is no log against measured depth, and note why."""
    names = [curve.mnemonic for curve in run.curves]
    if not names or not run.curves[0].values.size:
        reason = "it has no rows"
    elif len(names) > 1 and all(_DUMMY.fullmatch(name) for name in names[1:]):
        reason = "a dummy frame, there only to carry a header"
    elif run.depth_column is None and depth_rank(names[0]) is None and depth_column not in names:
        reason = f"its index, {names[0]}, is not a measured depth"
    else:
        return
    run.ignored.append(f"{run.name}: {reason}")
    run.curves = []
