import os
import tempfile
from pathlib import Path

import pytest

# Prefect reads these when it is imported, and the tests must not touch the user's own home or server.
_prefect_home = tempfile.TemporaryDirectory(prefix="petrocore-tests-", ignore_cleanup_errors=True)
for _name in [name for name in os.environ if name.startswith("PREFECT_")]:
    del os.environ[_name]
os.environ.update(PREFECT_HOME=_prefect_home.name, PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL="CRITICAL")
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import flows  # noqa: E402, F401 (turns telemetry off)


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
