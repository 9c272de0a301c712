"""Synthetic sonic, density and shear logs: every known model, scored on wells left out, and the best of them used.

``Well`` wraps a table of logs, ``fit_field`` fits and ranks one log's models, and ``elastic_logs`` applies them.
"""

from petrocore.prediction._complete import ElasticLogs, elastic_logs
from petrocore.prediction._field import FEWEST_TRAINING_ROWS as FEWEST_TRAINING_ROWS
from petrocore.prediction._field import TRAINING_ROWS as TRAINING_ROWS
from petrocore.prediction._field import FieldFit, Folds, LogModels, fit_field
from petrocore.prediction._inputs import CLEAN_API as CLEAN_API
from petrocore.prediction._inputs import SHALE_API as SHALE_API
from petrocore.prediction._models import Target
from petrocore.prediction._predictor import Predictor
from petrocore.prediction._samples import Samples
from petrocore.prediction._well import TARGETS, Well

__all__ = [
    "TARGETS",
    "ElasticLogs",
    "FieldFit",
    "Folds",
    "LogModels",
    "Predictor",
    "Samples",
    "Target",
    "Well",
    "elastic_logs",
    "fit_field",
]
