"""Formation evaluation: shale volume, porosity, water saturation, permeability and net pay."""

from petrocore.petrophysics._baselines import Baselines, pick_baselines

__all__ = ["Baselines", "pick_baselines"]
