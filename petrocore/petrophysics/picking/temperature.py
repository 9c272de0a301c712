"""Formation temperature along one well, in degrees Celsius. Gradients are in degrees per km."""

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.well_header import WellHeader
from petrocore.petrophysics.formation.formation import Formation, Interval
from petrocore.petrophysics.formation.notes import Pick, rounded

_USUAL_GRADIENT = 30.0
_BELIEVABLE_GRADIENTS = (10.0, 90.0)
"""From a cold craton or thick salt to an active rift."""
_USUAL_SEA_BED = 5.0
_USUAL_LAND = 20.0
_BELIEVABLE_SURFACE = (-20, 50)
_POSSIBLE_TEMPERATURES = (-10, 350)
_HIGHEST_RIG_FLOOR_M = 30
_CURVES = ("TEMPERATURE",)


def pick_temperature(formation: Formation, field_gradient: float | None) -> tuple[Floats, float | None]:
    """The temperature at each depth; and the gradient, if the well's own data gave one."""
    burial_km = np.maximum(formation.curve("TVD") - _ground_depth(formation.header), 0) / 1000
    logged = formation.curve("TEMP")
    temperature = np.empty(formation.size)
    estimated = None
    for interval in formation.intervals:
        rows = interval.rows
        surface = formation.setting("surface_temperature_c", interval) or _surface(formation.header)
        gradient = _set_gradient(formation, interval, surface.value, burial_km)
        if gradient is None:
            estimated = estimated or _estimated_gradient(formation, surface.value, burial_km, field_gradient)
            gradient = estimated
        formation.note("surface_temperature_c", surface, "surface_temperature_c", _CURVES, interval)
        formation.note("temperature_gradient_c_per_km", gradient, "temperature_gradient_c_per_km", _CURVES, interval)
        on_line = surface.value + gradient.value * burial_km[rows]
        log_is_believed = gradient.origin == "picked"
        temperature[rows] = np.where(log_is_believed & np.isfinite(logged[rows]), logged[rows], on_line)
    own_gradient = estimated.value if estimated and estimated.origin in ("picked", "file") else None
    return np.clip(temperature, *_POSSIBLE_TEMPERATURES), own_gradient


def _ground_depth(header: WellHeader) -> float:
    """The vertical depth of the ground or the sea bed."""
    if header.kb_m is None:
        return float(header.water_depth_m or 0)
    if header.water_depth_m:
        return header.kb_m + header.water_depth_m
    ground_level = header.parameters.get("GROUND_LEVEL", header.kb_m)
    return float(np.clip(header.kb_m - ground_level, 0, _HIGHEST_RIG_FLOOR_M))


def _surface(header: WellHeader) -> Pick:
    if header.water_depth_m:
        return Pick(_USUAL_SEA_BED, "assumed", "a usual sea bed")
    stated = header.parameters.get("SURFACE_TEMPERATURE")
    if stated is not None and _BELIEVABLE_SURFACE[0] <= stated <= _BELIEVABLE_SURFACE[1]:
        return Pick(rounded(stated), "file", "from the log's header")
    return Pick(_USUAL_LAND, "assumed", "a usual yearly mean on land; no water depth is known")


def _burial_at_total_depth(formation: Formation, burial_km: Floats) -> float:
    """In km. Beyond the logs, the hole is taken to go on as it was going."""
    depth = formation.curve("MD")
    total_depth = formation.header.parameters.get("TD")
    if not total_depth or depth.size < 2:
        return float(burial_km[-1])
    beyond_logs = max(total_depth - depth[-1], 0) * (burial_km[-1] - burial_km[-2]) / (depth[-1] - depth[-2])
    return float(np.interp(total_depth, depth, burial_km) + beyond_logs)


def _gradient(temperature: float, surface: float, burial_km: float) -> float:
    return rounded((temperature - surface) / max(burial_km, 0.01))


def _set_gradient(formation: Formation, interval: Interval, surface: float, burial_km: Floats) -> Pick | None:
    gradient = formation.setting("temperature_gradient_c_per_km", interval)
    bottom_hole = formation.setting("bottom_hole_temperature_c", interval)
    if gradient or not bottom_hole:
        return gradient
    value = max(_gradient(bottom_hole.value, surface, _burial_at_total_depth(formation, burial_km)), 0.0)
    return Pick(value, "setting", f"from bottom_hole_temperature_c, {bottom_hole.reason}")


def _estimated_gradient(formation: Formation, surface: float, burial_km: Floats, field_gradient: float | None) -> Pick:
    measured = _measured_gradients(formation, surface, burial_km)
    for pick in measured:
        if _BELIEVABLE_GRADIENTS[0] <= pick.value <= _BELIEVABLE_GRADIENTS[1]:
            return pick
    lacking = "the well gives no temperature"
    if measured:
        lacking = f"the well's own temperature implies {measured[0].value:g} degC/km, which is not believed"
    if field_gradient:
        return Pick(field_gradient, "borrowed", f"{lacking}, so the median of the field's wells is used")
    return Pick(_USUAL_GRADIENT, "assumed", f"{lacking}, so a usual gradient is taken")


def _measured_gradients(formation: Formation, surface: float, burial_km: Floats) -> list[Pick]:
    """The best first."""
    gradients = []
    logged = formation.curve("TEMP")
    known = np.isfinite(logged)
    if known.any():
        value = _gradient(np.median(logged[known]), surface, np.median(burial_km[known]))
        gradients.append(Pick(value, "picked", "from the temperature log, which is itself used where it has values"))
    bottom_hole = formation.header.parameters.get("BHT")
    if bottom_hole is not None:
        value = _gradient(bottom_hole, surface, _burial_at_total_depth(formation, burial_km))
        gradients.append(Pick(value, "file", "from the header's bottom-hole temperature, as logged"))
    return gradients
