"""The [lab] table."""

from petrocore.settings.section import Section


class LabSettings(Section):
    """Laboratory velocities of core plugs."""

    section = "lab"
