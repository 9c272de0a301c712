"""A stage of the pipeline. Its cache key, status, Prefect task, gate and docs follow from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from petrocore.decisions import Decision
from petrocore.store.keys import digest_of
from petrocore.store.schema import Declaration, Document, Scope, Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Output:
    """What a task returns. Each table and document must be among those that it declares in ``writes``."""

    tables: Mapping[Table, "pd.DataFrame | None"]
    """None leaves out a table that is not required."""
    documents: Mapping[Any, Any] = field(default_factory=dict)
    """By `Document`: picks, parameters and fitted models. None likewise leaves one out."""
    decisions: Sequence[Decision] = ()
    summary: str = ""
    """One line on what was done, for `status` and the logs."""


@dataclass(frozen=True)
class Stage:
    name: str
    scope: Scope
    description: str
    compute: Callable[[Any], Output]
    """Takes a ``Context``. Raises ``MissingDataError`` to be skipped, and any other error to fail. Deterministic."""
    tables: tuple[Table, ...]
    needs: tuple[str, ...] = ()
    """Earlier stages without which it is skipped. Of another scope's wells or surveys, one is enough."""
    uses: tuple[str, ...] = ()
    """Earlier stages that it reads where they exist."""
    settings: tuple[str, ...] = ()
    """The sections that it reads, such as "pay", or single keys, such as "facies.labels"."""
    facts: tuple[str, ...] = ()
    """What it reads of the catalog: "well.blind", "survey.file", "field.lab_files" and the like."""
    fans_out: bool = False
    """For a field or survey stage: ``Context.map`` spreads over the workers, and ``Context.folder`` outlives an
    interruption."""
    documents: tuple[Document[Any], ...] = ()
    own_code: str = ""
    """For a user's stage: the digest of its source."""
    parameters: Mapping[str, Any] = field(default_factory=dict, hash=False)
    """For a user's stage: what petrocore.toml passes to it."""

    @cached_property
    def checks_digest(self) -> str:
        return digest_of(repr(self.tables))

    def declaration(self) -> Declaration:
        return Declaration(self.name, self.scope, self.description, self.tables, self.needs, self.uses)


def name_of(stage: Stage | str) -> str:
    return stage if isinstance(stage, str) else stage.name
