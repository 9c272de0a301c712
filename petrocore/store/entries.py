"""What a scan finds."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from petrocore.decisions import Decision
from petrocore.settings.files import FileSettings, Kind

FileKind = Literal[Kind, "unknown"]


@dataclass(frozen=True)
class SourceFile:
    path: Path
    name: str
    """The path as people see it: relative to the field's folder, with forward slashes."""
    kind: FileKind
    sha256: str
    size: int
    modified_ns: int
    options: FileSettings = field(default_factory=FileSettings)
    well: str | None = None
    """In a file of many wells: how that file spells this one."""


@dataclass(frozen=True)
class WellEntry:
    name: str
    files: tuple[SourceFile, ...]
    x: float | None = None
    y: float | None = None
    kb_m: float | None = None
    water_depth_m: float | None = None
    """These four hold what petrocore.toml says. What the files say is in the well's ingest artifact."""
    blind: bool = False
    missing: tuple[str, ...] = ()
    """Files that petrocore.toml lists, and that an earlier scan saw, but that have gone. The well fails."""
    map_unit_m: float = 1.0
    """Metres in a unit of X and Y. Wells share the coordinates of the seismic, which may be in feet."""


@dataclass(frozen=True)
class SurveyEntry:
    name: str
    file: SourceFile
    horizons: tuple[SourceFile, ...] = ()
    faults: tuple[SourceFile, ...] = ()
    window_ms: tuple[float, float] | None = None
    well: str | None = None
    """For a single trace: the name, in this catalog, of the well along which it was extracted."""


@dataclass(frozen=True)
class Unplaced:
    """A file that belongs to no well and no survey."""

    name: str
    reason: str
    warning: bool = False
    """Whether it seems to hold data that a run would use, unlike a report or a picture."""


@dataclass(frozen=True)
class Catalog:
    """Wells and surveys are in order of name. One that petrocore.toml names is spelled as it is there."""

    root: Path
    wells: dict[str, WellEntry] = field(default_factory=dict)
    surveys: dict[str, SurveyEntry] = field(default_factory=dict)
    lab_files: tuple[SourceFile, ...] = ()
    unplaced: tuple[Unplaced, ...] = ()
    decisions: tuple[Decision, ...] = ()
