"""Each measurement's velocities, and which of them not to trust. Arrays here have a column per wave."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.errors import MissingDataError
from petrocore.lab._data import PLUG_LIMITS, VELOCITIES, VELOCITY_LIMITS, WAVES
from petrocore.lab._record import Record, listed
from petrocore.lab._suspects import FEWEST_PICKS, suspect_picks
from petrocore.lab._velocities import shear_anisotropy, transit_velocity
from petrocore.rockphysics import LEAST_VP_VS

_P, _S1, _S2 = range(len(WAVES))
_SHEAR = [_S1, _S2]


def with_velocities(
    measurements: pd.DataFrame, plugs: pd.DataFrame, delays: dict[str, float], tolerance: float, record: Record
) -> pd.DataFrame:
    """The measurements with their velocities. `sound_vp` and `sound_vs` are empty where a pick is suspect."""
    core = measurements.drop(columns=[name for name in plugs if name != "length_mm"], errors="ignore")
    own_length = core["length_mm"].where(core["length_mm"].between(*PLUG_LIMITS["length_mm"]))
    core["length_mm"] = own_length.fillna(core["plug"].map(plugs["length_mm"]))

    velocities, measured = _velocities(core, delays)
    _check_lengths(core, measured, record)
    slowest, fastest = VELOCITY_LIMITS
    velocities[(velocities < slowest) | (velocities > fastest)] = np.nan
    if np.isnan(velocities).all():
        raise MissingDataError("No transit time gives a possible velocity. Check the units, and lab.delays_us.")
    impossible = measured & np.isnan(velocities)
    suspect = impossible | _out_of_line(core, velocities, tolerance, record)
    suspect |= _impossible_vp_vs(velocities, suspect)

    core[VELOCITIES] = velocities
    core["vs_m_s"] = core[["vs1_m_s", "vs2_m_s"]].mean(axis="columns")
    core["suspect"] = _any_wave(suspect)
    core["suspect_waves"] = pd.Series([" ".join(np.array(WAVES)[row]) or None for row in suspect], dtype="str")
    core["sound_vp"] = core["vp_m_s"].mask(suspect[:, _P])
    core["sound_vs"] = core["vs_m_s"].mask(_any_wave(suspect[:, _SHEAR]))
    anisotropy = shear_anisotropy(velocities[:, _S1], velocities[:, _S2])
    core["shear_anisotropy"] = np.where(core["sound_vs"].notna(), anisotropy, np.nan)
    core["doubtful_plug"] = core["plug"].map(plugs["doubt"].notna())
    _note_suspects(core[core["suspect"]], record)
    return core


def _any_wave(by_wave: Mask) -> Mask:
    return np.asarray(by_wave.any(axis=1))


def _velocities(core: pd.DataFrame, delays: dict[str, float]) -> tuple[Floats, Mask]:
    """From the transit time where there is one, else as the table gives them; and where there was either."""
    velocities = core[VELOCITIES].to_numpy(copy=True)
    measured = ~np.isnan(velocities)
    length = core["length_mm"].to_numpy()
    for column, wave in enumerate(WAVES):
        time = core[f"{wave}_us"].to_numpy()
        timed = np.isfinite(time + length)
        velocities[timed, column] = transit_velocity(length[timed], time[timed], delay_us=delays.get(wave, np.nan))
        measured[:, column] |= timed
    return velocities, measured


def _check_lengths(core: pd.DataFrame, measured: Mask, record: Record) -> None:
    remedy = "Add a length_mm column to the times, or to a table of plugs"
    if not measured.any():
        raise MissingDataError(f"No plug has a length, so there are no velocities. {remedy}.")
    without_length = core.loc[~_any_wave(measured), "plug"].unique()
    if len(without_length):
        record.note("plugs without a length", listed(without_length), remedy, "file", warn=True)


def _out_of_line(core: pd.DataFrame, velocities: Floats, tolerance: float, record: Record) -> Mask:
    suspect = np.zeros(velocities.shape, dtype=bool)
    with_short_leg = []
    for (plug, _), rows in core.groupby(["plug", "fluid"]):
        pressures, step = np.unique(rows["pressure_psi"], return_inverse=True)
        # A leg that is run a second time is a series of its own.
        run = rows.groupby(["cycle", "pressure_psi"]).cumcount().to_numpy()
        unloading = (rows["cycle"] == "unloading").to_numpy()
        legs, leg = np.unique(2 * run + unloading, return_inverse=True)
        series = np.full((len(pressures), len(legs), len(WAVES)), np.nan)
        series[step, leg] = velocities[rows.index]
        stray = suspect_picks(pressures, series.reshape(len(pressures), -1), tolerance=tolerance)
        suspect[rows.index] = stray.reshape(series.shape)[step, leg]
        if np.bincount(leg).min() < FEWEST_PICKS:
            with_short_leg.append(str(plug))
    if with_short_leg:
        reason = f"a leg of fewer than {FEWEST_PICKS} pressures is too short to show a stray pick, or to be fitted"
        record.note("plugs with a short leg", listed(dict.fromkeys(with_short_leg)), reason, "file")
    return suspect


def _impossible_vp_vs(velocities: Floats, suspect: Mask) -> Mask:
    """No solid has such a ratio. Unless one of the two picks is already known to be wrong, either may be."""
    too_fast = velocities[:, _SHEAR] * LEAST_VP_VS >= velocities[:, [_P]]
    unexplained = too_fast & ~suspect[:, _SHEAR] & ~suspect[:, [_P]]
    return np.column_stack([_any_wave(unexplained), unexplained])


def _note_suspects(suspects: pd.DataFrame, record: Record) -> None:
    template = "{plug} {fluid} {cycle} {pressure_psi:g} psi {suspect_waves}"
    picks = [template.format_map(row) for row in suspects.to_dict("records")]
    if picks:
        reason = f"they are impossible, or out of line with the plug's other picks, and are in no fit: {listed(picks)}"
        record.note("suspect picks", len(picks), reason, "picked", "lab.pick_tolerance", warn=True)
