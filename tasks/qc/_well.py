"""Clean one well's logs, and place each sample in space and in its zone."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from petrocore.common.curves import MEASURED, REFERENCE, StandardCurve
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.petrophysics import pick_baselines
from petrocore.qc import Flag, clean_logs, interval_statistics, names_at, well_path, zones_from_tops
from petrocore.settings.qc import QcSettings
from petrocore.store.schema import Column, Coverage, Relation, Table

HISTOGRAM_RANGES = {
    "GR": (0, 240), "RHOB": (1.7, 3.0), "NPHI": (-0.05, 0.7), "PEF": (0, 12), "DT": (40, 190), "RT": (-1, 3.5),
}  # fmt: skip
"""In each curve's unit; decades for RT."""


def _compute(context: Context) -> Output:
    ingest, settings = context.input("ingest"), context.settings(QcSettings)
    logs, well = ingest.table("logs"), ingest.document("well")
    measured = [name for name in MEASURED if name in logs and name != "BS"]
    if not measured:
        raise MissingDataError("It has no measured curve that petrocore knows. Name its curves under [logs].")
    counts = bool(well["curves"].get("GR", {}).get("counts"))
    clean = clean_logs(logs, settings, stated_bit_size=well["parameters"].get("BS"), gamma_in_counts=counts)
    if clean.table[measured].isna().all(axis=None):
        masked = "; ".join(decision.name for decision in clean.decisions if decision.warning)
        raise MissingDataError(f"No usable sample is left ({masked or 'all are masked'}). Check the units, and [qc].")
    survey, tops = (ingest.table(name) if ingest.has(name) else None for name in ("survey", "tops"))
    path = well_path(
        clean.table.filter(items=["MD", *measured]).join(logs.filter(regex="^LOG_")),
        survey,
        tops,
        x=well["x"],
        y=well["y"],
        kb_m=well["kb_m"],
        map_unit_m=well["map_unit_m"],
        vertical=settings.path == "vertical",
    )
    decisions = [*clean.decisions, *path.decisions]
    tables = {"path": path.whole}
    zone = np.full(len(logs), None)
    if tops is not None and len(zones := zones_from_tops(tops, path.whole["MD"].iloc[-1])):
        tables["zones"] = zones
        zone = names_at(logs["MD"].to_numpy(), zones, "ZONE")
    placed = path.at_logs.assign(MD=logs["MD"], ZONE=zone)
    tables["logs"] = pd.concat([placed, clean.table.drop(columns="MD"), _references(logs, decisions)], axis=1)
    logged = int(logs[measured].count().sum())
    lost = int((logs[measured].notna() & clean.table[measured].isna()).sum().sum())
    summary = f"{lost / logged:.1%} of the values masked; bad hole in {clean.table['BAD_HOLE'].mean():.1%} of the rows"
    return Output(tables, {"statistics": _statistics(tables["logs"], counts)}, decisions, summary)


def _statistics(logs: pd.DataFrame, counts: bool) -> dict[str, object]:
    """All that the field comparison and the report need, so that neither has to read every well's logs."""
    baselines = None
    if "GR" in logs:
        gamma_ray = logs["GR"].to_numpy()
        if picked := pick_baselines(gamma_ray, in_api=not counts):
            ratio = pick_baselines(gamma_ray, in_api=False)
            baselines = asdict(picked) | {"scalable": picked.has_shale and bool(ratio and ratio.has_contrast)}
    thickness = sample_thickness(logs["MD"].to_numpy())
    histograms, metres = {}, {}
    for name in (name for name in MEASURED if name in logs and name != "BS"):
        values, flags = logs[name].to_numpy(), logs[f"{name}_FLAG"].to_numpy()
        logged, kept = logs[f"{name}_RAW"].notna().to_numpy(), ~np.isnan(values) & (flags & int(Flag.FILLED) == 0)
        parts = {"logged": logged, "masked": logged & ~kept, "doubtful": kept & (flags > 0)}
        metres[name] = {part: float(thickness[where].sum()) for part, where in parts.items()}
        if name in HISTOGRAM_RANGES and not (counts and name == "GR"):
            good = np.log10(values[flags == 0]) if name == "RT" else values[flags == 0]
            histograms[name] = np.histogram(good, 60, HISTOGRAM_RANGES[name])[0]
    return {
        "intervals": interval_statistics(logs).to_dict("list"),
        "baselines": baselines,
        "gamma_in_counts": counts,
        "histograms": histograms,
        "metres": metres,
    }


def _references(logs: pd.DataFrame, decisions: list[Decision]) -> pd.DataFrame:
    references = logs[[name for name in REFERENCE if name in logs]]
    for name in map(str, references):
        curve = REFERENCE[name]
        outside = (references[name] < curve.low) | (references[name] > curve.high)
        if outside.any():
            reason = f"{outside.sum():,} values lie outside {curve.low:g} to {curve.high:g}"
            decisions.append(Decision(f"{name} masked as out of range", None, reason, curves=(name,)))
            references[name] = references[name].mask(outside)
    return references


def _curve_columns(curve: StandardCurve) -> tuple[Column, ...]:
    name = curve.name
    cleaned = Column.of(curve, checked=True)
    if name == "GR":  # counts per second have no ceiling
        cleaned = Column(name, curve.unit, curve.description, physical=(curve.low, None), required=False)
    bits = ", ".join(f"{flag.value} {str(flag.name).lower().replace('_', ' ')}" for flag in Flag)
    return (
        cleaned,
        Column(f"{name}_RAW", curve.unit, f"{curve.description}, before QC", required=False),
        Column(f"{name}_FLAG", "", f"0 where {name} is good; else the sum of {bits}", "int", required=False),
    )


_PLACE = (
    Column("MD", "m", "measured depth"),
    Column("TVD", "m", "true vertical depth below the datum", physical=(-1000, 15_000), sources=("MD",)),
    Column("TVDSS", "m", "true vertical depth below sea level", physical=(-9000, 15_000), sources=("TVD",)),
    Column("X", "m", "easting", sources=("MD",)),
    Column("Y", "m", "northing", sources=("MD",)),
)
_HOLE = ("CALI", "BS")

STAGE = Stage(
    name="qc",
    scope="well",
    description="Mask bad samples, flag doubtful ones, fill short gaps, and find vertical depths and zones.",
    compute=_compute,
    needs=("ingest",),
    settings=tuple(
        f"qc.{key}"
        for key in QcSettings.model_fields
        if key not in ("odd_well_threshold", "normalise_gamma_ray", "reference_wells")
    ),
    tables=(
        Table(
            "logs",
            (
                *_PLACE,
                Column("ZONE", "", "the zone, from the tops", "text", sources=("MD",)),
                *(column for curve in MEASURED.values() for column in _curve_columns(curve)),
                Column("BAD_HOLE", "", "off gauge, or a large density correction", "bool", sources=(*_HOLE, "DRHO")),
                Column("WASHOUT", "in", "caliper - bit", physical=(0, 40), required=False, sources=_HOLE),
                Column("MUD_CAKE", "in", "(bit - caliper) / 2", physical=(0, 20), required=False, sources=_HOLE),
                *(Column.of(curve, checked=True) for curve in REFERENCE.values()),
            ),
            rising="MD",
            relations=(Relation("DT", "<", "DTS"),),
            coverage=(Coverage(("TVD",), at_least=1.0), Coverage(tuple(name for name in MEASURED if name != "BS"))),
            result="logs",
        ),
        Table("path", _PLACE, rising="MD", coverage=(Coverage(("TVD",), at_least=1.0),)),
        Table(
            "zones",
            (
                Column("ZONE", "", "the zone", "text"),
                Column("TOP", "m", "measured depth of its top"),
                Column("BASE", "m", "measured depth of its base"),
            ),
            rising="TOP",
            relations=(Relation("TOP", "<", "BASE"),),
            required=False,
        ),
    ),
)
