"""A finished run, as the report, `explain` and export see it."""

from dataclasses import dataclass

from petrocore.store.artifact import Artifact
from petrocore.store.records import FIELD, RunState
from petrocore.store.schema import Declaration, Scope, leading_to
from petrocore.store.store import Store


@dataclass(frozen=True)
class Finished:
    """The artifacts of a finished run."""

    store: Store
    state: RunState

    def each(self, scope: Scope, stage: str) -> dict[str, Artifact]:
        return {
            subject: artifact
            for subject, stages in self.state.subjects(scope).items()
            if (artifact := self.store.artifact(stage, subject, stages.get(stage)))
        }

    def get(self, scope: Scope, stage: str, subject: str = FIELD) -> Artifact | None:
        return self.store.artifact(stage, subject, self.state.subjects(scope)[subject].get(stage))

    def stages_behind(self, *targets: str) -> list[Declaration]:
        """The stages named and all that they read, in running order."""
        return leading_to(self.store.read_declarations(), *targets)
