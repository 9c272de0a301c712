"""A well's page, its file of logs, and its summary for the first page."""

from typing import Any

import numpy as np

from petrocore.report._audit import audit_of, grouped_decisions, warning, warnings_of
from petrocore.report._pages import Page, Summary, as_json, finite, logs_address, write_page
from petrocore.report._sections import guarded, sections_of
from petrocore.report._well_logs import Artifacts, well_logs
from petrocore.store.disk import write_atomically
from petrocore.store.finished import Finished
from petrocore.store.parquet import read_arrow

_PATH_POINTS = 12
_ZONE_FIGURES = (
    "ZONE", "top_m", "base_m", "net_vertical_m", "pay_vertical_m", "pay_vertical_low_m", "pay_vertical_high_m",
    "pay_phie", "pay_sw", "pay_doubtful",
)  # fmt: skip


def write_well_page(finished: Finished, page: Page) -> Summary:
    well, report = page.subject, finished.store.report
    stages = finished.state.wells[well]
    artifacts = {stage: artifact for stage in stages if (artifact := finished.get("well", stage, well))}
    audits = audit_of(finished, "well", well)
    odd = [warning("field_qc", f"odd {curve}", text) for curve, text in page.odd_curves.items()]
    summary: Summary = {"warnings": warnings_of(audits) + odd, "problems": []}
    logs, header, zones = None, None, list[dict[str, Any]]()
    with guarded("the logs", summary["problems"]):
        logs = well_logs(artifacts)
        header = artifacts["ingest"].document("well") if logs else None
        zones = finite(read_arrow(artifacts["pay"].table_path("zones")).to_pylist()) if "pay" in artifacts else []
        summary |= finite(_summary(artifacts, header, zones, logs["tops"])) if logs and header else {}
    faults = list(summary["problems"])
    # The tie panel is a well's only figure from matplotlib, which the other wells need not import.
    tied = "tie" in artifacts and artifacts["tie"].has("ties")
    sections = sections_of(finished, "well", well, summary["problems"]) if tied else []
    write_atomically(report / logs_address(well), f"petrocore.receive({as_json(well)},{as_json(logs)});\n")
    write_page(
        report,
        page.address,
        "well.html",
        title=well,
        logs=logs and logs_address(well),
        header=header,
        blind=finished.state.catalog.wells[well].blind,
        files=[file.name for file in finished.state.catalog.wells[well].files],
        zones=zones,
        faults=faults,
        findings=[each for each in summary["warnings"] if each["check"]] + odd,
        sections=sections,
        audits=audits,
        decisions=grouped_decisions(audits),
        well={"name": well, "zones": summary.get("zones", [])},
    )
    return summary


def _summary(
    artifacts: Artifacts, header: dict[str, Any], zones: list[dict[str, Any]], tops: list[dict[str, Any]]
) -> Summary:
    evaluated = [{key: zone[key] for key in _ZONE_FIGURES} for zone in zones if zone["net_m"] is not None]
    summary: Summary = {"zones": evaluated, "tops": list(dict.fromkeys(top["name"] for top in tops))}
    if header["x"] is not None and header["y"] is not None:
        summary["path"] = [[header["x"], header["y"]]]
    if "qc" in artifacts:
        depth = artifacts["qc"].table("logs", ["MD"])["MD"]
        metres = artifacts["qc"].document("statistics")["metres"]
        summary["depths"] = [float(depth.iloc[0]), float(depth.iloc[-1])]
        summary["metres"] = {name: round(each["logged"] - each["masked"], 1) for name, each in metres.items()}
        path = artifacts["qc"].table("path", ["MD", "X", "Y"]).dropna()
        if len(path):
            along = np.linspace(path["MD"].iloc[0], path["MD"].iloc[-1], _PATH_POINTS)
            points = np.column_stack([np.interp(along, path["MD"], path[name]) for name in "XY"]).round(1).tolist()
            summary["path"] = points[:1] if points[0] == points[-1] else points
    if "tie" in artifacts and artifacts["tie"].has("ties"):
        ties = artifacts["tie"].table("ties", ["accepted", "correlation"]).sort_values(["accepted", "correlation"])
        summary["tie"] = ties.to_dict("records")[-1]
    return summary
