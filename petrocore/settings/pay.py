"""The [pay] table."""

from petrocore.settings.section import Section


class PaySettings(Section):
    """Cut-offs, and the uncertainty of net pay."""

    section = "pay"
