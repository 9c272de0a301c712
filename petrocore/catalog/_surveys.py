"""Which files make which seismic survey."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from petrocore.catalog._files import FieldFile, FieldFiles, by_name
from petrocore.catalog._names import lies_within, well_key
from petrocore.catalog._patterns import printable
from petrocore.catalog._register import WellRegister
from petrocore.catalog._toml import did_you_mean, table_key
from petrocore.catalog._wells_from_paths import well_near
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.formats.text import FOOT
from petrocore.settings.layers import layers_of, resolve
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings, SurveySettings
from petrocore.settings.segy import SegySettings
from petrocore.store.entries import FileKind, SourceFile, SurveyEntry, Unplaced

_NO_SETTINGS = SurveySettings()


def segy_settings(settings: Settings, survey: str | None) -> SegySettings:
    layers = [layer for layer in layers_of(settings) if layer.section == "segy" and layer.holds(None, None, survey)]
    return resolve(SegySettings, layers)


class SurveyGrouping:
    def __init__(self, files: FieldFiles, settings: Settings) -> None:
        self._files = files
        self._settings = settings
        self.decisions: list[Decision] = []
        self.unplaced: list[Unplaced] = []
        self.claimed: set[Path] = set()
        """The files that petrocore.toml gives to surveys."""
        self._listed: dict[tuple[str, str], list[FieldFile]] = {}
        """By the survey's name and the key that lists them."""
        for name, stated in settings.seismic.items():
            if stated.file:
                self._read_list(name, "file", [stated.file])
            if stated.horizons is not None:
                self._read_list(name, "horizons", stated.horizons)
            if stated.faults is not None:
                self._read_list(name, "faults", stated.faults)

    def entries(self, wells: WellRegister) -> dict[str, SurveyEntry]:
        """In order of name."""
        surveys = {}
        for name, volume in sorted(self._volumes().items()):
            stated = self._settings.seismic.get(name, _NO_SETTINGS)
            well = self._well_along(name, volume, stated, wells)
            surveys[name] = SurveyEntry(name, volume.source("seismic"), window_ms=stated.window_ms, well=well)
        horizons = self._share_out("horizon", "horizons", surveys)
        faults = self._share_out("faults", "faults", surveys)
        return {
            name: replace(survey, horizons=tuple(horizons[name]), faults=tuple(faults[name]))
            for name, survey in surveys.items()
        }

    def map_unit_m(self, surveys: dict[str, SurveyEntry]) -> float:
        """Metres in a unit of X and Y: a foot only if every survey is in feet."""
        return FOOT if surveys and all(map(self._is_in_feet, surveys.values())) else 1.0

    def _is_in_feet(self, survey: SurveyEntry) -> bool:
        stated_unit = segy_settings(self._settings, survey.name).coordinate_unit
        if stated_unit:
            return stated_unit == "ft"
        return self._files.examine(survey.file.path).identity.in_feet

    def _read_list(self, name: str, key: str, entries: list[str]) -> None:
        setting = f"{table_key('seismic', name)}.{key}"
        files, gone = self._files.listed(entries, setting)
        self.unplaced += [Unplaced(entry, f"it has gone, though {setting} lists it", warning=True) for entry in gone]
        if key == "file" and len(files) > 1:
            raise SettingsError(f"{SETTINGS_FILE}, {setting}: it matches {len(files)} files. Name one.")
        self._listed[name, key] = files
        self.claimed.update(file.path for file in files)

    def _unclaimed(self, kind: FileKind) -> list[FieldFile]:
        return by_name(file for file in self._files.scanned if kind in file.kinds and file.path not in self.claimed)

    def _volumes(self) -> dict[str, FieldFile]:
        """The SEG-Y file of each survey, by the survey's name."""
        named = {name: files[0] for (name, key), files in self._listed.items() if key == "file" and files}
        unnamed = _by_stem(self._unclaimed("seismic"), names_in_use=list(named))
        tables_without_file = [name for name, stated in self._settings.seismic.items() if not stated.file]
        for name in tables_without_file:
            key = table_key("seismic", name)
            stems = [name] if name in unnamed else [stem for stem in unnamed if well_key(stem) == well_key(name)]
            if not stems and len(tables_without_file) == len(unnamed) == 1:
                stems = list(unnamed)
            if len(stems) == 1:
                self._files.memory.note_existing(key)
                named[name] = unnamed.pop(stems[0])
            elif self._files.memory.has_gone(key):
                self.unplaced.append(Unplaced(name, f"the SEG-Y file of [{key}] has gone", warning=True))
            else:
                hint = did_you_mean(name, unnamed) or " Give its SEG-Y file as file."
                raise SettingsError(f"{SETTINGS_FILE}, [{key}]: no survey of that name was found.{hint}")
        return unnamed | named

    def _well_along(self, name: str, volume: FieldFile, stated: SurveySettings, register: WellRegister) -> str | None:
        """The well along which a single trace was extracted."""
        setting = f"{table_key('seismic', name)}.well"
        stated_well = stated.well or volume.options.well
        if stated_well:
            well = register.index.well_named(stated_well)
            if well is None:
                hint = did_you_mean(stated_well, (known.shown_as for known in register.wells.values()))
                raise SettingsError(f'{SETTINGS_FILE}, {setting}: there is no well "{stated_well}".{hint}')
            return register.wells[well].shown_as
        if not volume.identity.single_trace:
            return None
        well = well_near(register, volume.path)
        if well is None:
            reason = "it is a single trace, and neither its name nor its folder says along which well"
            self.decisions.append(Decision(f"well of {volume.name}", None, reason, "guessed", setting, warning=True))
            return None
        shown_as = register.wells[well].shown_as
        reason = "it is a single trace, and its name or its folder points at that well"
        self.decisions.append(Decision(f"well of {volume.name}", shown_as, reason, "guessed", setting))
        return shown_as

    def _share_out(self, kind: FileKind, key: str, surveys: dict[str, SurveyEntry]) -> dict[str, list[SourceFile]]:
        """The horizons or the faults of each survey: those that it lists, or else those that lie nearest to it."""
        files_of = {name: [file.source(kind) for file in self._listed.get((name, key), [])] for name in surveys}
        takers = [survey for name, survey in surveys.items() if (name, key) not in self._listed and survey.well is None]
        for file in self._unclaimed(kind):
            owners = _nearest_surveys(file.path, takers)
            if len(owners) == 1:
                files_of[owners[0].name].append(file.source(kind))
                continue
            cause = "it could be of several surveys" if owners else "no survey takes it"
            reason = f"it holds {key}, but {cause}. List it under seismic.NAME.{key}"
            self.unplaced.append(Unplaced(file.name, reason, warning=True))
        return files_of


def _by_stem(files: list[FieldFile], names_in_use: list[str]) -> dict[str, FieldFile]:
    """A file whose stem is not unique goes by its path."""
    stems = [printable(file.path.stem) for file in files]
    uses = Counter([*stems, *names_in_use])
    return {stem if uses[stem] == 1 else file.name: file for stem, file in zip(stems, files, strict=True)}


def _nearest_surveys(path: Path, surveys: list[SurveyEntry]) -> list[SurveyEntry]:
    """Those that its name or its folder's holds, else those that share the deepest folder with it."""
    words = well_key(f"{path.parent.name} {path.stem}")
    mentioned = [survey for survey in surveys if lies_within(well_key(survey.name), words)]
    if mentioned:
        return mentioned
    for folder in path.parents:
        inside = [survey for survey in surveys if survey.file.path.is_relative_to(folder)]
        if inside:
            return inside
    return []
