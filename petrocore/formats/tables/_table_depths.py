"""The depth columns of a table, whatever their datum and sign."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.formats.tables._columns import Columns
from petrocore.formats.tables._remarks import datum_is_sea

MD_BELOW_SEA = "MD_BELOW_SEA"
"""Measured from sea level. It becomes MD once the height of the rig floor is known."""
DEPTH_COLUMNS = ("MD", MD_BELOW_SEA, "TVD", "TVDSS")


def read_depths(columns: Columns, plain: str, *, along: Floats | None = None, doubtful: bool = False) -> pd.DataFrame:
    """Whichever of MD, TVD and TVDSS the table gives, in metres and positive down.

    ``plain`` is the role of a column that does not say what depth it is, and ``doubtful`` whether taking it as
    measured deserves a warning. ``along`` is anything that grows with depth.
    """
    depths: dict[str, Floats] = {}
    for role in ("md", "tvd", "tvdss", plain, "z"):
        if not columns.has(role) or (role == "z" and "TVDSS" in depths):
            continue
        name = _which_depth(columns, role, doubtful=doubtful and not depths)
        if name not in depths:
            metres = columns.lengths(role)
            if np.isfinite(metres).any():
                depths[name] = metres
    _make_positive_down(columns, depths, along)
    # Adding zero turns -0 into 0.
    ordered = {name: depths[name] + 0.0 for name in DEPTH_COLUMNS if name in depths}
    return pd.DataFrame(ordered, index=range(len(columns.rows)))


def rig_floor(depths: pd.DataFrame) -> float:
    """The height of the depth datum in metres, where both vertical depths are given; otherwise NaN."""
    if not {"TVD", "TVDSS"} <= set(depths):
        return np.nan
    heights = (depths["TVD"] - depths["TVDSS"]).dropna()
    return round(float(heights.median()), 3) if len(heights) else np.nan


def _which_depth(columns: Columns, role: str, *, doubtful: bool) -> str:
    heading = columns.heading(role)
    from_sea = heading.datum == "sea" or (heading.datum is None and datum_is_sea(columns.grid.remarks))
    if role == "md":
        return MD_BELOW_SEA if heading.datum == "sea" else "MD"
    if role == "tvd":
        return "TVDSS" if from_sea and not columns.has("tvdss") else "TVD"
    if role == "tvdss":
        return "TVDSS"
    reference = columns.options.depth_reference or heading.reference
    if reference:
        return reference.upper()
    if role == "z" or from_sea:
        return "TVDSS"
    return _guess_plain_depth(columns, role, doubtful=doubtful)


def _guess_plain_depth(columns: Columns, role: str, *, doubtful: bool) -> str:
    text = columns.heading(role).text
    values = columns.numbers(role)
    if columns.has("md"):
        return "MD"
    if (values < 0).sum() > (values > 0).sum():
        reason = f'"{text}" is negative, as elevations are'
        columns.note("depth reference", "tvdss", reason, "guessed", "depth_reference", warning=True)
        return "TVDSS"
    reason = f'"{text}" does not say whether it is measured or vertical'
    columns.note("depth reference", "md", reason, "assumed", "depth_reference", warning=doubtful)
    return "MD"


def _make_positive_down(columns: Columns, depths: dict[str, Floats], along: Floats | None) -> None:
    for name, values in depths.items():
        if name != "TVDSS" and np.nanmedian(values) < 0:
            depths[name] = -values
            columns.note(f"sign of {name}", "reversed", "its depths are negative", "picked")
    downwards = next((depths[name] for name in ("TVD", "MD", MD_BELOW_SEA) if name in depths), along)
    if "TVDSS" in depths and _is_elevation(depths["TVDSS"], downwards):
        depths["TVDSS"] = -depths["TVDSS"]
        columns.note("sign of TVDSS", "reversed", "the file counts it upwards, as an elevation", "picked")


def _is_elevation(values: Floats, downwards: Floats | None) -> bool:
    """By its trend where there is one, since a well on high ground may lie wholly above the sea."""
    if downwards is not None:
        both = np.isfinite(values) & np.isfinite(downwards)
        if both.sum() > 1 and np.ptp(downwards[both]) > 0 and np.ptp(values[both]) > 0:
            deepest = values[both][np.argmax(downwards[both])]
            shallowest = values[both][np.argmin(downwards[both])]
            return bool(deepest < shallowest)
    return bool(np.nanmedian(values) < 0)
