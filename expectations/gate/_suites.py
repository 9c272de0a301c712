"""The suite of each stored table, built from the stage's own declaration so that no schema stands twice."""

import json
from collections.abc import Iterator
from functools import cache

from great_expectations import ExpectationSuite
from great_expectations.expectations.metadata_types import FailureSeverity

from expectations.gate._rules import (
    ExpectColumnsToBeWithinBounds,
    ExpectColumnsToKeepOrder,
    ExpectColumnToRise,
    ExpectRowsToBeCovered,
    ExpectTableToMatchSchema,
    FrameExpectation,
)
from petrocore.store.schema import Table


@cache
def suite_for(stage: str, table: Table) -> ExpectationSuite:
    return ExpectationSuite(name=f"{stage}.{table.name}", expectations=list(_expectations(table)))


def _expect(kind: type[FrameExpectation], description: str, *, blocks: bool, **rules: object) -> FrameExpectation:
    severity = FailureSeverity.CRITICAL if blocks else FailureSeverity.WARNING
    return kind(description=description, severity=severity, rules=json.dumps(rules))


def _expectations(table: Table) -> Iterator[FrameExpectation]:
    yield _expect(
        ExpectTableToMatchSchema,
        "schema",
        blocks=True,
        kinds={column.name: column.kind for column in table.columns},
        required=[column.name for column in table.columns if column.required],
        extra_columns=table.extra_columns,
    )
    if table.rising:
        yield _expect(ExpectColumnToRise, f"{table.rising} rises", blocks=True, name=table.rising)

    numeric = [column for column in table.columns if column.kind in ("float", "int")]
    units = {column.name: column.unit for column in numeric}
    if physical := {column.name: column.physical for column in numeric}:
        yield _expect(ExpectColumnsToBeWithinBounds, "physical ranges", blocks=True, bounds=physical, units=units)
    if usual := {column.name: column.usual for column in numeric if column.usual != (None, None)}:
        yield _expect(ExpectColumnsToBeWithinBounds, "usual ranges", blocks=False, bounds=usual, units=units)

    for blocks in (True, False):
        if relations := [(r.left, r.operator, r.right) for r in table.relations if r.blocks == blocks]:
            description = ", ".join(" ".join(relation) for relation in relations)
            yield _expect(ExpectColumnsToKeepOrder, description, blocks=blocks, relations=relations)
        if coverage := [each for each in table.coverage if each.blocks == blocks]:
            yield _expect(
                ExpectRowsToBeCovered,
                "coverage" if blocks else "usual coverage",
                blocks=blocks,
                groups=[each.columns for each in coverage],
                fractions=[each.at_least for each in coverage],
            )
