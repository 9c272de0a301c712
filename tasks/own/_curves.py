"""[curves]: the stage that keeps a user's own curves through to the results."""

from collections.abc import Mapping
from dataclasses import replace

from expectations.ingest import LOGS, WELL_HEADER
from petrocore.engine import Context, Output, Stage, well_task
from petrocore.errors import MissingDataError
from petrocore.ingest.own_curves import keep_curves
from petrocore.settings.own import CurveSettings
from petrocore.store.schema import Column, Table
from tasks.ingest import ingest


@well_task(needs=[ingest], writes=[])
def curves(context: Context) -> Output:
    """Keep the curves that [curves] names, from the log files through to the results."""
    wanted = {name: CurveSettings(**keys) for name, keys in context.parameters.items()}
    well = context.input(ingest)
    kept, decisions = keep_curves(well.table(LOGS), well.document(WELL_HEADER), wanted)
    names = list(kept.columns.drop("MD"))
    if not names:
        looked_for = [mnemonic for name, curve in wanted.items() for mnemonic in curve.mnemonics or [name]]
        raise MissingDataError(f"Its files have no {' or '.join(looked_for)}. If it has another mnemonic, add that.")
    return Output({context.stage.tables[0]: kept}, decisions=decisions, summary=f"Kept {', '.join(names)}")


def curves_stage(wanted: Mapping[str, CurveSettings]) -> Stage:
    """Its table and gate follow from the settings."""
    columns = (
        Column(name, curve.unit, curve.description or name, physical=(curve.min, curve.max), required=False)
        for name, curve in wanted.items()
    )
    table = Table("logs", (Column("MD", "m", "measured depth"), *columns), rising="MD", result="logs")
    return replace(curves, tables=(table,), parameters={name: curve.model_dump() for name, curve in wanted.items()})
