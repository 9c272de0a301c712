"""Fixtures are packed byte by byte from the standard. What petrocore writes is read back by segyio alone."""

import contextlib
import json
import pickle
import struct
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import segyio
from hypothesis import given, settings, strategies
from segy_bytes import TYPES, VALUES, cube, each, everything

from petrocore.common.survey_geometry import grid_spacing, survey_kind
from petrocore.errors import InputError
from petrocore.formats.segy import create_segy_like, open_segy, summarise_segy, write_segy, write_traces
from petrocore.settings.segy import SegySettings


def warned(decisions):
    return [decision.name for decision in decisions if decision.warning]


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("code", sorted(set(TYPES) - {1}))
def test_every_format_and_byte_order_gives_the_same_cube_and_a_copy_that_segyio_opens(make, tmp_path, order, code):
    segy = open_segy(make(each(cube(), {109: 100}), order=order, code=code))
    assert (everything(segy) == VALUES).all()
    create_segy_like(tmp_path / "out.sgy", segy, 1, 4, "Impedance")
    write_traces(tmp_path / "out.sgy", [7, 2, 3], VALUES[[7, 2, 3], 1:4] + 0.5)
    with segyio.open(tmp_path / "out.sgy") as copy:
        assert (list(copy.ilines), list(copy.xlines)) == ([10, 12, 14], [100, 101, 102, 103])
        assert list(copy.samples) == [104, 108, 112]
        assert (copy.header[5][181], copy.header[5][71]) == (5_000_125, -10)
        assert list(copy.trace[7]) == [37.5, 38.5, 39.5]
        assert not copy.trace[4].any()
        assert b"no result hold 0" in copy.text[0]


@pytest.mark.parametrize("order", "><")
def test_ibm_floats_are_decoded(make, order):
    words = [[0xC276A000, 0x41100000, 0x40280000, 0, 0xA1200000]]
    assert list(open_segy(make([{}], words, code=1, order=order)).read([0])[0]) == [-118.625, 1, 0.15625, 0, 0]


def test_ibm_floats_follow_their_definition_at_every_power_that_ieee_can_hold(make):
    sign, power = np.divmod(np.arange(256), 128)
    expected = (-1.0) ** sign * 0x9ABCDE / 2**24 * 16.0 ** (power - 64)
    values = open_segy(make([{}], [(np.arange(256) << 24) + 0x9ABCDE], code=1)).read([0])[0]
    assert (values == np.where((abs(expected) > 1e-37) & (abs(expected) < 1e29), expected, 0)).all()


def test_ieee_floats_labelled_ibm_are_refused_until_the_format_is_set(make):
    values = np.random.default_rng(0).normal(0, 100, (12, 100)).astype("f4")
    path = make(values=values, binary={3225: 1})
    with pytest.raises(InputError, match="look like IEEE"):
        open_segy(path)
    assert (everything(open_segy(path, SegySettings(sample_format=5))) == values).all()


@pytest.mark.parametrize("encoding", ["cp037", "ascii"])
def test_the_text_header_is_read_in_either_code(make, encoding):
    assert open_segy(make(text="C 1 CLIENT Petro", encoding=encoding)).text.startswith("C 1 CLIENT Petro\n")


@pytest.mark.parametrize(
    "oddity",
    [
        {"binary": {3505: 2}, "extended": bytes(6400)},
        {"binary": {3505: -1}, "extended": b" " * 3200 + "((SEG: EndText))".ljust(3200).encode("cp037")},
        {"binary": {3505: 12336}},
        {"binary": {3501: b"\2\0", 3507: struct.pack(">i", 1)}, "gap": 240},
        {"binary": {3501: b"\2\1", 3507: 2}, "gap": 480},
        {"binary": {3501: b"\2\0", 3521: struct.pack(">Q", 3700)}, "extended": bytes(100)},
        {"binary": {3501: b"\2\0", 3217: 0, 3221: 0, 3269: struct.pack(">id", 5, 4000)}},
        {"binary": {3221: 0, 3217: 0}, "headers": each(cube(), {115: 5, 117: 4000})},
        {"binary": {3221: 700}, "headers": each(cube(), {115: 5})},
        {"headers": each(cube(), {115: 462})},
    ],
    ids=[
        "extended text", "uncounted extended text", "junk in revision 0", "extra header of 2.0", "extra headers of 2.1",
        "stated first trace", "extended counts", "blank binary header", "stale binary count", "stale trace count",
    ],
)  # fmt: skip
def test_the_traces_are_found_despite(make, oddity):
    segy = open_segy(make(**oddity))
    assert (everything(segy) == VALUES).all()
    assert list(segy.times_ms) == [0, 4, 8, 12, 16]


@pytest.mark.parametrize(
    ("numbers", "places", "text"),
    [
        ((9, 21), (73, 77), ""),
        ((5, 21), (81, 85), ""),
        ((221, 21), (181, 185), ""),
        ((9, 13), (73, 77), ""),
        ((181, 185), (189, 193), ""),
        ((233, 237), (41, 45), "INLINE: BYTES 233-236, XLINE: BYTES 237-240, CDP X 41-44, CDP Y 45-48"),
        ((), (181, 185), ""),
    ],
)
@pytest.mark.parametrize("order", "><")
def test_the_grid_is_found_at_other_bytes_and_kept_in_a_copy(make, tmp_path, numbers, places, text, order):
    segy = open_segy(make(cube(numbers, places), text=text, order=order))
    geometry = segy.geometry()
    assert list(geometry["ROW"]) == [0] * 4 + [1] * 4 + [2] * 4
    assert list(geometry.loc[6, ["COLUMN", "X", "Y"]]) == [2, 500_025, 7_000_025]
    assert grid_spacing(geometry) == pytest.approx((25, 12.5))
    create_segy_like(tmp_path / "out.sgy", segy)
    assert open_segy(tmp_path / "out.sgy").geometry().drop(columns="DEAD").equals(geometry.drop(columns="DEAD"))
    if numbers and 189 not in places:
        with segyio.open(tmp_path / "out.sgy") as copy:
            assert list(copy.ilines) == [10, 12, 14]


def test_settings_overrule_the_headers(make):
    path = make(each(cube((233, 237), (41, 45)), {117: 2000, 109: 8}))
    chosen = SegySettings(
        inline_byte=233, crossline_byte=237, x_byte=41, y_byte=45, coordinate_scalar=-100, interval_ms=1, start_ms=50
    )
    segy = open_segy(path, chosen)
    assert list(segy.geometry().loc[5, ["INLINE", "CROSSLINE", "X"]]) == [12, 101, 50_001.25]
    assert list(segy.times_ms[:2]) == [50, 51]


def test_a_ragged_cube_sorted_by_crossline_keeps_each_trace_in_its_place(make):
    headers = sorted(cube()[1:6] + cube()[7:], key=lambda header: header[193])
    geometry = open_segy(make(headers)).geometry()
    assert list(geometry["ROW"]) == [(header[189] - 10) // 2 for header in headers]
    assert list(geometry["COLUMN"]) == [header[193] - 100 for header in headers]


def test_marked_and_empty_traces_are_dead_and_blank_headers_are_placed_by_their_order(make):
    headers, values = cube(), VALUES.copy()
    headers[1][29], headers[6], values[6] = 2, {}, 0
    segy = open_segy(make(headers, values))
    geometry = segy.geometry()
    assert list(np.flatnonzero(geometry["DEAD"])) == [1, 6]
    assert list(geometry.loc[6, ["INLINE", "CROSSLINE", "X"]]) == pytest.approx([12, 102, 500_025])
    assert not segy.read([1]).any()


@pytest.mark.parametrize(
    "numbers", [lambda n: {21: 500 - n}, lambda n: {189: 7, 193: n}, lambda n: {189: 9 + n // 2, 193: 9 + 2 * n // 3}]
)
def test_a_line_is_one_row_in_file_order(make, numbers):
    geometry = open_segy(make([numbers(n) | {181: 400_000 + 25 * n, 185: 7_000_000} for n in range(40)])).geometry()
    assert (survey_kind(geometry), list(geometry["COLUMN"])) == ("line", list(range(40)))
    assert grid_spacing(geometry) == (None, 25)


def test_feet_give_spacings_in_metres_and_degrees_give_no_position(make):
    assert summarise_segy(make(binary={3255: 2}))["row_spacing_m"] == pytest.approx(7.62)
    segy = open_segy(make([{21: n + 1, 89: 2, 181: -150_000 + n, 185: -80_000} for n in range(5)]))
    assert segy.geometry()["X"].isna().all()
    assert warned(segy.decisions) == ["X and Y"]


def test_nan_samples_read_as_zero_with_a_warning(make):
    segy = open_segy(make(values=np.where(VALUES == 7, np.nan, np.where(VALUES == 9, 1e30, VALUES))))
    assert list(segy.read([1])[0]) == [6, 0, 8, 0, 10]
    assert [(decision.name, decision.value) for decision in segy.scan().decisions] == [("unusable samples", 2)]


@pytest.mark.parametrize(
    ("oddity", "reason"),
    [
        ({"headers": [header | {37: offset} for header in cube() for offset in (100, 200)]}, "pre-stack"),
        ({"headers": [{21: cdp, 37: offset} for cdp in (1, 2, 3) for offset in (100, 200)]}, "pre-stack"),
        ({"headers": [{9: 1, 13: n + 1, 21: n + 1, 37: 25 * n, 73: 5, 81: 5 + 25 * n} for n in range(9)]}, "pre-stack"),
        ({"headers": [{9: shot, 21: shot + n, 37: 25 * n} for shot in (1, 2, 3) for n in range(9)]}, "pre-stack"),
        ({"headers": cube() + cube()}, "several traces"),
        ({"text": "C 3 DOMAIN: DEPTH"}, "depth data"),
        ({"text": "C 3 SAMPLE INTERVAL: 4 M"}, "depth data"),
        ({"text": "C 3 Depth min: -3000.00 max: 0"}, "depth data"),
        ({"text": "C 3 KIRCHHOFF PSDM STACK", "binary": {3217: 5000}}, "depth data"),
        ({"headers": each(cube(), {29: 25})}, "depth data"),
        ({"binary": {3217: 0}}, "interval cannot be known"),
        ({"binary": {3217: 4}}, "interval cannot be known"),
        ({"headers": each(cube(), {117: 2000})}, "interval cannot be known"),
        ({"headers": [header | {109: 4 * n} for n, header in enumerate(cube())]}, "different times"),
        ({"binary": {3225: 4}}, "fixed point"),
        ({"binary": {3225: 0}}, "not SEG-Y"),
        ({"binary": {3501: b"\2\0", 3513: struct.pack(">Q", 20)}}, "promises 20 traces"),
    ],
)
def test_what_cannot_be_used_is_refused_by_name(make, oddity, reason):
    with pytest.raises(InputError, match=f"in.sgy.*{reason}"):
        open_segy(make(**oddity)).geometry()


def test_depth_migration_shown_in_time_and_a_water_depth_are_not_depth_data(make):
    assert not warned(open_segy(make(text="PSDM CONVERTED TO TIME. WATER DEPTH 120 M, GROUP INTERVAL 25 M")).decisions)
    assert open_segy(make(text="DOMAIN: DEPTH"), SegySettings(domain="time")).interval_ms == 4


def test_a_file_cut_anywhere_within_a_trace_is_refused(make):
    path = make()
    data = path.read_bytes()
    for size in range(0, len(data), 7):
        if size <= 3600 or (size - 3600) % 260:
            path.write_bytes(data[:size])
            with pytest.raises(InputError, match="cut short"):
                open_segy(path)


def test_a_cube_cut_between_traces_draws_a_warning(make):
    assert warned(open_segy(make(cube()[:-2])).scan().decisions) == ["missing traces"]


@pytest.mark.filterwarnings("error")
def test_damaged_headers_end_in_a_result_or_an_input_error(make):
    random, path = np.random.default_rng(1), make(binary={3501: b"\2\0"})
    clean, read = np.fromfile(path, np.uint8), 0
    fields = np.concatenate([np.arange(3212, 3230), np.arange(3268, 3280), np.arange(3500, 3532)])
    for trial in range(400):
        data = clean.copy()
        places = random.choice(fields, 2) if trial % 2 else random.integers(3600, len(data), random.integers(1, 40))
        data[places] = random.choice([0, 1, 2, 127, 128, 255], len(places))
        data.tofile(path)
        with contextlib.suppress(InputError):
            json.dumps(summarise_segy(path), allow_nan=False)
            read += 1
    assert 40 < read < 360


@settings(max_examples=30, derandomize=True, deadline=None, database=None)
@given(
    shape=strategies.tuples(strategies.integers(1, 5), strategies.integers(1, 5), strategies.integers(1, 40)),
    interval=strategies.sampled_from([0.25, 1, 2, 4, 0.0625, 40]),
    start=strategies.sampled_from([0, -100, 2.5, 1280, 6000]),
)
def test_what_is_written_is_read_back(tmp_path_factory, shape, interval, start):
    path = tmp_path_factory.getbasetemp() / "written.sgy"
    values = np.random.default_rng(shape).normal(0, 1e3, shape).astype("f4")
    row, column = np.divmod(np.arange(shape[0] * shape[1]), shape[1])
    geometry = pd.DataFrame({"INLINE": row + 1, "CROSSLINE": 5 + 2 * column, "X": 4e5 + 12.5 * column, "Y": 9e6 + row})
    write_segy(path, iter(values), geometry, interval, start, "Ação " * 900)
    segy = pickle.loads(pickle.dumps(open_segy(path)))
    assert (segy.interval_ms, segy.start_ms) == (interval, start)
    assert (everything(segy) == values.reshape(len(row), -1)).all()
    assert segy.geometry()[list(geometry)].equals(geometry)
    with segyio.open(path, ignore_geometry=True) as other:
        assert (other.trace.raw[:] == everything(segy)).all()


def test_a_cube_is_written_scanned_and_copied_in_less_memory_than_it_takes(tmp_path):
    row, column = np.divmod(np.arange(10_000), 100)
    tracemalloc.start()
    lines = (np.ones((100, 1500), "f4") for _ in range(100))
    write_segy(tmp_path / "big.sgy", lines, pd.DataFrame({"INLINE": row + 1, "CROSSLINE": column + 1}), 4)
    segy = open_segy(tmp_path / "big.sgy")
    assert (segy.scan().traces["RMS"] == 1).all()
    create_segy_like(tmp_path / "copy.sgy", segy)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.5 * segy.path.stat().st_size


def test_writers_of_interleaved_traces_leave_each_others_alone(make, tmp_path):
    values = np.arange(1, 2001).reshape(400, 5)
    create_segy_like(tmp_path / "out.sgy", open_segy(make(cube(shape=(20, 20)))))
    shares = [np.arange(writer, 400, 8) for writer in range(8)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda traces: write_traces(tmp_path / "out.sgy", traces, values[traces]), shares))
    assert (everything(open_segy(tmp_path / "out.sgy")) == values).all()


@pytest.mark.parametrize("index", [-1, 12])
def test_a_trace_beyond_the_file_is_an_index_error(make, index):
    with pytest.raises(IndexError, match="from 0 to 11"):
        open_segy(make()).read([index])


def test_a_file_that_became_shorter_after_it_was_opened_is_refused(make):
    segy = open_segy(make())
    make(cube()[:-1])
    with pytest.raises(InputError, match="became shorter"):
        everything(segy)


REFUSED = {
    "interval-neg-bin-neg-trace.sgy": "interval cannot be known",
    "shot-gather.sgy": "pre-stack",
    "small-ps.sgy": "pre-stack",
}
BEYOND_SEGYIO = {
    "stanzas-unknown-count.sgy": "stanzas-known-count.sgy",
    "trace-header-extension1.sgy": "tiny.sgy",
    "rotated-small-rev2.sgy": "small.sgy",
}
"""Each holds the same samples as a file that segyio reads."""


def test_public_files_agree_with_segyio_or_are_refused(real_data, tmp_path):
    paths = [*real_data.glob("formats/segy/**/*.s*gy"), *real_data.glob("ties/*/*.sgy")]
    assert len(paths) > 40
    for path in paths:
        if path.name in REFUSED:
            with pytest.raises(InputError, match=REFUSED[path.name]):
                open_segy(path)
            continue
        segy, twin = open_segy(path), path.with_name(BEYOND_SEGYIO.get(path.name, path.name))
        create_segy_like(tmp_path / "copy.sgy", segy)
        write_traces(tmp_path / "copy.sgy", range(segy.trace_count), everything(segy))
        geometry = segy.geometry()
        with (
            segyio.open(twin, ignore_geometry=True, endian="little" if "lsb" in path.name else "big") as theirs,
            segyio.open(tmp_path / "copy.sgy", ignore_geometry=True) as copy,
        ):
            for other in (theirs, copy):
                assert (everything(segy) == other.trace.raw[:]).all(), path
                assert segy.times_ms == pytest.approx(other.samples), path
                if survey_kind(geometry) == "cube":
                    assert (geometry["INLINE"] == other.attributes(189)[:]).all(), path
                    assert (geometry["CROSSLINE"] == other.attributes(193)[:]).all(), path


@pytest.mark.parametrize(
    ("name", "stated"),
    [
        ("formats/segy/volve/full_psdm_time_cropped.sgy", {"inline": [10070, 10090], "crossline": [2349, 2421]}),
        ("formats/segy/volve/volve10r12-full-twt-arb.sgy", {"layout": "line", "x": [434245.37, 436301.04]}),
        ("formats/segy/xtgeo/ex1_missing_traces_75x71x26.segy", {"rows": 75, "columns": 71, "samples": 26}),
        ("ties/torosa-1/Torosa1_seismic_alongwell_0_0.sgy", {"layout": "trace", "x": [409111.27, 409111.27]}),
        ("ties/penobscot/penobscot_xl1155.sgy", {"layout": "line", "traces": 601, "crossline": [1155, 1155]}),
    ],
)
def test_public_files_are_summarised_as_their_names_and_text_headers_state(real_data, name, stated):
    summary = summarise_segy(real_data / name)
    assert {key: summary[key] for key in stated} == stated
    assert not summary["warnings"]
