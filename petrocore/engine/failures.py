"""What kind of failure an exception is, and how it is told to the user."""

import errno
import os
import traceback
from collections.abc import Iterator
from pathlib import Path

from petrocore.errors import GateError, PetrocoreError
from petrocore.store.records import Check, Outcome

_PASSING = {
    errno.EAGAIN, errno.EBUSY, errno.ECONNABORTED, errno.ECONNRESET, errno.EHOSTDOWN, errno.EHOSTUNREACH, errno.EINTR,
    errno.EIO, errno.ENETDOWN, errno.ENETRESET, errno.ENETUNREACH, errno.ESTALE, errno.ETIMEDOUT,
}  # fmt: skip
_WINDOWS_FILE_IN_USE = {32, 33}
_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}


class BlockedError(GateError):
    """Carries the gate's results, since a blocked artifact leaves no record."""

    def __init__(self, message: str, checks: list[Check]) -> None:
        super().__init__(message, checks)
        self.checks = checks

    def __str__(self) -> str:
        return str(self.args[0])


def _os_errors(error: BaseException | None) -> Iterator[OSError]:
    while error is not None:
        if isinstance(error, OSError):
            yield error
        error = error.__cause__


def is_passing(error: BaseException) -> bool:
    """Whether trying again may help: a network share that stumbled, or a file that another program holds."""
    return any(
        each.errno in _PASSING or getattr(each, "winerror", None) in _WINDOWS_FILE_IN_USE for each in _os_errors(error)
    )


def is_disk_full(error: BaseException) -> bool:
    # Some libraries keep only the system's text.
    return any(each.errno in _NO_ROOM or os.strerror(errno.ENOSPC) in str(each) for each in _os_errors(error))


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
