"""Maps of porosity, and the outlines of geobodies."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from petrocore.geostats.porosity import IntervalSummary, PorositySummary, Survey
from petrocore.report.blocks import Plot
from petrocore.report.parts._porosity_statistics import ORANGE, POROSITY_LABEL
from petrocore.seismic.surfaces import SurveyShape
from petrocore.store.artifact import Artifact

_MOST_LAYERS = 10
_MOST_BODIES = 10
_MOST_WELL_NAMES = 15
_PANELS_ACROSS = 5
_RANGE_TITLES = {"POROSITY_LOW": "Low", "POROSITY": "Middle", "POROSITY_HIGH": "High"}


@dataclass(frozen=True)
class _Scale:
    colours: str
    least: float
    most: float


@dataclass(frozen=True)
class Atlas:
    porosity: Artifact
    survey: Survey
    summary: PorositySummary

    @classmethod
    def of(cls, seismic: Artifact, porosity: Artifact, summary: PorositySummary) -> "Atlas":
        shape = seismic.document("survey", SurveyShape)
        return cls(porosity, Survey.of(seismic.table("traces"), shape.row_spacing_m, shape.column_spacing_m), summary)

    @property
    def is_line(self) -> bool:
        return 1 in self.survey.grid.live.shape

    @cached_property
    def along(self) -> str:
        """The number that changes along a row: a line may be a crossline."""
        return "CROSSLINE" if self.survey.traces["CROSSLINE"].nunique() > 1 else "INLINE"

    @property
    def along_label(self) -> str:
        return "Crossline or CDP" if self.along == "CROSSLINE" else "Inline"

    def maps(self, interval: str) -> list[Plot]:
        means = self._rows("maps", ("INTERVAL", "==", interval))
        if self.is_line:
            return [self._profile(means)]
        return [self._mean_maps(interval, means), self._layer_maps(interval)]

    def geobodies(self, bodies: pd.DataFrame) -> Plot:
        shown = bodies.head(_MOST_BODIES)
        cells = self._rows("layers", ("GEOBODY", "in", shown["rank"].tolist()))
        return self._body_section(shown, cells) if self.is_line else self._body_maps(shown, cells)

    def _profile(self, means: pd.DataFrame) -> Plot:
        figure = Figure(figsize=(10, 2.8), layout="constrained")
        axes = figure.subplots()
        along = means[self.along]
        axes.fill_between(along, means["POROSITY_LOW"], means["POROSITY_HIGH"], color=ORANGE, alpha=0.2, lw=0)
        axes.plot(along, means["POROSITY"], color=ORANGE)
        axes.set(xlabel=self.along_label, ylabel=POROSITY_LABEL)
        return Plot(figure, "Mean porosity of the interval, from low to high.")

    def _mean_maps(self, interval: str, means: pd.DataFrame) -> Plot:
        figure = Figure(figsize=(12, 3.3), layout="constrained")
        *range_panels, passing_panel = figure.subplots(1, 4)
        means = means.set_index("TRACE")
        scale = _porosity_scale(means["POROSITY_LOW"], means["POROSITY_HIGH"])
        for axes, (column, title) in zip(range_panels, _RANGE_TITLES.items(), strict=True):
            image = self._map(axes, interval, means[column], title, scale)
        colour_bar(image, range_panels, POROSITY_LABEL)
        image = self._map(passing_panel, interval, means["PROBABILITY"], "Passing the cut-off", _Scale("magma", 0, 1))
        colour_bar(image, passing_panel, "Share of the thickness")
        return Plot(figure, "Means over the interval's thickness. Faults are red.")

    def _layer_maps(self, interval: str) -> Plot:
        count = self.porosity.table("intervals").set_index("INTERVAL")["layers"][interval]
        shown = np.unique(np.linspace(1, count, _MOST_LAYERS).round().astype(int)).tolist()
        cells = self._rows("layers", ("INTERVAL", "==", interval), ("LAYER", "in", shown)).set_index("TRACE")
        figure, panels = _panels(cells["LAYER"].nunique())
        scale = _porosity_scale(cells["POROSITY"], cells["POROSITY"])
        for axes, (layer, in_layer) in zip(panels, cells.groupby("LAYER"), strict=True):
            image = self._map(axes, interval, in_layer["POROSITY"], f"Layer {layer}", scale, well_names=False)
        colour_bar(image, panels, POROSITY_LABEL)
        return Plot(figure, f"Middle porosity in {len(panels)} of the {count} layers.")

    def _body_section(self, bodies: pd.DataFrame, cells: pd.DataFrame) -> Plot:
        figure = Figure(figsize=(10, 4), layout="constrained")
        axes = figure.subplots()
        for body in bodies.to_dict("records"):
            in_body = cells[cells["GEOBODY"] == body["rank"]]
            axes.scatter(in_body[self.along], in_body["TWT"], 9, "0.6" if body["drilled"] else ORANGE, marker="s", lw=0)
            label_point(axes, str(body["rank"]), in_body[self.along].median(), in_body["TWT"].median())
        axes.set(xlabel=self.along_label, ylabel="Two-way time (ms)", yinverted=True)
        return Plot(figure, "The largest geobodies, by rank. Undrilled ones are orange.")

    def _body_maps(self, bodies: pd.DataFrame, cells: pd.DataFrame) -> Plot:
        figure, panels = _panels(len(bodies))
        maps = self.porosity.table("maps", ["INTERVAL", "TRACE", "THICKNESS"]).set_index("TRACE")
        for axes, body in zip(panels, bodies.to_dict("records"), strict=True):
            interval_thickness = maps["THICKNESS"][maps["INTERVAL"] == body["INTERVAL"]]
            layers_in_body = cells["TRACE"][cells["GEOBODY"] == body["rank"]].value_counts()
            thickness = layers_in_body.reindex(interval_thickness.index) * interval_thickness
            thickness *= body["thickness_m"] / thickness.mean()
            title = f"{body['rank']}. {body['INTERVAL']}{'' if body['drilled'] else ', undrilled'}"
            scale = _Scale("Blues" if body["drilled"] else "Oranges", 0, thickness.max())
            colour_bar(self._map(axes, body["INTERVAL"], thickness, title, scale, well_names=False), axes, "")
        return Plot(figure, "Thickness in metres of the largest geobodies. Undrilled ones are orange.")

    def _rows(self, table: str, *filters: tuple[str, str, Any]) -> pd.DataFrame:
        frame: pd.DataFrame = pq.read_table(self.porosity.table_path(table), filters=list(filters)).to_pandas()
        return frame

    def _map(
        self, axes: Axes, interval: str, by_trace: pd.Series, title: str, scale: _Scale, *, well_names: bool = True
    ) -> ScalarMappable:
        summary = self.summary.intervals[interval]
        step = summary.traces_to_a_column
        rows, columns = self.survey.traces[["ROW", "COLUMN"]].to_numpy()[by_trace.index].T // step
        values = np.full([-(-length // step) for length in self.survey.grid.live.shape], np.nan)
        values[rows, columns] = by_trace
        row_edges, column_edges = (np.arange(length + 1.0) * step - 0.5 for length in values.shape)
        x, y = self.survey.corners(row_edges, column_edges).transpose(2, 0, 1) / 1000
        image = axes.pcolormesh(x, y, values, cmap=scale.colours, vmin=scale.least, vmax=scale.most, rasterized=True)
        outline = ([0, 0, -1, -1, 0], [0, -1, -1, 0, 0])
        axes.plot(x[outline], y[outline], color="0.6", lw=0.5)
        self._mark_faults_and_wells(axes, summary, well_names=well_names)
        axes.set_title(title, fontsize=9)
        _map_axes(axes, unit="km" if self.survey.metres_per_unit == 1 else "1000 ft")
        return image

    def _mark_faults_and_wells(self, axes: Axes, summary: IntervalSummary, *, well_names: bool) -> None:
        positions = self.survey.traces[["X", "Y"]]
        axes.plot(*positions.to_numpy()[summary.faulted].T / 1000, ".", color="red", markersize=2)
        for name, traces in summary.wells.items():
            east, north = positions.iloc[traces].mean() / 1000
            axes.plot(east, north, "o", color="black", markersize=3.5, markerfacecolor="white")
            if well_names and len(summary.wells) <= _MOST_WELL_NAMES:
                label_point(axes, name, east, north)


def _porosity_scale(low: pd.Series, high: pd.Series) -> _Scale:
    """A few extreme cells must not wash out the rest."""
    return _Scale("viridis", float(low.quantile(0.01)), float(high.quantile(0.99)))


def _map_axes(axes: Axes, unit: str) -> None:
    axes.set_aspect("equal")
    axes.ticklabel_format(useOffset=False)
    axes.tick_params(labelsize=7)
    axes.locator_params(nbins=4)
    axes.set_xlabel(f"Easting ({unit})", fontsize=7)
    axes.set_ylabel(f"Northing ({unit})", fontsize=7)
    axes.label_outer()


def _panels(count: int) -> tuple[Figure, list[Axes]]:
    across = min(count, _PANELS_ACROSS)
    down = -(-count // across)
    figure = Figure(figsize=(1.2 + 2.2 * across, 0.4 + 2.1 * down), layout="constrained")
    return figure, [figure.add_subplot(down, across, place + 1) for place in range(count)]


def colour_bar(image: ScalarMappable, axes: Axes | list[Axes], label: str) -> None:
    figure = (axes[0] if isinstance(axes, list) else axes).figure
    bar = figure.colorbar(image, ax=axes, shrink=0.8)
    bar.set_label(label, fontsize=8)
    bar.ax.tick_params(labelsize=7)


def label_point(axes: Axes, text: str, x: float, y: float) -> None:
    box = {"facecolor": "white", "alpha": 0.7, "pad": 0.5, "lw": 0}
    axes.annotate(text, (x, y), (3, 3), textcoords="offset points", fontsize=6, bbox=box)
