import numpy as np
import pytest

from petrocore import petrophysics as p


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("linear", 0.5),
        ("larionov_tertiary", 0.21622),
        ("larionov_older", 0.33),
        ("stieber_tertiary", 0.25),
        ("stieber_older", 0.33333),
        ("clavier", 0.30716),
        ("mean_tertiary", (0.21622 + 0.25 + 0.30716) / 3),
        ("mean_older", (0.33 + 0.33333 + 0.30716) / 3),
    ],
)
def test_each_gamma_ray_method_gives_its_check_value_and_runs_from_clean_to_shale(method, expected):
    assert p.gamma_ray_shale_volume(0.5, method) == pytest.approx(expected, abs=1e-5)
    assert p.gamma_ray_shale_volume(np.array([0.0, 1.0]), method) == pytest.approx([0, 1], abs=0.011)


def test_an_unknown_method_is_refused_with_the_choices():
    with pytest.raises(ValueError, match="clavier"):
        p.gamma_ray_shale_volume(0.5, "larionov")


def test_the_index_is_clipped_and_keeps_gaps():
    index = p.gamma_ray_index(np.array([0, 70, 300, np.nan]), clean=20, shale=120)
    np.testing.assert_allclose(index, [0, 0.5, 1, np.nan])


def test_neutron_and_density_recover_the_shale_in_a_mix():
    neutron, density = 0.15 + 0.3 * 0.4, 0.15 + 0.3 * 0.1
    assert p.neutron_density_shale_volume(neutron, density, shale_neutron=0.4, shale_density=0.1) == pytest.approx(0.3)
    assert p.neutron_shale_volume(0.3 * 0.4, shale_neutron=0.4) == pytest.approx(0.3)


def test_the_minimum_passes_over_negative_and_missing_estimates():
    least = p.minimum_shale_volume(np.array([0.4, 0.4, np.nan]), np.array([0.2, -0.1, -0.1]))
    np.testing.assert_allclose(least, [0.2, 0.4, np.nan])


def test_a_thick_hot_shale_does_not_move_the_shale_baseline():
    picked = p.pick_baselines(np.repeat([25.0, 110.0, 280.0], [300, 450, 250]))
    assert (picked.clean, picked.shale, picked.has_contrast) == (25, 110, True)


def test_one_rock_type_gives_only_its_own_baseline():
    noise = np.random.default_rng(0).normal(0, 4, 500)
    limestone, shale = p.pick_baselines(18 + noise), p.pick_baselines(105 + noise)
    assert (limestone.has_clean, limestone.has_shale) == (True, False)
    assert (shale.has_clean, shale.has_shale) == (False, True)


def test_counts_are_judged_by_contrast_alone():
    assert p.pick_baselines(np.repeat([900.0, 4000.0], 100), in_api=False).has_contrast
    assert not p.pick_baselines(np.linspace(900, 1100, 200), in_api=False).has_contrast
