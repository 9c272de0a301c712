"""Maps of impedance, and of the horizons picked on it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.common.arrays import Floats
from petrocore.report.blocks import Plot
from petrocore.report.parts._impedance_sections import AI_LABEL, RELATIVE_LABEL, TIME_LABEL
from petrocore.report.parts._impedance_survey import PATH_SMOOTHING, InvertedSurvey, grids_of
from petrocore.seismic.picking import MapsSummary
from petrocore.store.artifact import Artifact

_MAPS_PER_FIGURE = 9
_MAPS_PER_ROW = 3


@dataclass(frozen=True)
class _Quantity:
    label: str
    colours: str = "viridis"
    rises_downwards: bool = False


def map_plots(maps: Artifact, survey: InvertedSurvey) -> list[Plot]:
    plots = []
    if maps.has("maps"):
        summary = maps.document("maps", MapsSummary)
        column = "AI" if summary.absolute else "RELATIVE_AI"
        by_title = {}
        for name, grid in grids_of(maps.table("maps", ["MAP", "TRACE", column]), "MAP", column, survey.grid).items():
            request = summary.maps[name]
            by_title[f"{name} ({request.statistic})" if request.is_interval else name] = grid
        impedance = _Quantity(AI_LABEL if summary.absolute else RELATIVE_LABEL)
        plots += _plots(by_title, survey, impedance, "Along and between horizons.")
    if maps.has("picked_horizons"):
        grids = grids_of(maps.table("picked_horizons", ["HORIZON", "TRACE", "TWT"]), "HORIZON", "TWT", survey.grid)
        caption = "Horizons picked on the impedance; blank where the event could not be followed."
        plots += _plots(grids, survey, _Quantity(TIME_LABEL, "cividis_r", rises_downwards=True), caption)
    return plots


def _plots(grids: Mapping[str, Floats], survey: InvertedSurvey, quantity: _Quantity, caption: str) -> list[Plot]:
    titles = list(grids)
    is_line = min(survey.grid.live.shape) == 1
    draw = _draw_profile if is_line else _draw_map
    plots = []
    for start in range(0, len(titles), _MAPS_PER_FIGURE):
        shown = titles[start : start + _MAPS_PER_FIGURE]
        across = 1 if is_line else min(len(shown), _MAPS_PER_ROW)
        down = math.ceil(len(shown) / across)
        size = (10, 0.5 + 2.2 * down) if is_line else (1 + 3.7 * across, 3.3 * down)
        figure = Figure(figsize=size, layout="constrained")
        for number, title in enumerate(shown, 1):
            axes = figure.add_subplot(down, across, number)
            axes.set_title(title, fontsize=9)
            axes.tick_params(labelsize=8)
            draw(axes, grids[title], survey, quantity)
        plots.append(Plot(figure, caption))
    return plots


def _draw_profile(axes: Axes, grid: Floats, survey: InvertedSurvey, quantity: _Quantity) -> None:
    label, first, last = survey.header_numbers(int(np.argmax(grid.shape)))
    axes.plot(np.linspace(first, last, grid.size), grid.ravel(), color="black", lw=1)
    axes.set(xlabel=label, ylabel=quantity.label.replace(" (", "\n("), yinverted=quantity.rises_downwards)


def _draw_map(axes: Axes, grid: Floats, survey: InvertedSurvey, quantity: _Quantity) -> None:
    row_label, bottom, top = survey.header_numbers(0)
    column_label, left, right = survey.header_numbers(1)
    row_step = (top - bottom) / (grid.shape[0] - 1)
    column_step = (right - left) / (grid.shape[1] - 1)
    row_m, column_m = survey.spacing_m
    low, high = np.nanpercentile(grid, [1, 99])
    image = axes.imshow(
        grid,
        quantity.colours,
        vmin=low,
        vmax=high,
        origin="lower",
        extent=(left - column_step / 2, right + column_step / 2, bottom - row_step / 2, top + row_step / 2),
        aspect=abs(column_step / row_step) * (row_m / column_m if row_m and column_m else 1),
    )
    bar = axes.figure.colorbar(image, ax=axes, shrink=0.85)
    bar.set_label(quantity.label, fontsize=8)
    bar.ax.tick_params(labelsize=8)
    axes.set_xlabel(column_label, fontsize=8)
    axes.set_ylabel(row_label, fontsize=8)
    for name, well in survey.wells.items():
        path = well[["COLUMN", "ROW"]].rolling(PATH_SMOOTHING, center=True, min_periods=1).mean()
        x = left + column_step * path["COLUMN"].to_numpy()
        y = bottom + row_step * path["ROW"].to_numpy()
        axes.plot(x, y, color="black", lw=1, marker="o", markevery=[0], markersize=4, markerfacecolor="white")
        box = {"facecolor": "white", "alpha": 0.7, "pad": 1, "lw": 0}
        axes.annotate(name, (x[0], y[0]), (4, 4), textcoords="offset points", fontsize=7, bbox=box)
