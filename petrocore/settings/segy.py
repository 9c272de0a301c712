"""The [segy] table."""

from petrocore.settings.section import Section


class SegySettings(Section):
    """How a SEG-Y file and its horizons are read, where the files do not say."""

    section = "segy"
