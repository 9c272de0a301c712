"""The ingest stage, from the folder to its tables."""

import errno
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from expectations.ingest import WELL_HEADER
from petrocore.common.os_errors import is_passing
from petrocore.errors import InputError
from petrocore.formats import read_logs, write_segy
from petrocore.ingest import assemble_well
from tests.catalog.conftest import Field

SLANTED = "MD,INC,AZI\n0,60,90\n2000,60,90\n"


@pytest.fixture
def field(tmp_path):
    return Field(tmp_path / "field")


@pytest.fixture
def ingest(field, run_stages, tmp_path):
    def ingest(config="", well="A-1"):
        finished = run_stages(field.root, tmp_path / "out", "ingest", config=config)
        return finished.get("well", "ingest", well) or finished.state.wells[well]["ingest"]

    return ingest


def warnings(artifact):
    return " ".join(str(decision) for decision in artifact.record().decisions if decision.warning)


def test_a_log_cut_short_fails_its_well_by_name_and_no_other(field, ingest):
    field.las("a.las", "A-1")
    path = field.las("wells/b.las", "B-2")
    path.write_text(path.read_text() + "1100.5")
    outcome = ingest(well="B-2")
    assert outcome.state == "failed"
    assert outcome.reason.startswith("wells/b.las")
    assert len(ingest().table("logs")) == 201


def test_a_broken_table_is_reported_and_costs_the_well_only_that_table(field, ingest):
    field.las("a.las", "A-1")
    field.write("survey.csv", "MD,INC,AZI\n0,0,0\n500,270,3\n")
    field.write("tops.csv", "Zone,MD\nSand,1010\n")
    artifact = ingest()
    assert (artifact.has("survey"), artifact.has("tops")) == (False, True)
    assert "survey.csv, line 3" in warnings(artifact)
    assert list(artifact.document(WELL_HEADER).unread) == ["survey.csv"]


def test_picks_give_the_datum_the_water_depth_and_the_head_through_the_survey(field, ingest):
    field.las("a.las", "A-1")
    field.write("survey.csv", SLANTED)
    east = 500_000 + 200 * np.sin(np.radians(60))
    field.write("tops.csv", f"Pick,MD,TVD,TVDSS,X,Y\nSeabed,200,100,-75,{east},7000000\nSand,1010,505,-480,,\n")
    well = ingest().document(WELL_HEADER)
    assert [well.x, well.y, well.kb_m, well.water_depth_m] == pytest.approx([500_000, 7e6, 25, 75], abs=0.01)
    assert well.origins["x"] == "tops.csv"


def test_sources_that_disagree_are_named_and_the_settings_win(field, ingest):
    field.las("a.las", "A-1", header="EKB.M 31.0 :")
    field.write("tops.csv", "Pick,MD,TVD,TVDSS\nSand,1010,1010,985\nShale,1050,1050,1025\n")
    assert ingest().document(WELL_HEADER).kb_m == 31
    assert "tops.csv gives 25" in warnings(ingest())
    assert ingest('[wells."A-1"]\nkb_m = 25.0').document(WELL_HEADER).kb_m == 25


def test_tops_below_sea_level_are_carried_along_the_survey(field, ingest):
    field.las("a.las", "A-1")
    field.write("survey.csv", SLANTED)
    field.write("tops.csv", "Zone,TVDSS\nSand,-480\nShale,-500\n")
    assert "kb_m" in warnings(ingest())
    assert list(ingest('[wells."A-1"]\nkb_m = 25.0').table("tops")["MD"]) == pytest.approx([1010, 1050], abs=0.01)


def test_depths_measured_from_sea_level_gain_the_rig_floor(field, ingest):
    field.las("a.las", "A-1", header="EKB.M 30.0 :")
    field.write("shots.txt", "MDMSL(m) TVDMSL(m) TWT(ms)\n900 890 950\n1000 985 1030\n")
    assert ingest().table("checkshots")[["MD", "TVDSS"]].to_numpy().tolist() == [[930, 890], [1030, 985]]


@pytest.mark.parametrize("depth", [3300, 1005.84])
def test_tops_without_a_unit_beside_logs_in_feet_land_in_the_logs(field, ingest, depth):
    field.las("a.las", "A-1", unit="F", top=3250)
    field.write("tops.csv", f"Zone,MD\nSand,{depth}\n")
    artifact = ingest()
    assert artifact.table("tops")["MD"][0] == pytest.approx(1005.84)
    assert "depth_unit" in warnings(artifact)


def test_logged_angles_stand_in_for_a_survey(field, ingest):
    field.write("A-1.csv", "DEPTH,GR,DEVI,HAZI\n" + "".join(f"{1000 + n / 2},{50 + n % 7},30,90\n" for n in range(60)))
    assert ingest().table("survey").to_numpy().tolist() == [[1000, 30, 90], [1010, 30, 90], [1020, 30, 90]]


def test_a_drilled_survey_is_preferred_to_a_deeper_plan(field, ingest):
    field.las("a.las", "A-1")
    field.write("planned.csv", SLANTED)
    field.survey("survey.csv")
    artifact = ingest()
    assert artifact.table("survey")["MD"].max() == 1200
    assert "planned.csv" in warnings(artifact)


def test_volves_checkshots_plugs_and_heads_match_the_files(real_data, run_stages, tmp_path):
    config = 'ignore = ["*.las", "*.LAS", "15_9-F-1[0-4]"]'
    wells = run_stages(real_data / "volve/field", tmp_path, "ingest", config=config).each("well", "ingest")
    older, newer = wells["15/9-19 A"], wells["15/9-F-15 A"]
    shots = older.table("checkshots")
    assert np.interp(3038.0, shots["TVD"], shots["TWT"]) == pytest.approx(2646.3, abs=1)
    assert "depth unit" not in warnings(newer)
    assert older.table("core").iloc[0].tolist() == [3838.6, 0.17, 11.5, 2.66]
    header = older.document(WELL_HEADER)
    assert [header.x, header.y, header.kb_m] == [437506.0, 6477887.5, 25.0]
    assert newer.table("checkshots").iloc[0][["MD", "TVDSS", "TWT"]].tolist() == pytest.approx([1122.2, 1052, 1096.2])


def sonic_well(field):
    """3,048 m/s throughout."""
    field.write(
        "A-1.csv", "MD (m),DT (us/ft)\n" + "".join(f"{depth},{100 + depth % 2}\n" for depth in range(900, 2001))
    )


@pytest.mark.parametrize("ways", [1, 2])
@pytest.mark.parametrize("cosine", [1, 0.5])
def test_the_sonic_tells_one_way_from_two_way_times_even_in_a_slanted_well(field, ingest, ways, cosine):
    sonic_well(field)
    if cosine != 1:
        field.write("survey.csv", SLANTED)
    levels = "".join(f"{depth},{ways * depth * cosine / 3.048}\n" for depth in (1000, 1500, 2000))
    field.write("checkshots.csv", "MD (m),Time\n" + levels)
    assert ingest().table("checkshots")["TWT"].iloc[-1] == pytest.approx(2 * 2000 * cosine / 3.048)


def test_one_way_times_under_a_two_way_heading_draw_a_warning(field, ingest):
    sonic_well(field)
    field.write("checkshots.csv", "MD (m),TWT\n1000,328\n2000,656\n")
    assert "disagrees with the sonic" in warnings(ingest())


@pytest.mark.parametrize("unit", ["", " (ft)"])
def test_beside_seismic_in_feet_a_well_path_is_mapped_in_feet(field, run_stages, tmp_path, unit):
    field.las("a.las", "A-1")
    field.write("survey.csv", SLANTED)
    field.write("heads.csv", f"Well,X{unit},Y{unit}\nA-1,2000000,700000\n")
    places = pd.DataFrame({"INLINE": 1, "CROSSLINE": [1, 2, 3], "X": [2e6, 2.0001e6, 2.0002e6], "Y": 7e5})
    write_segy(field.root / "line.sgy", np.ones((3, 20)), places, 4.0)
    finished = run_stages(field.root, tmp_path / "out", "qc", config='[segy]\ncoordinate_unit = "ft"')
    first = finished.get("well", "qc", "A-1").table("logs").iloc[0]
    assert [first["X"], first["Y"]] == pytest.approx([2e6 + 1000 * np.sin(np.radians(60)) / 0.3048, 7e5], abs=0.1)


def test_a_passing_fault_of_the_disk_is_raised_for_a_retry_and_costs_no_table(field, monkeypatch):
    (log,) = read_logs(field.las("a.las", "A-1"))
    field.write("survey.csv", "MD,INC,AZI\n0,0,0\n777,7,77\n")
    entry = field.scan().wells["A-1"]

    def stumble(*arguments):
        raise OSError(errno.EIO, "Input/output error")

    with monkeypatch.context() as patched:
        patched.setattr(Path, "open", stumble)
        with pytest.raises(InputError) as raised:
            assemble_well(entry, log)
    assert is_passing(raised.value)


def test_the_setting_that_a_message_suggests_names_one_file_and_mends_it(tmp_path, run_stages):
    rows = "".join(f"{1000 + index} {50 + index}\n" for index in range(20))
    for well in ("A-1", "B-2"):
        (tmp_path / "field" / well).mkdir(parents=True)
        header = f"~V\nVERS. 2.0:\n~W\nSTRT.m 1000:\nSTOP.m 1900:\nSTEP.m 1:\nWELL. {well}:\n~C\nDEPT.m:\nGR.API:\n~A\n"
        (tmp_path / "field" / well / "logs.las").write_text(f"{header}{rows}1020")
    reason = run_stages(tmp_path / "field", tmp_path / "out", "ingest").state.wells["A-1"]["ingest"].reason
    setting = re.search(r'files\."A-1/logs\.las"\.\w+', reason)[0]
    state = run_stages(tmp_path / "field", tmp_path / "out", "ingest", config=f"{setting} = true").state
    assert state.failed_wells() == ["B-2"]
