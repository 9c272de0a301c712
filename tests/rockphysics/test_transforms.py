from functools import partial

import numpy as np
import pytest

from petrocore import rockphysics as rp

pytestmark = pytest.mark.filterwarnings("error")

GAS = rp.Fluid(0.07, 0.18)


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (rp.slowness_from_velocity(rp.wyllie_velocity(0.18352)), 80),
        (rp.slowness_from_velocity(rp.raymer_velocity(0.20382)), 80),
        (rp.faust_velocity(6000 * 0.3048, 5.0) / 0.3048, 10858.6),
        (rp.slowness_from_velocity(rp.smith_velocity(10.0)), 91 / 10**0.15),
        (rp.gardner_density(3500.0), 2.38090),
        (rp.gardner_velocity(2.38090), 3500),
        (rp.mudrock_vs(3500.0), 1844.95),
        (rp.han_vs(3500.0), 1990.8),
        (rp.pickett_vs(5700.0), 3000),
        (rp.greenberg_castagna_vs(3500.0, sandstone=0.7, shale=0.3), 1918.06),
        (rp.greenberg_castagna_vs(5000.0, limestone=1.0), 2676.36),
    ],
)
def test_the_transforms_give_the_check_values(found, expected):
    assert found == pytest.approx(expected, rel=2e-5)


def test_raymer_runs_without_a_jump_from_the_matrix_to_the_fluid():
    slowness = rp.slowness_from_velocity(rp.raymer_velocity(np.linspace(0, 1, 1001)))
    assert slowness[[0, -1]] == pytest.approx([55.5, 189])
    assert np.abs(np.diff(slowness)).max() < 1


def test_rock_too_slow_for_the_mudrock_line_is_flagged():
    with pytest.warns(rp.ImpossibleInputWarning, match="mudrock"):
        assert np.isnan(rp.mudrock_vs(1300.0))


@pytest.mark.parametrize("fluid", [GAS, rp.Fluid(1.0, 0.8), rp.WATER])
def test_the_hydrocarbon_iteration_recovers_the_shear_of_a_substituted_sand(fluid):
    line = partial(rp.greenberg_castagna_vs, sandstone=1.0)
    vp, porosity = np.array([2300.0, 2800.0, 3500.0, 4500.0, np.nan]), np.array([0.36, 0.3, 0.22, 0.1, 0.2])
    wet = rp.Elastic(vp, line(vp), 2.65 - 1.65 * porosity)
    rock = rp.substitute_fluid(wet, porosity, mineral_bulk=36.6, before=rp.WATER, after=fluid)
    vs = rp.in_situ_vs(rock.vp, rock.density, porosity, brine_vs=line, mineral_bulk=36.6, fluid=fluid, brine=rp.WATER)
    np.testing.assert_allclose(vs, rock.vs, atol=0.1)


def test_a_grain_pack_stiffens_as_the_cube_root_of_pressure():
    pack, nu = rp.hertz_mindlin(rp.QUARTZ, np.array([5.0, 40.0])), (3 * 36.6 - 90) / (6 * 36.6 + 90)
    assert pack.bulk[1] == pytest.approx(2 * pack.bulk[0])
    load = 3 * 8.6**2 * 0.6**2 * 45**2 * 0.005 / (2 * np.pi**2 * (1 - nu) ** 2)
    assert pack.shear[0] == pytest.approx((5 - 4 * nu) / (5 * (2 - nu)) * load ** (1 / 3))


def test_soft_and_stiff_sand_meet_only_at_the_mineral_and_the_pack():
    pack, porosity = rp.hertz_mindlin(rp.QUARTZ, 20.0), np.array([0.0, 0.2, 0.4])
    soft, stiff = (np.array(model(rp.QUARTZ, porosity, pack)) for model in (rp.soft_sand, rp.stiff_sand))
    for frame in (soft, stiff):
        np.testing.assert_allclose(frame[:, [0, 2]].T, [(36.6, 45), pack])
    assert (soft[:, 1] < stiff[:, 1]).all()


def test_a_template_puts_shale_above_brine_sand_and_gas_sand_below():
    points = rp.template(20.0, hydrocarbons={"gas": GAS}).query("porosity == 0.25 and water_saturation in (0, 1)")
    shale, brine_sand, wet_end, gas_sand = points.vp_vs
    assert shale > brine_sand > gas_sand
    assert wet_end == pytest.approx(brine_sand)
