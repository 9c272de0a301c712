from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from petrocore import rockphysics as rp

pytestmark = pytest.mark.filterwarnings("error")

# K 10 and mu 6, by hand.
SOLID = {"bulk": 10.0, "shear": 6.0, "young": 15.0, "poisson": 0.25, "lame": 6.0, "p_wave": 18.0}


@pytest.mark.parametrize("pair", list(combinations(SOLID, 2)))
def test_any_two_constants_give_the_rest(pair):
    assert rp.moduli(**{name: SOLID[name] for name in pair})._asdict() == pytest.approx(SOLID)


def test_three_constants_are_refused():
    with pytest.raises(TypeError, match="exactly two"):
        rp.moduli(bulk=10.0, shear=6.0, young=15.0)


@pytest.mark.parametrize("pair", [{"shear": 6.0, "poisson": 0.6}, {"young": 20.0, "p_wave": 18.0}])
def test_constants_of_no_solid_are_flagged(pair):
    with pytest.warns(rp.ImpossibleInputWarning, match="no stable solid"):
        assert np.isnan(rp.moduli(**pair)).all()


def test_velocities_give_back_the_moduli_that_made_them():
    rock = rp.Elastic.from_moduli(10.0, 6.0, 2.0)
    assert rock.vp == pytest.approx(3000)
    assert {name: getattr(rock, name) for name in SOLID} == pytest.approx(SOLID)
    assert rock.lambda_rho == pytest.approx((rock.acoustic_impedance**2 - 2 * rock.shear_impedance**2) / 1e6)
    assert rock.mu_rho == pytest.approx(12)


def test_a_missing_sample_passes_in_silence_and_a_series_keeps_its_index():
    vp = pd.Series([3000.0, np.nan], index=[1500.0, 1500.5])
    table = rp.Elastic(vp, rp.mudrock_vs(vp), rp.gardner_density(vp)).to_frame()
    assert table.loc[1500.0].notna().all()
    assert table.loc[1500.5].isna().all()


def test_shear_faster_than_a_solid_allows_is_flagged_and_spares_the_rest():
    with pytest.warns(rp.ImpossibleInputWarning, match="1 of 2 samples"):
        rock = rp.Elastic(np.array([3000.0, 3000.0]), np.array([1500.0, 2700.0]), 2.3)
    assert np.isnan(rock.bulk).tolist() == [False, True]


def test_the_bounds_nest():
    share = np.linspace(0.01, 0.99, 20)
    fractions, bulk, shear = [share, 1 - share], [36.6, 21.0], [45.0, 7.0]
    bounds = rp.hashin_shtrikman(fractions, bulk, shear)
    for values, lower, upper in ((bulk, *bounds[:2]), (shear, *bounds[2:])):
        assert (np.diff([rp.reuss(fractions, values), lower, upper, rp.voigt(fractions, values)], axis=0) > 0).all()


def test_hashin_shtrikman_agrees_with_its_form_for_two_phases():
    bounds = rp.hashin_shtrikman([0.8, 0.2], [36.6, 2.25], [45.0, 0.0])
    assert bounds.bulk_upper == pytest.approx(36.6 + 0.2 / (1 / (2.25 - 36.6) + 0.8 / (36.6 + 60)))
    assert bounds.shear_upper == pytest.approx(45 + 0.2 / (-1 / 45 + 1.6 * (36.6 + 90) / (225 * (36.6 + 60))))
    assert (bounds.bulk_lower, bounds.shear_lower) == pytest.approx((1 / (0.8 / 36.6 + 0.2 / 2.25), 0))


def test_an_absent_fluid_does_not_soften_a_mixture():
    assert rp.reuss([1.0, 0.0], [45.0, 0.0]) == pytest.approx(45)


def test_fractions_that_do_not_add_up_are_flagged():
    with pytest.warns(rp.ImpossibleInputWarning, match="add up"):
        assert np.isnan(rp.voigt([0.5, 0.3], [36.6, 21.0]))


def test_bubbly_water_is_slower_than_either_water_or_air():
    assert rp.wood([1.0, 0.0], [2.25, 1.42e-4], [1.0, 0.0012]) == pytest.approx(1500)
    assert rp.wood([0.99, 0.01], [2.25, 1.42e-4], [1.0, 0.0012]) == pytest.approx(119.4, abs=0.1)


def test_backus_averages_compliance_and_leaves_gaps_alone():
    depth = np.arange(2000) * 0.1
    layers = rp.Elastic.from_moduli(np.tile([10.0, 30.0], 1000), np.tile([6.0, 18.0], 1000), np.tile([2.0, 2.6], 1000))
    layers.vp[100] = np.nan
    smooth = rp.backus(depth, layers, window=100)
    assert (smooth.p_wave[1000], smooth.shear[1000], smooth.density[1000]) == pytest.approx((27, 9, 2.3), rel=2e-3)
    assert np.flatnonzero(np.isnan(smooth.vp)).tolist() == [100]
