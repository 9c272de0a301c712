"""Expectations that look at many columns at once.

Great Expectations spends about 13 ms on each of its own, whatever the number of rows, and a well has over a hundred
curves to check. Its range check also passes a column of nothing but NaN, which coverage catches here.
"""

import json
from collections.abc import Callable, Iterator
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from great_expectations.core.metric_domain_types import MetricDomainTypes
from great_expectations.execution_engine.pandas_execution_engine import PandasExecutionEngine
from great_expectations.expectations.expectation import BatchExpectation
from great_expectations.expectations.metrics.metric_provider import metric_value
from great_expectations.expectations.metrics.table_metric_provider import TableMetricProvider

from expectations.gate._wording import offending_rows
from petrocore.common.arrays import Floats

_FRAME = "table.petrocore_frame"
_ROUNDING = 1e-9
_IS_KIND = {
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
    if column not in frame or not pd.api.types.is_numeric_dtype(values := frame[column]):
        return None
    return values.to_numpy(dtype=float, na_value=np.nan)


class FrameExpectation(BatchExpectation):
    rules: str
    """The arguments of ``faults``, as JSON: Great Expectations copies nested arguments many times in each run."""

    metric_dependencies: ClassVar[tuple[str, ...]] = (_FRAME,)
    faults: ClassVar[Callable[..., Iterator[str]]]
    """Gives a sentence for each way in which a table falls short."""

    def _validate(
        self, metrics: dict[str, Any], runtime_configuration: Any = None, execution_engine: Any = None
    ) -> dict[str, Any]:
        faults = list(type(self).faults(metrics[_FRAME], **json.loads(self.rules)))
        return {"success": not faults, "result": {"observed_value": faults}}


class ExpectTableToMatchSchema(FrameExpectation):
    """The table has rows, and its declared columns with their declared types."""

    @staticmethod
    def faults(frame: pd.DataFrame, kinds: dict[str, str], required: list[str], extra_columns: bool) -> Iterator[str]:
        if len(frame) == 0:
            yield "It has no rows."
        if missing := [name for name in required if name not in frame]:
            yield f"It lacks {', '.join(missing)}."
        for name, values in frame.items():
            kind = kinds.get(str(name))
            if kind is None and not extra_columns:
                yield f"It holds {name}, which is not declared."
            elif kind is not None and not _IS_KIND[kind](values):
                yield f"{name} holds {values.dtype}, not {kind}."


class ExpectColumnToRise(FrameExpectation):
    """Every row has a value, greater than the one before."""

    @staticmethod
    def faults(frame: pd.DataFrame, name: str) -> Iterator[str]:
        if (values := _numbers(frame, name)) is None:
            return
        wrong = np.isnan(values) | (values <= np.append(-np.inf, values[:-1]))
        if wrong.any():
            yield f"{name} is missing or does not rise {offending_rows(frame, wrong, name)}."


class ExpectColumnsToBeWithinBounds(FrameExpectation):
    """Every value is finite and within its column's bounds, where it has any."""

    @staticmethod
    def faults(frame: pd.DataFrame, bounds: dict[str, list[float | None]], units: dict[str, str]) -> Iterator[str]:
        for name, (low, high) in bounds.items():
            if (values := _numbers(frame, name)) is None:
                continue
            low, high = -np.inf if low is None else low, np.inf if high is None else high
            wrong = np.isinf(values) | (values < low - _ROUNDING) | (values > high + _ROUNDING)
            if wrong.any():
                span = f"{low:g} to {high:g} {units[name]}".rstrip()
                yield f"{name} is outside {span} {offending_rows(frame, wrong, name)}."


class ExpectColumnsToKeepOrder(FrameExpectation):
    """Each relation, such as PHIE <= PHIT, holds where both sides have a value."""

    @staticmethod
    def faults(frame: pd.DataFrame, relations: list[list[str]]) -> Iterator[str]:
        for left, operator, right in relations:
            lower, upper = _numbers(frame, left), _numbers(frame, right)
            if lower is None or upper is None:
                continue
            wrong = lower >= upper if operator == "<" else lower > upper + _ROUNDING * np.maximum(1, np.abs(upper))
            if wrong.any():
                yield f"{left} {operator} {right} fails {offending_rows(frame, wrong, left, right)}."


class ExpectRowsToBeCovered(FrameExpectation):
    """For each group of columns, some rows, and at least the given fraction, have a value in one of them."""

    @staticmethod
    def faults(frame: pd.DataFrame, groups: list[list[str]], fractions: list[float]) -> Iterator[str]:
        for group, wanted in zip(groups, fractions, strict=True):
            covered = np.zeros(len(frame), dtype=bool)
            for name in group:
                if name in frame:
                    covered |= frame[name].notna().to_numpy()
            names = " or ".join(group)
            if not covered.any():
                yield f"No row has a value of {names}."
            elif covered.mean() < wanted:
                yield f"{names} is missing {offending_rows(frame, ~covered)}; {wanted:.0%} should have it."
