"""What a porosity model chose, and how far its result can be trusted."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from petrocore.decisions import Decision, Origin
from petrocore.geostats import Regression
from petrocore.geostats.gaussian import Model, Study
from petrocore.geostats.porosity._fit import VARIOGRAM_KEYS, Fitted
from petrocore.geostats.porosity._interval_model import IntervalModel
from petrocore.geostats.porosity._scores import verdict_of
from petrocore.geostats.porosity._wells import TiedWell
from petrocore.settings.porosity import PorositySettings

_WEAK_CORRELATION = 0.3
"""Impedance then explains under a tenth of the variance."""
_FEWEST_INSIDE = 0.6
"""Of the cells, between low and high. 0.8 is right, and a few wells scatter widely about it."""
_CLEARLY_WORSE = 1.15
"""Times another method's error."""
_NEGLIGIBLE_ERROR = 1e-3
"""A tenth of a porosity unit."""
_WHOLLY_MODELLED = 0.99
"""The share of an interval's cells within the inversion's window, below which the rest is worth a warning."""
_DEFAULT_REASONS = {
    "cutoff": "a common bound of good reservoir; geobodies run from it up, unless porosity.geobody_porosity is set",
    "log_error": "usual for effective porosity from logs; it widens low and high",
}


def unused_wells(tied: Sequence[TiedWell], evaluated: Iterable[str]) -> list[Decision]:
    """Name the tied wells without porosity, and those of the ``evaluated`` wells that are not tied."""
    tied_names = {well.name for well in tied}
    by_cause = {
        "no porosity": [well.name for well in tied if well.samples["POROSITY"].isna().all()],
        "no accepted tie to this survey": [name for name in evaluated if name not in tied_names],
    }
    return [
        Decision("wells not used", ", ".join(names), f"they have {cause}", curves=("PHIE",))
        for cause, names in by_cause.items()
        if names
    ]


def default_decisions(settings: PorositySettings) -> list[Decision]:
    """The defaults that are not taken from the field. The intervals' table holds any that an interval overrides."""
    decisions = []
    for key, reason in _DEFAULT_REASONS.items():
        if key in settings.model_fields_set:
            decisions.append(Decision(key, getattr(settings, key), "as set", "setting", f"porosity.{key}"))
        else:
            decisions.append(Decision(key, getattr(settings, key), reason, "default", f"porosity.{key}"))
    return decisions


def one_line_decision(line: Regression, samples: pd.DataFrame, survey_name: str) -> Decision:
    reason = (
        "no interval between two horizons lies in the inversion's window, so there is no grid, map or geobody. One "
        f"line serves every rock: porosity = {line.intercept:.3f} {line.slope:+.3g} x impedance, from "
        f"{', '.join(samples['WELL'].unique())} between {samples['TWT'].min():.0f} and {samples['TWT'].max():.0f} ms. "
        "It is untested above and below, and misreads shale and gas"
    )
    return Decision("method", "regression", reason, "assumed", f"seismic.{survey_name}.horizons", warning=True)


def trust_decisions(name: str, correlation: float, scores: pd.DataFrame, *, simulated: bool) -> list[Decision]:
    decisions = []
    if np.isfinite(correlation):
        weak = abs(correlation) < _WEAK_CORRELATION
        reason = "of porosity with impedance at the wells, each inverted without its own log where there is another"
        if weak:
            reason += ". It is weak, so the seismic says little of porosity here"
        warning = weak and not simulated
        decisions.append(Decision(f"{name}: correlation", round(correlation, 2), reason, warning=warning))
    verdict = verdict_of(scores)
    if verdict.inside is not None and verdict.inside < _FEWEST_INSIDE:
        reason = f"only {verdict.inside:.0%} of the cells of wells left out lie between low and high, not 80 %"
        decisions.append(Decision(f"{name}: range too narrow", None, reason, warning=True))
    for rival, rival_error in (("kriging", verdict.kriging_error), ("regression", verdict.regression_error)):
        if rival_error and verdict.error and verdict.error > _CLEARLY_WORSE * rival_error + _NEGLIGIBLE_ERROR:
            reason = f"at wells left out it errs by {rival_error:.3f}, and the result by {verdict.error:.3f}"
            label = f"{name}: {rival} does better"
            decisions.append(Decision(label, None, reason, setting="porosity.method", warning=True))
    return decisions


def interval_decisions(model: IntervalModel) -> list[Decision]:
    fitted = model.fitted
    name = model.interval.name
    lattice = model.interval.lattice
    decisions = [_method(fitted)]
    if not model.depths.measured:
        reason = "no tie reaches this interval, so its thickness and volumes take the velocity of the nearest rock"
        velocity = round(model.depths.velocities_m_s.mean())
        decisions.append(Decision(f"{name}: velocity", velocity, reason, "borrowed", warning=True))
    if fitted.model and fitted.study:
        decisions.append(_variogram(name, fitted.model, fitted.study, model.interval.settings))
    if lattice.cuts.any():
        decisions.append(_fault_blocks(fitted))
    covered = np.isfinite(fitted.log_impedance)[lattice.active].mean()
    if covered < _WHOLLY_MODELLED:
        reason = f"{1 - covered:.0%} of its cells lie outside the inversion's window, and are in no map or volume"
        decisions.append(Decision(f"{name}: partly modelled", None, reason, warning=True))
    return decisions


def _method(fitted: Fitted) -> Decision:
    label = f"{fitted.interval.name}: method"
    if fitted.obstacle:
        return Decision(label, fitted.method, fitted.obstacle, "assumed", "porosity.min_wells", warning=True)
    settings = fitted.interval.settings
    reason = f"from {fitted.conditioning['WELL'].nunique()} wells, in {fitted.interval.lattice.layers} layers"
    if not settings.layers:
        reason += " as thick as a seismic sample (porosity.layers)"
    origin: Origin = "setting" if "method" in settings.model_fields_set else "default"
    return Decision(label, fitted.method, reason, origin, "porosity.method")


def _variogram(name: str, gaussian: Model, study: Study, settings: PorositySettings) -> Decision:
    variogram = gaussian.variogram
    description = (
        f"{variogram.kind}, {variogram.major:.0f} x {variogram.minor:.0f} m "
        f"towards {variogram.azimuth_deg:.0f} degrees, "
        f"{variogram.vertical:.1f} ms, nugget {variogram.nugget / variogram.sill:.0%}"
    )
    source = "the impedance along the layers" if study.lateral_fit else "a third of the survey's width"
    reason = (
        f"shape and lateral ranges from {source}, times {gaussian.stretch:.2f} to suit the wells; "
        "the rest from the wells"
    )
    given = [key for key, value in settings.variogram if value is not None]
    if given:
        reason = f"{', '.join(given)} as set. Otherwise: {reason}"
    origin: Origin = "setting" if len(given) == len(VARIOGRAM_KEYS) else "picked"
    return Decision(f"{name}: variogram", description, reason, origin, "porosity.variogram")


def _fault_blocks(fitted: Fitted) -> Decision:
    lattice = fitted.interval.lattice
    blocks = lattice.blocks
    present = np.unique(blocks[lattice.active])
    unlogged = np.setdiff1d(present, blocks[fitted.conditioning["ROW"], fitted.conditioning["COLUMN"]])
    reason = "faults are taken as upright where they cross the interval's middle; one that ends inside parts no block"
    if len(unlogged):
        numbers = ", ".join(map(str, unlogged))
        reason += f". No well logs block {numbers}, which rests on impedance and the layers' means"
    return Decision(f"{fitted.interval.name}: fault blocks", len(present), reason)
