"""Run an artifact's suites on its stored Parquet."""

import threading
from functools import cache
from typing import Any

import great_expectations as gx
import pandas as pd
from great_expectations.core.batch_definition import BatchDefinition
from great_expectations.core.expectation_validation_result import ExpectationValidationResult
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.execution_engine import pandas_execution_engine
from pydantic import ValidationError
from tqdm.auto import tqdm

from expectations.gate._suites import suite_for
from expectations.gate._wording import exception_in, what_failed
from petrocore.engine.stage import Stage
from petrocore.store.artifact import Artifact
from petrocore.store.records import Check
from petrocore.store.schema import Document, Table

_FAULTS_SHOWN = 3
_EMPTY_TYPES = {"float": "float64", "int": "float64", "text": "str", "bool": "object"}
# A batch definition shared between threads gives wrong counts without a word.
_one_at_a_time = threading.Lock()


def check_artifact(stage: Stage, artifact: Artifact) -> list[Check]:
    checks = []
    for table in stage.tables:
        if artifact.table_path(table.name).exists():
            checks += _check_table(stage.name, table, artifact.table(table.name))
        elif table.required:
            message = f"The table {table.name} is missing."
            checks.append(Check(table=table.name, name="schema", passed=False, blocks=True, message=message))
    if not checks:
        message = "It holds no table, so nothing of it can be checked."
        checks.append(Check(table="", name="schema", passed=False, blocks=True, message=message))
    for document in stage.documents:
        if document.required or artifact.has(document):
            checks.append(_check_document(document, artifact))
    return checks


def _check_document(document: Document[Any], artifact: Artifact) -> Check:
    message = ""
    try:
        artifact.document(document)
    except FileNotFoundError:
        message = f"The document {document.name} is missing."
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}." for fault in error.errors()[:_FAULTS_SHOWN])
        message = f"Document {document.name}: {' '.join(faults)}"
    return Check(table=document.name, name="schema", passed=not message, blocks=True, message=message)


@cache
def _batch_definition() -> BatchDefinition[None]:
    # It would hash every table twice for a fingerprint that nothing reads: the store has its own digest.
    pandas_execution_engine.HASH_THRESHOLD = 0
    # Its hidden progress bars would take a system-wide lock, which a stopped worker leaks.
    tqdm.set_lock(threading.RLock())
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    asset = context.data_sources.add_pandas("petrocore").add_dataframe_asset("artifact")
    return asset.add_batch_definition_whole_dataframe("table")


def _check_table(stage: str, table: Table, frame: pd.DataFrame) -> list[Check]:
    frame = _with_checked_columns(table, frame)
    with _one_at_a_time:
        batch = _batch_definition().get_batch({"dataframe": frame})
        # The complete result says which rows are wrong, so that a message can name their depths.
        validation = batch.validate(suite_for(stage, table), result_format="COMPLETE")
    return [_as_check(table, frame, result) for result in validation.results]


def _with_checked_columns(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """To a named expectation, an optional curve that this well lacks is a curve without values."""
    checked = {name for expectation in table.expectations for name in expectation.columns}
    absent = {
        column.name: pd.Series(index=frame.index, dtype=_EMPTY_TYPES[column.kind])
        for column in table.columns
        if column.name in checked and column.name not in frame and not column.required
    }
    return frame.assign(**absent) if absent else frame


def _as_check(table: Table, frame: pd.DataFrame, result: ExpectationValidationResult) -> Check:
    config = result.expectation_config
    assert config is not None
    name = str(config.description)
    raised = exception_in(result.exception_info)
    if raised:
        # Great Expectations keeps an exception in the result. A check that could not run has not passed.
        message = f"Table {table.name}: the check of {name} could not run: {raised}."
        return Check(table=table.name, name=name, passed=False, blocks=True, message=message)
    message = "" if result.success else f"Table {table.name}: {what_failed(name, frame, config.kwargs, result.result)}"
    blocks = config.severity.value == "critical"
    return Check(table=table.name, name=name, passed=bool(result.success), blocks=blocks, message=message)
