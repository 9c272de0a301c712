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
from petrocore.prediction._field import LogModels
from petrocore.prediction._inputs import MEASURED_VP_VS, interpolated
from petrocore.prediction._models import Target
from petrocore.prediction._pores import column_of, fluid_cases
from petrocore.prediction._predictor import Prediction, Predictor
from petrocore.prediction._record import fluid_decisions, log_decisions
from petrocore.prediction._samples import Samples
from petrocore.prediction._seams import FADE_M, beside_gaps, seam_factor
from petrocore.prediction._shear import SHEAR
from petrocore.prediction._sonic import DENSITY, SONIC
from petrocore.prediction._well import Well

ATTRIBUTES = {
    "AI": "acoustic_impedance",
    "SI": "shear_impedance",
    "VP_VS": "vp_vs",
    "POISSON": "poisson",
    "BULK_MODULUS": "bulk",
    "SHEAR_MODULUS": "shear",
    "YOUNG_MODULUS": "young",
    "LAMBDA_RHO": "lambda_rho",
    "MU_RHO": "mu_rho",
}

_VS_BY_VP = 0.8
"""The slope of every Vp-Vs line, near enough, which carries an error in Vp into Vs."""
_GARDNER_EXPONENT = 0.25


@dataclass(frozen=True)
class ElasticLogs:
    table: pd.DataFrame
    decisions: list[Decision]


def elastic_logs(well: Well, models: Mapping[str, LogModels] | None = None) -> ElasticLogs:
    """``models`` has the keys of ``TARGETS``. A log without any gets the published ones, marked as uncalibrated.

    >>> logs = pd.DataFrame({"MD": [2000.0, 2000.5], "DT": [87.0, 88.0]})
    >>> elastic_logs(Well("A-1", logs)).table["VS_SOURCE"][0]
    'greenberg-castagna (uncalibrated)'
    """
    with rp.impossible_as_missing():
        return _Completion(well, models or {}).finish()


class _Completion:
    def __init__(self, well: Well, models: Mapping[str, LogModels]) -> None:
        self.well, self.models = well, models
        self.depth = column_of(well.logs, "MD")
        self.columns: dict[str, Any] = {"MD": self.depth}
        self.wide = column_of(well.logs, "BS") > well.settings.largest_hole_in
        self.inputs: dict[str, Samples] = {}
        self.decisions: list[Decision] = []

    def finish(self) -> ElasticLogs:
        vp = self._merged(SONIC, self._sonic())
        if np.isnan(vp.values).all():
            raise MissingDataError(self._why_no_sonic())
        density = self._merged(DENSITY, self._density(vp))
        vs = self._merged(SHEAR, self._shear(vp))
        self._reconcile(vp, vs)
        for target, log in ((SONIC, vp), (DENSITY, density), (SHEAR, vs)):
            self.columns |= _banded(target.column, log)
            self.columns |= {f"{target.column}_SOURCE": log.source, f"{target.column}_OUTSIDE": log.outside}
            self.decisions += log_decisions(self.well, self._models(target), log)
        self.columns["VS_HIGH"] = np.fmin(
            self.columns["VS_HIGH"], np.maximum(self.columns["VP_HIGH"] / MEASURED_VP_VS[0], vs.values)
        )
        rock = rp.Elastic(vp.values, vs.values, density.values)
        self.columns |= {name: getattr(rock, attribute) for name, attribute in ATTRIBUTES.items()}
        self._add_fluids(rock)
        return ElasticLogs(pd.DataFrame(self.columns), self.decisions)

    def _models(self, target: Target) -> LogModels:
        return self.models.get(target.name) or LogModels(Predictor(target))

    def _predicted(self, target: Target, inputs: Samples) -> Prediction:
        self.inputs[target.name] = inputs
        return self._apply(target, inputs, self.well.measured(target))

    def _apply(self, target: Target, inputs: Samples, measured: Floats) -> Prediction:
        named = getattr(self.well.settings, f"{target.name}_model")
        return self._models(target).predict(self.well.name, inputs, measured, named)

    def _join_seams(self, target: Target, log: Prediction) -> None:
        measured, inputs = self.well.measured(target), self.inputs[target.name]
        gaps = np.isnan(measured) & np.isfinite(log.values)
        if not (beside := beside_gaps(self.depth, np.isfinite(measured), gaps)).any():
            return
        # The error to carry is that of the models which fill the gap, not of those fitted without this log.
        ratio = np.full(len(gaps), np.nan)
        ratio[beside] = measured[beside] / self._apply(target, inputs.where(beside), ratio[beside]).values
        log.values[:] = np.clip(log.values * seam_factor(self.depth, ratio), *target.limits(inputs))
        reason = f"the model's error beside each gap is carried into it, fading over about {FADE_M:g} m"
        title = f"{target.column} joined to the measured log"
        self.decisions.append(Decision(title, None, reason, "default", "elastic.join_seams", (target.column,)))

    def _sonic(self) -> Prediction:
        prediction = self._predicted(SONIC, self.well.inputs(SONIC))
        if (refused := self.wide & np.isfinite(prediction.values)).any():
            prediction.put(refused, Prediction.empty(refused.sum()))
            reason = f"the hole is wider than {self.well.settings.largest_hole_in:g} in, so its logs read mostly mud"
            title = f"No sonic predicted over {sample_thickness(self.depth)[refused].sum():.0f} m"
            self.decisions.append(Decision(title, None, reason, "default", "elastic.largest_hole_in", ("VP",)))
        return prediction

    def _why_no_sonic(self) -> str:
        if self.well.settings.sonic_model == "none":
            return 'It has no sonic log, and elastic.sonic_model is "none".'
        if self.decisions:
            return (
                f"It has no sonic log, and none can be predicted: {self.decisions[0].reason} (elastic.largest_hole_in)."
            )
        return "It has no sonic log, and no good resistivity, density or neutron log to predict one from."

    def _density(self, vp: Prediction) -> Prediction:
        prediction = self._predicted(DENSITY, self.well.inputs(DENSITY))
        refused = self.wide & np.isnan(vp.values)
        prediction.put(refused, Prediction.empty(refused.sum()))
        if self.well.settings.density_model == "none":
            return prediction
        # Last of all, from a predicted Vp; but not beside a measured density, from which that Vp may have come.
        rows = np.isnan(prediction.values) & np.isfinite(vp.values) & np.isnan(self.well.measured(DENSITY))
        chained = Predictor(DENSITY).predict(Samples({"VP": vp.values[rows]}))
        chained.width[:] = np.hypot(chained.width, _GARDNER_EXPONENT * vp.width[rows])
        chained.outside[:] = vp.outside[rows]
        prediction.put(rows, chained)
        return prediction

    def _shear(self, vp: Prediction) -> Prediction:
        prediction = self._predicted(SHEAR, self.well.inputs(SHEAR, vp.values))
        prediction.width[:] = np.hypot(prediction.width, _VS_BY_VP * vp.values / prediction.values * vp.width)
        prediction.outside[:] |= vp.outside & np.isfinite(prediction.values)
        return prediction

    def _merged(self, target: Target, prediction: Prediction) -> Prediction:
        self.columns |= _banded(f"{target.column}_PREDICTED", prediction)
        log = Prediction(*(column.copy() for column in vars(prediction).values()))
        if self.well.settings.join_seams and not self.well.blind:
            self._join_seams(target, log)
        known = {"interpolated": interpolated(self.well.logs, target.curve), "measured": self.well.measured(target)}
        for source, values in known.items():
            rows = np.isfinite(values)
            log.values[rows], log.width[rows], log.source[rows], log.outside[rows] = values[rows], 0.0, source, False
        return log

    def _reconcile(self, vp: Prediction, vs: Prediction) -> None:
        """A measured Vs can be too fast, or too slow, for a predicted Vp. The prediction yields."""
        allowed = np.clip(vp.values, MEASURED_VP_VS[0] * vs.values, MEASURED_VP_VS[1] * vs.values)
        if (moved := (np.abs(allowed - vp.values) > 0) & (vp.width > 0)).any():
            vp.values[moved], vp.outside[moved] = allowed[moved], True
            reason = f"in {moved.sum():,} samples it made an impossible ratio with the measured Vs"
            self.decisions.append(Decision("Predicted VP limited", None, reason, curves=("VP",)))

    def _add_fluids(self, rock: rp.Elastic) -> None:
        fluids, settings = self.well.fluids, self.well.settings
        if not (reservoir := fluids.reservoir & np.isfinite(rock.bulk)).any():
            return
        self.columns["FLUID"] = fluids.names
        failed = np.zeros(len(reservoir), bool)
        if settings.fluid_cases:
            for name, case in fluid_cases(self.well.logs, rock, fluids, settings.case_water_saturation).items():
                suffix = name.upper()
                self.columns |= {f"VP_{suffix}": case.vp, f"VS_{suffix}": case.vs, f"RHO_{suffix}": case.density}
                failed |= reservoir & np.isnan(case.vp)
        self.decisions += fluid_decisions(self.well, reservoir, failed)


def _banded(name: str, log: Prediction) -> dict[str, Floats]:
    factor = np.exp(log.width)
    return {name: log.values, f"{name}_LOW": log.values / factor, f"{name}_HIGH": log.values * factor}
