"""One curve from several candidates: the best, with its gaps filled from the others."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.curves import MEASURED, OTHER_PREFIX, STANDARD
from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.formats.logs._well_log import CurveSource

_SHORTEST_FILL_M = 2.0
"""A shorter gap in a curve was most likely cut out on purpose, and is not filled from another tool."""
_SHORTEST_PADDING_M = 10.0
"""No tool reads one value for so long."""
_NOTABLE_SHARE_UNUSED = 0.2
"""To leave out a rival that would add more than this to a curve draws a warning."""
_NEUTRON_OFFSET = {"limestone": 0.0, "sandstone": 0.04}
"""What a neutron in each matrix's units reads above one in limestone units. Dolomite's depends on the tool."""

_FEWEST_SAMPLES_TO_COMPARE = 10
_AGREEMENT = {
    "GR": 20,
    "SP": 20,
    "CALI": 1.5,
    "BS": 0.2,
    "RHOB": 0.1,
    "DRHO": 0.1,
    "NPHI": 0.06,
    "PEF": 1,
    "DT": 10,
    "DTS": 25,
    "TEMP": 10,
    "LOG_TVD": 3,
    "LOG_TVDSS": 3,
    "LOG_TWT": 10,
    "LOG_X": 20,
    "LOG_Y": 20,
}
"""The median difference, in standard units, up to which two curves measure the same thing."""
_AGREEMENT_OF_OTHERS = 0.03
_AGREEMENT_FACTOR = 2
"""For resistivities and permeabilities, which are compared as logarithms."""


@dataclass(frozen=True)
class Candidate:
    values: NDArray[Any]
    source: CurveSource
    decisions: tuple[Decision, ...] = ()
    """These are reported only if it is used."""

    @property
    def title(self) -> str:
        return f"{self.source.source} of {self.source.file}"

    @property
    def order_of_choice(self) -> tuple[float, int]:
        """The lowest wins: by rank, and then by the fewest gaps."""
        return self.source.rank, int(pd.isna(self.values).sum())


class Filled(NamedTuple):
    curve: Candidate
    unusable: list[Candidate]
    """The rivals that have samples which the curve lacks, but that read otherwise."""
    decisions: list[Decision]


class OtherNames:
    """Hands out OTHER_ names, never the same one twice."""

    def __init__(self, in_use: Sequence[str] = ()) -> None:
        self._in_use = set(in_use)
        self._repeats = Counter[str]()

    def new_name(self, mnemonic: str) -> str:
        plain = OTHER_PREFIX + (name_key(mnemonic).removeprefix(OTHER_PREFIX) or "UNNAMED")
        name = plain
        while name in self._in_use:
            self._repeats[plain] += 1
            name = f"{plain}_{self._repeats[plain] + 1}"
        self._in_use.add(name)
        return name


def table_of(depth: Floats, curves: Mapping[str, Candidate], *, copy: bool) -> pd.DataFrame:
    columns: dict[str, Any] = {"MD": depth}
    for name, curve in curves.items():
        columns[name] = pd.array(curve.values, dtype="str") if curve.values.dtype == object else curve.values
    return pd.DataFrame(columns, copy=copy)


def fill_gaps(name: str, best_first: list[Candidate], depth: Floats, *, same_run: bool) -> Filled:
    """Within one run, a rival that disagrees with the best fills nothing. From another run it does, with a warning."""
    best, *rivals = best_first
    values = best.values
    spliced = list(best.source.spliced)
    unusable = []
    decisions = list(best.decisions)
    setting = f"logs.use.{name}" if same_run else "logs.prefer_files"

    def record(choice: str, reason: str, *, warning: bool = False) -> None:
        if name in STANDARD:
            decisions.append(Decision(f"source of {name}", choice, reason, "picked", setting, (name,), warning=warning))

    if rivals:
        record(best.title, f"it comes before {', '.join(rival.title for rival in rivals[:8])} in the order of choice")
    for rival in rivals:
        gaps = _gaps_to_fill(name, values, best, rival, depth)
        if not gaps.any():
            continue
        where = f"{int(gaps.sum()):,} samples between {np.nanmin(depth[gaps]):.1f} and {np.nanmax(depth[gaps]):.1f} m"
        filler = _on_the_scale_of(best, rival)
        disagrees = filler is not None and name in STANDARD and _disagree(name, values, filler)
        if filler is None or (disagrees and same_run):
            unusable.append(rival)
            is_notable = bool(gaps.sum() > _NOTABLE_SHARE_UNUSED * pd.notna(values).sum())
            reason = f"it has {where} that {best.title} lacks, but reads otherwise"
            record(f"not {rival.title}", reason, warning=is_notable)
            continue
        values = np.where(gaps, filler, values)
        spliced += [f"{rival.title}: {where}", *rival.source.spliced]
        decisions += rival.decisions
        reason = f"it fills {where}"
        if disagrees:
            reason += "; the two disagree where they overlap"
        if _matrix(rival) != _matrix(best):
            reason += f"; moved to {_matrix(best)} units"
        record(f"also {rival.title}", reason, warning=disagrees and name != "BS")
    return Filled(Candidate(values, replace(best.source, spliced=tuple(spliced))), unusable, decisions)


def _gaps_to_fill(name: str, values: NDArray[Any], best: Candidate, rival: Candidate, depth: Floats) -> Mask:
    """The same tool fills every gap. Another fills only the long ones, and not with its padding."""
    gaps: Mask = pd.isna(values) & ~pd.isna(rival.values)
    is_same_tool = name_key(rival.source.source) == name_key(best.source.source)
    if name not in STANDARD or is_same_tool or not gaps.any():
        return gaps
    if name in MEASURED and name != "BS":
        gaps &= ~_padding(depth, rival.values)
    return gaps & ~_short_gaps(depth, gaps)


def _matrix(candidate: Candidate) -> str:
    """A neutron that does not say is in limestone units."""
    return candidate.source.matrix or "limestone"


def _on_the_scale_of(best: Candidate, rival: Candidate) -> NDArray[Any] | None:
    """The rival's values, or None if no fixed shift puts them on that scale."""
    if best.source.counts != rival.source.counts:
        return None
    wanted = _matrix(best)
    given = _matrix(rival)
    if wanted == given:
        return rival.values
    if wanted not in _NEUTRON_OFFSET or given not in _NEUTRON_OFFSET:
        return None
    shifted: Floats = rival.values + _NEUTRON_OFFSET[wanted] - _NEUTRON_OFFSET[given]
    return shifted


def _disagree(name: str, first: Floats, second: Floats) -> bool:
    overlap = ~np.isnan(first + second)
    if overlap.sum() < _FEWEST_SAMPLES_TO_COMPARE:
        return False
    first = first[overlap]
    second = second[overlap]
    if STANDARD[name].unit in ("ohm.m", "mD"):
        log_ratio = np.log(np.maximum(first, 1e-6)) - np.log(np.maximum(second, 1e-6))
        return bool(np.median(np.abs(log_ratio)) > np.log(_AGREEMENT_FACTOR))
    return bool(np.median(np.abs(first - second)) > _AGREEMENT.get(name, _AGREEMENT_OF_OTHERS))


def _padding(depth: Floats, values: Floats) -> Mask:
    """Long stretches of one value, which someone put in to make the curve whole."""
    changes = ~np.isclose(values[1:], values[:-1], rtol=1e-6, atol=0)
    first_rows = np.flatnonzero(np.append(True, changes))
    last_rows = np.append(first_rows[1:], values.size) - 1
    is_long = np.abs(depth[last_rows] - depth[first_rows]) >= _SHORTEST_PADDING_M
    return np.repeat(is_long, last_rows - first_rows + 1)


def _short_gaps(depth: Floats, gaps: Mask) -> Mask:
    """A gap is measured between the rows on either side of it. One at an end of the log is never short."""
    rows = np.arange(depth.size)
    row_above = np.maximum.accumulate(np.where(gaps, -1, rows))
    row_below = np.minimum.accumulate(np.where(gaps, depth.size, rows)[::-1])[::-1]
    depth_or_nan = np.append(depth, np.nan)  # Both -1 and depth.size index the NaN.
    short: Mask = gaps & (np.abs(depth_or_nan[row_below] - depth_or_nan[row_above]) < _SHORTEST_FILL_M)
    return short
