"""Small fields, and how to compare their results."""

import os
import shutil
import time

from release_store import unpack_release_field

from petrocore.store.disk import sha256_of
from petrocore.store.store import Store


def age(*paths):
    """A run waits for files that were written a moment ago."""
    earlier = time.time() - 60
    for path in paths:
        for file in [path] if path.is_file() else path.rglob("*"):
            os.utime(file, (earlier, earlier))


def three_wells(folder):
    """The short wells A-1, A-2 and A-3, with their tops and checkshots, and no settings or output."""
    field = unpack_release_field(folder)
    shutil.rmtree(field / "output")
    for path in field.iterdir():
        if path.is_file():
            path.unlink()
    age(field)
    return field


def log_file(field, index):
    return sorted(field.glob("*/*.las"))[index]


def cut_short(path):
    """Returns the whole content, to mend it with."""
    whole = path.read_bytes()
    middle_line = whole.index(b"\n", len(whole) // 2)
    path.write_bytes(whole[: middle_line + 15])
    age(path)
    return whole


def result_hashes(out):
    hashes = {str(path.relative_to(out)): sha256_of(path) for path in (out / "results").rglob("*") if path.is_file()}
    assert any("logs" in name for name in hashes)
    return hashes


def computed(out):
    """The subjects and stages that the last run computed."""
    outcomes = Store(out).require_state().outcomes()
    return {(subject, stage) for _, subject, stage, outcome in outcomes if outcome.state == "done"}
