"""Writing SEG-Y: always big-endian IEEE floats with an EBCDIC text header, which every package reads."""

import struct
import textwrap
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from petrocore.formats.segy._file import WRITTEN_AS_LINE, WRITTEN_BY, SegyFile
from petrocore.formats.segy._layout import IEEE, TEXT_BYTES, TRACE_HEADER_BYTES, Bytes, Integers, Layout, read_layout
from petrocore.formats.segy._positions import STANDARD_COORDINATES, STANDARD_NUMBERS, Pair
from petrocore.settings.segy import SegySettings

_FOUR_BYTE_FIELDS = (*range(1, 29, 4), *range(37, 69, 4), *range(73, 89, 4), *range(181, 201, 4), 205, 219, 225)
"""Of the trace header. Its other fields have two bytes."""


def write_segy(
    path: Path | str,
    values: ArrayLike | Iterable[ArrayLike],
    geometry: pd.DataFrame,
    interval_ms: float,
    start_ms: float = 0.0,
    description: str = "",
) -> None:
    """Write a new file, with a trace for each row of ``geometry``: INLINE, CROSSLINE, and optionally X, Y and DEAD.

    ``values`` is an array whose last axis is time, or an iterable of such blocks in file order, of which only one is
    held at a time.
    """
    columns = geometry.reindex(columns=["X", "Y", "DEAD"]).astype(float).fillna(0)
    places, dead = columns[["X", "Y"]].to_numpy(), columns["DEAD"].to_numpy() > 0
    numbers = geometry[["INLINE", "CROSSLINE"]].to_numpy()
    scale = next(scale for scale in (100, 10, 1) if scale == 1 or np.abs(places).max() * scale < 2**31)
    written = sample_count = 0
    with Path(path).open("wb") as file:
        for block in [values] if isinstance(values, np.ndarray) else values:  # type: ignore[union-attr]
            samples = np.asarray(block, dtype=">f4")
            samples = np.ascontiguousarray(samples.reshape(-1, samples.shape[-1]))
            if not sample_count:
                sample_count = samples.shape[1]
                lines = _text_lines(description, STANDARD_NUMBERS, STANDARD_COORDINATES)
                file.write(_file_header(lines, sample_count, interval_ms, in_feet=False))
            rows = slice(written, written + len(samples))
            if samples.shape[1] != sample_count or rows.stop > len(geometry):
                raise ValueError(f"values must hold {len(geometry)} traces of {sample_count} samples")
            headers = np.zeros((len(samples), TRACE_HEADER_BYTES), np.uint8)
            for byte in (1, 5, 21):
                _put(headers, byte, np.arange(rows.start, rows.stop) + 1)
            _put_pair(headers, STANDARD_NUMBERS, numbers[rows])
            _put_pair(headers, STANDARD_COORDINATES, np.rint(places[rows] * scale))
            for byte, value in ((29, np.where(dead[rows], 2, 1)), (71, -scale), (89, 1)):
                _put(headers, byte, value, "i2")
            _put_time_axis(headers, sample_count, interval_ms, start_ms)
            file.write(np.hstack([headers, samples.view(np.uint8)]).data)
            written = rows.stop
    if written != len(geometry):
        raise ValueError(f"values hold {written} traces, but the geometry has {len(geometry)}")


def create_segy_like(
    path: Path | str, like: SegyFile, first: int = 0, last: int | None = None, description: str = ""
) -> None:
    """Write a volume of zeros with the traces and trace headers of ``like``, over its samples ``first:last``.

    Line numbers and coordinates are also copied to the standard's bytes where those are blank.
    """
    times, positions, layout = like.times_ms[first:last], like.positions, like.layout
    if not len(times):
        raise ValueError(f"samples {first}:{last} of {like.sample_count} are an empty window")
    lines = _text_lines(description, positions.numbers, positions.coordinates)
    lines += ["Samples with no result hold 0.", *([WRITTEN_AS_LINE] if positions.as_line else [])]
    lines += [
        "From the text header of the input:",
        *(line[4:] if line[:1] == "C" else line for line in like.text.split("\n") if line[4:]),
    ]
    copies = [(positions.numbers, STANDARD_NUMBERS), (positions.coordinates, STANDARD_COORDINATES)]
    swap = _swapping_order([byte for pair, _ in copies for byte in pair or ()])
    with Path(path).open("wb") as file:
        file.write(_file_header(lines, len(times), like.interval_ms, in_feet=positions.metres_per_unit != 1))
        for source in like.raw_blocks():
            traces = np.zeros((len(source), TRACE_HEADER_BYTES + 4 * len(times)), np.uint8)
            traces[:, :TRACE_HEADER_BYTES] = source[:, :TRACE_HEADER_BYTES] if layout.order == ">" else source[:, swap]
            for pair, standard in copies:
                if pair and not source[:, standard[0] - 1 : standard[1] + 3].any():
                    _put_pair(traces, standard, np.column_stack([layout.field(source, byte) for byte in pair]))
            if positions.scalar is not None:
                _put(traces, 71, positions.scalar, "i2")
            _put_time_axis(traces, len(times), like.interval_ms, float(times[0]))
            file.write(traces.data)


def write_traces(path: Path | str, trace_indices: ArrayLike, values: ArrayLike) -> None:
    """Fill traces of a file from ``create_segy_like``. Processes may write different traces at the same time."""
    path = Path(path)
    layout, _ = read_layout(path, SegySettings())
    indices, samples = np.asarray(trace_indices, dtype=np.int64).ravel(), np.asarray(values)
    if layout.sample_format != IEEE or samples.shape != (len(indices), layout.sample_count):
        raise ValueError(f"{path} must hold IEEE floats, and values {len(indices)} rows of {layout.sample_count}")
    for block in layout.blocks(len(indices)):
        _write_block(path, layout, indices[block], samples[block])


def _write_block(path: Path, layout: Layout, indices: Integers, samples: ArrayLike) -> None:
    traces = layout.read(path, indices)
    layout.samples(traces)[:] = samples
    with path.open("r+b") as file:
        for place, offset in layout.runs(indices):
            file.seek(offset)
            file.write(traces[place].data)


def _text_lines(description: str, numbers: Pair | None, coordinates: Pair | None) -> list[str]:
    lines = [f"{WRITTEN_BY}. Post-stack, in two-way time, as IEEE floats."]
    for labels, pair in ((("Inline", "Crossline"), numbers), (("CDP X", "CDP Y"), coordinates)):
        if pair:
            lines.append(", ".join(f"{label}: bytes {at}-{at + 3}" for label, at in zip(labels, pair, strict=True)))
    return lines + [line for paragraph in description.splitlines() for line in textwrap.wrap(paragraph, 76)][:28]


def _file_header(lines: list[str], sample_count: int, interval_ms: float, *, in_feet: bool) -> bytes:
    microseconds = round(interval_ms * 1000, 6)
    # Only revision 2 has room for a fraction of a microsecond, or for more than 65,535 samples.
    revision = 1 if float(microseconds).is_integer() and microseconds < 2**15 and sample_count < 2**16 else 2
    cards = [*(lines + [""] * 38)[:38], "SEG Y REV1" if revision == 1 else "SEG-Y_REV2.0", "END TEXTUAL HEADER"]
    text = "".join(f"C{number:2} {card:76.76}" for number, card in enumerate(cards, 1))
    header = bytearray(text.encode("cp037", "replace").ljust(TEXT_BYTES + 400, b"\0"))
    fields = {3213: 1, 3217: round(microseconds), 3221: sample_count, 3225: IEEE, 3227: 1, 3229: 4}
    for byte, value in (fields | {3255: 2 if in_feet else 1, 3501: revision << 8, 3503: 1}).items():
        struct.pack_into(">H", header, byte - 1, value if value < 2**16 else 0)
    if revision == 2:
        struct.pack_into(">id", header, 3268, sample_count, microseconds)
    return bytes(header)


def _put(headers: Bytes, byte: int, values: ArrayLike, kind: str = "i4") -> None:
    headers[:, byte - 1 : byte - 1 + np.dtype(kind).itemsize].view(">" + kind)[:, 0] = values


def _put_pair(headers: Bytes, pair: Pair, values: ArrayLike) -> None:
    for byte, column in zip(pair, np.asarray(values).T, strict=True):
        _put(headers, byte, column)


def _put_time_axis(headers: Bytes, sample_count: int, interval_ms: float, start_ms: float) -> None:
    scales = [scale for scale in (1, 10, 100, 1000) if abs(start_ms) * scale < 2**15]
    if not scales:
        raise ValueError(f"SEG-Y cannot hold a start time of {start_ms:g} ms")
    scale = min(scales, key=lambda scale: round(abs(round(start_ms * scale) / scale - start_ms), 6))
    _put(headers, 109, round(start_ms * scale), "i2")
    _put(headers, 215, -scale if scale > 1 else 1, "i2")
    for byte, value in ((115, sample_count), (117, round(interval_ms * 1000))):
        _put(headers, byte, value if value < 2**16 else 0, "u2")


def _swapping_order(other_fields: list[int]) -> Integers:
    """The order of a trace header's bytes that reverses each of its fields."""
    order = np.arange(TRACE_HEADER_BYTES) ^ 1
    for byte in (*_FOUR_BYTE_FIELDS, *other_fields):
        order[byte - 1 : byte + 3] = np.arange(byte + 2, byte - 2, -1)
    return order
