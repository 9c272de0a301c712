"""From a note for every parameter in every zone to decisions that are few enough to read."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from petrocore.decisions import Decision, Origin
from petrocore.petrophysics.formation.zones import list_zones

_ValuesByZone = dict[str | None, list[Any]]
"""Under None, the values that hold in the whole well."""


@dataclass(frozen=True)
class Pick:
    """A value, and where it came from."""

    value: Any
    origin: Origin
    reason: str
    warning: bool = False


def rounded(value: float, digits: int = 3) -> float:
    """To significant digits, so that the value on record is the value in use."""
    return float(f"{value:.{digits}g}")


@dataclass
class Notes:
    origins: dict[str, dict[str, Origin]] = field(default_factory=dict)
    """By zone, then by the name of the parameter."""
    _values: dict[Decision, _ValuesByZone] = field(default_factory=dict)
    """A decision without its value, then the values that it took."""
    _kept_apart: set[Decision] = field(default_factory=set)

    def add(self, name: str, pick: Pick, key: str, curves: Sequence[str], zone: str | None, keep_apart: bool) -> None:
        """Notes of one name and origin become one decision, except settings, warnings and those to ``keep_apart``."""
        setting = f"petrophysics.{key}" if key else ""
        note = Decision(name, None, pick.reason, pick.origin, setting, tuple(curves), pick.warning)
        self._values.setdefault(note, {}).setdefault(zone, []).append(pick.value)
        if keep_apart or pick.warning or pick.origin == "setting":
            self._kept_apart.add(note)
        if zone is not None:
            self.origins.setdefault(zone, {})[name] = pick.origin

    def decisions(self, zones: list[str]) -> list[Decision]:
        """``zones`` are all the well's, from the top down."""
        groups: dict[Hashable, list[Decision]] = defaultdict(list)
        for note in self._values:
            groups[note if note in self._kept_apart else (note.name, note.origin)].append(note)
        groups_by_name = Counter(notes[0].name for notes in groups.values())
        return [self._merged(notes, zones, alone=groups_by_name[notes[0].name] == 1) for notes in groups.values()]

    def _merged(self, notes: list[Decision], zones: list[str], *, alone: bool) -> Decision:
        by_zone: _ValuesByZone = {}
        for note in notes:
            for zone, values in self._values[note].items():
                by_zone.setdefault(zone, []).extend(values)
        reason = "; or ".join(dict.fromkeys(note.reason for note in notes))
        everywhere = None in by_zone or len(by_zone) == len(zones) or (alone and notes[0].origin == "default")
        if not everywhere:
            reason += f"; in {list_zones([zone for zone in zones if zone in by_zone], zones)}"
        curves = tuple(dict.fromkeys(curve for note in notes for curve in note.curves))
        value = _in_brief([value for values in by_zone.values() for value in values])
        return replace(notes[0], value=value, reason=reason, curves=curves)


def _in_brief(values: list[Any]) -> Any:
    is_trend = isinstance(values[0], list)
    if is_trend:
        return ", ".join(f"{value:g} at {depth:g} m" for depth, value in values[0])
    distinct = list(dict.fromkeys(values))
    if len(distinct) == 1:
        return distinct[0]
    if any(isinstance(value, str) or value is None for value in distinct):
        return ", ".join(map(str, distinct))
    return f"{min(distinct):g} to {max(distinct):g}, with depth"
