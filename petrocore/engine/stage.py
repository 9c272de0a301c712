"""The declaration of a stage. Its cache key, status, Prefect task, gate and docs follow from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from petrocore.decisions import Decision
from petrocore.store.records import Scope
from petrocore.store.schema import Table

if TYPE_CHECKING:
    import pandas as pd

    from petrocore.engine.context import Context


@dataclass(frozen=True)
class Output:
    tables: Mapping[str, "pd.DataFrame"]
    documents: Mapping[str, Any] = field(default_factory=dict)
    """Stored as JSON: fitted models, picks, headers."""
    decisions: Sequence[Decision] = ()
    summary: str = ""
    """One line on what was done, for `status` and the logs."""


@dataclass(frozen=True)
class Stage:
    name: str
    scope: Scope
    description: str
    compute: Callable[["Context"], Output]
    """Raises ``MissingDataError`` to be skipped, and any other error to fail. Must be deterministic."""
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
