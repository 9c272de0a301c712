"""Small log files for the tests: LAS text, and DLIS and LIS built byte by byte from their standards."""

import math
import struct

import numpy as np

CURVES = ("DEPT.M", "GR.GAPI", "RHOB.G/CC")
ROWS = ("100.0 50.0 2.30", "100.5 60.0 2.40", "101.0 70.0 2.50")


def las(rows=ROWS, curves=CURVES, *, well=("NULL. -999.25 :", "WELL. A-1 : WELL"), version=("VERS. 2.0 :",), params=()):
    curves = [curve if ":" in curve else f"{curve} :" for curve in curves]
    return "\n".join(["~Version", *version, "~Well", *well, "~Curve", *curves, "~Parameter", *params, "~A", *rows, ""])


def las_of(depth, params=(), **curves):
    """Curves as ``GR=("GAPI", values)`` or ``GR=("GAPI", values, "description")``."""
    names = ["DEPT.M", *(f"{name}.{curve[0]} : {''.join(curve[2:])}" for name, curve in curves.items())]
    columns = np.broadcast_arrays(np.asarray(depth, dtype=float), *(curve[1] for curve in curves.values()))
    rows = [" ".join(repr(float(value)) for value in row) for row in np.nan_to_num(columns, nan=-999.25).T]
    return las(rows, names, params=params)


def write(folder, content, name="well.las"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def _ident(text):
    return bytes([len(text)]) + text.encode("latin-1")


def _object_name(name):
    return b"\x01\x00" + _ident(name)


def _attribute(value):
    """A list of numbers is a dimension; a list of text, references to objects; a tuple, a value and its unit."""
    if value is None:
        return b"\x00"
    if isinstance(value, list) and isinstance(value[0], str):
        return b"\x2d" + bytes([len(value), 23]) + b"".join(map(_object_name, value))
    if isinstance(value, list):
        return b"\x2d" + bytes([len(value), 18, *value])
    if isinstance(value, tuple):
        return b"\x27\x07" + _ident(value[1]) + struct.pack(">d", value[0])
    return b"\x25\x0f" + bytes([value]) if isinstance(value, int) else b"\x25\x14" + _ident(value)


def _visible_record(body, kind, explicit):
    padding = max(12 - len(body), len(body) % 2)
    body += bytes([padding]) * padding
    segment = struct.pack(">HBB", len(body) + 4, 0x80 * explicit + bool(padding), kind) + body
    return struct.pack(">H", len(segment) + 4) + b"\xff\x01" + segment


def _set(name, kind, labels, objects):
    body = b"\xf0" + _ident(name) + b"".join(b"\x30" + _ident(label) for label in labels)
    for own_name, *values in objects:
        body += b"\x70" + _object_name(own_name) + b"".join(map(_attribute, values))
    return _visible_record(body, kind, explicit=True)


def dlis_file(well, frames, parameters=()):
    """One logical file. ``frames`` maps a name to (index type, [(mnemonic, unit, values), ...])."""
    data = _set("FILE-HEADER", 0, ["SEQUENCE-NUMBER", "ID"], [("1", "1", "test")])
    data += _set("ORIGIN", 1, ["WELL-NAME"], [("ORIGIN", well)])
    if parameters:
        data += _set("PARAMETER", 5, ["VALUES"], parameters)
    for frame, (index_type, channels) in frames.items():
        described = [(name, 7, unit, list(np.shape(values)[1:]) or [1]) for name, unit, values in channels]
        data += _set("CHANNEL", 3, ["REPRESENTATION-CODE", "UNITS", "DIMENSION"], described)
        _, unit, index = channels[0]
        limits = (float(min(index)), unit), (float(max(index)), unit)
        labels = ["CHANNELS", "INDEX-TYPE", "INDEX-MIN", "INDEX-MAX"]
        data += _set("FRAME", 4, labels, [(frame, [name for name, *_ in channels], index_type, *limits)])
        for row in range(len(index)):
            numbers = np.hstack([values[row] for *_, values in channels]).astype(">f8").tobytes()
            data += _visible_record(_object_name(frame) + struct.pack(">H", 0x8001 + row) + numbers, 0, explicit=False)
    return data


def dlis_overlong_text():
    """A parameter whose text claims to be 268 MB long."""
    body = b"\xf0" + _ident("PARAMETER") + b"\x30" + _ident("VALUES") + b"\x70" + _object_name("P")
    return _visible_record(body + b"\x25\x14\xcf\xff\xff\xffab", 5, explicit=True)


def dlis(*logical_files):
    return b"   1V1.00RECORD 8192" + b"test".ljust(60) + b"".join(logical_files)


def _lis_record(kind, body):
    return struct.pack(">HHBB", len(body) + 6, 0, kind, 0) + body


def _lis_float(value):
    """Representation code 68: a sign, an exponent in excess of 128, and a 23-bit fraction."""
    fraction, exponent = math.frexp(abs(value))
    word = ((exponent + 128) << 23 | round(fraction * 2**23)) if value else 0x40000000
    return struct.pack(">I", -word & 0xFFFFFFFF if value < 0 else word)


def lis_file(channels, **header):
    """One logical file, with channels as (mnemonic, unit, values). Two-dimensional values are a fast channel."""

    def text(value, width):
        return value.ljust(width).encode()

    label = text("TEST  .001", 56)
    blocks = b"".join(bytes([0, 65, len(v), 0]) + text(k, 4) + text("", 4) + v.encode() for k, v in header.items())
    entries = bytes([12, 4, 68]) + _lis_float(-999.25) + bytes([4, 1, 66, 255]) + bytes([0, 1, 66, 0])
    for name, unit, values in channels:
        samples = np.size(values[0])
        entries += text(name, 4) + text("", 14) + text(unit, 4) + bytes(6)
        entries += struct.pack(">H", 4 * samples) + bytes([0, 0, 0, samples, 68]) + bytes(5)
    rows = (np.hstack([values[row] for *_, values in channels]) for row in range(len(channels[0][2])))
    frames = b"".join(_lis_record(0, b"".join(map(_lis_float, row))) for row in rows)
    site = _lis_record(34, blocks) if blocks else b""
    return _lis_record(128, label) + site + _lis_record(64, entries) + frames + _lis_record(129, label)
