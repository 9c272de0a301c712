"""Run stages one after another in this process, without Prefect: for tests, benchmarks and profiling."""

import uuid
from collections.abc import Sequence

from petrocore.engine.assignment import Attempt
from petrocore.engine.failures import failure_of
from petrocore.engine.job import Gate, Job, outcome_of
from petrocore.engine.plan import Plan
from petrocore.engine.stage import Stage
from petrocore.errors import PetrocoreError
from petrocore.settings.root import Settings
from petrocore.store.entries import Catalog
from petrocore.store.records import Outcome, RunState
from petrocore.store.store import Store


def run_in_process(stages: Sequence[Stage], catalog: Catalog, settings: Settings, store: Store, gate: Gate) -> RunState:
    """Unlike a flow, this lets an unexpected error through with its traceback."""

    def execute(job: Job) -> Outcome:
        try:
            return outcome_of(job.execute(gate), job.run)
        except PetrocoreError as error:
            return failure_of(error)

    plan = Plan(stages, catalog, settings, store, Attempt(uuid.uuid4().hex))
    with store.writing():
        for phase in plan.phases():
            for subject in plan.subjects(phase[0].scope):
                plan.record(subject, plan.assignment(phase, subject).complete(execute))
        state = plan.state()
        store.write_declarations([stage.declaration() for stage in stages])
        store.write_state(state)
    return state
