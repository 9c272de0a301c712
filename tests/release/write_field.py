"""Write the made-up field behind ``format_1.tar.xz``: three short wells in flat layers, and a tiny survey over them.

To pin a release, run this and then `petrocore run` with that release, in a folder whose path says nothing of the
machine, such as /data/field. Keep all but the report and the lock.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.formats import write_las, write_segy

DEPTH_M = np.arange(1500, 1900, 1.0)
KB_M = 25.0
OVERBURDEN_M_S = 2400.0
TOPS_M = {"Seal": 1500, "Reservoir": 1640, "Floor": 1780}
CONTACT_M = 1700
WELLS = {"A-1": (2, 2), "A-2": (5, 3), "A-3": (3, 6)}
LINES, SPACING_M, ORIGIN = 8, 50.0, (500_000.0, 7_500_000.0)
SETTINGS = """[pay]
sw_max = 0.55

[zones.Reservoir.petrophysics]
m = 1.95

[seismic.tiny]
file = "tiny.sgy"
horizons = ["Reservoir.xyz", "Floor.xyz"]

[seismic.tiny.porosity]
realisations = 10
"""


def logs(seed):
    beds, noise = np.random.default_rng(0), np.random.default_rng(seed)
    sandy = np.repeat(beds.random(50), 8) < np.where((DEPTH_M >= 1640) & (DEPTH_M < 1780), 0.75, 0.3)
    shale = np.clip(np.where(sandy, 0.05, 0.9) + noise.normal(0, 0.03, len(DEPTH_M)), 0, 1)
    porosity = (0.26 + noise.normal(0, 0.01, len(DEPTH_M))) * (1 - shale) + 0.1 * shale
    water = np.where(sandy & (DEPTH_M >= 1640) & (DEPTH_M < CONTACT_M), 0.25, 1.0)
    slowness = 55.5 + 133.5 * porosity + 10 * shale
    curves = {
        "GR": 20 + 110 * shale,
        "RHOB": 2.65 - 1.65 * porosity,
        "NPHI": porosity + 0.22 * shale,
        "DT": slowness,
        "DTS": slowness * (1.65 + 0.25 * shale),
        "RT": 0.04 / (porosity * water) ** 2,
    }
    return pd.DataFrame({"MD": DEPTH_M, **curves}).round(3)


def two_way_time(table):
    return 2000 * (DEPTH_M[0] - KB_M) / OVERBURDEN_M_S + np.cumsum(table["DT"].to_numpy()) * 2e-3 / 0.3048


def write_wells(folder):
    units = {"MD": "m", "GR": "API", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft", "DTS": "us/ft", "RT": "ohm.m"}
    settings = SETTINGS
    for seed, (name, place) in enumerate(WELLS.items(), 1):
        table = logs(seed)
        (folder / name).mkdir(parents=True)
        write_las(folder / name / f"{name}.las", table.drop(columns="DTS") if seed == 3 else table, name, units=units)
        pd.DataFrame({"Top": TOPS_M.keys(), "MD (m)": TOPS_M.values()}).to_csv(folder / name / "tops.csv", index=False)
        shots = pd.DataFrame({"MD (m)": DEPTH_M, "TWT (ms)": two_way_time(table).round(1)})[::57]
        shots.to_csv(folder / name / "checkshots.csv", index=False)
        x, y = np.add(ORIGIN, np.multiply(place, SPACING_M))
        settings += f'\n[wells."{name}"]\nx = {x}\ny = {y}\nkb_m = {KB_M}\n'
    (folder / "petrocore.toml").write_text(settings)


def write_survey(folder):
    table = logs(0)
    time_ms, samples_ms = two_way_time(table), np.arange(1200, 1500, 0.5)
    impedance = np.interp(samples_ms, time_ms, table["RHOB"] / table["DT"])
    phase = (np.pi * 35 * np.arange(-60, 60.5, 0.5) / 1000) ** 2
    trace = np.convolve(np.gradient(np.log(impedance)), (1 - 2 * phase) * np.exp(-phase), "same")[::8]
    inline, crossline = np.divmod(np.arange(LINES**2), LINES)
    places = pd.DataFrame({"X": ORIGIN[0] + inline * SPACING_M, "Y": ORIGIN[1] + crossline * SPACING_M})
    noise = np.random.default_rng(9).normal(0, 0.1 * trace.std(), (LINES**2, len(trace)))
    write_segy(folder / "tiny.sgy", trace + noise, places.assign(INLINE=inline + 1, CROSSLINE=crossline + 1), 4, 1200)
    for name in ("Reservoir", "Floor"):
        horizon = places.assign(TWT=round(np.interp(TOPS_M[name], DEPTH_M, time_ms), 1))
        horizon.to_csv(folder / f"{name}.xyz", sep=" ", index=False)


if __name__ == "__main__":
    write_wells(Path(sys.argv[1]))
    write_survey(Path(sys.argv[1]))
