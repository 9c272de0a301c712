"""The rules and the model of the rock, in carbonate, salt, volcanic rock and sand.

python -m benchmarks.rock [sapinhoa] [costa] [parana] [coquina] [slim_hole] [volve] [force]

The answers are cut from the inputs with `logs.ignore`, and read for scoring with lasio.
"""

import json
import sys
import tempfile
from pathlib import Path

import lasio
import numpy as np
import pandas as pd

from benchmarks import facies as force_facies
from benchmarks.harness import real_data, run_stages
from benchmarks.petrophysics import beside_operator
from petrocore.common.runs import sample_thickness
from petrocore.qc import names_at

METHODS = ("rules", "model")
ANSWERS = ["NMR*", "KSDR", "KTIM", "MPERM", "T2LM", "DW*", "CORE_*", "PHIE", "SW", "SO", "FORCE_2020*"]
CARBONATES = ["limestone", "dolomite"]


def run(folder, out, method, ignore=()):
    config = f'ignore = {json.dumps(list(ignore))}\nlogs.ignore = {json.dumps(ANSWERS)}\nfacies.method = "{method}"'
    return run_stages(folder, out, "pay", config=config)


def our_logs(finished, well):
    wanted = {
        "facies": ["LITHOLOGY"],
        "petrophysics": ["PHIT", "PHIT_LOW", "PHIT_HIGH", "PHIE", "VSH", "SW"],
        "pay": ["NET", "PAY"],
    }
    logs = finished.get("well", "qc", well).table("logs", ["MD"])
    for stage, columns in wanted.items():
        artifact = finished.get("well", stage, well)
        table = artifact.table("logs", columns) if artifact and artifact.has("logs") else pd.DataFrame()
        logs = logs.join(table.reindex(columns=columns).add_prefix("OUR_"))
    return logs.assign(METRES=sample_thickness(logs["MD"].to_numpy()))


def beside_answers(finished):
    """Every well's results, with the curves of its own LAS file at the same depths."""
    wells = []
    for well in finished.each("well", "qc"):
        (file,) = (file for file in finished.state.catalog.wells[well].files if file.kind == "logs")
        las = lasio.read(file.path, mnemonic_case="upper")
        answers = las.df().reset_index(drop=True).assign(MD=las.depth_m).sort_values("MD")
        wells.append(pd.merge_asof(our_logs(finished, well), answers, on="MD", direction="nearest", tolerance=0.05))
    return pd.concat(wells, ignore_index=True)


def rmse(ours, truth):
    return float(np.sqrt(((ours - truth) ** 2).mean()))


def porosity_scores(logs, truth):
    banded = truth.notna() & logs["OUR_PHIT_LOW"].notna()
    return {
        "PHIT RMSE": rmse(logs["OUR_PHIT"], truth),
        "PHIT bias": (logs["OUR_PHIT"] - truth).mean(),
        "share with a PHIT": logs["OUR_PHIT"][truth.notna()].notna().mean(),
        "share within the band": truth.between(logs["OUR_PHIT_LOW"], logs["OUR_PHIT_HIGH"])[banded].mean(),
    }


def sapinhoa(data, out, method):
    logs = beside_answers(run(data / "brazil/sapinhoa", out, method))
    metres = logs["METRES"]
    pay = logs["OUR_PAY"] == 1
    oil_leg = (logs["RD"] > 50) & logs["NMRE_FINAL"].notna()
    our_pores = (metres * logs["OUR_PHIE"])[oil_leg & (logs["OUR_NET"] == 1)].sum()
    nmr_pores = (metres * logs["NMRE_FINAL"])[oil_leg & (logs["NMRE_FINAL"] >= 0.06)].sum()
    free_fluid = logs["NMRFL_FINAL"] >= 0.06
    oil = (logs["RD"] > 50) & free_fluid
    salt = (logs["GR"] < 15) & logs["DT"].between(63, 73) & (logs["RD"] > 50) & logs["NMRT_FINAL"].isna()
    clean_carbonate = (logs["DWCA"] > 0.25) & (logs["DWAL"] < 0.01) & free_fluid
    return {
        "net pore thickness over the NMR's": our_pores / nmr_pores,
        "share of the oil that is pay": metres[oil & pay].sum() / metres[oil].sum(),
        "pay in the salt, m": metres[salt & pay].sum(),
        "clean carbonate called so": logs["OUR_LITHOLOGY"][clean_carbonate].isin(CARBONATES).mean(),
        **porosity_scores(logs, logs["NMRT_FINAL"]),
    }


def costa(data, out, method):
    logs = beside_answers(run(data / "costa", out, method))
    return {
        "carbonate": logs["OUR_LITHOLOGY"].isin(CARBONATES).mean(),
        **porosity_scores(logs, logs["CORE_POR"] / 100),
        "SW RMSE": rmse(logs["OUR_SW"], logs["SW"]),
    }


def parana(data, out, method):
    scores = {}
    described = None
    for case, ignore in (("with", []), ("without", ["*_agp.txt"])):
        finished = run(data / "brazil/parana", out / case, method, ["1BN*", "1CA*", *ignore])
        ((well, ingested),) = finished.each("well", "ingest").items()
        described = ingested.table("lithology") if case == "with" else described
        logs = our_logs(finished, well)
        rock = names_at(logs["MD"].to_numpy(), described, "LITHOLOGY")
        igneous = logs["OUR_LITHOLOGY"] == "igneous"
        scores[f"basalt called igneous, {case} the AGP"] = igneous[rock == "BASALTO"].mean()
        scores[f"diabase called igneous, {case} the AGP"] = igneous[rock == "DIABASIO"].mean()
        scores[f"pay, m, {case} the AGP"] = logs["METRES"][logs["OUR_PAY"] == 1].sum()
    return scores


def beside_truth(data, finished):
    wells = []
    for well in finished.each("well", "qc"):
        truth = pd.read_csv(data / "synthetic/truth" / f"{well}.csv")
        wells.append(pd.merge_asof(our_logs(finished, well), truth, on="MD", direction="nearest", tolerance=0.1))
    return pd.concat(wells, ignore_index=True)


def coquina(data, out, method):
    logs = beside_truth(data, run(data / "synthetic/coquina", out, method))
    banks = logs[logs["rock"] == "coquina"]
    return {"mean PHIE less the truth": (banks["OUR_PHIE"] - banks["phie"]).mean()}


def slim_hole(data, out, method):
    finished = run(data / "synthetic/slim-hole", out, method)
    ((well, ingested),) = finished.each("well", "ingest").items()
    logs = our_logs(finished, well)
    described = pd.Series(names_at(logs["MD"].to_numpy(), ingested.table("lithology"), "LITHOLOGY"))
    return {"mean VSH of the described sands": logs["OUR_VSH"][described.str.match("Are", na=False)].mean()}


def volve(data, out, method):
    wells = beside_operator(run(data / "volve/field", out, method), data / "volve/reference").values()
    from_hugin = [logs[logs["OUR_ZONE"].str.contains("Hugin", na=False).cummax()] for logs in wells]
    logs = pd.concat(from_hugin, ignore_index=True)
    return {
        **porosity_scores(logs.reindex(columns=["OUR_PHIT", "OUR_PHIT_LOW", "OUR_PHIT_HIGH"]), logs["PHIF"]),
        "VSH RMSE": rmse(logs["OUR_VSH"], logs["VSH"]),
        "SW RMSE": rmse(logs["OUR_SW"], logs["SW"]),
    }


def force(data, out, method):
    logs = beside_answers(run(data / "force2020", out, method)).dropna(subset=force_facies.LABELS)
    codes = {rock: code for code, rock in force_facies.ROCKS.items()} | {"igneous": "93000"}
    (penalties,) = (data / "force2020").rglob("penalty_matrix.npy")
    labels = logs[force_facies.LABELS].astype(int).astype(str)
    penalty, accuracy = force_facies.score(labels, logs["OUR_LITHOLOGY"].map(codes), np.load(penalties))
    return {"penalty": penalty, "accuracy": accuracy}


FIELDS = {field.__name__: field for field in (sapinhoa, costa, parana, coquina, slim_hole, volve, force)}


def main():
    for name in sys.argv[1:] or FIELDS:
        with tempfile.TemporaryDirectory() as out:
            scores = pd.DataFrame({method: FIELDS[name](real_data(), Path(out), method) for method in METHODS})
        print(f"\n{name}\n{scores.to_string(float_format='{:.4f}'.format, na_rep='')}", flush=True)


if __name__ == "__main__":
    main()
