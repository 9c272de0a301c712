"""The wells of an inversion: which may be used, and the seismic along each."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.seismic.background import WellTrack
from petrocore.seismic.dips import estimate_structure
from petrocore.seismic.gridded import Block
from petrocore.seismic.inversion._calibration import TiedWell
from petrocore.seismic.inversion._survey import SurveyToInvert, WellTie
from petrocore.seismic.inversion._tiles import Window
from petrocore.seismic.surfaces import Tile

FEWEST_SAMPLES = 8
"""About one period of the seismic."""
LEAST_CORRELATION = 0.1
"""A tie that the user accepts against the evidence still has some weight."""


@dataclass(frozen=True)
class UsableWell:
    """Its tie is accepted, and it has a log in the survey's window."""

    track: WellTrack
    tie: WellTie


def usable_wells(survey: SurveyToInvert, ties: Mapping[str, WellTie | None]) -> tuple[list[UsableWell], list[Decision]]:
    top, base = survey.window_ms or (-np.inf, np.inf)
    wells = []
    decisions = []
    for name, tie in ties.items():
        if tie is None:
            continue
        if not tie.accepted:
            decisions.append(Decision(f"{name} not used", None, "its tie was not accepted", setting="tie.accept"))
        elif tie.at_well["AI"][tie.at_well["TWT"].between(top, base)].count() < FEWEST_SAMPLES:
            decisions.append(Decision(f"{name} not used", None, "it has next to no impedance log in the window"))
        else:
            wells.append(UsableWell(_track(name, tie.at_well, survey), tie))
    return wells, decisions


def _track(name: str, at_well: pd.DataFrame, survey: SurveyToInvert) -> WellTrack:
    times = survey.seismic.times_ms
    samples = np.rint((at_well["TWT"].to_numpy() - times[0]) / survey.seismic.interval_ms).astype(int)
    log_impedance = np.full(len(times), np.nan)
    log_impedance[samples] = np.log(at_well["AI"].to_numpy())
    # Above and below the samples that the tie gives, the well stays on its nearest trace.
    nearest = np.minimum(np.searchsorted(samples, np.arange(len(times))), len(samples) - 1)
    traces = survey.traces.iloc[at_well["TRACE"].to_numpy(np.int64)[nearest]]
    return WellTrack(name, times, traces["ROW"].to_numpy(np.int64), traces["COLUMN"].to_numpy(np.int64), log_impedance)


def with_seismic(well: UsableWell, survey: SurveyToInvert, window: Window) -> TiedWell:
    """The well with the seismic along it, at each lateral scale."""
    log_in_window = np.full(len(well.track.times_ms), np.nan)
    log_in_window[window.written] = well.track.log_impedance[window.written]
    scored = replace(well.track, log_impedance=log_in_window).part(window.solved)

    def at_each_scale(tile: Tile) -> list[Block]:
        seismic = window.read(tile)
        if not survey.scales.passes:
            return [seismic]
        structure = estimate_structure(seismic, tile.live, survey.scales.dip_reach)
        return [seismic, *(block.copy() for block in structure.ever_smoother(seismic, survey.scales.passes))]

    smoothed = survey.along_path(scored, at_each_scale)
    return TiedWell(well.track, scored, smoothed, well.tie.wavelet, max(well.tie.correlation, LEAST_CORRELATION))
