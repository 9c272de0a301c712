"""The statistics behind one interval's porosity: crossplot, histogram, variograms, and the wells left out."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.geostats import Variogram
from petrocore.geostats.porosity import IntervalSummary, Line, VariogramPoints
from petrocore.report.blocks import Plot
from petrocore.report.parts._impedance_sections import AI_LABEL

POROSITY_LABEL = "Effective porosity (fraction)"
ORANGE = "#D55E00"
_BLUE = "#0072B2"
_GREEN = "#009E73"
_AZIMUTH_COLOURS = (ORANGE, _BLUE, _GREEN, "#CC79A7")
_MOST_PANELS = 10
_HISTOGRAM_BINS = 25


def statistics_plot(cells: pd.DataFrame, interval: IntervalSummary) -> Plot:
    residual = interval.variogram
    figure = Figure(figsize=(11, 6.2) if residual else (8, 3.4), layout="constrained")
    panels = figure.subplot_mosaic("aaabbb;ccddee" if residual else "ab")
    _crossplot(panels["a"], cells, interval.regression)
    _histogram(panels["b"], cells[~cells["BLIND"]], interval)
    caption = "Logged porosity against impedance, and its histogram."
    if residual and interval.vertical and interval.between_wells and interval.impedance:
        downward = replace(residual, sill=residual.sill * (1 - interval.persistent))
        along_major = "Lag along the major axis (m)"
        impedance_fit = interval.impedance_variogram
        _variogram(panels["c"], interval.vertical, downward, "Residual, down the wells", "Lag (ms)")
        _variogram(panels["d"], interval.between_wells, residual, "Residual, between wells", along_major)
        _variogram(panels["e"], interval.impedance, impedance_fit, "ln(impedance), along the layers", "Lag (m)")
        caption += (
            " Below: variograms, with their models as lines. The residual is what impedance and the layers' means "
            f"leave of the normal scores: {residual.kind}, {residual.major:.0f} by {residual.minor:.0f} m towards "
            f"{residual.azimuth_deg:.0f}°, and {residual.vertical:.1f} ms vertically."
        )
    for axes in panels.values():
        axes.tick_params(labelsize=8)
        axes.grid(alpha=0.3)
    return Plot(figure, caption)


def _crossplot(axes: Axes, cells: pd.DataFrame, line: Line) -> None:
    for blind, group in cells.groupby("BLIND"):
        colour, label = (_BLUE, "blind wells") if blind else ("0.3", "wells")
        axes.scatter(group["BLIND_IMPEDANCE"], group["POROSITY"], s=9, c=colour, lw=0, alpha=0.7, label=label)
    impedance = np.linspace(cells["BLIND_IMPEDANCE"].min(), cells["BLIND_IMPEDANCE"].max())
    axes.plot(impedance, np.maximum(line.intercept + line.slope * impedance, 0), _GREEN, label="regression")
    axes.set(xlabel=AI_LABEL, ylabel=POROSITY_LABEL)
    axes.legend(fontsize=8)


def _histogram(axes: Axes, cells: pd.DataFrame, interval: IntervalSummary) -> None:
    declustered = interval.declustered
    porosity = declustered.porosity if declustered else cells["POROSITY"].tolist()
    weights = np.array(declustered.weights) if declustered else np.ones(len(cells))
    edges = np.linspace(0, 1.25 * max([0.04, *porosity]), _HISTOGRAM_BINS + 1).tolist()
    axes.hist(porosity, edges, weights=100 * weights / max(weights.sum(), 1e-12), color="0.7", label="wells")
    if interval.histogram:
        cumulative = np.append(0, np.cumsum(interval.histogram.shares))
        fine_edges = interval.histogram.step * np.arange(len(cumulative))
        percentages = 100 * np.diff(np.interp(edges, fine_edges, cumulative))
        axes.stairs(percentages, edges, color=ORANGE, lw=1.5, label="all realisations")
    axes.set(xlabel=POROSITY_LABEL, ylabel="Cells (%)")
    axes.legend(fontsize=8)


def _variogram(axes: Axes, points: VariogramPoints, model: Variogram | None, title: str, label: str) -> None:
    lags = np.reshape(points.lags, (-1, 3))
    semivariance = np.array(points.semivariance)
    distances = np.linalg.norm(lags, axis=1)
    azimuths = np.round(np.degrees(np.arctan2(lags[:, 0], lags[:, 1]))) % 180
    for azimuth, colour in zip(np.unique(azimuths), _AZIMUTH_COLOURS, strict=False):
        this_way = azimuths == azimuth
        axes.plot(distances[this_way], semivariance[this_way], "o", color=colour, markersize=4, label=f"{azimuth:.0f}°")
        if model:
            longest_lag = lags[this_way][distances[this_way].argmax()]
            model_lags = np.linspace(1e-3, 1.1, 100)[:, None] * longest_lag
            axes.plot(np.linalg.norm(model_lags, axis=1), model.semivariance(model_lags), color=colour, lw=1.2)
    if len(np.unique(azimuths)) > 1:
        axes.legend(fontsize=7, title="Azimuth", title_fontsize=7, ncols=2)
    axes.set_title(title if len(lags) else f"{title}: no pairs", fontsize=9)
    axes.set(xlabel=label, ylabel="Semivariance", xlim=(0, None), ylim=(0, None))


def left_out_plot(cells: pd.DataFrame, *, by_layer: bool) -> list[Plot]:
    scored = cells.dropna(subset="MIDDLE")
    if scored.empty:
        return []
    errors = ((scored["MIDDLE"] - scored["POROSITY"]) ** 2).groupby(scored["WELL"]).mean() ** 0.5
    shown = errors.nlargest(_MOST_PANELS).sort_index()
    figure = Figure(figsize=(max(1.45 * len(shown) + 1, 6.5), 5), layout="constrained")
    panels = figure.subplots(1, len(shown), sharex=True, sharey=True, squeeze=False)[0]
    for axes, name in zip(panels, shown.index, strict=True):
        well = scored[scored["WELL"] == name]
        _left_out_track(axes, well, down="LAYER" if by_layer else "TWT")
        axes.set_title(f"{name}{' (blind)' if well['BLIND'].any() else ''}\nerror {shown[name]:.3f}", fontsize=9)
    panels[0].set(ylabel="Layer" if by_layer else "Two-way time (ms)", yinverted=True)
    figure.supxlabel(POROSITY_LABEL, fontsize=10)
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False, fontsize=8
    )
    caption = "Each well against a prediction whose model and impedance were made without it."
    if len(shown) < len(errors):
        caption += f" These are the {len(shown)} of {len(errors)} with the largest errors."
    return [Plot(figure, caption)]


def _left_out_track(axes: Axes, well: pd.DataFrame, *, down: str) -> None:
    well = well.sort_values(down, kind="stable")
    axes.fill_betweenx(well[down], well["LOW"], well["HIGH"], color=ORANGE, alpha=0.2, lw=0, label="low to high")
    if well["KRIGING"].notna().any():
        axes.plot(well["KRIGING"], well[down], color=_BLUE, lw=0.9, ls="--", label="kriging alone")
        axes.plot(well["REGRESSION"], well[down], color=_GREEN, lw=1.1, ls=":", label="regression alone")
    axes.plot(well["MIDDLE"], well[down], color=ORANGE, lw=1.3, label="result")
    axes.plot(well["POROSITY"], well[down], color="black", lw=1, label="logged")
    axes.tick_params(labelsize=8)
    axes.locator_params(axis="x", nbins=3)
    axes.locator_params(axis="y", integer=True)
    axes.grid(alpha=0.3)
