"""A reference to one stage's stored output."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from petrocore.store.records import Record

if TYPE_CHECKING:
    import pandas as pd

RECORD_FILE = "_record.json"


@dataclass(frozen=True)
class Artifact:
    """Cheap to pass between processes: nothing is read until it is asked for."""

    folder: Path

    def has(self, name: str) -> bool:
        """Whether it holds a table or a document of this name."""
        return self.table_path(name).exists() or (self.folder / f"{name}.json").exists()

    def table_path(self, name: str) -> Path:
        return self.folder / f"{name}.parquet"

    def table(self, name: str, columns: Sequence[str] | None = None) -> "pd.DataFrame":
        """The table, or those of ``columns`` that it has."""
        from petrocore.store.parquet import read_frame  # `status` starts faster without pandas

        return read_frame(self.table_path(name), columns)

    def document(self, name: str) -> Any:
        return json.loads((self.folder / f"{name}.json").read_bytes())

    def record(self) -> Record:
        return Record.model_validate_json((self.folder / RECORD_FILE).read_bytes())
