"""The stages facies_model and facies, from the folder to their tables."""

import tomllib

import numpy as np
import pandas as pd
import pytest
from three_rocks import CODES, ROCKS, drawn, write_well

from expectations.facies import CURVES_USED, LEARNED
from petrocore.catalog.scan import scan
from petrocore.facies import FaciesWell, classify_well, fit_field_model
from petrocore.ingest import ingest_well
from petrocore.qc import Flag, check_field, check_well
from petrocore.report.parts import facies as facies_report
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.layers import Scoped
from petrocore.settings.root import Settings

LEARN = '[facies]\nlabels = "lith"\n'


@pytest.fixture
def field(tmp_path):
    return tmp_path / "field"


@pytest.fixture
def run(run_stages, field, tmp_path):
    return lambda config="": run_stages(field, tmp_path / "out", "facies", config=config)


def logs_of(finished, well):
    return finished.get("well", "facies", well).table("logs")


def decisions_of(finished, well):
    return {decision.name: decision for decision in finished.get("well", "facies", well).record().decisions}


def outcome_of(finished, stage, well=None):
    subjects = finished.state.subjects("well" if well else "field")
    return (subjects[well] if well else next(iter(subjects.values())))[stage]


def test_rules_need_no_settings_and_a_gamma_ray_alone_is_enough(field, run):
    full, bare = write_well(field, "A"), write_well(field, "B", keep=["DEPT", "GR"])
    finished = run()
    assert np.mean(logs_of(finished, "A")["FACIES"] == ROCKS[full]) > 0.97
    assert np.mean((logs_of(finished, "B")["FACIES"] == "shale") == (bare == 2)) > 0.99
    assert decisions_of(finished, "B")["Clean rock"].origin == "assumed"
    assert finished.get("well", "facies", "B").document(CURVES_USED).root == ["GR"]
    assert outcome_of(finished, "facies_model").state == "skipped"


def test_one_rock_is_not_stretched_over_the_whole_index(field, run):
    write_well(field, "A")
    write_well(field, "L", rocks=[1])
    write_well(field, "S", rocks=[2], keep=["DEPT", "GR"])
    write_well(field, "P", rocks=[1], keep=["DEPT", "GR"])
    finished = run()
    limestone = logs_of(finished, "L")["FACIES"]
    assert not limestone.isin(["marl", "shaly sand", "shale"]).any()
    assert np.mean(limestone == "limestone") > 0.97
    assert set(logs_of(finished, "S")["FACIES"]) == {"shale"}
    assert decisions_of(finished, "L")["Facies' shale gamma ray"].origin == "borrowed"
    assert "facies.clean_lithology" in outcome_of(finished, "facies", "P").reason
    assert set(logs_of(run('[wells.P.facies]\nclean_lithology = "dolomite"'), "P")["FACIES"]) == {"dolomite"}


def test_counts_give_facies_only_where_they_have_contrast(field, run):
    rock = write_well(field, "A", keep=["DEPT", "GR"], gain=30, units={"GR": "CPS"})
    write_well(field, "B", rocks=[2], keep=["DEPT", "GR"], gain=30, units={"GR": "CPS"})
    finished = run()
    assert np.mean((logs_of(finished, "A")["FACIES"] == "shale") == (rock == 2)) > 0.99
    assert "in counts" in outcome_of(finished, "facies", "B").reason


def test_a_blind_wells_labels_never_reach_its_prediction(field, run):
    write_well(field, "A")
    write_well(field, "B")
    rock = write_well(field, "C")
    config = LEARN + "[wells.C]\nblind = true\n"
    finished = run(config)
    honest = logs_of(finished, "C")
    assert np.mean(honest["FACIES"] == CODES[rock].astype(str)) > 0.98
    assert dict(zip(honest["FACIES"], honest["LITHOLOGY"], strict=True)) == dict(
        zip(map(str, CODES), ROCKS, strict=True)
    )
    assert finished.get("field", "facies_model").table("scores")["WELL"].tolist() == ["A", "B"]
    parts = facies_report.field_parts(finished)
    assert drawn(parts) == 3
    assert "blind wells" in parts[0].verdict.text

    write_well(field, "C", codes=np.array([1, 31, 72]))
    finished = run(config)
    columns = ["FACIES", "LITHOLOGY", "FACIES_PROBABILITY"]
    pd.testing.assert_frame_equal(logs_of(finished, "C")[columns], honest[columns])
    assert decisions_of(finished, "C")["Blind facies accuracy"].value < 0.02
    assert set(logs_of(run(config + '[wells.C.facies]\nmethod = "described"'), "C")["FACIES"]) <= set(ROCKS)


def test_costs_and_lithologies_can_be_set(field, run):
    write_well(field, "A")
    settings = 'validation_folds = 0\ncosts = { 65 = { 31 = 1e9, 72 = 1e9 } }\nlithologies = { 65 = "marl" }'
    logs = logs_of(run(LEARN + settings), "A")
    assert (set(logs["FACIES"]), set(logs["LITHOLOGY"])) == ({"65"}, {"marl"})
    assert logs["FACIES_PROBABILITY"].min() < 0.1


def test_a_misspelt_label_curve_fails_the_model_and_the_wells_fall_back_aloud(field, run):
    write_well(field, "A")
    finished = run('[facies]\nlabels = "LTIH"')
    outcome = outcome_of(finished, "facies_model")
    assert outcome.state == "failed"
    assert "Choose among LITH" in outcome.reason
    assert decisions_of(finished, "A")["Facies by rule"].warning


def test_described_intervals_serve_as_facies_or_teach_a_model(field, run):
    rock, other = write_well(field, "A", keep=["DEPT", "GR", "RHOB", "NPHI"]), write_well(field, "B")
    words = np.array(["Arenito", "Calcário", "Folhelho"])
    rows = "".join(f"A,{999.9 + 5 * bed},{1004.9 + 5 * bed},{words[rock[20 * bed]]}\n" for bed in range(25))
    (field / "lithology.csv").write_text("well,top,base,lithology\n" + rows, encoding="utf-8")
    logs = logs_of(run('[facies]\nmethod = "described"'), "A")
    assert logs["FACIES"][:500].tolist() == words[rock[:500]].tolist()
    assert np.mean(logs["LITHOLOGY"] == ROCKS[rock]) > 0.99
    assert logs["FACIES_METHOD"][500:].str.startswith("rules").all()
    finished = run('[facies]\nmethod = "learned"')
    assert np.mean(logs_of(finished, "B")["FACIES"] == words[other]) > 0.97
    assert "blocks" in finished.get("field", "facies_model").document(LEARNED).validation.held_out


def test_a_zone_and_a_zone_of_a_well_have_their_own_settings(field, run):
    rock = write_well(field, "A")
    write_well(field, "B")
    (field / "tops.csv").write_text("well,zone,md\nA,Upper,1000\nA,Lower,1075\nB,Upper,1000\nB,Lower,1075\n")
    finished = run(
        '[facies]\nclusters = 3\n[zones.Lower.facies]\nmethod = "clusters"\n'
        "[wells.B.zones.Upper.facies]\ngr_clean = 200\ngr_shale = 400\nminimum_bed_m = 100\nclean_lithology = 'sand'"
    )
    logs = logs_of(finished, "A")
    assert logs["FACIES"].str.startswith("cluster").equals(logs["MD"] >= 1075)
    assert np.mean(logs["LITHOLOGY"] == ROCKS[rock]) > 0.97
    assert logs_of(finished, "B")["FACIES"][:300].nunique() == 1
    assert drawn(facies_report.field_parts(finished)) == 2


def test_an_odd_gamma_ray_is_normalised_only_if_asked(field, run):
    for name in "ABC":
        write_well(field, name, rocks=[0, 2, 2, 2])
    rock = write_well(field, "D", rocks=[0, 2, 2, 2], gain=2)
    finished = run()
    assert "GR_NORMALISED" not in logs_of(finished, "D")
    normalised = logs_of(run('[qc]\nnormalise_gamma_ray = true\nreference_wells = ["A"]'), "D")["GR_NORMALISED"]
    assert normalised.groupby(rock).mean().tolist() == pytest.approx([25, 120], abs=2)


@pytest.mark.parametrize("rows", [2, 12])
@pytest.mark.parametrize("config", ["", LEARN, '[facies]\nmethod = "clusters"'])
def test_a_scrap_of_a_log_fails_nothing(field, run, rows, config):
    write_well(field, "A")
    header, data = (field / "A.las").read_text().split("~A\n")
    (field / "A.las").write_text(header + "~A\n" + "".join(data.splitlines(keepends=True)[:rows]))
    finished = run(config)
    assert outcome_of(finished, "facies_model").state == "skipped"
    assert outcome_of(finished, "field_qc").state == "done"
    assert len(logs_of(finished, "A")) == rows


def test_volve_padding_is_masked_its_reservoir_is_kept_and_its_pilot_hole_is_explained(real_data, run_stages, tmp_path):
    finished = run_stages(real_data / "volve" / "field", tmp_path, "facies")
    logs = {name: artifact.table("logs") for name, artifact in finished.each("well", "qc").items()}
    padded = logs["15/9-F-15"].query("MD < 2400")
    assert padded["RHOB"].isna().all()
    assert (padded["RHOB_FLAG"] == Flag.FLAT.value).all()
    hugin = pd.concat(table[table["ZONE"].str.contains("Hugin", na=False)] for table in logs.values())
    assert (hugin[["GR", "RHOB", "NPHI", "RT"]].notna().mean() > 0.99).all()
    assert set(logs) - set(finished.each("well", "facies")) == {"15/9-F-11"}
    assert outcome_of(finished, "facies", "15/9-F-11").state == "skipped"
    # The operator's picks state their own vertical depth.
    for name in ("15/9-F-12", "15/9-F-1 C"):
        tops, path = finished.get("well", "ingest", name).table("tops"), finished.get("well", "qc", name).table("path")
        np.testing.assert_allclose(np.interp(tops["MD"], path["MD"], path["TVD"]), tops["TVD"], atol=1)


def test_norwegian_codes_name_their_rock_unless_a_stranger_is_among_them(field, run):
    rock = write_well(field, "A", codes=np.array([30000, 74000, 80000]))
    described = f'{LEARN}method = "described"'
    assert logs_of(run(described), "A")["LITHOLOGY"].tolist() == list(np.array(["sand", "dolomite", "marl"])[rock])
    write_well(field, "A", codes=np.array([1, 74000, 80000]))
    assert logs_of(run(described), "A")["LITHOLOGY"].tolist() == list(ROCKS[rock])


@pytest.mark.parametrize("config", ["", LEARN + "validation_folds = 0", '[facies]\nmethod = "clusters"\nclusters = 3'])
def test_the_library_gives_in_memory_what_the_stages_store(field, run, config):
    for name in "AB":
        write_well(field, name)
    (field / "tops.csv").write_text("well,zone,md\nA,Upper,1010\nA,Lower,1075\n")
    settings = Settings.model_validate(tomllib.loads(config))
    wells = {}
    statistics = {}
    for name, entry in scan(field, settings).wells.items():
        ingested = ingest_well(entry)
        checked = check_well(ingested.logs, ingested.header, tops=ingested.tables.get("tops"))
        statistics[name] = checked.statistics
        wells[name] = FaciesWell(name, checked.logs, ingested.header, raw_logs=ingested.logs)
    gamma_ray = check_field(statistics).gamma_ray
    scoped = Scoped.of(settings, FaciesSettings)
    models = {}
    if config:
        model = fit_field_model(wells, scoped, gamma_ray)
        models = {"learned": model.learned, "clusters": model.clusters}
    untouched = wells["A"].logs.copy()
    in_memory = classify_well(wells["A"], scoped, gamma_ray, **models)

    stored = run(config).get("well", "facies", "A")
    pd.testing.assert_frame_equal(in_memory.logs, stored.table("logs"))
    assert list(in_memory.decisions) == stored.record().decisions
    pd.testing.assert_frame_equal(wells["A"].logs, untouched)
