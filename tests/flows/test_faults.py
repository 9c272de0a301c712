"""Workers that die, hang and stumble, on a real Prefect server and a real Dask cluster."""

from concurrent.futures import wait
from pathlib import Path
from uuid import UUID

import pytest
from fields import result_hashes
from prefect import flow
from prefect.runtime import flow_run, task_run
from prefect_runs import task_runs_of
from processes import dask_cluster, until
from toy_stages import STAGES, catalog_of, states_of, value_of

from flows.cli import main
from flows.runtime.phases import run_phases
from flows.runtime.task_runs import close_lost_task_runs
from flows.runtime.workers.runner import LocalRunner
from petrocore.engine.assignment import Attempt
from petrocore.engine.plan import Plan
from petrocore.settings.root import RunSettings, Settings
from petrocore.store.store import Store
from tasks.runtime.step import run_step

pytestmark = pytest.mark.xdist_group("prefect")
FINE = ["done", "done", "done"]
LOST = ["done", "failed", "skipped"]


def run_toys(folder, wells, make_runner=lambda: LocalRunner(2), limit_s=600):
    store, states = Store(folder / "out"), []

    @flow(name="toys")
    def toys():
        plan = Plan(STAGES, catalog_of(folder, **wells), Settings(), store, Attempt(flow_run.id))
        with store.writing(), make_runner() as runner:
            run_phases(plan, runner, RunSettings(well_time_limit_s=limit_s))
        last_task_run = run_step("summary", "summary", lambda: UUID(task_run.id))
        close_lost_task_runs([UUID(flow_run.id)], last_task_run)
        states.append(plan.state())

    toys()
    return store, states[0]


def task_runs(client, state):
    return {run.name: run for run in task_runs_of(client, state.run.partition("/")[0])}


def test_a_worker_that_dies_fails_only_its_own_well(client, tmp_path):
    store, state = run_toys(tmp_path, {"A": "10", "B": "500 die", "C": "30"})

    assert states_of(state) == {"A": FINE, "B": LOST, "C": FINE}
    assert "died" in state.wells["B"]["check"].reason
    assert value_of(store.artifact("mean", "field", state.field["mean"])) == 20
    runs = task_runs(client, state)
    assert runs["B: check"].state.is_crashed()
    assert runs["B: check"].tags == ["B"]
    assert runs["A: add"].tags == ["A"]
    assert all(run.state.is_final() for run in runs.values())


def test_a_worker_that_hangs_is_stopped_and_another_takes_over(client, tmp_path, monkeypatch):
    hanging = tmp_path / "hanging"

    def wait_from_the_hang(futures, timeout):
        """Any real limit is too long for a test, or too short for a sound well on a busy machine."""
        until(lambda: futures[0].done() or hanging.exists(), "the work to end or hang", pause=0.01)
        hanging.unlink(missing_ok=True)
        return wait(futures, timeout)

    monkeypatch.setattr("flows.runtime.workers.worker.wait", wait_from_the_hang)
    _, state = run_toys(tmp_path, {"A": "500 hang", "B": "30"}, lambda: LocalRunner(1), limit_s=0.5)

    assert states_of(state) == {"A": LOST, "B": FINE}
    assert "time limit of 0.5 s" in state.wells["A"]["check"].reason
    runs = task_runs(client, state)
    assert runs["A: check"].state.is_crashed()
    assert all(run.state.is_final() for run in runs.values())


def test_passing_io_errors_are_tried_again_and_bad_data_is_not(client, tmp_path):
    wells = {"A": "10 flaky", "B": "10 refused", "C": "10 bug", "D": "5000", "E": "10 empty"}
    _, state = run_toys(tmp_path, wells)

    assert states_of(state) == {
        "A": FINE, "B": LOST, "C": LOST, "D": ["failed", "skipped", "skipped"], "E": ["skipped"] * 3,
    }  # fmt: skip
    assert {path.stem: path.stat().st_size for path in tmp_path.glob("*.tries")} == {"A": 2, "B": 1, "C": 1}
    assert state.wells["B"]["check"].reason == "tops.txt: it is garbled. Mend it."
    assert "ZeroDivisionError in toy_stages.py" in state.wells["C"]["check"].reason
    assert "VALUE is outside 0 to 1000 API in 2 of 2 rows (5000 at MD 100 m" in state.wells["D"]["read"].reason
    runs = task_runs(client, state)
    assert runs["B: check"].state.is_failed()
    assert runs["E: read"].state.name == "Skipped"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_ends_the_run_and_blames_no_well(client, tmp_path):
    with pytest.raises(OSError, match="No space left"):
        run_toys(tmp_path, {"A": "10", "B": "10 full"})


def test_dask_gives_the_same_results_and_survives_a_well_that_kills_its_worker(client, clean_run, no_report, tmp_path):
    from flows.runtime.workers.dask import DaskRunner

    with dask_cluster(tmp_path / "cluster") as address:
        assert main(["run", str(clean_run), "--out", str(tmp_path / "dask"), "--scheduler", address]) == 0
        _, state = run_toys(tmp_path, {"A": "10", "B": "10 die"}, lambda: DaskRunner(address, "toys", [tmp_path]))

    assert result_hashes(tmp_path / "dask") == result_hashes(clean_run / "output")
    assert states_of(state) == {"A": FINE, "B": LOST}
    assert (tmp_path / "B.tries").read_text() == "."
