import numpy as np
import pandas as pd
import pytest

from petrocore.qc import minimum_curvature, names_at, well_path, zones_from_tops

LOGS = pd.DataFrame({"MD": [1000.0, 1500.0, 2000.0]})


def test_a_steady_build_follows_its_circle_between_the_stations_too():
    radius, at = 500, np.linspace(0, 700, 29)
    stations = np.array([0, 300, 700])
    tvd, east, north = minimum_curvature(stations, np.degrees(stations / radius), [30, 30, 30], at=at)
    reach = radius * (1 - np.cos(at / radius))
    np.testing.assert_allclose(
        [tvd, east, north], [radius * np.sin(at / radius), reach / 2, reach * 0.75**0.5], atol=1e-6
    )


def test_a_level_turn_through_north_is_a_quarter_circle():
    tvd, east, north = minimum_curvature([0, 50 * np.pi], [90, 90], [315, 45])
    assert [tvd[-1], east[-1], north[-1]] == pytest.approx([0, 0, 100 * 2**0.5], abs=1e-6)


def test_below_the_survey_the_well_goes_straight_on_and_says_so():
    survey = pd.DataFrame({"MD": [0, 100.0], "INCLINATION": 60.0, "AZIMUTH": 90.0})
    path = well_path(LOGS, survey, x=10, y=20, kb_m=25)
    np.testing.assert_allclose(path.at_logs.iloc[-1], [2000, 1000, 975, 10 + 1000 * 3**0.5, 20])
    assert [decision.name for decision in path.decisions if decision.warning] == ["Path below the survey"]
    assert path.whole["MD"].iloc[[0, -1]].tolist() == [0, 2000]


def test_without_evidence_the_well_is_assumed_vertical_with_no_datum_or_position():
    path = well_path(LOGS)
    assert path.at_logs["TVD"].equals(LOGS["MD"])
    assert path.at_logs[["TVDSS", "X", "Y"]].isna().all(axis=None)
    assert (path.decisions[0].value, path.decisions[0].origin) == ("vertical", "assumed")


def test_the_logs_give_the_path_the_datum_and_the_position():
    logs = LOGS.assign(LOG_TVD=[990, 1400, np.nan], LOG_TVDSS=[960, 1370, np.nan], LOG_X=[5.0, 6, 7], LOG_Y=1.0)
    path = well_path(logs).at_logs
    np.testing.assert_allclose(path[["TVD", "TVDSS", "X"]].T, [[990, 1400, 1810], [960, 1370, 1780], [5, 6, 7]])


def test_tops_give_the_path_when_nothing_else_does():
    tops = pd.DataFrame({"ZONE": ["A", "B"], "MD": [1000.0, 2000], "TVDSS": [975.0, 1775]})
    assert well_path(LOGS, tops=tops, kb_m=25).at_logs["TVD"].tolist() == [1000, 1400, 1800]
    assert well_path(LOGS, tops=tops, kb_m=25, vertical=True).at_logs["TVD"].equals(LOGS["MD"])


def test_vertical_depths_in_feet_are_refused_with_a_warning():
    path = well_path(LOGS.assign(LOG_TVD=LOGS["MD"] / 0.3048))
    assert path.at_logs["TVD"].equals(LOGS["MD"])
    assert path.decisions[0].warning


def test_a_zone_runs_to_the_next_pick_and_a_base_begins_none():
    tops = pd.DataFrame({"ZONE": ["Hugin Top", "Hugin Base", "Hugin", "Cap"], "MD": [100.0, 150, 200, 50]})
    zones = zones_from_tops(tops, 300)
    assert zones.to_numpy().tolist() == [["Cap", 50, 100], ["Hugin", 100, 150], ["Hugin", 200, 300]]
    assert names_at(np.array([10, 50, 100, 170, 300]), zones, "ZONE").tolist() == [None, "Cap", "Hugin", None, "Hugin"]
