"""The gamma-ray index that facies are found from: (GR - clean) / (shale - clean), not clipped."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision, Origin
from petrocore.facies._curves import FACIES, curve_of
from petrocore.facies._inputs import Interval
from petrocore.facies._shale_line import shale_line
from petrocore.petrophysics import USUAL_CLEAN_API, USUAL_SHALE_API, pick_baselines
from petrocore.qc import FieldGammaRay

_End = Literal["clean", "shale"]


@dataclass
class GammaIndex:
    """NaN where the gamma ray is missing or cannot be scaled."""

    of_well: Floats
    """Against the well's own two baselines."""
    local: Floats
    """Against a shale line that moves with depth."""
    lacks_shale: bool = False
    """Whether the well has a gamma ray, and it shows no shale."""
    obstacle: Decision | None = None
    """Why the gamma ray cannot give facies, if it cannot."""
    decisions: list[Decision] = field(default_factory=list)


@dataclass(frozen=True)
class _Baseline:
    end: _End
    value: float
    origin: Origin
    reason: str

    def unless_set(self, value: float | None) -> "_Baseline":
        return self if value is None else _Baseline(self.end, value, "setting", "it is set")

    def decision(self, interval: Interval) -> Decision:
        where = interval.where if self.origin == "setting" else ""
        shown = round(self.value, 1) if np.isfinite(self.value) else None
        title = f"Facies' {self.end} gamma ray{where}"
        return Decision(title, shown, self.reason, self.origin, f"facies.gr_{self.end}", FACIES)


def gamma_index_of(
    logs: pd.DataFrame, intervals: Sequence[Interval], field_gamma_ray: FieldGammaRay, *, in_counts: bool
) -> GammaIndex:
    """Each baseline is set, else picked from the well, else borrowed from the field, else assumed."""
    gamma_ray = curve_of(logs, "GR")
    index = GammaIndex(of_well=np.full(len(logs), np.nan), local=np.full(len(logs), np.nan))
    if np.isnan(gamma_ray).all():
        return index
    well_clean, well_shale = _baselines(gamma_ray, field_gamma_ray, in_counts)
    index.lacks_shale = well_shale.origin != "picked"
    for interval in intervals:
        clean = well_clean.unless_set(interval.settings.gr_clean)
        shale = well_shale.unless_set(interval.settings.gr_shale)
        index.decisions += [clean.decision(interval), shale.decision(interval)]
        if not shale.value > clean.value:
            index.obstacle = _why_unusable(clean.value, shale.value, interval)
            index.decisions.append(index.obstacle)
            continue
        line = np.full(len(logs), shale.value)
        if shale.origin != "setting":
            line = shale_line(logs, clean=clean.value, shale=shale.value, in_api=not in_counts)
        if np.ptp(line) > 0:
            index.decisions.append(_moving_line(line))
        rows = interval.rows
        above_clean = gamma_ray[rows] - clean.value
        index.of_well[rows] = above_clean / (shale.value - clean.value)
        index.local[rows] = above_clean / (line[rows] - clean.value)
    return index


def _baselines(gamma_ray: Floats, field_gamma_ray: FieldGammaRay, in_counts: bool) -> tuple[_Baseline, _Baseline]:
    picked = pick_baselines(gamma_ray, in_api=not in_counts)
    own_clean = picked.clean if picked and picked.has_clean else None
    own_shale = picked.shale if picked and picked.has_shale else None
    return (
        _baseline("clean", own_clean, field_gamma_ray.clean, USUAL_CLEAN_API, in_counts),
        _baseline("shale", own_shale, field_gamma_ray.shale, USUAL_SHALE_API, in_counts),
    )


def _baseline(end: _End, own: float | None, of_field: float | None, usual: float, in_counts: bool) -> _Baseline:
    if own is not None:
        return _Baseline(end, own, "picked", "a robust mean of that end of the well's gamma ray")
    absent = "the well shows no clean rock" if end == "clean" else "the well shows no shale"
    if in_counts:
        return _Baseline(end, np.nan, "assumed", f"{absent}, and counts cannot be borrowed")
    if of_field is not None:
        return _Baseline(end, of_field, "borrowed", f"{absent}, so this is the median of the other wells")
    return _Baseline(end, usual, "assumed", f"{absent}, nor does another")


def _why_unusable(clean: float, shale: float, interval: Interval) -> Decision:
    if np.isnan(clean) or np.isnan(shale):
        reason = "the gamma ray is in counts, and has too little contrast to be scaled"
    else:
        reason = "the gamma ray's shale line is not above its clean line"
    title = f"Gamma ray not used{interval.where}"
    return Decision(title, None, reason, "picked", "facies.gr_shale", FACIES, warning=True)


def _moving_line(line: Floats) -> Decision:
    span = f"{line.min():.0f} to {line.max():.0f}"
    reason = "it is picked anew in every 300 m that holds shale"
    return Decision("Rules' shale line", span, reason, "picked", "facies.gr_shale", FACIES)
