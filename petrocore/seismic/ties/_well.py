"""All that a tie needs of a well."""

import json
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.ties._time_depth import TimeDepth, descending, integrate_sonic

POSITION_CURVES = ["MD", "TVD", "TVDSS", "X", "Y"]
ELASTIC_CURVES = ["VP", "RHO", "AI", "VP_SOURCE", "RHO_SOURCE"]


@dataclass(frozen=True)
class WellToTie:
    """A well's logs, path, check-shots and tops. Depths are in m, and those of its `TimeDepth`s are its TVD."""

    name: str
    logs: pd.DataFrame
    """MD and TVD and, where the well has them: TVDSS; X and Y; VP in m/s, RHO in g/cm3 and their product AI; VP_SOURCE
    and RHO_SOURCE, which are "measured" where the log is not predicted."""
    path: pd.DataFrame
    """MD and TVD, from the surface down."""
    checkshots: pd.DataFrame | None = None
    """TWT in ms, with any of MD, TVDSS and TVD."""
    tops: pd.DataFrame | None = None
    """ZONE, with any of MD, TVDSS and TVD, and perhaps TWT."""
    time_curve: Floats | None = None
    """Two-way time in ms at each log sample, where the log file gives it."""
    water_depth_m: float | None = None

    def setting(self, key: str) -> str:
        """The key of petrocore.toml that sets something of this well."""
        return f"wells.{json.dumps(self.name, ensure_ascii=False)}.{key}"

    def curve(self, name: str) -> Floats:
        """All NaN if the well lacks it."""
        return self.logs[name].to_numpy(np.float64) if name in self.logs else np.full(len(self.logs), np.nan)

    @cached_property
    def sonic_measured(self) -> Mask:
        return self._is_measured("VP_SOURCE")

    @cached_property
    def density_measured(self) -> Mask:
        return self._is_measured("RHO_SOURCE")

    def _is_measured(self, source: str) -> Mask:
        if source not in self.logs:
            return np.zeros(len(self.logs), bool)
        return self.logs[source].isin(["measured"]).to_numpy(bool)

    @cached_property
    def has_impedance(self) -> Mask:
        return ~np.isnan(self.curve("AI"))

    @cached_property
    def going_down(self) -> Mask:
        return descending(self.curve("TVD"))

    @cached_property
    def kb_m(self) -> float | None:
        """The height of the depth datum above sea level, if it is known."""
        heights = self.curve("TVD") - self.curve("TVDSS")
        return None if np.isnan(heights).all() else float(np.nanmedian(heights))

    @cached_property
    def sonic(self) -> TimeDepth | None:
        """The integrated sonic, measured or predicted, from zero at its top."""
        usable = self.going_down & (self.curve("VP") > 0)
        return integrate_sonic(self.curve("TVD"), self.curve("VP")) if usable.sum() > 1 else None

    @cached_property
    def vertical_tops(self) -> pd.DataFrame:
        """ZONE, TVD and TWT, from the top down."""
        tops = pd.DataFrame({"ZONE": [], "MD": []}) if self.tops is None else self.tops
        placed = tops.reindex(columns=["ZONE", "TWT"]).assign(TVD=self.vertical_depths(tops))
        return placed.dropna(subset="TVD").sort_values("TVD", kind="stable")

    def vertical_depths(self, table: pd.DataFrame) -> Floats:
        """Of check-shots or tops: from MD along the well's own path where there is one, else from TVDSS or TVD."""
        given = table.reindex(columns=["MD", "TVDSS", "TVD"]).astype(float)
        beyond_path = (given["MD"] - self.path["MD"].iloc[-1]).clip(lower=0)
        along_path = np.interp(given["MD"], self.path["MD"], self.path["TVD"]) + beyond_path
        if self.kb_m is None:
            stated = given["TVD"].fillna(given["TVDSS"])
        else:
            stated = (given["TVDSS"] + self.kb_m).fillna(given["TVD"])
        # Past the end of the path its direction is unknown, so a stated vertical depth is better.
        return np.asarray(along_path.where(beyond_path == 0, stated).fillna(along_path), np.float64)

    def log_times(self, relation: TimeDepth) -> Floats:
        """The time of each log sample; NaN where the well is not going down."""
        return np.where(self.going_down, relation.time_at(self.curve("TVD")), np.nan)
