"""DLIS and LIS, through dlisio: a run for each frame of each logical file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.binary._dlis_probe import crashes_dlisio
from petrocore.formats.logs.raw import HeaderItem, RawCurve, RawRun, curve_from_cells, cut_short, depth_rank, well_name
from petrocore.formats.text import file_setting, find_unit
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogFileSettings

_DLIS_NULL = -999.25
_DUMMY = re.compile(r"DUMM?Y?\d*", re.IGNORECASE)
_FAULTS = (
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


@contextmanager
def _opened(path: Path, kind: str, options: LogFileSettings) -> Iterator[tuple[Any, list[str]]]:
    """The logical files, and the faults that dlisio has worked round."""
    import dlisio

    _limits.read_bytes(path, _limits.MAX_BINARY_LOG_BYTES, head=0)
    if kind == "dlis" and crashes_dlisio(path):
        raise InputError(path, "the DLIS file is so damaged that it crashes the reader", "Copy it again")
    faults: list[str] = []
    critical = faults.append if options.accept_truncated else dlisio.common.Actions.RAISE
    handler = dlisio.common.ErrorHandler(info=_pass_over, minor=_pass_over, major=faults.append, critical=critical)
    encodings = dlisio.common.get_encodings()
    dlisio.common.set_encodings([options.encoding or "cp1252", "latin-1"])
    try:
        with getattr(dlisio, kind).load(str(path), error_handler=handler) as files:
            yield files, faults
    except _FAULTS as error:
        cause = f"the {kind.upper()} file is damaged or cut short ({_gist(str(error))})"
        remedy = f"Copy it again, or set {file_setting(path, 'accept_truncated')} = true to read what is sound"
        raise InputError(path, cause, "Copy it again" if options.accept_truncated else remedy) from error
    finally:
        dlisio.common.set_encodings(encodings)


def _pass_over(message: str) -> None:
    """Departures from the standard that change no value."""


def _gist(message: str) -> str:
    problem = re.search(r"Problem:\s*(.+)", message)
    return " ".join((problem[1] if problem else message).split())[:200]


def _text(value: object) -> str:
    return "" if value is None else str(value).strip(" \0\t\r\n")


def wells_in_binary(path: Path, kind: str, options: LogFileSettings) -> list[str | None]:
    with _opened(path, kind, options) as (files, _):
        header = _dlis_header if kind == "dlis" else _lis_header
        return [run.well for run in _name_the_unnamed([header(path, file) for file in files])]


def read_binary(path: Path, kind: str, options: LogFileSettings) -> list[RawRun]:
    runs: list[RawRun] = []
    with _opened(path, kind, options) as (files, faults):
        for number, file in enumerate(files, 1):
            header = (_dlis_header if kind == "dlis" else _lis_header)(path, file)
            header.label = f"logical file {number} {header.label}".strip() if len(files) > 1 else header.label
            runs += [header, *(_dlis_frames(header, file, options) if kind == "dlis" else _lis_frames(header, file))]
            cells = sum(curve.values.size for run in runs for curve in run.curves)
            _limits.check_limit(path, cells, _limits.MAX_CELLS, "values")
        if kind == "lis" and runs and files[-1].header() is not None and files[-1].trailer() is None:
            cut_short(runs[-1], "its last logical file has no trailer", options)
    for fault in dict.fromkeys(map(_gist, faults)) if runs else ():
        runs[0].decisions.append(Decision("damage", path.name, f"read in spite of: {fault}", "file", warning=True))
    return _name_the_unnamed(runs)


def _name_the_unnamed(runs: list[RawRun]) -> list[RawRun]:
    """A logical file that names no well continues the one before it."""
    well = next((run.well for run in runs if run.well), None)
    for run in runs:
        well = run.well = run.well or well
    return runs


def _value_of(items: list[HeaderItem], mnemonic: str) -> str:
    return next((item.value for item in items if item.mnemonic == mnemonic), "")


def _dlis_header(path: Path, file: Any) -> RawRun:
    items = []
    for parameter in file.parameters:
        # The stored values are used as they are: a wrong DIMENSION would make dlisio refuse to shape them.
        stored = parameter.attic["VALUES"] if "VALUES" in parameter.attic.keys() else None  # noqa: SIM118
        if stored is not None and len(values := {_text(value) for value in stored.value or ()}) == 1:
            items.append(HeaderItem(_text(parameter.name), _text(stored.units), values.pop()))
    origin = file.origins[0] if file.origins else None
    name, identifier = (_text(origin.well_name), _text(origin.well_id)) if origin else ("", "")
    well = well_name(name or _value_of(items, "WN"), _value_of(items, "WBN"), identifier)
    return RawRun(path, well, items=items)


def _dlis_frames(header: RawRun, file: Any, options: LogFileSettings) -> Iterator[RawRun]:
    for frame in file.frames:
        label = f"{header.label} frame {_text(frame.name)}".strip() if header.label or len(file.frames) > 1 else ""
        run = RawRun(header.path, header.well, items=header.items, label=label, null=_DLIS_NULL)
        channels = frame.channels
        _limits.check_limit(run.path, len(channels), _limits.MAX_CURVES, "curves in one frame")
        if not channels:
            continue
        _limits.check_limit(run.path, frame.dtype(strict=False).itemsize, _limits.MAX_CELLS, "bytes in one row")
        data = frame.curves(strict=False)
        for channel, field in zip(channels, data.dtype.names[1:], strict=True):
            described = getattr(channel.long_name, "quantity", channel.long_name)
            _add_curve(run, _text(channel.name), _text(channel.units), _text(described), data[field])
        index_type = _text(frame.index_type).upper()
        if run.curves and run.curves[0].mnemonic == _text(channels[0].name):
            _check_frame_is_whole(run, frame, options)
            in_depth = "DEPTH" in index_type and "VERTICAL" not in index_type
            run.depth_column = 0 if in_depth and not find_unit(run.curves[0].unit, "ms") else None
        yield _only_if_a_log(run, options.depth_column)


def _check_frame_is_whole(run: RawRun, frame: Any, options: LogFileSettings) -> None:
    """A file cut between two records is well formed, but ends before the depth range that its frame declares."""
    index = run.curves[0]
    if not all(isinstance(limit, int | float) for limit in (frame.index_min, frame.index_max)):
        return
    stated = find_unit(_text(frame.attic["INDEX-MAX"].units), "m")
    own = find_unit(index.unit, "m")
    if not own or not index.values.size:
        return
    low, high = sorted((stated or own).factor * limit for limit in (frame.index_min, frame.index_max))
    first, last = own.factor * index.values[0], own.factor * index.values[-1]
    start, stop = (low, high) if last >= first else (high, low)
    if abs(first - start) < 1 and low <= last <= high and abs(stop - last) > max(5, 0.01 * (high - low)):
        cut_short(run, f"frame {_text(frame.name)} ends at {last:.1f} m, but should reach {stop:.1f} m", options)


def _lis_header(path: Path, file: Any) -> RawRun:
    items = []
    for record in (*file.wellsite_data(), *file.job_identification()):
        blocks = record.components()
        if not record.isstructured():
            items += [HeaderItem(_text(b.mnemonic), _text(b.units), _text(b.component)) for b in blocks]
            continue
        # A table row is a run of blocks, from one MNEM to the next.
        row: dict[str, str] = {}
        for block in blocks:
            row = {} if _text(block.mnemonic) == "MNEM" else row
            row[_text(block.mnemonic)] = _text(block.component)
            if _text(block.mnemonic) == "VALU":
                unit = _text(block.units) or row.get("TUNI") or row.get("PUNI", "")
                items.append(HeaderItem(row.get("MNEM", ""), unit, row["VALU"]))
    well = well_name(_value_of(items, "WN"), _value_of(items, "WBN"), _value_of(items, "UWI"))
    return RawRun(path, well, items=items, label=_value_of(items, "LNAM") or _value_of(items, "HIDE"))


def _lis_frames(header: RawRun, file: Any) -> Iterator[RawRun]:
    from dlisio import lis

    for specification in file.data_format_specs():
        # Each sampling rate is a frame of its own, with the index interpolated.
        for rate in sorted(specification.sample_rates()):
            run = RawRun(header.path, header.well, items=header.items, label=header.label)
            run.null = float(specification.absent_value)
            data = lis.curves(file, specification, sample_rate=rate, strict=False)
            if rate > 1 and len(data) > rate:
                # dlisio takes the frame before the first to lie at depth 0.
                index = data[data.dtype.names[0]]
                index[: rate - 1] = index[rate - 1] - (index[rate] - index[rate - 1]) * np.arange(rate - 1, 0, -1)
            blocks = specification.specs[0 if specification.depth_mode == 1 else 1 :]
            names = [(specification.index_mnem, specification.index_units)]
            names += [(b.mnemonic, b.units) for b in blocks if b.samples == rate and b.reserved_size > 0]
            for (mnemonic, unit), field in zip(names, data.dtype.names, strict=True):
                _add_curve(run, _text(mnemonic), _text(unit), "", data[field])
            yield _only_if_a_log(run, None)


def _add_curve(run: RawRun, mnemonic: str, unit: str, description: str, data: Any) -> None:
    if data.ndim > 1 and data[:1].size > 1:
        run.ignored.append(f"{mnemonic} in {run.name}: an array of {data[0].size} values at each depth")
    elif data.dtype.kind in "fiub":
        with np.errstate(invalid="ignore"):
            values = data.reshape(len(data)).astype(float) if data.size else np.array([])
        if not run.curves and data.dtype == np.float32:
            # As written, not as single precision holds it: 110.2 and not 110.19999695.
            values = np.round(values, 3 if np.abs(values).max(initial=0) > 1000 and _in_round_steps(values) else 4)
        run.curves.append(RawCurve(mnemonic, unit, description, values))
    elif all(isinstance(cell, str) for cell in data.flat):
        run.curves.append(curve_from_cells(mnemonic, unit, description, [_text(cell) for cell in data.flat], "."))
    else:
        run.ignored.append(f"{mnemonic} in {run.name}: it holds neither plain numbers nor text")


def _in_round_steps(values: Any) -> bool:
    return bool((np.abs(values - np.round(values, 2)) < 5e-4).all())


def _only_if_a_log(run: RawRun, depth_column: str | None) -> RawRun:
    """Empties a frame that is no log against measured depth, and notes why."""
    names = [curve.mnemonic for curve in run.curves]
    if not names or not run.curves[0].values.size:
        why = "it has no rows"
    elif len(names) > 1 and all(_DUMMY.fullmatch(name) for name in names[1:]):
        why = "a dummy frame, there only to carry a header"
    elif run.depth_column is None and depth_rank(names[0]) is None and depth_column not in names:
        why = f"its index, {names[0]}, is not a measured depth"
    else:
        return run
    run.ignored.append(f"{run.name}: {why}")
    run.curves = []
    return run
