"""The Prefect flows, their runners and the command line. The flows themselves are in ``flows.field``."""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

# Set before Prefect is imported, whichever module gets there first.
os.environ.update(
    DO_NOT_TRACK="1",
    PREFECT_SERVER_ANALYTICS_ENABLED="false",
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
)


def _import_sibling(name: str) -> None:
    """Prefect and Dask put the working folder first on the path, where a user's own tasks.py would hide ours."""
    spec = PathFinder.find_spec(name, [str(Path(__file__).parents[1])])
    if name not in sys.modules and spec and spec.loader:
        sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])


for _name in ("petrocore", "expectations", "tasks"):
    _import_sibling(_name)
