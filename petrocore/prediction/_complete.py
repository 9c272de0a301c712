"""A well's elastic logs: measured where they are good, predicted elsewhere, and what follows from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.common.arrays import Floats
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.prediction._curves import HIGHEST_MEASURED_VP_VS, LOWEST_MEASURED_VP_VS, column_of, interpolated
from petrocore.prediction._log_models import LogModels
from petrocore.prediction._pores import fluid_cases
from petrocore.prediction._predictor import NO_MODEL, Prediction, Predictor
from petrocore.prediction._record import fluid_decisions, log_decisions, log_summary
from petrocore.prediction._seams import FADE_M, near_gaps, seam_factor
from petrocore.prediction._well import Well, named_model
from petrocore.prediction.models import DENSITY, SHEAR, SONIC, Samples, Target

_VS_BY_VP = 0.8
"""The slope of every Vp-Vs line, near enough, which carries an error in Vp into Vs."""
_GARDNER_EXPONENT = 0.25
"""Carries a relative error in Vp into density."""


@dataclass(frozen=True)
class ElasticLogs:
    """One well's elastic logs, and how they were made."""

    table: pd.DataFrame
    decisions: list[Decision]
    summary: str = ""


def elastic_logs(well: Well, models: Mapping[str, LogModels] | None = None) -> ElasticLogs:
    """VP and VS in m/s and RHO in g/cm3, each with its band and source; then impedances, moduli and fluid cases.

    Each log is measured where QC passes it, and predicted elsewhere. `models` has the keys of `TARGETS`, and a log
    without any gets the published ones, marked as uncalibrated. The fluid cases follow Gassmann (1951). Raises
    `MissingDataError` if there is no sonic, and nothing to predict one from.

    >>> logs = pd.DataFrame({"MD": [2000.0, 2000.5], "DT": [87.0, 88.0]})
    >>> elastic_logs(Well("A-1", logs)).table["VS_SOURCE"][0]
    'greenberg-castagna (uncalibrated)'
    """
    with rp.impossible_as_missing():
        return _Completion(well, models or {}).run()


def template_conditions(well: Well, table: pd.DataFrame) -> rp.TemplateConditions:
    """The fluids amid the deeper half of the well's elastic logs, where a reservoir is most likely."""
    rows = np.flatnonzero(table["VP"].notna())
    row = rows[3 * len(rows) // 4]

    def at_row(fluid: rp.Fluid) -> tuple[float, float]:
        bulk, density = np.array(fluid)[:, row]
        return bulk, density

    return rp.TemplateConditions(
        brine=at_row(well.fluids.brine),
        oil=at_row(well.fluids.oil),
        gas=at_row(well.fluids.gas),
        ground_tvd_m=well.logs["TVD"].iloc[row] - well.logs["DEPTH"].iloc[row],
    )


class _Completion:
    """Gathers one well's columns and decisions, log by log."""

    def __init__(self, well: Well, models: Mapping[str, LogModels]) -> None:
        self.well = well
        self.models = models
        self.depth = column_of(well.logs, "MD")
        self.too_wide = column_of(well.logs, "BS") > well.settings.largest_hole_in
        self.columns: dict[str, Any] = {"MD": self.depth}
        self.decisions: list[Decision] = []

    def run(self) -> ElasticLogs:
        vp = self._sonic()
        density = self._density(vp)
        vs = self._shear(vp)
        self._limit_predicted_vp(vp, vs)

        summaries = []
        for target, log in ((SONIC, vp), (DENSITY, density), (SHEAR, vs)):
            self.columns |= _with_band(target.column, log)
            self.columns |= {f"{target.column}_SOURCE": log.source, f"{target.column}_OUTSIDE": log.outside}
            self.decisions += log_decisions(self.well, self._models(target), log)
            summaries.append(log_summary(target, log))
        fastest_vs = np.maximum(self.columns["VP_HIGH"] / LOWEST_MEASURED_VP_VS, vs.values)
        self.columns["VS_HIGH"] = np.fmin(self.columns["VS_HIGH"], fastest_vs)

        rock = rp.Elastic(vp.values, vs.values, density.values)
        self.columns |= _attributes(rock)
        self._add_fluids(rock)
        return ElasticLogs(pd.DataFrame(self.columns), self.decisions, "; ".join(summaries))

    def _sonic(self) -> Prediction:
        settings = self.well.settings
        inputs = self.well.inputs(SONIC)
        prediction = self._predict(SONIC, inputs, self.well.measured(SONIC))
        in_mud = self.too_wide & np.isfinite(prediction.values)
        why_mud = f"the hole is wider than {settings.largest_hole_in:g} in, so its logs read mostly mud"
        if in_mud.any():
            prediction.clear(in_mud)
            title = f"No sonic predicted over {sample_thickness(self.depth)[in_mud].sum():.0f} m"
            self.decisions.append(Decision(title, None, why_mud, "default", "elastic.largest_hole_in", ("VP",)))

        vp = self._completed(SONIC, inputs, prediction)
        if not np.isnan(vp.values).all():
            return vp
        if settings.sonic_model == NO_MODEL:
            why = 'elastic.sonic_model is "none"'
        elif in_mud.any():
            why = f"none can be predicted: {why_mud} (elastic.largest_hole_in)"
        else:
            why = "no good resistivity, density or neutron log to predict one from"
        raise MissingDataError(f"It has no sonic log, and {why}.")

    def _density(self, vp: Prediction) -> Prediction:
        inputs = self.well.inputs(DENSITY)
        measured = self.well.measured(DENSITY)
        prediction = self._predict(DENSITY, inputs, measured)
        prediction.clear(self.too_wide & np.isnan(vp.values))
        if self.well.settings.density_model != NO_MODEL:
            # Last of all, from a predicted Vp; but not beside a measured density, from which that Vp may have come.
            rows = np.isnan(prediction.values) & np.isfinite(vp.values) & np.isnan(measured)
            gardner = Predictor(DENSITY).predict(Samples({"VP": vp.values[rows]}))
            gardner.width[:] = np.hypot(gardner.width, _GARDNER_EXPONENT * vp.width[rows])
            gardner.outside[:] = vp.outside[rows]
            prediction.put(rows, gardner)
        return self._completed(DENSITY, inputs, prediction)

    def _shear(self, vp: Prediction) -> Prediction:
        inputs = self.well.inputs(SHEAR, vp.values)
        prediction = self._predict(SHEAR, inputs, self.well.measured(SHEAR))
        width_from_vp = _VS_BY_VP * vp.values / prediction.values * vp.width
        prediction.width[:] = np.hypot(prediction.width, width_from_vp)
        prediction.outside[:] |= vp.outside & np.isfinite(prediction.values)
        return self._completed(SHEAR, inputs, prediction)

    def _models(self, target: Target) -> LogModels:
        return self.models.get(target.name) or LogModels(Predictor(target))

    def _predict(self, target: Target, inputs: Samples, measured: Floats) -> Prediction:
        return self._models(target).predict(self.well.name, inputs, measured, named_model(self.well, target))

    def _completed(self, target: Target, inputs: Samples, prediction: Prediction) -> Prediction:
        """The measured log with the prediction in its gaps. The bare prediction gets columns of its own."""
        self.columns |= _with_band(f"{target.column}_PREDICTED", prediction)
        log = prediction.copy()
        measured = self.well.measured(target)
        if self.well.settings.join_seams and not self.well.blind:
            self._join_seams(target, inputs, measured, log)
        for source, values in (("interpolated", interpolated(self.well.logs, target.curve)), ("measured", measured)):
            rows = np.isfinite(values)
            log.values[rows] = values[rows]
            log.width[rows] = 0.0
            log.source[rows] = source
            log.outside[rows] = False
        return log

    def _join_seams(self, target: Target, inputs: Samples, measured: Floats, log: Prediction) -> None:
        gaps = np.isnan(measured) & np.isfinite(log.values)
        edges = near_gaps(self.depth, np.isfinite(measured), gaps)
        if not edges.any():
            return
        # The error to carry is that of the models which fill the gap, not of those fitted without this log.
        as_in_a_gap = self._predict(target, inputs.where(edges), measured=np.full(edges.sum(), np.nan))
        ratio = np.full(len(gaps), np.nan)
        ratio[edges] = measured[edges] / as_in_a_gap.values
        log.values[:] = np.clip(log.values * seam_factor(self.depth, ratio), *target.limits(inputs))
        title = f"{target.column} joined to the measured log"
        reason = f"the model's error beside each gap is carried into it, fading over about {FADE_M:g} m"
        self.decisions.append(Decision(title, None, reason, "default", "elastic.join_seams", (target.column,)))

    def _limit_predicted_vp(self, vp: Prediction, vs: Prediction) -> None:
        """A measured Vs can be too fast, or too slow, for a predicted Vp. The prediction yields."""
        allowed = np.clip(vp.values, LOWEST_MEASURED_VP_VS * vs.values, HIGHEST_MEASURED_VP_VS * vs.values)
        moved = (np.abs(allowed - vp.values) > 0) & (vp.width > 0)
        if moved.any():
            vp.values[moved] = allowed[moved]
            vp.outside[moved] = True
            reason = f"in {moved.sum():,} samples it made an impossible ratio with the measured Vs"
            self.decisions.append(Decision("Predicted VP limited", None, reason, curves=("VP",)))

    def _add_fluids(self, rock: rp.Elastic) -> None:
        fluids = self.well.fluids
        settings = self.well.settings
        reservoir = fluids.reservoir & np.isfinite(rock.bulk)
        if not reservoir.any():
            return
        self.columns["FLUID"] = fluids.names
        failed = np.zeros(len(reservoir), bool)
        if settings.fluid_cases:
            for name, case in fluid_cases(self.well.logs, rock, fluids, settings.case_water_saturation).items():
                suffix = name.upper()
                self.columns |= {f"VP_{suffix}": case.vp, f"VS_{suffix}": case.vs, f"RHO_{suffix}": case.density}
                failed |= reservoir & np.isnan(case.vp)
        self.decisions += fluid_decisions(self.well, reservoir, failed)


def _with_band(name: str, log: Prediction) -> dict[str, Floats]:
    factor = np.exp(log.width)
    return {name: log.values, f"{name}_LOW": log.values / factor, f"{name}_HIGH": log.values * factor}


def _attributes(rock: rp.Elastic) -> dict[str, Any]:
    return {
        "AI": rock.acoustic_impedance,
        "SI": rock.shear_impedance,
        "VP_VS": rock.vp_vs,
        "POISSON": rock.poisson,
        "BULK_MODULUS": rock.bulk,
        "SHEAR_MODULUS": rock.shear,
        "YOUNG_MODULUS": rock.young,
        "LAMBDA_RHO": rock.lambda_rho,
        "MU_RHO": rock.mu_rho,
    }
