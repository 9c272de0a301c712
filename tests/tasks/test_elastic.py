import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from expectations.elastic import DENSITY_MODELS, SHEAR_MODELS, SONIC_MODELS
from petrocore.demo import synthetic_field
from petrocore.report.blocks import Plot
from petrocore.report.parts.elastic import field_parts

UNITS = {"MD": "m", "GR": "API", "RT": "ohm.m", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft", "DTS": "us/ft"}
LOGS = {"VP": "DT", "VS": "DTS", "RHO": "RHOB"}
# Each copy of the blind well has one log changed, by enough to alter its facies and porosity.
CHANGES = {"DT": 0.85, "DTS": 1.2, "RHOB": 1.08}


def write_las(folder, name, logs):
    curves = "".join(f"{'DEPT' if curve == 'MD' else curve}.{unit} :\n" for curve, unit in UNITS.items())
    rows = logs[list(UNITS)].to_csv(sep=" ", header=False, index=False, na_rep="-999.25", float_format="%.5f")
    (folder / f"{name}.las").write_text(
        f"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nWELL. {name} :\n~C\n{curves}~A\n{rows}"
    )


@pytest.fixture(scope="module")
def runs(tmp_path_factory, run_stages):
    """The same field with one blind well, and with that well's logs changed."""
    wells = synthetic_field(seismic=False).wells
    logs = {name: wells[name].logs.iloc[-3000::2].reset_index(drop=True) for name in ("SYN-1", "SYN-3", "SYN-8")}
    blind = logs.pop("SYN-8")
    blind.loc[600:700, "DTS"], blind.loc[800:900, "DT"], blind.loc[1000:1100, "RHOB"] = np.nan, np.nan, np.nan
    changed = {f"BLIND-{curve}": blind.assign(**{curve: blind[curve] * by}) for curve, by in CHANGES.items()}
    finished = []
    for copies in (dict.fromkeys(changed, blind), changed):
        folder = tmp_path_factory.mktemp("field")
        for name, table in (logs | copies).items():
            write_las(folder, name, table)
        config = "".join(f"[wells.{name}]\nblind = true\n" for name in copies)
        finished.append(run_stages(folder, tmp_path_factory.mktemp("out"), "elastic", config=config))
    return finished


@pytest.mark.parametrize(("column", "curve"), LOGS.items())
def test_a_blind_well_s_measured_log_cannot_reach_its_prediction(runs, column, curve):
    before, after = (run.get("well", "elastic", f"BLIND-{curve}").table("logs") for run in runs)
    predicted = [f"{column}_PREDICTED{end}" for end in ("", "_LOW", "_HIGH")]
    measured = before[f"{column}_SOURCE"] == "measured"
    gaps = before[f"{column}_HIGH"] > before[column]
    assert measured.sum() > 1000
    assert gaps.sum() > 100
    assert (after[column] / before[column] - 1)[measured].abs().median() > 0.05
    pd.testing.assert_frame_equal(before[predicted], after[predicted])
    pd.testing.assert_series_equal(before[column][gaps], after[column][gaps])


def test_blind_wells_change_no_model(runs):
    before, after = (run.get("field", "elastic_models") for run in runs)
    for document in (SONIC_MODELS, DENSITY_MODELS, SHEAR_MODELS):
        assert before.document_path(document).read_bytes() == after.document_path(document).read_bytes()


def test_a_training_well_s_predicted_log_is_the_one_scored_without_it(runs):
    scored = runs[0].get("field", "elastic_models").table("left_out").query("log == 'shear' and WELL == 'SYN-1'")
    logs = runs[0].get("well", "elastic", "SYN-1").table("logs").merge(scored, on="MD")
    assert len(logs) > 1000
    assert (logs["VS_PREDICTED"] / logs["predicted"] - 1).abs().quantile(0.95) < 1e-3


def test_the_ranking_gives_coefficients_and_errors_by_well_facies_and_fluid(runs):
    models = runs[0].get("field", "elastic_models").table("models")
    line = models.query("log == 'shear' and model == 'line-fitted'")
    assert set(line["group"]) == {"all", "well", "facies", "fluid", "blind well"}
    slope = json.loads(line["coefficients"].iloc[0])["terms"]["VP"]
    assert 0.4 < slope["value"] < 0.9
    assert slope["t"] == pytest.approx(slope["value"] / slope["standard_error"])
    ranked = models.query("log == 'shear' and group == 'all' and rank > 0")
    assert ranked["common_error"].dropna().is_monotonic_increasing
    assert ranked["weight"].sum() == pytest.approx(1)


def test_the_report_draws_the_ranking_and_the_templates(runs):
    ranking, templates = field_parts(runs[0])
    assert "shear is off by" in ranking.verdict.text
    assert [sum(isinstance(block, Plot) for block in part.blocks) for part in (ranking, templates)] == [5, 4]


def test_predicting_imports_neither_sklearn_nor_lightgbm(runs):
    stored = runs[0].get("field", "elastic_models").folder / "shear.json"
    script = """
import json, sys
import pandas as pd
from petrocore.prediction import TARGETS, Predictor, Well
predictor = Predictor.from_json(TARGETS["shear"], json.load(open(sys.argv[1]))["predictor"])
logs = pd.DataFrame({"MD": [2000.0, 2001.0], "DT": 90.0, "RHOB": 2.3, "NPHI": 0.2})
for model in ("perceptron", "trees-vp"):
    assert predictor.predict(Well("A", logs).inputs(predictor.target), model).source[0] == model
assert not {"sklearn", "lightgbm"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script, stored], check=True)
