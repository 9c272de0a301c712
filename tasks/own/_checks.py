"""[[checks]]: a user's expectations, added to the gates of the tables that they name."""

import difflib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from petrocore.engine import Stage
from petrocore.errors import SettingsError
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.own import CheckSettings
from petrocore.store.schema import Expectation, Table


def with_own_checks(stages: Sequence[Stage], checks: Sequence[CheckSettings]) -> tuple[Stage, ...]:
    """A check that could never run is refused here, before any well fails on it."""
    tables = {f"{stage.name}.{table.name}": table for stage in stages for table in stage.tables}
    added: dict[str, list[Expectation]] = defaultdict(list)
    for number, check in enumerate(checks, 1):
        try:
            added[check.table].append(_expectation(check, tables))
        except SettingsError as error:
            raise SettingsError(f"{SETTINGS_FILE}, [[checks]] number {number}: {error}") from error

    def checked(stage: Stage, table: Table) -> Table:
        return replace(table, expectations=(*table.expectations, *added[f"{stage.name}.{table.name}"]))

    return tuple(replace(stage, tables=tuple(checked(stage, table) for table in stage.tables)) for stage in stages)


def _expectation(check: CheckSettings, tables: dict[str, Table]) -> Expectation:
    expectation = Expectation(check.expectation, check.model_extra or {}, blocks=check.severity == "critical")
    if check.table not in tables:
        holding = [name for name, table in tables.items() if _has_columns(table, expectation.columns)]
        nearest = _nearest(check.table, holding or tables)
        raise SettingsError(f"there is no table {check.table}. Write STAGE.TABLE; the nearest are {nearest}.")
    require_runnable(expectation, tables[check.table])
    return expectation


def require_runnable(expectation: Expectation, table: Table) -> None:
    from expectations.gate import named_expectation  # costs seconds, so only those who have checks pay

    named_expectation(expectation)
    declared = [column.name for column in table.columns]
    for name in expectation.columns:
        if name not in declared and not table.extra_columns:
            raise SettingsError(f"the table has no column {name}. The nearest are {_nearest(name, declared)}.")


def _has_columns(table: Table, names: list[str]) -> bool:
    return {column.name for column in table.columns}.issuperset(names)


def _nearest(name: str, known: Iterable[str]) -> str:
    return ", ".join(difflib.get_close_matches(name, known, n=3, cutoff=0))
