"""Net and pay of one well, by depth, by zone and by bed."""

from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.runs import runs_of, sample_thickness
from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.petrophysics import bed_means, net_and_pay, porosity_classes
from petrocore.settings.pay import PaySettings
from petrocore.store.schema import Column, Coverage, Relation, Table
from tasks.petrophysics._formation import named, zone_names
from tasks.petrophysics._notes import list_zones
from tasks.petrophysics._well import STAGE as _PETROPHYSICS
from tasks.petrophysics._zone_sums import Curves, summarise_zone

_CUT_OFFS = {"vsh_max": ("NET", "PAY"), "phie_min": ("NET", "PAY"), "sw_max": ("PAY",)}
_LEAST_DOUBTED_M = 2.0
_BED_MEANS = {"igr": "IGR", "vsh": "VSH", "phi_apparent": "PHI_APPARENT", "phit": "PHIT", "phie": "PHIE"}


def _compute(context: Context) -> Output:
    placed = context.input("qc").table("logs", ["MD", "TVD", "ZONE"])
    curves, zones = _curves(context, placed), zone_names(placed)
    contacts = {zone["zone"]: zone["contact"] for zone in context.input("petrophysics").document("picks")["zones"]}
    rows = []
    for zone, extent in _extents(context, curves, zones).items():
        here, settings = np.flatnonzero(zones == zone), context.settings(PaySettings, zone=named(zone))
        cut_offs = {key: getattr(settings, key) for key in _CUT_OFFS}
        flags = net_and_pay(*(curves[name][here] for name in ("VSH", "PHIE", "SW")), **cut_offs)
        curves["NET"][here], curves["PAY"][here] = flags
        sums = summarise_zone({name: values[here] for name, values in curves.items()}, extent["gross_m"], settings)
        contact = contacts.get(zone) or {}
        seen = {
            "contact_kind": contact.get("kind"),
            **{f"contact_{key}": contact.get(key) for key in ("tvd_m", "tvdss_m")},
        }
        rows.append({"ZONE": zone, **extent, **sums, **seen})
    if not rows:
        raise MissingDataError("Its logs have a single depth, and so no thickness.")
    table = pd.DataFrame(rows).reindex(columns=[column.name for column in _ZONES.columns])
    tables = {"zones": table.astype({column.name: float for column in _ZONES.columns if column.kind == "float"})}
    if known := {name: curves[name] for name in ("NET", "PAY") if np.isfinite(curves[name]).any()}:
        tables["logs"] = pd.DataFrame({"MD": curves["MD"], **known})
    if len(beds := _beds(context, curves, zones)):
        tables["beds"] = beds
    decisions = [*_cut_offs(context, tables["zones"]), *_doubts(tables["zones"])]
    return Output(tables, decisions=decisions, summary=_summary(tables["zones"]))


def _curves(context: Context, placed: pd.DataFrame) -> Curves:
    """Every column that the petrophysics stage may write, empty where it wrote none."""
    logs, curves = context.input("petrophysics").table("logs"), {}
    for column in _PETROPHYSICS.tables[0].columns:
        kind, empty = (object, "") if column.kind == "text" else (float, np.nan)
        held = logs[column.name].to_numpy(kind, na_value=empty) if column.name in logs else None
        curves[column.name] = np.full(len(logs), empty, kind) if held is None else held
    depth = curves["MD"]
    along = sample_thickness(depth)
    steepness = np.minimum(np.abs(np.gradient(placed["TVD"].to_numpy(), depth)), 1) if depth.size > 1 else 1.0
    unknown = {name: np.full(depth.size, np.nan) for name in ("NET", "PAY")}
    return curves | unknown | {"THICKNESS": along, "VERTICAL": along * steepness}


def _extents(context: Context, curves: Curves, zones: Any) -> dict[str, dict[str, float]]:
    """Each zone's top, base and gross thickness: from the tops, so that its unlogged part counts too."""
    qc, spans = context.input("qc"), []
    if qc.has("zones"):
        path = qc.table("path", ["MD", "TVD"])
        travelled = np.r_[0, np.cumsum(np.abs(np.diff(path["TVD"])))]
        for zone, top, base in qc.table("zones")[["ZONE", "TOP", "BASE"]].itertuples(index=False):
            spans.append((zone, top, base, base - top, np.ptp(np.interp([top, base], path["MD"], travelled))))
    for first, last in zip(*runs_of(zones), strict=True):
        if not named(zones[first]):
            along, vertical = (curves[name][first:last].sum() for name in ("THICKNESS", "VERTICAL"))
            spans.append((zones[first], curves["MD"][first], curves["MD"][last - 1], along, vertical))
    extents: dict[str, dict[str, float]] = {}
    for zone, top, base, along, vertical in sorted(spans, key=lambda span: span[1]):
        extent = extents.setdefault(zone, {"top_m": top, "gross_m": 0.0, "gross_vertical_m": 0.0})
        extent["base_m"] = base
        extent["gross_m"] += along
        extent["gross_vertical_m"] += min(vertical, along)
    for zone, extent in extents.items():
        # Samples seldom end at the tops. Shrink those that overhang, so that net never exceeds gross.
        for name, gross in (("THICKNESS", "gross_m"), ("VERTICAL", "gross_vertical_m")):
            if (sampled := curves[name][zones == zone].sum()) > extent[gross] * (1 - 1e-9):
                curves[name][zones == zone] *= extent[gross] * (1 - 1e-9) / (sampled or 1)
    return {zone: extent for zone, extent in extents.items() if extent["gross_m"] > 0}


def _beds(context: Context, curves: Curves, zones: Any) -> pd.DataFrame:
    """The described beds; where there is no description, the beds of the facies log."""
    ingest, facies, depth = context.input("ingest"), context.optional("facies"), curves["MD"]
    if ingest.has("lithology"):
        described, source = ingest.table("lithology").sort_values("TOP"), "described"
        tops, bases, names = (described[name].to_numpy() for name in ("TOP", "BASE", "LITHOLOGY"))
    elif facies:
        labels, source = facies.table("logs", ["FACIES"])["FACIES"].to_numpy(object, na_value=""), "facies"
        starts, ends = runs_of(labels)
        half = curves["THICKNESS"] / 2
        tops, bases, names = depth[starts] - half[starts], depth[ends - 1] + half[ends - 1], labels[starts]
    else:
        return pd.DataFrame()
    middle = np.minimum(np.searchsorted(depth, (tops + bases) / 2), depth.size - 1)
    means = {key: bed_means(depth, curves[name], curves["THICKNESS"], tops, bases) for key, name in _BED_MEANS.items()}
    beds = pd.DataFrame({"ZONE": zones[middle], "top_m": tops, "base_m": bases, "lithology": names, "source": source})
    beds = beds.assign(**means, porosity_class=np.array(porosity_classes(means["phie"]), object))
    return beds.iloc[np.flatnonzero((names != "") & (np.isfinite(means["vsh"]) | np.isfinite(means["phit"])))]


def _cut_offs(context: Context, zones: pd.DataFrame) -> list[Decision]:
    evaluated = zones.loc[zones["net_m"].notna(), "ZONE"].tolist()
    shared: dict[tuple[str, Any, str | None], list[str]] = {}
    for zone in evaluated:
        settings = context.settings(PaySettings, zone=named(zone))
        for key in PaySettings.model_fields:
            table = context.origin(PaySettings, key, zone=named(zone))
            if table or key in _CUT_OFFS:
                shared.setdefault((key, getattr(settings, key), table), []).append(zone)
    return [
        Decision(
            key,
            value,
            (f"set in {table}" if table else "a usual cut-off")
            + ("" if names == evaluated else f"; in {list_zones(names, evaluated)}"),
            "setting" if table else "default",
            f"pay.{key}",
            _CUT_OFFS.get(key, ()),
        )
        for (key, value, table), names in shared.items()
    ]


def _doubts(zones: pd.DataFrame) -> list[Decision]:
    """Pay that a person should look at before believing it."""
    by_water = zones["pay_m"] * zones["pay_rw_doubtful"]
    by_porosity = zones["pay_m"] * zones["pay_doubtful"] - by_water
    decisions = []
    for metres, basis, key in (
        (by_water, "a doubted Rw", "rw"),
        (by_porosity, "a porosity that is not from a good density log", "porosity_method"),
    ):
        if (doubted := (metres >= _LEAST_DOUBTED_M) & (metres >= zones["pay_m"] / 5)).any():
            pairs = zip(metres[doubted], zones["ZONE"][doubted], strict=True)
            where = ", ".join(f"{thickness:.0f} m in {zone}" for thickness, zone in pairs)
            value, reason = f"{metres[doubted].sum():.0f} m", f"it rests on {basis}, and may be water: {where}"
            decisions.append(Decision("Doubtful pay", value, reason, "picked", f"petrophysics.{key}", ("PAY",), True))
    return decisions


def _summary(zones: pd.DataFrame) -> str:
    if zones["net_m"].isna().all():
        return "Net and pay are unknown: they need both shale volume and porosity"
    pay = f"pay {zones['pay_m'].sum():.1f} m" if zones["pay_m"].notna().any() else "pay unknown, as there is no SW"
    if (doubtful := (zones["pay_m"] * zones["pay_doubtful"]).sum()) >= _LEAST_DOUBTED_M:
        pay += f", of which {doubtful:.1f} m is doubtful"
    return f"Net {zones['net_m'].sum():.1f} m, {pay}"


def _thickness(name: str, description: str) -> Column:
    return Column(name, "m", description, physical=(0, None))


def _fraction(name: str, description: str) -> Column:
    return Column(name, "fraction", description, physical=(0, 1))


_RANGED = (
    ("net", "_m", "net thickness along the hole"),
    ("net_vertical", "_m", "vertical net thickness"),
    ("net_to_gross", "", "net over the thickness that could be evaluated"),
    ("pay", "_m", "pay thickness along the hole"),
    ("pay_vertical", "_m", "vertical pay thickness"),
    ("net_vsh", "", "mean VSH of net rock"),
    ("net_phit", "", "mean PHIT of net rock"),
    ("net_phie", "", "mean PHIE of net rock"),
    ("pay_phie", "", "mean PHIE of pay"),
    ("pay_sw", "", "mean SW of pay, weighted by pore volume"),
    ("hydrocarbon_column", "_m", "vertical thickness of the hydrocarbons alone, in pay"),
)

_ZONES = Table(
    "zones",
    (
        Column("ZONE", "", "the zone", "text"),
        Column("top_m", "m", "measured depth of its first top"),
        Column("base_m", "m", "measured depth of its last base"),
        _thickness("gross_m", "thickness along the hole, logged or not"),
        _thickness("gross_vertical_m", "vertical thickness"),
        _fraction("net_evaluated", "share of the gross that has VSH and PHIE"),
        _fraction("pay_evaluated", "share of the gross that has SW too"),
        *(
            (_thickness if unit else _fraction)(f"{name}{end}{unit}", description + percentile)
            for name, unit, description in _RANGED
            for end, percentile in (("", ""), ("_low", ", 10th percentile"), ("_high", ", 90th percentile"))
        ),
        _fraction("gross_vsh", "mean VSH of the whole zone"),
        _fraction("net_sw", "mean SW of net rock, weighted by pore volume"),
        Column("net_perm_md", "mD", "arithmetic mean permeability of net rock", physical=(0, None)),
        _fraction("net_doubtful", "share of the net whose porosity does not come from a good density log"),
        _fraction("pay_rw_doubtful", "share of the pay whose Rw came with a warning"),
        _fraction("pay_doubtful", "share of the pay with such an Rw, or whose porosity is not from a good density log"),
        Column("matters_most", "", "the parameter that moves pay most", "text"),
        _thickness("matters_most_swing_m", "how far it moves pay, from its 10th to its 90th percentile"),
        Column("sw_porosity", "", "the porosity that SW took", "text"),
        Column("rw_origin", "", "the least trustworthy origin of the Rw behind the pay", "text"),
        Column("contact_kind", "", "contact, or down_to where only the base of the hydrocarbons is seen", "text"),
        Column("contact_tvd_m", "m", "its vertical depth"),
        Column("contact_tvdss_m", "m", "its depth below sea level"),
    ),
    relations=(
        Relation("top_m", "<=", "base_m"),
        Relation("net_m", "<=", "gross_m"),
        Relation("pay_m", "<=", "net_m"),
        Relation("pay_low_m", "<=", "pay_high_m"),
    ),
    coverage=(Coverage(("gross_m",), at_least=1.0),),
    result="zones",
)

STAGE = Stage(
    name="pay",
    scope="well",
    description="Apply the cut-offs, and sum net and pay by zone with their uncertainty.",
    compute=_compute,
    needs=("ingest", "qc", "petrophysics"),
    uses=("facies",),
    settings=("pay",),
    tables=(
        _ZONES,
        Table(
            "logs",
            (
                Column("MD", "m", "measured depth"),
                Column("NET", "", "1 in net rock, 0 elsewhere", physical=(0, 1), sources=("VSH", "PHIE")),
                Column("PAY", "", "1 in pay, 0 elsewhere", physical=(0, 1), required=False, sources=("NET", "SW")),
            ),
            rising="MD",
            relations=(Relation("PAY", "<=", "NET"),),
            required=False,
            result="logs",
        ),
        Table(
            "beds",
            (
                Column("ZONE", "", "the zone at its middle", "text"),
                Column("top_m", "m", "measured depth of its top"),
                Column("base_m", "m", "measured depth of its base"),
                Column("lithology", "", "as described, or its facies", "text"),
                Column("source", "", "described, or facies where the well has no description", "text"),
                _fraction("igr", "mean gamma-ray index"),
                _fraction("vsh", "mean shale volume"),
                _fraction("phi_apparent", "mean porosity before the shale correction"),
                _fraction("phit", "mean total porosity"),
                _fraction("phie", "mean porosity after the shale correction"),
                Column("porosity_class", "", "the 5 % class of phie", "text"),
            ),
            relations=(Relation("top_m", "<", "base_m"), Relation("phie", "<=", "phit")),
            required=False,
            result="beds",
        ),
    ),
)
