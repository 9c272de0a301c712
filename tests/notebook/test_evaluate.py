import lasio
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from release_store import unpack_release_field

import petrocore
from petrocore.errors import InputError, SettingsError

SETTINGS = "[pay]\nsw_max = 0.55\n[zones.Reservoir.petrophysics]\nm = 1.95\n[wells.A-1]\nkb_m = 25.0\n"


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    return unpack_release_field(tmp_path_factory.mktemp("notebook"))


@pytest.fixture(scope="module")
def from_file(field):
    return petrocore.evaluate(field / "A-1" / "A-1.las")


@pytest.mark.parametrize(
    "more", ["", '[facies]\nmethod = "clusters"\n[curves.SHEAR]\nmnemonics = ["DTS"]\nunit = "us/m"']
)
def test_it_gives_the_numbers_and_decisions_of_a_run_over_that_well(field, run_stages, tmp_path, more):
    (tmp_path / "petrocore.toml").write_text(SETTINGS + more)
    evaluation = petrocore.evaluate(field / "A-1", tmp_path / "petrocore.toml")
    targets = ["pay", "curves"] if more else ["pay"]
    finished = run_stages(field / "A-1", tmp_path / "out", *targets, config=SETTINGS + more)

    compared = set()
    for stage in ("qc", "facies", "petrophysics", *targets):
        artifact = finished.get("well", stage, "A-1")
        for name, stored in artifact.table("logs").items():
            pd.testing.assert_series_equal(evaluation.logs[name], stored, check_dtype=False, check_exact=True)
            compared.add(name)
        said = evaluation.decisions[evaluation.decisions["stage"] == stage]
        assert list(said["reason"]) == [decision.reason for decision in artifact.record().decisions]
    assert compared == set(evaluation.logs) > {"SW", "PAY", "FACIES"}
    zones = finished.get("well", "pay", "A-1").table("zones").dropna(axis="columns", how="all")
    pd.testing.assert_frame_equal(evaluation.zones[zones.columns], zones, check_dtype=False)


def test_a_lasio_file_and_its_dataframe_give_what_the_path_gives(field, from_file):
    las = lasio.read(field / "A-1" / "A-1.las")
    frame = las.df()
    frame.attrs["units"] = {curve.mnemonic: curve.unit for curve in las.curves}
    for source in (las, frame, frame.reset_index()):
        logs = petrocore.evaluate(source).logs
        pd.testing.assert_frame_equal(logs[["MD", "VSH", "PHIT", "SW"]], from_file.logs[["MD", "VSH", "PHIT", "SW"]])


def test_a_dataframe_in_feet_is_converted(from_file):
    frame = from_file.logs[["MD", "GR", "RHOB"]].rename(columns={"MD": "Depth (ft)"})
    evaluation = petrocore.evaluate(frame, well="B-2")
    np.testing.assert_allclose(evaluation.logs["MD"], from_file.logs["MD"] * 0.3048)
    assert evaluation.well == "B-2"


def test_the_settings_of_a_whole_field_serve_one_of_its_wells(field):
    logs = petrocore.evaluate(field / "A-2" / "A-2.las", field / "petrocore.toml").logs
    np.testing.assert_allclose(logs["TVD"] - logs["TVDSS"], 25)


def test_a_set_rw_gives_archies_saturation(field):
    settings = {"petrophysics": {"rw": 0.04, "saturation_method": "archie"}}
    logs = petrocore.evaluate(field / "A-1" / "A-1.las", settings).logs
    np.testing.assert_allclose(logs["SW"], np.minimum(np.sqrt(0.04 / (logs["PHIT"] ** 2 * logs["RT"])), 1))


def test_nothing_is_written_beside_the_source(field, from_file):
    assert sorted(path.name for path in (field / "A-1").iterdir()) == ["A-1.las", "checkshots.csv", "tops.csv"]


def test_the_plot_has_depth_downwards_and_the_usual_scales(from_file):
    figure = from_file.plot(1600, 1750)
    scales = {axes.get_xlabel(): (axes.get_xscale(), axes.get_xlim()) for axes in figure.axes}
    assert figure.axes[0].get_ylim() == (1750, 1600)
    assert scales["RT (ohm.m)"][0] == "log"
    assert scales["NPHI (fraction)"][1] == (0.45, -0.15)
    assert scales["DT (us/ft)"][1] == (140, 40)
    plt.close(figure)


def test_what_cannot_be_evaluated_says_why(field):
    with pytest.raises(SettingsError, match="several wells: A-1, A-2, A-3"):
        petrocore.evaluate(field)
    assert petrocore.evaluate(field, well="a-3").well == "A-3"
    with pytest.raises(InputError, match="no such file"):
        petrocore.evaluate(field / "A-9.las")
    with pytest.raises(SettingsError, match="Did you mean rw"):
        petrocore.evaluate(field / "A-1", {"petrophysics": {"rww": 1}})
    with pytest.raises(SettingsError, match="no well log"):
        petrocore.evaluate(pd.DataFrame({"apples": [1, 2]}))
