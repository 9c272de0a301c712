"""One well made ready for facies, so that a model is fitted and applied to the same things."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.facies._curves import Names, curve_of, no_names
from petrocore.facies._gamma_index import GammaIndex, gamma_index_of
from petrocore.facies._inputs import INPUT_COLUMNS, FaciesWell, Interval, intervals_of, label_column
from petrocore.facies._labels import label_text
from petrocore.facies._rules import BY_GAMMA_RAY, BY_SP, classify_by_rule
from petrocore.petrophysics import MATRICES, sp_shale_index
from petrocore.qc import FieldGammaRay, names_at
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.layers import Scoped

_LEAST_SHARE_FOR_SP = 0.1
"""Of the rows. The SP stands in for logs that are missing, not for their ragged ends."""


@dataclass(frozen=True)
class RuleFacies:
    """What the rules make of a whole well."""

    lithology: Names
    evidence: Names
    """The curves that decided each sample, as FACIES_METHOD words them."""
    by_index_alone: Mask
    """Where only a gamma ray or an SP was at hand, so that nothing told sand from carbonate."""


@dataclass(frozen=True)
class PreparedWell:
    given: FaciesWell
    logs: pd.DataFrame
    """NPHI is in limestone units. GR is normalised if that was asked for, and NaN if it is in counts."""
    depth: Floats
    gamma_ray: Floats
    """Normalised if that was asked for, and in whatever unit it has."""
    settings: FaciesSettings
    intervals: list[Interval]
    gamma_index: GammaIndex
    decisions: tuple[Decision, ...]

    @cached_property
    def by_rule(self) -> RuleFacies:
        """Under each interval's own settings."""
        index = self.gamma_index.local
        has_pair = np.isfinite(curve_of(self.logs, "RHOB")) & np.isfinite(curve_of(self.logs, "NPHI"))
        needs_sp = np.isnan(index) & ~has_pair
        if needs_sp.mean() > _LEAST_SHARE_FOR_SP:
            index = np.where(needs_sp, sp_shale_index(self.depth, curve_of(self.logs, "SP")), index)
        lithology = no_names(len(index))
        evidence = no_names(len(index))
        for interval in self.intervals:
            rocks, curves = classify_by_rule(self.logs, index, interval.settings)
            lithology[interval.rows] = rocks[interval.rows]
            evidence[interval.rows] = curves[interval.rows]
        evidence[needs_sp & np.isfinite(index)] = BY_SP
        return RuleFacies(lithology, evidence, by_index_alone=(evidence == BY_GAMMA_RAY) | (evidence == BY_SP))

    @cached_property
    def labels(self) -> Names:
        """From the curve that the settings name, else from the described intervals; None where there is none."""
        labels = no_names(len(self.depth))
        for interval in self.intervals:
            labels[interval.rows] = self._labels_under(interval.settings)[interval.rows]
        return labels

    def _labels_under(self, settings: FaciesSettings) -> Names:
        raw_logs = self.given.raw_logs
        if settings.labels:
            column = label_column(settings.labels)
            if raw_logs is not None and column in raw_logs:
                return label_text(raw_logs[column])
        elif self.given.described is not None:
            return names_at(self.depth, self.given.described, "LITHOLOGY")
        return no_names(len(self.depth))


def prepare_well(well: FaciesWell, settings: Scoped[FaciesSettings], field_gamma_ray: FieldGammaRay) -> PreparedWell:
    """Bring the neutron and the gamma ray to the field's units, and find the gamma-ray index."""
    logs = well.logs.filter(items=INPUT_COLUMNS).reset_index(drop=True)
    if "NPHI" in logs:
        matrix = well.neutron_matrix or well.header.neutron_matrix or "limestone"
        logs["NPHI"] -= MATRICES[matrix].neutron_shift

    in_counts = well.header.gamma_in_counts
    decisions = []
    if well.normalise_gamma_ray and "GR" in logs:
        logs["GR"], decision = _normalised(logs["GR"], well.name, field_gamma_ray)
        decisions.append(decision)
        in_counts = in_counts and well.name not in field_gamma_ray.scalings

    intervals = intervals_of(logs["ZONE"], settings, well.name)
    gamma_index = gamma_index_of(logs, intervals, field_gamma_ray, in_counts=in_counts)
    return PreparedWell(
        given=well,
        # Counts mean nothing beside another well's API units.
        logs=logs.assign(GR=np.nan) if in_counts else logs,
        depth=curve_of(logs, "MD"),
        gamma_ray=curve_of(logs, "GR"),
        settings=settings.at(well=well.name),
        intervals=intervals,
        gamma_index=gamma_index,
        decisions=(*decisions, *gamma_index.decisions),
    )


def _normalised(gamma_ray: pd.Series, well: str, field_gamma_ray: FieldGammaRay) -> tuple[pd.Series, Decision]:
    curves = ("GR_NORMALISED",)
    if well not in field_gamma_ray.scalings:
        reason = "it shares no zone with the reference wells, and they or it show too little contrast to match"
        setting = "qc.normalise_gamma_ray"
        return gamma_ray, Decision("Gamma ray left as it is", None, reason, "assumed", setting, curves, warning=True)
    gain, shift, basis = field_gamma_ray.scalings[well]
    reason = f"its {basis} are matched to those of the reference wells"
    formula = f"{gain:.3f} x GR {shift:+.1f}"
    decision = Decision("Normalised gamma ray", formula, reason, "picked", "qc.reference_wells", curves)
    return (gain * gamma_ray + shift).clip(lower=0), decision
