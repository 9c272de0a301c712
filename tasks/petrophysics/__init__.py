"""The tasks of petrophysics."""

from tasks.petrophysics._field import STAGE as field_parameters
from tasks.petrophysics._pay import STAGE as pay
from tasks.petrophysics._picks import STAGE as picks
from tasks.petrophysics._well import STAGE as petrophysics

__all__ = ["field_parameters", "pay", "petrophysics", "picks"]
