import numpy as np
import pytest

from petrocore.seismic.background import Background, WellTrack
from petrocore.seismic.inversion import Spread
from petrocore.seismic.log_filters import low_pass
from petrocore.seismic.surfaces import Layering, fill_horizons
from petrocore.seismic.surfaces._filling import fill_holes

TIMES = 1000 + 4.0 * np.arange(200)
ROW, COLUMN = np.indices((20, 30))
EVERYWHERE = (slice(0, 20), slice(0, 30))
FLAT = Layering.of(np.empty((0, 20, 30)))
WEDGE = Layering.of(np.array([1200 + 2.0 * COLUMN, 1400 + 5.0 * COLUMN + 3.0 * ROW]))


def well(row, column, log, name="well"):
    rows, columns, log = (np.broadcast_to(values, TIMES.shape) for values in (row, column, log))
    return WellTrack(name, TIMES, rows.astype(int), columns.astype(int), log)


def model(wells, layering):
    background = Background.fit(wells, layering, (25.0, 25.0), 4.0, 10.0)
    return background, background.block(layering, *EVERYWHERE, TIMES)


def test_the_background_honours_vertical_and_deviated_wells():
    waves = [8.7 + 0.2 * np.sin(TIMES / period) for period in (60, 90, 130)]
    wells = [well(2, 3, waves[0]), well(17, 8, waves[1]), well(10, np.linspace(28, 15, 200), waves[2])]
    background, block = model(wells, WEDGE)
    for each in wells:
        on_path = block[each.rows, each.columns, np.arange(200)]
        np.testing.assert_allclose(on_path[10:-10], each.log_impedance[10:-10], atol=0.008)
        np.testing.assert_allclose(background.along(WEDGE, each), on_path, atol=1e-4)


def test_a_bed_midway_between_two_horizons_stays_midway_as_they_part():
    _, block = model([well(0, 0, 8.7 + 0.2 * np.exp(-(((TIMES - 1300) / 50) ** 2)))], WEDGE)
    np.testing.assert_allclose(TIMES[block.argmax(axis=-1)], WEDGE.horizons.mean(axis=0), atol=4)


def test_one_well_and_no_horizon_give_its_low_frequencies_everywhere():
    slow = 8.7 + 0.1 * np.sin(2 * np.pi * 3 * TIMES / 1000)
    _, block = model([well(5, 5, slow + 0.1 * np.sin(2 * np.pi * 30 * TIMES / 1000))], FLAT)
    np.testing.assert_allclose(block[..., 25:-25], np.broadcast_to(slow[25:-25], (20, 30, 150)), atol=0.003)


def test_midway_between_two_wells_is_their_mean_and_a_sidetrack_does_not_count_twice():
    _, block = model([well(10, 4, 8.0), well(10, 4, 8.0), well(10, 24, 9.0)], FLAT)
    np.testing.assert_allclose(block[10, 14], 8.5, atol=1e-3)


def test_where_one_well_has_no_log_its_neighbour_speaks_and_there_is_no_step():
    short = np.where(TIMES < 1300, 8.5, np.nan)
    _, block = model([well(10, 4, short), well(10, 24, np.where(TIMES < 1500, 8.6, 9.0))], FLAT)
    assert block[10, 4, -10] == pytest.approx(9.0, abs=0.01)
    assert np.abs(np.diff(block[10, 4, :100])).max() < 0.01


def test_no_trend_is_carried_beyond_the_logs_and_the_range_widens_there():
    log = np.where(np.abs(TIMES - 1200) < 150, 8.5 + (TIMES - 1200) / 1000, np.nan)
    background, block = model([well(0, 0, log)], FLAT)
    assert np.nanmin(log) <= block.min() <= block.max() <= np.nanmax(log)
    beyond = background.beyond_logs(FLAT, *EVERYWHERE, TIMES)[0, 0]
    np.testing.assert_allclose(beyond[TIMES > 1348], TIMES[TIMES > 1348] - 1348)
    errors = 0.05 * np.random.default_rng(0).standard_normal(20_000)
    factor = Spread.of(errors, [log[np.isfinite(log)]], 10.0, 4.0).factor(np.float32([0, 100]))
    np.testing.assert_allclose(np.log(factor), [1.2816 * 0.05, np.hypot(1.2816 * 0.05, 0.1)], rtol=0.03)


def test_the_low_pass_halves_its_cut_off_and_shifts_nothing():
    wave = np.cos(2 * np.pi * 10 * 4 * (np.arange(500) + 0.5) / 1000)
    np.testing.assert_allclose(low_pass(wave, 10.0, 4.0), wave / 2, atol=1e-9)


@pytest.mark.parametrize(("size", "tolerance"), [(20, 1e-8), (200, 0.5)])
def test_a_hole_in_a_plane_is_filled_with_the_plane(size, tolerance):
    plane = 1000 + np.add.outer(0.5 * np.arange(size), -0.2 * np.arange(size + 1))
    holed = plane.copy()
    holed[3:-3, 4:-2] = np.nan
    np.testing.assert_allclose(fill_holes(holed), plane, atol=tolerance, rtol=0)


def test_a_hole_keeps_the_structure_of_the_whole_horizon_and_none_cross():
    dome = 1300 - 60 * np.exp(-((ROW - 10) ** 2 + (COLUMN - 15) ** 2) / 20)
    above = np.where(np.hypot(ROW - 10, COLUMN - 15) < 8, np.nan, dome - 20)
    filled = fill_horizons(np.array([above, dome, dome + 10 - COLUMN]))
    np.testing.assert_allclose(filled[0], dome - 20)
    assert (np.diff(filled, axis=0) > 0).all()


def test_a_well_left_out_stands_for_the_usual_trace_only_where_the_wells_are_clustered():
    spread, _ = model([well(row, column, 8.7) for row in (5, 15) for column in (7, 22)], FLAT)
    clustered, _ = model([well(1, 1, 8.7), well(2, 3, 8.7)], FLAT)
    assert spread.remoteness((20, 30)) < 0.8 < clustered.remoteness((20, 30)) == 1
