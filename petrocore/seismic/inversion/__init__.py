"""A survey inverted to acoustic impedance, and scored at its wells. `invert_survey` does the whole job."""

from petrocore.seismic.inversion._invert_survey import SurveyInversion as SurveyInversion
from petrocore.seismic.inversion._invert_survey import invert_survey as invert_survey
from petrocore.seismic.inversion._scores import WellRole as WellRole
from petrocore.seismic.inversion._scores import scored_columns as scored_columns
from petrocore.seismic.inversion._summary import InversionSummary as InversionSummary
from petrocore.seismic.inversion._survey import SurveyToInvert as SurveyToInvert
from petrocore.seismic.inversion._survey import WellTie as WellTie
from petrocore.seismic.inversion._uncertainty import Spread as Spread
from petrocore.seismic.inversion._workers import ImpedanceVolume as ImpedanceVolume
from petrocore.seismic.inversion._workers import InMemory as InMemory
from petrocore.seismic.inversion._workers import InvertedTile as InvertedTile
from petrocore.seismic.inversion._workers import TileStatistics as TileStatistics
from petrocore.seismic.inversion._workers import TileWorkers as TileWorkers
