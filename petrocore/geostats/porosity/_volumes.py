"""Porosity on the seismic's own traces and samples, a tile at a time.

A tile's result is low, middle and high porosity and the probability, by (statistic, live trace, sample), with NaN
where there is none.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.geostats import HIGH_SCORE, Regression, Singles, proportional_layers, rebin
from petrocore.geostats.porosity._fit import LEVELS
from petrocore.geostats.porosity._grid import sample_edges
from petrocore.geostats.porosity._interval_model import IntervalModel
from petrocore.seismic.gridded import Traces
from petrocore.seismic.surfaces import Tile


def impedance_error_at_wells(samples: pd.DataFrame) -> float:
    """The standard deviation of the error in ln(impedance) that a regression on these samples has already met."""
    errors = np.log(samples["BLIND_IMPEDANCE"] / samples["LOGGED"]).abs()
    # 80 % of normal errors lie within the 90th percentile's score of zero.
    return float(errors.quantile(0.8)) / HIGH_SCORE if errors.count() else 0.0


def impedance_doubt(impedance: Floats, high_impedance: Floats, error_at_wells: float) -> Floats:
    """What the inversion's own range adds to that error: away from a lone well, and above and below the logs."""
    log_deviation = np.log(high_impedance / impedance) / HIGH_SCORE
    return np.asarray(impedance * np.sqrt(np.maximum(log_deviation**2 - error_at_wells**2, 0)))


@dataclass(frozen=True)
class WindowLine:
    """One regression for the whole of the inversion's window."""

    regression: Regression
    impedance: Traces
    high_impedance: Traces
    error_at_wells: float
    cutoff: float

    def sample(self, tile: Tile) -> Floats:
        impedance = self.impedance.read(tile.core_traces).astype(np.float64)
        impedance[impedance <= 0] = np.nan
        high_impedance = self.high_impedance.read(tile.core_traces).astype(np.float64)
        doubt = impedance_doubt(impedance, high_impedance, self.error_at_wells)
        quantiles = self.regression.predict(impedance, LEVELS[:, None, None], doubt)
        probability = self.regression.probability(impedance, self.cutoff, doubt)
        return np.concatenate([quantiles, probability[None]])


@dataclass(frozen=True)
class IntervalOnTraces:
    """All that is needed to sample an interval, as two arrays that a worker can map from files."""

    traces: Floats
    """At each of the survey's (row, column): the top, the base, and the flattened column that stands for it or -1."""
    cells: Singles
    """By (statistic, flattened column, layer)."""

    @classmethod
    def of(cls, model: IntervalModel) -> "IntervalOnTraces":
        interval = model.interval
        statistics = model.cells.statistics
        traces = np.array([interval.outline.top, interval.outline.base, interval.owner])
        return cls(traces, statistics.reshape(len(statistics), -1, interval.lattice.layers))


def sample_intervals(intervals: Sequence[IntervalOnTraces], like: Traces, tile: Tile) -> Floats:
    """A sample between the horizons holds the mean of the cells that it overlaps."""
    between_horizons = np.zeros((len(tile.core_traces), like.sample_count), bool)
    bounds = []
    cells: list[np.ndarray] = []
    for interval in intervals:
        top, base, owner = map(tile.core_values, interval.traces[:, tile.rows, tile.columns])
        values = interval.cells[:, owner.astype(int)]
        values[:, owner < 0] = np.nan
        gap_to_next = np.full((*values.shape[:2], 1), np.nan)
        bounds.append(proportional_layers(top, base, values.shape[2]))
        cells += [values, gap_to_next]
        between_horizons |= (top[:, None] <= like.times_ms) & (like.times_ms < base[:, None])
    edges = np.maximum.accumulate(np.concatenate(bounds, axis=1), axis=1)
    stacked = np.concatenate(cells[:-1], axis=2)
    sampled = [rebin(statistic, edges, sample_edges(like)) for statistic in stacked]
    return np.where(between_horizons, sampled, np.nan)
