"""Which wells need a look: their warnings, weighed and grouped by kind."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from petrocore.report._pages import Summary, has_pay

_GRAVE, _NOTABLE, _SLIGHT = 3.0, 2.0, 1.0
_BEHIND_PAY = ("petrophysics", "pay")
_FEWEST_TO_SHARE = 4
_SHARED_WEIGHT = 0.25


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
    """A well scores once for each kind of warning. A kind that most wells share singles none out, and counts less."""
    found: dict[tuple[str, str], dict[str, tuple[float, str]]] = defaultdict(dict)
    for well, summary in wells.items():
        paying = any(has_pay(zone) for zone in summary.get("zones", ()))
        for warning in summary["warnings"]:
            found[warning["stage"], warning["kind"]].setdefault(well, (_weight(warning, paying), warning["text"]))
    kinds, weighed = [], defaultdict(list)
    for (stage, name), members in found.items():
        shared = len(members) >= _FEWEST_TO_SHARE and len(members) > len(wells) / 2
        for well, (weight, text) in members.items():
            weighed[well].append((weight * (_SHARED_WEIGHT if shared else 1), text))
        weight, example = max(members.values(), key=lambda member: member[0])
        kinds.append(Kind(stage, name, example, list(members), weight))
    scores = {well: sum(weight for weight, _ in entries) for well, entries in weighed.items()}
    return Attention(
        {well: scores[well] for well in sorted(scores, key=lambda well: (-scores[well], well))},
        {well: [text for _, text in sorted(each, key=lambda pair: -pair[0])] for well, each in weighed.items()},
        sorted(kinds, key=lambda kind: (-kind.weight, -len(kind.wells), kind.stage, kind.name)),
    )


def _weight(warning: Mapping[str, Any], paying: bool) -> float:
    """A misread file spoils all that follows, and pay is what decisions rest on."""
    if warning["stage"] == "ingest":
        # Its gate warns of impossible values, which QC then masks.
        return _SLIGHT if warning["check"] else _GRAVE
    if paying and warning["stage"] in _BEHIND_PAY:
        return _GRAVE
    return _NOTABLE if warning["check"] or warning["stage"] in ("qc", "field_qc") else _SLIGHT
