"""Writing SEG-Y by the block, as petrocore does, against segyio's trace at a time."""

import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import segyio

from petrocore.formats.segy import create_segy_like, open_segy, write_segy, write_traces

INLINES = 50
CROSSLINES = 100
SAMPLES = 750
INTERVAL_MS = 4


def segyio_create(path, values):
    spec = segyio.spec()
    spec.format = 5
    spec.samples = INTERVAL_MS * np.arange(SAMPLES)
    spec.tracecount = len(values)
    return segyio.create(path, spec)


def segyio_write(path, values, geometry):
    with segyio_create(path, values) as file:
        file.header = ({segyio.su.iline: inline, segyio.su.xline: crossline} for inline, crossline in geometry.values)
        file.trace = values


def segyio_create_like(path, source, values):
    with segyio.open(source, ignore_geometry=True) as like, segyio_create(path, values) as file:
        file.header = like.header
        file.trace[len(values) - 1] = np.zeros(SAMPLES, np.float32)


def segyio_fill(path, values):
    with segyio.open(path, "r+", ignore_geometry=True) as file:
        file.trace = values


def cpu_ms(job):
    return 1000 * min(timeit.repeat(job, timer=time.process_time, repeat=3, number=1))


def main():
    rows, columns = np.divmod(np.arange(INLINES * CROSSLINES), CROSSLINES)
    geometry = pd.DataFrame({"INLINE": rows + 1, "CROSSLINE": columns + 1})
    values = np.random.default_rng(0).normal(size=(len(geometry), SAMPLES)).astype(np.float32)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "source.sgy")
        path = Path(folder, "written.sgy")
        write_segy(source, values, geometry, INTERVAL_MS)
        jobs = {
            "A new file": (
                partial(segyio_write, path, values, geometry),
                partial(write_segy, path, values, geometry, INTERVAL_MS),
            ),
            "An empty volume like another": (
                partial(segyio_create_like, path, source, values),
                partial(create_segy_like, path, open_segy(source)),
            ),
            "Filling its traces": (
                partial(segyio_fill, path, values),
                partial(write_traces, path, range(len(values)), values),
            ),
        }
        print("| Job | segyio, ms | petrocore, ms | Ratio |\n|---|---|---|---|")
        for name, (by_segyio, by_petrocore) in jobs.items():
            segyio_ms = cpu_ms(by_segyio)
            petrocore_ms = cpu_ms(by_petrocore)
            print(f"| {name} | {segyio_ms:.0f} | {petrocore_ms:.0f} | {segyio_ms / petrocore_ms:.0f} |")


if __name__ == "__main__":
    main()
