"""Where the pay is: the zones' figures summed over the wells, and averaged."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from petrocore.report._summary import Summary, ZoneFigures


@dataclass(frozen=True)
class PayZone:
    name: str
    evaluated: int
    paying: int
    """Counts of wells."""
    metres: float
    best_well: str
    best_metres: float
    doubtful: float
    """The share of the metres that rest on doubtful samples."""
    phie: float | None
    sw: float | None


def pay_zones(wells: Mapping[str, Summary]) -> list[PayZone]:
    """The zones that hold pay, the richest first."""
    evaluated: dict[str, list[tuple[str, ZoneFigures]]] = defaultdict(list)
    for well, summary in wells.items():
        for zone in summary.zones:
            if zone.pay_vertical_m is not None:
                evaluated[zone.ZONE].append((well, zone))
    rows = []
    for name, entries in evaluated.items():
        paying = [zone for _, zone in entries if zone.has_pay]
        if not paying:
            continue
        metres = sum(zone.known_pay_m for zone in paying)
        doubtful_metres = sum(zone.known_pay_m * (zone.pay_doubtful or 0) for zone in paying)
        best_well, best = max(entries, key=lambda entry: entry[1].known_pay_m)
        phie, sw = pay_means(paying)
        rows.append(
            PayZone(
                name=name,
                evaluated=len(entries),
                paying=len(paying),
                metres=metres,
                best_well=best_well,
                best_metres=best.known_pay_m,
                doubtful=doubtful_metres / metres,
                phie=phie,
                sw=sw,
            )
        )
    return sorted(rows, key=lambda row: -row.metres)


def pay_means(zones: Iterable[ZoneFigures]) -> tuple[float | None, float | None]:
    """Porosity, weighted by thickness, and water saturation, weighted by pore volume."""
    rock_m = pores_m = water_m = 0.0
    for zone in zones:
        if zone.pay_vertical_m and zone.pay_phie and zone.pay_sw is not None:
            rock_m += zone.pay_vertical_m
            pores_m += zone.pay_vertical_m * zone.pay_phie
            water_m += zone.pay_vertical_m * zone.pay_phie * zone.pay_sw
    return (pores_m / rock_m, water_m / pores_m) if rock_m else (None, None)
