"""The wells of an inversion: which may be used, and how the result scores against each."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.seismic.inversion import (
    Block,
    Calibrated,
    Calibration,
    Spread,
    TiedWell,
    WellTrack,
    bridge_gaps,
    estimate_structure,
    invert_block,
    low_pass,
)
from petrocore.store.artifact import Artifact
from petrocore.volumes import Tile
from tasks.inversion._inversion_site import Site

FEWEST_SAMPLES = 8
BAND_HZ = (8.0, 60.0)
LEAST_GAIN = 0.03
"""An inversion beats the background when it lowers the error by more than this share. Noise alone can come near it."""


@dataclass(frozen=True)
class AcceptedTie:
    track: WellTrack
    wavelet: Floats
    correlation: float
    blind: bool


def tie_to(survey: str, artifact: Artifact) -> dict[Hashable, Any]:
    """A well's row of ``ties`` for a survey; empty if it attempted no tie to it."""
    rows = artifact.table("ties").to_dict("records") if artifact.has("ties") else []
    return next((row for row in rows if row["SURVEY"] == survey), {})


def accepted_ties(context: Context, site: Site) -> tuple[list[AcceptedTie], list[Decision]]:
    """The wells whose ties to this survey were accepted, in order of name."""
    survey, times = context.subject, site.source.times_ms
    places = context.input("seismic").table("traces", ["ROW", "COLUMN"]).to_numpy(np.int64)
    top, base = context.survey().window_ms or (-np.inf, np.inf)
    accepted, decisions = [], []
    for name, artifact in context.each("tie").items():
        if not (tie := tie_to(survey, artifact)):
            continue
        if not tie["accepted"]:
            decisions.append(Decision(f"{name} not used", None, "its tie was not accepted", setting="tie.accept"))
            continue
        at_well = artifact.table("at_well", ["SURVEY", "TWT", "TRACE", "AI"])
        at_well = at_well[at_well["SURVEY"] == survey]
        if at_well["AI"][at_well["TWT"].between(top, base)].count() < FEWEST_SAMPLES:
            decisions.append(Decision(f"{name} not used", None, "it has next to no impedance log in the window"))
            continue
        samples = np.rint((at_well["TWT"].to_numpy() - times[0]) / site.source.interval_ms).astype(int)
        log = np.full(len(times), np.nan)
        log[samples] = np.log(at_well["AI"].to_numpy())
        # Above and below the samples that the tie gives, the well stays on its nearest trace.
        nearest = np.minimum(np.searchsorted(samples, np.arange(len(times))), len(samples) - 1)
        rows, columns = places[at_well["TRACE"].to_numpy(np.int64)[nearest]].T
        wavelet = np.array(artifact.document("wavelets")[survey]["samples"])
        track = WellTrack(name, times, rows, columns, log)
        accepted.append(AcceptedTie(track, wavelet, float(tie["correlation"]), context.well(name).blind))
    return accepted, decisions


def tied_well(tie: AcceptedTie, site: Site, window: slice, solved: slice) -> TiedWell:
    """The well with the seismic along it, at each lateral scale."""
    log = np.full(len(tie.track.times_ms), np.nan)
    log[window] = tie.track.log_impedance[window]
    scored = replace(tie.track, log_impedance=log).part(solved)

    def smoothed(tile: Tile) -> list[Block]:
        seismic = tile.read(site.source, solved.start, solved.stop)
        if not site.scales.passes:
            return [seismic]
        structure = estimate_structure(seismic, tile.live, site.scales.dip_reach)
        return [seismic, *(block.copy() for block in structure.ever_smoother(seismic, site.scales.passes))]

    return TiedWell(tie.track, scored, site.along_path(scored, smoothed), tie.wavelet, max(tie.correlation, 0.1))


@dataclass(frozen=True)
class Scorer:
    site: Site
    calibration: Calibration
    solved: slice

    def predict(self, well: TiedWell, model: Calibrated) -> Floats:
        """The background and the inverted ln(impedance) along the well, exactly as the volumes would hold them."""

        def blocks(tile: Tile) -> list[Block]:
            seismic = tile.read(self.site.source, self.solved.start, self.solved.stop)
            smooth = model.background.block(self.calibration.layering, tile.rows, tile.columns, well.scored.times_ms)
            departure = invert_block(model.solver, seismic, smooth, tile.live, self.site.scales, model.recipe)
            return [smooth, smooth + departure]

        return self.site.along_path(well.scored, blocks).astype(np.float64)

    def at_wells(self, final: Calibrated, fitted: Sequence[TiedWell], blind: Sequence[TiedWell]) -> pd.DataFrame:
        """Each log beside the result and, unless it is the only well fitted to, beside a result that never saw it."""
        unseen = {}
        if len(fitted) > 1:
            unseen = {well.track.name: self.predict(well, model) for well, model in self.calibration.blind(fitted)}
        frames = []
        for well in sorted([*fitted, *blind], key=lambda well: well.track.name):
            track, result = well.scored, self.predict(well, final)
            held_back = any(well is other for other in blind)
            without = result if held_back else unseen.get(track.name, np.full_like(result, np.nan))
            names = ("LOGGED", "BACKGROUND", "IMPEDANCE", "BLIND_BACKGROUND", "BLIND_IMPEDANCE")
            values = dict(zip(names, np.exp([track.log_impedance, *result, *without]), strict=True))
            traces = self.site.grid.traces[track.rows, track.columns]
            role = "blind" if held_back else "left out" if unseen else "fitted"
            frame = pd.DataFrame({"WELL": track.name, "ROLE": role, "TWT": track.times_ms, "TRACE": traces, **values})
            logged = np.flatnonzero(np.isfinite(track.log_impedance))
            frames.append(frame.iloc[logged[0] : logged[-1] + 1])
        return pd.concat(frames, ignore_index=True)

    def spread(
        self, final: Calibrated, at_wells: pd.DataFrame, fitted: Sequence[TiedWell], blind: Sequence[TiedWell]
    ) -> Spread:
        """From the errors at the wells: unseen for the range away from them, and fitted for that at them."""
        design, logs = self.calibration.design, [well.track.logged().log_impedance for well in fitted]
        unseen = [*blind, *(fitted if len(fitted) > 1 else [])]
        errors = np.log(at_wells["BLIND_IMPEDANCE"] / at_wells["LOGGED"]).to_numpy()
        spread = Spread.of(
            errors if unseen else self._lone_errors(final, fitted[0]), logs, design.cutoff_hz, design.interval_ms
        )
        if not unseen:
            return spread
        isolations = []
        for well in unseen:
            # Every well is measured on the final model's variogram, as the traces will be.
            others = [other is not well for other in fitted]
            background, log = replace(final.background, places=final.background.places[others]), well.scored.logged()
            isolations.append(background.isolation(log.rows, log.columns))
        seen = at_wells[at_wells["ROLE"] != "blind"]
        errors = np.log(seen["IMPEDANCE"] / seen["LOGGED"]).to_numpy()
        return spread.narrowing_to(errors, float(np.concatenate(isolations).mean()))

    def _lone_errors(self, final: Calibrated, well: TiedWell) -> Floats:
        """A lone well's errors in ln(impedance) about a background that holds only its lowest frequencies."""
        model = replace(final, background=self.calibration.background_without(well, [well]))
        return np.asarray(self.predict(well, model)[1] - well.scored.log_impedance)


def score_wells(at_wells: pd.DataFrame, interval_ms: float) -> pd.DataFrame:
    """A row per well: the mean relative errors, blind where the well can be, and the correlation in band."""
    rows = []
    for (name, role), samples in at_wells.groupby(["WELL", "ROLE"], sort=True):
        prefix = "" if role == "fitted" else "BLIND_"
        logged, background, impedance = (
            samples[column].to_numpy() for column in ("LOGGED", f"{prefix}BACKGROUND", f"{prefix}IMPEDANCE")
        )
        errors = [float(np.nanmean(np.abs(values / logged - 1))) for values in (background, impedance)]
        rows.append(
            {
                "WELL": name,
                "role": role,
                "samples": int(np.isfinite(logged).sum()),
                "background_error": errors[0],
                "impedance_error": errors[1],
                "band_correlation": band_correlation(logged, impedance, interval_ms),
                "beats_background": beats(errors[1], errors[0]),
            }
        )
    return pd.DataFrame(rows)


def beats(impedance_error: float, background_error: float) -> bool:
    return impedance_error < (1 - LEAST_GAIN) * background_error


def band_correlation(logged: Floats, impedance: Floats, interval_ms: float) -> float:
    """Between 8 and 60 Hz, most of which lies above the background's frequencies."""
    pair = np.array([bridge_gaps(logged), impedance])
    in_band = low_pass(pair, BAND_HZ[1], interval_ms) - low_pass(pair, BAND_HZ[0], interval_ms)
    in_band = in_band[:, np.isfinite(logged)]
    return float(np.corrcoef(*in_band)[0, 1]) if np.ptp(in_band, axis=1).all() else np.nan
