import errno
import os
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from petrocore.catalog import _memory
from petrocore.catalog.scan import scan
from petrocore.errors import SettingsError
from petrocore.formats.segy._write import write_segy
from petrocore.settings.root import Settings
from petrocore.store.store import FORMAT_FILE

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs links and pipes")


def unplaced(catalog):
    return {file.name: file.reason for file in catalog.unplaced}


def test_spellings_of_one_name_are_one_well_and_a_sidetrack_is_another(field):
    for number, well in enumerate(["15/9-F-12", "NO 15/9-F-12", "15_9-f-12", "15/9-F-12 A", "007", "7"]):
        field.las(f"{number}.las", well)
    assert field.wells() == {
        "007": ["4.las"], "15/9-F-12": ["0.las", "1.las", "2.las"], "15/9-F-12 A": ["3.las"], "7": ["5.las"],
    }  # fmt: skip


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (["B-2.csv"], {"A-1": ["a.las"], "B-2": ["B-2.csv"]}),
        (["A-1_sonic.csv"], {"A-1": ["A-1_sonic.csv", "a.las"]}),
        (["A-1 B.csv"], {"A-1": ["a.las"], "A-1 B": ["A-1 B.csv"]}),
        (["B-2_run1.csv", "B-2_run2.csv"], {"A-1": ["a.las"], "B-2": ["B-2_run1.csv", "B-2_run2.csv"]}),
        (["B-2/logs/run1.csv", "B-2/x.csv"], {"A-1": ["a.las"], "B-2": ["B-2/logs/run1.csv", "B-2/x.csv"]}),
        (["north/B-2.csv"], {"A-1": ["a.las"], "B-2": ["north/B-2.csv"]}),
        (["y2020/B-2.csv", "y2020/B-3.csv"], {"A-1": ["a.las"], "B-2": ["y2020/B-2.csv"], "B-3": ["y2020/B-3.csv"]}),
        (["A-1 B/A-1.csv"], {"A-1": ["a.las"], "A-1 B": ["A-1 B/A-1.csv"]}),
        (["well_1.csv", "well_2.csv"], {"A-1": ["a.las"], "well_1": ["well_1.csv"], "well_2": ["well_2.csv"]}),
        (["poco_a.csv", "poco_b.csv"], {"A-1": ["a.las"], "poco_a": ["poco_a.csv"], "poco_b": ["poco_b.csv"]}),
    ],
)
def test_a_log_that_names_no_well_goes_by_its_folder_or_its_name(field, files, expected):
    field.las("a.las", "A-1")
    for name in files:
        field.csv_log(name)
    assert field.wells() == expected


def test_nameless_logs_join_only_within_a_wells_own_folder(field):
    for name in ("upper.csv", "lower.csv", "data.csv"):
        field.csv_log(f"W-1/{name}")
    field.csv_log("alpha.csv")
    field.csv_log("beta.csv")
    assert list(field.wells()) == ["W-1", "alpha", "beta"]


@pytest.mark.parametrize("text", ["", "not a log at all\n", "\0\1\2"])
def test_an_unreadable_log_is_still_a_well(field, text):
    field.las("A-1.las", "A-1")
    field.write("broken.las", text)
    assert field.wells() == {"A-1": ["A-1.las"], "broken": ["broken.las"]}


def test_a_file_of_many_logs_makes_many_wells(field):
    rows = "".join(f"{well},{1000 + row / 2},{50 + row}\n" for well in ("A-1", "B-2") for row in range(20))
    field.write("all.csv", "WELL,DEPTH,GR\n" + rows)
    assert {name: well.files[0].well for name, well in field.scan().wells.items()} == {"A-1": "A-1", "B-2": "B-2"}


def test_a_log_with_columns_of_zones_and_angles_is_a_log(field):
    rows = "".join(f"{1000 + row / 2},{50 + row},Sand,3,90,100\n" for row in range(20))
    field.write("tops/A-1.csv", "DEPTH,GR,ZONE,INC,AZI,PERM\n" + rows)
    assert [file.kind for file in field.scan().wells["A-1"].files] == ["logs"]


def test_a_workbook_gives_both_its_logs_and_its_tops(field):
    book = openpyxl.Workbook()
    for row in [["DEPTH", "GR"], *([1000 + row / 2, 50 + row] for row in range(20))]:
        book.active.append(row)
    tab = book.create_sheet("Tops")
    for row in [["Zone", "MD"], ["Sand", 1002]]:
        tab.append(row)
    book.save(field.root / "A-1.xlsx")
    assert [file.kind for file in field.scan().wells["A-1"].files] == ["logs", "tops"]


def test_a_survey_delivered_as_las_is_a_survey(field):
    field.las("a.las", "A-1")
    field.write("b.las", "~V\nVERS. 2.0:\n~W\nWELL. A-1:\n~C\nDEPT.F:\nINC.DEG:\nAZI.DEG:\n~A\n0 0 0\n900 4 45\n")
    assert [file.kind for file in field.scan().wells["A-1"].files] == ["logs", "survey"]


def test_a_table_goes_to_the_well_of_its_folder_or_of_its_name_and_never_to_a_neighbour(field):
    field.las("logs/1.las", "15/9-F-1")
    field.las("logs/2.las", "15/9-F-1 B")
    field.las("own/logs/3.las", "15/9-F-12")
    for name in ("dev/F-1_B_dev.csv", "dev/15_9-F-1.csv", "dev/F-1_C.csv", "own/dev/a.csv", "own/F-13.csv", "x.csv"):
        field.survey(name)
    assert field.wells() == {
        "15/9-F-1": ["dev/15_9-F-1.csv", "logs/1.las"],
        "15/9-F-1 B": ["dev/F-1_B_dev.csv", "logs/2.las"],
        "15/9-F-12": ["own/dev/a.csv", "own/logs/3.las"],
    }
    assert set(unplaced(field.scan())) == {"dev/F-1_C.csv", "own/F-13.csv", "x.csv"}


@pytest.mark.parametrize("name", ["B-2_survey.csv", "A-1_ST2_survey.csv", "A-2.csv"])
def test_the_only_well_of_a_folder_does_not_take_another_wells_table(field, name):
    field.las("a.las", "A-1")
    field.survey(name)
    assert field.wells() == {"A-1": ["a.las"]}


def test_a_shared_table_serves_the_wells_with_logs_and_makes_none(field):
    field.las("15_9-19_SR/a.las", "15/9-19")
    field.las("L-30.las", "PENOBSCOT L-30")
    field.las("c.las", "C-1")
    field.write("picks.csv", "Well,Pick,MD\nNO 15/9-19 A,a,1\nNO 15/9-19 SR,a,2\nL-30,a,3\nC-1 A,a,4\n")
    wells = field.scan().wells
    picked = {name: [file.well for file in well.files if file.kind == "tops"] for name, well in wells.items()}
    assert picked == {"15/9-19": ["NO 15/9-19 SR"], "PENOBSCOT L-30": ["L-30"], "C-1": []}
    assert [decision.value for decision in field.scan().decisions if decision.warning] == ["NO 15/9-19 SR"]


def test_sidetracks_with_one_header_name_are_warned_of_and_can_be_parted(field):
    field.las("W-1_A/a.las", "W-1")
    field.las("W-1_B/a.las", "W-1")
    assert any(decision.warning for decision in field.scan().decisions)
    assert list(field.wells('[files."W-1_B/a.las"]\nwell = "W-1 B"')) == ["W-1", "W-1 B"]


def test_every_file_is_placed_or_listed_with_a_reason(field):
    field.las("a.las", "A-1")
    for name, text in {"report.pdf": "%PDF", "notes.txt": "To do\n", "e.csv": "", "p.csv": "a,b\n1,2\n3,4\n"}.items():
        field.write(name, text)
    catalog = field.scan()
    assert {file.name: file.warning for file in catalog.unplaced} == {
        "report.pdf": False, "notes.txt": False, "e.csv": True, "p.csv": True,
    }  # fmt: skip


def test_output_hidden_ignored_and_excluded_files_are_never_looked_at(field):
    for name in ("a.las", "out/results/b.las", ".git/c.las", "._a.las", "old/x/d.las", "e.bak.las", "new/f.las"):
        field.las(name, name)
    field.write(f"out/artifacts/{FORMAT_FILE}", "1")
    catalog = field.scan('ignore = ["old", "*.bak.las"]', exclude=[field.root / "new"])
    assert (list(catalog.wells), catalog.unplaced) == (["a.las"], ())


@posix_only
def test_links_are_followed_once_and_loops_and_pipes_do_no_harm(field, tmp_path):
    field.las("real/a.las", "A-1")
    field.las("../elsewhere/b.las", "B-2")
    for name, target in {"again": "real", "real/up": "..", "top": "..", "far": "../elsewhere", "self": "self"}.items():
        (field.root / name).symlink_to(target)
    os.mkfifo(field.root / "pipe.txt")
    assert field.wells() == {"A-1": ["real/a.las"], "B-2": ["far/b.las"]}
    assert set(unplaced(field.scan())) == {"self", "pipe.txt"}


def test_listed_files_override_the_scan_and_what_they_leave_out_is_said(field):
    field.las("x/a.las", "PENOBSCOT L-30")
    field.survey("x/old.csv")
    field.write("x/tops.txt", "Zone,MD\nSand,1010\n")
    field.write("heads.csv", "Well,X,Y\nPenobscot L-30,500000,7000000\nOther,1,2\n")
    catalog = field.scan('[wells.Main]\nfiles = ["x/*.las", "x/tops.txt"]\nkb_m = 30.0\nblind = true')
    (well,) = catalog.wells.values()
    assert (well.name, well.kb_m, well.blind) == ("Main", 30, True)
    assert [file.kind for file in well.files] == ["positions", "logs", "tops"]
    assert "does not list it" in unplaced(catalog)["x/old.csv"]


def test_paths_are_relative_to_the_settings_file_or_absolute(field, tmp_path):
    log, survey = field.las("a.las", "A-1"), field.survey("../config/s.csv")
    for files in ('"../field/a.las", "s.csv"', f'"{log.as_posix()}", "{survey.as_posix()}"'):
        wells = field.wells(f"[wells.X]\nfiles = [{files}]", base=tmp_path / "config")
        assert wells == {"X": ["a.las", "s.csv"]}


def test_a_table_without_files_names_the_well_that_the_scan_found(field):
    field.las("a.las", "NO 15/9-F-12")
    assert field.scan('[wells."15_9-F-12"]\nx = 1.0').wells["15_9-F-12"].x == 1


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ('[wells."Alpha-2"]', 'Did you mean "Alpha-1"'),
        ('[wells.X]\nfiles = ["alpah.las"]', 'Did you mean "alpha.las"'),
        ('[wells."Alpha-1"]\n[wells."alpha 1"]', "are one well"),
        ('[files."alpah.las"]\ndepth_unit = "ft"', 'Did you mean "alpha.las"'),
        ("[seismic.main]", "no survey of that name"),
    ],
)
def test_a_slip_in_the_settings_is_refused_with_the_nearest_name(field, config, message):
    field.las("alpha.las", "Alpha-1")
    with pytest.raises(SettingsError, match=message):
        field.scan(config)


def test_a_file_that_has_gone_since_the_last_scan_costs_only_its_well(field, tmp_path):
    logs = [field.las(f"{name}.las", name) for name in "ABC"]
    config = '[wells.A]\nfiles = ["A.las"]\n[wells.B]\nkb_m = 9.0'
    field.scan(config, cache=tmp_path / "scan.json")
    logs[0].unlink()
    logs[1].unlink()
    for _ in range(2):
        wells = field.scan(config, cache=tmp_path / "scan.json").wells
        assert (wells["A"].missing, wells["B"].files, len(wells["C"].files)) == (("A.las",), (), 1)


def test_a_file_has_only_the_options_that_match_it(field):
    field.las("x/a.las", "A")
    field.las("b.las", "B")
    wells = field.scan('[files."a.las"]\ndepth_unit = "ft"\n[files."x/*"]\ndepth_unit = "m"\ndecimal = "."').wells
    assert wells["A"].files[0].options.model_dump(exclude_unset=True) == {"depth_unit": "ft", "decimal": "."}
    assert not wells["B"].files[0].options.model_fields_set


def test_the_cache_spares_unchanged_files_and_notices_an_edit_that_keeps_size_and_time(field, tmp_path, monkeypatch):
    path, cache = field.las("a.las", "A-1"), tmp_path / "scan.json"
    field.survey("s.csv")
    first = field.scan(cache=cache, write_cache=False)
    assert not cache.exists()
    field.scan(cache=cache)
    written = cache.stat().st_ino
    with monkeypatch.context() as patched:
        patched.setattr(_memory, "identify_by_content", None)
        patched.setattr(_memory, "sha256_of", None)
        assert field.scan(cache=cache) == first
    assert cache.stat().st_ino == written
    if sys.platform != "win32":
        before = path.stat()
        field.las("a.las", "A-2")
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        assert list(field.scan(cache=cache).wells) == ["A-2"]


@pytest.mark.parametrize("text", ["", "[1]", '{"code": 1}'])
def test_a_damaged_cache_is_rebuilt(field, text):
    field.las("a.las", "A-1")
    assert field.scan(cache=field.write("../scan.json", text)) == field.scan()


def seismic(field, name, traces):
    (field.root / name).parent.mkdir(parents=True, exist_ok=True)
    numbers = np.arange(traces)
    geometry = pd.DataFrame({"INLINE": 1, "CROSSLINE": numbers + 1, "X": 5e5 + 25 * numbers, "Y": 7e6})
    write_segy(field.root / name, np.ones((traces, 50)), geometry, 4.0, 0.0, "test")


def horizon(field, name):
    field.write(name, "".join(f"{500000 + 25 * step} 7000000 {100 + step / 2}\n" for step in range(20)))


def test_horizons_go_to_the_nearest_survey_and_a_trace_to_its_well(field):
    field.las("A-1/a.las", "A-1")
    field.las("B-2/a.las", "B-2")
    for name, traces in {"north/line.sgy": 9, "south/cube.segy": 9, "A-1/t.sgy": 1, "B-2_trace.sgy": 1}.items():
        seismic(field, name, traces)
    for name in ("north/picks/top.xyz", "cube_base.xyz", "stray.xyz"):
        horizon(field, name)
    catalog = field.scan()
    assert {name: (each.well, [file.name for file in each.horizons]) for name, each in catalog.surveys.items()} == {
        "line": (None, ["north/picks/top.xyz"]), "cube": (None, ["cube_base.xyz"]),
        "t": ("A-1", []), "B-2_trace": ("B-2", []),
    }  # fmt: skip
    assert "several surveys" in unplaced(catalog)["stray.xyz"]


def test_settings_name_a_survey_and_its_well(field):
    field.las("a.las", "15/9-19 A")
    seismic(field, "x.sgy", 1)
    survey = field.scan('[seismic.main]\nfile = "x.sgy"\nwell = "15_9-19_A"\nwindow_ms = [10, 90]').surveys["main"]
    assert (survey.file.name, survey.well, survey.window_ms) == ("x.sgy", "15/9-19 A", (10, 90))


def test_volve_has_ten_wells_and_every_file_is_placed(real_data):
    catalog = scan(real_data / "volve/field", Settings())
    assert (len(catalog.wells), catalog.unplaced) == (10, ())
    for well in catalog.wells.values():
        assert len({file.path.parent for file in well.files if file.kind != "tops"}) == 1
        assert "tops" in {file.kind for file in well.files}
    lab = scan(real_data / "lab", Settings()).lab_files
    assert {"plugs.csv", "system_delays.csv", "transit_times.csv"} <= {file.name for file in lab}


@pytest.mark.parametrize(("faults", "first_scan"), [(1, "A-1"), (100, "run")])
def test_a_fault_of_the_disk_is_waited_out_or_at_least_never_remembered(
    field, tmp_path, monkeypatch, faults, first_scan
):
    log, cache, left, opener = field.las("run.las", "A-1"), tmp_path / "scan.json", [faults], Path.open

    def stumble(path, *arguments, **options):
        if path == log and left[0]:
            left[0] -= 1
            raise OSError(errno.EIO, "Input/output error")
        return opener(path, *arguments, **options)

    with monkeypatch.context() as patched:
        patched.setattr(Path, "open", stumble)
        patched.setattr(_memory, "_PAUSES_S", (0, 0))
        assert list(field.wells(cache=cache)) == [first_scan]
    assert list(field.wells(cache=cache)) == ["A-1"]


def test_wells_of_one_name_and_different_api_numbers_are_not_spliced(field):
    field.las("a.las", "SMITH 1", header="API. 42-001-00001 :")
    field.las("b.las", "SMITH 1", header="UWI. 42001000010000 :")
    field.las("c.las", "SMITH 1", header="API. 42-001-00777 :")
    assert field.wells() == {"SMITH 1 (4200100001)": ["a.las", "b.las"], "SMITH 1 (4200100777)": ["c.las"]}


def test_a_table_may_name_wells_by_api_number_or_without_leading_zeros(field):
    field.las("a.las", "SMITH 1", header="API. 4200100001 :")
    field.las("b.las", "WELL-02")
    field.las("c.las", "007")
    field.write("tops.csv", "Well,Zone,MD\n42-001-00001,Sand,1010\nWell 2,Sand,1020\n7,Sand,1030\n")
    assert field.wells() == {"007": ["c.las"], "SMITH 1": ["a.las", "tops.csv"], "WELL-02": ["b.las", "tops.csv"]}


def test_a_well_named_by_its_folder_takes_the_slash_from_its_picks(field):
    field.csv_log("15_9-19_A/logs.csv")
    field.write("tops.csv", "Well,Zone,MD\nNO 15/9-19 A,Sand,1010\nNO 15/9-19 B,Sand,1020\n")
    assert list(field.wells()) == ["15/9-19 A"]
    assert list(field.wells('[wells."15_9-19_A"]\nblind = true')) == ["15_9-19_A"]
