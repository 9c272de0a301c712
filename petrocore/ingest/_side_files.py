"""All of a well's files beside its logs. One that cannot be read costs the well only its own tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from petrocore.catalog import TABLE_KINDS
from petrocore.catalog.identity import identify
from petrocore.common.os_errors import is_passing
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import WellTables
from petrocore.formats.text import known_as
from petrocore.ingest._checkshots import read_checkshots
from petrocore.ingest._choice import best_survey
from petrocore.ingest._side_tables import SideFile, read_tables
from petrocore.store.entries import SourceFile

_CONSEQUENCES = {
    "survey": "Unless its logs give vertical depths, the well is taken as vertical",
    "checkshots": "Its tie goes without them",
    "tops": "The well goes without them",
}


@dataclass
class SideFiles:
    read: list[SideFile] = field(default_factory=list)
    unread: dict[str, str] = field(default_factory=dict)
    """The message for each file that could not be read."""
    decisions: list[Decision] = field(default_factory=list)


def read_side_files(files: Sequence[SourceFile], log: WellLog) -> SideFiles:
    side_files = SideFiles()
    # Check-shots come last, since they are compared with the sonic along the survey.
    for file in sorted(files, key=lambda file: file.kind == "checkshots"):
        try:
            contents = _read_side_file(file, log, side_files.read)
        except InputError as error:
            if is_passing(error):
                raise  # Or the well would be stored for good without this table.
            message = str(InputError(file.name, error.cause, error.remedy, error.place))
            reason = f"{message} {_CONSEQUENCES.get(file.kind, '')}".strip()
            side_files.unread[file.name] = message
            side_files.decisions.append(Decision(f"{file.kind} not read", None, reason, "file", warning=True))
            continue
        for content in contents:
            side_files.read.append(SideFile(file, content))
            side_files.decisions += content.decisions
    return side_files


def _read_side_file(file: SourceFile, log: WellLog, earlier: Sequence[SideFile]) -> list[WellTables]:
    if file.kind == "unknown":
        problem = identify(file.path, file.options).problem
        raise InputError(file.name, problem, "Take it off the well's files if it is not data")
    with known_as(file.path, file.name):
        if file.kind == "checkshots":
            return read_checkshots(file, log, best_survey([side for side in earlier if side.file.kind == "survey"]))
        return read_tables(file, log) if file.kind in TABLE_KINDS else []
