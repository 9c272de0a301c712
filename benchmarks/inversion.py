"""The inversion on Penobscot, and against PyLops on its own section and on the demo cube, in error and in speed."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict
from pathlib import Path
from typing import get_args

import numpy as np
from scipy.ndimage import convolve1d
from scipy.signal import butter, sosfiltfilt
from threadpoolctl import threadpool_limits

from benchmarks._layered_field import INTERVAL_MS, density_of, ricker, seismic_of, write_field
from benchmarks.harness import real_data, run_stages
from benchmarks.ties import CASES
from expectations.inversion import INVERSION
from expectations.seismic import SURVEY
from petrocore.demo import write_demo
from petrocore.formats.segy import open_segy
from petrocore.seismic.solvers import Method, Recipe, invert

PEER_SETTINGS = {
    "trace by trace": {"explicit": True, "epsI": [1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3]},
    "laterally regularised": {
        "epsR": [0.01, 0.03, 0.1, 0.3, 1, 3],
        "damp": [0, 0.01, 0.03, 0.1, 0.3, 1],
        "iter_lim": 100,
    },
    "blocky": {
        "epsR": [0.03, 0.1, 0.3, 1],
        "epsRL1": [0.001, 0.01, 0.1, 0.3, 1],
        "niter_outer": 5,
        "niter_inner": 3,
        "iter_lim": 8,
        "damp": 1e-3,
    },
}
NOISES = (("white", 0.1), ("white", 0.5), ("in-band", 0.5))
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")


def whole(path, window=slice(None)):
    volume = open_segy(path)
    return volume.read(np.arange(volume.trace_count))[:, window]


def error_of(impedance, problem):
    return float(np.sqrt(np.mean(np.log(impedance[problem["live"]] / problem["truth"][problem["live"]]) ** 2)))


def peer(problem, settings, scratch):
    np.savez(scratch / "problem.npz", **problem)
    script = Path(__file__).parent / "peers" / "pylops_inversion.py"
    command = [os.environ["PETROCORE_PEERS_PYTHON"], script, scratch / "problem.npz", json.dumps(settings)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, env=os.environ | ONE_THREAD).stdout)


def compare(name, finished, seismic_file, truth, scratch):
    """Give PyLops the wavelet and the background that our run made, and let the truth pick its best setting."""
    (artifact,) = finished.each("survey", "inversion").values()
    document = artifact.document(INVERSION)
    window = slice(document.first_sample, document.last_sample)
    truth = truth[..., window]
    impedance, background = (
        whole(artifact.folder / "results" / f"{volume}.sgy").reshape(truth.shape)
        for volume in ("impedance", "background")
    )
    live = background.any(axis=-1)
    background[~live] = background[live].mean(axis=0)
    seismic, wavelet = whole(seismic_file, window).reshape(truth.shape), np.array(document.wavelet)
    problem = {"seismic": seismic, "background": background, "truth": truth, "wavelet": wavelet, "live": live}
    low, high = (
        whole(artifact.folder / "results" / f"impedance_{side}.sgy").reshape(truth.shape) for side in ("low", "high")
    )
    print(
        f"{name}: ours {error_of(impedance, problem):.4f}, background {error_of(background, problem):.4f}; "
        f"{np.mean(((low <= truth) & (truth <= high))[live]):.0%} of the truth is between low and high"
    )
    best = {}
    if "PETROCORE_PEERS_PYTHON" in os.environ:
        for kind, settings in PEER_SETTINGS.items():
            best[kind] = peer(problem, settings, scratch)
            print(f"  PyLops, {kind}: {best[kind]['error']:.4f} with {best[kind]['setting']}", flush=True)
    return problem, asdict(document.recipe) | {"wavelet_scale": 1.0}, best


def penobscot(data, scratch):
    well, survey, window, _ = CASES["L-30"]
    config = f'[wells."L-30"]\n{well}\n[seismic.main]\n{survey}\nwindow_ms = {list(window)}'.format(
        data=data.as_posix()
    )
    (scratch / "project").mkdir()
    finished = run_stages(scratch / "project", scratch / "penobscot", "inversion", config=config)
    log = finished.get("well", "tie", "L-30").table("at_well").dropna(subset="AI")
    log = log[log["TWT"].between(*window)]
    samples = ((log["TWT"] - window[0]) / 4).round().astype(int)
    folder = finished.get("survey", "inversion", "main").folder / "results"
    band = butter(4, (8, 60), "bandpass", fs=250, output="sos")
    print("Penobscot at L-30, not blind (target: nearer the log than the background, correlation >= 0.58)")
    for name in ("impedance", "background"):
        values = whole(folder / f"{name}.sgy")[log["TRACE"], samples]
        correlation = np.corrcoef(sosfiltfilt(band, [values, log["AI"]]))[0, 1]
        print(
            f"  {name}: mean error {np.mean(np.abs(values / log['AI'] - 1)):.1%}, 8-60 Hz correlation {correlation:.2f}"
        )


def section(data, scratch):
    velocity = 1000 * np.load(data / "models" / "poststack_model.npz")["model"].T
    clean, wells = seismic_of(velocity), {(0, column): velocity[column] for column in (100, 300, 500, 700)}
    for number, (kind, level) in enumerate(NOISES):
        noise = np.random.default_rng(number).standard_normal(clean.shape)
        noise = convolve1d(noise, ricker()) if kind == "in-band" else noise
        folder = scratch / f"section-{number}"
        config = write_field(folder, (1, len(clean)), clean + level * clean.std() * noise / noise.std(), wells)
        finished = run_stages(folder, folder / "output", "inversion", config=config)
        truth = velocity * density_of(velocity)
        compare(f"PyLops' section, {level:.0%} {kind} noise", finished, folder / "main.sgy", truth, scratch)


def cube(_, scratch):
    folder = scratch / "demo"
    write_demo(folder)
    finished = run_stages(folder, folder / "output", "inversion")
    (survey,) = (artifact.document(SURVEY) for artifact in finished.each("survey", "seismic").values())
    truth = whole(folder / "truth" / "impedance.sgy").reshape(survey.rows, survey.columns, -1)
    problem, recipe, best = compare("The demo cube", finished, next(folder.glob("seismic/*.sgy")), truth, scratch)
    speed(problem, recipe, best, scratch)


def methods(_, scratch):
    """Each method on the demo cube, and a horizon picked on each result from one seed."""
    folder = scratch / "methods"
    truth = write_demo(folder).seismic
    horizon, middle = truth.horizons["Marl"], tuple(length // 2 for length in truth.impedance.shape[:2])
    inline, crossline = truth.geometry[["INLINE", "CROSSLINE"]].to_numpy().reshape(*horizon.shape, 2)[middle]
    pick = f"[seismic.synthetic.inversion.picks.Benchmark]\nseeds = [[{inline}, {crossline}, {horizon[middle]:.0f}]]\n"
    settings = (folder / "petrocore.toml").read_text(encoding="utf-8")
    for method in get_args(Method):
        config = f'{settings}\n[inversion]\nmethod = "{method}"\n{pick}'
        finished = run_stages(folder, folder / "output", "maps", config=config)
        (inversion,), (maps,) = (finished.each("survey", stage).values() for stage in ("inversion", "maps"))
        document, picked = (
            inversion.document(INVERSION),
            maps.table("picked_horizons").query("HORIZON == 'Benchmark'"),
        )
        impedance = whole(inversion.folder / "results" / "impedance.sgy")
        true = truth.impedance.reshape(len(impedance), -1)[:, document.first_sample : document.last_sample]
        misses = np.abs(picked["TWT"] - horizon.ravel()[picked["TRACE"]])
        print(
            f"{method}: cube {error_of(impedance, {'truth': true, 'live': impedance.any(axis=1)}):.4f}; "
            f"{inversion.record().summary}; picked on {len(picked) / horizon.size:.0%} of traces, "
            f"median miss {misses.median():.1f} ms, {np.mean(misses > 8):.1%} over 8 ms"
        )


def speed(problem, recipe, best, scratch):
    """On the demo cube mirrored to four times its size. Each side's time includes building its operator."""
    for name in ("seismic", "background", "truth", "live"):
        values = problem[name]
        problem[name] = np.pad(values, [(0, n * (axis < 2)) for axis, n in enumerate(values.shape)], "symmetric")
    print(f"CPU time on one thread, {' x '.join(map(str, problem['seismic'].shape))} samples")
    ours = {}
    for kind, changes in (("laterally regularised", {}), ("trace by trace", {"lateral_traces": 0})):
        chosen, times = Recipe(**recipe | changes), []
        for _ in range(4):
            started = time.process_time()
            impedance = invert(
                problem["seismic"], problem["wavelet"], problem["background"], INTERVAL_MS, recipe=chosen
            )
            times.append(time.process_time() - started)
        ours[kind] = min(times)
        print(f"  ours, {kind}: {ours[kind]:.3f} s, error {error_of(impedance, problem):.4f}")
    if not best:
        return
    lateral, alone = (best[kind]["setting"] for kind in ours)
    for label, settings, target in (
        ("laterally regularised", [lateral], 50),
        ("laterally regularised, stopped at 30 iterations", [lateral | {"iter_lim": 30}], 50),
        ("trace by trace", [alone] * 3, 5),
    ):
        result = min((peer(problem, setting, scratch) for setting in settings), key=lambda each: each["seconds"])
        ratios = ", ".join(f"{result['seconds'] / seconds:.1f} times our {kind}" for kind, seconds in ours.items())
        print(f"  PyLops, {label}: {result['seconds']:.2f} s, error {result['error']:.4f}: {ratios} (target {target})")


def main():
    if "PETROCORE_PEERS_PYTHON" not in os.environ:
        print("PyLops is not run: PETROCORE_PEERS_PYTHON is not set (see benchmarks/peers/inversion.txt).")
    print("Errors against a known truth are the RMS of ln(impedance / truth). Target: no higher than PyLops' best.")
    parts = {part.__name__: part for part in (penobscot, section, cube, methods)}
    with tempfile.TemporaryDirectory() as scratch, threadpool_limits(1):
        for name in sys.argv[1:] or parts:
            parts[name](real_data(), Path(scratch))


if __name__ == "__main__":
    main()
