"""Cluster a field's logs, and name the rock of each cluster."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.decisions import Decision, Origin
from petrocore.facies._clusters import FaciesClusters, cluster_inputs, fit_clusters
from petrocore.facies._curves import FACIES
from petrocore.facies._documents import ClusteredFacies
from petrocore.facies._labels import lithologies_by_overlap, settle_lithologies
from petrocore.facies._learned import choose_facies
from petrocore.facies._prepared import PreparedWell
from petrocore.settings.facies import FaciesSettings

_CLUSTERED_ROWS = 12_000
"""Shared among the wells: ample to place a few centres."""


@dataclass(frozen=True)
class Clustering:
    clusters: ClusteredFacies
    centres: pd.DataFrame
    decisions: list[Decision]
    summary: str


def cluster_field(wells: Iterable[PreparedWell], well_count: int, settings: FaciesSettings) -> Clustering:
    sample = pd.concat([_sample(well, well_count) for well in wells], ignore_index=True)
    model = fit_clusters(sample.drop(columns=["RULE", "SURE"]), count=settings.clusters, seed=settings.seed)
    cluster = choose_facies(model.probabilities(sample), model.classes)
    overlaps = lithologies_by_overlap(cluster, sample["RULE"].to_numpy(object), sure=sample["SURE"].to_numpy(bool))
    lithologies, reasons = settle_lithologies(model.classes, settings, overlaps)
    placed = cluster[pd.notna(cluster)]
    centres = pd.DataFrame(model.centres, columns=model.curves).assign(
        FACIES=model.classes,
        LITHOLOGY=list(lithologies.values()),
        SHARE=[float(np.mean(placed == name)) for name in model.classes],
    )
    return Clustering(
        clusters=ClusteredFacies(model=model, lithologies=lithologies),
        centres=centres,
        decisions=[_count(model, settings), *reasons],
        summary=f"{len(model.classes)} clusters of {', '.join(model.curves)}",
    )


def _sample(well: PreparedWell, well_count: int) -> pd.DataFrame:
    """Evenly spaced inputs from the intervals that ask for clusters, with the RULE's lithology and if it is SURE."""
    inputs = cluster_inputs(well.logs, well.gamma_index.of_well)
    asked = np.zeros(len(inputs), dtype=bool)
    for interval in well.intervals:
        if interval.settings.chosen_method == "clusters":
            asked |= interval.rows
    logged = inputs.notna().any(axis=1).to_numpy()
    rows = inputs.assign(RULE=well.by_rule.lithology, SURE=~well.by_rule.by_index_alone)[asked & logged]
    step = 1 + len(rows) * well_count // _CLUSTERED_ROWS
    return rows[::step]


def _count(model: FaciesClusters, settings: FaciesSettings) -> Decision:
    reason = f"k-means on {', '.join(model.curves)}, with a silhouette of {model.silhouette:.2f}"
    origin: Origin = "setting"
    if not settings.clusters:
        reason += ", the best from 3 to 8"
        origin = "picked"
    return Decision("Clusters", len(model.classes), reason, origin, "facies.clusters", FACIES)
