"""petrocore's own expectations, each of which looks at many columns at once.

Great Expectations spends about 13 ms on each expectation, whatever the number of rows, and a well has over a hundred
curves to check. Its own range check also passes a column of nothing but NaN, which coverage catches here.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from great_expectations.core.metric_domain_types import MetricDomainTypes
from great_expectations.execution_engine.pandas_execution_engine import PandasExecutionEngine
from great_expectations.expectations.expectation import BatchExpectation
from great_expectations.expectations.metrics.metric_provider import metric_value
from great_expectations.expectations.metrics.table_metric_provider import TableMetricProvider

from expectations.gate._arguments import Columns, Coverages, Relations
from expectations.gate._wording import offending_rows
from petrocore.common.arrays import Floats
from petrocore.store.schema import Bounds, Column

_FRAME = "table.petrocore_frame"
_ROUNDING = 1e-9
"""How far floating-point arithmetic may carry a value past its bound."""
_IS_KIND: Mapping[str, Callable[[Any], bool]] = {
    "float": pd.api.types.is_float_dtype,
    # Parquet integers and booleans with missing values come back as floats and objects.
    "int": lambda values: pd.api.types.is_numeric_dtype(values) and bool((values.dropna() % 1 == 0).all()),
    "bool": lambda values: pd.api.types.infer_dtype(values) in ("boolean", "empty"),
    "text": pd.api.types.is_string_dtype,
}


class _Frame(TableMetricProvider):
    metric_name = _FRAME

    @metric_value(engine=PandasExecutionEngine)
    def _pandas(cls, execution_engine: PandasExecutionEngine, metric_domain_kwargs: dict[str, Any], **_: Any) -> Any:
        return execution_engine.get_compute_domain(metric_domain_kwargs, domain_type=MetricDomainTypes.TABLE)[0]


def _numbers(frame: pd.DataFrame, column: str) -> Floats | None:
    """None for a column that is absent or not numeric, which is the schema's to report."""
    if column not in frame:
        return None
    values = frame[column]
    return values.to_numpy(dtype=float, na_value=np.nan) if pd.api.types.is_numeric_dtype(values) else None


class FrameExpectation(BatchExpectation):
    metric_dependencies: ClassVar[tuple[str, ...]] = (_FRAME,)

    def faults(self, frame: pd.DataFrame) -> Iterator[str]:
        """A sentence for each way in which the table falls short."""
        raise NotImplementedError

    def _validate(
        self, metrics: dict[str, Any], runtime_configuration: Any = None, execution_engine: Any = None
    ) -> dict[str, Any]:
        faults = list(self.faults(metrics[_FRAME]))
        return {"success": not faults, "result": {"details": {"faults": faults}}}


class ExpectTableToMatchSchema(FrameExpectation):
    """The table has rows, and its declared columns with their declared types."""

    declared: Columns
    extra_columns: bool

    def faults(self, frame: pd.DataFrame) -> Iterator[str]:
        if len(frame) == 0:
            yield "It has no rows."
        missing = [column.name for column in self.declared.rules if column.required and column.name not in frame]
        if missing:
            yield f"It lacks {', '.join(missing)}."
        kinds = {column.name: column.kind for column in self.declared.rules}
        for name, values in frame.items():
            kind = kinds.get(str(name))
            if kind is None and not self.extra_columns:
                yield f"It holds {name}, which is not declared."
            elif kind is not None and not _IS_KIND[kind](values):
                yield f"{name} holds {values.dtype}, not {kind}."


class ExpectColumnToRise(FrameExpectation):
    """Every row has a value, greater than the one before."""

    rising: str

    def faults(self, frame: pd.DataFrame) -> Iterator[str]:
        values = _numbers(frame, self.rising)
        if values is None:
            return
        row_before = np.append(-np.inf, values[:-1])
        wrong = np.isnan(values) | (values <= row_before)
        if wrong.any():
            yield f"{self.rising} is missing or does not rise {offending_rows(frame, wrong, self.rising)}."


class ExpectColumnsToBePhysical(FrameExpectation):
    """Every value is finite, and within its column's physical bounds."""

    declared: Columns

    def faults(self, frame: pd.DataFrame) -> Iterator[str]:
        for column in self.declared.rules:
            yield from _outside(frame, column, column.physical)


class ExpectColumnsToBeUsual(FrameExpectation):
    """Every value is within its column's usual bounds."""

    declared: Columns

    def faults(self, frame: pd.DataFrame) -> Iterator[str]:
        for column in self.declared.rules:
            yield from _outside(frame, column, column.usual)


def _outside(frame: pd.DataFrame, column: Column, bounds: Bounds) -> Iterator[str]:
    values = _numbers(frame, column.name)
    if values is None:
        return
    low = -np.inf if bounds[0] is None else bounds[0]
    high = np.inf if bounds[1] is None else bounds[1]
    wrong = np.isinf(values) | (values < low - _ROUNDING) | (values > high + _ROUNDING)
    if wrong.any():
        span = f"{low:g} to {high:g} {column.unit}".rstrip()
        yield f"{column.name} is outside {span} {offending_rows(frame, wrong, column.name)}."


class ExpectColumnsToKeepOrder(FrameExpectation):
    """Each relation, such as PHIE <= PHIT, holds where both sides have a value."""

    relations: Relations

    def faults(self, frame: pd.DataFrame) -> Iterator[str]:
        for relation in self.relations.rules:
            lower = _numbers(frame, relation.left)
            upper = _numbers(frame, relation.right)
            if lower is None or upper is None:
                continue
            slack = _ROUNDING * np.maximum(1, np.abs(upper))
            wrong = lower >= upper if relation.operator == "<" else lower > upper + slack
            if wrong.any():
                yield f"{relation} fails {offending_rows(frame, wrong, relation.left, relation.right)}."


class ExpectRowsToBeCovered(FrameExpectation):
    """For each group of columns, some rows, and at least the given fraction, have a value in one of them."""

    coverages: Coverages

    def faults(self, frame: pd.DataFrame) -> Iterator[str]:
        for coverage in self.coverages.rules:
            covered = np.zeros(len(frame), dtype=bool)
            for name in coverage.columns:
                if name in frame:
                    covered |= frame[name].notna().to_numpy()
            names = " or ".join(coverage.columns)
            if not covered.any():
                yield f"No row has a value of {names}."
            elif covered.mean() < coverage.at_least:
                yield f"{names} is missing {offending_rows(frame, ~covered)}; {coverage.at_least:.0%} should have it."
