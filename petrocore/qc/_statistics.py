"""One well in figures: all that the field's comparison and the report need, so that neither reads its logs."""

from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, NonNegativeInt, model_validator

from petrocore.common.arrays import Floats
from petrocore.common.curves import logged_curves
from petrocore.common.flags import Flag
from petrocore.common.runs import sample_thickness
from petrocore.common.validated import Finite, NotNegative, Validated
from petrocore.petrophysics import pick_baselines
from petrocore.settings.layers import zone_key

COMPARED = ("GR", "RHOB", "NPHI", "DT", "RT")
PERCENTILES = ["P10", "P50", "P90"]
HISTOGRAM_RANGES = {
    "GR": (0, 240), "RHOB": (1.7, 3.0), "NPHI": (-0.05, 0.7), "PEF": (0, 12), "DT": (40, 190), "RT": (-1, 3.5),
}  # fmt: skip
"""In each curve's unit; decades for RT."""
_HISTOGRAM_BINS = 60
_BAND_M = 200
"""Of vertical depth. Bands stand in for zones between wells that share none."""
_FEWEST_SAMPLES = 30
"""With fewer, an interval's 10th and 90th percentiles rest on a sample or two."""

Histogram = Annotated[list[NonNegativeInt], Field(min_length=_HISTOGRAM_BINS, max_length=_HISTOGRAM_BINS)]


class IntervalStatistics(Validated):
    """The columns of `interval_statistics`."""

    CURVE: list[str]
    BASIS: list[Literal["zones", "depth"]]
    INTERVAL: list[str]
    P10: list[Finite]
    P50: list[Finite]
    P90: list[Finite]

    @model_validator(mode="after")
    def _columns_match(self) -> Self:
        if len({len(column) for _, column in self}) > 1:
            raise ValueError("the columns must be of one length")
        return self

    def rows(self) -> list[tuple[str, str, str, float, float, float]]:
        return list(zip(self.CURVE, self.BASIS, self.INTERVAL, self.P10, self.P50, self.P90, strict=True))


class GammaRayEnds(Validated):
    """The low and the high end of a well's gamma ray, in its own unit."""

    clean: NotNegative
    shale: NotNegative
    has_clean: bool
    """Whether the low end can be taken for clean rock."""
    has_shale: bool
    """Whether the high end can be taken for shale."""
    scalable: bool
    """Whether the ends are far enough apart to be matched to another well's."""


class CurveMetres(Validated):
    """Lengths of hole, for one curve."""

    logged: NotNegative
    masked: NotNegative
    doubtful: NotNegative


class WellStatistics(Validated):
    """One well's logs after QC, in figures."""

    intervals: IntervalStatistics
    baselines: GammaRayEnds | None
    """None without enough gamma ray to pick them."""
    gamma_in_counts: bool
    histograms: dict[str, Histogram]
    """Of each curve's unflagged samples, over its `HISTOGRAM_RANGES`."""
    metres: dict[str, CurveMetres]


def well_statistics(logs: pd.DataFrame, *, gamma_in_counts: bool) -> WellStatistics:
    """The figures of logs that hold MD, TVD, ZONE, and each curve with its _RAW and _FLAG."""
    curves = logged_curves(logs)
    thickness = sample_thickness(logs["MD"].to_numpy())
    in_known_unit = [name for name in curves if not (name == "GR" and gamma_in_counts)]
    return WellStatistics(
        intervals=IntervalStatistics.model_validate(interval_statistics(logs).to_dict("list")),
        baselines=_gamma_ray_ends(logs["GR"].to_numpy(), gamma_in_counts) if "GR" in logs else None,
        gamma_in_counts=gamma_in_counts,
        histograms={name: _histogram(logs, name) for name in in_known_unit if name in HISTOGRAM_RANGES},
        metres={name: _metres(logs, name, thickness) for name in curves},
    )


def interval_statistics(logs: pd.DataFrame) -> pd.DataFrame:
    """Percentiles of the unflagged samples of each main curve, in each zone and each 200 m of vertical depth.

    Columns: CURVE, BASIS ("zones" or "depth"), INTERVAL, P10, P50 and P90. Resistivity is in decades. An interval
    with under 30 such samples has no row.
    """
    zone_codes, zones = pd.factorize(logs["ZONE"])
    band_codes, bands = pd.factorize(logs["TVD"].to_numpy() // _BAND_M * _BAND_M)
    intervals = [("zones", zone_key(zone), zone_codes == code) for code, zone in enumerate(zones)]
    intervals += [("depth", f"{band:.0f}", band_codes == code) for code, band in enumerate(bands)]
    rows = []
    for name in COMPARED:
        if name not in logs:
            continue
        values = _on_its_scale(logs, name)
        unflagged = logs[f"{name}_FLAG"].to_numpy() == 0
        for basis, interval, inside in intervals:
            ordered = np.sort(values[inside & unflagged])
            if len(ordered) >= _FEWEST_SAMPLES:
                ranks = np.array([1, 5, 9]) * len(ordered) // 10
                rows.append((name, basis, interval, *ordered[ranks]))
    return pd.DataFrame(rows, columns=["CURVE", "BASIS", "INTERVAL", *PERCENTILES])


def _on_its_scale(logs: pd.DataFrame, name: str) -> Floats:
    values: Floats = logs[name].to_numpy(float)
    return np.log10(values) if name == "RT" else values


def _gamma_ray_ends(gamma_ray: Floats, in_counts: bool) -> GammaRayEnds | None:
    picked = pick_baselines(gamma_ray, in_api=not in_counts)
    if picked is None:
        return None
    # A well that needs rescaling cannot be judged by its level in API units, only by the ratio of its ends.
    by_ratio = pick_baselines(gamma_ray, in_api=False)
    return GammaRayEnds(
        clean=picked.clean,
        shale=picked.shale,
        has_clean=bool(picked.has_clean),
        has_shale=bool(picked.has_shale),
        scalable=bool(picked.has_shale and by_ratio and by_ratio.has_contrast),
    )


def _histogram(logs: pd.DataFrame, name: str) -> list[int]:
    unflagged = logs[f"{name}_FLAG"].to_numpy() == 0
    counts, _ = np.histogram(_on_its_scale(logs, name)[unflagged], _HISTOGRAM_BINS, HISTOGRAM_RANGES[name])
    return [int(count) for count in counts]


def _metres(logs: pd.DataFrame, name: str, thickness: Floats) -> CurveMetres:
    flags = logs[f"{name}_FLAG"].to_numpy()
    logged = logs[f"{name}_RAW"].notna().to_numpy()
    filled = flags & int(Flag.FILLED) > 0
    kept = logs[name].notna().to_numpy() & ~filled
    return CurveMetres(
        logged=thickness[logged].sum(),
        masked=thickness[logged & ~kept].sum(),
        doubtful=thickness[kept & (flags > 0)].sum(),
    )
