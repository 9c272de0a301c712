import numpy as np
import pytest

from petrocore import petrophysics as p
from petrocore.petrophysics.equations.water import low_end
from petrocore.petrophysics.parameters import WaterReading
from petrocore.petrophysics.picking.water_legs import lowest_cluster, water_legs


def oil_over_water(m, wet_share):
    random = np.random.default_rng(0)
    porosity = random.uniform(0.08, 0.3, 2000)
    water = np.where(random.random(2000) < wet_share, 1, random.uniform(0.15, 0.5, 2000))
    return 0.05 / porosity**m / water**2 * random.lognormal(0, 0.12, 2000), porosity


def test_sea_water_has_its_known_salinity():
    # Standard sea water conducts 5.31 S/m at 25 degC.
    assert p.salinity_ppm(1 / 5.31, 25.0) == pytest.approx(35_000, rel=0.1)


@pytest.mark.parametrize("wet_share", [0.06, 0.5, 1.0])
def test_the_low_end_of_rwa_is_rw_however_thin_the_water_leg(wet_share):
    resistivity, porosity = oil_over_water(2, wet_share)
    apparent = p.apparent_water_resistivity(resistivity, porosity)
    assert np.median(apparent[low_end(apparent, porosity)]) == pytest.approx(0.05, rel=0.04)


@pytest.mark.parametrize("m", [1.7, 2.3])
def test_a_pickett_fit_finds_rw_and_m_beneath_an_oil_leg(m):
    line = p.pickett_fit(*oil_over_water(m, 0.4))
    assert (line.rw, line.m) == pytest.approx((0.05, m), rel=0.06)


def test_one_porosity_gives_no_pickett_slope():
    assert p.pickett_fit(np.full(200, 1.25), np.linspace(0.19, 0.21, 200)) is None


def test_sp_follows_the_nernst_slope():
    # At 25 degC a tenfold contrast of dilute solutions gives 71 mV.
    assert p.sp_water_resistivity(-71.0, rmf=3.0, temperature=25.0) == pytest.approx(0.3)
    assert p.sp_water_resistivity(0.0, rmf=0.06, temperature=25.0) == pytest.approx(0.06)


def test_a_reading_far_above_its_neighbour_or_its_shale_is_no_water_leg():
    wet = WaterReading("below", 2100, 70, 0.1, 200, 0.08)
    oil = WaterReading("above", 2000, 70, 0.35, 200, 0.08)
    lone_oil = WaterReading("far", 3000, 90, 1.5, 200, 0.08)
    brackish = WaterReading("shallow", 900, 40, 0.35, 200, 0.3)
    assert water_legs([brackish, oil, wet, lone_oil]) == [brackish, wet]


def test_one_stray_well_does_not_set_the_fields_water():
    values = [0.02, 0.1, 0.11, 0.09, 0.1, 0.5, 0.9, 2.0]
    assert lowest_cluster([WaterReading("zone", 2000, 70, value, 100) for value in values]) == [1, 2, 3, 4]


@pytest.mark.parametrize(("others", "expected"), [([0.19, 0.2, 0.21], [1, 2, 3]), ([0.9, 1.0, 1.1], [0])])
def test_agreeing_wells_outvote_a_slightly_lower_one_but_oil_legs_do_not(others, expected):
    assert lowest_cluster([WaterReading("zone", 2000, 70, value, 100) for value in [0.1, *others]]) == expected


def test_a_reading_in_tight_rock_yields_to_a_near_one_in_porous_rock():
    assert lowest_cluster(
        [WaterReading("zone", 2000, 70, 0.1, 100, tight=True), WaterReading("zone", 2000, 70, 0.18, 100)]
    ) == [1]
