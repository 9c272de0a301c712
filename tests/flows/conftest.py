import os
import shutil

import pytest
from fields import three_wells

from flows.cli import main
from flows.runtime.server import own_server
from flows.runtime.workers import worker
from flows.runtime.workers.inside import send_last_words

# Each run starts new workers, which would each import these again. The demo's test runs without this help.
LATE_IMPORTS = ["lightgbm", "sklearn.neural_network", "scipy.optimize", "matplotlib.figure"]


@pytest.fixture(scope="session")
def server():
    """One real Prefect server for all the tests. Gives its address."""
    from prefect.settings import PREFECT_API_URL, temporary_settings

    with own_server() as wait_until_up:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(worker, "PRELOADED", [*LATE_IMPORTS, *worker.PRELOADED])
            worker.process_context()
        wait_until_up()
        url = os.environ.pop("PREFECT_API_URL")
        with temporary_settings({PREFECT_API_URL: url}):
            yield url
            send_last_words()


@pytest.fixture
def client(server, monkeypatch):
    from prefect import get_client

    monkeypatch.setenv("PREFECT_API_URL", server)
    with get_client(sync_client=True) as client:
        yield client


@pytest.fixture(scope="session")
def clean_run(server, tmp_path_factory):
    """Three short wells, run from nothing on two workers. Not to be changed."""
    folder = three_wells(tmp_path_factory.mktemp("clean"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PREFECT_API_URL", server)
        assert main(["run", str(folder), "--workers", "2"]) == 0
    return folder


@pytest.fixture
def no_report(clean_run, monkeypatch):
    """For the tests that do not look at the report, which takes half of a run's time."""
    monkeypatch.setattr("flows.runtime.run.write_report", lambda finished, mapper: None)


@pytest.fixture
def field_with_report(clean_run, client, tmp_path):
    """A copy of the clean run's field with its output, to change at will."""
    return shutil.copytree(clean_run, tmp_path / "field")


@pytest.fixture
def field(field_with_report, no_report):
    """The same, whose runs leave the report as it is."""
    return field_with_report
