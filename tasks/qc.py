"""Clean each well's logs, then set the wells against one another."""

from expectations.ingest import LOGS as RAW_LOGS
from expectations.ingest import SURVEY, TOPS, WELL_HEADER
from expectations.qc import COMPARISON, GAMMA_RAY, LOGS, OVERVIEW, PATH, STATISTICS, ZONES
from petrocore.engine import Context, Output, field_task, well_task
from petrocore.qc import check_field, check_well
from petrocore.settings.qc import QcSettings
from tasks.ingest import ingest

_FIELD_SETTINGS = ["qc.odd_well_threshold", "qc.reference_wells"]
_READ_LATER = [*_FIELD_SETTINGS, "qc.normalise_gamma_ray"]
_WELL_SETTINGS = [f"qc.{key}" for key in QcSettings.model_fields if f"qc.{key}" not in _READ_LATER]


@well_task(needs=[ingest], settings=_WELL_SETTINGS, writes=[LOGS, PATH, ZONES, STATISTICS])
def qc(context: Context) -> Output:
    """Mask bad samples, flag doubtful ones, fill short gaps, and find vertical depths and zones."""
    ingested = context.input(ingest)
    checked = check_well(
        ingested.table(RAW_LOGS),
        ingested.document(WELL_HEADER),
        context.settings(QcSettings),
        survey=ingested.optional_table(SURVEY),
        tops=ingested.optional_table(TOPS),
    )
    tables = {LOGS: checked.logs, PATH: checked.path, ZONES: checked.zones}
    return Output(tables, {STATISTICS: checked.statistics}, checked.decisions, checked.summary)


@field_task(needs=[qc], settings=_FIELD_SETTINGS, facts=["well.blind"], writes=[OVERVIEW, COMPARISON, GAMMA_RAY])
def field_qc(context: Context) -> Output:
    """Compare each well with the field, name the odd ones, and find how to rescale each gamma ray."""
    wells = {name: artifact.document(STATISTICS) for name, artifact in context.each(qc).items()}
    blind = {name for name in wells if context.well(name).blind}
    checked = check_field(wells, context.scoped(QcSettings), blind=blind)
    tables = {OVERVIEW: checked.overview, COMPARISON: checked.comparison}
    return Output(tables, {GAMMA_RAY: checked.gamma_ray}, checked.decisions, checked.summary)
