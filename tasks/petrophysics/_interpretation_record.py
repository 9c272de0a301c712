"""Say what one well's evaluation used: as decisions, and as the picks that the report draws."""

from dataclasses import asdict
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import sample_thickness
from petrocore.petrophysics import (
    DOUBTFUL,
    GAMMA_RAY_RESPONSES,
    HYDROCARBON_DENSITIES,
    NO_PORES,
    QUIET_CLAY,
    RADIOACTIVE_SAND,
    REFERENCE_TEMPERATURE,
    arps,
    curves_of,
    density_porosity,
    suggest_contact,
)
from tasks.petrophysics._formation import Formation, Interval, Pick, rounded, zone_names
from tasks.petrophysics._interpretation import Interpretation
from tasks.petrophysics._matrix_picks import neutron_matrix

_STAND_INS = {
    RADIOACTIVE_SAND: Pick(None, "default", "where neutron, density and resistivity all deny the gamma ray's shale"),
    QUIET_CLAY: Pick(None, "default", "where neutron and density show wet clay that the gamma ray misses"),
    "sp": Pick(
        None, "guessed", "where there is nothing better; sands are taken to deflect to the negative, which is false "
        "in salt mud or very fresh water, and tight rock reads as shale", warning=True,
    ),
}  # fmt: skip


def note_methods(formation: Formation, found: Interpretation) -> None:
    """Record each method and parameter, for the intervals in which it is used and no others."""
    _note_radioactive_sand(formation, found)
    for place, interval in enumerate(formation.intervals):
        used = _note_shale(formation, found, interval)
        for key, curve in (*_note_porosity(formation, found, interval), *_note_saturation(formation, found, interval)):
            used.append((key, curve))
        for key in dict(used):
            curves = list(dict.fromkeys(curve for name, curve in used if name == key))
            pick = neutron_matrix(formation, interval) if key == "neutron_matrix" else found.choices[key][place]
            known = isinstance(pick.value, str | list) or np.isfinite(pick.value)
            formation.note(key, pick if known else Pick(None, pick.origin, pick.reason, True), key, curves, interval)


_Used = list[tuple[str, str]]
"""Picked parameters, each with a curve that it bears on."""


def _methods(labels: Any) -> list[str]:
    return sorted(set(labels) - {None})


def _note_shale(formation: Formation, found: Interpretation, interval: Interval) -> _Used:
    methods, wanted = _methods(found.shale.method[interval.rows]), interval.settings.shale_method
    used: _Used = []
    if methods:
        formation.note_setting("shale_method", "the cautious choice: every other gives less shale", ["VSH"], interval)
    if np.isfinite(formation.logs.gamma_ray[interval.rows]).any():
        used += [("gr_clean", "VSH"), ("gr_shale", "VSH")]
    for method in methods:
        if method != wanted:
            reason = "where it is the least" if wanted == "minimum" else f"where {wanted} lacks its curves"
            if method == "neutron" and wanted != "minimum":
                reason = "where the gamma ray looks clean but the neutron passes 0.5, as in wet clay, tuff or a cave"
            key = "gamma_ray_method" if method in GAMMA_RAY_RESPONSES else "shale_method"
            pick = _STAND_INS.get(method, Pick(None, "default", reason))
            formation.note(f"shale volume by {method}", pick, key, ["VSH"], interval)
        if method.startswith("neutron"):
            used += [("shale_neutron", "VSH"), ("neutron_matrix", "VSH")]
        if method == "neutron_density":
            used.append(("shale_density", "VSH"))
    return used


def _note_radioactive_sand(formation: Formation, found: Interpretation) -> None:
    logs, depth = formation.logs, formation.curve("MD")
    pores = density_porosity(logs.density, matrix_density=found.rock.matrix_density)
    # In very porous rock they cannot show it: young mud parts them little.
    looks_clean = (logs.neutron + found.rock.neutron_shift - pores < 0.03) & (pores > 0.1) & (logs.neutron < 0.35)
    disputed = looks_clean & (found.shale.volume > 0.4) & ~logs.density_doubtful
    if (metres := sample_thickness(depth)[disputed].sum()) >= 10:
        reason = (
            f"between {depth[disputed][0]:.0f} and {depth[disputed][-1]:.0f} m, neutron and density show clean porous "
            "rock where VSH is over 0.4, so net may be too low"
        )
        pick = Pick(round(metres), "picked", reason, warning=True)
        formation.note("metres of possible radioactive sand", pick, "shale_method", ["VSH"])


def _note_porosity(formation: Formation, found: Interpretation, interval: Interval) -> _Used:
    rows, settings = interval.rows, interval.settings
    labels = _methods(found.pores.method[rows])
    if not labels:
        return []
    formation.note_setting(
        "porosity_method", "density, with the neutron in gas; else sonic; else neutron", ["PHIT"], interval
    )
    for label in labels:
        if label != settings.porosity_method:
            pick = Pick(label, "default", "the best that each depth's curves allow; PHIT_METHOD says where")
            formation.note("porosity methods used", pick, "porosity_method", ["PHIT"], interval)
    methods = {label.removesuffix(DOUBTFUL) for label in labels} - {NO_PORES}
    logs = {log for method in methods for log in curves_of(method)}
    used = [("shale_porosity", "PHIE")]
    if settings.shale_porosity is None or any(method.startswith("neutron_density") for method in methods):
        used.append(("shale_density", "PHIE"))
    if "density" in logs:
        formation.note_setting("fluid_density", "fresh mud filtrate", ["PHIT"], interval)
    if "neutron" in logs:
        used += [("shale_neutron", "PHIT"), ("neutron_matrix", "PHIT")]
    if "slowness" in logs:
        used.append(("shale_slowness", "PHIT"))
        formation.note_setting("fluid_slowness", "fresh mud filtrate", ["PHIT"], interval)
    if "wyllie" in methods:
        formation.note_setting("compaction_correction", "Wyllie reads high in loose rock", ["PHIT"], interval)
        formation.note_setting("compaction_coefficient", "the middle of its range", ["PHIT"], interval)
    if settings.corrects_hydrocarbons and (found.fluids.water[rows] < 1).any():
        reason = "hydrocarbons left near the borehole make porosity read high; without RXO, Sxo = Sw^0.2"
        pick = formation.setting("hydrocarbon_correction", interval) or Pick(True, "default", reason)
        formation.note("hydrocarbon_correction", pick, "hydrocarbon_correction", ["PHIT"], interval)
        formation.note_setting("hydrocarbon", "gas where the neutron crosses well over, else oil", ["PHIT"], interval)
        usual = Pick(HYDROCARBON_DENSITIES["oil"], "default", f"live oil; {HYDROCARBON_DENSITIES['gas']} in gas")
        pick = formation.setting("hydrocarbon_density", interval) or usual
        formation.note("hydrocarbon_density", pick, "hydrocarbon_density", ["PHIT"], interval)
    return used


def _note_saturation(formation: Formation, found: Interpretation, interval: Interval) -> _Used:
    settings = interval.settings
    if np.isnan(found.fluids.water[interval.rows]).all():
        return []
    curves = ["SW", "SXO"]
    formation.note_setting("saturation_method", "it needs the fewest parameters", curves, interval)
    if settings.rw_method == "pickett" and "m" not in formation.origins.get(interval.zone, {}):
        formation.note_setting("m", "Archie's own value; no Pickett fit gives another", ["SW"], interval)
    if settings.saturation_method != "archie":
        formation.note(
            "saturation's porosity", Pick("PHIE", "default", "as its equation requires"), "", curves, interval
        )
        return [("rw", "RW"), ("rw", "SW"), ("shale_resistivity", "SW")]
    formation.note_setting("archie_porosity", "Archie takes PHIT, so SW includes bound water", curves, interval)
    if settings.saturation_takes_total:
        why = "SW is at least 1 - PHIE / PHIT" if settings.limits_by_bound_water else "a named equation is left plain"
        pick = formation.setting("bound_water_limit", interval) or Pick(settings.limits_by_bound_water, "default", why)
        formation.note("bound_water_limit", pick, "bound_water_limit", curves, interval)
    return [("rw", "RW"), ("rw", "SW")]


def zone_picks(formation: Formation, found: Interpretation) -> list[dict[str, Any]]:
    """For each zone, the median of each parameter, its origin, and a suggested contact."""
    zones, depth, rock = zone_names(formation.table), formation.curve("MD"), found.rock
    values = {key: value for key, value in vars(rock).items() if key != "without_pores"}
    values |= {"rw": found.rw, "rmf": found.rmf, "temperature": found.temperature}
    picks = []
    for zone in dict.fromkeys(interval.zone for interval in formation.intervals):
        rows = zones == zone
        # A zone's matrix and exponents are those of its reservoir rock, if it has any.
        clean = rows & (found.shale.volume < 0.4)
        typical = np.flatnonzero(clean if clean.any() else rows)
        typical = typical[:: typical.size // 200 + 1]
        places = [place for place, interval in enumerate(formation.intervals) if interval.zone == zone]
        settings = formation.intervals[places[0]].settings
        readings = [reading for place in places if (reading := found.readings[place])]
        lowest = min(readings, key=lambda reading: reading.resistivity, default=None)
        picks.append(
            {
                "zone": zone,
                "top_m": float(depth[rows][0]),
                "base_m": float(depth[rows][-1]),
                **{key: _middle(value[typical]) for key, value in values.items()},
                "fluid_density": settings.fluid_density,
                "saturation_porosity": "PHIT" if settings.saturation_takes_total else "PHIE",
                "has_saturation": bool(np.isfinite(found.fluids.water[rows]).any()),
                "lowest_rwa": lowest
                and rounded(float(arps(lowest.resistivity, REFERENCE_TEMPERATURE, lowest.temperature))),
                "contact": _contact(formation, found, rows, formation.intervals[places[0]]),
                "origins": formation.origins.get(zone, {}),
            }
        )
    return picks


def _middle(values: Floats) -> float | None:
    known = np.sort(values[np.isfinite(values)])
    return rounded(known[known.size // 2], 4) if known.size else None


def _contact(formation: Formation, found: Interpretation, rows: Mask, interval: Interval) -> dict[str, Any] | None:
    reservoir = rows & (found.shale.volume < 0.3) & (found.pores.effective > 0.08) & ~found.pores.doubtful
    if not (found.fluids.water[reservoir] < 0.5).any():
        return None
    # Other porosities are too rough to place a contact, unless they are most of what there is.
    methods = found.pores.method[reservoir]
    direct = np.isin(methods, [method for method in _methods(methods) if "density" in method])
    reservoir[reservoir] = direct | (direct.mean() < 0.2)
    depth, vertical = formation.curve("MD"), formation.curve("TVD")
    contact = suggest_contact(vertical[reservoir], found.fluids.water[reservoir], sample_thickness(depth)[reservoir])
    if contact is None:
        return None
    at = contact.depth or contact.hydrocarbons_down_to
    row = np.flatnonzero(reservoir)[np.argmin(np.abs(vertical[reservoir] - at))]
    below_sea = at + formation.curve("TVDSS")[row] - vertical[row]
    if contact.depth:
        name, reason = "suggested contact", "SW rises past 0.7 beneath the thickest hydrocarbon column"
    elif contact.water_up_to:
        name, reason = (
            "hydrocarbons down to",
            f"no reservoir rock lies between this and water at {contact.water_up_to:.1f} m",
        )
    else:
        name, reason = "hydrocarbons down to", "the zone shows no water beneath"
    formation.note(f"{interval.zone}: {name}", Pick(f"{at:.1f} m TVD", "picked", reason), "", [])
    return asdict(contact) | {
        "kind": "contact" if contact.depth else "down_to",
        "md_m": float(depth[row]),
        "tvd_m": at,
        "tvdss_m": float(below_sea) if np.isfinite(below_sea) else None,
    }
