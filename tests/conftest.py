import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def real_data():
    """The folder of public wells and seismic, which the project may not hold."""
    folder = os.environ.get("PETROCORE_TEST_DATA")
    if not folder:
        pytest.skip("PETROCORE_TEST_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def run_stages():
    """Runs stages on a folder in this process, without Prefect."""
    from benchmarks.harness import run_stages

    return run_stages
