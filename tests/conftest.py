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
