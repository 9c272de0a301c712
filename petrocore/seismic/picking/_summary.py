"""What the maps of a survey keep beyond their tables."""

from petrocore.common.validated import Validated
from petrocore.settings.inversion import HorizonMap


class MapsSummary(Validated):
    """Which maps were extracted, and which horizons picked."""

    absolute: bool
    """Whether they are of impedance, or only of relative impedance."""
    maps: dict[str, HorizonMap]
    """What each map is of, by its name."""
    picked: list[str]
