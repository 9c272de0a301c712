"""Which intervals of a survey are modelled, in how many layers, and how finely."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.geostats import Fault, fill_faulted_horizons
from petrocore.geostats.porosity._grid import Interval, Outline, sample_edges
from petrocore.geostats.porosity._survey import Survey
from petrocore.seismic.gridded import Traces
from petrocore.settings.layers import Layer, resolve, zone_key
from petrocore.settings.porosity import PorositySettings

_BEYOND_PICKS = 20
"""Traces. Further than this outside a horizon's picks, nothing is modelled."""
_THINNEST_PER_SAMPLE = 10
"""A trace counts where the inversion's window holds more than a tenth of a sample of the interval."""


@dataclass(frozen=True)
class Gridding:
    intervals: list[Interval]
    decisions: list[Decision]
    any_switched_off: bool = False


def grid_intervals(
    survey: Survey,
    horizons: Mapping[str, Floats],
    faults: Sequence[Fault],
    impedance: Traces,
    settings: PorositySettings,
) -> Gridding:
    """Those that are to be modelled and that reach into the inversion's window."""
    names = list(horizons)
    decisions = _unused_settings(settings, tops=names[:-1])
    if len(names) < 2:
        return Gridding([], decisions)
    surfaces = fill_faulted_horizons(np.array(list(horizons.values())), faults, survey.spacing_m)
    mapped = {name: _mapped(picks) for name, picks in horizons.items()}
    outlines = []
    any_switched_off = False
    for number, (name, base_name) in enumerate(pairwise(names)):
        own_settings = _settings_of(name, settings)
        top, base = surfaces[number : number + 2]
        inside = survey.grid.live & mapped[name] & mapped[base_name] & _in_window(top, base, impedance)
        if own_settings.method == "none":
            any_switched_off = True
            decisions.append(Decision(f"{name}: method", "none", "as set", "setting", "porosity.method"))
        elif not inside.any():
            reason = f"it has no thickness within the inversion's window, where {name} and {base_name} are both picked"
            decisions.append(Decision(f"{name} not modelled", None, reason, warning=True))
        else:
            samples = round(float((base - top)[inside].mean()) / impedance.interval_ms)
            layers = own_settings.layers or max(samples, 1)
            outlines.append(Outline(name, base_name, number, own_settings, top, base, inside, layers))
    step = _coarsening(survey.grid.live.shape, sum(outline.layers for outline in outlines), settings.max_cells)
    if step > 1:
        reason = (
            f"at every trace the grid would pass {settings.max_cells:,} cells, so each column stands on one trace in "
            f"{step} each way, and the traces about it take its values"
        )
        decisions.append(Decision("traces to a column", step, reason, "default", "porosity.max_cells", warning=True))
    intervals = [Interval.of(outline, survey, faults, step) for outline in outlines]
    return Gridding(intervals, decisions, any_switched_off)


def _unused_settings(settings: PorositySettings, tops: Sequence[str]) -> list[Decision]:
    known = {zone_key(top) for top in tops}
    reason = f"no interval of this survey has that horizon at its top. They are: {', '.join(tops) or 'none'}"
    return [
        Decision(f"porosity.intervals.{name} not used", None, reason, warning=True)
        for name in settings.intervals
        if zone_key(name) not in known
    ]


def _settings_of(name: str, settings: PorositySettings) -> PorositySettings:
    overrides = [table for top, table in settings.intervals.items() if zone_key(top) == zone_key(name)]
    layers = [Layer("porosity", table.model_dump(exclude_unset=True)) for table in (settings, *overrides)]
    return resolve(PorositySettings, layers)


def _mapped(picks: Floats) -> Mask:
    """The picks, the holes that they enclose, and a margin."""
    from scipy.ndimage import binary_fill_holes, distance_transform_edt

    near_a_pick = distance_transform_edt(np.isnan(picks)) <= _BEYOND_PICKS
    if len(picks) > 1:
        return np.asarray(binary_fill_holes(near_a_pick))
    from_the_first = np.maximum.accumulate(near_a_pick, axis=1)
    to_the_last = np.maximum.accumulate(near_a_pick[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(from_the_first & to_the_last)


def _in_window(top: Floats, base: Floats, impedance: Traces) -> Mask:
    edges = sample_edges(impedance)
    overlap_ms = np.minimum(base, edges[-1]) - np.maximum(top, edges[0])
    return np.asarray(overlap_ms > impedance.interval_ms / _THINNEST_PER_SAMPLE)


def _coarsening(shape: Sequence[int], layers: int, max_cells: int) -> int:
    """The fewest traces to a column that keep the grid within its size."""
    for step in range(1, max(shape) + 1):
        rows, columns = (-(-length // step) for length in shape)
        if rows * columns * layers <= max_cells:
            return step
    raise SettingsError(f"porosity.max_cells is {max_cells}, but one column has {layers} layers. Raise it.")
