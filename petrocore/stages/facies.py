"""The facies of one well."""

import numpy as np
import pandas as pd

from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.facies import classify_by_rule, merge_thin_beds
from petrocore.petrophysics import pick_baselines
from petrocore.settings.facies import FaciesSettings
from petrocore.store.schema import Column, Coverage, Table


def _compute(context: Context) -> Output:
    logs, settings = context.input("qc").table("logs"), context.settings(FaciesSettings)
    gamma_ray = logs["GR"].to_numpy() if "GR" in logs else np.full(len(logs), np.nan)
    picked = pick_baselines(gamma_ray)
    clean, shale = (picked.clean, picked.shale) if picked and picked.has_contrast else (20.0, 120.0)
    names, _ = classify_by_rule(logs, (gamma_ray - clean) / (shale - clean), settings)
    if pd.isna(names).all():
        raise MissingDataError("It has no gamma ray, and no density with a neutron log.")
    names = names[merge_thin_beds(logs["MD"].to_numpy(), names, settings.minimum_bed_m)]
    table = pd.DataFrame({"MD": logs["MD"], "FACIES": names, "LITHOLOGY": names, "FACIES_PROBABILITY": np.nan})
    return Output({"logs": table}, summary="By rule")


STAGE = Stage(
    name="facies",
    scope="well",
    description="Give each depth a facies.",
    compute=_compute,
    needs=("qc",),
    settings=("facies",),
    tables=(
        Table(
            "logs",
            (
                Column("MD", "m", "measured depth"),
                Column("FACIES", "", "the facies", "text"),
                Column("LITHOLOGY", "", "the rock that the facies stands for", "text"),
                Column("FACIES_PROBABILITY", "fraction", "the model's probability of it", physical=(0, 1)),
            ),
            rising="MD",
            coverage=(Coverage(("FACIES",)),),
            result="logs",
        ),
    ),
)
