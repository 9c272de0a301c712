"""The first page: what failed, which wells need a look, where the pay is, and how far to trust the rest."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from petrocore.common.curves import MEASURED
from petrocore.report._attention import Attention, attention_of
from petrocore.report._pages import Page, address_of, finite, logs_address, write_page
from petrocore.report._pay_zones import PayZone, pay_means, pay_zones
from petrocore.report._summary import LEAST_PAY_M, Summary, total
from petrocore.store.finished import Finished
from petrocore.store.records import RunState
from petrocore.store.summary import counted, headline

FIRST_PAGE = "index.html"

Topics = Sequence[tuple[Page, Summary]]
"""The pages of the field and of the surveys."""


def write_first_page(finished: Finished, pages: Sequence[Page], summaries: Mapping[str, Summary]) -> None:
    """``summaries`` are by the pages' addresses."""
    state = finished.state
    wells = {page.subject: summaries[page.address] for page in pages if page.scope == "well"}
    topics = [(page, summaries[page.address]) for page in pages if page.scope != "well"]
    attention = attention_of(wells)
    zones = pay_zones(wells)
    scan_decisions = sorted(state.catalog.decisions, key=lambda decision: not decision.warning)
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
        problems=[(page, problem) for page in pages for problem in summaries[page.address].problems],
        attention=attention,
        zones=zones,
        paying=sum(summary.has_pay for summary in wells.values()),
        least_pay=LEAST_PAY_M,
        unknown_pay=sum(summary.pay_m is None for summary in wells.values()),
        topics=topics,
        verdicts=[dict(verdict, page=page) for page, summary in topics for verdict in summary.verdicts],
        unplaced=sorted(state.catalog.unplaced, key=lambda file: not file.warning),
        scan_decisions=[("scan", decision) for decision in scan_decisions],
        data=finite(_script_data(state, wells, topics, attention, zones)),
    )


def _script_data(
    state: RunState, wells: Mapping[str, Summary], topics: Topics, attention: Attention, zones: Sequence[PayZone]
) -> dict[str, Any]:
    """What static/first.js draws. Tops and wells are referred to by number, to keep a large field's page small."""
    tops = list(dict.fromkeys(top for summary in wells.values() for top in summary.tops))
    top_numbers = {top: number for number, top in enumerate(tops)}
    well_numbers = {well: number for number, well in enumerate(wells)}
    logged = {curve for summary in wells.values() for curve in summary.metres}
    kinds = [{"name": kind.name, "wells": [well_numbers[well] for well in kind.wells]} for kind in attention.kinds]
    return {
        "wells": [_well_row(well, summary, state, attention, top_numbers) for well, summary in wells.items()],
        "tops": tops,
        "payZones": [zone.name for zone in zones],
        "curves": [name for name in MEASURED if name in logged],
        "kinds": kinds,
        "surveys": [{"name": page.subject, "outline": summary.outline} for page, summary in topics if summary.outline],
    }


def _well_row(
    well: str, summary: Summary, state: RunState, attention: Attention, top_numbers: Mapping[str, int]
) -> dict[str, Any]:
    top, base = summary.depths or (None, None)
    phie, sw = pay_means(summary.zones)
    richest_first = sorted(summary.zones, key=lambda zone: -zone.known_pay_m)
    return {
        "name": well,
        "page": address_of("well", well),
        "logs": logs_address(well) if summary.depths else None,
        "failed": [stage for stage, outcome in state.wells[well].items() if outcome.state == "failed"],
        "score": attention.scores.get(well, 0),
        "warnings": len(summary.warnings),
        "top": top,
        "base": base,
        "net": total(zone.net_vertical_m for zone in summary.zones),
        "pay": summary.pay_m,
        "paying": summary.has_pay,
        "low": total(zone.pay_vertical_low_m for zone in summary.zones),
        "high": total(zone.pay_vertical_high_m for zone in summary.zones),
        "phie": phie,
        "sw": sw,
        "payByZone": [[zone.ZONE, zone.pay_vertical_m] for zone in richest_first if zone.pay_vertical_m],
        "tie": dict(summary.tie) if summary.tie else None,
        "metres": summary.metres,
        "path": summary.path,
        "tops": [top_numbers[name] for name in summary.tops],
    }


def _failures(state: RunState) -> list[dict[str, Any]]:
    """One entry for each cause, since one fault often fails many wells alike."""
    causes = defaultdict(list)
    for scope, subject, stage, outcome in state.failures():
        causes[scope, stage, outcome.reason].append(subject)
    return [
        {"scope": scope, "stage": stage, "reason": reason, "subjects": subjects}
        for (scope, stage, reason), subjects in sorted(causes.items(), key=lambda cause: -len(cause[1]))
    ]
