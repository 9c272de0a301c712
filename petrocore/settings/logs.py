"""The [logs] table."""

from petrocore.settings.section import Section


class LogSettings(Section):
    """How log curves are named, chosen and spliced."""

    section = "logs"


class LogFileSettings(Section):
    """The keys of [files."path"] that bear on text and on log curves."""

    encoding: str | None = None
    """The text encoding, such as "cp1252"."""
