"""Time and memory of the real command on ever larger fields: `python -m benchmarks.field_scale [WELLS...]`.

The fields are the twenty FORCE wells, copied under new names. Every run has its gates, its Prefect task runs, a
Prefect server of its own and its report. A thousand wells need about 20 GB in the temporary folder.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from contextlib import suppress
from itertools import cycle, pairwise
from pathlib import Path

import lasio
import psutil

from benchmarks.harness import real_data


def write_field(folder: Path, sources: list[Path], wells: int) -> None:
    folder.mkdir()
    for number, source in zip(range(wells), cycle(sources)):
        name = f"COPY-{number:04d}".encode()
        text = re.sub(rb"(?m)^((?:WELL|UWI) *\.)[^:\n]*:", rb"\1  " + name + b" :", source.read_bytes(), count=2)
        (folder / f"{name.decode()}.las").write_bytes(text)


def timed_run(folder: Path, home: Path) -> tuple[float, float]:
    """Wall seconds, and the peak memory in GB of all its processes together, counting shared pages once."""
    command = [str(Path(sysconfig.get_path("scripts")) / "petrocore"), "run", str(folder)]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
    started, peak = time.perf_counter(), 0
    run = psutil.Popen(command, env=environment | {"PREFECT_HOME": str(home)}, stdout=subprocess.DEVNULL)
    while run.poll() is None:
        with suppress(psutil.NoSuchProcess, psutil.TimeoutExpired):
            sizes = [each.memory_full_info() for each in [run, *run.children(recursive=True)]]
            peak = max(peak, sum(getattr(size, "pss", size.rss) for size in sizes))
            run.wait(timeout=1)
    if run.returncode:
        sys.exit(f"The run on {folder} ended with status {run.returncode}.")
    return time.perf_counter() - started, peak / 1e9


def main(sizes: list[int]) -> None:
    sources = sorted((real_data() / "force2020" / "wells").glob("*.las"))
    started = time.perf_counter()
    for source in sources:
        lasio.read(source)
    lasio_s = (time.perf_counter() - started) / len(sources)
    print(f"lasio.read: {lasio_s:.3f} s a well, on {os.cpu_count()} cores", flush=True)

    seconds = {}
    with tempfile.TemporaryDirectory() as scratch:
        home, folder = Path(scratch) / "home", Path(scratch) / "field"
        # The first run makes Prefect's database and numba's cache, which later runs find.
        for wells in [3, *sizes]:
            write_field(folder, sources, wells)
            first, memory = timed_run(folder, home)
            if wells in sizes:
                seconds[wells], again = first, timed_run(folder, home)[0]
                print(
                    f"{wells} wells: {first:.0f} s, {memory:.2f} GB (target < 4); "
                    f"unchanged {again:.0f} s, {again / first:.1%} (target < 5 % at 1,000)",
                    flush=True,
                )
            shutil.rmtree(folder)
    for few, many in pairwise(sizes):
        added = (seconds[many] - seconds[few]) / (many - few)
        print(
            f"{few} to {many} wells: {seconds[many] / seconds[few]:.1f} times as long (target <= 11 for tenfold); "
            f"each added well {added:.2f} s, {added / lasio_s:.1f} times lasio.read (target <= 4)"
        )


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or [20, 100, 1000])
