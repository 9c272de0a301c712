"""The tops of a well that the survey's horizons mark."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.seismic.ties._along_path import AlongPath
from petrocore.settings.layers import zone_key

_FILLER_WORDS = {"fm", "formation", "gp", "group", "topo", "twt", "time", "horizon"}
"""They do not tell one surface from another."""


def find_markers(
    tops: pd.DataFrame, path: AlongPath, horizon_tops: Mapping[str, str]
) -> tuple[pd.DataFrame, list[Decision]]:
    """ZONE and TVD of each top that a horizon marks, with that HORIZON and its TWT at the well.

    `horizon_tops` names the top that a horizon marks, where their names do not match.
    """
    horizons = pd.DataFrame({"TRACE": []}) if path.data.horizons is None else path.data.horizons
    names = [name for name in horizons.columns if name != "TRACE"]
    stated_tops = {zone_key(horizon): top for horizon, top in horizon_tops.items()}
    top_rows = {}
    for name in names:
        row = _matching_top(stated_tops.get(zone_key(name), name), list(tops["ZONE"]))
        if row is not None:
            top_rows[name] = row
    markers = tops.iloc[list(top_rows.values())][["ZONE", "TVD"]].assign(HORIZON=list(top_rows))
    times = []
    if top_rows:
        at_well = horizons.set_index("TRACE").reindex(path.traces_at(markers["TVD"].to_numpy()))
        times = [at_well[name].iloc[marker] for marker, name in enumerate(top_rows)]
    markers = markers.assign(TWT=np.array(times, np.float64)).dropna(subset="TWT")
    return markers, _unknown_horizons(horizon_tops, names)


def _matching_top(name: str, zones: list[str]) -> int | None:
    """Which of the tops a name means. The base of a zone is the next top, unless the base has its own pick."""
    words = _telling_words(name)
    zone_words = [_telling_words(zone) for zone in zones]
    if words and words in zone_words:
        return zone_words.index(words)
    zone_above = words - {"base"}
    if "base" in words and zone_above in zone_words[:-1]:
        return zone_words.index(zone_above) + 1
    return None


def _telling_words(name: str) -> set[str]:
    return set(zone_key(name).split()) - _FILLER_WORDS


def _unknown_horizons(horizon_tops: Mapping[str, str], names: list[str]) -> list[Decision]:
    known = {zone_key(name) for name in names}
    reason = f"the survey's horizons are {', '.join(names) or 'none'}"
    return [
        Decision("no such horizon", name, reason, "setting", "tie.horizon_tops", warning=True)
        for name in horizon_tops
        if zone_key(name) not in known
    ]
