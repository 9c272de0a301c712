"""One well's logs and interpretation, on the scales that a petrophysicist expects."""

from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.errors import MissingDataError

# Okabe and Ito's colours, which suit colour-blind readers.
_GREEN = "#009E73"
_BLUE = "#0072B2"
_RED = "#D55E00"
_YELLOW = "#F0E442"
_GREY = "#999999"


class _Curve(NamedTuple):
    name: str
    unit: str
    scale: tuple[float, float]
    """From left to right."""
    colour: str = "black"
    logarithmic: bool = False


_DENSITY = _Curve("RHOB", "g/cm3", (1.95, 2.95), _RED)
_NEUTRON = _Curve("NPHI", "fraction", (0.45, -0.15), _BLUE)
_TRACKS = (
    (_Curve("GR", "API", (0, 150), _GREEN), _Curve("CALI", "in", (6, 26), _GREY)),
    (_Curve("RT", "ohm.m", (0.2, 2000), "black", True), _Curve("RXO", "ohm.m", (0.2, 2000), _GREY, True)),
    (_DENSITY, _NEUTRON),
    (_Curve("DT", "us/ft", (140, 40)),),
    (_Curve("VSH", "fraction", (0, 1)),),
    (_Curve("PHIE", "fraction", (0.5, 0)), _Curve("PHIT", "fraction", (0.5, 0), _GREY)),
    (_Curve("SW", "fraction", (1, 0), _BLUE),),
)
_SCALE_SPACING_PT = 30


def plot_logs(well: str, logs: pd.DataFrame, top_m: float | None, base_m: float | None) -> Figure:
    top, base = logs["MD"].iloc[[0, -1]]
    shown = logs[logs["MD"].between(top if top_m is None else top_m, base if base_m is None else base_m)]
    if len(shown) < 2:
        raise MissingDataError(f"{well} is logged from {top:.0f} to {base:.0f} m. Choose depths between those.")
    tracks = [[curve for curve in track if curve.name in logs] for track in _TRACKS]
    tracks = [track for track in tracks if track]

    figure = plt.figure(figsize=(1 + 1.7 * len(tracks), 10), layout="constrained")
    figure.suptitle(well, parse_math=False)
    panels = figure.subplots(1, len(tracks), sharey=True, squeeze=False)[0]
    for panel, track in zip(panels, tracks, strict=True):
        panel.set_xticks([])
        for place, curve in enumerate(track):
            _draw(panel.twiny(), place, curve, shown)
        _draw_tops(panel, shown, named=panel is panels[-1])
    panels[0].set(ylabel="MD (m)", ylim=(shown["MD"].iloc[-1], shown["MD"].iloc[0]))
    return figure


def _draw(axes: Axes, place: int, curve: _Curve, logs: pd.DataFrame) -> None:
    depth = logs["MD"]
    values = logs[curve.name]
    axes.plot(values, depth, color=curve.colour, linewidth=0.6)
    axes.set(xscale="log" if curve.logarithmic else "linear", xlim=curve.scale)
    axes.set_xticks(curve.scale, [f"{end:g}" for end in curve.scale])
    axes.set_xlabel(f"{curve.name} ({curve.unit})", color=curve.colour, fontsize=8, labelpad=1)
    axes.tick_params(axis="x", which="both", colors=curve.colour, labelsize=7)
    axes.spines["top"].set_position(("outward", place * _SCALE_SPACING_PT))

    if curve == _DENSITY and _NEUTRON.name in logs:
        share_of_track = (logs[_NEUTRON.name] - _NEUTRON.scale[0]) / np.diff(_NEUTRON.scale)[0]
        neutron = _DENSITY.scale[0] + share_of_track * np.diff(_DENSITY.scale)[0]
        axes.fill_betweenx(depth, values, neutron, where=values < neutron, color=_YELLOW, linewidth=0)
    elif curve.name == "VSH":
        axes.fill_betweenx(depth, 0, values, color=_GREY, linewidth=0)
    elif curve.name == "SW" and "PAY" in logs:
        axes.fill_betweenx(depth, 1, values, where=logs["PAY"] == 1, color=_GREEN, linewidth=0, label="pay")
        axes.legend(loc="lower right", fontsize=8)


def _draw_tops(panel: Axes, logs: pd.DataFrame, *, named: bool) -> None:
    zones = logs["ZONE"]
    tops = logs[zones.notna() & (zones != zones.shift())]
    for depth, zone in zip(tops["MD"], tops["ZONE"], strict=True):
        panel.axhline(depth, color="black", linewidth=0.5, linestyle=":")
        if named:
            beside = panel.get_yaxis_transform()
            panel.text(1.04, depth, zone, transform=beside, fontsize=8, va="top", parse_math=False)
