import contextlib

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from petrocore.catalog.identity import identify
from petrocore.errors import InputError
from petrocore.formats.lab._lab import read_lab, summarise_lab
from petrocore.settings.files import FileSettings

TIMES = "plug,fluid,pressure_psi,length_mm,p_us\nA1,dry,500,40,24.5\nA1,dry,1000,40,24.0\n"
SAMPLES = [(index * 2e-8 - 1e-6, round(float(np.sin(index / 5)), 4)) for index in range(80)]
PAIRS = "".join(f"{time:.4e},{volts}\n" for time, volts in SAMPLES)
SCOPES = {
    "bare": PAIRS,
    "tektronix": f"Model,MSO2024\nHorizontal Units,S\nRecord Length,80\n\nTIME,CH1\n{PAIRS}",
    "old tektronix": "".join(
        f"{'Record Length,80' if not index else ','},,{time:.4e},{volts},\n"
        for index, (time, volts) in enumerate(SAMPLES)
    ),
    "keysight": f"x-axis,1\nsecond,Volt\n{PAIRS}",
    "rigol": "X,CH1,Start,Increment,\nSequence,Volt,-1e-6,2e-8\n"
    + "".join(f"{index},{volts},\n" for index, (_, volts) in enumerate(SAMPLES)),
    "portuguese": "Tempo (µs);Amplitude\n"
    + "".join(f"{time * 1e6:.2f};{volts}\n".replace(".", ",") for time, volts in SAMPLES),
}


def saved(folder, text, name="table.csv", encoding="utf-8"):
    (folder / name).write_text(text, encoding)
    return folder / name


def test_a_portuguese_table_with_a_title_a_units_row_and_merged_cells_is_read(tmp_path):
    text = (
        "Ensaio ultrassônico;;;;\nAmostra;Fluido;Pressão;Comprimento;Tempo P\n;;MPa;cm;µs\n"
        "007;Água;10;4,05;24,5\n;;20;;-\n"
    )
    frame = read_lab(saved(tmp_path, text, encoding="cp1252")).tables[0].frame
    assert frame[["plug", "fluid"]].to_numpy().tolist() == [["007", "water"]] * 2
    expected = [[1450.377, 40.5, 24.5], [2900.754, 40.5, np.nan]]
    np.testing.assert_allclose(frame[["pressure_psi", "length_mm", "p_us"]], expected)


def test_a_pressure_without_a_unit_is_refused_until_it_is_set(tmp_path):
    path = saved(tmp_path, "plug,pressure,p_us\nA,10,24\nA,20,23\n")
    with pytest.raises(InputError, match=r"units\.pressure"):
        read_lab(path)
    frame = read_lab(path, FileSettings(units={"pressure": "bar"})).tables[0].frame
    assert frame["pressure_psi"][0] == pytest.approx(145.04, abs=0.01)


@pytest.mark.parametrize("row", ["A1,dry,1500,40,2x.5", "A1,dry,1500,40,23,5", "A1,dry,,40,23.5"])
def test_a_broken_row_is_refused_by_its_line(tmp_path, row):
    with pytest.raises(InputError, match="line 4"):
        read_lab(saved(tmp_path, TIMES + row))


@pytest.mark.parametrize("scope", SCOPES)
def test_each_scope_gives_the_same_trace(tmp_path, scope):
    path = saved(tmp_path, SCOPES[scope], "BRS-1_sat_unloading_3.5MPa_S2.csv")
    assert identify(path, FileSettings()).contents == (("lab", None),)
    (trace,) = read_lab(path).traces
    np.testing.assert_allclose(np.c_[trace.time_us / 1e6, trace.amplitude], SAMPLES, atol=1e-12)
    pressure = pytest.approx(507.6, abs=0.1)
    assert trace.labels == dict(plug="BRS-1", fluid="water", cycle="unloading", pressure_psi=pressure, wave="s2")  # noqa: C408


@pytest.mark.parametrize(
    "text",
    [
        "time,amplitude\n" + "".join(f"{index * 0.004:.3f},{index % 7}\n" for index in range(100)),
        "sample,depth,porosity,length\n1,3000.1,0.2,40\n2,3000.4,0.21,41\n",
    ],
)
def test_a_wavelet_and_routine_core_analysis_are_not_the_labs(tmp_path, text):
    assert ("lab", None) not in identify(saved(tmp_path, text), FileSettings()).contents


def test_a_plug_numbered_with_a_hash_and_units_typed_in_cells_are_read(tmp_path):
    frame = read_lab(saved(tmp_path, "plug,length,porosity\n#12,2 in,18%\n# checked,,\n")).tables[0].frame
    assert frame.to_numpy().tolist() == [["#12", 50.8, 0.18]]


def test_rows_under_a_name_on_its_own_line_are_not_given_to_the_plug_before(tmp_path):
    with pytest.raises(InputError, match="line 5"):
        read_lab(saved(tmp_path, TIMES + "B2,,,,\n,dry,500,41,25\n"))


def test_a_trace_that_cannot_be_read_is_refused_as_a_trace(tmp_path):
    path = saved(tmp_path, "P,Time (s)\n" + "".join(f"{volts},{time}\n" for time, volts in SAMPLES), "A_500psi.csv")
    assert identify(path, FileSettings()).contents == (("lab", None),)
    with pytest.raises(InputError, match="times first"):
        read_lab(path)


PIECES = st.sampled_from([*',;\n"#-% .e\t:0', "1e308", "nan", "plug", "wave", "length:", "Start", ""])


@settings(
    max_examples=300, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(
    st.sampled_from([TIMES, "wave,delay_us\np,1\n", "plug,porosity,mass_g\nA,20,100\n", *SCOPES.values()]),
    st.lists(st.tuples(st.integers(0, 150), st.integers(0, 6), PIECES), max_size=5),
)
def test_a_damaged_file_ends_in_a_result_or_our_own_error(tmp_path, text, edits):
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    with contextlib.suppress(InputError):
        assert summarise_lab(saved(tmp_path, text), FileSettings())["tables"]
