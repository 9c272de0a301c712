"""Run the product's stages in this process, without Prefect."""

import os
import sys
import tomllib
from pathlib import Path

from flows.pipeline import stages_for
from petrocore.catalog.scan import scan
from petrocore.engine.in_process import run_in_process
from petrocore.engine.job import Gate
from petrocore.settings.load import SETTINGS_FILE, load_settings
from petrocore.settings.root import Settings
from petrocore.store.finished import Finished
from petrocore.store.schema import leading_to
from petrocore.store.store import Store


def run_stages(folder: Path, out: Path, *targets: str, config: str | None = None, gated: bool = False) -> Finished:
    """Run the target stages, or all. ``config`` is the text of a petrocore.toml to use in place of the folder's own."""
    folder, store = Path(folder).resolve(), Store(Path(out).resolve())
    if config is not None:
        settings = Settings.model_validate(tomllib.loads(config))
    else:
        settings = load_settings(folder / SETTINGS_FILE) if (folder / SETTINGS_FILE).exists() else Settings()
    catalog = scan(folder, settings, exclude=(store.root,))
    every = stages_for(settings, folder)
    stages = leading_to(every, *targets) if targets else every
    return Finished(store, run_in_process(stages, catalog, settings, store, _gate(gated)))


def _gate(gated: bool) -> Gate:
    if not gated:
        return lambda stage, artifact: []
    from expectations.gate import check_artifact

    return check_artifact


def real_data() -> Path:
    if not (folder := os.environ.get("PETROCORE_TEST_DATA")):
        sys.exit("This benchmark needs real data. Set PETROCORE_TEST_DATA to its folder: see docs/benchmarks.md.")
    return Path(folder).resolve()
