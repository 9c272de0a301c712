"""The largest inputs that are read. Each limit is far above real use, and stops a wrong file from stalling a run."""

from pathlib import Path

from petrocore.errors import InputError

MAX_TEXT_BYTES = 1_000_000_000
MAX_WORKBOOK_BYTES = 1_000_000_000
"""Once unpacked."""
MAX_BINARY_LOG_BYTES = 4_000_000_000
MAX_LINE_CHARACTERS = 1_000_000
MAX_HEADER_LINES = 100_000
MAX_CURVES = 10_000
MAX_RUNS = 1_000
"""Files, frames and data sections that are spliced into one well."""
MAX_ROWS = 10_000_000
MAX_CELLS = 200_000_000
"""Rows times columns, empty cells included."""


def check_limit(path: Path | str, count: float, limit: int, things: str) -> None:
    if count > limit:
        cause = f"it has {count:,.0f} {things}, and the limit is {limit:,}"
        raise InputError(path, cause, "Split it, or export only what is needed")


def check_shape(path: Path, rows: int, columns: int) -> None:
    check_limit(path, columns, MAX_CURVES, "columns")
    check_limit(path, rows * columns, MAX_CELLS, "cells")


def raise_if_unopened(error: InputError) -> None:
    """For code that passes over a fault in a file's content: one of the disk or the network says nothing of that."""
    if isinstance(error.__cause__, OSError) and error.__cause__.errno:
        raise error.__cause__ from None


def read_bytes(path: Path, limit: int, head: int | None = None) -> bytes:
    """The whole file if it is within ``limit`` bytes, or only its first ``head`` bytes."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(path, "it is not a regular file", "Give the path of a file")
        check_limit(path, path.stat().st_size, limit, "bytes")
        with path.open("rb") as file:
            return file.read(head)
    except OSError as error:
        raise InputError(path, f"it cannot be opened ({error.strerror})", "Check its path and permissions") from error
