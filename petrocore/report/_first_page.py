"""The first page: what failed, which wells need a look, where the pay is, and how far to trust the rest."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from petrocore.common.curves import MEASURED
from petrocore.report._attention import Attention, attention_of
from petrocore.report._pages import LEAST_PAY_M, Page, Summary, finite, has_pay, write_page
from petrocore.store.finished import Finished
from petrocore.store.records import RunState
from petrocore.store.summary import counted, headline

FIRST_PAGE = "index.html"


def write_first_page(finished: Finished, pages: Sequence[Page], summaries: Mapping[str, Summary]) -> None:
    state = finished.state
    well_pages = [page for page in pages if page.scope == "well"]
    topics = [(page, summaries[page.address]) for page in pages if page.scope != "well"]
    wells = {page.subject: summaries[page.address] for page in well_pages}
    attention = attention_of(wells)
    tops = list(dict.fromkeys(top for summary in wells.values() for top in summary.get("tops", ())))
    top_numbers = {name: place for place, name in enumerate(tops)}
    rows = [_row(page, wells[page.subject], state, attention, top_numbers) for page in well_pages]
    places = {well: place for place, well in enumerate(wells)}
    logged = {curve for summary in wells.values() for curve in summary.get("metres", ())}
    zones = _pay_by_zone(wells)
    data = {
        "wells": rows,
        "tops": tops,
        "payZones": [zone["name"] for zone in zones],
        "curves": [name for name in MEASURED if name in logged],
        "kinds": [{"name": kind.name, "wells": [places[well] for well in kind.wells]} for kind in attention.kinds],
        "surveys": [{"name": page.subject, "outline": each["outline"]} for page, each in topics if each["outline"]],
    }
    write_page(
        finished.store.report,
        FIRST_PAGE,
        "first.html",
        title=state.catalog.root.name or "Field",
        state=state,
        out=finished.store.root,
        headline=headline(state),
        counted=counted,
        failures=_failures(state),
        problems=[(page, problem) for page in pages for problem in summaries[page.address]["problems"]],
        attention=attention,
        zones=zones,
        paying=sum(row["paying"] for row in rows),
        least_pay=LEAST_PAY_M,
        unknown_pay=sum(row["pay"] is None for row in rows),
        topics=topics,
        verdicts=[verdict | {"page": page} for page, summary in topics for verdict in summary["verdicts"]],
        unplaced=sorted(state.catalog.unplaced, key=lambda file: not file.warning),
        found=[("scan", each) for each in sorted(state.catalog.decisions, key=lambda each: not each.warning)],
        data=finite(data),
    )


def total(zones: Sequence[Mapping[str, Any]], figure: str) -> float | None:
    """None, not zero, where no zone has the figure."""
    known = [zone[figure] for zone in zones if zone[figure] is not None]
    return sum(known) if known else None


def _pay_means(zones: Sequence[Mapping[str, Any]]) -> dict[str, float | None]:
    """Porosity is weighted by thickness, and saturation by pore volume."""
    paying = [zone for zone in zones if zone["pay_vertical_m"] and zone["pay_phie"] and zone["pay_sw"] is not None]
    if not paying:
        return {"phie": None, "sw": None}
    pores = [zone["pay_vertical_m"] * zone["pay_phie"] for zone in paying]
    water = sum(volume * zone["pay_sw"] for volume, zone in zip(pores, paying, strict=True))
    return {"phie": sum(pores) / sum(zone["pay_vertical_m"] for zone in paying), "sw": water / sum(pores)}


def _row(
    page: Page, summary: Summary, state: RunState, attention: Attention, top_numbers: Mapping[str, int]
) -> dict[str, Any]:
    zones, stages = summary.get("zones", []), state.wells[page.subject]
    top, base = summary.get("depths", (None, None))
    paying = sorted((zone for zone in zones if zone["pay_vertical_m"]), key=lambda zone: -zone["pay_vertical_m"])
    return {
        "name": page.subject,
        "page": page.address,
        "logs": page.files[-1] if top is not None else None,
        "failed": [name for name, outcome in stages.items() if outcome.state == "failed"],
        "score": attention.scores.get(page.subject, 0),
        "warnings": len(summary["warnings"]),
        "top": top,
        "base": base,
        "net": total(zones, "net_vertical_m"),
        "pay": total(zones, "pay_vertical_m"),
        "paying": any(has_pay(zone) for zone in zones),
        "low": total(zones, "pay_vertical_low_m"),
        "high": total(zones, "pay_vertical_high_m"),
        **_pay_means(zones),
        "payByZone": [[zone["ZONE"], zone["pay_vertical_m"]] for zone in paying],
        "tie": summary.get("tie"),
        "metres": summary.get("metres", {}),
        "path": summary.get("path", []),
        "tops": [top_numbers[name] for name in summary.get("tops", ())],
    }


def _pay_by_zone(wells: Mapping[str, Summary]) -> list[dict[str, Any]]:
    """The zones that hold pay, the richest first."""
    evaluated = defaultdict(list)
    for well, summary in wells.items():
        for zone in summary.get("zones", ()):
            if zone["pay_vertical_m"] is not None:
                evaluated[zone["ZONE"]].append(zone | {"well": well})
    rows = []
    for name, zones in evaluated.items():
        if paying := [zone for zone in zones if has_pay(zone)]:
            metres = sum(zone["pay_vertical_m"] for zone in paying)
            doubtful = sum(zone["pay_vertical_m"] * (zone["pay_doubtful"] or 0) for zone in paying)
            rows.append(
                {
                    "name": name,
                    "evaluated": len(zones),
                    "paying": len(paying),
                    "metres": metres,
                    "best": max(paying, key=lambda zone: zone["pay_vertical_m"]),
                    "doubtful": doubtful / metres,
                    **_pay_means(paying),
                }
            )
    return sorted(rows, key=lambda row: -row["metres"])


def _failures(state: RunState) -> list[dict[str, Any]]:
    """One entry for each cause, since one fault often fails many wells alike."""
    causes = defaultdict(list)
    for scope, subject, stage, outcome in state.failures():
        causes[scope, stage, outcome.reason].append(subject)
    return [
        {"scope": scope, "stage": stage, "reason": reason, "subjects": subjects}
        for (scope, stage, reason), subjects in sorted(causes.items(), key=lambda cause: -len(cause[1]))
    ]
