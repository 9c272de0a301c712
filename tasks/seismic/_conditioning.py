"""Condition a survey for ties and inversion, and write its attributes. With nothing switched on, it passes through."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from expectations.seismic import CONDITIONING, SECTION, SPECTRA, TILES
from petrocore.decisions import Decision
from petrocore.engine.context import RESULTS, Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError, SettingsError
from petrocore.formats.segy import SegyFile, create_segy_like, open_segy
from petrocore.seismic.conditioning import (
    FEWEST_TRACES,
    ConditioningRecord,
    SectionPreview,
    Spectra,
    level_change,
    q_from_spectra,
)
from petrocore.settings.conditioning import ConditioningSettings
from petrocore.settings.segy import SegySettings
from petrocore.volumes import TraceGrid, create_once, run_tiles
from tasks.seismic._conditioning_tiles import InverseQ, Recipe, attribute_tile, condition_tile, sample_sections

CONDITIONED_FACTS = ("survey.file",)
CONDITIONED_SETTINGS = ("segy",)
"""What a stage that calls ``open_conditioned`` must declare, besides this stage as an input."""

TILE_VALUES = 12_000_000
CURVELET_HALO = 24
SHOWN_SAMPLES = 500
DESCRIPTIONS = {
    "conditioned": "Conditioned seismic",
    "removed": "The input less the conditioned seismic",
    "noise": "What the curvelet step alone removed",
    "rms": "RMS amplitude",
    "tecva": "TecVA: RMS amplitude over half a dominant period, rotated by -90 degrees",
}


def open_conditioned(context: Context, survey: str) -> SegyFile:
    """The seismic that ties and inversion use: the input's own traces and times, conditioned if anything was."""
    path = context.each("conditioning")[survey].folder / RESULTS / "conditioned.sgy"
    if path.exists():
        return open_segy(path)
    return open_segy(context.survey(survey).file.path, context.settings(SegySettings, survey=survey))


def condition(context: Context) -> Output:
    settings = context.settings(ConditioningSettings)
    source = open_segy(context.survey().file.path, context.settings(SegySettings))
    grid = TraceGrid.of(context.input("seismic").table("traces", ["TRACE", "ROW", "COLUMN", "DEAD"]))
    sections, window = sample_sections(grid), _window(context, source)
    before = _spectra(source, sections, window)
    recipe, decisions, document = _recipe(context, settings, source, before, max(grid.live.shape))
    tile_traces = max(TILE_VALUES // source.sample_count, 4)
    statistics: list[dict[str, Any]] = []
    result, after = source, before
    if recipe.steps:
        names = ["conditioned", "removed", *(["noise"] if recipe.curvelets and len(recipe.steps) > 1 else [])]
        volumes = {name: _create(context, source, name, recipe.steps) for name in names}
        tiles = grid.tiles(traces=tile_traces, halo=CURVELET_HALO * recipe.curvelets)
        work = partial(condition_tile, recipe, source, volumes)
        statistics += run_tiles(context, "conditioned", work, tiles, writes=list(volumes.values()))
        result = open_segy(volumes["conditioned"])
        after = _spectra(result, sections, window)
    for name in dict.fromkeys(settings.attributes):
        path = _create(context, source, name, recipe.steps)
        work = partial(attribute_tile, name, settings.rms_window_ms, after.dominant_hz, result, path)
        statistics += run_tiles(context, name, work, grid.tiles(traces=tile_traces // 4), writes=[path])

    tables = {"spectra": _spectra_table(before, after)} | ({"tiles": pd.DataFrame(statistics)} if statistics else {})
    document |= {
        "steps": recipe.steps,
        "dominant_hz": before.dominant_hz,
        "dominant_after_hz": after.dominant_hz,
        "first_sample": window.start,
        "last_sample": window.stop,
    }
    documents: dict[Any, Any] = {CONDITIONING: ConditioningRecord(**document)}
    if statistics:
        documents[SECTION] = SectionPreview(**_section(context, source, sections[len(sections) // 2], window))
    done = [*recipe.steps, *settings.attributes]
    return Output(tables, documents, decisions, ", ".join(done) or "passed through unchanged")


def _window(context: Context, source: SegyFile) -> slice:
    top, base = context.survey().window_ms or (-np.inf, np.inf)
    inside = np.flatnonzero((source.times_ms >= top) & (source.times_ms <= base))
    if len(inside) < 8:
        times = source.times_ms
        if context.survey().window_ms is None:
            raise MissingDataError(f"its traces have only {len(times)} samples")
        raise SettingsError(
            f"seismic.{context.subject}.window_ms, {top:g} to {base:g} ms, holds {len(inside)} samples of "
            f"{context.survey().file.name}, which spans {times[0]:g} to {times[-1]:g} ms. Move or widen the window."
        )
    return slice(int(inside[0]), int(inside[-1]) + 1)


def _spectra(volume: SegyFile, sections: Sequence[NDArray[np.int64]], window: slice) -> Spectra:
    values = [volume.read(traces, window.start, window.stop).astype(np.float64) for traces in sections]
    return Spectra.of(values, volume.times_ms[window])


def _section(context: Context, source: SegyFile, traces: NDArray[np.int64], window: slice) -> dict[str, Any]:
    """A small piece of the input and of each volume, for the report, in thousandths of the input's peak."""
    first = max(window.start, (window.start + window.stop - SHOWN_SAMPLES) // 2)
    last = min(window.stop, first + SHOWN_SAMPLES)
    volumes = {"input": source} | {
        path.stem: open_segy(path) for path in sorted(context.folder.glob(f"{RESULTS}/*.sgy"))
    }
    values = {name: volume.read(traces, first, last) for name, volume in volumes.items()}
    unit = float(np.abs(values["input"]).max() or 1) / 1000
    return {
        "times_ms": source.times_ms[[first, last - 1]].tolist(),
        "volumes": {name: np.rint(block / unit).astype(int).tolist() for name, block in values.items()},
    }


def _create(context: Context, source: SegyFile, name: str, steps: Sequence[str]) -> Path:
    description = f"{DESCRIPTIONS[name]}. Conditioning: {', '.join(steps) or 'none'}."
    (context.folder / RESULTS).mkdir(exist_ok=True)
    path = context.folder / RESULTS / f"{name}.sgy"
    return create_once(path, partial(create_segy_like, like=source, description=description))


def _recipe(
    context: Context, settings: ConditioningSettings, source: SegyFile, spectra: Spectra, widest: int
) -> tuple[Recipe, list[Decision], dict[str, Any]]:
    decisions = []
    nyquist = 500 / source.interval_ms
    if settings.band_pass_hz and settings.band_pass_hz[1] >= nyquist:
        raise SettingsError(
            f"conditioning.band_pass_hz passes nothing of {context.survey().file.name}, whose Nyquist frequency is "
            f"{nyquist:g} Hz. Lower the corners."
        )
    noise = spectra.noise_spectrum if settings.denoise else None
    curvelets = noise is not None or (bool(settings.curvelet_mutes) and widest >= FEWEST_TRACES)
    if noise is not None:
        share = float(min(noise.sum() / spectra.power.mean(axis=0).sum(), 1))
        reason = "the share of the energy that is not coherent from trace to trace, in a sample of the survey"
        decisions.append(Decision("noise", round(share, 3), reason, setting="conditioning.denoise_threshold"))
    elif settings.denoise or (settings.curvelet_mutes and not curvelets):
        reason = f"curvelets need {FEWEST_TRACES} live traces side by side"
        decisions.append(Decision("not denoised", None, reason, setting="conditioning.denoise", warning=True))

    estimated = None
    if settings.estimate_q or (settings.inverse_q and settings.q is None):
        estimated, decision = _estimated_q(spectra, settings)
        decisions.append(decision)
    q, inverse_q = settings.q or estimated, None
    if settings.inverse_q and q:
        inverse_q, chosen = _inverse_q(q, settings, spectra, denoised=noise is not None)
        decisions += chosen
    return Recipe(settings, curvelets, noise, inverse_q), decisions, {"q": inverse_q and q, "estimated_q": estimated}


def _estimated_q(spectra: Spectra, settings: ConditioningSettings) -> tuple[float | None, Decision]:
    needed = settings.inverse_q and settings.q is None
    consequence = ", so no inverse Q is applied" if needed else ""
    try:
        estimate = q_from_spectra(spectra)
    except MissingDataError as missing:
        return None, Decision("Q not found", None, f"{missing}{consequence}", setting="conditioning.q", warning=needed)
    if estimate.q is None:
        best = f" (the best fit, {1 / estimate.inverse_q:.0f}, is too unsure)" if estimate.inverse_q > 1e-3 else ""
        reason = f"the high frequencies do not fade measurably with time{best}{consequence}"
        return None, Decision("Q not found", None, reason, setting="conditioning.q", warning=needed)
    low, high = (1 / (estimate.inverse_q + sign * estimate.standard_error) for sign in (1, -1))
    reason = (
        f"from the trend of the spectra between {spectra.times_ms[0]:.0f} and {spectra.times_ms[-1]:.0f} ms; "
        f"{low:.0f} to {high:.0f} within one standard error. It is an apparent Q, which layering and processing change"
    )
    vague = needed and high > 1.5 * low
    return estimate.q, Decision("estimated Q", round(estimate.q, 1), reason, setting="conditioning.q", warning=vague)


def _inverse_q(
    q: float, settings: ConditioningSettings, spectra: Spectra, *, denoised: bool
) -> tuple[InverseQ, list[Decision]]:
    decisions = []
    reference, start = settings.q_reference_hz, settings.q_start_ms
    if reference is None:
        reference = spectra.dominant_hz
        reason = "the dominant frequency, so that events keep their times"
        decisions.append(
            Decision("Q reference, Hz", round(reference, 1), reason, setting="conditioning.q_reference_hz")
        )
    if start is None:
        start = spectra.top_ms
        reason = "the top of the window, or of the data within it"
        decisions.append(Decision("inverse Q from, ms", start, reason, setting="conditioning.q_start_ms"))
    if not denoised and settings.q_gain_limit_db > 0:
        reason = f"it raises the noise by up to {settings.q_gain_limit_db:g} dB"
        decisions.append(
            Decision("inverse Q without denoising", None, reason, "default", "conditioning.denoise", warning=True)
        )
    factors, keep_level = level_change(spectra, q, start_ms=start, gain_limit_db=settings.q_gain_limit_db)
    if settings.q_keep_level is None:
        reason = "a gain seems to have made good the decay already" if keep_level else "amplitudes decay with time"
        decisions.append(Decision("level kept", keep_level, reason, "guessed", "conditioning.q_keep_level"))
    else:
        keep_level = settings.q_keep_level
    levels = [(time, factor) for time, factor in zip(spectra.times_ms, factors, strict=True) if time > start]
    kept = ((start, 1.0), *(levels if keep_level else []))
    return InverseQ(q, reference, start, settings.q_gain_limit_db, kept), decisions


def _spectra_table(before: Spectra, after: Spectra) -> pd.DataFrame:
    noise = before.noise_spectrum
    columns = {"FREQUENCY": before.frequencies_hz, "NOISE": np.nan if noise is None else np.sqrt(noise)}
    for when, power in (("BEFORE", before.power), ("AFTER", after.power)):
        half = max(len(power) // 2, 1)
        for prefix, part in (("", power), ("UPPER_", power[:half]), ("LOWER_", power[-half:])):
            columns[prefix + when] = np.sqrt(part.mean(axis=0))
    return pd.DataFrame(columns)


STAGE = Stage(
    "conditioning",
    "survey",
    "Denoises the seismic, undoes its attenuation and filters it, where asked to, and writes attributes.",
    condition,
    (SPECTRA, TILES),
    needs=("seismic",),
    settings=("conditioning", *CONDITIONED_SETTINGS),
    facts=(*CONDITIONED_FACTS, "survey.window_ms"),
    fans_out=True,
    documents=(CONDITIONING, SECTION),
)
