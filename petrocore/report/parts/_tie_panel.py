"""One tie as an interpreter expects to see it: logs, corrections, synthetic and seismic; the wavelet; and chance."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.common.arrays import Floats, Mask
from petrocore.report.parts._wavelet_plots import amplitude_spectrum, draw_wavelet, finely_sampled
from petrocore.seismic.ties import TiedWavelet, TiePanel

SEISMIC = "#222222"
SYNTHETIC = "#0072B2"
PREDICTED = "#E69F00"
FAINT = "#999999"
TOP = "#009E73"
HORIZON = "#D55E00"

_LABELS_DOWN_THE_PAGE = 70
"""Closer labels would overprint."""
_LONGEST_LABEL = 22


def tie_figure(tie: "pd.Series[Any]", at_well: pd.DataFrame, panel: TiePanel, wavelet: TiedWavelet) -> Figure:
    """`tie` is a row of the table of ties."""
    figure = Figure(figsize=(13, 8), layout="constrained")
    grid = figure.add_gridspec(1, 2, width_ratios=(4, 1))
    tracks = figure.add_subfigure(grid[0]).subplots(1, 7, sharey=True, width_ratios=(1, 1, 1, 1, 1.1, 2.1, 1.3))
    velocity, density, impedance, corrections, synthetic, seismic, both = tracks
    drawn = _Tracks(at_well, panel, tie["top_ms"], tie["base_ms"])
    drawn.draw_logs(velocity, density, impedance)
    drawn.draw_corrections(corrections)
    drawn.draw_traces(synthetic, seismic, both)
    drawn.draw_window_and_tops(tracks)

    shape, spectrum, chance = figure.add_subfigure(grid[1]).subplots(3, 1)
    draw_wavelet(shape, spectrum, wavelet, SYNTHETIC, "wavelet")
    shape.set_title(f"Wavelet: {tie['wavelet'].replace('_', ' ')}, {tie['phase_deg']:+.0f}°")
    for column, colour in (("SEISMIC", SEISMIC), ("SYNTHETIC", PREDICTED)):
        trace = drawn.in_window[column].to_numpy()
        frequencies, amplitude = amplitude_spectrum(trace * np.hanning(len(trace)), wavelet.interval_ms)
        spectrum.plot(frequencies, amplitude, color=colour, linewidth=0.6, label=column.lower())
    spectrum.legend(fontsize=7, frameon=False)
    _draw_chance(chance, panel.trials, tie["chance"], tie["correlation"])
    for axes in (*tracks, shape, spectrum, chance):
        axes.title.set_fontsize(9)
        axes.tick_params(labelsize=8)
    return figure


@dataclass(frozen=True)
class _Tracks:
    """Those that share the time axis: the tie's window, and a margin."""

    at_well: pd.DataFrame
    panel: TiePanel
    window_top: float
    window_base: float

    @property
    def limits(self) -> tuple[float, float]:
        margin = max(0.06 * (self.window_base - self.window_top), 30)
        return self.window_top - margin, self.window_base + margin

    @property
    def shown(self) -> Mask:
        return self.at_well["TWT"].between(*self.limits).to_numpy()

    @property
    def in_window(self) -> pd.DataFrame:
        return self.at_well[self.at_well["TWT"].between(self.window_top, self.window_base)]

    def draw_logs(self, velocity: Axes, density: Axes, impedance: Axes) -> None:
        top, base = self.limits
        panel = self.panel
        times = self.at_well["TWT"].to_numpy()
        fine_times = np.array(panel.log_ms)
        logged = np.isfinite(np.interp(fine_times, times, self.at_well["AI"]))
        logged &= (fine_times >= top) & (fine_times <= base)
        for axes, values, measured, title in (
            (velocity, panel.velocity, panel.sonic_measured, "Vp, m/s"),
            (density, panel.density, panel.density_measured, "Density, g/cm³"),
        ):
            _draw_log(axes, np.where(logged, values, np.nan), fine_times, np.array(measured, bool), title)
        shown_impedance = np.where(self.shown, self.at_well["AI"] / 1000, np.nan)
        _draw_log(impedance, shown_impedance, times, self.at_well["MEASURED"].to_numpy() > 0.5, "AI, km/s × g/cm³")

    def draw_corrections(self, axes: Axes) -> None:
        top, base = self.limits
        drift = self.panel.drift
        if drift:
            times = np.array(drift.ms)
            shown = (times >= top) & (times <= base)
            axes.plot(np.array(drift.measured)[shown], times[shown], ".", color=SEISMIC, markersize=3)
            line = np.linspace(top, base, 200)
            axes.plot(np.interp(line, times, drift.applied), line, color=SEISMIC, linewidth=0.7, label="drift")
        lags = np.pad(self.panel.lags_ms, 1, "edge")
        axes.plot(lags, [top, *self.panel.knots_ms, base], color=SYNTHETIC, label="shift")
        axes.axvline(0, color=FAINT, linewidth=0.5)
        axes.set_title("Correction, ms")
        axes.legend(fontsize=7, loc="upper left", handlelength=1)

    def draw_traces(self, synthetic: Axes, seismic: Axes, both: Axes) -> None:
        times, modelled, recorded = self.at_well.loc[self.shown, ["TWT", "SYNTHETIC", "SEISMIC"]].to_numpy().T
        scale = 1 / max(np.percentile(np.abs(self.in_window["SEISMIC"]), 98), 1e-30)
        for offset in range(-2, 3):
            _draw_wiggle(synthetic, offset, modelled * scale, times, SYNTHETIC)
        synthetic.set(title="Synthetic", xticks=[])

        if len(self.panel.beside) > 1:
            traces = {offset: np.array(trace)[self.shown] for offset, trace in self.panel.beside.items()}
            seismic.set(title="Seismic about the well", xticks=[])
        else:
            traces = dict.fromkeys(range(-4, 5), np.asarray(recorded))
            seismic.set(title="Seismic, repeated", xticks=[])
        for offset, trace in traces.items():
            _draw_wiggle(seismic, offset, trace * scale, times, FAINT if offset else SEISMIC)
        for _, time in self.panel.horizons:
            seismic.plot(0, time, "D", color=HORIZON, markersize=4)

        both.plot(*finely_sampled(recorded, times), color=SEISMIC, linewidth=0.9)
        both.plot(*finely_sampled(modelled, times), color=SYNTHETIC, linewidth=0.9)
        both.set(title="Both", xticks=[])

    def draw_window_and_tops(self, tracks: Sequence[Axes]) -> None:
        top, base = self.limits
        tracks[0].set(ylim=(base, top), ylabel="Two-way time, ms")
        tops = [(name, time) for name, time in self.panel.tops if top < time < base]
        for axes in tracks:
            for start, end in ((top, self.window_top), (self.window_base, base)):
                axes.axhspan(start, end, color="#000000", alpha=0.07, linewidth=0)
            axes.hlines([time for _, time in tops], 0, 1, TOP, linewidth=0.6, transform=axes.get_yaxis_transform())
        labels: dict[float, str] = {}
        for name, time in tops:
            if time - max(labels, default=-np.inf) > (base - top) / _LABELS_DOWN_THE_PAGE:
                labels[time] = name[:_LONGEST_LABEL]
        tracks[-1].secondary_yaxis("right").set_ticks(list(labels), list(labels.values()), fontsize=7, parse_math=False)


def _draw_log(axes: Axes, values: Floats, times: Floats, measured: Mask, title: str) -> None:
    # The predicted part runs one sample into the measured one, so that the two lines meet.
    near_predicted = np.convolve(~measured, np.ones(3), "same") > 0
    axes.plot(np.where(near_predicted, values, np.nan), times, color=PREDICTED, linewidth=0.7)
    axes.plot(np.where(measured, values, np.nan), times, color=SEISMIC, linewidth=0.7)
    axes.set_title(title)
    axes.locator_params(axis="x", nbins=3)


def _draw_wiggle(axes: Axes, offset: int, trace: Floats, times: Floats, colour: str) -> None:
    values, fine_times = finely_sampled(trace, times)
    values = offset + values.clip(-1.5, 1.5)
    axes.plot(values, fine_times, color=colour, linewidth=0.5)
    axes.fill_betweenx(fine_times, offset, np.maximum(values, offset), color=colour, linewidth=0)


def _draw_chance(axes: Axes, trials: list[float], chance: float, correlation: float) -> None:
    axes.hist(trials, np.linspace(0, 1, 51).tolist(), color=FAINT)
    axes.axvline(chance, color=SEISMIC, linestyle="--", label=f"chance {chance:.2f}")
    axes.axvline(correlation, color=SYNTHETIC, label=f"this tie {correlation:.2f}")
    axes.set(title="Phase-randomised traces", xlabel="Correlation", yticks=[], xlim=(0, 1))
    axes.set_ylim(top=1.3 * axes.get_ylim()[1])
    axes.legend(fontsize=7, loc="upper left")
