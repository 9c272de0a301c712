"""The field is checked against physics and against other people's readers."""

import lasio
import numpy as np
import pandas as pd
import pytest
import segyio

from petrocore.demo import synthetic_field, write_demo
from petrocore.errors import SettingsError
from petrocore.settings.load import load_settings


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("demo")


@pytest.fixture(scope="module")
def field(folder):
    return write_demo(folder)


def trace_at(field, cube, well):
    geometry, truth = field.seismic.geometry, well.truth.iloc[-1]
    return cube.reshape(len(geometry), -1)[np.hypot(geometry["X"] - truth["X"], geometry["Y"] - truth["Y"]).argmin()]


def test_a_seed_gives_the_same_well_whatever_else_is_made_and_another_seed_does_not(field):
    same, other = (synthetic_field(seed, wells=1, seismic=False) for seed in (0, 1))
    pd.testing.assert_frame_equal(same.wells["SYN-1"].logs, field.wells["SYN-1"].logs)
    assert other.parameters.rw != same.parameters.rw


def test_the_logs_obey_the_textbook_in_clean_wet_sand(field):
    well = field.wells["SYN-1"]
    wet = (well.truth["LITHOLOGY"] == "sand") & (well.truth["VSH"] < 0.1) & (well.truth["FLUID"] == "water")
    logs, truth = well.logs[wet], well.truth[wet]
    assert ((2.65 - logs["RHOB"]) / 1.65 - truth["PHIT"]).median() == pytest.approx(0, abs=0.015)
    assert (logs["RT"] * truth["PHIT"] ** 2 / truth["RW"]).median() == pytest.approx(1, abs=0.25)
    assert (truth["VS"] / (0.804 * truth["VP"] - 856)).median() == pytest.approx(1, abs=0.08)


def test_gas_lies_on_oil_on_water_and_crosses_the_neutron_over_the_density(field):
    well = field.wells["SYN-1"]
    sand = well.truth[(well.truth["ZONE"] == "Sandstone") & well.truth["NET"]]
    depths = sand.groupby("FLUID")["TVDSS"]
    assert depths.max()["gas"] <= field.parameters.gas_oil_contact <= depths.min()["oil"]
    assert depths.max()["oil"] <= field.parameters.oil_water_contact < depths.max()["water"]
    crossover = ((2.71 - well.logs["RHOB"]) / 1.71 - well.logs["NPHI"]).groupby(sand["FLUID"]).median()
    assert crossover["gas"] > crossover["water"] + 0.05


def test_only_the_reservoirs_have_pay_and_a_slanted_hole_sees_more_of_it(field):
    pay = field.zones[field.zones["pay_md"] > 0]
    assert set(pay["ZONE"]) == {"Sandstone", "Carbonate"}
    slanted = pay[pay["WELL"] == "SYN-2"]
    assert list(slanted["pay_tvd"] / slanted["pay_md"]) == pytest.approx([np.cos(np.radians(20))] * 2)


def test_check_shots_drift_a_little_from_the_integrated_sonic(field):
    well = field.wells["SYN-1"]
    shots = well.checkshots[well.checkshots["MD"].between(*well.logs.dropna()["MD"].iloc[[0, -1]])]
    sonic = np.interp(shots["MD"], well.logs["MD"], np.nancumsum(well.logs["DT"]) / 1000)  # Half a foot, both ways.
    assert 1 < np.ptp(shots["TWT"]) / np.ptp(sonic) < 1.025


def test_the_wells_and_the_cubes_are_of_one_earth(field):
    seismic, well = field.seismic, field.wells["SYN-8"]
    edges = np.append(seismic.times_ms - 2, seismic.times_ms[-1] + 2)
    logged = well.truth["AI"].groupby(pd.cut(well.truth["TWT"], edges), observed=False).mean().to_numpy()[:225]
    assert np.corrcoef(logged, trace_at(field, seismic.impedance, well)[:225])[0, 1] > 0.97
    synthetic = np.convolve(np.gradient(np.log(logged)) / 2, seismic.wavelet, "same")
    recorded = trace_at(field, seismic.amplitude, well)[:225]
    assert 0.75 < np.corrcoef(synthetic, recorded)[0, 1] < 0.98
    assert recorded.std() / synthetic.std() == pytest.approx(1, abs=0.3)
    top = well.truth["TWT"][well.truth["ZONE"] == "Carbonate"].min()
    assert trace_at(field, seismic.horizons["Carbonate"], well)[0] == pytest.approx(top, abs=2.5)


def test_the_files_hold_the_field_in_their_own_units(field, folder):
    in_feet, in_si = (lasio.read(folder / f"wells/{name}/{name}.las") for name in ("SYN-2", "SYN-3"))
    np.testing.assert_allclose(in_feet.index * 0.3048, field.wells["SYN-2"].logs["MD"], atol=1e-3)
    np.testing.assert_allclose(in_si["DTCO"] * 0.3048, field.wells["SYN-3"].logs["DT"], atol=1e-3)
    np.testing.assert_allclose(segyio.tools.cube(folder / "truth/impedance.sgy"), field.seismic.impedance, rtol=1e-6)
    assert [name for name, well in load_settings(folder / "petrocore.toml").wells.items() if well.blind] == ["SYN-8"]


def test_only_an_earlier_demo_is_overwritten(tmp_path):
    for seed in (0, 1):
        write_demo(tmp_path, seed, wells=1, seismic=False)
    (tmp_path / "petrocore.toml").write_text("# Mine\n")
    with pytest.raises(SettingsError, match="holds other files"):
        write_demo(tmp_path, wells=1, seismic=False)
    assert (tmp_path / "petrocore.toml").read_text() == "# Mine\n"
