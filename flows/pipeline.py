"""The run, in order. Each line waits for the one before it; within a line, wells or surveys run side by side."""

from pathlib import Path

from petrocore.engine import Stage
from petrocore.engine.plan import each_survey, each_well, whole_field
from petrocore.settings.root import Settings
from tasks.elastic import elastic, elastic_models
from tasks.facies import facies, facies_model
from tasks.ingest import ingest
from tasks.inversion import inversion, maps
from tasks.lab import lab
from tasks.own import own_stages, with_own_checks
from tasks.petrophysics import field_parameters, pay, petrophysics, picks
from tasks.porosity import porosity
from tasks.qc import field_qc, qc
from tasks.results import results_stage
from tasks.seismic import conditioning, seismic
from tasks.ties import tie

WELL_LOGS = (
    *each_well(ingest, qc),
    *whole_field(field_qc, facies_model),
    *each_well(facies, picks),
    *whole_field(field_parameters),
    *each_well(petrophysics, pay),
    *whole_field(elastic_models, lab),
    *each_survey(seismic, conditioning),
    *each_well(elastic, tie),
)

RESERVOIR = each_survey(inversion, maps, porosity)

STAGES: tuple[Stage, ...] = (*WELL_LOGS, results_stage(WELL_LOGS), *RESERVOIR)


def stages_for(settings: Settings, base: Path) -> tuple[Stage, ...]:
    """The same run, with the curves, stages and checks that petrocore.toml adds. ``base`` is that file's folder."""
    own = own_stages(settings, base, STAGES)
    well_logs = (*WELL_LOGS, *own.before_results)
    return with_own_checks((*well_logs, results_stage(well_logs), *RESERVOIR, *own.last), settings.checks)
