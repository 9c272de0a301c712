"""The stages that one worker runs in a row for one subject."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from petrocore.engine.context import Facts
from petrocore.engine.job import Job, outcome_of
from petrocore.engine.stage import Stage
from petrocore.settings.layers import Layer
from petrocore.store.artifact import Artifact
from petrocore.store.keys import as_ingredient
from petrocore.store.records import Outcome, Record
from petrocore.store.store import Store


@dataclass(frozen=True)
class Attempt:
    """One go at a run. Retry in the Prefect UI makes a new attempt of the same run."""

    run: str
    number: int = 1
    force: bool = False

    def __str__(self) -> str:
        return f"{self.run}/{self.number}"

    def accepts(self, record: Record) -> bool:
        return not self.force or record.run.partition("/")[0] == self.run


@dataclass
class Assignment:
    """Holds references only, so that it travels lightly."""

    stages: tuple[Stage, ...]
    subject: str
    store: Store
    attempt: Attempt
    code: str
    earlier: Mapping[str, Mapping[str, Outcome]]
    """By stage, then subject: the outcomes of earlier phases that these stages read."""
    layers: tuple[Layer, ...]
    facts: Mapping[str, Facts]
    """By stage."""
    outcomes: dict[str, Outcome] = field(default_factory=dict)

    def next_job(self) -> Job | None:
        """Settle the stages that are stored already or cannot run, up to the first that must be computed."""
        for stage in self.stages:
            if stage.name in self.outcomes:
                continue
            if reason := self._why_not(stage):
                self.outcomes[stage.name] = Outcome(state="skipped", reason=reason)
                continue
            job = self.job(stage)
            record = self.store.find(stage.name, self.subject, job.key)
            if record is None or not self.attempt.accepts(record):
                return job
            self.outcomes[stage.name] = outcome_of(record, str(self.attempt))
        return None

    def complete(self, execute: Callable[[Job], Outcome]) -> dict[str, Outcome]:
        while job := self.next_job():
            self.outcomes[job.stage.name] = execute(job)
        return self.outcomes

    def upstream(self, name: str) -> Mapping[str, Outcome]:
        return {self.subject: self.outcomes[name]} if name in self.outcomes else self.earlier[name]

    def _why_not(self, stage: Stage) -> str | None:
        for name in stage.needs:
            outcomes = self.upstream(name)
            if any(outcome.usable for outcome in outcomes.values()):
                continue
            if len(outcomes) != 1:
                return f"Nothing passed {name}." if outcomes else f"There is no data for {name}."
            (outcome,) = outcomes.values()
            if outcome.state == "failed":
                return f"{name} failed."
            # A skip that a stage decided has a key; one passed down already names its cause.
            return f"{name} was skipped: {outcome.reason}" if outcome.key else outcome.reason
        return None

    def job(self, stage: Stage) -> Job:
        upstream = {name: self.upstream(name) for name in (*stage.needs, *stage.uses)}
        failed = tuple(name for name in stage.uses if _all_failed(upstream[name]))
        narrowed = (_narrow(layer, stage) for layer in self.layers)
        layers = tuple(layer for layer in narrowed if layer.values)
        inputs = {name: self._artifacts(name, outcomes) for name, outcomes in upstream.items()}
        facts = self.facts[stage.name]
        ingredients = {
            "code": self.code,
            **_beyond_our_code(stage),
            "settings": {layer.table: layer.values for layer in layers},
            "facts": as_ingredient(facts),
            "inputs": {name: {subject: upstream[name][subject].digest for subject in inputs[name]} for name in inputs},
            "failed": list(failed),
        }
        return Job(stage, self.subject, self.store, str(self.attempt), inputs, layers, facts, ingredients, failed)

    def _artifacts(self, stage: str, outcomes: Mapping[str, Outcome]) -> dict[str, Artifact]:
        artifacts = {subject: self.store.artifact(stage, subject, outcome) for subject, outcome in outcomes.items()}
        return {subject: artifact for subject, artifact in artifacts.items() if artifact}


def _all_failed(outcomes: Mapping[str, Outcome]) -> bool:
    return bool(outcomes) and all(outcome.state == "failed" for outcome in outcomes.values())


def _beyond_our_code(stage: Stage) -> dict[str, Any]:
    """What petrocore.toml can add to a stage: checks, curves, and a user's own code with its parameters."""
    return {"checks": stage.checks_digest, "own_code": stage.own_code, "parameters": dict(stage.parameters)}


def _narrow(layer: Layer, stage: Stage) -> Layer:
    if layer.section in stage.settings:
        return layer
    values = {key: value for key, value in layer.values.items() if f"{layer.section}.{key}" in stage.settings}
    return replace(layer, values=values)
