"""The field's facies: how much of each rock, how well a model learned them, and where clusters lie."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.common.curves import MEASURED
from petrocore.facies import LITHOLOGIES, scores_of
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.artifact import Artifact
from petrocore.store.finished import Finished

LITHOLOGY_COLOURS = {
    "sand": "#F0E442", "shaly sand": "#E69F00", "shale": "#8C8C8C", "marl": "#009E73", "limestone": "#56B4E9",
    "dolomite": "#0072B2", "coal": "#000000", "anhydrite": "#CC79A7", "halite": "#F5D7E8", "other": "#D55E00",
}  # fmt: skip
_MOST_WELLS = 40

Blocks = list[Text | Plot | Listing]


def field_parts(finished: Finished) -> list[Part]:
    wells = finished.each("well", "facies")
    if not wells:
        return []
    metres = pd.DataFrame({name: artifact.document("metres") for name, artifact in wells.items()}).T.fillna(0)
    blocks: Blocks = [Plot(_proportions(metres), "Lithology by length of hole.")]
    verdict = Text("Facies come from rules or descriptions, and were not scored against labels.")
    if model := finished.get("field", "facies_model"):
        if model.has("clusters"):
            silhouette = model.document("clusters")["model"]["silhouette"]
            verdict = Text(f"Facies are clusters of the logs (silhouette {silhouette:.2f}), not scored against labels.")
            caption = "The centre of each cluster. Colour shows how far it lies from the mean of the centres."
            blocks.append(Plot(_centres(model.table("centres")), caption))
        if model.has("learned"):
            verdict = _learned(model, wells, blocks)
    return [Part("Facies", [verdict, *blocks], verdict)]


def _learned(model: Artifact, wells: Mapping[str, Artifact], blocks: Blocks) -> Text:
    document = model.document("learned")
    tests = {}
    if validation := document.get("validation"):
        tests[f"{validation['held_out']} left out"] = pd.DataFrame(**validation["confusion"])
    if blind := [pd.DataFrame(**well.document("blind")) for well in wells.values() if well.has("blind")]:
        tests["blind wells"] = pd.concat(blind).groupby(level=0).sum().sort_index(axis=1)
    findings, weak = [], not tests
    for title, confusion in tests.items():
        accuracy, commonest = scores_of(confusion)
        findings.append(f"{accuracy:.0%} right on {title}, against {commonest:.0%} for the commonest label alone")
        weak |= accuracy < max(0.5, commonest + 0.02)
        caption = f"Learned facies on {title}: the percentage of each label's samples given each prediction."
        blocks.append(Plot(_confusion(confusion, document["lithologies"]), caption))
    if model.has("scores"):
        scores = model.table("scores").round(2)
        scores.columns = pd.Index(["Well", "Labelled samples", "Accuracy", "Commonest label"])
        blocks.append(Listing(scores, "Each well while it was left out. Its stored facies come from the full model."))
    count = len(document["wells"])
    scored = "; ".join(findings) or "not scored, so their accuracy is unknown"
    return Text(f"Facies are learned from {count} well{'s' * (count > 1)}: {scored}.", warning=weak)


def _proportions(metres: pd.DataFrame) -> Figure:
    shown = metres[:: -(-len(metres) // _MOST_WELLS)]
    shown = pd.concat([shown, metres.sum().to_frame(f"All {len(metres)} wells").T]) if len(metres) > 1 else shown
    figure = Figure(figsize=(10, 1.4 + 0.27 * len(shown)), layout="constrained")
    axes = figure.subplots()
    shares, left = 100 * shown.div(shown.sum(axis=1), axis=0), np.zeros(len(shown))
    for rock in (rock for rock in LITHOLOGIES if rock in shares):
        axes.barh(np.arange(len(shown)), shares[rock], left=left, color=LITHOLOGY_COLOURS[rock], label=rock)
        left += shares[rock].to_numpy()
    axes.set_yticks(range(len(shown)), shown.index, fontsize=8, parse_math=False)
    axes.set(xlim=(0, 100), ylim=(len(shown) - 0.5, -0.5), xlabel="Length with a facies, %")
    figure.legend(loc="outside upper center", ncols=10, fontsize=8, frameon=False)
    return figure


def _confusion(confusion: pd.DataFrame, lithologies: Mapping[str, Any]) -> Figure:
    samples = confusion.sum(axis=1)
    shares = (100 * confusion.div(samples, axis=0))[samples > 0]
    figure = Figure(figsize=(4 + 0.5 * shares.shape[1], 2 + 0.4 * len(shares)), layout="constrained")
    axes = figure.subplots()
    axes.imshow(shares.to_numpy(), cmap="Blues", vmin=0, vmax=100, aspect="auto")
    for (row, column), share in np.ndenumerate(shares.to_numpy()):
        if share >= 0.5:
            colour = "white" if share > 55 else "black"
            axes.text(column, row, f"{share:.0f}", ha="center", va="center", fontsize=8, color=colour)
    rows = [f"{name} ({lithologies.get(name, 'not learned')}; {samples[name]:,.0f})" for name in shares.index]
    axes.set_yticks(range(len(shares)), rows, fontsize=8, parse_math=False)
    axes.set_xticks(range(shares.shape[1]), shares.columns, fontsize=8, rotation=45, ha="right", parse_math=False)
    axes.set(xlabel="Predicted", ylabel="Label (taken as; samples)")
    return figure


def _centres(centres: pd.DataFrame) -> Figure:
    values = centres.drop(columns=["FACIES", "LITHOLOGY", "SHARE"])
    figure = Figure(figsize=(3.5 + 1.1 * values.shape[1], 1.1 + 0.4 * len(values)), layout="constrained")
    axes = figure.subplots()
    axes.imshow(((values - values.mean()) / values.std()).to_numpy(), cmap="RdBu_r", vmin=-3.5, vmax=3.5, aspect="auto")
    for (row, column), value in np.ndenumerate(values.to_numpy()):
        axes.text(column, row, f"{value:.0f}" if value > 30 else f"{value:.2f}", ha="center", va="center", fontsize=9)
    units = [f"{name}\n{MEASURED[name].unit if name in MEASURED else 'fraction'}" for name in values.columns]
    rows = [f"{row['FACIES']} ({row['LITHOLOGY']}; {row['SHARE']:.0%})" for row in centres.to_dict("records")]
    axes.set_xticks(range(len(units)), units)
    axes.set_yticks(range(len(rows)), rows, fontsize=8)
    return figure
