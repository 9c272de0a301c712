"""How one file is read: what `petrocore inspect` shows."""

from collections.abc import Sequence
from pathlib import Path

from petrocore.catalog._names import well_key
from petrocore.catalog._patterns import FileOptions, Patterns, absolute
from petrocore.catalog._surveys import segy_settings
from petrocore.catalog._table_summary import Summary, summarise_tables
from petrocore.catalog._well_index import WellIndex
from petrocore.catalog.identity import identify
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.lab import summarise_lab
from petrocore.formats.logs import summarise_logs
from petrocore.formats.segy import summarise_faults, summarise_horizons, summarise_segy
from petrocore.formats.tables import READERS
from petrocore.settings.layers import layers_of, resolve
from petrocore.settings.logs import LogSettings
from petrocore.settings.root import Settings
from petrocore.store.entries import FileKind


class Inspection:
    def __init__(self, path: Path, settings: Settings, base: Path) -> None:
        self._path_as_given = path
        self._path = absolute(path)
        self._settings = settings
        self._base = absolute(base)
        self._options = FileOptions(settings, self._base).of(self._path)
        self._identity = identify(self._path, self._options)
        self.kind: FileKind = self._identity.kinds[0] if self._identity.kinds else "unknown"

    def summary(self) -> Summary:
        """Ready for JSON, with `kind`, `warnings`, `guessed` and `ignored` whatever the kind."""
        try:
            summary = self._summary_of_its_kind()
        except InputError as error:
            raise InputError(self._path_as_given, error.cause, error.remedy, error.place) from error
        decisions = summary.pop("decisions", [])
        guessed = [str(Decision(**decision)) for decision in decisions if not decision["warning"]]
        summary.setdefault("warnings", [])
        summary.setdefault("guessed", guessed)
        summary.setdefault("ignored", [])
        return {"kind": self.kind} | summary

    def _summary_of_its_kind(self) -> Summary:
        match self.kind:
            case "unknown":
                remedy = self._identity.remedy or "A run lists it as not placed"
                raise InputError(self._path, self._identity.cause, remedy)
            case "logs":
                return self._summary_of_logs()
            case "lab":
                return summarise_lab(self._path, self._options)
            case "seismic":
                return summarise_segy(self._path, segy_settings(self._settings, self._survey()))
            case "horizon":
                return summarise_horizons(self._path, segy_settings(self._settings, self._survey()), self._options)
            case "faults":
                return summarise_faults(self._path, segy_settings(self._settings, self._survey()), self._options)
            case _:
                return summarise_tables(self._path, self._options, self.kind)

    def _summary_of_logs(self) -> Summary:
        well = self._well()
        layers = [layer for layer in layers_of(self._settings) if layer.section == "logs"]
        log_settings = resolve(LogSettings, (layer for layer in layers if layer.holds(well, None, None)))
        summary = summarise_logs(self._path, self._options, log_settings)
        if any(kind in READERS for kind in self._identity.kinds):
            summary["other_tables"] = summarise_tables(self._path, self._options, "logs")
        return summary

    def _well(self) -> str | None:
        """The [wells] table whose settings hold for this file: the one that lists it, else the one of its name."""
        for name, stated in self._settings.wells.items():
            if self._is_among(stated.files or []):
                return name
        _, spelling = self._identity.contents[0]
        index = WellIndex()
        index.add(spelling or self._path.stem)
        for name, stated in self._settings.wells.items():
            if stated.files is None and index.match(well_key(name)):
                return name
        return None

    def _survey(self) -> str | None:
        """The [seismic] table whose settings hold for this file."""
        surveys = self._settings.seismic
        for name, stated in surveys.items():
            has_its_name = stated.file is None and (len(surveys) == 1 or well_key(name) == well_key(self._path.stem))
            if has_its_name or self._is_among([stated.file, *(stated.horizons or []), *(stated.faults or [])]):
                return name
        return None

    def _is_among(self, entries: Sequence[str | None]) -> bool:
        return bool(Patterns(filter(None, entries), self._base).matching(self._path))
