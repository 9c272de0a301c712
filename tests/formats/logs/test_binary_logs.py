import numpy as np
import pytest
from log_files import dlis, dlis_file, dlis_overlong_text, lis_file, write
from numpy.testing import assert_allclose

from petrocore.errors import InputError
from petrocore.formats.logs import log_format, read_logs, wells_in_logs
from petrocore.settings.logs import LogFileSettings

DEPTH = 100 + np.arange(60) / 2
DOWN = "BOREHOLE-DEPTH"
GAMMA = [("DEPT", "m", DEPTH), ("GR", "gAPI", DEPTH / 2)]


def test_dlis_frames_in_mixed_depth_units_make_one_log(tmp_path):
    feet = np.arange(430, 320, -1.0)
    first = {"MAIN": (DOWN, [*GAMMA, ("WAVE", "mV", np.ones((60, 8)))])}
    second = {
        "UP": (DOWN, [("TDEP", "0.1 in", feet * 120), ("RHOZ", "kg/m3", feet * 0.3048 * 20)]),
        "CLOCK": ("TIME", [("TIME", "ms", DEPTH), ("CALI", "in", DEPTH / 10)]),
    }
    dummy = {"HEAD": (DOWN, [("INDEX", "m", [0, 1]), ("DUMM", "", [0, 0])])}
    content = dlis(dlis_file("Poço 1", first), dlis_file("", second), dlis_file("", dummy, [("EKB", (100, "ft"))]))
    path = write(tmp_path, content, "no_extension")
    assert (log_format(path), wells_in_logs(path)) == ("dlis", ["Poço 1"])
    (log,) = read_logs(path)
    assert list(log.curves) == ["GR", "RHOB"]
    both = log.table.dropna()
    assert len(both) > 90
    assert_allclose(both[["GR", "RHOB"]], np.outer(both["MD"], [1 / 2, 1 / 50]), rtol=1e-4)
    assert log.header.kb_m == 30.48
    for word in ("array of 8", "TIME, is not a measured depth", "dummy frame"):
        assert any(word in text for text in log.ignored)


def test_a_dlis_of_two_wells_gives_two_logs(tmp_path):
    path = write(tmp_path, dlis(*(dlis_file(well, {"F": (DOWN, GAMMA)}) for well in "AB")), "two.dlis")
    assert [log.well for log in read_logs(path)] == ["A", "B"]
    assert [log.well for log in read_logs(path, well="B")] == ["B"]


def test_a_sonic_in_a_frame_titled_synthetic_is_not_a_measurement(tmp_path):
    frames = {"F": (DOWN, GAMMA), "SONICO_SINTETICO": (DOWN, [("I", "m", DEPTH), ("DT", "us/ft", DEPTH)])}
    assert list(read_logs(write(tmp_path, dlis(dlis_file("A", frames)), "a.dlis"))[0].curves) == ["GR", "OTHER_DT"]


@pytest.mark.parametrize("lost_bytes", [30 * 30, 30 * 30 - 7], ids=["between records", "within a record"])
def test_a_dlis_cut_short_is_refused_unless_accepted(tmp_path, lost_bytes):
    path = write(tmp_path, dlis(dlis_file("A", {"F": (DOWN, GAMMA)}))[:-lost_bytes], "cut.dlis")
    with pytest.raises(InputError, match=r"cut\.dlis.*cut short"):
        read_logs(path)
    assert_allclose(read_logs(path, LogFileSettings(accept_truncated=True))[0].table["GR"], DEPTH[:30] / 2)


def test_a_dlis_that_crashes_dlisio_is_refused_and_the_next_is_still_read(tmp_path):
    sound = dlis(dlis_file("A", {"F": (DOWN, GAMMA)}))
    with pytest.raises(InputError, match=r"bad\.dlis.*damaged"):
        wells_in_logs(write(tmp_path, sound + dlis_overlong_text(), "bad.dlis"))
    assert wells_in_logs(write(tmp_path, sound, "sound.dlis")) == ["A"]


def test_lis_logical_files_in_feet_and_metres_make_one_log(tmp_path):
    feet = np.arange(1000, 1010.0)
    deep = [("DEPT", "FT", feet), ("GR", "GAPI", np.append(feet[:-1] / 10, -999.25))]
    dummy = [("DEPT", "M", [0, 1]), ("DUMM", "", [0, 0])]
    path = write(tmp_path, lis_file(dummy, WN="A-1", BHT="212 DEGF") + lis_file(GAMMA) + lis_file(deep), "tape.001")
    assert (log_format(path), wells_in_logs(path)) == ("lis", ["A-1"])
    (log,) = read_logs(path)
    assert_allclose(log.table.dropna()["MD"], np.append(DEPTH, feet[:-1] * 0.3048))
    assert_allclose(log.table.dropna()["GR"], np.append(DEPTH / 2, feet[:-1] / 10), rtol=1e-6)
    assert log.header.parameters == {"BHT": 100}


def test_a_fast_lis_channel_keeps_its_own_depths(tmp_path):
    fast = np.column_stack([DEPTH - 0.25, DEPTH]) / 10
    table = read_logs(write(tmp_path, lis_file([*GAMMA, ("CALI", "IN", fast)]), "a.lis"))[0].table
    assert table["CALI"].count() >= 119
    assert_allclose(table["CALI"], table["MD"] / 10, rtol=1e-5)


@pytest.mark.parametrize("lost_bytes", [62 + 14 * 30, 62 + 14 * 30 - 5], ids=["between records", "within a record"])
def test_a_lis_cut_short_is_refused(tmp_path, lost_bytes):
    with pytest.raises(InputError, match=r"cut\.lis.*cut short"):
        read_logs(write(tmp_path, lis_file(GAMMA)[:-lost_bytes], "cut.lis"))


@pytest.mark.parametrize("name", ["a.dlis", "a.lis"])
@pytest.mark.parametrize("content", [b"", b"not a log at all" * 20])
def test_a_file_that_only_has_the_extension_is_refused(tmp_path, name, content):
    with pytest.raises(InputError, match=name):
        read_logs(write(tmp_path, content, name))
