"""Sections through the inverted volumes, with the logs laid over them in the same colours."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from petrocore.common.arrays import Floats
from petrocore.engine.context import RESULTS
from petrocore.formats.segy import open_segy
from petrocore.report.blocks import Plot
from petrocore.store.artifact import Artifact
from petrocore.volumes import TraceGrid
from tasks.inversion import horizon_grids

AI_LABEL = "Acoustic impedance (m/s × g/cm³)"
RELATIVE_LABEL = "Relative impedance"

_MOST_TRACES = 1200
_NEAR_TRACES = 3
_MOST_WELLS = 12
_STYLES = {
    "impedance": ("viridis", AI_LABEL),
    "background": ("viridis", "Background (m/s × g/cm³)"),
    "residual": ("RdBu_r", "Residual (amplitude)"),
    "relative_impedance": ("RdBu_r", RELATIVE_LABEL),
}


@dataclass(frozen=True)
class Path:
    """The cells that a section passes through, and where each is drawn."""

    rows: np.ndarray
    columns: np.ndarray
    ends: tuple[float, float]
    label: str

    @property
    def places(self) -> Floats:
        return np.linspace(*self.ends, len(self.rows))


@dataclass(frozen=True)
class Sections:
    inversion: Artifact
    traces: pd.DataFrame
    grid: TraceGrid
    horizons: Mapping[str, Floats]
    wells: Mapping[str, pd.DataFrame]
    """Each with TWT, LOGGED, and the ROW, COLUMN, INLINE and CROSSLINE of its path."""
    spacing_m: tuple[float | None, float | None]

    @classmethod
    def of(cls, seismic: Artifact, inversion: Artifact, maps: Artifact | None) -> "Sections":
        traces, survey = seismic.table("traces"), seismic.document("survey")
        grid = TraceGrid.of(traces)
        horizons, wells = horizon_grids(seismic, grid), {}
        if maps and maps.has("picked_horizons"):
            for name, picks in maps.table("picked_horizons").groupby("HORIZON"):
                times = picks.set_index("TRACE")["TWT"].reindex(grid.traces.ravel())
                horizons[f"{name} (picked)"] = times.to_numpy().reshape(grid.traces.shape)
        if inversion.has("at_wells"):
            wells = {
                str(name): well for name, well in inversion.table("at_wells").merge(traces, on="TRACE").groupby("WELL")
            }
        return cls(inversion, traces, grid, horizons, wells, (survey["row_spacing_m"], survey["column_spacing_m"]))

    def plots(self) -> list[Plot]:
        rows, columns = self.grid.live.shape
        main = "impedance" if self.wells else "relative_impedance"
        if columns == rows == 1:
            return [] if self.wells else [self._one_trace()]
        longest = max(self.wells.values(), key=len) if self.wells else self.traces
        row, column = _middle(longest[~longest["DEAD"]])
        overlay = " Logs are drawn in the same colours; they fed the background unless marked blind." * bool(self.wells)
        inline, crossline = self.traces.iloc[self.grid.traces[row, column]][["INLINE", "CROSSLINE"]]
        plots = []
        if columns > 1:
            volumes = [main, "background", "residual"] if self.wells else [main]
            title = f"Inline {inline}" if rows > 1 else "The line"
            plots.append(Plot(self._figure(self._line(1, row), volumes), f"{title}.{overlay}"))
        if rows > 1:
            plots.append(Plot(self._figure(self._line(0, column), [main]), f"Crossline {crossline}.{overlay}"))
        if min(rows, columns) > 1 and (path := self._well_to_well()):
            plots.append(Plot(self._figure(path, [main]), f"From well to well.{overlay}"))
        return plots

    def numbers(self, axis: int) -> tuple[str, float, float]:
        """The header number that changes along an axis of the grid, and its values at the two ends."""
        place = ("ROW", "COLUMN")[axis]
        line = self.traces[self.traces[("COLUMN", "ROW")[axis]] == self.traces[("COLUMN", "ROW")[axis]].mode()[0]]
        name = max(("CROSSLINE", "INLINE"), key=lambda name: line[name].nunique())
        slope, start = np.polyfit(self.traces[place], self.traces[name], 1)
        return name.capitalize(), float(start), float(start + slope * (self.grid.live.shape[axis] - 1))

    def _line(self, axis: int, at: int) -> Path:
        count = self.grid.live.shape[axis]
        along = np.linspace(0, count - 1, min(count, _MOST_TRACES)).round().astype(int)
        label, first, last = self.numbers(axis)
        fixed = np.full(len(along), at)
        return Path(fixed if axis else along, along if axis else fixed, (first, last), label)

    def _well_to_well(self) -> Path | None:
        longest = sorted(self.wells.values(), key=len, reverse=True)[:_MOST_WELLS]
        left = sorted({_middle(well) for well in longest}, key=lambda cell: cell[::-1])
        if len(left) < 2:
            return None
        stops = [left.pop(0)]
        while left:
            stops.append(left.pop(int(np.argmin(np.linalg.norm(np.subtract(left, stops[-1]), axis=1)))))
        cells = np.array(stops, float)
        # A little beyond the end wells, so that their logs have seismic on both sides.
        before, after = (
            end + 4 * (end - other) / np.linalg.norm(end - other) for end, other in (cells[:2], cells[:-3:-1])
        )
        cells = np.clip([before, *cells, after], 0, np.array(self.grid.live.shape) - 1)
        spacing = np.array([step or 1.0 for step in self.spacing_m])
        distance = np.cumsum([0, *(np.linalg.norm((b - a) * spacing) for a, b in pairwise(cells))])
        even = np.linspace(0, distance[-1], min(int(distance[-1] / spacing.min()) + 2, _MOST_TRACES))
        rows, columns = (np.interp(even, distance, axis).round().astype(int) for axis in cells.T)
        return Path(rows, columns, (0, distance[-1]), f"Distance ({'m' if all(self.spacing_m) else 'traces'})")

    def _figure(self, path: Path, volumes: list[str]) -> Figure:
        figure = Figure(figsize=(10, 2 + 3 * len(volumes)), layout="constrained")
        panels = figure.subplots(len(volumes), sharex=True, squeeze=False)[:, 0]
        shared = None
        for axes, name in zip(panels, volumes, strict=True):
            image = self._draw(axes, path, name, shared if name == "background" else None)
            shared = Normalize(*image.get_clim())
            figure.colorbar(image, label=_STYLES[name][1], pad=0.01)
            if name in ("impedance", "background"):
                self._draw_wells(axes, path, image)
        panels[-1].set_xlabel(path.label)
        return figure

    def _draw(self, axes: Axes, path: Path, name: str, norm: Normalize | None) -> AxesImage:
        volume, live = (
            open_segy(self.inversion.folder / RESULTS / f"{name}.sgy"),
            self.grid.live[path.rows, path.columns],
        )
        values = np.full((len(live), volume.sample_count), np.nan)
        values[live] = volume.read(self.grid.traces[path.rows, path.columns][live])
        low, high = np.nanpercentile(values, [1, 99])
        if name in ("residual", "relative_impedance"):
            low, high = -max(-low, high), max(-low, high)
        half_trace, half_sample = (path.places[1] - path.places[0]) / 2, volume.interval_ms / 2
        top, base = volume.times_ms[0] - half_sample, volume.times_ms[-1] + half_sample
        extent = (path.ends[0] - half_trace, path.ends[1] + half_trace, base, top)
        image = axes.imshow(values.T, _STYLES[name][0], norm or Normalize(low, high), aspect="auto", extent=extent)
        axes.set(autoscale_on=False, ylabel="Two-way time (ms)")
        for horizon, grid in self.horizons.items():
            times = grid[path.rows, path.columns]
            if len(seen := np.flatnonzero((times > top) & (times < base))):
                colour = "white" if _STYLES[name][0] == "viridis" else "black"
                axes.plot(path.places, times, color=colour, lw=0.7)
                axes.text(
                    path.places[seen[0]], times[seen[0]], horizon, color=colour, fontsize=7, va="bottom", clip_on=True
                )
        return image

    def _draw_wells(self, axes: Axes, path: Path, image: AxesImage) -> None:
        for name, well in self.wells.items():
            apart = np.hypot(well[["ROW"]].to_numpy() - path.rows, well[["COLUMN"]].to_numpy() - path.columns)
            step = max(np.abs(np.diff(path.rows)).max(), np.abs(np.diff(path.columns)).max())
            near = (apart.min(axis=1) <= max(_NEAR_TRACES, step)) & well["LOGGED"].notna().to_numpy()
            nearest = apart.argmin(axis=1)
            joined = near[1:] & near[:-1] & (np.abs(np.diff(nearest)) <= _NEAR_TRACES)
            if not joined.any():
                continue
            # The path is known only to the nearest trace, which would draw as a staircase.
            places = pd.Series(path.places[nearest]).where(near).rolling(15, center=True, min_periods=1).mean()
            points = np.column_stack([places, well["TWT"]])
            segments = list(np.stack([points[:-1], points[1:]], axis=1)[joined])
            logged = well["LOGGED"].rolling(2).mean().to_numpy()[1:][joined]
            axes.add_collection(LineCollection(segments, colors="black", linewidths=9))
            colours = image.to_rgba(logged)
            axes.add_collection(LineCollection(segments, colors=colours, linewidths=7, antialiaseds=False))
            label = f"{name} (blind)" if well["ROLE"].iloc[0] == "blind" else name
            axes.text(segments[0][0, 0], 1.01, label, transform=axes.get_xaxis_transform(), ha="center", fontsize=8)

    def _one_trace(self) -> Plot:
        volume = open_segy(self.inversion.folder / RESULTS / "relative_impedance.sgy")
        figure = Figure(figsize=(4, 7), layout="constrained")
        axes = figure.subplots()
        axes.plot(volume.read([0])[0], volume.times_ms, color="black", lw=0.8)
        axes.set(xlabel=RELATIVE_LABEL, ylabel="Two-way time (ms)", ylim=(volume.times_ms[-1], volume.times_ms[0]))
        return Plot(figure, "Relative impedance of the trace.")


def _middle(places: pd.DataFrame) -> tuple[int, int]:
    row, column = places[["ROW", "COLUMN"]].to_numpy()[len(places) // 2]
    return int(row), int(column)
