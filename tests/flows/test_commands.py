"""The commands, on real files and a real Prefect server."""

import json
import shutil
import socket
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import dask
import distributed  # noqa: F401 (loads the defaults that dask.config.set returns to)
import pandas as pd
import pyarrow.parquet as pq
import pytest
from fields import age, computed, cut_short, log_file, result_hashes
from prefect.client.schemas.sorting import FlowRunSort
from prefect_runs import of_runs

import petrocore
from flows.cli import main
from petrocore.store.disk import sha256_of
from petrocore.store.store import Store

pytestmark = pytest.mark.xdist_group("prefect")


def petrocore_command(*words):
    return main([str(word) for word in words])


def add_settings(field, text):
    with (field / "petrocore.toml").open("a") as settings:
        settings.write(f"\n{text}\n")


def ui_pages(client, flow_run):
    artifacts = client.read_artifacts(flow_run_filter=of_runs(flow_run))
    return {artifact.key.rpartition("-")[2]: artifact.data for artifact in artifacts}


@pytest.fixture
def webhook():
    """Its address, and the bodies that it has been sent."""
    bodies = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            bodies.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(204)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{receiver.server_port}/", bodies
        receiver.shutdown()


def test_a_run_shows_its_plots_in_the_ui(clean_run, client):
    flow_run, _, _ = Store.of(clean_run).require_state().run.partition("/")
    assert "data:image/png" in ui_pages(client, flow_run)["plots"]


def test_one_worker_gives_the_same_bytes_as_two(clean_run, client, no_report, tmp_path):
    assert petrocore_command("run", clean_run, "--out", tmp_path, "--workers", 1) == 0
    assert result_hashes(tmp_path) == result_hashes(clean_run / "output")


def test_only_what_a_change_reaches_is_computed(field, capsys):
    assert petrocore_command("run", field) == 0
    assert computed(field / "output") == set()

    add_settings(field, "[pay]\nsw_max = 0.2")
    capsys.readouterr()
    assert petrocore_command("run", field, "--dry-run") == 0
    assert "[pay] sw_max changed" in capsys.readouterr().out
    before = petrocore.open(field).zones
    assert petrocore_command("run", field) == 0
    assert {stage for _, stage in computed(field / "output")} <= {"pay", "results"}
    assert not petrocore.open(field).zones.equals(before)


def test_a_log_cut_short_fails_only_its_well_and_a_rerun_mends_it(field, clean_run, client, webhook, capsys):
    first, broken, last = petrocore.open(field).wells
    whole = cut_short(log_file(field, 1))
    add_settings(field, f'[run]\nwebhook = "{webhook[0]}"')

    assert petrocore_command("run", field) == 1
    assert log_file(field, 1).name in capsys.readouterr().out
    assert petrocore_command("status", field, "--json") == 1
    wells = json.loads(capsys.readouterr().out)["wells"]
    assert {name: well["state"] for name, well in wells.items()} == {first: "ok", broken: "failed", last: "ok"}
    assert "cut short" in wells[broken]["stages"]["ingest"]["reason"]
    assert set(pd.read_parquet(field / "output/results/logs")["WELL"]) == {first, last}
    assert broken not in set(petrocore.open(field).zones["WELL"])
    assert set(pd.read_parquet(field / "output/superseded/logs")["WELL"]) == {broken}
    assert [failure["subject"] for body in webhook[1] for failure in body["failures"]] == [broken]
    (flow_run,) = client.read_flow_runs(sort=FlowRunSort.START_TIME_DESC, limit=1)
    assert flow_run.state.is_failed()
    assert broken in flow_run.state.message
    pages = ui_pages(client, flow_run.id)
    assert "cut short" in pages["failures"]
    assert "**FAILED**" in pages["stages"]

    log_file(field, 1).write_bytes(whole)
    age(log_file(field, 1))
    assert petrocore_command("rerun", field) == 0
    assert result_hashes(field / "output") == result_hashes(clean_run / "output")
    assert not list((field / "output/superseded").rglob("*.parquet"))


def test_a_chosen_well_leaves_the_files_of_the_others_unread(field, capsys):
    first, second, _ = petrocore.open(field).wells
    cut_short(log_file(field, 1))
    assert petrocore_command("run", field, "--well", first.lower(), "--force") == 0
    assert {subject for subject, _ in computed(field / "output")} == {first}
    assert f"The files of {second} have changed" in capsys.readouterr().out


def test_a_removed_well_leaves_no_result_and_clean_drops_its_artifacts(field_with_report):
    field = field_with_report
    first, removed, last = petrocore.open(field).wells
    shutil.rmtree(log_file(field, 1).parent)
    assert petrocore_command("run", field) == 0
    assert set(pd.read_parquet(field / "output/results/logs")["WELL"]) == {first, last}
    assert petrocore_command("clean", field) == 0
    assert not [path for path in (field / "output").rglob("*") if removed in path.name]


def test_results_open_as_one_dataset_with_the_promised_columns_and_units(clean_run):
    schemas = [pq.read_schema(path) for path in (clean_run / "output/results/logs").iterdir()]
    assert len(schemas) == 3
    assert all(schema.equals(schemas[0], check_metadata=True) for schema in schemas)
    promised = {
        "": "WELL ZONE FACIES VP_SOURCE VS_SOURCE", "m": "MD TVD TVDSS", "API": "GR", "in": "CALI BS", "g/cm3": "RHOB",
        "b/e": "PEF", "us/ft": "DT DTS", "ohm.m": "RT RXO", "fraction": "NPHI VSH PHIT PHIE SW",
        "m/s": "VP VS VS_LOW VS_HIGH", "m/s x g/cm3": "AI", "ms": "TWT",
    }  # fmt: skip
    units = petrocore.open(clean_run).logs().attrs["units"]
    wanted = {name: unit for unit, names in promised.items() for name in names.split()}
    assert {name: units[name] for name in wanted} == wanted


def test_explain_gives_files_hashes_and_where_each_parameter_came_from(field, capsys):
    well = petrocore.open(field).wells[0]
    add_settings(field, f'[wells."{well}".petrophysics]\nrw = 0.0431')
    assert petrocore_command("run", field) == 0
    capsys.readouterr()
    assert petrocore_command("explain", field, well, "sw") == 0
    text = capsys.readouterr().out
    assert f"{log_file(field, 0).name}  sha256 {sha256_of(log_file(field, 0))}" in text
    assert f'[wells."{well}".petrophysics] rw = 0.0431' in text
    assert "archie (default)" in text
    assert "RT: " in text
    assert "sw_max" not in text
    assert petrocore_command("explain", field, well, "SWW") == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "{field}/absent"], "is not a folder"),
        (["run", "{empty}"], "holds no logs"),
        (["run", "{field}", "--out", "{out}", "--well", "nowhere"], "There is no well 'nowhere'"),
        (["run", "{field}", "--out", "{out}", "--config", "{empty}/absent.toml"], "absent.toml"),
        (["run", "{field}", "--out", "{out}", "--workers", "0"], "workers"),
        (["run", "{field}", "--out", "{field}"], "holds the inputs"),
        (["rerun", "{field}", "--out", "{out}"], "holds no finished run"),
        (["status", "{empty}"], "holds no finished run"),
        (["serve", "{field}", "--host", "0.0.0.0"], "PREFECT_SERVER_API_AUTH_STRING"),
        (["serve", "{field}", "--timezone", "Brazil/Nowhere"], "Unknown time zone"),
        (["serve", "{field}", "--cron", "at night"], "is not a schedule"),
    ],
)
def test_a_wrong_call_exits_with_2_and_writes_nothing(words, message, clean_run, client, tmp_path, capsys):
    (tmp_path / "empty").mkdir()
    places = {"field": clean_run, "empty": tmp_path / "empty", "out": tmp_path / "out"}
    assert main([word.format(**places) for word in words]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.rglob("*")] == ["empty"]


def test_a_scheduler_that_is_not_there_is_a_wrong_call_that_leaves_the_results(field, clean_run, capsys):
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "1s"}):
        deaf.bind(("127.0.0.1", 0))
        assert petrocore_command("run", field, "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}") == 2
    assert "Start `dask scheduler` there" in capsys.readouterr().err
    assert result_hashes(field / "output") == result_hashes(clean_run / "output")


def test_the_light_commands_import_neither_prefect_nor_great_expectations(clean_run):
    calls = [["--help"], ["status", str(clean_run)], ["inspect", str(log_file(clean_run, 0))]]
    script = (
        f"import sys; from flows.cli import main; assert [main(call) for call in {calls}] == [0, 0, 0];"
        "assert not {'prefect', 'great_expectations'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
