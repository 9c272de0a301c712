"""What a run would compute, and why, without computing or writing anything."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from petrocore.engine.job import Job
from petrocore.engine.plan import Plan
from petrocore.store.keys import named_facts
from petrocore.store.records import Outcome, RunState

_PENDING = "pending"
_ADDED_BY_USERS = {"checks": "its checks or columns", "own_code": "its code", "parameters": "its parameters"}


@dataclass(frozen=True)
class Due:
    subject: str
    stage: str
    why: str


def what_would_run(plan: Plan) -> list[Due]:
    last = plan.store.read_state()
    due = []

    def pretend(forced: bool, job: Job) -> Outcome:
        due.append(Due(job.subject, job.stage.name, _why(job, last, forced)))
        return Outcome(state="done", key=job.key, digest=_PENDING)

    for phase in plan.phases():
        for subject in plan.subjects(phase[0].scope):
            assignment = plan.assignment(phase, subject)
            plan.record(subject, assignment.complete(partial(pretend, assignment.attempt.force)))
    return due


def _why(job: Job, last: RunState | None, forced: bool) -> str:
    if forced:
        return "forced"
    before = last.subjects(job.stage.scope).get(job.subject, {}).get(job.stage.name) if last else None
    if before is not None and before.state == "failed":
        return "it failed last time"
    if before is None or before.key is None:
        return "it has not run yet"
    record = job.store.find(job.stage.name, job.subject, before.key)
    if record is None:
        return "its artifact is missing"
    return "; ".join(_changes(record.ingredients, job.ingredients)) or "an input has failed or been mended"


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[str]:
    if old["code"] != new["code"]:
        yield "petrocore or a library that it uses changed"
    else:
        for ingredient, name in _ADDED_BY_USERS.items():
            if old.get(ingredient) != new[ingredient]:
                yield f"{name} changed"
    for table in sorted({*old["settings"], *new["settings"]}):
        if keys := _differing(old["settings"].get(table, {}), new["settings"].get(table, {})):
            yield f"{table} {', '.join(keys)} changed"
    if facts := _differing(dict(named_facts(old["facts"])), dict(named_facts(new["facts"]))):
        yield f"{', '.join(facts[:5])}{' and more' * (len(facts) > 5)} changed"
    pending = [stage for stage, digests in new["inputs"].items() if _PENDING in digests.values()]
    if changed := [stage for stage in _differing(old["inputs"], new["inputs"]) if stage not in pending]:
        yield f"{' and '.join(changed)} changed"
    if pending:
        yield f"if {' or '.join(pending)} comes out differently"


def _differing(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[str]:
    return sorted(key for key in {*old, *new} if old.get(key) != new.get(key))
