"""Small wells of sand, limestone and shale, for the tests of QC and facies."""

import io

import numpy as np
import pandas as pd

from petrocore.report.blocks import Plot

UNITS = {"DEPT": "M", "GR": "GAPI", "RHOB": "G/CC", "NPHI": "V/V", "LITH": ""}
READINGS = np.array([[25, 2.3, 0.17], [20, 2.6, 0.06], [120, 2.45, 0.36]])
ROCKS = np.array(["sand", "limestone", "shale"])
CODES = np.array([31, 72, 65])


def write_well(folder, name, *, rocks=(0, 1, 2), keep=tuple(UNITS), codes=CODES, gain=1.0, units=None):
    random = np.random.default_rng(ord(name))
    rock = np.repeat(random.choice(rocks, 30), 20)
    logs = pd.DataFrame(random.normal(READINGS[rock], [3, 0.015, 0.01]) * [gain, 1, 1], columns=["GR", "RHOB", "NPHI"])
    logs = logs.assign(DEPT=1000 + 0.25 * np.arange(len(rock)), LITH=codes[rock].astype(float))[list(keep)]
    curves = "".join(f"{curve}.{(UNITS | (units or {}))[curve]} :\n" for curve in keep)
    header = f"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nWELL. {name} :\n~C\n{curves}~A\n"
    folder.mkdir(exist_ok=True)
    (folder / f"{name}.las").write_text(header + logs.to_csv(sep=" ", header=False, index=False, float_format="%.4f"))
    return rock


def drawn(parts):
    plots = [block for part in parts for block in part.blocks if isinstance(block, Plot)]
    for plot in plots:
        plot.figure.savefig(io.BytesIO(), dpi=20)
    return len(plots)
