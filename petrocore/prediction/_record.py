"""What was decided in making one well's elastic logs, in words."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision, Origin
from petrocore.prediction._curves import HIGHEST_MEASURED_VP_VS, LOWEST_MEASURED_VP_VS, column_of, impossible_shear
from petrocore.prediction._log_models import LogModels
from petrocore.prediction._predictor import NO_MODEL, Prediction, Predictor, Recipe
from petrocore.prediction._well import Well, named_model
from petrocore.prediction.models import SHEAR, SONIC, Target

_MINOR_SHARE = 0.05
"""A model that fills less than this share of the predicted interval is not named by itself."""
_NOTABLE_SHARE = 0.25
"""A doubt over more than this share of a log is a warning."""
_LEAST_SHARE_SHOWN = 0.01
_CASES = tuple(f"{log}_{fluid}" for log in ("VP", "VS", "RHO") for fluid in ("BRINE", "OIL", "GAS"))


def log_summary(target: Target, log: Prediction) -> str:
    """How much of one completed log is predicted, in a few words."""
    shares = pd.Series(log.source).value_counts(normalize=True)
    if shares.empty:
        return f"no {target.column}"
    predicted = shares[shares.index.isin(list(log.recipes))]
    uncalibrated = sum(share for source, share in predicted.items() if not log.recipes[str(source)].calibrated)
    summary = f"{target.column} {predicted.sum():.0%} predicted"
    if uncalibrated >= _LEAST_SHARE_SHOWN:
        summary += f", {uncalibrated:.0%} uncalibrated"
    return summary


def log_decisions(well: Well, models: LogModels, log: Prediction) -> list[Decision]:
    """Where each model served in one completed log, and how far to trust it there."""
    target = models.predictor.target
    thickness = sample_thickness(column_of(well.logs, "MD"))
    decisions = _sources(well, models, log, thickness)
    decisions += _unused_model(well, models.predictor)
    decisions += _extrapolation(target, log, thickness)
    if target.name == SONIC.name:
        decisions += _sonic_inputs(well, predicted=log.width > 0)
    if target.name == SHEAR.name:
        decisions += _shear_inputs(well, predicted=log.width > 0)
    return decisions


def _sources(well: Well, models: LogModels, log: Prediction, thickness: Floats) -> list[Decision]:
    target = models.predictor.target
    depth = column_of(well.logs, "MD")
    title = f"{target.column} predicted by"
    setting = f"elastic.{target.name}_model"
    curves = (target.column,)
    predicted = log.width > 0
    minor = np.zeros(len(depth), bool)
    decisions = []
    codes, sources = pd.factorize(np.where(predicted, log.source, np.nan))
    for code, source in enumerate(sources):
        rows = codes == code
        metres = thickness[rows].sum()
        if metres < _MINOR_SHARE * thickness[predicted].sum():
            minor |= rows
            continue
        recipe = log.recipes[source]
        basis = f"from {models.folds}" if recipe.calibrated else "assumed, since nothing could be scored"
        reason = (
            f"{metres:.0f} m between {depth[rows][0]:.0f} and {depth[rows][-1]:.0f} m has no good "
            f"{target.curve}; the band is about {np.expm1(np.median(log.width[rows])):.0%} either way, {basis}"
        )
        origin = _origin(recipe, named_model(well, target))
        warning = not recipe.calibrated and _is_notable(metres, log, thickness)
        decisions.append(Decision(title, source, reason, origin, setting, curves, warning))
    if minor.any():
        metres = thickness[minor].sum()
        reason = f"{metres:.0f} m has other curves; {target.column}_SOURCE names the model at each depth"
        decisions.append(Decision(title, "other models", reason, "picked", setting, curves))
    return decisions


def _origin(recipe: Recipe, named: str | None) -> Origin:
    if list(recipe.weights) == [named]:
        return "setting"
    return "picked" if recipe.calibrated else "assumed"


def _is_notable(metres: float, log: Prediction, thickness: Floats) -> bool:
    return bool(metres > _NOTABLE_SHARE * thickness[np.isfinite(log.values)].sum())


def _unused_model(well: Well, predictor: Predictor) -> list[Decision]:
    target = predictor.target
    named = named_model(well, target)
    if named is None or named in (NO_MODEL, *predictor.alone, *target.published):
        return []
    reason = f"too few wells have {target.curve} together with {', '.join(target.models[named].needs)} to fit it"
    setting = f"elastic.{target.name}_model"
    return [Decision(f"{named} was not used", None, reason, "assumed", setting, (target.column,), warning=True)]


def _extrapolation(target: Target, log: Prediction, thickness: Floats) -> list[Decision]:
    metres = thickness[log.outside].sum()
    if not metres > 0:
        return []
    title = f"{target.column} extrapolated over {metres:.0f} m"
    reason = f"depth or a log lies beyond the training data there; see {target.column}_OUTSIDE, and the wider band"
    warning = _is_notable(metres, log, thickness)
    return [Decision(title, None, reason, "assumed", curves=(target.column,), warning=warning)]


def _has(well: Well, curve: str) -> Mask:
    return np.isfinite(column_of(well.logs, curve))


def _sonic_inputs(well: Well, predicted: Mask) -> list[Decision]:
    from_medium = (predicted & ~_has(well, "RT") & _has(well, "RMED")).sum()
    if not from_medium:
        return []
    reason = f"{from_medium:,} predicted samples have no deep resistivity"
    return [Decision("Resistivity for VP", "RMED", reason, "assumed", curves=("VP",))]


def _shear_inputs(well: Well, predicted: Mask) -> list[Decision]:
    decisions = []
    impossible = impossible_shear(well.logs).sum()
    if impossible:
        limits = f"{LOWEST_MEASURED_VP_VS:g} to {HIGHEST_MEASURED_VP_VS:g}"
        reason = f"in {impossible:,} samples it makes a Vp/Vs outside {limits}"
        warning = bool(impossible > _NOTABLE_SHARE * _has(well, "DTS").sum())
        decisions.append(Decision("Measured VS not believed", None, reason, curves=("VS",), warning=warning))
    without_vsh = (predicted & ~_has(well, "VSH")).sum()
    if without_vsh:
        reason = f"{without_vsh:,} samples have no VSH, and take it from the gamma ray, the lithology, or as one half"
        decisions.append(Decision("Shale volume for VS", None, reason, "assumed", curves=("VS",)))
    return decisions


def fluid_decisions(well: Well, reservoir: Mask, failed: Mask) -> list[Decision]:
    """The fluids that were taken, and where Gassmann `failed`."""
    settings = well.settings
    fluids = well.fluids
    curves = ("VS", *_CASES) if settings.fluid_cases else ("VS",)
    decisions = []

    def record(key: str, name: str, value: float | str, reason: str, origin: Origin = "assumed") -> None:
        if key in settings.model_fields_set:
            decisions.append(Decision(name, value, "it is set", "setting", f"elastic.{key}", curves))
        else:
            decisions.append(Decision(name, value, reason, origin, f"elastic.{key}", curves))

    usual = "a usual value, for Batzle and Wang's fluids"
    if "RW" in well.logs:
        record("salinity_ppm", "Salinity, ppm", round(fluids.salinity), "from Rw", "picked")
    else:
        record("salinity_ppm", "Salinity, ppm", round(fluids.salinity), usual)
    record("pressure_gradient_mpa_km", "Pore pressure, MPa/km", settings.pressure_gradient_mpa_km, "hydrostatic")
    record("oil_api", "Oil gravity, API", settings.oil_api, usual)
    record("gas_oil_ratio", "Gas-oil ratio", settings.gas_oil_ratio, usual)
    record("gas_gravity", "Gas gravity", settings.gas_gravity, usual)

    holds_hydrocarbon = fluids.water_saturation < 1
    if holds_hydrocarbon.any():
        gas = np.mean(fluids.holds_gas[holds_hydrocarbon])
        reason = "gas where density and neutron cross widely, and oil elsewhere"
        record("hydrocarbon", "Hydrocarbon", f"{gas:.0%} gas, {1 - gas:.0%} oil", reason, "guessed")
    without_sw = (reservoir & ~fluids.known).sum()
    if without_sw:
        reason = f"{without_sw:,} samples of reservoir rock have no SW"
        decisions.append(Decision("Pore fluid", "brine", reason, "assumed", curves=curves))
    if failed.any():
        share = failed.sum() / reservoir.sum()
        reason = f"in {share:.1%} of the reservoir rock the logs, porosity and mineral give an impossible dry frame"
        warning = bool(share > _NOTABLE_SHARE)
        decisions.append(Decision("Fluid cases left empty", None, reason, curves=_CASES, warning=warning))
    return decisions
