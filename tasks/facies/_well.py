"""The facies of one well, each interval by the method that its settings ask for."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.curves import MEASURED
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision, Origin
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.facies import (
    FaciesClusters,
    FaciesModel,
    Names,
    choose_facies,
    cluster_inputs,
    confusion_of,
    curve_of,
    facies_features,
    lithologies_by_overlap,
    merge_thin_beds,
    sand_bodies,
    scores_of,
)
from petrocore.petrophysics import WITHOUT_PORES
from petrocore.store.schema import Column, Coverage, Relation, Table
from tasks.facies._facies_inputs import BY_SP, SETTINGS, FaciesInputs, Interval, settle_lithologies

_RULE_CURVES = ("GR", "RHOB", "NPHI", "PEF", "DT", "RT")
_CURVES = ("FACIES",)


@dataclass
class _Answer:
    """What one method makes of the whole well."""

    facies: Names
    lithologies: dict[str, str] = field(default_factory=dict)
    probabilities: dict[str, Floats] = field(default_factory=dict)
    curves: set[str] = field(default_factory=set)


class _Facies:
    def __init__(self, context: Context) -> None:
        self.context, self.well = context, FaciesInputs(context, context.subject)
        self.decisions = self.well.decisions
        self.facies, self.lithology, self.method = (np.full(len(self.well.depth), None, dtype=object) for _ in range(3))
        self.answers: dict[str, _Answer | None] = {}
        self.curves: set[str] = set()

    def fill(self, interval: Interval) -> None:
        method, rows = interval.settings.chosen_method, interval.rows
        if method != "rules":
            if method not in self.answers:
                self.answers[method] = self._described() if method == "described" else self._modelled(method)
            if (answer := self.answers[method]) and (given := rows & pd.notna(answer.facies)).any():
                self._take(answer, given, method, interval)
                rows = rows & ~given
                if method != "described":
                    return
            else:
                title, reason = f"Facies by rule{interval.where}", self._why_not(method)
                self.decisions.append(Decision(title, None, reason, "assumed", "facies.method", _CURVES, warning=True))
        self._by_rule(rows, interval)

    def _why_not(self, method: str) -> str:
        if method == "described":
            return "a blind well's labels are not used" if self.context.well().blind else "there is no description here"
        return f"the {method} method has no model, or none of the logs that it needs: see the stage facies_model"

    def _take(self, answer: _Answer, rows: Mask, method: str, interval: Interval) -> None:
        codes, names = pd.factorize(answer.facies[rows])
        rocks = answer.lithologies | interval.settings.lithologies
        self.facies[rows], self.method[rows] = answer.facies[rows], method
        self.lithology[rows] = np.array([rocks[name] for name in names], dtype=object)[codes]
        if method != "described":
            self._keep_unknown_rocks(rows, set(rocks.values()), interval)
        self.curves |= answer.curves
        used = ", ".join(name for name in MEASURED if name in answer.curves and name in self.well.logs)
        reason = f"from {used}" if used else "the labels serve as they are, and rules fill the depths without one"
        self.decisions.append(Decision(f"Facies{interval.where}", method, reason, "setting", "facies.method", _CURVES))

    def _keep_unknown_rocks(self, rows: Mask, known: set[str], interval: Interval) -> None:
        """A model that has seen no salt or coal calls it sand, which would then be the best pay in the well."""
        names, evidence = self.well.by_rule
        for rock in sorted(set(WITHOUT_PORES) - known):
            if (here := rows & (names == rock)).any():
                self.facies[here], self.lithology[here], self.method[here] = rock, rock, evidence[here]
                self.curves |= set(_RULE_CURVES)
                metres = f"{sample_thickness(self.well.depth)[here].sum():.1f} m"
                title, reason = f"{rock.capitalize()} by rule{interval.where}", "the model knows no such rock"
                self.decisions.append(Decision(title, metres, reason, "picked", "facies.lithologies", _CURVES))

    def _described(self) -> _Answer | None:
        if self.context.well().blind:
            return None
        labels = self.well.labels
        overlaps = lithologies_by_overlap(labels, self.well.by_rule[0], sure=~self.well.by_gamma_alone)
        names = sorted(set(labels) - {None})
        settled = settle_lithologies(names, self.well.settings, overlaps)
        self.decisions += settled.values()
        return _Answer(labels, {name: str(decision.value) for name, decision in settled.items()})

    def _modelled(self, method: str) -> _Answer | None:
        fitted, well = self.context.optional("facies_model"), self.well
        if fitted is None or not fitted.has(method):
            return None
        document = fitted.document(method)
        if method == "learned":
            model = FaciesModel(**document["model"])
            classes, curves = model.classes, model.curves
            probabilities = model.probabilities(facies_features(well.logs, well.gamma_index), well.depth)
        else:
            clusters = FaciesClusters(**document["model"])
            classes, curves = clusters.classes, {name.replace("IGR", "GR") for name in clusters.curves}
            probabilities = clusters.probabilities(cluster_inputs(well.logs, well.gamma_index))
        facies = choose_facies(probabilities, classes, well.settings.costs)
        return _Answer(facies, document["lithologies"], dict(zip(classes, probabilities.T, strict=True)), curves)

    def _by_rule(self, rows: Mask, interval: Interval) -> None:
        well, settings = self.well, interval.settings
        names, evidence = well.by_rule
        rows = rows & pd.notna(names)
        assumed_sand = rows & (names == "sand") & well.by_gamma_alone & (settings.clean_lithology is None)
        if not rows.any():
            return
        if well.lacks_shale and assumed_sand.any() and well.by_gamma_alone[rows].all() and settings.gr_shale is None:
            reason = "the gamma ray shows no shale to set against its clean rock, and no other log tells what that is"
            well.obstacle = Decision(f"No facies{interval.where}", None, reason, "picked", "facies.clean_lithology")
            self.decisions.append(well.obstacle)
            return
        self.facies[rows], self.lithology[rows], self.method[rows] = names[rows], names[rows], evidence[rows]
        self.curves |= set(_RULE_CURVES)
        thickness = sample_thickness(well.depth)
        parts = [
            f"{thickness[rows & (evidence == each)].sum():.0f} m from {each.removeprefix('rules: ')}"
            for each in sorted(set(evidence[rows]))
        ]
        reason = f"clean below a gamma-ray index of {settings.sand_cutoff:g} and shale above {settings.shale_cutoff:g}"
        origin: Origin = "setting" if settings.method == "rules" else "default"
        self.decisions.append(
            Decision(
                f"Facies{interval.where}", "rules", f"{reason}; {'; '.join(parts)}", origin, "facies.method", _CURVES
            )
        )
        if (rows & (evidence == BY_SP)).any():
            self.curves.add("SP")
            reason = "salt mud and very fresh water reverse it, and tight rock reads as shale"
            title = f"SP in place of the gamma ray{interval.where}"
            self.decisions.append(Decision(title, None, reason, "guessed", "facies.method", _CURVES, warning=True))
        if assumed_sand.any():
            depth = well.depth[assumed_sand]
            reason = (
                f"{thickness[assumed_sand].sum():.0f} m between {depth[0]:.0f} and {depth[-1]:.0f} m has no good "
                "PEF and no good density with a neutron, so it could be carbonate"
            )
            title = f"Clean rock{interval.where}"
            self.decisions.append(Decision(title, "sand", reason, "assumed", "facies.clean_lithology", _CURVES))

    def merge_thin_beds(self) -> None:
        """Within each interval and method, so that no name crosses into another's depths."""
        donor, described = np.arange(len(self.facies)), self.method == "described"
        for interval in self.well.intervals:
            groups = [interval.rows & ~described]
            if "minimum_bed_m" in interval.settings.model_fields_set:
                groups.append(interval.rows & described)
            for rows in groups:
                own = self.facies.copy()
                own[~rows] = None
                donor[rows] = merge_thin_beds(self.well.depth, own, interval.settings.minimum_bed_m)[rows]
        self.facies, self.lithology, self.method = self.facies[donor], self.lithology[donor], self.method[donor]

    def probabilities(self) -> pd.DataFrame:
        """A column for each facies of a model, where that model was used."""
        columns = {
            name: np.where(self.method == method, values, np.nan)
            for method, answer in self.answers.items()
            for name, values in (answer.probabilities.items() if answer else ())
        }
        return pd.DataFrame(columns, index=self.well.logs.index)


def _compute(context: Context) -> Output:
    found = _Facies(context)
    well = found.well
    for interval in well.intervals:
        found.fill(interval)
    if pd.isna(found.facies).all():
        if well.obstacle:
            raise MissingDataError(f"No facies: {well.obstacle.reason}. Set {well.obstacle.setting} to have them.")
        raise MissingDataError("It has no usable gamma ray, no density with a neutron log, and no SP that deflects.")
    found.merge_thin_beds()
    logs = pd.DataFrame(
        {"MD": well.depth, "FACIES": found.facies, "LITHOLOGY": found.lithology, "FACIES_METHOD": found.method}
    )
    tables = {"logs": logs}
    probabilities, own = found.probabilities(), np.full(len(logs), np.nan)
    if not probabilities.empty:
        column = probabilities.columns.get_indexer(pd.Index(found.facies))
        own[column >= 0] = probabilities.to_numpy()[column >= 0, column[column >= 0]].clip(0, 1)
        tables["probabilities"] = probabilities.add_prefix("P_").astype(np.float32).assign(MD=well.depth)
    logs["FACIES_PROBABILITY"] = own
    if well.normalised:
        logs["GR_NORMALISED"] = well.gamma_ray
    if len(bodies := _bodies(well, found.lithology)):
        tables["sand_bodies"] = bodies
    metres = pd.Series(sample_thickness(well.depth)).groupby(logs["LITHOLOGY"]).sum().sort_values(ascending=False)
    documents: dict[str, Any] = {
        "inputs": [name for name in MEASURED if name in found.curves and name in well.logs],
        "metres": metres.to_dict(),
    }
    if found.answers.get("learned") and (labelled := pd.notna(well.labels) & (found.method == "learned")).any():
        logs["FACIES_LABEL"] = well.labels
        if context.well().blind:
            confusion = confusion_of(well.labels[labelled], found.facies[labelled])
            documents["blind"] = confusion.to_dict("split")
            accuracy, commonest = scores_of(confusion)
            reason = f"against its own labels, which no model saw; its commonest label alone scores {commonest:.2f}"
            found.decisions.append(Decision("Blind facies accuracy", round(accuracy, 3), reason, curves=_CURVES))
    methods = sorted({method.partition(":")[0] for method in set(found.method) - {None}})
    shares = ", ".join(f"{share:.0%} {rock}" for rock, share in (metres / max(metres.sum(), 1e-9)).head(4).items())
    return Output(
        tables, documents, list(dict.fromkeys(found.decisions)), f"{', '.join(methods).capitalize()}: {shares}"
    )


def _bodies(well: FaciesInputs, lithology: Names) -> pd.DataFrame:
    minimum = min(interval.settings.sand_body_m for interval in well.intervals)
    bodies = sand_bodies(well.depth, curve_of(well.logs, "TVD"), lithology, well.local_gamma_index, minimum_m=minimum)
    middle = np.searchsorted(well.depth, ((bodies["TOP"] + bodies["BASE"]) / 2).to_numpy(float))
    least = sum(interval.rows[middle] * interval.settings.sand_body_m for interval in well.intervals)
    bodies.insert(0, "ZONE", well.logs["ZONE"].to_numpy()[middle])
    return bodies[bodies["BASE"] - bodies["TOP"] >= least].reset_index(drop=True)


_MD = Column("MD", "m", "measured depth")
_FROM_GR = ("GR", "LITHOLOGY")

STAGE = Stage(
    name="facies",
    scope="well",
    description="Give each depth a facies and a lithology, and each sand body its gamma-ray shape.",
    compute=_compute,
    needs=("qc", "ingest"),
    uses=("field_qc", "facies_model"),
    settings=SETTINGS,
    facts=("well.blind",),
    tables=(
        Table(
            "logs",
            (
                _MD,
                Column("FACIES", "", "the facies; a learned one keeps its label's text", "text", sources=_RULE_CURVES),
                Column("LITHOLOGY", "", "the rock that the facies stands for", "text", sources=_CURVES),
                Column("FACIES_METHOD", "", "learned, described, clusters, or rules and their logs", "text"),
                Column(
                    "FACIES_PROBABILITY", "fraction", "a model's probability of it", physical=(0, 1), sources=_CURVES
                ),
                Column("FACIES_LABEL", "", "the input's own label, beside a learned facies", "text", required=False),
                Column(
                    "GR_NORMALISED",
                    "API",
                    "gamma ray on the field's scale",
                    physical=(0, None),
                    required=False,
                    sources=("GR",),
                ),
            ),
            rising="MD",
            coverage=(Coverage(("FACIES",)), Coverage(("LITHOLOGY",))),
            result="logs",
        ),
        Table("probabilities", (_MD,), rising="MD", required=False, extra_columns=True),
        Table(
            "sand_bodies",
            (
                Column("ZONE", "", "the zone at its middle", "text"),
                Column("TOP", "m", "measured depth of its top"),
                Column("BASE", "m", "measured depth of its base"),
                Column("VERTICAL_THICKNESS", "m", "the vertical depth that it spans", physical=(0, None)),
                Column("SHAPE", "", "cylinder, bell (fining up) or funnel (coarsening up)", "text", sources=_FROM_GR),
                Column("TEXTURE", "", "smooth or serrated", "text", sources=_FROM_GR),
                Column("IGR", "fraction", "mean gamma-ray index", physical=(0, 1), sources=_FROM_GR),
                Column("IGR_CHANGE", "fraction", "the index's rise from base to top", sources=_FROM_GR),
                Column("ROUGHNESS", "fraction", "the index's scatter about its trend", sources=_FROM_GR),
            ),
            rising="TOP",
            relations=(Relation("TOP", "<", "BASE"),),
            required=False,
            result="sand_bodies",
        ),
    ),
)
