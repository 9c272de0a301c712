"""Porosity between the wells: python -m benchmarks.geostats [speed] [reproduction] [fields] [demo]."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import run_stages
from benchmarks.porosity_fields import PLANS, SPACING_M, VELOCITY_M_S, make_field, read_volume
from expectations.inversion import INVERSION
from petrocore.demo import write_demo
from petrocore.geostats import Lattice, NormalScores, Variogram, simulate
from tasks.porosity import porosity as porosity_stage

DEMO_SEEDS, FIELD_SEEDS = range(10, 14), range(10, 14)
"""None of these was looked at while the method was chosen."""
METHODS = ("cokriging", "kriging", "regression")
AWAY_M = 150.0


def _peer(task: str, problem: dict) -> dict:
    if not (python := os.environ.get("PETROCORE_PEERS_PYTHON")):
        print("PETROCORE_PEERS_PYTHON is not set, so the peers are left out.")
        return {}
    script = Path(__file__).parent / "peers" / "geostats_peers.py"
    one_core = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
    done = subprocess.run(
        [python, "-P", script, task], input=json.dumps(problem), text=True, stdout=subprocess.PIPE, check=True,
        env=os.environ | one_core,
    )  # fmt: skip
    return json.loads(done.stdout.splitlines()[-1])


def speed() -> None:
    random, side, model = np.random.default_rng(0), 200, Variogram("spherical", 25, 25, 4)
    places = np.column_stack(np.divmod(random.choice(side**2, 30, replace=False), side))
    cells, scores = np.column_stack([places, np.zeros(30, int)]), random.normal(size=30)

    def seconds(shape: tuple[int, int, int], count: int = 1) -> float:
        times = []
        for _ in range(3):
            start = time.process_time()
            simulate(Lattice.regular(shape), model, cells, scores, realisations=range(count))
            times.append(time.process_time() - start)
        return min(times)

    one, many = (count * side**2 / seconds((side, side, 1), count) for count in (1, 16))
    print(f"petrocore: {one:,.0f} cells/s for one realisation, {many:,.0f} for 16 that share a path")
    peers = _peer("speeds", {"places": places.tolist(), "scores": scores.tolist(), "range": 25, "side": side})
    for (name, rate), target in zip(peers.items(), (300, 20), strict=False):
        print(f"{name}: {rate:,.0f} cells/s. Ours is {one / rate:,.0f} times that (target {target})")
    small, large = seconds((200, 200, 4)), seconds((632, 632, 4))
    print(
        f"160,000 cells take {small:.2f} s, and ten times as many {large / small:.1f} times as long (target about 10)"
    )


def reproduction(count: int = 200) -> None:
    lattice, model = Lattice.regular((60, 60, 12), (50, 50, 4)), Variogram("spherical", 800, 500, 16, 30)
    secondary, other = simulate(lattice, model, realisations=[0, 1], seed=1)
    secondary = (secondary - secondary.mean()) / secondary.std()
    cells = np.array([(row, column, k) for row in (8, 29, 51) for column in (10, 31, 50) for k in range(12)])
    logged = 0.15 * np.exp(0.35 * (-0.7 * secondary + 0.51**0.5 * other)[tuple(cells.T)])
    transform = NormalScores.of(logged)
    scores = transform.forward(logged)
    fields = simulate(lattice, model, cells, scores, secondary=secondary, correlation=-0.7, realisations=range(count))
    porosity = transform.back(fields)

    def show(label: str, values: np.ndarray, target: float) -> None:
        print(f"{label}: {np.mean(values):.3f} +- {np.std(values):.3f} between realisations, target {target:.3f}")

    print(f"Greatest misfit at the wells: {np.abs(porosity[:, *cells.T] - logged).max():.1e}")
    show("Variance of the scores", fields.var(axis=(1, 2, 3)), 1)
    show("Correlation", np.array([np.corrcoef(each.ravel(), secondary.ravel())[0, 1] for each in fields]), -0.7)
    for level in (0.1, 0.5, 0.9):
        show(f"Porosity at {level}", np.quantile(porosity, level, axis=(1, 2, 3)), np.quantile(logged, level))
    for lag in ((1, 0, 0), (4, 0, 0), (8, 0, 0), (0, 4, 0), (0, 8, 0), (0, 0, 1), (0, 0, 2)):
        # The one secondary field brings its own semivariance, which is not quite the model's.
        target = 0.49 * _semivariance(secondary[None], lag)[0] + 0.51 * model.semivariance(lag @ lattice.steps)
        show(f"Semivariance at {lag} cells", _semivariance(fields, lag), float(target))


def _semivariance(fields: np.ndarray, lag: tuple[int, int, int]) -> np.ndarray:
    moved = fields[:, lag[0] :, lag[1] :, lag[2] :]
    return ((moved - fields[tuple(map(slice, moved.shape))]) ** 2).mean(axis=(1, 2, 3)) / 2


def _score(volumes: dict[str, list[np.ndarray]], truth: np.ndarray, chosen: np.ndarray) -> dict[str, float]:
    low, middle, high = volumes["cokriging"]
    chosen = chosen & (middle > 0)
    errors = {method: float(np.sqrt(np.mean((each[1] - truth)[chosen] ** 2))) for method, each in volumes.items()}
    return {
        "error": errors["cokriging"],
        **{f"% below {method}": 100 * (1 - errors["cokriging"] / errors[method]) for method in METHODS[1:]},
        "% inside": 100 * ((low <= truth) & (truth <= high))[chosen].mean(),
    }


def _volumes(folder: Path, shape: tuple[int, int]) -> list[np.ndarray]:
    return [read_volume(folder, f"porosity{end}", shape) for end in ("_low", "", "_high")]


def _away(shape: tuple[int, int], traces: pd.Series) -> np.ndarray:
    (rows, columns), wells = np.indices(shape)[..., None], np.divmod(traces.unique(), shape[1])
    return SPACING_M * np.hypot(rows - wells[0], columns - wells[1]).min(axis=2, keepdims=True) > AWAY_M


def fields() -> None:
    rows = []
    for name, plan in PLANS.items():
        for seed in FIELD_SEEDS:
            field, volumes = make_field(plan, seed), {}
            for method in reversed(METHODS):
                with tempfile.TemporaryDirectory() as folder:
                    context = field.context(Path(folder), {"method": method, "export": []})
                    tables = {table.name: frame for table, frame in porosity_stage.compute(context).tables.items()}
                    volumes[method] = _volumes(context.folder, plan.shape)
            sample_m3 = SPACING_M * (SPACING_M if plan.shape[0] > 1 else 1) * VELOCITY_M_S * 4 / 2000
            pores, found = field.porosity[volumes["cokriging"][1] > 0].sum() * sample_m3, tables["intervals"].iloc[0]
            score = _score(volumes, field.porosity, _away(plan.shape, tables["well_cells"]["TRACE"]))
            inside = found["pore_volume_low_m3"] <= pores <= found["pore_volume_high_m3"]
            rows.append({"field": name, **score, "variance ratio": found["variance_ratio"], "pores inside": inside})
    table = pd.DataFrame(rows)
    print(table.groupby("field", sort=False).mean().round(3).to_string())
    print(table.astype({"pores inside": float}).describe().round(3).to_string())


def demo() -> None:
    rows = []
    for seed in DEMO_SEEDS:
        with tempfile.TemporaryDirectory() as name:
            folder, volumes = Path(name) / "demo", {}
            truth = write_demo(folder, seed).seismic
            for method in reversed(METHODS):
                config = (folder / "petrocore.toml").read_text() + f'[porosity]\nmethod = "{method}"\n'
                config += 'export = ["vtk", "grdecl"]' if seed == DEMO_SEEDS[0] else ""
                finished = run_stages(folder, Path(name) / "out", "porosity", config=config)
                porosity = finished.get("survey", "porosity", "synthetic")
                volumes[method] = _volumes(porosity.folder, truth.porosity.shape[:2])
            window = finished.get("survey", "inversion", "synthetic").document(INVERSION)
            samples = np.arange(window.first_sample, window.last_sample)
            times, intervals = truth.start_ms + truth.interval_ms * samples, porosity.table("intervals")
            away = _away(truth.porosity.shape[:2], porosity.table("well_cells")["TRACE"])
            rows.append({"seed": seed, "interval": "all", **_score(volumes, truth.porosity[..., samples], away)})
            for top, base in zip(intervals["INTERVAL"], intervals["base"], strict=True):
                inside = away & (truth.horizons[top][..., None] <= times) & (times < truth.horizons[base][..., None])
                rows.append({"seed": seed, "interval": top, **_score(volumes, truth.porosity[..., samples], inside)})
            if seed == DEMO_SEEDS[0]:
                read = _peer("pore_volumes", {"stem": str(porosity.folder / "results" / "grid" / "2-sandstone")})
                print(
                    f"The sandstone's pore volume is {intervals['pore_volume_m3'][1]:.4g} m3; from its exports, {read}"
                )
    table = pd.DataFrame(rows)
    print("Targets: at least 5 % below both, and 70 to 90 % inside.")
    print(table[table["interval"] == "all"].round(3).to_string(index=False))
    print(table.drop(columns="seed").groupby("interval", sort=False).agg(["mean", "min", "max"]).round(3).to_string())


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, reproduction, fields, demo)}
    for chosen in sys.argv[1:] or parts:
        parts[chosen]()
