"""Formation evaluation against Volve's operator, and pay against the demo's truth.

python -m benchmarks.petrophysics [volve] [demo]
"""

import sys
import tempfile
from functools import cache
from pathlib import Path

import lasio
import numpy as np
import pandas as pd
from dlisio import dlis

from benchmarks.harness import real_data, run_stages
from petrocore.demo import write_demo
from petrocore.petrophysics import WellParameters
from petrocore.store.finished import Finished

TARGETS = {"PHIT": 0.018, "VSH": 0.10, "SW": 0.085}
OPERATOR = {"PHIT": "PHIF", "VSH": "VSH", "SW": "SW"}
VOLVE_RW = 0.02
CHALK = ("Ekofisk Fm.", "Tor Fm.", "Hod Fm.")
SEEDS = range(10)


@cache
def read_operator(folder: Path) -> pd.DataFrame:
    """Read with lasio and dlisio, so that the score does not rest on our own readers."""
    (path,) = (path for path in folder.iterdir() if path.suffix.lower() in (".las", ".dlis"))
    if path.suffix.lower() == ".las":
        table = lasio.read(path).df().rename_axis("MD").reset_index()
    else:
        with dlis.load(str(path)) as (file, *_):
            curves = file.frames[0].curves()
        table = pd.DataFrame({name: curves[name].astype(float) for name in curves.dtype.names})
        table["MD"] = table["DEPTH"] * 0.00254  # tenths of an inch
    return table.replace(-999.25, np.nan).sort_values("MD")


def beside_operator(finished: Finished, reference: Path) -> dict[str, pd.DataFrame]:
    """For each well with a PHIF: the operator's samples, with ours at the same depths as OUR_*."""
    ours = {_letters(name): (name, artifact) for name, artifact in finished.each("well", "petrophysics").items()}
    joined = {}
    for folder in sorted(reference.iterdir()):
        if "PHIF" in (operator := read_operator(folder)):
            name, artifact = ours[_letters(folder.name)]
            logs = artifact.table("logs").assign(ZONE=finished.get("well", "qc", name).table("logs", ["ZONE"])["ZONE"])
            logs = logs.add_prefix("OUR_").rename(columns={"OUR_MD": "MD"})
            joined[name] = pd.merge_asof(operator, logs, on="MD", direction="nearest", tolerance=0.1)
    return joined


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.upper().removeprefix("NO")))


def score(joined: dict[str, pd.DataFrame]) -> pd.DataFrame:
    rows = {}
    for well, table in joined.items():
        rows[well] = {}
        for ours, theirs in OPERATOR.items():
            error = (table[f"OUR_{ours}"] - table[theirs])[table[theirs].notna()]
            rows[well] |= {ours: np.sqrt((error**2).mean()), f"{ours} covered": error.notna().mean()}
    scores = pd.DataFrame(rows).T
    return pd.concat([scores, pd.DataFrame({"mean": scores.mean(), "target": TARGETS}).T])


def volve(data: Path, out: Path) -> None:
    field, reference = data / "volve/field", data / "volve/reference"
    given = f"[petrophysics]\nrw = {VOLVE_RW}\n"
    joined = beside_operator(run_stages(field, out, "petrophysics", config=given), reference)
    print(f"Volve, Rw = {VOLVE_RW}: RMSE against the operator, and the share of its samples covered")
    print(score(joined).to_string(float_format="{:.4f}".format, na_rep=""))

    chalk = {well: table[table["OUR_ZONE"].isin(CHALK)] for well, table in joined.items()}
    rest = {well: table[~table["OUR_ZONE"].isin(CHALK)] for well, table in joined.items()}
    cases = {
        "the chalk alone": score(chalk),
        "all but the chalk": score(rest),
        "with matrix_density = 2.65": score(
            beside_operator(run_stages(field, out, "petrophysics", config=f"{given}matrix_density = 2.65"), reference)
        ),
    }
    finished = run_stages(field, out, "petrophysics")
    cases["with nothing given"] = score(beside_operator(finished, reference))
    means = pd.DataFrame({name: scores.loc["mean", list(TARGETS)] for name, scores in cases.items()}).T
    print(f"\nThe same means in other cases\n{means.to_string(float_format='{:.4f}'.format)}")

    water = finished.get("field", "field_parameters").table("water")
    print(f"\nVolve, nothing given: the field's Rw (target in the Hugin: {VOLVE_RW / 1.5:.4f} to {VOLVE_RW * 1.5:.4f})")
    print(water.to_string(index=False))
    for well, artifact in finished.each("well", "petrophysics").items():
        for quantity, match in (artifact.document("picks", WellParameters).model_dump()["core"] or {}).items():
            print(f"{well}, {quantity}, {match['count']} plugs: bias {match['bias']:+.3f}, RMSE {match['rmse']:.3f}")


def demo_cases(seed: int, out: Path) -> pd.DataFrame:
    """Each zone of each well that has pay, in truth or by our high value."""
    truth = write_demo(out / "field", seed=seed, seismic=False).zones.set_index(["WELL", "ZONE"])["pay_md"]
    finished = run_stages(out / "field", out / "output", "pay")
    zones = pd.concat(
        {well: pay.table("zones").set_index("ZONE") for well, pay in finished.each("well", "pay").items()}
    )
    zones = zones.rename_axis(["WELL", "ZONE"]).assign(seed=seed, truth_m=truth)
    return zones[zones["pay_m"].notna() & ((zones["truth_m"] > 0) | (zones["pay_high_m"] > 0))]


def demo(out: Path) -> None:
    cases = pd.concat([demo_cases(seed, out / str(seed)) for seed in SEEDS])
    cases["within"] = cases["truth_m"].between(cases["pay_low_m"], cases["pay_high_m"])
    cases["below"], cases["above"] = cases["truth_m"] < cases["pay_low_m"], cases["truth_m"] > cases["pay_high_m"]
    cases["error_m"], cases["width_m"] = cases["pay_m"] - cases["truth_m"], cases["pay_high_m"] - cases["pay_low_m"]
    paying = cases[cases["truth_m"] > 0]
    shown = ["within", "below", "above", "truth_m", "error_m", "width_m"]
    print(
        f"\nDemo, {len(SEEDS)} seeds: truth between low and high (target: about 0.8), in {len(paying)} zones with pay"
    )
    means = pd.concat([paying.groupby("ZONE")[shown].mean(), paying[shown].mean().to_frame("all").T])
    print(means.to_string(float_format="{:.2f}".format))
    dry = cases[cases["truth_m"] == 0]
    print(f"{len(dry)} dry zones have a high value above 0; their mean pay is {dry['pay_m'].mean():.2f} m")


def main() -> None:
    wanted = sys.argv[1:] or ["volve", "demo"]
    with tempfile.TemporaryDirectory() as scratch:
        if "volve" in wanted:
            volve(real_data(), Path(scratch) / "volve")
        if "demo" in wanted:
            demo(Path(scratch))


if __name__ == "__main__":
    main()
