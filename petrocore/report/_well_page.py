"""A well's page, its file of logs, and its summary for the first page."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from petrocore.common.well_header import WellHeader
from petrocore.qc import WellStatistics
from petrocore.report._audit import audit_of, concerns_of, grouped_decisions
from petrocore.report._pages import Artifacts, Page, as_json, finite, logs_address, well_artifacts, write_page
from petrocore.report._sections import guarded, sections_of
from petrocore.report._summary import BestTie, Concern, Summary, ZoneFigures
from petrocore.report._well_logs import well_logs
from petrocore.store.disk import write_atomically
from petrocore.store.finished import Finished
from petrocore.store.parquet import read_arrow

_PATH_POINTS = 12


@dataclass(frozen=True)
class _Contents:
    """Empty for a well that could not be read."""

    header: WellHeader | None = None
    logs: dict[str, Any] | None = None
    zones: list[dict[str, Any]] = field(default_factory=list)
    summary: Summary = field(default_factory=Summary)


def write_well_page(finished: Finished, page: Page) -> Summary:
    well = page.subject
    entry = finished.state.catalog.wells[well]
    artifacts = well_artifacts(finished, well)
    contents = _Contents()
    log_faults: list[str] = []
    if "ingest" in artifacts:
        with guarded("the logs", log_faults):
            contents = _read_contents(artifacts)
    # The tie panel is a well's only figure from matplotlib, which the other wells need not import.
    part_faults: list[str] = []
    sections = sections_of(finished, "well", well, part_faults) if _has_ties(artifacts) else []
    audits = audit_of(finished, "well", well)
    concerns = concerns_of(audits)
    odd_curves = [Concern(stage="field_qc", kind=f"odd {curve}", text=text) for curve, text in page.odd_curves.items()]

    script = f"petrocore.receive({as_json(well)},{as_json(contents.logs)});\n"
    write_atomically(finished.store.report / logs_address(well), script)
    write_page(
        finished.store.report,
        page.address,
        "well.html",
        title=well,
        logs=logs_address(well) if contents.logs else None,
        header=contents.header,
        blind=entry.blind,
        files=[file.name for file in entry.files],
        zones=contents.zones,
        faults=log_faults,
        findings=[concern for concern in concerns if concern.check] + odd_curves,
        sections=sections,
        audits=audits,
        decisions=grouped_decisions(audits),
        well={"name": well, "zones": [dict(zone) for zone in contents.summary.zones]},
    )
    return contents.summary.model_copy(update={"warnings": concerns + odd_curves, "problems": log_faults + part_faults})


def _has_ties(artifacts: Artifacts) -> bool:
    return "tie" in artifacts and artifacts["tie"].has("ties")


def _read_contents(artifacts: Artifacts) -> _Contents:
    header = artifacts["ingest"].document("well", WellHeader)
    logs = well_logs(artifacts, header)
    zones = finite(read_arrow(artifacts["pay"].table_path("zones")).to_pylist()) if "pay" in artifacts else []
    summary = Summary(
        zones=[ZoneFigures.model_validate(zone) for zone in zones if zone["net_m"] is not None],
        tops=list(dict.fromkeys(top["name"] for top in logs["tops"])),
        path=finite(_path_on_map(artifacts, header)),
        tie=_best_tie(artifacts),
    )
    if "qc" in artifacts:
        md = artifacts["qc"].table("logs", ["MD"])["MD"]
        metres = artifacts["qc"].document("statistics", WellStatistics).metres
        summary.depths = (float(md.iloc[0]), float(md.iloc[-1]))
        summary.metres = {name: round(curve.logged - curve.masked, 1) for name, curve in metres.items()}
    return _Contents(header, logs, zones, summary)


def _path_on_map(artifacts: Artifacts, header: WellHeader) -> list[list[float]]:
    """One point for an upright well, and none without a position."""
    path = artifacts["qc"].table("path", ["MD", "X", "Y"]).dropna() if "qc" in artifacts else None
    if path is None or path.empty:
        return [] if header.x is None or header.y is None else [[header.x, header.y]]
    md = np.linspace(path["MD"].iloc[0], path["MD"].iloc[-1], _PATH_POINTS)
    x = np.interp(md, path["MD"], path["X"])
    y = np.interp(md, path["MD"], path["Y"])
    points: list[list[float]] = np.column_stack([x, y]).round(1).tolist()
    return points[:1] if points[0] == points[-1] else points


def _best_tie(artifacts: Artifacts) -> BestTie | None:
    if not _has_ties(artifacts):
        return None
    ties = artifacts["tie"].table("ties", ["accepted", "correlation"]).sort_values(["accepted", "correlation"])
    return BestTie.model_validate(finite(ties.to_dict("records")[-1]))
