"""The wells of a porosity model: their logs in time and in cells, and the cells that they drill."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.geostats import Indices, block_log
from petrocore.geostats.gaussian import cells_of
from petrocore.geostats.porosity._grid import Interval
from petrocore.geostats.porosity._survey import Survey

_PATH_STEP_M = 2.0
"""Finer than any layer that seismic can give."""
_BESIDE_LINE_M = 200.0
"""An untied well this near a line is taken to have drilled what the line shows."""
_BEYOND_TIE_TRACES = 2
"""A path counts as on the survey this much further from its nearest trace than it was where it was tied."""
_CELL_COLUMNS = {
    "WELL": str,
    "BLIND": bool,
    "ROW": int,
    "COLUMN": int,
    "LAYER": int,
    "TWT": float,
    "POROSITY": float,
    "SEEN": float,
}


@dataclass(frozen=True)
class TiedWell:
    """A well whose logs have their place in a survey. Make one with `of`."""

    name: str
    blind: bool
    """Whether it is only scored against."""
    times: pd.DataFrame
    """MD, TWT and DEPTH (below sea level where that is known), about a metre apart."""
    samples: pd.DataFrame
    """At each log sample: MD, TWT, ROW, COLUMN, POROSITY, and SEEN: ln(impedance as it is / made without the well)."""
    at_well: pd.DataFrame
    """At each seismic sample: TWT, TRACE, LOGGED, and BLIND_IMPEDANCE, made without the well where that can be."""

    @classmethod
    def of(
        cls,
        name: str,
        survey: Survey,
        *,
        logs: pd.DataFrame | None,
        time_depth: pd.DataFrame,
        impedance: pd.DataFrame,
        tie_distance_m: float = 0.0,
        blind: bool = False,
    ) -> "TiedWell":
        """From the tables of the earlier stages. A well without porosity still gives velocities.

        - ``logs``: MD and PHIE.
        - ``time_depth``: the tie's MD, TWT, TVD, TVDSS, X, Y and TRACE.
        - ``impedance``: the inversion's TWT, TRACE, LOGGED, IMPEDANCE and BLIND_IMPEDANCE along the well.
        - ``tie_distance_m``: from the well to the trace that it was tied to.
        """
        times = time_depth.assign(DEPTH=time_depth["TVDSS"].fillna(time_depth["TVD"]))
        logs = (times[["MD"]] if logs is None else logs).reindex(columns=["MD", "PHIE"])
        logs = logs[logs["MD"].between(times["MD"].min(), times["MD"].max())]
        md = logs["MD"].to_numpy()
        twt = np.interp(md, times["MD"], times["TWT"])
        nearest_time = np.rint(np.interp(md, times["MD"], np.arange(len(times)))).astype(int)
        traces = times["TRACE"].to_numpy(np.int64)[nearest_time]
        blind_impedance = impedance["BLIND_IMPEDANCE"].fillna(impedance["IMPEDANCE"])

        samples = pd.DataFrame({"MD": md, "TWT": twt, "POROSITY": logs["PHIE"].to_numpy(np.float64)})
        samples[["ROW", "COLUMN"]] = survey.traces[["ROW", "COLUMN"]].to_numpy(np.int64)[traces]
        samples["SEEN"] = np.interp(twt, impedance["TWT"], np.log(impedance["IMPEDANCE"] / blind_impedance))
        samples = samples[_on_survey(survey, times, tie_distance_m)[nearest_time]]
        at_well = impedance[["TWT", "TRACE", "LOGGED"]].assign(BLIND_IMPEDANCE=blind_impedance)
        return cls(name, blind, times, samples, at_well)

    def depth_at(self, times_ms: Floats) -> Floats:
        """In metres; NaN beyond the tie."""
        descending = self.times[self.times["TWT"] >= self.times["TWT"].cummax()]
        return np.asarray(np.interp(times_ms, descending["TWT"], descending["DEPTH"], np.nan, np.nan))

    def along_path(self, grid: np.ndarray) -> np.ndarray:
        """What a map of the survey holds at each log sample."""
        return np.asarray(grid[self.samples["ROW"].to_numpy(), self.samples["COLUMN"].to_numpy()])


def _on_survey(survey: Survey, times: pd.DataFrame, tie_distance_m: float) -> Mask:
    """A path that leaves the survey keeps a nearest trace, which says nothing of the rock there."""
    nearest_traces = survey.traces[["X", "Y"]].to_numpy()[times["TRACE"].to_numpy(np.int64)]
    gaps = times[["X", "Y"]].to_numpy() - nearest_traces
    if len(survey.traces) == 1 or np.isnan(gaps).any():
        return np.ones(len(times), bool)
    furthest_m = tie_distance_m + _BEYOND_TIE_TRACES * max(survey.spacing_m)
    return np.asarray(np.hypot(*gaps.T) * survey.metres_per_unit <= furthest_m)


def at_seismic_samples(wells: Sequence[TiedWell], interval_ms: float) -> pd.DataFrame:
    """Porosity averaged over each seismic sample that is at least half logged, with the impedance there."""
    tables = []
    for well in wells:
        start_ms = well.at_well["TWT"].iloc[0]
        log_samples = np.rint((well.samples["TWT"] - start_ms) / interval_ms).astype(int)
        seismic_samples = np.rint((well.at_well["TWT"] - start_ms) / interval_ms).astype(int)
        by_sample = well.samples["POROSITY"].groupby(log_samples)
        half_logged = by_sample.count() >= by_sample.size().median() / 2
        porosity = by_sample.mean().where(half_logged).reindex(seismic_samples)
        tables.append(well.at_well.assign(WELL=well.name, BLIND=well.blind, POROSITY=porosity.to_numpy()))
    return pd.concat(tables, ignore_index=True).dropna(subset="POROSITY").reset_index(drop=True)


def _in_interval(well: TiedWell, interval: Interval) -> pd.DataFrame:
    """The samples between the horizons, with the ROW and COLUMN of the grid, and their POSITION in layers."""
    top = well.along_path(interval.outline.top)
    base = well.along_path(interval.outline.base)
    owner = well.along_path(interval.owner)
    way_through = (well.samples["TWT"].to_numpy() - top) / (base - top)
    rows, columns = np.divmod(owner, interval.lattice.shape[1])
    samples = well.samples.assign(ROW=rows, COLUMN=columns, POSITION=way_through * interval.lattice.layers)
    inside: Mask = (way_through >= 0) & (way_through < 1) & (owner >= 0)
    return samples[inside]


def well_cells(wells: Sequence[TiedWell], interval: Interval, log_impedance: Floats) -> pd.DataFrame:
    """WELL, BLIND, ROW, COLUMN, LAYER, TWT, POROSITY, and the cell's IMPEDANCE and BLIND_IMPEDANCE."""
    tables = []
    for well in wells:
        samples = _in_interval(well, interval)
        if samples["POROSITY"].notna().any():
            tables.append(block_log(samples).assign(WELL=well.name, BLIND=well.blind))
    cells = pd.concat(tables) if tables else pd.DataFrame()
    cells = cells.reindex(columns=list(_CELL_COLUMNS)).astype(_CELL_COLUMNS)
    cells["IMPEDANCE"] = np.exp(log_impedance[tuple(cells_of(cells).T)])
    cells["BLIND_IMPEDANCE"] = cells["IMPEDANCE"] / np.exp(cells["SEEN"])
    return cells.dropna().reset_index(drop=True)


def place_path(path: pd.DataFrame, survey: Survey) -> Floats:
    """From MD, X, Y and TVDSS to (row, column, depth), where the path lies on the survey."""
    path = path.dropna(subset=["X", "Y", "TVDSS"])
    if path.empty:
        return np.empty((0, 3))
    md = np.arange(path["MD"].min(), path["MD"].max(), _PATH_STEP_M)
    x, y, depth = (np.interp(md, path["MD"], path[column]) for column in ("X", "Y", "TVDSS"))
    places = survey.place(np.column_stack([x, y]))
    if survey.is_line:
        offset_m = np.abs(places[:, 0]) * survey.spacing_m[1]
        places[offset_m <= _BESIDE_LINE_M, 0] = 0
    on_survey = ((places > -0.5) & (places < np.array(survey.grid.live.shape) - 0.5)).all(axis=1)
    return np.asarray(np.column_stack([np.rint(places), depth])[on_survey])


def cells_drilled(
    tied: Sequence[TiedWell], untied: Mapping[str, Floats], interval: Interval, depths: Floats
) -> dict[str, Indices]:
    """The cells along every well, logged or not: a tied well is placed by time, and any other by depth."""
    drilled = {}
    for well in tied:
        samples = _in_interval(well, interval)
        drilled[well.name] = cells_of(samples.assign(LAYER=samples["POSITION"].astype(int)))
    depths_by_column = depths.reshape(-1, depths.shape[2])
    for name, path in untied.items():
        owner = interval.owner[path[:, 0].astype(int), path[:, 1].astype(int)]
        rows, columns = np.divmod(owner, interval.lattice.shape[1])
        layers = (depths_by_column[owner] <= path[:, 2:]).sum(axis=1) - 1
        inside = (owner >= 0) & (layers >= 0) & (layers < interval.lattice.layers)
        drilled[name] = np.column_stack([rows, columns, layers])[inside]
    return {name: np.unique(drilled[name], axis=0) for name in sorted(drilled) if len(drilled[name])}
