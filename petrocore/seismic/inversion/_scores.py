"""The inversion against the wells' logs: blind wherever a well can be."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.seismic.gridded import Block
from petrocore.seismic.inversion._calibration import Calibrated, Calibration, TiedWell
from petrocore.seismic.inversion._survey import SurveyToInvert
from petrocore.seismic.inversion._tiles import Window
from petrocore.seismic.inversion._uncertainty import Spread
from petrocore.seismic.log_filters import bridge_gaps, low_pass
from petrocore.seismic.solvers import invert_block
from petrocore.seismic.surfaces import Tile

BAND_HZ = (8.0, 60.0)
"""The usual band of seismic, most of which lies above the background's frequencies."""
LEAST_GAIN = 0.03
"""An inversion beats the background when it lowers the error by more than this share. Noise alone can come near it."""


class WellRole(StrEnum):
    """How a well is scored."""

    BLIND = "blind"
    """The settings hold it back: nothing is fitted to it."""
    LEFT_OUT = "left out"
    """It is fitted to, but scored against an inversion made without it."""
    FITTED = "fitted"
    """It is the only well fitted to, so its score is not blind."""


@dataclass(frozen=True)
class Scorer:
    """The final model, the wells that it was fitted to, and those that were held back."""

    survey: SurveyToInvert
    window: Window
    calibration: Calibration
    model: Calibrated
    fitted: Sequence[TiedWell]
    blind: Sequence[TiedWell]

    def at_wells(self) -> pd.DataFrame:
        """Each log beside the result and, unless it is the only well fitted to, beside a result that never saw it."""
        tables = {}
        for well in self.blind:
            predicted = self._predict(well, self.model)
            tables[well.track.name] = self._table(well, WellRole.BLIND, predicted, unseen=predicted)
        if len(self.fitted) > 1:
            for well, model_without in self.calibration.blind(self.fitted):
                predicted = self._predict(well, self.model)
                unseen = self._predict(well, model_without)
                tables[well.track.name] = self._table(well, WellRole.LEFT_OUT, predicted, unseen)
        else:
            (well,) = self.fitted
            predicted = self._predict(well, self.model)
            tables[well.track.name] = self._table(well, WellRole.FITTED, predicted, np.full_like(predicted, np.nan))
        return pd.concat([tables[name] for name in sorted(tables)], ignore_index=True)

    def spread(self, at_wells: pd.DataFrame) -> Spread:
        """From the errors at the wells: unseen for the range away from them, and fitted for that at them."""
        design = self.calibration.design
        logs = [well.track.logged().log_impedance for well in self.fitted]
        left_out = self.fitted if len(self.fitted) > 1 else []
        unseen_wells = [*self.blind, *left_out]
        if not unseen_wells:
            return Spread.of(self._lone_errors(self.fitted[0]), logs, design.cutoff_hz, design.interval_ms)
        unseen_errors = np.log(at_wells["BLIND_IMPEDANCE"] / at_wells["LOGGED"]).to_numpy()
        spread = Spread.of(unseen_errors, logs, design.cutoff_hz, design.interval_ms)
        at_fitted = at_wells[at_wells["ROLE"] != WellRole.BLIND]
        fitted_errors = np.log(at_fitted["IMPEDANCE"] / at_fitted["LOGGED"]).to_numpy()
        isolation = np.concatenate([self._isolation(well) for well in unseen_wells]).mean()
        return spread.narrowing_to(fitted_errors, float(isolation))

    def _predict(self, well: TiedWell, model: Calibrated) -> Floats:
        """The background and the inverted ln(impedance) along the well, exactly as the volumes would hold them."""

        def invert_tile(tile: Tile) -> list[Block]:
            seismic = self.window.read(tile)
            background = model.background.block(
                self.calibration.layering, tile.rows, tile.columns, well.scored.times_ms
            )
            departure = invert_block(model.solver, seismic, background, tile.live, self.survey.scales, model.recipe)
            return [background, background + departure]

        return self.survey.along_path(well.scored, invert_tile).astype(np.float64)

    def _table(self, well: TiedWell, role: WellRole, predicted: Floats, unseen: Floats) -> pd.DataFrame:
        track = well.scored
        table = pd.DataFrame(
            {
                "WELL": track.name,
                "ROLE": role.value,
                "TWT": track.times_ms,
                "TRACE": self.survey.volume.grid.traces[track.rows, track.columns],
                "LOGGED": np.exp(track.log_impedance),
                "BACKGROUND": np.exp(predicted[0]),
                "IMPEDANCE": np.exp(predicted[1]),
                "BLIND_BACKGROUND": np.exp(unseen[0]),
                "BLIND_IMPEDANCE": np.exp(unseen[1]),
            }
        )
        logged = np.flatnonzero(np.isfinite(track.log_impedance))
        return table.iloc[logged[0] : logged[-1] + 1]

    def _isolation(self, well: TiedWell) -> Floats:
        """From the other wells, on the final model's variogram, as that of the traces will be."""
        others = [other is not well for other in self.fitted]
        background = replace(self.model.background, places=self.model.background.places[others])
        log = well.scored.logged()
        return background.isolation(log.rows, log.columns)

    def _lone_errors(self, well: TiedWell) -> Floats:
        """A lone well's errors in ln(impedance) about a background that holds only its lowest frequencies."""
        model = replace(self.model, background=self.calibration.background_without(well, [well]))
        _, log_impedance = self._predict(well, model)
        return np.asarray(log_impedance - well.scored.log_impedance)


def scored_columns(role: str) -> tuple[str, str]:
    """The columns of the table at the wells that hold the background and the impedance on which a well is scored."""
    return ("BACKGROUND", "IMPEDANCE") if role == WellRole.FITTED else ("BLIND_BACKGROUND", "BLIND_IMPEDANCE")


def score_wells(at_wells: pd.DataFrame, interval_ms: float) -> pd.DataFrame:
    """A row per well: the mean relative errors, blind where the well can be, and the correlation in band."""
    rows = []
    for (name, role), samples in at_wells.groupby(["WELL", "ROLE"], sort=True):
        logged = samples["LOGGED"].to_numpy()
        background, impedance = (samples[column].to_numpy() for column in scored_columns(str(role)))
        background_error = _mean_relative_error(background, logged)
        impedance_error = _mean_relative_error(impedance, logged)
        rows.append(
            {
                "WELL": name,
                "role": role,
                "samples": int(np.isfinite(logged).sum()),
                "background_error": background_error,
                "impedance_error": impedance_error,
                "band_correlation": _band_correlation(logged, impedance, interval_ms),
                "beats_background": beats(impedance_error, background_error),
            }
        )
    return pd.DataFrame(rows)


def beats(impedance_error: float, background_error: float) -> bool:
    return impedance_error < (1 - LEAST_GAIN) * background_error


def _mean_relative_error(predicted: Floats, logged: Floats) -> float:
    return float(np.nanmean(np.abs(predicted / logged - 1)))


def _band_correlation(logged: Floats, impedance: Floats, interval_ms: float) -> float:
    lowest_hz, highest_hz = BAND_HZ
    pair = np.array([bridge_gaps(logged), impedance])
    in_band = low_pass(pair, highest_hz, interval_ms) - low_pass(pair, lowest_hz, interval_ms)
    in_band = in_band[:, np.isfinite(logged)]
    return float(np.corrcoef(*in_band)[0, 1]) if np.ptp(in_band, axis=1).all() else np.nan
