"""What was decided in making one well's elastic logs, in words."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision, Origin
from petrocore.prediction._field import LogModels
from petrocore.prediction._inputs import MEASURED_VP_VS
from petrocore.prediction._pores import column_of
from petrocore.prediction._predictor import UNCALIBRATED, Prediction
from petrocore.prediction._well import Well

_MINOR_SHARE, _NOTABLE_SHARE = 0.05, 0.25
_CASES = tuple(f"{log}_{fluid}" for log in ("VP", "VS", "RHO") for fluid in ("BRINE", "OIL", "GAS"))


def log_decisions(well: Well, models: LogModels, log: Prediction) -> list[Decision]:
    """Where each model served in one completed log, and how far to trust it there."""
    target, depth = models.predictor.target, column_of(well.logs, "MD")
    setting, curves, thickness = f"elastic.{target.name}_model", (target.column,), sample_thickness(depth)
    named = getattr(well.settings, f"{target.name}_model")
    predicted, minor, decisions = log.width > 0, np.zeros(len(depth), bool), []
    total = thickness[np.isfinite(log.values)].sum()
    codes, sources = pd.factorize(np.where(predicted, log.source, np.nan))
    for code, source in enumerate(sources):
        rows, uncalibrated = codes == code, source.endswith(UNCALIBRATED)
        if thickness[rows].sum() < _MINOR_SHARE * thickness[predicted].sum():
            minor |= rows
            continue
        origin: Origin = "assumed" if uncalibrated else "picked"
        if source.removesuffix(UNCALIBRATED) == named:
            origin = "setting"
        basis = "assumed, since nothing could be scored" if uncalibrated else f"from {models.folds}"
        reason = (
            f"{thickness[rows].sum():.0f} m between {depth[rows][0]:.0f} and {depth[rows][-1]:.0f} m has no good "
            f"{target.curve}; the band is about {np.expm1(np.median(log.width[rows])):.0%} either way, {basis}"
        )
        notable = uncalibrated and thickness[rows].sum() > _NOTABLE_SHARE * total
        decisions.append(
            Decision(f"{target.column} predicted by", source, reason, origin, setting, curves, bool(notable))
        )
    if minor.any():
        reason = (
            f"{thickness[minor].sum():.0f} m has other curves; {target.column}_SOURCE names the model at each depth"
        )
        decisions.append(Decision(f"{target.column} predicted by", "other models", reason, "picked", setting, curves))
    if (
        named not in (None, "none")
        and named not in models.predictor.alone
        and target.models[named].family != "published"
    ):
        reason = f"too few wells have {target.curve} together with {', '.join(target.models[named].needs)} to fit it"
        decisions.append(Decision(f"{named} was not used", None, reason, "assumed", setting, curves, warning=True))
    if (outside := thickness[log.outside].sum()) > 0:
        reason = f"depth or a log lies beyond the training data there; see {target.column}_OUTSIDE, and the wider band"
        notable = outside > _NOTABLE_SHARE * total
        title = f"{target.column} extrapolated over {outside:.0f} m"
        decisions.append(Decision(title, None, reason, "assumed", curves=curves, warning=bool(notable)))
    return decisions + _input_decisions(well, target.column, predicted)


def _input_decisions(well: Well, column: str, predicted: Mask) -> list[Decision]:
    def has(name: str) -> Mask:
        return np.isfinite(column_of(well.logs, name))

    decisions = []
    if column == "VP" and (count := (predicted & ~has("RT") & has("RMED")).sum()):
        reason = f"{count:,} predicted samples have no deep resistivity"
        decisions.append(Decision("Resistivity for VP", "RMED", reason, "assumed", curves=(column,)))
    if column == "VS":
        ratio = column_of(well.logs, "DTS") / column_of(well.logs, "DT")
        low, high = MEASURED_VP_VS
        if count := ((ratio < low) | (ratio > high)).sum():
            reason = f"in {count:,} samples it makes a Vp/Vs outside {low:g} to {high:g}"
            notable = bool(count > _NOTABLE_SHARE * has("DTS").sum())
            decisions.append(Decision("Measured VS not believed", None, reason, curves=(column,), warning=notable))
        if count := (predicted & ~has("VSH")).sum():
            reason = f"{count:,} samples have no VSH, and take it from the gamma ray, the lithology, or as one half"
            decisions.append(Decision("Shale volume for VS", None, reason, "assumed", curves=(column,)))
    return decisions


def fluid_decisions(well: Well, reservoir: Mask, failed: Mask) -> list[Decision]:
    settings, fluids = well.settings, well.fluids
    curves = ("VS", *_CASES) if settings.fluid_cases else ("VS",)

    def decided(key: str, name: str, value: float | str, reason: str, otherwise: Origin = "assumed") -> Decision:
        if key in settings.model_fields_set:
            return Decision(name, value, "it is set", "setting", f"elastic.{key}", curves)
        return Decision(name, value, reason, otherwise, f"elastic.{key}", curves)

    from_rw, usual = "RW" in well.logs, "a usual value, for Batzle and Wang's fluids"
    gas = np.mean(fluids.holds_gas[bearing]) if (bearing := fluids.water_saturation < 1).any() else 0.0
    decisions = [
        decided(
            "salinity_ppm",
            "Salinity, ppm",
            round(fluids.salinity),
            *(("from Rw", "picked") if from_rw else (usual, "assumed")),
        ),
        decided("pressure_gradient_mpa_km", "Pore pressure, MPa/km", settings.pressure_gradient_mpa_km, "hydrostatic"),
        decided("oil_api", "Oil gravity, API", settings.oil_api, usual),
        decided("gas_oil_ratio", "Gas-oil ratio", settings.gas_oil_ratio, usual),
        decided("gas_gravity", "Gas gravity", settings.gas_gravity, usual),
    ]
    if bearing.any():
        reason = "gas where density and neutron cross widely, and oil elsewhere"
        decisions.append(decided("hydrocarbon", "Hydrocarbon", f"{gas:.0%} gas, {1 - gas:.0%} oil", reason, "guessed"))
    if count := (reservoir & ~fluids.known).sum():
        reason = f"{count:,} samples of reservoir rock have no SW"
        decisions.append(Decision("Pore fluid", "brine", reason, "assumed", curves=curves))
    if failed.any():
        share = failed.sum() / reservoir.sum()
        reason = f"in {share:.1%} of the reservoir rock the logs, porosity and mineral give an impossible dry frame"
        decisions.append(
            Decision("Fluid cases left empty", None, reason, curves=_CASES, warning=bool(share > _NOTABLE_SHARE))
        )
    return decisions
