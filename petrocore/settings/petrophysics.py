"""The [petrophysics] table."""

from petrocore.settings.section import Section


class PetrophysicsSettings(Section):
    """Shale volume, porosity, saturation and permeability."""

    section = "petrophysics"
