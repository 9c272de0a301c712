"""What each interval of a well says of its water, by Rwa, a Pickett plot or the SP."""

from dataclasses import dataclass, replace

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.equations.sp import sp_water_resistivity, static_sp
from petrocore.petrophysics.equations.water import (
    REFERENCE_TEMPERATURE,
    TIGHT_POROSITY,
    apparent_water_resistivity,
    arps,
    clean_and_porous,
    low_end,
    pickett_fit,
)
from petrocore.petrophysics.formation.formation import Formation, Interval
from petrocore.petrophysics.formation.notes import rounded
from petrocore.petrophysics.parameters import WaterReading
from petrocore.petrophysics.picking.given_fluids import LOWEST_BELIEVABLE, given_filtrate
from petrocore.petrophysics.picking.rock import RockPicks
from petrocore.petrophysics.picking.water_legs import NEARBY_M

_LEAST_SHALE_POROSITY = 0.1
"""Clay conducts, so below this porosity a shale's Rwa says little about its water."""
_FEWEST_SHALE_SAMPLES = 30
_FAR_FRESHER = 3.0
_SHALE_FOR_RWA = 0.6
_CLEAN_FOR_SP = 0.2
_SHALE_FOR_SP = 0.7
"""These three are shale volumes."""


@dataclass(frozen=True)
class WaterSearch:
    formation: Formation
    picks: RockPicks
    shale_volume: Floats
    porosity: Floats
    """The one that the saturation equation takes, as if the rock were wet. NaN where QC doubts it."""
    temperature: Floats

    def readings(self) -> list[WaterReading | None]:
        """For each interval, by the method set for it, or else by Rwa."""
        readings = []
        for interval in self.formation.intervals:
            from_sp = self.from_sp(interval) if interval.settings.rw_method == "sp" else None
            readings.append(from_sp or self._from_resistivity(interval))
        return readings

    def rwa(self, resistivity: Floats, rows: slice) -> Floats:
        """At the reference temperature."""
        rock = self.picks.rock
        in_place = apparent_water_resistivity(resistivity[rows], self.porosity[rows], a=rock.a[rows], m=rock.m[rows])
        return arps(in_place, self.temperature[rows], REFERENCE_TEMPERATURE)

    def is_fresher_than(self, rw: float, interval: Interval, own: WaterReading | None) -> bool:
        """Whether this Rw, at the reference temperature, shows oil in the shale and in all the clean rock."""
        if own and own.resistivity < 2 * rw:
            return False
        rwa = self.rwa(self.formation.logs.resistivity, interval.rows)
        shale_rwa = rwa[(self.shale_volume[interval.rows] > _SHALE_FOR_RWA) & np.isfinite(rwa)]
        if shale_rwa.size >= _FEWEST_SHALE_SAMPLES:
            return bool(np.percentile(shale_rwa, 25) > _FAR_FRESHER * rw)
        return bool(own and own.shale_resistivity and own.shale_resistivity > _FAR_FRESHER * rw)

    def from_sp(self, interval: Interval) -> WaterReading | None:
        filtrate = given_filtrate(self.formation, interval, self.temperature)
        if filtrate is None:
            return None
        depth = self.formation.curve("MD")
        top, base = depth[interval.rows][[0, -1]]
        outside_m = np.maximum(top - depth, depth - base)
        clean = (outside_m <= 0) & (self.shale_volume < _CLEAN_FOR_SP)
        shale = (outside_m <= NEARBY_M / 3) & (self.shale_volume > _SHALE_FOR_SP)
        deflection = static_sp(depth, self.formation.curve("SP"), clean, shale)
        if deflection is None:
            return None
        temperature = float(np.median(self.temperature[interval.rows]))
        rw = sp_water_resistivity(deflection, rmf=float(np.median(filtrate.resistivity)), temperature=temperature)
        at_reference = rounded(float(arps(rw, temperature, REFERENCE_TEMPERATURE)))
        return WaterReading(interval.zone, round(interval.depth), round(temperature, 1), at_reference, 0, method="sp")

    def _from_resistivity(self, interval: Interval) -> WaterReading | None:
        rows = interval.rows
        resistivity = self.formation.logs.resistivity
        porosity = self.porosity[rows]
        clean = clean_and_porous(self.shale_volume[rows], porosity, resistivity[rows])
        rwa = self.rwa(resistivity, rows)
        wet = low_end(np.where(clean & (rwa > LOWEST_BELIEVABLE), rwa, np.nan), porosity)
        if wet is None:
            return None
        depth = float(np.median(self.formation.curve("TVD")[rows][wet]))
        temperature = float(np.median(self.temperature[rows][wet]))
        middle_row = rows.start + int(np.median(np.flatnonzero(wet)))
        reading = WaterReading(
            zone=interval.zone,
            depth=round(depth),
            temperature=round(temperature, 1),
            resistivity=rounded(np.median(rwa[wet])),
            samples=int(wet.sum()),
            shale_resistivity=self._rwa_of_shale(middle_row, depth, temperature),
            tight=bool(np.median(porosity[wet]) < TIGHT_POROSITY),
        )
        if interval.settings.rw_method == "pickett" and not self.formation.setting("m", interval):
            return self._from_pickett(rows, clean, reading)
        return reading

    def _rwa_of_shale(self, row: int, depth: float, temperature: float) -> float | None:
        """None unless the well's own logs show a shale nearby."""
        if not any(abs(at - depth) <= NEARBY_M for at, _ in self.picks.shale_points["shale_resistivity"]):
            return None
        rock = self.picks.rock
        porosity = max(rock.shale_porosity[row], _LEAST_SHALE_POROSITY)
        return rounded(float(arps(porosity**2 * rock.shale_resistivity[row], temperature, REFERENCE_TEMPERATURE)))

    def _from_pickett(self, rows: slice, clean: Mask, from_rwa: WaterReading) -> WaterReading:
        """The reading by Rwa stands where there is no water line."""
        resistivity = arps(self.formation.logs.resistivity[rows], self.temperature[rows], REFERENCE_TEMPERATURE)
        a = float(np.median(self.picks.rock.a[rows][clean]))
        line = pickett_fit(resistivity[clean], self.porosity[rows][clean], a=a)
        return (
            replace(from_rwa, resistivity=rounded(line.rw), method="pickett", m=rounded(line.m)) if line else from_rwa
        )
