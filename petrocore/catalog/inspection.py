"""How one file is read: what `petrocore inspect` shows."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from petrocore.catalog._files import FileOptions, Patterns, absolute
from petrocore.catalog._identify import holds_logs, identify
from petrocore.catalog._names import WellIndex, well_key
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.lab import summarise_lab
from petrocore.formats.logs import summarise_logs
from petrocore.formats.segy import summarise_faults, summarise_horizons, summarise_segy
from petrocore.formats.tables import READERS, WellTables, open_tables, read_agp
from petrocore.settings.files import FileSettings
from petrocore.settings.layers import layers_of, resolve
from petrocore.settings.logs import LogSettings
from petrocore.settings.root import Settings
from petrocore.settings.segy import SegySettings

Summary = dict[str, Any]

_UNITS = {
    "INCLINATION": "deg", "AZIMUTH": "deg", "TWT": "ms", "POROSITY": "fraction", "PERMEABILITY": "mD",
    "GRAIN_DENSITY": "g/cm3",
}  # fmt: skip


class Inspection:
    def __init__(self, path: Path, settings: Settings, base: Path) -> None:
        self._shown, self._path, self._settings, self._base = path, absolute(path), settings, absolute(base)
        self._options = FileOptions(settings, self._base).of(self._path)
        self._identity = identify(self._path, self._options)
        self._kinds = list(dict.fromkeys(kind for kind, _ in self._identity.contents))
        self.kind = self._kinds[0] if self._kinds else "unknown"

    def summary(self) -> Summary:
        """Ready for JSON, with ``kind``, ``warnings``, ``guessed`` and ``ignored`` whatever the kind."""
        try:
            summary = self._summary()
        except InputError as error:
            raise InputError(self._shown, error.cause, error.remedy, error.place) from error
        notes = summary.pop("decisions", [])
        guessed = [str(Decision(**note)) for note in notes if not note["warning"]]
        return {"kind": self.kind} | summary | {
            "warnings": summary.get("warnings", []),
            "guessed": summary.get("guessed", guessed),
            "ignored": summary.get("ignored", []),
        }  # fmt: skip

    def _summary(self) -> Summary:
        path, options, layers = self._path, self._options, layers_of(self._settings)
        if self.kind == "unknown":
            cause, _, remedy = self._identity.problem.partition(". ")
            raise InputError(path, cause, remedy or "A run lists it as not placed")
        if self.kind == "logs":
            well = self._well()
            own = (layer for layer in layers if layer.section == "logs" and layer.holds(well, None, None))
            summary = summarise_logs(path, options, resolve(LogSettings, own))
            if set(self._kinds) & set(READERS):
                summary["other_tables"] = self._tables()
            return summary
        if self.kind == "lab":
            return summarise_lab(path, options)
        if self.kind in ("seismic", "horizon", "faults"):
            survey = self._survey()
            segy = resolve(SegySettings, (x for x in layers if x.section == "segy" and x.holds(None, None, survey)))
            if self.kind == "seismic":
                return summarise_segy(path, segy)
            return (summarise_horizons if self.kind == "horizon" else summarise_faults)(path, segy, options)
        return self._tables()

    def _lists(self, entries: Sequence[str | None]) -> bool:
        return bool(Patterns(filter(None, entries), self._base).matching(self._path))

    def _well(self) -> str | None:
        """The [wells] table whose settings hold for this file."""
        wells = self._settings.wells
        index = WellIndex()
        index.add(self._identity.contents[0][1] or self._path.stem)
        by_name = (name for name, table in wells.items() if table.files is None and index.match(well_key(name)))
        return next((name for name, table in wells.items() if self._lists(table.files or [])), next(by_name, None))

    def _survey(self) -> str | None:
        surveys = self._settings.seismic
        for name, table in surveys.items():
            named = table.file is None and (len(surveys) == 1 or well_key(name) == well_key(self._path.stem))
            if named or self._lists([table.file, *(table.horizons or []), *(table.faults or [])]):
                return name
        return None

    def _tables(self) -> Summary:
        refused: list[str] = []
        if self.kind == "agp":
            read = [read_agp(self._path, self._options)]
        else:
            read, refused = _read_each_well(self._path, self._options, beside_logs=self.kind == "logs")
        wells = [_summarise_well(content) for content in read]
        columns = {role: heading for content in read for role, heading in content.columns.items()}
        return (wells[0] if len(wells) == 1 else {"columns": columns, "wells": wells}) | {
            "warnings": refused + _notes(read, warning=True),
            "guessed": _notes(read, warning=False),
            "ignored": [f"column {name}" for name in read[0].ignored if all(name in each.ignored for each in read)],
        }


def _read_each_well(path: Path, options: FileSettings, *, beside_logs: bool) -> tuple[list[WellTables], list[str]]:
    """One well's bad rows do not cost the others theirs."""
    read, errors = [], []
    for table in open_tables(path, options):
        for well in () if beside_logs and holds_logs(table) else table.rows:
            try:
                read.append(table.read(well, options))
            except InputError as error:
                errors.append((well, error))
    if not read:
        raise errors[0][1]
    return read, [f"{well or 'A table'} is not read: {error}" for well, error in errors]


def _notes(read: list[WellTables], *, warning: bool) -> list[str]:
    """In a file of many wells, a note that holds for one alone names it, and one that they share is given once."""
    alike: dict[tuple[str, object], list[tuple[str | None, Decision]]] = defaultdict(list)
    for content in read:
        for decision in (decision for decision in content.decisions if decision.warning == warning):
            alike[decision.name, decision.reason if warning else decision.value].append((content.well, decision))
    notes = []
    for (well, decision), *others in alike.values():
        notes.append(f"{well} in {decision}" if well and len(read) > 1 and not others else str(decision))
    return notes


def _summarise_well(content: WellTables) -> Summary:
    tables = {name: _summarise_table(table) for name, table in content.tables.items()}
    return {"well": content.well, "header": content.header, "columns": content.columns, "tables": tables}


def _summarise_table(table: pd.DataFrame) -> Summary:
    numbers = table.select_dtypes("number").dropna(axis="columns", how="all")
    summary: Summary = {
        "rows": len(table),
        "values": {
            name: {
                "unit": _UNITS.get(str(name), "m"),
                "count": int(values.count()),
                **{measure: float(values.agg(measure)) for measure in ("min", "max", "mean")},
            }
            for name, values in numbers.items()
        },
    }
    if "ZONE" in table:
        depth = next(name for name in ("MD", "MD_BELOW_SEA", "TVD", "TVDSS") if name in table)
        summary["zones"] = table[["ZONE", depth]].to_dict("records")
    if "LITHOLOGY" in table:
        thickness = numbers.iloc[:, 1] - numbers.iloc[:, 0]
        summary["thickness_m"] = thickness.groupby(table["LITHOLOGY"]).sum().round(3).to_dict()
    return summary
