"""The statistics behind one interval's porosity: crossplot, histogram, variograms, and the wells left out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.geostats import Variogram
from petrocore.report.blocks import Plot
from petrocore.report.parts._impedance_sections import AI_LABEL

POROSITY_LABEL = "Effective porosity (fraction)"
_COLOURS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7")
_MOST_PANELS = 10


def statistics_plot(cells: pd.DataFrame, about: Mapping[str, Any]) -> Plot:
    simulated = "variogram" in about
    figure = Figure(figsize=(11, 6.2) if simulated else (8, 3.4), layout="constrained")
    panels = figure.subplot_mosaic("aaabbb;ccddee" if simulated else "ab")
    _crossplot(panels["a"], cells, about["regression"])
    _histogram(panels["b"], cells[~cells["BLIND"]], about)
    caption = "Logged porosity against impedance, and its histogram."
    if simulated:
        residual = Variogram(**about["variogram"])
        downward = replace(residual, sill=residual.sill * (1 - about["persistent"]))
        _variogram(panels["c"], about["vertical"], downward, "Residual, down the wells", "Lag (ms)")
        _variogram(
            panels["d"], about["between_wells"], residual, "Residual, between wells", "Lag along the major axis (m)"
        )
        fit = about["impedance_variogram"] and Variogram(**about["impedance_variogram"])
        _variogram(panels["e"], about["impedance"], fit, "ln(impedance), along the layers", "Lag (m)")
        caption += (
            " Below: variograms, with their models as lines. The residual is what impedance and the layers' means "
            f"leave of the normal scores: {residual.kind}, {residual.major:.0f} by {residual.minor:.0f} m towards "
            f"{residual.azimuth_deg:.0f}°, and {residual.vertical:.1f} ms vertically."
        )
    for axes in panels.values():
        axes.tick_params(labelsize=8)
        axes.grid(alpha=0.3)
    return Plot(figure, caption)


def _crossplot(axes: Axes, cells: pd.DataFrame, line: Mapping[str, float]) -> None:
    for blind, own in cells.groupby("BLIND"):
        style = {"c": _COLOURS[1], "label": "blind wells"} if blind else {"c": "0.3", "label": "wells"}
        axes.scatter(own["BLIND_IMPEDANCE"], own["POROSITY"], s=9, lw=0, alpha=0.7, **style)  # type: ignore[arg-type]
    impedance = np.linspace(cells["BLIND_IMPEDANCE"].min(), cells["BLIND_IMPEDANCE"].max())
    axes.plot(impedance, np.maximum(line["intercept"] + line["slope"] * impedance, 0), _COLOURS[2], label="regression")
    axes.set(xlabel=AI_LABEL, ylabel=POROSITY_LABEL)
    axes.legend(fontsize=8)


def _histogram(axes: Axes, cells: pd.DataFrame, about: Mapping[str, Any]) -> None:
    wells = about.get("declustered") or {"porosity": cells["POROSITY"], "weights": np.ones(len(cells))}
    edges = np.linspace(0, 1.25 * max([0.04, *wells["porosity"]]), 26).tolist()
    shares = 100 * np.array(wells["weights"]) / max(np.sum(wells["weights"]), 1e-12)
    axes.hist(wells["porosity"], edges, weights=shares, color="0.7", label="wells")
    if histogram := about.get("histogram"):
        below = np.append(0, np.cumsum(histogram["shares"]))
        shares = 100 * np.diff(np.interp(edges, histogram["step"] * np.arange(len(below)), below))
        axes.stairs(shares, edges, color=_COLOURS[0], lw=1.5, label="all realisations")
    axes.set(xlabel=POROSITY_LABEL, ylabel="Cells (%)")
    axes.legend(fontsize=8)


def _variogram(axes: Axes, points: Mapping[str, Any], model: Variogram | None, title: str, label: str) -> None:
    lags, semivariance = np.reshape(points["lags"], (-1, 3)), np.array(points["semivariance"])
    distances, azimuths = np.linalg.norm(lags, axis=1), np.round(np.degrees(np.arctan2(*lags.T[:2]))) % 180
    for azimuth, colour in zip(np.unique(azimuths), _COLOURS, strict=False):
        own = azimuths == azimuth
        axes.plot(distances[own], semivariance[own], "o", color=colour, markersize=4, label=f"{azimuth:.0f}°")
        if model:
            along = np.linspace(1e-3, 1.1, 100)[:, None] * lags[own][distances[own].argmax()]
            axes.plot(np.linalg.norm(along, axis=1), model.semivariance(along), color=colour, lw=1.2)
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
        well = scored[scored["WELL"] == name].sort_values("LAYER" if by_layer else "TWT", kind="stable")
        down = well["LAYER" if by_layer else "TWT"]
        axes.fill_betweenx(down, well["LOW"], well["HIGH"], color=_COLOURS[0], alpha=0.2, lw=0, label="low to high")
        if well["KRIGING"].notna().any():
            axes.plot(well["KRIGING"], down, color=_COLOURS[1], lw=0.9, ls="--", label="kriging alone")
            axes.plot(well["REGRESSION"], down, color=_COLOURS[2], lw=1.1, ls=":", label="regression alone")
        axes.plot(well["MIDDLE"], down, color=_COLOURS[0], lw=1.3, label="result")
        axes.plot(well["POROSITY"], down, color="black", lw=1, label="logged")
        axes.set_title(f"{name}{' (blind)' if well['BLIND'].any() else ''}\nerror {shown[name]:.3f}", fontsize=9)
        axes.tick_params(labelsize=8)
        axes.locator_params(axis="x", nbins=3)
        axes.locator_params(axis="y", integer=True)
        axes.grid(alpha=0.3)
    panels[0].set(ylabel="Layer" if by_layer else "Two-way time (ms)", yinverted=True)
    figure.supxlabel(POROSITY_LABEL, fontsize=10)
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False, fontsize=8
    )
    caption = "Each well against a prediction whose model and impedance were made without it."
    if len(shown) < len(errors):
        caption += f" These are the {len(shown)} of {len(errors)} with the largest errors."
    return [Plot(figure, caption)]
