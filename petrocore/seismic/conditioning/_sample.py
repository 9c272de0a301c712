"""The few sections of a survey from which its conditioning is picked, and on which it is shown."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.seismic.conditioning._documents import SectionPreview, VolumeName
from petrocore.seismic.conditioning._spectra import Spectra
from petrocore.seismic.surfaces import TraceGrid, Volume

SECTION_COUNT = 12
SECTION_TRACES = 96
"""About a thousand traces in all: a steady spectrum, from runs long enough to tell noise by its wavenumbers."""
SECTION_STRIDE = 5
"""Shares no factor with `SECTION_COUNT`, so the sections are scattered along their rows and form no diagonal."""
PREVIEW_SAMPLES = 500
PREVIEW_STEPS = 1000
"""A preview counts in thousandths of the input's peak, which keeps its JSON small."""


class Seismic(Volume, Protocol):
    """A volume with its time axis, such as a `SegyFile`."""

    @property
    def start_ms(self) -> float: ...

    @property
    def interval_ms(self) -> float: ...

    @property
    def times_ms(self) -> Floats: ...


@dataclass(frozen=True)
class SurveySample:
    """The same traces and times of any volume of one survey."""

    sections: list[NDArray[np.int64]]
    """The trace numbers of each section."""
    window: slice
    """Of the samples."""

    def spectra(self, seismic: Seismic) -> Spectra:
        sections = [seismic.read(traces, self.window.start, self.window.stop) for traces in self.sections]
        return Spectra.of([section.astype(np.float64) for section in sections], seismic.times_ms[self.window])

    def preview(self, volumes: Mapping[VolumeName, Seismic]) -> SectionPreview:
        """The middle of the middle section, in the "input" and in each of the other volumes."""
        traces = self.sections[len(self.sections) // 2]
        first = max(self.window.start, (self.window.start + self.window.stop - PREVIEW_SAMPLES) // 2)
        last = min(self.window.stop, first + PREVIEW_SAMPLES)
        sections = {name: volume.read(traces, first, last) for name, volume in volumes.items()}
        step = float(np.abs(sections["input"]).max() or 1) / PREVIEW_STEPS
        times_ms = volumes["input"].times_ms
        return SectionPreview(
            times_ms=(float(times_ms[first]), float(times_ms[last - 1])),
            volumes={name: np.rint(section / step).astype(int).tolist() for name, section in sections.items()},
        )


def spread_sections(grid: TraceGrid) -> list[NDArray[np.int64]]:
    """The trace numbers of a few runs of live neighbours along the grid's longer side, spread over the survey."""
    row_count, column_count = grid.live.shape
    if row_count > column_count:
        grid = TraceGrid(grid.traces.T, grid.live.T)
    live_counts = grid.live.sum(axis=1)
    well_filled_rows = np.flatnonzero(live_counts >= live_counts.max() / 2)
    sections = {}
    for number in range(SECTION_COUNT):
        row = well_filled_rows[(2 * number + 1) * len(well_filled_rows) // (2 * SECTION_COUNT)]
        runs = np.array_split(grid.traces[row, grid.live[row]], max(live_counts[row] // SECTION_TRACES, 1))
        run = (SECTION_STRIDE * number % SECTION_COUNT) * len(runs) // SECTION_COUNT
        sections[row, run] = runs[run]
    return [sections[place] for place in sorted(sections)]
