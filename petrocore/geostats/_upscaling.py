"""Between logs, seismic samples and proportional layers."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.geostats._lattice import Indices

_LEAST_LOGGED = 0.5
"""The share of a cell that a log must cover to stand for it."""
_LONGEST_SAMPLE_STEPS = 4
"""A sample at the edge of a gap stands for no more of the hole than this many usual steps."""
_LEAST_OVERLAP = 1e-5
"""In the unit of the edges. Less is rounding error."""
_STEEP_STEPS = 2
"""A well that changes column no more often than this within a layer is steep."""


def proportional_layers(top: Floats, base: Floats, layers: int) -> Floats:
    """The bounds of equal layers between two surfaces, along a new last axis."""
    return np.asarray(top[..., None] + (base - top)[..., None] * np.linspace(0, 1, layers + 1))


def rebin(values: Floats, edges: Floats, new_edges: Floats) -> Floats:
    """Means over new intervals of values that are constant over old ones, by (trace, interval).

    NaN counts as absent, and a new interval that covers nothing is NaN. Either set of edges may be common to all.

    >>> rebin(np.array([[1.0, 3.0]]), np.array([0.0, 1.0, 2.0]), np.array([0.0, 1.5, 4.0, 5.0])).round(3).tolist()
    [[1.667, 3.0, nan]]
    """
    traces = len(values)
    old = np.broadcast_to(edges, (traces, edges.shape[-1]))
    new = np.broadcast_to(new_edges, (traces, new_edges.shape[-1]))
    # The traces are laid end to end, so that one interpolation serves them all.
    shift = (np.ptp(edges) + 1) * np.arange(traces)[:, None]
    old_end_to_end = (old + shift).ravel()
    new_end_to_end = np.clip(new, old[:, :1], old[:, -1:]) + shift

    def sum_over_new(amounts: Floats) -> Floats:
        cumulative = np.pad(np.cumsum(amounts, axis=1), ((0, 0), (1, 0)))
        return np.diff(np.interp(new_end_to_end, old_end_to_end, cumulative.ravel()))

    widths = np.diff(old) * np.isfinite(values)
    overlap = sum_over_new(widths)
    return sum_over_new(widths * np.nan_to_num(values)) / np.where(overlap > _LEAST_OVERLAP, overlap, np.nan)


def block_log(samples: pd.DataFrame) -> pd.DataFrame:
    """Average a well's samples into cells, by length along the hole.

    ``samples`` run down the hole, with ROW, COLUMN, POSITION (the layer, and the fraction of the way through it), MD
    and POROSITY; other columns are averaged too. Where the well is steep, its passage through a layer makes one cell,
    provided that half the layer is logged. Where it runs along a layer, each column makes one.
    """
    position = samples["POSITION"].to_numpy()
    cells = np.column_stack([np.floor(position), samples["ROW"], samples["COLUMN"]]).astype(np.int64)
    starts, along_layer = _passages(cells)
    counts = np.diff(starts, append=len(samples))

    length = _sample_lengths(samples["MD"].to_numpy())
    logged_length = length * samples["POROSITY"].notna().to_numpy()
    logged_in_passage = np.add.reduceat(logged_length, starts)
    spanned = np.maximum.reduceat(position, starts) - np.minimum.reduceat(position, starts)
    # A layer thinner than the log's step is crossed whole between two samples.
    share_crossed = np.where(along_layer | (counts == 1), 1, spanned * counts / np.maximum(counts - 1, 1))
    kept = share_crossed * logged_in_passage >= _LEAST_LOGGED * np.add.reduceat(length, starts)

    curves = samples.drop(columns=["ROW", "COLUMN", "POSITION"])
    sums = np.add.reduceat(np.nan_to_num(curves.to_numpy(np.float64)) * logged_length[:, None], starts)
    means = pd.DataFrame(sums[kept] / logged_in_passage[kept, None], columns=curves.columns)
    means[["LAYER", "ROW", "COLUMN"]] = cells[starts + counts // 2][kept]
    return means.groupby(["LAYER", "ROW", "COLUMN"], as_index=False).mean()


def _sample_lengths(md: Floats) -> Floats:
    if len(md) < 2:
        return np.ones(1)
    return np.asarray(np.minimum(np.gradient(md), _LONGEST_SAMPLE_STEPS * np.median(np.diff(md))))


def _passages(cells: Indices) -> tuple[Indices, Mask]:
    """The first sample of each stretch that makes one cell, and whether the well runs along the layer there.

    ``cells`` holds each sample's (layer, row, column).
    """
    changed = np.diff(cells, axis=0, prepend=-1) != 0
    enters_layer = changed[:, 0]
    steps_sideways = changed[:, 1:].any(axis=1) & ~enters_layer
    layer_visit = np.cumsum(enters_layer)
    along_layer = np.bincount(layer_visit, steps_sideways)[layer_visit] > _STEEP_STEPS
    starts = np.flatnonzero(enters_layer | (steps_sideways & along_layer))
    return starts, along_layer[starts]
