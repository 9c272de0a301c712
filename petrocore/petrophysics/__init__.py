"""Shale volume, porosity, saturation, permeability and pay."""
