import contextlib
import json

import numpy as np
import pytest

from petrocore.errors import InputError
from petrocore.formats.segy._summary import summarise_faults, summarise_horizons
from petrocore.formats.surfaces import looks_like_faults, looks_like_horizon, read_faults, read_horizons
from petrocore.settings.files import FileSettings
from petrocore.settings.segy import SegySettings

# Inline, crossline, X, Y and time, in the order of a ZMAP grid: down each column from the north.
POINTS = [
    (100 + column, 203 - row, 500_000.5 + 25 * column, 7_000_075.5 - 25 * row, 1500.25 + column + 10 * row)
    for column in range(3)
    for row in range(4)
]
TIMES = [point[4] for point in POINTS]


def table(pattern, header="", footer=""):
    lines = [pattern.format(i=i, c=c, x=x, y=y, t=t, s=t / 1000, up=-t, n=i * c % 7) for i, c, x, y, t in POINTS]
    return header + "\n".join(lines) + "\n" + footer


def zmap(cells, coding="15, -99999.0, , 4, 1"):
    body = "\n".join("".join(cells[at : at + 4]) for at in range(0, len(cells), 4))
    extent = "4, 3, 500000.5, 500050.5, 7000000.5, 7000075.5"
    return f"! comment\n@top HEADER, GRID, 4\n{coding}\n{extent}\n0, 0, 0\n@\n{body}\n"


IESX_HEAD = "PROFILE top      TYPE 1  4   3d_ci7m.ifdf   m ms\nSNAPPING PARAMETERS 5  0 1\n"
HORIZONS = {
    "xyz": table("{x} {y} {t}"),
    "negative": table("{x} {y} {up}"),
    "seconds": table("{x}\t{y}\t{s}"),
    "attributes": table("{x} {y} {t} {n} {n} 0.5"),
    "numbers": table("{i} {c} {t}"),
    "numbers first": table("{i} {c} {x} {y} {t}"),
    "numbers last": table("{x} {y} {i} {c} {t} {n}"),
    "reordered csv": table("{t},{y},{x}", "Top of the reservoir\nTWT (ms),Northing,Easting\n", "end of file\n"),
    "units row": table("{x} {y} {s}", "X Y Z\nm m s\n"),
    "units in brackets": table("{x} {y} {n} {s}", "# X (m) Y (m) Depth (m) Time (s)\n"),
    "headed by its name": table("{x},{y},{t}", "X,Y,Hugin\n"),
    "portuguese": table("{x};{y};{t}", "Leste;Norte;Tempo (ms)\n").replace(".", ","),
    "opendtect": table("{i}\t{c}\t{t}\t{n}", '# "Inline"\t"Crossline"\t"Z"\t"Seed Index"\n# - - - - -\n'),
    "opendtect numbered": table("{x}\t{y}\t{t}", "# 1: X\n# 2: Y\n# 3: Z\n# - - - - -\n"),
    "petrel": table("{x} {y} {up} {n}", "# Unit in time: ms\nVERSION 1\nBEGIN HEADER\nX\nY\nZ\nINT,Code\nEND HEADER\n"),
    "2d lines": table("L-{i} {c} {n} {x} {y} {t}"),
    "charisma": table("INLINE :  {i} XLINE :  {c}  {x}  {y}  {t}"),
    "iesx": table("  {x:.8E}  {y:.8E}  0 14  {t}  {c}.00  {c}.00  {c} 1.0E+03 I  {i} XX", IESX_HEAD, "EOD\n"),
    "zmap": zmap([f"{time:15.4f}" for time in TIMES]),
    "zmap touching": zmap([f"{-time:8.2f}" for time in TIMES], "8, 1e30, , 2, 1"),
    "zmap implied decimals": zmap([f"{time * 100:10.0f}" for time in TIMES], "10, -99999, , 2, 1"),
}
STICKS = [
    (stick, 500_000.5 + 10 * node, 7_000_000.5 + 100 * stick, 1500.5 + 90 * node)
    for stick in (0, 1)
    for node in range(3)
]


def sticks(pattern, header="", between=""):
    lines = [pattern.format(k=k + 1, x=x, y=y, t=t) + "\n" for k, x, y, t in STICKS]
    return header + "".join(lines[:3]) + between + "".join(lines[3:])


FAULTS = {
    "headed": sticks("{k},{x},{y},{t}", "Stick,X,Y,TWT\n"),
    "numbered": sticks("{x} {y} {t} {k}"),
    "named": sticks('"F 1"\t{x}\t{y}\t{t}\t{k}'),
    "empty lines": sticks("{x} {y} -{t}", between="\n"),
    "markers": sticks("{x} {y} {t}", between="999.0 999.0 999.0\n"),
    "charisma": sticks("INLINE-  10  20  {x}  {y}  {t}  F1  {k}"),
    "iesx": sticks(" {x} {y} {k} 3 {t}", "PROFILE F1  TYPE 2 3  flt_ci7m_gf.ifdf m ms\n") + "EOD\n",
    "polylines": sticks("{x} {y} {k}"),
    "polylines at zero": sticks("{x} {y} 0.0", between="999 999 999\n"),
    "polylines in zmap": sticks("{x} {y} {k}", "@FAULTS, FALT, 80, 1\nX (EASTING), 1, 1\n@\n"),
}


@pytest.fixture
def save(tmp_path):
    def save(text, name="top.txt", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding)
        return tmp_path / name

    return save


@pytest.mark.parametrize("form", HORIZONS)
def test_each_form_of_a_horizon_gives_the_same_points(save, form):
    path = save(HORIZONS[form])
    (horizon,) = read_horizons(path).picks
    assert (horizon.name, horizon.in_time) == ("top", True)
    assert list(horizon.points["Z"]) == pytest.approx(TIMES)
    for at, name in enumerate(("INLINE", "CROSSLINE", "X", "Y")):
        if name in horizon.points:
            assert list(horizon.points[name]) == [point[at] for point in POINTS]
    assert looks_like_horizon(path)
    assert not looks_like_faults(path)


def test_utf16_with_windows_line_ends_is_read(save):
    path = save(HORIZONS["charisma"].replace("\n", "\r\n"), encoding="utf-16")
    assert list(read_horizons(path).picks[0].points["Z"]) == TIMES


@pytest.mark.parametrize("null", ["-999.25", "-999", "9999", "1e30", "-99999.0", "9999900", "0", "NaN", "undef", ""])
def test_nulls_become_holes(save, null):
    times = read_horizons(save(table("{x},{y},{t}").replace("1510.25", null))).picks[0].points["Z"]
    assert list(np.flatnonzero(times.isna())) == [1]


def test_a_true_time_of_999_is_kept(save):
    text = "".join(f"10 {20 + n} {-996 - n}\n" for n in range(6))
    assert list(read_horizons(save(text)).picks[0].points["Z"]) == [996, 997, 998, 999, 1000, 1001]


@pytest.mark.parametrize("quote", ['"', ""])
def test_several_horizons_in_a_file_are_told_apart(save, quote):
    text = table(quote + "Top Sand" + quote + " {x} {y} {t}") + table("Base {x} {y} 1600.5")
    top, base = read_horizons(save(text)).picks
    assert (top.name, list(top.points["Z"]), base.name, len(base.points)) == ("Top Sand", TIMES, "Base", 12)


def test_settings_give_the_columns_the_null_and_the_unit(save):
    path = save(table("{n} {t} {c} {i}", "A Depth C D\n").replace("1510.25", "1234"))
    chosen = SegySettings(horizon_columns=["skip", "time", "crossline", "inline"], horizon_null=1234, horizon_unit="ms")
    points = read_horizons(path, chosen).picks[0].points
    assert list(points.loc[0, ["INLINE", "CROSSLINE", "Z"]]) == [100, 203, 1500.25]
    assert np.isnan(points.loc[1, "Z"])


def test_a_point_without_a_position_is_left_out_with_a_warning(save):
    found = read_horizons(save(HORIZONS["xyz"].replace("500000.5", "NaN", 1)))
    assert list(found.picks[0].points["Z"]) == TIMES[1:]
    assert [decision.value for decision in found.decisions if decision.warning] == [1]


def test_the_options_of_one_file_overrule_the_surveys(save):
    options = FileSettings(time_unit="ms", nulls=[1500.25])
    points = read_horizons(save(HORIZONS["xyz"]), SegySettings(horizon_unit="s"), options).picks[0].points
    np.testing.assert_array_equal(points["Z"], [np.nan, *TIMES[1:]])


def test_a_horizon_in_depth_is_marked_so(save):
    found = read_horizons(save(table("{x} {y} {t}", "X Y Depth\n")))
    assert not found.picks[0].in_time
    assert [decision.setting for decision in found.decisions if decision.warning] == ["segy.horizon_unit"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (HORIZONS["xyz"].replace(" 1520.25", ""), "line 3: 2 values"),
        (HORIZONS["xyz"].replace("1520.25", "15z0"), 'line 3: "15z0"'),
        (HORIZONS["xyz"].replace("500000.5", "5OOOOO.5", 1), 'line 1: "5OOOOO.5"'),
        (HORIZONS["xyz"][:-6], "cut short"),
        (HORIZONS["zmap"][:-20], "cut short"),
        (HORIZONS["iesx"][:-4], "cut short"),
        (table("{x}\t{y}\t1 500.25"), "may mark thousands"),
        (table("{x} {y}"), "no column holds"),
        (table("{x} {y} 1e30"), "no point with a time"),
        (FAULTS["charisma"], "holds faults"),
        ("", "no rows"),
    ],
    ids=lambda value: value if len(value) < 25 else "",
)
def test_a_damaged_horizon_is_refused_by_name(save, text, reason):
    with pytest.raises(InputError, match=f"top.txt.*{reason}"):
        read_horizons(save(text))


@pytest.mark.parametrize("form", FAULTS)
def test_each_form_of_a_fault_gives_the_same_sticks(save, form):
    path = save(FAULTS[form], "fault.txt")
    (fault,) = read_faults(path).picks
    expected = np.array(STICKS) * [1, 1, 1, np.nan if form.startswith("polylines") else 1]
    np.testing.assert_array_equal(fault.points[["STICK", "X", "Y", "Z"]].to_numpy(float), expected)
    assert looks_like_faults(path)
    assert not looks_like_horizon(path)


@pytest.mark.parametrize(
    "text",
    [
        table("W-{i}-{c} {x} {y} 25.5"),
        table("{x} {y} {t} {t}", "X Y Z MD\n"),
        "".join(f"{500_000 + n} {7_000_000 + n} {30.5 * n}\n" for n in range(40)),
        "".join(f"{30 * n} 0 0\n" for n in range(300)),
        "".join(f"{30 * n} {n // 9} 120\n" for n in range(90)),
        "".join(f"{1000 + n / 2} {50 + n % 7} 2.3\n" for n in range(90)),
    ],
    ids=["well heads", "path", "path without a header", "vertical survey", "survey", "logs"],
)
def test_the_tables_of_wells_are_neither_horizons_nor_faults(save, text):
    assert not looks_like_horizon(save(text))
    assert not looks_like_faults(save(text))


@pytest.mark.filterwarnings("error")
def test_damaged_text_ends_in_a_result_or_an_input_error(save):
    random, read = np.random.default_rng(2), 0
    scraps = ["", "\n", " ", "\t", ",", ";", '"', "@", "#", "-", "1e308", "nan", "EOD", "X", "0", "999 "]
    for text in [*HORIZONS.values(), *FAULTS.values()] * 8:
        for at in random.integers(0, len(text), random.integers(1, 4)):
            text = text[:at] + random.choice(scraps) + text[at + random.choice([0, 1, 9, 60, 900]) :]
        path = save(text)
        assert not (looks_like_horizon(path) and looks_like_faults(path))
        for summarise in (summarise_horizons, summarise_faults):
            with contextlib.suppress(InputError):
                json.dumps(summarise(path), allow_nan=False)
                read += 1
    assert read > 50


def test_every_export_of_one_public_horizon_agrees_with_its_plain_columns(real_data):
    folder = real_data / "formats/horizons/opendtect"
    plain = np.loadtxt(folder / "Segment_XY-and-ILXL_Multi-line-header_Z-only.dat")
    paths = sorted(folder.glob("Segment_*"))
    assert len(paths) == 11
    for path in paths:
        points = read_horizons(path).picks[0].points.reindex(columns=["X", "Y", "INLINE", "CROSSLINE", "Z"])
        assert np.nanmax(np.abs(points.to_numpy() - plain)) < 0.011, path
        assert points["Z"].isna().sum() == 4 * ("NULL" in path.name)


@pytest.mark.parametrize(
    ("name", "counts", "last_value"),
    [
        ("opendtect/F3_Multi-H2-H4_ILXL_Single-line-header.dat", [3019, 13498], 635.1607),
        ("opendtect/Test_Multi_XY-and-ILXL_Z-only.dat", [10, 10], 1305.0182),
        ("petrel/IESX2D_horizon_extract.txt", [373], 3671.84),
        ("petrel/Petrel_points_extract.txt", [1991], 4752),
        ("xtgeo/zmap_example.zmap", [20], 63.9811),
    ],
)
def test_public_exports_hold_what_their_lines_hold(real_data, name, counts, last_value):
    path = real_data / "formats/horizons" / name
    picks = read_horizons(path).picks
    assert [len(each.points) for each in picks] == counts
    assert picks[-1].points["Z"].iloc[-1] == pytest.approx(last_value)
    assert looks_like_horizon(path)
