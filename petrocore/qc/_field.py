"""Each well against the field."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from petrocore.settings.layers import zone_key

_BAND_M = 200
_FEWEST_SAMPLES = 30
_PERCENTILES = ["P10", "P50", "P90"]
_LEAST_SPREAD = {"GR": 8.0, "RHOB": 0.03, "NPHI": 0.02, "DT": 4.0, "RT": 0.25}
"""Sound wells differ by this much through geology alone. In the curve's unit; decades for RT."""
COMPARED = tuple(_LEAST_SPREAD)
COMPARISON_COLUMNS = ["WELL", "CURVE", "BASIS", "INTERVALS", "OFFSET", "SCORE", "ODD"]


def interval_statistics(logs: pd.DataFrame) -> pd.DataFrame:
    """Percentiles of the unflagged samples of each main curve, in each zone and each 200 m of vertical depth.

    Columns: CURVE, BASIS ("zones" or "depth"), INTERVAL, P10, P50 and P90. Resistivity is in decades.
    """
    zone_codes, zones = pd.factorize(logs["ZONE"])
    band_codes, bands = pd.factorize(logs["TVD"].to_numpy() // _BAND_M * _BAND_M)
    intervals = [("zones", zone_key(zone), zone_codes == code) for code, zone in enumerate(zones)]
    intervals += [("depth", f"{band:.0f}", band_codes == code) for code, band in enumerate(bands)]
    rows = []
    for name in COMPARED:
        if name not in logs:
            continue
        values, good = logs[name].to_numpy(float), logs[f"{name}_FLAG"].to_numpy() == 0
        values = np.log10(values) if name == "RT" else values
        for basis, interval, inside in intervals:
            if len(ordered := np.sort(values[inside & good])) >= _FEWEST_SAMPLES:
                rows.append((name, basis, interval, *ordered[np.array([1, 5, 9]) * len(ordered) // 10]))
    return pd.DataFrame(rows, columns=["CURVE", "BASIS", "INTERVAL", *_PERCENTILES])


def _beside_field(statistics: pd.DataFrame, reference: Collection[str], fewest: int) -> pd.DataFrame:
    """The rows whose interval enough reference wells share, with the median of those wells as FIELD_P10 and so on."""
    keys = ["CURVE", "BASIS", "INTERVAL"]
    groups = statistics[statistics["WELL"].isin(reference)].groupby(keys)
    field = groups[_PERCENTILES].median()[groups["WELL"].nunique() >= fewest]
    return statistics.merge(field.add_prefix("FIELD_").reset_index(), on=keys)


def compare_wells(statistics: pd.DataFrame, reference: Collection[str], *, threshold: float = 3.5) -> pd.DataFrame:
    """How far each curve of each well lies from the field, like for like.

    ``statistics`` stacks each well's ``interval_statistics`` under a WELL column. OFFSET is the median, over the zones
    that three or more ``reference`` wells share, of the well's median less theirs; without such zones, over bands of
    depth. SCORE divides it by the robust standard deviation of the wells' offsets, and ODD tests that.
    """
    shared = _beside_field(statistics, reference, 3)
    if shared.empty:
        return pd.DataFrame(columns=COMPARISON_COLUMNS)
    table = (
        shared.assign(OFFSET=shared["P50"] - shared["FIELD_P50"])
        .groupby(["WELL", "CURVE", "BASIS"], as_index=False)
        .agg(INTERVALS=("OFFSET", "size"), OFFSET=("OFFSET", "median"))
    )
    sizes = table["OFFSET"].abs().where(table["WELL"].isin(reference))
    spread = 1.4826 * sizes.groupby([table["CURVE"], table["BASIS"]]).transform("median")
    # The same depth need not be the same rock.
    least = table["CURVE"].map(_LEAST_SPREAD).to_numpy(float) * np.where(table["BASIS"] == "depth", 1.5, 1)
    table["SCORE"] = table["OFFSET"] / np.fmax(spread, least)
    table["ODD"] = table["SCORE"].abs() > threshold
    return table.drop_duplicates(["WELL", "CURVE"], keep="last").reset_index(drop=True)


def gamma_ray_scalings(
    statistics: pd.DataFrame, baselines: Mapping[str, tuple[float, float]], reference: Collection[str]
) -> dict[str, tuple[float, float, str]]:
    """Gain, shift and their basis, such that gain x GR + shift matches the ``reference`` wells.

    Where a well shares zones with them, its percentiles in those zones are given the level and spread of theirs, or
    only the level if they span under 30 API. Otherwise its (clean, shale) ``baselines`` are moved onto their median
    ones. A well with neither is left out: nothing tells its calibration from its geology.
    """
    scalings = {}
    if ends := [baselines[well] for well in reference if well in baselines]:
        field_clean, field_shale = np.median(ends, axis=0)
        for well, (clean, shale) in baselines.items():
            gain = (field_shale - field_clean) / (shale - clean)
            scalings[well] = (float(gain), float(field_clean - gain * clean), "baselines")
    zoned = statistics[(statistics["CURVE"] == "GR") & (statistics["BASIS"] == "zones")]
    for name, rows in _beside_field(zoned, reference, min(2, len(reference))).groupby("WELL"):
        own, field = rows[_PERCENTILES].to_numpy(), rows.filter(like="FIELD_").to_numpy()
        # Inner percentiles, so that one hot shale does not set the gain.
        own_span, field_span = (np.ptp(np.percentile(values, [15, 85])) for values in (own, field))
        gain = field_span / own_span if field_span >= 30 and own_span > 0 else 1.0
        scalings[str(name)] = (float(gain), float(np.median(field - gain * own)), "zones")
    return scalings
