"""Read a survey: its geometry, and its horizons and faults placed on its traces."""

import pandas as pd

from expectations.seismic import FAULTS, HORIZONS, SURVEY, TRACES
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import InputError
from petrocore.formats.segy import grid_spacing, open_segy, survey_kind
from petrocore.seismic.surfaces import SurveyShape
from petrocore.settings.segy import SegySettings


def read_survey(context: Context) -> Output:
    from tasks.seismic._seismic_picks import (
        place_faults,  # Wells need no scipy.spatial.
        place_horizons,  # Wells need no scipy.spatial.
    )

    survey, settings = context.survey(), context.settings(SegySettings)
    segy = open_segy(survey.file.path, settings)
    scan = segy.scan()
    traces = scan.traces
    if traces["DEAD"].all():
        raise InputError(survey.file.name, "every trace is dead or holds only zeros", "Export the volume again")
    row_spacing, column_spacing = grid_spacing(traces, segy.positions.metres_per_unit)
    horizons, about_horizons = place_horizons(survey.horizons, traces, segy.times_ms, settings)
    faults, about_faults = place_faults(survey.faults, traces, settings)
    tables = {"traces": traces}
    if horizons:
        tables["horizons"] = pd.DataFrame({"TRACE": traces["TRACE"], **horizons})
    if faults is not None:
        tables["faults"] = faults
    document = {
        "kind": survey_kind(traces),
        "rows": int(traces["ROW"].max()) + 1,
        "columns": int(traces["COLUMN"].max()) + 1,
        "row_spacing_m": row_spacing,
        "column_spacing_m": column_spacing,
        "samples": segy.sample_count,
        "interval_ms": segy.interval_ms,
        "start_ms": segy.start_ms,
        "horizons": list(horizons),
    }
    summary = f"a {document['kind']} of {len(traces)} x {segy.sample_count} samples at {segy.interval_ms:g} ms"
    summary += f", with the horizons {', '.join(horizons)}" if horizons else ""
    decisions = [*segy.decisions, *scan.decisions, *about_horizons, *about_faults]
    return Output(tables, {SURVEY: SurveyShape.model_validate(document)}, decisions, summary)


STAGE = Stage(
    "seismic",
    "survey",
    "Reads the SEG-Y file's geometry, and places its horizons and faults on the traces.",
    read_survey,
    (TRACES, HORIZONS, FAULTS),
    documents=(SURVEY,),
    settings=("segy",),
    facts=("survey.file", "survey.horizons", "survey.faults"),
)
