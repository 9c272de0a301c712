"""Which files make which seismic survey."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from petrocore.catalog._files import FieldFiles, Found, nearest, printable
from petrocore.catalog._names import lies_within, well_key
from petrocore.catalog._wells import WellGrouping, table_key
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.formats.text import FOOT
from petrocore.settings.layers import layers_of, resolve
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings, SurveySettings
from petrocore.settings.segy import SegySettings
from petrocore.store.entries import FileKind, SourceFile, SurveyEntry, Unplaced

_NO_SETTINGS = SurveySettings()


class SurveyGrouping:
    def __init__(self, files: FieldFiles, settings: Settings) -> None:
        self._files, self._settings = files, settings
        self.decisions: list[Decision] = []
        self.unplaced: list[Unplaced] = []
        self._listed: dict[tuple[str, str], list[Found]] = {}
        for name, table in settings.seismic.items():
            lists = {"file": table.file and [table.file], "horizons": table.horizons, "faults": table.faults}
            for key, entries in lists.items():
                if isinstance(entries, list):
                    self._listed[name, key] = self._list(name, key, entries)
        self.claimed = {found.path for listed in self._listed.values() for found in listed}

    def _list(self, name: str, key: str, entries: list[str]) -> list[Found]:
        setting = f"{table_key('seismic', name)}.{key}"
        found, gone = self._files.listed(entries, setting)
        self.unplaced += [Unplaced(entry, f"it has gone, though {setting} lists it", True) for entry in gone]
        if key == "file" and len(found) > 1:
            raise SettingsError(f"{SETTINGS_FILE}, {setting}: it matches {len(found)} files. Name one.")
        return found

    def entries(self, wells: WellGrouping) -> dict[str, SurveyEntry]:
        volumes = self._volumes()
        surveys = {}
        for name, found in sorted(volumes.items()):
            table = self._settings.seismic.get(name, _NO_SETTINGS)
            well = self._well(name, found, table, wells)
            surveys[name] = SurveyEntry(name, found.source("seismic"), window_ms=table.window_ms, well=well)
        horizons, faults = self._attach("horizon", "horizons", surveys), self._attach("faults", "faults", surveys)
        return {
            name: replace(survey, horizons=tuple(horizons[name]), faults=tuple(faults[name]))
            for name, survey in surveys.items()
        }

    def map_unit_m(self, surveys: dict[str, SurveyEntry]) -> float:
        """Feet only if every survey is in feet."""
        layers = [layer for layer in layers_of(self._settings) if layer.section == "segy"]
        for name, survey in surveys.items():
            stated = resolve(SegySettings, (layer for layer in layers if layer.holds(None, None, name))).coordinate_unit
            if not (stated == "ft" if stated else self._files.examine(survey.file.path).examined.identity.in_feet):
                return 1.0
        return FOOT if surveys else 1.0

    def _free(self, kind: FileKind) -> list[Found]:
        free = (found for found in self._files.scanned if kind in found.kinds and found.path not in self.claimed)
        return sorted(free, key=lambda found: found.name)

    def _volumes(self) -> dict[str, Found]:
        volumes = {name: listed[0] for (name, key), listed in self._listed.items() if key == "file" and listed}
        free = self._free("seismic")
        stems = Counter([*(printable(found.path.stem) for found in free), *volumes])
        named = ((printable(found.path.stem), found) for found in free)
        scanned = {stem if stems[stem] == 1 else found.name: found for stem, found in named}
        unlisted = [name for name, table in self._settings.seismic.items() if not table.file]
        for name in unlisted:
            key = table_key("seismic", name)
            same = [name] if name in scanned else [each for each in scanned if well_key(each) == well_key(name)]
            if not same and len(unlisted) == len(scanned) == 1:
                same = list(scanned)
            if len(same) == 1:
                self._files.memory.settle(key)
                volumes[name] = scanned.pop(same[0])
            elif self._files.memory.has_gone(key):
                self.unplaced.append(Unplaced(name, f"the SEG-Y file of [{key}] has gone", True))
            else:
                hint = nearest(name, scanned) or " Give its SEG-Y file as file."
                raise SettingsError(f"{SETTINGS_FILE}, [{key}]: no survey of that name was found.{hint}")
        return scanned | volumes

    def _well(self, name: str, found: Found, table: SurveySettings, wells: WellGrouping) -> str | None:
        setting = f"{table_key('seismic', name)}.well"
        if stated := table.well or found.options.well:
            match = wells.index.match(well_key(stated))
            if match is None:
                hint = nearest(stated, wells.shown.values())
                raise SettingsError(f'{SETTINGS_FILE}, {setting}: there is no well "{stated}".{hint}')
            return wells.shown[match[1]]
        if not found.examined.identity.single_trace:
            return None
        near = wells.well_near(found.path)
        if near is None:
            reason = "it is a single trace, and neither its name nor its folder says along which well"
            self.decisions.append(Decision(f"well of {found.name}", None, reason, "guessed", setting, warning=True))
            return None
        reason = "it is a single trace, and its name or its folder points at that well"
        self.decisions.append(Decision(f"well of {found.name}", wells.shown[near], reason, "guessed", setting))
        return wells.shown[near]

    def _attach(self, kind: FileKind, key: str, surveys: dict[str, SurveyEntry]) -> dict[str, list[SourceFile]]:
        attached = {name: [found.source(kind) for found in self._listed.get((name, key), [])] for name in surveys}
        open_to = [s for s in surveys.values() if (s.name, key) not in self._listed and s.well is None]
        for found in self._free(kind):
            owners = _nearest_surveys(found.path, open_to)
            if len(owners) == 1:
                attached[owners[0].name].append(found.source(kind))
                continue
            cause = "it could be of several surveys" if owners else "no survey takes it"
            reason = f"it holds {key}, but {cause}. List it under seismic.NAME.{key}"
            self.unplaced.append(Unplaced(found.name, reason, True))
        return attached


def _nearest_surveys(path: Path, surveys: list[SurveyEntry]) -> list[SurveyEntry]:
    """Those that its name or its folder's holds, else those that share the deepest folder with it."""
    words = well_key(f"{path.parent.name} {path.stem}")
    if named := [survey for survey in surveys if lies_within(well_key(survey.name), words)]:
        return named
    for folder in path.parents:
        if inside := [survey for survey in surveys if survey.file.path.is_relative_to(folder)]:
            return inside
    return []
