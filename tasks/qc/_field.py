"""Set each well against the field, and work out how to rescale its gamma ray."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.curves import MEASURED
from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import SettingsError
from petrocore.qc import compare_wells, gamma_ray_scalings
from petrocore.settings.qc import QcSettings
from petrocore.store.schema import Column, Table

_WELLS_LISTED = 12


def _compute(context: Context) -> Output:
    settings = context.settings(QcSettings)
    wells = {name: artifact.document("statistics") for name, artifact in context.each("qc").items()}
    in_counts = {name for name, well in wells.items() if well["gamma_in_counts"]}
    fitted = [name for name in wells if not context.well(name).blind]
    statistics = pd.DataFrame(
        [(name, *row) for name, well in wells.items() for row in zip(*well["intervals"].values(), strict=True)],
        columns=["WELL", *next(iter(wells.values()))["intervals"]],
    )
    comparable = ~((statistics["CURVE"] == "GR") & statistics["WELL"].isin(in_counts))
    comparison = compare_wells(statistics[comparable], fitted)
    limits = {name: context.settings(QcSettings, well=name).odd_well_threshold for name in wells}
    comparison["ODD"] = comparison["SCORE"].abs() > comparison["WELL"].map(limits)
    odd = comparison[comparison["ODD"]]
    decisions = [_odd_well(row) for row in odd.to_dict("records")]

    in_api = [name for name in fitted if name not in in_counts]
    ends = {name: well["baselines"] for name, well in wells.items() if well["baselines"]}
    scalable = {name: (end["clean"], end["shale"]) for name, end in ends.items() if end["scalable"]}
    scalings = gamma_ray_scalings(statistics, scalable, _reference(settings, in_api, decisions))
    document = {
        "scalings": scalings,
        "clean": _median_end("clean", ends, in_api),
        "shale": _median_end("shale", ends, in_api),
    }
    if comparison.empty:
        summary = "No comparison: no zone or depth is logged by three wells"
    else:
        summary = f"{comparison['WELL'].nunique()} wells compared; {odd['WELL'].nunique()} odd"
    tables = {
        "field": pd.DataFrame([{"WELLS": len(wells), "GR_CLEAN": document["clean"], "GR_SHALE": document["shale"]}])
    }
    if len(comparison):
        tables["comparison"] = comparison
    return Output(tables, {"gamma_ray": document}, decisions, summary)


def _reference(settings: QcSettings, wells: list[str], decisions: list[Decision]) -> list[str]:
    if not settings.reference_wells:
        return wells
    named = [name for name in settings.reference_wells if name in wells]
    unknown = ", ".join(name for name in settings.reference_wells if name not in wells)
    if not named:
        raise SettingsError(
            f"petrocore.toml, qc.reference_wells: {unknown} did not pass QC, is blind, or has no gamma ray in API "
            f"units. Choose among {', '.join(wells[:_WELLS_LISTED]) or 'none'}."
        )
    if unknown:
        reason = "they did not pass QC, are blind, or have no gamma ray in API units"
        decisions.append(Decision("Reference wells left out", unknown, reason, "file", "qc.reference_wells", (), True))
    return named


def _median_end(end: str, ends: Mapping[str, Any], wells: list[str]) -> float | None:
    found = [ends[name][end] for name in wells if name in ends and ends[name][f"has_{end}"]]
    return float(np.median(found)) if found else None


def _odd_well(row: Mapping[Any, Any]) -> Decision:
    curve, offset = row["CURVE"], row["OFFSET"]
    size = f"{10**offset:.2g} times the field's" if curve == "RT" else f"{offset:+.3g} {MEASURED[curve].unit}"
    where = "in the same zones" if row["BASIS"] == "zones" else "at the same depths"
    reason = (
        f"{abs(row['SCORE']):.1f} robust standard deviations from the other wells {where}. Check its calibration and "
        "unit, unless the rock or the fluid differs"
    )
    setting = "qc.normalise_gamma_ray" if curve == "GR" else "qc.odd_well_threshold"
    return Decision(f"{row['WELL']}: odd {curve}", size, reason, "picked", setting, (curve,), True, row["WELL"])


STAGE = Stage(
    name="field_qc",
    scope="field",
    description="Compare each well with the field, name the odd ones, and find how to rescale each gamma ray.",
    compute=_compute,
    needs=("qc",),
    settings=("qc.odd_well_threshold", "qc.reference_wells"),
    facts=("well.blind",),
    tables=(
        Table(
            "field",
            (
                Column("WELLS", "", "how many wells passed QC", "int", physical=(1, None)),
                Column("GR_CLEAN", "API", "the median of the wells' clean baselines", physical=(0, 2000)),
                Column("GR_SHALE", "API", "the median of their shale baselines", physical=(0, 2000)),
            ),
        ),
        Table(
            "comparison",
            (
                Column("WELL", "", "the well", "text"),
                Column("CURVE", "", "the curve compared", "text"),
                Column("BASIS", "", "what was matched between wells: zones, or depth", "text"),
                Column("INTERVALS", "", "how many zones or depth bands were matched", "int", physical=(1, None)),
                Column("OFFSET", "", "the well's median less the field's, in the curve's unit; decades for RT"),
                Column("SCORE", "", "the offset, in robust standard deviations of the field"),
                Column("ODD", "", "whether the score passes qc.odd_well_threshold", "bool"),
            ),
            required=False,
            result="field_qc",
        ),
    ),
)
