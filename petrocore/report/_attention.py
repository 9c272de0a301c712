"""Which wells need a look: their warnings, weighed and grouped by kind."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from petrocore.report._summary import Concern, Summary

_GRAVE = 3.0
_NOTABLE = 2.0
_SLIGHT = 1.0
_STAGES_BEHIND_PAY = ("petrophysics", "pay")
_QC_STAGES = ("qc", "field_qc")
_FEWEST_TO_SHARE = 4
_SHARED_WEIGHT = 0.25
"""Of a kind of warning that most wells, and at least ``_FEWEST_TO_SHARE``, have: it singles none out."""


class _Weighed(NamedTuple):
    weight: float
    text: str


@dataclass(frozen=True)
class Kind:
    """Warnings that have one remedy."""

    stage: str
    name: str
    example: str
    wells: list[str]
    weight: float


@dataclass(frozen=True)
class Attention:
    scores: dict[str, float]
    """Of the wells that have a warning, the highest first."""
    reasons: dict[str, list[str]]
    """One warning of each kind that a well has, the weightiest first."""
    kinds: list[Kind]

    @property
    def pressing(self) -> list[str]:
        """The wells that score as much as one notable warning of their own."""
        return [well for well, score in self.scores.items() if score >= _NOTABLE]


def attention_of(wells: Mapping[str, Summary]) -> Attention:
    """A well scores once for each kind of warning."""
    kinds = []
    by_well: dict[str, list[_Weighed]] = defaultdict(list)
    for (stage, name), members in _by_kind(wells).items():
        is_shared = len(members) >= _FEWEST_TO_SHARE and len(members) > len(wells) / 2
        discount = _SHARED_WEIGHT if is_shared else 1
        for well, warning in members.items():
            by_well[well].append(_Weighed(warning.weight * discount, warning.text))
        weightiest = max(members.values(), key=lambda warning: warning.weight)
        kinds.append(Kind(stage, name, weightiest.text, list(members), weightiest.weight))
    kinds.sort(key=lambda kind: (-kind.weight, -len(kind.wells), kind.stage, kind.name))

    scores = {}
    reasons = {}
    for well, warnings in by_well.items():
        scores[well] = sum(warning.weight for warning in warnings)
        reasons[well] = [warning.text for warning in sorted(warnings, key=lambda warning: -warning.weight)]
    ranked = sorted(scores, key=lambda well: (-scores[well], well))
    return Attention({well: scores[well] for well in ranked}, reasons, kinds)


def _by_kind(wells: Mapping[str, Summary]) -> dict[tuple[str, str], dict[str, _Weighed]]:
    """By stage and kind, then by well: its first warning of that kind."""
    by_kind: dict[tuple[str, str], dict[str, _Weighed]] = defaultdict(dict)
    for well, summary in wells.items():
        has_pay = summary.has_pay
        for concern in summary.warnings:
            by_kind[concern.stage, concern.kind].setdefault(well, _Weighed(_weight(concern, has_pay), concern.text))
    return by_kind


def _weight(concern: Concern, has_pay: bool) -> float:
    """A misread file spoils all that follows, and pay is what decisions rest on."""
    if concern.stage == "ingest":
        # Its gate warns of impossible values, which QC then masks.
        return _SLIGHT if concern.check else _GRAVE
    if has_pay and concern.stage in _STAGES_BEHIND_PAY:
        return _GRAVE
    return _NOTABLE if concern.check or concern.stage in _QC_STAGES else _SLIGHT
