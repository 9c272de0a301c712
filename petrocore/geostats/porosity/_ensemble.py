"""The statistics of an interval's realisations: of each cell, of each column, of each geobody and of the whole."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.geostats import HIGH_SCORE, Indices, Singles, find_geobodies
from petrocore.geostats.gaussian import CELL, cells_of
from petrocore.geostats.porosity._fit import LEVELS, Fitted
from petrocore.geostats.porosity._realisations import UNITS, VALUES_AT_ONCE, Reader, Stored, even_levels

_BIN = 64
"""Stored units to a bin of the histogram: about a tenth of a porosity unit."""
_BINS = UNITS // _BIN + 1
_LEAST_DEVIATION = 0.01
"""Below a porosity unit the spread is the logs' noise, and no yardstick."""

BIN_WIDTH = _BIN / UNITS
BIN_POROSITIES = (np.arange(_BINS) + 0.5) * _BIN / UNITS


@dataclass(frozen=True)
class CellStatistics:
    statistics: Singles
    """Low, middle and high porosity and the probability, by (statistic, row, column, layer); NaN with no result."""
    mean_map: Floats
    """Low, middle and high of each column's mean porosity, by (statistic, row, column)."""
    histogram: Floats
    """The share of the cells of all realisations at each of ``BIN_POROSITIES``."""
    minimum: float
    maximum: float
    misfit: Floats
    """At each conditioning cell, the furthest that any realisation is from the log."""

    @property
    def middle(self) -> Singles:
        return np.asarray(self.statistics[1])

    @property
    def probability(self) -> Singles:
        """That porosity is at least the cut-off."""
        return np.asarray(self.statistics[3])


@dataclass(frozen=True)
class Geobodies:
    numbers: Indices
    """Of each cell's body, from 1; 0 outside them."""
    pore_volumes: Floats
    """Low, middle and high, by (statistic, body)."""
    probability: Floats
    """The share of each body's rock that a realisation puts within the range of porosity, on average."""
    interval_pore_volume: Floats
    """Low, middle and high, of the bodies and all the rest."""


def summarise_cells(fitted: Fitted, read: Reader, cell_volumes: Floats) -> CellStatistics:
    """The first pass over the realisations."""
    settings = fitted.interval.settings
    lattice = fitted.interval.lattice
    has_result = np.isfinite(fitted.log_impedance).reshape(-1, lattice.layers)
    rock = _rock_by_column(fitted, cell_volumes)
    cutoffs = _cutoffs(settings.cutoff, settings.log_error, settings.realisations)
    well_rows, well_columns, well_layers = cells_of(fitted.conditioning).T
    well_places = well_rows * lattice.shape[1] + well_columns
    logged = fitted.conditioning.groupby(CELL)["POROSITY"].transform("mean").to_numpy()

    statistics = np.empty((4, *has_result.shape), np.float32)
    means = np.empty((3, len(has_result)))
    misfit = np.full(len(logged), np.nan)
    counts = np.zeros(_BINS)
    least = UNITS
    most = 0
    for columns in _column_runs(fitted):
        values = read(columns)
        in_run = (well_places >= columns.start) & (well_places < columns.stop)
        at_wells = values[well_places[in_run] - columns.start, well_layers[in_run]] / UNITS
        misfit[in_run] = np.abs(at_wells - logged[in_run, None]).max(axis=1)
        means[:, columns] = _percentiles(np.sort(_column_means(values, rock[columns])) / UNITS, settings.log_error)
        statistics[3, columns] = np.count_nonzero(values >= cutoffs, axis=2) / settings.realisations
        values.sort()
        statistics[:3, columns] = _percentiles(values, settings.log_error * UNITS) / UNITS
        results = values[has_result[columns]]
        if len(results):
            counts += np.bincount(results.ravel() // _BIN, minlength=_BINS)
            least = min(least, int(results[:, 0].min()))
            most = max(most, int(results[:, -1].max()))
    statistics[:, ~has_result] = np.nan
    means[:, ~has_result.any(axis=1)] = np.nan
    return CellStatistics(
        statistics=np.minimum(statistics, 1, out=statistics).reshape(4, *lattice.shape),
        mean_map=np.minimum(means, 1).reshape(3, *lattice.active.shape),
        histogram=counts / counts.sum(),
        minimum=least / UNITS,
        maximum=most / UNITS,
        misfit=misfit,
    )


def summarise_geobodies(fitted: Fitted, read: Reader, cell_volumes: Floats, middle: Singles) -> Geobodies:
    """The second pass: the pore volumes, in each realisation, within the bodies that the middle porosity outlines."""
    from scipy.sparse import csc_array

    settings = fitted.interval.settings
    low, high = settings.geobody_porosity or (settings.cutoff, 1.0)
    numbers = find_geobodies(
        middle.astype(np.float64),
        low,
        high,
        volumes=cell_volumes,
        cuts=fitted.interval.lattice.cuts,
        fewest_cells=settings.geobody_min_cells,
    )
    rock = _rock_by_column(fitted, cell_volumes)
    # Body 0 is all the rest of the interval.
    body_rock = np.asarray(np.bincount(numbers.ravel(), rock.ravel()), np.float64)
    pores = np.zeros((len(body_rock), settings.realisations))
    rock_in_range = np.zeros(len(body_rock))
    for columns in _column_runs(fitted):
        values = read(columns).reshape(-1, settings.realisations)
        bodies = numbers.reshape(rock.shape)[columns].ravel()
        one_to_a_cell = np.arange(len(bodies) + 1)
        rock_by_body = csc_array((rock[columns].ravel(), bodies, one_to_a_cell), (len(body_rock), len(bodies)))
        pores += rock_by_body @ values.astype(np.float32) / UNITS
        in_range = (values >= round(low * UNITS)) & (values <= round(high * UNITS))
        rock_in_range += rock_by_body @ np.count_nonzero(in_range, axis=1) / settings.realisations
    doubt = settings.log_error * body_rock
    return Geobodies(
        numbers=numbers,
        pore_volumes=_percentiles(np.sort(pores), doubt)[:, 1:],
        probability=np.minimum(rock_in_range / np.maximum(body_rock, 1e-12), 1)[1:],
        interval_pore_volume=_percentiles(np.sort(pores.sum(axis=0)), doubt.sum()),
    )


def _rock_by_column(fitted: Fitted, cell_volumes: Floats) -> Singles:
    """The volume of each cell that has a result, by (flattened column, layer)."""
    rock = cell_volumes * np.isfinite(fitted.log_impedance)
    return rock.astype(np.float32).reshape(-1, fitted.interval.lattice.layers)


def _column_runs(fitted: Fitted) -> Iterator[slice]:
    lattice = fitted.interval.lattice
    length = max(VALUES_AT_ONCE // (lattice.layers * fitted.interval.settings.realisations), 1)
    for start in range(0, lattice.active.size, length):
        yield slice(start, min(start + length, lattice.active.size))


def _column_means(values: Stored, rock: Singles) -> Singles:
    """Weighted by rock volume, by (column, realisation)."""
    shares = rock / np.maximum(rock.sum(axis=1, keepdims=True), np.float32(1e-12))
    return np.asarray((shares[:, None] @ values)[:, 0])


def _cutoffs(cutoff: float, log_error: float, realisations: int) -> Stored:
    """The cut-off for each realisation, moved by its own draw of the logs' error."""
    from scipy.special import ndtri

    errors = np.random.default_rng(0).permutation(ndtri(even_levels(realisations))) * log_error
    return np.asarray(np.rint(np.clip(cutoff - errors, 0, 1) * UNITS), dtype=np.uint16)


def _percentiles(ordered: np.ndarray, doubt: Floats | float) -> Floats:
    """Low, middle and high of values sorted along the last axis, widened by an independent standard deviation.

    They are taken at rank p (n + 1), where a new value falls below with the chance p.
    """
    count = ordered.shape[-1]
    ranks = np.clip(LEVELS * (count + 1) - 1, 0, count - 1 - 1e-9)
    below = ordered[..., ranks.astype(int)].astype(np.float64)
    above = ordered[..., ranks.astype(int) + 1]
    low, middle, high = np.moveaxis(below + ranks % 1 * (above - below), -1, 0)
    down = np.hypot(low - middle, HIGH_SCORE * doubt)
    up = np.hypot(high - middle, HIGH_SCORE * doubt)
    return np.array([np.maximum(middle - down, 0), middle, middle + up])


def compare_histograms(fitted: Fitted, histogram: Floats) -> dict[str, float]:
    """The realisations' histogram against the wells'. A regression does not aim at it, so gets only the means."""
    mean, variance = _moments(histogram)
    if fitted.model is None:
        return {"mean": mean, "mean_at_wells": fitted.conditioning["POROSITY"].mean()}
    well_bins = (fitted.model.data.porosity * UNITS).astype(int) // _BIN
    at_wells = np.bincount(well_bins, fitted.model.weights, _BINS)
    at_wells = at_wells / at_wells.sum()
    mean_at_wells, variance_at_wells = _moments(at_wells)
    # The area between two cumulative histograms is the mean gap between their quantiles.
    quantile_gap = float(np.abs(np.cumsum(histogram - at_wells)).sum()) * _BIN / UNITS
    return {
        "mean": mean,
        "mean_at_wells": mean_at_wells,
        "variance_ratio": variance / variance_at_wells,
        "histogram_distance": quantile_gap / variance_at_wells**0.5,
    }


def _moments(histogram: np.ndarray) -> tuple[float, float]:
    mean = float(histogram @ BIN_POROSITIES)
    variance = float(histogram @ (BIN_POROSITIES - mean) ** 2)
    return mean, max(variance, _LEAST_DEVIATION**2)
