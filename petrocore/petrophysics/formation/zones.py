"""The names of zones: in a well, in the settings, and across the field."""

from itertools import groupby

import pandas as pd

from petrocore.petrophysics.formation.rows import Labels
from petrocore.settings.layers import zone_key

WHOLE_WELL = "Whole well"
UNZONED = "Unzoned"


def zone_names(logs: pd.DataFrame) -> Labels:
    """The zone of each row. A well with no tops is one zone."""
    return logs["ZONE"].to_numpy(object, na_value=UNZONED if logs["ZONE"].notna().any() else WHOLE_WELL)


def zone_in_settings(zone: str) -> str | None:
    """None for rock that no top names."""
    return None if zone in (WHOLE_WELL, UNZONED) else zone


def zone_in_field(zone: str) -> str:
    """What the same zone is called in every well; empty for rock that no top names."""
    return zone_key(zone_in_settings(zone) or "")


def list_zones(chosen: list[str], zones: list[str]) -> str:
    """Name them, and three or more that follow one another by their ends.

    >>> list_zones(["A", "B", "C", "E"], ["A", "B", "C", "D", "E"])
    'A to C, E'
    """
    runs = [list(run) for is_chosen, run in groupby(zones, chosen.__contains__) if is_chosen]
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)
