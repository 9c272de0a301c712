"""The [porosity] table."""

from petrocore.settings.section import Section


class PorositySettings(Section):
    """Porosity between the wells."""

    section = "porosity"
