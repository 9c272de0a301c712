"""What a user asked for, checked and turned into a plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from petrocore.catalog.lookup import find_well
from petrocore.catalog.scan import scan
from petrocore.engine.assignment import Attempt
from petrocore.engine.plan import Plan
from petrocore.engine.stage import Stage
from petrocore.errors import SettingsError
from petrocore.settings.load import SETTINGS_FILE, load_settings
from petrocore.settings.root import Settings
from petrocore.store.entries import Catalog, WellEntry
from petrocore.store.keys import as_ingredient
from petrocore.store.records import Outcome, RunState
from petrocore.store.store import Store

_NOT_CHOSEN = Outcome(state="skipped", reason="It was not among the chosen wells. Run the whole field to include it.")


@dataclass(frozen=True)
class Request:
    directory: Path
    out: Path | None = None
    config: Path | None = None
    wells: tuple[str, ...] = ()
    failed_only: bool = False

    @property
    def store(self) -> Store:
        return Store.of(self.directory, self.out)

    def settings_file(self) -> Path | None:
        if self.config is not None:
            return self.config.resolve()
        # A rerun must mean the same settings as the run that it mends.
        last_config = self.store.require_state().config if self.failed_only else None
        if last_config:
            return Path(last_config)
        default = self.directory.resolve() / SETTINGS_FILE
        return default if default.exists() else None

    def settings(self) -> Settings:
        if not self.directory.is_dir():
            raise SettingsError(f"{self.directory} is not a folder. Give the folder that holds the wells and seismic.")
        if self.directory.resolve().is_relative_to(self.store.root):
            raise SettingsError(f"The output folder {self.store.root} holds the inputs. Choose another --out.")
        path = self.settings_file()
        return load_settings(path) if path else Settings()

    def catalog(self, settings: Settings, *, remember: bool) -> Catalog:
        path = self.settings_file()
        catalog = scan(
            self.directory.resolve(),
            settings,
            base=path.parent if path else None,
            exclude=(self.store.root,),
            cache=self.store.artifacts / "scan.json",
            write_cache=remember,
        )
        if not (catalog.wells or catalog.surveys or catalog.lab_files):
            unplaced = "".join(f"\n  {file.name}: {file.reason}" for file in catalog.unplaced[:20])
            raise SettingsError(
                f"{self.directory} holds no logs, seismic or core measurements that petrocore knows. Check the path, "
                f"or look at a file with `petrocore inspect`.{unplaced}"
            )
        return catalog

    def chosen(self, catalog: Catalog, last: RunState | None) -> set[str]:
        if self.failed_only and last is not None:
            failed = last.failed_wells()
            # A mended file may now give its well another name.
            files = {file.name for well in failed for file in last.catalog.wells[well].files}
            renamed = {
                name
                for name, well in catalog.wells.items()
                if name not in last.wells and any(file.name in files for file in well.files)
            }
            return renamed | (set(failed) & set(catalog.wells))
        return {find_well(name, list(catalog.wells)) for name in self.wells} if self.wells else set(catalog.wells)

    def plan(
        self, stages: Sequence[Stage], settings: Settings, catalog: Catalog, attempt: Attempt
    ) -> tuple[Plan, list[str]]:
        """The plan, and what the user should know about the wells that it leaves alone.

        Those keep the files that they were last read from, and their failures. They are computed again only where
        something that they depend on has changed, such as a field model.
        """
        last = self.store.read_state()
        chosen = self.chosen(catalog, last)
        ingest = stages[0]
        left_alone = {name: _standing(name, last, ingest.name) for name in catalog.wells if name not in chosen}
        never_run = [name for name, standing in left_alone.items() if standing.get(ingest.name) is _NOT_CHOSEN]

        def plan_with(wells: dict[str, WellEntry]) -> Plan:
            return Plan(
                stages, replace(catalog, wells=catalog.wells | wells), settings, self.store, attempt, left_alone
            )

        as_last_read = _with_former_files([name for name in left_alone if name not in never_run], catalog, last)
        trial = plan_with(as_last_read)
        # Files that have changed cannot be read again as they were, so only a stored ingest can stand.
        held = {name: well for name, well in as_last_read.items() if not trial.assignment((ingest,), name).next_job()}
        notes = [
            f"The files of {name} have changed, but it was not chosen. Run it to bring it up to date." for name in held
        ]
        if never_run:
            notes.append(f"{len(never_run)} wells have not been run, and the field's models do not include them.")
        return plan_with(held), notes


def _standing(well: str, last: RunState | None, first_stage: str) -> dict[str, Outcome]:
    """The outcomes that stand for a well that was not chosen: its failures, or that it has never run."""
    if last is None or well not in last.wells or last.wells[well][first_stage] == _NOT_CHOSEN:
        return {first_stage: _NOT_CHOSEN}
    return {stage: outcome for stage, outcome in last.wells[well].items() if outcome.state == "failed"}


def _with_former_files(wells: Sequence[str], catalog: Catalog, last: RunState | None) -> dict[str, WellEntry]:
    """Those of the wells whose files have changed since the last run, with the files that they had then."""
    if last is None:
        return {}
    return {
        name: replace(catalog.wells[name], files=last.catalog.wells[name].files)
        for name in wells
        if as_ingredient(last.catalog.wells[name].files) != as_ingredient(catalog.wells[name].files)
    }
