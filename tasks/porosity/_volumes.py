"""The porosity volumes, on the input's traces and sample times. Each tile runs in a worker and writes its own."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.engine import Context
from petrocore.formats.segy import SegyFile, create_segy_like, write_traces
from petrocore.geostats.porosity import IntervalModel, IntervalOnTraces, PorosityModel, sample_intervals
from petrocore.seismic.surfaces import Tile, TraceGrid
from petrocore.store.artifact import RESULTS
from petrocore.volumes import create_once, run_tiles
from tasks.porosity._simulation import scratch_folder

_LEAST = 1e-5
"""What stands for a result of zero, since zero means that there is none."""
_VOLUMES = {
    "porosity_low": "Low effective porosity (10th percentile), as a fraction.",
    "porosity": "Middle effective porosity (50th percentile), as a fraction.",
    "porosity_high": "High effective porosity (90th percentile), as a fraction.",
    "porosity_probability": "The chance that effective porosity is at least {cutoff}.",
}
_SAMPLES_IN_A_TILE = 500_000

Sampler = Callable[[Tile], Floats]
"""The four statistics at a tile's live traces, by (statistic, trace, sample); NaN where there is no result."""


def write_volumes(context: Context, model: PorosityModel, grid: TraceGrid, like: SegyFile) -> pd.DataFrame:
    """Returns the statistics of each tile, for the gate."""
    sample: Sampler
    if model.window_line:
        sample = model.window_line.sample
        cutoff = f"{model.window_line.cutoff:g}"
    else:
        sample = partial(_sample_saved, [_save(context, gridded) for gridded in model.grids], like)
        intervals = [gridded.interval for gridded in model.grids]
        cutoff = ", ".join(f"{interval.settings.cutoff:g} in {interval.name}" for interval in intervals)
    paths = []
    for name, description in _VOLUMES.items():
        create = partial(create_segy_like, like=like, description=description.format(cutoff=cutoff))
        paths.append(create_once(context.folder / RESULTS / f"{name}.sgy", create))
    tiles = grid.tiles(traces=max(_SAMPLES_IN_A_TILE // like.sample_count, 1))
    return pd.DataFrame(run_tiles(context, "volumes", partial(_write_tile, sample, paths), tiles, writes=paths))


def _save(context: Context, model: IntervalModel) -> Path:
    """Workers map an interval from files: sent with every tile, it would cost the square of the survey's size."""
    folder = scratch_folder(context, model.fitted)
    folder.mkdir(parents=True, exist_ok=True)
    interval = IntervalOnTraces.of(model)
    np.save(folder / "traces.npy", interval.traces)
    np.save(folder / "cells.npy", interval.cells)
    return folder


def _sample_saved(folders: Sequence[Path], like: SegyFile, tile: Tile) -> Floats:
    intervals = [
        IntervalOnTraces(np.load(folder / "traces.npy", mmap_mode="r"), np.load(folder / "cells.npy", mmap_mode="r"))
        for folder in folders
    ]
    return sample_intervals(intervals, like, tile)


def _write_tile(sample: Sampler, paths: Sequence[Path], tile: Tile) -> Mapping[str, Any]:
    values = sample(tile)
    has_result = ~np.isnan(values).all(axis=0)
    stored = np.where(has_result, np.maximum(values, _LEAST), 0).astype(np.float32)
    for path, statistic in zip(paths, stored, strict=True):
        write_traces(path, tile.core_traces, statistic)
    return {"TILE": tile.number, **_statistics(stored[:, has_result])}


def _statistics(results: np.ndarray) -> dict[str, Any]:
    low, middle, high, probability = results
    counts = {
        "SAMPLES": middle.size,
        "NOT_FINITE": np.count_nonzero(~np.isfinite(results)),
        "OUT_OF_ORDER": np.count_nonzero((low > middle + _LEAST) | (middle > high + _LEAST)),
    }
    if not middle.size:
        return counts | dict.fromkeys(["MINIMUM", "MEAN", "MAXIMUM", "MOST_PROBABLE"])
    ranges = {"MINIMUM": low.min(), "MEAN": middle.mean(), "MAXIMUM": high.max(), "MOST_PROBABLE": probability.max()}
    return counts | ranges
