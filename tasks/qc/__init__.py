"""The tasks of qc."""

from tasks.qc._field import STAGE as field_qc
from tasks.qc._well import HISTOGRAM_RANGES as HISTOGRAM_RANGES
from tasks.qc._well import STAGE as qc

__all__ = ["field_qc", "qc"]
