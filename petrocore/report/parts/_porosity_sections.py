"""A section through the four porosity volumes."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.formats.segy import open_segy
from petrocore.report.blocks import Plot
from petrocore.report.parts._porosity_maps import Atlas, colour_bar, label_point
from petrocore.report.parts._porosity_statistics import POROSITY_LABEL
from petrocore.seismic import horizon_grids
from petrocore.store.artifact import RESULTS, Artifact

_MOST_TRACES = 1000
_NEAR_TRACES = 2
"""A well is drawn where it lies within this many inlines of the section."""
_MARGIN_MS = 12
_PROBABILITY = "porosity_probability"
_TITLES = {
    "porosity_low": "Low",
    "porosity": "Middle",
    "porosity_high": "High",
    _PROBABILITY: "Chance of passing the cut-off",
}


def section_plots(atlas: Atlas, seismic: Artifact, well_cells: pd.DataFrame | None) -> list[Plot]:
    """Along the line, or the inline that passes nearest to most of the wells' cells."""
    traces = atlas.survey.traces
    grid = atlas.survey.grid
    if len(traces) == 1:
        return []
    wells = traces[:0].assign(WELL="") if well_cells is None else well_cells.merge(traces, on="TRACE")
    row = int(wells["ROW"].mode().iloc[0]) if len(wells) else int(grid.live.sum(axis=1).argmax())
    nearby_wells = wells[(wells["ROW"] - row).abs() <= _NEAR_TRACES]
    columns = np.flatnonzero(grid.traces[row] >= 0)
    columns = columns[:: -(-len(columns) // _MOST_TRACES)]
    shown_traces = grid.traces[row, columns]

    volumes = {name: open_segy(atlas.porosity.folder / RESULTS / f"{name}.sgy") for name in _TITLES}
    sections = {name: np.ma.masked_equal(volume.read(shown_traces).T, 0) for name, volume in volumes.items()}
    if not sections["porosity"].count():
        return []
    times_ms = volumes["porosity"].times_ms
    modelled_ms = times_ms[sections["porosity"].count(axis=1) > 0]
    top_of_scale = float(np.percentile(sections["porosity_high"].compressed(), 99))
    numbers = traces[atlas.along].to_numpy()[shown_traces]
    horizons = horizon_grids(seismic.optional_table("horizons"), grid)

    figure = Figure(figsize=(11, 8), layout="constrained")
    panels = figure.subplots(2, 2, sharex=True, sharey=True).ravel()
    for axes, (name, title) in zip(panels, _TITLES.items(), strict=True):
        colours, most = ("magma", 1.0) if name == _PROBABILITY else ("viridis", top_of_scale)
        image = axes.pcolormesh(numbers, times_ms, sections[name], cmap=colours, vmin=0, vmax=most, rasterized=True)
        colour_bar(image, axes, "Probability" if name == _PROBABILITY else POROSITY_LABEL)
        for horizon in horizons.values():
            axes.plot(numbers, horizon[row, columns], color="0.6", lw=0.7)
        _draw_wells(axes, nearby_wells, atlas.along)
        axes.set_title(title, fontsize=9)
        axes.set_ylim(modelled_ms.max() + _MARGIN_MS, modelled_ms.min() - _MARGIN_MS)
        axes.set(xlabel=atlas.along_label, ylabel="Two-way time (ms)")
        axes.label_outer()
    inline = traces["INLINE"].iloc[shown_traces[0]]
    return [Plot(figure, "Along the line." if atlas.is_line else f"Inline {inline}, with the wells near it.")]


def _draw_wells(axes: Axes, cells: pd.DataFrame, along: str) -> None:
    for name, well in cells.groupby("WELL"):
        well = well.sort_values("TWT")
        axes.plot(well[along], well["TWT"], color="white", lw=0.8)
        label_point(axes, str(name), well[along].iloc[0], well["TWT"].iloc[0])
