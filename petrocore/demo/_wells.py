"""The synthetic wells: where they go, what is true along them and what was recorded."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.demo import _tools
from petrocore.demo._earth import Earth, map_azimuth, overburden_time, to_map
from petrocore.demo._rock import BRINE, GAS, SEA_BED_M, Rock
from petrocore.demo._stratigraphy import LITHOLOGIES, ZONE_NAMES
from petrocore.demo._well_plans import PLANS, WellPlan

MAX_SHALE = 0.4
MIN_POROSITY = 0.06
MAX_SATURATION = 0.5
"""The cut-offs of the true net and pay."""

_LONGEST_M = 3600
_KICK_OFF_M = 600
_BUILD_M = 600
"""Along the hole: a deviated well builds its angle over this length, and then holds it."""
_STATION_SPACING_M = 30
_CHECKSHOT_SPACING_M = 60
_SHALLOW_CHECKSHOTS_M = (400, 700, 1000)
_CASING_ROWS_INTO_SEAL = 200
_PADDED_ROWS = 500
_CYCLE_SKIPS = 6
_HEIGHTS_ON_TOOL_STRING_M = ((["GR"], 9), (["DT", "DTS"], 6), (["NPHI"], 4), (["RHOB", "DRHO", "PEF", "CALI"], 2))
"""The tools hang one above another, so each one's last reading is at a different depth."""
_PLUG_ROWS = slice(20, 380, 4)
"""From the top of each reservoir: a plug every two feet, over 55 m."""


@dataclass(frozen=True)
class SyntheticWell:
    name: str
    plan: WellPlan
    x: float
    y: float
    kb_m: float
    water_depth_m: float
    logs: pd.DataFrame
    """As recorded, faults included, in the standard names and units."""
    truth: pd.DataFrame
    """A row for each of the logs'. SW is of the total porosity, SW_EFFECTIVE of the effective."""
    survey: pd.DataFrame | None
    tops: pd.DataFrame
    checkshots: pd.DataFrame | None
    core: pd.DataFrame | None
    lithology: pd.DataFrame | None

    @property
    def blind(self) -> bool:
        return self.plan.blind


def drill(earth: Earth, number: int, random: np.random.Generator) -> SyntheticWell:
    """Well ``number``, from 0. Past the eighth, the plans repeat as vertical wells at random places."""
    plan = _locate(random, number)
    kb_m = round(random.uniform(22, 32), 1)
    md, inclination, tvd, reach = _trajectory(plan)
    tvdss = tvd - kb_m
    first_reading_m = random.uniform(1230, 1290)
    last_reading_m = random.uniform(2830, 2900)
    logged = (tvdss > first_reading_m) & (tvdss < last_reading_m)

    u = plan.u + reach[logged] * np.cos(np.radians(plan.direction))
    v = plan.v + reach[logged] * np.sin(np.radians(plan.direction))
    rock, truth = _truth(earth, random, md[logged], u, v, tvdss[logged])
    truth.insert(1, "TVD", tvd[logged])
    logs = _record(earth, random, plan, rock, truth)

    stations = np.arange(0, md[logged][-1] + _STATION_SPACING_M, _STATION_SPACING_M)
    survey = pd.DataFrame(
        {"MD": stations, "INCLINATION": np.interp(stations, md, inclination), "AZIMUTH": map_azimuth(plan.direction)}
    )
    x, y = to_map(np.asarray(plan.u), np.asarray(plan.v))
    tops = truth.loc[truth["ZONE"] != truth["ZONE"].shift(), ["ZONE", "MD"]].reset_index(drop=True)
    return SyntheticWell(
        name=f"SYN-{number + 1}",
        plan=plan,
        x=round(float(x), 1),
        y=round(float(y), 1),
        kb_m=kb_m,
        water_depth_m=SEA_BED_M,
        logs=logs,
        truth=truth,
        survey=survey if plan.inclination else None,
        tops=tops,
        checkshots=_checkshots(random, md, tvdss, truth) if plan.checkshots else None,
        core=_core(random, rock, truth) if plan.cored else None,
        lithology=_description(truth) if plan.described else None,
    )


def true_zones(well: SyntheticWell) -> pd.DataFrame:
    """Thicknesses in metres, along the hole and vertical, and the averages of the pay."""
    rows = []
    truth = well.truth.assign(HEIGHT=np.gradient(well.truth["TVD"]))
    for name, zone in truth.groupby("ZONE", sort=False):
        pay = zone[zone["PAY"]]
        row = {"WELL": well.name, "ZONE": name, "top_md": zone["MD"].min(), "base_md": zone["MD"].max() + _tools.STEP_M}
        for label, part in (("gross", zone), ("net", zone[zone["NET"]]), ("pay", pay)):
            row |= {f"{label}_md": len(part) * _tools.STEP_M, f"{label}_tvd": part["HEIGHT"].sum()}
        saturation = np.average(pay["SW"], weights=pay["PHIT"]) if len(pay) else np.nan
        rows.append(row | {"pay_phie": pay["PHIE"].mean(), "pay_sw": saturation})
    return pd.DataFrame(rows)


def _locate(random: np.random.Generator, number: int) -> WellPlan:
    """The plan, with the well head where it ended up."""
    plan = PLANS[number % len(PLANS)]
    u, v = random.uniform(-40, 40, 2) + np.array([plan.u, plan.v])
    if number < len(PLANS):
        return replace(plan, u=u, v=v)
    u, v = random.uniform(100, 2350, 2)
    return replace(plan, u=u, v=v, inclination=0, remark="An infill well")


def _trajectory(plan: WellPlan) -> tuple[Floats, Floats, Floats, Floats]:
    """At each step of the logs, by the average angle: measured depth, inclination, vertical depth and reach."""
    md = _tools.STEP_M * np.arange(round(_LONGEST_M / _tools.STEP_M), dtype=np.float64)
    inclination = plan.inclination * np.clip((md - _KICK_OFF_M) / _BUILD_M, 0, 1)
    angle = np.radians((inclination[1:] + inclination[:-1]) / 2)
    tvd = np.append(0, np.cumsum(_tools.STEP_M * np.cos(angle)))
    reach = np.append(0, np.cumsum(_tools.STEP_M * np.sin(angle)))
    return md, inclination, tvd, reach


def _truth(
    earth: Earth, random: np.random.Generator, md: Floats, u: Floats, v: Floats, depth: Floats
) -> tuple[Rock, pd.DataFrame]:
    shale_laminae = 0.5 * _tools.wander(random, len(md), 0.6)
    pore_laminae = 0.25 * _tools.wander(random, len(md), 0.6)
    rock, layer = earth.along(u, v, depth, shale_laminae, pore_laminae)
    vp, vs = rock.velocities(earth.parameters)
    density = rock.density(rock.water)
    x, y = to_map(u, v)
    net = (rock.shale <= MAX_SHALE) & (rock.pores >= MIN_POROSITY)
    columns = {
        "MD": md,
        "TVDSS": depth,
        "X": x,
        "Y": y,
        "TWT": _times(earth, u, v, depth),
        "ZONE": np.array(ZONE_NAMES)[earth.position[layer].astype(int)],
        "LITHOLOGY": np.array([bed.name for bed in LITHOLOGIES])[earth.lithology[layer]],
        "FLUID": np.select([rock.water > 0.999, rock.hydrocarbon.bulk == GAS.bulk], ["water", "gas"], "oil"),
        "VSH": rock.shale,
        "PHIT": rock.porosity,
        "PHIE": rock.pores,
        "SW": rock.total_water,
        "SW_EFFECTIVE": rock.water,
        "PERM": rock.permeability(),
        "TEMPERATURE": earth.parameters.temperature(depth),
        "RW": earth.parameters.brine_resistivity(depth),
        "VP": vp,
        "VS": vs,
        "RHO": density,
        "AI": vp * density,
        "NET": net,
        "PAY": net & (rock.total_water <= MAX_SATURATION),
    }
    return rock, pd.DataFrame(columns)


def _times(earth: Earth, u: Floats, v: Floats, depth: Floats) -> Floats:
    """Vertical two-way time at each point, blended from columns of the earth spaced along the path."""
    is_deviated = np.ptp(u) + np.ptp(v) > 0
    stations = np.linspace(0, len(depth) - 1, 24 if is_deviated else 2).astype(int)
    rock, _, bounds_ms = earth.columns(u[stations], v[stations])
    middles_ms = (bounds_ms[:, 1:] + bounds_ms[:, :-1]) / 2
    times_ms = np.zeros(len(depth))
    for station, at_station in enumerate(np.eye(len(stations))):
        weight = np.interp(np.arange(len(depth)), stations, at_station)
        times_ms += weight * np.interp(depth, rock.depth[station], middles_ms[station])
    return times_ms


def _record(earth: Earth, random: np.random.Generator, plan: WellPlan, rock: Rock, truth: pd.DataFrame) -> pd.DataFrame:
    """The logs. Where they are spoilt is added to ``truth``."""
    rows = np.arange(len(truth))
    casing_row = np.argmax(truth["ZONE"] == "Seal") + _CASING_ROWS_INTO_SEAL
    bit_size = np.where(rows < casing_row, 12.25, 8.5)
    washout = _tools.washouts(random, rock, plan.washouts)
    skips = _tools.cycle_skips(random, len(rows), _CYCLE_SKIPS)
    logs = _tools.measure(random, rock, earth.parameters, bit_size, washout, skips)
    for curves, height_m in _HEIGHTS_ON_TOOL_STRING_M:
        logs.loc[rows >= len(rows) - round(height_m / _tools.STEP_M), curves] = np.nan
    padded = plan.padded & (rows < _PADDED_ROWS)
    padded_curves = ["RHOB", "DRHO", "NPHI"]
    logs.loc[padded, padded_curves] = logs[padded_curves].to_numpy()[_PADDED_ROWS]

    truth["WASHOUT"] = washout
    truth["CYCLE_SKIP"] = skips
    truth["PADDED"] = padded
    logs.insert(0, "MD", truth["MD"])
    return logs.drop(columns=list(plan.missing))


def _checkshots(random: np.random.Generator, md: Floats, depth: Floats, truth: pd.DataFrame) -> pd.DataFrame:
    logged_levels = np.arange(truth["MD"].iloc[0] + 5, truth["MD"].iloc[-1], _CHECKSHOT_SPACING_M).round()
    levels = np.concatenate([_SHALLOW_CHECKSHOTS_M, logged_levels])
    tvdss = np.interp(levels, md, depth)
    above_logs = levels <= _SHALLOW_CHECKSHOTS_M[-1]
    times_ms = np.where(above_logs, overburden_time(tvdss), np.interp(levels, truth["MD"], truth["TWT"]))
    static_ms = random.normal(0, 1)
    errors_ms = static_ms + random.normal(0, 0.5, len(levels))
    return pd.DataFrame({"MD": levels, "TVDSS": tvdss, "TWT": times_ms + errors_ms})


def _core(random: np.random.Generator, rock: Rock, truth: pd.DataFrame) -> pd.DataFrame:
    cores = [np.flatnonzero(truth["ZONE"] == zone)[_PLUG_ROWS] for zone in ("Sandstone", "Carbonate")]
    plugs = np.concatenate(cores)
    wet_density = rock.density(np.ones(len(truth)))
    grain_density = (wet_density - BRINE.density * rock.porosity) / (1 - rock.porosity)
    columns = {
        "MD": truth["MD"].to_numpy()[plugs],
        "POROSITY": np.maximum(rock.porosity[plugs] + random.normal(0, 0.008, len(plugs)), 0.005),
        "PERMEABILITY": rock.permeability()[plugs] * 10 ** random.normal(0, 0.25, len(plugs)),
        "GRAIN_DENSITY": grain_density[plugs] + random.normal(0, 0.006, len(plugs)),
    }
    return pd.DataFrame(columns)


def _description(truth: pd.DataFrame) -> pd.DataFrame:
    beds = truth[truth["LITHOLOGY"] != truth["LITHOLOGY"].shift()]
    bounds = np.append(beds["MD"], truth["MD"].iloc[-1]).round(1)
    return pd.DataFrame({"TOP": bounds[:-1], "BASE": bounds[1:], "LITHOLOGY": beds["LITHOLOGY"].to_numpy()})
