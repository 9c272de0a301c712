"""The sizes and codes of SEG-Y, revisions 0 to 2, that segyio does not name. Bytes count from 1, as in the standard."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from segyio import TraceField

from petrocore.common.arrays import Floats

Bytes = NDArray[np.uint8]
Integers = NDArray[np.int64]
BytePair = tuple[int, int]
"""Where a trace header holds its inline and crossline, or its X and Y."""

TEXT_BYTES = 3200
FILE_HEADER_BYTES = 3600
TRACE_HEADER_BYTES = 240

# Fields that revision 2 adds to the binary header.
EXTENDED_INTERVAL = 3273
EXTRA_TRACE_HEADERS = 3507
TRACES_IN_FILE = 3513
FIRST_TRACE_OFFSET = 3521
TRAILER_BLOCKS = 3529

# Codes of the binary header.
STACKED_SORTING = 4
METRES = 1
FEET = 2

# Codes of the trace header.
LIVE_TRACE = 1
DEAD_TRACE = 2
DUMMY_TRACE = 3
DEPTH_TRACE = 25
COORDINATES_ARE_LENGTHS = 1
SCALARS = (1, 10, 100, 1000, 10_000)

STANDARD_NUMBERS: BytePair = (TraceField.INLINE_3D, TraceField.CROSSLINE_3D)
STANDARD_COORDINATES: BytePair = (TraceField.CDP_X, TraceField.CDP_Y)
FOUR_BYTE_FIELDS = (*range(1, 29, 4), *range(37, 69, 4), *range(73, 89, 4), *range(181, 201, 4), 205, 219, 225)
"""Of the trace header. Its other fields have two bytes."""


class SampleFormat(NamedTuple):
    stored_as: str
    """A NumPy type, without its byte order."""
    name: str


IBM = 1
IEEE = 5
SAMPLE_FORMATS = {
    IBM: SampleFormat("u4", "IBM float"),
    2: SampleFormat("i4", "4-byte integer"),
    3: SampleFormat("i2", "2-byte integer"),
    IEEE: SampleFormat("f4", "IEEE float"),
    6: SampleFormat("f8", "IEEE double"),
    8: SampleFormat("i1", "1-byte integer"),
    9: SampleFormat("i8", "8-byte integer"),
    10: SampleFormat("u4", "4-byte unsigned integer"),
    11: SampleFormat("u2", "2-byte unsigned integer"),
    12: SampleFormat("u8", "8-byte unsigned integer"),
    16: SampleFormat("u1", "1-byte unsigned integer"),
}
UNREAD_FORMATS = {4: "fixed point with gain", 7: "3-byte integer", 15: "3-byte unsigned integer"}

# An IBM float is a sign, a power of 16 in excess 64, and a fraction whose first hexadecimal digit should not be 0.
IBM_FRACTION = 0xFFFFFF
IBM_FIRST_DIGIT = 0xF00000


def apply_scalar(values: Integers, scalars: Integers) -> Floats:
    """A positive scalar multiplies, a negative one divides, and zero stands for one."""
    return np.asarray(values * np.maximum(scalars, 1) / np.maximum(-scalars, 1), dtype=np.float64)
