import random

import numpy as np
import openpyxl
import pytest

from petrocore.errors import InputError
from petrocore.formats.tables._agp import read_agp
from petrocore.formats.tables._tables import open_tables
from petrocore.settings.files import FileSettings


def read_tables(path, options=None):
    options = options or FileSettings()
    return [table.read(well, options) for table in open_tables(path, options) for well in table.rows]


@pytest.fixture
def read(tmp_path_factory):
    def read(text, name="table.txt", **options):
        path = tmp_path_factory.mktemp("w") / name
        path.write_text(text, encoding="utf-8")
        return read_tables(path, FileSettings(**options))

    return read


def rows(results, table, *columns):
    (result,) = results
    frame = result.tables[table]
    return [tuple(row) for row in (frame[list(columns)] if columns else frame).round(4).to_numpy().tolist()]


def warnings(results):
    return " ".join(str(decision) for result in results for decision in result.decisions if decision.warning)


TOPS = {
    "commas": "Formation,MD\nUpper Sand,1000.5\nZone 2,1100\nShale,1250\n",
    "title rows": "Tops of the well, 2019\n\nFormation,MD (m)\nUpper Sand,1000.5\n\nZone 2,1100\nShale,1250\n",
    "semicolons": "Formação;Profundidade (m)\nUpper Sand;1.000,5\nZone 2;1.100,0\nShale;1.250,0\n",
    "tabs": "# MD\tName\n1000.5\tUpper Sand\n1100\tZone 2\n1250\tShale\n",
    "single spaces": "Zone MD\nUpper Sand 1000.5\nZone 2 1100\nShale 1250\n",
    "fixed width with blanks": "Surface name    Qlf  MD\nUpper Sand Top       1000.5\nZone 2 Top      FP   1100\n"
    "Shale Top            1250\n",
    "ruled": "Zone       MD\n---------- ------\nUpper Sand 1000.5\nZone 2     1100\nShale      1250\n",
    "no header": "Upper Sand,1000.5\nZone 2,1100\nShale,1250\n",
    "no header, spaces": "1000.5  Upper Sand\n1100  Zone 2\n1250  Shale\n",
    "no header, quotes": '"Upper Sand" 1000.5\n"Zone 2" 1100\n"Shale" 1250\n',
    "units row": "Zone,Depth\n,m\nUpper Sand,1000.5\nZone 2,1100\nShale,1250\n",
    "unsorted": "Zone,MD\nShale,1250\nUpper Sand,1000.5\nZone 2,1100\n",
    "row numbers": "#,Zone,MD\n1,Upper Sand,1000.5\n2,Zone 2,1100\n3,Shale,1250\n",
    "a row commented out": "Zone,MD\nUpper Sand,1000.5\n#Old,1050\nZone 2,1100\nShale,1250\n",
    "absent pick": "Zone,MD\nUpper Sand,1000.5\nCoal,-999.25\nZone 2,1100\nSalt,\nShale,1250\n",
    "names under Top": "Top,Depth\nUpper Sand,1000.5\nZone 2,1100\nShale,1250\n",
    "petrel": '# Petrel well tops\nVERSION 2\nBEGIN HEADER\nZ\nMD\nSurface\nWell\nEND HEADER\n'
    '-975.5 1000.5 "Upper Sand" "A 1"\n-1075 1100 "Zone 2" "A 1"\n-1225 1250 Shale "A 1"\n',
    "unknown heading": "Stratigraphic name,MD,TVD\nUpper Sand,1000.5,990\nZone 2,1100,1080\nShale,1250,1200\n",
    "units in cells": "Zone,Depth\nUpper Sand,1000.5 m\nZone 2,1100 m\nShale,1250m\nTotal,3350.5\n",
    "two columns of names": "Well Zone MD\nA-1 Upper Sand 1000.5\nA-1 Zone 2 1100\nA-1 Shale 1250\n",
    "no header, single spaces": "Upper Sand 1000.5\nZone 2 1100\nShale 1250\n",
    "tops at two datums": "TOP_TVDSS,TOP_MD,Zone\n1,1000.5,Upper Sand\n2,1100,Zone 2\n3,1250,Shale\n",
    "one column to a zone": "Well,Upper Sand,Zone 2,Shale\nA-1,1000.5,1100,1250\n",
}  # fmt: skip


@pytest.mark.parametrize("layout", TOPS)
def test_tops_are_the_same_in_every_layout(read, layout):
    results = read(TOPS[layout], "tops.txt")
    assert rows(results, "tops", "ZONE", "MD") == [("Upper Sand", 1000.5), ("Zone 2", 1100), ("Shale", 1250)]


def test_a_workbook_gives_a_table_from_each_tab(tmp_path):
    book = openpyxl.Workbook()
    for name, cells in {
        "Zones": [["Report"], [], ["Poço", "Zona", "Topo (pés)"], ["A-1", "Sand", 1000], [None, "Shale", 2000]],
        "Path": [["MD", "Inc", "Azi"], [0, 0, 0], [500, 10.5, 90]],
    }.items():
        tab = book.create_sheet(name)
        for row in cells:
            tab.append(row)
    book.save(tmp_path / "a.xlsx")
    tops, survey = read_tables(tmp_path / "a.xlsx")
    assert tops.well == "A-1"
    assert rows([tops], "tops") == [("Sand", 304.8), ("Shale", 609.6)]
    assert rows([survey], "survey")[-1] == (500, 10.5, 90)
    assert len(read_tables(tmp_path / "a.xlsx", FileSettings(sheet="Path"))) == 1


def test_blocks_under_a_well_line_belong_to_that_well(read):
    results = read("Well: 007\nZone,MD\nSand,100\nWell: 7\nZone,MD\nSand,200\nShale,300\n")
    assert {r.well: list(r.tables["tops"]["MD"]) for r in results} == {"007": [100], "7": [200, 300]}


def test_at_one_depth_the_well_enters_the_finest_unit_that_is_present(read):
    text = (
        "Pick,Qlf,MD\nAlfa Fm. Top,,100\nBIG GP. Top,,100\nBeta Fm. Top,,200\nGone Fm. Top,ER,200\n"
        "Worn Fm. Top,ER,300\nDeep Fm. Top,NR,400\n"
    )
    assert rows(read(text), "tops") == [("Alfa Fm.", 100), ("Beta Fm.", 200), ("Worn Fm.", 300)]


def test_a_base_ends_its_zone_only_where_no_other_begins(read):
    text = "Pick,MD\nTop Sand,100\nBase Sand,150\nTop Coal,200\nTop Salt,250\nBase Coal,250\n"
    assert rows(read(text), "tops") == [("Sand", 100), ("Sand Base", 150), ("Coal", 200), ("Salt", 250)]


def test_a_horizontal_well_that_climbs_back_reenters_the_zone_above(read):
    text = "Pick,MD\nSand Top,100\nSand Base,200\nShale Top,200\nShale Top,300\nSand Base,300\n"
    assert rows(read(text), "tops") == [("Sand", 100), ("Shale", 200), ("Sand", 300)]


def test_zones_with_bases_leave_their_gaps(read):
    text = "Zone,Top,Base\nSand,100,150\nCoal,200,250\nSalt,250,300\n"
    expected = [("Sand", 100), ("Sand Base", 150), ("Coal", 200), ("Salt", 250), ("Salt Base", 300)]
    assert rows(read(text), "tops") == expected


@pytest.mark.parametrize("sign", [1, -1])
def test_a_well_on_high_ground_keeps_its_depths_above_the_sea(read, sign):
    (result,) = read(f"Zone,MD,TVD,TVDSS\nSand,100,100,{-700 * sign}\nShale,300,300,{-500 * sign}\n")
    assert list(result.tables["tops"]["TVDSS"]) == [-700, -500]
    assert result.header["kb_m"] == 800


def test_a_spreadsheet_error_is_no_comment(read):
    assert "#DIV/0!" in warnings(read("MD,Zone\n100,Sand\n#DIV/0!,Coal\n300,Salt\n"))


def test_a_depth_that_is_not_a_number_is_reported_by_line(read):
    assert "line 3" in warnings(read("Zone,MD\nSand,100\nCoal,2OO\nSalt,300\n"))


SURVEYS = {
    "commas": "MD,INC,AZI\n0,0,0\n500,2.5,90\n1000,30,100\n1500,45,110\n",
    "other order": "Azimuth;Inclinação;Prof. medida\n0;0;0\n90;2,5;500\n100;30;1000\n110;45;1500\n",
    "units row": "MD     Inc   Azim\nm RKB  deg   deg\n0 0 0\n500 2.5 90\n1000 30 100\n1500 45 110\n",
    "two-line header": "Measured  Inclination  Azimuth\nDepth     (deg)        (deg)\n"
    "0 0 0\n500 2.5 90\n1000 30 100\n1500 45 110\n",
    "no header": "0 0 0\n500 2.5 90\n1000 30 100\n1500 45 110\n",
    "no header, decimal commas": "0,0 0,0 0,0\n500,0 2,5 90,0\n1000,0 30,0 100,0\n1500,0 45,0 110,0\n",
    "behind #": "# Run 2\n# MD INC AZI\n# 0 0 0\n# 500 2.5 90\n# 1000 30 100\n# 1500 45 110\n",
    "two across": "MD INC AZI MD INC AZI\n0 0 0 500 2.5 90\n1000 30 100 1500 45 110\n",
    "two down, no header": "0 0 0 1000 30 100\n500 2.5 90 1500 45 110\n",
    "a repeated station": "MD,INC,AZI\n0,0,\n500,2.5,90\n500,2.5,90\n1000,30,100\n1500,45,110\n",
    "a printed report": "Survey report\nWell: A-1      Date 12/03/2019\nWellbore: OH\n\nMeasured\n"
    "Depth   Inclination  Azimuth\n(m)     (°)          (°)\n0.0  0.0  0.0 tie-in\n500.0  2.5  90.0\nPage 2\n"
    "1,000.0  30.0  100.0\n1,500.0  45.0  110.0\n",
    "degree signs": "MD,Inc (°),Azi (°)\n0,0°,360°\n500,2.5°,90°\n1000,30°,100°\n1500,45°,110°\n",
}


@pytest.mark.parametrize("layout", SURVEYS)
def test_a_survey_is_the_same_in_every_layout(read, layout):
    expected = [(0, 0, 0), (500, 2.5, 90), (1000, 30, 100), (1500, 45, 110)]
    assert rows(read(SURVEYS[layout], "A-1.dev"), "survey") == expected


def test_a_surveys_remarks_give_the_well_and_its_head(read):
    (result,) = read(
        "# WELL NAME: A-1\n# WELL HEAD X-COORDINATE: 500100.5 (m)\n# WELL HEAD Y-COORDINATE: 7000200 (m)\n"
        "# WELL DATUM (KB, Kelly bushing, from MSL): 100 (ft)\n#=====\nMD(ft) AZIM INCL\n#=====\n0 0 0\n1000 90 5\n"
    )
    assert result.well == "A-1"
    assert result.header == pytest.approx({"x": 500100.5, "y": 7000200, "kb_m": 30.48})
    assert rows([result], "survey")[-1] == (304.8, 5, 90)


def test_a_path_without_angles_gives_them(read):
    results = read("MD,TVD,DX,DY\n0,0,0,0\n500,400,300,0\n1000,800,600,0\n")
    assert rows(results, "survey")[1] == (500, round(np.degrees(np.arctan2(3, 4)), 4), 90)


def test_radians_are_exposed_by_the_files_own_vertical_depth(read):
    text = "MD,INC,AZI,TVD\n0,1.0472,1,0\n500,1.0472,1,250\n1000,1.0472,1,500\n"
    assert "disagrees with itself" in warnings(read(text))
    assert not warnings(read(text, angle_unit="rad"))


def test_an_impossible_inclination_is_refused_by_line(read):
    with pytest.raises(InputError, match=r"line 3: an inclination of 270"):
        read("MD,INC,AZI\n0,0,0\n500,270,3\n")


def test_a_short_row_never_shifts_its_values(read):
    results = read("MD INC AZI TVD\n0 0 0 0\n100 1 90 100\n200 90 200\n300 1 90 300\n400 1 90 400\n")
    assert [row[0] for row in rows(results, "survey")] == [0, 100, 300, 400]
    assert "line 4" in warnings(results)


CHECKSHOTS = {
    "two-way ms": "TVDSS,TWT\n1000,1000\n2000,1700\n3000,2200\n",
    "one-way s": "TVDSS (m),OWT (s)\n1000,0.5\n2000,0.85\n3000,1.1\n",
    "negative": "Z,TWT\n-1000,-1000\n-2000,-1700\n-3000,-2200\n",
    "feet": "TVDSS [ft],Two-way time [ms]\n3280.8399,1000\n6561.6798,1700\n9842.5197,2200\n",
    "two-way by its velocity": "TVDSS,Time\n1000,1.0\n2000,1.7\n3000,2.2\n",
    "one-way by its velocity": "TVDSS,Time\n1000,500\n2000,850\n3000,1100\n",
    "datum in a remark": "Depth datum : MSL\nTVD TWT\n1000 1000\n2000 1700\n3000 2200\n",
    "shot twice, upwards": "TVDSS,TWT\n3000,2200\n2000,1699\n2000,1701\n1000,1000\n",
    "no header": "-1000 1.0\n-2000 1.7\n-3000 2.2\n",
}


@pytest.mark.parametrize("layout", CHECKSHOTS)
def test_checkshots_are_the_same_in_every_layout(read, layout):
    (result,) = read(CHECKSHOTS[layout], "checkshots.txt")
    expected = [[1000, 1000], [2000, 1700], [3000, 2200]]
    np.testing.assert_allclose(result.tables["checkshots"][["TVDSS", "TWT"]], expected, atol=1e-3)


def test_times_that_may_be_one_way_or_two_way_are_refused_until_set(read):
    text = "MD,Time\n1000,500\n2000,950\n"
    with pytest.raises(InputError, match=r'one-way .* or two-way .* files."table.txt".time'):
        read(text)
    assert rows(read(text, time="one-way"), "checkshots") == [(1000, 1000), (2000, 1900)]


def test_a_plain_depth_in_checkshots_warns_until_its_reference_is_set(read):
    text = "Depth,TWT\n1000,1000\n2000,1700\n"
    assert "depth_reference" in warnings(read(text))
    results = read(text, depth_reference="tvdss")
    assert rows(results, "checkshots", "TVDSS") == [(1000,), (2000,)]
    assert not warnings(results)


@pytest.mark.parametrize(
    "text",
    [
        "Depth,CPOR,CKHL,CGD\n1000,20,150,2.65\n1001,0.5,2,2.71\n",
        "Prof (m);Porosidade (frac);Permeabilidade (D);Densidade de grão (kg/m3)\n1000;0,2;0,15;2650\n"
        "1001;0,005;0,002;2710\n",
    ],
)
def test_core_plugs_come_in_standard_units(read, text):
    assert rows(read(text), "core") == [(1000, 0.2, 150, 2.65), (1001, 0.005, 2, 2.71)]


def test_a_setting_gives_a_column_its_unit(read):
    assert rows(read("Depth,Perm\n1000,1.5\n", units={"perm": "D"}), "core", "PERMEABILITY") == [(1500,)]


def test_a_permeability_below_detection_is_reported_and_not_taken_as_a_value(read):
    (result,) = read("Depth,Porosity,Perm\n1000,20,150\n1001,2,<0.01\n")
    assert np.isnan(result.tables["core"]["PERMEABILITY"][1])
    assert "<0.01" in warnings([result])


@pytest.mark.parametrize(
    "text",
    [
        "Topo;Base;Litologia\n100;110;Arenito fino\n110;130;Folhelho\n",
        "100 110 Arenito fino\n110 130 Folhelho\n",
        "From,Lithology\n100,Arenito fino\n110,Folhelho\n130,End\n",
    ],
)
def test_lithology_keeps_the_files_own_words(read, text):
    assert rows(read(text, "lith.txt"), "lithology") == [(100, 110, "Arenito fino"), (110, 130, "Folhelho")]


def test_a_bed_within_an_interval_splits_it(read):
    results = read("Top,Base,Rock\n100,200,shale\n140,150,coal\n")
    assert rows(results, "lithology") == [(100, 140, "shale"), (140, 150, "coal"), (150, 200, "shale")]


def test_two_descriptions_of_one_well_are_not_mixed(read):
    text = "Scheme,Top,Base,Facies\nrock,100,200,sand\nsetting,120,130,delta\n"
    assert rows(read(text), "lithology") == [(100, 200, "sand")]
    assert rows(read(text, scheme="setting"), "lithology") == [(120, 130, "delta")]


def test_positions_are_read_by_well_and_degrees_are_not_taken_for_metres(read):
    first, second = read("Well,X,Y,KB (ft),TD\nA-1,500100,7000200,100,3000\nB-2,-38.51,-12.97,50,2000\n")
    assert first.header == pytest.approx({"x": 500100, "y": 7000200, "kb_m": 30.48})
    assert set(second.header) == {"kb_m"}
    assert "degrees" in warnings([second])


def test_settings_name_the_columns_of_a_table_that_is_not_understood(read):
    text = "Tiefe,Neigung,Richtung\n0,0,0\n1000,3,45\n"
    columns = {"md": "Tiefe", "inclination": "neigung", "azimuth": 3}
    assert rows(read(text, columns=columns, depth_unit="ft"), "survey")[-1] == (304.8, 3, 45)
    with pytest.raises(InputError, match="no column 'Teufe'"):
        read(text, columns=columns | {"md": "Teufe"})


AGP = """\
 POCO           :   9XY  0012  BA
 IDENTIFICADOR  :   TESTE                                   BACIA          :   INVENTADA
 QUADRICULA     :   1                                       MESA ROTATIVA  :    100.0
 TERRA / MAR    :   TERRA                                   COORD.UTM BASE :     8600000.5S    550000.5W
 DIRECIONAL?    :   VERTICAL
-----------------------
 UNID.VERTICALIZADAS -
-----------------------
 L   B  G GRUPO  100000    10.0(   90.0) DISCORDANCIA  300.0 ( -200.)                B
 L   B  F ALFA   110000    10.0(   90.0)               150.0 (  -50.)                B
 L   B  F S.JOÃO 120000   150.0(  -50.0)               300.0 ( -200.)                B
 L   B    EMBASA 900000   300.0( -200.0) DISCORDANCIA                                B
--------------------------------------------
 LITOLOGIA - *** VALORES VERTICALIZADOS ***
--------------------------------------------
   10.0 (   90.0)    50.0 (   50.0)  49 ARENITO               CINZA
                    120.0 (  -20.0)   2 CALCARIO CRISTAL      CREME
  200.0 ( -100.0)   300.0 ( -200.0)  57 FOLHELHO              CINZA
"""


def test_agp_text_gives_tops_lithology_and_the_well_head(tmp_path):
    (tmp_path / "a.txt").write_text(AGP, encoding="latin-1", newline="\r\n")
    result = read_agp(tmp_path / "a.txt", FileSettings())
    assert result.well == "9XY 0012 BA"
    assert result.header == {"kb_m": 100, "water_depth_m": 0, "x": 550000.5, "y": 8600000.5}
    assert rows([result], "tops") == [("ALFA", 10), ("S.JOÃO", 150), ("EMBASA", 300)]
    assert rows([result], "lithology") == [(10, 50, "ARENITO"), (50, 120, "CALCARIO CRISTAL"), (200, 300, "FOLHELHO")]


def test_the_depths_of_a_deviated_agp_well_are_vertical(tmp_path):
    (tmp_path / "a.txt").write_text(AGP.replace(":   VERTICAL", ":   DIRECIONAL"), encoding="latin-1")
    assert list(read_agp(tmp_path / "a.txt", FileSettings()).tables["tops"]) == ["ZONE", "TVD"]


def test_agp_beds_add_up_to_the_files_own_summary(real_data):
    beds = read_agp(real_data / "brazil/parana/1CA0001PR_agp.txt", FileSettings()).tables["lithology"]
    thickness = (beds["BASE"] - beds["TOP"]).groupby(beds["LITHOLOGY"]).sum()
    assert thickness[["ARENITO", "DIABASIO", "FOLHELHO"]].tolist() == pytest.approx([480.0, 608.6, 744.0])


def test_volves_fixed_width_picks_agree_with_their_csv_copy(real_data):
    fixed, delimited = (
        {result.well: result.tables["tops"] for result in read_tables(real_data / name)}
        for name in ("volve/field/Well_picks_Volve_v1.dat", "formats/tables/Volve_well_picks_modified.csv")
    )
    assert len(fixed) == 35
    for well in ("NO 15/9-19 A", "NO 15/9-F-12", "NO 15/9-F-14"):
        assert fixed[well].equals(delimited[well])
    hugin = fixed["NO 15/9-19 A"].set_index("ZONE").loc["Hugin Fm. VOLVE"]
    assert hugin[["MD", "TVD", "TVDSS", "TWT"]].tolist() == [3821.5, 3037.99, 3012.99, 2646.3]


def damaged(text, generator):
    pieces = [
        "",
        "\n",
        ",",
        ";",
        "\t",
        " ",
        "   ",
        '"',
        "#",
        "-",
        "1e308",
        "0",
        "nan",
        "-999.25",
        "é",
        "(",
        "MD",
        "Top",
    ]
    for _ in range(generator.randint(1, 5)):
        at = generator.randrange(len(text) + 1)
        text = text[:at] + generator.choice(pieces) + text[at + generator.choice([0, 0, 1, 3, 12, 999]) :]
    return text


FUZZED = [
    *TOPS.values(), *SURVEYS.values(), *CHECKSHOTS.values(), "Depth,CPOR,CKHL\n1,20,5\n2,10,1\n",
    "Top,Base,Rock\n1,2,a\n2,3,b\n", "Well,X,Y,KB\nA,500,700,10\n", "Zone,Top,Base\na,1,2\nb,2,3\n",
    "MD,TVD,DX,DY\n0,0,0,0\n5,4,3,0\n10,8,6,0\n",
]  # fmt: skip


@pytest.mark.filterwarnings("error")
def test_damaged_tables_end_in_a_result_or_in_our_own_error(tmp_path):
    generator, outcomes = random.Random(0), set()
    for _ in range(500):
        path = tmp_path / generator.choice(["tops.txt", "dev.txt", "shots.txt", "core.csv", "lith.txt", "a.csv"])
        is_agp = generator.random() < 0.1
        path.write_text(damaged(AGP if is_agp else generator.choice(FUZZED), generator), encoding="utf-8")
        try:
            results = [read_agp(path, FileSettings())] if is_agp else read_tables(path)
        except InputError:
            outcomes.add("refused")
            continue
        outcomes.add("read")
        for table in (table for result in results for table in result.tables.values()):
            assert not np.isinf(table.select_dtypes("number").to_numpy()).any()
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize(
    "text",
    [
        "TVDSS,Time,Vavg\n1000,500,2000\n2000,950,2105\n",
        "TVDSS,Time,Interval velocity (ft/s)\n1000,1000,\n2000,1900,7291\n",
        "1000 500 1000\n2000 950 1900\n",
        "1025 1000 0.5 1.0\n2040 2000 0.95 1.9\n",
    ],
    ids=["average velocity", "interval velocity", "both times", "both depths and both times"],
)
def test_other_columns_settle_whether_times_are_one_way(read, text):
    assert rows(read(text, "checkshots.txt"), "checkshots", "TWT") == [(1000,), (1900,)]


@pytest.mark.parametrize("order", [1, -1])
def test_unheaded_times_in_ms_are_told_from_depths_because_rock_gets_faster(read, order):
    levels = [(500, 540), (1000, 990), (1500, 1380), (2000, 1720), (2500, 2020)]
    text = "".join("{} {}\n".format(*level[::order]) for level in levels)
    assert rows(read(text, "checkshots.txt"), "checkshots", "MD", "TWT") == levels


def test_depths_and_times_over_a_map_are_no_checkshots(read):
    assert rows(read("X,Y,Depth,TWT\n5000,7000,1000,1000\n5020,7000,2000,1700\n"), "checkshots", "TWT")[-1] == (1700,)
    with pytest.raises(InputError, match="cannot be told"):
        read("X,Y,Depth,TWT\n5000,7000,1000,1000\n5500,7000,1020,1015\n")


def test_bearings_by_quadrant_become_azimuths(read):
    text = "MD,Drift,Bearing\n100,1,N10E\n200,2,S 40 E\n300,3,S20.5W\n400,4,N30W\n"
    assert rows(read(text), "survey", "AZIMUTH") == [(10,), (140,), (200.5,), (330,)]


def test_an_unheaded_track_of_positions_is_a_survey(read):
    text = "".join(f"{435000 + 60 * step} 6478000 {80 * step - 25} {100 * step}\n" for step in range(6))
    assert set(rows(read(text), "survey", "INCLINATION", "AZIMUTH")) == {(36.8699, 90)}


@pytest.mark.parametrize(
    ("names", "kind"), [("Sandstone|Shale, grey|Folhelho", "lithology"), ("Bunter Sandstone|Lista|Tor", "tops")]
)
def test_intervals_under_an_unknown_heading_are_lithology_only_if_they_name_rocks(read, names, kind):
    text = "".join(f"{1000 + 10 * row};{1010 + 10 * row};{name}\n" for row, name in enumerate(names.split("|")))
    assert list(read("Top;Base;Description\n" + text)[0].tables) == [kind]
