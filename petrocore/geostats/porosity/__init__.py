"""Effective porosity between the wells of a survey, guided by its impedance. `model_porosity` does the whole job."""

from petrocore.geostats.porosity._decisions import unused_wells as unused_wells
from petrocore.geostats.porosity._fit import Fitted as Fitted
from petrocore.geostats.porosity._interval_model import IntervalModel as IntervalModel
from petrocore.geostats.porosity._realisations import Batch as Batch
from petrocore.geostats.porosity._realisations import Reader as Reader
from petrocore.geostats.porosity._realisations import Stored as Stored
from petrocore.geostats.porosity._realisations import plan_batches as plan_batches
from petrocore.geostats.porosity._summary import IntervalSummary as IntervalSummary
from petrocore.geostats.porosity._summary import Line as Line
from petrocore.geostats.porosity._summary import PorositySummary as PorositySummary
from petrocore.geostats.porosity._summary import VariogramPoints as VariogramPoints
from petrocore.geostats.porosity._survey import Survey
from petrocore.geostats.porosity._survey_model import InvertedSurvey, PorosityModel, model_porosity
from petrocore.geostats.porosity._volumes import IntervalOnTraces as IntervalOnTraces
from petrocore.geostats.porosity._volumes import sample_intervals as sample_intervals
from petrocore.geostats.porosity._wells import TiedWell

__all__ = ["InvertedSurvey", "PorosityModel", "Survey", "TiedWell", "model_porosity"]
