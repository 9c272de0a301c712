"""All that a stage can see. It holds only what the stage declared, so nothing can escape the cache key."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Protocol, TypeVar, cast

from petrocore.engine.stage import Stage, name_of
from petrocore.settings.layers import Layer, Scoped, SectionT
from petrocore.settings.section import Section
from petrocore.store.artifact import Artifact
from petrocore.store.entries import SourceFile, SurveyEntry, WellEntry
from petrocore.store.records import FIELD

Item = TypeVar("Item")
Result = TypeVar("Result")

Facts = Mapping[str, Mapping[str, Mapping[str, Any]]]
"""By scope, then subject, then attribute."""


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

    def input(self, stage: Stage | str) -> Artifact:
        """The artifact of a stage in ``needs``: this subject's own, or the field's."""
        (artifact,) = self.each(stage).values()
        return artifact

    def optional(self, stage: Stage | str) -> Artifact | None:
        """The same for a stage in ``uses``."""
        return self.input(stage) if self.each(stage) else None

    def each(self, stage: Stage | str) -> Mapping[str, Artifact]:
        """The artifacts of the wells, or the surveys, that passed a stage of another scope. In order of name."""
        name = name_of(stage)
        if name not in self.inputs:
            raise LookupError(f"the stage {self.stage.name} reads {name}, which is in neither its needs nor its uses")
        return self.inputs[name]

    @property
    def parameters(self) -> Mapping[str, Any]:
        return self.stage.parameters

    def settings(
        self, model: type[SectionT], *, well: str | None = None, zone: str | None = None, survey: str | None = None
    ) -> SectionT:
        """The settings that hold for this subject, or more narrowly for the well, zone or survey named."""
        return self.scoped(model).at(well=well, zone=zone, survey=survey)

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
        return self.scoped(model).origin(key, well=well, zone=zone, survey=survey)

    def scoped(self, model: type[SectionT]) -> Scoped[SectionT]:
        """For science that needs the settings of one zone, well or survey after another."""
        if not any(name.partition(".")[0] == model.section for name in self.stage.settings):
            raise LookupError(f"the stage {self.stage.name} does not declare the settings {model.section}")
        well = self.subject if self.stage.scope == "well" else None
        survey = self.subject if self.stage.scope == "survey" else None
        return Scoped(model, self.layers, well, survey)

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
