"""Shale volume, porosity, saturation and permeability of one well."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.petrophysics import agreement, gamma_ray_index
from petrocore.store.schema import Column, Coverage, Relation, Table
from tasks.petrophysics._formation import Formation, Pick, load_formation
from tasks.petrophysics._interpretation import Interpretation, interpret, plugs_at_logs
from tasks.petrophysics._interpretation_record import note_methods, zone_picks

_CORE_BIAS = 0.03
_WIDEST_HOLE_IN = 20.0


def _compute(context: Context) -> Output:
    formation, field = load_formation(context), context.optional("field_parameters")
    found = interpret(formation, field.document("parameters") if field else {})
    logs = _logs(formation, found)
    if "VSH" not in logs and "PHIT" not in logs:
        raise MissingDataError(
            "Its gamma ray, in counts, shows too little contrast to scale, and it has no porosity log. "
            "Set gr_clean and gr_shale under [petrophysics]."
        )
    if "PHIT" not in logs and _is_top_hole(formation, logs):
        raise MissingDataError(
            f"It has no porosity log, and its hole is wider than {_WIDEST_HOLE_IN:g} in, where mud lowers the gamma "
            "ray too far to borrow a shale line. For a shale volume, set gr_clean and gr_shale for this well."
        )
    note_methods(formation, found)
    tables = {"logs": logs}
    picks: dict[str, Any] = {"zones": zone_picks(formation, found), "core": None}
    plugs = plugs_at_logs(formation, found.shale.volume * found.rock.shale_porosity)
    if plugs is not None and (plugs["ROW"] >= 0).any():
        tables["core"], picks["core"] = _against_core(formation, logs, plugs[plugs["ROW"] >= 0])
    shares = ", ".join(f"{name} {logs[name].notna().mean():.0%}" for name in ("VSH", "PHIT", "SW") if name in logs)
    lacking = (
        "; no porosity log"
        if "PHIT" not in logs
        else "; no SW, which needs resistivity beside its porosity"
        if "SW" not in logs
        else ""
    )
    return Output(tables, {"picks": picks}, formation.decisions(), f"Share of depths with {shares}{lacking}")


def _is_top_hole(formation: Formation, logs: pd.DataFrame) -> bool:
    rows = logs["VSH"].notna().to_numpy()
    lent = logs["BASELINE_ORIGIN"].isin(["borrowed", "assumed"]).to_numpy()
    return bool((lent & (formation.curve("BS") > _WIDEST_HOLE_IN))[rows].all())


def _logs(formation: Formation, found: Interpretation) -> pd.DataFrame:
    rock, pores, size = found.rock, found.pores, len(formation.table)
    method, taken, rw_origin, gr_origin = np.full((4, size), None)
    limited, from_rwa, doubted = np.zeros((3, size), bool)
    for place, interval in enumerate(formation.intervals):
        rows, settings = interval.rows, interval.settings
        method[rows], taken[rows] = settings.saturation_method, "PHIT" if settings.saturation_takes_total else "PHIE"
        limited[rows] = settings.limits_by_bound_water
        rw_origin[rows] = found.choices["rw"][place].origin
        from_rwa[rows] = found.choices["rw"][place].origin in ("picked", "borrowed") and settings.rw_method != "sp"
        doubted[rows] = found.choices["rw"][place].warning
        origins = {found.choices[key][place].origin for key in ("gr_clean", "gr_shale")}
        gr_origin[rows] = next(origin for origin in ("assumed", "borrowed", "picked", "setting") if origin in origins)
    columns: dict[str, Any] = {"MD": formation.curve("MD"), "TEMPERATURE": found.temperature}
    if np.isfinite(found.shale.volume).any():
        columns |= {
            "IGR": gamma_ray_index(formation.logs.gamma_ray, clean=rock.gr_clean, shale=rock.gr_shale),
            "VSH": found.shale.volume,
            "VSH_METHOD": found.shale.method,
            "SHALE_INDEX": found.shale.index,
            "BASELINE_ORIGIN": gr_origin,
        }
    if np.isfinite(pores.total).any():
        columns |= {
            "PHIT": pores.total,
            "PHIE": pores.effective,
            "PHI_APPARENT": pores.apparent,
            "PHIT_METHOD": pores.method,
            "MATRIX_DENSITY": rock.matrix_density,
            "SHALE_POROSITY": rock.shale_porosity,
            "SHALE_RESPONSE": pores.in_shale,
        }
    if (known := np.isfinite(found.fluids.water)).any():
        columns |= {
            "SW": found.fluids.water,
            "SW_METHOD": np.where(known, method, None),
            "SW_POROSITY": np.where(known, taken, None),
            "SW_LIMITED": limited,
            "RW": found.rw,
            "RW_ORIGIN": rw_origin,
            "RW_FROM_RWA": from_rwa,
            "RW_DOUBTED": doubted,
            "RESISTIVITY": formation.logs.resistivity,
            "SHALE_RESISTIVITY": rock.shale_resistivity,
            **{f"ARCHIE_{key.upper()}": getattr(rock, key) for key in ("a", "m", "n")},
        }
    if np.isfinite(found.fluids.flushed).any():
        columns |= {"SXO": found.fluids.flushed, "RMF": found.rmf}
    if np.isfinite(found.permeability).any():
        columns["PERM"] = found.permeability
    return pd.DataFrame(columns)


def _against_core(formation: Formation, logs: pd.DataFrame, plugs: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, Any]]:
    beside = logs.reindex(columns=["PHIT", "PHIE", "PERM"]).iloc[plugs["ROW"].to_numpy()].reset_index(drop=True)
    table = pd.concat([plugs.drop(columns="ROW").reset_index(drop=True), beside], axis=1)
    porosity = agreement(table["PHIT"].to_numpy(), table["CORE_POROSITY"].to_numpy())
    log, core = (np.log10(table[name].where(table[name] > 0).to_numpy()) for name in ("PERM", "CORE_PERMEABILITY"))
    permeability = agreement(log, core)
    if porosity:
        reason = f"the mean over {porosity.count} plugs, RMSE {porosity.rmse:.3f}; the logs are not adjusted to them"
        pick = Pick(round(porosity.bias, 3), "picked", reason, warning=abs(porosity.bias) > _CORE_BIAS)
        formation.note("PHIT less core porosity", pick, "matrix_density", ["PHIT"])
    for interval in formation.intervals:
        if interval.settings.core_shift_m:
            formation.note_setting("core_shift_m", "", ["PERM"], interval)
    return table, {
        "porosity": porosity and asdict(porosity),
        "log10_permeability": permeability and asdict(permeability),
    }


def _fraction(name: str, description: str, *sources: str, published: bool = True) -> Column:
    return Column(name, "fraction", description, physical=(0, 1), required=False, published=published, sources=sources)


def _label(name: str, description: str, *sources: str, published: bool = True) -> Column:
    return Column(name, "", description, "text", required=False, published=published, sources=sources)


def _working(name: str, unit: str, description: str, low: float | None = None) -> Column:
    return Column(name, unit, description, physical=(low, None), required=False, published=False)


_PHIT = Column(
    "PHIT", "fraction", "total porosity, with the shale's bound water", physical=(0, 0.6), required=False,
    sources=("RHOB", "NPHI", "DT", "VSH", "LITHOLOGY"),
)  # fmt: skip
_PHIE = _fraction("PHIE", "effective porosity", "PHIT", "VSH")
_PERM = Column("PERM", "mD", "permeability, from a fit to core", physical=(0, 1e6), required=False, sources=("PHIE",))

STAGE = Stage(
    name="petrophysics",
    scope="well",
    description="Find shale volume, porosity, water saturation and permeability.",
    compute=_compute,
    needs=("ingest", "qc"),
    uses=("facies", "field_parameters"),
    settings=("petrophysics",),
    tables=(
        Table(
            "logs",
            (
                Column("MD", "m", "measured depth"),
                _fraction("IGR", "gamma-ray index", "GR"),
                _fraction("VSH", "shale volume", "GR"),
                _label("VSH_METHOD", "the method behind VSH", "VSH"),
                _PHIT,
                _PHIE,
                _fraction("PHI_APPARENT", "porosity before the shale correction", "PHIT"),
                _label("PHIT_METHOD", "the method behind PHIT and PHIE", "PHIT"),
                Column("TEMPERATURE", "degC", "formation temperature", physical=(-10, 350), sources=("TVD",)),
                Column(
                    "RW",
                    "ohm.m",
                    "formation water resistivity",
                    physical=(1e-4, 1e4),
                    required=False,
                    sources=("TEMPERATURE",),
                ),
                Column(
                    "RMF",
                    "ohm.m",
                    "mud filtrate resistivity",
                    physical=(1e-4, 1e5),
                    required=False,
                    sources=("TEMPERATURE",),
                ),
                _label("RW_ORIGIN", "setting, picked, file, guessed, borrowed or assumed", "RW"),
                _fraction("SW", "water saturation, of the porosity that SW_POROSITY names", "RT", "PHIT", "PHIE", "RW"),
                _fraction("SXO", "water saturation of the flushed zone", "RXO", "PHIT", "PHIE", "RMF"),
                _label("SW_METHOD", "the method behind SW and SXO", "SW"),
                _label("SW_POROSITY", "the porosity that they took: PHIT or PHIE", "SW"),
                _PERM,
                _working("SHALE_INDEX", "", "what the shale method started from, not clipped"),
                _label("BASELINE_ORIGIN", "the less trustworthy origin of the two baselines", published=False),
                _working("MATRIX_DENSITY", "g/cm3", "grain density", 2),
                _fraction("SHALE_POROSITY", "total porosity of shale", published=False),
                _working("SHALE_RESPONSE", "fraction", "what the porosity method reads in shale"),
                _working("RESISTIVITY", "ohm.m", "the resistivity behind SW", 0),
                _working("SHALE_RESISTIVITY", "ohm.m", "resistivity of shale", 0),
                *(_working(f"ARCHIE_{key.upper()}", "", f"Archie's {key}", 0) for key in ("a", "m", "n")),
                Column(
                    "RW_FROM_RWA", "", "whether Rw rests on porosity and m", "bool", required=False, published=False
                ),
                Column("RW_DOUBTED", "", "whether Rw came with a warning", "bool", required=False, published=False),
                Column("SW_LIMITED", "", "whether bound water limits SW", "bool", required=False, published=False),
            ),
            rising="MD",
            relations=(Relation("PHIE", "<=", "PHIT"),),
            coverage=(Coverage(("VSH", "PHIT")),),
            result="logs",
        ),
        Table(
            "core",
            (
                Column("MD", "m", "the plug's depth, shifted to the logs"),
                Column("ZONE", "", "the zone", "text"),
                Column("ROCK", "", "clastic or carbonate", "text"),
                _fraction("CORE_POROSITY", "the plug's porosity"),
                _fraction("CORE_PHIE", "the same, less the shale's bound water"),
                Column("CORE_PERMEABILITY", "mD", "the plug's permeability", physical=(0, None)),
                _PHIT,
                _PHIE,
                _PERM,
            ),
            required=False,
            result="core_against_logs",
        ),
    ),
)
