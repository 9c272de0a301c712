"""Between logs, seismic samples and proportional layers."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats

_LEAST_LOGGED = 0.5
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
    old, new = (np.broadcast_to(each, (len(values), each.shape[-1])) for each in (edges, new_edges))
    # The traces are laid end to end, so that one interpolation serves them all.
    shift = (np.ptp(edges) + 1) * np.arange(len(values))[:, None]
    knots, wanted = (old + shift).ravel(), np.clip(new, old[:, :1], old[:, -1:]) + shift
    widths = np.diff(old) * np.isfinite(values)
    total, covered = (
        np.diff(np.interp(wanted, knots, np.pad(np.cumsum(each, axis=1), ((0, 0), (1, 0))).ravel()))
        for each in (widths * np.nan_to_num(values), widths)
    )
    return np.asarray(total / np.where(covered > 1e-5, covered, np.nan))


def block_log(samples: pd.DataFrame) -> pd.DataFrame:
    """Average a well's samples into cells, by length along the hole.

    ``samples`` run down the hole, with ROW, COLUMN, POSITION (the layer, and the fraction of the way through it), MD
    and POROSITY; other columns are averaged too. Where the well is steep, its passage through a layer makes one cell,
    provided that half the layer is logged. Where it runs along a layer, each column makes one.
    """
    md, position = samples["MD"].to_numpy(), samples["POSITION"].to_numpy()
    cells = np.column_stack([np.floor(position), samples["ROW"], samples["COLUMN"]]).astype(np.int64)
    length = np.minimum(np.gradient(md), 4 * np.median(np.diff(md))) if len(md) > 1 else np.ones(1)
    moves = np.diff(cells, axis=0, prepend=-1) != 0
    passage, sideways = np.cumsum(moves[:, 0]), moves[:, 1:].any(axis=1) & ~moves[:, 0]
    flat = np.bincount(passage, sideways)[passage] > _STEEP_STEPS
    starts = np.flatnonzero(moves[:, 0] | (sideways & flat))
    counts, logged = np.diff(starts, append=len(md)), length * samples["POROSITY"].notna().to_numpy()
    spanned = np.maximum.reduceat(position, starts) - np.minimum.reduceat(position, starts)
    # A layer thinner than the log's step is crossed whole between two samples.
    crossed = np.where(flat[starts] | (counts == 1), 1, spanned * counts / np.maximum(counts - 1, 1))
    weights = np.add.reduceat(logged, starts)
    kept = crossed * weights >= _LEAST_LOGGED * np.add.reduceat(length, starts)
    averaged = samples.drop(columns=["ROW", "COLUMN", "POSITION"])
    sums = np.add.reduceat(np.nan_to_num(averaged.to_numpy(np.float64)) * logged[:, None], starts)
    table = pd.DataFrame(sums[kept] / weights[kept, None], columns=averaged.columns)
    table[["LAYER", "ROW", "COLUMN"]] = cells[starts + counts // 2][kept]
    return table.groupby(["LAYER", "ROW", "COLUMN"], as_index=False).mean()
