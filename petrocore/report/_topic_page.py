"""The page of the field, or of a survey."""

import numpy as np

from petrocore.report._audit import audit_of, concerns_of, grouped_decisions
from petrocore.report._pages import Page, write_page
from petrocore.report._sections import guarded, sections_of
from petrocore.report._summary import PartVerdict, Summary
from petrocore.store.artifact import Artifact
from petrocore.store.finished import Finished

_OUTLINE_POINTS = 60


def write_topic_page(finished: Finished, page: Page) -> Summary:
    problems: list[str] = []
    audits = audit_of(finished, page.scope, page.subject)
    sections = sections_of(finished, page.scope, page.subject, problems)
    concerns = concerns_of(audits)
    seismic = finished.get("survey", "seismic", page.subject) if page.scope == "survey" else None
    outline = []
    if seismic:
        with guarded("the survey's outline", problems):
            outline = _outline(seismic)
    write_page(
        finished.store.report,
        page.address,
        "topic.html",
        title="Field models" if page.scope == "field" else f"Survey {page.subject}",
        findings=[concern for concern in concerns if concern.check],
        sections=sections,
        audits=audits,
        decisions=grouped_decisions(audits),
    )
    verdicts = [
        PartVerdict(title=part.title, anchor=part.anchor, text=part.verdict.text, warning=bool(part.verdict.warning))
        for part in sections
        if part.verdict
    ]
    return Summary(warnings=concerns, problems=problems, verdicts=verdicts, outline=outline)


def _outline(seismic: Artifact) -> list[list[float]]:
    """Along a line, or round a cube through the ends of its rows."""
    traces = seismic.table("traces", ["ROW", "COLUMN", "X", "Y"]).dropna().sort_values(["ROW", "COLUMN"])
    traces = traces[(traces["X"] != 0) | (traces["Y"] != 0)]
    rows = traces.groupby("ROW")[["X", "Y"]]
    sides = [traces[["X", "Y"]]] if len(rows) < 2 else [rows.first(), rows.last()[::-1], rows.first()[:1]]
    points: list[list[float]] = []
    for side in sides:
        chosen = np.linspace(0, len(side) - 1, min(len(side), _OUTLINE_POINTS)).astype(int)
        points += side.to_numpy()[chosen].round(1).tolist()
    return points
