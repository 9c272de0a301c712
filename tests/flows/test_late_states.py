"""The server writes the states of task runs late. Runs that lost their process must be closed all the same."""

from datetime import UTC, datetime
from uuid import UUID, uuid4

import pytest
from prefect import flow
from prefect.client.orchestration import SyncPrefectClient
from prefect.events import emit_event
from prefect.runtime import flow_run
from prefect.states import Running
from prefect_runs import task_runs_of

from flows.runtime import task_runs, turn
from flows.runtime.turn import holding
from petrocore.store.store import Store

pytestmark = pytest.mark.xdist_group("prefect")


@flow
def killed():
    """Stands for a run whose process is gone."""


def send_state(run, name, state, task_run=None):
    """Send a task run's state as Prefect's engine does, which the server writes at its next flush."""
    task_run = task_run or uuid4()
    emit_event(
        event=f"prefect.task-run.{state}",
        resource={"prefect.resource.id": f"prefect.task-run.{task_run}", "prefect.orchestration": "client"},
        related=[{"prefect.resource.id": f"prefect.flow-run.{run}", "prefect.resource.role": "flow-run"}],
        occurred=datetime.now(UTC),
        payload={
            "validated_state": {"type": state.upper(), "name": state},
            "task_run": {"name": name, "task_key": name, "dynamic_key": name},
        },
    )
    return task_run


def states_of(client, run):
    return {task_run.name: task_run.state.name for task_run in task_runs_of(client, run)}


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


@pytest.fixture
def killed_run(client, store):
    run = client.create_flow_run(killed, state=Running()).id
    with store.writing():
        store.unfinished_run.write_text(str(run))
    return run


def test_the_last_states_of_a_killed_run_are_waited_for_and_read_past_the_first_page(
    client, store, killed_run, monkeypatch
):
    read_task_runs = SyncPrefectClient.read_task_runs
    monkeypatch.setattr(
        SyncPrefectClient, "read_task_runs", lambda self, **query: read_task_runs(self, limit=2, **query)
    )

    @flow
    def next_run():
        for name in "ABCDE":
            send_state(killed_run, name, "Running")
        send_state(killed_run, "F", "Completed")
        with holding(store):
            pass

    next_run()

    assert states_of(client, killed_run) == dict.fromkeys("ABCDE", "Crashed") | {"F": "Completed"}
    assert client.read_flow_run(killed_run).state.is_crashed()


def test_states_that_are_written_out_of_order_are_not_mistaken(client, store, killed_run, monkeypatch):
    send_marker = task_runs._send_marker
    markers = []

    def send_marker_that_overtakes():
        if not markers:
            markers.append(send_state(killed_run, "finished", "Running"))
        elif len(markers) == 1:
            markers.append(send_state(killed_run, "finished", "Completed", markers[0]))
            send_state(killed_run, "lost", "Running")
        return send_marker()

    monkeypatch.setattr(task_runs, "_send_marker", send_marker_that_overtakes)

    @flow
    def next_run():
        with holding(store):
            pass

    next_run()

    assert states_of(client, killed_run) == {"finished": "Completed", "lost": "Crashed"}


def test_a_run_that_ends_while_it_closes_a_killed_one_leaves_both_to_the_next(store, killed_run, monkeypatch):
    monkeypatch.setattr(turn, "close_killed_runs", lambda *_, **__: 1 / 0)

    @flow
    def next_run():
        with pytest.raises(ZeroDivisionError), holding(store):
            pass
        return flow_run.id

    second = next_run()

    assert store.unfinished_run.read_text().split() == [str(killed_run), second]


def test_a_run_that_is_stopped_closes_the_task_runs_of_its_workers(client, store, monkeypatch):
    monkeypatch.setattr(task_runs, "_CATCH_UP_WHEN_STOPPED_S", 240)

    @flow
    def stopped():
        send_state(flow_run.id, "under way", "Running")
        with pytest.raises(KeyboardInterrupt), holding(store):
            raise KeyboardInterrupt
        return UUID(flow_run.id)

    assert states_of(client, stopped())["under way"] == "Crashed"


def test_a_server_that_never_catches_up_is_given_up_on(client, monkeypatch, caplog):
    monkeypatch.setattr(task_runs, "_CATCH_UP_S", 0.2)

    @flow
    def run():
        task_runs.close_lost_task_runs([UUID(flow_run.id)], last_task_run=uuid4())

    run()

    assert "far behind" in caplog.text
