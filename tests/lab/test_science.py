import numpy as np
import pytest

from petrocore.lab import fit_pressure, hysteresis, implied_diameter, pick_arrival, suspect_picks, transit_velocity

PRESSURE = np.array([2.0, 5, 8, 12, 16, 20, 30, 40, 50])
TIME = np.arange(0, 80, 0.04)


def plug():
    return np.array([4000, 2400, 2380]) * (PRESSURE[:, None] / 50) ** np.array([0.06, 0.05, 0.055])


def burst(start, period=2.0):
    """Its first crest is a quarter of a period after its start, and its later cycles are twice as strong."""
    cycles = (TIME - start) / period
    return np.sin(2 * np.pi * cycles) * np.select([cycles < 0, cycles < 1, cycles < 4], [0, 0.5, 1], 0)


def test_a_time_before_the_delay_gives_no_velocity():
    velocity = transit_velocity(50.0, np.array([10.0, 14, 24]), delay_us=14.0)
    np.testing.assert_allclose(velocity, [np.nan, np.nan, 5000])


def test_the_pressure_fit_recovers_its_coefficients_past_a_missing_value():
    velocity = 4000 + 3 * PRESSURE - 900 * np.exp(-0.12 * PRESSURE)
    velocity[3] = np.nan
    assert fit_pressure(PRESSURE, velocity)[:4] == pytest.approx((4000, 3, 900, 0.12), rel=1e-3)
    assert fit_pressure(PRESSURE[:4], velocity[:4]) is None


def test_hysteresis_is_not_extrapolated():
    gap = hysteresis(np.array([10.0, 20]), np.array([100.0, 200]), np.array([15.0, 5]), np.array([165.0, 90]))
    np.testing.assert_allclose(gap, [0.1, np.nan])


@pytest.mark.parametrize("row", range(len(PRESSURE)))
@pytest.mark.parametrize("factor", [0.93, 1.07])
def test_a_stray_pick_is_found_alone_wherever_it_lies(row, factor):
    velocity = plug()
    velocity[row, 1] *= factor
    assert np.argwhere(suspect_picks(PRESSURE, velocity)).tolist() == [[row, 1]]


def test_a_steep_but_sound_plug_has_no_suspect():
    assert not suspect_picks(PRESSURE, plug() * (1 - 0.2 * np.exp(-PRESSURE[:, None] / 6))).any()


def test_two_strays_side_by_side_are_both_found():
    velocity = plug()
    velocity[4:6, 0] *= 1.08
    assert np.argwhere(suspect_picks(PRESSURE, velocity)).tolist() == [[4, 0], [5, 0]]


def test_plugs_of_two_sizes_each_keep_their_diameter():
    diameter = np.array([25.4] * 3 + [38.1] * 4)
    mass = 2.2 * np.pi * (diameter / 20) ** 2 * 5
    np.testing.assert_allclose(implied_diameter(mass, np.full(7, 50.0), np.full(7, 2.2)), diameter)


@pytest.mark.parametrize("seed", range(5))
def test_p_is_picked_on_its_first_peak_and_s_on_its_first_trough_past_a_precursor(seed):
    noise = np.random.default_rng(seed).normal(0.3, 0.02, len(TIME))
    assert pick_arrival(TIME, burst(30) + noise, "p").time_us == pytest.approx(30.5, abs=0.04)
    assert pick_arrival(TIME, 0.1 * burst(30) - burst(45) + noise, "s").time_us == pytest.approx(45.5, abs=0.04)
    assert pick_arrival(TIME, noise, "p") is None


def test_a_clipped_peak_is_picked_at_its_middle():
    assert pick_arrival(TIME, np.clip(burst(30), -0.3, 0.3), "p").time_us == pytest.approx(30.5, abs=0.04)
