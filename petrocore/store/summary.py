"""A finished run in few words."""

from collections.abc import Mapping, Sequence
from typing import Any

from petrocore.store.records import Outcome, RunState


def listed(names: Sequence[str], most: int = 10) -> str:
    """
    >>> listed(["A", "B", "C"], most=2)
    'A, B and 1 more'
    """
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def headline(state: RunState) -> str:
    wells = state.failed_wells()
    others = [f"{stage} ({subject})" for scope, subject, stage, _ in state.failures() if scope != "well"]
    sentences = []
    if wells:
        sentences.append(f"{len(wells)} of {counted(len(state.wells), 'well')} failed: {listed(wells)}.")
    if others:
        sentences.append(f"Failed: {listed(others)}.")
    size = f"{counted(len(state.wells), 'well')} and {counted(len(state.surveys), 'survey')}"
    return " ".join(sentences) or f"Nothing failed in {size}."


def status_document(state: RunState) -> dict[str, Any]:
    """What `petrocore status --json` prints."""
    return {
        "finished": state.finished,
        "wells": {name: _subject(stages) for name, stages in state.wells.items()},
        "surveys": {name: _subject(stages) for name, stages in state.surveys.items()},
        "field": _subject(state.field),
        "unplaced": [{"file": file.name, "reason": file.reason} for file in state.catalog.unplaced],
        "notes": state.notes,
    }


def _subject(stages: Mapping[str, Outcome]) -> dict[str, Any]:
    return {
        "state": "failed" if any(outcome.state == "failed" for outcome in stages.values()) else "ok",
        "stages": {
            name: outcome.model_dump(include={"state", "reason", "warnings"}) for name, outcome in stages.items()
        },
    }
