"""Writing SEG-Y: always big-endian IEEE floats with an EBCDIC text header, which every package reads.

segyio makes the file and its binary header. The traces go in by the block, because segyio writes one at a time, and
would make an inversion take half as long again.
"""

import struct
import textwrap
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd
import segyio
from numpy.typing import ArrayLike, NDArray
from segyio import BinField

from petrocore.formats.segy._file import SegyFile
from petrocore.formats.segy._find_layout import find_layout
from petrocore.formats.segy._standard import (
    EXTENDED_INTERVAL,
    FEET,
    IEEE,
    METRES,
    STACKED_SORTING,
    STANDARD_COORDINATES,
    STANDARD_NUMBERS,
    TRACE_HEADER_BYTES,
    BytePair,
)
from petrocore.formats.segy._text_header import CARD_TEXT_LENGTH, WRITTEN_AS_LINE, WRITTEN_BY, card_texts, encode_text
from petrocore.formats.segy._trace_headers import NewHeaders, copy_headers, put_time_axis, short_or_zero
from petrocore.formats.segy._traces import RawTraces
from petrocore.settings.segy import SegySettings

DESCRIPTION_CARDS = 28
"""Of the text header, which leaves room for the lines about the layout."""
SAMPLE_TYPE = np.dtype(">f4")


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
    path = Path(path)
    new_headers = NewHeaders.of(geometry)
    written = 0
    sample_count = 0
    for samples in _blocks_of_traces(values):
        if not sample_count:
            sample_count = samples.shape[1]
            lines = _text_lines(description, STANDARD_NUMBERS, STANDARD_COORDINATES)
            _create_file(path, lines, sample_count, interval_ms, in_feet=False)
        traces = slice(written, written + len(samples))
        if samples.shape[1] != sample_count or traces.stop > len(geometry):
            raise ValueError(f"values must hold {len(geometry)} traces of {sample_count} samples")
        headers = new_headers.encode(traces)
        put_time_axis(headers, sample_count, interval_ms, start_ms)
        with path.open("ab") as file:
            file.write(np.hstack([headers, samples.view(np.uint8)]).data)
        written = traces.stop
    if written != len(geometry):
        raise ValueError(f"values hold {written} traces, but the geometry has {len(geometry)}")


def create_segy_like(
    path: Path | str, like: SegyFile, first: int = 0, last: int | None = None, description: str = ""
) -> None:
    """Write a volume of zeros with the traces and trace headers of ``like``, over its samples ``first:last``.

    Line numbers and coordinates are also copied to the standard's bytes where those are blank.
    """
    path = Path(path)
    times_ms = like.times_ms[first:last]
    if not len(times_ms):
        raise ValueError(f"samples {first}:{last} of {like.sample_count} are an empty window")
    positions = like.positions
    lines = [*_text_lines(description, positions.numbers, positions.coordinates), "Samples with no result hold 0."]
    if positions.as_line:
        lines.append(WRITTEN_AS_LINE)
    lines += ["From the text header of the input:", *card_texts(like.text)]
    _create_file(path, lines, len(times_ms), like.interval_ms, in_feet=positions.metres_per_unit != 1)

    with path.open("ab") as file:
        for block in like.raw_blocks():
            traces = np.zeros((len(block), TRACE_HEADER_BYTES + SAMPLE_TYPE.itemsize * len(times_ms)), np.uint8)
            headers = traces[:, :TRACE_HEADER_BYTES]
            copy_headers(RawTraces(like.layout, block), positions, into=headers)
            put_time_axis(headers, len(times_ms), like.interval_ms, float(times_ms[0]))
            file.write(traces.data)


def write_traces(path: Path | str, trace_indices: ArrayLike, values: ArrayLike) -> None:
    """Fill traces of a file from ``create_segy_like``.

    Processes may write different traces at the same time: each writes the bytes of its own traces, and no others.
    """
    path = Path(path)
    layout, _ = find_layout(path, SegySettings())
    indices = np.asarray(trace_indices, dtype=np.int64).ravel()
    samples = np.asarray(values)
    if layout.sample_format != IEEE or samples.shape != (len(indices), layout.sample_count):
        raise ValueError(f"{path} must hold IEEE floats, and values {len(indices)} rows of {layout.sample_count}")
    for block in layout.blocks(len(indices)):
        # With their headers, neighbouring traces go back in one write.
        traces = RawTraces.read(path, layout, indices[block])
        traces.coded_samples[:] = samples[block]
        with path.open("r+b") as file:
            for rows, run in layout.runs(indices[block]):
                file.seek(layout.offset(run.start))
                file.write(traces.content[rows].data)


def _blocks_of_traces(values: ArrayLike | Iterable[ArrayLike]) -> Iterator[NDArray[np.float32]]:
    for block in [values] if isinstance(values, np.ndarray) else values:  # type: ignore[union-attr]
        samples = np.asarray(block, dtype=SAMPLE_TYPE)
        yield np.ascontiguousarray(samples.reshape(-1, samples.shape[-1]))


def _text_lines(description: str, numbers: BytePair | None, coordinates: BytePair | None) -> list[str]:
    lines = [f"{WRITTEN_BY}. Post-stack, in two-way time, as IEEE floats."]
    if numbers:
        lines.append(f"Inline: {_byte_range(numbers[0])}, Crossline: {_byte_range(numbers[1])}")
    if coordinates:
        lines.append(f"CDP X: {_byte_range(coordinates[0])}, CDP Y: {_byte_range(coordinates[1])}")
    paragraphs = [textwrap.wrap(paragraph, CARD_TEXT_LENGTH) for paragraph in description.splitlines()]
    return lines + list(chain(*paragraphs))[:DESCRIPTION_CARDS]


def _byte_range(first: int) -> str:
    return f"bytes {first}-{first + 3}"


def _create_file(path: Path, lines: list[str], sample_count: int, interval_ms: float, *, in_feet: bool) -> None:
    """A file with its text header and its binary header, and as yet no trace."""
    interval_us = round(interval_ms * 1000, 6)
    # Only revision 2 has room for a fraction of a microsecond, or for more than 65,535 samples.
    fits_revision_1 = float(interval_us).is_integer() and interval_us < 2**15 and sample_count < 2**16
    revision = 1 if fits_revision_1 else 2
    spec = segyio.spec()
    spec.format = IEEE
    spec.samples = np.arange(sample_count)
    spec.tracecount = 1
    with segyio.create(path, spec) as segy:
        segy.bin.update(
            {
                BinField.Traces: 1,
                BinField.AuxTraces: 0,
                BinField.Interval: short_or_zero(round(interval_us)),
                BinField.IntervalOriginal: 0,
                BinField.Samples: short_or_zero(sample_count),
                BinField.SamplesOriginal: 0,
                BinField.EnsembleFold: 1,
                BinField.SortingCode: STACKED_SORTING,
                BinField.MeasurementSystem: FEET if in_feet else METRES,
                BinField.ExtSamples: sample_count if revision == 2 else 0,
                BinField.ExtSamplesOriginal: 0,
                BinField.SEGYRevision: revision,
                BinField.TraceFlag: 1,  # All traces have one length.
            }
        )
    with path.open("r+b") as file:
        file.write(encode_text(lines, revision))
        if revision == 2:
            file.seek(EXTENDED_INTERVAL - 1)  # segyio does not know this field.
            file.write(struct.pack(">d", interval_us))
