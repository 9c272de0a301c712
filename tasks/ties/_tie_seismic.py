"""The seismic along a well's path, and the horizons that the well crosses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.errors import MissingDataError
from petrocore.formats.segy import SegyFile
from petrocore.seismic.ties import descending
from petrocore.settings.layers import zone_key
from petrocore.settings.tie import TieSettings
from petrocore.store.artifact import Artifact
from tasks.seismic import open_conditioned
from tasks.ties._tie_start import Well

PATH_STEP_M = 2.0
NEIGHBOURS = 5
_SAME_FIELD_M = 5000.0


@dataclass(frozen=True)
class AlongPath:
    """The nearest live trace at each depth of a well."""

    segy: SegyFile
    survey: Artifact
    table: pd.DataFrame
    """The survey's live traces near the well."""
    depths: Floats
    traces: NDArray[np.int64]
    distances_m: Floats
    limit_m: float

    @classmethod
    def of(cls, context: Context, name: str, well: Well, settings: TieSettings) -> "AlongPath":
        """Raises MissingDataError if the well cannot be placed, or is off the survey."""
        survey, extracted_along = context.each("seismic")[name], context.survey(name).well
        if extracted_along not in (None, context.subject):
            raise MissingDataError(f"that seismic was extracted along {extracted_along}")
        path = well.logs[descending(well.curve("TVD")) & well.logs["AI"].notna()]
        if len(path) < 2:
            raise MissingDataError("it has no impedance log, measured or predicted")
        path = path.iloc[np.unique(path["MD"].to_numpy() // PATH_STEP_M, return_index=True)[1]]
        depths, places = path["TVD"].to_numpy(), path[["X", "Y"]].to_numpy(np.float64)
        table = survey.table("traces", ["TRACE", "ROW", "COLUMN", "X", "Y", "DEAD"])
        table, segy = table[~table["DEAD"]], open_conditioned(context, name)
        if extracted_along and len(table) == 1:
            traces = np.full(len(depths), table["TRACE"].iloc[0])
            return cls(segy, survey, table, depths, traces, np.zeros(len(depths)), settings.max_distance_m)
        remedy = f". If this trace was extracted along it, set seismic.{name}.well" if len(table) == 1 else ""
        if np.isnan(places).any():
            raise MissingDataError(f"it has no position: set its x and y{remedy}")
        table = table.dropna(subset=["X", "Y"])
        if table.empty:
            raise MissingDataError(f"the traces have no coordinates{remedy}")
        metres = segy.positions.metres_per_unit
        table, rows, distances = _nearest(table, places, 2 * settings.max_distance_m / metres)
        if (closest := distances.min() * metres) > settings.max_distance_m:
            advice = "Check that both have the same coordinate system"
            if closest < _SAME_FIELD_M:
                advice = "Raise that to tie it all the same, if the layers carry over such a distance"
            raise MissingDataError(
                f"it is {closest:,.0f} m from the nearest live trace, and tie.max_distance_m is "
                f"{settings.max_distance_m:g}. {advice}{remedy}"
            )
        traces = table["TRACE"].to_numpy()[rows]
        return cls(segy, survey, table, depths, traces, distances * metres, settings.max_distance_m)

    def _places(self, depths: Floats) -> NDArray[np.intp]:
        return np.searchsorted((self.depths[1:] + self.depths[:-1]) / 2, depths)

    def traces_at(self, depths: Floats) -> NDArray[np.int64]:
        return self.traces[self._places(depths)]

    def distances_at(self, depths: Floats) -> Floats:
        return self.distances_m[self._places(depths)]

    def amplitudes(self, depths: Floats) -> Floats:
        """A composite trace, given the well's depth at each seismic sample. NaN where the well is off the survey."""
        values = self._read(self.traces_at(depths))
        return np.where(self.distances_at(depths) <= self.limit_m, values, np.nan)

    def _read(self, traces: NDArray[np.int64]) -> Floats:
        distinct, which = np.unique(traces, return_inverse=True)
        return np.asarray(self.segy.read(distinct)[which, np.arange(len(traces))], np.float64)

    def beside(self, depths: Floats) -> dict[int, Floats]:
        """Composite traces parallel to the path, by their offset in columns, where the survey has them."""
        by_place = self.table.set_index(["ROW", "COLUMN"])["TRACE"]
        on_path = self.table.set_index("TRACE").loc[self.traces_at(depths)]
        found = {}
        for offset in range(-NEIGHBOURS, NEIGHBOURS + 1):
            traces = by_place.reindex(pd.MultiIndex.from_arrays([on_path["ROW"], on_path["COLUMN"] + offset]))
            if traces.notna().all():
                found[offset] = self._read(traces.to_numpy(np.int64))
        return found

    def markers(self, well: Well, settings: TieSettings) -> tuple[pd.DataFrame, list[Decision]]:
        """ZONE and TVD of each top that a horizon marks, with that HORIZON and its TWT at the well."""
        names, tops = self.survey.document("survey")["horizons"], well.tops()
        pairs = [(name, top) for name in names if (top := _marked_top(name, list(tops["ZONE"]), settings)) is not None]
        markers = tops.iloc[[top for _, top in pairs]][["ZONE", "TVD"]].assign(HORIZON=[name for name, _ in pairs])
        times = []
        if pairs:
            picks = self.survey.table("horizons", ["TRACE", *markers["HORIZON"]]).set_index("TRACE")
            picks = picks.reindex(self.traces_at(markers["TVD"].to_numpy()))
            times = [picks[name].iloc[place] for place, name in enumerate(markers["HORIZON"])]
        reason = f"the survey's horizons are {', '.join(names) or 'none'}"
        unknown = [
            Decision("no such horizon", name, reason, "setting", "tie.horizon_tops", warning=True)
            for name in settings.horizon_tops
            if zone_key(name) not in map(zone_key, names)
        ]
        return markers.assign(TWT=np.array(times, np.float64)).dropna(subset="TWT"), unknown


def _nearest(table: pd.DataFrame, places: Floats, reach: float) -> tuple[pd.DataFrame, NDArray[np.intp], Floats]:
    """The traces about the path, and for each place the row of the nearest and its distance."""
    from scipy.spatial import KDTree

    points = table[["X", "Y"]].to_numpy()
    outside = np.hypot(*np.maximum(np.maximum(places.min(axis=0) - points, points - places.max(axis=0)), 0).T)
    near = outside <= outside.min() + np.hypot(*np.ptp(places, axis=0)) + reach
    distances, rows = KDTree(points[near]).query(places)
    return table[near], rows, distances


def _marked_top(horizon: str, zones: list[str], settings: TieSettings) -> int | None:
    """Which of the tops a horizon marks. The base of a zone is the next top, unless the base has its own pick."""

    def words(name: str) -> set[str]:
        return set(zone_key(name).split()) - {"fm", "formation", "gp", "group", "topo", "twt", "time", "horizon"}

    stated = {zone_key(name): top for name, top in settings.horizon_tops.items()}
    wanted, known = words(stated.get(zone_key(horizon), horizon)), [words(zone) for zone in zones]
    if wanted and wanted in known:
        return known.index(wanted)
    return known.index(wanted - {"base"}) + 1 if "base" in wanted and wanted - {"base"} in known[:-1] else None
