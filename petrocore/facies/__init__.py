"""Facies from logs: by rule, learned from labels, or clustered."""

from petrocore.facies._beds import merge_thin_beds, sand_bodies
from petrocore.facies._clusters import FaciesClusters, cluster_inputs, fit_clusters
from petrocore.facies._features import facies_features
from petrocore.facies._labels import label_text as label_text
from petrocore.facies._labels import lithologies_by_overlap, lithology_of_words
from petrocore.facies._labels import lithologies_of_codes as lithologies_of_codes
from petrocore.facies._learned import FaciesModel, choose_facies, fit_facies
from petrocore.facies._learned import can_tell as can_tell
from petrocore.facies._learned import predict_left_out as predict_left_out
from petrocore.facies._learned import sample_by_class as sample_by_class
from petrocore.facies._rules import LITHOLOGIES, classify_by_rule
from petrocore.facies._rules import Names as Names
from petrocore.facies._rules import curve_of as curve_of
from petrocore.facies._scores import confusion_of as confusion_of
from petrocore.facies._scores import scores_of as scores_of
from petrocore.facies._shale_line import shale_line

__all__ = [
    "LITHOLOGIES",
    "FaciesClusters",
    "FaciesModel",
    "choose_facies",
    "classify_by_rule",
    "cluster_inputs",
    "facies_features",
    "fit_clusters",
    "fit_facies",
    "lithologies_by_overlap",
    "lithology_of_words",
    "merge_thin_beds",
    "sand_bodies",
    "shale_line",
]
