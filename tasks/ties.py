"""Tie each well to every survey that it lies on, and give its logs a two-way time."""

from functools import partial

import numpy as np

from expectations.elastic import LOGS as ELASTIC_LOGS
from expectations.ingest import CHECKSHOTS, TOPS, WELL_HEADER
from expectations.ingest import LOGS as RAW_LOGS
from expectations.qc import LOGS as CHECKED_LOGS
from expectations.qc import PATH
from expectations.seismic import HORIZONS, TRACES
from expectations.ties import AT_WELL, LOGS, PANELS, TIES, TIME_DEPTH, WAVELETS
from petrocore.engine import Context, Output, well_task
from petrocore.errors import MissingDataError
from petrocore.seismic import SurveyData, SurveyToTie, WellToTie, tie_to_surveys
from petrocore.seismic.ties import ELASTIC_CURVES, POSITION_CURVES
from petrocore.settings.tie import TieSettings
from tasks.elastic import elastic
from tasks.ingest import ingest
from tasks.qc import qc
from tasks.seismic import CONDITIONED_FACTS, CONDITIONED_SETTINGS, conditioning, open_conditioned, seismic


@well_task(
    needs=[qc, ingest],
    uses=[elastic, seismic, conditioning],
    settings=["tie", *CONDITIONED_SETTINGS],
    facts=[*CONDITIONED_FACTS, "survey.window_ms", "survey.well"],
    writes=[TIES, LOGS, TIME_DEPTH, AT_WELL, WAVELETS, PANELS],
)
def tie(context: Context) -> Output:
    """Calibrates the sonic to check-shots, ties the well to the seismic, and tests the tie against chance."""
    surveys = [_survey(context, name) for name in context.each(seismic)]
    if not (surveys or _has_times(context)):
        raise MissingDataError("There is no seismic to tie to, and the well has no check-shots.")
    tied = tie_to_surveys(_well(context), surveys, context.scoped(TieSettings))
    tables = {TIES: tied.ties, LOGS: tied.logs, TIME_DEPTH: tied.time_depth, AT_WELL: tied.at_well}
    return Output(
        {table: rows for table, rows in tables.items() if rows is not None},
        {WAVELETS: tied.wavelets, PANELS: tied.panels} if tied.wavelets else {},
        tied.decisions,
        tied.summary,
    )


def _has_times(context: Context) -> bool:
    ingested = context.input(ingest)
    return ingested.has(CHECKSHOTS) or "LOG_TWT" in ingested.table(RAW_LOGS, ["LOG_TWT"])


def _well(context: Context) -> WellToTie:
    ingested = context.input(ingest)
    logs = context.input(qc).table(CHECKED_LOGS, POSITION_CURVES)
    rock = context.optional(elastic)
    if rock:
        logs = logs.join(rock.table(ELASTIC_LOGS, ELASTIC_CURVES))
    raw_logs = ingested.table(RAW_LOGS, ["LOG_TWT"])
    return WellToTie(
        name=context.subject,
        logs=logs,
        path=context.input(qc).table(PATH, ["MD", "TVD"]),
        checkshots=ingested.optional_table(CHECKSHOTS),
        tops=ingested.optional_table(TOPS),
        time_curve=raw_logs["LOG_TWT"].to_numpy(np.float64) if "LOG_TWT" in raw_logs else None,
        water_depth_m=ingested.document(WELL_HEADER).water_depth_m,
    )


def _survey(context: Context, name: str) -> SurveyToTie:
    read = partial(_read_survey, context, name) if name in context.each(conditioning) else None
    return SurveyToTie(name, read, context.survey(name).window_ms, extracted_along=context.survey(name).well)


def _read_survey(context: Context, name: str) -> SurveyData:
    geometry = context.each(seismic)[name]
    segy = open_conditioned(context, name)
    traces = geometry.table(TRACES, ["TRACE", "ROW", "COLUMN", "X", "Y", "DEAD"])
    return SurveyData(segy, traces, geometry.optional_table(HORIZONS), segy.positions.metres_per_unit)
