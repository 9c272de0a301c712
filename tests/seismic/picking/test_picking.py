import numpy as np
import pytest

from petrocore.seismic.picking import Picker, map_along, map_between

TIMES = 1000 + 4.0 * np.arange(200)
ROW, COLUMN = np.indices((20, 30))


def step_down(surface):
    return np.float32(6000 + 500 * np.tanh((np.arange(80) - surface[..., None]) / 1.5))


def test_a_pick_follows_a_dipping_step_between_samples_over_dead_traces_and_stops_at_a_fault():
    surface = 20 + 0.37 * COLUMN + 0.2 * ROW + 12 * (COLUMN >= 22)
    impedance, live = step_down(surface), COLUMN != 9
    impedance[~live] = 0
    picker, seeds = Picker(4.0), np.full(surface.shape, np.nan)
    seeds[3, 2] = picker.snap(impedance[3, 2], surface[3, 2] + 2.6)
    np.testing.assert_allclose(
        picker.grow(impedance, live, seeds), np.where(live & (COLUMN < 22), surface, np.nan), atol=0.1
    )


def test_a_seed_with_no_such_event_near_it_gives_no_pick():
    assert np.isnan(Picker(4.0, "peak").snap(step_down(np.array(40.0)), 40))


def test_maps_of_a_ramp_give_its_value_at_the_horizon_and_at_the_middle_of_the_interval():
    ramp = np.tile(np.float32(100 + 10 * np.arange(50)), (3, 1))
    top, base = np.array([10.25, np.nan, 45.0]), np.array([20.75, 30.0, 60.0])
    np.testing.assert_allclose(map_along(ramp, base), [307.5, 400, np.nan])
    np.testing.assert_allclose(map_between(ramp, top, base), [255, np.nan, np.nan], rtol=1e-6)
    assert [map_between(ramp, top, base, statistic)[0] for statistic in ("minimum", "maximum")] == [200, 310]
    assert map_between(np.float32([[3, -4, 3, -4]]), np.array([-0.5]), np.array([3.5]), "rms") == pytest.approx(
        12.5**0.5
    )
