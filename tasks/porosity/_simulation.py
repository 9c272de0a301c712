"""Realisations are made in batches on the workers, kept on disk, and read back a few columns at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import prod
from pathlib import Path

import numpy as np

from petrocore.engine import Context
from petrocore.geostats.porosity import Batch, Fitted, Reader, Stored, plan_batches
from petrocore.store.artifact import SCRATCH
from petrocore.store.disk import replacing

_DRIFT_FILE = "drift.npy"


@dataclass(frozen=True)
class _StoredBatch:
    batch: Batch
    folder: Path

    @property
    def path(self) -> Path:
        return self.folder / f"{self.batch.pairs.start}.bin"

    def read(self, columns: slice) -> Stored:
        shape = self.batch.shape(columns.stop - columns.start)
        bytes_before = prod(self.batch.shape(columns.start)) * np.dtype(np.uint16).itemsize
        return np.fromfile(self.path, np.uint16, prod(shape), offset=bytes_before).reshape(shape)


def scratch_folder(context: Context, fitted: Fitted) -> Path:
    return context.folder / SCRATCH / f"interval-{fitted.interval.outline.number}"


def simulate_on_workers(context: Context, intervals: Sequence[Fitted]) -> dict[str, Reader]:
    """A batch that an interrupted attempt finished is not made again."""
    readers: dict[str, Reader] = {}
    waiting = []
    for fitted in intervals:
        if fitted.model and fitted.study:
            folder = scratch_folder(context, fitted)
            with replacing(folder / _DRIFT_FILE) as path, path.open("wb") as file:
                np.save(file, fitted.study.terms(fitted.model))
            batches = [_StoredBatch(batch, folder) for batch in plan_batches(fitted)]
            waiting += [batch for batch in batches if not batch.path.exists()]
            readers[fitted.interval.name] = partial(_read, batches)
    for _ in context.map(_simulate, waiting):
        pass
    return readers


def _simulate(stored: _StoredBatch) -> None:
    drift = np.load(stored.folder / _DRIFT_FILE)
    with replacing(stored.path) as path, path.open("wb") as file:
        for cells in stored.batch.simulate(drift):
            file.write(cells.data)


def _read(batches: Sequence[_StoredBatch], columns: slice) -> Stored:
    return np.concatenate([batch.read(columns) for batch in batches], axis=2)
