"""The whole of the field's QC: name the odd wells, and find how to rescale each gamma ray."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pydantic import Field

from petrocore.common.curves import MEASURED
from petrocore.common.validated import NotNegative, Validated
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.qc._comparison import Scaling, compare_wells, gamma_ray_scalings
from petrocore.qc._statistics import IntervalStatistics, WellStatistics
from petrocore.settings.layers import Scoped
from petrocore.settings.qc import QcSettings

_WELLS_LISTED = 12


class FieldGammaRay(Validated):
    """The field's gamma ray, for the wells that lack an end of their own or are to be rescaled."""

    scalings: dict[str, Scaling] = Field(default_factory=dict)
    """By well: gain, shift (API) and what was matched, such that gain x GR + shift is on the field's scale."""
    clean: NotNegative | None = None
    """The median clean baseline (API) of the wells that show clean rock."""
    shale: NotNegative | None = None
    """The median shale baseline (API) of the wells that show shale."""


@dataclass(frozen=True)
class CheckedField:
    """The wells of a field, set against one another."""

    overview: pd.DataFrame
    """One row: WELLS, GR_CLEAN and GR_SHALE."""
    comparison: pd.DataFrame | None
    """The table of `compare_wells`; None where no three wells share a zone or a depth."""
    gamma_ray: FieldGammaRay
    decisions: tuple[Decision, ...]
    """Each odd curve has one, which gives its `well` and its one curve in `curves`."""
    summary: str


def check_field(
    wells: Mapping[str, WellStatistics], settings: Scoped[QcSettings] | None = None, *, blind: Collection[str] = ()
) -> CheckedField:
    """Compare each well with the field, name the odd ones, and find how to rescale each gamma ray.

    `wells` holds the `statistics` that `check_well` gives, by name. A `blind` well is compared and rescaled, but is
    never a reference for the others.
    """
    settings = settings or Scoped(QcSettings)
    sighted = [name for name in wells if name not in blind]
    in_counts = {name for name, well in wells.items() if well.gamma_in_counts}
    rows = [(name, *row) for name, well in wells.items() for row in well.intervals.rows()]
    intervals = pd.DataFrame(rows, columns=["WELL", *IntervalStatistics.model_fields])

    gamma_in_counts = (intervals["CURVE"] == "GR") & intervals["WELL"].isin(in_counts)
    comparison = compare_wells(intervals[~gamma_in_counts], sighted)
    thresholds = {name: settings.at(well=name).odd_well_threshold for name in wells}
    comparison["ODD"] = comparison["SCORE"].abs() > comparison["WELL"].map(thresholds)
    odd = comparison.loc[comparison["ODD"], ["WELL", "CURVE", "BASIS", "OFFSET", "SCORE"]]
    odd_curves = [_odd_curve(*row) for row in odd.itertuples(index=False)]

    calibrated = [name for name in sighted if name not in in_counts]
    reference, left_out = _reference_wells(settings.at().reference_wells, calibrated)
    gamma_ray = _field_gamma_ray(wells, intervals, calibrated, reference)
    return CheckedField(
        overview=pd.DataFrame([{"WELLS": len(wells), "GR_CLEAN": gamma_ray.clean, "GR_SHALE": gamma_ray.shale}]),
        comparison=comparison if len(comparison) else None,
        gamma_ray=gamma_ray,
        decisions=(*odd_curves, *left_out),
        summary=_summary(comparison, odd),
    )


def _odd_curve(well: str, curve: str, basis: str, offset: float, score: float) -> Decision:
    size = f"{10**offset:.2g} times the field's" if curve == "RT" else f"{offset:+.3g} {MEASURED[curve].unit}"
    where = "in the same zones" if basis == "zones" else "at the same depths"
    reason = (
        f"{abs(score):.1f} robust standard deviations from the other wells {where}. Check its calibration and "
        "unit, unless the rock or the fluid differs"
    )
    setting = "qc.normalise_gamma_ray" if curve == "GR" else "qc.odd_well_threshold"
    return Decision(f"{well}: odd {curve}", size, reason, "picked", setting, (curve,), warning=True, well=well)


def _reference_wells(named: list[str], calibrated: list[str]) -> tuple[list[str], list[Decision]]:
    """The wells that the settings name, as far as they can serve; or else all that can."""
    if not named:
        return calibrated, []
    usable = [name for name in named if name in calibrated]
    unusable = ", ".join(name for name in named if name not in calibrated)
    if not usable:
        raise SettingsError(
            f"petrocore.toml, qc.reference_wells: {unusable} did not pass QC, is blind, or has no gamma ray in API "
            f"units. Choose among {', '.join(calibrated[:_WELLS_LISTED]) or 'none'}."
        )
    if not unusable:
        return usable, []
    reason = "they did not pass QC, are blind, or have no gamma ray in API units"
    return usable, [Decision("Reference wells left out", unusable, reason, "file", "qc.reference_wells", warning=True)]


def _field_gamma_ray(
    wells: Mapping[str, WellStatistics], intervals: pd.DataFrame, calibrated: list[str], reference: list[str]
) -> FieldGammaRay:
    ends_by_well = {name: well.baselines for name, well in wells.items() if well.baselines}
    scalable = {name: (ends.clean, ends.shale) for name, ends in ends_by_well.items() if ends.scalable}
    in_api = [ends_by_well[name] for name in calibrated if name in ends_by_well]
    return FieldGammaRay(
        scalings=gamma_ray_scalings(intervals, scalable, reference),
        clean=_median([ends.clean for ends in in_api if ends.has_clean]),
        shale=_median([ends.shale for ends in in_api if ends.has_shale]),
    )


def _median(values: list[float]) -> float | None:
    return float(np.median(values)) if values else None


def _summary(comparison: pd.DataFrame, odd: pd.DataFrame) -> str:
    if comparison.empty:
        return "No comparison: no zone or depth is logged by three wells"
    return f"{comparison['WELL'].nunique()} wells compared; {odd['WELL'].nunique()} odd"
