"""A user's own checks, curves and stages, on real files."""

import textwrap

import numpy as np
import pandas as pd
import pytest

from benchmarks.harness import run_stages
from flows.cli import main
from petrocore.engine.explain import explain_curve
from petrocore.errors import SettingsError
from petrocore.formats import write_las
from petrocore.settings.load import load_settings

DEPTH = np.arange(1000, 1100, 0.5)
SAND = (DEPTH >= 1040) & (DEPTH < 1070)

STAGE = '''
import pandas as pd
from petrocore.extensions import Column, Output, Table, well_task

BULK_WATER = Table("logs", (Column("MD", "m"), Column("BVW", "fraction", physical=(0, 1))), result="logs")

@well_task(needs=["petrophysics"], writes=[BULK_WATER])
def bulk_water(context):
    """Bulk volume of water."""
    logs = context.input("petrophysics").table("logs")
    volume = logs["PHIT"] * logs["SW"] * context.parameters.get("scale", 1)
    return Output({BULK_WATER: pd.DataFrame({"MD": logs["MD"], "BVW": volume})})
'''
NAMES_THE_FILE = '[[stages]]\nfile = "mine.py"\n'


@pytest.fixture
def field(tmp_path):
    """Sand of 20 % porosity in well A, which has carbon in per cent, and of 30 % in B, which has no resistivity."""
    folder = tmp_path / "field"
    folder.mkdir()
    ripple = 0.001 * np.sin(DEPTH * 7)
    for well, porosity, extra in (("A", 0.2, {"RT": 10 + ripple, "CARB": 3 + ripple}), ("B", 0.3, {})):
        density = np.where(SAND, 2.65 - 1.65 * porosity, 2.5) + ripple
        logs = pd.DataFrame({"MD": DEPTH, "GR": np.where(SAND, 20, 120) + ripple, "RHOB": density, **extra})
        units = {"MD": "m", "GR": "API", "RHOB": "g/cm3", "RT": "ohm.m", "CARB": "%"}
        write_las(folder / f"{well}.las", logs, well, units=units)
    (folder / "mine.py").write_text(STAGE)
    return folder


def run(field, config, *stages):
    return run_stages(field, field.parent / "out", *stages, config=textwrap.dedent(config), gated=True)


def states(finished, stage):
    return {well: stages[stage].state for well, stages in finished.state.wells.items()}


POROSITY_CHECK = """
[[checks]]
table = "petrophysics.logs"
expectation = "expect_column_values_to_be_between"
column = "PHIT"
max_value = 0.25
"""


def test_a_critical_check_fails_only_the_well_that_breaks_it_and_says_where(field):
    finished = run(field, POROSITY_CHECK, "pay")
    assert states(finished, "petrophysics") == {"A": "done", "B": "failed"}
    assert states(finished, "pay") == {"A": "done", "B": "skipped"}
    reason = finished.state.wells["B"]["petrophysics"].reason
    assert f"max_value=0.25) fails in {SAND.sum()} of {DEPTH.size} rows" in reason
    assert "at MD 1040 m" in reason


def test_a_new_check_gates_a_stored_artifact_again_and_no_other(field):
    before = run(field, "", "pay").state.wells["B"]["petrophysics"].warnings
    finished = run(field, POROSITY_CHECK + 'severity = "warning"', "pay")
    assert finished.state.wells["B"]["petrophysics"].warnings == before + 1
    computed = {stage for _, _, stage, outcome in finished.state.outcomes() if outcome.state == "done"}
    assert computed == {"petrophysics"}


def test_status_shows_a_check_that_warned(field, capsys):
    run(field, POROSITY_CHECK + 'severity = "warning"', "petrophysics")
    assert main(["status", str(field.parent / "out")]) == 0
    assert "B, petrophysics: Table logs: expect_column_values_to_be_between" in capsys.readouterr().out


def test_a_curve_that_a_well_lacks_is_checked_as_one_without_values(field):
    check = '[[checks]]\ntable = "petrophysics.logs"\ncolumn = "SW"\nexpectation = '
    in_range = run(field, check + '"expect_column_values_to_be_between"\nmax_value = 1', "petrophysics")
    assert states(in_range, "petrophysics") == {"A": "done", "B": "done"}
    present = run(field, check + '"expect_column_values_to_not_be_null"', "petrophysics")
    assert states(present, "petrophysics") == {"A": "done", "B": "failed"}


def test_a_check_of_a_whole_column_gives_the_value_that_it_saw(field):
    config = POROSITY_CHECK.replace("values_to_be", "max_to_be")
    assert "fails: it is 0.30" in run(field, config, "petrophysics").state.wells["B"]["petrophysics"].reason


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("petrophysics.logs", "petrophysic.log", "Write STAGE.TABLE; the nearest are petrophysics.logs"),
        ("to_be_between", "to_be_betwen", "Did you mean expect_column_values_to_be_between"),
        ("max_value", "maximum", "maximum: extra fields not permitted"),
        ("PHIT", "PHIX", "no column PHIX"),
    ],
)
def test_a_check_that_could_never_run_is_refused_before_anything_runs(field, right, wrong, message):
    with pytest.raises(SettingsError, match=rf"\[\[checks\]\] number 1: .*{message}"):
        run(field, POROSITY_CHECK.replace(right, wrong))
    assert not (field.parent / "out" / "artifacts" / "stages").exists()


CARBON = '[curves.TOC]\nmnemonics = ["CARB"]\nunit = "fraction"\n'


def test_an_own_curve_reaches_the_results_in_the_unit_asked_for(field):
    finished = run(field, CARBON)
    assert states(finished, "curves") == {"A": "done", "B": "skipped"}
    np.testing.assert_allclose(finished.get("well", "results", "A").table("logs")["TOC"], 0.03, atol=2e-5)
    assert finished.get("well", "results", "B").table("logs")["TOC"].isna().all()
    assert "TOC = CARB" in str(explain_curve(finished.store, "A", "TOC"))


@pytest.mark.parametrize(
    ("config", "message"),
    [(CARBON + "max = 0.02", "TOC is outside"), (CARBON.replace("fraction", "mg/g"), "cannot convert to mg/g")],
)
def test_an_own_curve_out_of_range_or_in_another_unit_fails_its_stage(field, config, message):
    assert message in run(field, config, "curves").state.wells["A"]["curves"].reason


def test_an_own_curve_cannot_take_the_name_of_one_of_ours(field):
    with pytest.raises(SettingsError, match="curve called PHIT already"):
        run(field, "[curves.PHIT]")


def test_an_own_stage_joins_the_logs_and_its_fault_names_its_line(field):
    finished = run(field, NAMES_THE_FILE)
    logs = finished.get("well", "results", "A").table("logs")
    np.testing.assert_allclose(logs["BVW"], logs["PHIT"] * logs["SW"])
    assert logs["BVW"].notna().all()
    assert "mine.py, line 11: KeyError: 'SW'" in finished.state.wells["B"]["bulk_water"].reason
    assert states(finished, "results") == {"A": "done", "B": "done"}


def test_an_own_stage_is_computed_again_when_its_code_or_parameters_change(field):
    def outcome(config):
        return run(field, config, "bulk_water").state.wells["A"]["bulk_water"]

    assert outcome(NAMES_THE_FILE).state == "done"
    assert outcome(NAMES_THE_FILE).state == "cached"
    assert "BVW is outside 0 to 1" in outcome(NAMES_THE_FILE + "parameters = { scale = 100 }").reason
    (field / "mine.py").write_text(STAGE.replace('"scale", 1', '"scale", 0.5'))
    assert outcome(NAMES_THE_FILE).state == "done"


def test_a_parameter_is_recorded_and_a_misspelt_one_warns(field):
    def said(parameters):
        finished = run(field, f"{NAMES_THE_FILE}parameters = {parameters}", "bulk_water")
        assert finished.state.catalog.unplaced == ()
        return [(each.name, each.warning) for each in finished.get("well", "bulk_water", "A").record().decisions]

    assert said("{ scale = 0.5, colour = 1 }") == [("scale", False)]
    assert said("{ scael = 0.5 }") == [("scael did nothing", True)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (POROSITY_CHECK.replace("[[checks]]", "[checks]"), r"Write \[\[checks\]\], with two brackets"),
        (POROSITY_CHECK.replace("table =", "tabel ="), r"\[\[checks\]\] number 1, table: this key is needed"),
        ('[curves.TOC]\nmnemonics = "CARB"', r'it takes a list. Write \["CARB"\]'),
    ],
)
def test_a_slip_in_the_settings_says_what_to_write(tmp_path, text, message):
    (tmp_path / "petrocore.toml").write_text(text)
    with pytest.raises(SettingsError, match=message):
        load_settings(tmp_path / "petrocore.toml")


def test_a_stage_can_come_from_a_package(field, tmp_path, monkeypatch):
    (tmp_path / "site" / "our_tools").mkdir(parents=True)
    (tmp_path / "site" / "our_tools" / "__init__.py").write_text("")
    (tmp_path / "site" / "our_tools" / "water.py").write_text(STAGE)
    monkeypatch.syspath_prepend(tmp_path / "site")
    finished = run(field, '[[stages]]\npackage = "our_tools.water"', "bulk_water")
    assert states(finished, "bulk_water")["A"] == "done"


def test_curves_at_other_depths_are_not_joined(field):
    (field / "mine.py").write_text(STAGE.replace('"MD": logs["MD"]', '"MD": logs["MD"] + 1'))
    assert "bulk_water has other depths" in run(field, NAMES_THE_FILE).state.wells["A"]["results"].reason


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("def bulk_water(context):", "def bulk_water(context)", "mine.py, line 8: SyntaxError"),
        ("def bulk_water", "def pay", "stage called pay already"),
        ('needs=["petrophysics"]', 'needs=["petro"]', "reads petro, but the stages before it are ingest, qc"),
        ('needs=["petrophysics"]', 'needs=["results"]', "cannot add curves to the logs"),
        ('result="logs"', 'result="zones"', "table called zones already"),
        ('result="logs"', 'result="../notes"', "becomes the name of a file"),
        ("@well_task", "# @well_task", "declares no stage"),
    ],
)
def test_a_stage_that_cannot_join_the_run_is_refused(field, right, wrong, message):
    (field / "mine.py").write_text(STAGE.replace(right, wrong))
    with pytest.raises(SettingsError, match=rf"\[\[stages\]\] number 1: .*{message}"):
        run(field, NAMES_THE_FILE)
