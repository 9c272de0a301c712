"""What the stage pay stores: net and pay by zone, by depth and by bed."""

from dataclasses import replace

from petrocore.store.schema import Column, Coverage, Relation, Table


def _thickness(name: str, description: str) -> Column:
    return Column(name, "m", description, physical=(0, None))


def _fraction(name: str, description: str) -> Column:
    return Column(name, "fraction", description, physical=(0, 1))


def _with_range(best: Column) -> tuple[Column, Column, Column]:
    """pay_m is followed by pay_low_m and pay_high_m."""
    unit = "_m" if best.unit == "m" else ""
    name = best.name.removesuffix(unit)
    low = replace(best, name=f"{name}_low{unit}", description=f"{best.description}, 10th percentile")
    high = replace(best, name=f"{name}_high{unit}", description=f"{best.description}, 90th percentile")
    return best, low, high


ZONES = Table(
    "zones",
    (
        Column("ZONE", "", "the zone", "text"),
        Column("top_m", "m", "measured depth of its first top"),
        Column("base_m", "m", "measured depth of its last base"),
        _thickness("gross_m", "thickness along the hole, logged or not"),
        _thickness("gross_vertical_m", "vertical thickness"),
        _fraction("net_evaluated", "share of the gross that has VSH and PHIE"),
        _fraction("pay_evaluated", "share of the gross that has SW too"),
        *_with_range(_thickness("net_m", "net thickness along the hole")),
        *_with_range(_thickness("net_vertical_m", "vertical net thickness")),
        *_with_range(_fraction("net_to_gross", "net over the thickness that could be evaluated")),
        *_with_range(_thickness("pay_m", "pay thickness along the hole")),
        *_with_range(_thickness("pay_vertical_m", "vertical pay thickness")),
        *_with_range(_fraction("net_vsh", "mean VSH of net rock")),
        *_with_range(_fraction("net_phit", "mean PHIT of net rock")),
        *_with_range(_fraction("net_phie", "mean PHIE of net rock")),
        *_with_range(_fraction("pay_phie", "mean PHIE of pay")),
        *_with_range(_fraction("pay_sw", "mean SW of pay, weighted by pore volume")),
        *_with_range(_thickness("hydrocarbon_column_m", "vertical thickness of the hydrocarbons alone, in pay")),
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

NET_AND_PAY = Table(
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
)

BEDS = Table(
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
)
