"""Maps of impedance, and of the horizons picked on it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.common.arrays import Floats
from petrocore.report.blocks import Plot
from petrocore.report.parts._impedance_sections import AI_LABEL, RELATIVE_LABEL, Sections
from petrocore.store.artifact import Artifact

_PER_FIGURE, _PER_ROW = 9, 3


def map_plots(maps: Artifact, sections: Sections) -> list[Plot]:
    document, plots = maps.document("maps"), []
    if maps.has("maps"):
        column, label = ("AI", AI_LABEL) if document["absolute"] else ("RELATIVE_AI", RELATIVE_LABEL)
        grids = _grids(maps.table("maps", ["MAP", "TRACE", column]), sections)
        titled = {}
        for name, grid in grids.items():
            request = document["maps"][name]
            interval = request["base"] is not None or request["base_offset_ms"] is not None
            titled[f"{name} ({request['statistic']})" if interval else name] = grid
        plots += _plots(titled, sections, label, "viridis", "Along and between horizons.")
    if maps.has("picked_horizons"):
        grids = _grids(maps.table("picked_horizons", ["HORIZON", "TRACE", "TWT"]), sections)
        caption = "Horizons picked on the impedance; blank where the event could not be followed."
        plots += _plots(grids, sections, "Two-way time (ms)", "cividis_r", caption)
    return plots


def _grids(table: pd.DataFrame, sections: Sections) -> dict[str, Floats]:
    key, _, column = table.columns
    traces = sections.grid.traces
    return {
        str(name): rows.set_index("TRACE")[column].reindex(traces.ravel()).to_numpy().reshape(traces.shape)
        for name, rows in table.groupby(key, sort=False)
    }


def _plots(grids: Mapping[str, Floats], sections: Sections, label: str, colours: str, caption: str) -> list[Plot]:
    names, line = list(grids), min(sections.grid.live.shape) == 1
    plots = []
    for start in range(0, len(names), _PER_FIGURE):
        shown = names[start : start + _PER_FIGURE]
        across = 1 if line else min(len(shown), _PER_ROW)
        down = -(-len(shown) // across)
        figure = Figure(
            figsize=(10, 0.5 + 2.2 * down) if line else (1 + 3.7 * across, 3.3 * down), layout="constrained"
        )
        for place, name in enumerate(shown, 1):
            axes = figure.add_subplot(down, across, place)
            axes.set_title(name, fontsize=9)
            axes.tick_params(labelsize=8)
            if line:
                axis_label, *ends = sections.numbers(int(np.argmax(grids[name].shape)))
                axes.plot(np.linspace(ends[0], ends[1], grids[name].size), grids[name].ravel(), color="black", lw=1)
                axes.set(xlabel=axis_label, ylabel=label.replace(" (", "\n("), yinverted=label.startswith("Two-way"))
            else:
                _draw_map(axes, grids[name], sections, label, colours)
        plots.append(Plot(figure, caption))
    return plots


def _draw_map(axes: Axes, grid: Floats, sections: Sections, label: str, colours: str) -> None:
    (up_label, bottom, top), (across_label, left, right) = sections.numbers(0), sections.numbers(1)
    up, across = (top - bottom) / (grid.shape[0] - 1), (right - left) / (grid.shape[1] - 1)
    row_m, column_m = sections.spacing_m
    low, high = np.nanpercentile(grid, [1, 99])
    image = axes.imshow(
        grid,
        colours,
        vmin=low,
        vmax=high,
        origin="lower",
        extent=(left - across / 2, right + across / 2, bottom - up / 2, top + up / 2),
        aspect=abs(across / up) * (row_m / column_m if row_m and column_m else 1),
    )
    bar = axes.figure.colorbar(image, ax=axes, shrink=0.85)
    bar.set_label(label, fontsize=8)
    bar.ax.tick_params(labelsize=8)
    axes.set_xlabel(across_label, fontsize=8)
    axes.set_ylabel(up_label, fontsize=8)
    for name, well in sections.wells.items():
        columns, rows = well[["COLUMN", "ROW"]].rolling(15, center=True, min_periods=1).mean().to_numpy().T
        x, y = left + across * columns, bottom + up * rows
        axes.plot(x, y, color="black", lw=1, marker="o", markevery=[0], markersize=4, markerfacecolor="white")
        box = {"facecolor": "white", "alpha": 0.7, "pad": 1, "lw": 0}
        axes.annotate(name, (x[0], y[0]), (4, 4), textcoords="offset points", fontsize=7, bbox=box)
