"""Sections through the inverted volumes, with the logs laid over them in the same colours."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from petrocore.formats.segy import SegyFile, open_segy
from petrocore.report.blocks import Plot
from petrocore.report.parts._impedance_survey import PATH_SMOOTHING, InvertedSurvey, SectionPath
from petrocore.seismic.inversion import ImpedanceVolume, WellRole
from petrocore.store.artifact import RESULTS, Artifact
from petrocore.volumes import volume_path

AI_LABEL = "Acoustic impedance (m/s × g/cm³)"
RELATIVE_LABEL = "Relative impedance"
TIME_LABEL = "Two-way time (ms)"

_NEAR_TRACES = 3
"""A log is drawn where its well is this near to the section."""
_LABELS: dict[ImpedanceVolume, str] = {
    "impedance": AI_LABEL,
    "background": "Background (m/s × g/cm³)",
    "residual": "Residual (amplitude)",
    "relative_impedance": RELATIVE_LABEL,
}
_ABOUT_ZERO = ("residual", "relative_impedance")


@dataclass(frozen=True)
class Sections:
    inversion: Artifact
    survey: InvertedSurvey

    def plots(self) -> list[Plot]:
        survey = self.survey
        rows, columns = survey.grid.live.shape
        if columns == rows == 1:
            return [] if survey.wells else [self._one_trace()]
        volumes: list[ImpedanceVolume] = ["relative_impedance"]
        about_logs = ""
        if survey.wells:
            volumes = ["impedance", "background", "residual"]
            about_logs = " Logs are drawn in the same colours; they fed the background unless marked blind."
        row, column = survey.cell_of_interest()
        inline, crossline = survey.traces.iloc[survey.grid.traces[row, column]][["INLINE", "CROSSLINE"]]
        plots = []
        if columns > 1:
            title = f"Inline {inline}" if rows > 1 else "The line"
            plots.append(Plot(self._figure(survey.line(1, row), volumes), f"{title}.{about_logs}"))
        if rows > 1:
            plots.append(Plot(self._figure(survey.line(0, column), volumes[:1]), f"Crossline {crossline}.{about_logs}"))
        through_wells = survey.well_to_well() if min(rows, columns) > 1 else None
        if through_wells:
            plots.append(Plot(self._figure(through_wells, volumes[:1]), f"From well to well.{about_logs}"))
        return plots

    def _open(self, name: ImpedanceVolume) -> SegyFile:
        return open_segy(volume_path(self.inversion.folder / RESULTS, name))

    def _figure(self, path: SectionPath, volumes: list[ImpedanceVolume]) -> Figure:
        figure = Figure(figsize=(10, 2 + 3 * len(volumes)), layout="constrained")
        panels = figure.subplots(len(volumes), sharex=True, squeeze=False)[:, 0]
        impedance_scale = None
        for axes, name in zip(panels, volumes, strict=True):
            image = self._draw_volume(axes, path, name, impedance_scale if name == "background" else None)
            figure.colorbar(image, label=_LABELS[name], pad=0.01)
            if name == "impedance":
                impedance_scale = Normalize(*image.get_clim())
            self._draw_horizons(axes, path, "black" if name in _ABOUT_ZERO else "white")
            if name not in _ABOUT_ZERO:
                for well, samples in self.survey.wells.items():
                    _draw_log(axes, path, image, well, samples)
        panels[-1].set_xlabel(path.label)
        return figure

    def _draw_volume(self, axes: Axes, path: SectionPath, name: ImpedanceVolume, scale: Normalize | None) -> AxesImage:
        volume = self._open(name)
        live = self.survey.grid.live[path.rows, path.columns]
        values = np.full((len(live), volume.sample_count), np.nan)
        values[live] = volume.read(self.survey.grid.traces[path.rows, path.columns][live])
        low, high = np.nanpercentile(values, [1, 99])
        if name in _ABOUT_ZERO:
            high = max(-low, high)
            low = -high
        half_trace = (path.positions[1] - path.positions[0]) / 2
        half_sample = volume.interval_ms / 2
        left, right = path.ends
        extent = (
            left - half_trace,
            right + half_trace,
            volume.times_ms[-1] + half_sample,
            volume.times_ms[0] - half_sample,
        )
        colours = "RdBu_r" if name in _ABOUT_ZERO else "viridis"
        image = axes.imshow(values.T, colours, scale or Normalize(low, high), aspect="auto", extent=extent)
        axes.set(autoscale_on=False, ylabel=TIME_LABEL)
        return image

    def _draw_horizons(self, axes: Axes, path: SectionPath, colour: str) -> None:
        base, top = axes.get_ylim()
        for name, grid in self.survey.horizons.items():
            times = grid[path.rows, path.columns]
            in_view = np.flatnonzero((times > top) & (times < base))
            if len(in_view):
                axes.plot(path.positions, times, color=colour, lw=0.7)
                first = in_view[0]
                axes.text(
                    path.positions[first], times[first], name, color=colour, fontsize=7, va="bottom", clip_on=True
                )

    def _one_trace(self) -> Plot:
        volume = self._open("relative_impedance")
        figure = Figure(figsize=(4, 7), layout="constrained")
        axes = figure.subplots()
        axes.plot(volume.read([0])[0], volume.times_ms, color="black", lw=0.8)
        axes.set(xlabel=RELATIVE_LABEL, ylabel=TIME_LABEL, ylim=(volume.times_ms[-1], volume.times_ms[0]))
        return Plot(figure, "Relative impedance of the trace.")


def _draw_log(axes: Axes, path: SectionPath, image: AxesImage, name: str, well: pd.DataFrame) -> None:
    traces_apart = np.hypot(well[["ROW"]].to_numpy() - path.rows, well[["COLUMN"]].to_numpy() - path.columns)
    section_step = max(np.abs(np.diff(path.rows)).max(), np.abs(np.diff(path.columns)).max())
    near = (traces_apart.min(axis=1) <= max(_NEAR_TRACES, section_step)) & well["LOGGED"].notna().to_numpy()
    nearest = traces_apart.argmin(axis=1)
    joined = near[1:] & near[:-1] & (np.abs(np.diff(nearest)) <= _NEAR_TRACES)
    if not joined.any():
        return
    positions = (
        pd.Series(path.positions[nearest]).where(near).rolling(PATH_SMOOTHING, center=True, min_periods=1).mean()
    )
    points = np.column_stack([positions, well["TWT"]])
    segments = list(np.stack([points[:-1], points[1:]], axis=1)[joined])
    colours = image.to_rgba(well["LOGGED"].rolling(2).mean().to_numpy()[1:][joined])
    axes.add_collection(LineCollection(segments, colors="black", linewidths=9))
    axes.add_collection(LineCollection(segments, colors=colours, linewidths=7, antialiaseds=False))
    label = f"{name} (blind)" if well["ROLE"].iloc[0] == WellRole.BLIND else name
    axes.text(segments[0][0, 0], 1.01, label, transform=axes.get_xaxis_transform(), ha="center", fontsize=8)
