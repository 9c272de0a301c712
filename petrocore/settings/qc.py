"""The [qc] table."""

from petrocore.settings.section import Section


class QcSettings(Section):
    """Quality control of the logs."""

    section = "qc"
