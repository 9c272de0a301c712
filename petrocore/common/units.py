"""Lengths that the readers and the science both convert. The table of units is in ``formats/text``."""

FOOT = 0.3048
"""In metres, exactly."""
