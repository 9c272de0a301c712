"""A user's own stage and check, through the commands and on real workers."""

import json

import pytest
from fields import computed

import petrocore
from flows.cli import main

pytestmark = pytest.mark.xdist_group("prefect")

STAGE = '''
from petrocore.extensions import Column, Output, Table, well_task

CURVES = Table("logs", (Column("MD", "m"), Column("GR_SCALED", "API")), result="logs")


@well_task(needs=["qc"], writes=[CURVES])
def scaled(context):
    """Scale the gamma ray."""
    logs = context.input("qc").table("logs")
    return Output({CURVES: logs[["MD"]].assign(GR_SCALED=logs["GR"] * context.parameters["factor"])})
'''
SETTINGS = '[[stages]]\nfile = "ours.py"\nparameters = { factor = 2 }\n'


def test_an_own_stage_beside_the_settings_file_is_previewed_run_cached_and_shown(field, tmp_path, capsys):
    (tmp_path / "ours.py").write_text(STAGE)
    (tmp_path / "ours.toml").write_text(SETTINGS)
    run = ["run", str(field), "--config", str(tmp_path / "ours.toml")]

    assert main([*run, "--dry-run"]) == 0
    assert "scaled would run for A-1" in capsys.readouterr().out

    assert main(run) == 0
    assert "scaled" in capsys.readouterr().out
    assert {stage for _, stage in computed(field / "output")} == {"scaled", "results"}
    logs = petrocore.open(field).logs()
    assert logs["GR_SCALED"].max() == pytest.approx(2 * logs["GR"].max())

    assert main(run) == 0
    capsys.readouterr()
    assert main(["status", str(field), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["wells"]["A-1"]["stages"]["scaled"]["state"] == "cached"


@pytest.mark.parametrize("command", [["run"], ["run", "--dry-run"], ["serve"]], ids=" ".join)
@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (SETTINGS, "ours.py"),
        ('[[checks]]\ntable = "qc.logs"\nexpectation = "expect_miracles"\ncolumn = "GR"', "expect_miracles"),
    ],
    ids=["stage", "check"],
)
def test_a_bad_one_exits_with_2_before_anything_runs(command, settings, message, clean_run, client, tmp_path, capsys):
    (tmp_path / "ours.toml").write_text(settings)
    flow_runs = len(client.read_flow_runs())

    assert main([*command, str(clean_run), "--config", str(tmp_path / "ours.toml"), "--out", str(tmp_path / "o")]) == 2

    assert message in capsys.readouterr().err
    assert not (tmp_path / "o").exists()
    assert len(client.read_flow_runs()) == flow_runs
