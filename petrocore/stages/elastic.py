"""The elastic logs of one well: measured where they are good, and predicted elsewhere."""

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.store.schema import Column, Coverage, Relation, Table


def _compute(context: Context) -> Output:
    logs = context.input("qc").table("logs", ["MD", "DT", "DTS", "RHOB"]).reindex(columns=["MD", "DT", "DTS", "RHOB"])
    if logs["DT"].isna().all():
        raise MissingDataError("It has no sonic log.")
    vp = rp.velocity_from_slowness(logs["DT"].to_numpy())
    with rp.impossible_as_missing():
        vs = rp.greenberg_castagna_vs(vp, sandstone=0.5, shale=0.5)
    table = pd.DataFrame({"MD": logs["MD"], "VP": vp, "VP_SOURCE": np.where(np.isnan(vp), None, "measured")})
    for name, measured, model, predicted in (
        ("VS", rp.velocity_from_slowness(logs["DTS"].to_numpy()), "greenberg-castagna", vs),
        ("RHO", logs["RHOB"].to_numpy(), "gardner", rp.gardner_density(vp)),
    ):
        table[name] = np.where(np.isnan(measured), predicted, measured)
        table[f"{name}_SOURCE"] = pd.Series(np.where(np.isnan(measured), model, "measured")).where(table[name].notna())
    return Output({"logs": table.assign(AI=table["VP"] * table["RHO"])})


STAGE = Stage(
    name="elastic",
    scope="well",
    description="Complete the sonic, shear and density logs.",
    compute=_compute,
    needs=("qc",),
    tables=(
        Table(
            "logs",
            (
                Column("MD", "m", "measured depth"),
                Column("VP", "m/s", "compressional velocity", physical=(1200, 9000), sources=("DT",)),
                Column("VS", "m/s", "shear velocity", physical=(50, 5500), sources=("DTS", "VP")),
                Column("RHO", "g/cm3", "density", physical=(1, 3.5), sources=("RHOB", "VP")),
                Column("AI", "m/s x g/cm3", "acoustic impedance", sources=("VP", "RHO")),
                *(Column(f"{name}_SOURCE", "", "measured, or the model", "text") for name in ("VP", "VS", "RHO")),
            ),
            rising="MD",
            relations=(Relation("VS", "<", "VP"),),
            coverage=(Coverage(("VP",)),),
            result="logs",
        ),
    ),
)
