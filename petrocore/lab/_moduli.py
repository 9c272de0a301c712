"""The plugs' moduli as measured, and as Gassmann predicts them with a fluid in the pores."""

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.lab._data import Spelling
from petrocore.lab._record import Record, listed
from petrocore.settings.lab import LabSettings

_ROOM_DEGC = 20.0
_ROOM_MPA = 0.1
_MEASURED_AS = {
    "measured_bulk_gpa": "bulk_gpa",
    "measured_shear_gpa": "shear_gpa",
    "measured_vp_m_s": "sound_vp",
    "measured_vs_m_s": "sound_vs",
}

Fluids = dict[str, rp.Fluid]


def pore_fluids(names: set[str], spelling: Spelling, settings: LabSettings, record: Record) -> Fluids:
    """These fluids, with "dry" and "water" always among them."""
    usual = {"water": rp.WATER, "brine": rp.brine(_ROOM_DEGC, _ROOM_MPA), "oil": rp.dead_oil(_ROOM_DEGC, _ROOM_MPA)}
    from_settings = {
        spelling.fluid(name) or name.lower(): rp.Fluid(fluid.bulk_gpa, fluid.density)
        for name, fluid in settings.fluids.items()
    }
    fluids = {"dry": rp.EMPTY}
    for name in sorted((names | {"water"}) - {"dry"}):
        title = f"fluid {name}"
        setting = f'lab.fluids."{name}"'
        if name in from_settings:
            fluids[name] = from_settings[name]
            record.note(title, _in_words(fluids[name]), "as set", "setting", setting)
        elif name in usual:
            fluids[name] = usual[name]
            record.note(title, _in_words(fluids[name]), "typical at room conditions", "default", setting)
        else:
            fluids[name] = rp.Fluid(np.nan, np.nan)
            reason = "its modulus and density are not known, so plugs that hold it go without moduli"
            record.note(title, None, reason, "assumed", setting, warn=True)
    return fluids


def _in_words(fluid: rp.Fluid) -> str:
    return f"{fluid.bulk:.3g} GPa, {fluid.density:.3g} g/cm3"


def with_moduli(core: pd.DataFrame, plugs: pd.DataFrame, fluids: Fluids) -> pd.DataFrame:
    """The measurements with the density of the full plug, and the moduli of their sound picks."""
    plug = plugs.loc[core["plug"]]
    fluid_density = [fluids[name].density for name in core["fluid"]]
    pore_fill = np.where(core["fluid"] == "dry", 0.0, plug["porosity"].to_numpy() * fluid_density)
    core = core.assign(density_g_cm3=plug["dry_density"].to_numpy() + pore_fill)
    rock = _rock(core)
    return core.assign(
        vp_vs=rock.vp_vs, poisson=rock.poisson, bulk_gpa=rock.bulk, shear_gpa=rock.shear, young_gpa=rock.young
    )


def _rock(core: pd.DataFrame) -> rp.Elastic:
    return rp.Elastic(core["sound_vp"].to_numpy(), core["sound_vs"].to_numpy(), core["density_g_cm3"].to_numpy())


def saturated(dry: pd.DataFrame, plugs: pd.DataFrame, fluid: rp.Fluid) -> rp.Elastic:
    """Dry measurements filled with a fluid, by Gassmann."""
    plug = plugs.loc[dry["plug"]]
    porosity = plug["porosity"].to_numpy()
    mineral_bulk = plug["mineral_bulk_gpa"].to_numpy()
    return rp.substitute_fluid(_rock(dry), porosity, mineral_bulk=mineral_bulk, before=rp.EMPTY, after=fluid)


def gassmann_table(core: pd.DataFrame, plugs: pd.DataFrame, fluids: Fluids, record: Record) -> pd.DataFrame:
    """Every dry measurement filled with water, and with each other fluid that its plug was measured with."""
    all_dry = core[core["fluid"] == "dry"]
    too_stiff = all_dry["bulk_gpa"] > all_dry["plug"].map(plugs["mineral_bulk_gpa"])
    if too_stiff.any():
        names = listed(all_dry.loc[too_stiff, "plug"].unique())
        reason = "so they go without Gassmann there"
        record.note("plugs stiffer than their mineral", names, reason, "file", "lab.minerals", warn=True)

    tables = []
    for name, fluid in fluids.items():
        if name == "dry":
            continue
        wet = core[core["fluid"] == name]
        dry = all_dry if name == "water" else all_dry[all_dry["plug"].isin(wet["plug"])]
        predicted = saturated(dry, plugs, fluid)
        table = dry[["plug", "cycle", "pressure_psi", "doubtful_plug"]].assign(
            fluid=name,
            dry_bulk_gpa=dry["bulk_gpa"],
            shear_gpa=dry["shear_gpa"],
            gassmann_bulk_gpa=predicted.bulk,
            gassmann_vp_m_s=predicted.vp,
            gassmann_vs_m_s=predicted.vs,
        )
        tables.append(_with_measured(table, wet).dropna(subset="gassmann_bulk_gpa"))
    return pd.concat(tables, ignore_index=True)


def _with_measured(table: pd.DataFrame, wet: pd.DataFrame) -> pd.DataFrame:
    """Beside each prediction, the saturated plug on the same leg, interpolated to the same pressure."""
    table = table.assign(**dict.fromkeys(_MEASURED_AS, np.nan))
    for (plug, cycle), leg in wet.groupby(["plug", "cycle"]):
        rows = (table["plug"] == plug) & (table["cycle"] == cycle)
        pressure = table.loc[rows, "pressure_psi"]
        for column, source in _MEASURED_AS.items():
            curve = leg.groupby("pressure_psi")[source].mean()
            table.loc[rows, column] = np.interp(pressure, curve.index, curve, left=np.nan, right=np.nan)
    return table
