"""results/logs: the curves that the earlier stages publish, side by side and under the same blocking checks."""

from collections.abc import Sequence
from dataclasses import replace

from petrocore.engine.publish import SUBJECT_COLUMNS
from petrocore.store.schema import Table


def published_curves(table: Table) -> list[str]:
    return [column.name for column in table.columns if column.published and column.name != "MD"]


def wide_logs(tables: Sequence[Table]) -> Table:
    """Every well has every column, so that the wells open as one dataset. An unusual value has warned already."""
    depth = next(column for column in tables[0].columns if column.name == "MD")
    columns = {"WELL": SUBJECT_COLUMNS["well"], "MD": depth}
    for table in tables:
        for column in table.columns:
            if column.name not in published_curves(table):
                continue
            if column.name in columns:
                raise ValueError(f"two stages publish the curve {column.name}")
            columns[column.name] = replace(column, required=True, usual=(None, None))
    relations = tuple(relation for table in tables for relation in table.relations if relation.blocks)
    return Table("logs", tuple(columns.values()), rising="MD", relations=relations)
