import numpy as np
import pytest

from petrocore import petrophysics as p

SHALY = {"rw": 0.05, "shale_resistivity": 2.0}


def test_each_equation_gives_its_check_value():
    assert p.archie_saturation(20.0, 0.2, rw=0.05) == pytest.approx(0.25)
    assert p.simandoux_saturation(20.0, 0.2, 0.15, **SHALY) == pytest.approx(0.20748, abs=1e-5)
    assert p.indonesia_saturation(20.0, 0.2, 0.15, **SHALY) == pytest.approx(0.21993, abs=1e-5)


@pytest.mark.parametrize("n", [1.0, 1.6, 2.45, 8.0])
def test_simandoux_is_solved_for_any_exponent(n):
    random = np.random.default_rng(1)
    water, porosity, shale = random.uniform([0.02, 0.02, 0], [1, 0.35, 0.9], (500, 3)).T
    resistivity = 1 / (porosity**1.8 * water**n / (0.8 * 0.05) + shale * water / 2)
    found = p.simandoux_saturation(resistivity, porosity, shale, a=0.8, m=1.8, n=n, **SHALY)
    np.testing.assert_allclose(found, water, rtol=1e-6)


@pytest.mark.parametrize("equation", [p.simandoux_saturation, p.indonesia_saturation])
def test_without_shale_the_shaly_equations_are_archies(equation):
    assert equation(20.0, 0.2, 0.0, n=2.3, **SHALY) == pytest.approx(0.0625 ** (1 / 2.3))


def test_saturation_is_one_without_pores_and_missing_without_a_log():
    found = p.archie_saturation(np.array([500, 0.1, np.nan, 20]), np.array([0, 0.2, 0.2, np.nan]), rw=0.05)
    np.testing.assert_allclose(found, [1, 1, np.nan, np.nan])
