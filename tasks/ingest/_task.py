"""Read one well's files into standard tables."""

from petrocore.common.curves import MEASURED, POSITIONAL, REFERENCE, STANDARD
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import InputError
from petrocore.formats.logs import WellLog, read_logs, splice_logs
from petrocore.formats.tables import PLUG_RANGES
from petrocore.formats.text import known_as
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.logs import LogSettings
from petrocore.store.entries import WellEntry
from petrocore.store.schema import Column, Coverage, Relation, Table
from tasks.ingest._ingest_depths import in_measured_depth, survey_in_logs
from tasks.ingest._ingest_head import in_map_unit, settle_head
from tasks.ingest._ingest_tables import choose_tables, read_side_files


def compute(context: Context) -> Output:
    well = context.well()
    log = _read_logs(well, context.settings(LogSettings))
    side_files, unread, notes = read_side_files(well.files, log)
    log, side_files = in_map_unit(log, side_files, well.map_unit_m)
    tables, sources, choices = choose_tables(side_files)
    if "survey" not in tables and (derived := survey_in_logs(log, tables.get("tops"))):
        tables["survey"], choice = derived
        choices.append(choice)
    head, origins, settled = settle_head(well, log, side_files, tables.get("survey"))
    tables, converted = in_measured_depth(tables, head["kb_m"], well.name, log)

    depth = log.table["MD"]
    curves = [name for name in log.table if name in STANDARD]
    summary = f"{', '.join(curves) or 'No standard curve'} from {depth.iloc[0]:.0f} to {depth.iloc[-1]:.0f} m"
    summary += f"; with {', '.join(tables)}" if tables else ""
    summary += f"; could not read {', '.join(unread)}" if unread else ""
    document = log.document() | head | {"origins": origins, "tables": sources, "unread": unread}
    document["map_unit_m"] = well.map_unit_m
    decisions = [*log.decisions, *notes, *choices, *settled, *converted]
    return Output({"logs": log.table, **tables}, {"well": document}, list(dict.fromkeys(decisions)), summary)


def _read_logs(well: WellEntry, settings: LogSettings) -> WellLog:
    if well.missing:
        raise InputError(", ".join(well.missing), "the file has gone", f"Put it back, or take it off {SETTINGS_FILE}")
    logs = []
    for file in (file for file in well.files if file.kind == "logs"):
        try:
            with known_as(file.path, file.name):
                logs += read_logs(file.path, file.options, settings, well=file.well)
        except InputError as error:
            raise InputError(file.name, error.cause, error.remedy, error.place) from error
    if not logs:
        remedy = f"Add one, or take the well's table out of {SETTINGS_FILE}"
        raise InputError(well.name, "the well has no log file", remedy)
    return splice_logs(logs, settings)


def _depth(name: str, description: str, *, required: bool = True, lowest: float = -1000) -> Column:
    return Column(name, "m", description, physical=(lowest, 15_000), required=required)


_MD = _depth("MD", "measured depth")
_RAW = tuple(Column(c.name, c.unit, c.description, required=False) for c in (MEASURED | REFERENCE).values())
"""Without bounds: samples out of range are for QC to mask and report."""
_VERTICAL = (
    _depth("TVD", "vertical depth below the rig floor", required=False, lowest=-15_000),
    _depth("TVDSS", "depth below sea level", required=False, lowest=-15_000),
)
_POSITION = (Column("X", "m", "easting", required=False), Column("Y", "m", "northing", required=False))

STAGE = Stage(
    name="ingest",
    scope="well",
    description="Reads the well's logs and tables into standard names and units, and settles its position and datum.",
    compute=compute,
    tables=(
        Table(
            "logs",
            (_MD, *_RAW, *(Column.of(curve, checked=False) for curve in POSITIONAL.values())),
            rising="MD",
            extra_columns=True,
        ),
        Table(
            "survey",
            (
                _MD,
                Column("INCLINATION", "deg", "angle from the vertical", physical=(0, 180)),
                Column("AZIMUTH", "deg", "clockwise from north", physical=(0, 360)),
            ),
            rising="MD",
            required=False,
        ),
        Table(
            "tops",
            (
                Column("ZONE", "", "the zone that the well enters here", kind="text"),
                _MD,
                *_VERTICAL,
                Column("TWT", "ms", "two-way time", required=False),
                *_POSITION,
            ),
            rising="MD",
            required=False,
        ),
        Table(
            "checkshots",
            (
                Column("TWT", "ms", "two-way time", physical=(-2000, 20_000)),
                _depth("MD", "measured depth", required=False, lowest=-15_000),
                *_VERTICAL,
            ),
            coverage=(Coverage(("MD", "TVD", "TVDSS"), at_least=1.0),),
            required=False,
        ),
        Table(
            "core",
            (
                _MD,
                Column("POROSITY", "fraction", "plug porosity", physical=PLUG_RANGES["POROSITY"]),
                Column("PERMEABILITY", "mD", "plug permeability", physical=PLUG_RANGES["PERMEABILITY"]),
                Column("GRAIN_DENSITY", "g/cm3", "plug grain density", physical=PLUG_RANGES["GRAIN_DENSITY"]),
            ),
            required=False,
        ),
        Table(
            "lithology",
            (
                _depth("TOP", "measured depth of the top"),
                _depth("BASE", "measured depth of the base"),
                Column("LITHOLOGY", "", "the rock, as the file words it", kind="text"),
            ),
            rising="TOP",
            relations=(Relation("TOP", "<", "BASE"),),
            required=False,
        ),
    ),
    settings=("logs",),
    facts=("well.files", "well.missing", "well.x", "well.y", "well.kb_m", "well.water_depth_m", "well.map_unit_m"),
)
