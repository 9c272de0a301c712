"""Each plug's own properties: whether they agree with each other, and what rock they make it."""

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.errors import SettingsError
from petrocore.lab._data import PLUG_LIMITS, Spelling
from petrocore.lab._record import Record, listed
from petrocore.lab._suspects import CYLINDER_DIVISOR, excess_mass, implied_diameter
from petrocore.settings.lab import LabMineral, LabSettings

MINERALS = {"sandstone": rp.QUARTZ, "limestone": rp.CALCITE, "dolomite": rp.DOLOMITE}

_LENGTH_TOLERANCE = 0.05
"""As a fraction. Load and trimming shorten a plug by less."""
_SAME_MINERAL_G_CM3 = 0.04
"""How near a grain density must be to a mineral's to name the lithology."""
_DRY_DENSITY_LIMITS_G_CM3 = (0.3, 6)

Doubts = list[tuple[str, str]]
"""Each a plug, and a reason to doubt it."""


def check_plugs(plugs: pd.DataFrame, measurements: pd.DataFrame, settings: LabSettings, record: Record) -> pd.DataFrame:
    """The plugs without their impossible values, with `excess_mass` and, for a doubtful one, `doubt`."""
    plugs = plugs.copy()
    doubts: Doubts = []
    for column, limits in PLUG_LIMITS.items():
        impossible = plugs[column].notna() & ~plugs[column].between(*limits)
        for name, value in plugs.loc[impossible, column].items():
            doubts.append((str(name), f"its {column}, {value:g}, is impossible and is not used"))
        plugs.loc[impossible, column] = np.nan

    length_ratio = measurements["length_mm"] / measurements["plug"].map(plugs["length_mm"])
    for name in measurements.loc[(length_ratio - 1).abs() > _LENGTH_TOLERANCE, "plug"].unique():
        doubts.append((name, f"its lengths differ by more than {_LENGTH_TOLERANCE:.0%} from one row to another"))

    plugs["diameter_mm"] = _positive(plugs["diameter_mm"]).fillna(settings.diameter_mm or np.nan)
    plugs["excess_mass"] = _excess_mass(plugs, record)
    for name, excess in plugs["excess_mass"].items():
        if abs(excess) > settings.density_tolerance:
            how = "heavy" if excess > 0 else "light"
            doubts.append((str(name), f"it is {abs(excess):.0%} too {how} for its size, porosity and grain density"))

    reasons: dict[str, list[str]] = {name: [] for name in plugs.index}
    for name, reason in doubts:
        reasons[name].append(reason)
    plugs["doubt"] = pd.Series({name: "; ".join(own) or None for name, own in reasons.items()}, dtype="str")
    for name, doubt in plugs["doubt"].dropna().items():
        reason = f"{doubt}. It is left out of the trends across plugs"
        record.note("doubtful plug", str(name), reason, "picked", "lab.density_tolerance", warn=True)
    return plugs


def _positive(values: "pd.Series[float]") -> "pd.Series[float]":
    return values.where(values > 0)


def _excess_mass(plugs: pd.DataFrame, record: Record) -> "pd.Series[float]":
    mass = np.asarray(_positive(plugs["dry_mass_g"]), np.float64)
    length = plugs["length_mm"].to_numpy()
    density = (plugs["grain_density"] * (1 - plugs["porosity"])).to_numpy()
    unsized = plugs["diameter_mm"].isna().to_numpy()
    diameter = np.where(unsized, implied_diameter(mass, length, density), plugs["diameter_mm"])
    excess = np.asarray(excess_mass(mass, length_mm=length, diameter_mm=diameter, dry_density=density))

    unchecked = np.isnan(excess)
    implied = diameter[unsized & ~unchecked]
    if implied.size:
        reason = "no table gives it, so masses are checked against the median that the plugs themselves imply"
        record.note("plug diameter, mm", round(float(np.median(implied)), 1), reason, "guessed", "lab.diameter_mm")
    if unchecked.any():
        reason = "that takes a mass, a length, a porosity, a grain density, and a diameter or three such plugs"
        record.note("plugs whose mass is not checked", listed(plugs.index[unchecked]), reason, "file")
    return pd.Series(excess, plugs.index, dtype=float)


def with_minerals(plugs: pd.DataFrame, spelling: Spelling, settings: LabSettings, record: Record) -> pd.DataFrame:
    """The plugs with a lithology where one can be told, `mineral_bulk_gpa` and `dry_density`."""
    plugs = _with_lithology(plugs, spelling, record)
    from_settings = {spelling.lithology(name) or name.lower(): mineral for name, mineral in settings.minerals.items()}
    lithologies = sorted(plugs["lithology"].dropna().unique())
    unknown = sorted(set(from_settings) - set(lithologies) - set(MINERALS))
    if unknown:
        there_are = ", ".join(lithologies)
        raise SettingsError(f"petrocore.toml, lab.minerals: no plug is {unknown[0]}. There are: {there_are}.")

    plugs["mineral_bulk_gpa"] = np.nan
    grain_density = plugs["grain_density"].copy()
    for lithology in lithologies:
        mineral = from_settings.get(lithology, LabMineral())
        rows = plugs["lithology"] == lithology
        plugs.loc[rows, "mineral_bulk_gpa"] = _mineral_bulk(lithology, mineral, record)
        if mineral.density:
            grain_density[rows] = mineral.density
            setting = f'lab.minerals."{lithology}".density'
            record.note(f"grain density of {lithology}", mineral.density, "as set", "setting", setting)
    plugs["dry_density"] = _dry_density(plugs, grain_density, record)
    return plugs


def _with_lithology(plugs: pd.DataFrame, spelling: Spelling, record: Record) -> pd.DataFrame:
    """As stated; or else by the rock's name, or by the grain density."""
    by_name = plugs["rock"].map(lambda rock: spelling.lithology(str(rock)))
    plugs = plugs.assign(lithology=plugs["lithology"].fillna(by_name))
    for lithology, mineral in MINERALS.items():
        as_dense = (plugs["grain_density"] - mineral.density).abs() < _SAME_MINERAL_G_CM3
        guessed = plugs["lithology"].isna() & as_dense
        if guessed.any():
            plugs.loc[guessed, "lithology"] = lithology
            reason = f"by grain density, for {listed(plugs.index[guessed])}. A column named lithology settles it"
            record.note("lithology", lithology, reason, "guessed", warn=True)
    return plugs


def _mineral_bulk(lithology: str, from_settings: LabMineral, record: Record) -> float:
    title = f"mineral modulus of {lithology}, GPa"
    setting = f'lab.minerals."{lithology}".bulk_gpa'
    if from_settings.bulk_gpa:
        record.note(title, from_settings.bulk_gpa, "as set", "setting", setting)
        return from_settings.bulk_gpa
    if lithology in MINERALS:
        bulk = float(MINERALS[lithology].bulk)
        record.note(title, bulk, "that of the pure mineral", "default", setting)
        return bulk
    record.note(title, None, "it is not known, so these plugs go without Gassmann", "assumed", setting, warn=True)
    return np.nan


def _dry_density(plugs: pd.DataFrame, grain_density: "pd.Series[float]", record: Record) -> "pd.Series[float]":
    weighed = CYLINDER_DIVISOR * plugs["dry_mass_g"] / (np.pi * plugs["diameter_mm"] ** 2 * plugs["length_mm"])
    weighed = weighed.where(weighed.between(*_DRY_DENSITY_LIMITS_G_CM3))
    density: pd.Series[float] = (grain_density * (1 - plugs["porosity"])).fillna(weighed)
    reason = "or, without those, mass over volume. Saturated plugs are taken as full"
    record.note("dry density", "grain density x (1 - porosity)", reason, "default")
    if density.isna().any():
        reason = 'they have no density. List them in a table of plugs; one that has depths needs kind = "lab"'
        record.note("plugs without moduli", listed(plugs.index[density.isna()]), reason, "file")
    return density
