"""The [files."path"] tables."""

from petrocore.settings.logs import LogFileSettings


class FileSettings(LogFileSettings):
    """How one file is read, where the file itself is ambiguous. The path may be a glob pattern."""
