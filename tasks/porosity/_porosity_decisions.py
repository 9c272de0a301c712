"""What the porosity stage chose, and how far its result can be trusted."""

from typing import Any

import numpy as np
import pandas as pd

from petrocore.decisions import Decision, Origin
from petrocore.settings.porosity import PorositySettings
from tasks.porosity._porosity_fit import VARIOGRAM_KEYS
from tasks.porosity._porosity_results import Modelled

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


def common_decisions(settings: PorositySettings) -> list[Decision]:
    """The defaults that are not taken from the field. The intervals' table holds any that an interval overrides."""
    reasons = {
        "cutoff": "a common bound of good reservoir; geobodies run from it up, unless porosity.geobody_porosity is set",
        "log_error": "usual for effective porosity from logs; it widens low and high",
    }
    return [
        Decision(key, getattr(settings, key), "as set", "setting", f"porosity.{key}")
        if key in settings.model_fields_set
        else Decision(key, getattr(settings, key), reason, "default", f"porosity.{key}")
        for key, reason in reasons.items()
    ]


def interval_decisions(modelled: Modelled, *, measured_velocity: bool) -> list[Decision]:
    fitted, name, settings = modelled.fitted, modelled.interval.name, modelled.interval.settings
    if fitted.reason:
        method = Decision(f"{name}: method", fitted.method, fitted.reason, "assumed", "porosity.min_wells", (), True)
    else:
        reason = f"from {fitted.conditioning['WELL'].nunique()} wells, in {modelled.interval.lattice.layers} layers"
        reason += "" if settings.layers else " as thick as a seismic sample (porosity.layers)"
        given = "method" in settings.model_fields_set
        method = Decision(
            f"{name}: method", fitted.method, reason, "setting" if given else "default", "porosity.method"
        )
    decisions = [method]
    if not measured_velocity:
        reason = "no tie reaches this interval, so its thickness and volumes take the velocity of the nearest rock"
        decisions.append(
            Decision(f"{name}: velocity", round(modelled.velocities.mean()), reason, "borrowed", warning=True)
        )
    if fitted.model and fitted.study:
        found, keys = fitted.model.variogram, [key for key, value in settings.variogram if value is not None]
        value = (
            f"{found.kind}, {found.major:.0f} x {found.minor:.0f} m towards {found.azimuth_deg:.0f} degrees, "
            f"{found.vertical:.1f} ms, nugget {found.nugget / found.sill:.0%}"
        )
        source = "the impedance along the layers" if fitted.study.lateral_fit else "a third of the survey's width"
        reason = f"{', '.join(keys)} as set. Otherwise: " if keys else ""
        reason += f"shape and lateral ranges from {source}, times {fitted.model.stretch:.2f} to suit the wells"
        origin: Origin = "setting" if len(keys) == len(VARIOGRAM_KEYS) else "picked"
        decisions.append(
            Decision(f"{name}: variogram", value, f"{reason}; the rest from the wells", origin, "porosity.variogram")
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
