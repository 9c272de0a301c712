"""Invert a survey to acoustic impedance, choosing how at its wells and scoring the result against them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.engine.context import RESULTS, SCRATCH, Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.formats.segy import create_segy_like
from petrocore.seismic.inversion import Block, Calibration, Design, Recipe
from petrocore.seismic.wavelets import statistical_wavelet
from petrocore.settings.inversion import InversionSettings
from petrocore.volumes import TraceGrid, create_once, run_tiles
from tasks.inversion._inversion_decisions import recipe_decisions, trust_decisions, verdict_of
from tasks.inversion._inversion_site import Site, choose_layering, choose_window
from tasks.inversion._inversion_tables import AT_WELLS, IMPEDANCE_UNIT, SCORES, TILES
from tasks.inversion._inversion_tiles import Frame, invert_tile, relative_tile
from tasks.inversion._inversion_wells import AcceptedTie, Scorer, accepted_ties, score_wells, tie_to, tied_well
from tasks.seismic import CONDITIONED_FACTS, CONDITIONED_SETTINGS, open_conditioned

ABSOLUTE_VOLUMES = {
    "impedance": f"Acoustic impedance, in {IMPEDANCE_UNIT}.",
    "background": f"Background impedance from the wells, in {IMPEDANCE_UNIT}.",
    "residual": "The seismic less the synthetic of the inverted impedance.",
    "impedance_low": f"Low impedance (10th percentile), in {IMPEDANCE_UNIT}.",
    "impedance_high": f"High impedance (90th percentile), in {IMPEDANCE_UNIT}.",
}
RELATIVE_VOLUMES = {"relative_impedance": "Relative impedance, scaled to an RMS of about 1. No well is tied."}

MARGIN_MS = 100.0
_SAMPLED_TRACES = 400
_RELATIVE_CUTOFF_HZ = 5.0


def invert_survey(context: Context) -> Output:
    grid = TraceGrid.of(context.input("seismic").table("traces", ["TRACE", "ROW", "COLUMN", "DEAD"]))
    site, settings = Site(open_conditioned(context, context.subject), grid), context.settings(InversionSettings)
    ties, decisions = accepted_ties(context, site)
    if any(not tie.blind for tie in ties):
        output = _absolute(context, site, settings, ties)
    else:
        output = _relative(context, site, settings, only_blind=bool(ties))
    return replace(output, decisions=[*output.decisions, *decisions])


def _absolute(context: Context, site: Site, settings: InversionSettings, ties: Sequence[AcceptedTie]) -> Output:
    tracks, interval_ms = [tie.track for tie in ties if not tie.blind], site.source.interval_ms
    layering, follows, decisions = choose_layering(context, site, settings, tracks)
    window, window_decision = choose_window(context, site, layering, tracks)
    frame = _frame(context, site, window, ABSOLUTE_VOLUMES)
    inside = [tie for tie in ties if np.isfinite(tie.track.log_impedance[window]).sum() > 1]
    fitted = [tied_well(tie, site, window, frame.solved) for tie in inside if not tie.blind]
    blind = [tied_well(tie, site, window, frame.solved) for tie in inside if tie.blind]

    spectrum = _seismic_wavelet(site, window)[1] if settings.method == "coloured" else None
    design = Design(
        frame.solved.stop - frame.solved.start, interval_ms, settings.method, settings.background_hz, spectrum
    )
    hard = settings.bounds == "hard" and settings.method == "model-based"
    calibration = Calibration(
        design, layering, _spacing(context), site.scales, hard, settings.reshape_wavelet, _given(settings)
    )
    model, scorer = calibration.fit(fitted), Scorer(site, calibration, frame.solved)
    at_wells = scorer.at_wells(model, fitted, blind)
    scores = score_wells(at_wells, interval_ms)
    spread = scorer.spread(model, at_wells, fitted, blind)

    # Workers map the layers from a file: sent with every tile, they would cost the square of the survey's size.
    horizons = context.folder / SCRATCH / "layers.npy"
    horizons.parent.mkdir(exist_ok=True)
    np.save(horizons, layering.horizons)
    work = partial(invert_tile, frame, model, horizons, layering.levels, spread)
    tiles = _run(context, site, frame, work, model.recipe)

    verdict = verdict_of(scores)
    document = _document(frame, settings.method, absolute=True) | verdict
    document |= {
        "wells": [well.track.name for well in fitted],
        "follows": follows,
        "background_hz": settings.background_hz,
        "wavelet": model.wavelet * model.recipe.wavelet_scale,
        "recipe": asdict(model.recipe),
        "spread": asdict(spread),
        "far_from_logs": float(np.average(tiles["FAR_FROM_LOGS"], weights=tiles["TRACES"])),
    }
    decisions = [*trust_decisions(context.subject, document), window_decision, *decisions]
    decisions += recipe_decisions(settings, model, document["wells"], lateral=site.scales.passes > 0)
    summary = (
        f"{settings.method}: error {verdict['impedance_error']:.1%} at the wells"
        f"{'' if verdict['blind'] else ' (not blind)'}, the background alone {verdict['background_error']:.1%}"
    )
    return Output({"tiles": tiles, "at_wells": at_wells, "scores": scores}, {"inversion": document}, decisions, summary)


def _relative(context: Context, site: Site, settings: InversionSettings, *, only_blind: bool) -> Output:
    window, window_decision = choose_window(context, site, None, [])
    sample, wavelet = _seismic_wavelet(site, window)
    frame, interval_ms = _frame(context, site, window, RELATIVE_VOLUMES), site.source.interval_ms
    design = Design(frame.solved.stop - frame.solved.start, interval_ms, "coloured", _RELATIVE_CUTOFF_HZ)
    # Scaled far down, so that no sample meets the limit that guards absolute impedance.
    recipe = Recipe(wavelet_scale=1e3 * float(sample.std()))
    if settings.lateral_traces is not None:
        recipe = replace(recipe, lateral_traces=settings.lateral_traces)
    alone = replace(design, samples=sample.shape[1]).solver(wavelet)
    unsmoothed = replace(recipe, lateral_traces=0)
    gain = 1 / float(alone.on_block(sample[None], 0 * sample[None], None, site.scales, unsmoothed).std())
    tiles = _run(context, site, frame, partial(relative_tile, frame, design.solver(wavelet), recipe, gain), recipe)

    cause = "only blind wells have an accepted tie" if only_blind else "no well has an accepted tie to this survey"
    reason = (
        f"{cause}, so there is no wavelet, background or scale. Coloured inversion takes the seismic to be zero-phase, "
        "with a peak where impedance rises; if its polarity is the reverse, so is the result"
    )
    setting = "tie.accept"
    if context.each("tie") and not any(tie_to(context.subject, tie) for tie in context.each("tie").values()):
        reason += ". No tie was even attempted: each well's page says why"
        setting = f"seismic.{context.subject}.well" if site.source.trace_count == 1 else ""
    decisions = [Decision("relative impedance only", None, reason, "assumed", setting, warning=True), window_decision]
    document = _document(frame, "coloured", absolute=False)
    return Output({"tiles": tiles}, {"inversion": document}, decisions, f"relative impedance only: {cause}")


def _frame(context: Context, site: Site, window: slice, descriptions: Mapping[str, str]) -> Frame:
    volumes = {
        name: create_once(
            context.folder / RESULTS / f"{name}.sgy",
            partial(create_segy_like, like=site.source, first=window.start, last=window.stop, description=description),
        )
        for name, description in descriptions.items()
    }
    solved = site.widened(window, round(MARGIN_MS / site.source.interval_ms))
    return Frame(site.source, window, solved, site.scales, volumes)


def _run(context: Context, site: Site, frame: Frame, work: "partial[dict[str, Any]]", recipe: Recipe) -> pd.DataFrame:
    tiles = site.tiles(frame.solved, site.scales.halo if recipe.lateral_traces else 0)
    return pd.DataFrame(run_tiles(context, "inversion", work, tiles, writes=list(frame.volumes.values())))


def _seismic_wavelet(site: Site, window: slice) -> tuple[Block, Floats]:
    """An even sample of the live traces, and the zero-phase wavelet with their spectrum."""
    live = np.sort(site.grid.traces[site.grid.live])
    sample = site.source.read(live[:: max(len(live) // _SAMPLED_TRACES, 1)], window.start, window.stop)
    if not np.ptp(sample, axis=1).any():
        raise MissingDataError("the seismic holds no signal in the window")
    return sample, statistical_wavelet(sample.astype(np.float64), site.source.interval_ms)


def _spacing(context: Context) -> tuple[float, float]:
    """Only the ratio matters to the background, so a spacing that is not known is taken to equal the other."""
    survey = context.input("seismic").document("survey")
    row, column = survey["row_spacing_m"], survey["column_spacing_m"]
    return row or column or 1.0, column or row or 1.0


def _given(settings: InversionSettings) -> dict[str, float]:
    given = {
        "wavelet_scale": settings.wavelet_scale,
        "damping": settings.damping,
        "lateral_traces": settings.lateral_traces,
        "prior_slope": settings.prior_slope,
        "weight": settings.seismic_weight,
        "limit": settings.max_change and float(np.log1p(settings.max_change)),
    }
    return {key: value for key, value in given.items() if value is not None}


def _document(frame: Frame, method: str, *, absolute: bool) -> dict[str, Any]:
    return {
        "absolute": absolute,
        "method": method,
        "first_sample": frame.window.start,
        "last_sample": frame.window.stop,
        "start_ms": frame.source.times_ms[frame.window.start],
        "interval_ms": frame.source.interval_ms,
    }


STAGE = Stage(
    "inversion",
    "survey",
    "Builds a background from the tied wells, inverts the seismic to impedance, and scores it blind at each well.",
    invert_survey,
    (TILES, AT_WELLS, SCORES),
    needs=("seismic", "conditioning"),
    uses=("tie",),
    settings=(
        *(f"inversion.{key}" for key in InversionSettings.model_fields if key not in ("picks", "maps")),
        *CONDITIONED_SETTINGS,
    ),
    facts=(*CONDITIONED_FACTS, "survey.window_ms", "well.blind"),
    fans_out=True,
)
