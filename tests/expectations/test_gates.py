"""Every table of every stage is fed a sound artifact, and then one with each kind of fault."""

import numpy as np
import pandas as pd
import pytest

from expectations.gate import check_artifact
from flows.pipeline import STAGES
from petrocore.common.validated import Positive, Validated
from petrocore.engine.stage import Stage
from petrocore.store.artifact import Artifact
from petrocore.store.parquet import write_frame
from petrocore.store.schema import Column, Coverage, Document, Relation, Table

TABLES = [pytest.param(table, id=f"{stage.name}.{table.name}") for stage in STAGES for table in stage.tables]
FILLERS = {"text": "a", "bool": True}


@pytest.fixture
def faults(tmp_path):
    def faults(table, frame, *, blocking=True):
        if frame is not None:
            write_frame(tmp_path / f"{table.name}.parquet", frame, table.columns)
        checks = check_artifact(Stage(f"test {id(table)}", "well", "", None, (table,)), Artifact(tmp_path))
        return " ".join(check.message for check in checks if not check.passed and check.blocks == blocking)

    return faults


def sound(table):
    """One row, with each value at the foot of its range, and raised until the relations hold."""
    values = {}
    for column in table.columns:
        low, high = column.physical
        values[column.name] = FILLERS.get(column.kind, low if low is not None else min(high or 0, 0) - 1)
    steps = {column.name: 1 if column.kind == "int" else 1e-3 for column in table.columns}
    for _ in table.relations:
        for each in (each for each in table.relations if {each.left, each.right} <= set(values)):
            values[each.right] = max(values[each.right], values[each.left] + steps[each.right] * (each.operator == "<"))
    return pd.DataFrame([values])


@pytest.mark.parametrize("table", TABLES)
def test_a_gate_passes_a_sound_table_and_blocks_every_kind_of_fault(table, faults):
    good = sound(table)
    assert faults(table, good) == ""
    assert "no rows" in faults(table, good.iloc[:0])
    for column in [column.name for column in table.columns if column.required][:1]:
        assert f"lacks {column}" in faults(table, good.drop(columns=column).assign(UNDECLARED=1.0))
    if table.rising:
        assert f"{table.rising} is missing or does not rise" in faults(table, pd.concat([good, good]))

    beyond = {}
    for column in table.columns:
        low, high = column.physical
        if (low, high) != (None, None) or column.kind == "float":
            beyond[column.name] = high + 1 if high is not None else np.inf if low is None else low - 1
    message = faults(table, good.assign(**beyond))
    assert all(f"{name} is outside" in message for name in beyond)

    for relation in (each for each in table.relations if {each.left, each.right} <= set(good)):
        broken = good.assign(**{relation.left: good[relation.right] + 1})
        assert f"{relation.left} {relation.operator} {relation.right} fails" in faults(
            table, broken, blocking=relation.blocks
        )
    for coverage in table.coverage:
        empty = good.assign(**dict.fromkeys(coverage.columns, np.nan))
        assert "No row has a value" in faults(table, empty, blocking=coverage.blocks)


@pytest.mark.parametrize("stage", STAGES, ids=lambda stage: stage.name)
def test_an_artifact_without_a_table_is_blocked(stage, tmp_path):
    assert any(check.blocks and not check.passed for check in check_artifact(stage, Artifact(tmp_path)))


POROSITY = Table(
    "logs",
    (Column("MD", "m"), Column("PHIE", "fraction", physical=(0, 1), usual=(0, 0.4)), Column("PHIT", "fraction")),
    rising="MD",
    relations=(Relation("PHIE", "<=", "PHIT"),),
    coverage=(Coverage(("PHIE",), at_least=0.5),),
)


def porosity(phie):
    return pd.DataFrame({"MD": [3000.0, 3000.5, 3001.0], "PHIE": phie, "PHIT": 0.5})


def test_a_message_names_the_curve_the_depth_and_the_values(faults):
    message = faults(POROSITY, porosity([0.1, 0.625, 0.1]))
    assert message == "Table logs: PHIE <= PHIT fails in 1 of 3 rows (0.625 against 0.5 at MD 3000.5 m)."


def test_an_unusual_value_warns_without_blocking(faults):
    assert faults(POROSITY, porosity([0.1, 0.45, np.nan])) == ""
    assert "PHIE is outside 0 to 0.4" in faults(POROSITY, porosity([0.1, 0.45, np.nan]), blocking=False)


def test_too_few_values_block(faults):
    assert "PHIE is missing in 2 of 3 rows" in faults(POROSITY, porosity([0.1, np.nan, np.nan]))


def test_text_in_a_number_column_blocks(faults):
    assert "PHIE holds str, not float" in faults(POROSITY, porosity(["a", "b", "c"]))


class Fit(Validated):
    m: Positive


FIT = Document("fit", Fit)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"m": 2.1}', ""),
        ('{"m": -2.1}', "Document fit: m: Input should be greater than 0."),
        ('{"m": NaN}', "Document fit: m: Input should be a finite number."),
        (None, "The document fit is missing."),
    ],
)
def test_a_document_is_validated_as_it_is_stored(tmp_path, text, message):
    write_frame(tmp_path / "logs.parquet", porosity([0.1, 0.2, 0.1]), POROSITY.columns)
    if text:
        (tmp_path / "fit.json").write_text(text)
    checks = check_artifact(Stage("fitted", "well", "", None, (POROSITY,), documents=(FIT,)), Artifact(tmp_path))
    assert " ".join(check.message for check in checks if check.blocks and not check.passed) == message


def test_a_missing_table_blocks(faults):
    assert faults(POROSITY, None) == "The table logs is missing."
