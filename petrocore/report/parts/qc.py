"""What QC masked, and each well's logs against the field's."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.common.curves import MEASURED
from petrocore.qc import HISTOGRAM_RANGES, WellStatistics
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.finished import Finished

_WELL_COLOUR = "#999999"
_FIELD_COLOUR = "#0072B2"
_ODD_COLOUR = "#D55E00"
_ODD_STYLES = ("-", "--", ":")
_MOST_LINES = 60
_MOST_ROWS = 40
_MOST_NAMED = 8
_FEWEST_SAMPLES = 200
"""With fewer, a well's own histogram is noise."""
_LEAST_TOUCHED = 0.02
"""The share of a curve that must be masked or doubtful for it to be listed."""


class _OddCurve(NamedTuple):
    well: str
    curve: str


def field_parts(finished: Finished) -> list[Part]:
    checked = finished.each("well", "qc")
    if not checked:
        return []
    wells = {name: artifact.document("statistics", WellStatistics) for name, artifact in checked.items()}
    field = finished.get("field", "field_qc")
    comparison = field.optional_table("comparison") if field else None
    odd = [] if comparison is None else _odd_curves(comparison)
    metres = _metres(wells)
    verdict = Text(f"{_what_was_masked(metres)} {_what_is_odd(comparison, odd)}", warning=bool(odd))
    blocks: list[Text | Plot | Listing] = [verdict]

    histograms = {curve: _histograms_of(curve, wells) for curve in HISTOGRAM_RANGES}
    histograms = {curve: by_well for curve, by_well in histograms.items() if by_well}
    if histograms:
        caption = "Unflagged samples: the field in blue, single wells in grey, odd ones in orange."
        blocks.append(Plot(_histogram_figure(histograms, odd), caption))
    if comparison is not None:
        caption = (
            "Each well's median less the field's, in the same zones or else at the same depths, in robust standard "
            "deviations, with the offset itself written in. Odd ones are boxed; a blank was not compared."
        )
        blocks.append(Plot(_comparison_figure(comparison), caption))
    most_touched = _most_touched(metres)
    if len(most_touched):
        blocks.append(Listing(most_touched, "The curves that QC touched most. Doubtful values are kept, with a flag."))
    return [Part("Log quality", blocks, verdict)]


def _odd_curves(comparison: pd.DataFrame) -> list[_OddCurve]:
    odd = comparison[comparison["ODD"]]
    return list(map(_OddCurve, odd["WELL"], odd["CURVE"]))


def _metres(wells: Mapping[str, WellStatistics]) -> pd.DataFrame:
    rows = [
        {"well": well, "curve": curve, **metres.model_dump()}
        for well, statistics in wells.items()
        for curve, metres in statistics.metres.items()
    ]
    return pd.DataFrame(rows)


def _what_was_masked(metres: pd.DataFrame) -> str:
    masked, doubtful = metres[["masked", "doubtful"]].sum() / max(metres["logged"].sum(), 1e-9)
    return f"QC masked {masked:.1%} of the logged values and doubts another {doubtful:.1%}."


def _what_is_odd(comparison: pd.DataFrame | None, odd: list[_OddCurve]) -> str:
    if comparison is None:
        return "No zone or depth is logged by three wells, so none is compared with the field."
    if not odd:
        return "No well is out of line with the field."
    named = ", ".join(f"{well} ({curve})" for well, curve in odd[:_MOST_NAMED])
    if len(odd) > _MOST_NAMED:
        named += f" and {len(odd) - _MOST_NAMED} more"
    return f"Out of line with the field: {named}."


def _most_touched(metres: pd.DataFrame) -> pd.DataFrame:
    share = (metres["masked"] + metres["doubtful"]) / metres["logged"]
    rows = metres.loc[share[share >= _LEAST_TOUCHED].nlargest(_MOST_ROWS).index].round(0)
    return rows.set_axis(["Well", "Curve", "Logged, m", "Masked, m", "Doubtful, m"], axis="columns")


def _histograms_of(curve: str, wells: Mapping[str, WellStatistics]) -> dict[str, np.ndarray]:
    """Of each well that has unflagged samples of it."""
    counts = {well: statistics.histograms.get(curve, []) for well, statistics in wells.items()}
    return {well: np.array(samples) for well, samples in counts.items() if any(samples)}


def _histogram_figure(histograms: Mapping[str, Mapping[str, np.ndarray]], odd: list[_OddCurve]) -> Figure:
    rows = math.ceil(len(histograms) / 3)
    figure = Figure(figsize=(12, 3 * rows), layout="constrained")
    for place, (curve, by_well) in enumerate(histograms.items(), 1):
        odd_wells = [well for well, odd_curve in odd if odd_curve == curve and well in by_well]
        _draw_histograms(figure.add_subplot(rows, 3, place), curve, by_well, odd_wells)
    return figure


def _draw_histograms(axes: Axes, curve: str, by_well: Mapping[str, np.ndarray], odd_wells: list[str]) -> None:
    field = np.sum(list(by_well.values()), axis=0)
    edges = np.linspace(*HISTOGRAM_RANGES[curve], len(field) + 1)
    if curve == "RT":
        edges = 10**edges
    axes.stairs(_percent(field), edges, fill=True, color=_FIELD_COLOUR, alpha=0.45)
    well_sampled = [counts for counts in by_well.values() if counts.sum() >= _FEWEST_SAMPLES]
    for counts in well_sampled[:: math.ceil(len(by_well) / _MOST_LINES)]:
        axes.stairs(_percent(counts), edges, color=_WELL_COLOUR, linewidth=0.6)
    for well, style in zip(odd_wells, _ODD_STYLES, strict=False):
        axes.stairs(_percent(by_well[well]), edges, color=_ODD_COLOUR, linewidth=1.4, linestyle=style, label=well)
    if odd_wells:
        axes.legend(fontsize=8, frameon=False)
    axes.set(xscale="log" if curve == "RT" else "linear", xlim=edges[[0, -1]])
    axes.set(xlabel=f"{curve}, {MEASURED[curve].unit}", ylabel="Samples, %")


def _percent(counts: np.ndarray) -> np.ndarray:
    return np.asarray(100 * counts / counts.sum())


def _comparison_figure(comparison: pd.DataFrame) -> Figure:
    """Of a large field, the wells that lie farthest out."""
    farthest = comparison["SCORE"].abs().groupby(comparison["WELL"]).max().nlargest(_MOST_ROWS)
    shown = comparison[comparison["WELL"].isin(farthest.index)]
    scores = shown.pivot(index="WELL", columns="CURVE", values="SCORE")
    scores = scores[[name for name in MEASURED if name in scores]]
    figure = Figure(figsize=(8, 1.3 + 0.3 * len(scores)), layout="constrained")
    axes = figure.subplots()
    image = axes.imshow(scores.to_numpy(float), cmap="RdBu_r", vmin=-6, vmax=6, aspect="auto")
    for row in shown.to_dict("records"):
        axes.text(
            list(scores.columns).index(row["CURVE"]),
            list(scores.index).index(row["WELL"]),
            _offset_text(row["CURVE"], row["OFFSET"]),
            ha="center",
            va="center",
            fontsize=8,
            bbox={"facecolor": "white", "edgecolor": "black", "pad": 1.5} if row["ODD"] else None,
        )
    axes.set_xticks(range(scores.shape[1]), [f"{name}\n{MEASURED[name].unit}" for name in scores.columns])
    axes.set_yticks(range(len(scores)), scores.index, fontsize=8, parse_math=False)
    figure.colorbar(image, label="Standard deviations", extend="both")
    return figure


def _offset_text(curve: str, offset: float) -> str:
    if curve == "RT":
        return f"x {10**offset:.2f}"
    return f"{offset:+.0f}" if curve in ("GR", "DT") else f"{offset:+.2f}"
