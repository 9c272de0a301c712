"""Synthetic sonic, density and shear logs: every known model, scored on wells left out, and the best of them used.

`Well` wraps a table of logs, `fit_elastic_models` fits and ranks the models of a field's wells, and `elastic_logs`
applies them to one well. `fit_field` does the fitting for one log alone.
"""

from petrocore.prediction._complete import ElasticLogs, elastic_logs
from petrocore.prediction._complete import template_conditions as template_conditions
from petrocore.prediction._field import POOR_ERROR as POOR_ERROR
from petrocore.prediction._field import FieldFit, fit_field
from petrocore.prediction._log_models import Folds, LogModels
from petrocore.prediction._log_models import StoredModels as StoredModels
from petrocore.prediction._predictor import Predictor
from petrocore.prediction._prepare import FACIES_COLUMNS as FACIES_COLUMNS
from petrocore.prediction._prepare import PETROPHYSICS_COLUMNS as PETROPHYSICS_COLUMNS
from petrocore.prediction._prepare import QC_COLUMNS as QC_COLUMNS
from petrocore.prediction._prepare import Datum as Datum
from petrocore.prediction._prepare import datum_decisions as datum_decisions
from petrocore.prediction._prepare import prepare_logs as prepare_logs
from petrocore.prediction._prepare import usual_datum as usual_datum
from petrocore.prediction._ranking import CHOSEN as CHOSEN
from petrocore.prediction._training import TARGET_FLAGS as TARGET_FLAGS
from petrocore.prediction._training import ElasticModels, fit_elastic_models, plan_training
from petrocore.prediction._well import Well
from petrocore.prediction.models import TARGETS, Samples, Target

__all__ = [
    "TARGETS",
    "ElasticLogs",
    "ElasticModels",
    "FieldFit",
    "Folds",
    "LogModels",
    "Predictor",
    "Samples",
    "Target",
    "Well",
    "elastic_logs",
    "fit_elastic_models",
    "fit_field",
    "plan_training",
]
