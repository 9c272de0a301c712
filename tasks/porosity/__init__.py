"""Porosity between the wells. The science is `petrocore.geostats.porosity`; the files that it needs are handled here."""

from tasks.porosity._task import porosity

__all__ = ["porosity"]
