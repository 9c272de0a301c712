"""Which setting holds where: field < survey < zone < well < zone of a well."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import ValidationError

from petrocore.errors import SettingsError
from petrocore.settings.root import Settings
from petrocore.settings.section import Section

SectionT = TypeVar("SectionT", bound=Section)
_FIELD_SUFFIX = re.compile(r"(\b(?:Fm|Gp|Mbr)\b.*?) +(?!(?:UPPER|LOWER|MIDDLE|BASE|SAND|SHALE)\b)[A-Z]{4,}(?: Top)?$")


def zone_key(zone: str) -> str:
    """Zone names match whatever their case and punctuation, with or without "Top".

    >>> zone_key("Hugin Fm. Top") == zone_key("HUGIN FM")
    True

    A field's name in capitals after a formation's does not count either:

    >>> zone_key("Hugin Fm. VOLVE"), zone_key("Hugin Fm. UPPER")
    ('hugin fm', 'hugin fm upper')
    """
    zone = _FIELD_SUFFIX.sub(r"\1", zone)
    return " ".join(word for word in re.findall(r"[^\W_]+", zone.casefold()) if word != "top")


@dataclass(frozen=True)
class Layer:
    """The keys that one table of petrocore.toml sets."""

    section: str
    values: Mapping[str, Any]
    well: str | None = None
    zone: str | None = None
    survey: str | None = None

    @property
    def table(self) -> str:
        scopes = (("seismic", self.survey), ("wells", self.well), ("zones", self.zone))
        path = [f"{kind}.{json.dumps(name, ensure_ascii=False)}" for kind, name in scopes if name is not None]
        return f"[{'.'.join([*path, self.section])}]"

    def holds(self, well: str | None, zone: str | None, survey: str | None) -> bool:
        in_zone = self.zone is None or (zone is not None and zone_key(zone) == zone_key(self.zone))
        return in_zone and self.well in (None, well) and self.survey in (None, survey)


@dataclass(frozen=True)
class Scoped(Generic[SectionT]):
    """One section of the settings, with all that petrocore.toml lays over it for single zones, wells and surveys.

    >>> from petrocore.settings.pay import PaySettings
    >>> settings = Settings.model_validate({"pay": {"sw_max": 0.6}, "zones": {"Hugin": {"pay": {"sw_max": 0.7}}}})
    >>> pay = Scoped.of(settings, PaySettings, well="F-12")
    >>> pay.at().sw_max, pay.at(zone="HUGIN").sw_max
    (0.6, 0.7)
    """

    model: type[SectionT]
    layers: tuple[Layer, ...] = ()
    well: str | None = None
    survey: str | None = None

    @classmethod
    def of(
        cls, settings: Settings, model: type[SectionT], *, well: str | None = None, survey: str | None = None
    ) -> "Scoped[SectionT]":
        return cls(model, tuple(layers_of(settings)), well, survey)

    def at(self, *, well: str | None = None, zone: str | None = None, survey: str | None = None) -> SectionT:
        """The settings that hold for its own well or survey, or more narrowly for those named."""
        return resolve(self.model, self.holding(well=well, zone=zone, survey=survey))

    def origin(
        self, key: str, *, well: str | None = None, zone: str | None = None, survey: str | None = None
    ) -> str | None:
        """The table of petrocore.toml that sets a key, if one does."""
        tables = [layer.table for layer in self.holding(well=well, zone=zone, survey=survey) if key in layer.values]
        return tables[-1] if tables else None

    def holding(self, *, well: str | None = None, zone: str | None = None, survey: str | None = None) -> list[Layer]:
        """The tables that hold there, the weakest first."""
        of_section = (layer for layer in self.layers if layer.section == self.model.section)
        return [layer for layer in of_section if layer.holds(self.well or well, zone, self.survey or survey)]


def layers_of(settings: Settings) -> list[Layer]:
    """Every table that sets something, the weakest first."""
    layers = list(_layers(settings))
    for survey, table in settings.seismic.items():
        layers += _layers(table, survey=survey)
    for zone, zone_table in settings.zones.items():
        layers += _layers(zone_table, zone=zone)
    for well, well_table in settings.wells.items():
        layers += _layers(well_table, well=well)
        for zone, zone_table in well_table.zones.items():
            layers += _layers(zone_table, well=well, zone=zone)
    return layers


def _layers(parent: Section, **scope: str) -> Iterator[Layer]:
    for name, table in parent:
        if isinstance(table, Section) and table.model_fields_set:
            yield Layer(name, table.model_dump(mode="json", exclude_unset=True), **scope)


def resolve(model: type[SectionT], layers: Iterable[Layer]) -> SectionT:
    """Lay the given tables over one another. ``model_fields_set`` of the result tells which keys the user set."""
    layers = list(layers)
    merged: dict[str, Any] = {}
    for layer in layers:
        merged = _overlay(merged, layer.values)
    try:
        return model.model_validate(merged)
    except ValidationError as error:
        tables = " with ".join(layer.table for layer in layers)
        raise SettingsError(f"petrocore.toml, {tables}: {error.errors()[0]['msg']}. Make them agree.") from error


def _overlay(below: Mapping[str, Any], above: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(below)
    for key, value in above.items():
        both_tables = isinstance(value, dict) and isinstance(merged.get(key), dict)
        merged[key] = _overlay(merged[key], value) if both_tables else value
    return merged
