"""The [conditioning] table."""

from petrocore.settings.section import Section


class ConditioningSettings(Section):
    """What is done to the seismic before ties and inversion."""

    section = "conditioning"
