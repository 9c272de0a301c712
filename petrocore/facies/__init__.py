"""Facies from logs: by rule, as described, learned from labels, or clustered.

`classify_well` does the whole job for one well, with a model from `fit_field_model` if its settings ask for one.
The rest are their steps.
"""

from petrocore.facies._beds import merge_thin_beds
from petrocore.facies._clusters import FaciesClusters, cluster_inputs, fit_clusters
from petrocore.facies._documents import ClusteredFacies as ClusteredFacies
from petrocore.facies._documents import CurvesUsed as CurvesUsed
from petrocore.facies._documents import LearnedFacies as LearnedFacies
from petrocore.facies._documents import LithologyMetres as LithologyMetres
from petrocore.facies._features import facies_features
from petrocore.facies._field import FieldModel, fit_field_model
from petrocore.facies._inputs import INPUT_COLUMNS as INPUT_COLUMNS
from petrocore.facies._inputs import FaciesWell
from petrocore.facies._inputs import LabelSources as LabelSources
from petrocore.facies._inputs import label_columns as label_columns
from petrocore.facies._labels import lithologies_by_overlap, lithology_of_words
from petrocore.facies._learned import FaciesModel, choose_facies, fit_facies
from petrocore.facies._rules import LITHOLOGIES, classify_by_rule
from petrocore.facies._rules import RULE_CURVES as RULE_CURVES
from petrocore.facies._sand_bodies import sand_bodies
from petrocore.facies._scores import Confusion as Confusion
from petrocore.facies._scores import scores_of as scores_of
from petrocore.facies._shale_line import shale_line
from petrocore.facies._well import WellFacies, classify_well

__all__ = [
    "LITHOLOGIES",
    "FaciesClusters",
    "FaciesModel",
    "FaciesWell",
    "FieldModel",
    "WellFacies",
    "choose_facies",
    "classify_by_rule",
    "classify_well",
    "cluster_inputs",
    "facies_features",
    "fit_clusters",
    "fit_facies",
    "fit_field_model",
    "lithologies_by_overlap",
    "lithology_of_words",
    "merge_thin_beds",
    "sand_bodies",
    "shale_line",
]
