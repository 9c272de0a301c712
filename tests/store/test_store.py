import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from petrocore.errors import StoreError
from petrocore.store.disk import file_stem, replacing
from petrocore.store.store import FORMAT_VERSION, Store

HOLD = "import sys, pathlib; from petrocore.store.store import Store\nwith Store(pathlib.Path(sys.argv[1])).writing(): print(flush=True); input()"  # noqa: E501


def test_a_second_writer_is_refused_until_the_first_is_dead(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", HOLD, tmp_path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as first:
        first.stdout.readline()
        with pytest.raises(StoreError, match=f"Another run .process {first.pid} "), Store(tmp_path).writing():
            pass
        first.kill()
    with Store(tmp_path).writing():
        assert Store(tmp_path).read_state() is None


def test_a_store_of_a_newer_format_is_refused(tmp_path):
    (tmp_path / "artifacts").mkdir()
    (tmp_path / "artifacts" / "format.json").write_text(f'{{"version": {FORMAT_VERSION + 1}}}')
    with pytest.raises(StoreError, match="Upgrade petrocore"):
        Store(tmp_path).read_state()
    with pytest.raises(StoreError, match="Upgrade petrocore"), Store(tmp_path).writing():
        pass


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    def write_half():
        with replacing(tmp_path / "zones") as partial:
            partial.write_text("ne")
            raise OSError("disk full")

    (tmp_path / "zones").write_text("old")
    with pytest.raises(OSError, match="disk full"):
        write_half()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"zones": "old"}


@settings(derandomize=True, max_examples=200)
@given(st.sets(st.text("aA1/\\._-=é<: ", max_size=3) | st.sampled_from(["..", "CON", "nul", "COM1"]), max_size=30))
def test_two_names_never_share_a_file_and_none_leaves_its_folder(names):
    stems = [file_stem(name).lower() for name in names]
    assert len(set(stems)) == len(names)
    assert all(stem[0].isalnum() and not set(stem) & set("/\\.<:= ") for stem in stems)
    assert not set(stems) & {"con", "nul", "com1"}
