"""How fast a plain LAS is read, beside ``lasio.read``, and whether the values are the same.

Run with ``python -m benchmarks.las_reading``. It exits with 1 if the target is missed or a value differs.
"""

import logging
import sys
import time
from collections.abc import Callable
from pathlib import Path

import lasio
import numpy as np

from benchmarks.harness import real_data
from petrocore.formats.logs import read_las, read_logs
from petrocore.settings.logs import LogFileSettings

TARGET = 5.0
REPEATS = 5
FILES = (
    "force2020/wells/33_9-1.las",
    "force2020/wells/32_2-1.las",
    "volve/field/wells/15_9-F-1_C/15_9-F-1_C.las",
    "volve/field/wells/15_9-F-12/WLC_PETRO_COMPUTED_INPUT_1.LAS",
    "brazil/reconcavo/7-MP-22-BA.las",
    "ties/penobscot/L-30.las",
    "ties/torosa-1/Torosa1Decim.LAS",
)


def cpu_seconds(read: Callable[[Path], object], path: Path) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        read(path)
        times.append(time.process_time() - start)
    return min(times)


def same_values(path: Path) -> bool:
    """Every number of every column, before any unit is converted."""
    (run,) = read_las(path, LogFileSettings())
    ours = np.column_stack([curve.values for curve in run.curves])
    return np.array_equal(np.where(ours == run.null, np.nan, ours), lasio.read(path).data, equal_nan=True)


def main() -> int:
    folder = real_data()
    logging.getLogger("lasio").setLevel(logging.ERROR)
    print(f"CPU time, best of {REPEATS}, against lasio {lasio.__version__}. Target: {TARGET:g} times as fast.")
    print(f"{'file':<34}{'MB':>5}{'lasio ms':>10}{'ours ms':>9}{'ratio':>7}  same values")
    passed = True
    for path in (folder / name for name in FILES):
        theirs, ours, same = cpu_seconds(lasio.read, path), cpu_seconds(read_logs, path), same_values(path)
        size = path.stat().st_size / 1e6
        print(f"{path.name:<34}{size:5.1f}{theirs * 1e3:10.0f}{ours * 1e3:9.1f}{theirs / ours:7.1f}  {same}")
        passed &= same and theirs / ours >= TARGET
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
