import pytest
from toy_stages import STAGES, catalog_of, states_of, value_of

from petrocore.engine.assignment import Attempt
from petrocore.engine.dry_run import what_would_run
from petrocore.engine.in_process import run_in_process
from petrocore.engine.plan import Plan
from petrocore.errors import SettingsError
from petrocore.settings.pay import PaySettings
from petrocore.settings.root import Settings
from petrocore.store.clean import clean
from petrocore.store.store import Store

DONE, CACHED = ["done"] * 3, ["cached"] * 3


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "out")


@pytest.fixture
def run(tmp_path, store):
    def run(settings=None, **wells):
        catalog = catalog_of(tmp_path, **wells)
        return run_in_process(STAGES, catalog, Settings.model_validate(settings or {}), store, lambda *_: [])

    return run


def test_an_unchanged_field_computes_nothing(run):
    assert states_of(run(A="10", B="30")) == {"A": DONE, "B": DONE}
    assert states_of(run(A="10", B="30")) == {"A": CACHED, "B": CACHED}


def test_a_changed_well_reaches_the_others_only_through_the_field(run, store):
    run(A="10", B="30")
    state = run(A="10", B="50")
    assert states_of(state) == {"A": ["cached", "cached", "done"], "B": DONE}
    assert value_of(store.artifact("add", "A", state.wells["A"]["add"])) == 10 + (10 + 50) / 2


def test_a_change_that_leaves_an_artifact_the_same_goes_no_further(run):
    run(A="10 #one")
    assert states_of(run(A="10 #two")) == {"A": ["done", "cached", "cached"]}


def test_a_setting_reaches_only_the_stage_and_the_well_that_it_is_for(run):
    run(A="10", B="30")
    state = run({"wells": {"B": {"pay": {"sw_max": 0.4}}}}, A="10", B="30")
    assert states_of(state) == {"A": CACHED, "B": ["cached", "cached", "done"]}


def test_a_field_stage_leaves_out_the_wells_that_failed_or_were_skipped(run, store):
    state = run(A="10", B="30 garbled", C="50 empty")
    assert value_of(store.artifact("mean", "field", state.field["mean"])) == 10
    assert state.failed_wells() == ["B"]
    assert state.wells["B"]["add"].reason == "read failed."
    assert state.wells["C"]["add"].reason == "read was skipped: It has no gamma ray."


def test_a_file_that_changes_while_it_is_read_fails_its_well(run):
    assert "A.txt: it changed during the run" in run(A="10 growing").wells["A"]["read"].reason


def test_a_damaged_artifact_is_computed_again(run, store):
    state = run(A="10")
    store.artifact("check", "A", state.wells["A"]["check"]).table_path("logs").write_bytes(b"PAR1")
    assert states_of(run(A="10")) == {"A": ["cached", "done", "cached"]}


def test_a_stage_cannot_read_what_is_not_in_its_key(run, store, tmp_path):
    plan = Plan(STAGES, catalog_of(tmp_path, A="10"), Settings(), store, Attempt("run"))
    job = plan.assignment(STAGES[:1], "A").next_job()
    from petrocore.engine.context import Context

    context = Context(job.stage, "A", job.inputs, job.layers, job.facts, tmp_path)
    with pytest.raises(LookupError, match="does not declare"):
        context.settings(PaySettings)
    with pytest.raises(AttributeError):
        _ = context.well().blind


def test_a_dry_run_says_what_would_run_and_why(run, store, tmp_path):
    run(A="10", B="30")
    settings = Settings.model_validate({"pay": {"sw_max": 0.4}})
    plan = Plan(STAGES, catalog_of(tmp_path, A="10", B="50"), settings, store, Attempt("dry"))
    why = {(due.subject, due.stage): due.why for due in what_would_run(plan)}
    assert set(why) == {("B", "read"), ("B", "check"), ("field", "mean"), ("A", "add"), ("B", "add")}
    assert why["B", "read"] == "B.txt changed"
    assert why["A", "add"] == "[pay] sw_max changed; if mean comes out differently"


def test_force_computes_again_but_its_retry_does_not(run, store, tmp_path):
    run(A="10")
    catalog = catalog_of(tmp_path, A="10")

    def first_job(attempt):
        return Plan(STAGES, catalog, Settings(), store, attempt).assignment(STAGES[:1], "A").next_job()

    first_job(Attempt("forced", 1, force=True)).execute(lambda *_: [])
    assert first_job(Attempt("forced", 2, force=True)) is None
    assert first_job(Attempt("another", 1, force=True)) is not None


def test_clean_drops_only_what_the_last_run_does_not_refer_to(run, store):
    run(A="10")
    run(A="20")
    assert clean(store, dry_run=True)[0] == 4
    assert clean(store)[0] == 4
    assert clean(store) == (0, 0)
    assert states_of(run(A="20")) == {"A": CACHED}
    assert states_of(run(A="10")) == {"A": DONE}


def test_an_unknown_well_is_refused_with_the_nearest_name():
    from petrocore.catalog.lookup import find_well

    assert find_well("15_9-f-12", ["15/9-F-12", "15/9-F-1"]) == "15/9-F-12"
    with pytest.raises(SettingsError, match="nearest names are: 15/9-F-12"):
        find_well("15/9-F-21", ["15/9-F-12"])
