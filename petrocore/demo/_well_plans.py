"""Where the synthetic wells go, and what each is meant to try the pipeline with."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class WellPlan:
    u: float
    v: float
    """The well head, in metres from the survey's first trace."""
    remark: str
    missing: tuple[str, ...] = ("DTS",)
    inclination: float = 0
    direction: float = 0
    """In degrees: from the vertical, and anticlockwise of the u axis."""
    style: Literal["metric", "feet", "si", "portuguese"] = "metric"
    """How its log file is written."""
    washouts: int = 3
    padded: bool = False
    checkshots: bool = True
    cored: bool = False
    described: bool = False
    blind: bool = False


_ALL_BUT_GAMMA_AND_RESISTIVITY = ("CALI", "BS", "RHOB", "DRHO", "NPHI", "PEF", "DT", "DTS", "RXO")
PLANS = (
    WellPlan(
        1100, 1250, "On the crest, with every log, core and a description", missing=(), cored=True, described=True
    ),
    WellPlan(300, 400, "Deviated, and logged in feet", inclination=20, direction=45, style="feet"),
    WellPlan(
        1500,
        2350,
        "Deviated, with shear, in kg/m3, us/m and percent",
        missing=(),
        inclination=24,
        direction=255,
        style="si",
    ),
    WellPlan(300, 2000, "Down the flank, in a badly washed-out hole", washouts=12, cored=True),
    WellPlan(2130, 1100, "Beyond the fault, with no sonic log", missing=("DT", "DTS"), checkshots=False),
    WellPlan(
        1500,
        150,
        "Deviated, with flat padding, and no PEF or check-shots",
        missing=("DTS", "PEF", "BS"),
        inclination=16,
        direction=110,
        padded=True,
        checkshots=False,
        described=True,
    ),
    WellPlan(
        700,
        1500,
        "An old well: gamma ray and resistivity, in a Portuguese spreadsheet",
        missing=_ALL_BUT_GAMMA_AND_RESISTIVITY,
        style="portuguese",
        checkshots=False,
    ),
    WellPlan(1560, 1300, "The blind well: scored against, never fitted to", missing=(), blind=True),
)
