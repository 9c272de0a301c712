import numpy as np
import pytest

from benchmarks.dem import exact_moduli
from petrocore import rockphysics as rp

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("aspect", "inclusion", "expected"),
    [(0.1, rp.EMPTY, (5.15171, 5.26264)), (0.1, rp.WATER, (4.10420, 4.94089)), (1.0, rp.EMPTY, (1.61, 2.10183))],
)
def test_berryman_factors_give_the_check_values(aspect, inclusion, expected):
    assert rp.berryman_factors(rp.QUARTZ, aspect, inclusion=inclusion) == pytest.approx(expected, abs=1e-5)


def test_the_factors_are_smooth_through_the_sphere():
    factors = rp.berryman_factors(rp.QUARTZ, np.linspace(0.995, 1.005, 41))
    assert np.abs(np.diff(factors, axis=1)).max() < 1e-5


def test_a_long_spheroid_is_a_needle():
    p, _ = rp.berryman_factors(rp.QUARTZ, 1e4, inclusion=rp.WATER)
    assert p == pytest.approx((36.6 + 45) / (2.25 + 45), rel=1e-4)


def test_kuster_toksoz_gives_the_check_value():
    assert rp.kuster_toksoz(rp.QUARTZ, 0.05, 0.1, inclusion=rp.WATER) == pytest.approx((30.0304, 35.1576), abs=1e-4)


def test_kuster_toksoz_flags_crowded_cracks():
    with pytest.warns(rp.ImpossibleInputWarning, match="too many"):
        assert np.isnan(rp.kuster_toksoz(rp.QUARTZ, 0.3, 0.01)).all()


def test_dem_gives_the_check_value():
    assert rp.differential_medium(rp.QUARTZ, 0.2, 0.1) == pytest.approx((11.5183, 13.9353), rel=2e-5)


@pytest.mark.parametrize("inclusion", [rp.EMPTY, rp.WATER, rp.CALCITE])
@pytest.mark.parametrize("host", [rp.QUARTZ, rp.CLAY])
def test_dem_agrees_with_a_tight_solution_from_cracks_to_needles(host, inclusion):
    porosity, aspect = (grid.ravel() for grid in np.meshgrid([0.02, 0.15, 0.45], [0.005, 0.035, 0.12, 1.0, 5.0]))
    exact = [exact_moduli(host, inclusion, *sample) for sample in zip(porosity, aspect, strict=True)]
    ours = rp.differential_medium(host, porosity, aspect, inclusion=inclusion)
    np.testing.assert_allclose(np.transpose(ours), exact, rtol=1e-4)


def test_dem_passes_missing_samples_and_flags_impossible_ones():
    with pytest.warns(rp.ImpossibleInputWarning, match="1 of 3"):
        frame = rp.differential_medium(rp.QUARTZ, np.array([0.0, np.nan, 20.0]), 0.1)
    np.testing.assert_allclose(frame.bulk, [36.6, np.nan, np.nan])


def test_xu_white_gives_the_check_values():
    rock = rp.XuWhite().rock(0.2, 0.16)
    assert rp.XuWhite().dry_frame(0.2, 0.16) == pytest.approx((6.7930, 7.6926), abs=2e-4)
    assert (rock.vp, rock.vs) == pytest.approx((3150.26, 1825.34), abs=0.02)


@pytest.fixture
def shaly_sands():
    random = np.random.default_rng(0)
    return random.uniform(0.05, 0.3, 200), random.uniform(0, 0.9, 200)


def test_matching_vp_recovers_each_sample_s_pore_shape(shaly_sands):
    scale = np.geomspace(0.6, 3, 200)
    truth = rp.XuWhite(sand_aspect=0.12 * scale, clay_aspect=0.035 * scale).rock(*shaly_sands)
    matched = rp.XuWhite().matching_vp(truth.vp, *shaly_sands, tolerance=1e-7)
    assert matched.sand_aspect == pytest.approx(0.12 * scale, rel=0.01)
    assert matched.rock(*shaly_sands).vs == pytest.approx(truth.vs, rel=2e-3)


def test_a_vp_out_of_reach_stops_at_the_limit():
    matched = rp.XuWhite().matching_vp(np.array([1000.0, 7000.0, np.nan]), 0.2, 0.1)
    np.testing.assert_allclose(matched.sand_aspect, [0.015, 0.96, np.nan])


def test_fitting_recovers_the_aspect_ratios_despite_outliers(shaly_sands):
    vs = rp.XuWhite(sand_aspect=0.09, clay_aspect=0.06).rock(*shaly_sands).vs
    vs[::40] *= 2
    fitted = rp.XuWhite().with_fitted_aspects(vs, *shaly_sands)
    assert (fitted.sand_aspect, fitted.clay_aspect) == pytest.approx((0.09, 0.06), rel=0.02)


def test_an_end_member_is_picked_only_where_the_logs_show_it():
    clay, porosity, shale = rp.Mineral(28.0, 11.0, 2.7), np.full(30, 0.12), np.ones(30)
    picked = rp.XuWhite().with_end_members(rp.XuWhite(clay=clay).rock(porosity, shale), porosity, shale)
    assert picked.clay == pytest.approx(clay, rel=0.01)
    assert picked.sand == rp.QUARTZ
