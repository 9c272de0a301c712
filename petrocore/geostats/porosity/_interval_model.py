"""One interval, modelled."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.geostats import Indices
from petrocore.geostats.porosity._depths import Depths
from petrocore.geostats.porosity._ensemble import BIN_WIDTH, CellStatistics, Geobodies
from petrocore.geostats.porosity._fit import Fitted
from petrocore.geostats.porosity._grid import Interval
from petrocore.geostats.porosity._summary import DeclusteredCells, Histogram, IntervalSummary, Line, VariogramPoints
from petrocore.geostats.porosity._survey import Survey


@dataclass(frozen=True)
class IntervalModel:
    survey: Survey
    fitted: Fitted
    depths: Depths
    cells: CellStatistics
    bodies: Geobodies
    drilled: Mapping[str, Indices]
    """The cells along each well."""

    @property
    def interval(self) -> Interval:
        return self.fitted.interval

    @property
    def has_result(self) -> Mask:
        return np.isfinite(self.cells.middle)

    @property
    def thickness_m(self) -> Floats:
        """Of each cell; 0 where there is no result."""
        return np.asarray(np.diff(self.depths.bounds_m) * self.has_result)

    @property
    def pillars_m(self) -> Floats:
        """The (x, y) of the columns' corners."""
        rows, columns = (
            np.minimum(np.arange(grid_length + 1) * self.interval.step, survey_length) - 0.5
            for grid_length, survey_length in zip(self.interval.trace.shape, self.survey.grid.live.shape, strict=True)
        )
        return self.survey.corners(rows, columns) * self.survey.metres_per_unit

    def summary(self) -> IntervalSummary:
        lattice = self.interval.lattice
        trace = self.interval.trace
        shares = np.trim_zeros(self.cells.histogram, "b").round(7)
        gridded = IntervalSummary(
            regression=Line.of(self.fitted.regression),
            histogram=Histogram(step=BIN_WIDTH, shares=shares.tolist()),
            wells={name: trace[cells[:, 0], cells[:, 1]].tolist() for name, cells in self.drilled.items()},
            faulted=np.unique(trace[lattice.cuts.any(axis=0) & lattice.active]).tolist(),
            traces_to_a_column=self.interval.step,
        )
        model = self.fitted.model
        study = self.fitted.study
        if model is None or study is None:
            return gridded
        simulated = {
            "variogram": model.variogram,
            "persistent": model.persistent,
            "vertical": VariogramPoints.of(model.vertical_variogram()),
            "between_wells": VariogramPoints.of(model.lateral_variogram()),
            "impedance": VariogramPoints.of(study.lateral),
            "impedance_variogram": study.lateral_fit,
            "declustered": DeclusteredCells(porosity=model.data.porosity.tolist(), weights=model.weights.tolist()),
        }
        return IntervalSummary.model_validate(dict(gridded) | simulated)
