import numpy as np
import pandas as pd
import pytest

from petrocore.facies import classify_by_rule, merge_thin_beds, sand_bodies, shale_line
from petrocore.qc import Flag
from petrocore.settings.facies import FaciesSettings

# Chart-book readings: gamma-ray index, RHOB, NPHI in limestone units, PEF, DT, RT.
ROCKS = {
    "sand": (0.05, 2.32, 0.16, 1.8, 82, 2),
    "shaly sand": (0.42, 2.40, 0.24, 2.4, 85, 2),
    "shale": (0.95, 2.45, 0.36, 3.4, 100, 1.5),
    "marl": (0.42, 2.52, 0.20, 4.3, 78, 3),
    "limestone": (0.03, 2.54, 0.10, 5.0, 62, 20),
    "dolomite": (0.05, 2.72, 0.12, 3.1, 55, 30),
    "coal": (0.1, 1.4, 0.55, 0.2, 130, 200),
    "anhydrite": (0.0, 2.98, -0.01, 5.05, 50, 2000),
    "halite": (0.0, 2.04, -0.02, 4.65, 67, 2000),
}


def well_of(*beds, rows=40):
    readings = [ROCKS.get(bed, bed) for bed in beds]
    logs = pd.DataFrame(np.repeat(readings, rows, axis=0), columns=["IGR", "RHOB", "NPHI", "PEF", "DT", "RT"])
    return logs.assign(MD=2000 + 0.25 * np.arange(len(logs)))


def by_rule(logs, rows=40, **keys):
    return classify_by_rule(logs, logs["IGR"].to_numpy(), FaciesSettings(**keys))[0][rows // 2 :: rows].tolist()


def test_each_chart_book_rock_is_named():
    assert by_rule(well_of(*ROCKS)) == list(ROCKS)


@pytest.mark.parametrize("rock", [rock for rock in ROCKS if rock != "marl"])
def test_without_pef_density_and_neutron_name_the_rock(rock):
    assert by_rule(well_of("shale", rock, "shale").drop(columns="PEF"))[1] == rock


def test_without_pef_marl_is_told_by_the_limestone_around_it():
    assert by_rule(well_of("limestone", "marl", "limestone").drop(columns="PEF"))[1] == "marl"


def test_pef_in_barite_mud_is_not_believed():
    logs = well_of("sand", "limestone").assign(PEF=9.0, PEF_FLAG=int(Flag.BARITE))
    assert by_rule(logs) == ["sand", "limestone"]
    assert set(classify_by_rule(logs, logs["IGR"].to_numpy())[1]) == {"rules: GR, RHOB, NPHI"}


def test_a_gamma_ray_alone_gives_three_facies_and_a_setting_names_the_clean_one():
    logs = well_of("limestone", "marl", "shale")[["MD", "IGR"]]
    assert by_rule(logs) == ["sand", "shaly sand", "shale"]
    assert by_rule(logs, clean_lithology="limestone") == ["limestone", "marl", "shale"]


def test_clean_rock_above_the_first_density_takes_after_the_rest_of_its_unit():
    logs = well_of("sand", "shale", "limestone", "limestone", "limestone")
    logs.loc[:119, ["RHOB", "NPHI", "PEF", "DT"]] = np.nan
    assert by_rule(logs) == ["sand", "shale", "limestone", "limestone", "limestone"]


def test_without_a_gamma_ray_density_and_neutron_find_shale_and_nothing_finds_nothing():
    logs = well_of("sand", "shale", "limestone").assign(IGR=np.nan)
    assert by_rule(logs) == ["sand", "shale", "limestone"]
    assert by_rule(logs[["MD", "IGR", "RT"]]) == [None] * 3


def test_look_alikes_are_not_mistaken():
    gas_sand, mica_sand, young_mud = (
        (0.02, 2.05, 0.04, 1.7, 105, 200),
        (0.9, 2.3, 0.2, 2, 85, 2),
        (0.8, 1.8, 0.55, 2.5, 165, 1),
    )
    assert by_rule(well_of("shale", gas_sand, mica_sand)) == ["shale", "sand", "shaly sand"]
    assert by_rule(well_of(young_mud, young_mud)) == ["shale", "shale"]


def test_a_washout_is_not_coal():
    logs = well_of("shale", (0.7, 1.5, 0.6, 1.5, 120, 0.8), "shale")
    assert by_rule(logs.assign(RHOB_FLAG=np.repeat([0, int(Flag.BAD_HOLE), 0], 40)))[1] == "shale"


def test_the_shale_line_follows_the_shale_and_bridges_thick_sand():
    depth = np.arange(0, 2000.0)
    gamma = np.select([depth < 700, depth < 1300], [70.0, 20.0], 140.0)
    line = shale_line(pd.DataFrame({"MD": depth, "GR": gamma}), clean=20, shale=140)
    assert line[[200, 1800]].tolist() == [70, 140]
    assert 70 < line[1000] < 140


def merged(text, minimum, depth=None):
    names = np.array([None if letter == " " else letter for letter in text], dtype=object)
    depth = np.arange(len(text), dtype=float) if depth is None else np.array(depth)
    return "".join(name or " " for name in names[merge_thin_beds(depth, names, minimum)])


@pytest.mark.parametrize(
    ("before", "minimum", "after"),
    [
        ("aaaabaaaa", 2, "aaaaaaaaa"),
        ("aaabccccc", 2, "aaacccccc"),
        ("aaabbaaaa", 2, "aaabbaaaa"),
        ("aaa b aaa", 2, "aaa b aaa"),
        ("ababab", 0, "ababab"),
        ("b", 5, "b"),
    ],
)
def test_thin_beds_join_their_thicker_neighbour(before, minimum, after):
    assert merged(before, minimum) == after


def test_thickness_is_in_metres_not_samples():
    assert merged("aabbbaaca", 1, [0, 1, 1.1, 1.2, 1.3, 1.4, 3, 5, 7]) == "aaaaaaaca"


def test_no_bed_is_left_thinner_than_the_minimum():
    text = "".join(np.random.default_rng(0).choice(list("abc"), 2000))
    beds = pd.Series(list(merged(text, 4)))
    assert beds.groupby((beds != beds.shift()).cumsum()).size().min() >= 4


@pytest.mark.parametrize(("top", "base", "shape"), [(0.1, 0.1, "cylinder"), (0.5, 0.05, "bell"), (0.05, 0.5, "funnel")])
@pytest.mark.parametrize(("teeth", "texture"), [(0, "smooth"), (0.15, "serrated")])
def test_sand_bodies_get_their_shape_and_texture(top, base, shape, teeth, texture):
    depth = np.arange(0, 30, 0.1)
    lithology = np.repeat(np.array(["shale", "sand", "shale"], dtype=object), 100)
    lithology[150:153] = "limestone"
    index = np.r_[np.ones(100), np.linspace(top, base, 100) + teeth * np.sin(depth[:100] * 5), np.ones(100)]
    (body,) = sand_bodies(depth, depth / 2, lithology, index).to_dict("records")
    assert (body["SHAPE"], body["TEXTURE"]) == (shape, texture)
    assert (body["BASE"] - body["TOP"], body["VERTICAL_THICKNESS"]) == pytest.approx((10, 5))
    climbing = {"bell": "funnel", "funnel": "bell"}.get(shape, shape)
    assert sand_bodies(depth, -depth / 2, lithology, index)["SHAPE"].tolist() == [climbing]
