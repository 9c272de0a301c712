"""The whole job for one survey: choose how to invert it at its wells, invert it, and score the result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.seismic.gridded import Block
from petrocore.seismic.inversion._calibration import Calibration
from petrocore.seismic.inversion._decisions import recipe_decisions, trust_decisions, wavelet_decision
from petrocore.seismic.inversion._layers import choose_layering, choose_window
from petrocore.seismic.inversion._scores import Scorer, WellRole, beats, score_wells
from petrocore.seismic.inversion._summary import InversionSummary
from petrocore.seismic.inversion._survey import SurveyToInvert, WellTie
from petrocore.seismic.inversion._tiles import ABSOLUTE_VOLUMES, Window, absolute_tile, relative_tile
from petrocore.seismic.inversion._wells import UsableWell, usable_wells, with_seismic
from petrocore.seismic.inversion._workers import TileWorkers
from petrocore.seismic.solvers import Design, Recipe
from petrocore.seismic.surfaces import Layering
from petrocore.seismic.wavelets import statistical_wavelet
from petrocore.settings.inversion import InversionSettings

_SAMPLED_TRACES = 400
"""Enough for a steady mean spectrum."""
_RELATIVE_CUTOFF_HZ = 5.0
"""With no background to fill in below, relative impedance keeps all that seismic usually holds."""
_RELATIVE_SCALE = 1e3
"""Scales the seismic far down, so that no sample meets the limit that guards absolute impedance."""


@dataclass(frozen=True)
class SurveyInversion:
    """All of an inversion but its volumes, which the workers keep."""

    summary: InversionSummary
    tiles: pd.DataFrame
    """The statistics of each tile of the volumes."""
    decisions: list[Decision]
    headline: str
    at_wells: pd.DataFrame | None = None
    """Each log beside the result, on the seismic's samples."""
    scores: pd.DataFrame | None = None
    """A row for each well. This and `at_wells` are None for relative impedance."""


def invert_survey(
    survey: SurveyToInvert, ties: Mapping[str, WellTie | None], settings: InversionSettings, workers: TileWorkers
) -> SurveyInversion:
    """Invert a survey to acoustic impedance, in the unit of the wells' logs, a tile at a time.

    The accepted ties give the wavelet and the background, and choose the recipe. Each well is then scored against a
    result made without it, and those errors give the low and the high impedance. With no accepted tie there is only
    relative impedance, by coloured inversion. `invert` gives the equation and when it holds.

    `ties` is by well, with None for one that attempted no tie. With `InMemory` workers the volumes are arrays.
    """
    wells, unused_wells = usable_wells(survey, ties)
    if any(not well.tie.blind for well in wells):
        inversion = _absolute(survey, wells, settings, workers)
    else:
        cause = "only blind wells have an accepted tie" if wells else "no well has an accepted tie to this survey"
        none_attempted = bool(ties) and all(tie is None for tie in ties.values())
        inversion = _relative(survey, settings, workers, cause, none_attempted=none_attempted)
    return replace(inversion, decisions=[*inversion.decisions, *unused_wells])


def _absolute(
    survey: SurveyToInvert, wells: Sequence[UsableWell], settings: InversionSettings, workers: TileWorkers
) -> SurveyInversion:
    tracks = [well.track for well in wells if not well.tie.blind]
    layering, follows, layer_decisions = choose_layering(survey, settings.background_follows, tracks, workers)
    samples, window_decision = choose_window(survey, layering, tracks)
    window = Window.of(survey, samples)
    in_window = [well for well in wells if np.isfinite(well.track.log_impedance[samples]).sum() > 1]
    fitted = [with_seismic(well, survey, window) for well in in_window if not well.tie.blind]
    blind = [with_seismic(well, survey, window) for well in in_window if well.tie.blind]

    calibration = _calibration(survey, window, layering, settings)
    model = calibration.fit(fitted)
    scorer = Scorer(survey, window, calibration, model, fitted, blind)
    at_wells = scorer.at_wells()
    scores = score_wells(at_wells, survey.seismic.interval_ms)
    spread = scorer.spread(at_wells)

    # Sent with every tile, the horizons would cost the square of the survey's size.
    horizons = workers.share("layers", layering.horizons)
    work = partial(absolute_tile, window, model, horizons, layering.levels, spread)
    tiles = pd.DataFrame(workers.fill(ABSOLUTE_VOLUMES, samples, work, window.tiles(survey, model.recipe)))

    blind_scores = scores[scores["role"] != WellRole.FITTED]
    counted = scores if blind_scores.empty else blind_scores
    background_error = float(counted["background_error"].mean())
    impedance_error = float(counted["impedance_error"].mean())
    summary = InversionSummary(
        absolute=True,
        method=settings.method,
        first_sample=samples.start,
        last_sample=samples.stop,
        start_ms=survey.seismic.times_ms[samples.start],
        interval_ms=survey.seismic.interval_ms,
        wells=[well.track.name for well in fitted],
        follows=follows,
        background_hz=settings.background_hz,
        wavelet=(model.wavelet * model.recipe.wavelet_scale).tolist(),
        recipe=model.recipe,
        spread=spread,
        far_from_logs=float(np.average(tiles["FAR_FROM_LOGS"], weights=tiles["TRACES"])),
        blind=not blind_scores.empty,
        scored_wells=len(counted),
        wells_bettered=int(counted["beats_background"].sum()),
        background_error=background_error,
        impedance_error=impedance_error,
        beats_background=beats(impedance_error, background_error),
    )
    decisions = [
        *trust_decisions(survey.name, summary, spread),
        window_decision,
        *layer_decisions,
        wavelet_decision(model, summary.wells),
        *recipe_decisions(settings, model, summary.wells, has_neighbours=survey.scales.passes > 0),
    ]
    where = "at the wells" if summary.blind else "at the wells (not blind)"
    headline = f"{settings.method}: error {impedance_error:.1%} {where}, the background alone {background_error:.1%}"
    return SurveyInversion(summary, tiles, decisions, headline, at_wells, scores)


def _calibration(
    survey: SurveyToInvert, window: Window, layering: Layering, settings: InversionSettings
) -> Calibration:
    seismic_wavelet = None
    if settings.method == "coloured":
        _, seismic_wavelet = _sample_seismic(survey, window.written)
    recipe_settings = {
        "wavelet_scale": settings.wavelet_scale,
        "damping": settings.damping,
        "lateral_traces": settings.lateral_traces,
        "prior_slope": settings.prior_slope,
        "weight": settings.seismic_weight,
        "limit": None if settings.max_change is None else float(np.log1p(settings.max_change)),
    }
    return Calibration(
        Design(
            window.solved_count, survey.seismic.interval_ms, settings.method, settings.background_hz, seismic_wavelet
        ),
        layering,
        survey.spacing_m,
        survey.scales,
        hard_bounds=settings.bounds == "hard" and settings.method == "model-based",
        reshape_wavelet=settings.reshape_wavelet,
        given={key: value for key, value in recipe_settings.items() if value is not None},
    )


def _relative(
    survey: SurveyToInvert, settings: InversionSettings, workers: TileWorkers, cause: str, *, none_attempted: bool
) -> SurveyInversion:
    samples, window_decision = choose_window(survey, None, [])
    window = Window.of(survey, samples)
    traces, wavelet = _sample_seismic(survey, samples)
    design = Design(window.solved_count, survey.seismic.interval_ms, "coloured", _RELATIVE_CUTOFF_HZ)
    recipe = Recipe(wavelet_scale=_RELATIVE_SCALE * float(traces.std()))
    if settings.lateral_traces is not None:
        recipe = replace(recipe, lateral_traces=settings.lateral_traces)
    # The gain brings the sampled traces, each inverted alone, to an RMS of 1.
    sample_solver = replace(design, samples=traces.shape[1]).solver(wavelet)
    unsmoothed = replace(recipe, lateral_traces=0)
    inverted = sample_solver.on_block(traces[None], np.zeros_like(traces[None]), None, survey.scales, unsmoothed)
    work = partial(relative_tile, window, design.solver(wavelet), recipe, 1 / float(inverted.std()))
    tiles = pd.DataFrame(workers.fill(["relative_impedance"], samples, work, window.tiles(survey, recipe)))

    summary = InversionSummary(
        absolute=False,
        method="coloured",
        first_sample=samples.start,
        last_sample=samples.stop,
        start_ms=survey.seismic.times_ms[samples.start],
        interval_ms=survey.seismic.interval_ms,
    )
    decisions = [_why_relative(survey, cause, none_attempted=none_attempted), window_decision]
    return SurveyInversion(summary, tiles, decisions, f"relative impedance only: {cause}")


def _why_relative(survey: SurveyToInvert, cause: str, *, none_attempted: bool) -> Decision:
    reason = (
        f"{cause}, so there is no wavelet, background or scale. Coloured inversion takes the seismic to be zero-phase, "
        "with a peak where impedance rises; if its polarity is the reverse, so is the result"
    )
    setting = "tie.accept"
    if none_attempted:
        reason += ". No tie was even attempted: each well's page says why"
        setting = f"seismic.{survey.name}.well" if len(survey.traces) == 1 else ""
    return Decision("relative impedance only", None, reason, "assumed", setting, warning=True)


def _sample_seismic(survey: SurveyToInvert, samples: slice) -> tuple[Block, Floats]:
    """An even sample of the live traces, and the zero-phase wavelet with their spectrum."""
    grid = survey.volume.grid
    live_traces = np.sort(grid.traces[grid.live])
    step = max(len(live_traces) // _SAMPLED_TRACES, 1)
    traces = survey.seismic.read(live_traces[::step], samples.start, samples.stop)
    if not np.ptp(traces, axis=1).any():
        raise MissingDataError("the seismic holds no signal in the window")
    return traces, statistical_wavelet(traces.astype(np.float64), survey.seismic.interval_ms)
