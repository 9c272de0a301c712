"""The whole of one well's facies."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.curves import MEASURED
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.facies._column import FaciesColumn
from petrocore.facies._curves import FACIES, Names, curve_of
from petrocore.facies._documents import ClusteredFacies, CurvesUsed, LearnedFacies, LithologyMetres
from petrocore.facies._inputs import FaciesWell
from petrocore.facies._methods import Proposal, as_clustered, as_described, as_learned
from petrocore.facies._modelled import as_modelled
from petrocore.facies._prepared import PreparedWell, prepare_well
from petrocore.facies._rules import BY_RULE
from petrocore.facies._sand_bodies import sand_bodies
from petrocore.facies._scores import Confusion, confusion_of, scores_of
from petrocore.qc import FieldGammaRay
from petrocore.settings.facies import FaciesMethod, FaciesSettings
from petrocore.settings.layers import Scoped

_ROCKS_IN_SUMMARY = 4


@dataclass(frozen=True)
class WellFacies:
    """The facies of one well."""

    logs: pd.DataFrame
    """MD, FACIES, LITHOLOGY, FACIES_METHOD and FACIES_PROBABILITY, on the rows of QC's logs; GR_NORMALISED if it was
    asked for; FACIES_LABEL beside a learned facies."""
    probabilities: pd.DataFrame | None
    """MD, and P_<facies> for each facies of a model; None where no model was used."""
    sand_bodies: pd.DataFrame | None
    """The table of `sand_bodies`, with each one's ZONE; None if there is none."""
    metres: LithologyMetres
    curves_used: CurvesUsed
    blind_score: Confusion | None
    """For a blind well with labels: those against its learned facies."""
    decisions: tuple[Decision, ...]
    summary: str


def classify_well(
    well: FaciesWell,
    settings: Scoped[FaciesSettings] | None = None,
    field_gamma_ray: FieldGammaRay | None = None,
    *,
    learned: LearnedFacies | None = None,
    clusters: ClusteredFacies | None = None,
    successions: pd.DataFrame | None = None,
    blind: bool = False,
) -> WellFacies:
    """Give each depth a facies and a lithology, and each sand body its gamma-ray shape.

    Each zone takes the method that its settings ask for, and falls back on the rules, with a warning, where that
    cannot be used. `field_gamma_ray` comes from `petrocore.qc.check_field`, and `learned`, `clusters` and
    `successions` from `fit_field_model`. A `blind` well's labels serve only to score it. Raises `MissingDataError`
    if the logs can tell no facies at all.
    """
    prepared = prepare_well(well, settings or Scoped(FaciesSettings), field_gamma_ray or FieldGammaRay())
    proposals = _proposals(prepared, learned, clusters, successions, blind)
    column = FaciesColumn(prepared, proposals, blind=blind)
    for interval in prepared.intervals:
        column.fill(interval)
    _require_some_facies(column)
    column.merge_thin_beds()

    probabilities = _probabilities(proposals, column.method)
    logs = pd.DataFrame(
        {
            "MD": prepared.depth,
            "FACIES": column.facies,
            "LITHOLOGY": column.lithology,
            "FACIES_METHOD": column.method,
            "FACIES_PROBABILITY": _probability_of(column.facies, probabilities),
        }
    )
    for method, proposal in proposals.items():
        if proposal.logs is not None:
            logs = logs.join(proposal.logs[column.method == method])
    if well.normalise_gamma_ray and "GR" in well.logs:
        logs["GR_NORMALISED"] = prepared.gamma_ray

    decisions = [*prepared.decisions, *column.decisions]
    blind_score = None
    if "learned" in proposals:
        comparable = pd.notna(prepared.labels) & (column.method == "learned")
        if comparable.any():
            logs["FACIES_LABEL"] = prepared.labels
        if comparable.any() and blind:
            blind_score = Confusion.of(confusion_of(prepared.labels[comparable], column.facies[comparable]))
            decisions.append(_blind_accuracy(blind_score))

    metres = pd.Series(sample_thickness(prepared.depth)).groupby(logs["LITHOLOGY"]).sum().sort_values(ascending=False)
    return WellFacies(
        logs=logs,
        probabilities=_probability_table(probabilities, prepared.depth),
        sand_bodies=_sand_bodies(prepared, column.lithology),
        metres=LithologyMetres.model_validate(metres.to_dict()),
        curves_used=CurvesUsed([name for name in MEASURED if name in column.curves and name in prepared.logs]),
        blind_score=blind_score,
        decisions=tuple(dict.fromkeys(decisions)),
        summary=_summary(column.method, metres),
    )


def _proposals(
    well: PreparedWell,
    learned: LearnedFacies | None,
    clusters: ClusteredFacies | None,
    successions: pd.DataFrame | None,
    blind: bool,
) -> dict[FaciesMethod, Proposal]:
    """From each method other than the rules that some interval asks for, and that can be used."""
    proposals: dict[FaciesMethod, Proposal] = {}
    for method in dict.fromkeys(interval.settings.chosen_method for interval in well.intervals):
        if method == "described" and not blind:
            proposals[method] = as_described(well)
        elif method == "model":
            proposals[method] = as_modelled(well, successions, blind=blind)
        elif method == "learned" and learned:
            proposals[method] = as_learned(well, learned)
        elif method == "clusters" and clusters:
            proposals[method] = as_clustered(well, clusters)
    return proposals


def _require_some_facies(column: FaciesColumn) -> None:
    if pd.notna(column.facies).any():
        return
    if column.obstacle:
        raise MissingDataError(f"No facies: {column.obstacle.reason}. Set {column.obstacle.setting} to have them.")
    raise MissingDataError("It has no usable gamma ray, no density with a neutron log, and no SP that deflects.")


def _probabilities(proposals: Mapping[FaciesMethod, Proposal], method_used: Names) -> dict[str, Floats]:
    """Of each facies of a model, where that model was used."""
    probabilities = {}
    for method, proposal in proposals.items():
        for facies, probability in proposal.probabilities.items():
            probabilities[facies] = np.where(method_used == method, probability, np.nan)
    return probabilities


def _probability_of(facies: Names, probabilities: Mapping[str, Floats]) -> Floats:
    own = np.full(len(facies), np.nan)
    codes, names = pd.factorize(facies)
    for code, name in enumerate(names):
        if name in probabilities:
            rows = codes == code
            own[rows] = probabilities[name][rows].clip(0, 1)
    return own


def _probability_table(probabilities: dict[str, Floats], depth: Floats) -> pd.DataFrame | None:
    if not probabilities:
        return None
    return pd.DataFrame(probabilities).add_prefix("P_").astype(np.float32).assign(MD=depth)


def _blind_accuracy(confusion: Confusion) -> Decision:
    scores = scores_of(confusion.table())
    reason = f"against its own labels, which no model saw; its commonest label alone scores {scores.commonest:.2f}"
    return Decision("Blind facies accuracy", round(scores.accuracy, 3), reason, curves=FACIES)


def _sand_bodies(well: PreparedWell, lithology: Names) -> pd.DataFrame | None:
    """Each body belongs to the zone at its middle, and must be as thick as that zone's settings ask."""
    thinnest_m = min(interval.settings.sand_body_m for interval in well.intervals)
    vertical_depth = curve_of(well.logs, "TVD")
    bodies = sand_bodies(well.depth, vertical_depth, lithology, well.gamma_index.local, minimum_m=thinnest_m)
    middle = np.searchsorted(well.depth, ((bodies["TOP"] + bodies["BASE"]) / 2).to_numpy(float))
    minimum_m = np.zeros(len(bodies))
    for interval in well.intervals:
        minimum_m[interval.rows[middle]] = interval.settings.sand_body_m
    bodies.insert(0, "ZONE", well.logs["ZONE"].to_numpy()[middle])
    bodies = bodies[bodies["BASE"] - bodies["TOP"] >= minimum_m].reset_index(drop=True)
    return bodies if len(bodies) else None


def _summary(method_used: Names, metres: pd.Series) -> str:
    methods = {"rules" if method.startswith(BY_RULE) else method for method in set(method_used) - {None}}
    shares = (metres / max(metres.sum(), 1e-9)).head(_ROCKS_IN_SUMMARY)
    rocks = ", ".join(f"{share:.0%} {rock}" for rock, share in shares.items())
    return f"{', '.join(sorted(methods)).capitalize()}: {rocks}"
