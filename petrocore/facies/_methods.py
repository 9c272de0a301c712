"""What the labels, the trees or the clusters make of a whole well."""

from dataclasses import dataclass, field

import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.facies._clusters import cluster_inputs
from petrocore.facies._curves import Names
from petrocore.facies._documents import ClusteredFacies, LearnedFacies
from petrocore.facies._features import facies_features
from petrocore.facies._labels import lithologies_by_overlap, settle_lithologies
from petrocore.facies._learned import choose_facies
from petrocore.facies._prepared import PreparedWell
from petrocore.settings.facies import Lithology


@dataclass(frozen=True)
class Proposal:
    """One method's facies, from end to end of the well."""

    facies: Names
    lithologies: dict[str, Lithology]
    """The rock that each facies stands for."""
    probabilities: dict[str, Floats] = field(default_factory=dict)
    """Of each facies, where the method gives them."""
    curves: set[str] = field(default_factory=set)
    """The columns that the method reads."""
    decisions: list[Decision] = field(default_factory=list)
    logs: pd.DataFrame | None = None
    """Further curves that the method gives."""


def as_described(well: PreparedWell) -> Proposal:
    overlaps = lithologies_by_overlap(well.labels, well.by_rule.lithology, sure=~well.by_rule.by_index_alone)
    lithologies, reasons = settle_lithologies(sorted(set(well.labels) - {None}), well.settings, overlaps)
    return Proposal(well.labels, lithologies, decisions=reasons)


def as_learned(well: PreparedWell, learned: LearnedFacies) -> Proposal:
    model = learned.model
    probabilities = model.probabilities(facies_features(well.logs, well.gamma_index.of_well), well.depth)
    facies = choose_facies(probabilities, model.classes, well.settings.costs)
    return Proposal(facies, learned.lithologies, _by_class(probabilities, model.classes), model.curves)


def as_clustered(well: PreparedWell, clusters: ClusteredFacies) -> Proposal:
    model = clusters.model
    probabilities = model.probabilities(cluster_inputs(well.logs, well.gamma_index.of_well))
    facies = choose_facies(probabilities, model.classes, well.settings.costs)
    curves = {"GR" if name == "IGR" else name for name in model.curves}
    return Proposal(facies, clusters.lithologies, _by_class(probabilities, model.classes), curves)


def _by_class(probabilities: Floats, classes: list[str]) -> dict[str, Floats]:
    return dict(zip(classes, probabilities.T, strict=True))
