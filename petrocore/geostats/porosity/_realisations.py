"""Realisations of porosity, made in batches and read a few columns at a time, so that they can wait on disk."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.geostats import Singles
from petrocore.geostats.gaussian import Model, realise
from petrocore.geostats.porosity._fit import Fitted

UNITS = 65_535
"""Porosity is stored in this many parts of one."""
VALUES_AT_ONCE = 2_000_000

_PAIRS_IN_A_BATCH = 25
"""Fixed, since a batch shares its path: the realisations must not depend on the number of workers."""
_SCORES = np.linspace(-8, 8, 2**18 + 1)
"""The normal scores at which porosity is tabulated: a look-up is many times faster than an interpolation."""

Stored = NDArray[np.uint16]
Reader = Callable[[slice], Stored]
"""From a run of the flattened columns to a new array of their porosity, by (column, layer, realisation)."""
Simulator = Callable[[Sequence[Fitted]], Mapping[str, Reader]]
"""Runs the batches of some intervals, and gives a reader, by name, for each interval that has any."""


@dataclass(frozen=True)
class Batch:
    model: Model
    pairs: range
    seed: tuple[int, int]

    def shape(self, columns: int) -> tuple[int, int, int]:
        """Of what it makes for this many columns."""
        return columns, self.model.prior.lattice.layers, 2 * len(self.pairs)

    def simulate(self, drift: Singles) -> Iterator[Stored]:
        """Porosity by (cell, realisation), a run of cells at a time. ``drift`` is from ``Study.terms``."""
        fields = realise(self.model, drift, self.pairs, self.seed)
        porosity_table = _stored(self.model.porosity(_SCORES))
        # From scores to places in the table. Half a step makes the truncation below a rounding.
        score_step = _SCORES[1] - _SCORES[0]
        fields[:, 0] -= _SCORES[0] - score_step / 2
        fields /= score_step
        for part in np.array_split(fields, -(-fields.size // (VALUES_AT_ONCE // 8))):
            expected = part[:, :1]
            departures = part[:, 1:]
            places = np.concatenate([expected + departures, expected - departures], axis=1)
            yield porosity_table.take(places.astype(np.int32), mode="clip")


def plan_batches(fitted: Fitted) -> list[Batch]:
    """None under the regression."""
    if fitted.model is None:
        return []
    pairs = range(fitted.interval.settings.realisations // 2)
    seed = (fitted.interval.settings.seed, fitted.interval.outline.number)
    return [Batch(fitted.model, pairs[start : start + _PAIRS_IN_A_BATCH], seed) for start in pairs[::_PAIRS_IN_A_BATCH]]


def simulate_in_memory(intervals: Sequence[Fitted]) -> dict[str, Reader]:
    """It takes two bytes for each cell of each realisation."""
    readers: dict[str, Reader] = {}
    for fitted in intervals:
        if fitted.model and fitted.study:
            drift = fitted.study.terms(fitted.model)
            columns = fitted.interval.lattice.active.size
            batches = [
                np.concatenate(list(batch.simulate(drift))).reshape(batch.shape(columns))
                for batch in plan_batches(fitted)
            ]
            readers[fitted.interval.name] = partial(_read_memory, batches)
    return readers


def _read_memory(batches: Sequence[Stored], columns: slice) -> Stored:
    return np.concatenate([batch[columns] for batch in batches], axis=2)


def regression_reader(fitted: Fitted, impedance_doubt: Floats) -> Reader:
    """A regression says nothing of how its errors hang together, so each realisation errs alike everywhere.

    That gives the widest range of volumes.
    """
    levels = even_levels(fitted.interval.settings.realisations)
    by_column = (-1, fitted.interval.lattice.layers, 1)
    impedance = np.nan_to_num(np.exp(fitted.log_impedance)).reshape(by_column)
    doubt = np.nan_to_num(impedance_doubt).reshape(by_column)

    def read(columns: slice) -> Stored:
        return _stored(fitted.regression.predict(impedance[columns], levels, doubt[columns]))

    return read


def even_levels(count: int) -> Floats:
    """The middles of this many equal slices of probability."""
    return (np.arange(count, dtype=np.float64) + 0.5) / count


def _stored(porosity: Floats) -> Stored:
    return np.rint(porosity * UNITS).astype(np.uint16)
