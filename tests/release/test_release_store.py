"""What release 7477b28 stored opens whole. The expected values are those that write_field.py put in."""

import json

import lasio
import numpy as np
import pandas as pd
import pytest
from release_store import unpack_release_field

import petrocore
from flows.cli import main

WELLS = ["A-1", "A-2", "A-3"]


@pytest.fixture
def field(tmp_path):
    return unpack_release_field(tmp_path)


def printed_json(capsys, *words):
    assert main([*map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_open_gives_every_stored_table_and_decision(field):
    results = petrocore.open(field)
    stored = field / "output" / "results"
    assert results.wells == WELLS
    for path in stored.glob("*.parquet"):
        pd.testing.assert_frame_equal(results.table(path.stem), pd.read_parquet(path))
    pd.testing.assert_frame_equal(results.logs(), pd.read_parquet(stored / "logs"))
    assert list(results.logs("A-1")["MD"].iloc[[0, -1]]) == [1500, 1899]
    records = [json.loads(path.read_bytes()) for path in (field / "output").rglob("_record.json")]
    assert len(results.decisions) == sum(len(record["decisions"]) for record in records) > 0
    assert len(results.status) == len(records)


def test_status_shows_every_stage_of_every_subject(field, capsys):
    status = printed_json(capsys, "status", field)
    assert list(status["wells"]) == WELLS
    assert list(status["surveys"]) == ["tiny"]
    assert main(["status", str(field)]) == 0
    assert "Nothing failed in 3 wells and 1 survey" in capsys.readouterr().out


def test_explain_follows_every_curve_back_to_its_files_and_settings(field, capsys):
    for curve in petrocore.open(field).logs("A-1").columns.drop("WELL"):
        assert "A-1/A-1.las" in printed_json(capsys, "explain", field, "A-1", curve)["files"]
    saturation = printed_json(capsys, "explain", field, "A-1", "SW")
    assert saturation["samples"] == 400
    assert saturation["read_from"]["RT"] == "RT in A-1.las"
    (step,) = (step for step in saturation["steps"] if step["stage"] == "petrophysics")
    assert step["settings"] == {'[zones."Reservoir".petrophysics]': {"m": 1.95}}


def test_export_writes_the_stored_curves_with_the_well_head(field):
    assert main(["export", str(field)]) == 0
    exported = field / "output" / "export"
    for well in WELLS:
        las = lasio.read(exported / "las" / f"{well}.las")
        np.testing.assert_allclose(las["SW"], petrocore.open(field).logs(well)["SW"], atol=1e-4)
        assert las.well["EKB"].value == 25
        assert "petrophysics: " in las.other
    assert len(pd.read_excel(exported / "summary.xlsx", sheet_name=None, engine="openpyxl")) > 1
