"""From tied wells to everything that an inversion needs, and the same again without each well, to score it blind."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.background import Background, WellTrack
from petrocore.seismic.dips import Scales
from petrocore.seismic.gridded import Block
from petrocore.seismic.inversion._choosing import Trial, choose_recipe, reshaped_wavelet
from petrocore.seismic.solvers import Design, Recipe, Solver, spectral_slope
from petrocore.seismic.surfaces import Layering
from petrocore.seismic.wavelets import field_wavelet

LONE_WELL_CUTOFF = 0.4
"""A lone well is tried against its own log with the cut-off lowered by this factor, so that the seismic has to supply
frequencies that the real background holds at the well, but not away from it."""
LIMIT_MARGIN = 1.5
LEAST_LIMIT = 0.3
"""Hard bounds lie this many times the wells' largest departure from the background, and at least this far in ln."""

_MOST_TRIALS = 12
_MOST_FOLDS = 8
"""These two keep the cost of calibrating from growing with the square of the number of wells."""


@dataclass(frozen=True)
class TiedWell:
    """A well with an accepted tie, and the seismic along it."""

    track: WellTrack
    """Over the whole trace: structure can bring any part of the log into the window."""
    scored: WellTrack
    """On the solver's samples, with no log outside the window."""
    smoothed: Block
    """As in `Trial`."""
    wavelet: Floats
    correlation: float


@dataclass(frozen=True)
class Calibrated:
    """All that is needed to invert any trace."""

    background: Background
    wavelet: Floats
    phases_agree: bool
    solver: Solver
    recipe: Recipe


@dataclass(frozen=True)
class Calibration:
    """What holds whichever wells are fitted to."""

    design: Design
    layering: Layering
    spacing_m: tuple[float, float]
    scales: Scales
    hard_bounds: bool = True
    reshape_wavelet: bool = True
    given: Mapping[str, Any] = field(default_factory=dict)
    """Fields of `Recipe` that the wells are not to choose."""

    def background(self, wells: Sequence[TiedWell], cutoff_factor: float = 1.0) -> Background:
        cutoff = self.design.cutoff_hz * cutoff_factor
        tracks = [well.track for well in wells]
        return Background.fit(tracks, self.layering, self.spacing_m, self.design.interval_ms, cutoff)

    def background_without(self, well: TiedWell, wells: Sequence[TiedWell]) -> Background:
        """From the other wells; if there are none, from this well's lowest frequencies only."""
        others = [other for other in wells if other is not well]
        return self.background(others) if others else self.background(wells, LONE_WELL_CUTOFF)

    def fit(self, wells: Sequence[TiedWell]) -> Calibrated:
        weights = [well.correlation**2 for well in wells]
        wavelet, phases_agree = field_wavelet([well.wavelet for well in wells], weights)
        background = self.background(wells)
        trials, widest_departure = self._trials(wells, background)
        if self.reshape_wavelet:
            wavelet = reshaped_wavelet(wavelet, trials)
        logs = [trial.log_impedance[np.isfinite(trial.log_impedance)] for trial in trials]
        solver = replace(self.design, slope=spectral_slope(logs, self.design.interval_ms)).solver(wavelet)
        recipe = choose_recipe(solver, self.design.method, wavelet, self.scales, trials, self.given)
        if self.hard_bounds and recipe.limit is None:
            recipe = replace(recipe, limit=max(LIMIT_MARGIN * widest_departure, LEAST_LIMIT))
        return Calibrated(background, wavelet, phases_agree, solver, recipe)

    def _trials(self, wells: Sequence[TiedWell], background: Background) -> tuple[list[Trial], float]:
        """The best-tied wells, each against a background without it, and the most that any departs from that."""
        best_tied = sorted(wells, key=lambda well: -well.correlation)[:_MOST_TRIALS]
        remoteness = background.remoteness(self.layering.horizons.shape[1:])
        trials = []
        widest_departure = 0.0
        for well in best_tied:
            log = well.scored.log_impedance
            with_well = background.along(self.layering, well.scored)
            without_well = self.background_without(well, wells).along(self.layering, well.scored)
            widest_departure = max(widest_departure, float(np.nanmax(np.abs(log - without_well))))
            # Leaving a well out opens a wider gap than most traces lie in. Chosen for that gap, damping is too light.
            trials.append(Trial(well.smoothed, log, with_well + remoteness * (without_well - with_well)))
        return trials, widest_departure

    def blind(self, wells: Sequence[TiedWell]) -> Iterator[tuple[TiedWell, Calibrated]]:
        """Each of several wells, with a wavelet, a recipe and a background that never saw it.

        Many wells share a few wavelets and recipes, each made without a group of them.
        """
        folds = min(len(wells), _MOST_FOLDS)
        for fold in range(folds):
            fitted = self.fit([well for index, well in enumerate(wells) if index % folds != fold])
            for well in wells[fold::folds]:
                yield well, replace(fitted, background=self.background_without(well, wells))
