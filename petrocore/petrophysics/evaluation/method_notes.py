"""Record each method and parameter, for the intervals in which it is used and no others."""

from collections import defaultdict

import numpy as np

from petrocore.common.runs import sample_thickness
from petrocore.petrophysics.equations.shale import GAMMA_RAY_RESPONSES
from petrocore.petrophysics.evaluation.interpretation import Interpretation
from petrocore.petrophysics.evaluation.porosity_methods import (
    DOUBTFUL,
    HYDROCARBON_DENSITIES,
    LOGS_OF_METHOD,
    NO_PORES,
    apparent_density_porosity,
)
from petrocore.petrophysics.evaluation.shale_log import MODEL, QUIET_CLAY, RADIOACTIVE_SAND
from petrocore.petrophysics.formation.formation import Formation, Interval
from petrocore.petrophysics.formation.lithology import WET_MUD_NEUTRON
from petrocore.petrophysics.formation.notes import Pick
from petrocore.petrophysics.formation.rows import Labels
from petrocore.petrophysics.picking.matrix import neutron_matrix

_Used = list[tuple[str, str]]
"""Picked parameters, each with a curve that it bears on."""

_STAND_INS = {
    MODEL: Pick(None, "default", "where the facies come from the model of the rock"),
    RADIOACTIVE_SAND: Pick(None, "default", "where neutron, density and resistivity all deny the gamma ray's shale"),
    QUIET_CLAY: Pick(None, "default", "where neutron and density show wet clay that the gamma ray misses"),
    "sp": Pick(
        None,
        "guessed",
        "where there is nothing better; sands are taken to deflect to the negative, which is false in salt mud or "
        "very fresh water, and tight rock reads as shale",
        warning=True,
    ),
}
_CLEAN_SEPARATION = 0.03
_POROUS = 0.1
_NET_SHALE = 0.4
_NOTABLE_DISPUTE_M = 10


def note_methods(formation: Formation, interpretation: Interpretation) -> None:
    _note_radioactive_sand(formation, interpretation)
    for place, interval in enumerate(formation.intervals):
        used = [
            *_note_shale(formation, interpretation, interval),
            *_note_porosity(formation, interpretation, interval),
            *_note_saturation(formation, interpretation, interval),
        ]
        curves_of: dict[str, list[str]] = defaultdict(list)
        for key, curve in dict.fromkeys(used):
            curves_of[key].append(curve)
        for key, curves in curves_of.items():
            pick = neutron_matrix(formation, interval) if key == "neutron_matrix" else interpretation.picks[key][place]
            if isinstance(pick.value, float) and not np.isfinite(pick.value):
                pick = Pick(None, pick.origin, pick.reason, warning=True)
            # Rw moves pay most, so each of its sources is told apart.
            formation.note(key, pick, key, curves, interval, keep_apart=key == "rw")


def _distinct(methods: Labels) -> list[str]:
    return sorted(set(methods) - {None})


def _note_radioactive_sand(formation: Formation, interpretation: Interpretation) -> None:
    logs = formation.logs
    depth = formation.curve("MD")
    porosity = apparent_density_porosity(logs, interpretation.rock, 1.0)
    separation = logs.neutron + interpretation.rock.neutron_shift - porosity
    looks_clean = (separation < _CLEAN_SEPARATION) & (porosity > _POROUS) & (logs.neutron < WET_MUD_NEUTRON)
    disputed = looks_clean & (interpretation.shale.volume > _NET_SHALE) & ~logs.density_doubtful
    metres = sample_thickness(depth)[disputed].sum()
    if metres >= _NOTABLE_DISPUTE_M:
        reason = (
            f"between {depth[disputed][0]:.0f} and {depth[disputed][-1]:.0f} m, neutron and density show clean porous "
            f"rock where VSH is over {_NET_SHALE}, so net may be too low"
        )
        pick = Pick(round(metres), "picked", reason, warning=True)
        formation.note("metres of possible radioactive sand", pick, "shale_method", ["VSH"])


def _note_shale(formation: Formation, interpretation: Interpretation, interval: Interval) -> _Used:
    methods = _distinct(interpretation.shale.method[interval.rows])
    asked_for = interval.settings.shale_method
    used: _Used = []
    if methods:
        formation.note_setting("shale_method", "the cautious choice: every other gives less shale", ["VSH"], interval)
    if np.isfinite(formation.logs.gamma_ray[interval.rows]).any():
        used += [("gr_clean", "VSH"), ("gr_shale", "VSH")]
    for method in methods:
        if method != asked_for:
            key = "gamma_ray_method" if method in GAMMA_RAY_RESPONSES else "shale_method"
            formation.note(f"shale volume by {method}", _why_stand_in(method, asked_for), key, ["VSH"], interval)
        if method in ("neutron", "neutron_density"):
            used += [("shale_neutron", "VSH"), ("neutron_matrix", "VSH")]
        if method == "neutron_density":
            used.append(("shale_density", "VSH"))
    return used


def _why_stand_in(method: str, asked_for: str) -> Pick:
    if method in _STAND_INS:
        return _STAND_INS[method]
    if asked_for == "minimum":
        return Pick(None, "default", "where it is the least")
    if method == "neutron":
        reason = "where the gamma ray looks clean but the neutron passes 0.5, as in wet clay, tuff or a cave"
        return Pick(None, "default", reason)
    return Pick(None, "default", f"where {asked_for} lacks its curves")


def _note_porosity(formation: Formation, interpretation: Interpretation, interval: Interval) -> _Used:
    settings = interval.settings
    labels = _distinct(interpretation.porosity.method[interval.rows])
    if not labels:
        return []

    def note_setting(key: str, why_default: str) -> None:
        formation.note_setting(key, why_default, ["PHIT"], interval)

    note_setting("porosity_method", "density, with the neutron in gas; else sonic; else neutron")
    for label in labels:
        if label != settings.porosity_method:
            pick = Pick(label, "default", "the best that each depth's curves allow; PHIT_METHOD says where")
            formation.note("porosity methods used", pick, "porosity_method", ["PHIT"], interval)
    methods = {label.removesuffix(DOUBTFUL) for label in labels} - {NO_PORES}
    logs_read = {log for method in methods for log in LOGS_OF_METHOD[method]}
    pairs_the_logs = any(len(LOGS_OF_METHOD[method]) == 2 for method in methods)

    used = [("shale_porosity", "PHIE")]
    if settings.shale_porosity is None or pairs_the_logs:
        used.append(("shale_density", "PHIE"))
    if "density" in logs_read:
        note_setting("fluid_density", "fresh mud filtrate")
    if "neutron" in logs_read:
        used += [("shale_neutron", "PHIT"), ("neutron_matrix", "PHIT")]
    if "slowness" in logs_read:
        used.append(("shale_slowness", "PHIT"))
        note_setting("fluid_slowness", "fresh mud filtrate")
    if "wyllie" in methods:
        note_setting("compaction_correction", "Wyllie reads high in loose rock")
        note_setting("compaction_coefficient", "the middle of its range")
    if methods != {"model"} and settings.corrects_hydrocarbons and (interpretation.fluids.sw[interval.rows] < 1).any():
        _note_hydrocarbon_correction(formation, interval)
    return used


def _note_hydrocarbon_correction(formation: Formation, interval: Interval) -> None:
    reason = "hydrocarbons left near the borehole make porosity read high; without RXO, Sxo = Sw^0.2"
    correction = formation.setting("hydrocarbon_correction", interval) or Pick(True, "default", reason)
    formation.note("hydrocarbon_correction", correction, "hydrocarbon_correction", ["PHIT"], interval)
    formation.note_setting("hydrocarbon", "gas where the neutron crosses well over, else oil", ["PHIT"], interval)
    usual = Pick(HYDROCARBON_DENSITIES["oil"], "default", f"live oil; {HYDROCARBON_DENSITIES['gas']} in gas")
    density = formation.setting("hydrocarbon_density", interval) or usual
    formation.note("hydrocarbon_density", density, "hydrocarbon_density", ["PHIT"], interval)


def _note_saturation(formation: Formation, interpretation: Interpretation, interval: Interval) -> _Used:
    settings = interval.settings
    if np.isnan(interpretation.fluids.sw[interval.rows]).all():
        return []
    curves = ["SW", "SXO"]
    used = [("rw", "RW"), ("rw", "SW")]
    formation.note_setting("saturation_method", "it needs the fewest parameters", curves, interval)
    if settings.rw_method == "pickett" and "m" not in formation.notes.origins.get(interval.zone, {}):
        formation.note_setting("m", "Archie's own value; no Pickett fit gives another", ["SW"], interval)
    if settings.saturation_method != "archie":
        pick = Pick("PHIE", "default", "as its equation requires")
        formation.note("saturation's porosity", pick, "", curves, interval)
        return [*used, ("shale_resistivity", "SW")]
    formation.note_setting("archie_porosity", "Archie takes PHIT, so SW includes bound water", curves, interval)
    if settings.saturation_takes_total:
        why = "SW is at least 1 - PHIE / PHIT" if settings.limits_by_bound_water else "a named equation is left plain"
        pick = formation.setting("bound_water_limit", interval) or Pick(settings.limits_by_bound_water, "default", why)
        formation.note("bound_water_limit", pick, "bound_water_limit", curves, interval)
    return used
