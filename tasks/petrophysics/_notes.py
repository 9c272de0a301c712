"""From a note for every parameter in every zone to decisions that are few enough to read."""

from collections import Counter
from dataclasses import replace
from itertools import groupby
from typing import Any

from petrocore.decisions import Decision

_ByZone = dict[str | None, list[Any]]
Notes = dict[Decision, _ByZone]
"""A decision without its value, then the values that it took in each zone, or under None in the whole well."""


def merge_notes(notes: Notes, zones: list[str]) -> list[Decision]:
    """One decision for each parameter and origin; ``zones`` are all the well's, from the top down.

    Settings and warnings stay apart, and so does each source of Rw and of permeability.
    """
    groups: dict[Any, Notes] = {}
    for noted, by_zone in notes.items():
        apart = noted.warning or noted.origin == "setting" or noted.name.startswith(("rw", "permeability"))
        groups.setdefault(noted if apart else (noted.name, noted.origin), {})[noted] = by_zone
    uses = Counter(next(iter(group)).name for group in groups.values())
    return [_merged(group, zones, alone=uses[next(iter(group)).name] == 1) for group in groups.values()]


def _merged(group: Notes, zones: list[str], *, alone: bool) -> Decision:
    first, values = next(iter(group)), dict[str | None, list[Any]]()
    for by_zone in group.values():
        for zone, found in by_zone.items():
            values.setdefault(zone, []).extend(found)
    reason = "; or ".join(dict.fromkeys(noted.reason for noted in group))
    general = None in values or len(values) == len(zones) or (alone and first.origin == "default")
    if not general:
        reason += f"; in {list_zones([zone for zone in zones if zone in values], zones)}"
    curves = tuple(dict.fromkeys(curve for noted in group for curve in noted.curves))
    return replace(
        first, value=_shown([one for found in values.values() for one in found]), reason=reason, curves=curves
    )


def list_zones(some: list[str], zones: list[str]) -> str:
    """Name them, and three or more that follow one another by their ends.

    >>> list_zones(["A", "B", "C", "E"], ["A", "B", "C", "D", "E"])
    'A to C, E'
    """
    runs = [list(run) for wanted, run in groupby(zones, some.__contains__) if wanted]
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def _shown(values: list[Any]) -> Any:
    if isinstance(values[0], list):
        return ", ".join(f"{value:g} at {depth:g} m" for depth, value in values[0])
    distinct = list(dict.fromkeys(values))
    if len(distinct) == 1:
        return distinct[0]
    if any(isinstance(value, str) or value is None for value in distinct):
        return ", ".join(map(str, distinct))
    return f"{min(distinct):g} to {max(distinct):g}, with depth"
