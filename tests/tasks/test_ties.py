"""The tie stage on a small earth whose times are known: 100 m of water, rock at 2400 m/s, then flat beds."""

import io

import numpy as np
import pandas as pd
import pytest

from petrocore.formats.segy._write import write_segy
from petrocore.report.parts.ties import survey_parts, well_parts

KB, WATER, OVERBURDEN = 30.0, 100.0, 2400.0
DEPTHS = np.arange(900, 1800, 0.5)
TIMES = np.arange(400) * 4.0


def rock(seed):
    rng = np.random.default_rng(seed)
    beds = np.cumsum(rng.random(len(DEPTHS)) < 0.05)
    velocity, density = (
        mean * np.exp(rng.normal(0, spread, 400))[beds] for mean, spread in ((3000, 0.08), (2.3, 0.02))
    )
    return velocity * np.exp(rng.normal(0, 0.002, len(beds))), density * np.exp(rng.normal(0, 0.002, len(beds)))


def true_times(depths, seed=0):
    top = 2000 * (WATER / 1480 + (DEPTHS[0] - KB - WATER) / OVERBURDEN)
    return np.interp(depths, DEPTHS, top + np.cumsum(1000 / rock(seed)[0]))


def trace(seed, delay):
    impedance = np.prod(rock(seed), axis=0)
    argument = (np.pi * 0.03 * (TIMES[:, None] - true_times(DEPTHS, seed)[:-1] - delay)) ** 2
    return ((1 - 2 * argument) * np.exp(-argument)) @ (np.diff(impedance) / (impedance[1:] + impedance[:-1]))


@pytest.fixture
def tied(tmp_path, run_stages):
    """Writes a well and a line of 40 traces, 25 m apart, and ties them. Returns the run and the tie's artifact."""

    def run(*, checkshots=True, seismic=None, inclination=0, y=5000, settings="", survey="", files=None, gated=False):
        folder = tmp_path / "field"
        folder.mkdir(exist_ok=True)
        along, (velocity, density) = 1 / np.cos(np.radians(inclination)), rock(0)
        gamma = 60 + 20 * np.sin(DEPTHS / 7)
        logs = pd.DataFrame({"MD": DEPTHS * along, "DT": 304_800 / velocity, "RHOB": density, "GR": gamma})
        header = (
            "~V\nVERS. 2.0:\nWRAP. NO:\n~W\nNULL. -999.25:\nWELL. W:\n~C\nDEPT.M :\nDT.US/F :\nRHOB.G/C3 :\nGR.API :\n"
        )
        texts = {
            "W.las": header + "~A\n" + logs.to_csv(sep=" ", header=False, index=False, float_format="%.4f"),
            "survey.csv": f"MD,INC,AZI\n0,{inclination},90\n1000,{inclination},90\n3000,{inclination},90\n",
        } | (files or {})
        if checkshots:
            shots = pd.DataFrame({"TVD": DEPTHS[::150], "TWT": true_times(DEPTHS[::150])})
            texts["checkshots.csv"] = shots.to_csv(index=False)
        for name, text in texts.items():
            (folder / name).write_text(text)
        own = [name for name in texts if not name.endswith(".xyz")]
        config = f"[wells.W]\nfiles = {own}\nx = 1000\ny = {y}\nkb_m = {KB}\nwater_depth_m = {WATER}\n"
        if seismic is not None:
            columns = np.arange(40)
            geometry = pd.DataFrame({"INLINE": 1, "CROSSLINE": columns + 1, "X": 1000 + 25.0 * columns, "Y": 5000.0})
            write_segy(folder / "line.sgy", np.broadcast_to(seismic, (40, len(TIMES))), geometry, 4.0)
            config += f'[seismic.main]\nfile = "line.sgy"\n{survey}\n'
        finished = run_stages(folder, tmp_path / "out", "tie", config=f"{config}[tie]\n{settings}", gated=gated)
        return finished, finished.get("well", "tie", "W")

    return run


def time_error(artifact, delay=0.0):
    return np.abs(artifact.table("logs")["TWT"].to_numpy() - true_times(DEPTHS) - delay).max()


def test_an_accepted_tie_gives_the_logs_the_times_of_the_seismic_and_is_drawn(tied):
    finished, artifact = tied(seismic=trace(0, 14), gated=True)
    (row,) = artifact.table("ties").itertuples()
    assert (row.accepted, row.start) == (True, "check-shots")
    assert time_error(artifact, 14) < 1.5
    assert set(artifact.table("logs")["TWT_SOURCE"]) == {"tie to main"}
    window = artifact.table("at_well").query(f"{row.top_ms} <= TWT <= {row.base_ms}")
    assert window["SEISMIC"].corr(window["SYNTHETIC"]) == pytest.approx(row.correlation, abs=0.01)
    (part,), (summary,) = well_parts(finished, "W"), survey_parts(finished, "main")
    part.blocks[1].figure.savefig(io.BytesIO(), dpi=20)
    assert "1 of 1 accepted" in summary.verdict.text


def test_a_rejected_tie_is_listed_and_leaves_the_times_of_the_checkshots(tied):
    finished, artifact = tied(seismic=trace(5, 0))
    assert artifact.table("ties")["accepted"].tolist() == [False]
    assert time_error(artifact) < 0.5
    assert artifact.table("time_depth")["SURVEY"].isna().all()
    assert "only relative impedance" in survey_parts(finished, "main")[0].verdict.text


def test_a_rejected_tie_without_checkshots_gives_no_times(tied):
    _, artifact = tied(seismic=trace(5, 0), checkshots=False)
    assert [artifact.has(name) for name in ("ties", "logs", "time_depth")] == [True, False, False]


def test_the_user_can_overrule_either_verdict_and_is_warned_of_a_false_tie(tied):
    _, refused = tied(seismic=trace(0, 14), settings="accept = false")
    assert time_error(refused) < 0.5
    _, forced = tied(seismic=trace(5, 0), settings="accept = true\nshift_ms = 9\nmax_velocity_change = 0")
    assert time_error(forced, 9) < 0.5
    assert any(decision.warning and "does not beat" in decision.reason for decision in forced.record().decisions)


def test_checkshots_give_times_where_there_is_no_seismic(tied):
    _, artifact = tied(gated=True)
    assert not artifact.has("ties")
    assert time_error(artifact) < 0.5


def test_with_neither_seismic_nor_checkshots_the_stage_is_skipped(tied):
    outcome = tied(checkshots=False)[0].state.wells["W"]["tie"]
    assert (outcome.state, "no check-shots" in outcome.reason) == ("skipped", True)


def test_a_well_off_the_survey_is_skipped_with_its_distance(tied):
    outcome = tied(seismic=trace(0, 0), checkshots=False, y=7400)[0].state.wells["W"]["tie"]
    assert (outcome.state, "2,400 m" in outcome.reason) == ("skipped", True)


def test_without_checkshots_the_search_is_wide_enough_for_a_guessed_velocity(tied):
    _, artifact = tied(seismic=trace(0, 0), checkshots=False)
    assert abs(artifact.table("ties")["shift_ms"].iloc[0]) > 40
    assert time_error(artifact) < 1.5


def test_the_true_replacement_velocity_needs_no_shift(tied):
    _, artifact = tied(seismic=trace(0, 0), checkshots=False, settings=f"replacement_velocity = {OVERBURDEN}")
    assert artifact.table("ties")["shift_ms"].iloc[0] == pytest.approx(0, abs=1.5)


def test_a_top_and_its_horizon_place_a_well_that_no_velocity_would(tied):
    picks = "".join(f"{1000 + 25 * column} 5000 {true_times(1200) + 206:.1f}\n" for column in range(40))
    files = {"tops.csv": "ZONE,MD\nCoquina,1200\n", "top_coquina.xyz": picks}
    _, artifact = tied(seismic=trace(0, 200), checkshots=False, files=files, survey='horizons = ["top_coquina.xyz"]')
    assert artifact.table("ties")["start"].iloc[0] == "tops against horizons"
    assert artifact.table("ties")["shift_ms"].iloc[0] == pytest.approx(-6, abs=1.5)


def test_a_deviated_well_is_tied_to_the_traces_that_it_passes(tied):
    # The well runs from trace 13 to trace 26. Under its head lies another earth.
    section = np.where(np.arange(40)[:, None] < 10, trace(5, 0), trace(0, 8))
    _, artifact = tied(seismic=section, inclination=20)
    path = artifact.table("time_depth")
    assert time_error(artifact, 8) < 1.5
    assert np.abs(path["TRACE"] - path["TVD"] * np.tan(np.radians(20)) / 25).max() < 0.55


def test_the_window_bounds_the_tie(tied):
    row = tied(seismic=trace(0, 14), survey="window_ms = [900, 1200]")[1].table("ties").iloc[0]
    assert (row["top_ms"], row["base_ms"]) == (900, 1200)


@pytest.mark.parametrize(("well", "target"), [("Torosa 1", 0.89), ("15/9-19 A", 0.92), ("L-30", 0.68)])
def test_the_real_wells_tie(real_data, tmp_path, well, target):
    from benchmarks.ties import tie_case

    row = tie_case(real_data, tmp_path, well).get("well", "tie", well).table("ties").iloc[0]
    assert row["accepted"]
    assert row["correlation"] >= target
    assert row["velocity_change"] < 0.1


def test_one_way_times_taken_for_two_way_are_warned_of(tied):
    shots = pd.DataFrame({"TVD": DEPTHS[::150], "TWT": true_times(DEPTHS[::150]) / 2}).to_csv(index=False)
    _, artifact = tied(checkshots=False, files={"checkshots.csv": shots})
    assert any(decision.warning and "two-way" in decision.reason for decision in artifact.record().decisions)


def test_checkshots_that_stop_above_the_log_still_start_the_tie(tied):
    shots = f"TVD,TWT\n500,{true_times(900) - 800_000 / OVERBURDEN}\n800,{true_times(900) - 200_000 / OVERBURDEN}\n"
    _, artifact = tied(seismic=trace(0, 0), checkshots=False, files={"checkshots.csv": shots})
    assert artifact.table("ties")["start"].iloc[0] == "check-shots above the log"
    assert time_error(artifact) < 1.5
