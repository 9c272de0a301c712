"""Maps and sections of porosity, and the outlines of geobodies."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from petrocore.common.arrays import Floats
from petrocore.engine.context import RESULTS
from petrocore.formats.segy import open_segy
from petrocore.report.blocks import Plot
from petrocore.report.parts._porosity_statistics import POROSITY_LABEL
from petrocore.store.artifact import Artifact
from tasks.inversion import horizon_grids
from tasks.porosity import Survey

_MOST_TRACES, _MOST_LAYERS, _MOST_BODIES, _MOST_NAMES = 1000, 10, 10, 15
_NEAR_TRACES = 2
_LABELS = {"INLINE": "Inline", "CROSSLINE": "Crossline or CDP"}


@dataclass(frozen=True)
class Atlas:
    porosity: Artifact
    survey: Survey
    horizons: Mapping[str, Floats]
    intervals: Mapping[str, Any]

    @classmethod
    def of(cls, seismic: Artifact, porosity: Artifact) -> "Atlas":
        survey = Survey.of(seismic)
        return cls(porosity, survey, horizon_grids(seismic, survey.grid), porosity.document("porosity")["intervals"])

    @property
    def is_line(self) -> bool:
        return 1 in self.survey.grid.live.shape

    @cached_property
    def along(self) -> str:
        """The number that changes along a row: a line may be a crossline."""
        return "CROSSLINE" if self.survey.traces["CROSSLINE"].nunique() > 1 else "INLINE"

    def sections(self) -> list[Plot]:
        """Along the line, or the inline that passes nearest to most of the wells' cells."""
        traces, grid = self.survey.traces, self.survey.grid
        if len(traces) == 1:
            return []
        cells = self.porosity.table("well_cells") if self.porosity.has("well_cells") else None
        wells = traces[:0].assign(WELL="") if cells is None else cells.merge(traces, on="TRACE")
        row = int(wells["ROW"].mode().iloc[0]) if len(wells) else int(grid.live.sum(axis=1).argmax())
        columns = np.flatnonzero(grid.traces[row] >= 0)
        columns = columns[:: -(-len(columns) // _MOST_TRACES)]
        numbers, volumes = traces[self.along].to_numpy()[grid.traces[row, columns]], {}
        for name in ("", "_low", "_high", "_probability"):
            volume = open_segy(self.porosity.folder / RESULTS / f"porosity{name}.sgy")
            volumes[name] = np.ma.masked_equal(volume.read(grid.traces[row, columns]).T, 0)
        if not volumes[""].count():
            return []
        held = volume.times_ms[volumes[""].count(axis=1) > 0]
        top = float(np.percentile(volumes["_high"].compressed(), 99))
        figure = Figure(figsize=(11, 8), layout="constrained")
        panels = figure.subplots(2, 2, sharex=True, sharey=True).ravel()
        for axes, name, title in zip(
            panels, ("_low", "", "_high", "_probability"), ("Low", "Middle", "High", ""), strict=True
        ):
            colours, most = ("viridis", top) if title else ("magma", 1)
            image = axes.pcolormesh(
                numbers, volume.times_ms, volumes[name], cmap=colours, vmin=0, vmax=most, rasterized=True
            )
            _bar(image, axes, POROSITY_LABEL if title else "Probability")
            for times in self.horizons.values():
                axes.plot(numbers, times[row, columns], color="0.6", lw=0.7)
            for well, own in wells[(wells["ROW"] - row).abs() <= _NEAR_TRACES].groupby("WELL"):
                own = own.sort_values("TWT")
                axes.plot(own[self.along], own["TWT"], color="white", lw=0.8)
                _name(axes, str(well), own[self.along].iloc[0], own["TWT"].iloc[0])
            axes.set_title(title or "Chance of passing the cut-off", fontsize=9)
            axes.set(ylim=(held.max() + 12, held.min() - 12), xlabel=_LABELS[self.along], ylabel="Two-way time (ms)")
            axes.label_outer()
        inline = traces["INLINE"].iloc[grid.traces[row, columns[0]]]
        return [Plot(figure, "Along the line." if self.is_line else f"Inline {inline}, with the wells near it.")]

    def maps(self, interval: str) -> list[Plot]:
        table = self._rows("maps", ("INTERVAL", "==", interval))
        if self.is_line:
            figure = Figure(figsize=(10, 2.8), layout="constrained")
            axes, along = figure.subplots(), table[self.along]
            axes.fill_between(along, table["POROSITY_LOW"], table["POROSITY_HIGH"], color="#D55E00", alpha=0.2, lw=0)
            axes.plot(along, table["POROSITY"], color="#D55E00")
            axes.set(xlabel=_LABELS[self.along], ylabel=POROSITY_LABEL)
            return [Plot(figure, "Mean porosity of the interval, from low to high.")]
        figure = Figure(figsize=(12, 3.3), layout="constrained")
        panels = figure.subplots(1, 4)
        limits = float(table["POROSITY_LOW"].quantile(0.01)), float(table["POROSITY_HIGH"].quantile(0.99))
        for axes, title, column in zip(panels, ("Low", "Middle", "High"), ("_LOW", "", "_HIGH"), strict=False):
            image = self._map(axes, interval, table, f"POROSITY{column}", title, "viridis", limits)
        _bar(image, list(panels[:3]), POROSITY_LABEL)
        _bar(
            self._map(panels[3], interval, table, "PROBABILITY", "Passing the cut-off", "magma", (0, 1)),
            panels[3],
            "Share of the thickness",
        )
        plots = [Plot(figure, "Means over the interval's thickness. Faults are red.")]

        count = self.porosity.table("intervals").set_index("INTERVAL")["layers"][interval]
        shown = np.unique(np.linspace(1, count, _MOST_LAYERS).round().astype(int)).tolist()
        layers = self._rows("layers", ("INTERVAL", "==", interval), ("LAYER", "in", shown))
        figure, panels = _panels(layers["LAYER"].nunique())
        limits = float(layers["POROSITY"].quantile(0.01)), float(layers["POROSITY"].quantile(0.99))
        for axes, (layer, own) in zip(panels, layers.groupby("LAYER"), strict=True):
            image = self._map(axes, interval, own, "POROSITY", f"Layer {layer}", "viridis", limits, names=False)
        _bar(image, panels, POROSITY_LABEL)
        return [*plots, Plot(figure, f"Middle porosity in {len(panels)} of the {count} layers.")]

    def geobodies(self, bodies: pd.DataFrame) -> list[Plot]:
        shown = bodies.head(_MOST_BODIES)
        cells = self._rows("layers", ("GEOBODY", "in", shown["rank"].tolist()))
        if self.is_line:
            figure = Figure(figsize=(10, 4), layout="constrained")
            axes = figure.subplots()
            for body in shown.to_dict("records"):
                own = cells[cells["GEOBODY"] == body["rank"]]
                axes.scatter(own[self.along], own["TWT"], 9, "0.6" if body["drilled"] else "#D55E00", marker="s", lw=0)
                _name(axes, str(body["rank"]), own[self.along].median(), own["TWT"].median())
            axes.set(xlabel=_LABELS[self.along], ylabel="Two-way time (ms)", yinverted=True)
            return [Plot(figure, "The largest geobodies, by rank. Undrilled ones are orange.")]
        figure, panels = _panels(len(shown))
        maps = self.porosity.table("maps", ["INTERVAL", "TRACE", "THICKNESS"])
        for axes, body in zip(panels, shown.to_dict("records"), strict=True):
            layers = cells["TRACE"][cells["GEOBODY"] == body["rank"]].value_counts()
            own = maps[maps["INTERVAL"] == body["INTERVAL"]]
            own = own.assign(BODY=own["TRACE"].map(layers) * own["THICKNESS"])
            own["BODY"] *= body["thickness_m"] / own["BODY"].mean()
            title = f"{body['rank']}. {body['INTERVAL']}{'' if body['drilled'] else ', undrilled'}"
            colours = "Blues" if body["drilled"] else "Oranges"
            _bar(
                self._map(axes, body["INTERVAL"], own, "BODY", title, colours, (0, own["BODY"].max()), names=False),
                axes,
                "",
            )
        return [Plot(figure, "Thickness in metres of the largest geobodies. Undrilled ones are orange.")]

    def _rows(self, table: str, *filters: tuple[str, str, Any]) -> pd.DataFrame:
        frame: pd.DataFrame = pq.read_table(self.porosity.table_path(table), filters=list(filters)).to_pandas()
        return frame

    def _map(
        self, axes: Axes, interval: str, table: pd.DataFrame, column: str, title: str, colours: str,
        limits: tuple[float, float], *, names: bool = True,
    ) -> ScalarMappable:  # fmt: skip
        traces, about = self.survey.traces, self.intervals[interval]
        places = traces.iloc[table["TRACE"]]
        step = about["traces_to_a_column"]
        rows, columns = (places[axis].to_numpy() // step for axis in ("ROW", "COLUMN"))
        grid = np.full([-(-length // step) for length in self.survey.grid.live.shape], np.nan)
        grid[rows, columns] = table[column]
        corners = np.indices([length + 1 for length in grid.shape]).transpose(1, 2, 0) * step - 0.5
        x, y = (corners @ self.survey.to_map[:2] + self.survey.to_map[2]).transpose(2, 0, 1) / 1000
        image = axes.pcolormesh(x, y, grid, cmap=colours, vmin=limits[0], vmax=limits[1], rasterized=True)
        outline = ([0, 0, -1, -1, 0], [0, -1, -1, 0, 0])
        axes.plot(x[outline], y[outline], color="0.6", lw=0.5)
        axes.plot(*traces[["X", "Y"]].to_numpy()[about["faulted"]].T / 1000, ".", color="red", markersize=2)
        for name, path in about["wells"].items():
            east, north = traces[["X", "Y"]].iloc[path].mean() / 1000
            axes.plot(east, north, "o", color="black", markersize=3.5, markerfacecolor="white")
            if names and len(about["wells"]) <= _MOST_NAMES:
                _name(axes, name, east, north)
        axes.set_title(title, fontsize=9)
        axes.set_aspect("equal")
        axes.ticklabel_format(useOffset=False)
        axes.tick_params(labelsize=7)
        axes.locator_params(nbins=4)
        unit = "km" if self.survey.metres_per_unit == 1 else "1000 ft"
        axes.set_xlabel(f"Easting ({unit})", fontsize=7)
        axes.set_ylabel(f"Northing ({unit})", fontsize=7)
        axes.label_outer()
        return image


def _panels(count: int) -> tuple[Figure, list[Axes]]:
    across = min(count, 5)
    down = -(-count // across)
    figure = Figure(figsize=(1.2 + 2.2 * across, 0.4 + 2.1 * down), layout="constrained")
    return figure, [figure.add_subplot(down, across, place + 1) for place in range(count)]


def _bar(image: ScalarMappable, axes: Axes | list[Axes], label: str) -> None:
    figure = (axes[0] if isinstance(axes, list) else axes).figure
    bar = figure.colorbar(image, ax=axes, shrink=0.8)
    bar.set_label(label, fontsize=8)
    bar.ax.tick_params(labelsize=7)


def _name(axes: Axes, text: str, x: float, y: float) -> None:
    box = {"facecolor": "white", "alpha": 0.7, "pad": 0.5, "lw": 0}
    axes.annotate(text, (x, y), (3, 3), textcoords="offset points", fontsize=6, bbox=box)
