"""Read each survey, and condition it for ties and inversion."""

import pandas as pd

from expectations.seismic import CONDITIONING, FAULTS, HORIZONS, SECTION, SPECTRA, SURVEY, TILES, TRACES
from petrocore.engine import Context, Output, survey_task
from petrocore.errors import InputError
from petrocore.formats.segy import SegyFile, open_segy
from petrocore.formats.surfaces import read_faults, read_horizons
from petrocore.seismic.conditioning import compare_spectra, plan_conditioning
from petrocore.seismic.surfaces import TraceGrid, describe_survey
from petrocore.settings.conditioning import ConditioningSettings
from petrocore.settings.segy import SegySettings
from petrocore.store.artifact import RESULTS
from petrocore.volumes import volume_path, write_conditioned

CONDITIONED_FACTS = ("survey.file",)
CONDITIONED_SETTINGS = ("segy",)
"""What a stage that calls ``open_conditioned`` must declare, besides ``conditioning`` as an input."""


@survey_task(
    settings=["segy"],
    facts=["survey.file", "survey.horizons", "survey.faults"],
    writes=[TRACES, HORIZONS, FAULTS, SURVEY],
)
def seismic(context: Context) -> Output:
    """Reads the SEG-Y file's geometry, and places its horizons and faults on the traces."""
    survey = context.survey()
    settings = context.settings(SegySettings)
    segy = open_segy(survey.file.path, settings)
    scan = segy.scan()
    if scan.traces["DEAD"].all():
        raise InputError(survey.file.name, "every trace is dead or holds only zeros", "Export the volume again")

    described = describe_survey(
        scan.traces,
        settings,
        samples=segy.sample_count,
        interval_ms=segy.interval_ms,
        start_ms=segy.start_ms,
        metres_per_unit=segy.positions.metres_per_unit,
        horizon_files=[(file.name, read_horizons(file.path, settings, file.options)) for file in survey.horizons],
        fault_files=[(file.name, read_faults(file.path, settings, file.options)) for file in survey.faults],
    )
    tables = {TRACES: scan.traces}
    if described.horizons is not None:
        tables[HORIZONS] = described.horizons
    if described.faults is not None:
        tables[FAULTS] = described.faults
    decisions = [*segy.decisions, *scan.decisions, *described.decisions]
    return Output(tables, {SURVEY: described.shape}, decisions, described.summary)


@survey_task(
    needs=[seismic],
    settings=["conditioning", "segy"],
    facts=["survey.file", "survey.window_ms"],
    writes=[SPECTRA, TILES, CONDITIONING, SECTION],
    fans_out=True,
)
def conditioning(context: Context) -> Output:
    """Denoises the seismic, undoes its attenuation and filters it, where asked to, and writes attributes."""
    survey = context.survey()
    settings = context.settings(ConditioningSettings)
    source = open_segy(survey.file.path, context.settings(SegySettings))
    grid = TraceGrid.of(context.input(seismic).table(TRACES, ["TRACE", "ROW", "COLUMN", "DEAD"]))

    plan = plan_conditioning(
        source, grid, settings, window_ms=survey.window_ms, survey=survey.name, file_name=survey.file.name
    )
    written = write_conditioned(context, context.folder / RESULTS, source, grid, plan)

    tables = {SPECTRA: compare_spectra(plan.input_spectra, written.spectra)}
    documents: dict[object, object] = {CONDITIONING: plan.record(written.spectra)}
    if written.volumes:
        tables[TILES] = pd.DataFrame(written.tile_statistics)
        documents[SECTION] = plan.sample.preview({"input": source, **written.volumes})
    return Output(tables, documents, plan.decisions, plan.summary)


def open_conditioned(context: Context, survey: str) -> SegyFile:
    """The seismic that ties and inversion use: the input's own traces and times, conditioned if anything was."""
    path = volume_path(context.each(conditioning)[survey].folder / RESULTS, "conditioned")
    if path.exists():
        return open_segy(path)
    return open_segy(context.survey(survey).file.path, context.settings(SegySettings, survey=survey))
