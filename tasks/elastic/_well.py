"""The elastic logs of one well: measured where they are good, and predicted elsewhere."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.prediction import TARGETS, Well, elastic_logs
from petrocore.store.schema import Bounds, Column, Coverage, Relation, Table
from tasks.elastic._elastic_wells import DATUM_KEYS, NEEDED, SHARED_SETTING, USED, load_models, load_well, usual_datum


def _compute(context: Context) -> Output:
    fitted, header = context.optional("elastic_models"), context.input("ingest").document("well")
    usual = fitted.document("datum") if fitted else usual_datum([header])
    well = load_well(context, context.subject, usual)
    models = {name: load_models(fitted, target, well) for name, target in TARGETS.items()} if fitted else {}
    logs = elastic_logs(well, models)
    reason = "the well states none, and the models take depth below the ground or the sea bed"
    datum = [
        Decision(
            f"{key} for burial depth",
            usual[key],
            reason,
            "borrowed" if usual[key] else "assumed",
            f'wells."{well.name}".{key}',
            ("VP", "RHO"),
        )
        for key in DATUM_KEYS
        if header[key] is None and (key == "water_depth_m" or header["water_depth_m"] or usual["water_depth_m"])
    ]
    summary = "; ".join(_summary(logs.table, target.column) for target in TARGETS.values())
    return Output(
        {"logs": logs.table}, {"conditions": _conditions(well, logs.table)}, [*logs.decisions, *datum], summary
    )


def _conditions(well: Well, table: pd.DataFrame) -> dict[str, Any]:
    """The fluids' modulus and density amid the deeper half of the sonic, and the ground's depth, for templates."""
    rows = np.flatnonzero(table["VP"].notna())
    row = rows[3 * len(rows) // 4]
    fluids = {name: np.array(getattr(well.fluids, name))[:, row] for name in ("brine", "oil", "gas")}
    return fluids | {"ground_tvd_m": well.logs["TVD"].iloc[row] - well.logs["DEPTH"].iloc[row]}


def _summary(table: pd.DataFrame, column: str) -> str:
    sources = table[f"{column}_SOURCE"].value_counts(normalize=True)
    if sources.empty:
        return f"no {column}"
    predicted = sources.drop(["measured", "interpolated"], errors="ignore").sum()
    uncalibrated = sources.filter(like="uncalibrated").sum()
    return f"{column} {predicted:.0%} predicted" + f", {uncalibrated:.0%} uncalibrated" * bool(uncalibrated >= 0.01)


def _banded(name: str, unit: str, description: str, physical: Bounds, sources: tuple[str, ...]) -> Iterator[Column]:
    yield Column(name, unit, description, physical=physical, sources=sources)
    for end, percentile in (("LOW", "10th"), ("HIGH", "90th")):
        note = "" if name.endswith("PREDICTED") else f"; {name} itself where that is measured"
        yield Column(
            f"{name}_{end}", unit, f"the {percentile} percentile of {name}{note}", physical=(0, None), sources=(name,)
        )


def _log(name: str, unit: str, what: str, physical: Bounds, curve: str, *inputs: str) -> Iterator[Column]:
    predicted = f"{name}_PREDICTED"
    yield from _banded(name, unit, f"{what}: measured where good, else predicted", physical, (curve, predicted))
    yield from _banded(predicted, unit, f"{what}, by models that have not seen {curve} here", physical, inputs)
    yield Column(f"{name}_SOURCE", "", "measured, interpolated, or the model's name", "text", sources=(name,))
    yield Column(
        f"{name}_OUTSIDE", "", f"whether {name} is predicted from outside the training data", "bool", sources=(name,)
    )


_ALL = ("VP", "VS", "RHO")
_POSITIVE = (0, None)
_FLUIDS = ("BRINE", "OIL", "GAS")

_LOGS = Table(
    "logs",
    (
        Column("MD", "m", "measured depth"),
        *_log("VP", "m/s", "compressional velocity", (1200, 9000), "DT", "TVD", "GR", "RT", "RHOB", "NPHI"),
        *_log("VS", "m/s", "shear velocity", (100, 6500), "DTS", "VP", "VSH", "PHIT", "SW", "FACIES", "RHOB", "NPHI"),
        *_log("RHO", "g/cm3", "density", (1, 3.5), "RHOB", "TVD", "GR", "RT", "DT", "NPHI"),
        Column("AI", "m/s x g/cm3", "acoustic impedance", physical=(1200, 31_500), sources=("VP", "RHO")),
        Column("SI", "m/s x g/cm3", "shear impedance", physical=_POSITIVE, sources=("VS", "RHO")),
        Column("VP_VS", "ratio", "Vp/Vs", physical=(1.2, 13), sources=("VP", "VS")),
        Column("POISSON", "ratio", "Poisson's ratio", physical=(-1, 0.5), sources=("VP", "VS")),
        Column("BULK_MODULUS", "GPa", "bulk modulus", physical=_POSITIVE, sources=_ALL),
        Column("SHEAR_MODULUS", "GPa", "shear modulus", physical=_POSITIVE, sources=("VS", "RHO")),
        Column("YOUNG_MODULUS", "GPa", "Young's modulus, dynamic", physical=_POSITIVE, sources=_ALL),
        Column("LAMBDA_RHO", "GPa x g/cm3", "Lamé's lambda times density", sources=_ALL),
        Column("MU_RHO", "GPa x g/cm3", "shear modulus times density", physical=_POSITIVE, sources=("VS", "RHO")),
        Column("FLUID", "", "the pore fluid taken: brine, oil or gas", "text", required=False, sources=("SW", "VSH")),
        *(
            Column(
                f"{name}_{fluid}",
                unit,
                f"{name} with {fluid.lower()} in the reservoir rock, by Gassmann",
                physical=_POSITIVE,
                required=False,
                sources=(*_ALL, "PHIT", "VSH", "SW"),
            )
            for fluid in _FLUIDS
            for name, unit in zip(_ALL, ("m/s", "m/s", "g/cm3"), strict=True)
        ),
    ),
    rising="MD",
    relations=(
        Relation("VS", "<", "VP"),
        *(Relation(f"{name}_LOW", "<=", name) for name in _ALL),
        *(Relation(name, "<=", f"{name}_HIGH") for name in _ALL),
        *(Relation(f"VS_{fluid}", "<", f"VP_{fluid}") for fluid in _FLUIDS),
    ),
    coverage=(Coverage(("VP",)),),
    result="logs",
)

STAGE = Stage(
    name="elastic",
    scope="well",
    description="Complete the sonic, shear and density logs, and derive impedances, moduli and fluid cases.",
    compute=_compute,
    needs=NEEDED,
    uses=(*USED, "elastic_models"),
    settings=("elastic", SHARED_SETTING),
    facts=("well.blind",),
    tables=(_LOGS,),
)
