"""How a well, a survey or the field came by its results: each stage's state, decisions and checks."""

import re
from dataclasses import dataclass, field

from petrocore.decisions import Decision
from petrocore.report._pages import shown_state
from petrocore.report._summary import Concern
from petrocore.store.artifact import Artifact
from petrocore.store.finished import Finished
from petrocore.store.records import Check, Outcome, Record
from petrocore.store.schema import Scope


@dataclass(frozen=True)
class StageAudit:
    name: str
    state: str
    reason: str
    decisions: list[Decision]
    checks: list[Check]


@dataclass(frozen=True)
class GroupedDecisions:
    """Each with the name of its stage."""

    warnings: list[tuple[str, Decision]] = field(default_factory=list)
    chosen: list[tuple[str, Decision]] = field(default_factory=list)
    """Set or inferred."""
    routine: list[tuple[str, Decision]] = field(default_factory=list)
    """Defaults, and what the files state."""


def audit_of(finished: Finished, scope: Scope, subject: str) -> list[StageAudit]:
    """Of every stage of the run, a user's own among them."""
    audits = []
    for stage, outcome in finished.state.subjects(scope)[subject].items():
        record = _record(finished, stage, subject, outcome)
        decisions = record.decisions if record else []
        checks = record.checks if record else outcome.checks
        audits.append(StageAudit(stage, shown_state(outcome), outcome.reason, decisions, checks))
    return audits


def _record(finished: Finished, stage: str, subject: str, outcome: Outcome) -> Record | None:
    if not outcome.key:
        return None
    folder = finished.store.folder(stage, subject, outcome.key)
    # A stage that skipped itself has a key and a record too.
    return Artifact(folder).record() if outcome.usable or folder.exists() else None


def grouped_decisions(audits: list[StageAudit]) -> GroupedDecisions:
    groups = GroupedDecisions()
    for audit in audits:
        for decision in audit.decisions:
            if decision.warning:
                groups.warnings.append((audit.name, decision))
            elif decision.origin in ("default", "file"):
                groups.routine.append((audit.name, decision))
            else:
                groups.chosen.append((audit.name, decision))
    return groups


def concerns_of(audits: list[StageAudit]) -> list[Concern]:
    """The warned decisions and the checks that warned. A failed stage's checks are shown with its failure."""
    concerns = []
    for audit in audits:
        for decision in audit.decisions:
            if decision.warning:
                kind = _general(decision.setting) or _without_figures(decision.name)
                concerns.append(Concern(stage=audit.name, kind=kind, text=str(decision)))
        for check in audit.checks:
            if not check.passed and audit.state != "failed":
                kind = f"check of {check.name}"
                concerns.append(Concern(stage=audit.name, kind=kind, text=check.message, check=True))
    return concerns


def _general(setting: str) -> str:
    """A setting's key without the name of its file, well, zone or survey.

    >>> _general('files."a/b.las".units.NPHI'), _general("wells.L-30.kb_m")
    ('files.NAME.units.NPHI', 'wells.NAME.kb_m')
    """
    return re.sub(r'^(files|wells|zones|seismic)\.("(?:[^"\\]|\\.)*"|[^.]+)(?=\.)', r"\1.NAME", setting)


def _without_figures(name: str) -> str:
    """A heading under which to list a warning that no setting settles.

    >>> _without_figures("b.las: 12 rows dropped")
    'N rows dropped'
    """
    return re.sub(r"\d[\d.,]*", "N", name.rpartition(": ")[2])
