"""What a part of the report is made of. All text is plain, and is escaped where it is shown."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from petrocore.store.artifact import Artifact
from petrocore.store.records import FIELD, RunState, Scope
from petrocore.store.store import Store

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Text:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Plot:
    figure: "Figure"
    caption: str


@dataclass(frozen=True)
class Listing:
    frame: "pd.DataFrame"
    caption: str


@dataclass(frozen=True)
class Part:
    title: str
    blocks: list[Text | Plot | Listing]
    verdict: Text | None = None
    """One line on how far these results can be trusted, for the first page."""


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
