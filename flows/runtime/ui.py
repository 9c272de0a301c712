"""The artifacts that a run shows in the Prefect UI."""

import re
from collections.abc import Iterable, Mapping, Sequence

from prefect.artifacts import create_markdown_artifact

from petrocore.report.thumbnails import thumbnails
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of
from petrocore.store.records import Outcome, RunState
from petrocore.store.summary import headline

_MOST_ROWS = 300
_MARKS = {"done": "done", "cached": "cached", "skipped": "*skipped*", "failed": "**FAILED**"}


def plain(text: str) -> str:
    """Text that Markdown and HTML both leave as it is.

    >>> plain("a|<b>")
    'a&#124;&#60;b&#62;'
    """
    return re.sub(r"[\\`*_\[\]<>|&#~!@:$]", lambda match: f"&#{ord(match[0])};", " ".join(text.split()))


def post_artifacts(finished: Finished) -> None:
    state = finished.state
    name = re.sub(r"[^a-z0-9]+", "-", state.catalog.root.name.lower()).strip("-")
    field = "-".join(filter(None, [name, digest_of(str(finished.store.root))[:4]]))
    pages = {"plots": _plots(finished), "stages": _stages(finished)}
    if state.failures():
        pages["failures"] = _failures(state)
    for kind, markdown in pages.items():
        if markdown:
            create_markdown_artifact(markdown, key=f"{field}-{kind}", description=plain(headline(state)))


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rows = list(rows)
    lines = [header, ["---"] * len(header), *rows[:_MOST_ROWS]]
    more = f"\n\nAnd {len(rows) - _MOST_ROWS} more, in the report." if len(rows) > _MOST_ROWS else ""
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) + more


def _grid(title: str, subjects: Mapping[str, Mapping[str, Outcome]]) -> str:
    failed_first = sorted(subjects, key=lambda name: all(each.state != "failed" for each in subjects[name].values()))
    rows = ([plain(name), *(_MARKS[each.state] for each in subjects[name].values())] for name in failed_first)
    return _table([title, *map(plain, next(iter(subjects.values())))], rows)


def _stages(finished: Finished) -> str:
    state = finished.state
    groups = (("Well", state.wells), ("Survey", state.surveys), ("Field", {state.catalog.root.name: state.field}))
    skipped = [
        [plain(subject), plain(stage), plain(outcome.reason)]
        for _, subject, stage, outcome in state.outcomes()
        if outcome.state == "skipped" and outcome.key
    ]
    parts = [
        "## Wells by stages",
        *(_grid(title, subjects) for title, subjects in groups if subjects),
        *map(plain, state.notes),
        f"The full report: {plain(str(finished.store.report / 'index.html'))}",
    ]
    if skipped:
        parts += ["## Skipped, and why", _table(["Where", "Stage", "Reason"], skipped)]
    return "\n\n".join(parts)


def _failures(state: RunState) -> str:
    rows = ([plain(subject), plain(stage), plain(outcome.reason)] for _, subject, stage, outcome in state.failures())
    next_step = (
        "Mend what is named, then choose **Retry** in the menu of this run, or run the **failed-wells** deployment."
    )
    return "\n\n".join(["## What failed", _table(["Where", "Stage", "Cause and remedy"], rows), next_step])


def _plots(finished: Finished) -> str:
    return "\n\n".join(f"### {plain(title)}\n\n![{plain(title)}]({image})" for title, image in thumbnails(finished))
