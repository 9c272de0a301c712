"""Small real fields, and how to compare their results."""

import os
import time

from petrocore.store.disk import sha256_of
from petrocore.store.store import Store


def age(*paths):
    """A run waits for files that were written a moment ago."""
    earlier = time.time() - 60
    for path in paths:
        for file in [path] if path.is_file() else path.rglob("*"):
            os.utime(file, (earlier, earlier))


def log_file(field, index):
    """The first LAS file of the well folder at that place."""
    folder = sorted((field / "wells").iterdir())[index]
    return next(path for path in sorted(folder.iterdir()) if path.suffix.lower() == ".las")


def cut_short(path):
    """Returns the whole content, to mend it with."""
    whole = path.read_bytes()
    path.write_bytes(whole[: whole.index(b"\n", len(whole) // 2) + 15])
    age(path)
    return whole


def result_hashes(out):
    hashes = {str(path.relative_to(out)): sha256_of(path) for path in (out / "results").rglob("*") if path.is_file()}
    assert any("logs" in name for name in hashes)
    return hashes


def computed(out):
    """The subjects and stages that the last run computed."""
    return {
        (subject, stage) for _, subject, stage, each in Store(out).require_state().outcomes() if each.state == "done"
    }
