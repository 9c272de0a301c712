"""A finished run, for a notebook."""

from collections.abc import Sequence
from dataclasses import asdict, fields
from pathlib import Path

import pandas as pd
import pyarrow as pa

from petrocore.catalog.lookup import find_well
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.store.disk import file_stem
from petrocore.store.parquet import read_arrow
from petrocore.store.store import Store
from petrocore.store.summary import headline

__all__ = ["Results"]


class Results:
    """What ``petrocore.open`` gives. A table's units are in its ``attrs["units"]``."""

    def __init__(self, directory: str | Path, *, out: str | Path | None = None) -> None:
        self._store = Store.of(Path(directory).expanduser(), Path(out) if out else None)
        self._state = self._store.require_state()

    def __repr__(self) -> str:
        return f"<petrocore results in {self._store.root}. {headline(self._state)}>"

    @property
    def wells(self) -> list[str]:
        """The wells that have logs in the results."""
        return [well for well in self._state.wells if self._logs_path(well).exists()]

    def logs(self, well: str | None = None, *, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """One well's curves, or every well's. WELL and MD always come first."""
        wells = self.wells if well is None else [find_well(well, list(self._state.wells))]
        if not wells or not self._logs_path(wells[0]).exists():
            raise MissingDataError(f"{well or 'The field'} has no logs in the results. `status` says why.")
        wanted = None if columns is None else ["WELL", "MD", *columns]
        table = pa.concat_tables([read_arrow(self._logs_path(each), wanted) for each in wells])
        if unknown := [name for name in columns or () if name not in table.column_names]:
            raise MissingDataError(f"The results have no column {', '.join(unknown)}. Leave out `columns` to see all.")
        return _frame(table)

    @property
    def tables(self) -> list[str]:
        """The names that ``table`` takes."""
        return sorted(path.stem for path in self._store.results.glob("*.parquet"))

    def table(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            raise MissingDataError(f"The results have no table {name}. They have: {', '.join(self.tables)}.")
        return _frame(read_arrow(self._store.results / f"{name}.parquet"))

    @property
    def zones(self) -> pd.DataFrame:
        """Gross, net, pay and averages per well and zone."""
        return self.table("zones")

    @property
    def models(self) -> pd.DataFrame:
        """The sonic, density and shear models, ranked."""
        return self.table("models")

    @property
    def ties(self) -> pd.DataFrame:
        """A row per attempted well tie."""
        return self.table("ties")

    @property
    def core(self) -> pd.DataFrame:
        """A row per laboratory measurement."""
        return self.table("core")

    @property
    def status(self) -> pd.DataFrame:
        """How each stage ended for each well, each survey and the field."""
        rows = [(*where, outcome.state, outcome.reason) for *where, outcome in self._state.outcomes()]
        return pd.DataFrame(rows, columns=["scope", "subject", "stage", "state", "reason"])

    @property
    def decisions(self) -> pd.DataFrame:
        """Every method, pick, guess and assumption, with its reason."""
        rows = [
            {"subject": subject, "stage": stage, **asdict(decision)}
            for _, subject, stage, outcome in self._state.outcomes()
            if (artifact := self._store.artifact(stage, subject, outcome))
            for decision in artifact.record().decisions
        ]
        return pd.DataFrame(rows, columns=["subject", "stage", *(field.name for field in fields(Decision))])

    def volumes(self, survey: str) -> dict[str, Path]:
        """A survey's SEG-Y results by name, such as "impedance", to open with segyio."""
        if survey not in self._state.surveys:
            raise MissingDataError(
                f"There is no survey {survey}. There are: {', '.join(self._state.surveys) or 'none'}."
            )
        return {path.stem: path for path in sorted((self._store.results / "seismic" / file_stem(survey)).glob("*.sgy"))}

    def _logs_path(self, well: str) -> Path:
        return self._store.results / "logs" / f"{file_stem(well)}.parquet"


def _frame(table: pa.Table) -> pd.DataFrame:
    frame: pd.DataFrame = table.to_pandas()
    frame.attrs["units"] = {field.name: (field.metadata or {}).get(b"unit", b"").decode() for field in table.schema}
    return frame
