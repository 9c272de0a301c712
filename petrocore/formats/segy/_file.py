"""Post-stack SEG-Y in two-way time, revisions 0 to 2, read a block at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.segy._grid import place_on_grid
from petrocore.formats.segy._layout import IBM, TEXT_BYTES, Bytes, Layout, decode_text, read_layout
from petrocore.formats.segy._positions import PositionBytes, find_position_bytes
from petrocore.formats.segy._time import check_domain, delays_ms, find_interval, find_start
from petrocore.settings.segy import SegySettings

WRITTEN_BY = "Written by petrocore"
WRITTEN_AS_LINE = "Layout: one line, in file order"
_DEAD_CODES = (2, 3)
"""Dead and dummy, in bytes 29-30."""
_PROBES = 512


@dataclass(frozen=True)
class SegyScan:
    """What one pass over the whole file finds."""

    traces: pd.DataFrame
    """The geometry, and each trace's RMS amplitude."""
    minimum: float
    maximum: float
    decisions: tuple[Decision, ...]


@dataclass(frozen=True)
class SegyFile:
    """Holds no open file and no samples, so it can be sent to another process."""

    path: Path
    interval_ms: float
    start_ms: float
    text: str
    """The text header."""
    decisions: tuple[Decision, ...]
    layout: Layout
    positions: PositionBytes
    settings: SegySettings

    @property
    def trace_count(self) -> int:
        return self.layout.trace_count

    @property
    def sample_count(self) -> int:
        return self.layout.sample_count

    @property
    def times_ms(self) -> Floats:
        return self.start_ms + self.interval_ms * np.arange(self.sample_count, dtype=np.float64)

    def read(self, trace_indices: ArrayLike, first: int = 0, last: int | None = None) -> NDArray[np.float32]:
        """Samples ``first:last`` of these traces, a row each. Traces marked dead, NaN and infinity read as zero."""
        indices = np.asarray(trace_indices, dtype=np.int64).ravel()
        values = np.empty((len(indices), len(range(self.sample_count)[first:last])), np.float32)
        for block in self.layout.blocks(len(indices)):
            traces = self.layout.read(self.path, indices[block])
            values[block] = self.layout.decode(traces, first, last)
            _clear_unusable(values[block], _marked_dead(self.layout, traces))
        return values

    def raw_blocks(self) -> Iterator[Bytes]:
        """The whole file, in blocks of undecoded traces."""
        for block in self.layout.blocks(self.trace_count):
            yield self.layout.read(self.path, np.arange(block.start, block.stop))

    def geometry(self) -> pd.DataFrame:
        """A row per trace: TRACE, INLINE, CROSSLINE, ROW, COLUMN (its place on the grid, from 0), X, Y and DEAD."""
        return self.scan().traces.drop(columns="RMS")

    def scan(self) -> SegyScan:
        """Read every trace once. A trace is dead if its header says so, or if it holds only zeros."""
        parts, minimum, maximum, unusable = [], np.inf, -np.inf, 0
        for traces in self.raw_blocks():
            values = self.layout.decode(traces)
            unusable += _clear_unusable(values, _marked_dead(self.layout, traces))
            minimum, maximum = min(minimum, float(values.min())), max(maximum, float(values.max()))
            power = np.einsum("ij,ij->i", values, values, dtype=np.float64) / self.sample_count
            numbers, places = (
                self.positions.line_numbers(self.layout, traces),
                self.positions.places(self.layout, traces),
            )
            parts.append((numbers, places, delays_ms(self.layout, traces), np.sqrt(power)))
        numbers, places, delays, rms = (np.concatenate(part) for part in zip(*parts, strict=True))
        if rms.any():
            find_start(self.path, np.append(delays[rms > 0], self.start_ms), self.settings)
        table, decisions = place_on_grid(self.path, numbers, places, rms == 0, as_line=self.positions.as_line)
        if unusable:
            reason = "they are NaN, infinite or a null such as 1e30, and are read as zero"
            decisions.append(Decision("unusable samples", unusable, reason, "file", warning=True))
        return SegyScan(table.assign(RMS=rms), minimum, maximum, tuple(decisions))


def open_segy(path: Path | str, settings: SegySettings | None = None) -> SegyFile:
    """Read the headers of the file and of a sample of its traces. Raises ``InputError`` for pre-stack data, depth
    data, an unknown sample interval and a file cut short."""
    path, settings = Path(path), settings or SegySettings()
    layout, decisions = read_layout(path, settings)
    text = decode_text(layout.file_header[:TEXT_BYTES])
    if WRITTEN_BY in text:
        settings = settings.model_copy(
            update={"domain": "time"} | ({"layout": "line"} if WRITTEN_AS_LINE in text else {})
        )
    traces = _probe(path, layout)
    if layout.sample_format == IBM and not settings.sample_format:
        _refuse_mislabelled_floats(path, layout, traces)
    live = ~_marked_dead(layout, traces) & traces[:, layout.header_bytes :].any(axis=1)
    numbered = traces[live | traces[:, 180:196].any(axis=1)] if live.any() else traces
    live_traces = traces[live] if live.any() else traces
    interval, about_interval = find_interval(path, layout, live_traces, settings)
    if WRITTEN_BY not in text:
        decisions += check_domain(path, text, layout, live_traces, interval, settings)
    start, about_start = find_start(path, delays_ms(layout, live_traces), settings)
    positions, about_positions = find_position_bytes(path, text, layout, numbered, settings)
    decisions += [about_interval, about_start, *about_positions]
    return SegyFile(path, interval, start, text, tuple(decisions), layout, positions, settings)


def _probe(path: Path, layout: Layout) -> Bytes:
    """The first traces, which show gathers, and others from all over the file, which show the grid."""
    count = int(np.clip((1 << 23) // layout.trace_bytes, 2, _PROBES))
    spread = np.linspace(0, layout.trace_count - 1, count // 4 + 2).astype(np.int64)
    middle = layout.trace_count // 2 + np.arange(count // 2)
    indices = np.unique(np.concatenate([np.arange(count), middle, spread]))
    return layout.read(path, indices[indices < layout.trace_count])


def _marked_dead(layout: Layout, traces: Bytes) -> Mask:
    return np.isin(layout.field(traces, 29, "i2"), _DEAD_CODES)


def _clear_unusable(values: NDArray[np.float32], dead: Mask) -> int:
    values[dead] = 0
    if not values.size or -1e29 < values.min() <= values.max() < 1e29:
        return 0
    unusable = ~(np.abs(values) < 1e29)
    values[unusable] = 0
    return int(unusable.sum())


def _refuse_mislabelled_floats(path: Path, layout: Layout, traces: Bytes) -> None:
    """An IBM fraction starts with a hexadecimal digit other than 0. In IEEE floats, about one in 16 seems not to."""
    fractions = layout.samples(traces[:: len(traces) // 32 + 1]) & 0xFFFFFF
    fractions = fractions[fractions != 0]
    if len(fractions) >= 200 and 0.03 < (fractions < 0x100000).mean() < 0.2:
        cause = "its header says IBM floats, but the samples look like IEEE floats"
        raise InputError(path, cause, "Set segy.sample_format to 5 for IEEE, or to 1 for IBM", "bytes 3225-3226")
