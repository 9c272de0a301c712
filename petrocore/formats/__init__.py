"""Readers and writers of logs, tables, seismic and horizons."""
