"""Facies as clusters of the logs, where there are no labels."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from petrocore.common.arrays import Floats
from petrocore.common.validated import Finite, Positive
from petrocore.errors import MissingDataError
from petrocore.facies._curves import curve_of

_INDEX_RANGE = (-0.25, 1.25)
"""The gamma-ray index is clipped to this, so that a hot shale does not claim a cluster."""
_FEWEST_ROWS = 60
_COUNTS_TRIED = range(3, 9)
_RESTARTS = 4
_SILHOUETTE_ROWS = 1500
"""The cost of a silhouette grows as the square of the rows."""
_LEAST_VARIANCE = 1e-4
"""Keeps the probabilities finite where every sample lies on a centre."""


@dataclass(frozen=True)
class FaciesClusters:
    """Plain data, to be stored as JSON. Clusters are numbered by their first curve, which is usually IGR."""

    curves: list[str]
    centres: list[list[Finite]]
    scales: list[Positive]
    """The unit of distance along each curve."""
    variance: Positive
    """About the centres, along one curve, in those units."""
    silhouette: Annotated[float, Field(ge=-1, le=1)]
    """From 0 for clusters that overlap entirely to 1 for clusters far apart."""

    @property
    def classes(self) -> list[str]:
        """The name of each cluster."""
        return [f"cluster {number + 1}" for number in range(len(self.centres))]

    def probabilities(self, inputs: pd.DataFrame) -> Floats:
        """Membership of equal round Gaussians about the centres, along the curves that each row has; else NaN.

        It is proportional to exp(-d^2 / (2 variance)), for a distance d from the centre in `scales`.
        """
        values = inputs[self.curves].to_numpy(float)
        squared_distances = np.column_stack(
            [np.nansum(((values - centre) / self.scales) ** 2, axis=1) for centre in np.array(self.centres)]
        )
        nearest = squared_distances.min(axis=1, keepdims=True)
        weights = np.exp((nearest - squared_distances) / (2 * self.variance))
        logged = np.isfinite(values).any(axis=1, keepdims=True)
        return np.where(logged, weights / weights.sum(axis=1, keepdims=True), np.nan)


def cluster_inputs(logs: pd.DataFrame, gamma_index: Floats) -> pd.DataFrame:
    """IGR, RHOB, NPHI, DT and PEF: the logs that follow the rock, where QC trusts them.

    Resistivity follows the fluid, and is left out.
    """
    curves = {name: curve_of(logs, name, trusted=True) for name in ("RHOB", "NPHI", "DT", "PEF")}
    return pd.DataFrame({"IGR": gamma_index.clip(*_INDEX_RANGE), **curves})


def fit_clusters(inputs: pd.DataFrame, *, count: int | None = None, seed: int = 0) -> FaciesClusters:
    """K-means on standardised curves. Without `count`, the number from 3 to 8 with the best silhouette.

    The curves are taken in order of coverage, for as long as a tenth of the rows still have them all. K-means
    (Lloyd, 1982) suits clusters that are round and of like size. The silhouette is that of Rousseeuw (1987).
    """
    from sklearn.cluster import KMeans
    from sklearn.metrics import silhouette_score
    from threadpoolctl import threadpool_limits

    inputs = inputs.dropna(how="all")
    curves = _curves_logged_together(inputs)
    values = inputs[curves].dropna().to_numpy(float)
    distinct_rows = len(np.unique(values, axis=0)) if curves else 0
    asked = [count] if count else _COUNTS_TRIED
    counts = [size for size in asked if size <= distinct_rows and size < len(values) / 2]
    if not counts:
        raise MissingDataError("There are too few different samples of GR, RHOB, NPHI, DT or PEF to cluster.")
    scales = values.std(axis=0)
    scaled = values / scales
    judged = np.random.default_rng(seed).permutation(len(scaled))[:_SILHOUETTE_ROWS]

    def fit(size: int) -> FaciesClusters:
        k_means = KMeans(size, n_init=_RESTARTS, random_state=seed).fit(scaled)
        membership = k_means.labels_[judged]
        return FaciesClusters(
            curves=curves,
            centres=sorted((k_means.cluster_centers_ * scales).tolist()),
            scales=scales.tolist(),
            variance=max(float(k_means.inertia_) / scaled.size, _LEAST_VARIANCE),
            silhouette=float(silhouette_score(scaled[judged], membership)) if len(set(membership)) > 1 else 0.0,
        )

    with threadpool_limits(1):  # the order of a threaded sum would change the last digits
        return max(map(fit, counts), key=lambda clusters: clusters.silhouette)


def _curves_logged_together(inputs: pd.DataFrame) -> list[str]:
    fewest_rows = max(_FEWEST_ROWS, len(inputs) / 10)
    chosen: list[str] = []
    for name in inputs.count().sort_values(ascending=False, kind="stable").index:
        complete = inputs[[*chosen, name]].dropna()
        all_vary = (complete.nunique() > 1).all()
        if len(complete) >= fewest_rows and all_vary:
            chosen.append(name)
    return [str(name) for name in inputs if name in chosen]
