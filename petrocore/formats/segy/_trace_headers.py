"""Trace headers to be written, as big-endian bytes with a row for each trace."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from segyio import TraceField

from petrocore.common.arrays import Floats, Mask
from petrocore.formats.segy._positions import PositionBytes
from petrocore.formats.segy._standard import (
    COORDINATES_ARE_LENGTHS,
    DEAD_TRACE,
    FOUR_BYTE_FIELDS,
    LIVE_TRACE,
    STANDARD_COORDINATES,
    STANDARD_NUMBERS,
    TRACE_HEADER_BYTES,
    BytePair,
    Bytes,
    Integers,
)
from petrocore.formats.segy._traces import RawTraces


@dataclass(frozen=True)
class NewHeaders:
    """What the trace headers of a new file say of its geometry."""

    line_numbers: Integers
    coordinates: Floats
    coordinate_scale: int
    dead: Mask

    @classmethod
    def of(cls, geometry: pd.DataFrame) -> "NewHeaders":
        optional = geometry.reindex(columns=["X", "Y", "DEAD"]).astype(float).fillna(0)
        coordinates = optional[["X", "Y"]].to_numpy()
        # To the centimetre, or as finely as four bytes allow.
        scale = next((scale for scale in (100, 10) if np.abs(coordinates).max() * scale < 2**31), 1)
        return cls(geometry[["INLINE", "CROSSLINE"]].to_numpy(), coordinates, scale, optional["DEAD"].to_numpy() > 0)

    def encode(self, traces: slice) -> Bytes:
        sequence_numbers = np.arange(traces.start, traces.stop) + 1
        headers = np.zeros((len(sequence_numbers), TRACE_HEADER_BYTES), np.uint8)
        for byte in (TraceField.TRACE_SEQUENCE_LINE, TraceField.TRACE_SEQUENCE_FILE, TraceField.CDP):
            _put(headers, byte, sequence_numbers)
        _put_pair(headers, STANDARD_NUMBERS, self.line_numbers[traces])
        _put_pair(headers, STANDARD_COORDINATES, np.rint(self.coordinates[traces] * self.coordinate_scale))
        _put(headers, TraceField.SourceGroupScalar, -self.coordinate_scale, "i2")
        _put(headers, TraceField.CoordinateUnits, COORDINATES_ARE_LENGTHS, "i2")
        _put(headers, TraceField.TraceIdentificationCode, np.where(self.dead[traces], DEAD_TRACE, LIVE_TRACE), "i2")
        return headers


def copy_headers(source: RawTraces, positions: PositionBytes, *, into: Bytes) -> None:
    """Copy the headers, and also their positions to the standard's bytes where those are blank."""
    if source.layout.endian == "big":
        into[:] = source.content[:, :TRACE_HEADER_BYTES]
    else:
        into[:] = source.content[:, _swapping_order(positions)]
    for pair, standard in ((positions.numbers, STANDARD_NUMBERS), (positions.coordinates, STANDARD_COORDINATES)):
        if pair and source.is_blank(standard).all():
            _put_pair(into, standard, source.pair(pair))
    if positions.scalar is not None:
        _put(into, TraceField.SourceGroupScalar, positions.scalar, "i2")


def put_time_axis(headers: Bytes, sample_count: int, interval_ms: float, start_ms: float) -> None:
    scale = _delay_scale(start_ms)
    _put(headers, TraceField.DelayRecordingTime, round(start_ms * scale), "i2")
    _put(headers, TraceField.ScalarTraceHeader, -scale if scale > 1 else 1, "i2")
    _put(headers, TraceField.TRACE_SAMPLE_COUNT, short_or_zero(sample_count), "u2")
    _put(headers, TraceField.TRACE_SAMPLE_INTERVAL, short_or_zero(round(interval_ms * 1000)), "u2")


def short_or_zero(value: int) -> int:
    """A field of two bytes is left blank if the value does not fit. Revision 2's longer field then holds it."""
    return value if value < 2**16 else 0


def _delay_scale(start_ms: float) -> int:
    """The smallest power of ten with which two bytes hold the start time best."""

    def rounding_error(scale: int) -> float:
        return round(abs(round(start_ms * scale) / scale - start_ms), 6)

    scales = [scale for scale in (1, 10, 100, 1000) if abs(start_ms) * scale < 2**15]
    if not scales:
        raise ValueError(f"SEG-Y cannot hold a start time of {start_ms:g} ms")
    return min(scales, key=rounding_error)


def _put(headers: Bytes, byte: int, values: ArrayLike, kind: str = "i4") -> None:
    headers[:, byte - 1 : byte - 1 + np.dtype(kind).itemsize].view(">" + kind)[:, 0] = values


def _put_pair(headers: Bytes, pair: BytePair, values: ArrayLike) -> None:
    for byte, column in zip(pair, np.asarray(values).T, strict=True):
        _put(headers, byte, column)


def _swapping_order(positions: PositionBytes) -> Integers:
    """The order of a trace header's bytes that reverses each of its fields, and those that hold its positions."""
    order = np.arange(TRACE_HEADER_BYTES).reshape(-1, 2)[:, ::-1].flatten()
    for byte in (*FOUR_BYTE_FIELDS, *(positions.numbers or ()), *(positions.coordinates or ())):
        order[byte - 1 : byte + 3] = np.arange(byte - 1, byte + 3)[::-1]
    return order
