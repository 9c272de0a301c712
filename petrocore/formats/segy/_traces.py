"""The headers and samples of some traces: through segyio, or from their bytes where segyio would go wrong."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import segyio
import segyio._segyio  # segyio.tools.native needs it, and does not load it.
from numpy.typing import NDArray
from segyio import BinField, TraceField

from petrocore.common.arrays import Mask
from petrocore.errors import InputError
from petrocore.formats.segy._layout import Layout
from petrocore.formats.segy._standard import (
    DEAD_TRACE,
    DUMMY_TRACE,
    FILE_HEADER_BYTES,
    FOUR_BYTE_FIELDS,
    IBM,
    IBM_FIRST_DIGIT,
    IBM_FRACTION,
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    BytePair,
    Bytes,
    Integers,
)

SMALLEST_IBM_FLOAT = 16.0**-31
"""Single precision barely reaches below this, and some writers code zero so."""


class Traces(ABC):
    """Some traces of one file."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def field(self, byte: int, width: Literal[2, 4] = 4) -> Integers:
        """A signed integer from each trace's header."""

    @abstractmethod
    def samples(self, window: slice = slice(None)) -> NDArray[np.float32]:
        """A row for each trace."""

    def pair(self, pair: BytePair) -> Integers:
        """Two four-byte fields, a row for each trace."""
        return np.column_stack([self.field(byte) for byte in pair])

    def marked_dead(self) -> Mask:
        return np.isin(self.field(TraceField.TraceIdentificationCode, 2), (DEAD_TRACE, DUMMY_TRACE))


@contextmanager
def open_traces(path: Path, layout: Layout, indices: Integers) -> Iterator[Traces]:
    """Give it a block at a time: the file is mapped into memory, and what is read of it stays there until it closes."""
    if not suits_segyio(path, layout):
        yield RawTraces.read(path, layout, indices)
        return
    with segyio.open(path, ignore_geometry=True, endian=layout.endian) as file:
        file.mmap()
        yield SegyioTraces(file, path, layout, indices)


def suits_segyio(path: Path, layout: Layout) -> bool:
    """Whether segyio reads the file right. It goes by a few fields of the binary header, which must be the truth."""
    plain_start = FILE_HEADER_BYTES + TEXT_BYTES * layout.binary(BinField.ExtendedHeaders)
    return bool(
        layout.first_trace == plain_start
        and layout.header_bytes == TRACE_HEADER_BYTES
        and layout.sample_count == layout.binary(BinField.Samples, "H")
        and layout.binary(BinField.ExtSamples, "i") == 0
        and layout.sample_format == layout.binary(BinField.Format)
        and layout.offset(layout.trace_count) == path.stat().st_size
        # Only the bytes show which IBM floats segyio misreads.
        and layout.sample_format != IBM
        # segyio takes no name with bytes that are not UTF-8, such as old archives have.
        and str(path).isprintable()
    )


@dataclass
class SegyioTraces(Traces):
    file: segyio.SegyFile
    path: Path
    layout: Layout
    indices: Integers

    def __len__(self) -> int:
        return len(self.indices)

    def field(self, byte: int, width: Literal[2, 4] = 4) -> Integers:
        if width == 4 and byte not in FOUR_BYTE_FIELDS:
            return self._raw.field(byte)  # segyio reads only the standard's own fields.
        return np.asarray(self.file.attributes(byte)[self.indices], np.int64)

    def samples(self, window: slice = slice(None)) -> NDArray[np.float32]:
        values = np.empty((len(self.indices), len(range(self.layout.sample_count)[window])), np.float32)
        with np.errstate(over="ignore", invalid="ignore"):
            for rows, traces in self.layout.runs(self.indices):
                values[rows] = self.file.trace.raw[traces][:, window]
        return values

    @cached_property
    def _raw(self) -> "RawTraces":
        return RawTraces.read(self.path, self.layout, self.indices)


@dataclass(frozen=True)
class RawTraces(Traces):
    layout: Layout
    content: Bytes
    """Whole traces, headers included, a row each."""

    @classmethod
    def read(cls, path: Path, layout: Layout, indices: Integers) -> "RawTraces":
        content = np.empty((len(indices), layout.trace_bytes), np.uint8)
        with path.open("rb") as file:
            for rows, traces in layout.runs(indices):
                file.seek(layout.offset(traces.start))
                if file.readinto(content[rows].data) != content[rows].size:
                    raise InputError(path, "it became shorter while it was read", "Run again once it is whole")
        return cls(layout, content)

    def __len__(self) -> int:
        return len(self.content)

    def where(self, chosen: Mask | slice) -> "RawTraces":
        return RawTraces(self.layout, self.content[chosen])

    @property
    def coded_samples(self) -> NDArray[Any]:
        """A view of the samples as the file holds them."""
        return self.content[:, self.layout.header_bytes :].view(self.layout.sample_type)

    def is_blank(self, pair: BytePair) -> Mask:
        """For each trace, whether its header holds only zeros from the first of these fields to the second."""
        return np.asarray(~self.content[:, pair[0] - 1 : pair[1] + 3].any(axis=1))

    def field(self, byte: int, width: Literal[2, 4] = 4) -> Integers:
        return self.content[:, byte - 1 : byte - 1 + width].view(f"{self.layout.order}i{width}")[:, 0].astype(np.int64)

    def samples(self, window: slice = slice(None)) -> NDArray[np.float32]:
        coded = self.coded_samples[:, window]
        with np.errstate(over="ignore", invalid="ignore"):
            return _decode_ibm(coded) if self.layout.sample_format == IBM else coded.astype(np.float32)


def _decode_ibm(coded: NDArray[np.uint32]) -> NDArray[np.float32]:
    """segyio decodes them, but misreads those whose fraction starts with the digit 0, such as some writers' zeros."""
    values: NDArray[np.float32] = segyio.tools.native(coded.astype(">u4", order="C"), IBM, copy=False)
    words = coded.astype(np.uint32)
    unnormalised = (words & IBM_FIRST_DIGIT == 0) & (words != 0)
    if unnormalised.any():
        values[unnormalised] = _ibm_by_definition(words[unnormalised])
    values[np.abs(values) < SMALLEST_IBM_FLOAT] = 0
    return values


def _ibm_by_definition(words: NDArray[np.uint32]) -> NDArray[np.float64]:
    sign = np.where(words >> 31, -1.0, 1.0)
    power_of_16 = (words >> 24 & 0x7F).astype(np.int32) - 64
    fraction = (words & IBM_FRACTION) / 2**24
    return np.asarray(sign * np.ldexp(fraction, 4 * power_of_16))
