"""Between logs, seismic samples and proportional layers."""

import numpy as np
import pandas as pd

from petrocore._arrays import Floats

_LEAST_LOGGED = 0.5
_STEEP_COLUMNS = 2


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
    rows = samples.assign(LAYER=np.floor(samples["POSITION"]).astype(int))
    usual = float(np.median(np.diff(rows["MD"]))) if len(rows) > 1 else 1.0
    rows["LENGTH"] = np.minimum(np.gradient(rows["MD"]), 4 * usual) if len(rows) > 1 else usual
    passage = rows["LAYER"].diff().ne(0).cumsum()
    column = rows[["ROW", "COLUMN"]].diff().ne(0).any(axis=1).cumsum()
    flat = column.groupby(passage).transform("nunique") > _STEEP_COLUMNS + 1
    keys, logged = [passage, column.where(flat, 0)], rows["LENGTH"] * rows["POROSITY"].notna()
    groups = rows.groupby(keys)
    averaged = [name for name in samples if name not in ("ROW", "COLUMN", "POSITION")]
    cells = rows[averaged].mul(logged, axis=0).groupby(keys).sum().div(logged.groupby(keys).sum(), axis=0)
    middle = rows[groups.cumcount() == groups["MD"].transform("size") // 2]
    cells[["ROW", "COLUMN", "LAYER"]] = middle[["ROW", "COLUMN", "LAYER"]].to_numpy()
    count = groups.size()
    crossed = (groups["POSITION"].max() - groups["POSITION"].min()) * count / np.maximum(count - 1, 1)
    # A layer thinner than the log's step is crossed whole between two samples.
    crossed = crossed.where(~flat.groupby(keys).first() & (count > 1), 1.0)
    share = crossed * logged.groupby(keys).sum() / groups["LENGTH"].sum()
    kept = cells[share >= _LEAST_LOGGED]
    return kept.groupby(["LAYER", "ROW", "COLUMN"], as_index=False).mean()
