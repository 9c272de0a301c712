"""What the first page needs of each other page. It is kept on disk, so an unchanged page is not read again."""

from collections.abc import Iterable

from pydantic import BaseModel, Field

LEAST_PAY_M = 0.5
"""Less is a sample or two at a bed's edge. It is summed, but no zone or well is said to have pay for it."""


class Concern(BaseModel):
    """A decision that came with a warning, or a check that warned."""

    stage: str
    kind: str
    """Those of one kind have one remedy."""
    text: str
    check: bool = False
    """Whether a gate raised it."""


class ZoneFigures(BaseModel):
    """Columns of the pay stage's zones. None is unknown, not zero."""

    ZONE: str
    top_m: float | None = None
    base_m: float | None = None
    net_vertical_m: float | None = None
    pay_vertical_m: float | None = None
    pay_vertical_low_m: float | None = None
    pay_vertical_high_m: float | None = None
    pay_phie: float | None = None
    pay_sw: float | None = None
    pay_doubtful: float | None = None

    @property
    def known_pay_m(self) -> float:
        return self.pay_vertical_m or 0.0

    @property
    def has_pay(self) -> bool:
        return self.known_pay_m >= LEAST_PAY_M


class BestTie(BaseModel):
    accepted: bool
    correlation: float | None


class PartVerdict(BaseModel):
    title: str
    anchor: str
    text: str
    warning: bool


class Summary(BaseModel):
    warnings: list[Concern] = Field(default_factory=list)
    problems: list[str] = Field(default_factory=list)
    """What the page could not show."""

    # Of a well
    zones: list[ZoneFigures] = Field(default_factory=list)
    """Those that were evaluated."""
    tops: list[str] = Field(default_factory=list)
    path: list[list[float]] = Field(default_factory=list)
    """A few (x, y) along it."""
    depths: tuple[float, float] | None = None
    """The top and base of its logs, if they passed QC."""
    metres: dict[str, float] = Field(default_factory=dict)
    """What is left of each curve after QC."""
    tie: BestTie | None = None

    # Of the field or a survey
    verdicts: list[PartVerdict] = Field(default_factory=list)
    outline: list[list[float]] = Field(default_factory=list)

    @property
    def has_pay(self) -> bool:
        return any(zone.has_pay for zone in self.zones)

    @property
    def pay_m(self) -> float | None:
        return total(zone.pay_vertical_m for zone in self.zones)


def total(figures: Iterable[float | None]) -> float | None:
    """None, not zero, where no figure is known."""
    known = [figure for figure in figures if figure is not None]
    return sum(known) if known else None
