"""Ten real wells, handed over as they came, with no settings file and every gate."""

import pytest

from petrocore.store.finished import Finished

pytestmark = pytest.mark.xdist_group("volve")


@pytest.fixture(scope="module")
def volve(real_data, run_stages, tmp_path_factory) -> Finished:
    return run_stages(real_data / "volve" / "field", tmp_path_factory.mktemp("volve"), gated=True)


def logs_of(volve, well):
    return volve.get("well", "results", well).table("logs")


def test_all_ten_wells_finish(volve):
    assert len(volve.state.wells) == 10
    assert volve.state.failures() == []


def test_the_pilot_hole_has_its_stages_skipped_and_explained(volve):
    skipped = {stage: each.reason for stage, each in volve.state.wells["15/9-F-11"].items() if each.state == "skipped"}
    assert {"facies", "petrophysics", "pay", "elastic", "tie"} <= set(skipped)
    assert all(skipped.values())
    assert logs_of(volve, "15/9-F-11")[["VSH", "PHIT", "SW", "VS"]].isna().all(axis=None)


def test_constant_padding_is_masked(volve):
    logs = logs_of(volve, "15/9-F-15")
    padded = logs["RHOB_RAW"].rolling(200, center=True).std() < 1e-9
    assert padded.sum() > 1000
    assert logs.loc[padded, "RHOB"].isna().all()


def test_the_other_wells_have_facies_porosity_and_saturation_and_shear_wherever_there_is_sonic(volve):
    for well in set(volve.state.wells) - {"15/9-F-11"}:
        logs = logs_of(volve, well)
        logged = logs.dropna(subset=["GR", "RHOB", "RT"])
        assert len(logged) > 1000
        assert (logged[["FACIES", "PHIT", "PHIE", "SW"]].notna().mean() > 0.95).all(), well
        assert logs.dropna(subset="DT")["VS"].notna().all(), well
