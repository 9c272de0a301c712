"""Where the traces of a SEG-Y file lie and how their samples are coded. Bytes count from 1, as in the standard."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.settings.segy import SegySettings

Bytes = NDArray[np.uint8]
Integers = NDArray[np.int64]

TEXT_BYTES = 3200
FILE_HEADER_BYTES = 3600
TRACE_HEADER_BYTES = 240
BLOCK_BYTES = 1 << 22
"""Traces are read and written in blocks of this size, which bounds the memory used."""
MAX_TEXT_HEADERS = 10_000
MAX_SAMPLES = 1_000_000

IBM, IEEE = 1, 5
FORMATS = {
    1: ("u4", "IBM float"), 2: ("i4", "4-byte integer"), 3: ("i2", "2-byte integer"), 5: ("f4", "IEEE float"),
    6: ("f8", "IEEE double"), 8: ("i1", "1-byte integer"), 9: ("i8", "8-byte integer"),
    10: ("u4", "4-byte unsigned integer"), 11: ("u2", "2-byte unsigned integer"),
    12: ("u8", "8-byte unsigned integer"), 16: ("u1", "1-byte unsigned integer"),
}  # fmt: skip
_UNREAD_FORMATS = {4: "fixed point with gain", 7: "3-byte integer", 15: "3-byte unsigned integer"}

_CACHED_SAMPLES = 1 << 15
"""IBM floats are decoded this many at a time, so that the steps stay in the processor's cache."""


@dataclass(frozen=True)
class Layout:
    file_header: bytes
    order: str
    """The byte order, as struct and NumPy spell it."""
    sample_format: int
    sample_count: int = 0
    first_trace: int = FILE_HEADER_BYTES
    header_bytes: int = TRACE_HEADER_BYTES
    trace_count: int = 0

    @property
    def sample_type(self) -> np.dtype[Any]:
        return np.dtype(self.order + FORMATS[self.sample_format][0])

    @property
    def trace_bytes(self) -> int:
        return self.header_bytes + self.sample_count * self.sample_type.itemsize

    @property
    def revision(self) -> int:
        # Some writers swap the major and the minor byte.
        major = self.file_header[3500] or self.file_header[3501]
        return major if major <= 2 else 0

    def binary(self, byte: int, code: str = "h") -> Any:
        """A field of the binary header, by its struct code."""
        return struct.unpack_from(self.order + code, self.file_header, byte - 1)[0]

    def field(self, traces: Bytes, byte: int, kind: str = "i4") -> Integers:
        """A field of each trace's header."""
        width = np.dtype(kind).itemsize
        return traces[:, byte - 1 : byte - 1 + width].view(self.order + kind)[:, 0].astype(np.int64)

    def samples(self, traces: Bytes) -> NDArray[Any]:
        """The samples as they are coded, without a copy."""
        return traces[:, self.header_bytes :].view(self.sample_type)

    def decode(self, traces: Bytes, first: int = 0, last: int | None = None) -> NDArray[np.float32]:
        coded = self.samples(traces)[:, first:last]
        with np.errstate(over="ignore", invalid="ignore"):
            if self.sample_format != IBM:
                return coded.astype(np.float32)
            values = np.empty(coded.shape, np.float32)
            step = max(1, _CACHED_SAMPLES // self.sample_count)
            for start in range(0, len(coded), step):
                _decode_ibm(coded[start : start + step].astype(np.uint32), values[start : start + step])
        return values

    def runs(self, indices: Integers) -> Iterator[tuple[slice, int]]:
        """Split trace indices into runs of neighbours in the file: their place in ``indices``, and their offset."""
        if len(indices) and not 0 <= indices.min() <= indices.max() < self.trace_count:
            raise IndexError(f"trace indices must lie from 0 to {self.trace_count - 1}")
        edges = [0, *(np.flatnonzero(np.diff(indices) != 1) + 1).tolist(), len(indices)]
        for start, stop in pairwise(edges if len(indices) else ()):
            yield slice(start, stop), self.first_trace + int(indices[start]) * self.trace_bytes

    def blocks(self, count: int) -> Iterator[slice]:
        step = max(1, BLOCK_BYTES // self.trace_bytes)
        return (slice(start, min(start + step, count)) for start in range(0, count, step))

    def read(self, path: Path, indices: Integers) -> Bytes:
        """Whole traces, headers included, a row each."""
        traces = np.empty((len(indices), self.trace_bytes), np.uint8)
        with path.open("rb") as file:
            for place, offset in self.runs(indices):
                file.seek(offset)
                if file.readinto(traces[place].data) != traces[place].size:
                    raise InputError(path, "it became shorter while it was read", "Run again once it is whole")
        return traces


def _decode_ibm(words: NDArray[np.uint32], out: NDArray[np.float32]) -> None:
    """A sign, a power of 16 in excess 64, and a 24-bit fraction: fraction x 2^(4 power - 280)."""
    out[:] = (words & 0xFFFFFF).view(np.int32)
    # The bits of the IEEE float 2^(2 power - 140), applied twice. Clipping the power keeps it in IEEE's range.
    power = words & 0x7F000000
    out *= power > (33 << 24)  # Too small for IEEE floats. Some writers code zero so.
    half = (np.maximum(power, 33 << 24) - (13 << 23)).view(np.float32)
    out *= half
    out *= (half.view(np.uint32) | (words & 0x80000000)).view(np.float32)


def decode_text(block: bytes) -> str:
    """A text header as lines of 80 characters, from whichever of EBCDIC and ASCII gives more plain characters."""
    text = max(block.decode("latin-1"), block.decode("cp037"), key=lambda t: len(re.findall("[A-Za-z0-9 ]", t)))
    lines = text.splitlines() if text.count("\n") > 3 else [text[at : at + 80] for at in range(0, len(text), 80)]
    return "\n".join("".join(c if c.isprintable() else " " for c in line).rstrip() for line in lines)


def read_layout(path: Path, settings: SegySettings) -> tuple[Layout, list[Decision]]:
    """The layout that the headers state, checked against the size of the file."""
    size = path.stat().st_size
    if size <= FILE_HEADER_BYTES + TRACE_HEADER_BYTES:
        raise InputError(path, f"{size} bytes hold no trace: it is cut short, or not SEG-Y", "Copy the file again")
    with path.open("rb") as file:
        layout = _coding(path, file.read(FILE_HEADER_BYTES), settings)
        stated = _first_trace(path, file, layout)
        # Before revision 1 the count of extended text headers was unassigned, and may hold anything.
        starts = [stated] if layout.revision else [stated, FILE_HEADER_BYTES]
        end = size - (TEXT_BYTES * max(layout.binary(3529, "i"), 0) if layout.revision == 2 else 0)
        candidates = [c for start in starts for c in _candidates(file, replace(layout, first_trace=start), end)]
        if not candidates:
            cause = "no trace with a count of samples follows its headers: it is cut short or damaged"
            raise InputError(path, cause, "Copy or export the file again")
        whole = [c for c in candidates if c.first_trace + c.trace_count * c.trace_bytes == end]
        if not whole:
            raise _misfit(path, file, candidates[0], end)
    layout = whole[0]
    if layout.revision == 2 and (promised := layout.binary(3513, "Q")) > layout.trace_count:
        cause = f"it is cut short: the binary header promises {promised} traces, and it holds {layout.trace_count}"
        raise InputError(path, cause, "Copy the file again")
    return layout, _decisions(layout, settings)


def _coding(path: Path, header: bytes, settings: SegySettings) -> Layout:
    orders = {"big": ">", "little": "<", None: "><"}[settings.byte_order]
    codes = {order: struct.unpack_from(order + "h", header, 3224)[0] for order in orders}
    order = next((order for order, code in codes.items() if 1 <= code <= 16), orders[0])
    code = settings.sample_format or codes[order]
    if code in _UNREAD_FORMATS:
        cause = f"its samples are in format {code}, {_UNREAD_FORMATS[code]}, which petrocore does not read"
        raise InputError(path, cause, "Export it with IEEE or IBM floats")
    if code not in FORMATS:
        cause = f"{code} is no sample format: the file is not SEG-Y, or its binary header is wrong"
        raise InputError(path, cause, "If it is SEG-Y, set segy.sample_format and segy.byte_order", "bytes 3225-3226")
    return Layout(header, order, code)


def _first_trace(path: Path, file: BinaryIO, layout: Layout) -> int:
    if layout.revision == 2 and (offset := int(layout.binary(3521, "Q"))) >= FILE_HEADER_BYTES:
        return offset
    count = int(layout.binary(3505))
    if count != -1:
        return FILE_HEADER_BYTES + TEXT_BYTES * max(count, 0)
    for _ in range(MAX_TEXT_HEADERS):
        block = file.read(TEXT_BYTES)
        if any("((seg:endtext))" in block.decode(code).replace(" ", "").lower() for code in ("latin-1", "cp037")):
            return file.tell()
    if not layout.revision:
        return FILE_HEADER_BYTES
    cause = "its extended text headers are of unstated number, and none is the closing ((SEG: EndText))"
    raise InputError(path, cause, "Export the file again", "bytes 3505-3506")


def _stated_samples(file: BinaryIO, layout: Layout, trace: int) -> int:
    file.seek(layout.first_trace + trace * layout.trace_bytes + 114)
    return int.from_bytes(file.read(2), "big" if layout.order == ">" else "little")


def _candidates(file: BinaryIO, layout: Layout, end: int) -> Iterator[Layout]:
    """The layouts that some header speaks for, the most trusted first."""
    if layout.first_trace + TRACE_HEADER_BYTES >= end:
        return
    in_binary = layout.binary(3221, "H")
    if layout.revision == 2:
        in_binary = max(layout.binary(3269, "i"), 0) or in_binary
        # The count of extra trace headers has four bytes in revision 2.0 and two in 2.1, and writers mix them up.
        extra = max(layout.binary(3507, "h") or layout.binary(3507, "i"), 0)
        layout = replace(layout, header_bytes=TRACE_HEADER_BYTES * (1 + extra))
    for count in dict.fromkeys((in_binary, _stated_samples(file, layout, 0))):
        if 0 < count <= MAX_SAMPLES:
            sized = replace(layout, sample_count=count)
            sized = replace(sized, trace_count=(end - sized.first_trace) // sized.trace_bytes)
            # Cropped files keep a stale count in their trace headers: believe it only if the last trace lies there.
            if count == in_binary or _stated_samples(file, sized, max(sized.trace_count - 1, 0)) == count:
                yield sized


def _misfit(path: Path, file: BinaryIO, layout: Layout, end: int) -> InputError:
    counts = [_stated_samples(file, layout, trace) for trace in range(min(layout.trace_count, 1000))]
    if counts and counts[0] == layout.sample_count and len(set(counts)) > 1:
        odd = next(trace for trace, count in enumerate(counts) if count != counts[0])
        cause = f"its traces differ in length: {counts[odd]} samples after {counts[0]}"
        return InputError(path, cause, "Export it with traces of one length", f"trace {odd + 1}")
    left = (end - layout.first_trace) % layout.trace_bytes
    cause = f"it is cut short: this trace has {left} of its {layout.trace_bytes} bytes"
    remedy = "Copy the file again; if it is whole, check segy.sample_format"
    return InputError(path, cause, remedy, f"trace {layout.trace_count + 1}")


def _decisions(layout: Layout, settings: SegySettings) -> list[Decision]:
    decisions = []
    if settings.sample_format:
        name = FORMATS[layout.sample_format][1]
        decisions.append(Decision("sample format", name, "as set", "setting", "segy.sample_format"))
    if settings.byte_order:
        decisions.append(Decision("byte order", settings.byte_order, "as set", "setting", "segy.byte_order"))
    elif layout.order == "<":
        reason = "the format code makes sense only in this order"
        decisions.append(Decision("byte order", "little", reason, "file", "segy.byte_order"))
    if layout.revision < 2 and layout.sample_count != layout.binary(3221, "H"):
        reason = f"from the trace headers: the binary header's {layout.binary(3221, 'H')} does not fit the file's size"
        decisions.append(Decision("samples per trace", layout.sample_count, reason, "file"))
    if extra := layout.header_bytes // TRACE_HEADER_BYTES - 1:
        decisions.append(Decision("extra trace headers", extra, "passed over; the standard header is read", "file"))
    return decisions
