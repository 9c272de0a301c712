"""Readers and writers of logs, tables, seismic and horizons."""

from petrocore.formats.logs import WellLog, read_logs, splice_logs, write_las
from petrocore.formats.segy import SegyFile, open_segy, write_segy
from petrocore.formats.surfaces import read_faults, read_horizons

__all__ = [
    "SegyFile",
    "WellLog",
    "open_segy",
    "read_faults",
    "read_horizons",
    "read_logs",
    "splice_logs",
    "write_las",
    "write_segy",
]
