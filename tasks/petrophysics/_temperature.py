"""Formation temperature along one well."""

import numpy as np

from petrocore.common.arrays import Floats
from tasks.petrophysics._formation import Formation, Pick, rounded

_USUAL_GRADIENT = 30.0
_BELIEVABLE_GRADIENTS = (10.0, 90.0)
_CURVES = ("TEMPERATURE",)


def pick_temperature(formation: Formation, field_gradient: float | None) -> tuple[Floats, float | None]:
    """In degrees Celsius, with the gradient in degrees per km if the well's own data gave one."""
    burial = np.maximum(formation.curve("TVD") - _ground(formation), 0) / 1000
    logged, temperature, measured = formation.curve("TEMP"), np.empty(burial.size), None
    for interval in formation.intervals:
        surface = formation.setting("surface_temperature_c", interval) or _surface(formation)
        gradient = formation.setting("temperature_gradient_c_per_km", interval)
        if not gradient and (bottom := formation.setting("bottom_hole_temperature_c", interval)):
            value = max(_gradient(bottom.value, surface.value, _total_depth(formation, burial)), 0.0)
            gradient = Pick(value, "setting", f"from bottom_hole_temperature_c, {bottom.reason}")
        rows, from_log = interval.rows, False
        if not gradient:
            measured = measured or _measured(formation, surface.value, burial, field_gradient)
            gradient, from_log = measured, measured.origin == "picked"
        formation.note("surface_temperature_c", surface, "surface_temperature_c", _CURVES, interval)
        formation.note("temperature_gradient_c_per_km", gradient, "temperature_gradient_c_per_km", _CURVES, interval)
        line = surface.value + gradient.value * burial[rows]
        temperature[rows] = np.where(from_log & np.isfinite(logged[rows]), logged[rows], line)
    own = measured.value if measured and measured.origin in ("picked", "file") else None
    return np.clip(temperature, -10, 350), own


def _ground(formation: Formation) -> float:
    """The vertical depth of the ground or the sea bed."""
    header = formation.header
    if header["kb_m"] is None:
        return float(header["water_depth_m"] or 0)
    if header["water_depth_m"]:
        return float(header["kb_m"] + header["water_depth_m"])
    return float(np.clip(header["kb_m"] - header["parameters"].get("GROUND_LEVEL", header["kb_m"]), 0, 30))


def _surface(formation: Formation) -> Pick:
    if formation.header["water_depth_m"]:
        return Pick(5.0, "assumed", "a usual sea bed")
    stated = formation.header["parameters"].get("SURFACE_TEMPERATURE")
    if stated is not None and -20 <= stated <= 50:
        return Pick(rounded(stated), "file", "from the log's header")
    return Pick(20.0, "assumed", "a usual yearly mean on land; no water depth is known")


def _total_depth(formation: Formation, burial: Floats) -> float:
    """In km below the ground. Beyond the logs, the hole is taken to go on as it was going."""
    depth, stated = formation.curve("MD"), formation.header["parameters"].get("TD")
    if not stated or depth.size < 2:
        return float(burial[-1])
    beyond = max(stated - depth[-1], 0) * (burial[-1] - burial[-2]) / (depth[-1] - depth[-2])
    return float(np.interp(stated, depth, burial) + beyond)


def _gradient(temperature: float, surface: float, burial_km: float) -> float:
    return rounded((temperature - surface) / max(burial_km, 0.01))


def _measured(formation: Formation, surface: float, burial: Floats, field_gradient: float | None) -> Pick:
    logged, candidates = formation.curve("TEMP"), []
    if (known := np.isfinite(logged)).any():
        value = _gradient(np.median(logged[known]), surface, np.median(burial[known]))
        candidates.append(Pick(value, "picked", "from the temperature log, which is itself used where it has values"))
    if (bottom := formation.header["parameters"].get("BHT")) is not None:
        value = _gradient(bottom, surface, _total_depth(formation, burial))
        candidates.append(Pick(value, "file", "from the header's bottom-hole temperature, as logged"))
    low, high = _BELIEVABLE_GRADIENTS
    for pick in candidates:
        if low <= pick.value <= high:
            return pick
    lacking = (
        f"the well's own temperature implies {candidates[0].value:g} degC/km, which is not believed"
        if candidates
        else "the well gives no temperature"
    )
    if field_gradient:
        return Pick(field_gradient, "borrowed", f"{lacking}, so the median of the field's wells is used")
    return Pick(_USUAL_GRADIENT, "assumed", f"{lacking}, so a usual gradient is taken")
