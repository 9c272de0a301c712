"""The field's formation water, and the logs against core."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from petrocore.petrophysics import NOTABLE_CORE_BIAS, FieldParameters, WellParameters, core_agreement
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.finished import Finished

_MOST_ZONES = 30
_MOST_ROWS = 300
# Colours of Okabe and Ito, with a shape each.
_ORIGINS = {
    "setting": ("#000000", "s"),
    "picked": ("#0072B2", "o"),
    "file": ("#009E73", "P"),
    "guessed": ("#CC79A7", "v"),
    "borrowed": ("#E69F00", "D"),
    "assumed": ("#D55E00", "X"),
}
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000")


def field_parts(finished: Finished) -> list[Part]:
    return [part for part in (_water_part(finished), _core_part(finished)) if part]


def _water_part(finished: Finished) -> Part | None:
    waters = pd.DataFrame(
        {"well": well, "origin": zone.origins["rw"], **dict(zone)}
        for well, artifact in finished.each("well", "petrophysics").items()
        for zone in artifact.document("picks", WellParameters).zones
        if zone.has_saturation
    )
    if waters.empty:
        return None
    caption = (
        "Rw in use, a mark for each well. A grey cross is a well's own lowest Rwa: well to the right of the marks, "
        "it was taken for hydrocarbons."
    )
    blocks: list[Text | Plot | Listing] = [Plot(_water_figure(waters), caption)]
    field = finished.get("field", "field_parameters")
    if field and field.has("water"):
        names = {
            "ZONE": "Zone",
            "RW": "Rw (ohm.m)",
            "TEMPERATURE": "At (degC)",
            "SALINITY": "NaCl (ppm)",
            "WELLS": "Wells",
        }
        blocks.append(Listing(field.table("water").rename(columns=names), "The water legs of the field, by zone."))
    assumed = waters[waters["origin"] == "assumed"]
    names = {"well": "Well", "zone": "Zone", "rw": "Rw (ohm.m)", "temperature": "At (degC)", "origin": "Origin"}
    shown, about = (waters, "Rw by well and zone.") if len(waters) <= _MOST_ROWS else (assumed, "Where Rw is assumed.")
    if len(shown):
        blocks.append(Listing(shown[list(names)].rename(columns=names).head(_MOST_ROWS), about))
    counts = waters["origin"].value_counts()
    shares = ", ".join(
        f"{counts[origin]} {origin.replace('setting', 'set')}" for origin in _ORIGINS if origin in counts
    )
    caution = " Where it is assumed, Sw and pay may be far out: set petrophysics.rw." if len(assumed) else ""
    return Part("Formation water", blocks, Text(f"Rw in the wells' zones: {shares}.{caution}", warning=bool(caution)))


def _water_figure(waters: pd.DataFrame) -> Figure:
    commonest = waters["zone"].value_counts().index[:_MOST_ZONES]
    waters = waters[waters["zone"].isin(commonest)]
    order = waters.groupby("zone")["temperature"].median().sort_values().index
    wells = waters["well"].rank(method="dense").to_numpy()
    height = order.get_indexer(pd.Index(waters["zone"])) + 0.6 * (wells / (wells.max() + 1) - 0.5)
    figure = Figure(figsize=(9, 1.6 + 0.34 * len(order)), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="Rw at formation temperature (ohm.m)", ylim=(len(order) - 0.5, -0.5))
    axes.scatter(waters["lowest_rwa"].astype(float), height, marker="+", color="0.55", label="lowest Rwa")
    for origin, (colour, marker) in _ORIGINS.items():
        if (rows := (waters["origin"] == origin).to_numpy()).any():
            axes.scatter(waters["rw"][rows], height[rows], s=18, color=colour, marker=marker, label=origin)
    axes.set_yticks(range(len(order)), [str(zone).replace("$", r"\$") for zone in order])
    axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter=FuncFormatter(lambda x, _: f"{x:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(color="0.92")
    axes.set_axisbelow(True)
    figure.legend(loc="outside upper center", ncols=7, frameon=False)
    return figure


def _core_part(finished: Finished) -> Part | None:
    cored = {well: one.table("core") for well, one in finished.each("well", "petrophysics").items() if one.has("core")}
    if not cored:
        return None
    plugs = pd.concat(cored.values())
    figure = Figure(figsize=(12, 4.2), layout="constrained")
    porosity, transform, permeability = figure.subplots(1, 3)
    commonest = plugs["ZONE"].value_counts().index[: len(_COLOURS) - 1]
    named = plugs["ZONE"].where(plugs["ZONE"].isin(commonest), "others")
    for colour, (zone, rows) in zip(_COLOURS, plugs.groupby(named.to_numpy()), strict=False):
        style = {"ls": "", "marker": ".", "ms": 4, "color": colour, "alpha": 0.6}
        porosity.plot(rows["CORE_POROSITY"], rows["PHIT"], label=str(zone).replace("$", r"\$"), **style)
        transform.plot(rows["CORE_PHIE"], rows["CORE_PERMEABILITY"], **style)
        permeability.plot(rows["CORE_PERMEABILITY"], rows["PERM"], **style)
    highest = float(np.nanmax([0.3, *plugs[["CORE_POROSITY", "PHIT"]].max()])) + 0.02
    _square(porosity, 0, highest, "linear", "Core porosity (fraction)", "PHIT (fraction)")
    _square(permeability, 1e-3, 1e5, "log", "Core permeability (mD)", "PERM (mD)")
    transform.set(xlim=(0, highest), ylim=(1e-3, 1e5), yscale="log")
    transform.set(xlabel="Core porosity less bound water (fraction)", ylabel="Core permeability (mD)")
    porosity.legend(frameon=False, fontsize=8, loc="upper left")
    _draw_fits(transform, finished, highest)

    scores = pd.DataFrame({"Well": well, **_scores(table)} for well, table in cored.items())
    caption = "Logs against core, and the fits that turn PHIE into PERM. The plugs of blind wells are in no fit."
    whole = core_agreement(plugs).porosity
    verdict = None
    if whole:
        line = f"Against {whole.count} plugs, PHIT is off by {whole.bias:+.3f} on average, with RMSE {whole.rmse:.3f}."
        verdict = Text(line, warning=abs(whole.bias) > NOTABLE_CORE_BIAS)
    return Part(
        "Logs against core", [Plot(figure, caption), Listing(scores, "Bias is the log less the core.")], verdict
    )


def _square(axes: Axes, low: float, high: float, scale: str, across: str, up: str) -> None:
    axes.plot([low, high], [low, high], color="0.4", lw=0.8)
    axes.set(xlim=(low, high), ylim=(low, high), xscale=scale, yscale=scale, xlabel=across, ylabel=up)


def _draw_fits(axes: Axes, finished: Finished, highest: float) -> None:
    field = finished.get("field", "field_parameters")
    fits = field.document("parameters", FieldParameters).permeability if field else []
    porosity = np.linspace(0, highest, 60)
    most_plugs_first = sorted(fits, key=lambda fitted: -fitted.fit.plugs)
    for fitted, dashes in zip(most_plugs_first, ("-", "--", ":", "-."), strict=False):
        label = f"{fitted.zone or fitted.rock}, R² {fitted.fit.r_squared:.2f}".replace("$", r"\$")
        axes.plot(porosity, fitted.fit.predict(porosity), dashes, color="black", lw=1, label=label)
    if fits:
        axes.legend(frameon=False, fontsize=8, loc="lower right")


def _scores(plugs: pd.DataFrame) -> dict[str, float | None]:
    agreement = core_agreement(plugs)
    porosity = agreement.porosity
    permeability = agreement.log10_permeability
    return {
        "Plugs": len(plugs),
        "PHIT bias": round(porosity.bias, 3) if porosity else None,
        "PHIT RMSE": round(porosity.rmse, 3) if porosity else None,
        "PERM bias (decades)": round(permeability.bias, 2) if permeability else None,
        "PERM RMSE (decades)": round(permeability.rmse, 2) if permeability else None,
    }
