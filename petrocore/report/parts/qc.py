"""What QC masked, and each well's logs against the field's."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.common.curves import MEASURED
from petrocore.qc import HISTOGRAM_RANGES
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.finished import Finished

_WELL, _FIELD, _ODD = "#999999", "#0072B2", "#D55E00"
_MOST_LINES = 60
_MOST_ROWS = 40


def field_parts(finished: Finished) -> list[Part]:
    wells = {name: artifact.document("statistics") for name, artifact in finished.each("well", "qc").items()}
    if not wells:
        return []
    field = finished.get("field", "field_qc")
    comparison = field.table("comparison") if field and field.has("comparison") else None
    odd = [] if comparison is None else comparison.loc[comparison["ODD"], ["WELL", "CURVE"]].to_numpy().tolist()
    metres = pd.DataFrame(
        [{"Well": well, "Curve": name, **parts} for well in wells for name, parts in wells[well]["metres"].items()]
    )
    masked, doubtful = metres[["masked", "doubtful"]].sum() / max(metres["logged"].sum(), 1e-9)
    text = f"QC masked {masked:.1%} of the logged values and doubts another {doubtful:.1%}. "
    if comparison is None:
        text += "No zone or depth is logged by three wells, so none is compared with the field."
    elif odd:
        named = ", ".join(f"{well} ({curve})" for well, curve in odd[:8])
        text += f"Out of line with the field: {named}" + (f" and {len(odd) - 8} more." if len(odd) > 8 else ".")
    else:
        text += "No well is out of line with the field."
    blocks: list[Text | Plot | Listing] = [Text(text, warning=bool(odd))]
    if curves := [name for name in HISTOGRAM_RANGES if any(sum(w["histograms"].get(name, ())) for w in wells.values())]:
        caption = "Unflagged samples: the field in blue, single wells in grey, odd ones in orange."
        blocks.append(Plot(_histograms(wells, curves, odd), caption))
    if comparison is not None:
        caption = (
            "Each well's median less the field's, in the same zones or else at the same depths, in robust standard "
            "deviations, with the offset itself written in. Odd ones are boxed; a blank was not compared."
        )
        blocks.append(Plot(_comparison(comparison), caption))
    touched = metres.assign(share=(metres["masked"] + metres["doubtful"]) / metres["logged"]).query("share >= 0.02")
    if len(touched):
        worst = touched.nlargest(_MOST_ROWS, "share").drop(columns="share").round(0)
        worst.columns = pd.Index(["Well", "Curve", "Logged, m", "Masked, m", "Doubtful, m"])
        blocks.append(Listing(worst, "The curves that QC touched most. Doubtful values are kept, with a flag."))
    return [Part("Log quality", blocks, Text(text, warning=bool(odd)))]


def _histograms(wells: Mapping[str, Any], curves: list[str], odd: list[list[str]]) -> Figure:
    rows = -(-len(curves) // 3)
    figure = Figure(figsize=(12, 3 * rows), layout="constrained")
    for place, name in enumerate(curves, 1):
        axes = figure.add_subplot(rows, 3, place)
        counts = {well: np.array(each["histograms"].get(name, [0])) for well, each in wells.items()}
        counts = {well: values for well, values in counts.items() if values.any()}
        total = np.sum(list(counts.values()), axis=0)
        edges = np.linspace(*HISTOGRAM_RANGES[name], len(total) + 1)
        edges = 10**edges if name == "RT" else edges
        axes.stairs(100 * total / total.sum(), edges, fill=True, color=_FIELD, alpha=0.45)
        for well in [well for well in counts if counts[well].sum() >= 200][:: -(-len(counts) // _MOST_LINES)]:
            axes.stairs(100 * counts[well] / counts[well].sum(), edges, color=_WELL, linewidth=0.6)
        flagged = [well for well, curve in odd if curve == name and well in counts][:3]
        for well, style in zip(flagged, ("-", "--", ":"), strict=False):
            shares = 100 * counts[well] / counts[well].sum()
            axes.stairs(shares, edges, color=_ODD, linewidth=1.4, linestyle=style, label=well)
        if flagged:
            axes.legend(fontsize=8, frameon=False)
        axes.set(xscale="log" if name == "RT" else "linear", xlim=edges[[0, -1]])
        axes.set(xlabel=f"{name}, {MEASURED[name].unit}", ylabel="Samples, %")
    return figure


def _comparison(comparison: pd.DataFrame) -> Figure:
    """Of a large field, the wells that lie farthest out."""
    farthest = comparison["SCORE"].abs().groupby(comparison["WELL"]).max().nlargest(_MOST_ROWS)
    shown = comparison[comparison["WELL"].isin(farthest.index)]
    scores = shown.pivot(index="WELL", columns="CURVE", values="SCORE")
    scores = scores[[name for name in MEASURED if name in scores]]
    figure = Figure(figsize=(8, 1.3 + 0.3 * len(scores)), layout="constrained")
    axes = figure.subplots()
    image = axes.imshow(scores.to_numpy(float), cmap="RdBu_r", vmin=-6, vmax=6, aspect="auto")
    for row in shown.to_dict("records"):
        offset = row["OFFSET"]
        axes.text(
            list(scores.columns).index(row["CURVE"]),
            list(scores.index).index(row["WELL"]),
            f"x {10**offset:.2f}"
            if row["CURVE"] == "RT"
            else f"{offset:+.{0 if row['CURVE'] in ('GR', 'DT') else 2}f}",
            ha="center",
            va="center",
            fontsize=8,
            bbox={"facecolor": "white", "edgecolor": "black", "pad": 1.5} if row["ODD"] else None,
        )
    axes.set_xticks(range(scores.shape[1]), [f"{name}\n{MEASURED[name].unit}" for name in scores.columns])
    axes.set_yticks(range(len(scores)), scores.index, fontsize=8, parse_math=False)
    figure.colorbar(image, label="Standard deviations", extend="both")
    return figure
