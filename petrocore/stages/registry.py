"""Every stage, in running order."""

from petrocore.engine.stage import Stage
from petrocore.stages import (
    conditioning,
    elastic,
    elastic_models,
    facies,
    facies_model,
    field_parameters,
    field_qc,
    ingest,
    inversion,
    lab,
    maps,
    pay,
    petrophysics,
    picks,
    porosity,
    qc,
    seismic,
    tie,
)
from petrocore.stages.results import results_stage

_UP_TO_THE_LOGS = (
    ingest.STAGE,
    qc.STAGE,
    field_qc.STAGE,
    facies_model.STAGE,
    facies.STAGE,
    picks.STAGE,
    field_parameters.STAGE,
    petrophysics.STAGE,
    pay.STAGE,
    elastic_models.STAGE,
    lab.STAGE,
    seismic.STAGE,
    conditioning.STAGE,
    elastic.STAGE,
    tie.STAGE,
)

STAGES: tuple[Stage, ...] = (
    *_UP_TO_THE_LOGS,
    results_stage(_UP_TO_THE_LOGS),
    inversion.STAGE,
    maps.STAGE,
    porosity.STAGE,
)
