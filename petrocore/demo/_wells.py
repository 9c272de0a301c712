"""The synthetic wells: where they go, what is true along them and what was recorded."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.demo import _tools
from petrocore.demo._earth import LITHOLOGIES, ZONE_NAMES, Earth, map_azimuth, overburden_time, to_map
from petrocore.demo._rock import BRINE, GAS, SEA_BED_M, Rock

MAX_SHALE, MIN_POROSITY, MAX_SATURATION = 0.4, 0.06, 0.5
_KICK_OFF_M, _BUILD_M = 600, 600


@dataclass(frozen=True)
class WellPlan:
    u: float
    v: float
    remark: str
    missing: tuple[str, ...] = ("DTS",)
    inclination: float = 0
    direction: float = 0
    style: str = "metric"
    """How its log file is written."""
    washouts: int = 3
    padded: bool = False
    checkshots: bool = True
    cored: bool = False
    described: bool = False
    blind: bool = False


_ALL_BUT_GAMMA_AND_RESISTIVITY = ("CALI", "BS", "RHOB", "DRHO", "NPHI", "PEF", "DT", "DTS", "RXO")
PLANS = (
    WellPlan(1100, 1250, "On the crest, with every log, core and a description", (), cored=True, described=True),
    WellPlan(300, 400, "Deviated, and logged in feet", inclination=20, direction=45, style="feet"),
    WellPlan(1500, 2350, "Deviated, with shear, in kg/m3, us/m and percent", (), 24, 255, style="si"),
    WellPlan(300, 2000, "Down the flank, in a badly washed-out hole", washouts=12, cored=True),
    WellPlan(2130, 1100, "Beyond the fault, with no sonic log", ("DT", "DTS"), checkshots=False),
    WellPlan(1500, 150, "Deviated, with flat padding, and no PEF or check-shots", ("DTS", "PEF", "BS"), 16, 110,
             padded=True, checkshots=False, described=True),
    WellPlan(700, 1500, "An old well: gamma ray and resistivity, in a Portuguese spreadsheet",
             _ALL_BUT_GAMMA_AND_RESISTIVITY, style="portuguese", checkshots=False),
    WellPlan(1560, 1300, "The blind well: scored against, never fitted to", (), blind=True),
)  # fmt: skip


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
    plan = PLANS[number % len(PLANS)]
    u, v = random.uniform(-40, 40, 2) + np.array([plan.u, plan.v])
    if number >= len(PLANS):
        u, v = random.uniform(100, 2350, 2)
        plan = replace(plan, inclination=0, remark="An infill well")
    plan, kb = replace(plan, u=u, v=v), round(random.uniform(22, 32), 1)
    md = _tools.STEP_M * np.arange(round(3600 / _tools.STEP_M), dtype=np.float64)
    inclination = plan.inclination * np.clip((md - _KICK_OFF_M) / _BUILD_M, 0, 1)
    angle = np.radians((inclination[1:] + inclination[:-1]) / 2)
    tvd, reach = (np.append(0, np.cumsum(_tools.STEP_M * part)) for part in (np.cos(angle), np.sin(angle)))
    logged = (tvd - kb > random.uniform(1230, 1290)) & (tvd - kb < random.uniform(2830, 2900))
    direction = np.radians(plan.direction)
    path = u + reach[logged] * np.cos(direction), v + reach[logged] * np.sin(direction)
    stations = np.arange(0, md[logged][-1] + 30, 30)
    survey = pd.DataFrame(
        {"MD": stations, "INCLINATION": np.interp(stations, md, inclination), "AZIMUTH": map_azimuth(plan.direction)}
    )
    rock, truth = _truth(earth, random, md[logged], *path, tvd[logged] - kb)
    truth.insert(1, "TVD", tvd[logged])
    logs = _record(earth, random, plan, rock, truth)
    x, y = to_map(u, v)
    tops = truth.loc[truth["ZONE"] != truth["ZONE"].shift(), ["ZONE", "MD"]].reset_index(drop=True)
    return SyntheticWell(
        name=f"SYN-{number + 1}",
        plan=plan,
        x=round(float(x), 1),
        y=round(float(y), 1),
        kb_m=kb,
        water_depth_m=SEA_BED_M,
        logs=logs,
        truth=truth,
        survey=survey if plan.inclination else None,
        tops=tops,
        checkshots=_checkshots(random, md, tvd - kb, truth) if plan.checkshots else None,
        core=_core(random, rock, truth) if plan.cored else None,
        lithology=_description(truth) if plan.described else None,
    )


def true_zones(well: SyntheticWell) -> pd.DataFrame:
    """Thicknesses in metres, along the hole and vertical, and the averages of the pay."""
    rows = []
    for name, zone in well.truth.assign(HEIGHT=np.gradient(well.truth["TVD"])).groupby("ZONE", sort=False):
        pay = zone[zone["PAY"]]
        row = {"WELL": well.name, "ZONE": name, "top_md": zone["MD"].min(), "base_md": zone["MD"].max() + _tools.STEP_M}
        for label, part in (("gross", zone), ("net", zone[zone["NET"]]), ("pay", pay)):
            row |= {f"{label}_md": len(part) * _tools.STEP_M, f"{label}_tvd": part["HEIGHT"].sum()}
        saturation = np.average(pay["SW"], weights=pay["PHIT"]) if len(pay) else np.nan
        rows.append(row | {"pay_phie": pay["PHIE"].mean(), "pay_sw": saturation})
    return pd.DataFrame(rows)


def _truth(
    earth: Earth, random: np.random.Generator, md: Floats, u: Floats, v: Floats, depth: Floats
) -> tuple[Rock, pd.DataFrame]:
    laminae = np.array([size * _tools.wander(random, len(md), 0.6) for size in (0.5, 0.25)])
    rock, layer = earth.along(u, v, depth, laminae)
    (vp, vs), density, (x, y) = rock.velocities(earth.parameters), rock.density(rock.water), to_map(u, v)
    net = (rock.shale <= MAX_SHALE) & (rock.pores >= MIN_POROSITY)
    columns = {
        "MD": md, "TVDSS": depth, "X": x, "Y": y, "TWT": _times(earth, u, v, depth),
        "ZONE": np.array(ZONE_NAMES)[earth.position[layer].astype(int)],
        "LITHOLOGY": np.array([each.name for each in LITHOLOGIES])[earth.lithology[layer]],
        "FLUID": np.select([rock.water > 0.999, rock.hydrocarbon.bulk == GAS.bulk], ["water", "gas"], "oil"),
        "VSH": rock.shale, "PHIT": rock.porosity, "PHIE": rock.pores, "SW": rock.total_water,
        "SW_EFFECTIVE": rock.water, "PERM": rock.permeability(), "TEMPERATURE": earth.parameters.temperature(depth),
        "RW": earth.parameters.brine_resistivity(depth), "VP": vp, "VS": vs, "RHO": density, "AI": vp * density,
        "NET": net, "PAY": net & (rock.total_water <= MAX_SATURATION),
    }  # fmt: skip
    return rock, pd.DataFrame(columns)


def _times(earth: Earth, u: Floats, v: Floats, depth: Floats) -> Floats:
    """Vertical two-way time at each point, blended from columns of the earth spaced along the path."""
    stations = np.linspace(0, len(depth) - 1, 24 if np.ptp(u) + np.ptp(v) else 2).astype(int)
    rock, _, bounds = earth.columns(u[stations], v[stations])
    weights = (np.interp(np.arange(len(depth)), stations, row) for row in np.eye(len(stations)))
    times = (np.interp(depth, z, t) for z, t in zip(rock.depth, (bounds[:, 1:] + bounds[:, :-1]) / 2, strict=True))
    return np.asarray(sum(weight * time for weight, time in zip(weights, times, strict=True)))


def _record(earth: Earth, random: np.random.Generator, plan: WellPlan, rock: Rock, truth: pd.DataFrame) -> pd.DataFrame:
    """The logs. Where they are spoilt is added to ``truth``."""
    rows = np.arange(len(truth))
    bit_size = np.where(rows < np.argmax(truth["ZONE"] == "Seal") + 200, 12.25, 8.5)
    washout, skips = _tools.washouts(random, rock, plan.washouts), _tools.cycle_skips(random, len(rows), 6)
    logs = _tools.measure(random, rock, earth.parameters, bit_size, washout, skips)
    # The tools hang one above another, so each one's last reading is at a different depth.
    for curves, short_m in ((["GR"], 9), (["DT", "DTS"], 6), (["NPHI"], 4), (["RHOB", "DRHO", "PEF", "CALI"], 2)):
        logs.loc[rows >= len(rows) - round(short_m / _tools.STEP_M), curves] = np.nan
    padded = plan.padded & (rows < 500)
    logs.loc[padded, ["RHOB", "DRHO", "NPHI"]] = logs[["RHOB", "DRHO", "NPHI"]].to_numpy()[500]
    truth["WASHOUT"], truth["CYCLE_SKIP"], truth["PADDED"] = washout, skips, padded
    logs.insert(0, "MD", truth["MD"])
    return logs.drop(columns=list(plan.missing))


def _checkshots(random: np.random.Generator, md: Floats, depth: Floats, truth: pd.DataFrame) -> pd.DataFrame:
    levels = np.concatenate([[400, 700, 1000], np.arange(truth["MD"].iloc[0] + 5, truth["MD"].iloc[-1], 60).round()])
    below_sea = np.interp(levels, md, depth)
    times = np.where(levels <= 1000, overburden_time(below_sea), np.interp(levels, truth["MD"], truth["TWT"]))
    errors = random.normal(0, 1) + random.normal(0, 0.5, len(levels))
    return pd.DataFrame({"MD": levels, "TVDSS": below_sea, "TWT": times + errors})


def _core(random: np.random.Generator, rock: Rock, truth: pd.DataFrame) -> pd.DataFrame:
    cores = [np.flatnonzero(truth["ZONE"] == zone)[20:380:4] for zone in ("Sandstone", "Carbonate")]
    plugs = np.concatenate(cores)
    grain_density = (rock.density(np.ones(len(truth))) - BRINE.density * rock.porosity) / (1 - rock.porosity)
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
