"""The field's sonic, density and shear models: their ranking, and what they make of logs that they have not seen."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.prediction import CHOSEN, POOR_ERROR
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.report.parts._rock_templates import template_part
from petrocore.store.finished import Finished

Blocks = list[Text | Plot | Listing]

_MEASURED = "#222222"
_PREDICTED = "#0072B2"
_BLIND = "#D55E00"
_FAINT = "#BBBBBB"
_AXES = {"sonic": "Vp (m/s)", "density": "Density (g/cm³)", "shear": "Vs (m/s)"}

_BEST_SHOWN = 14
_PUBLISHED_SHOWN = 3
_MOST_TRACKS = 8
_GAP_STEPS = 5
"""Samples more than this many usual steps apart have an interval between them that was not logged."""


def field_parts(finished: Finished) -> list[Part]:
    artifact = finished.get("field", "elastic_models")
    if artifact is None or not finished.each("well", "elastic"):
        return []
    models = artifact.table("models")
    overall = models[models["group"] == "all"]
    chosen = overall[overall["model"] == CHOSEN]
    ranked = overall[overall["common_error"].notna() & (overall["rank"] > 0)]
    decisions = artifact.record().decisions
    blocks: Blocks = [Text(str(decision), decision.warning) for decision in decisions if decision.curves]
    if len(ranked):
        caption = (
            "The best models, and the best of those with published coefficients, on data left out that has every "
            "curve. Blue ones are in the blend; the line is the whole procedure. results/models.parquet has them all."
        )
        blocks.append(Plot(_ranking(ranked, chosen), caption))
    if artifact.has("left_out"):
        blocks += _left_out(artifact.table("left_out"), models)
    return [Part("Sonic, density and shear models", blocks, _verdict(chosen)), *template_part(finished)]


def _left_out(pairs: pd.DataFrame, models: pd.DataFrame) -> Blocks:
    blocks: Blocks = [
        Plot(_crossplots(pairs), "Each sample is predicted by models that were not fitted to it."),
        Listing(_errors(models), "Errors of the chosen blend. The band should hold about 80 %."),
    ]
    for log, rows in pairs.groupby("log", sort=False):
        caption = f"{str(log).capitalize()}, measured (black) and predicted without it (colour), with its band."
        blocks.append(Plot(_tracks(rows, _AXES[str(log)]), caption))
    return blocks


def _verdict(chosen: pd.DataFrame) -> Text:
    phrases = [
        f"{log} is off by {error:.1%} on data left out" if calibrated else f"{log} is uncalibrated"
        for log, error, calibrated in chosen[["log", "relative_error", "calibrated"]].itertuples(index=False)
    ]
    doubtful = not chosen["calibrated"].all() or (chosen["relative_error"] > POOR_ERROR).any()
    return Text(f"Predicted {'; '.join(phrases)}.", bool(doubtful))


def _errors(models: pd.DataFrame) -> pd.DataFrame:
    rows = models[(models["model"] == CHOSEN) & (models["samples"] > 0)]
    percentages = rows[["relative_error", "bias", "in_band"]].mul(100).round(1)
    percentages.columns = pd.Index(["error, %", "bias, %", "in band, %"])
    return pd.concat([rows[["log", "group", "member", "samples"]], percentages], axis=1)


def _ranking(ranked: pd.DataFrame, chosen: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(4.6 * ranked["log"].nunique() + 1, 4.6), layout="constrained")
    panels = figure.subplots(1, ranked["log"].nunique(), squeeze=False)[0]
    for axes, (log, rows) in zip(panels, ranked.groupby("log", sort=False), strict=True):
        published = rows.index[~rows["calibrated"]][:_PUBLISHED_SHOWN]
        rows = rows[(rows["rank"] <= _BEST_SHOWN) | (rows["weight"] > 0) | rows.index.isin(published)]
        colours = np.where(rows["weight"] > 0, _PREDICTED, _FAINT)
        bars = axes.barh(rows["model"], 100 * rows["common_error"], color=colours)
        axes.bar_label(bars, fmt="%.1f", fontsize=8, padding=2)
        axes.axvline(100 * chosen.loc[chosen["log"] == log, "common_error"].iloc[0], color=_MEASURED, linewidth=0.8)
        axes.invert_yaxis()
        axes.margins(x=0.15, y=0.02)
        axes.tick_params(axis="y", labelsize=8)
        axes.set(title=str(log).capitalize(), xlabel="Mean error (%)")
    return figure


def _crossplots(pairs: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(4.4 * pairs["log"].nunique(), 4.2), layout="constrained")
    panels = figure.subplots(1, pairs["log"].nunique(), squeeze=False)[0]
    for axes, (log, rows) in zip(panels, pairs.groupby("log", sort=False), strict=True):
        for blind, points in rows.groupby("blind"):
            colour = _BLIND if blind else _PREDICTED
            label = "blind wells" if blind else "left out"
            axes.plot(points["measured"], points["predicted"], ".", color=colour, ms=2, alpha=0.3, label=label)
        limits = np.nanpercentile(rows[["measured", "predicted"]], [0.1, 99.9]) * [0.97, 1.03]
        axes.plot(limits, limits, color=_MEASURED, linewidth=0.8)
        axes.set(xlim=limits, ylim=limits, aspect="equal", title=_AXES[str(log)], xlabel="Measured", ylabel="Predicted")
        axes.legend(markerscale=5, frameon=False, loc="upper left")
    return figure


def _tracks(pairs: pd.DataFrame, label: str) -> Figure:
    wells = pairs.sort_values("blind", ascending=False, kind="stable")["WELL"].unique()[:_MOST_TRACKS]
    figure = Figure(figsize=(max(1.7 * len(wells), 4), 6.5), layout="constrained")
    for axes, well in zip(figure.subplots(1, len(wells), sharex=True, squeeze=False)[0], wells, strict=True):
        rows = pairs[pairs["WELL"] == well]
        blind = rows["blind"].any()
        colour = _BLIND if blind else _PREDICTED
        depth = rows["MD"]
        step = depth.diff()
        curves = rows[["measured", "predicted", "low", "high"]].mask(step > _GAP_STEPS * step.median(), axis=0)
        axes.fill_betweenx(depth, curves["low"], curves["high"], color=colour, alpha=0.25, linewidth=0)
        axes.plot(curves["measured"], depth, color=_MEASURED, linewidth=0.5)
        axes.plot(curves["predicted"], depth, color=colour, linewidth=0.5)
        axes.invert_yaxis()
        axes.tick_params(labelsize=8)
        axes.set_title(f"{well[:18]} (blind)" if blind else well[:18], fontsize=9, parse_math=False)
    figure.supxlabel(label, fontsize=10)
    figure.supylabel("MD (m)", fontsize=10)
    return figure
