import json
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

from petrocore.errors import MissingDataError
from petrocore.facies import (
    FaciesModel,
    choose_facies,
    cluster_inputs,
    facies_features,
    fit_clusters,
    fit_facies,
    lithologies_by_overlap,
    lithology_of_words,
)
from petrocore.facies._learned import predict_left_out, sample_by_class

NAMES = np.array(["sand", "lime", "shale"], dtype=object)
READINGS = np.array([[0.05, 2.3, 0.17], [0.1, 2.6, 0.06], [0.9, 2.45, 0.35]])


def well(seed, step=0.15):
    random = np.random.default_rng(seed)
    rock = np.repeat(random.integers(0, 3, 120), random.integers(4, 25, 120))
    logs = pd.DataFrame(random.normal(READINGS[rock], [0.05, 0.02, 0.015]), columns=["IGR", "RHOB", "NPHI"])
    return logs.assign(MD=step * np.arange(len(rock))), NAMES[rock]


def features_of(logs):
    return facies_features(logs, logs["IGR"].to_numpy())


@pytest.fixture(scope="module")
def model():
    logs, labels = well(0)
    return FaciesModel(**json.loads(json.dumps(asdict(fit_facies(features_of(logs), labels)))))


@pytest.mark.parametrize("step", [0.15, 1.0])
def test_a_stored_model_names_the_rocks_of_another_well_at_any_sampling(model, step):
    logs, labels = well(1, step)
    probabilities = model.probabilities(features_of(logs), logs["MD"].to_numpy())
    np.testing.assert_allclose(probabilities.sum(axis=1), 1)
    assert np.mean(choose_facies(probabilities, model.classes) == labels) > 0.98


def test_the_coarse_grid_moves_no_boundary(model):
    logs, _ = well(2)
    features = features_of(logs)
    coarse, exact = model.probabilities(features, logs["MD"].to_numpy()), model.probabilities(features)
    assert np.mean(coarse.argmax(axis=1) == exact.argmax(axis=1)) > 0.995


def test_with_curves_missing_the_model_knows_what_it_can_and_doubts_the_rest(model):
    logs, labels = well(3)
    probabilities = model.probabilities(features_of(logs[["MD", "IGR"]]))
    assert np.mean((choose_facies(probabilities, model.classes) == "shale") == (labels == "shale")) > 0.98
    assert probabilities.max(axis=1)[labels != "shale"].mean() < 0.85
    without_gamma = model.probabilities(features_of(logs.assign(IGR=np.nan)))
    assert np.mean(choose_facies(without_gamma, model.classes) == labels) > 0.95
    nothing = model.probabilities(features_of(logs[["MD"]].assign(IGR=np.nan)))
    assert set(choose_facies(nothing, model.classes)) == {None}


def test_features_read_no_shear_label_or_reference():
    logs, _ = well(4)
    noise = np.arange(len(logs), dtype=float)
    pd.testing.assert_frame_equal(
        features_of(logs.assign(DTS=noise, OTHER_LITH=noise, REF_VSH=noise)), features_of(logs)
    )


def test_a_fold_is_predicted_without_its_own_labels():
    logs, labels = well(5)
    folds = (np.arange(len(logs)) > len(logs) / 2).astype(int)
    labels = np.where(folds == 1, labels + "2", labels)
    assert not (predict_left_out(features_of(logs), labels, folds, weights=np.ones(len(logs))) == labels).any()


def test_sampling_keeps_rare_labels_and_the_true_shares():
    labels = np.array(["shale"] * 10_000 + [None] * 500 + ["coal"] * 12, dtype=object)
    chosen, weights = sample_by_class(labels, 100)
    assert np.sum(labels[chosen] == "coal") == 12
    assert pd.Series(weights).groupby(labels[chosen]).sum().tolist() == pytest.approx([12, 10_000])


def test_clusters_find_the_rocks_and_their_number_and_repeat():
    logs, labels = well(6)
    inputs = cluster_inputs(logs, logs["IGR"].to_numpy())
    clusters = fit_clusters(inputs)
    assert clusters.curves == ["IGR", "RHOB", "NPHI"]
    np.testing.assert_allclose(clusters.centres, READINGS, atol=0.01)
    assert fit_clusters(inputs, count=3) == clusters
    assert np.mean(NAMES[clusters.probabilities(inputs.assign(RHOB=np.nan)).argmax(axis=1)] == labels) > 0.98
    with pytest.raises(MissingDataError, match="too few"):
        fit_clusters(inputs[:10])


@pytest.mark.parametrize(
    ("label", "rock"),
    [
        ("54 SILTITO", "shaly sand"),
        ("FOLHELHO", "shale"),
        ("Calcário dolomítico", "limestone"),
        ("CALCARENITO", "limestone"),
        ("coquina", "limestone"),
        ("Lime mudstone", "limestone"),
        ("Sandstone/Shale", "shaly sand"),
        ("shaly_sand", "shaly sand"),
        ("calcareous sandstone", "sand"),
        ("Sandstone with shale clasts", "sand"),
        ("Carvão", "coal"),
        ("Marga", "marl"),
        ("DIABASIO", "igneous"),
        ("Gnaisse", "other"),
        ("30000", None),
        ("tidal channel", None),
    ],
)
def test_descriptions_are_read_in_english_and_portuguese(label, rock):
    assert lithology_of_words(label) == rock


def test_the_commonest_rock_does_not_claim_every_label():
    labels = np.array(["1"] * 900 + ["2"] * 100, dtype=object)
    rules = np.array(["shale"] * 960 + ["coal"] * 40, dtype=object)
    assert lithologies_by_overlap(labels, rules) == {"1": ("shale", 1.0), "2": ("coal", 0.4)}
