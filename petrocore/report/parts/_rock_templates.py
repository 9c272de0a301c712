"""The field's logs on rock-physics templates."""

from typing import Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore import rockphysics as rp
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.finished import Finished

_MOST_WELLS, _MOST_POINTS = 24, 2500
_EFFECTIVE_MPA_M = 0.012
"""Overburden less hydrostatic pressure, per metre of burial."""

_PLOTS = (
    ("acoustic_impedance", "Acoustic impedance (m/s × g/cm³)", "vp_vs", "Vp/Vs"),
    ("lambda_rho", "λρ (GPa × g/cm³)", "mu_rho", "μρ (GPa × g/cm³)"),
    ("vs", "Vs (m/s)", "vp", "Vp (m/s)"),
    ("porosity", "Total porosity (fraction)", "vp", "Vp (m/s)"),
)
_COLOURS = {
    "porosity": ("Total porosity", "viridis"),
    "VSH": ("Shale volume", "cividis_r"),
    "SW": ("Water saturation", "plasma_r"),
    "TVD": ("TVD (m)", "viridis_r"),
}
_LINES = {"shale": "#555555", "brine sand": "#000000", "oil": "#009E73", "gas": "#D55E00"}


def template_part(finished: Finished) -> list[Part]:
    points, measured, well = _points(finished)
    if len(points) < 20:
        return []
    conditions = finished.each("well", "elastic")[well].document("conditions", rp.TemplateConditions)
    pressure = max(_EFFECTIVE_MPA_M * (points["TVD"].median() - conditions.ground_tvd_m), 1.0)
    fluids = {name: rp.Fluid(*getattr(conditions, name)) for name in ("brine", "oil", "gas")}
    brine = fluids.pop("brine")
    kinds: tuple[Literal["soft", "stiff"], ...] = ("soft", "stiff")
    templates = {kind: rp.template(pressure, hydrocarbons=fluids, brine=brine, sand=kind) for kind in kinds}
    sand = min(kinds, key=lambda kind: _misfit(templates[kind], points))
    basis = "Samples with measured Vp and Vs" if measured else "No well has a shear log, so Vs here is itself a model"
    note = (
        f"{basis}. The lines are for shale and for {sand} quartz sand at {pressure:.0f} MPa effective pressure, with "
        f"the fluids of {well}. Dots mark every 5 % of porosity, up to 40 %, and the branches run from brine to oil "
        "and gas. Carbonates lie off these lines."
    )
    blocks: list[Text | Plot | Listing] = [Text(note, warning=not measured)]
    blocks += [
        Plot(_figure(points, templates[sand], *plot), f"{plot[3]} against {plot[1]}.")
        for plot in _PLOTS
        if points[plot[0]].notna().any()
    ]
    return [Part("Rock-physics templates", blocks)]


def _points(finished: Finished) -> tuple[pd.DataFrame, bool, str]:
    """A sample of the field's rock; whether its shear is measured; and the first well in it."""
    elastic = finished.each("well", "elastic")
    with_shear = [
        well
        for well, qc in finished.each("well", "qc").items()
        if well in elastic and qc.table("logs", ["DTS"]).notna().any(axis=None)
    ]
    wells = (with_shear or list(elastic))[:_MOST_WELLS]
    parts = []
    for well in wells:
        wanted = {
            "elastic": ["VP", "VS", "RHO", "VP_SOURCE", "VS_SOURCE"],
            "qc": ["TVD"],
            "petrophysics": ["PHIT", "VSH", "SW"],
        }
        tables = [
            artifact.table("logs", columns)
            for stage, columns in wanted.items()
            if (artifact := finished.get("well", stage, well))
        ]
        logs = pd.concat(tables, axis=1)
        logs = logs[(logs["VP_SOURCE"] == "measured") & ((logs["VS_SOURCE"] == "measured") | (not with_shear))]
        parts.append(logs.sample(min(len(logs), _MOST_POINTS // len(wells)), random_state=0))
    logs = pd.concat(parts).reindex(columns=["VP", "VS", "RHO", "TVD", "PHIT", "VSH", "SW"])
    logs = logs.sample(frac=1, random_state=0, ignore_index=True)
    rock = rp.Elastic(*(logs[name].to_numpy(float) for name in ("VP", "VS", "RHO"))).to_frame()
    return (
        rock.assign(porosity=logs["PHIT"], VSH=logs["VSH"], SW=logs["SW"], TVD=logs["TVD"]),
        bool(with_shear),
        wells[0],
    )


def _misfit(template: pd.DataFrame, points: pd.DataFrame) -> float:
    """Of the brine-sand line to the clean, porous samples."""
    line, sand = template[template["line"] == "brine sand"], points[(points["VSH"] < 0.3) & (points["porosity"] > 0.1)]
    return float((sand["vs"] - np.interp(sand["porosity"], line["porosity"], line["vs"])).abs().sum())


def _figure(points: pd.DataFrame, template: pd.DataFrame, x: str, x_label: str, y: str, y_label: str) -> Figure:
    colours = {name: style for name, style in _COLOURS.items() if points[name].notna().any()}
    figure = Figure(figsize=(3.5 * len(colours) + 0.6, 4.4))
    figure.subplots_adjust(left=0.75 / figure.get_figwidth(), right=0.99, bottom=0.12, top=0.83, wspace=0.08)
    panels = figure.subplots(1, len(colours), sharex=True, sharey=True, squeeze=False)[0]
    for axes, (name, (label, colour_map)) in zip(panels, colours.items(), strict=True):
        dots = axes.scatter(points[x], points[y], c=points[name], s=4, cmap=colour_map, linewidths=0, rasterized=True)
        figure.colorbar(dots, cax=axes.inset_axes((0.08, 1.03, 0.84, 0.04)), location="top", label=label)
        _draw_lines(axes, template, x, y)
        axes.set_xlabel(x_label)
        axes.locator_params(axis="x", nbins=5)
    panels[0].set_ylabel(y_label)
    panels[0].legend(fontsize=8, loc="upper right" if y == "vp_vs" or x == "porosity" else "upper left")
    return figure


def _draw_lines(axes: Axes, template: pd.DataFrame, x: str, y: str) -> None:
    for name, colour in _LINES.items():
        line = template[template["line"] == name]
        if name in ("shale", "brine sand"):
            axes.plot(line[x], line[y], "--" if name == "shale" else "-", marker=".", color=colour, lw=1, label=name)
            continue
        for place, (_, branch) in enumerate(line.groupby("porosity")):
            axes.plot(branch[x], branch[y], color=colour, lw=0.9, label=None if place else name)
