import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from benchmarks.lab import against_published
from petrocore.demo._lab import PLUG, true_velocity, write_lab
from petrocore.report.blocks import Plot
from petrocore.report.parts.lab import field_parts

DELAYS = "[lab]\ndelays_us = { p = 10, s1 = 20 }"
HEADINGS = "plug,pressure_psi,length_mm,p_us,s1_us\n"


@pytest.fixture(scope="module")
def demo(tmp_path_factory, run_stages):
    folder = tmp_path_factory.mktemp("lab")
    write_lab(folder / "field", np.random.default_rng(0))
    return run_stages(folder / "field", folder / "out", "lab")


@pytest.fixture
def run(tmp_path, run_stages):
    def run(config=DELAYS, **files):
        (tmp_path / "field").mkdir()
        for name, text in files.items():
            (tmp_path / "field" / f"{name}.csv").write_text(text)
        return run_stages(tmp_path / "field", tmp_path / "out", "lab", config=config)

    return run


def test_the_published_results_are_reproduced_and_the_misprints_flagged(demo, tmp_path):
    result = against_published(demo.state.catalog.root, Path(__file__).parents[1] / "lab" / "published", tmp_path)
    assert result["velocity"] <= 1
    assert result["moduli"] <= 0.01
    assert result["misprints"] == 5
    assert result["flagged"] <= 15
    assert result["doubtful"] == ["SD010"]


def test_suspect_picks_and_doubtful_plugs_stay_in_the_table_and_out_of_the_fits(demo):
    lab = demo.get("field", "lab")
    assert (lab.table("core")["plug"] != PLUG).sum() == 360
    fit = lab.table("pressure").set_index(["plug", "fluid", "cycle", "wave"]).loc["BRS003", "dry", "unloading", "vs"]
    assert fit["picks"] == 8
    assert fit["rms_m_s"] < 5
    assert set(lab.table("trends").query("lithology == 'dolomite'")["plugs"]) == {4}


def test_picks_on_the_synthetic_traces_give_their_true_velocities(demo):
    rows = demo.get("field", "lab").table("core").query("plug == @PLUG")
    truth = [[true_velocity(wave, pressure) for wave in ("P", "S1", "S2")] for pressure in rows["pressure_psi"]]
    assert len(rows) == 6
    np.testing.assert_allclose(rows[["vp_m_s", "vs1_m_s", "vs2_m_s"]], truth, rtol=0.002)


def test_the_report_draws_pressure_gather_crossplots_and_gassmann(demo):
    (part,) = field_parts(demo)
    assert sum(isinstance(block, Plot) for block in part.blocks) == 5
    assert "SD010" in part.verdict.text


def test_a_missing_delay_is_never_taken_as_zero(run):
    outcome = run("", times=HEADINGS + "A,500,40,20,40\n").state.field["lab"]
    assert outcome.state == "skipped"
    assert "lab.delays_us.p" in outcome.reason


def test_times_alone_give_velocities_legs_and_figures_and_an_impossible_time_is_only_flagged(run):
    finished = run(times=HEADINGS + "A,500,40,20,40\nA,1000,40,18,36\nA,1000,40,18,36\na,500,40,9,40\n")
    core = finished.get("field", "lab").table("core")
    np.testing.assert_allclose(core[["vp_m_s", "vs_m_s"]], [[4000, 2000], [5000, 2500], [5000, 2500], [np.nan, 2000]])
    assert list(core["cycle"]) == ["loading", "loading", "unloading", "unloading"]
    assert list(core["suspect"]) == [False, False, False, True]
    for block in field_parts(finished)[0].blocks:
        if isinstance(block, Plot):
            block.figure.savefig(io.BytesIO(), dpi=20)


def test_a_table_of_velocities_needs_no_delay_and_a_copy_of_it_adds_nothing(run):
    table = "Sample,Pressure (MPa),Vp (km/s),Vs (m/s)\nA,10,4,2000\n"
    plugs = "plug,length_mm,diameter_mm,mass_g\nA,50,35.6825,100\n"
    core = run("", a=table, b=table, plugs=plugs).get("field", "lab").table("core")
    assert list(core["shear_gpa"]) == pytest.approx([2.0 * 2.0**2], rel=1e-4)


def test_one_workbook_gives_what_three_tables_give(demo, tmp_path, run_stages):
    (tmp_path / "field").mkdir()
    with pd.ExcelWriter(tmp_path / "field" / "lab.xlsx") as workbook:
        for path in demo.state.catalog.root.glob("*.csv"):
            pd.read_csv(path).to_excel(workbook, sheet_name=path.stem, index=False, startrow=2, startcol=1)
    core = run_stages(tmp_path / "field", tmp_path / "out", "lab").get("field", "lab").table("core")
    expected = demo.get("field", "lab").table("core").head(360)
    pd.testing.assert_frame_equal(core.drop(columns="file"), expected.drop(columns="file"))


def test_two_delays_for_one_wave_fail_by_name(run):
    outcome = run("", t=HEADINGS + "A,500,40,20,40\n", a="wave,delay_us\np,10\n", b="wave,delay_us\np,11\n").state.field
    assert outcome["lab"].state == "failed"
    assert "a.csv" in outcome["lab"].reason
