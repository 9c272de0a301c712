"""What the stages elastic_models and elastic write."""

from petrocore.prediction import Datum, StoredModels
from petrocore.rockphysics import TemplateConditions
from petrocore.store.schema import Bounds, Column, Coverage, Document, Relation, Table

# elastic_models, for the field

_LOG = Column("log", "", "sonic, density or shear", "text")
_UNIT = "m/s or g/cm3"

MODELS = Table(
    "models",
    (
        _LOG,
        Column("model", "", 'its name; "chosen" is the whole procedure, scored on folds that did not steer it', "text"),
        Column("rank", "", '1 is the best by common_error; 0 is "chosen"', "int", physical=(0, None)),
        Column("weight", "fraction", "its share of the blend where a depth has every curve", physical=(0, 1)),
        Column("calibrated", "", "whether it was fitted to this field", "bool"),
        Column("group", "", "what the row covers: all, well, facies, fluid or blind well", "text"),
        Column("member", "", "which well, facies or fluid", "text"),
        Column("samples", "", "the samples scored", "int", physical=(0, None)),
        Column("relative_error", "fraction", "mean of |predicted - measured| / measured", physical=(0, None)),
        Column("common_error", "fraction", "the same over the samples that have every curve", physical=(0, None)),
        Column("bias", "fraction", "mean of (predicted - measured) / measured", physical=(-1, None)),
        Column("rmse", _UNIT, "root mean square error", physical=(0, None)),
        Column("r2", "", "the share of the variance explained", physical=(None, 1)),
        Column("in_band", "fraction", "the samples between low and high", physical=(0, 1)),
        Column("needs", "", "the curves that it needs", "text"),
        Column("equation", "", "as fitted to all the training wells", "text"),
        Column("f", "", "a regression's F statistic", physical=(0, None)),
        Column("coefficients", "", "JSON: each with its standard error, t and p, overall and per group", "text"),
    ),
    coverage=(Coverage(("model",), at_least=1.0),),
    result="models",
)
"""Every model of every log, ranked by its error on data left out."""

LEFT_OUT = Table(
    "left_out",
    (
        _LOG,
        Column("WELL", "", "the well", "text"),
        Column("MD", "m", "measured depth"),
        Column("blind", "", "whether the well is marked blind", "bool"),
        Column("measured", _UNIT, "the log", physical=(0, 9000)),
        Column("predicted", _UNIT, "by models that had not seen it", physical=(0, 9000)),
        Column("low", _UNIT, "the prediction's 10th percentile"),
        Column("high", _UNIT, "its 90th percentile"),
    ),
    relations=(Relation("low", "<=", "predicted"), Relation("predicted", "<=", "high")),
    required=False,
)
"""The measured logs beside what was predicted without them."""

SONIC_MODELS = Document("sonic", StoredModels, "The sonic's models, fitted to all the wells and without each fold.")
DENSITY_MODELS = Document("density", StoredModels, "The same for density.")
SHEAR_MODELS = Document("shear", StoredModels, "The same for shear velocity.")
DATUM = Document("datum", Datum, "The field's usual rig height and water depth, for the wells that state none.")

# elastic, for each well

_THREE_LOGS = ("VP", "VS", "RHO")
_FLUIDS = ("BRINE", "OIL", "GAS")
_POSITIVE = (0, None)


def _log(name: str, unit: str, what: str, physical: Bounds, curve: str, *inputs: str) -> list[Column]:
    """A completed log and its bare prediction, each with its band. It is measured as `curve`."""
    predicted = f"{name}_PREDICTED"
    completed_text = f"{what}: measured where good, else predicted"
    predicted_text = f"{what}, by models that have not seen {curve} here"
    outside_text = f"whether {name} is predicted from outside the training data"
    return [
        Column(name, unit, completed_text, physical=physical, sources=(curve, predicted)),
        *_band(name, unit, f"; {name} itself where that is measured"),
        Column(predicted, unit, predicted_text, physical=physical, sources=inputs),
        *_band(predicted, unit),
        Column(f"{name}_SOURCE", "", "measured, interpolated, or the model's name", "text", sources=(name,)),
        Column(f"{name}_OUTSIDE", "", outside_text, "bool", sources=(name,)),
    ]


def _band(name: str, unit: str, note: str = "") -> list[Column]:
    return [
        Column(f"{name}_LOW", unit, f"the 10th percentile of {name}{note}", physical=_POSITIVE, sources=(name,)),
        Column(f"{name}_HIGH", unit, f"the 90th percentile of {name}{note}", physical=_POSITIVE, sources=(name,)),
    ]


def _fluid_case(fluid: str) -> list[Column]:
    return [
        Column(
            f"{name}_{fluid}",
            unit,
            f"{name} with {fluid.lower()} in the reservoir rock, by Gassmann",
            physical=_POSITIVE,
            required=False,
            sources=(*_THREE_LOGS, "PHIT", "VSH", "SW"),
        )
        for name, unit in (("VP", "m/s"), ("VS", "m/s"), ("RHO", "g/cm3"))
    ]


LOGS = Table(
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
        Column("BULK_MODULUS", "GPa", "bulk modulus", physical=_POSITIVE, sources=_THREE_LOGS),
        Column("SHEAR_MODULUS", "GPa", "shear modulus", physical=_POSITIVE, sources=("VS", "RHO")),
        Column("YOUNG_MODULUS", "GPa", "Young's modulus, dynamic", physical=_POSITIVE, sources=_THREE_LOGS),
        Column("LAMBDA_RHO", "GPa x g/cm3", "Lamé's lambda times density", sources=_THREE_LOGS),
        Column("MU_RHO", "GPa x g/cm3", "shear modulus times density", physical=_POSITIVE, sources=("VS", "RHO")),
        Column("FLUID", "", "the pore fluid taken: brine, oil or gas", "text", required=False, sources=("SW", "VSH")),
        *_fluid_case("BRINE"),
        *_fluid_case("OIL"),
        *_fluid_case("GAS"),
    ),
    rising="MD",
    relations=(
        Relation("VS", "<", "VP"),
        *(Relation(f"{name}_LOW", "<=", name) for name in _THREE_LOGS),
        *(Relation(name, "<=", f"{name}_HIGH") for name in _THREE_LOGS),
        *(Relation(f"VS_{fluid}", "<", f"VP_{fluid}") for fluid in _FLUIDS),
    ),
    coverage=(Coverage(("VP",)),),
    result="logs",
)
"""One well's elastic logs, on the rows of QC's."""

CONDITIONS = Document("conditions", TemplateConditions, "The well's fluids, for drawing rock-physics templates.")
