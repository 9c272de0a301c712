from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from petrocore.engine.context import map_here
from petrocore.seismic.surfaces import TraceGrid
from petrocore.store.artifact import SCRATCH
from petrocore.volumes import create_once, run_tiles


def ragged_grid(rows, columns):
    """A shuffled survey that lacks a corner and has every seventh trace dead."""
    row, column = np.indices((rows, columns)).reshape(2, -1)
    kept = np.random.default_rng(0).permutation(np.flatnonzero(row + column >= min(rows, columns) // 2))
    trace = np.arange(len(kept))
    table = pd.DataFrame({"TRACE": trace, "ROW": row[kept], "COLUMN": column[kept], "DEAD": trace % 7 == 6})
    return table, TraceGrid.of(table)


@pytest.mark.parametrize("shape", [(1, 1), (1, 333), (333, 1), (3, 200), (41, 57)])
def test_every_live_trace_is_in_exactly_one_core(shape):
    table, grid = ragged_grid(*shape)
    tiles = grid.tiles(traces=50, halo=3)
    assert sorted(np.concatenate([tile.core_traces for tile in tiles])) == list(table.TRACE[~table.DEAD])
    assert all(0 < tile.traces[tile.core].size <= 50 for tile in tiles)


def test_a_block_holds_its_halo_with_zeros_for_dead_and_missing_traces():
    table, grid = ragged_grid(20, 20)
    volume = SimpleNamespace(read=lambda traces, first, last: np.float32(traces + 1)[:, None] * np.ones(2, np.float32))
    tile = grid.tile(slice(2, 8), slice(5, 9), halo=3)
    expected = np.zeros((20, 20))
    expected[table.ROW, table.COLUMN] = np.where(table.DEAD, 0, table.TRACE + 1)
    block = tile.read(volume)
    np.testing.assert_array_equal(block[..., 0], expected[0:11, 2:12])
    np.testing.assert_array_equal(tile.core_values(block)[:, 0], tile.core_traces + 1)


def test_an_interrupted_pass_does_only_the_tiles_that_are_left(tmp_path):
    context = SimpleNamespace(folder=tmp_path, map=map_here)
    tiles = ragged_grid(1, 50)[1].tiles(traces=10)
    calls = []

    def work(tile):
        calls.append(tile.number)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return {"number": np.int64(tile.number)}

    with pytest.raises(KeyboardInterrupt):
        run_tiles(context, "pass", work, tiles, writes=[])
    assert run_tiles(context, "pass", work, tiles, writes=[]) == [{"number": number} for number in range(5)]
    assert calls == [0, 1, 2, 2, 3, 4]
    assert [path.name for path in tmp_path.iterdir()] == [SCRATCH]


def test_a_volume_that_tiles_began_to_fill_is_not_made_again(tmp_path):
    path = create_once(tmp_path / "results" / "volume", lambda path: path.write_text("empty"))
    path.write_text("half full")
    assert create_once(path, lambda path: path.write_text("empty")).read_text() == "half full"
