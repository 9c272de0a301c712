"""A reference to one stage's stored output."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, overload

from petrocore.store.documents import read_document
from petrocore.store.records import Record
from petrocore.store.schema import Document, Table

if TYPE_CHECKING:
    import pandas as pd

RECORD_FILE = "_record.json"
RESULTS = "results"
"""The folder of a survey's artifact that is published."""
SCRATCH = "scratch"
"""The folder of an unfinished artifact that is dropped when it is committed."""
Content = TypeVar("Content")


@dataclass(frozen=True)
class Artifact:
    """Cheap to pass between processes: nothing is read until it is asked for."""

    folder: Path

    def has(self, name: Table | Document[Any] | str) -> bool:
        """Whether it holds this table or document."""
        return self.table_path(_name(name)).exists() or self.document_path(_name(name)).exists()

    def table_path(self, name: Table | str) -> Path:
        return self.folder / f"{_name(name)}.parquet"

    def document_path(self, name: Document[Any] | str) -> Path:
        return self.folder / f"{_name(name)}.json"

    def table(self, name: Table | str, columns: Sequence[str] | None = None) -> "pd.DataFrame":
        """The table, or those of ``columns`` that it has."""
        from petrocore.store.parquet import read_frame  # `status` starts faster without pandas

        return read_frame(self.table_path(name), columns)

    def optional_table(self, name: Table | str, columns: Sequence[str] | None = None) -> "pd.DataFrame | None":
        return self.table(name, columns) if self.table_path(name).exists() else None

    @overload
    def document(self, document: Document[Content]) -> Content: ...
    @overload
    def document(self, document: str, model: type[Content]) -> Content: ...
    def document(self, document: Document[Any] | str, model: type | None = None) -> Any:
        """The document, validated. The library cannot import a declaration, so it gives a name and a model."""
        model = document.model if isinstance(document, Document) else model
        return read_document(self.document_path(document), model)

    def record(self) -> Record:
        return Record.model_validate_json((self.folder / RECORD_FILE).read_bytes())


def _name(declared: Table | Document[Any] | str) -> str:
    return declared if isinstance(declared, str) else declared.name
