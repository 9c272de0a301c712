"""What the porosity stage chose, and how far its result can be trusted."""

from typing import Any

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.stages._porosity_fit import VARIOGRAM_KEYS
from petrocore.stages._porosity_results import Modelled

_WEAK_CORRELATION = 0.3
_FEWEST_INSIDE = 0.6
_CLEARLY_WORSE = 1.15


def verdict_of(scores: pd.DataFrame) -> dict[str, Any]:
    """The errors over all the cells that were scored; None where there is no such score."""
    verdict: dict[str, Any] = {"scored_wells": scores["WELL"].nunique()}
    for column in ("error", "kriging_error", "regression_error", "inside"):
        power = 1 if column == "inside" else 2
        whole = len(scores) and scores[column].notna().all()
        mean = np.average(scores[column] ** power, weights=scores["cells"]) ** (1 / power) if whole else None
        verdict[column] = mean and float(mean)
    return verdict


def trust_decisions(name: str, correlation: float, scores: pd.DataFrame, *, simulated: bool) -> list[Decision]:
    decisions, verdict = [], verdict_of(scores)
    if np.isfinite(correlation):
        weak = abs(correlation) < _WEAK_CORRELATION
        reason = "of porosity with impedance at the wells, each inverted without its own log where there is another"
        reason += ". It is weak, so the seismic says little of porosity here" if weak else ""
        label = f"{name}: correlation"
        decisions.append(Decision(label, round(correlation, 2), reason, warning=weak and not simulated))
    if verdict["inside"] is not None and verdict["inside"] < _FEWEST_INSIDE:
        reason = f"only {verdict['inside']:.0%} of the cells of wells left out lie between low and high, not 80 %"
        decisions.append(Decision(f"{name}: range too narrow", None, reason, warning=True))
    for method in ("kriging", "regression"):
        if (other := verdict[f"{method}_error"]) and verdict["error"] > _CLEARLY_WORSE * other + 1e-3:
            reason = f"at wells left out it errs by {other:.3f}, and the result by {verdict['error']:.3f}"
            decisions.append(
                Decision(f"{name}: {method} does better", None, reason, "picked", "porosity.method", (), True)
            )
    return decisions


def interval_decisions(modelled: Modelled, *, measured_velocity: bool) -> list[Decision]:
    fitted, interval, row = modelled.fitted, modelled.interval, modelled.row()
    name, settings = interval.name, interval.settings

    def decide(label: str, value: Any, key: str, reason: str) -> Decision:
        given = key in settings.model_fields_set
        origin = "setting" if given else "default"
        return Decision(f"{name}: {label}", value, "as set" if given else reason, origin, f"porosity.{key}")  # type: ignore[arg-type]

    if fitted.reason:
        method = Decision(f"{name}: method", fitted.method, fitted.reason, "assumed", "porosity.min_wells", (), True)
    else:
        method = decide("method", fitted.method, "method", f"{row['wells']} tied wells have porosity here")
    low, high = settings.geobody_porosity or (settings.cutoff, 1)
    velocity = (
        "the mean of the ties in each layer" if measured_velocity else "no tie reaches it; that of the nearest rock"
    )
    decisions = [
        method,
        decide("layers", interval.lattice.layers, "layers", "one for each seismic sample in its mean thickness"),
        decide("error of the logs", settings.log_error, "log_error", "usual in an evaluation that no core calibrates"),
        decide("cut-off", settings.cutoff, "cutoff", "a common bound of good reservoir, and not taken from this field"),
        decide("geobodies", f"{low:g} to {high:g}", "geobody_porosity", "from the cut-off up"),
        Decision(
            f"{name}: velocity",
            round(row["velocity_m_s"]),
            velocity,
            "picked" if measured_velocity else "borrowed",
            warning=not measured_velocity,
        ),
    ]
    if (variogram := modelled.variogram()) and fitted.model and fitted.study:
        source = "the impedance along the layers" if fitted.study.lateral_fit else "a third of the survey's width"
        lateral = f"from {source}, times {fitted.model.stretch:.2f} to suit the wells"
        reasons = dict.fromkeys(VARIOGRAM_KEYS, "from the wells") | dict.fromkeys(
            ("model", "azimuth_deg"), f"from {source}"
        )
        for key, reason in (reasons | {"major_range_m": lateral, "minor_range_m": lateral}).items():
            given, value = getattr(settings.variogram, key) is not None, variogram[key]
            decisions.append(
                Decision(
                    f"{name}: variogram {key}",
                    value if isinstance(value, str) else float(f"{value:.3g}"),
                    "as set" if given else reason,
                    "setting" if given else "picked",
                    f"porosity.variogram.{key}",
                )
            )
    return decisions + _block_decisions(modelled)


def _block_decisions(modelled: Modelled) -> list[Decision]:
    lattice, name, own = modelled.interval.lattice, modelled.interval.name, modelled.fitted.conditioning
    decisions, blocks = [], lattice.blocks
    if lattice.cuts.any():
        present = np.unique(blocks[lattice.active])
        empty = np.setdiff1d(present, blocks[own["ROW"], own["COLUMN"]])
        reason = (
            "faults are taken as upright where they cross the interval's middle; one that ends inside parts no block"
        )
        if len(empty):
            reason += (
                f". No well logs block {', '.join(map(str, empty))}, which rests on impedance and the layers' means"
            )
        decisions.append(Decision(f"{name}: fault blocks", len(present), reason))
    covered = np.isfinite(modelled.fitted.log_impedance)[lattice.active].mean()
    if covered < 0.99:
        reason = f"{1 - covered:.0%} of its cells lie outside the inversion's window, and are in no map or volume"
        decisions.append(Decision(f"{name}: partly modelled", None, reason, warning=True))
    return decisions
