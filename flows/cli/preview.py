"""--dry-run: what a run would compute, and why."""

from collections import defaultdict

from flows.runtime.stages import stages_of
from petrocore.engine.assignment import Attempt
from petrocore.engine.dry_run import what_would_run
from petrocore.engine.request import Request
from petrocore.store.entries import Catalog
from petrocore.store.records import RunState
from petrocore.store.summary import listed

_MOST_NAMES = 25


def preview(request: Request, *, force: bool) -> int:
    settings = request.settings()
    stages = stages_of(request, settings)
    catalog = request.catalog(settings, remember=False)
    plan, notes = request.plan(stages, settings, catalog, Attempt("dry run", force=force))

    subjects_by_cause: dict[str, dict[str, list[str]]] = {stage.name: defaultdict(list) for stage in stages}
    for due in what_would_run(plan):
        subjects_by_cause[due.stage][due.why].append(due.subject)
    for stage, causes in subjects_by_cause.items():
        for cause, subjects in causes.items():
            print(f"{stage} would run for {listed(subjects, most=_MOST_NAMES)}: {cause}.")
    if not any(subjects_by_cause.values()):
        print("Nothing would run: every stage is up to date.")

    gone = _gone(request.store.read_state(), catalog)
    if gone:
        notes.append(f"The results of {listed(gone)} would be withdrawn: their files are gone.")
    for note in notes:
        print(note)
    return 0


def _gone(last: RunState | None, catalog: Catalog) -> list[str]:
    """The wells and surveys of the last run that the folder does not hold any more."""
    if last is None:
        return []
    return sorted({*last.wells, *last.surveys} - {*catalog.wells, *catalog.surveys})
