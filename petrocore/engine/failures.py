"""What kind of failure an exception is, and how it is told to the user."""

import traceback
from pathlib import Path

from petrocore.common.os_errors import is_disk_full
from petrocore.errors import GateError, PetrocoreError
from petrocore.store.records import Check, Outcome


class BlockedError(GateError):
    """Carries the gate's results, since a blocked artifact leaves no record."""

    def __init__(self, message: str, checks: list[Check]) -> None:
        super().__init__(message, checks)
        self.checks = checks

    def __str__(self) -> str:
        return str(self.args[0])


def describe(error: BaseException) -> str:
    if is_disk_full(error):
        return "The disk is full. The last results are untouched. Free some space (`petrocore clean`) and run again."
    if isinstance(error, PetrocoreError):
        return str(error)
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}. Check that it exists and may be used, then rerun."
    if isinstance(error, MemoryError):
        return "Out of memory. Rerun with fewer --workers."
    frames = traceback.extract_tb(error.__traceback__)
    where = f" in {Path(frames[-1].filename).name}, line {frames[-1].lineno}" if frames else ""
    return (
        f"Unexpected {type(error).__name__}{where}: {error}. This is a fault in petrocore: please report it, with "
        "the traceback from the log in the Prefect UI."
    )


def failure_of(error: BaseException) -> Outcome:
    checks = error.checks if isinstance(error, BlockedError) else []
    return Outcome(state="failed", reason=describe(error), checks=checks)
