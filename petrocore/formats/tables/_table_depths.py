"""The depth columns of a table, whatever their datum and sign."""

import re

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.formats.tables._columns import Columns
from petrocore.formats.tables._headings import words_of

MD_BELOW_SEA = "MD_BELOW_SEA"
"""Measured from sea level. It becomes MD once the height of the rig floor is known."""


def read_depths(columns: Columns, plain: str, *, along: Floats | None = None, doubtful: bool = False) -> pd.DataFrame:
    """Whichever of MD, TVD and TVDSS the table gives, in metres and positive down.

    ``plain`` is the role of a column that does not say what depth it is, and ``doubtful`` whether taking it as
    measured deserves a warning. ``along`` is anything that grows with depth.
    """
    found: dict[str, Floats] = {}
    for role in ("md", "tvd", "tvdss", plain, "z"):
        if not columns.has(role) or (role == "z" and "TVDSS" in found):
            continue
        name = _meaning(columns, role, doubtful and not found)
        if name not in found and np.isfinite(values := columns.lengths(role)).any():
            found[name] = values
    for name in [name for name in found if name != "TVDSS"]:
        if np.nanmedian(found[name]) < 0:
            found[name] = -found[name]
            columns.note(f"sign of {name}", "reversed", "its depths are negative", "picked")
    if "TVDSS" in found:
        reference = next((found[name] for name in ("TVD", "MD", MD_BELOW_SEA) if name in found), along)
        if _is_elevation(found["TVDSS"], reference):
            found["TVDSS"] = -found["TVDSS"]
            columns.note("sign of TVDSS", "reversed", "the file counts it upwards, as an elevation", "picked")
    # Adding zero turns -0 into 0.
    ordered = {name: found[name] + 0.0 for name in ("MD", MD_BELOW_SEA, "TVD", "TVDSS") if name in found}
    return pd.DataFrame(ordered, index=range(len(columns.rows)))


def _meaning(columns: Columns, role: str, doubtful: bool) -> str:
    heading = columns.heading(role)
    from_sea = heading.datum == "sea" or (heading.datum is None and _datum_is_sea(columns))
    if role == "md":
        return MD_BELOW_SEA if heading.datum == "sea" else "MD"
    if role == "tvd":
        return "TVDSS" if from_sea and not columns.has("tvdss") else "TVD"
    if role == "tvdss":
        return "TVDSS"
    if columns.options.depth_reference:
        return columns.options.depth_reference.upper()
    if heading.datum in ("md", "tvd", "tvdss"):
        return heading.datum.upper()
    if role == "z" or from_sea:
        return "TVDSS"
    values = columns.numbers(role)
    if not columns.has("md") and (values < 0).sum() > (values > 0).sum():
        reason = f'"{heading.text}" is negative, as elevations are'
        columns.note("depth reference", "tvdss", reason, "guessed", "depth_reference", warning=True)
        return "TVDSS"
    if not columns.has("md"):
        reason = f'"{heading.text}" does not say whether it is measured or vertical'
        columns.note("depth reference", "md", reason, "assumed", "depth_reference", warning=doubtful)
    return "MD"


def _datum_is_sea(columns: Columns) -> bool:
    pattern = r"(depth (datum|reference)|datum de profundidade) (msl|mean sea level|sea level|nivel do mar)"
    return any(re.match(pattern, " ".join(words_of(remark))) for remark in columns.grid.remarks)


def _is_elevation(values: Floats, reference: Floats | None) -> bool:
    """By its trend where there is one, since a well on high ground may lie wholly above the sea."""
    if reference is not None:
        both = np.isfinite(values) & np.isfinite(reference)
        if both.sum() > 1 and np.ptp(reference[both]) > 0 and np.ptp(values[both]) > 0:
            return bool(values[both][np.argmax(reference[both])] < values[both][np.argmin(reference[both])])
    return bool(np.nanmedian(values) < 0)


def rig_floor(depths: pd.DataFrame) -> float:
    """The height of the depth datum, where both vertical depths are given."""
    if not {"TVD", "TVDSS"} <= set(depths):
        return np.nan
    heights = (depths["TVD"] - depths["TVDSS"]).dropna()
    return round(float(heights.median()), 3) if len(heights) else np.nan
