"""The field's facies: how much of each rock, how well a model learned them, and where clusters lie."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.common.curves import MEASURED
from petrocore.facies import LITHOLOGIES, ClusteredFacies, Confusion, LearnedFacies, LithologyMetres, scores_of
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.artifact import Artifact
from petrocore.store.finished import Finished

LITHOLOGY_COLOURS = {
    "sand": "#F0E442", "shaly sand": "#E69F00", "shale": "#8C8C8C", "marl": "#009E73", "limestone": "#56B4E9",
    "dolomite": "#0072B2", "coal": "#000000", "anhydrite": "#CC79A7", "halite": "#F5D7E8", "igneous": "#882255",
    "other": "#D55E00",
}  # fmt: skip
_MOST_WELLS = 40

Blocks = list[Text | Plot | Listing]


def field_parts(finished: Finished) -> list[Part]:
    wells = finished.each("well", "facies")
    if not wells:
        return []
    metres = {name: artifact.document("metres", LithologyMetres).root for name, artifact in wells.items()}
    blocks: Blocks = [Plot(_proportions(pd.DataFrame(metres).T.fillna(0)), "Lithology by length of hole.")]
    verdict = Text("Facies come from rules or descriptions, and were not scored against labels.")
    model = finished.get("field", "facies_model")
    if model and model.has("clusters"):
        silhouette = model.document("clusters", ClusteredFacies).model.silhouette
        verdict = Text(f"Facies are clusters of the logs (silhouette {silhouette:.2f}), not scored against labels.")
        caption = "The centre of each cluster. Colour shows how far it lies from the mean of the centres."
        blocks.append(Plot(_centres(model.table("centres")), caption))
    if model and model.has("learned"):
        learned = model.document("learned", LearnedFacies)
        tests = _tests(learned, wells)
        verdict = _verdict_on_learning(len(learned.wells), tests)
        for title, confusion in tests.items():
            caption = f"Learned facies on {title}: the percentage of each label's samples given each prediction."
            blocks.append(Plot(_confusion(confusion, learned.lithologies), caption))
    if model and model.has("scores"):
        scores = model.table("scores").round(2)
        scores.columns = pd.Index(["Well", "Labelled samples", "Accuracy", "Commonest label"])
        blocks.append(Listing(scores, "Each well while it was left out. Its stored facies come from the full model."))
    return [Part("Facies", [verdict, *blocks], verdict)]


def _tests(learned: LearnedFacies, wells: Mapping[str, Artifact]) -> dict[str, pd.DataFrame]:
    """The confusion of labels that the model had not seen, by where they came from."""
    tests = {}
    if learned.validation:
        tests[f"{learned.validation.held_out} left out"] = learned.validation.confusion.table()
    blind = [well.document("blind", Confusion).table() for well in wells.values() if well.has("blind")]
    if blind:
        tests["blind wells"] = pd.concat(blind).groupby(level=0).sum().sort_index(axis=1)
    return tests


def _verdict_on_learning(well_count: int, tests: Mapping[str, pd.DataFrame]) -> Text:
    learned = f"Facies are learned from {well_count} well{'s' * (well_count > 1)}"
    if not tests:
        return Text(f"{learned}: not scored, so their accuracy is unknown.", warning=True)
    scores = {title: scores_of(confusion) for title, confusion in tests.items()}
    findings = [
        f"{score.accuracy:.0%} right on {title}, against {score.commonest:.0%} for the commonest label alone"
        for title, score in scores.items()
    ]
    return Text(f"{learned}: {'; '.join(findings)}.", warning=any(score.weak for score in scores.values()))


def _proportions(metres: pd.DataFrame) -> Figure:
    shown = metres[:: math.ceil(len(metres) / _MOST_WELLS)]
    if len(metres) > 1:
        shown = pd.concat([shown, metres.sum().to_frame(f"All {len(metres)} wells").T])
    shares = 100 * shown.div(shown.sum(axis=1), axis=0)
    figure = Figure(figsize=(10, 1.4 + 0.27 * len(shown)), layout="constrained")
    axes = figure.subplots()
    left = np.zeros(len(shown))
    for rock in LITHOLOGIES:
        if rock in shares:
            axes.barh(np.arange(len(shown)), shares[rock], left=left, color=LITHOLOGY_COLOURS[rock], label=rock)
            left += shares[rock].to_numpy()
    axes.set_yticks(range(len(shown)), shown.index, fontsize=8, parse_math=False)
    axes.set(xlim=(0, 100), ylim=(len(shown) - 0.5, -0.5), xlabel="Length with a facies, %")
    figure.legend(loc="outside upper center", ncols=10, fontsize=8, frameon=False)
    return figure


def _confusion(confusion: pd.DataFrame, lithologies: Mapping[str, str]) -> Figure:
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
