"""The suite of each stored table, built from its declaration so that no schema stands twice."""

import difflib
from collections.abc import Iterator
from functools import cache

from great_expectations import ExpectationSuite
from great_expectations.compatibility.pydantic import ValidationError
from great_expectations.exceptions.exceptions import ExpectationNotFoundError
from great_expectations.expectations import expectation as gxe
from great_expectations.expectations.metadata_types import FailureSeverity
from great_expectations.expectations.registry import get_expectation_impl, list_registered_expectation_implementations

from expectations.gate._arguments import Columns, Coverages, Relations
from expectations.gate._rules import (
    ExpectColumnsToBePhysical,
    ExpectColumnsToBeUsual,
    ExpectColumnsToKeepOrder,
    ExpectColumnToRise,
    ExpectRowsToBeCovered,
    ExpectTableToMatchSchema,
    FrameExpectation,
)
from petrocore.errors import SettingsError
from petrocore.store.schema import Expectation, Table

_BLOCKS = FailureSeverity.CRITICAL
_WARNS = FailureSeverity.WARNING


@cache
def suite_for(stage: str, table: Table) -> ExpectationSuite:
    expectations = [*_declared_rules(table), *map(named_expectation, table.expectations)]
    return ExpectationSuite(name=f"{stage}.{table.name}", expectations=expectations)


def _declared_rules(table: Table) -> Iterator[FrameExpectation]:
    yield ExpectTableToMatchSchema(
        description="schema", severity=_BLOCKS, declared=Columns(table.columns), extra_columns=table.extra_columns
    )
    if table.rising:
        yield ExpectColumnToRise(description=f"{table.rising} rises", severity=_BLOCKS, rising=table.rising)

    numeric = [column for column in table.columns if column.kind in ("float", "int")]
    if numeric:
        yield ExpectColumnsToBePhysical(description="physical ranges", severity=_BLOCKS, declared=Columns(numeric))
    usual = [column for column in numeric if column.usual != (None, None)]
    if usual:
        yield ExpectColumnsToBeUsual(description="usual ranges", severity=_WARNS, declared=Columns(usual))

    for blocks, severity in ((True, _BLOCKS), (False, _WARNS)):
        relations = [relation for relation in table.relations if relation.blocks == blocks]
        if relations:
            description = ", ".join(map(str, relations))
            yield ExpectColumnsToKeepOrder(description=description, severity=severity, relations=Relations(relations))
        coverages = [coverage for coverage in table.coverage if coverage.blocks == blocks]
        if coverages:
            description = "coverage" if blocks else "usual coverage"
            yield ExpectRowsToBeCovered(description=description, severity=severity, coverages=Coverages(coverages))


def named_expectation(declared: Expectation) -> gxe.Expectation:
    """The expectation of Great Expectations that it names. Raises SettingsError if it cannot be made."""
    try:
        expectation_class = get_expectation_impl(declared.name)
    except ExpectationNotFoundError as error:
        known = list_registered_expectation_implementations()
        (nearest,) = difflib.get_close_matches(declared.name, known, n=1, cutoff=0)
        raise SettingsError(f"Great Expectations has no {declared.name}. Did you mean {nearest}?") from error
    arguments = {"description": str(declared), **declared.arguments}
    try:
        return expectation_class(severity=_BLOCKS if declared.blocks else _WARNS, **arguments)
    except ValidationError as error:
        faults = "; ".join(f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
        raise SettingsError(
            f"{declared.name} does not take these arguments ({faults}). See its page in Great Expectations' gallery."
        ) from error
