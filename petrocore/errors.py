"""The errors that petrocore raises on purpose. Each message says what is wrong and what to do."""

from pathlib import Path

__all__ = ["GateError", "InputError", "MissingDataError", "PetrocoreError", "SettingsError", "StoreError"]


class PetrocoreError(Exception):
    """A fault that the user can mend. Its message stands alone, without a traceback."""


class InputError(PetrocoreError):
    """A file cannot be used as it is.

    >>> print(InputError("F-12.las", "11 values, but 12 curves", "Mend that line", place="line 2041"))
    F-12.las, line 2041: 11 values, but 12 curves. Mend that line.
    """

    def __init__(self, file: Path | str, cause: str, remedy: str, place: str = "") -> None:
        super().__init__(file, cause, remedy, place)
        self.file, self.cause, self.remedy, self.place = str(file), cause, remedy, place

    def __str__(self) -> str:
        where = f"{self.file}, {self.place}" if self.place else self.file
        return f"{where}: {self.cause.rstrip('.')}. {self.remedy.rstrip('.')}."


class SettingsError(PetrocoreError):
    """The call or petrocore.toml is wrong."""


class MissingDataError(PetrocoreError):
    """The data that a step needs does not exist. In a run, this skips the stage and fails nothing."""


class GateError(PetrocoreError):
    """An artifact broke a blocking check, so nothing may read it."""


class StoreError(PetrocoreError):
    """The output folder cannot be used: it is locked, absent or written by a newer petrocore."""
