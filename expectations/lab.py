"""What the stage lab writes."""

from petrocore.lab import PLUG_LIMITS, VELOCITY_LIMITS, WAVES
from petrocore.store.schema import Column, Coverage, Relation, Table


def _text(name: str, description: str) -> Column:
    return Column(name, "", description, "text")


def _velocity(name: str, description: str) -> Column:
    return Column(name, "m/s", description, physical=VELOCITY_LIMITS)


def _modulus(name: str, description: str) -> Column:
    return Column(name, "GPa", description, physical=(0, None), usual=(None, 200))


_PLUG = _text("plug", "the plug")
_FLUID = _text("fluid", "what fills the pores, or dry")
_CYCLE = _text("cycle", "loading or unloading")
_PRESSURE = Column("pressure_psi", "psi", "pressure on the plug", physical=(0, None), usual=(None, 30_000))
_DOUBTFUL = Column("doubtful_plug", "", "whether the plug's mass, size and porosity contradict each other", "bool")
_VP = _velocity("vp_m_s", "P velocity")
_VS = _velocity("vs_m_s", "shear velocity, the mean of the polarisations")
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

CORE = Table(
    "core",
    (
        _PLUG,
        _FLUID,
        _CYCLE,
        _PRESSURE,
        _VP,
        _VS,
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
    ),
    # A suspect pick stays in this table, however wrong, so here the relation only warns.
    relations=(Relation("vs_m_s", "<", "vp_m_s", blocks=False),),
    coverage=(Coverage(("vp_m_s", "vs_m_s")), Coverage(("pressure_psi",), at_least=1.0)),
    result="core",
)
"""Every measurement, with its velocities and moduli."""

PLUGS = Table(
    "plugs",
    (
        _PLUG,
        _FLUID,
        _text("rock", "the rock's name"),
        _LITHOLOGY,
        Column("porosity", "fraction", "plug porosity", physical=PLUG_LIMITS["porosity"]),
        Column("grain_density", "g/cm3", "as measured", physical=PLUG_LIMITS["grain_density"]),
        _PRESSURE,
        _VP,
        _VS,
        *_ELASTIC,
        Column("isotropic", "", "whether the anisotropy is under lab.isotropic_below", "bool"),
        _text("vp_vs_lithology", "the lithology whose Pickett ratio is nearest"),
        Column("vp_hysteresis", "fraction", "the widest gap in Vp, unloading over loading", usual=(-0.05, 0.3)),
        Column("vs_hysteresis", "fraction", "the same in Vs", usual=(-0.05, 0.3)),
        Column(
            "wet_vp_m_s", "m/s", "Vp when full of water: measured, or for a dry plug by Gassmann", physical=(0, None)
        ),
        _velocity("wyllie_vp_m_s", "Wyllie's Vp at this porosity"),
        _velocity("raymer_vp_m_s", "Raymer's Vp at this porosity"),
        Column("suspect_rows", "", "measurements with a suspect pick", "int"),
        Column("excess_mass", "fraction", "mass over what size, porosity and grains give, less 1", physical=(-1, None)),
        _DOUBTFUL,
        _text("doubt", "why the plug is doubtful"),
    ),
    relations=(Relation("vs_m_s", "<", "vp_m_s"),),
    result="core_plugs",
)
"""Each plug and fluid, at the reference pressure."""

PRESSURE_FITS = Table(
    "pressure",
    (
        _PLUG,
        _FLUID,
        _CYCLE,
        _text("wave", "vp or vs"),
        Column("a_m_s", "m/s", "A of V = A + K P - B exp(-D P)", physical=(0, None), usual=VELOCITY_LIMITS),
        Column("k_m_s_psi", "m/s/psi", "K", physical=(0, None)),
        Column("b_m_s", "m/s", "B", physical=(0, None)),
        Column("d_per_psi", "1/psi", "D", physical=(0, None)),
        Column("rms_m_s", "m/s", "misfit", usual=(None, 100)),
        Column("picks", "", "how many were fitted", "int", physical=(5, None)),
        Column("from_psi", "psi", "lowest pressure fitted"),
        Column("to_psi", "psi", "highest pressure fitted"),
    ),
    required=False,
    result="core_pressure",
)
"""Velocity against pressure, for each leg and wave."""

GASSMANN = Table(
    "gassmann",
    (
        _PLUG,
        _text("fluid", "the fluid put in"),
        _CYCLE,
        _PRESSURE,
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
    ),
    relations=(Relation("gassmann_vs_m_s", "<", "gassmann_vp_m_s"),),
    required=False,
    result="core_gassmann",
)
"""Each dry measurement filled with a fluid, beside the saturated plug."""

TRENDS = Table(
    "trends",
    (
        _LITHOLOGY,
        _FLUID,
        _text("y", "a column of core_plugs: y = slope x + intercept"),
        _text("x", "another"),
        Column("plugs", "", "how many were fitted; doubtful ones are not", "int", physical=(3, None)),
        Column("slope", "", "in m/s per unit of x"),
        Column("intercept", "m/s", "y at x = 0"),
        Column("r2", "", "share of the variance explained", physical=(-1e-6, 1)),
        Column("rms_m_s", "m/s", "misfit of the line"),
        Column("wyllie_rms_m_s", "m/s", "misfit of Wyllie's time average, unfitted"),
        Column("raymer_rms_m_s", "m/s", "misfit of Raymer's relation, unfitted"),
        Column("x_from", "", "lowest x fitted"),
        Column("x_to", "", "highest x fitted"),
    ),
    required=False,
    result="core_trends",
)
"""Straight lines across the plugs of each lithology and fluid."""

GATHER = Table(
    "gather",
    (
        _PLUG,
        _FLUID,
        _CYCLE,
        _PRESSURE,
        _text("wave", "p, s1 or s2"),
        _text("file", "the trace's file"),
        Column("time_us", "us", "time after the trigger"),
        Column("amplitude", "", "as recorded"),
        Column("pick_us", "us", "the trace's pick", physical=(0, None)),
    ),
    required=False,
)
"""The oscilloscope traces, thinned for drawing."""
