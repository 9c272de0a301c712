"""Rw and Rmf as the settings or the log's header give them."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.well_header import WellHeader
from petrocore.petrophysics.equations.water import REFERENCE_TEMPERATURE, SATURATED_BRINE, arps
from petrocore.petrophysics.formation.formation import Formation, Interval
from petrocore.petrophysics.formation.notes import Pick, rounded

LOWEST_BELIEVABLE = 0.7 * SATURATED_BRINE
"""At the reference temperature. Lower than any brine is pyrite, a washout, a wrong porosity or a misprint."""
_HIGHEST_BELIEVABLE = 100
"""Fresher than river water."""


class Given(NamedTuple):
    pick: Pick
    resistivity: Floats
    """At the temperature of each of the interval's rows."""


def set_resistivity(
    formation: Formation, key: Literal["rw", "rmf"], interval: Interval, temperature: Floats
) -> Given | None:
    pick = formation.setting(key, interval)
    if pick is None:
        return None
    temperature = temperature[interval.rows]
    measured_at = getattr(interval.settings, f"{key}_temperature_c")
    if measured_at is None:
        return Given(pick, np.full(temperature.size, pick.value))
    reason = f"{pick.reason}, at {measured_at:g} degC, and carried to each depth by Arps' equation"
    return Given(replace(pick, reason=reason), arps(pick.value, measured_at, temperature))


def stated_resistivity(header: WellHeader, name: Literal["RW", "RMF"]) -> float | None:
    """At the reference temperature. Without its own temperature, a header's value is of no use."""
    resistivity = header.parameters.get(name)
    measured_at = header.parameters.get(f"{name}_TEMPERATURE")
    if not resistivity or measured_at is None or measured_at <= 0:
        return None
    at_reference = float(arps(resistivity, measured_at, REFERENCE_TEMPERATURE))
    return at_reference if LOWEST_BELIEVABLE < at_reference < _HIGHEST_BELIEVABLE else None


def given_filtrate(formation: Formation, interval: Interval, temperature: Floats) -> Given | None:
    setting = set_resistivity(formation, "rmf", interval, temperature)
    stated = stated_resistivity(formation.header, "RMF")
    if setting or not stated:
        return setting
    rmf = arps(stated, REFERENCE_TEMPERATURE, temperature[interval.rows])
    return Given(Pick(rounded(np.median(rmf)), "file", "from the log's header, by Arps' equation"), rmf)
