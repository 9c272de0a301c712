"""The order of a run, and the outcomes gathered along it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from petrocore.engine.assignment import Assignment, Attempt
from petrocore.engine.context import Facts
from petrocore.engine.stage import Stage
from petrocore.settings.layers import Layer, layers_of
from petrocore.settings.root import Settings
from petrocore.store.entries import Catalog
from petrocore.store.keys import code_version
from petrocore.store.records import FIELD, Outcome, RunState
from petrocore.store.schema import Scope
from petrocore.store.store import Store

Phase = tuple[Stage, ...]
"""Stages of one scope that follow one another, so that no subject waits for another between them."""


class Plan:
    def __init__(
        self,
        stages: Sequence[Stage],
        catalog: Catalog,
        settings: Settings,
        store: Store,
        attempt: Attempt,
        left_alone: Mapping[str, Mapping[str, Outcome]] | None = None,
    ) -> None:
        """``left_alone`` holds the wells that were not chosen, each with the outcomes that must stand as they are."""
        self.stages = {stage.name: stage for stage in stages}
        self.catalog = catalog
        self.store = store
        self.attempt = attempt
        self.outcomes: dict[str, dict[str, Outcome]] = {name: {} for name in self.stages}
        self._layers = layers_of(settings)
        self._left_alone = left_alone or {}
        self._entries: dict[str, Mapping[str, Any]] = {
            "well": catalog.wells,
            "survey": catalog.surveys,
            "field": {FIELD: catalog},
        }

    def phases(self) -> list[Phase]:
        phases: list[Phase] = []
        for stage in self.stages.values():
            last = phases[-1][-1] if phases else None
            if last and last.scope == stage.scope and not (last.fans_out or stage.fans_out):
                phases[-1] += (stage,)
            else:
                phases.append((stage,))
        return phases

    def subjects(self, scope: Scope) -> list[str]:
        return list(self._entries[scope])

    def assignment(self, phase: Phase, subject: str) -> Assignment:
        scope = phase[0].scope
        standing = self._left_alone.get(subject, {}) if scope == "well" else {}
        is_chosen = subject not in self._left_alone if scope == "well" else not self._left_alone
        return Assignment(
            stages=phase,
            subject=subject,
            store=self.store,
            attempt=self.attempt if is_chosen else replace(self.attempt, force=False),
            code=code_version(),
            earlier=self._outcomes_read(phase, subject),
            layers=tuple(layer for layer in self._layers if _bears_on(layer, scope, subject)),
            facts={stage.name: self._facts(stage, subject) for stage in phase},
            outcomes={stage.name: standing[stage.name] for stage in phase if stage.name in standing},
        )

    def _outcomes_read(self, phase: Phase, subject: str) -> dict[str, dict[str, Outcome]]:
        """Of earlier phases, by stage and then subject."""
        read = {name for stage in phase for name in (*stage.needs, *stage.uses)}
        outcomes = {}
        for name in read - {stage.name for stage in phase}:
            visible = self._visible(self.stages[name].scope, phase[0].scope, subject)
            outcomes[name] = {other: self.outcomes[name][other] for other in visible}
        return outcomes

    def record(self, subject: str, outcomes: Mapping[str, Outcome]) -> None:
        for stage, outcome in outcomes.items():
            self.outcomes[stage][subject] = outcome

    def state(self) -> RunState:
        def by_subject(scope: Scope) -> dict[str, dict[str, Outcome]]:
            names = [name for name, stage in self.stages.items() if stage.scope == scope]
            return {each: {name: self.outcomes[name][each] for name in names} for each in self.subjects(scope)}

        return RunState(
            run=str(self.attempt),
            finished=datetime.now(UTC).isoformat(timespec="seconds"),
            catalog=self.catalog,
            wells=by_subject("well"),
            surveys=by_subject("survey"),
            field=by_subject("field")[FIELD],
        )

    def _visible(self, wanted: str, scope: Scope, subject: str) -> list[str]:
        """A well sees itself and every survey; a survey itself and every well; the field sees all."""
        return [subject] if wanted == scope else list(self._entries[wanted])

    def _facts(self, stage: Stage, subject: str) -> Facts:
        facts: dict[str, dict[str, dict[str, Any]]] = defaultdict(dict)
        for fact in stage.facts:
            scope, _, attribute = fact.partition(".")
            for each in self._visible(scope, stage.scope, subject):
                facts[scope].setdefault(each, {})[attribute] = getattr(self._entries[scope][each], attribute)
        return dict(facts)


def _bears_on(layer: Layer, scope: Scope, subject: str) -> bool:
    owner = {"well": layer.well, "survey": layer.survey, "field": None}[scope]
    return owner in (None, subject)


def each_well(*stages: Stage) -> Phase:
    return _of_scope("well", stages)


def each_survey(*stages: Stage) -> Phase:
    return _of_scope("survey", stages)


def whole_field(*stages: Stage) -> Phase:
    return _of_scope("field", stages)


def _of_scope(scope: Scope, stages: Phase) -> Phase:
    for stage in stages:
        if stage.scope != scope:
            raise ValueError(f"{stage.name} is a {stage.scope} task, and cannot run as a {scope} task")
    return stages
