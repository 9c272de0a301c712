"""One wide table per well, with the same columns for every well so that results/logs opens as one dataset."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from expectations.results import published_curves, wide_logs
from petrocore.engine import Context, Output, Stage
from petrocore.engine.publish import WIDE_LOGS_STAGE
from petrocore.errors import GateError
from petrocore.store.schema import Table


def results_stage(earlier: Sequence[Stage]) -> Stage:
    """Declared by a function, because what it reads and writes follows from the stages before it."""
    sources = [(stage.name, table) for stage in earlier for table in stage.tables if table.result == "logs"]
    first, *others = dict.fromkeys(stage for stage, _ in sources)
    return Stage(
        name=WIDE_LOGS_STAGE,
        scope="well",
        description="Joins the well's curves into the table that results/logs holds.",
        compute=partial(_join, [(stage, table.name, published_curves(table)) for stage, table in sources]),
        tables=(wide_logs([table for _, table in sources]),),
        needs=(first,),
        uses=tuple(others),
    )


def _join(sources: Sequence[tuple[str, str, list[str]]], context: Context) -> Output:
    """Each source is a stage, its table, and the curves that it publishes."""
    first_stage, first_table, _ = sources[0]
    depth = context.input(first_stage).table(first_table, ["MD"])
    pieces = [depth.assign(WELL=context.subject)]
    for stage, table, curves in sources:
        artifact = context.optional(stage)
        if artifact is None or not artifact.has(table):
            continue
        piece = artifact.table(table, ["MD", *curves])
        if not np.array_equal(piece["MD"], depth["MD"]):
            raise GateError(
                f"The table {table} of {stage} has other depths than the well's logs ({len(piece)} rows against "
                f"{len(depth)}). Give it one row for each MD of {first_stage}, with NaN where it has no value."
            )
        pieces.append(piece.drop(columns="MD"))
    wide: Table = context.stage.tables[0]
    logs = pd.concat(pieces, axis="columns")
    curve_count = int(logs.drop(columns=["WELL", "MD"]).notna().any().sum())
    summary = f"{curve_count} curves, {logs['MD'].iloc[0]:.1f} to {logs['MD'].iloc[-1]:.1f} m"
    return Output({wide: logs.reindex(columns=[column.name for column in wide.columns])}, summary=summary)
