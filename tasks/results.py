"""One wide table per well, with the same columns for every well so that results/logs opens as one dataset."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from petrocore.engine.context import Context
from petrocore.engine.publish import SUBJECT_COLUMNS, WIDE_LOGS_STAGE
from petrocore.engine.stage import Output, Stage
from petrocore.store.schema import Column, Table

_Origins = Mapping[tuple[str, str], tuple[str, ...]]
"""The published columns of each stage's table."""


def results_stage(earlier: Sequence[Stage]) -> Stage:
    """Its schema and gate are the union of the log tables that the earlier stages declare."""
    tables = [(stage.name, table) for stage in earlier for table in stage.tables if table.result == "logs"]
    columns: dict[str, Column] = {"WELL": SUBJECT_COLUMNS["well"]}
    origins = {}
    for stage, table in tables:
        own = [each for each in table.columns if each.published and (each.name != "MD" or "MD" not in columns)]
        if twice := [column.name for column in own if column.name in columns]:
            raise ValueError(f"the stage {stage} publishes {twice}, which an earlier stage publishes too")
        columns |= {column.name: replace(column, required=True, usual=(None, None)) for column in own}
        origins[stage, table.name] = tuple(column.name for column in own)
    relations = tuple(relation for _, table in tables for relation in table.relations if relation.blocks)
    first, *others = dict.fromkeys(stage for stage, _ in tables)
    return Stage(
        name=WIDE_LOGS_STAGE,
        scope="well",
        description="Joins the well's curves into the table that results/logs holds.",
        compute=partial(_join, origins),
        tables=(Table("logs", tuple(columns.values()), rising="MD", relations=relations),),
        needs=(first,),
        uses=tuple(others),
    )


def _join(origins: _Origins, context: Context) -> Output:
    pieces = [
        artifact.table(table, columns)
        for (stage, table), columns in origins.items()
        if (artifact := context.optional(stage)) and artifact.has(table)
    ]
    if len({len(piece) for piece in pieces if len(piece.columns)}) != 1:
        raise ValueError("the log tables of this well differ in length")
    logs = pd.concat([pd.DataFrame({"WELL": context.subject}, index=pieces[0].index), *pieces], axis="columns")
    summary = f"{int(logs.notna().any().sum()) - 2} curves, {logs['MD'].iloc[0]:.1f} to {logs['MD'].iloc[-1]:.1f} m"
    return Output(
        {"logs": logs.reindex(columns=[each.name for each in context.stage.tables[0].columns])}, summary=summary
    )
