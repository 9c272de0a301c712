"""The mud filtrate's resistivity along one well: set, else from the header, else read in the flushed zone."""

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.petrophysics.equations.water import REFERENCE_TEMPERATURE, arps, clean_and_porous, low_end
from petrocore.petrophysics.formation.notes import Pick, rounded
from petrocore.petrophysics.parameters import ByDepth
from petrocore.petrophysics.picking.given_fluids import given_filtrate
from petrocore.petrophysics.picking.water_search import WaterSearch


def pick_rmf(search: WaterSearch, rw: Floats) -> Floats:
    """Rmf at each row; NaN where nothing gives it."""
    formation = search.formation
    rxo = formation.logs.flushed_resistivity
    rmf = np.full(formation.size, np.nan)
    if np.isnan(rxo).all():
        return rmf
    readings = _read_in_flushed_zone(search, rw)
    for interval in formation.intervals:
        rows = interval.rows
        given = given_filtrate(formation, interval, search.temperature)
        if given:
            pick = given.pick
            rmf[rows] = given.resistivity
        elif readings:
            _, nearest = min(readings, key=lambda reading: abs(reading[0] - interval.depth))
            rmf[rows] = arps(nearest, REFERENCE_TEMPERATURE, search.temperature[rows])
            reason = "the low end of phi^m RXO / a in the nearest clean rock"
            pick = Pick(rounded(np.median(rmf[rows])), "picked", reason)
        else:
            pick = Pick(None, "assumed", "neither the header nor any clean rock gives it, so there is no SXO")
        if np.isfinite(rxo[rows]).any():
            formation.note("rmf", pick, "rmf", ["SXO"], interval)
    return rmf


def _read_in_flushed_zone(search: WaterSearch, rw: Floats) -> ByDepth:
    """At the reference temperature. Residual hydrocarbons raise Rxo, so wet rock is preferred."""
    logs = search.formation.logs
    whole_well = slice(0, rw.size)
    clean = clean_and_porous(search.shale_volume, search.porosity, np.zeros(rw.size))
    apparent_rmf = np.where(clean, search.rwa(logs.flushed_resistivity, whole_well), np.nan)
    wet = search.rwa(logs.resistivity, whole_well) < 2 * arps(rw, search.temperature, REFERENCE_TEMPERATURE)
    return _low_ends(search, np.where(wet, apparent_rmf, np.nan)) or _low_ends(search, apparent_rmf)


def _low_ends(search: WaterSearch, apparent_rmf: Floats) -> ByDepth:
    readings = []
    for interval in search.formation.intervals:
        lowest = low_end(apparent_rmf[interval.rows], search.porosity[interval.rows])
        if lowest is not None:
            readings.append((interval.depth, float(np.median(apparent_rmf[interval.rows][lowest]))))
    return readings
