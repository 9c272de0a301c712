import json
from pathlib import Path

import pytest

from flows.cli.init import init
from flows.cli.inspect import inspect
from petrocore.errors import InputError, SettingsError

ODD_NAMES = ['say "hi"', "back\\slash", "[/bold]", "=1+1", "<script>", "../up", "Poço Açu", "a]#b", "007"]


def test_a_run_with_the_written_settings_finds_what_one_without_does(field, capsys):
    for number, name in enumerate(ODD_NAMES):
        field.las(f"{number}/a.las", name)
    field.survey("0/dev.csv")
    field.write("notes [red].txt", "nothing")
    before = field.scan()
    assert init(field.root) == 0
    text = (field.root / "petrocore.toml").read_text(encoding="utf-8")
    assert field.scan(text) == before
    assert set(before.wells) == set(ODD_NAMES)
    assert "notes [red].txt" in text
    assert "[/bold]" in capsys.readouterr().out
    field.las("late.las", "Late")
    assert "Late" in field.scan(text).wells


def test_the_written_lists_of_files_work_once_uncommented(field):
    field.las("a.las", "A-1")
    field.survey("dev.csv")
    init(field.root)
    text = (field.root / "petrocore.toml").read_text(encoding="utf-8")
    live = text.replace("# files = [", "files = [").replace('#   "', '  "').replace("# ]", "]")
    assert field.wells(live.replace('"dev.csv",', "")) == {"A-1": ["a.las"]}


def test_init_replaces_settings_only_when_forced_and_keeps_the_old(field):
    path = field.write("petrocore.toml", "# mine")
    with pytest.raises(SettingsError, match="--force"):
        init(field.root)
    assert path.read_text() == "# mine"
    init(field.root, force=True)
    assert (field.root / "petrocore.old.toml").read_text() == "# mine"


def inspected(capsys, path, **options):
    assert inspect(path, json=True, **options) == 0
    return json.loads(capsys.readouterr().out)


def test_inspect_gives_logs_in_standard_units_under_the_settings_beside_them(field, capsys):
    path = field.las("x/a.las", "A-1")
    summary = inspected(capsys, path)
    assert [summary[key] for key in ("kind", "well", "top_m", "base_m", "warnings")] == ["logs", "A-1", 1000, 1100, []]
    assert [summary["curves"]["GR"][key] for key in ("source", "count", "min", "max")] == ["GR", 201, 50, 56]
    field.write("petrocore.toml", '[files."x/a.las"]\ndepth_unit = "ft"')
    assert inspected(capsys, path)["top_m"] == pytest.approx(304.8)


def test_inspect_shows_what_was_read_guessed_and_ignored_and_interprets_no_name(field, capsys):
    inspect(field.write("t.csv", "Zone,Depth,[/red]\n[/bold] Sand,1000,x\n"))
    shown = capsys.readouterr().out
    for expected in ("tops", "[/bold] Sand", "depth unit = m (assumed)", "column [/red]"):
        assert expected in shown


def test_a_refused_file_still_prints_json(field, capsys):
    with pytest.raises(InputError):
        inspect(field.write("a.las", "garbage"), json=True)
    summary = json.loads(capsys.readouterr().out)
    assert summary["kind"] == "logs"
    assert "a.las" in summary["error"]


REFUSED = {
    "sample_2.0_based.las": "is a time",
    "Good_File_(SS).las": "is not a depth",
    "alog.las": "at one depth",
    "barebones.las": "no curve",
    "barebones2.las": "no curves",
    "blank_line.las": "header alone",
    "header_only.las": "header alone",
    "missing_a_section.las": "header alone",
    "issue83.las": "4 values, but the header lists 6",
    "not_a_las_file.las": "not a LAS file",
    "interval-neg-bin-neg-trace.sgy": "sample interval",
    "shot-gather.sgy": "pre-stack",
    "small-ps.sgy": "pre-stack",
    "published_dry_5000psi.csv": "columns are not those",
    "published_gassmann.csv": "columns are not those",
}


def test_each_listed_public_file_is_read_as_its_kind_or_refused_for_its_own_reason(real_data, capsys):
    _, *listed = Path(__file__).with_name("public_files.txt").read_text("utf-8").splitlines()
    assert len(listed) > 200
    for line in listed:
        kind, name = line.split(" ", 1)
        path = real_data / name
        if kind == "refused":
            with pytest.raises(InputError, match=REFUSED[path.name]):
                inspect(path)
        else:
            assert inspected(capsys, path)["kind"] == kind, path
