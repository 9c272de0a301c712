"""Q and the impedance error on seismic made with a known Q, through the product's own stages."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import real_data, run_stages
from expectations.inversion import INVERSION
from expectations.seismic import CONDITIONING
from petrocore.demo import write_demo
from petrocore.formats.segy import open_segy, write_segy

INTERVAL_MS, SPACING_M, NOISE = 4.0, 25.0, 0.25
WELL_TRACES = (60, 200, 340)
RECIPES = {
    "none": "",
    "denoise": "denoise = true",
    "inverse Q": "inverse_q = true",
    "both": "denoise = true\ninverse_q = true",
}
LAS_HEADER = "~V\nVERS. 2.0:\nWRAP. NO:\n~W\nNULL. -999.25:\nWELL. {}:\n~C\nDEPT.M :\nDT.US/F :\nRHOB.G/C3 :\n~A\n"


def attenuated_seismic(impedance, q):
    """A 30 Hz Ricker source under Kjartansson's constant Q, on time at 25 Hz, with white noise."""
    count = impedance.shape[1]
    frequencies, gamma = np.fft.rfftfreq(2048, INTERVAL_MS / 1000)[1:], np.arctan(1 / q) / np.pi
    seconds = (np.arange(count - 1)[:, None] + 0.5) * INTERVAL_MS / 1000
    delay = 2 * np.pi * frequencies * seconds * (frequencies / 25) ** -gamma
    source = (frequencies / 30) ** 2 * np.exp(-((frequencies / 30) ** 2))
    pulses = np.fft.irfft(np.pad(source * np.exp(-delay * (np.tan(np.pi * gamma / 2) + 1j)), ((0, 0), (1, 0))))
    clean = np.diff(impedance) / (impedance[:, 1:] + impedance[:, :-1]) @ pulses[:, :count]
    return clean / clean.std() + NOISE * np.random.default_rng(0).normal(size=clean.shape)


def write_field(folder, velocity, q):
    """A line and three wells with check-shots. Returns the settings and the true impedance."""
    folder.mkdir(parents=True)
    density = 0.31 * velocity**0.25
    columns, rng = np.arange(len(velocity)), np.random.default_rng(1)
    geometry = pd.DataFrame({"INLINE": 1, "CROSSLINE": columns + 1, "X": 1000 + SPACING_M * columns, "Y": 1000.0})
    write_segy(folder / "line.sgy", attenuated_seismic(velocity * density, q), geometry, INTERVAL_MS)
    config = '[seismic.main]\nfile = "line.sgy"\n'
    for trace in WELL_TRACES:
        thickness = velocity[trace] * INTERVAL_MS / 2000
        bases = np.cumsum(thickness) - thickness[0] / 2
        depths = np.arange(10, bases[-1], 0.5)
        cells, jitter = np.searchsorted(bases, depths), np.exp(rng.normal(0, 0.003, (2, len(depths))))
        logs = np.column_stack([depths, *(np.array([304_800 / velocity[trace], density[trace]])[:, cells] * jitter)])
        np.savetxt(folder / f"W{trace}.las", logs, "%.4f", header=LAS_HEADER.format(f"W{trace}").strip(), comments="")
        shots = pd.DataFrame({"MD": bases, "TWT": (np.arange(len(bases)) + 0.5) * INTERVAL_MS})
        shots[10::25].to_csv(folder / f"W{trace}_checkshots.csv", index=False)
        config += f'[wells.W{trace}]\nfiles = ["W{trace}.las", "W{trace}_checkshots.csv"]\n'
        config += f"x = {geometry['X'][trace]}\ny = 1000\nkb_m = 0\n"
    return config, velocity * density


def impedance_error(finished, survey, truth, name="impedance"):
    """The mean relative error over every sample with a result."""
    artifact = finished.get("survey", "inversion", survey)
    window = artifact.document(INVERSION)
    volume = open_segy(artifact.folder / "results" / f"{name}.sgy")
    values = volume.read(range(volume.trace_count))
    truth = truth[:, window.first_sample : window.last_sample]
    return np.mean(np.abs(values / truth - 1)[values > 0])


def estimated_q(folder, out, config, survey):
    finished = run_stages(folder, out, "conditioning", config=f"{config}\n[conditioning]\nestimate_q = true")
    estimate = finished.get("survey", "conditioning", survey).document(CONDITIONING).estimated_q
    return "none: too unsure" if estimate is None else f"{estimate:.0f}"


def compare(folder, out, config, survey, truth, recipes):
    for name, recipe in recipes.items():
        finished = run_stages(folder, out, "inversion", config=f"{config}\n[conditioning]\n{recipe}")
        errors = (impedance_error(finished, survey, truth, volume) for volume in ("impedance", "background"))
        print("  {:16} impedance error {:.2%}, background alone {:.2%}".format(name, *errors))


def main():
    velocity = 1000 * np.load(real_data() / "models" / "poststack_model.npz")["model"].T[::2]
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        for q in (40, 80, 160):
            folder, out = root / f"q{q}", root / f"out{q}"
            config, truth = write_field(folder, velocity, q)
            print(f"PyLops section, Q {q}: estimated {estimated_q(folder, out, config, 'main')}  (target: within 25 %)")
            if q == 80:
                compare(folder, out, config, "main", truth, RECIPES)
        folder, out = root / "demo", root / "out"
        seismic, config = write_demo(folder).seismic, (folder / "petrocore.toml").read_text()
        print(f"Demo cube, Q {seismic.q:.0f}: estimated {estimated_q(folder, out, config, 'synthetic')}")
        recipes = {"none": "", "denoise": RECIPES["denoise"], "both, Q given": f"{RECIPES['both']}\nq = {seismic.q}"}
        recipes["and its 60 Hz"] = recipes["both, Q given"] + "\nq_reference_hz = 60"
        compare(folder, out, config, "synthetic", seismic.impedance.reshape(-1, seismic.impedance.shape[-1]), recipes)


if __name__ == "__main__":
    main()
