"""The compiled loop behind `Background.block`."""

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.compiled import vectorised
from petrocore.seismic.gridded import Block


@vectorised
def unflatten(
    profiles: Block, first_ms: float, step_ms: float, horizons: Floats, levels: Floats, times: Floats
) -> Block:
    """Read each trace's profile in stratigraphic time at its sample times. Profiles keep their end values."""
    values = np.empty((len(profiles), len(times)), np.float32)
    last = profiles.shape[1] - 1
    for trace in range(len(profiles)):
        profile = profiles[trace]
        sample = 0
        for layer in range(len(levels) + 1):
            above = max(layer - 1, 0)
            # Within a layer, stratigraphic time is stretch x time + offset.
            stretch = 1.0
            offset = 0.0
            base = horizons[layer, trace] if layer < len(levels) else times[-1] + 1
            if 0 < layer < len(levels):
                stretch = (levels[layer] - levels[above]) / (base - horizons[above, trace])
            if len(levels):
                offset = levels[above] - stretch * horizons[above, trace]
            # The same, in samples of the profile.
            stretch = stretch / step_ms
            offset = (offset - first_ms) / step_ms
            while sample < len(times) and times[sample] < base:
                place = min(max(stretch * times[sample] + offset, 0.0), last)
                index = min(int(place), last - 1)
                values[trace, sample] = profile[index] + (place - index) * (profile[index + 1] - profile[index])
                sample += 1
    return values
