"""What a run would compute, and why, without computing or writing anything."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from petrocore.engine.job import Job
from petrocore.engine.keys import named_facts
from petrocore.engine.plan import Plan
from petrocore.store.records import Outcome, RunState

_PENDING = "pending"


@dataclass(frozen=True)
class Due:
    subject: str
    stage: str
    why: str


def what_would_run(plan: Plan) -> list[Due]:
    last, due = plan.store.read_state(), []

    def pretend(job: Job) -> Outcome:
        due.append(Due(job.subject, job.stage.name, _why(job, last, plan.attempt.force)))
        return Outcome(state="done", key=job.key, digest=_PENDING)

    for phase in plan.phases():
        for subject in plan.subjects(phase[0].scope):
            plan.record(subject, plan.assignment(phase, subject).complete(pretend))
    return due


def _why(job: Job, last: RunState | None, forced: bool) -> str:
    before = last.subjects(job.stage.scope).get(job.subject, {}).get(job.stage.name) if last else None
    if before is not None and before.state == "failed":
        return "it failed last time"
    if before is None or before.key is None:
        return "it has not run yet"
    record = job.store.find(job.stage.name, job.subject, before.key)
    if record is None:
        return "its artifact is missing"
    return "; ".join(_changes(record.ingredients, job.ingredients)) or ("forced" if forced else "an input failed")


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[str]:
    if old["code"] != new["code"]:
        yield "petrocore or a library that it uses changed"
    for table in sorted({*old["settings"], *new["settings"]}):
        if keys := _differing(old["settings"].get(table, {}), new["settings"].get(table, {})):
            yield f"{table} {', '.join(keys)} changed"
    if facts := _differing(dict(named_facts(old["facts"])), dict(named_facts(new["facts"]))):
        yield f"{', '.join(facts[:5])}{' and more' * (len(facts) > 5)} changed"
    for stage, digests in new["inputs"].items():
        if _PENDING in digests.values():
            yield f"if {stage} comes out differently"
        elif digests != old["inputs"].get(stage):
            yield f"{stage} changed"


def _differing(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[str]:
    return sorted(key for key in {*old, *new} if old.get(key) != new.get(key))
