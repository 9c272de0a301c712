"""Fit the field's sonic, density and shear models, and rank them on wells left out."""

import numpy as np
import pandas as pd

from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.prediction import FEWEST_TRAINING_ROWS, TARGETS, TRAINING_ROWS, FieldFit, Samples, fit_field
from petrocore.settings.elastic import ElasticSettings
from petrocore.store.schema import Column, Coverage, Relation, Table
from tasks.elastic._elastic_wells import NEEDED, SHARED_SETTING, USED, documents_of, load_well, usual_datum

_BLIND_ROWS = 1500


def _compute(context: Context) -> Output:
    settings = context.settings(ElasticSettings)
    usual = usual_datum(artifact.document("well") for artifact in context.each("ingest").values())
    examples = _examples(context, _rows_wanted(context, settings.training_wells), usual)
    fits = []
    for name, target in TARGETS.items():
        blind = {well: rows for well, rows in examples[name].items() if context.well(well).blind}
        training = {well: rows for well, rows in examples[name].items() if well not in blind}
        fits.append(fit_field(target, training, blind, settings))
    tables = {"models": pd.concat([fit.ranking for fit in fits], ignore_index=True)}
    if pairs := [fit.left_out for fit in fits if len(fit.left_out)]:
        tables["left_out"] = pd.concat(pairs, ignore_index=True)
    documents = {name: document for fit in fits for name, document in documents_of(fit.models).items()}
    decisions = [decision for fit in fits for decision in fit.decisions]
    return Output(
        tables, {**documents, "datum": usual}, decisions, "Error where left out: " + ", ".join(map(_summary, fits))
    )


def _rows_wanted(context: Context, most_wells: int) -> dict[str, dict[str, int]]:
    """By well and log. Of many wells, some are taken evenly by name."""
    flags = {name: f"{target.curve}_FLAG" for name, target in TARGETS.items()}
    having: dict[tuple[str, bool], list[str]] = {}
    for well, qc in context.each("qc").items():
        good = qc.table("logs", list(flags.values())) == 0
        for name, flag in flags.items():
            if flag in good and good[flag].sum() >= FEWEST_TRAINING_ROWS:
                having.setdefault((name, context.well(well).blind), []).append(well)
    wanted: dict[str, dict[str, int]] = {}
    for (name, blind), wells in having.items():
        count = min(len(wells), most_wells)
        rows = _BLIND_ROWS if blind else max(TRAINING_ROWS // count, FEWEST_TRAINING_ROWS)
        for place in np.linspace(0, len(wells) - 1, count).round().astype(int):
            wanted.setdefault(wells[place], {})[name] = rows
    return wanted


def _examples(
    context: Context, wanted: dict[str, dict[str, int]], usual: dict[str, float]
) -> dict[str, dict[str, Samples]]:
    examples: dict[str, dict[str, Samples]] = {name: {} for name in TARGETS}
    for name, logs in wanted.items():
        well = load_well(context, name, usual)
        for log, rows in logs.items():
            examples[log][name] = well.examples(TARGETS[log], rows)
    return examples


def _summary(fit: FieldFit) -> str:
    chosen = fit.ranking.iloc[0]
    return (
        f"{chosen['log']} {chosen['relative_error']:.1%}" if chosen["calibrated"] else f"{chosen['log']} uncalibrated"
    )


_LOG = Column("log", "", "sonic, density or shear", "text")
_UNIT = "m/s or g/cm3"

_MODELS = Table(
    "models",
    (
        _LOG,
        Column("model", "", 'its name; "chosen" is the whole procedure, scored on folds that did not steer it', "text"),
        Column("rank", "", '1 is the best by common_error; 0 is "chosen"', "int", physical=(0, None)),
        Column("weight", "fraction", "its share of the blend where a depth has every curve", physical=(0, 1)),
        Column("calibrated", "", "whether it was fitted to this field", "bool"),
        Column("group", "", "what the row covers: all, well, facies, fluid or blind well", "text"),
        Column("member", "", "which well, facies or fluid", "text"),
        Column("samples", "", "the samples scored", "int", physical=(0, None)),
        Column("relative_error", "fraction", "mean of |predicted - measured| / measured", physical=(0, None)),
        Column("common_error", "fraction", "the same over the samples that have every curve", physical=(0, None)),
        Column("bias", "fraction", "mean of (predicted - measured) / measured", physical=(-1, None)),
        Column("rmse", _UNIT, "root mean square error", physical=(0, None)),
        Column("r2", "", "the share of the variance explained", physical=(None, 1)),
        Column("in_band", "fraction", "the samples between low and high", physical=(0, 1)),
        Column("needs", "", "the curves that it needs", "text"),
        Column("equation", "", "as fitted to all the training wells", "text"),
        Column("f", "", "a regression's F statistic", physical=(0, None)),
        Column("coefficients", "", "JSON: each with its standard error, t and p, overall and per group", "text"),
    ),
    coverage=(Coverage(("model",), at_least=1.0),),
    result="models",
)

_LEFT_OUT = Table(
    "left_out",
    (
        _LOG,
        Column("WELL", "", "the well", "text"),
        Column("MD", "m", "measured depth"),
        Column("blind", "", "whether the well is marked blind", "bool"),
        Column("measured", _UNIT, "the log", physical=(0, 9000)),
        Column("predicted", _UNIT, "by models that had not seen it", physical=(0, 9000)),
        Column("low", _UNIT, "the prediction's 10th percentile"),
        Column("high", _UNIT, "its 90th percentile"),
    ),
    relations=(Relation("low", "<=", "predicted"), Relation("predicted", "<=", "high")),
    required=False,
)

_NOT_FITTED_TO = (
    "sonic_model",
    "density_model",
    "shear_model",
    "largest_hole_in",
    "join_seams",
    "fluid_cases",
    "case_water_saturation",
)

STAGE = Stage(
    name="elastic_models",
    scope="field",
    description="Fit every sonic, density and shear model, and rank them on wells left out.",
    compute=_compute,
    needs=NEEDED,
    uses=USED,
    settings=(*(f"elastic.{key}" for key in ElasticSettings.model_fields if key not in _NOT_FITTED_TO), SHARED_SETTING),
    facts=("well.blind",),
    tables=(_MODELS, _LEFT_OUT),
)
