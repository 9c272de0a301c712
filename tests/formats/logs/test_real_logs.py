"""The public files, against lasio, dlisio and what their own headers say."""

import lasio
import numpy as np
import pandas as pd
import pytest
from dlisio import dlis, lis
from numpy.testing import assert_allclose

from petrocore.errors import InputError
from petrocore.formats.logs import log_format, read_logs, splice_logs

REFUSED = {
    "sample_2.0_based.las": "is a time",
    "Good_File_(SS).las": "not a depth",
    "alog.las": "one depth",
    "barebones.las": "no curve with values",
    "barebones2.las": "no curves are listed",
    "blank_line.las": "no rows",
    "header_only.las": "no data section",
    "issue83.las": "4 values, but the header lists 6",
    "missing_a_section.las": "no rows",
    "not_a_las_file.las": "not a LAS file",
}


def test_every_log_file_is_read_or_refused_for_its_known_reason(real_data):
    paths = [path for path in real_data.rglob("*") if path.suffix.lower() in (".las", ".dlis", ".lis")]
    assert len(paths) > 100
    for path in paths:
        if path.name in REFUSED:
            with pytest.raises(InputError, match=REFUSED[path.name]):
                read_logs(path)
        else:
            (log,) = read_logs(path)
            assert log_format(path), path
            assert (np.diff(log.table["MD"]) > 0).all(), path


def test_no_other_file_is_taken_for_a_las_dlis_or_lis(real_data):
    others = (p for p in real_data.rglob("*") if p.is_file() and p.suffix.lower() not in (".las", ".dlis", ".lis"))
    assert [path for path in others if log_format(path)] == []


@pytest.mark.parametrize(
    ("file", "well", "metres", "curves"),
    [
        ("brazil/reconcavo/7-MP-22-BA.las", "7-MP-22-BA", 1, {"RT": "HDRS", "OTHER_LITH_NEW": "LITH_NEW"}),
        ("force2020/wells/32_2-1.las", "32/2-1", 1, {"DT": "DTC", "LOG_X": "X_LOC", "LOG_TVDSS": ("Z_LOC", -1)}),
        ("ties/penobscot/L-30.las", "PENOBSCOT L-30", 0.3048, {"DT": "DT", "RT": "ILD", "RHOB": "RHOB"}),
        ("ties/torosa-1/Torosa1Decim.LAS", "Torosa 1", 1, {"DT": "BATC", "NPHI": ("HTNP", 0.01), "CALI": "HDAR"}),
        ("ties/torosa-1/*CALIBRATED*", "TOROSA-1", 1, {"LOG_TWT": "TIME", "LOG_TVDSS": "TVD"}),
        ("volve/field/wells/15_9-19_SR/*.LAS", "15/9-19 SR", 1, {"NPHI": ("NEU", 0.01), "RHOB": "DEN"}),
        ("volve/field/wells/15_9-F-1_B/*.las", "15/9-F-1 B", 1, {"NPHI": "NEU", "DTS": "ACS", "BS": "BS"}),
        ("volve/reference/15_9-19_A/*.las", "NO_15/9-19_A", 1, {"REF_PHIT": "PHIF", "REF_SW": "SW"}),
        ("formats/las/sample.las", "ANY ET AL OIL WELL #12", 1, {"DT": ("DT", 0.3048), "RHOB": ("RHOB", 0.001)}),
        ("formats/las/1001178549.las", "1-28", 0.3048, {"DT": "ACTC", "RT": "IDID"}),
        ("formats/las/autodepthindex_point_one_inch.las", "AAAAA_2", 0.00254, {"OTHER_URAN": "URAN"}),
        ("formats/las/6038187_v1.2.las", "Scorpio E1", 1, {"CALI": ("CALI", 1 / 25.4)}),
    ],
)
def test_a_las_has_the_values_that_lasio_finds_in_standard_units(real_data, file, well, metres, curves):
    (path,) = real_data.glob(file)
    (log,), theirs = read_logs(path), lasio.read(path).df().sort_index()
    assert log.well == well
    assert_allclose(log.table["MD"], theirs.index * metres, atol=1e-6)
    for name, source in curves.items():
        mnemonic, factor = (source, 1) if isinstance(source, str) else source
        assert_allclose(log.table[name], theirs[mnemonic] * factor, rtol=1e-12)


def test_values_that_run_together_are_split_as_the_file_shows_them(real_data):
    (log,) = read_logs(real_data / "formats/las/null_policy_runon.las")
    assert log.table["OTHER_C05"].tolist() == [4182.679, 116238.453, -19508.961, 101130.188, 4648.011]


def test_a_dlis_in_tenths_of_an_inch_has_the_values_that_dlisio_finds(real_data):
    path = real_data / "volve/field/wells/15_9-F-10/WLC_PETRO_COMPUTED_INPUT_1.DLIS"
    (log,) = read_logs(path)
    with dlis.load(str(path)) as (file,):
        theirs = file.frames[0].curves()
    assert_allclose(log.table["MD"], theirs["DEPTH"] * 0.00254)
    for name in ("GR", "RHOB", "NPHI", "RT"):
        assert_allclose(log.table[name].fillna(-999.25), theirs[name])
    assert (log.header.kb_m, log.header.water_depth_m, log.header.x) == (54.9, 91, None)


def test_a_lis_logged_upwards_has_the_values_that_dlisio_finds_and_its_headers_facts(real_data):
    path = real_data / "brazil/parana/1CA__0002__PR_1CA__0002__PR.lis"
    (log,) = read_logs(path)
    with lis.load(str(path)) as files:
        theirs = lis.curves(files[0], files[0].data_format_specs()[0])[::-1]
    ours = log.table[log.table["MD"] >= 115]
    assert_allclose(ours["MD"], theirs["DEPT"], atol=1e-3)
    assert_allclose(ours["RT"].fillna(-999.25), theirs["RLN "])
    assert (log.header.x, log.header.y, log.header.kb_m) == (457627.5, 7290081.5, 472.3)
    assert log.header.parameters["BHT"] == 60


def test_the_oldest_parana_wells_have_no_measured_sonic_and_no_neutron_porosity(real_data):
    for name in (
        "1BN__0001__SC_1BN__0001__SC.dlis",
        "1BN__0002__SC_1BN__0002__SC.dlis",
        "1CA__0001__PR_1CA__0001__PR.lis",
        "1CA__0002__PR_1CA__0002__PR.lis",
    ):
        log = read_logs(real_data / "brazil/parana" / name)[0]
        assert {"RT", "SP", "OTHER_DTSI"} <= set(log.curves)
        assert not {"DT", "DTS", "NPHI"} & set(log.curves)


def test_a_csv_with_a_units_row_and_undeclared_nulls_has_the_values_that_pandas_finds(real_data):
    path = real_data / "volve/field/wells/15_9-19_A/15_9-19.csv"
    theirs = pd.read_csv(path, skiprows=[1], na_values=[-999])
    ours = read_logs(path)[0].table
    assert_allclose(ours[["MD", "GR", "NPHI", "REF_PHIE"]], theirs[["DEPTH", "GR", "NPHI", "PHIE"]])


def test_torosas_two_files_splice_without_the_padding_of_the_calibrated_one(real_data):
    table = splice_logs([read_logs(path)[0] for path in real_data.glob("ties/torosa-1/*.LAS")]).table
    assert table.loc[table["MD"] < 3000, "RHOB"].isna().all()
    assert table.loc[table["MD"] < 450, "DT"].isna().all()
    (calibrated,) = real_data.glob("ties/torosa-1/*CALIBRATED*")
    assert_allclose(table["LOG_TWT"].dropna(), lasio.read(calibrated).df()["TIME"].dropna())


def test_penobscots_header_in_feet_gives_its_published_datum_and_water_depth(real_data):
    header = read_logs(real_data / "ties/penobscot/L-30.las")[0].header
    assert (header.kb_m, header.water_depth_m) == pytest.approx((30.18, 137.5), abs=0.05)


@pytest.mark.parametrize("name", ["31_2-1.las", "25_11-19_S.las"])
def test_a_real_log_cut_in_half_at_a_line_end_is_refused(real_data, tmp_path, name):
    whole = (real_data / "force2020/wells" / name).read_bytes()
    (tmp_path / name).write_bytes(whole[: whole.rindex(b"\n", 0, len(whole) // 2) + 1])
    with pytest.raises(InputError, match="cut short"):
        read_logs(tmp_path / name)
