"""The wells that a scan has met so far, the folders that hold their logs, and what it guessed on the way."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from petrocore.catalog._toml import table_key
from petrocore.catalog._well_index import WellIndex
from petrocore.decisions import Decision
from petrocore.store.entries import SourceFile, Unplaced


@dataclass
class Well:
    name: str
    """The name under which it was first met."""
    shown_as: str
    """Its name in the catalog."""
    files: list[SourceFile] = field(default_factory=list)
    is_listed: bool = False
    """Whether petrocore.toml lists its files."""
    missing: tuple[str, ...] = ()
    """Entries of that list whose files have gone."""
    is_named_by_path: bool = False


class WellRegister:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.wells: dict[str, Well] = {}
        self.index = WellIndex()
        self.claimed: set[Path] = set()
        """The logs and tables that petrocore.toml lists under a well."""
        self.listed_under: dict[Path, str] = {}
        """The well under which petrocore.toml lists a file of another kind, such as a seismic trace."""
        self.decisions: list[Decision] = []
        self.unplaced: list[Unplaced] = []
        self._wells_under: dict[Path, set[str]] = defaultdict(set)

    def add_well(self, name: str) -> Well:
        self.index.add(name)
        well = self.wells.setdefault(name, Well(name, name))
        well.shown_as = name
        return well

    def add_log(self, well: Well, log: SourceFile) -> None:
        well.files.append(log)
        for folder in log.path.parents:
            if well.name in self._wells_under[folder]:
                break
            self._wells_under[folder].add(well.name)

    def wells_under(self, folder: Path) -> set[str]:
        """Those with a log in the folder or below it."""
        return self._wells_under.get(folder, set())

    def only_well_under(self, folder: Path) -> str | None:
        wells = self.wells_under(folder)
        return next(iter(wells)) if len(wells) == 1 else None

    def leave_unplaced(self, file_name: str, reason: str) -> None:
        self.unplaced.append(Unplaced(file_name, reason, warning=True))

    def leave_unlisted(self, file_name: str, well: Well) -> None:
        setting = f"{table_key('wells', well.name)}.files"
        self.leave_unplaced(file_name, f"it seems to be of {well.name}, but {setting} does not list it")
