"""Wells that are odd but ordinary: each stage ends done or skipped, and every gate passes."""

import numpy as np
import pandas as pd

UNITS = {"DEPT": "M", "GR": "GAPI", "RHOB": "G/C3", "NPHI": "V/V", "DT": "US/F", "RT": "OHMM", "SP": "MV"}
SAND, SHALE, SALT = [25, 2.25, 0.2, 85, 1, -60], [115, 2.45, 0.35, 100, 2, 1], [10, 2.05, 0.01, 67, 1900, 1]


def beds(first=SAND, second=SHALE, rows=400, top=2000.0):
    depth = top + 0.25 * np.arange(rows)
    values = np.where((np.sin(depth / 4) > 0)[:, None], first, second)
    values = values * np.random.default_rng(0).normal(1, 0.005, values.shape)
    return pd.DataFrame(np.c_[depth, values], columns=list(UNITS))


def test_no_awkward_well_fails_a_stage_or_shows_pay(run_stages, tmp_path):
    spiky = beds()
    spiky.iloc[50::97, 1:] = 1e9
    wells = {
        "electric": beds()[["DEPT", "SP", "RT"]],
        "short": beds(rows=5),
        "constant": beds().assign(GR=50, RHOB=2.4, NPHI=0.2, DT=80, RT=2, SP=0),
        "spiky": spiky,
        "salt": beds(SALT, SALT),
        "negative": beds(top=-50),
        "upturning": beds(),
    }
    for name, logs in wells.items():
        (folder := tmp_path / "field" / name).mkdir(parents=True)
        curves = "".join(f"{curve}.{UNITS[curve]} :\n" for curve in logs)
        header = f"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nWELL. {name} :\n~C\n{curves}~A\n"
        (folder / "logs.las").write_text(header + logs.to_csv(sep=" ", header=False, index=False))
    (folder / "survey.csv").write_text("MD,INC,AZI\n0,0,0\n1000,0,0\n2020,90,40\n2100,130,40\n")
    (folder / "tops.csv").write_text("ZONE,MD\nB,2050\nA,2010\nA,2010\nC,2050\nA,2070\nD,5000\n")
    (folder / "core.csv").write_text("MD,POROSITY,PERMEABILITY\n100,0.1,5\n101,0.2,50\n")

    finished = run_stages(tmp_path / "field", tmp_path / "out", "results", gated=True)
    subjects = finished.state.subjects("well") | finished.state.subjects("field")
    assert {outcome.state for stages in subjects.values() for outcome in stages.values()} == {"done", "skipped"}
    assert set(finished.each("well", "results")) == set(wells) - {"constant"}
    assert sum(pay.table("zones")["pay_m"].sum() for pay in finished.each("well", "pay").values()) == 0
