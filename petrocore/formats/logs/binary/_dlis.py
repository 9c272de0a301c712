"""The header and the frames of one logical file of DLIS (API RP66, version 1)."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from petrocore.formats.logs.binary._channels import add_channel, empty_unless_a_log, text_of
from petrocore.formats.logs.raw import HeaderItem, RawRun, cut_short, item_value, well_name
from petrocore.formats.text import LAS_NULL, find_unit
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogFileSettings

_SAME_START_M = 1.0
"""A frame that starts further than this from where it declares has a wrong range, and not a lost end."""
_NEGLIGIBLE_LOSS_M = 5.0
_NEGLIGIBLE_LOSS_SHARE = 0.01
"""Editors trim the readings taken on bottom, and leave the declared range as it was."""


def dlis_header(path: Path, logical_file: Any) -> RawRun:
    items = list(filter(None, map(_parameter_item, logical_file.parameters)))
    origin = logical_file.origins[0] if logical_file.origins else None
    name = text_of(origin.well_name) if origin else ""
    identifier = text_of(origin.well_id) if origin else ""
    well = well_name(name or item_value(items, "WN"), item_value(items, "WBN"), identifier)
    return RawRun(path, well, items=items)


def _parameter_item(parameter: Any) -> HeaderItem | None:
    """None unless it has one value."""
    if "VALUES" not in parameter.attic.keys():  # noqa: SIM118 (it is no dict)
        return None
    # The stored values are used as they are: a wrong DIMENSION would make dlisio refuse to shape them.
    stored = parameter.attic["VALUES"]
    values = {text_of(value) for value in stored.value or ()}
    return HeaderItem(text_of(parameter.name), text_of(stored.units), values.pop()) if len(values) == 1 else None


def dlis_frames(header: RawRun, logical_file: Any, options: LogFileSettings) -> Iterator[RawRun]:
    needs_label = header.label or len(logical_file.frames) > 1
    for frame in logical_file.frames:
        channels = frame.channels
        if not channels:
            continue
        _limits.check_limit(header.path, len(channels), _limits.MAX_CURVES, "curves in one frame")
        _limits.check_limit(header.path, frame.dtype(strict=False).itemsize, _limits.MAX_CELLS, "bytes in one row")
        label = f"{header.label} frame {text_of(frame.name)}".strip() if needs_label else ""
        run = RawRun(header.path, header.well, items=header.items, label=label, null=LAS_NULL)
        data = frame.curves(strict=False)
        _frame_number, *fields = data.dtype.names
        for channel, field in zip(channels, fields, strict=True):
            description = getattr(channel.long_name, "quantity", channel.long_name)
            add_channel(run, text_of(channel.name), text_of(channel.units), text_of(description), data[field])
        has_its_index = run.curves and run.curves[0].mnemonic == text_of(channels[0].name)
        if has_its_index:
            _check_frame_is_whole(run, frame, options)
            run.depth_column = 0 if _is_indexed_by_measured_depth(frame, run.curves[0].unit) else None
        empty_unless_a_log(run, options.depth_column)
        yield run


def _is_indexed_by_measured_depth(frame: Any, index_unit: str) -> bool:
    index_type = text_of(frame.index_type).upper()
    return "DEPTH" in index_type and "VERTICAL" not in index_type and not find_unit(index_unit, "ms")


def _check_frame_is_whole(run: RawRun, frame: Any, options: LogFileSettings) -> None:
    """A file cut between two records is well formed, but ends before the depth range that its frame declares."""
    declared = (frame.index_min, frame.index_max)
    if not all(isinstance(limit, int | float) for limit in declared):
        return
    index = run.curves[0]
    index_unit = find_unit(index.unit, "m")
    declared_unit = find_unit(text_of(frame.attic["INDEX-MAX"].units), "m")
    if not index_unit or not index.values.size:
        return
    top, base = sorted((declared_unit or index_unit).factor * limit for limit in declared)
    first = index_unit.factor * index.values[0]
    last = index_unit.factor * index.values[-1]
    start, stop = (top, base) if last >= first else (base, top)
    range_is_believable = abs(first - start) < _SAME_START_M and top <= last <= base
    if range_is_believable and abs(stop - last) > max(_NEGLIGIBLE_LOSS_M, _NEGLIGIBLE_LOSS_SHARE * (base - top)):
        cut_short(run, f"frame {text_of(frame.name)} ends at {last:.1f} m, but should reach {stop:.1f} m", options)
