"""What kind of trouble the operating system reports."""

import errno
import os
from collections.abc import Iterator

_PASSING = {
    errno.EAGAIN, errno.EBUSY, errno.ECONNABORTED, errno.ECONNRESET, errno.EHOSTDOWN, errno.EHOSTUNREACH, errno.EINTR,
    errno.EIO, errno.ENETDOWN, errno.ENETRESET, errno.ENETUNREACH, errno.ESTALE, errno.ETIMEDOUT,
}  # fmt: skip
_WINDOWS_FILE_IN_USE = {32, 33}
_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}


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
