"""How fast a plain LAS is read and written, beside lasio, and whether the values are the same.

Run with ``python -m benchmarks.las_reading``. It exits with 1 if the target is missed or a value differs.
"""

import logging
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import lasio
import numpy as np

from benchmarks.harness import real_data
from petrocore.formats.logs import read_las, read_logs, wells_in_logs, write_las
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


def cpu_seconds(job: Callable[[Path], object], path: Path) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        job(path)
        times.append(time.process_time() - start)
    return min(times)


def same_values(path: Path) -> bool:
    """Every number of every column, before any unit is converted."""
    (run,) = read_las(path, LogFileSettings())
    ours = np.column_stack([curve.values for curve in run.curves])
    return np.array_equal(np.where(ours == run.null, np.nan, ours), lasio.read(path).data, equal_nan=True)


def compare_other_jobs(path: Path) -> None:
    """The other two places where lasio is too slow: finding a file's wells, and writing its rows."""
    theirs = cpu_seconds(lambda source: lasio.read(source, ignore_data=True), path)
    print_row("the header alone", path, theirs, cpu_seconds(wells_in_logs, path))

    las = lasio.read(path)
    table = las.df().rename_axis("MD").reset_index()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "copy.las"
        theirs = cpu_seconds(lambda target: las.write(str(target)), copy)
        print_row("writing", path, theirs, cpu_seconds(lambda target: write_las(target, table, "A"), copy))


def print_row(title: str, path: Path, theirs: float, ours: float, remark: object = "") -> None:
    megabytes = path.stat().st_size / 1e6
    print(f"{title:<34}{megabytes:5.1f}{theirs * 1e3:10.0f}{ours * 1e3:9.1f}{theirs / ours:7.1f}  {remark}")


def main() -> int:
    folder = real_data()
    logging.getLogger("lasio").setLevel(logging.ERROR)
    print(f"CPU time, best of {REPEATS}, against lasio {lasio.__version__}. Target: {TARGET:g} times as fast.")
    print(f"{'file':<34}{'MB':>5}{'lasio ms':>10}{'ours ms':>9}{'ratio':>7}  same values")
    passed = True
    for path in (folder / name for name in FILES):
        theirs = cpu_seconds(lasio.read, path)
        ours = cpu_seconds(read_logs, path)
        same = same_values(path)
        print_row(path.name, path, theirs, ours, same)
        passed &= same and theirs / ours >= TARGET
    compare_other_jobs(folder / FILES[1])
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
