"""The [facies] table."""

from petrocore.settings.section import Section


class FaciesSettings(Section):
    """How facies are found."""

    section = "facies"
