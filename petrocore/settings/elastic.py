"""The [elastic] table."""

from petrocore.settings.section import Section


class ElasticSettings(Section):
    """Synthetic sonic, density and shear logs, and fluid substitution."""

    section = "elastic"
