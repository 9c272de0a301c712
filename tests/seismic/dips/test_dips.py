import numpy as np
import pytest

from petrocore.seismic.dips import DipCells, estimate_structure, follow_dips
from tests.seismic.layered_earth import earth, noisy


@pytest.mark.parametrize("dip", [0.0, 0.4, -1.3, 2.2])
def test_noise_does_not_pull_dips_towards_flat(dip):
    seismic = noisy(earth(4 * np.add.outer(0.5 * np.arange(12), dip * np.arange(20)))[1], 0.7)
    structure = estimate_structure(np.float32(seismic), np.ones((12, 20), bool), reach=2)
    assert np.median(structure.dips[0][:-1]) == pytest.approx(0.5, abs=0.05)
    assert np.median(structure.dips[1][:, :-1]) == pytest.approx(dip, abs=0.05)


def test_surfaces_follow_the_dips_of_a_dome():
    row, column = np.indices((30, 41))
    dome = -40 * np.exp(-((row - 12) ** 2 + (column - 25) ** 2) / 300)
    structure = estimate_structure(np.float32(noisy(earth(dome)[1], 0.3)), np.ones(dome.shape, bool), reach=2)
    cells = DipCells.of(structure, (slice(None), slice(None)), (0, 0), size=4)
    surfaces = 4 * follow_dips(cells, dome.shape, (5, 5), np.array([50.0, 100.0]))
    assert np.abs(surfaces - (np.array([200, 400])[:, None, None] + dome - dome[5, 5])).mean() < 1.5


def test_every_part_of_a_kernel_is_inlined_so_that_a_first_run_equals_one_from_the_cache():
    from petrocore.seismic.dips import _kernels

    parts = [part for name, part in vars(_kernels).items() if name.startswith("_") and hasattr(part, "targetoptions")]
    assert parts
    assert all(part.targetoptions.get("forceinline") for part in parts)
