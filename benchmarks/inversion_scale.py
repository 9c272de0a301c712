"""Time and peak memory of the inversion of a 2 GB cube, beside a quarter of it. Needs 15 GB of free disk."""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks._layered_field import seismic_of, write_field
from benchmarks.harness import run_stages

SAMPLES = 750
TRACE_BYTES = 240 + 4 * SAMPLES


def velocities(row, columns):
    """Folded layers, whose velocities change slowly across the survey."""
    random = np.random.default_rng(0)
    tops = np.cumsum(random.uniform(3, 12, SAMPLES // 4)) - 100
    contrast, phase = random.normal(0, 0.07, len(tops) + 1), random.uniform(0, 7, len(tops) + 1)
    fold = 15 * np.sin(columns / 70) * np.cos(row / 90)
    layer = np.searchsorted(tops, np.arange(SAMPLES) - fold[:, None])
    change = 0.04 * np.sin(phase + (row + columns[:, None]) / 50)
    return np.float32((2400 + 12 * layer) * np.exp(np.take_along_axis(contrast + change, layer, axis=1)))


def write_cube(folder, gigabytes):
    side, random = int(np.ceil(np.sqrt(gigabytes * 2**30 / TRACE_BYTES))), np.random.default_rng(1)
    rows = (seismic_of(velocities(row, np.arange(side))) for row in range(side))
    noisy = (row + 0.01 * random.standard_normal(row.shape, np.float32) for row in rows)
    places = [(int(side * row), int(side * column)) for row, column in ((0.2, 0.3), (0.7, 0.2), (0.5, 0.8))]
    wells = {(row, column): velocities(row, np.array([column]))[0].astype(float) for row, column in places}
    return write_field(folder, (side, side), noisy, wells)


def measure(folder, config):
    """In a new process, so that the peak is this run's own."""
    with threadpool_limits(1):
        run_stages(folder, folder / "output", "tie", config=config)
        started = time.process_time()
        finished = run_stages(folder, folder / "output", "inversion", config=config)
        seconds = time.process_time() - started
        run_stages(folder, folder / "output", "maps", config=config)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    inversion = finished.get("survey", "inversion", "main")
    return seconds, peak / 2**30, len(inversion.table("tiles")), inversion.record().summary


def main():
    print("Target: 2 GB in under 2 GB of memory, in time proportional to size. One process; the peak is of all stages.")
    for gigabytes in [float(size) for size in sys.argv[1:]] or (0.5, 2.0):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch) / "field"
            config = write_cube(folder, gigabytes)
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                seconds, peak, tiles, summary = pool.submit(measure, folder, config).result()
        print(
            f"{gigabytes:g} GB, {tiles} tiles: {seconds:.1f} CPU-s, {seconds / gigabytes:.1f} per GB; "
            f"peak {peak:.2f} GB; {summary}",
            flush=True,
        )


if __name__ == "__main__":
    main()
