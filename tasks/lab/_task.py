"""Laboratory velocities of core plugs."""

import pandas as pd

from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.rockphysics import impossible_as_missing
from petrocore.settings.lab import LabSettings
from petrocore.store.schema import Column, Coverage, Relation, Table
from tasks.lab import _lab_rock
from tasks.lab._lab_checks import PLUG_LIMITS, VELOCITIES, check_picks, check_plugs, named
from tasks.lab._lab_inputs import WAVES, read_inputs


def _compute(context: Context) -> Output:
    if not context.lab_files:
        raise MissingDataError("The field has no laboratory measurements of core plugs.")
    settings = context.settings(LabSettings)
    decisions: list[Decision] = []
    inputs = read_inputs(context.lab_files, settings, decisions)
    plugs = _lab_rock.with_minerals(check_plugs(inputs, settings, decisions), settings, decisions)
    core = check_picks(inputs, plugs, settings, decisions)
    fluids = _lab_rock.pore_fluids(set(core["fluid"]), settings, decisions)
    with impossible_as_missing():
        core = _lab_rock.with_moduli(core, plugs, fluids)
        summary = _lab_rock.plug_summary(core, plugs, fluids, settings)
        gassmann = _lab_rock.gassmann_table(core, plugs, fluids)
    too_stiff = (core["fluid"] == "dry") & (core["bulk_gpa"] > core["plug"].map(plugs["mineral_bulk_gpa"]))
    if too_stiff.any():
        names, reason = named(list(core.loc[too_stiff, "plug"].unique())), "so they go without Gassmann there"
        decisions.append(Decision("plugs stiffer than their mineral", names, reason, "file", "lab.minerals", (), True))
    frames: dict[str, pd.DataFrame | None] = {
        "core": core,
        "plugs": summary,
        "pressure": _lab_rock.pressure_fits(core),
        "gassmann": gassmann,
        "trends": _lab_rock.trends(summary),
        "gather": inputs.gather,
    }
    tables = {
        table.name: frame[[column.name for column in table.columns]]
        for table in STAGE.tables
        if (frame := frames[table.name]) is not None and len(frame)
    }
    line = f"{len(core)} measurements of {len(plugs)} plugs; suspect: {core['suspect'].sum()}"
    line += f"; doubtful plugs: {plugs['doubt'].count()}"
    return Output(tables, decisions=list(dict.fromkeys(decisions)), summary=line)


def _text(name: str, description: str) -> Column:
    return Column(name, "", description, "text")


def _velocity(name: str, description: str) -> Column:
    return Column(name, "m/s", description, physical=VELOCITIES)


def _modulus(name: str, description: str) -> Column:
    return Column(name, "GPa", description, physical=(0, None), usual=(None, 200))


_PLUG, _FLUID = _text("plug", "the plug"), _text("fluid", "what fills the pores, or dry")
_CYCLE = _text("cycle", "loading or unloading")
_PRESSURE = Column("pressure_psi", "psi", "pressure on the plug", physical=(0, None), usual=(None, 30_000))
_DOUBTFUL = Column("doubtful_plug", "", "whether the plug's mass, size and porosity contradict each other", "bool")
_VP, _VS = _velocity("vp_m_s", "P velocity"), _velocity("vs_m_s", "shear velocity, the mean of the polarisations")
_LITHOLOGY = _text("lithology", "as stated, or from the grain density")
_ELASTIC = (
    Column("shear_anisotropy", "fraction", "(fast - slow) / mean of the polarisations", physical=(0, 2)),
    Column("density_g_cm3", "g/cm3", "bulk density, with the fluid", physical=(0.3, 8)),
    Column("vp_vs", "", "Vp/Vs; like the moduli, empty where a pick is suspect", physical=(1.15, None)),
    Column("poisson", "", "Poisson's ratio", physical=(-1, 0.5)),
    _modulus("bulk_gpa", "bulk modulus"),
    _modulus("shear_gpa", "shear modulus"),
    _modulus("young_gpa", "Young's modulus"),
)

_CORE = (
    _PLUG, _FLUID, _CYCLE, _PRESSURE, _VP, _VS,
    Column("suspect", "", "whether a pick is impossible or out of line; such a pick is in no fit", "bool"),
    _text("suspect_waves", "which of p, s1 and s2"),
    _DOUBTFUL,
    _velocity("vs1_m_s", "first shear polarisation"),
    _velocity("vs2_m_s", "second shear polarisation"),
    *_ELASTIC,
    Column("length_mm", "mm", "length of the plug", physical=PLUG_LIMITS["length_mm"]),
    *(Column(f"{wave}_us", "us", f"transit time of {wave}, with the system delay") for wave in WAVES),
    _text("picked", "the waves whose times were picked on traces"),
    _text("file", "where the measurement is"),
)  # fmt: skip
_PLUGS = (
    _PLUG, _FLUID, _text("rock", "the rock's name"), _LITHOLOGY,
    Column("porosity", "fraction", "plug porosity", physical=PLUG_LIMITS["porosity"]),
    Column("grain_density", "g/cm3", "as measured", physical=PLUG_LIMITS["grain_density"]),
    _PRESSURE, _VP, _VS, *_ELASTIC,
    Column("isotropic", "", "whether the anisotropy is under lab.isotropic_below", "bool"),
    _text("vp_vs_lithology", "the lithology whose Pickett ratio is nearest"),
    Column("vp_hysteresis", "fraction", "the widest gap in Vp, unloading over loading", usual=(-0.05, 0.3)),
    Column("vs_hysteresis", "fraction", "the same in Vs", usual=(-0.05, 0.3)),
    Column("wet_vp_m_s", "m/s", "Vp when full of water: measured, or for a dry plug by Gassmann", physical=(0, None)),
    _velocity("wyllie_vp_m_s", "Wyllie's Vp at this porosity"),
    _velocity("raymer_vp_m_s", "Raymer's Vp at this porosity"),
    Column("suspect_rows", "", "measurements with a suspect pick", "int"),
    Column("excess_mass", "fraction", "mass over what size, porosity and grains give, less 1", physical=(-1, None)),
    _DOUBTFUL, _text("doubt", "why the plug is doubtful"),
)  # fmt: skip
_FITS = (
    _PLUG, _FLUID, _CYCLE, _text("wave", "vp or vs"),
    Column("a_m_s", "m/s", "A of V = A + K P - B exp(-D P)", physical=(0, None), usual=VELOCITIES),
    Column("k_m_s_psi", "m/s/psi", "K", physical=(0, None)),
    Column("b_m_s", "m/s", "B", physical=(0, None)),
    Column("d_per_psi", "1/psi", "D", physical=(0, None)),
    Column("rms_m_s", "m/s", "misfit", usual=(None, 100)),
    Column("picks", "", "how many were fitted", "int", physical=(5, None)),
    Column("from_psi", "psi", "lowest pressure fitted"),
    Column("to_psi", "psi", "highest pressure fitted"),
)  # fmt: skip
_GASSMANN = (
    _PLUG, _text("fluid", "the fluid put in"), _CYCLE, _PRESSURE,
    _modulus("dry_bulk_gpa", "bulk modulus of the dry plug"),
    _modulus("shear_gpa", "shear modulus of the dry plug, which Gassmann leaves unchanged"),
    _modulus("gassmann_bulk_gpa", "predicted bulk modulus"),
    Column("gassmann_vp_m_s", "m/s", "predicted Vp", physical=(0, None)),
    Column("gassmann_vs_m_s", "m/s", "predicted Vs", physical=(0, None)),
    _modulus("measured_bulk_gpa", "of the saturated plug, on the same leg at the same pressure"),
    _modulus("measured_shear_gpa", "of the saturated plug"),
    _velocity("measured_vp_m_s", "of the saturated plug"),
    _velocity("measured_vs_m_s", "of the saturated plug"),
    _DOUBTFUL,
)  # fmt: skip
_TRENDS = (
    _LITHOLOGY, _FLUID,
    _text("y", "a column of core_plugs: y = slope x + intercept"), _text("x", "another"),
    Column("plugs", "", "how many were fitted; doubtful ones are not", "int", physical=(3, None)),
    Column("slope", "", "in m/s per unit of x"),
    Column("intercept", "m/s", "y at x = 0"),
    Column("r2", "", "share of the variance explained", physical=(-1e-6, 1)),
    Column("rms_m_s", "m/s", "misfit of the line"),
    Column("wyllie_rms_m_s", "m/s", "misfit of Wyllie's time average, unfitted"),
    Column("raymer_rms_m_s", "m/s", "misfit of Raymer's relation, unfitted"),
    Column("x_from", "", "lowest x fitted"), Column("x_to", "", "highest x fitted"),
)  # fmt: skip
_GATHER = (
    _PLUG, _FLUID, _CYCLE, _PRESSURE, _text("wave", "p, s1 or s2"), _text("file", "the trace's file"),
    Column("time_us", "us", "time after the trigger"),
    Column("amplitude", "", "as recorded"),
    Column("pick_us", "us", "the trace's pick", physical=(0, None)),
)  # fmt: skip

STAGE = Stage(
    name="lab",
    scope="field",
    description="Velocities, moduli, pressure fits and Gassmann for core plugs, with suspect picks and plugs flagged.",
    compute=_compute,
    settings=("lab",),
    facts=("field.lab_files",),
    tables=(
        Table(
            "core",
            _CORE,
            # A suspect pick stays in this table, however wrong, so here the relation only warns.
            relations=(Relation("vs_m_s", "<", "vp_m_s", blocks=False),),
            coverage=(Coverage(("vp_m_s", "vs_m_s")), Coverage(("pressure_psi",), at_least=1.0)),
            result="core",
        ),
        Table("plugs", _PLUGS, relations=(Relation("vs_m_s", "<", "vp_m_s"),), result="core_plugs"),
        Table("pressure", _FITS, required=False, result="core_pressure"),
        Table(
            "gassmann",
            _GASSMANN,
            relations=(Relation("gassmann_vs_m_s", "<", "gassmann_vp_m_s"),),
            required=False,
            result="core_gassmann",
        ),
        Table("trends", _TRENDS, required=False, result="core_trends"),
        Table("gather", _GATHER, required=False),
    ),
)
