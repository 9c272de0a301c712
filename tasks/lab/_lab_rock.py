"""What the plugs' velocities say of the rock: moduli, Gassmann, pressure fits and trends."""

from typing import Any

import numpy as np
import pandas as pd

from petrocore import rockphysics
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.formats.lab import FLUIDS, LITHOLOGIES, key_of
from petrocore.lab import fit_pressure, hysteresis, lithology_from_vp_vs
from petrocore.rockphysics import EMPTY, Elastic, Fluid
from petrocore.settings.lab import LabMineral, LabSettings
from tasks.lab._lab_checks import named

MINERALS = {"sandstone": rockphysics.QUARTZ, "limestone": rockphysics.CALCITE, "dolomite": rockphysics.DOLOMITE}
MATRIX_SLOWNESS = {"sandstone": 55.5, "limestone": 47.6, "dolomite": 43.5}
"""The customary values of the sonic transforms, in us/ft."""
_ROOM = (20.0, 0.1)
"""Temperature in degC and pore pressure in MPa."""
_SAME_MINERAL = 0.04
_FEWEST_PLUGS = 3
_SOUND = {"vp": "sound_vp", "vs": "sound_vs"}


def with_minerals(plugs: pd.DataFrame, settings: LabSettings, decisions: list[Decision]) -> pd.DataFrame:
    """The plugs with ``mineral_bulk_gpa`` and ``dry_density``."""
    plugs = plugs.copy()
    plugs["lithology"] = plugs["lithology"].fillna(plugs["rock"].map(lambda rock: LITHOLOGIES.get(key_of(str(rock)))))
    for lithology, mineral in MINERALS.items():
        alike = plugs["lithology"].isna() & ((plugs["grain_density"] - mineral.density).abs() < _SAME_MINERAL)
        if alike.any():
            plugs.loc[alike, "lithology"] = lithology
            reason = f"by grain density, for {named(list(plugs.index[alike]))}. A column named lithology settles it"
            decisions.append(Decision("lithology", lithology, reason, "guessed", warning=True))
    given = {LITHOLOGIES.get(key_of(name), name.lower()): each for name, each in settings.minerals.items()}
    present = sorted(plugs["lithology"].dropna().unique())
    if unknown := sorted(set(given) - set(present) - set(MINERALS)):
        raise SettingsError(f"petrocore.toml, lab.minerals: no plug is {unknown[0]}. There are: {', '.join(present)}.")
    plugs["mineral_bulk_gpa"], grain = np.nan, plugs["grain_density"].copy()
    for lithology in present:
        own, rows = given.get(lithology, LabMineral()), plugs["lithology"] == lithology
        name, setting = f"mineral modulus of {lithology}, GPa", f'lab.minerals."{lithology}"'
        if own.bulk_gpa:
            decisions.append(Decision(name, own.bulk_gpa, "as set", "setting", f"{setting}.bulk_gpa"))
        elif lithology in MINERALS:
            bulk = float(MINERALS[lithology].bulk)
            decisions.append(Decision(name, bulk, "that of the pure mineral", "default", f"{setting}.bulk_gpa"))
        else:
            reason = "it is not known, so these plugs go without Gassmann"
            decisions.append(Decision(name, None, reason, "assumed", f"{setting}.bulk_gpa", warning=True))
        plugs.loc[rows, "mineral_bulk_gpa"] = float(decisions[-1].value or np.nan)
        if own.density:
            grain[rows] = own.density
            name = f"grain density of {lithology}"
            decisions.append(Decision(name, own.density, "as set", "setting", f"{setting}.density"))
    weighed = 4000 * plugs["dry_mass_g"] / (np.pi * plugs["diameter_mm"] ** 2 * plugs["length_mm"])
    plugs["dry_density"] = (grain * (1 - plugs["porosity"])).fillna(weighed.where(weighed.between(0.3, 6)))
    reason = "or, without those, mass over volume. Saturated plugs are taken as full"
    decisions.append(Decision("dry density", "grain density x (1 - porosity)", reason, "default"))
    if light := list(plugs.index[plugs["dry_density"].isna()]):
        reason = 'they have no density. List them in a table of plugs; one that has depths needs kind = "lab"'
        decisions.append(Decision("plugs without moduli", named(light), reason, "file"))
    return plugs


def pore_fluids(names: set[str], settings: LabSettings, decisions: list[Decision]) -> dict[str, Fluid]:
    usual = {"water": rockphysics.WATER, "brine": rockphysics.brine(*_ROOM), "oil": rockphysics.dead_oil(*_ROOM)}
    given = {FLUIDS.get(key_of(name), name.lower()): each for name, each in settings.fluids.items()}
    fluids = {"dry": EMPTY}
    for name in sorted((names | {"water"}) - {"dry"}):
        setting = f'lab.fluids."{name}"'
        if name not in given and name not in usual:
            reason = "its modulus and density are not known, so plugs that hold it go without moduli"
            decisions.append(Decision(f"fluid {name}", None, reason, "assumed", setting, warning=True))
            fluids[name] = Fluid(np.nan, np.nan)
            continue
        fluids[name] = Fluid(given[name].bulk_gpa, given[name].density) if name in given else usual[name]
        value = f"{fluids[name].bulk:.3g} GPa, {fluids[name].density:.3g} g/cm3"
        if name in given:
            decisions.append(Decision(f"fluid {name}", value, "as set", "setting", setting))
        else:
            decisions.append(Decision(f"fluid {name}", value, "typical at room conditions", "default", setting))
    return fluids


def with_moduli(core: pd.DataFrame, plugs: pd.DataFrame, fluids: dict[str, Fluid]) -> pd.DataFrame:
    plug = plugs.loc[core["plug"]]
    filling = plug["porosity"].to_numpy() * [fluids[name].density for name in core["fluid"]]
    density = plug["dry_density"].to_numpy() + np.where(core["fluid"] == "dry", 0.0, filling)
    rock = Elastic(core["sound_vp"].to_numpy(), core["sound_vs"].to_numpy(), density)
    return core.assign(
        density_g_cm3=density, vp_vs=rock.vp_vs, poisson=rock.poisson,
        bulk_gpa=rock.bulk, shear_gpa=rock.shear, young_gpa=rock.young,
    )  # fmt: skip


def _substituted(dry: pd.DataFrame, plugs: pd.DataFrame, fluid: Fluid) -> Elastic:
    plug = plugs.loc[dry["plug"]]
    rock = Elastic(*(dry[name].to_numpy() for name in ("sound_vp", "sound_vs", "density_g_cm3")))
    porosity, mineral = plug["porosity"].to_numpy(), plug["mineral_bulk_gpa"].to_numpy()
    return rockphysics.substitute_fluid(rock, porosity, mineral_bulk=mineral, before=EMPTY, after=fluid)


def gassmann_table(core: pd.DataFrame, plugs: pd.DataFrame, fluids: dict[str, Fluid]) -> pd.DataFrame:
    """Every dry measurement filled with water, and with each other fluid that its plug was measured with."""
    pieces = []
    for name in (name for name in fluids if name != "dry"):
        wet = core[core["fluid"] == name]
        dry = core[(core["fluid"] == "dry") & (core["plug"].isin(wet["plug"]) | (name == "water"))]
        filled = _substituted(dry, plugs, fluids[name])
        piece = dry[["plug", "cycle", "pressure_psi", "doubtful_plug"]].assign(
            fluid=name, dry_bulk_gpa=dry["bulk_gpa"], shear_gpa=dry["shear_gpa"], gassmann_bulk_gpa=filled.bulk,
            gassmann_vp_m_s=filled.vp, gassmann_vs_m_s=filled.vs,
        )  # fmt: skip
        measured = {"bulk_gpa": "bulk_gpa", "shear_gpa": "shear_gpa", "vp_m_s": "sound_vp", "vs_m_s": "sound_vs"}
        for column, source in measured.items():
            piece[f"measured_{column}"] = np.nan
            for (plug, cycle), leg in wet.groupby(["plug", "cycle"]):
                rows = (piece["plug"] == plug) & (piece["cycle"] == cycle)
                curve = leg.groupby("pressure_psi")[source].mean()
                at = piece.loc[rows, "pressure_psi"]
                piece.loc[rows, f"measured_{column}"] = np.interp(at, curve.index, curve, left=np.nan, right=np.nan)
        pieces.append(piece.dropna(subset="gassmann_bulk_gpa"))
    return pd.concat(pieces, ignore_index=True)


def pressure_fits(core: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (plug, fluid, cycle), leg in core.groupby(["plug", "fluid", "cycle"]):
        for wave, column in _SOUND.items():
            if fit := fit_pressure(leg["pressure_psi"].to_numpy(), leg[column].to_numpy()):
                fitted = leg.loc[leg[column].notna(), "pressure_psi"]
                rows.append((plug, fluid, cycle, wave, *fit, len(fitted), fitted.min(), fitted.max()))
    terms = ["a_m_s", "k_m_s_psi", "b_m_s", "d_per_psi", "rms_m_s"]
    return pd.DataFrame(rows, columns=["plug", "fluid", "cycle", "wave", *terms, "picks", "from_psi", "to_psi"])


def plug_summary(
    core: pd.DataFrame, plugs: pd.DataFrame, fluids: dict[str, Fluid], settings: LabSettings
) -> pd.DataFrame:
    """A row for each plug and fluid: its sound measurement at the reference pressure, and its hysteresis."""
    rows = []
    for _, own in core.groupby(["plug", "fluid"]):
        reference = settings.reference_pressure_psi
        target = own["pressure_psi"].max() if reference is None else reference
        ranked = own.assign(
            lacking=own[list(_SOUND.values())].isna().sum(axis="columns"), off=(own["pressure_psi"] - target).abs()
        )
        row: dict[Any, Any] = ranked.sort_values(["lacking", "off", "cycle"]).iloc[0].to_dict()
        up, down = own[own["cycle"] == "loading"], own[own["cycle"] == "unloading"]
        for wave, column in _SOUND.items():
            gap = hysteresis(*(leg[name].to_numpy() for leg in (up, down) for name in ("pressure_psi", column)))
            gap = gap[np.isfinite(gap)]
            row[f"{wave}_hysteresis"] = gap[np.abs(gap).argmax()] if len(gap) else np.nan
        rows.append(row | {"suspect_rows": int(own["suspect"].sum())})
    summary = pd.DataFrame(rows).join(plugs.drop(columns="length_mm"), on="plug")
    summary["vp_m_s"], summary["vs_m_s"] = summary["sound_vp"], summary["sound_vs"]
    anisotropy = summary["shear_anisotropy"]
    summary["isotropic"] = (anisotropy < settings.isotropic_below).astype("boolean").mask(anisotropy.isna())
    summary["vp_vs_lithology"] = pd.Series(map(lithology_from_vp_vs, summary["vp_vs"]), dtype="str")

    # Both transforms describe rock that is full of water, so a dry plug is filled by Gassmann before it is compared.
    filled = np.where(summary["fluid"] == "dry", _substituted(summary, plugs, fluids["water"]).vp, np.nan)
    summary["wet_vp_m_s"] = np.where(summary["fluid"].isin(["water", "brine"]), summary["vp_m_s"], filled)
    porosity = summary["porosity"].to_numpy()
    slowness = np.asarray(summary["lithology"].map(MATRIX_SLOWNESS), np.float64)
    summary["wyllie_vp_m_s"] = rockphysics.wyllie_velocity(porosity, matrix_slowness=slowness)
    summary["raymer_vp_m_s"] = rockphysics.raymer_velocity(porosity, matrix_slowness=slowness)
    return summary


def trends(summary: pd.DataFrame) -> pd.DataFrame:
    """Straight lines across the plugs of each lithology and fluid. Wyllie's and Raymer's errors stand beside them."""
    rows = []
    sound = summary[~summary["doubtful_plug"]].fillna({"lithology": "not stated"})
    for (lithology, fluid), group in sound.groupby(["lithology", "fluid"]):
        for y, x in (("vs_m_s", "vp_m_s"), ("vp_m_s", "porosity"), ("wet_vp_m_s", "porosity")):
            points = group.dropna(subset=[x, y])
            repeats = y == "wet_vp_m_s" and fluid != "dry"
            if repeats or points[x].nunique() < _FEWEST_PLUGS or points[y].nunique() < 2:
                continue
            slope, intercept = np.polyfit(points[x], points[y], 1)
            miss = float(np.mean((points[y] - slope * points[x] - intercept) ** 2))
            row = {"lithology": lithology, "fluid": fluid, "y": y, "x": x, "plugs": len(points), "slope": slope}
            row |= {"intercept": intercept, "r2": 1 - miss / np.var(points[y].to_numpy()), "rms_m_s": miss**0.5}
            is_wet = x == "porosity" and points[y].equals(points["wet_vp_m_s"])
            for name in ("wyllie", "raymer"):
                error = ((points[y] - points[f"{name}_vp_m_s"]) ** 2).mean() ** 0.5
                row[f"{name}_rms_m_s"] = error if is_wet else np.nan
            rows.append(row | {"x_from": points[x].min(), "x_to": points[x].max()})
    return pd.DataFrame(rows)
