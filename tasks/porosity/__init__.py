"""Porosity between the wells. The science is `petrocore.geostats.porosity`; its files are handled here."""

from tasks.porosity._task import porosity

__all__ = ["porosity"]
