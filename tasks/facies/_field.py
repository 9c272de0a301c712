"""Fit the field's facies: a model learned from labels, or clusters of the logs."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.curves import MEASURED, OTHER_PREFIX
from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError, SettingsError
from petrocore.facies import (
    can_tell,
    choose_facies,
    cluster_inputs,
    confusion_of,
    facies_features,
    fit_clusters,
    fit_facies,
    lithologies_by_overlap,
    predict_left_out,
    sample_by_class,
    scores_of,
)
from petrocore.settings.facies import FaciesSettings
from petrocore.store.schema import Column, Table
from tasks.facies._facies_inputs import SETTINGS, FaciesInputs, has_labels, settle_lithologies

_MOST_WELLS = 80
_LEARNING_ROWS = 36_000
_CLUSTER_ROWS = 12_000
_MOST_CLASSES = 30
_FEWEST_OF_A_CLASS = 5
_WELLS_FOR_A_MAP = 5
_BLOCK_M = 100


@dataclass
class _Fitted:
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    documents: dict[str, Any] = field(default_factory=dict)
    decisions: list[Decision] = field(default_factory=list)
    summaries: list[str] = field(default_factory=list)


def _compute(context: Context) -> Output:
    wells = [name for name in context.each("qc") if not context.well(name).blind]
    layers = [layer for layer in context.layers if layer.section == "facies"]
    scopes = {(None, None)} | {(layer.well, layer.zone) for layer in layers}
    methods = {context.settings(FaciesSettings, well=well, zone=zone).chosen_method for well, zone in scopes}
    if not methods & {"learned", "clusters"}:
        raise MissingDataError("Facies need no model: to learn them, set facies.labels or facies.method.")
    if not wells:
        raise MissingDataError("Every well is blind, so there is none to fit facies to.")
    fitted = _Fitted()
    if "learned" in methods:
        _learn(context, _labelled(context, wells, {zone for _, zone in scopes}), fitted)
    if "clusters" in methods:
        _cluster(context, wells, fitted)
    return Output(fitted.tables, fitted.documents, fitted.decisions, "; ".join(fitted.summaries))


def _labelled(context: Context, wells: list[str], zones: set[str | None]) -> list[str]:
    ingests = context.each("ingest")
    asked = {name: [context.settings(FaciesSettings, well=name, zone=zone) for zone in zones] for name in ingests}
    labelled = {name for name in ingests if any(has_labels(ingests[name], settings) for settings in asked[name])}
    if usable := [name for name in wells if name in labelled]:
        return usable
    if labelled:
        raise MissingDataError("Only blind wells, or wells that did not pass QC, have labels.")
    if named := sorted({settings.labels for each in asked.values() for settings in each if settings.labels}):
        curves = {name for ingest in ingests.values() for name in ingest.document("well")["curves"]}
        others = sorted(name.removeprefix(OTHER_PREFIX) for name in curves if name.startswith(OTHER_PREFIX))
        choice = f"Choose among {', '.join(others[:30])}" if others else "Take the key out"
        raise SettingsError(f"petrocore.toml, facies.labels: no well has a curve called {named[0]}. {choice}.")
    raise MissingDataError("No well has described intervals to learn from, and facies.labels names no curve.")


def _some(wells: Sequence[str], purpose: str, decisions: list[Decision]) -> list[str]:
    if len(wells) <= _MOST_WELLS:
        return list(wells)
    chosen = [wells[index] for index in np.linspace(0, len(wells) - 1, _MOST_WELLS).astype(int)]
    reason = f"{_MOST_WELLS} of the {len(wells)} wells, evenly spaced by name, bound the cost"
    decisions.append(Decision(f"Wells {purpose}", ", ".join(chosen), reason, "default", curves=("FACIES",)))
    return chosen


def _training_rows(context: Context, wells: list[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Features, and beside them WELL, MD, LABEL, RULE, SURE and the WEIGHT in samples that each row stands for."""
    features, rows = [], []
    for name in wells:
        well = FaciesInputs(context, name)
        every = facies_features(well.logs, well.gamma_index)
        labels = well.labels.copy()
        labels[~can_tell(every)] = None
        chosen, weights = sample_by_class(labels, _LEARNING_ROWS // len(wells))
        features.append(every.iloc[chosen])
        beside = {"MD": well.depth, "LABEL": well.labels, "RULE": well.by_rule[0], "SURE": ~well.by_gamma_alone}
        rows.append(
            pd.DataFrame({key: values[chosen] for key, values in beside.items()}).assign(WEIGHT=weights, WELL=name)
        )
    return pd.concat(features, ignore_index=True), pd.concat(rows, ignore_index=True)


def _learn(context: Context, wells: list[str], fitted: _Fitted) -> None:
    settings, decisions = context.settings(FaciesSettings), fitted.decisions
    features, rows = _training_rows(context, _some(wells, "learned from", decisions))
    keep = _common_labels(rows, decisions)
    features, rows = features[keep], rows[keep]
    if rows["WELL"].nunique() < _WELLS_FOR_A_MAP:
        features = features.drop(columns=["X", "Y"])
    labels, weights = rows["LABEL"].to_numpy(object), rows["WEIGHT"].to_numpy(float)
    model = fit_facies(features, labels, weights=weights, seed=settings.seed)
    named = {*settings.costs, *(said for costs in settings.costs.values() for said in costs)}
    if unknown := ", ".join(sorted(named - set(model.classes))):
        reason = "no such label was learned"
        decisions.append(Decision("Costs not used", unknown, reason, "setting", "facies.costs", ("FACIES",), True))
    lithologies = _lithologies(model.classes, labels, rows, settings, decisions)
    document = {"model": asdict(model), "lithologies": lithologies, "wells": list(rows["WELL"].unique())}
    shares = rows.groupby("LABEL")["WEIGHT"].sum() / weights.sum()
    fitted.tables["classes"] = pd.DataFrame({"FACIES": shares.index, "SHARE": shares.to_numpy()})
    count = rows["WELL"].nunique()
    summary = f"{len(model.classes)} facies learned from {count} well{'s' * (count > 1)}"
    folds, held_out = _folds(rows, settings.validation_folds)
    if len(set(folds)) > 1:
        said = predict_left_out(features, labels, folds, weights=weights, costs=settings.costs, seed=settings.seed)
        confusion = confusion_of(labels, said, weights)
        accuracy, commonest = scores_of(confusion)
        document["validation"] = {"held_out": held_out, "confusion": confusion.to_dict("split")}
        scores = [
            (name, round(weights[own].sum()), *scores_of(confusion_of(labels[own], said[own], weights[own])))
            for name in rows["WELL"].unique()
            if (own := (rows["WELL"] == name).to_numpy()).any()
        ]
        fitted.tables["scores"] = pd.DataFrame(scores, columns=["WELL", "SAMPLES", "ACCURACY", "COMMONEST"])
        reason = f"on {held_out} left out, in {len(set(folds))} folds; the commonest label alone scores {commonest:.2f}"
        weak = accuracy < max(0.5, commonest + 0.02)
        decisions.append(
            Decision(
                "Facies accuracy", round(accuracy, 3), reason, "picked", "facies.validation_folds", ("FACIES",), weak
            )
        )
        summary += f"; accuracy {accuracy:.2f} on {held_out} left out"
    fitted.documents["learned"] = document
    fitted.summaries.append(summary)


def _common_labels(rows: pd.DataFrame, decisions: list[Decision]) -> np.ndarray:
    samples = rows.groupby("LABEL")["WEIGHT"].sum().sort_values(ascending=False, kind="stable")
    common = samples[samples >= _FEWEST_OF_A_CLASS].head(_MOST_CLASSES)
    if len(samples) > _MOST_CLASSES and common.sum() < 0.7 * samples.sum():
        raise SettingsError(
            f"petrocore.toml, facies.labels: the labels take {len(samples):,} different values, like a measurement. "
            "Name a curve of facies codes."
        )
    if len(common) < 2:
        raise MissingDataError("Learning needs two or more different labels at depths that have logs.")
    if len(rare := samples.index.difference(common.index)):
        reason = f"only the {_MOST_CLASSES} commonest labels with {_FEWEST_OF_A_CLASS} samples or more are learned"
        decisions.append(Decision("Rare labels left out", ", ".join(rare[:20]), reason, "default", curves=("FACIES",)))
    return rows["LABEL"].isin(common.index).to_numpy()


def _folds(rows: pd.DataFrame, count: int) -> tuple[np.ndarray, str]:
    """Neighbouring samples are nearly copies, so whole wells are left out or, of a lone well, long blocks."""
    if rows["WELL"].nunique() > 1:
        return pd.factorize(rows["WELL"])[0] % max(count, 1), "wells"
    depth = rows["MD"].to_numpy()
    length = min(_BLOCK_M, np.ptp(depth) / max(count, 1) + 1e-6)
    return ((depth - depth[0]) // length).astype(int) % max(count, 1), f"{length:.0f} m blocks of the one well"


def _cluster(context: Context, wells: list[str], fitted: _Fitted) -> None:
    settings, wells = context.settings(FaciesSettings), _some(wells, "clustered", fitted.decisions)
    samples = []
    for name in wells:
        well = FaciesInputs(context, name)
        inputs = cluster_inputs(well.logs, well.gamma_index)
        use = inputs.notna().any(axis=1).to_numpy()
        inputs = inputs.assign(RULE=well.by_rule[0], SURE=~well.by_gamma_alone)
        asked = [interval.rows for interval in well.intervals if interval.settings.chosen_method == "clusters"]
        inputs = inputs[use & np.logical_or.reduce(asked)] if asked else inputs[:0]
        samples.append(inputs[:: 1 + len(inputs) * len(wells) // _CLUSTER_ROWS])
    sample = pd.concat(samples, ignore_index=True)
    clusters = fit_clusters(sample.drop(columns=["RULE", "SURE"]), count=settings.clusters, seed=settings.seed)
    names = choose_facies(clusters.probabilities(sample), clusters.classes)
    reason = f"k-means on {', '.join(clusters.curves)}, with a silhouette of {clusters.silhouette:.2f}"
    fitted.decisions.append(
        Decision(
            "Clusters",
            len(clusters.classes),
            reason if settings.clusters else f"{reason}, the best from 3 to 8",
            "setting" if settings.clusters else "picked",
            "facies.clusters",
            ("FACIES",),
        )
    )
    lithologies = _lithologies(clusters.classes, names, sample, settings, fitted.decisions)
    shares = [float(np.mean(names[pd.notna(names)] == name)) for name in clusters.classes]
    fitted.documents["clusters"] = {"model": asdict(clusters), "lithologies": lithologies}
    centres = pd.DataFrame(clusters.centres, columns=clusters.curves)
    fitted.tables["centres"] = centres.assign(
        FACIES=clusters.classes, LITHOLOGY=list(lithologies.values()), SHARE=shares
    )
    fitted.summaries.append(f"{len(clusters.classes)} clusters of {', '.join(clusters.curves)}")


def _lithologies(
    classes: list[str], labels: np.ndarray, rows: pd.DataFrame, settings: FaciesSettings, decisions: list[Decision]
) -> dict[str, str]:
    overlaps = lithologies_by_overlap(labels, rows["RULE"].to_numpy(object), sure=rows["SURE"].to_numpy(bool))
    settled = settle_lithologies(classes, settings, overlaps)
    decisions += settled.values()
    return {name: str(decision.value) for name, decision in settled.items()}


STAGE = Stage(
    name="facies_model",
    scope="field",
    description="Learn facies from labels and score them on wells left out, or cluster the logs.",
    compute=_compute,
    needs=("qc",),
    uses=("ingest", "field_qc"),
    settings=SETTINGS,
    facts=("well.blind",),
    tables=(
        Table(
            "classes",
            (
                Column("FACIES", "", "a label that was learned", "text"),
                Column("SHARE", "fraction", "its share of the labelled samples", physical=(0, 1)),
            ),
            required=False,
        ),
        Table(
            "scores",
            (
                Column("WELL", "", "a labelled well, scored while it was left out", "text"),
                Column("SAMPLES", "", "its labelled samples", "int", physical=(1, None)),
                Column("ACCURACY", "fraction", "the share of them predicted rightly", physical=(0, 1)),
                Column("COMMONEST", "fraction", "the share of them that have its commonest label", physical=(0, 1)),
            ),
            required=False,
            result="facies_scores",
        ),
        Table(
            "centres",
            (
                Column("FACIES", "", "the cluster", "text"),
                Column("LITHOLOGY", "", "the rock that it stands for", "text"),
                Column("SHARE", "fraction", "its share of the samples", physical=(0, 1)),
                Column("IGR", "fraction", "gamma-ray index at its centre", required=False),
                *(Column.of(MEASURED[name], checked=True) for name in ("RHOB", "NPHI", "DT", "PEF")),
            ),
            required=False,
            result="facies_clusters",
        ),
    ),
)
