"""A run for each frame of each logical file of a DLIS or LIS file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.binary._dlis import dlis_frames, dlis_header
from petrocore.formats.logs.binary._dlis_probe import crashes_dlisio
from petrocore.formats.logs.binary._lis import lacks_trailer, lis_frames, lis_header
from petrocore.formats.logs.raw import RawRun, cut_short
from petrocore.formats.text import file_setting
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogFileSettings

BinaryFormat = Literal["dlis", "lis"]

_HEADER_READERS = {"dlis": dlis_header, "lis": lis_header}
_ERRORS_OF_DAMAGE = (
    RuntimeError,
    OSError,
    EOFError,
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    ArithmeticError,
    MemoryError,
)
"""What dlisio raises on damaged bytes."""


def wells_in_binary(path: Path, kind: BinaryFormat, options: LogFileSettings) -> list[str | None]:
    with _opened(path, kind, options) as (logical_files, _):
        headers = [_HEADER_READERS[kind](path, logical_file) for logical_file in logical_files]
    _name_the_unnamed(headers)
    return [header.well for header in headers]


def read_binary(path: Path, kind: BinaryFormat, options: LogFileSettings) -> list[RawRun]:
    """Each logical file gives a run with its header alone, and then its frames."""
    runs: list[RawRun] = []
    with _opened(path, kind, options) as (logical_files, faults):
        for number, logical_file in enumerate(logical_files, 1):
            header = _HEADER_READERS[kind](path, logical_file)
            if len(logical_files) > 1:
                header.label = f"logical file {number} {header.label}".strip()
            runs.append(header)
            runs += dlis_frames(header, logical_file, options) if kind == "dlis" else lis_frames(header, logical_file)
            values = sum(curve.values.size for run in runs for curve in run.curves)
            _limits.check_limit(path, values, _limits.MAX_CELLS, "values")
        if kind == "lis" and runs and lacks_trailer(logical_files[-1]):
            cut_short(runs[-1], "its last logical file has no trailer", options)
    if runs:
        for fault in dict.fromkeys(map(_gist, faults)):
            runs[0].decisions.append(Decision("damage", path.name, f"read in spite of: {fault}", "file", warning=True))
    _name_the_unnamed(runs)
    return runs


@contextmanager
def _opened(path: Path, kind: BinaryFormat, options: LogFileSettings) -> Iterator[tuple[Any, list[str]]]:
    """The logical files, and the faults that dlisio has worked round."""
    import dlisio

    _limits.read_bytes(path, _limits.MAX_BINARY_LOG_BYTES, head=0)  # Refuses one that is too large, or shut.
    if kind == "dlis" and crashes_dlisio(path):
        raise InputError(path, "the DLIS file is so damaged that it crashes the reader", "Copy it again")
    faults: list[str] = []
    on_critical = faults.append if options.accept_truncated else dlisio.common.Actions.RAISE
    handler = dlisio.common.ErrorHandler(info=_pass_over, minor=_pass_over, major=faults.append, critical=on_critical)
    load = dlisio.dlis.load if kind == "dlis" else dlisio.lis.load
    encodings_before = dlisio.common.get_encodings()
    dlisio.common.set_encodings([options.encoding or "cp1252", "latin-1"])
    try:
        with load(str(path), error_handler=handler) as logical_files:
            yield logical_files, faults
    except _ERRORS_OF_DAMAGE as error:
        cause = f"the {kind.upper()} file is damaged or cut short ({_gist(str(error))})"
        remedy = "Copy it again"
        if not options.accept_truncated:
            remedy += f", or set {file_setting(path, 'accept_truncated')} = true to read what is sound"
        raise InputError(path, cause, remedy) from error
    finally:
        dlisio.common.set_encodings(encodings_before)


def _pass_over(message: str) -> None:
    """Departures from the standard that change no value."""


def _gist(message: str) -> str:
    """One line of a message of dlisio's, to show to a person."""
    problem = re.search(r"Problem:\s*(.+)", message)
    return " ".join((problem[1] if problem else message).split())[:200]


def _name_the_unnamed(runs: list[RawRun]) -> None:
    """A logical file that names no well continues the one before it."""
    well = next((run.well for run in runs if run.well), None)
    for run in runs:
        well = run.well or well
        run.well = well
