"""The [inversion] table."""

from petrocore.settings.section import Section


class InversionSettings(Section):
    """The background model and the inversion."""

    section = "inversion"
