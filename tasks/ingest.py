"""Read one well's files into standard tables."""

from expectations.ingest import CHECKSHOTS, CORE, LITHOLOGY, LOGS, SURVEY, TOPS, WELL_HEADER
from petrocore.engine import Context, Output, well_task
from petrocore.ingest import ingest_well
from petrocore.settings.logs import LogSettings

_SIDE_TABLES = (SURVEY, TOPS, CHECKSHOTS, CORE, LITHOLOGY)


@well_task(
    settings=["logs"],
    facts=["well.files", "well.missing", "well.x", "well.y", "well.kb_m", "well.water_depth_m", "well.map_unit_m"],
    writes=[LOGS, *_SIDE_TABLES, WELL_HEADER],
)
def ingest(context: Context) -> Output:
    """Reads the well's logs and tables into standard names and units, and settles its position and datum."""
    well = ingest_well(context.well(), context.settings(LogSettings))
    side_tables = {table: well.tables[table.name] for table in _SIDE_TABLES if table.name in well.tables}
    return Output({LOGS: well.logs, **side_tables}, {WELL_HEADER: well.header}, well.decisions, well.summary)
