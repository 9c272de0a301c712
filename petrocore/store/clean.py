"""Drop the artifacts that the last run does not refer to."""

import shutil
from pathlib import Path

from petrocore.store.store import Store


def clean(store: Store, *, dry_run: bool = False) -> tuple[int, int]:
    """The number of artifacts dropped and their bytes. Blocked and unfinished ones go too, and superseded results."""
    store.require_state()
    with store.writing():
        outcomes = store.require_state().outcomes()
        kept = {store.folder(stage, subject, each.key) for _, subject, stage, each in outcomes if each.key}
        unused = [folder for folder in store.artifacts.glob("stages/*/*/*") if folder.is_dir() and folder not in kept]
        superseded = [store.superseded] if store.superseded.exists() else []
        freed = sum(_size(folder) for folder in [*unused, *superseded])
        if not dry_run:
            for folder in [*unused, *superseded]:
                shutil.rmtree(folder)
            for folder in store.artifacts.glob("stages/*/*"):
                if folder.is_dir() and not any(folder.iterdir()):
                    folder.rmdir()
    return len(unused), freed


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
