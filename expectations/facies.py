"""What the facies stages store: the field's models and their scores, and each well's facies and sand bodies."""

from dataclasses import replace

from petrocore.common.curves import MEASURED
from petrocore.facies import RULE_CURVES, ClusteredFacies, Confusion, CurvesUsed, LearnedFacies, LithologyMetres
from petrocore.rock import MINERALS
from petrocore.store.schema import Bounds, Column, Coverage, Document, Relation, Table

_MD = Column("MD", "m", "measured depth")
_FROM_FACIES = ("FACIES",)
_FROM_GR = ("GR", "LITHOLOGY")

LEARNED = Document("learned", LearnedFacies, "the trees learned from labels, and their score", required=False)
"""The trees learned from the field's labels, the rock that each label stands for, and their score."""

CLASSES = Table(
    "classes",
    (
        Column("FACIES", "", "a label that was learned", "text"),
        Column("SHARE", "fraction", "its share of the labelled samples", physical=(0, 1)),
    ),
    required=False,
)
"""The labels that were learned."""

SCORES = Table(
    "scores",
    (
        Column("WELL", "", "a labelled well, scored while it was left out", "text"),
        Column("SAMPLES", "", "its labelled samples", "int", physical=(1, None)),
        Column("ACCURACY", "fraction", "the share of them predicted rightly", physical=(0, 1)),
        Column("COMMONEST", "fraction", "the share of them that have its commonest label", physical=(0, 1)),
    ),
    required=False,
    result="facies_scores",
)
"""How well each labelled well is predicted by a model that never saw it."""

CLUSTERS = Document("clusters", ClusteredFacies, "the clusters of the field's logs", required=False)
"""The clusters of the field's logs, and the rock that each stands for."""

CENTRES = Table(
    "centres",
    (
        Column("FACIES", "", "the cluster", "text"),
        Column("LITHOLOGY", "", "the rock that it stands for", "text"),
        Column("SHARE", "fraction", "its share of the samples", physical=(0, 1)),
        Column("IGR", "fraction", "gamma-ray index at its centre", required=False),
        *(Column.of(MEASURED[name], checked=True) for name in ("RHOB", "NPHI", "DT", "PEF")),
    ),
    required=False,
    result="facies_clusters",
)
"""The logs at the centre of each cluster."""

SUCCESSIONS = Table(
    "successions",
    (
        Column("SUCCESSION", "", "clastic, carbonate, evaporite or volcanic", "text"),
        Column("SHARE", "fraction", "its share of the field's rock", physical=(0, 1)),
    ),
    coverage=(Coverage(("SHARE",), at_least=1.0),),
    required=False,
)
"""What rock is usual in the field, which weighs on the model of each well's rock."""


def _modelled(name: str, description: str, unit: str = "fraction", physical: Bounds = (0, 1)) -> Column:
    return Column(name, unit, description, physical=physical, required=False, sources=_FROM_FACIES)


_FROM_THE_MODEL = (
    _modelled("LITHOLOGY_PROBABILITY", "the rock model's probability of the likeliest lithology"),
    _modelled("GRAIN_DENSITY", "density of the solids, as the log would read them", "g/cm3", (0.5, 4)),
    *(_modelled(f"V_{name.upper()}", f"{name}, as a share of the rock") for name in MINERALS),
    _modelled("UNEXPLAINED", "1 where no family of rock gives logs like these", ""),
    replace(_modelled("MODEL_PHIT", "the rock model's total porosity"), published=False),
    replace(_modelled("MODEL_PHIT_LOW", "its 10th percentile"), published=False),
    replace(_modelled("MODEL_PHIT_HIGH", "its 90th percentile"), published=False),
    replace(_modelled("MODEL_VSH", "the rock model's shale volume"), published=False),
)

LOGS = Table(
    "logs",
    (
        _MD,
        Column("FACIES", "", "the facies; a learned one keeps its label's text", "text", sources=RULE_CURVES),
        Column("LITHOLOGY", "", "the rock that the facies stands for", "text", sources=_FROM_FACIES),
        Column("FACIES_METHOD", "", "model, learned, described, clusters, or rules and their logs", "text"),
        Column("FACIES_PROBABILITY", "fraction", "a model's probability of it", physical=(0, 1), sources=_FROM_FACIES),
        Column("FACIES_LABEL", "", "the input's own label, beside a learned facies", "text", required=False),
        Column(
            "GR_NORMALISED",
            "API",
            "gamma ray on the field's scale",
            physical=(0, None),
            required=False,
            sources=("GR",),
        ),
        *_FROM_THE_MODEL,
    ),
    rising="MD",
    coverage=(Coverage(("FACIES",)), Coverage(("LITHOLOGY",))),
    result="logs",
)
"""A well's facies and lithology, on the rows of QC's logs."""

PROBABILITIES = Table("probabilities", (_MD,), rising="MD", required=False, extra_columns=True)
"""A column P_<facies> for each facies of a model, where that model was used."""

SAND_BODIES = Table(
    "sand_bodies",
    (
        Column("ZONE", "", "the zone at its middle", "text"),
        Column("TOP", "m", "measured depth of its top"),
        Column("BASE", "m", "measured depth of its base"),
        Column("VERTICAL_THICKNESS", "m", "the vertical depth that it spans", physical=(0, None)),
        Column("SHAPE", "", "cylinder, bell (fining up) or funnel (coarsening up)", "text", sources=_FROM_GR),
        Column("TEXTURE", "", "smooth or serrated", "text", sources=_FROM_GR),
        Column("IGR", "fraction", "mean gamma-ray index", physical=(0, 1), sources=_FROM_GR),
        Column("IGR_CHANGE", "fraction", "the index's rise from base to top", sources=_FROM_GR),
        Column("ROUGHNESS", "fraction", "the index's scatter about its trend", sources=_FROM_GR),
    ),
    rising="TOP",
    relations=(Relation("TOP", "<", "BASE"),),
    required=False,
    result="sand_bodies",
)
"""A row for each body of sand, with the shape of its gamma ray."""

CURVES_USED = Document("inputs", CurvesUsed, "the curves that decided the well's facies")
"""The curves that decided a well's facies."""

METRES = Document("metres", LithologyMetres, "the length of hole in each lithology")
"""A well's length of hole in each lithology, so that the report need not read its logs."""

BLIND_SCORE = Document("blind", Confusion, "a blind well's learned facies against its labels", required=False)
"""A blind well's learned facies against its own labels, which no model saw."""
