"""Wells set against one another, like for like: how far each lies from the field, and how to rescale its gamma ray."""

from collections.abc import Collection, Mapping
from typing import Literal

import numpy as np
import pandas as pd

from petrocore.qc._statistics import PERCENTILES

Scaling = tuple[float, float, Literal["zones", "baselines"]]
"""Gain, shift (API), and what was matched to find them."""

_LEAST_SPREAD = {"GR": 8.0, "RHOB": 0.03, "NPHI": 0.02, "DT": 4.0, "RT": 0.25}
"""Sound wells differ by this much through geology alone. In the curve's unit; decades for RT."""
_DEPTH_BAND_ALLOWANCE = 1.5
"""Widens the least spread where depths are matched, since the same depth need not be the same rock."""
_FEWEST_WELLS = 3
"""Of two wells that differ, nothing tells which is odd."""
_MAD_TO_SIGMA = 1.4826
"""The standard deviation of a normal distribution over its median absolute deviation."""
_LEAST_SPAN_API = 30
"""Zones whose gamma ray spans less can give its level but not its gain."""
_SPAN_PERCENTILES = [15, 85]
"""Inner ones, so that one hot shale does not set the gain."""
_COLUMNS = ["WELL", "CURVE", "BASIS", "INTERVALS", "OFFSET", "SCORE", "ODD"]


def compare_wells(statistics: pd.DataFrame, reference: Collection[str], *, threshold: float = 3.5) -> pd.DataFrame:
    """How far each curve of each well lies from the field, like for like.

    `statistics` stacks each well's `interval_statistics` under a WELL column. OFFSET is the median, over the zones
    that three or more `reference` wells share, of the well's median less theirs; without such zones, over bands of
    depth. It is in the curve's unit, or in decades for RT.

        SCORE = OFFSET / (1.4826 median |OFFSET|)

    The divisor is never less than what geology alone would give. ODD is |SCORE| > `threshold`: the modified z-score
    of Iglewicz and Hoaglin (1993). It holds while fewer than half of the reference wells are wrong.
    """
    shared = _with_field_medians(statistics, reference, _FEWEST_WELLS)
    if shared.empty:
        return pd.DataFrame(columns=_COLUMNS)
    table = (
        shared.assign(OFFSET=shared["P50"] - shared["FIELD_P50"])
        .groupby(["WELL", "CURVE", "BASIS"], as_index=False)
        .agg(INTERVALS=("OFFSET", "size"), OFFSET=("OFFSET", "median"))
    )
    deviation = table["OFFSET"].abs().where(table["WELL"].isin(reference))
    spread = _MAD_TO_SIGMA * deviation.groupby([table["CURVE"], table["BASIS"]]).transform("median")
    allowance = np.where(table["BASIS"] == "depth", _DEPTH_BAND_ALLOWANCE, 1)
    least_spread = table["CURVE"].map(_LEAST_SPREAD).to_numpy(float) * allowance
    table["SCORE"] = table["OFFSET"] / np.fmax(spread, least_spread)
    table["ODD"] = table["SCORE"].abs() > threshold
    # "zones" sorts after "depth", so it is kept where a curve has both.
    return table.drop_duplicates(["WELL", "CURVE"], keep="last").reset_index(drop=True)


def gamma_ray_scalings(
    statistics: pd.DataFrame, baselines: Mapping[str, tuple[float, float]], reference: Collection[str]
) -> dict[str, Scaling]:
    """Gain, shift (API) and their basis, such that gain x GR + shift matches the `reference` wells.

    Where a well shares zones with them, its percentiles in those zones are given the level and spread of theirs, or
    only the level if they span under 30 API. Otherwise its (clean, shale) `baselines` are moved onto their median
    ones: the two-point normalisation of Shier (2004). A well with neither is left out, since nothing tells its
    calibration from its geology. It holds where the wells log the same rocks.
    """
    return _scalings_by_baselines(baselines, reference) | _scalings_by_zones(statistics, reference)


def _scalings_by_baselines(
    baselines: Mapping[str, tuple[float, float]], reference: Collection[str]
) -> dict[str, Scaling]:
    reference_baselines = [baselines[well] for well in reference if well in baselines]
    if not reference_baselines:
        return {}
    field_clean, field_shale = np.median(reference_baselines, axis=0)
    scalings: dict[str, Scaling] = {}
    for well, (clean, shale) in baselines.items():
        gain = (field_shale - field_clean) / (shale - clean)
        shift = field_clean - gain * clean
        scalings[well] = (float(gain), float(shift), "baselines")
    return scalings


def _scalings_by_zones(statistics: pd.DataFrame, reference: Collection[str]) -> dict[str, Scaling]:
    zoned = statistics[(statistics["CURVE"] == "GR") & (statistics["BASIS"] == "zones")]
    shared = _with_field_medians(zoned, reference, fewest_wells=min(2, len(reference)))
    scalings: dict[str, Scaling] = {}
    for well, rows in shared.groupby("WELL"):
        own = rows[PERCENTILES].to_numpy()
        field = rows.filter(like="FIELD_").to_numpy()
        own_span = np.ptp(np.percentile(own, _SPAN_PERCENTILES))
        field_span = np.ptp(np.percentile(field, _SPAN_PERCENTILES))
        gain = field_span / own_span if field_span >= _LEAST_SPAN_API and own_span > 0 else 1.0
        shift = np.median(field - gain * own)
        scalings[str(well)] = (float(gain), float(shift), "zones")
    return scalings


def _with_field_medians(statistics: pd.DataFrame, reference: Collection[str], fewest_wells: int) -> pd.DataFrame:
    """The rows whose interval enough reference wells share, with the median of those wells as FIELD_P10 and so on."""
    keys = ["CURVE", "BASIS", "INTERVAL"]
    groups = statistics[statistics["WELL"].isin(reference)].groupby(keys)
    field = groups[PERCENTILES].median()[groups["WELL"].nunique() >= fewest_wells]
    return statistics.merge(field.add_prefix("FIELD_").reset_index(), on=keys)
