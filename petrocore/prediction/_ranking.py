"""The table of every model's errors and coefficients."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.prediction._predictor import Predictor
from petrocore.prediction._samples import Samples

CHOSEN = "chosen"
"""Stands for the whole procedure: at each depth, the blend that its curves allow."""

COLUMNS = (
    "log", "model", "rank", "weight", "calibrated", "group", "member", "samples", "relative_error", "common_error",
    "bias", "rmse", "r2", "in_band", "needs", "equation", "f", "coefficients",
)  # fmt: skip


@dataclass(frozen=True)
class Scored:
    """Rows, and what each model made of them without having seen them."""

    samples: Samples
    predictions: Mapping[str, Floats]
    width: Floats

    def pairs(self) -> pd.DataFrame:
        predicted = self.predictions[CHOSEN]
        table = pd.DataFrame(
            {"WELL": self.samples["well"], "MD": self.samples["MD"], "measured": self.samples["measured"]}
        )
        low, high = predicted * np.exp(-self.width), predicted * np.exp(self.width)
        return table.assign(predicted=predicted, low=low, high=high).dropna()

    def groups(self, column: str) -> Iterator[tuple[str, Mask]]:
        codes, names = pd.factorize(self.samples[column], sort=True)
        return ((str(name), codes == code) for code, name in enumerate(names))

    def errors(self, rows: Mask, group: str, member: str) -> Iterator[dict[str, Any]]:
        for model, everywhere in self.predictions.items():
            if not (known := rows & np.isfinite(everywhere)).any():
                continue
            measured, ratio = self.samples["measured"][known], (everywhere / self.samples["measured"])[known]
            square, variance = np.mean((measured * (ratio - 1)) ** 2), measured.var()
            yield {
                "model": model,
                "group": group,
                "member": member,
                "samples": len(ratio),
                "relative_error": np.abs(ratio - 1).mean(),
                "bias": ratio.mean() - 1,
                "rmse": square**0.5,
                "r2": 1 - square / variance if variance > 0 else np.nan,
                "in_band": np.mean(np.abs(np.log(ratio)) <= self.width[known]) if model == CHOSEN else np.nan,
            }


def ranking(predictor: Predictor, scored: Scored | None, blind: Sequence[Scored]) -> pd.DataFrame:
    """A row per model over all the data left out, then rows per well, facies, fluid and blind well."""
    target = predictor.target
    if scored:
        common = _common_errors(predictor, scored)
        overall = {row["model"]: row for row in scored.errors(np.ones(len(scored.samples), bool), "all", "all")}
        order = sorted(
            overall, key=lambda name: (name != CHOSEN, common.get(name, np.inf), overall[name]["relative_error"])
        )
        rows = [overall[name] | {"common_error": common.get(name)} for name in order]
        for group in ("well", "facies", "fluid"):
            rows += [row for member, each in scored.groups(group) for row in scored.errors(each, group, member)]
    else:
        published = [name for name, model in target.models.items() if model.family == "published"]
        order = list(dict.fromkeys([CHOSEN, *target.uncalibrated, *published]))
        rows = [{"model": name, "group": "all", "member": "all", "samples": 0} for name in order]
    for row in rows[1 : len(order)]:
        row |= _description(predictor, str(row["model"]))
    for well in blind:
        rows += [row for member, each in well.groups("well") for row in well.errors(each, "blind well", member)]
    weights = predictor.recipes[0].weights if scored else {order[1]: 1.0}
    table = pd.DataFrame([row for row in rows if row["model"] in order]).reindex(columns=COLUMNS)
    table = table.assign(
        log=target.name,
        rank=table["model"].map(order.index),
        weight=table["model"].map(lambda name: weights.get(name, float(name == CHOSEN))),
        calibrated=table["model"].map(lambda name: bool(predictor.parameters.get(name) or (name == CHOSEN and scored))),
    )
    return table.sort_values("rank", kind="stable", ignore_index=True)


def _common_errors(predictor: Predictor, scored: Scored) -> dict[str, float]:
    """Models need different curves, and so see different rock. A fair ranking takes the rows that have the most."""
    needs = predictor.recipes[0].needs
    rows, models = scored.samples.having(needs), predictor.target.models
    return {
        name: float(np.nan_to_num(np.abs(predicted / scored.samples["measured"] - 1)[rows], nan=1.0).mean())
        for name, predicted in scored.predictions.items()
        if name == CHOSEN or set(models[name].needs) <= set(needs)
    }


def _description(predictor: Predictor, name: str) -> dict[str, Any]:
    model = predictor.target.models[name]
    details = model.describe(predictor.parameters.get(name, {}))
    return {
        "needs": ", ".join(model.needs),
        "equation": details.pop("equation"),
        "f": details.get("f"),
        "coefficients": json.dumps(details) if details else None,
    }
