import numpy as np
import pytest

from petrocore.seismic.ties._checkshots import calibrate_sonic, consistent_checkshots
from petrocore.seismic.ties._time_depth import (
    TimeDepth,
    integrate_sonic,
    replacement_velocity,
)

DEPTHS = np.arange(1000, 2000.1, 0.5)
VELOCITY = 1800 + 0.6 * DEPTHS


def exact_times(depths):
    return 2000 / 0.6 * np.log1p(0.6 * depths / 1800)


def test_the_integrated_sonic_matches_the_closed_form_of_a_linear_gradient():
    assert integrate_sonic(DEPTHS, VELOCITY).times == pytest.approx(exact_times(DEPTHS) - exact_times(1000), abs=1e-4)


def test_rock_that_a_well_crosses_twice_is_counted_once():
    depths = np.array([1000.0, 1100, 1090, 1100, 1200])
    assert integrate_sonic(depths, np.full(5, 2000.0)).times[-1] == pytest.approx(200)


def test_a_sonic_that_reads_fast_is_brought_through_the_checkshots_and_its_drift_is_kept():
    stations = np.arange(200, 2601, 200.0)
    calibrated, drift = calibrate_sonic(
        integrate_sonic(DEPTHS, 1.04 * VELOCITY), TimeDepth(stations, exact_times(stations))
    )
    assert calibrated.time_at(stations) == pytest.approx(exact_times(stations))
    assert calibrated.time_at(DEPTHS) == pytest.approx(exact_times(DEPTHS), abs=0.01)
    assert drift.applied[-1] == pytest.approx((exact_times(2000) - exact_times(1000)) * (1 - 1 / 1.04), abs=0.01)


def test_picking_errors_of_dense_checkshots_do_not_become_velocity_changes():
    stations = np.arange(1000, 2001, 10.0)
    picked = exact_times(stations) + np.random.default_rng(0).normal(0, 0.5, len(stations))
    calibrated, _ = calibrate_sonic(integrate_sonic(DEPTHS, VELOCITY), TimeDepth(stations, picked))
    assert np.diff(calibrated.time_at(DEPTHS)) == pytest.approx(np.diff(exact_times(DEPTHS)), rel=0.03)


def test_one_mispicked_checkshot_does_not_bend_the_relation():
    stations = np.arange(1000, 2001, 100.0)
    picked = exact_times(stations) + 25 * (stations == 1500)
    calibrated, _ = calibrate_sonic(integrate_sonic(DEPTHS, VELOCITY), TimeDepth(stations, picked))
    assert calibrated.time_at(DEPTHS) == pytest.approx(exact_times(DEPTHS), abs=0.01)


def test_checkshots_that_go_back_in_time_are_left_out_whatever_their_order():
    kept, dropped = consistent_checkshots(np.array([400, 100, 200, 300, 100.0]), np.array([400, 100, 2000, 300, 100.0]))
    assert kept.depths.tolist() == [100, 300, 400]
    assert dropped.tolist() == [200]


def test_the_replacement_velocity_is_exact_for_the_usual_compaction():
    assert 2 * 1000 / replacement_velocity(1000, 2200) == pytest.approx(2 / 0.6 * np.log(2200 / 1600))


def test_a_fast_bed_at_the_top_of_the_log_is_not_taken_for_the_whole_overburden():
    assert 1600 < replacement_velocity(1000, 5000) < 2400
