"""The grid of a survey's traces, and its horizons and faults on that grid."""

from petrocore.seismic.surfaces._filling import fill_horizons
from petrocore.seismic.surfaces._layering import Layering
from petrocore.seismic.surfaces._survey import DescribedSurvey, SurveyShape, describe_survey
from petrocore.seismic.surfaces._trace_grid import Tile, TraceGrid
from petrocore.seismic.surfaces._trace_grid import Volume as Volume

__all__ = ["DescribedSurvey", "Layering", "SurveyShape", "Tile", "TraceGrid", "describe_survey", "fill_horizons"]
