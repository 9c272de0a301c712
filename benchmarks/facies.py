"""Learned facies on FORCE 2020, five folds by well, through the product's own stages and defaults.

python -m benchmarks.facies [--blocks] [--no-plain]
"""

import argparse
import json
import tempfile

import numpy as np
import pandas as pd

from benchmarks.harness import real_data, run_stages

LABELS = "FORCE_2020_LITHOFACIES_LITHOLOGY"
TARGET = 0.66
FOLDS = 5
# In the order of the contest's penalty matrix.
ROCKS = {
    "30000": "sand", "65030": "shaly sand", "65000": "shale", "80000": "marl", "74000": "dolomite",
    "70000": "limestone", "70032": "chalk", "88000": "halite", "86000": "anhydrite", "99000": "tuff", "90000": "coal",
    "93000": "basement",
}  # fmt: skip
RAW = ["MD", "GR", "RHOB", "NPHI", "PEF", "DT", "RT", "RMED", "CALI", "SP"]


def score(true, predicted, penalties):
    """Mean penalty and accuracy. A sample without a prediction gets its label's worst penalty."""
    order = pd.Index(list(ROCKS))
    rows, columns = order.get_indexer(true), order.get_indexer(predicted)
    each = np.where(columns >= 0, penalties[rows, columns], penalties.max(axis=1)[rows])
    return each.mean(), np.mean(rows == columns)


def plain_lightgbm(labelled, fold_of):
    import lightgbm

    folds, predicted = labelled["WELL"].map(fold_of), pd.Series("", index=labelled.index)
    for fold in range(FOLDS):
        train = labelled[folds != fold][::5]
        # Without the penalty, the rare classes make the boosting diverge.
        model = lightgbm.LGBMClassifier(reg_lambda=1, n_jobs=1, verbose=-1).fit(train[RAW], train["TRUE"])
        predicted[folds == fold] = model.predict(labelled.loc[folds == fold, RAW])
    return predicted


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--blocks", action="store_true", help="fold runs of neighbouring wells, not every fifth")
    parser.add_argument("--no-plain", action="store_true", help="leave out plain LightGBM")
    arguments = parser.parse_args()
    folder = real_data() / "force2020"
    penalties = np.load(folder / "penalty_matrix.npy")

    with tempfile.TemporaryDirectory() as out:
        by_rule = run_stages(folder / "wells", out, "facies", config="")
        wells = {}
        for name, artifact in sorted(by_rule.each("well", "ingest").items()):
            logs = artifact.table("logs")
            rules = by_rule.get("well", "facies", name).table("logs")["FACIES"]
            wells[name] = logs.reindex(columns=RAW).assign(
                WELL=name,
                TRUE=logs[f"OTHER_{LABELS}"].map("{:.0f}".format, na_action="ignore"),
                RULES=rules.map({rock: code for code, rock in ROCKS.items()}),
            )
        fold_of = {
            name: place * FOLDS // len(wells) if arguments.blocks else place % FOLDS for place, name in enumerate(wells)
        }
        for fold in range(FOLDS):
            blind = [name for name in wells if fold_of[name] == fold]
            config = f'[facies]\nlabels = "{LABELS}"\n'
            config += "".join(f"[wells.{json.dumps(name)}]\nblind = true\n" for name in blind)
            finished = run_stages(folder / "wells", out, "facies", config=config)
            for name in blind:
                wells[name]["LEARNED"] = finished.get("well", "facies", name).table("logs")["FACIES"]

    labelled = pd.concat(wells.values(), ignore_index=True).dropna(subset="TRUE")
    answers = {"petrocore, learned": labelled["LEARNED"], "petrocore, by rule": labelled["RULES"]}
    if not arguments.no_plain:
        answers["LightGBM on raw logs"] = plain_lightgbm(labelled, fold_of)
    answers["always shale"] = pd.Series("65000", index=labelled.index)
    print(f"{len(wells)} wells, {len(labelled):,} labelled samples; the target is a penalty of at most {TARGET}")
    print(f"{'':24}{'penalty':>8}{'accuracy':>10}{'answered':>10}  penalty by fold")
    folds = labelled["WELL"].map(fold_of)
    for title, predicted in answers.items():
        penalty, accuracy = score(labelled["TRUE"], predicted, penalties)
        each = [score(labelled["TRUE"][folds == k], predicted[folds == k], penalties)[0] for k in range(FOLDS)]
        print(f"{title:24}{penalty:8.3f}{accuracy:10.3f}{predicted.notna().mean():10.1%}  {np.round(each, 2)}")
    right = (labelled["LEARNED"] == labelled["TRUE"]).groupby(labelled["TRUE"].map(ROCKS))
    print("Recall:", ", ".join(f"{rock} {share:.2f}" for rock, share in right.mean().items()))


if __name__ == "__main__":
    main()
