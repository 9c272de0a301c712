"""Settings that can only be found to be idle once the tops have been read."""

import difflib

from petrocore.settings.layers import layers_of, zone_key
from petrocore.settings.root import Settings
from petrocore.store.finished import Finished


def unused_zones(settings: Settings, finished: Finished) -> list[str]:
    """A warning for each table that names a zone which no well has, since a misspelt one would do nothing."""
    layers = [layer for layer in layers_of(settings) if layer.zone is not None]
    if not layers:
        return []
    zones = {
        well: set(artifact.table("zones", ["ZONE"])["ZONE"].dropna())
        for well, artifact in finished.each("well", "qc").items()
        if artifact.has("zones")
    }
    notes = []
    for layer in layers:
        known = sorted({zone for well, names in zones.items() if layer.well in (None, well) for zone in names})
        if zone_key(str(layer.zone)) not in map(zone_key, known):
            near = ", ".join(difflib.get_close_matches(str(layer.zone), known, n=3, cutoff=0)) or "none"
            notes.append(f"petrocore.toml, {layer.table}: no well has this zone, so it did nothing. Nearest: {near}.")
    return notes
