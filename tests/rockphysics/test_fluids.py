import numpy as np
import pandas as pd
import pytest

from petrocore import rockphysics as rp

pytestmark = pytest.mark.filterwarnings("error")

GAS = rp.Fluid(0.07, 0.18)


@pytest.mark.parametrize(
    ("fluid", "density", "bulk"),
    [
        (rp.brine(80.0, 30.0, salinity=50_000.0), 1.01979, 2.79792),
        (rp.dead_oil(80.0, 30.0, density=0.876), 0.84578, 1.57486),
        (rp.gas(80.0, 30.0, gravity=0.6), 0.18295, 0.06852),
    ],
)
def test_batzle_wang_gives_the_check_values(fluid, density, bulk):
    assert fluid == pytest.approx((bulk, density), abs=1e-5)


def test_dissolved_gas_makes_oil_lighter_and_softer():
    oil = rp.live_oil(80.0, 30.0, gas_oil_ratio=np.array([0.0, 50.0, 100.0]))
    assert (np.diff(oil, axis=1) < 0).all()
    assert oil.density[0] == pytest.approx(rp.dead_oil(80.0, 30.0).density, rel=0.01)


def test_the_gas_that_oil_can_dissolve_agrees_with_standing():
    psi, fahrenheit, api = 20 * 145.04, 176, 30
    cubic_feet_per_barrel = 0.6 * (psi / 18 * 10 ** (0.0125 * api - 0.00091 * fahrenheit)) ** 1.205
    ratio = rp.saturated_gas_oil_ratio(80.0, 20.0, density=rp.oil_density_from_api(api))
    assert ratio == pytest.approx(cubic_feet_per_barrel * 0.1781, rel=0.05)


def test_a_pressure_in_psi_is_flagged():
    with pytest.warns(rp.ImpossibleInputWarning, match="MPa"):
        assert np.isnan(rp.brine(80.0, 4350.0).bulk)


def test_gassmann_reproduces_the_published_plugs(real_data):
    plugs = pd.read_csv(real_data / "lab/published_gassmann.csv")
    bulk = rp.gassmann(plugs.k_dry_gpa, plugs.porosity, mineral_bulk=plugs.k_mineral_gpa, fluid_bulk=plugs.k_fluid_gpa)
    assert (bulk - plugs.k_sat_gpa).abs().max() < 0.01


def test_gassmann_there_and_back_returns_the_input():
    rock, porosity = rp.Elastic(3200.0, 1800.0, 2.3), np.array([0.0, 0.15, 0.3])
    there = rp.substitute_fluid(rock, porosity, mineral_bulk=36.6, before=rp.WATER, after=GAS)
    back = rp.substitute_fluid(there, porosity, mineral_bulk=36.6, before=GAS, after=rp.WATER)
    assert there.shear == pytest.approx(rock.shear)
    assert there.density == pytest.approx(2.3 - 0.82 * porosity)
    assert (there.bulk[1:] < rock.bulk).all()
    assert there.vp[0] == pytest.approx(3200)
    assert back.vp == pytest.approx(3200)


def test_a_frame_without_stiffness_gives_the_suspension():
    assert rp.gassmann(0.0, 0.4, mineral_bulk=36.6, fluid_bulk=2.25) == pytest.approx(1 / (0.4 / 2.25 + 0.6 / 36.6))


def test_a_dry_plug_can_be_saturated():
    dry = rp.Elastic.from_moduli(9.43, 8.22, 2.65 * (1 - 0.187))
    wet = rp.substitute_fluid(dry, 0.187, mineral_bulk=37.0, before=rp.EMPTY, after=rp.WATER)
    assert wet.vp == pytest.approx(3335, abs=1)


def test_rock_softer_than_a_suspension_is_flagged():
    with pytest.warns(rp.ImpossibleInputWarning, match="dry modulus"):
        assert np.isnan(rp.gassmann_dry(5.0, 0.2, mineral_bulk=36.6, fluid_bulk=2.25))
