"""The [tie] table."""

from petrocore.settings.section import Section


class TieSettings(Section):
    """Well ties."""

    section = "tie"
