"""All that a stage of your own needs. The manual's page on extending petrocore shows a whole one."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

import pandas as pd

from petrocore import engine
from petrocore.engine import Output, Stage
from petrocore.store.schema import Column, Coverage, Document, Expectation, Relation, Table

__all__ = [
    "Artifact",
    "Column",
    "Context",
    "Coverage",
    "Document",
    "Expectation",
    "Output",
    "Relation",
    "Table",
    "field_task",
    "survey_task",
    "well_task",
]


class Artifact(Protocol):
    """What an earlier stage stored. It has passed that stage's gate."""

    def has(self, name: Table | Document[Any] | str) -> bool:
        """Whether it holds this table or document."""

    def table(self, name: Table | str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """The table, or those of `columns` that it has."""

    def document(self, document: Document[Any]) -> Any:
        """A document that a stage of your own wrote, validated."""


class Context(Protocol):
    """All that a task can see."""

    @property
    def subject(self) -> str:
        """The name of the well or the survey, or "field"."""

    @property
    def parameters(self) -> Mapping[str, Any]:
        """The `parameters` of its `[[stages]]` table."""

    def input(self, stage: Stage | str) -> Artifact:
        """The artifact of a stage in `needs`: this well's or survey's own, or the field's."""

    def optional(self, stage: Stage | str) -> Artifact | None:
        """The same for a stage in `uses`; None where it was skipped or failed."""

    def each(self, stage: Stage | str) -> Mapping[str, Artifact]:
        """By name, the artifacts of all the wells, or surveys, that passed a stage of another scope."""


_Writes = Sequence[Table | Document[Any]]
_Reads = Sequence[Stage | str]
_Decorator = Callable[[Callable[[Context], Output]], Stage]


def well_task(*, writes: _Writes, needs: _Reads = (), uses: _Reads = ()) -> _Decorator:
    """Make a function a stage that runs for each well. Its name is the stage's, and its docstring says what it does.

    `writes` are the tables and documents that it returns. Without a stage in `needs` it is skipped; a stage in `uses`
    is read where it exists. Raise `petrocore.errors.MissingDataError` to skip a well that lacks the data.
    """
    return engine.well_task(writes=writes, needs=needs, uses=uses)


def field_task(*, writes: _Writes, needs: _Reads = (), uses: _Reads = ()) -> _Decorator:
    """The same for a stage that runs once, and sees every well and survey."""
    return engine.field_task(writes=writes, needs=needs, uses=uses)


def survey_task(*, writes: _Writes, needs: _Reads = (), uses: _Reads = ()) -> _Decorator:
    """The same for a stage that runs for each seismic survey."""
    return engine.survey_task(writes=writes, needs=needs, uses=uses)
