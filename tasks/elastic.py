"""Sonic, density and shear: the field's models, and each well's completed logs."""

from functools import lru_cache

from expectations import facies as facies_tables
from expectations import qc as qc_tables
from expectations.elastic import CONDITIONS, DATUM, DENSITY_MODELS, LEFT_OUT, LOGS, MODELS, SHEAR_MODELS, SONIC_MODELS
from expectations.ingest import WELL_HEADER
from expectations.petrophysics import evaluation as petrophysics_tables
from petrocore import prediction
from petrocore.common.well_header import WellHeader
from petrocore.engine import Context, Output, field_task, well_task
from petrocore.settings.elastic import ElasticSettings
from petrocore.settings.petrophysics import PetrophysicsSettings
from petrocore.store.artifact import Artifact
from tasks.facies import facies
from tasks.ingest import ingest
from tasks.petrophysics import petrophysics
from tasks.qc import qc

_MODEL_DOCUMENTS = {"sonic": SONIC_MODELS, "density": DENSITY_MODELS, "shear": SHEAR_MODELS}

# Changing one of these need not fit the models again.
_APPLYING_KEYS = (
    "sonic_model",
    "density_model",
    "shear_model",
    "largest_hole_in",
    "join_seams",
    "fluid_cases",
    "case_water_saturation",
)
_FITTING_SETTINGS = [f"elastic.{key}" for key in ElasticSettings.model_fields if key not in _APPLYING_KEYS]


@field_task(
    needs=[qc, ingest],
    uses=[facies, petrophysics],
    settings=[*_FITTING_SETTINGS, "petrophysics.neutron_matrix"],
    facts=["well.blind"],
    writes=[MODELS, LEFT_OUT, SONIC_MODELS, DENSITY_MODELS, SHEAR_MODELS, DATUM],
)
def elastic_models(context: Context) -> Output:
    """Fit every sonic, density and shear model, and rank them on wells left out."""
    settings = context.settings(ElasticSettings)
    datum = prediction.usual_datum(_header(context, name) for name in context.each(ingest))
    checked = context.each(qc)
    flags = ((name, checked[name].table(qc_tables.LOGS, prediction.TARGET_FLAGS)) for name in checked)
    blind = {name for name in checked if context.well(name).blind}
    plan = prediction.plan_training(flags, blind, settings.training_wells)

    fitted = prediction.fit_elastic_models((_load_well(context, name, datum) for name in plan), settings, plan=plan)

    tables = {MODELS: fitted.ranking}
    if len(fitted.left_out):
        tables[LEFT_OUT] = fitted.left_out
    stored = {_MODEL_DOCUMENTS[log]: prediction.StoredModels.of(models) for log, models in fitted.models.items()}
    return Output(tables, {**stored, DATUM: datum}, fitted.decisions, fitted.summary)


@well_task(
    needs=[qc, ingest],
    uses=[facies, petrophysics, elastic_models],
    settings=["elastic", "petrophysics.neutron_matrix"],
    facts=["well.blind"],
    writes=[LOGS, CONDITIONS],
)
def elastic(context: Context) -> Output:
    """Complete the sonic, shear and density logs, and derive impedances, moduli and fluid cases."""
    fitted = context.optional(elastic_models)
    header = _header(context, context.subject)
    datum = fitted.document(DATUM) if fitted else prediction.usual_datum([header])
    well = _load_well(context, context.subject, datum)

    logs = prediction.elastic_logs(well, _load_models(fitted) if fitted else None)

    conditions = prediction.template_conditions(well, logs.table)
    decisions = [*logs.decisions, *prediction.datum_decisions(well.name, header, datum)]
    return Output({LOGS: logs.table}, {CONDITIONS: conditions}, decisions, logs.summary)


def _header(context: Context, well: str) -> WellHeader:
    return context.each(ingest)[well].document(WELL_HEADER)


def _load_well(context: Context, name: str, datum: prediction.Datum) -> prediction.Well:
    classified = context.each(facies).get(name)
    evaluated = context.each(petrophysics).get(name)
    logs = prediction.prepare_logs(
        context.each(qc)[name].table(qc_tables.LOGS, prediction.QC_COLUMNS),
        _header(context, name),
        datum,
        facies=classified.table(facies_tables.LOGS, prediction.FACIES_COLUMNS) if classified else None,
        petrophysics=evaluated.table(petrophysics_tables.LOGS, prediction.PETROPHYSICS_COLUMNS) if evaluated else None,
        neutron_matrix=context.settings(PetrophysicsSettings, well=name).neutron_matrix,
    )
    return prediction.Well(name, logs, context.settings(ElasticSettings, well=name), blind=context.well(name).blind)


@lru_cache(maxsize=1)
def _load_models(fitted: Artifact) -> dict[str, prediction.LogModels]:
    """Every well reads the same large documents. An artifact's folder is its key, so they cannot have changed."""
    return {log: fitted.document(document).restored() for log, document in _MODEL_DOCUMENTS.items()}
