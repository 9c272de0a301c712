"""The porosity volumes, on the input's traces and sample times. Each tile runs in a worker and writes its own."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.engine.context import RESULTS, SCRATCH, Context
from petrocore.formats.segy import SegyFile, create_segy_like, write_traces
from petrocore.geostats import Regression, proportional_layers, rebin
from petrocore.volumes import Tile, TraceGrid, create_once, run_tiles
from tasks.porosity._porosity_fit import LEVELS, impedance_doubt
from tasks.porosity._porosity_grid import Interval, sample_edges

LEAST = 1e-5
"""What stands for a result of zero, since zero means that there is none."""
VOLUMES = {
    "porosity_low": "Low effective porosity (10th percentile), as a fraction.",
    "porosity": "Middle effective porosity (50th percentile), as a fraction.",
    "porosity_high": "High effective porosity (90th percentile), as a fraction.",
    "porosity_probability": "The chance that effective porosity is at least {cutoff}.",
}
_TILE_VALUES = 500_000

Source = Callable[[Tile], Floats]
"""The four statistics at a tile's live traces, by (statistic, trace, sample); NaN where there is no result."""


def write_volumes(context: Context, grid: TraceGrid, like: SegyFile, source: Source, cutoff: str) -> pd.DataFrame:
    paths = [
        create_once(
            context.folder / RESULTS / f"{name}.sgy",
            partial(create_segy_like, like=like, description=description.format(cutoff=cutoff)),
        )
        for name, description in VOLUMES.items()
    ]
    tiles = grid.tiles(traces=max(_TILE_VALUES // like.sample_count, 1))
    return pd.DataFrame(run_tiles(context, "volumes", partial(_write, source, paths), tiles, writes=paths))


def _write(source: Source, paths: Sequence[Path], tile: Tile) -> Mapping[str, Any]:
    values = source(tile)
    absent = np.isnan(values).all(axis=0)
    values = np.where(absent, 0, np.maximum(values, LEAST)).astype(np.float32)
    for path, statistic in zip(paths, values, strict=True):
        write_traces(path, tile.core_traces, statistic)
    low, middle, high, chance = held = values[:, ~absent]
    row = {"TILE": tile.number, "SAMPLES": middle.size, "NOT_FINITE": np.count_nonzero(~np.isfinite(held))}
    row["OUT_OF_ORDER"] = np.count_nonzero((low > middle + LEAST) | (middle > high + LEAST))
    if not middle.size:
        return row | dict.fromkeys(["MINIMUM", "MEAN", "MAXIMUM", "MOST_PROBABLE"])
    return row | {"MINIMUM": low.min(), "MEAN": middle.mean(), "MAXIMUM": high.max(), "MOST_PROBABLE": chance.max()}


def from_regression(
    regression: Regression, impedance: SegyFile, high: SegyFile, error_at_wells: float, cutoff: float, tile: Tile
) -> Floats:
    values, highs = (volume.read(tile.core_traces).astype(np.float64) for volume in (impedance, high))
    values[values <= 0] = np.nan
    doubt = impedance_doubt(values, highs, error_at_wells)
    quantiles = regression.predict(values, LEVELS[:, None, None], doubt)
    return np.concatenate([quantiles, regression.probability(values, cutoff, doubt)[None]])


@dataclass(frozen=True)
class StoredInterval:
    """Workers map an interval from files: sent with every tile, it would cost the square of the survey's size."""

    traces: Path
    cells: Path

    @classmethod
    def of(cls, context: Context, interval: Interval, statistics: np.ndarray) -> "StoredInterval":
        folder = context.folder / SCRATCH / f"interval-{interval.number}"
        folder.mkdir(parents=True, exist_ok=True)
        np.save(folder / "traces.npy", np.array([interval.trace_top, interval.trace_base, interval.owner]))
        np.save(folder / "cells.npy", statistics.reshape(len(statistics), -1, interval.lattice.layers))
        return cls(folder / "traces.npy", folder / "cells.npy")


def from_grid(intervals: Sequence[StoredInterval], like: SegyFile, tile: Tile) -> Floats:
    """A sample between the horizons holds the mean of the cells that it overlaps."""
    bounds, cells, inside = [], [], np.zeros((len(tile.core_traces), like.sample_count), bool)
    for stored in intervals:
        top, base, owner = map(tile.core_values, np.load(stored.traces, mmap_mode="r")[:, tile.rows, tile.columns])
        values = np.load(stored.cells, mmap_mode="r")[:, owner.astype(int)]
        values[:, owner < 0] = np.nan
        bounds.append(proportional_layers(top, base, values.shape[2]))
        cells += [values, np.full((*values.shape[:2], 1), np.nan)]
        inside |= (top[:, None] <= like.times_ms) & (like.times_ms < base[:, None])
    edges, stacked = np.maximum.accumulate(np.concatenate(bounds, axis=1), axis=1), np.concatenate(cells[:-1], axis=2)
    return np.where(inside, [rebin(statistic, edges, sample_edges(like)) for statistic in stacked], np.nan)
