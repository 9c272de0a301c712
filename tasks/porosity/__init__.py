"""The tasks of porosity."""

from tasks.porosity._porosity_grid import Survey as Survey
from tasks.porosity._task import STAGE as porosity

__all__ = ["porosity"]
