"""A night and a morning with `petrocore serve`, on a server of its own."""

import os
import subprocess
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import httpx
import lasio
import psutil
import pytest
from fields import age, computed, cut_short, log_file, three_wells
from processes import PETROCORE, alive, started, until

from flows.runtime.server import reserved_port

# It needs no shared server. With the demo, it starts early and keeps the second test process busy.
pytestmark = pytest.mark.xdist_group("demo")
ZONE = "America/Sao_Paulo"


@pytest.fixture
def port():
    with reserved_port() as reserved:
        yield reserved


@pytest.fixture
def field(tmp_path):
    """Without sonic logs, whose models and plots would take most of each run."""
    folder = three_wells(tmp_path).rename(tmp_path / "campo")
    for path in folder.glob("*/*.las"):
        las = lasio.read(path)
        for sonic in {"DT", "DTS"} & set(las.keys()):
            las.delete_curve(sonic)
        las.write(str(path))
    age(folder)
    return folder


def test_the_schedule_fires_a_broken_well_fails_and_only_it_and_its_dependants_rerun(field, port, tmp_path):
    first = "A-1"
    broken = "A-2"
    whole = cut_short(log_file(field, 1))
    (tmp_path / "tasks.py").write_text("raise SystemExit('this is not the tasks of petrocore')")
    environment = {name: value for name, value in os.environ.items() if name != "PREFECT_API_URL"}
    environment |= {"PREFECT_HOME": str(tmp_path / "home"), "PREFECT_SERVER_API_AUTH_STRING": "geo:secret"}
    # Every five seconds, but only in hours that are now in that time zone and not in UTC.
    hours = ",".join(str((datetime.now(ZoneInfo(ZONE)) + timedelta(hours=ahead)).hour) for ahead in (0, 1))
    options = ("--cron", f"* {hours} * * * */5", "--timezone", ZONE, "--port", port)
    log = tmp_path / "serve.log"

    with (
        started(PETROCORE, "serve", field, *options, log=log, env=environment, cwd=tmp_path) as serve,
        httpx.Client(base_url=f"http://127.0.0.1:{port}/api", auth=("geo", "secret"), timeout=600) as api,
    ):

        def ask(path, **body):
            response = api.post(path, json=body).raise_for_status()
            return response.json() if response.content else None

        def ended(run):
            state = api.get(f"/flow_runs/{run['id']}").json()["state"]
            return state if state["type"] in ("COMPLETED", "FAILED", "CRASHED") else None

        until(lambda: "Ctrl-C stops it" in log.read_text() or serve.poll() is not None, "serve to start")
        assert serve.poll() is None, log.read_text()
        assert api.post("/flow_runs/filter", auth=("geo", "wrong")).status_code == 401
        sockets = [each for child in serve.children() for each in child.net_connections()]
        assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        deployments = {each["name"]: each["id"] for each in ask("/deployments/filter")}
        assert set(deployments) == {"campo-whole-field", "campo-chosen-wells", "campo-failed-wells"}

        begun = {"state": {"type": {"any_": ["PENDING", "RUNNING"]}}}
        (night,) = until(lambda: ask("/flow_runs/filter", flow_runs=begun), "the schedule to fire")
        ask(f"/deployments/{deployments['campo-whole-field']}/pause_deployment")
        assert night["auto_scheduled"]
        state = until(lambda: ended(night), "the scheduled run", pause=1)
        assert (state["type"], state["message"]) == ("FAILED", f"1 of 3 wells failed: {broken}.")

        log_file(field, 1).write_bytes(whole)
        age(log_file(field, 1))
        morning = ask(f"/deployments/{deployments['campo-failed-wells']}/create_flow_run")
        assert until(lambda: ended(morning), "the failed wells", pause=1)["type"] == "COMPLETED"
        ran = {each["name"] for each in ask("/task_runs/filter", flow_runs={"id": {"any_": [morning["id"]]}})}
        redone = {f"{subject}: {stage}" for subject, stage in computed(field / "output")}
        assert {f"{broken}: {stage}" for stage in ("ingest", "qc", "petrophysics", "pay", "results")} <= redone <= ran
        assert not {f"{first}: ingest", f"{first}: qc"} & ran

        by_hand = subprocess.run(
            [PETROCORE, "run", field],
            env=environment | {"PREFECT_API_AUTH_STRING": "geo:secret"},
            cwd=tmp_path,
            check=False,
        )
        assert by_hand.returncode == 0
        assert ask("/flow_runs/count", flow_runs={"deployment_id": {"is_null_": True}}) == 1

        children = serve.children(recursive=True)
        serve.terminate()
        assert serve.wait(600) == 0
        assert alive(children) == []
