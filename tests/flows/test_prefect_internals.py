"""The one private name of Prefect's that petrocore uses. When Prefect changes it, these tests fail."""

import re
from pathlib import Path
from uuid import uuid4

import httpx
import pytest
from prefect import flow, task_engine

import flows
from flows.runtime.workers.tag_limits import SLOT_TAKER, skip_tag_limits_if_none
from tasks.runtime.step import run_step

pytestmark = pytest.mark.xdist_group("prefect")


@pytest.fixture
def slots_asked_for(client, monkeypatch):
    """The requests for concurrency slots that reach the server. Prefect is put back as it was afterwards."""
    monkeypatch.setattr(task_engine, SLOT_TAKER, getattr(task_engine, SLOT_TAKER))
    asked = []
    send = httpx.AsyncClient.send

    async def send_and_note(self, request, *arguments, **options):
        if "concurrency_limits/increment" in request.url.path:
            asked.append(request)
        return await send(self, request, *arguments, **options)

    monkeypatch.setattr(httpx.AsyncClient, "send", send_and_note)
    return asked


def run_tagged_task(client, *, as_a_worker, tag=None):
    """With a new tag each time, because Prefect remembers for a few seconds that a tag has no limit."""

    @flow
    def tagged():
        if as_a_worker:
            skip_tag_limits_if_none(client)
        return run_step("step", "step", lambda: "ran", tag=tag or uuid4().hex)

    assert tagged() == "ran"


def test_prefect_asks_for_slots_before_a_tagged_task_and_a_worker_does_not(client, slots_asked_for):
    run_tagged_task(client, as_a_worker=False)
    assert slots_asked_for, "Prefect does not ask any more: delete flows/runtime/workers/tag_limits.py"

    slots_asked_for.clear()
    run_tagged_task(client, as_a_worker=True)
    assert not slots_asked_for, "Prefect asks in another way: mend flows/runtime/workers/tag_limits.py"


def test_a_limit_on_a_tag_is_honoured(client, slots_asked_for):
    client.create_concurrency_limit("limited", 1)
    try:
        run_tagged_task(client, as_a_worker=True, tag="limited")
    finally:
        client.delete_concurrency_limit_by_tag("limited")
    assert slots_asked_for


def test_a_prefect_that_has_changed_is_left_alone_with_a_warning(client, slots_asked_for, monkeypatch, caplog):
    monkeypatch.setattr("flows.runtime.workers.tag_limits.SLOT_TAKER", "_renamed")
    run_tagged_task(client, as_a_worker=True)
    assert slots_asked_for
    assert "This run will be slower" in caplog.text


def test_nothing_private_is_imported_from_prefect_or_dask():
    root = Path(flows.__file__).parents[1]
    private_import = re.compile(r"^\s*(?:from|import) (?:prefect|dask|distributed).*[. ]_\w", re.MULTILINE)
    sources = [*root.glob("flows/**/*.py"), *root.glob("tasks/**/*.py")]
    assert [source.name for source in sources if private_import.search(source.read_text("utf-8"))] == []
