import json
import re
import tomllib

import lasio
import numpy as np
import openpyxl
import pandas as pd
import pytest

import petrocore
from flows.pipeline import STAGES, stages_for
from petrocore.catalog.scan import scan
from petrocore.decisions import Decision
from petrocore.demo import write_demo
from petrocore.engine.publish import publish
from petrocore.errors import MissingDataError, SettingsError, StoreError
from petrocore.export.export import export_results
from petrocore.report.site import write_report
from petrocore.settings.root import Settings
from petrocore.store.disk import file_stem
from petrocore.store.finished import Finished

NAMES = ["=1+1", "../../Poço 1", "+<script>2", "@3\x07", "-4/A", "-4_A 5"]


@pytest.fixture(scope="module")
def run(run_stages):
    def run(folder, config):
        finished = run_stages(folder, folder / "output", "results", config=config)
        stages = stages_for(Settings.model_validate(tomllib.loads(config)), folder)
        publish(stages, finished.store, finished.state)
        return finished.store

    return run


def gamma_ray_wells(folder, names):
    folder.mkdir(exist_ok=True)
    rows = "".join(f"{1000 + index / 2},{40 + index * 37 % 71}\n" for index in range(100))
    for number in range(len(names)):
        (folder / f"{number}.csv").write_text(f"DEPTH (m),GR\n{rows}")
    return "".join(f'[wells.{json.dumps(name)}]\nfiles = ["{number}.csv"]\n' for number, name in enumerate(names))


def assert_las_equals_results(store, folder, well):
    logs = petrocore.open(store.root).logs(well).drop(columns="WELL").dropna(axis="columns", how="all")
    las = lasio.read(folder / "las" / f"{file_stem(well)}.las")
    assert las.well["WELL"].value == well
    assert las.keys() == ["DEPT", *logs.columns[1:]]
    for curve, (name, values) in zip(las.curves, logs.items(), strict=True):
        if values.dtype == "str":
            meaning = {float(code): text for code, text in re.findall(rf"^{name} (\d+) = (.*)$", las.other, re.M)}
            assert [meaning.get(code, "") for code in curve.data] == list(values.fillna(""))
        else:
            np.testing.assert_array_equal(curve.data, values.astype(float))
    return las


def test_lasio_reads_the_demo_back_with_units_sources_and_parameters(tmp_path, run):
    write_demo(tmp_path / "demo", wells=1, seismic=False)
    store = run(tmp_path / "demo", 'ignore = ["truth", "lab"]\n[petrophysics]\nrw = 0.043')
    export_results(store, tmp_path / "to", ["las", "csv"], [])
    las = assert_las_equals_results(store, tmp_path / "to", "SYN-1")
    assert [las.curves[name].unit for name in ("DEPT", "VP", "PHIE")] == ["m", "m/s", "v/v"]
    assert {"VP_SOURCE 1 = measured", "VS_SOURCE 1 = measured"} <= set(las.other.splitlines())
    assert las.params["RW"].value == 0.043
    assert "(setting;" in las.params["RW"].descr
    saved = pd.read_csv(tmp_path / "to/csv/logs/SYN-1.csv")
    np.testing.assert_allclose(saved["SW"], petrocore.open(store.root).logs("SYN-1")["SW"], rtol=1e-12)


def test_lasio_reads_a_volve_well_back(tmp_path, real_data, run_stages):
    finished = run_stages(real_data / "volve/field/wells/15_9-F-1_C", tmp_path / "out", "results")
    publish(STAGES, finished.store, finished.state)
    export_results(finished.store, tmp_path / "to", ["las"], [])
    assert_las_equals_results(finished.store, tmp_path / "to", "15/9-F-1 C")


def test_odd_names_stay_text_and_never_share_a_file(tmp_path, run):
    store = run(tmp_path / "field", gamma_ray_wells(tmp_path / "field", NAMES))
    written = export_results(store, tmp_path / "to")
    assert len({path.name.lower() for path in written if path.parent == tmp_path / "to" / "las"}) == len(NAMES)
    assert_las_equals_results(store, tmp_path / "to", NAMES[1])
    status = tmp_path / "to/csv/status.csv"
    assert status.read_bytes().startswith(b"\xef\xbb\xbf")
    expected = {"'=1+1", "../../Poço 1", "'+<script>2", "'@3\\x07", "'-4/A", "'-4_A 5", "field"}
    assert set(pd.read_csv(status)["subject"]) == expected
    workbook = openpyxl.load_workbook(tmp_path / "to/summary.xlsx")
    assert {cell.value for cell in workbook["status"]["B"][1:]} == {name.lstrip("'") for name in expected}
    assert "decisions" in workbook
    assert all(cell.data_type != "f" for sheet in workbook for row in sheet.rows for cell in row)


OWN_STAGE = """
import pandas as pd
from petrocore.extensions import Column, Output, Table, well_task

HEAT = Table("logs", (Column("MD", "m"), Column("HOT", kind="bool"), Column("BAND", kind="text")), result="logs")
COUNTS = Table("counts", (Column("hot_samples", kind="int"),), result="columns")

@well_task(needs=["qc"], writes=[HEAT, COUNTS])
def heat(context):
    logs = context.input("qc").table("logs")
    hot = logs["GR"] > 80
    heat = pd.DataFrame({"MD": logs["MD"], "HOT": hot, "BAND": hot.map({True: "hot", False: "cool"})})
    return Output({HEAT: heat, COUNTS: pd.DataFrame({"hot_samples": [hot.sum()]})}, summary="Found the hot beds.")
"""


def test_a_users_own_stage_is_exported_and_reported_like_any_other(tmp_path, run):
    field = tmp_path / "field"
    config = '[[stages]]\nfile = "mine.py"\n' + gamma_ray_wells(field, ["A-1"])
    (field / "mine.py").write_text(OWN_STAGE)
    store = run(field, config)
    export_results(store, tmp_path / "to")
    assert {"HOT", "BAND"} <= set(assert_las_equals_results(store, tmp_path / "to", "A-1").keys())
    assert "heat" in set(pd.read_csv(tmp_path / "to/csv/status.csv")["stage"])
    assert {"HOT", "hot_samples"} <= set(pd.read_csv(tmp_path / "to/csv/columns.csv")["column"])
    assert pd.read_csv(tmp_path / "to/csv/columns_table.csv")["WELL"].tolist() == ["A-1"]
    assert "could not show" not in write_report(Finished(store, store.require_state())).read_text(encoding="utf-8")
    assert "Found the hot beds." in (store.report / "wells/A-1.html").read_text(encoding="utf-8")


def test_what_the_field_says_of_one_well_is_in_that_wells_file_alone(tmp_path, run):
    store = run(tmp_path / "field", gamma_ray_wells(tmp_path / "field", ["A-1", "B-2"]))
    comparison = Finished(store, store.require_state()).get("field", "field_qc")
    remark = Decision("far from the rest", None, "its gamma ray reads high", curves=("GR",), well="B-2")
    record = comparison.record().model_copy(update={"decisions": [remark]})
    (comparison.folder / "_record.json").write_text(record.model_dump_json())
    export_results(store, tmp_path / "to", ["las"])
    assert [remark.reason in (tmp_path / f"to/las/{well}.las").read_text() for well in ("A-1", "B-2")] == [False, True]


def test_a_failed_wells_files_are_withdrawn_and_an_export_is_never_scanned(tmp_path, run):
    field, to = tmp_path / "field", tmp_path / "field" / "handover"
    config = gamma_ray_wells(field, ["A-1", "B-2"])
    store = run(field, config)
    export_results(store, to)
    export_results(store, to, ["las"], ["A-1"])
    assert (to / "las/B-2.las").exists()
    for settings in (Settings(), Settings(wells={"A-1": {"files": ["**/[0A]*.csv"]}})):
        catalog = scan(field, settings)
        assert {file.name for well in catalog.wells.values() for file in well.files} == {"0.csv", "1.csv"}
        assert not catalog.unplaced

    (field / "1.csv").write_bytes(b"\0\1\2")
    export_results(run(field, config), to, ["las"], ["A-1"])
    for name in ("las/B-2.las", "csv/logs/B-2.csv", "summary.xlsx"):
        assert not (to / name).exists()
        assert (to / "superseded" / name).exists()
    with pytest.raises(MissingDataError, match="B-2 has no logs"):
        export_results(store, to, ["las"], ["B-2"])


def test_inputs_and_other_peoples_files_are_never_written_to_and_a_full_disk_spoils_nothing(tmp_path, run, monkeypatch):
    field = tmp_path / "field"
    store = run(field, gamma_ray_wells(field, ["A-1"]))
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "summary.xlsx").write_text("mine")
    for folder in (field, tmp_path, field / "0.csv", store.results / "new", tmp_path / "mine"):
        with pytest.raises(SettingsError, match="--to"):
            export_results(store, folder)

    def full(*_):
        raise OSError(28, "No space left on device")

    before = {path: path.stat().st_mtime_ns for path in export_results(store, tmp_path / "to")}
    monkeypatch.setattr("petrocore.export.export.write_workbook", full)
    with pytest.raises(StoreError, match="No space"):
        export_results(store, tmp_path / "to")
    assert {path: path.stat().st_mtime_ns for path in before} == before
    assert not list((tmp_path / "to").rglob("*.partial"))
