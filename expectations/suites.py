"""The suite of each stored table, built from the stage's own declaration so that no schema stands twice."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from great_expectations import ExpectationSuite
from great_expectations.expectations.expectation import Expectation

from expectations.custom import (
    ExpectColumnsToBeWithinBounds,
    ExpectColumnsToKeepOrder,
    ExpectColumnToRise,
    ExpectRowsToBeCovered,
    ExpectTableToMatchSchema,
)
from petrocore.store.schema import Table


@cache
def suite_for(stage: str, table: Table) -> ExpectationSuite:
    return ExpectationSuite(name=f"{stage}.{table.name}", expectations=list(_expectations(table)))


def _about(description: str, *, blocks: bool) -> dict[str, Any]:
    return {"description": description, "severity": "critical" if blocks else "warning"}


def _expectations(table: Table) -> Iterator[Expectation]:
    yield ExpectTableToMatchSchema(
        kinds={column.name: column.kind for column in table.columns},
        required=[column.name for column in table.columns if column.required],
        extra_columns=table.extra_columns,
        **_about("schema", blocks=True),
    )
    if table.rising:
        yield ExpectColumnToRise(name=table.rising, **_about(f"{table.rising} rises", blocks=True))

    numeric = [column for column in table.columns if column.kind in ("float", "int")]
    units = {column.name: column.unit for column in numeric}
    if physical := {column.name: list(column.physical) for column in numeric}:
        yield ExpectColumnsToBeWithinBounds(bounds=physical, units=units, **_about("physical ranges", blocks=True))
    if usual := {column.name: list(column.usual) for column in numeric if column.usual != (None, None)}:
        yield ExpectColumnsToBeWithinBounds(bounds=usual, units=units, **_about("usual ranges", blocks=False))

    for blocks in (True, False):
        if relations := [[r.left, r.operator, r.right] for r in table.relations if r.blocks == blocks]:
            description = ", ".join(" ".join(relation) for relation in relations)
            yield ExpectColumnsToKeepOrder(relations=relations, **_about(description, blocks=blocks))
        if coverage := [each for each in table.coverage if each.blocks == blocks]:
            yield ExpectRowsToBeCovered(
                groups=[list(each.columns) for each in coverage],
                fractions=[each.at_least for each in coverage],
                **_about("coverage" if blocks else "usual coverage", blocks=blocks),
            )
