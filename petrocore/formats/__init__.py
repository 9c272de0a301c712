"""Readers and writers of logs, tables, seismic and horizons."""

from petrocore.formats._horizons import read_faults, read_horizons
from petrocore.formats._las_writer import write_las
from petrocore.formats._logs import WellLog, read_logs, splice_logs
from petrocore.formats._segy import SegyFile, open_segy
from petrocore.formats._segy_write import write_segy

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
