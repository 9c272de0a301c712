"""How a well, a survey or the field came by its results: each stage's state, decisions and checks."""

import re
from dataclasses import dataclass
from typing import Any

from petrocore.decisions import Decision
from petrocore.report._pages import shown_state
from petrocore.store.artifact import Artifact
from petrocore.store.finished import Finished
from petrocore.store.records import Check
from petrocore.store.schema import Scope


@dataclass(frozen=True)
class StageAudit:
    name: str
    state: str
    reason: str
    decisions: list[Decision]
    checks: list[Check]


def audit_of(finished: Finished, scope: Scope, subject: str) -> list[StageAudit]:
    audits = []
    for stage, outcome in finished.state.subjects(scope)[subject].items():
        # A stage that skipped itself has a key and a record too.
        folder = finished.store.folder(stage, subject, outcome.key) if outcome.key else None
        record = Artifact(folder).record() if folder and (outcome.usable or folder.exists()) else None
        decisions, checks = (record.decisions, record.checks) if record else ([], [])
        audits.append(StageAudit(stage, shown_state(outcome), outcome.reason, decisions, outcome.checks or checks))
    return audits


def grouped_decisions(audits: list[StageAudit]) -> dict[str, list[tuple[str, Decision]]]:
    """Stage and decision: the warnings, what was inferred or set, and what was routine."""
    groups: dict[str, list[tuple[str, Decision]]] = {"warnings": [], "chosen": [], "routine": []}
    for audit in audits:
        for decision in audit.decisions:
            routine = decision.origin in ("default", "file")
            groups["warnings" if decision.warning else "routine" if routine else "chosen"].append(
                (audit.name, decision)
            )
    return groups


def warnings_of(audits: list[StageAudit]) -> list[dict[str, Any]]:
    """The warned decisions and the checks that warned. Those of one ``kind`` have one remedy."""
    warnings = []
    for audit in audits:
        for decision in (decision for decision in audit.decisions if decision.warning):
            setting = _general(decision.setting)
            warnings.append(warning(audit.name, setting or _without_figures(decision.name), str(decision), setting))
        for check in (check for check in audit.checks if not check.passed and audit.state != "failed"):
            warnings.append(warning(audit.name, f"check of {check.name}", check.message) | {"check": True})
    return warnings


def warning(stage: str, kind: str, text: str, setting: str = "") -> dict[str, Any]:
    return {"stage": stage, "kind": kind, "text": text, "setting": setting, "check": False}


def _general(setting: str) -> str:
    """
    >>> _general('files."a/b.las".units.NPHI'), _general("wells.L-30.kb_m")
    ('files.NAME.units.NPHI', 'wells.NAME.kb_m')
    """
    return re.sub(r'^(files|wells|zones|seismic)\.("(?:[^"\\]|\\.)*"|[^.]+)(?=\.)', r"\1.NAME", setting)


def _without_figures(name: str) -> str:
    """
    >>> _without_figures("b.las: 12 rows dropped")
    'N rows dropped'
    """
    return re.sub(r"\d[\d.,]*", "N", name.rpartition(": ")[2])
