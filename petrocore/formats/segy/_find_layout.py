"""The layout of a file, from its headers and its size.

segyio must be told the byte order, believes the binary header whatever it says, and cannot say what is wrong with a
file that it refuses. So the layout is settled here first.
"""

import struct
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from segyio import BinField, TraceField

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.segy._layout import Layout
from petrocore.formats.segy._standard import (
    EXTRA_TRACE_HEADERS,
    FILE_HEADER_BYTES,
    FIRST_TRACE_OFFSET,
    SAMPLE_FORMATS,
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    TRACES_IN_FILE,
    TRAILER_BLOCKS,
    UNREAD_FORMATS,
)
from petrocore.formats.segy._text_header import closes_extended_text
from petrocore.settings.segy import SegySettings

MAX_TEXT_HEADERS = 10_000
MAX_SAMPLES = 1_000_000
"""Beyond these, a header is taken to be damaged."""
UNSTATED_COUNT = -1
"""Of extended text headers: they go on until one says that it is the last."""
TRACES_COMPARED = 1000
"""For a change of length, in a file whose size does not fit."""


def find_layout(path: Path, settings: SegySettings) -> tuple[Layout, list[Decision]]:
    """The layout that the headers state, checked against the size of the file."""
    size = path.stat().st_size
    if size <= FILE_HEADER_BYTES + TRACE_HEADER_BYTES:
        raise InputError(path, f"{size} bytes hold no trace: it is cut short, or not SEG-Y", "Copy the file again")
    with path.open("rb") as file:
        coding = _find_coding(path, file.read(FILE_HEADER_BYTES), settings)
        layout = _fit_to_size(path, file, coding, size)
    promised_traces = layout.binary(TRACES_IN_FILE, "Q") if layout.revision == 2 else 0
    if promised_traces > layout.trace_count:
        cause = f"the binary header promises {promised_traces} traces, and it holds {layout.trace_count}"
        raise InputError(path, f"it is cut short: {cause}", "Copy the file again")
    return layout, _decisions(layout, settings)


def _find_coding(path: Path, header: bytes, settings: SegySettings) -> Layout:
    """The byte order in which the format code makes sense, and that code."""
    orders = {"big": [">"], "little": ["<"], None: [">", "<"]}[settings.byte_order]
    codes = {order: struct.unpack_from(order + "h", header, BinField.Format - 1)[0] for order in orders}
    sensible_orders = [order for order in orders if 1 <= codes[order] <= max(SAMPLE_FORMATS)]
    order = (sensible_orders or orders)[0]
    code = settings.sample_format or codes[order]
    if code in UNREAD_FORMATS:
        cause = f"its samples are in format {code}, {UNREAD_FORMATS[code]}, which petrocore does not read"
        raise InputError(path, cause, "Export it with IEEE or IBM floats")
    if code not in SAMPLE_FORMATS:
        cause = f"{code} is no sample format: the file is not SEG-Y, or its binary header is wrong"
        raise InputError(path, cause, "If it is SEG-Y, set segy.sample_format and segy.byte_order", "bytes 3225-3226")
    return Layout(header, order, code)


def _fit_to_size(path: Path, file: BinaryIO, coding: Layout, size: int) -> Layout:
    """The most trusted layout whose last trace ends where the file's traces do."""
    starts = [_stated_first_trace(path, file, coding)]
    if coding.revision == 0:
        # The count of extended text headers was unassigned, and may hold anything.
        starts.append(FILE_HEADER_BYTES)
    end = size
    if coding.revision == 2:
        end -= TEXT_BYTES * max(coding.binary(TRAILER_BLOCKS, "i"), 0)

    candidates: list[Layout] = []
    for start in starts:
        candidates += _candidates(file, replace(coding, first_trace=start), end)
    if not candidates:
        cause = "no trace with a count of samples follows its headers: it is cut short or damaged"
        raise InputError(path, cause, "Copy or export the file again")
    for candidate in candidates:
        if candidate.offset(candidate.trace_count) == end:
            return candidate
    raise _misfit_error(path, file, candidates[0], end)


def _stated_first_trace(path: Path, file: BinaryIO, layout: Layout) -> int:
    stated_offset = int(layout.binary(FIRST_TRACE_OFFSET, "Q"))
    if layout.revision == 2 and stated_offset >= FILE_HEADER_BYTES:
        return stated_offset
    extended_headers = int(layout.binary(BinField.ExtendedHeaders))
    if extended_headers != UNSTATED_COUNT:
        return FILE_HEADER_BYTES + TEXT_BYTES * max(extended_headers, 0)
    for _ in range(MAX_TEXT_HEADERS):
        if closes_extended_text(file.read(TEXT_BYTES)):
            return file.tell()
    if layout.revision == 0:
        return FILE_HEADER_BYTES
    cause = "its extended text headers are of unstated number, and none is the closing ((SEG: EndText))"
    raise InputError(path, cause, "Export the file again", "bytes 3505-3506")


def _candidates(file: BinaryIO, layout: Layout, end: int) -> Iterator[Layout]:
    """The layouts that some header speaks for, the most trusted first."""
    if layout.first_trace + TRACE_HEADER_BYTES >= end:
        return
    binary_count = layout.binary(BinField.Samples, "H")
    if layout.revision == 2:
        binary_count = max(layout.binary(BinField.ExtSamples, "i"), 0) or binary_count
        # The count of extra trace headers has four bytes in revision 2.0 and two in 2.1, and writers mix them up.
        extra_headers = max(layout.binary(EXTRA_TRACE_HEADERS, "h") or layout.binary(EXTRA_TRACE_HEADERS, "i"), 0)
        layout = replace(layout, header_bytes=TRACE_HEADER_BYTES * (1 + extra_headers))
    if 0 < binary_count <= MAX_SAMPLES:
        yield _with_samples(layout, binary_count, end)

    first_trace_count = _samples_stated_by(file, layout, 0)
    if first_trace_count not in (0, binary_count):
        candidate = _with_samples(layout, first_trace_count, end)
        last_trace = max(candidate.trace_count - 1, 0)
        # Cropped files keep a stale count in their trace headers: believe it only if the last trace lies there.
        if _samples_stated_by(file, candidate, last_trace) == first_trace_count:
            yield candidate


def _with_samples(layout: Layout, sample_count: int, end: int) -> Layout:
    sized = replace(layout, sample_count=sample_count)
    return replace(sized, trace_count=(end - sized.first_trace) // sized.trace_bytes)


def _samples_stated_by(file: BinaryIO, layout: Layout, trace: int) -> int:
    file.seek(layout.offset(trace) + TraceField.TRACE_SAMPLE_COUNT - 1)
    return int.from_bytes(file.read(2), layout.endian)


def _misfit_error(path: Path, file: BinaryIO, layout: Layout, end: int) -> InputError:
    counts = [_samples_stated_by(file, layout, trace) for trace in range(min(layout.trace_count, TRACES_COMPARED))]
    if counts and counts[0] == layout.sample_count and len(set(counts)) > 1:
        odd_trace = next(trace for trace, count in enumerate(counts) if count != counts[0])
        cause = f"its traces differ in length: {counts[odd_trace]} samples after {counts[0]}"
        return InputError(path, cause, "Export it with traces of one length", f"trace {odd_trace + 1}")
    bytes_left = (end - layout.first_trace) % layout.trace_bytes
    cause = f"it is cut short: this trace has {bytes_left} of its {layout.trace_bytes} bytes"
    remedy = "Copy the file again; if it is whole, check segy.sample_format"
    return InputError(path, cause, remedy, f"trace {layout.trace_count + 1}")


def _decisions(layout: Layout, settings: SegySettings) -> list[Decision]:
    decisions = []
    if settings.sample_format:
        name = SAMPLE_FORMATS[layout.sample_format].name
        decisions.append(Decision("sample format", name, "as set", "setting", "segy.sample_format"))
    if settings.byte_order:
        decisions.append(Decision("byte order", settings.byte_order, "as set", "setting", "segy.byte_order"))
    elif layout.endian == "little":
        reason = "the format code makes sense only in this order"
        decisions.append(Decision("byte order", "little", reason, "file", "segy.byte_order"))
    binary_count = layout.binary(BinField.Samples, "H")
    if layout.revision < 2 and layout.sample_count != binary_count:
        reason = f"from the trace headers: the binary header's {binary_count} does not fit the file's size"
        decisions.append(Decision("samples per trace", layout.sample_count, reason, "file"))
    extra_headers = layout.header_bytes // TRACE_HEADER_BYTES - 1
    if extra_headers:
        reason = "passed over; the standard header is read"
        decisions.append(Decision("extra trace headers", extra_headers, reason, "file"))
    return decisions
