"""Facies as clusters of the logs, where there are no labels."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.errors import MissingDataError
from petrocore.facies._rules import curve_of

_FEWEST_ROWS = 60


@dataclass(frozen=True)
class FaciesClusters:
    """Plain data, to be stored as JSON. Clusters are numbered by their first curve, which is usually IGR."""

    curves: list[str]
    centres: list[list[float]]
    scales: list[float]
    """The unit of distance along each curve."""
    variance: float
    """About the centres, along one curve, in those units."""
    silhouette: float
    """From 0 for clusters that overlap entirely to 1 for clusters far apart."""

    @property
    def classes(self) -> list[str]:
        return [f"cluster {number + 1}" for number in range(len(self.centres))]

    def probabilities(self, inputs: pd.DataFrame) -> Floats:
        """Membership of equal round Gaussians about the centres, along the curves that each row has; else NaN."""
        values = inputs[self.curves].to_numpy(float)
        distances = np.column_stack(
            [np.nansum(((values - centre) / self.scales) ** 2, axis=1) for centre in np.array(self.centres)]
        )
        weights = np.exp((distances.min(axis=1, keepdims=True) - distances) / (2 * self.variance))
        known = np.isfinite(values).any(axis=1, keepdims=True)
        return np.where(known, weights / weights.sum(axis=1, keepdims=True), np.nan)


def cluster_inputs(logs: pd.DataFrame, gamma_index: Floats) -> pd.DataFrame:
    """The logs that follow the rock, where QC trusts them. Resistivity follows the fluid, and is left out."""
    curves = {name: curve_of(logs, name, trusted=True) for name in ("RHOB", "NPHI", "DT", "PEF")}
    return pd.DataFrame({"IGR": gamma_index.clip(-0.25, 1.25), **curves})


def fit_clusters(inputs: pd.DataFrame, *, count: int | None = None, seed: int = 0) -> FaciesClusters:
    """K-means on standardised curves. Without ``count``, the number from 3 to 8 with the best silhouette.

    The curves are taken in order of coverage, for as long as a tenth of the rows still have them all.
    """
    from sklearn.cluster import KMeans
    from sklearn.metrics import silhouette_score
    from threadpoolctl import threadpool_limits

    inputs = inputs.dropna(how="all")
    chosen: list[object] = []
    for name in inputs.count().sort_values(ascending=False, kind="stable").index:
        complete = inputs[[*chosen, name]].dropna()
        if len(complete) >= max(_FEWEST_ROWS, len(inputs) / 10) and (complete.nunique() > 1).all():
            chosen.append(name)
    curves = [str(name) for name in inputs if name in chosen]
    values = inputs[curves].dropna().to_numpy(float)
    distinct = len(np.unique(values, axis=0)) if curves else 0
    counts = [size for size in ([count] if count else range(3, 9)) if size <= distinct and size < len(values) / 2]
    if not counts:
        raise MissingDataError("There are too few different samples of GR, RHOB, NPHI, DT or PEF to cluster.")
    scales = values.std(axis=0)
    scaled = values / scales
    some = np.random.default_rng(seed).permutation(len(scaled))[:1500]
    fits = []
    with threadpool_limits(1):  # the order of a threaded sum would change the last digits
        for size in counts:
            fit = KMeans(size, n_init=4, random_state=seed).fit(scaled)
            several = len(set(fit.labels_[some])) > 1
            fits.append((float(silhouette_score(scaled[some], fit.labels_[some])) if several else 0.0, fit))
    silhouette, best = max(fits, key=lambda scored: scored[0])
    centres = sorted((best.cluster_centers_ * scales).tolist())
    return FaciesClusters(curves, centres, scales.tolist(), max(float(best.inertia_) / scaled.size, 1e-4), silhouette)
