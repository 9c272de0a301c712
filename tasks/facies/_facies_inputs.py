"""One well as the facies stages see it, so that a model is fitted and applied to the same things."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.curves import OTHER_PREFIX
from petrocore.decisions import Decision, Origin
from petrocore.engine.context import Context
from petrocore.facies import (
    Names,
    classify_by_rule,
    curve_of,
    label_text,
    lithologies_of_codes,
    lithology_of_words,
    shale_line,
)
from petrocore.formats.logs import name_key
from petrocore.petrophysics import MATRICES, USUAL_CLEAN_API, USUAL_SHALE_API, pick_baselines, sp_shale_index
from petrocore.qc import names_at
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.petrophysics import PetrophysicsSettings
from petrocore.settings.qc import QcSettings
from petrocore.store.artifact import Artifact

SETTINGS = ("facies", "qc.normalise_gamma_ray", "petrophysics.neutron_matrix")
BY_SP = "rules: SP"
_FLAGGED = ("RHOB", "NPHI", "PEF")
_COLUMNS = (
    "MD", "TVD", "TVDSS", "X", "Y", "ZONE", "GR", "DT", "RT", "RMED", "RXO", "SP", *_FLAGGED,
    *(f"{name}_FLAG" for name in _FLAGGED),
)  # fmt: skip


@dataclass(frozen=True)
class Interval:
    """The rows that share one set of settings."""

    rows: Mask
    settings: FaciesSettings
    where: str
    """Such as " in Hugin Fm."; empty for the well's own settings."""


@dataclass
class FaciesInputs:
    context: Context
    name: str
    decisions: list[Decision] = field(default_factory=list)
    lacks_shale: bool = False
    """Whether the gamma ray shows no shale, and none is set."""
    obstacle: Decision | None = None
    """Why the gamma ray cannot give facies, if it cannot."""

    def __post_init__(self) -> None:
        self.ingest = self.context.each("ingest")[self.name]
        self.logs = self.context.each("qc")[self.name].table("logs", _COLUMNS)
        self.depth = curve_of(self.logs, "MD")
        self.settings = self.context.settings(FaciesSettings, well=self.name)
        field_qc = self.context.optional("field_qc")
        self._field = field_qc.document("gamma_ray") if field_qc else {"scalings": {}}
        curves = self.ingest.document("well")["curves"]
        self._in_counts = bool(curves.get("GR", {}).get("counts"))
        if "NPHI" in self.logs:
            matrix = self.context.settings(PetrophysicsSettings, well=self.name).neutron_matrix
            self.logs["NPHI"] -= MATRICES[matrix or curves["NPHI"].get("matrix") or "limestone"].neutron_shift
        self.normalised = "GR" in self.logs and self.context.settings(QcSettings, well=self.name).normalise_gamma_ray
        if self.normalised:
            self._normalise()
        self.intervals = self._intervals()
        self.gamma_index, self.local_gamma_index = self._gamma_indices()
        self.gamma_ray = curve_of(self.logs, "GR")
        if self._in_counts:  # they mean nothing beside another well's API units
            self.logs["GR"] = np.nan

    def _normalise(self) -> None:
        setting, curves = "qc.normalise_gamma_ray", ("GR_NORMALISED",)
        if self.name not in self._field["scalings"]:
            reason = "it shares no zone with the reference wells, and they or it show too little contrast to match"
            self.decisions.append(Decision("Gamma ray left as it is", None, reason, "assumed", setting, curves, True))
            return
        gain, shift, basis = self._field["scalings"][self.name]
        self.logs["GR"], self._in_counts = (gain * self.logs["GR"] + shift).clip(lower=0), False
        reason = f"its {basis} are matched to those of the reference wells"
        value = f"{gain:.3f} x GR {shift:+.1f}"
        self.decisions.append(Decision("Normalised gamma ray", value, reason, "picked", "qc.reference_wells", curves))

    def _intervals(self) -> list[Interval]:
        codes, zones = pd.factorize(self.logs["ZONE"])
        intervals, rest = [], np.ones(len(codes), dtype=bool)
        for code, zone in enumerate(zones):
            settings = self.context.settings(FaciesSettings, well=self.name, zone=zone)
            if settings != self.settings:
                intervals.append(Interval(codes == code, settings, f" in {zone}"))
                rest &= codes != code
        return [Interval(rest, self.settings, ""), *intervals] if rest.any() else intervals

    def _gamma_indices(self) -> tuple[Floats, Floats]:
        """Against the well's own baselines, and against a shale line that moves with depth."""
        gamma_ray = curve_of(self.logs, "GR")
        index, local = np.full((2, len(self.depth)), np.nan)
        if np.isnan(gamma_ray).all():
            return index, local
        picked = pick_baselines(gamma_ray, in_api=not self._in_counts)
        found: dict[str, tuple[float, Origin, str]] = {}
        for end, usual in (("clean", USUAL_CLEAN_API), ("shale", USUAL_SHALE_API)):
            absent = f"the well shows no {'clean rock' if end == 'clean' else 'shale'}"
            if picked and getattr(picked, f"has_{end}"):
                found[end] = getattr(picked, end), "picked", "a robust mean of that end of the well's gamma ray"
            elif self._in_counts:
                found[end] = np.nan, "assumed", f"{absent}, and counts cannot be borrowed"
            elif self._field.get(end) is not None:
                found[end] = self._field[end], "borrowed", f"{absent}, so this is the median of the other wells"
            else:
                found[end] = usual, "assumed", f"{absent}, nor does another"
        self.lacks_shale = found["shale"][1] != "picked" and self.settings.gr_shale is None
        for interval in self.intervals:
            clean, shale = (self._baseline(end, found[end], interval) for end in ("clean", "shale"))
            if shale > clean:
                line = self._shale_line(clean, shale, interval)
                index[interval.rows] = ((gamma_ray - clean) / (shale - clean))[interval.rows]
                local[interval.rows] = ((gamma_ray - clean) / (line - clean))[interval.rows]
            else:
                reason = "the gamma ray is in counts, and has too little contrast to be scaled"
                reason = "the gamma ray's shale line is not above its clean line" if shale <= clean else reason
                title, setting = f"Gamma ray not used{interval.where}", "facies.gr_shale"
                self.obstacle = Decision(title, None, reason, "picked", setting, ("FACIES",), warning=True)
                self.decisions.append(self.obstacle)
        return index, local

    def _shale_line(self, clean: float, shale: float, interval: Interval) -> Floats:
        if interval.settings.gr_shale is not None:
            return np.full(len(self.depth), shale)
        line = shale_line(self.logs, clean=clean, shale=shale, in_api=not self._in_counts)
        if np.ptp(line) > 0:
            span, reason = f"{line.min():.0f} to {line.max():.0f}", "it is picked anew in every 300 m that holds shale"
            self.decisions.append(Decision("Rules' shale line", span, reason, "picked", "facies.gr_shale", ("FACIES",)))
        return line

    def _baseline(self, end: str, found: tuple[float, Origin, str], interval: Interval) -> float:
        given = getattr(interval.settings, f"gr_{end}")
        if given is not None:
            found = (given, "setting", "it is set")
        value, origin, reason = found
        title = f"Facies' {end} gamma ray{interval.where if given is not None else ''}"
        shown = round(value, 1) if np.isfinite(value) else None
        self.decisions.append(Decision(title, shown, reason, origin, f"facies.gr_{end}", ("FACIES",)))
        return float(value)

    @cached_property
    def by_rule(self) -> tuple[Names, Names]:
        """The lithology and the curves that decided it, under each interval's own settings."""
        names, evidence = (np.full(len(self.depth), None, dtype=object) for _ in range(2))
        index = self.local_gamma_index
        blank = np.isnan(index) & np.isnan(curve_of(self.logs, "RHOB") + curve_of(self.logs, "NPHI"))
        # Not for the ragged ends of the logs alone.
        if blank.mean() > 0.1:
            index = np.where(blank, sp_shale_index(self.depth, curve_of(self.logs, "SP")), index)
        for interval in self.intervals:
            found, curves = classify_by_rule(self.logs, index, interval.settings)
            names[interval.rows], evidence[interval.rows] = found[interval.rows], curves[interval.rows]
        evidence[blank & np.isfinite(index)] = BY_SP
        return names, evidence

    @cached_property
    def by_gamma_alone(self) -> Mask:
        """Where the rules had nothing to tell sand from carbonate."""
        return np.asarray((self.by_rule[1] == "rules: GR") | (self.by_rule[1] == BY_SP))

    @cached_property
    def labels(self) -> Names:
        """From the curve that the settings name, else from the described intervals; None where there is none."""
        labels = np.full(len(self.depth), None, dtype=object)
        for interval in self.intervals:
            if curve := interval.settings.labels:
                table = self.ingest.table("logs", [label_column(curve)])
                if not table.empty:
                    labels[interval.rows] = label_text(table.iloc[:, 0])[interval.rows]
            elif self.ingest.has("lithology"):
                described = names_at(self.depth, self.ingest.table("lithology"), "LITHOLOGY")
                labels[interval.rows] = described[interval.rows]
        return labels


def label_column(curve: str) -> str:
    return OTHER_PREFIX + name_key(curve).removeprefix(OTHER_PREFIX)


def has_labels(ingest: Artifact, settings: FaciesSettings) -> bool:
    """Whether a well has the curve or the intervals, without reading its logs."""
    if settings.labels:
        return label_column(settings.labels) in ingest.document("well")["curves"]
    return ingest.has("lithology")


def settle_lithologies(
    labels: Sequence[str], settings: FaciesSettings, overlaps: Mapping[str, tuple[str, float]]
) -> dict[str, Decision]:
    """The rock that each label stands for: by the settings, its words or code, or its overlap with the rules."""
    coded = lithologies_of_codes([label for label in labels if label not in settings.lithologies])

    def settle(label: str) -> tuple[str, str, Origin, bool]:
        if label in settings.lithologies:
            return settings.lithologies[label], "it is set", "setting", False
        if rock := lithology_of_words(label):
            return rock, "its words say so", "file", False
        if label in coded:
            return coded[label], "every label is one of the Norwegian codes of FORCE 2020", "file", False
        if label in overlaps:
            rock, share = overlaps[label]
            reason = f"the rules call {share:.0%} of its samples so, and no other rock coincides with it better"
            return rock, reason, "guessed", share < 0.5
        return "other", "neither its words nor the logs tell", "assumed", True

    return {
        label: Decision(f'Lithology of "{label}"', rock, reason, origin, "facies.lithologies", ("LITHOLOGY",), doubt)
        for label, (rock, reason, origin, doubt) in zip(labels, map(settle, labels), strict=True)
    }
