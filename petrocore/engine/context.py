"""All that a stage can see. It holds only what the stage declared, so nothing can escape the cache key."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Protocol, TypeVar, cast

from petrocore.catalog.entries import SourceFile, SurveyEntry, WellEntry
from petrocore.engine.stage import Stage
from petrocore.settings.layers import Layer, SectionT, resolve
from petrocore.settings.section import Section
from petrocore.store.artifact import Artifact
from petrocore.store.records import FIELD

Item = TypeVar("Item")
Result = TypeVar("Result")

Facts = Mapping[str, Mapping[str, Mapping[str, Any]]]
"""By scope, then subject, then attribute."""

SCRATCH = "scratch"
RESULTS = "results"


class Mapper(Protocol):
    def __call__(self, function: Callable[[Item], Result], items: Iterable[Item], /) -> Iterator[Result]:
        """Lazily, and in the items' order. The function must be importable; items and results travel by pickle."""


def map_here(function: Callable[[Item], Result], items: Iterable[Item], /) -> Iterator[Result]:
    return (function(item) for item in items)


@dataclass(frozen=True)
class Context:
    stage: Stage
    subject: str
    inputs: Mapping[str, Mapping[str, Artifact]]
    layers: tuple[Layer, ...]
    facts: Facts
    folder: Path
    """Becomes the artifact. Its results/ is published under the survey's name; its scratch/ is dropped."""
    map: Mapper = map_here

    def input(self, stage: str) -> Artifact:
        """The artifact of a stage in ``needs``: this subject's own, or the field's."""
        (artifact,) = self.inputs[stage].values()
        return artifact

    def optional(self, stage: str) -> Artifact | None:
        """The same for a stage in ``uses``."""
        return self.input(stage) if self.inputs[stage] else None

    def each(self, stage: str) -> Mapping[str, Artifact]:
        """The artifacts of the wells, or the surveys, that passed a stage of another scope. In order of name."""
        return self.inputs[stage]

    def settings(
        self, model: type[SectionT], *, well: str | None = None, zone: str | None = None, survey: str | None = None
    ) -> SectionT:
        """The settings that hold for this subject, or more narrowly for the well, zone or survey named."""
        return resolve(model, self._layers(model, well, zone, survey))

    def origin(
        self,
        model: type[Section],
        key: str,
        *,
        well: str | None = None,
        zone: str | None = None,
        survey: str | None = None,
    ) -> str | None:
        """The table of petrocore.toml that sets a key, if one does."""
        tables = [layer.table for layer in self._layers(model, well, zone, survey) if key in layer.values]
        return tables[-1] if tables else None

    def _layers(self, model: type[Section], well: str | None, zone: str | None, survey: str | None) -> list[Layer]:
        if not any(name.partition(".")[0] == model.section for name in self.stage.settings):
            raise LookupError(f"the stage {self.stage.name} does not declare the settings {model.section}")
        well = self.subject if self.stage.scope == "well" else well
        survey = self.subject if self.stage.scope == "survey" else survey
        return [layer for layer in self.layers if layer.section == model.section and layer.holds(well, zone, survey)]

    def well(self, name: str | None = None) -> WellEntry:
        """The declared ``facts`` of this well, or from another scope of the one named."""
        return cast(WellEntry, self._entry("well", name or self.subject))

    def survey(self, name: str | None = None) -> SurveyEntry:
        return cast(SurveyEntry, self._entry("survey", name or self.subject))

    @property
    def lab_files(self) -> tuple[SourceFile, ...]:
        return cast(tuple[SourceFile, ...], self.facts["field"][FIELD]["lab_files"])

    def _entry(self, scope: str, name: str) -> SimpleNamespace:
        return SimpleNamespace(name=name, **self.facts[scope][name])
