"""Fields written from an impedance model: seismic of its interfaces, and vertical wells with check-shots."""

import numpy as np
import pandas as pd
from scipy.ndimage import convolve1d

from petrocore.formats.segy._write import write_segy

INTERVAL_MS, START_MS, SPACING_M, PEAK_HZ = 4.0, 1000.0, 25.0, 20.0
_LOG_STEP_M, _OVERBURDEN_M_S = 0.25, 2000.0


def ricker(offset=0.0):
    argument = (np.pi * PEAK_HZ * (np.arange(-20, 21) - offset) * INTERVAL_MS / 1000) ** 2
    return (1 - 2 * argument) * np.exp(-argument)


def density_of(velocity):
    return 0.31 * velocity**0.25


def seismic_of(velocity):
    """Exact reflection coefficients, each halfway between its samples: neither PyLops' operator nor ours."""
    impedance = velocity * density_of(velocity)
    reflections = np.zeros_like(impedance)
    reflections[..., :-1] = np.diff(impedance) / (impedance[..., 1:] + impedance[..., :-1])
    return convolve1d(reflections, ricker(0.5).astype(impedance.dtype), mode="constant")


def _position(row, column):
    return 400_000 + SPACING_M * column, 7_000_000 + SPACING_M * row


def write_field(folder, shape, seismic, wells):
    """``seismic`` is an array or its rows; ``wells`` maps (row, column) to velocities. Returns the settings' text."""
    folder.mkdir(parents=True)
    row, column = np.indices(shape).reshape(2, -1)
    x, y = _position(row, column)
    geometry = pd.DataFrame({"INLINE": row + 1, "CROSSLINE": column + 1, "X": x, "Y": y})
    write_segy(folder / "main.sgy", seismic, geometry, INTERVAL_MS, START_MS)
    config = '[seismic.main]\nfile = "main.sgy"\n'
    for number, (place, velocity) in enumerate(wells.items(), 1):
        _write_well(folder, f"W-{number}", velocity, np.random.default_rng(number))
        x, y = _position(*place)
        config += f'[wells.W-{number}]\nfiles = ["W-{number}.las", "W-{number}_checkshots.csv"]\n'
        config += f"x = {x}\ny = {y}\nkb_m = 0\nwater_depth_m = 0\n"
    return config


def _write_well(folder, name, velocity, random):
    times = START_MS + INTERVAL_MS * (np.arange(len(velocity) + 1) - 0.5)
    edges = times[0] * _OVERBURDEN_M_S / 2000 + np.append(0, np.cumsum(velocity * INTERVAL_MS / 2000))
    depth = np.arange(np.ceil(edges[0]), edges[-1], _LOG_STEP_M)
    layer = velocity[np.searchsorted(edges, depth, "right") - 1]
    sonic, density = np.array([304_800 / layer, density_of(layer)]) * random.normal(1, 0.005, (2, len(depth)))
    header = (
        f"~Version\nVERS. 2.0 :\nWRAP. NO :\n~Well\nNULL. -999.25 :\nWELL. {name} :\n"
        "~Curve\nDEPT.m :\nDT.us/ft :\nRHOB.g/cm3 :\n~A"
    )
    np.savetxt(folder / f"{name}.las", np.column_stack([depth, sonic, density]), "%.4f", header=header, comments="")
    shots = pd.DataFrame({"MD (m)": edges, "TVDSS (m)": edges, "TWT (ms)": times})
    shots[::25].to_csv(folder / f"{name}_checkshots.csv", index=False, float_format="%.2f")
