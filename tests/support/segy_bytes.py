"""SEG-Y files packed byte by byte from the standard, by neither petrocore nor segyio."""

import struct

import numpy as np

SHORT = {29, 71, 89, 109, 115, 117, 215}
TYPES = {1: "u4", 2: "i4", 3: "i2", 5: "f4", 6: "f8", 8: "i1", 9: "i8", 10: "u4", 11: "u2", 12: "u8", 16: "u1"}
VALUES = np.arange(1, 61).reshape(12, 5)


def cube(numbers=(189, 193), places=(181, 185), shape=(3, 4)):
    """Inlines from 10 by 2 and 25 m apart, crosslines from 100 by 1 and 12.5 m apart."""
    return [
        dict(zip(numbers, (10 + 2 * row, 100 + column), strict=False))
        | dict(zip(places, (5_000_000 + 125 * column, 70_000_000 + 250 * row), strict=False))
        | {71: -10}
        for row in range(shape[0])
        for column in range(shape[1])
    ]


def pack(
    path, headers=None, values=None, *, order=">", code=5, text="", encoding="cp037", binary=(), extended=b"", gap=0
):
    headers = cube() if headers is None else headers
    values = np.arange(1, 5 * len(headers) + 1).reshape(-1, 5) if values is None else np.asarray(values)
    data = bytearray(text.ljust(3200).encode(encoding) + bytes(400))
    for byte, value in ({3217: 4000, 3221: values.shape[1], 3225: code} | dict(binary)).items():
        packed = value if isinstance(value, bytes) else struct.pack(order + "h", value)
        data[byte - 1 : byte - 1 + len(packed)] = packed
    data += extended
    for fields, samples in zip(headers, values, strict=True):
        header = bytearray(240 + gap)
        for byte, value in fields.items():
            struct.pack_into(order + ("h" if byte in SHORT else "i"), header, byte - 1, value)
        data += header + samples.astype(order + TYPES[code]).tobytes()
    path.write_bytes(data)
    return path


def each(headers, fields):
    return [header | fields for header in headers]


def everything(segy):
    return segy.read(range(segy.trace_count))
