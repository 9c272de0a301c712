import numpy as np
import pytest

from petrocore import petrophysics as p


def test_a_permeability_fit_recovers_its_line_and_stops_at_the_best_plug():
    random = np.random.default_rng(0)
    porosity = random.uniform(0.05, 0.28, 400)
    permeability = 10 ** (-2 + 18 * porosity + random.normal(0, 0.3, 400))
    fit = p.fit_permeability(porosity, permeability)
    assert (fit.intercept, fit.slope, fit.scatter_decades) == pytest.approx((-2, 18, 0.3), rel=0.1)
    assert fit.predict(0.5) == pytest.approx(permeability.max())


def test_plugs_without_a_trend_give_no_fit():
    random = np.random.default_rng(0)
    assert p.fit_permeability(random.uniform(0.05, 0.3, 100), 10 ** random.normal(1, 1, 100)) is None


DEPTH = np.arange(2000, 2100, 0.5)
THICKNESS = np.full(DEPTH.size, 0.5)


def test_the_contact_is_at_the_base_of_the_column_despite_a_wet_streak_and_water_above():
    oil = (DEPTH > 2020) & (DEPTH < 2060) & (np.abs(DEPTH - 2040) > 2)
    assert p.suggest_contact(DEPTH, np.where(oil, 0.2, 1), THICKNESS).depth == pytest.approx(2060, abs=0.5)


def test_shale_between_oil_and_water_hides_the_contact():
    water = np.select([DEPTH <= 2040, DEPTH >= 2070], [0.2, 1], np.nan)
    contact = p.suggest_contact(DEPTH, water, THICKNESS)
    assert (contact.depth, contact.hydrocarbons_down_to, contact.water_up_to) == (None, 2040, 2070)


def test_wet_rock_has_no_contact():
    assert p.suggest_contact(DEPTH, np.full(DEPTH.size, 0.95), THICKNESS) is None
