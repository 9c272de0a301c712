"""Each measurement's velocities, and which picks and plugs not to trust."""

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.lab import FEWEST_PICKS, excess_mass, implied_diameter, shear_anisotropy, suspect_picks, transit_velocity
from petrocore.rockphysics import LEAST_VP_VS
from petrocore.settings.lab import LabSettings
from tasks.lab._lab_inputs import WAVES, LabInputs

VELOCITIES = (50.0, 10_000.0)
PLUG_LIMITS = {"porosity": (0.0, 0.7), "grain_density": (1.0, 6.0), "length_mm": (2.0, 1000.0)}
_LENGTH_TOLERANCE = 0.05
_MOST_NAMED = 30


def check_plugs(inputs: LabInputs, settings: LabSettings, decisions: list[Decision]) -> pd.DataFrame:
    """The plugs, with ``excess_mass`` and, for a doubtful one, ``doubt``."""
    plugs = inputs.plugs.copy()
    doubts: dict[str, list[str]] = {name: [] for name in plugs.index}
    for column, limits in PLUG_LIMITS.items():
        for name in plugs.index[plugs[column].notna() & ~plugs[column].between(*limits)]:
            doubts[name].append(f"its {column}, {plugs.loc[name, column]:g}, is impossible and is not used")
            plugs.loc[name, column] = np.nan
    lengths = inputs.measurements["length_mm"] / inputs.measurements["plug"].map(plugs["length_mm"])
    for name in inputs.measurements.loc[(lengths - 1).abs() > _LENGTH_TOLERANCE, "plug"].unique():
        doubts[name].append(f"its lengths differ by more than {_LENGTH_TOLERANCE:.0%} from one row to another")

    mass, length = (plugs[name].where(plugs[name] > 0).to_numpy() for name in ("dry_mass_g", "length_mm"))
    density = (plugs["grain_density"] * (1 - plugs["porosity"])).to_numpy()
    plugs["diameter_mm"] = plugs["diameter_mm"].where(plugs["diameter_mm"] > 0).fillna(settings.diameter_mm or np.nan)
    unsized = plugs["diameter_mm"].isna().to_numpy()
    diameter = np.where(unsized, implied_diameter(mass, length, density), plugs["diameter_mm"])
    plugs["excess_mass"] = excess_mass(mass, length_mm=length, diameter_mm=diameter, dry_density=density)
    if (implied := diameter[unsized & plugs["excess_mass"].notna()]).size:
        reason = "no table gives it, so masses are checked against the median that the plugs themselves imply"
        typical = round(float(np.median(implied)), 1)
        decisions.append(Decision("plug diameter, mm", typical, reason, "guessed", "lab.diameter_mm"))
    if unchecked := list(plugs.index[plugs["excess_mass"].isna()]):
        reason = "that takes a mass, a length, a porosity, a grain density, and a diameter or three such plugs"
        decisions.append(Decision("plugs whose mass is not checked", named(unchecked), reason, "file"))
    for name, excess in plugs["excess_mass"].items():
        if abs(excess) > settings.density_tolerance:
            how = "heavy" if excess > 0 else "light"
            doubts[str(name)].append(f"it is {abs(excess):.0%} too {how} for its size, porosity and grain density")

    plugs["doubt"] = pd.Series({name: "; ".join(found) or None for name, found in doubts.items()}, dtype="str")
    for name, doubt in plugs["doubt"].dropna().items():
        reason = f"{doubt}. It is left out of the trends across plugs"
        decisions.append(Decision("doubtful plug", str(name), reason, "picked", "lab.density_tolerance", warning=True))
    return plugs


def named(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def check_picks(
    inputs: LabInputs, plugs: pd.DataFrame, settings: LabSettings, decisions: list[Decision]
) -> pd.DataFrame:
    """The measurements with their velocities. ``sound_vp`` and ``sound_vs`` are empty where a pick is suspect."""
    core = inputs.measurements.drop(columns=[name for name in plugs if name != "length_mm"], errors="ignore")
    own_length = core["length_mm"].where(core["length_mm"].between(*PLUG_LIMITS["length_mm"]))
    core["length_mm"] = own_length.fillna(core["plug"].map(plugs["length_mm"]))
    columns = [f"v{wave}_m_s" for wave in WAVES]
    speeds, given = core[columns].to_numpy(copy=True), core[columns].notna().to_numpy(copy=True)
    for index, wave in enumerate(WAVES):
        time, length = core[f"{wave}_us"].to_numpy(), core["length_mm"].to_numpy()
        timed = np.isfinite(time + length)
        speeds[timed, index] = transit_velocity(length[timed], time[timed], delay_us=inputs.delays.get(wave, np.nan))
        given[:, index] |= timed
    if unmeasured := list(core.loc[given.sum(axis=1) == 0, "plug"].unique()):
        remedy = "Add a length_mm column to the times, or to a table of plugs"
        if not given.any():
            raise MissingDataError(f"No plug has a length, so there are no velocities. {remedy}.")
        decisions.append(Decision("plugs without a length", named(unmeasured), remedy, "file", warning=True))

    speeds[~((speeds >= VELOCITIES[0]) & (speeds <= VELOCITIES[1]))] = np.nan
    if not np.isfinite(speeds).any():
        raise MissingDataError("No transit time gives a possible velocity. Check the units, and lab.delays_us.")
    suspect = (given & np.isnan(speeds)) | _out_of_line(core, speeds, settings.pick_tolerance, decisions)
    # No solid has such a ratio. Unless the P pick is already known to be wrong, any of the picks may be.
    impossible = speeds[:, 1:] * LEAST_VP_VS >= speeds[:, :1]
    unexplained = impossible & ~suspect[:, 1:] & ~suspect[:, :1]
    suspect |= np.column_stack([unexplained.any(axis=1), unexplained])

    core[columns] = speeds
    core["vs_m_s"] = core[columns[1:]].mean(axis="columns")
    core["suspect"] = suspect.any(axis=1)
    core["suspect_waves"] = pd.Series([" ".join(np.array(WAVES)[row]) or None for row in suspect], dtype="str")
    core["sound_vp"] = core["vp_m_s"].mask(suspect[:, 0])
    core["sound_vs"] = core["vs_m_s"].mask(suspect[:, 1:].any(axis=1))
    core["shear_anisotropy"] = np.where(core["sound_vs"].notna(), shear_anisotropy(speeds[:, 1], speeds[:, 2]), np.nan)
    core["doubtful_plug"] = core["plug"].map(plugs["doubt"].notna())
    if rows := core[core["suspect"]].to_dict("records"):
        picks = ["{plug} {fluid} {cycle} {pressure_psi:g} psi {suspect_waves}".format_map(row) for row in rows]
        reason = f"they are impossible, or out of line with the plug's other picks, and are in no fit: {named(picks)}"
        decisions.append(Decision("suspect picks", len(picks), reason, "picked", "lab.pick_tolerance", warning=True))
    return core


def _out_of_line(core: pd.DataFrame, speeds: np.ndarray, tolerance: float, decisions: list[Decision]) -> np.ndarray:
    suspect, unjudged = np.zeros(speeds.shape, dtype=bool), []
    for (plug, _), rows in core.groupby(["plug", "fluid"]):
        pressures, at = np.unique(rows["pressure_psi"], return_inverse=True)
        # A leg that is run a second time is a series of its own.
        repeat = rows.groupby(["cycle", "pressure_psi"]).cumcount().to_numpy()
        leg = np.unique(2 * repeat + (rows["cycle"] == "unloading").to_numpy(), return_inverse=True)[1]
        series = np.full((len(pressures), leg.max() + 1, len(WAVES)), np.nan)
        series[at, leg] = speeds[rows.index]
        found = suspect_picks(pressures, series.reshape(len(pressures), -1), tolerance=tolerance)
        suspect[rows.index] = found.reshape(series.shape)[at, leg]
        if np.bincount(leg).min() < FEWEST_PICKS:
            unjudged.append(str(plug))
    if unjudged:
        reason = f"a leg of fewer than {FEWEST_PICKS} pressures is too short to show a stray pick, or to be fitted"
        decisions.append(Decision("plugs with a short leg", named(list(dict.fromkeys(unjudged))), reason, "file"))
    return suspect
