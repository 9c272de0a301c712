"""The figures of core plugs."""

import itertools
import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from petrocore.lab import MATRIX_SLOWNESS, PressureFit
from petrocore.rockphysics import raymer_velocity, wyllie_velocity

Style = dict[str, Any]

_ORANGE = "#E69F00"
_BLUE = "#0072B2"
_COLOURS = (_ORANGE, _BLUE, "#009E73", "#CC79A7", "#56B4E9", "#666666")
_RED = "#D00000"
_SUSPECT_RING: Style = {"marker": "o", "markersize": 10, "fillstyle": "none", "color": _RED, "linestyle": ""}
_LEG_MARKERS = {"loading": "o", "unloading": "v"}
_LEG_LINES = {"loading": "-", "unloading": "--"}
_PANELS_ACROSS = 4
_MOST_PRESSURE_TICKS = 6
_PICKETT_RATIOS = (1.6, 1.8, 1.9)
_AXIS_LABELS = {
    "vp_m_s": "Vp, m/s",
    "vs_m_s": "Vs, m/s",
    "porosity": "Porosity, fraction",
    "wet_vp_m_s": "Vp when full of water, m/s",
}
_SQUARES: Style = {"marker": "s", "markersize": 4, "linestyle": ""}
_MODULI: dict[str, tuple[str, Style]] = {
    "K dry": ("dry_bulk_gpa", {"color": _BLUE, "linestyle": ":"}),
    "K Gassmann": ("gassmann_bulk_gpa", {"color": _BLUE}),
    "K saturated": ("measured_bulk_gpa", {"color": _BLUE, **_SQUARES}),
    "G dry": ("shear_gpa", {"color": _ORANGE}),
    "G saturated": ("measured_shear_gpa", {"color": _ORANGE, **_SQUARES}),
}


def pressure_figure(core: pd.DataFrame, fits: pd.DataFrame | None, plugs: list[str], wave: str) -> Figure:
    """One of vp and vs against pressure, with a panel per plug."""
    figure, panels = _panels(plugs, height=2.1)
    colours = _colours(core["fluid"])
    column = f"{wave}_m_s"
    for axes, plug in zip(panels, plugs, strict=True):
        measurements = core[core["plug"] == plug]
        for (fluid, cycle), leg in measurements.groupby(["fluid", "cycle"]):
            marker = _LEG_MARKERS[str(cycle)]
            axes.plot(leg["pressure_psi"], leg[column], marker, color=colours[str(fluid)], markersize=3)
        if fits is not None:
            _draw_pressure_fits(axes, fits[(fits["plug"] == plug) & (fits["wave"] == wave)], colours)
        suspects = measurements[measurements["suspect_waves"].str.contains(wave.removeprefix("v"), na=False)]
        axes.plot(suspects["pressure_psi"], suspects[column], **_SUSPECT_RING)
        axes.margins(0.06, 0.1)
    figure.supxlabel("Pressure, psi", fontsize=10)
    figure.supylabel(f"{wave.capitalize()}, m/s", fontsize=10)
    legend: dict[str, Style] = {fluid: {"color": colour} for fluid, colour in colours.items()}
    for name, marker in _LEG_MARKERS.items():
        legend[name] = {"marker": marker, "linestyle": _LEG_LINES[name], "color": "grey"}
    _legend(figure, legend | {"suspect": _SUSPECT_RING})
    return figure


def _draw_pressure_fits(axes: Axes, fits: pd.DataFrame, colours: dict[str, str]) -> None:
    for fit in fits.to_dict("records"):
        law = PressureFit(fit["a_m_s"], fit["k_m_s_psi"], fit["b_m_s"], fit["d_per_psi"], fit["rms_m_s"])
        pressure = np.linspace(fit["from_psi"], fit["to_psi"], 40)
        axes.plot(pressure, law.velocity(pressure), _LEG_LINES[fit["cycle"]], color=colours[fit["fluid"]], lw=1)


def gather_figure(traces: pd.DataFrame) -> Figure:
    """The traces of one leg, side by side in order of pressure, with a panel per wave."""
    waves = sorted(traces["wave"].unique())
    figure, panels = _panels([wave.upper() for wave in waves], height=4.0)
    for axes, wave in zip(panels, waves, strict=True):
        samples = traces[traces["wave"] == wave]
        pressures = np.unique(samples["pressure_psi"])
        picks = samples["pick_us"].dropna()
        if len(picks):
            samples = samples[samples["time_us"].between(0.8 * picks.min(), 1.2 * picks.max())]
        for _, trace in samples.groupby("file"):
            _draw_wiggle(axes, trace, place=int(np.searchsorted(pressures, trace["pressure_psi"].iloc[0])))
        step = math.ceil(len(pressures) / _MOST_PRESSURE_TICKS)
        axes.set_xticks(range(0, len(pressures), step), [f"{pressure:.0f}" for pressure in pressures[::step]])
        axes.set(xlabel="Pressure, psi", ylabel="Time, µs")
        axes.invert_yaxis()
    return figure


def _draw_wiggle(axes: Axes, trace: pd.DataFrame, place: int) -> None:
    swing = (trace["amplitude"] - trace["amplitude"].median()).to_numpy()
    wiggle = place + 0.45 * swing / (np.abs(swing).max() or 1)
    axes.plot(wiggle, trace["time_us"], color="black", linewidth=0.6)
    axes.fill_betweenx(trace["time_us"], place, np.maximum(wiggle, place), color="black", linewidth=0)
    pick_us = trace["pick_us"].iloc[0]
    axes.plot([place - 0.4, place + 0.4], [pick_us, pick_us], color=_RED, linewidth=1)


def crossplots(plugs: pd.DataFrame, trends: pd.DataFrame | None) -> Figure:
    """Vs against Vp, and Vp as measured and when full of water against porosity."""
    figure = Figure(figsize=(12, 4.6), layout="constrained")
    colours = _colours(plugs["lithology"])
    velocities, as_measured, when_wet = figure.subplots(1, 3)
    _draw_crossplot(velocities, plugs, trends, "vp_m_s", "vs_m_s")
    _draw_crossplot(as_measured, plugs, trends, "porosity", "vp_m_s")
    _draw_crossplot(when_wet, plugs, trends, "porosity", "wet_vp_m_s")
    if plugs["vp_m_s"].notna().any():
        _draw_pickett_ratios(velocities, plugs["vp_m_s"])
    if plugs["porosity"].notna().any():
        _draw_transforms(when_wet, plugs["porosity"], colours)
    legend: dict[str, Style] = {name: {"color": colour, "marker": "o", "ls": ""} for name, colour in colours.items()}
    for name, line in (("fitted", "-"), ("Wyllie", ":"), ("Raymer", "--")):
        legend[name] = {"color": "grey", "ls": line}
    _legend(figure, legend)
    return figure


def _draw_crossplot(axes: Axes, plugs: pd.DataFrame, trends: pd.DataFrame | None, x: str, y: str) -> None:
    colours = _colours(plugs["lithology"])
    for (lithology, fluid, doubtful), group in plugs.groupby(["lithology", "fluid", "doubtful_plug"]):
        marker = "o" if fluid == "dry" else "s"
        axes.plot(group[x], group[y], "x" if doubtful else marker, color=colours[str(lithology)], markersize=5)
    if trends is not None:
        for line in trends[(trends["x"] == x) & (trends["y"] == y)].to_dict("records"):
            ends = np.array([line["x_from"], line["x_to"]])
            axes.plot(ends, line["slope"] * ends + line["intercept"], color=colours[line["lithology"]], linewidth=1.5)
    axes.set(xlabel=_AXIS_LABELS[x], ylabel=_AXIS_LABELS[y])


def _draw_pickett_ratios(axes: Axes, vp: "pd.Series[float]") -> None:
    ends = np.array([0.95 * vp.min(), 1.03 * vp.max()])
    for ratio in _PICKETT_RATIOS:
        axes.plot(ends, ends / ratio, color="#BBBBBB", linewidth=0.7, zorder=0)
        axes.annotate(f"Vp/Vs {ratio}", (ends[1], ends[1] / ratio), fontsize=7, ha="right", color="#666666")


def _draw_transforms(axes: Axes, of_plugs: "pd.Series[float]", colours: dict[str, str]) -> None:
    porosity = np.linspace(max(of_plugs.min() - 0.03, 0), of_plugs.max() + 0.03, 30)
    for lithology, colour in colours.items():
        if lithology in MATRIX_SLOWNESS:
            slowness = MATRIX_SLOWNESS[lithology]
            axes.plot(porosity, wyllie_velocity(porosity, matrix_slowness=slowness), ":", color=colour, linewidth=1)
            axes.plot(porosity, raymer_velocity(porosity, matrix_slowness=slowness), "--", color=colour, linewidth=1)


def gassmann_figure(compared: pd.DataFrame) -> Figure:
    """The predicted and the measured moduli against pressure, with a panel per plug and fluid."""
    groups = list(compared.groupby(["plug", "fluid"]))[: 2 * _PANELS_ACROSS]
    figure, panels = _panels([f"{plug}, {fluid}" for (plug, fluid), _ in groups], height=3.2)
    for axes, (_, rows) in zip(panels, groups, strict=True):
        cycle = "loading" if (rows["cycle"] == "loading").any() else "unloading"
        leg = rows[rows["cycle"] == cycle].sort_values("pressure_psi")
        for column, style in _MODULI.values():
            axes.plot(leg["pressure_psi"], leg[column], **style)
        axes.set(xlabel="Pressure, psi", ylabel="Modulus, GPa")
    _legend(figure, {name: style for name, (_, style) in _MODULI.items()})
    return figure


def _panels(titles: list[str], height: float) -> tuple[Figure, list[Axes]]:
    across = min(len(titles), _PANELS_ACROSS)
    down = math.ceil(len(titles) / across)
    figure = Figure(figsize=(max(3 * across, 7), height * down + 0.6), layout="constrained")
    panels = [figure.add_subplot(down, across, place + 1) for place in range(len(titles))]
    for axes, title in zip(panels, titles, strict=True):
        axes.set_title(title, fontsize=9, parse_math=False)
        axes.tick_params(labelsize=8)
    return figure, panels


def _legend(figure: Figure, entries: dict[str, Style]) -> None:
    handles = [Line2D([], [], **style) for style in entries.values()]
    legend = figure.legend(handles, list(entries), loc="outside upper center", ncols=8, frameon=False, fontsize=9)
    for text in legend.get_texts():
        text.set_parse_math(False)


def _colours(names: "pd.Series[str]") -> dict[str, str]:
    return dict(zip(dict.fromkeys(names), itertools.cycle(_COLOURS), strict=False))
