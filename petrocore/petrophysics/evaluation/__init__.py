"""From logs and parameters to shale volume, porosity, saturation and permeability at each depth."""
