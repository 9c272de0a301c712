"""The tasks of lab."""

from tasks.lab._lab_rock import MATRIX_SLOWNESS as MATRIX_SLOWNESS
from tasks.lab._task import STAGE as lab

__all__ = ["lab"]
