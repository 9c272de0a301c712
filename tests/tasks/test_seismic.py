import numpy as np
import pandas as pd
import pytest

from expectations.seismic import SURVEY
from petrocore.formats.segy import write_segy

ROW, COLUMN = np.divmod(np.arange(2, 120), 12)
GEOMETRY = pd.DataFrame({"INLINE": 10 + 2 * ROW, "CROSSLINE": 50 + COLUMN, "X": 5e5 + 25 * COLUMN, "Y": 7e6 + 50 * ROW})
TOP = 1020.0 + ROW + 0.5 * COLUMN


@pytest.fixture
def read_survey(tmp_path, run_stages):
    def read_survey(horizons=(), faults=(), traces=slice(None), amplitude=1):
        folder, geometry = tmp_path / "field", GEOMETRY[traces]
        folder.mkdir()
        write_segy(folder / "cube.sgy", np.full((len(geometry), 50), amplitude), geometry, 4, 1000)
        for name, table in (dict(horizons) | dict(faults)).items():
            table.to_csv(folder / name, index=False)
        config = f'[seismic.main]\nfile = "cube.sgy"\nhorizons = {list(horizons)}\nfaults = {list(faults)}'
        return run_stages(folder, tmp_path / "out", "seismic", config=config).get("survey", "seismic", "main")

    return read_survey


def warnings(artifact):
    return [str(decision) for decision in artifact.record().decisions if decision.warning]


@pytest.mark.parametrize(("traces", "kind"), [(slice(None), "cube"), (COLUMN == 5, "line"), (slice(40, 41), "trace")])
def test_horizons_by_map_and_by_number_land_on_the_traces_shallowest_first(read_survey, traces, kind):
    base, top = GEOMETRY[["X", "Y"]].assign(Z=-(TOP + 50) / 1000), GEOMETRY[["INLINE", "CROSSLINE"]].assign(Z=TOP)
    survey = read_survey({"base.csv": base, "top.csv": top}, traces=traces)
    shape = survey.document(SURVEY)
    assert (shape.kind, shape.horizons) == (kind, ["top", "base"])
    np.testing.assert_allclose(survey.table("horizons")[["top", "base"]], np.column_stack([TOP, TOP + 50])[traces])
    assert not warnings(survey)


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (GEOMETRY[["X", "Y"]].assign(Depth=TOP), "in depth"),
        (GEOMETRY.assign(Z=TOP)[:2], "only 2 picks"),
        (GEOMETRY[["X", "Y"]].assign(Z=TOP + 900), "the seismic at 1000 to 1196 ms"),
        (GEOMETRY[["X", "Y"]].add(1e4).assign(Z=TOP), "covers no trace: its x is 510000 to 510275"),
    ],
)
def test_a_horizon_that_cannot_be_placed_is_left_out_with_its_reason(read_survey, table, reason):
    survey = read_survey({"top.csv": table})
    assert not survey.has("horizons")
    (warning,) = warnings(survey)
    assert reason in warning


def test_line_numbers_stand_in_for_coordinates_of_another_projection_with_a_warning(read_survey):
    survey = read_survey({"top.csv": GEOMETRY.assign(X=GEOMETRY["X"] + 1e5, Z=TOP)})
    assert list(survey.table("horizons")["top"]) == list(TOP)
    assert "missed the survey" in warnings(survey)[0]


def test_crossing_horizons_draw_a_warning(read_survey):
    survey = read_survey({"top.csv": GEOMETRY.assign(Z=TOP), "flat.csv": GEOMETRY.assign(Z=1030.0)})
    assert warnings(survey)[0].startswith(f"crossing horizons = {(TOP > 1032).sum()}")


def test_a_fault_in_line_numbers_gets_coordinates_and_traces(read_survey):
    stick = pd.DataFrame({"Inline": [12, 14], "Crossline": [53, 54], "TWT": [1010, 1100]})
    faults = read_survey(faults={"east.csv": stick}).table("faults")
    assert list(faults["FAULT"]) == ["east", "east"]
    expected = [[0, 500_075, 7_000_050, 1010, 13], [0, 500_100, 7_000_100, 1100, 26]]
    np.testing.assert_allclose(faults[["STICK", "X", "Y", "TWT", "TRACE"]], expected, atol=1e-3, rtol=0)


def test_a_survey_of_nothing_but_zeros_fails(read_survey):
    assert read_survey(amplitude=0) is None
