"""Formation evaluation through the real stages, on wells built here from the textbook equations."""

import numpy as np
import pandas as pd
import pytest

from petrocore import petrophysics as p

RW, RMF, STEP = 0.05, 0.2, 0.25
UNITS = {
    "GR": "GAPI",
    "RHOB": "G/C3",
    "NPHI": "V/V",
    "DT": "US/F",
    "RT": "OHMM",
    "RXO": "OHMM",
    "SP": "MV",
    "PEF": "B/E",
}
USUAL = ("GR", "RHOB", "NPHI", "DT", "RT")


def rock(contact=2080.0, m=2.0, matrix=2.65, seed=0):
    """Shale, then a clean reservoir from 2040 to 2120 m with oil above the contact, then shale."""
    depth = np.arange(2000, 2160, STEP) + STEP / 2
    noise = np.random.default_rng(seed).normal(size=(8, depth.size))
    clean = (depth > 2040) & (depth < 2120)
    porosity = np.where(clean, 0.2 + 0.06 * np.sin(depth / 3), 0.12)
    water = np.where(clean & (depth < contact), 0.25, 1)
    flushed, is_sand = water**0.2, matrix == 2.65
    grains = np.where(clean, matrix, 2.65)
    return pd.DataFrame(
        {
            "MD": depth,
            "PHI": porosity,
            "GR": np.where(clean, 20, 120) + noise[0],
            "RHOB": grains * (1 - porosity) + porosity * (flushed + 0.7 * (1 - flushed)) + 0.002 * noise[1],
            "NPHI": np.where(clean, porosity - 0.04 * is_sand, 0.33) + 0.002 * noise[2],
            "DT": np.where(clean, 1 / ((1 - porosity) ** 2 / 55.5 + porosity / 189), 95) + 0.1 * noise[3],
            "RT": RW / porosity**m / water**2 * np.exp(0.01 * noise[4]),
            "RXO": RMF / porosity**m / flushed**2 * np.exp(0.01 * noise[5]),
            "SP": np.where(clean, -84 * np.log10(RMF / RW), 0) + 0.2 * noise[6],
            "PEF": np.where(clean, 1.8 if is_sand else 5.0, 3.2) + 0.02 * noise[7],
        }
    )


class Field:
    def __init__(self, folder, run_stages):
        self.folder, self.run_stages = folder, run_stages

    def add(self, name, logs, curves=USUAL, *, tops=True, header="", units=UNITS):
        well = self.folder / "field" / name
        well.mkdir(parents=True)
        lines = [
            "~V",
            "VERS. 2.0 :",
            "WRAP. NO :",
            "~W",
            f"WELL. {name} :",
            "NULL. -999.25 :",
            "~P",
            header,
            "~C",
            "DEPT.M :",
        ]
        lines += [f"{curve}.{units[curve]} :" for curve in curves]
        values = logs[["MD", *curves]].to_csv(sep=" ", header=False, index=False, na_rep="-999.25", float_format="%.5f")
        (well / "logs.las").write_text("\n".join([*lines, "~A", values]))
        if tops:
            (well / "tops.csv").write_text("Zone,MD (m)\nSeal,2000\nReservoir,2040\nFloor,2120\n")
        return well

    def run(self, config="", **options):
        self.finished = self.run_stages(self.folder / "field", self.folder / "out", "pay", config=config, **options)
        return self

    def logs(self, well="A"):
        return self.finished.get("well", "petrophysics", well).table("logs")

    def zones(self, well="A"):
        return self.finished.get("well", "pay", well).table("zones").set_index("ZONE")

    def picks(self, well="A"):
        zones = (
            self.finished.get("well", "petrophysics", well).document("picks", p.WellParameters).model_dump()["zones"]
        )
        return next(zone for zone in zones if zone["zone"] in ("Reservoir", "Whole well"))

    def decisions(self, name, well="A"):
        return [one for one in self.finished.get("well", "petrophysics", well).record().decisions if one.name == name]

    def outcome(self, stage, well="A"):
        return self.finished.state.subjects("well")[well][stage]


@pytest.fixture
def field(tmp_path, run_stages):
    return Field(tmp_path, run_stages)


@pytest.fixture(scope="module")
def one_well(tmp_path_factory, run_stages):
    field = Field(tmp_path_factory.mktemp("one_well"), run_stages)
    field.add("A", rock(), (*USUAL, "RXO", "SP"))
    return field


TRUTH = rock()
OIL, WET, SHALE = (TRUTH["MD"].between(*span) for span in ((2042, 2078), (2082, 2118), (2125, 2155)))


def test_the_defaults_recover_porosity_saturation_rw_rmf_the_contact_and_pay(one_well):
    logs, picks, zone = one_well.run().logs(), one_well.picks(), one_well.zones().loc["Reservoir"]
    np.testing.assert_allclose(logs["PHIT"][OIL | WET], TRUTH["PHI"][OIL | WET], atol=0.006)
    assert (logs["SW"][OIL].mean(), logs["SXO"][OIL].mean()) == pytest.approx((0.25, 0.25**0.2), rel=0.03)
    assert (picks["rw"], picks["rmf"]) == pytest.approx((RW, RMF), rel=0.03)
    assert logs["PHIE"][SHALE].mean() < 0.005
    assert picks["contact"]["tvd_m"] == pytest.approx(2080, abs=0.3)
    assert (zone["gross_m"], zone["net_m"], zone["pay_m"]) == pytest.approx((80, 80, 40), abs=0.3)
    assert zone["hydrocarbon_column_m"] == pytest.approx(0.75 * TRUTH["PHI"][160:320].sum() * STEP, rel=0.02)
    assert zone["pay_sw_low"] < 0.25 < zone["pay_sw_high"]


@pytest.mark.parametrize(
    "method", ["density", "neutron", "neutron_density_mean", "neutron_density_rms", "neutron_density_by_case", "raymer"]
)
def test_each_porosity_method_can_be_chosen_and_is_right_in_wet_sand(one_well, method):
    logs = one_well.run(f"[petrophysics]\nporosity_method = '{method}'").logs()
    assert set(logs["PHIT_METHOD"][WET]) == {method}
    assert (logs["PHIT"] - TRUTH["PHI"])[WET].mean() == pytest.approx(0, abs=0.006)


def test_wyllie_takes_its_compaction_and_hilchie_factors(one_well):
    config = "porosity_method = 'wyllie'\nshale_slowness = 125\nrw = 0.02\n"
    config += "hydrocarbon_correction = true\nhydrocarbon = 'gas'"
    logs = one_well.run(f"[petrophysics]\n{config}").logs()
    np.testing.assert_allclose(logs["PHI_APPARENT"][OIL], 0.7 * (TRUTH["DT"][OIL] - 55.5) / 133.5 / 1.25, atol=1e-4)


@pytest.mark.parametrize("method", ["clavier", "neutron_density", "minimum"])
def test_each_kind_of_shale_method_tells_sand_from_shale(one_well, method):
    logs = one_well.run(f"[petrophysics]\nshale_method = '{method}'").logs()
    assert logs["VSH"][WET].mean() < 0.03 < 0.9 < logs["VSH"][SHALE].mean()
    assert method == "minimum" or set(logs["VSH_METHOD"]) == {method}


def test_baselines_may_change_with_depth(one_well):
    logs = one_well.run("[petrophysics]\ngr_clean = 10\ngr_shale = [[2000, 130], [2160, 290]]").logs()
    np.testing.assert_allclose(logs["VSH"], (TRUTH["GR"] - 10) / (120 + TRUTH["MD"] - 2000), atol=1e-5)


def test_a_set_baseline_beyond_the_picked_one_fails_with_the_remedy(one_well):
    assert "Set both" in one_well.run("[petrophysics]\ngr_clean = 150").outcome("petrophysics").reason


@pytest.mark.parametrize(
    ("method", "equation"), [("simandoux", p.simandoux_saturation), ("indonesia", p.indonesia_saturation)]
)
def test_the_shaly_equations_take_effective_porosity_and_say_so(one_well, method, equation):
    config = f"[petrophysics]\nsaturation_method = '{method}'\nrw = 0.05\nshale_resistivity = 3\ngr_clean = 0"
    logs = one_well.run(config).logs()[OIL]
    expected = equation(TRUTH["RT"][OIL], logs["PHIE"], logs["VSH"], rw=0.05, shale_resistivity=3.0)
    np.testing.assert_allclose(logs["SW"], expected, rtol=1e-4)
    assert set(logs["SW_POROSITY"]) == {"PHIE"} == {one_well.zones().loc["Reservoir", "sw_porosity"]}


def test_the_narrowest_table_wins_and_the_decision_names_it(one_well):
    one_well.run("""
        petrophysics = { matrix_density = 2.60, facies.sand = { matrix_density = 2.7, n = 3 } }
        wells.A.zones.reservoir.petrophysics.matrix_density = 2.68
    """)
    density, picks = one_well.logs()["MATRIX_DENSITY"], one_well.picks()
    assert (set(density[WET]), set(density[SHALE]), picks["n"]) == ({2.68}, {2.60}, 3)
    reasons = {one.value: one.reason for one in one_well.decisions("matrix_density")}
    assert reasons[2.68] == 'set in [wells."A".zones."reservoir".petrophysics]; in Reservoir'


def test_values_for_a_facies_that_no_well_has_are_warned_of(one_well):
    finished = one_well.run("[petrophysics.facies.snad]\nm = 1.8").finished
    assert any(
        one.warning and "snad" in one.name for one in finished.get("field", "field_parameters").record().decisions
    )


def test_rw_measured_at_the_surface_is_carried_down(one_well):
    config = "rw = 0.1\nrw_temperature_c = 20\nsurface_temperature_c = 10\ntemperature_gradient_c_per_km = 25"
    logs = one_well.run(f"[petrophysics]\n{config}").logs()
    np.testing.assert_allclose(logs["RW"], 0.1 * 41.5 / (10 + 0.025 * logs["MD"] + 21.5), rtol=1e-6)


def test_a_set_rw_that_the_water_leg_contradicts_is_warned_of(one_well):
    (warning,) = one_well.run("[petrophysics]\nrw = 0.15").decisions("lowest Rwa")
    assert (warning.value, warning.warning) == (pytest.approx(RW, rel=0.03), True)


def test_rw_comes_from_sp_when_asked_and_falls_back_aloud_without_rmf(one_well):
    picks = one_well.run(f"[petrophysics]\nrw_method = 'sp'\nrmf = {RMF}").picks()
    assert picks["rw"] == pytest.approx(RW, rel=0.05)
    assert any("SP" in one.reason for one in one_well.decisions("rw"))
    assert one_well.run("[petrophysics]\nrw_method = 'sp'").decisions("rw_method")[0].warning


def test_a_new_cut_off_recomputes_only_pay(one_well):
    one_well.run().run("[pay]\nphie_min = 0.2")
    assert [one_well.outcome(stage).state for stage in ("picks", "petrophysics", "pay")] == ["cached", "cached", "done"]
    expected = (TRUTH["PHI"][160:320] >= 0.2).sum() * STEP
    zone = one_well.zones().loc["Reservoir"]
    assert zone["pay_m"] == pytest.approx(expected, abs=1.5)
    assert zone["pay_low_m"] < zone["pay_m"] < zone["pay_high_m"]
    assert zone["matters_most"] == "matrix_density"


def test_with_one_uncertain_parameter_low_and_high_are_its_own_percentiles(one_well):
    fixed = ("gr_clean", "gr_shale", "matrix_density", "shale_porosity", "m", "n")
    config = "[petrophysics]\nrw = 0.05\n[pay]\nrw_uncertainty = 0.4\n" + "".join(
        f"{key}_uncertainty = 0\n" for key in fixed
    )
    zone = one_well.run(config).zones().loc["Reservoir"]
    swing = np.exp(1.2816 * 0.4 / 2)
    assert (zone["pay_sw_low"], zone["pay_sw_high"]) == pytest.approx(
        (zone["pay_sw"] / swing, zone["pay_sw"] * swing), rel=0.01
    )


def test_a_pickett_fit_gives_m_too(field):
    field.add("A", rock(m=2.3))
    picks = field.run("[petrophysics]\nrw_method = 'pickett'").picks()
    assert (picks["m"], picks["rw"]) == pytest.approx((2.3, RW), rel=0.05)


def test_a_well_with_no_water_leg_borrows_rw_but_never_from_a_blind_well(field):
    field.add("A", rock(contact=2200))
    field.add("B", rock(contact=0, seed=1))
    picks = field.run().picks()
    assert (picks["origins"]["rw"], picks["rw"]) == ("borrowed", pytest.approx(RW, rel=0.03))
    assert field.zones().loc["Reservoir", "pay_m"] == pytest.approx(80, abs=0.3)

    zone = field.run("[wells.B]\nblind = true").zones().loc["Reservoir"]
    assert zone["rw_origin"] == "assumed"
    assert any(one.warning and one.origin == "assumed" for one in field.decisions("rw"))


def test_each_depth_takes_the_best_log_it_has(field):
    logs = rock(contact=0)
    logs.loc[logs["MD"] > 2080, "RHOB"] = logs.loc[logs["MD"] > 2100, "DT"] = np.nan
    field.add("A", logs)
    found = field.run().logs().set_index("MD")
    assert found["PHIT_METHOD"][[2060.125, 2090.125, 2110.125]].tolist() == ["density", "raymer", "neutron"]
    assert np.abs(found["PHIT"].to_numpy() - logs["PHI"])[WET].max() < 0.015


def test_gas_is_noticed_and_does_not_inflate_porosity(field):
    logs = rock()
    logs.loc[OIL, "RHOB"] = 2.65 * (1 - logs["PHI"]) + 0.65 * logs["PHI"] + (logs["GR"] - 20) / 1000
    logs.loc[OIL, "NPHI"] = 0.6 * logs["PHI"] - 0.04
    field.add("A", logs)
    assert (field.run().logs()["PHIT"] - logs["PHI"])[OIL].mean() == pytest.approx(0, abs=0.012)


@pytest.mark.parametrize(
    "reading",
    [
        {"RHOB": 1.45, "NPHI": 0.55, "DT": 130, "RT": 100},
        {"RHOB": 1.9, "NPHI": 0.7, "DT": 130, "RT": 3},
        {"RHOB": 2.25, "NPHI": 0.06, "DT": 61, "RT": 7},
    ],
    ids=["coal", "wet clay with a low gamma ray", "tight rock with the density pad off the wall"],
)
def test_rock_that_only_reads_like_oil_is_not_pay(field, reading):
    logs = rock(contact=0)
    bed = logs["MD"].between(2060, 2066).astype(float).rolling(3, center=True, min_periods=1).mean()
    for curve, value in reading.items():
        logs[curve] = logs[curve] ** (1 - bed) * (value * (1 + (logs["GR"] - 20) / 500)) ** bed
    field.add("A", logs)
    assert field.run().zones().loc["Reservoir", "pay_m"] <= 0.5


def test_a_radioactive_sand_is_warned_of_and_neutron_and_density_recover_it(field):
    logs = rock()
    logs.loc[WET, "GR"] += 60
    field.add("A", logs)
    assert field.run().decisions("metres of possible radioactive sand")[0].warning
    zone = field.run("[zones.Reservoir.petrophysics]\nshale_method = 'neutron_density'").zones().loc["Reservoir"]
    assert zone["net_m"] == pytest.approx(80, abs=0.5)


def test_a_radioactive_sand_too_resistive_for_its_shale_is_pay_unless_a_method_is_named(field):
    logs = rock()
    logs.loc[OIL, ["GR", "RT"]] *= [4, 8]
    field.add("A", logs)
    assert field.run().zones().loc["Reservoir", "pay_m"] == pytest.approx(40, abs=0.5)
    assert field.run("[petrophysics]\nshale_method = 'linear'").zones().loc["Reservoir", "pay_m"] < 5


def test_a_quiet_limestone_does_not_make_a_feldspathic_sand_shaly(field):
    logs = rock()
    logs["GR"] += 45 * (logs["GR"] < 50)
    limestone = logs["MD"] > 2140
    logs.loc[limestone, ["GR", "RHOB", "NPHI"]] += [-105, 0.15, -0.27]
    field.add("A", logs)
    assert field.run().logs()["VSH"][WET].mean() < 0.15


def test_a_doubted_density_is_still_a_ceiling_for_the_sonic(field):
    logs = rock(contact=0).assign(DRHO=lambda logs: np.where(WET, 0.2, 0) + logs["GR"] / 1e4)
    logs.loc[WET, "DT"] += 20
    field.add("A", logs, (*USUAL, "DRHO"), units=UNITS | {"DRHO": "G/C3"})
    found = field.run().logs()[WET]
    np.testing.assert_allclose(found["PHIT"], logs["PHI"][WET], atol=0.006)
    assert set(found["PHIT_METHOD"]) == {"density_doubtful"}


def test_sp_stands_in_for_a_missing_gamma_ray_and_the_pay_is_called_doubtful(field):
    field.add("A", rock().assign(SP=lambda logs: logs["SP"] + 300), ("SP", "DT", "RT"))
    zone = field.run().zones().loc["Reservoir"]
    assert (zone["net_m"], zone["pay_m"], zone["pay_doubtful"]) == pytest.approx((80, 40, 1), abs=0.5)
    assert field.decisions("shale volume by sp")[0].warning
    assert any(one.warning for one in field.finished.get("well", "pay", "A").record().decisions)
    lithology = field.finished.get("well", "facies", "A").table("logs")["LITHOLOGY"]
    assert (set(lithology[WET]), set(lithology[SHALE])) == ({"sand"}, {"shale"})


def test_a_set_rw_that_shows_oil_in_the_shale_makes_its_pay_doubtful(one_well):
    assert one_well.run("[petrophysics]\nrw = 0.005").zones().loc["Reservoir", "pay_rw_doubtful"] == 1
    assert one_well.run("[petrophysics]\nrw = 0.05").zones().loc["Reservoir", "pay_doubtful"] == 0


def test_archie_by_name_is_the_plain_equation_even_in_shale(one_well):
    logs = one_well.run("[petrophysics]\nsaturation_method = 'archie'\nrw = 0.02").logs()
    np.testing.assert_allclose(logs["SW"], np.sqrt(0.02 / logs["PHIT"] ** 2 / TRUTH["RT"]), rtol=1e-4)


def test_salt_is_not_pay_to_a_model_that_never_saw_any(field):
    logs = rock().assign(LITH=lambda logs: (logs["GR"] > 50).astype(int))
    field.add("A", logs, (*USUAL, "LITH"), units=UNITS | {"LITH": ""})
    logs.loc[OIL | WET, ["RHOB", "NPHI", "DT", "RT"]] = np.outer(1 + logs["GR"][OIL | WET] / 1e4, [2.04, 0.01, 67, 900])
    field.add("B", logs)
    assert field.run("[facies]\nlabels = 'LITH'\nvalidation_folds = 0").zones("B").loc["Reservoir", "pay_m"] < 5


def test_a_zone_takes_its_own_cut_offs(one_well):
    zones = one_well.run("[zones.Reservoir.pay]\nsw_max = 1").zones()
    assert zones["pay_m"].tolist() == pytest.approx([0, 80, 0], abs=0.3)


def test_a_limestone_takes_calcite_and_is_not_stretched_into_shale(field):
    logs = rock(contact=0, matrix=2.71)[lambda logs: logs["MD"].between(2042, 2118)]
    field.add("A", logs, (*USUAL, "PEF"), tops=False)
    found = field.run().logs()
    assert found["VSH"].max() < 0.1
    np.testing.assert_allclose(found["PHIT"], logs["PHI"], atol=0.006)
    assert [(one.origin, one.warning) for one in field.decisions("gr_shale")] == [("assumed", True)]
    assert field.zones().index.tolist() == ["Whole well"]


def test_unknown_net_and_pay_are_missing_and_zones_say_how_much_is_known(field):
    partial = rock()
    partial.loc[partial["MD"] < 2060, "RT"] = np.nan
    field.add("A", rock(), ["GR"])
    field.add("B", rock(), ["GR", "RHOB"])
    field.add("C", partial)
    gamma_only, no_resistivity, partly = (field.run().zones(well).loc["Reservoir"] for well in "ABC")
    assert gamma_only[["net_m", "pay_m"]].isna().all()
    assert (no_resistivity["net_m"], no_resistivity["pay_evaluated"]) == pytest.approx((80, 0), abs=0.3)
    assert np.isnan(no_resistivity["pay_m"])
    assert (partly["pay_m"], partly["pay_evaluated"]) == pytest.approx((20, 0.75), rel=0.02)


def test_vertical_thickness_follows_the_hole(field):
    well = field.add("A", rock())
    (well / "survey.csv").write_text("MD (m),Inclination,Azimuth\n0,0,0\n500,30,0\n1000,60,0\n1500,60,0\n2200,60,0\n")
    zone = field.run().zones().loc["Reservoir"]
    assert (zone["gross_vertical_m"], zone["pay_vertical_m"]) == pytest.approx((40, 20), abs=0.2)


def test_the_header_gives_temperature_and_rmf(field):
    header = "BHT.DEGC 106.4 :\nRMF.OHMM 0.6 :\nMFT.DEGC 20 :"
    field.add("A", rock(), (*USUAL, "RXO"), header=header)
    last = field.run().logs().iloc[-1]
    assert (last["TEMPERATURE"], last["RMF"]) == pytest.approx((106.4, 0.6 * 41.5 / 127.9), rel=0.005)


def test_arrival_times_give_porosity(field):
    logs = rock(contact=0).assign(TT_NEAR=lambda logs: 60 + 3 * logs["DT"], TT_FAR=lambda logs: 60 + 5 * logs["DT"])
    field.add("A", logs, ["GR", "TT_NEAR", "TT_FAR"], units=UNITS | {"TT_NEAR": "US", "TT_FAR": "US"})
    found = field.run("[petrophysics]\nreceiver_spacing_ft = 2").logs()
    assert (found["PHIT"] - logs["PHI"])[WET].mean() == pytest.approx(0, abs=0.005)


def test_core_gives_permeability_to_the_field_and_described_beds_get_their_means(field):
    from petrocore.report.parts.petrophysics import field_parts

    well, plugs = field.add("A", rock()), TRUTH[OIL | WET].iloc[::5]
    field.add("B", rock(seed=1))
    core = {
        "Depth (m)": plugs["MD"] - 2,
        "Porosity (%)": 100 * plugs["PHI"],
        "Permeability (mD)": 10 ** (15 * plugs["PHI"] - 1),
    }
    pd.DataFrame(core).to_csv(well / "core.csv", index=False)
    (well / "lithology.csv").write_text("Top (m),Base (m),Lithology\n2000,2040,shale\n2040,2120,sandstone\n")
    finished = field.run("[wells.A.petrophysics]\ncore_shift_m = 2").finished

    other = field.logs("B")[WET]
    np.testing.assert_allclose(np.log10(other["PERM"]), 15 * TRUTH["PHI"][WET] - 1, atol=0.2)
    assert finished.get("well", "petrophysics", "A").document("picks", p.WellParameters).core.porosity.rmse < 0.004
    shale, sand = finished.get("well", "pay", "A").table("beds").to_dict("records")
    assert (shale["phi_apparent"], shale["phie"], sand["vsh"]) == pytest.approx((0.12, 0, 0), abs=0.025)
    assert (shale["porosity_class"], shale["source"]) == ("0-5 %", "described")
    water, against_core = field_parts(finished)
    assert "picked" in water.verdict.text
    assert f"{len(plugs)} plugs" in against_core.verdict.text


def test_tight_wet_limestone_shows_no_oil_unless_the_plain_equation_is_asked_for(tmp_path, run_stages):
    logs = rock(contact=0, matrix=2.71)
    clean = logs["GR"] < 50
    # 5 % porosity, where Shell's relation gives m = 1.87 + 0.019 / 0.05.
    logs.loc[clean, ["RHOB", "NPHI", "RT"]] = np.outer(
        1 + 1e-3 * np.sin(np.arange(clean.sum())), [2.71 - 0.05 * 1.71, 0.05, RW / 0.05**2.25]
    )
    Field(tmp_path, run_stages).add("A", logs, ("GR", "RHOB", "NPHI", "RT", "PEF"))

    def saturation(setting):
        finished = run_stages(
            tmp_path / "field", tmp_path / "out", "petrophysics", config=f"[petrophysics]\nrw = {RW}\n{setting}"
        )
        return finished.get("well", "petrophysics", "A").table("logs")["SW"][clean].median()

    assert saturation("") == pytest.approx(1, abs=0.04)
    assert saturation("saturation_method = 'archie'") == pytest.approx(0.05**0.125, abs=0.03)
