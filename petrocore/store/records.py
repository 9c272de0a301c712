"""What the store remembers: how each artifact was made, and how the last run ended."""

from collections.abc import Iterator
from typing import Any, Literal

from pydantic import BaseModel, Field

from petrocore.decisions import Decision
from petrocore.store.entries import Catalog
from petrocore.store.schema import Scope

State = Literal["done", "cached", "skipped", "failed"]
FIELD = "field"
"""The subject of a field stage."""


class Check(BaseModel):
    """The result of one expectation on one table."""

    table: str
    name: str
    passed: bool
    blocks: bool
    message: str = ""


class Record(BaseModel):
    """Kept beside an artifact's files."""

    stage: str
    subject: str
    key: str
    digest: str
    """Of the files' content. Later stages are keyed on this, so a rerun that changes nothing stops here."""
    ingredients: dict[str, Any]
    """All that the key is made of: code, settings, catalog facts and the digests of the inputs."""
    run: str
    seconds: float
    sizes: dict[str, int]
    skipped: str | None = None
    summary: str = ""
    decisions: list[Decision] = Field(default_factory=list)
    checks: list[Check] = Field(default_factory=list)


class Outcome(BaseModel):
    """How one stage ended for one well, one survey or the field."""

    state: State
    reason: str = ""
    """Why it was skipped, why it failed and what to do, or a line on what it did."""
    key: str | None = None
    digest: str | None = None
    warnings: int = 0
    checks: list[Check] = Field(default_factory=list)
    """All of them where the gate blocked, since there is then no record to hold them. Else those that warned."""

    @property
    def usable(self) -> bool:
        return self.state in ("done", "cached")


class RunState(BaseModel):
    """The last finished run. Outcomes are by subject, then by stage in running order."""

    run: str
    finished: str
    catalog: Catalog
    config: str | None = None
    wells: dict[str, dict[str, Outcome]] = Field(default_factory=dict)
    surveys: dict[str, dict[str, Outcome]] = Field(default_factory=dict)
    field: dict[str, Outcome] = Field(default_factory=dict)
    notes: list[str] = Field(default_factory=list)
    """Warnings about the run as a whole."""

    def subjects(self, scope: Scope) -> dict[str, dict[str, Outcome]]:
        return {"well": self.wells, "survey": self.surveys, "field": {FIELD: self.field}}[scope]

    def outcomes(self) -> Iterator[tuple[Scope, str, str, Outcome]]:
        """Scope, subject, stage and outcome of everything."""
        for scope in ("well", "field", "survey"):
            for subject, stages in self.subjects(scope).items():
                for stage, outcome in stages.items():
                    yield scope, subject, stage, outcome

    def failures(self) -> list[tuple[Scope, str, str, Outcome]]:
        return [entry for entry in self.outcomes() if entry[3].state == "failed"]

    def failed_wells(self) -> list[str]:
        return list(dict.fromkeys(subject for scope, subject, _, _ in self.failures() if scope == "well"))
