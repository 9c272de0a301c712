"""The artifacts that a run shows in the Prefect UI."""

import re
from collections.abc import Mapping, Sequence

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
    pages = {"plots": _plots(finished), "stages": _stages(finished)}
    if state.failures():
        pages["failures"] = _failures(state)
    for kind, markdown in pages.items():
        if markdown:
            create_markdown_artifact(markdown, key=_key(finished, kind), description=plain(headline(state)))


def _key(finished: Finished, kind: str) -> str:
    """Prefect takes only a-z, 0-9 and dashes. The digest tells apart two fields of one name."""
    name = re.sub(r"[^a-z0-9]+", "-", finished.state.catalog.root.name.lower())
    digest = digest_of(str(finished.store.root))[:4]
    return f"{name.strip('-')}-{digest}-{kind}".lstrip("-")


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows[:_MOST_ROWS]]
    table = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    if len(rows) > _MOST_ROWS:
        table += f"\n\nAnd {len(rows) - _MOST_ROWS} more, in the report."
    return table


def _grid(title: str, subjects: Mapping[str, Mapping[str, Outcome]]) -> str:
    """Subjects by stages. Those that failed come first, so that a long table's cut does not hide them."""

    def passed(subject: str) -> bool:
        return all(outcome.state != "failed" for outcome in subjects[subject].values())

    stages = next(iter(subjects.values()))
    rows = []
    for subject in sorted(subjects, key=passed):
        marks = [_MARKS[outcome.state] for outcome in subjects[subject].values()]
        rows.append([plain(subject), *marks])
    return _table([title, *map(plain, stages)], rows)


def _stages(finished: Finished) -> str:
    state = finished.state
    groups = {"Well": state.wells, "Survey": state.surveys, "Field": {state.catalog.root.name: state.field}}
    parts = ["## Wells by stages"]
    parts += [_grid(title, subjects) for title, subjects in groups.items() if subjects]
    parts += [plain(note) for note in state.notes]
    parts.append(f"The full report: {plain(str(finished.store.report / 'index.html'))}")
    # A skip without a key only follows from another skip or a failure.
    skipped = [
        [plain(subject), plain(stage), plain(outcome.reason)]
        for _, subject, stage, outcome in state.outcomes()
        if outcome.state == "skipped" and outcome.key
    ]
    if skipped:
        parts += ["## Skipped, and why", _table(["Where", "Stage", "Reason"], skipped)]
    return "\n\n".join(parts)


def _failures(state: RunState) -> str:
    rows = [[plain(subject), plain(stage), plain(outcome.reason)] for _, subject, stage, outcome in state.failures()]
    next_step = (
        "Mend what is named, then choose **Retry** in the menu of this run, or run the **failed-wells** deployment."
    )
    return "\n\n".join(["## What failed", _table(["Where", "Stage", "Cause and remedy"], rows), next_step])


def _plots(finished: Finished) -> str:
    return "\n\n".join(f"### {plain(title)}\n\n![{plain(title)}]({image})" for title, image in thumbnails(finished))
