"""[[stages]]: where a user's stages join the run, and what they may publish."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from petrocore.engine import Stage
from petrocore.engine.publish import WIDE_LOGS_STAGE
from petrocore.errors import SettingsError
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings
from petrocore.store.schema import Table
from tasks.own._checks import require_runnable
from tasks.own._curves import curves_stage
from tasks.own._source import Source

_PLAIN_NAME = re.compile(r"[a-z][a-z0-9_]*")
"""Stages, tables and results become names of files, on any system."""


@dataclass
class OwnStages:
    built_in: Sequence[Stage]
    before_results: list[Stage] = field(default_factory=list)
    """They read only what comes before the results stage, so their curves can join the well's logs."""
    last: list[Stage] = field(default_factory=list)

    def add(self, stage: Stage) -> None:
        earlier = [*self.built_in, *self.before_results, *self.last]
        names = [each.name for each in earlier]
        if stage.name in names:
            raise SettingsError(f"there is a stage called {stage.name} already. Give yours another name.")
        _require_plain(stage.name)
        for name in (*stage.needs, *stage.uses):
            if name not in names:
                raise SettingsError(f"{stage.name} reads {name}, but the stages before it are {', '.join(names)}.")
        late = {*names[names.index(WIDE_LOGS_STAGE) : len(self.built_in)], *(each.name for each in self.last)}
        runs_last = not late.isdisjoint((*stage.needs, *stage.uses))
        for table in stage.tables:
            _require_plain(table.name)
            for expectation in table.expectations:
                require_runnable(expectation, table)
            if table.result == "logs":
                _require_joinable(stage, table, earlier, runs_last)
            elif table.result:
                _require_new_result(table.result, earlier)
        (self.last if runs_last else self.before_results).append(stage)


def own_stages(settings: Settings, base: Path, built_in: Sequence[Stage]) -> OwnStages:
    own = OwnStages(built_in)
    place = "[curves]"
    try:
        if settings.curves:
            own.add(curves_stage(settings.curves))
        for number, table in enumerate(settings.stages, 1):
            place = f"[[stages]] number {number}"
            for stage in Source.of(table, base).stages():
                own.add(replace(stage, parameters=table.parameters))
    except SettingsError as error:
        raise SettingsError(f"{SETTINGS_FILE}, {place}: {error}") from error
    return own


def _require_plain(name: str) -> None:
    if not _PLAIN_NAME.fullmatch(name):
        raise SettingsError(f"{name!r} becomes the name of a file. Use small letters, digits and _ only.")


def _require_joinable(stage: Stage, table: Table, earlier: Sequence[Stage], runs_last: bool) -> None:
    if stage.scope != "well" or runs_last:
        raise SettingsError(
            f"{stage.name} cannot add curves to the logs: only a well task can, which reads no stage from "
            f"{WIDE_LOGS_STAGE} onwards. Give its table another `result`."
        )
    published = [column.name for column in table.columns if column.published]
    if "MD" not in published:
        raise SettingsError(f"{stage.name} adds curves to the logs, so its table needs the column MD. Declare it.")
    logs = (other for each in earlier for other in each.tables if other.result == "logs")
    in_use = {"WELL", *(column.name for other in logs for column in other.columns if column.published)} - {"MD"}
    for name in published:
        if name in in_use:
            raise SettingsError(
                f"the results have a curve called {name} already. Give yours another name; or, to read {name} from "
                "another mnemonic, use logs.aliases."
            )


def _require_new_result(result: str, earlier: Sequence[Stage]) -> None:
    _require_plain(result)
    if any(table.result == result for stage in earlier for table in stage.tables):
        raise SettingsError(f"the results have a table called {result} already. Give yours another `result`.")
