import numpy as np
import pandas as pd
import pytest

from petrocore.geostats import find_geobodies
from petrocore.geostats._faults import fault_cuts, fill_faulted_horizons
from petrocore.geostats._lattice import connected
from petrocore.geostats._upscaling import block_log

SPACING = (25.0, 25.0)
FLAT = np.full((20, 30), 1000.0)
POLYLINE = [np.array([[0.5, 14.5, np.nan], [18.5, 14.5, np.nan]])]


def test_a_dipping_fault_cuts_each_interval_where_it_crosses_it():
    sticks = [np.array([[row, 10.5, 1000], [row, 20.5, 1200]]) for row in (10, 0, 19)]
    for top, column in ((1000, 11), (1140, 18)):
        cuts = fault_cuts([sticks], FLAT * 0 + top, FLAT * 0 + top + 40, SPACING)
        assert cuts[1, :, column].all()
        assert cuts.sum() == 20
    assert not fault_cuts([sticks], FLAT + 400, FLAT + 440, SPACING).any()


def test_a_slanting_fault_makes_two_blocks_and_a_short_one_none():
    for end, blocks in (((19, 27), 2), ((8, 12), 1)):
        cuts = fault_cuts([[np.array([[0, 1, np.nan], [*end, np.nan]])]], FLAT, FLAT, SPACING)
        assert cuts.any()
        assert connected(FLAT > 0, cuts).max() == blocks


def test_one_stick_cuts_a_line():
    cuts = fault_cuts([[np.array([[0, 10.2, 900], [0, 14.2, 1100]])]], FLAT[:1], FLAT[:1], SPACING)
    assert np.argwhere(cuts).tolist() == [[1, 0, 12]]


def test_a_hole_on_a_fault_keeps_the_throw():
    truth = np.array([FLAT, FLAT + 50]) + 30 * (np.arange(30) > 14)
    picked = truth.copy()
    picked[:, :, 12:18] = np.nan
    np.testing.assert_allclose(fill_faulted_horizons(picked, [POLYLINE], SPACING), truth, atol=1e-6)


def test_a_fault_parts_a_geobody_and_corners_join_none():
    porosity = np.zeros((20, 30, 2))
    porosity[2:6, 10:25, 0], porosity[6, 25, 0], porosity[15, :, 1] = 0.2, 0.2, 0.35
    bodies = find_geobodies(porosity, 0.13, 0.30, cuts=fault_cuts([POLYLINE], FLAT, FLAT, SPACING))
    assert np.bincount(bodies.ravel())[1:].tolist() == [40, 20, 1]


def _well(position, column, porosity):
    md = np.arange(len(position)) * 0.5
    return pd.DataFrame({"MD": md, "ROW": 0, "COLUMN": column, "POSITION": position, "POROSITY": porosity})


def test_a_steep_well_gives_a_cell_for_each_layer_that_it_mostly_logged():
    porosity = np.repeat([0.1, 0.3, 0.2, np.nan, np.nan, 0.25], [5, 5, 7, 3, 7, 3])
    cells = block_log(_well((np.arange(30) + 0.5) / 10, np.arange(30) // 8, porosity))
    assert cells[["LAYER", "COLUMN"]].to_numpy().tolist() == [[0, 0], [1, 1]]
    assert cells["POROSITY"].tolist() == pytest.approx([0.2, 0.2])


def test_a_horizontal_well_gives_a_cell_for_each_column():
    cells = block_log(_well(np.full(60, 2.5), np.arange(60) // 10, np.arange(60) // 10 / 20))
    assert cells["POROSITY"].tolist() == pytest.approx(np.arange(6) / 20)
