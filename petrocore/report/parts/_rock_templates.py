"""The field's logs on rock-physics templates."""

from typing import Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore import rockphysics as rp
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.artifact import Artifact
from petrocore.store.finished import Finished

_MOST_WELLS = 24
_MOST_POINTS = 2500
_FEWEST_POINTS = 20
_EFFECTIVE_MPA_M = 0.012
"""Overburden less hydrostatic pressure, per metre of burial."""
_LEAST_PRESSURE_MPA = 1.0
# The samples by which the sand line is chosen.
_MOST_SHALE_VOLUME = 0.3
_LEAST_POROSITY = 0.1

_SANDS: tuple[Literal["soft", "stiff"], ...] = ("soft", "stiff")
_COLUMNS_BY_STAGE = {
    "elastic": ["VP", "VS", "RHO", "VP_SOURCE", "VS_SOURCE"],
    "qc": ["TVD"],
    "petrophysics": ["PHIT", "VSH", "SW"],
}
_AXIS_LABELS = {
    "acoustic_impedance": "Acoustic impedance (m/s × g/cm³)",
    "vp_vs": "Vp/Vs",
    "lambda_rho": "λρ (GPa × g/cm³)",
    "mu_rho": "μρ (GPa × g/cm³)",
    "vs": "Vs (m/s)",
    "vp": "Vp (m/s)",
    "porosity": "Total porosity (fraction)",
}
_CROSSPLOTS = (("acoustic_impedance", "vp_vs"), ("lambda_rho", "mu_rho"), ("vs", "vp"), ("porosity", "vp"))
_COLOURS = {
    "porosity": ("Total porosity", "viridis"),
    "VSH": ("Shale volume", "cividis_r"),
    "SW": ("Water saturation", "plasma_r"),
    "TVD": ("TVD (m)", "viridis_r"),
}
_LINES = {"shale": "#555555", "brine sand": "#000000", "oil": "#009E73", "gas": "#D55E00"}


def template_part(finished: Finished) -> list[Part]:
    elastic = finished.each("well", "elastic")
    with_shear = [well for well, qc in finished.each("well", "qc").items() if well in elastic and _has_shear(qc)]
    wells = (with_shear or list(elastic))[:_MOST_WELLS]
    points = _points(finished, wells, measured_shear=bool(with_shear))
    if len(points) < _FEWEST_POINTS:
        return []

    conditions = elastic[wells[0]].document("conditions", rp.TemplateConditions)
    burial_m = points["TVD"].median() - conditions.ground_tvd_m
    pressure = max(_EFFECTIVE_MPA_M * burial_m, _LEAST_PRESSURE_MPA)
    brine = rp.Fluid(*conditions.brine)
    hydrocarbons = {"oil": rp.Fluid(*conditions.oil), "gas": rp.Fluid(*conditions.gas)}
    templates = {sand: rp.template(pressure, hydrocarbons=hydrocarbons, brine=brine, sand=sand) for sand in _SANDS}
    sand = min(_SANDS, key=lambda sand: _misfit(templates[sand], points))

    basis = "Samples with measured Vp and Vs" if with_shear else "No well has a shear log, so Vs here is itself a model"
    note = (
        f"{basis}. The lines are for shale and for {sand} quartz sand at {pressure:.0f} MPa effective pressure, with "
        f"the fluids of {wells[0]}. Dots mark every 5 % of porosity, up to 40 %, and the branches run from brine to "
        "oil and gas. Carbonates lie off these lines."
    )
    blocks: list[Text | Plot | Listing] = [Text(note, warning=not with_shear)]
    for x, y in _CROSSPLOTS:
        if points[x].notna().any():
            caption = f"{_AXIS_LABELS[y]} against {_AXIS_LABELS[x]}."
            blocks.append(Plot(_figure(points, templates[sand], x, y), caption))
    return [Part("Rock-physics templates", blocks)]


def _has_shear(qc: Artifact) -> bool:
    return bool(qc.table("logs", ["DTS"]).notna().any(axis=None))


def _points(finished: Finished, wells: list[str], *, measured_shear: bool) -> pd.DataFrame:
    """A sample of these wells' measured rock, shuffled so that no well is drawn over the others."""
    samples = []
    for well in wells:
        logs = _logs(finished, well)
        logs = logs[logs["VP_SOURCE"] == "measured"]
        if measured_shear:
            logs = logs[logs["VS_SOURCE"] == "measured"]
        samples.append(logs.sample(min(len(logs), _MOST_POINTS // len(wells)), random_state=0))
    logs = pd.concat(samples).reindex(columns=["VP", "VS", "RHO", "TVD", "PHIT", "VSH", "SW"])
    logs = logs.sample(frac=1, random_state=0, ignore_index=True)
    rock = rp.Elastic(logs["VP"].to_numpy(float), logs["VS"].to_numpy(float), logs["RHO"].to_numpy(float))
    return rock.to_frame().assign(porosity=logs["PHIT"], VSH=logs["VSH"], SW=logs["SW"], TVD=logs["TVD"])


def _logs(finished: Finished, well: str) -> pd.DataFrame:
    tables = []
    for stage, columns in _COLUMNS_BY_STAGE.items():
        artifact = finished.get("well", stage, well)
        if artifact:
            tables.append(artifact.table("logs", columns))
    return pd.concat(tables, axis=1)


def _misfit(template: pd.DataFrame, points: pd.DataFrame) -> float:
    """Of the brine-sand line to the clean, porous samples."""
    line = template[template["line"] == "brine sand"]
    sand = points[(points["VSH"] < _MOST_SHALE_VOLUME) & (points["porosity"] > _LEAST_POROSITY)]
    return float((sand["vs"] - np.interp(sand["porosity"], line["porosity"], line["vs"])).abs().sum())


def _figure(points: pd.DataFrame, template: pd.DataFrame, x: str, y: str) -> Figure:
    colours = {name: style for name, style in _COLOURS.items() if points[name].notna().any()}
    figure = Figure(figsize=(3.5 * len(colours) + 0.6, 4.4))
    figure.subplots_adjust(left=0.75 / figure.get_figwidth(), right=0.99, bottom=0.12, top=0.83, wspace=0.08)
    panels = figure.subplots(1, len(colours), sharex=True, sharey=True, squeeze=False)[0]
    for axes, (name, (label, colour_map)) in zip(panels, colours.items(), strict=True):
        dots = axes.scatter(points[x], points[y], c=points[name], s=4, cmap=colour_map, linewidths=0, rasterized=True)
        figure.colorbar(dots, cax=axes.inset_axes((0.08, 1.03, 0.84, 0.04)), location="top", label=label)
        _draw_lines(axes, template, x, y)
        axes.set_xlabel(_AXIS_LABELS[x])
        axes.locator_params(axis="x", nbins=5)
    panels[0].set_ylabel(_AXIS_LABELS[y])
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
