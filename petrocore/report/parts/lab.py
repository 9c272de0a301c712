"""Core plugs: velocity against pressure, the gathers, the crossplots and Gassmann."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from petrocore.lab import MATRIX_SLOWNESS, PressureFit
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.rockphysics import raymer_velocity, wyllie_velocity
from petrocore.store.finished import Finished

_COLOURS = ("#E69F00", "#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#666666")
_SUSPECT = "#D00000"
_LEGS = {"loading": ("o", "-"), "unloading": ("v", "--")}
_ACROSS, _MOST_PLUGS, _MOST_GATHERS, _MOST_ROWS = 4, 24, 4, 100
_UNSTATED = "not stated"


def field_parts(finished: Finished) -> list[Part]:
    if (lab := finished.get("field", "lab")) is None:
        return []
    core, plugs = lab.table("core"), lab.table("plugs").fillna({"lithology": _UNSTATED})
    fits, gassmann, trends, gather = (
        lab.table(name) if lab.has(name) else None for name in ("pressure", "gassmann", "trends", "gather")
    )
    suspects, doubtful = core[core["suspect"]], plugs[plugs["doubtful_plug"]].drop_duplicates("plug")
    text = f"{len(core)} measurements of {core['plug'].nunique()} plugs; {len(suspects)} with a suspect pick."
    text += "".join(f" {row.plug} is doubtful: {row.doubt}." for row in doubtful.head(5).itertuples())
    verdict = Text(text, warning=len(suspects) + len(doubtful) > 0)
    blocks: list[Text | Plot | Listing] = [verdict]

    # Of many plugs, those with most to look at.
    shown = sorted(core.groupby("plug")["suspect"].sum().nlargest(_MOST_PLUGS).index)
    some = f" {len(shown)} of the plugs are shown." if len(shown) < core["plug"].nunique() else ""
    for wave, name in (("vp", "Vp"), ("vs", "Vs, the mean of the polarisations,")):
        if core[f"{wave}_m_s"].notna().any():
            caption = f"{name} against pressure. Lines are V = A + K P - B exp(-D P), without suspect picks.{some}"
            blocks.append(Plot(_against_pressure(core, fits, shown, wave), caption))
    if len(suspects):
        listed = suspects[["plug", "fluid", "cycle", "pressure_psi", "suspect_waves", "p_us", "s1_us", "s2_us", "file"]]
        blocks.append(Listing(listed.head(_MOST_ROWS), "Suspect picks. They stay in the results, and are in no fit."))
    gathers = [] if gather is None else [*gather.groupby(["plug", "fluid", "cycle"])]
    for (plug, fluid, cycle), traces in gathers[:_MOST_GATHERS]:
        caption = f"Oscilloscope traces of {plug}, {fluid}, {cycle}, each scaled to its own peak, with the picks."
        blocks.append(Plot(_gather(traces), caption))
    caption = (
        "Each plug at its reference pressure: circles dry, squares saturated, crosses doubtful and not fitted. Wyllie "
        "and Raymer describe rock full of water, so on the right dry plugs are filled by Gassmann."
    )
    blocks.append(Plot(_crossplots(plugs, trends), caption))
    if trends is not None:
        caption = "Lines across plugs, y = slope x + intercept. With few plugs or a low r2, they predict little."
        blocks.append(Listing(trends.drop(columns=["x_from", "x_to"]).round(2), caption))
    if gassmann is not None and len(compared := gassmann.dropna(subset="measured_bulk_gpa")):
        caption = (
            "Gassmann on the dry plug against the saturated plug, on the loading leg where there is one. At ultrasonic "
            "frequency a saturated plug is usually stiffer than predicted; a lower shear modulus suggests softening."
        )
        blocks.append(Plot(_gassmann(compared), caption))
    stated = plugs[plugs["lithology"].isin(list(MATRIX_SLOWNESS)) & plugs["vp_vs_lithology"].notna()]
    if len(stated):
        agree = int((stated["lithology"] == stated["vp_vs_lithology"]).sum())
        text = f"Vp/Vs alone names the lithology rightly in {agree} of {len(stated)} cases."
        blocks.append(Text(f"{text} Pickett's ratios are for saturated rock: dry limestone reads as dolomite."))
    blocks.append(Listing(_plug_listing(plugs), "Each plug at its reference pressure. Hysteresis is the widest gap."))
    return [Part("Core plugs", blocks, verdict)]


def _plug_listing(plugs: pd.DataFrame) -> pd.DataFrame:
    listed = plugs[["plug", "fluid", "lithology"]].rename(columns=str.capitalize)
    for column, heading, factor, digits in (
        ("porosity", "Porosity, %", 100, 1), ("pressure_psi", "Pressure, psi", 1, 0), ("vp_m_s", "Vp, m/s", 1, 0),
        ("vs_m_s", "Vs, m/s", 1, 0), ("vp_vs", "Vp/Vs", 1, 2), ("shear_anisotropy", "Anisotropy, %", 100, 1),
        ("bulk_gpa", "K, GPa", 1, 1), ("shear_gpa", "G, GPa", 1, 1), ("vp_hysteresis", "Vp hysteresis, %", 100, 1),
    ):  # fmt: skip
        listed[heading] = (plugs[column] * factor).round(digits)
    return listed.assign(**{"Lithology by Vp/Vs": plugs["vp_vs_lithology"]}).head(_MOST_ROWS)


def _panels(titles: list[str], height: float) -> tuple[Figure, list[Axes]]:
    across = min(len(titles), _ACROSS)
    down = -(-len(titles) // across)
    figure = Figure(figsize=(max(3 * across, 7), height * down + 0.6), layout="constrained")
    panels = [figure.add_subplot(down, across, place + 1) for place in range(len(titles))]
    for axes, title in zip(panels, titles, strict=True):
        axes.set_title(title, fontsize=9, parse_math=False)
        axes.tick_params(labelsize=8)
    return figure, panels


def _legend(figure: Figure, entries: dict[str, dict[str, Any]]) -> None:
    handles = [Line2D([], [], **style) for style in entries.values()]
    legend = figure.legend(handles, list(entries), loc="outside upper center", ncols=8, frameon=False, fontsize=9)
    for text in legend.get_texts():
        text.set_parse_math(False)


def _colours(names: "pd.Series[str]") -> dict[str, str]:
    return {name: _COLOURS[index % len(_COLOURS)] for index, name in enumerate(dict.fromkeys(names))}


def _against_pressure(core: pd.DataFrame, fits: pd.DataFrame | None, shown: list[str], wave: str) -> Figure:
    figure, panels = _panels(shown, 2.1)
    colours, column = _colours(core["fluid"]), f"{wave}_m_s"
    ring: dict[str, Any] = {"marker": "o", "markersize": 10, "fillstyle": "none", "color": _SUSPECT, "linestyle": ""}
    for axes, plug in zip(panels, shown, strict=True):
        own = core[core["plug"] == plug]
        for (fluid, cycle), leg in own.groupby(["fluid", "cycle"]):
            axes.plot(leg["pressure_psi"], leg[column], _LEGS[str(cycle)][0], color=colours[str(fluid)], markersize=3)
        for fit in [] if fits is None else fits[(fits["plug"] == plug) & (fits["wave"] == wave)].to_dict("records"):
            law = PressureFit(*(fit[name] for name in ("a_m_s", "k_m_s_psi", "b_m_s", "d_per_psi", "rms_m_s")))
            pressure = np.linspace(fit["from_psi"], fit["to_psi"], 40)
            axes.plot(pressure, law.velocity(pressure), _LEGS[fit["cycle"]][1], color=colours[fit["fluid"]], lw=1)
        suspect = own[own["suspect_waves"].str.contains(wave[1], na=False)]
        axes.plot(suspect["pressure_psi"], suspect[column], **ring)
        axes.margins(0.06, 0.1)
    figure.supxlabel("Pressure, psi", fontsize=10)
    figure.supylabel(f"{wave.capitalize()}, m/s", fontsize=10)
    legs = {leg: {"marker": marker, "linestyle": line, "color": "grey"} for leg, (marker, line) in _LEGS.items()}
    _legend(figure, {fluid: {"color": colour} for fluid, colour in colours.items()} | legs | {"suspect": ring})
    return figure


def _gather(traces: pd.DataFrame) -> Figure:
    waves = sorted(traces["wave"].unique())
    figure, panels = _panels([wave.upper() for wave in waves], 4.0)
    for axes, wave in zip(panels, waves, strict=True):
        own = traces[traces["wave"] == wave]
        pressures = np.unique(own["pressure_psi"])
        picks = own["pick_us"].dropna()
        if len(picks):
            own = own[own["time_us"].between(0.8 * picks.min(), 1.2 * picks.max())]
        for _, trace in own.groupby("file"):
            time, place = trace["time_us"], int(np.searchsorted(pressures, trace["pressure_psi"].iloc[0]))
            swing = (trace["amplitude"] - trace["amplitude"].median()).to_numpy()
            wiggle = place + 0.45 * swing / (np.abs(swing).max() or 1)
            axes.plot(wiggle, time, color="black", linewidth=0.6)
            axes.fill_betweenx(time, place, np.maximum(wiggle, place), color="black", linewidth=0)
            axes.plot([place - 0.4, place + 0.4], [trace["pick_us"].iloc[0]] * 2, color=_SUSPECT, linewidth=1)
        every = -(-len(pressures) // 6)
        axes.set_xticks(range(0, len(pressures), every), [f"{each:.0f}" for each in pressures[::every]])
        axes.set(xlabel="Pressure, psi", ylabel="Time, µs")
        axes.invert_yaxis()
    return figure


def _crossplots(plugs: pd.DataFrame, trends: pd.DataFrame | None) -> Figure:
    figure = Figure(figsize=(12, 4.6), layout="constrained")
    colours = _colours(plugs["lithology"])
    labels = {"vp_m_s": "Vp, m/s", "vs_m_s": "Vs, m/s", "porosity": "Porosity, fraction"}
    labels["wet_vp_m_s"] = "Vp when full of water, m/s"
    pairs = (("vp_m_s", "vs_m_s"), ("porosity", "vp_m_s"), ("porosity", "wet_vp_m_s"))
    for axes, (x, y) in zip(figure.subplots(1, 3), pairs, strict=True):
        for (lithology, fluid, doubtful), group in plugs.groupby(["lithology", "fluid", "doubtful_plug"]):
            marker = "x" if doubtful else "o" if fluid == "dry" else "s"
            axes.plot(group[x], group[y], marker, color=colours[str(lithology)], markersize=5)
        for line in [] if trends is None else trends[(trends["x"] == x) & (trends["y"] == y)].to_dict("records"):
            ends = np.array([line["x_from"], line["x_to"]])
            axes.plot(ends, line["slope"] * ends + line["intercept"], color=colours[line["lithology"]], linewidth=1.5)
        axes.set(xlabel=labels[x], ylabel=labels[y])
    first, _, last = figure.axes
    if plugs["vp_m_s"].notna().any():
        vp = np.array([0.95 * plugs["vp_m_s"].min(), 1.03 * plugs["vp_m_s"].max()])
        for ratio in (1.6, 1.8, 1.9):
            first.plot(vp, vp / ratio, color="#BBBBBB", linewidth=0.7, zorder=0)
            first.annotate(f"Vp/Vs {ratio}", (vp[1], vp[1] / ratio), fontsize=7, ha="right", color="#666666")
    if plugs["porosity"].notna().any():
        porosity = np.linspace(max(plugs["porosity"].min() - 0.03, 0), plugs["porosity"].max() + 0.03, 30)
        for lithology in (name for name in colours if name in MATRIX_SLOWNESS):
            for transform, style in ((wyllie_velocity, ":"), (raymer_velocity, "--")):
                velocity = transform(porosity, matrix_slowness=MATRIX_SLOWNESS[lithology])
                last.plot(porosity, velocity, style, color=colours[lithology], linewidth=1)
    lines = {
        name: {"color": "grey", "ls": style} for name, style in (("fitted", "-"), ("Wyllie", ":"), ("Raymer", "--"))
    }
    _legend(figure, {name: {"color": each, "marker": "o", "linestyle": ""} for name, each in colours.items()} | lines)
    return figure


def _gassmann(compared: pd.DataFrame) -> Figure:
    groups = [*compared.groupby(["plug", "fluid"])][: 2 * _ACROSS]
    figure, panels = _panels([f"{plug}, {fluid}" for (plug, fluid), _ in groups], 3.2)
    bulk, shear = _COLOURS[1], _COLOURS[0]
    series: dict[str, tuple[str, dict[str, Any]]] = {
        "K dry": ("dry_bulk_gpa", {"color": bulk, "linestyle": ":"}),
        "K Gassmann": ("gassmann_bulk_gpa", {"color": bulk}),
        "K saturated": ("measured_bulk_gpa", {"color": bulk, "marker": "s", "markersize": 4, "linestyle": ""}),
        "G dry": ("shear_gpa", {"color": shear}),
        "G saturated": ("measured_shear_gpa", {"color": shear, "marker": "s", "markersize": 4, "linestyle": ""}),
    }
    for axes, (_, rows) in zip(panels, groups, strict=True):
        leg = rows[rows["cycle"] == rows["cycle"].min()].sort_values("pressure_psi")
        for column, style in series.values():
            axes.plot(leg["pressure_psi"], leg[column], **style)
        axes.set(xlabel="Pressure, psi", ylabel="Modulus, GPa")
    _legend(figure, {name: style for name, (_, style) in series.items()})
    return figure
