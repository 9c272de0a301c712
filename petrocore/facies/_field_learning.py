"""Learn a field's facies from its labelled wells, and score them on wells left out."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.common.runs import Indices
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError, SettingsError
from petrocore.facies._curves import FACIES, Names
from petrocore.facies._documents import CrossValidation, LearnedFacies
from petrocore.facies._features import facies_features
from petrocore.facies._labels import lithologies_by_overlap, settle_lithologies
from petrocore.facies._learned import can_tell, fit_facies, predict_left_out, sample_by_class
from petrocore.facies._prepared import PreparedWell
from petrocore.facies._scores import Confusion, Scores, confusion_of, scores_of
from petrocore.settings.facies import FaciesSettings

_TRAINING_ROWS = 36_000
"""Shared among the wells. Neighbouring samples are nearly copies, so more would cost time and teach little."""
_MOST_CLASSES = 30
_FEWEST_OF_A_CLASS = 5
_LEAST_SHARE_OF_CLASSES = 0.7
"""If the commonest classes hold less of the samples, the curve is a measurement and not a label."""
_RARE_LABELS_LISTED = 20
_FEWEST_WELLS_FOR_A_MAP = 5
"""With fewer, a position would only name the well."""
_BLOCK_M = 100
"""Of a lone well, left out at a time."""


@dataclass(frozen=True)
class Learning:
    learned: LearnedFacies
    classes: pd.DataFrame
    scores: pd.DataFrame | None
    decisions: list[Decision]
    summary: str


def learn_field(wells: Iterable[PreparedWell], well_count: int, settings: FaciesSettings) -> Learning:
    features, rows = _training_rows(wells, _TRAINING_ROWS // well_count)
    common, decisions = _with_common_labels(rows)
    features = features[common]
    rows = rows[common]
    names = list(rows["WELL"].unique())
    if len(names) < _FEWEST_WELLS_FOR_A_MAP:
        features = features.drop(columns=["X", "Y"])

    labels = rows["LABEL"].to_numpy(object)
    weights = rows["WEIGHT"].to_numpy(float)
    model = fit_facies(features, labels, weights=weights, seed=settings.seed)
    decisions += _unused_costs(settings, model.classes)
    overlaps = lithologies_by_overlap(labels, rows["RULE"].to_numpy(object), sure=rows["SURE"].to_numpy(bool))
    lithologies, reasons = settle_lithologies(model.classes, settings, overlaps)
    decisions += reasons
    summary = f"{len(model.classes)} facies learned from {len(names)} well{'s' * (len(names) > 1)}"

    validation = scores = None
    folds, held_out = _folds(rows, max(settings.validation_folds, 1))
    fold_count = len(set(folds))
    if fold_count > 1:
        predicted = predict_left_out(features, labels, folds, weights=weights, costs=settings.costs, seed=settings.seed)
        confusion = confusion_of(labels, predicted, weights)
        validation = CrossValidation(held_out=held_out, confusion=Confusion.of(confusion))
        scores = _scores_by_well(rows, predicted)
        overall = scores_of(confusion)
        decisions.append(_accuracy(overall, held_out, fold_count))
        summary += f"; accuracy {overall.accuracy:.2f} on {held_out} left out"

    shares = rows.groupby("LABEL")["WEIGHT"].sum() / weights.sum()
    classes = pd.DataFrame({"FACIES": shares.index, "SHARE": shares.to_numpy()})
    learned = LearnedFacies(model=model, lithologies=lithologies, wells=names, validation=validation)
    return Learning(learned, classes, scores, decisions, summary)


def _training_rows(wells: Iterable[PreparedWell], rows_per_well: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Features, and beside them WELL, MD, LABEL, RULE, SURE and the WEIGHT in samples that each row stands for."""
    features = []
    rows = []
    for well in wells:
        well_features = facies_features(well.logs, well.gamma_index.of_well)
        labels = well.labels.copy()
        labels[~can_tell(well_features)] = None
        chosen, weights = sample_by_class(labels, rows_per_well)
        features.append(well_features.iloc[chosen])
        columns = {
            "MD": well.depth[chosen],
            "LABEL": labels[chosen],
            "RULE": well.by_rule.lithology[chosen],
            "SURE": ~well.by_rule.by_index_alone[chosen],
            "WEIGHT": weights,
        }
        rows.append(pd.DataFrame(columns).assign(WELL=well.given.name))
    return pd.concat(features, ignore_index=True), pd.concat(rows, ignore_index=True)


def _with_common_labels(rows: pd.DataFrame) -> tuple[Mask, list[Decision]]:
    """The rows whose label is common enough to be learned."""
    samples = rows.groupby("LABEL")["WEIGHT"].sum().sort_values(ascending=False, kind="stable")
    common = samples[samples >= _FEWEST_OF_A_CLASS].head(_MOST_CLASSES)
    if len(samples) > _MOST_CLASSES and common.sum() < _LEAST_SHARE_OF_CLASSES * samples.sum():
        raise SettingsError(
            f"petrocore.toml, facies.labels: the labels take {len(samples):,} different values, like a measurement. "
            "Name a curve of facies codes."
        )
    if len(common) < 2:
        raise MissingDataError("Learning needs two or more different labels at depths that have logs.")
    decisions = []
    rare = samples.index.difference(common.index)
    if len(rare):
        listed = ", ".join(rare[:_RARE_LABELS_LISTED])
        reason = f"only the {_MOST_CLASSES} commonest labels with {_FEWEST_OF_A_CLASS} samples or more are learned"
        decisions.append(Decision("Rare labels left out", listed, reason, "default", curves=FACIES))
    return rows["LABEL"].isin(common.index).to_numpy(), decisions


def _unused_costs(settings: FaciesSettings, classes: list[str]) -> list[Decision]:
    named = set(settings.costs).union(*settings.costs.values())
    unknown = ", ".join(sorted(named - set(classes)))
    if not unknown:
        return []
    reason = "no such label was learned"
    return [Decision("Costs not used", unknown, reason, "setting", "facies.costs", FACIES, warning=True)]


def _folds(rows: pd.DataFrame, count: int) -> tuple[Indices, str]:
    """Neighbouring samples are nearly copies, so whole wells are left out or, of a lone well, long blocks."""
    if rows["WELL"].nunique() > 1:
        return pd.factorize(rows["WELL"])[0] % count, "wells"
    depth = rows["MD"].to_numpy()
    block_m = min(_BLOCK_M, np.ptp(depth) / count + 1e-6)
    block = ((depth - depth[0]) // block_m).astype(int)
    return block % count, f"{block_m:.0f} m blocks of the one well"


def _scores_by_well(rows: pd.DataFrame, predicted: Names) -> pd.DataFrame:
    labels = rows["LABEL"].to_numpy(object)
    weights = rows["WEIGHT"].to_numpy(float)
    table = []
    for name in rows["WELL"].unique():
        own = (rows["WELL"] == name).to_numpy()
        scores = scores_of(confusion_of(labels[own], predicted[own], weights[own]))
        table.append((name, round(weights[own].sum()), scores.accuracy, scores.commonest))
    return pd.DataFrame(table, columns=["WELL", "SAMPLES", "ACCURACY", "COMMONEST"])


def _accuracy(scores: Scores, held_out: str, fold_count: int) -> Decision:
    reason = f"on {held_out} left out, in {fold_count} folds; the commonest label alone scores {scores.commonest:.2f}"
    accuracy = round(scores.accuracy, 3)
    setting = "facies.validation_folds"
    return Decision("Facies accuracy", accuracy, reason, "picked", setting, FACIES, warning=scores.weak)
