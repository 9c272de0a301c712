"""Find the well that a user means."""

import difflib
from collections.abc import Sequence

from petrocore.catalog._names import well_key as well_key
from petrocore.errors import SettingsError


def find_well(name: str, wells: Sequence[str]) -> str:
    """The catalog's spelling of a well that the user named."""
    if name in wells:
        return name
    same_name = [well for well in wells if well_key(well) == well_key(name)]
    if len(same_name) == 1:
        return same_name[0]
    nearest = difflib.get_close_matches(name, wells, n=5, cutoff=0)
    raise SettingsError(f"There is no well {name!r}. The nearest names are: {', '.join(nearest) or 'none'}.")
