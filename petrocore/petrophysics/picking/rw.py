"""Rw along one well: set, else read in a water leg, else borrowed, else assumed."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.petrophysics.equations.water import REFERENCE_TEMPERATURE, SEA_WATER, arps
from petrocore.petrophysics.formation.formation import Formation, Interval
from petrocore.petrophysics.formation.notes import Pick, rounded
from petrocore.petrophysics.formation.zones import zone_in_field
from petrocore.petrophysics.parameters import FieldParameters, SharedWater, WaterReading
from petrocore.petrophysics.picking.given_fluids import Given, set_resistivity, stated_resistivity
from petrocore.petrophysics.picking.water_legs import FRESH, NEARBY_M, SAME_WATER, water_legs, wetter_neighbour
from petrocore.petrophysics.picking.water_search import WaterSearch

_HOW = {
    "rwa": "the low end of Rwa in clean porous rock, taken to be wet",
    "pickett": "the water line of a Pickett plot",
    "sp": "from the static SP and Rmf",
}
_METHOD_NEEDS = {"sp": "SP in both clean rock and shale, and Rmf", "pickett": "a water line over a range of porosity"}
_NO_READING = "no clean porous rock gives it here"
# The usual cut-offs of net rock. A doubt about Rw matters only in an interval that has some.
_NET_SHALE = 0.4
_NET_POROSITY = 0.06
_FEWEST_NET_SAMPLES = 10
_SAMPLES_OF_FIELD_WATER = 1000
"""The field's water counts as a reading of many samples, so that it can overrule its neighbours."""


@dataclass(frozen=True)
class WaterPicks:
    rw: Floats
    """At each row, at its own temperature."""
    m: Floats
    """With any that a Pickett fit gave."""
    by_interval: list[Pick]


class _Estimate(NamedTuple):
    pick: Pick
    """Rw at the reference temperature."""
    m: float | None = None
    """The m that goes with it, if that was fitted too."""


class _KnownWater(NamedTuple):
    distance_m: float
    resistivity: float
    source: str
    m: float | None


def pick_rw(search: WaterSearch, readings: list[WaterReading | None], field: FieldParameters) -> WaterPicks:
    formation = search.formation
    intervals = formation.intervals
    shared = [_field_water(field, interval, own) for interval, own in zip(intervals, readings, strict=True)]
    in_well = [water for water in map(_best_known, intervals, readings, shared) if water]
    picks = WaterPicks(np.empty(formation.size), search.picks.rock.m.copy(), [])
    for interval, own, zone_water in zip(intervals, readings, shared, strict=True):
        given = set_resistivity(formation, "rw", interval, search.temperature)
        if given:
            picks.rw[interval.rows] = given.resistivity
            picks.by_interval.append(_checked_setting(search, interval, own, given))
            continue
        estimate = _from_zone(own, zone_water) if zone_water else _from_around(search, interval, own, in_well, field)
        rw = arps(estimate.pick.value, REFERENCE_TEMPERATURE, search.temperature[interval.rows])
        picks.rw[interval.rows] = rw
        picks.by_interval.append(_as_recorded(search, interval, estimate.pick, rw))
        if estimate.m:
            picks.m[interval.rows] = estimate.m
            formation.note(
                "m", Pick(estimate.m, "picked", "the slope of the Pickett water line"), "m", ["SW"], interval
            )
        _note_method_not_met(formation, interval, own)
    return picks


def _field_water(field: FieldParameters, interval: Interval, own: WaterReading | None) -> SharedWater | None:
    """The field's water in this zone, at about this depth."""
    zone = field.water_by_zone.get(zone_in_field(interval.zone))
    if zone is None or not zone.by_depth:
        return None
    depth = (own or interval).depth
    at, water = min(zone.by_depth, key=lambda step: abs(step[0] - depth))
    return water if abs(at - depth) <= NEARBY_M / 2 else None


def _agrees(own: WaterReading, shared: SharedWater) -> bool:
    """A reading far below the field's is an error of porosity, unless the field's rests on one well."""
    if own.method == "sp":
        return True
    ratio = own.resistivity / shared.resistivity
    return ratio <= SAME_WATER and (ratio >= 1 / SAME_WATER or shared.well_count < 2)


def _best_known(interval: Interval, own: WaterReading | None, shared: SharedWater | None) -> WaterReading | None:
    """The interval's own reading, except where the field knows the zone better."""
    if shared is None or (own and _agrees(own, shared)):
        return own
    depth = (own or interval).depth
    return WaterReading(interval.zone, depth, 0, shared.resistivity, _SAMPLES_OF_FIELD_WATER, m=shared.m)


def _own_estimate(own: WaterReading) -> _Estimate:
    return _Estimate(Pick(own.resistivity, "picked", _HOW[own.method]), own.m)


def _from_zone(own: WaterReading | None, shared: SharedWater) -> _Estimate:
    if own and _agrees(own, shared):
        return _own_estimate(own)
    lacking = "the zone's own lowest Rwa is too far from the field's" if own else _NO_READING
    reason = f"{lacking}, so it is that of this zone in {shared.wells}"
    return _Estimate(Pick(shared.resistivity, "borrowed", reason), shared.m)


def _from_around(
    search: WaterSearch,
    interval: Interval,
    own: WaterReading | None,
    in_well: list[WaterReading],
    field: FieldParameters,
) -> _Estimate:
    """For a zone in which no well of the field has a water leg."""
    legs = water_legs(in_well)
    if own and own in legs:
        return _own_estimate(own)
    lacking = "the zone's own lowest Rwa is too high for a water leg" if own else _NO_READING
    wetter = wetter_neighbour(own, in_well) if own else None
    if wetter:
        reason = f"{lacking}, so it is that of the water at {wetter.depth:.0f} m TVD; fresher water would read the same"
        return _Estimate(Pick(wetter.resistivity, "borrowed", reason, warning=True), wetter.m)

    depth = (own or interval).depth
    highest_rw = own.resistivity if own else np.inf
    nearest = _nearest_water(depth, highest_rw, legs, field)
    is_nearby = nearest is not None and nearest.distance_m <= NEARBY_M
    if not is_nearby:
        from_sp = search.from_sp(interval)
        if from_sp:
            return _Estimate(Pick(min(from_sp.resistivity, highest_rw), "guessed", f"{lacking}, so it is {_HOW['sp']}"))
        stated = stated_resistivity(search.formation.header, "RW")
        if stated:
            return _Estimate(Pick(stated, "file", f"{lacking}, so it is from the log's header"))
    if nearest and (is_nearby or not own):
        reason = f"{lacking}, so it is that of {nearest.source}"
        return _Estimate(Pick(nearest.resistivity, "borrowed", reason, warning=not is_nearby), nearest.m)
    if in_well:
        reading = own or min(in_well, key=lambda reading: abs(reading.depth - depth))
        reason = "the lowest Rwa is far above the shale's: it is fresh water, or else SW is too high and hides pay"
        return _Estimate(Pick(reading.resistivity, "assumed", reason, warning=True), reading.m)
    reason = "no well has a water leg to give it, so sea water is taken"
    return _Estimate(Pick(SEA_WATER, "assumed", reason, warning=True))


def _nearest_water(
    depth: float, highest_rw: float, legs: list[WaterReading], field: FieldParameters
) -> _KnownWater | None:
    waters = [
        _KnownWater(abs(leg.depth - depth), leg.resistivity, "the nearest rock whose water is known", leg.m)
        for leg in legs
    ]
    # The field's count as a little further than they are, so that the well's own water comes first.
    waters += [
        _KnownWater(abs(at - depth) + NEARBY_M / 2, resistivity, "the field's water legs at the nearest depth", None)
        for at, resistivity in field.water_by_depth
    ]
    possible = (water for water in waters if water.resistivity < highest_rw)
    return min(possible, key=lambda water: (water.distance_m, water.resistivity), default=None)


def _as_recorded(search: WaterSearch, interval: Interval, pick: Pick, rw: Floats) -> Pick:
    """At formation temperature, and with a warning only where it could change the pay."""
    if pick.value >= FRESH and pick.origin != "assumed":
        reason = f"{pick.reason}; in water this fresh, resistivity cannot tell oil from fresher water"
        pick = replace(pick, reason=reason, warning=True)
    net = (search.shale_volume[interval.rows] < _NET_SHALE) & (search.porosity[interval.rows] > _NET_POROSITY)
    return replace(pick, value=rounded(np.median(rw)), warning=pick.warning and bool(net.sum() >= _FEWEST_NET_SAMPLES))


def _checked_setting(search: WaterSearch, interval: Interval, own: WaterReading | None, given: Given) -> Pick:
    """The user's Rw is used as it is, with a warning where the logs speak against it."""
    at_reference = float(np.median(arps(given.resistivity, search.temperature[interval.rows], REFERENCE_TEMPERATURE)))
    if own and own.method != "sp" and at_reference > 2 * own.resistivity:
        reason = "under half of the Rw that is set, which no wet rock can be: check its temperature, m and the matrix"
        pick = Pick(in_place(own), "picked", reason, warning=True)
        search.formation.note("lowest Rwa", pick, "rw", ["SW"], interval)
    if search.is_fresher_than(at_reference, interval, own):
        reason = f"{given.pick.reason}, but even the shale's water is far fresher here, so pay may be false"
        return replace(given.pick, reason=reason, warning=True)
    return given.pick


def in_place(water: WaterReading | SharedWater) -> float:
    """Its resistivity at its own temperature."""
    return rounded(float(arps(water.resistivity, REFERENCE_TEMPERATURE, water.temperature)))


def _note_method_not_met(formation: Formation, interval: Interval, own: WaterReading | None) -> None:
    asked_for = interval.settings.rw_method
    nothing_to_fit = asked_for == "pickett" and formation.setting("m", interval)
    if own and own.method != asked_for and not nothing_to_fit:
        pick = Pick("rwa", "guessed", f"{asked_for} needs {_METHOD_NEEDS[asked_for]}", warning=True)
        formation.note("rw_method", pick, "rw_method", ["RW"], interval)
