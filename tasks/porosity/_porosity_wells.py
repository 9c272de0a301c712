"""The wells of a porosity model: their logs in time and in cells, and the depths that their ties give the grid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.geostats import Indices, block_log, cells_of
from tasks.porosity._porosity_grid import Interval, Survey

_PATH_STEP_M = 2.0
_ABOVE_TOP_MS = 100.0
_BESIDE_LINE_M = 200.0


@dataclass(frozen=True)
class TiedWell:
    name: str
    blind: bool
    times: pd.DataFrame
    """MD, TWT and DEPTH (below sea level where that is known), about a metre apart."""
    samples: pd.DataFrame
    """At each log sample: MD, TWT, ROW, COLUMN, POROSITY, and SEEN: ln(impedance as it is / made without the well)."""
    at_well: pd.DataFrame
    """At each seismic sample: TWT, TRACE, LOGGED, and IMPEDANCE, made without the well where that can be."""

    def depth_at(self, times_ms: Floats) -> Floats:
        """NaN beyond the tie."""
        steady = self.times[self.times["TWT"] >= self.times["TWT"].cummax()]
        return np.asarray(np.interp(times_ms, steady["TWT"], steady["DEPTH"], np.nan, np.nan))


def tied_wells(context: Context, survey: Survey) -> tuple[list[TiedWell], list[Decision]]:
    """Those of the inversion, in order of name. One without porosity still gives velocities."""
    evaluated, wells = context.each("petrophysics"), []
    places = survey.traces[["ROW", "COLUMN"]].to_numpy(np.int64)
    for name, at_well in context.input("inversion").table("at_wells").groupby("WELL", sort=True):
        tie = context.each("tie")[str(name)]
        times = tie.table("time_depth").query("SURVEY == @context.subject")
        times = times.assign(DEPTH=times["TVDSS"].fillna(times["TVD"]))
        logs = evaluated[str(name)].table("logs", ["MD", "PHIE"]) if name in evaluated else times[["MD"]]
        logs = logs.reindex(columns=["MD", "PHIE"])[logs["MD"].between(times["MD"].min(), times["MD"].max())]
        md = logs["MD"].to_numpy()
        twt = np.interp(md, times["MD"], times["TWT"])
        nearest = np.rint(np.interp(md, times["MD"], np.arange(len(times)))).astype(int)
        traces = times["TRACE"].to_numpy(np.int64)
        blind = at_well["BLIND_IMPEDANCE"].fillna(at_well["IMPEDANCE"])
        samples = pd.DataFrame({"MD": md, "TWT": twt, "POROSITY": logs["PHIE"].to_numpy(np.float64)})
        samples[["ROW", "COLUMN"]] = places[traces[nearest]]
        samples["SEEN"] = np.interp(twt, at_well["TWT"], np.log(at_well["IMPEDANCE"] / blind))
        on_survey = _on_survey(survey, times, tie.table("ties").query("SURVEY == @context.subject")["distance_m"])
        at_well = at_well[["TWT", "TRACE", "LOGGED"]].assign(IMPEDANCE=blind)
        wells.append(TiedWell(str(name), context.well(str(name)).blind, times, samples[on_survey[nearest]], at_well))
    without = {
        "no porosity": [well.name for well in wells if well.samples["POROSITY"].isna().all()],
        "no accepted tie to this survey": [name for name in evaluated if name not in {well.name for well in wells}],
    }
    return wells, [
        Decision("wells not used", ", ".join(names), f"they have {cause}", curves=("PHIE",))
        for cause, names in without.items()
        if names
    ]


def _on_survey(survey: Survey, times: pd.DataFrame, tied_at_m: pd.Series) -> np.ndarray:
    """A path that leaves the survey keeps a nearest trace, which says nothing of the rock there."""
    gaps = times[["X", "Y"]].to_numpy() - survey.traces[["X", "Y"]].to_numpy()[times["TRACE"].to_numpy(np.int64)]
    if len(survey.traces) == 1 or np.isnan(gaps).any():
        return np.ones(len(times), bool)
    return np.asarray(np.hypot(*gaps.T) * survey.metres_per_unit <= tied_at_m.max() + 2 * max(survey.spacing_m))


def at_samples(wells: Sequence[TiedWell], interval_ms: float) -> pd.DataFrame:
    """Porosity averaged over each seismic sample, beside the impedance there."""
    frames = []
    for well in wells:
        start = well.at_well["TWT"].iloc[0]
        logs = well.samples["POROSITY"].groupby(np.rint((well.samples["TWT"] - start) / interval_ms).astype(int))
        porosity = logs.mean().where(logs.count() >= logs.size().median() / 2)
        porosity = porosity.reindex(np.rint((well.at_well["TWT"] - start) / interval_ms).astype(int))
        frames.append(well.at_well.assign(WELL=well.name, BLIND=well.blind, POROSITY=porosity.to_numpy()))
    return pd.concat(frames, ignore_index=True).dropna(subset="POROSITY").reset_index(drop=True)


def _in_interval(well: TiedWell, interval: Interval) -> pd.DataFrame:
    """The samples between the horizons, with the ROW and COLUMN of the grid, and their POSITION in layers."""
    place = (well.samples["ROW"].to_numpy(), well.samples["COLUMN"].to_numpy())
    top, base, owner = interval.trace_top[place], interval.trace_base[place], interval.owner[place]
    share = (well.samples["TWT"].to_numpy() - top) / (base - top)
    rows, columns = np.divmod(owner, interval.lattice.shape[1])
    samples = well.samples.assign(ROW=rows, COLUMN=columns, POSITION=share * interval.lattice.layers)
    return samples[(share >= 0) & (share < 1) & (owner >= 0)]


def well_cells(wells: Sequence[TiedWell], interval: Interval, log_impedance: Floats) -> pd.DataFrame:
    """WELL, BLIND, ROW, COLUMN, LAYER, TWT, POROSITY, and the cell's IMPEDANCE and BLIND_IMPEDANCE."""
    frames = [
        block_log(samples).assign(WELL=well.name, BLIND=well.blind)
        for well in wells
        if (samples := _in_interval(well, interval))["POROSITY"].notna().any()
    ]
    kinds = {"WELL": str, "BLIND": bool, "ROW": int, "COLUMN": int, "LAYER": int}
    kinds |= {"TWT": float, "POROSITY": float, "SEEN": float}
    cells = (pd.concat(frames) if frames else pd.DataFrame(columns=list(kinds)))[list(kinds)].astype(kinds)
    cells["IMPEDANCE"] = np.exp(log_impedance[tuple(cells_of(cells).T)])
    cells["BLIND_IMPEDANCE"] = cells["IMPEDANCE"] / np.exp(cells["SEEN"])
    return cells.dropna().reset_index(drop=True)


def cell_depths(wells: Sequence[TiedWell], interval: Interval) -> tuple[Floats, Floats, bool]:
    """The depth of the cells' bounds, the velocity of each layer, and whether a well measured it in this interval.

    The top is carried from each well at the velocity above it, and the wells are weighted by inverse distance squared.
    """
    lattice, crossings, velocities = interval.lattice, [], []
    for well in (well for well in wells if not well.blind and len(well.samples)):
        place = (well.samples["ROW"].to_numpy(), well.samples["COLUMN"].to_numpy())
        at = int(np.abs(well.samples["TWT"].to_numpy() - interval.trace_top[place]).argmin())
        time, row, column = float(well.samples["TWT"].iloc[at]), place[0][at], place[1][at]
        span = np.clip(time + np.array([-_ABOVE_TOP_MS, 4]), well.times["TWT"].iloc[0], well.times["TWT"].max())
        above = float(np.diff(well.depth_at(span))[0] / np.diff(span)[0])
        crossings.append((row, column, time, float(well.depth_at(np.array([time]))[0]), above))
        bounds = np.linspace(interval.trace_top[row, column], interval.trace_base[row, column], lattice.layers + 1)
        velocities.append(np.diff(well.depth_at(bounds)) / np.diff(bounds))
    by_layer = pd.DataFrame(velocities).where(lambda each: each > 0).mean()
    measured = bool(by_layer.notna().any())
    speed = by_layer.fillna(by_layer.mean() if measured else np.mean([each[4] for each in crossings])).to_numpy()

    rows, columns = np.indices(lattice.active.shape) * interval.step
    total, weights = np.zeros(rows.shape), np.zeros(rows.shape)
    for row, column, time, depth, above in crossings:
        weight = 1 / ((rows - row) ** 2 + (columns - column) ** 2 + 0.01)
        total, weights = total + weight * (depth + above * (interval.top - time)), weights + weight
    below_top = (interval.base - interval.top)[:, :, None] / lattice.layers * np.append(0, np.cumsum(speed))
    return (total / weights)[:, :, None] + below_top, 2000 * speed, measured


def untied_paths(context: Context, survey: Survey, tied: Sequence[TiedWell]) -> dict[str, Floats]:
    """(row, column, depth) along the other wells that have a position, where they lie on the survey."""
    paths = {}
    for name, qc in context.each("qc").items():
        path = qc.table("path").dropna(subset=["X", "Y", "TVDSS"])
        if name in {well.name for well in tied} or path.empty:
            continue
        md = np.arange(path["MD"].min(), path["MD"].max(), _PATH_STEP_M)
        x, y, depth = (np.interp(md, path["MD"], path[column]) for column in ("X", "Y", "TVDSS"))
        places = survey.place(np.column_stack([x, y]))
        if survey.is_line:
            places[np.abs(places[:, 0]) * survey.spacing_m[1] <= _BESIDE_LINE_M, 0] = 0
        inside = ((places > -0.5) & (places < np.array(survey.grid.live.shape) - 0.5)).all(axis=1)
        if inside.any():
            paths[name] = np.column_stack([np.rint(places), depth])[inside]
    return paths


def cells_drilled(
    tied: Sequence[TiedWell], untied: Mapping[str, Floats], interval: Interval, depths: Floats
) -> dict[str, Indices]:
    """The cells along every well, logged or not: a tied well is placed by time, and any other by depth."""
    drilled = {}
    for well in tied:
        samples = _in_interval(well, interval)
        drilled[well.name] = cells_of(samples.assign(LAYER=samples["POSITION"].astype(int)))
    for name, path in untied.items():
        owner = interval.owner[path[:, 0].astype(int), path[:, 1].astype(int)]
        layer = (depths.reshape(-1, depths.shape[2])[owner] <= path[:, 2:]).sum(axis=1) - 1
        cells = np.column_stack([*np.divmod(owner, interval.lattice.shape[1]), layer])
        drilled[name] = cells[(owner >= 0) & (layer >= 0) & (layer < interval.lattice.layers)]
    return {name: np.unique(drilled[name], axis=0) for name in sorted(drilled) if len(drilled[name])}
