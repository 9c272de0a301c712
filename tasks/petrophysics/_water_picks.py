"""Rw and Rmf along one well: set, else read in a water leg, else borrowed, else assumed."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.petrophysics import (
    FRESH,
    NEARBY_M,
    REFERENCE_TEMPERATURE,
    SAME_WATER,
    SATURATED_BRINE,
    SEA_WATER,
    TIGHT_POROSITY,
    Rock,
    WaterReading,
    apparent_water_resistivity,
    arps,
    clean_and_porous,
    evaluate_porosity,
    low_end,
    pickett_fit,
    sp_water_resistivity,
    static_sp,
    water_legs,
    wetter_neighbour,
)
from tasks.petrophysics._formation import Formation, Interval, Pick, field_key, rounded
from tasks.petrophysics._rock_picks import RockPicks

_HOW = {
    "rwa": "the low end of Rwa in clean porous rock, taken to be wet",
    "pickett": "the water line of a Pickett plot",
    "sp": "from the static SP and Rmf",
}
_NO_READING = "no clean porous rock gives it here"
# Clay conducts, so below this porosity a shale's Rwa says little about its water.
_LEAST_SHALE_POROSITY = 0.1
_FEWEST_SHALE_SAMPLES = 30
_FAR_FRESHER = 3.0


@dataclass(frozen=True)
class WaterSearch:
    """What is needed to read a well's waters. ``porosity`` is that of wet rock, and NaN where QC doubts it."""

    formation: Formation
    picks: RockPicks
    shale_volume: Floats
    porosity: Floats
    temperature: Floats

    @classmethod
    def of(cls, formation: Formation, picks: RockPicks, shale_volume: Floats, temperature: Floats) -> "WaterSearch":
        porosity = np.full(shale_volume.size, np.nan)
        for rows, settings in formation.groups():
            pores = evaluate_porosity(formation.logs.take(rows), picks.rock.take(rows), shale_volume[rows], settings)
            taken = pores.total if settings.saturation_takes_total else pores.effective
            porosity[rows] = np.where(pores.doubtful, np.nan, taken)
        return cls(formation, picks, shale_volume, porosity, temperature)

    def readings(self) -> list[WaterReading | None]:
        """For each interval, by the method set for it, or else by Rwa."""
        return [
            (self.from_sp(interval) if interval.settings.rw_method == "sp" else None) or self._from_rwa(interval)
            for interval in self.formation.intervals
        ]

    def apparent(self, resistivity: Floats, rows: slice) -> Floats:
        """Rwa at the reference temperature."""
        rock = self.picks.rock
        found = apparent_water_resistivity(resistivity[rows], self.porosity[rows], a=rock.a[rows], m=rock.m[rows])
        return arps(found, self.temperature[rows], REFERENCE_TEMPERATURE)

    def is_fresher_than(self, rw: float, interval: Interval, own: WaterReading | None) -> bool:
        """Whether this Rw, at the reference temperature, shows oil in the shale and in all the clean rock."""
        shale = self.apparent(self.formation.logs.resistivity, interval.rows)[self.shale_volume[interval.rows] > 0.6]
        shale = shale[np.isfinite(shale)]
        if own and own.resistivity < 2 * rw:
            return False
        if shale.size >= _FEWEST_SHALE_SAMPLES:
            return bool(np.percentile(shale, 25) > _FAR_FRESHER * rw)
        return bool(own and own.shale_resistivity and own.shale_resistivity > _FAR_FRESHER * rw)

    def _from_rwa(self, interval: Interval) -> WaterReading | None:
        rows, resistivity, rock = interval.rows, self.formation.logs.resistivity, self.picks.rock
        porosity, temperature = self.porosity[rows], self.temperature[rows]
        clean = clean_and_porous(self.shale_volume[rows], porosity, resistivity[rows])
        apparent = self.apparent(resistivity, rows)
        # Lower than any brine is pyrite, a washout or a wrong porosity.
        wet = low_end(np.where(clean & (apparent > 0.7 * SATURATED_BRINE), apparent, np.nan), porosity)
        if wet is None:
            return None
        depth, warmth = float(np.median(self.formation.curve("TVD")[rows][wet])), float(np.median(temperature[wet]))
        in_shale = None
        if any(abs(at - depth) <= NEARBY_M for at, _ in self.picks.shale["shale_resistivity"]):
            middle = rows.start + int(np.median(np.flatnonzero(wet)))
            pores = max(rock.shale_porosity[middle], _LEAST_SHALE_POROSITY)
            in_shale = rounded(float(arps(pores**2 * rock.shale_resistivity[middle], warmth, REFERENCE_TEMPERATURE)))
        value, tight = rounded(np.median(apparent[wet])), bool(np.median(porosity[wet]) < TIGHT_POROSITY)
        reading = WaterReading(
            interval.zone, round(depth), round(warmth, 1), value, int(wet.sum()), in_shale, tight=tight
        )
        if interval.settings.rw_method == "pickett" and not self.formation.setting("m", interval):
            cooled = arps(resistivity[rows], temperature, REFERENCE_TEMPERATURE)
            if line := pickett_fit(cooled[clean], porosity[clean], a=float(np.median(rock.a[rows][clean]))):
                return replace(reading, resistivity=rounded(line.rw), method="pickett", m=rounded(line.m))
        return reading

    def from_sp(self, interval: Interval) -> WaterReading | None:
        rows, formation = interval.rows, self.formation
        given = given_filtrate(formation, interval, self.temperature)
        depth = formation.curve("MD")
        outside = np.maximum(depth[rows][0] - depth, depth - depth[rows][-1])
        clean, shale = (outside <= 0) & (self.shale_volume < 0.2), (outside <= NEARBY_M / 3) & (self.shale_volume > 0.7)
        deflection = static_sp(depth, formation.curve("SP"), clean, shale)
        if given is None or deflection is None:
            return None
        warmth = float(np.median(self.temperature[rows]))
        rw = sp_water_resistivity(deflection, rmf=float(np.median(given[1])), temperature=warmth)
        value = rounded(float(arps(rw, warmth, REFERENCE_TEMPERATURE)))
        return WaterReading(interval.zone, round(interval.depth), round(warmth, 1), value, 0, method="sp")


def pick_rw(
    search: WaterSearch, readings: list[WaterReading | None], field: dict[str, Any]
) -> tuple[Floats, list[Pick], Rock]:
    """Rw at each row, the choice behind each interval, and the rock with any m that a Pickett fit gave."""
    formation, temperature = search.formation, search.temperature
    lent = [_zone_water(field, *pair) for pair in zip(formation.intervals, readings, strict=True)]
    # What the well is known to hold: its own readings, except where the field knows the zone better.
    found = [
        WaterReading(interval.zone, (own or interval).depth, 0, zone["resistivity"], 1000, m=zone["m"])
        if zone and not _agrees(own, zone)
        else own
        for interval, own, zone in zip(formation.intervals, readings, lent, strict=True)
    ]
    known = [reading for reading in found if reading]
    rw, m, choices = np.empty(temperature.size), search.picks.rock.m.copy(), []
    for interval, reading, zone in zip(formation.intervals, readings, lent, strict=True):
        rows = interval.rows
        if given := _given(formation, "rw", interval, temperature):
            choice, rw[rows] = given
            given_rw = float(np.median(arps(rw[rows], temperature[rows], REFERENCE_TEMPERATURE)))
            _check_given(formation, interval, reading, given_rw)
            if search.is_fresher_than(given_rw, interval, reading):
                reason = f"{choice.reason}, but even the shale's water is far fresher here, so pay may be false"
                choice = replace(choice, reason=reason, warning=True)
        else:
            choice, fitted_m = (
                _from_zone(reading, zone) if zone else _from_around(search, interval, reading, known, field)
            )
            if choice.value >= FRESH and choice.origin != "assumed":
                reason = f"{choice.reason}; in water this fresh, resistivity cannot tell oil from fresher water"
                choice = replace(choice, reason=reason, warning=True)
            rw[rows] = arps(choice.value, REFERENCE_TEMPERATURE, temperature[rows])
            reservoir = (search.shale_volume[rows] < 0.4) & (search.porosity[rows] > 0.06)
            choice = replace(
                choice, value=rounded(np.median(rw[rows])), warning=choice.warning and bool(reservoir.sum() >= 10)
            )
            _apply_fit(formation, interval, reading, fitted_m, m)
        choices.append(choice)
    return rw, choices, replace(search.picks.rock, m=m)


def _check_given(formation: Formation, interval: Interval, reading: WaterReading | None, given: float) -> None:
    if reading and reading.method != "sp" and given > 2 * reading.resistivity:
        lowest = rounded(float(arps(reading.resistivity, REFERENCE_TEMPERATURE, reading.temperature)))
        reason = "under half of the Rw that is set, which no wet rock can be: check its temperature, m and the matrix"
        formation.note("lowest Rwa", Pick(lowest, "picked", reason, warning=True), "rw", ["SW"], interval)


def _apply_fit(
    formation: Formation, interval: Interval, reading: WaterReading | None, fitted_m: float | None, m: Floats
) -> None:
    if fitted_m:
        m[interval.rows] = fitted_m
        formation.note("m", Pick(fitted_m, "picked", "the slope of the Pickett water line"), "m", ["SW"], interval)
    wanted = interval.settings.rw_method
    if reading and reading.method != wanted and not (wanted == "pickett" and formation.setting("m", interval)):
        lacking = {"sp": "SP in both clean rock and shale, and Rmf", "pickett": "a water line over a range of porosity"}
        pick = Pick("rwa", "guessed", f"{wanted} needs {lacking[wanted]}", warning=True)
        formation.note("rw_method", pick, "rw_method", ["RW"], interval)


def _zone_water(field: dict[str, Any], interval: Interval, own: WaterReading | None) -> dict[str, Any] | None:
    """The field's water in this zone, at about this depth."""
    depth, steps = (own or interval).depth, field.get("water_by_zone", {}).get(field_key(interval.zone), {})
    nearest = min(steps.get("by_depth", ()), key=lambda step: abs(step["at"] - depth), default=None)
    return nearest if nearest and abs(nearest["at"] - depth) <= NEARBY_M / 2 else None


def _agrees(own: WaterReading | None, zone: dict[str, Any]) -> bool:
    """A reading far below the field's is an error of porosity, unless the field's rests on one well."""
    if own is None or own.method == "sp":
        return own is not None
    ratio = own.resistivity / zone["resistivity"]
    return bool(ratio <= SAME_WATER and (ratio >= 1 / SAME_WATER or zone["well_count"] < 2))


def _from_zone(own: WaterReading | None, zone: dict[str, Any]) -> tuple[Pick, float | None]:
    """Rw at the reference temperature, with the m that goes with it if that was fitted too."""
    if own and _agrees(own, zone):
        return Pick(own.resistivity, "picked", _HOW[own.method]), own.m
    lacking = "the zone's own lowest Rwa is too far from the field's" if own else _NO_READING
    return Pick(zone["resistivity"], "borrowed", f"{lacking}, so it is that of this zone in {zone['wells']}"), zone["m"]


def _from_around(
    search: WaterSearch, interval: Interval, own: WaterReading | None, found: list[WaterReading], field: dict[str, Any]
) -> tuple[Pick, float | None]:
    """The same, for a zone in which no well of the field has a water leg."""
    legs = water_legs(found)
    if own in legs and own:
        return Pick(own.resistivity, "picked", _HOW[own.method]), own.m
    lacking = "the zone's own lowest Rwa is too high for a water leg" if own else _NO_READING
    if own and (lower := wetter_neighbour(own, found)):
        reason = f"{lacking}, so it is that of the water at {lower.depth:.0f} m TVD; fresher water would read the same"
        return Pick(lower.resistivity, "borrowed", reason, warning=True), lower.m

    depth, ceiling = (own.depth, own.resistivity) if own else (interval.depth, np.inf)
    lent = [(abs(leg.depth - depth), leg.resistivity, "the nearest rock whose water is known", leg.m) for leg in legs]
    lent += [
        # A little further than it is, so that the well's own water comes first.
        (abs(at - depth) + NEARBY_M / 2, value, "the field's water legs at the nearest depth", None)
        for at, value in field.get("water_by_depth", ())
    ]
    nearest = min((one for one in lent if one[1] < ceiling), key=lambda one: one[:2], default=None)
    if not (nearest and nearest[0] <= NEARBY_M):
        if from_sp := search.from_sp(interval):
            return Pick(min(from_sp.resistivity, ceiling), "guessed", f"{lacking}, so it is {_HOW['sp']}"), None
        if stated := _stated(search.formation, "RW"):
            return Pick(stated, "file", f"{lacking}, so it is from the log's header"), None
    if nearest and (nearest[0] <= NEARBY_M or not own):
        reason = f"{lacking}, so it is that of {nearest[2]}"
        return Pick(nearest[1], "borrowed", reason, warning=nearest[0] > NEARBY_M), nearest[3]
    if found:
        least = own or min(found, key=lambda reading: abs(reading.depth - depth))
        reason = "the lowest Rwa is far above the shale's: it is fresh water, or else SW is too high and hides pay"
        return Pick(least.resistivity, "assumed", reason, warning=True), least.m
    return Pick(SEA_WATER, "assumed", "no well has a water leg to give it, so sea water is taken", warning=True), None


def _given(formation: Formation, key: str, interval: Interval, temperature: Floats) -> tuple[Pick, Floats] | None:
    pick, warmth = formation.setting(key, interval), temperature[interval.rows]
    if pick is None:
        return None
    measured_at = getattr(interval.settings, f"{key}_temperature_c")
    if measured_at is None:
        return pick, np.full(warmth.size, pick.value)
    reason = f"{pick.reason}, at {measured_at:g} degC, and carried to each depth by Arps' equation"
    return replace(pick, reason=reason), arps(pick.value, measured_at, warmth)


def _stated(formation: Formation, name: str) -> float | None:
    """A resistivity of the header, at the reference temperature. Without its own temperature it is of no use."""
    value, measured_at = (formation.header["parameters"].get(key) for key in (name, f"{name}_TEMPERATURE"))
    if not value or measured_at is None or measured_at <= 0:
        return None
    reference = float(arps(value, measured_at, REFERENCE_TEMPERATURE))
    return reference if 0.7 * SATURATED_BRINE < reference < 100 else None


def given_filtrate(formation: Formation, interval: Interval, temperature: Floats) -> tuple[Pick, Floats] | None:
    if given := _given(formation, "rmf", interval, temperature):
        return given
    if stated := _stated(formation, "RMF"):
        values = arps(stated, REFERENCE_TEMPERATURE, temperature[interval.rows])
        return Pick(rounded(np.median(values)), "file", "from the log's header, by Arps' equation"), values
    return None


def pick_rmf(search: WaterSearch, rw: Floats) -> Floats:
    """Rmf at each row; NaN where nothing gives it."""
    formation, temperature, logs = search.formation, search.temperature, search.formation.logs
    rmf, everywhere = np.full(rw.size, np.nan), slice(0, rw.size)
    if np.isnan(logs.flushed_resistivity).all():
        return rmf
    clean = clean_and_porous(search.shale_volume, search.porosity, np.zeros(rw.size))
    apparent = np.where(clean, search.apparent(logs.flushed_resistivity, everywhere), np.nan)
    # Residual hydrocarbons raise Rxo, so wet rock is preferred.
    wet = search.apparent(logs.resistivity, everywhere) < 2 * arps(rw, temperature, REFERENCE_TEMPERATURE)
    readings: list[tuple[float, float]] = []
    for usable in (np.where(wet, apparent, np.nan), apparent):
        readings = readings or [
            (interval.depth, float(np.median(usable[interval.rows][lowest])))
            for interval in formation.intervals
            if (lowest := low_end(usable[interval.rows], search.porosity[interval.rows])) is not None
        ]
    for interval in formation.intervals:
        rows = interval.rows
        if given := given_filtrate(formation, interval, temperature):
            pick, rmf[rows] = given
        elif readings:
            _, value = min(readings, key=lambda reading: abs(reading[0] - interval.depth))
            rmf[rows] = arps(value, REFERENCE_TEMPERATURE, temperature[rows])
            pick = Pick(
                rounded(np.median(rmf[rows])), "picked", "the low end of phi^m RXO / a in the nearest clean rock"
            )
        else:
            pick = Pick(None, "assumed", "neither the header nor any clean rock gives it, so there is no SXO")
        if np.isfinite(logs.flushed_resistivity[rows]).any():
            formation.note("rmf", pick, "rmf", ["SXO"], interval)
    return rmf
