"""Predicted sonic and shear logs against measured ones that the run could not see.

python -m benchmarks.elastic [volve] [force] [reconcavo]

A log is hidden with `qc.mask`, its well is marked blind, and the ordinary result column is scored against the file's
own values, good or not.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import real_data, run_stages

PHYSICAL = [
    "mudrock", "line-fitted", "greenberg-castagna", "greenberg-castagna-calibrated", "xu-white", "xu-white-calibrated",
    "xu-white-vp", "xu-white-vp-calibrated",
]  # fmt: skip
FEWEST_SHEAR_SAMPLES = 1000
EVERYWHERE = [[0, 20_000]]


def hidden(folder, out, well, intervals, *, blind):
    """The well's logs and elastic logs, from a run in which these intervals of its curves are masked."""
    table = f"wells.{json.dumps(well, ensure_ascii=False)}"
    masks = "".join(f"{curve} = {spans}\n" for curve, spans in intervals.items())
    finished = run_stages(
        folder, out, "elastic", config=f"[{table}]\nblind = {json.dumps(blind)}\n[{table}.qc.mask]\n{masks}"
    )
    logs, elastic = (finished.get("well", stage, well).table("logs") for stage in ("qc", "elastic"))
    return logs.merge(elastic, on="MD")


def score(logs, column, curve):
    truth = 304_800 / logs[f"{curve}_RAW"].where(logs[f"{curve}_RAW"] > 0)
    both = truth.notna() & logs[column].notna()
    assert not logs.loc[both, f"{column}_SOURCE"].eq("measured").any()
    return {
        f"{column} error": (logs[column] / truth - 1)[both].abs().mean(),
        f"{column} in band": truth.between(logs[f"{column}_LOW"], logs[f"{column}_HIGH"])[both].mean(),
        f"{column} given": both.sum() / truth.count(),
    }


def show(title, rows):
    table = pd.DataFrame(rows).T
    table.loc["mean"] = table.mean()
    print(f"\n{title}\n{(100 * table).round(1).to_string()}")


def shear(name, folder, out, target, *, without_sonic):
    finished = run_stages(folder, out, "elastic_models", config="")
    counts = {well: qc.table("logs", ["DTS"]).count().sum() for well, qc in finished.each("well", "qc").items()}
    wells = [well for well, count in counts.items() if count >= FEWEST_SHEAR_SAMPLES]
    models = finished.get("field", "elastic_models").table("models")
    models = models[(models["log"] == "shear") & (models["group"] == "well") & models["member"].isin(wells)]
    errors = models.pivot(index="member", columns="model", values="relative_error")[["chosen", *PHYSICAL]]
    print(f"\n{name}: Vs error (%) in models.parquet, mean of the wells\n{(100 * errors.mean()).round(1).to_string()}")
    rows = {well: score(hidden(folder, out, well, {"DTS": EVERYWHERE}, blind=True), "VS", "DTS") for well in wells}
    show(f"{name}: shear hidden (%). Target: error <= {target}, 70 to 90 in band", rows)
    if without_sonic:
        logs = {well: hidden(folder, out, well, {"DT": EVERYWHERE, "DTS": EVERYWHERE}, blind=True) for well in wells}
        rows = {well: score(each, "VP", "DT") | score(each, "VS", "DTS") for well, each in logs.items()}
        show(f"{name}: sonic and shear both hidden (%)", rows)


def reconcavo(folder, out):
    """100 m blocks dealt into five folds, and each fold hidden in turn."""
    parts = []
    for fold in range(5):
        blocks = [[top, top + 100] for top in range(100 * fold, 3100, 500)]
        logs = hidden(folder, out, "7-MP-22-BA", {"DT": blocks}, blind=False)
        parts.append(logs[logs["MD"] // 100 % 5 == fold])
    logs = pd.concat(parts).dropna(subset=["DT_RAW", "VP"])
    print("\n7-MP-22-BA: sonic in hidden blocks. Target: R2 >= 0.88 where density exists")
    for title, rows in (("where density exists", logs.dropna(subset="RHOB_RAW")), ("whole well", logs)):
        joined, alone = (
            1 - np.mean((304_800 / rows[column] - rows["DT_RAW"]) ** 2) / rows["DT_RAW"].var()
            for column in ("VP", "VP_PREDICTED")
        )
        scores = ", ".join(f"{key} {value:.1%}" for key, value in score(rows, "VP", "DT").items())
        print(f"{title}: R2 {joined:.3f} ({alone:.3f} before the seams are joined), {scores}")


def main(wanted):
    data = real_data()
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch)
        if "volve" in wanted:
            shear("Volve", data / "volve/field", out / "volve", 5.5, without_sonic=True)
        if "force" in wanted:
            shear("FORCE", data / "force2020/wells", out / "force", 5.0, without_sonic=False)
        if "reconcavo" in wanted:
            reconcavo(data / "brazil/reconcavo", out / "reconcavo")


if __name__ == "__main__":
    main(sys.argv[1:] or ["volve", "force", "reconcavo"])
