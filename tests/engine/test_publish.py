import errno
from dataclasses import replace

import pandas as pd
import pytest
from toy_stages import STAGES, TABLE, catalog_of

from petrocore.engine import publish as publishing
from petrocore.engine.in_process import run_in_process
from petrocore.settings.root import Settings
from petrocore.store.store import Store

PUBLISHED = tuple(replace(stage, tables=(replace(TABLE, result=stage.name),)) for stage in STAGES[:2])


@pytest.fixture
def publish(tmp_path):
    def publish(**wells):
        store = Store(tmp_path / "out")
        state = run_in_process(PUBLISHED, catalog_of(tmp_path, **wells), Settings(), store, lambda *_: [])
        publishing.publish(PUBLISHED, store, state)

    return publish


def values(tmp_path):
    files = sorted((tmp_path / "out" / "results").iterdir())
    return {file.stem: pd.read_parquet(file).groupby("WELL")["VALUE"].first().to_dict() for file in files}


def test_a_table_holds_the_wells_that_pass_now_and_keeps_its_columns_with_none(publish, tmp_path):
    publish(A="10", B="30")
    publish(A="20", B="30 refused")
    assert values(tmp_path) == {"read": {"A": 20, "B": 30}, "check": {"A": 20}}
    publish(A="20 garbled")
    assert values(tmp_path) == {"read": {}, "check": {}}


def test_a_disk_that_fills_between_two_files_leaves_both_as_they_were(publish, tmp_path, monkeypatch):
    publish(A="10")
    written = []

    def write_until_full(path, table, write=publishing.write_arrow):
        if written:
            raise OSError(errno.ENOSPC, "No space left on device")
        written.append(write(path, table))

    with monkeypatch.context() as patch:
        patch.setattr(publishing, "write_arrow", write_until_full)
        with pytest.raises(OSError, match="No space"):
            publish(A="20")
    assert values(tmp_path) == {"read": {"A": 10}, "check": {"A": 10}}
    publish(A="20")
    assert values(tmp_path) == {"read": {"A": 20}, "check": {"A": 20}}


def test_a_result_that_was_overwritten_is_restored(publish, tmp_path):
    publish(A="10")
    (tmp_path / "out" / "results" / "read.parquet").write_text("notes")
    publish(A="10")
    assert values(tmp_path)["read"] == {"A": 10}
