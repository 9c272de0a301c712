import numpy as np
import pytest

from petrocore.seismic.surfaces._gridding import grid_picks

ROW, COLUMN = np.divmod(np.arange(41 * 41), 41)
TRACES = np.column_stack([5e5 + 20 * COLUMN - 15 * ROW, 7e6 + 15 * COLUMN + 20 * ROW])
HOLE = (abs(ROW - 20) < 6) & (abs(COLUMN - 20) < 6)


def plane(places):
    return 1500 + (places - TRACES[0]) @ [0.05, -0.02]


def north_up(step):
    x, y = np.meshgrid(np.arange(-703, 900, step), np.arange(-107, 1500, step))
    return TRACES[0] + np.column_stack([x.ravel(), y.ravel()])


@pytest.mark.parametrize(
    "picks",
    [
        TRACES,
        TRACES[ROW % 2 == 0],
        TRACES[ROW % 10 == 0],
        TRACES[(ROW % 8 == 0) | (COLUMN % 8 == 0)],
        north_up(25),
        north_up(90),
    ],
    ids=["every trace", "every other inline", "every tenth", "a net", "another grid", "a coarse grid"],
)
def test_a_dipping_plane_is_recovered_on_every_trace(picks):
    assert grid_picks(picks, plane(picks), TRACES, is_line=False) == pytest.approx(plane(TRACES))


def test_unpicked_traces_and_nulls_stay_holes():
    missing = grid_picks(TRACES[~HOLE], plane(TRACES[~HOLE]), TRACES, is_line=False)
    nulls = grid_picks(TRACES, np.where(HOLE, np.nan, plane(TRACES)), TRACES, is_line=False)
    assert (np.isnan(missing) == HOLE).all()
    assert (np.isnan(nulls) == HOLE).all()


def test_a_hole_in_sparse_picks_stays_unless_the_reach_spans_it():
    picks = TRACES[~HOLE & (ROW % 2 == 0) & (COLUMN % 2 == 0)]
    times = grid_picks(picks, plane(picks), TRACES, is_line=False)
    assert np.isnan(times[(abs(ROW - 20) < 4) & (abs(COLUMN - 20) < 4)]).all()
    assert np.isfinite(times[(abs(ROW - 20) > 6) | (abs(COLUMN - 20) > 6)]).all()
    assert grid_picks(picks, plane(picks), TRACES, is_line=False, reach=250) == pytest.approx(plane(TRACES))


def test_nothing_is_extrapolated():
    picks = TRACES[(ROW <= 20) & (ROW % 5 == 0)]
    assert (np.isnan(grid_picks(picks, plane(picks), TRACES, is_line=False)) == (ROW > 20)).all()


@pytest.mark.parametrize("step", [10, 25, 90])
@pytest.mark.parametrize("chosen", [ROW == 7, (ROW == 7) & (COLUMN == 9)], ids=["line", "one trace"])
def test_a_line_or_a_trace_is_cut_from_a_map(step, chosen):
    picks = north_up(step)
    times = grid_picks(picks, plane(picks), TRACES[chosen], is_line=True)
    assert times == pytest.approx(plane(TRACES[chosen]), abs=0.3)


def test_picks_along_a_line_are_joined_but_not_across_a_gap():
    line = TRACES[ROW == 0]
    picks = line[[0, 2, 4, 6, 8, 10, 12, 14, 30, 32, 34, 36, 38, 40]]
    expected = np.where((np.arange(41) > 14) & (np.arange(41) < 30), np.nan, plane(line))
    np.testing.assert_allclose(grid_picks(picks, plane(picks), line, is_line=True), expected)
