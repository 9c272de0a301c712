"""Where the traces of a SEG-Y file lie, and how their samples are coded."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from segyio import BinField

from petrocore.formats.segy._standard import FILE_HEADER_BYTES, SAMPLE_FORMATS, TRACE_HEADER_BYTES, Integers

BLOCK_BYTES = 1 << 22
"""Traces are read and written in blocks of this size, which bounds the memory used."""


@dataclass(frozen=True)
class Layout:
    file_header: bytes
    order: str
    """The byte order, as struct and NumPy spell it."""
    sample_format: int
    sample_count: int = 0
    first_trace: int = FILE_HEADER_BYTES
    """Its offset in the file."""
    header_bytes: int = TRACE_HEADER_BYTES
    trace_count: int = 0

    @property
    def endian(self) -> Literal["big", "little"]:
        return "big" if self.order == ">" else "little"

    @property
    def sample_type(self) -> np.dtype[Any]:
        return np.dtype(self.order + SAMPLE_FORMATS[self.sample_format].stored_as)

    @property
    def trace_bytes(self) -> int:
        return self.header_bytes + self.sample_count * self.sample_type.itemsize

    @property
    def revision(self) -> int:
        # Some writers swap the major and the minor byte.
        major: int = self.binary(BinField.SEGYRevision, "B") or self.binary(BinField.SEGYRevisionMinor, "B")
        return major if major <= 2 else 0

    def binary(self, byte: int, code: str = "h") -> Any:
        """A field of the binary header, by its struct code. It is needed before segyio can be given the file."""
        return struct.unpack_from(self.order + code, self.file_header, byte - 1)[0]

    def offset(self, trace: int) -> int:
        """Where a trace's header starts in the file."""
        return self.first_trace + trace * self.trace_bytes

    def runs(self, indices: Integers) -> Iterator[tuple[slice, slice]]:
        """Split trace indices into runs of neighbours: each run's place in ``indices``, and its traces in the file."""
        if not len(indices):
            return
        if indices.min() < 0 or indices.max() >= self.trace_count:
            raise IndexError(f"trace indices must lie from 0 to {self.trace_count - 1}")
        breaks = np.flatnonzero(np.diff(indices) != 1) + 1
        for start, stop in pairwise([0, *breaks.tolist(), len(indices)]):
            first_trace = int(indices[start])
            yield slice(start, stop), slice(first_trace, first_trace + stop - start)

    def blocks(self, count: int) -> Iterator[slice]:
        """Split a number of traces into blocks that fit in little memory."""
        step = max(1, BLOCK_BYTES // self.trace_bytes)
        return (slice(start, min(start + step, count)) for start in range(0, count, step))
