"""Realisations: made in batches on the workers, kept on disk, and read back a few columns at a time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.engine.context import SCRATCH, Context
from petrocore.geostats import HIGH_SCORE, Indices, Model, find_geobodies
from petrocore.store.disk import replacing
from tasks.porosity._porosity_fit import LEVELS, Fitted

PAIRS_IN_A_BATCH = 25
"""Fixed, since a batch shares its path: the realisations must not depend on the number of workers."""
UNITS = 65_535
"""Porosity is stored in this many parts of one."""

_VALUES_AT_ONCE = 2_000_000
_SCORES = np.linspace(-8, 8, 2**18 + 1)
_BIN = 64

Stored = NDArray[np.uint16]
Reader = Callable[[slice], Stored]
"""From a run of the flattened columns to their porosity, by (column, layer, realisation)."""


@dataclass(frozen=True)
class Batch:
    model: Model
    terms: Path
    pairs: range
    seed: tuple[int, int]
    file: Path


def simulate_intervals(context: Context, intervals: Sequence[Fitted]) -> dict[str, Reader]:
    """A batch that an interrupted attempt finished is not made again."""
    batches: dict[str, list[Batch]] = {}
    for fitted in intervals:
        if fitted.model and fitted.study:
            interval, pairs = fitted.interval, range(fitted.interval.settings.realisations // 2)
            folder = context.folder / SCRATCH / f"interval-{interval.number}"
            with replacing(folder / "terms.npy") as path, path.open("wb") as file:
                np.save(file, fitted.study.terms(fitted.model))
            make = partial(Batch, fitted.model, folder / "terms.npy", seed=(interval.settings.seed, interval.number))
            batches[interval.name] = [
                make(pairs[start : start + PAIRS_IN_A_BATCH], file=folder / f"{start}.bin")
                for start in pairs[::PAIRS_IN_A_BATCH]
            ]
    for _ in context.map(_simulate, [batch for own in batches.values() for batch in own if not batch.file.exists()]):
        pass
    return {name: partial(_read, own) for name, own in batches.items()}


def _simulate(batch: Batch) -> None:
    values = batch.model.realise(np.load(batch.terms), batch.pairs, batch.seed)
    table = np.rint(batch.model.porosity(_SCORES) * UNITS).astype(np.uint16)
    values[:, 0] -= _SCORES[0] - (_SCORES[1] - _SCORES[0]) / 2
    values /= _SCORES[1] - _SCORES[0]
    with replacing(batch.file) as path, path.open("wb") as file:
        for part in np.array_split(values, -(-8 * values.size // _VALUES_AT_ONCE)):
            scores = np.concatenate([part[:, :1] + part[:, 1:], part[:, :1] - part[:, 1:]], axis=1)
            file.write(table.take(scores.astype(np.int32), mode="clip").data)


def _read(batches: Sequence[Batch], columns: slice) -> Stored:
    parts = []
    for batch in batches:
        shape = (columns.stop - columns.start, batch.model.prior.lattice.layers, 2 * len(batch.pairs))
        offset = 2 * columns.start * shape[1] * shape[2]
        parts.append(np.fromfile(batch.file, np.uint16, int(np.prod(shape)), offset=offset).reshape(shape))
    return np.concatenate(parts, axis=2)


def regression_reader(fitted: Fitted, doubt: Floats) -> Reader:
    """A regression says nothing of how its errors hang together, so each realisation errs alike everywhere.

    That gives the widest range of volumes.
    """
    count, layers = fitted.interval.settings.realisations, fitted.interval.lattice.layers
    impedance, doubt = (np.nan_to_num(each).reshape(-1, layers, 1) for each in (np.exp(fitted.log_impedance), doubt))

    def read(columns: slice) -> Stored:
        porosity = fitted.regression.predict(impedance[columns], (np.arange(count) + 0.5) / count, doubt[columns])
        return np.rint(porosity * UNITS).astype(np.uint16)

    return read


@dataclass(frozen=True)
class Ensemble:
    cells: NDArray[np.float32]
    """Low, middle and high porosity and the probability, by (statistic, row, column, layer); NaN with no result."""
    mean_map: Floats
    """Low, middle and high of each column's mean porosity, by (statistic, row, column)."""
    bodies: Indices
    body_pores: Floats
    """Low, middle and high pore volume, by (statistic, body); the first body is all the rest of the interval."""
    body_chance: Floats
    """The share of each body's rock that a realisation puts within the range of porosity, on average."""
    pores: Floats
    """Low, middle and high pore volume of the interval."""
    histogram: Floats
    """The share of the cells of all realisations at each of ``porosities``."""
    extremes: tuple[float, float]
    misfit: Floats
    """At each conditioning cell, the furthest that any realisation is from the log."""

    @property
    def porosities(self) -> Floats:
        return (np.arange(len(self.histogram)) + 0.5) * _BIN / UNITS


def summarise(fitted: Fitted, read: Reader, volumes: Floats) -> Ensemble:
    """Two passes: the cells' statistics, and then the volumes of the bodies that their middle porosity outlines."""
    settings, lattice = fitted.interval.settings, fitted.interval.lattice
    valid = np.isfinite(fitted.log_impedance).reshape(-1, lattice.layers)
    rock = (volumes.reshape(valid.shape) * valid).astype(np.float32)
    cells, means = np.empty((4, *valid.shape), np.float32), np.empty((3, len(valid)))
    counts, least, most = np.zeros(UNITS // _BIN + 1), UNITS, 0
    logged = fitted.conditioning.groupby(["ROW", "COLUMN", "LAYER"])["POROSITY"].transform("mean").to_numpy()
    home = (fitted.conditioning["ROW"] * lattice.shape[1] + fitted.conditioning["COLUMN"]).to_numpy()
    layer, misfit = fitted.conditioning["LAYER"].to_numpy(), np.full(len(logged), np.nan)
    passing = _thresholds(settings.cutoff, settings.log_error, settings.realisations)
    for part in _runs(len(valid), lattice.layers * settings.realisations):
        values, here = read(part), (home >= part.start) & (home < part.stop)
        misfit[here] = np.abs(values[home[here] - part.start, layer[here]] / UNITS - logged[here, None]).max(axis=1)
        shares = rock[part] / np.maximum(rock[part].sum(axis=1, keepdims=True), np.float32(1e-12))
        means[:, part] = _percentiles(np.sort((shares[:, None] @ values)[:, 0]) / UNITS, settings.log_error)
        cells[3, part] = np.count_nonzero(values >= passing, axis=2) / values.shape[2]
        values.sort()
        cells[:3, part] = _percentiles(values, settings.log_error * UNITS) / UNITS
        if len(held := values[valid[part]]):
            counts += np.bincount(held.ravel() // _BIN, minlength=len(counts))
            least, most = min(least, int(held[:, 0].min())), max(most, int(held[:, -1].max()))
    cells[:, ~valid], means[:, ~valid.any(axis=1)] = np.nan, np.nan
    statistics = np.minimum(cells, 1, out=cells).reshape(4, *lattice.shape)

    low, high = settings.geobody_porosity or (settings.cutoff, 1.0)
    bodies = find_geobodies(
        statistics[1].astype(np.float64), low, high, volumes=volumes, cuts=lattice.cuts,
        fewest_cells=settings.geobody_min_cells,
    )  # fmt: skip
    pores, chance = _volumes(read, bodies.reshape(valid.shape), rock, settings.realisations, (low, high))
    doubt = np.asarray(settings.log_error * np.bincount(bodies.ravel(), rock.ravel()), np.float64)
    return Ensemble(
        cells=statistics,
        mean_map=np.minimum(means, 1).reshape(3, *lattice.active.shape),
        bodies=bodies,
        body_pores=_percentiles(np.sort(pores), doubt),
        body_chance=chance,
        pores=_percentiles(np.sort(pores.sum(axis=0)), doubt.sum()),
        histogram=counts / counts.sum(),
        extremes=(least / UNITS, most / UNITS),
        misfit=misfit,
    )


def _thresholds(cutoff: float, log_error: float, count: int) -> Stored:
    """The cut-off for each realisation, moved by its own draw of the logs' error."""
    from scipy.special import ndtri

    errors = np.random.default_rng(0).permutation(ndtri((np.arange(count) + 0.5) / count)) * log_error
    return np.asarray(np.rint(np.clip(cutoff - errors, 0, 1) * UNITS), dtype=np.uint16)


def _volumes(
    read: Reader, bodies: Indices, rock: NDArray[np.float32], realisations: int, limits: tuple[float, float]
) -> tuple[Floats, Floats]:
    from scipy.sparse import csc_array

    pores, within = np.zeros((bodies.max() + 1, realisations)), np.zeros(bodies.max() + 1)
    for part in _runs(len(bodies), bodies.shape[1] * realisations):
        values, members = read(part).reshape(-1, realisations), bodies[part].ravel()
        summing = csc_array((rock[part].ravel(), members, np.arange(len(members) + 1)), (len(pores), len(members)))
        pores += summing @ values.astype(np.float32) / UNITS
        inside = (values >= round(limits[0] * UNITS)) & (values <= round(limits[1] * UNITS))
        within += summing @ np.count_nonzero(inside, axis=1) / realisations
    return pores, np.minimum(within / np.maximum(np.bincount(bodies.ravel(), rock.ravel()), 1e-12), 1)


def _runs(columns: int, values_in_each: int) -> Iterator[slice]:
    length = max(_VALUES_AT_ONCE // values_in_each, 1)
    return (slice(start, min(start + length, columns)) for start in range(0, columns, length))


def _percentiles(ordered: np.ndarray, doubt: Floats | float) -> Floats:
    """Low, middle and high of values sorted along the last axis, widened by an independent standard deviation.

    They are taken at rank p (n + 1), where a new value falls below with the chance p.
    """
    ranks = np.clip(LEVELS * (ordered.shape[-1] + 1) - 1, 0, ordered.shape[-1] - 1 - 1e-9)
    below = ordered[..., ranks.astype(int)].astype(np.float64)
    low, middle, high = np.moveaxis(below + ranks % 1 * (ordered[..., ranks.astype(int) + 1] - below), -1, 0)
    down, up = (np.hypot(end - middle, HIGH_SCORE * doubt) for end in (low, high))
    return np.array([np.maximum(middle - down, 0), middle, middle + up])


def histogram_checks(ensemble: Ensemble, logged: pd.Series, weights: Floats) -> dict[str, float]:
    """The realisations' histogram against the wells', in the wells' standard deviations."""
    wells = np.bincount((logged.to_numpy() * UNITS).astype(int) // _BIN, weights, len(ensemble.histogram))
    moments = []
    for shares in (ensemble.histogram, wells / wells.sum()):
        mean = float(shares @ ensemble.porosities)
        # Below a porosity unit the spread is the logs' noise, and no yardstick.
        moments.append((mean, max(float(shares @ (ensemble.porosities - mean) ** 2), 0.01**2)))
    gap = float(np.abs(np.cumsum(ensemble.histogram - wells / wells.sum())).sum()) * _BIN / UNITS
    return {
        "mean": moments[0][0],
        "mean_at_wells": moments[1][0],
        "variance_ratio": moments[0][1] / moments[1][1],
        "histogram_distance": gap / moments[1][1] ** 0.5,
    }
