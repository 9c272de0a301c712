"""The table of every model's errors and coefficients."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.prediction._choice import relative_errors
from petrocore.prediction._predictor import Predictor
from petrocore.prediction.models import Samples, Target

Row = dict[str, Any]

CHOSEN = "chosen"
"""Stands for the whole procedure: at each depth, the blend that its curves allow."""

_COLUMNS = (
    "log", "model", "rank", "weight", "calibrated", "group", "member", "samples", "relative_error", "common_error",
    "bias", "rmse", "r2", "in_band", "needs", "equation", "f", "coefficients",
)  # fmt: skip


@dataclass(frozen=True)
class Scored:
    """Rows, and what each model made of them without having seen them."""

    samples: Samples
    predictions: Mapping[str, Floats]
    width: Floats
    """Half the band of the chosen blend, in natural logarithms."""

    def pairs(self) -> pd.DataFrame:
        """The measured log beside the chosen blend and its band."""
        predicted = self.predictions[CHOSEN]
        columns = {
            "WELL": self.samples["well"],
            "MD": self.samples["MD"],
            "measured": self.samples["measured"],
            "predicted": predicted,
            "low": predicted * np.exp(-self.width),
            "high": predicted * np.exp(self.width),
        }
        return pd.DataFrame(columns).dropna()

    def errors_overall(self) -> list[Row]:
        return self._errors(np.ones(len(self.samples), bool), "all", "all")

    def errors_by(self, column: str, group: str) -> list[Row]:
        """A row for each model and each value of the column."""
        codes, members = pd.factorize(self.samples[column], sort=True)
        rows = []
        for code, member in enumerate(members):
            rows += self._errors(codes == code, group, str(member))
        return rows

    def _errors(self, in_group: Mask, group: str, member: str) -> list[Row]:
        rows = []
        for model, predicted in self.predictions.items():
            scored = in_group & np.isfinite(predicted)
            if not scored.any():
                continue
            measured = self.samples["measured"][scored]
            ratio = predicted[scored] / measured
            mean_square_error = np.mean((measured * (ratio - 1)) ** 2)
            variance = measured.var()
            row = {
                "model": model,
                "group": group,
                "member": member,
                "samples": len(ratio),
                "relative_error": np.abs(ratio - 1).mean(),
                "bias": ratio.mean() - 1,
                "rmse": mean_square_error**0.5,
                "r2": 1 - mean_square_error / variance if variance > 0 else np.nan,
                "in_band": np.mean(np.abs(np.log(ratio)) <= self.width[scored]) if model == CHOSEN else np.nan,
            }
            rows.append(row)
        return rows


def ranking(predictor: Predictor, scored: Scored | None, blind: Sequence[Scored]) -> pd.DataFrame:
    """A row per model over all the data left out, then rows per well, facies, fluid and blind well."""
    rows = _ranked_rows(predictor, scored) if scored else _unscored_rows(predictor.target)
    order = [row["model"] for row in rows]
    for row in rows[1:]:
        row |= _description(predictor, row["model"])
    if scored:
        for group in ("well", "facies", "fluid"):
            rows += scored.errors_by(group, group)
    for well in blind:
        rows += well.errors_by("well", "blind well")

    weights = predictor.recipes[0].weights if scored else {order[1]: 1.0}
    weights = {CHOSEN: 1.0, **weights}
    calibrated = {name for name, fit in predictor.parameters.items() if fit}
    if scored:
        calibrated.add(CHOSEN)
    table = pd.DataFrame([row for row in rows if row["model"] in order]).reindex(columns=_COLUMNS)
    table = table.assign(
        log=predictor.target.name,
        rank=table["model"].map(order.index),
        weight=table["model"].map(weights).fillna(0.0),
        calibrated=table["model"].isin(calibrated),
    )
    return table.sort_values("rank", kind="stable", ignore_index=True)


def _ranked_rows(predictor: Predictor, scored: Scored) -> list[Row]:
    """The whole procedure first, then the models from best to worst."""
    common_errors = _common_errors(predictor, scored)

    def standing(row: Row) -> tuple[bool, float, float]:
        return row["model"] != CHOSEN, common_errors.get(row["model"], np.inf), row["relative_error"]

    ranked = sorted(scored.errors_overall(), key=standing)
    return [row | {"common_error": common_errors.get(row["model"])} for row in ranked]


def _unscored_rows(target: Target) -> list[Row]:
    names = dict.fromkeys([CHOSEN, *target.uncalibrated, *target.published])
    return [{"model": name, "group": "all", "member": "all", "samples": 0} for name in names]


def _common_errors(predictor: Predictor, scored: Scored) -> dict[str, float]:
    """Models need different curves, and so see different rock. A fair ranking takes the rows that have the most."""
    curves = predictor.recipes[0].needs
    rows = scored.samples.having(curves)
    measured = scored.samples["measured"][rows]
    return {
        name: float(relative_errors(predicted[rows], measured).mean())
        for name, predicted in scored.predictions.items()
        if name == CHOSEN or set(predictor.target.models[name].needs) <= set(curves)
    }


def _description(predictor: Predictor, name: str) -> Row:
    model = predictor.target.models[name]
    details = model.describe(predictor.parameters.get(name, {}))
    equation = details.pop("equation")
    return {
        "needs": ", ".join(model.needs),
        "equation": equation,
        "f": details.get("f"),
        "coefficients": json.dumps(details) if details else None,
    }
