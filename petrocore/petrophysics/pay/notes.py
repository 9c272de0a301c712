"""What is said about a well's pay: the cut-offs behind it, and how much of it is in doubt."""

from collections import defaultdict
from typing import Any

import pandas as pd

from petrocore.decisions import Decision
from petrocore.petrophysics.formation.zones import list_zones, zone_in_settings
from petrocore.settings.layers import Scoped
from petrocore.settings.pay import PaySettings

_CURVES_OF_CUT_OFF = {"vsh_max": ("NET", "PAY"), "phie_min": ("NET", "PAY"), "sw_max": ("PAY",)}
_LEAST_DOUBTED_M = 2.0


def cut_off_decisions(zones: pd.DataFrame, settings: Scoped[PaySettings]) -> list[Decision]:
    """The cut-offs, and whatever else the user set. Zones that share a value share a decision."""
    evaluated = zones.loc[zones["net_m"].notna(), "ZONE"].tolist()
    sharing: dict[tuple[str, Any, str | None], list[str]] = defaultdict(list)
    for zone in evaluated:
        values = settings.at(zone=zone_in_settings(zone))
        for key in PaySettings.model_fields:
            table = settings.origin(key, zone=zone_in_settings(zone))
            if table or key in _CURVES_OF_CUT_OFF:
                sharing[key, getattr(values, key), table].append(zone)
    decisions = []
    for (key, value, table), names in sharing.items():
        reason = f"set in {table}" if table else "a usual cut-off"
        if names != evaluated:
            reason += f"; in {list_zones(names, evaluated)}"
        curves = _CURVES_OF_CUT_OFF.get(key, ())
        decisions.append(Decision(key, value, reason, "setting" if table else "default", f"pay.{key}", curves))
    return decisions


def doubtful_pay(zones: pd.DataFrame) -> list[Decision]:
    """Pay that a person should look at before believing it."""
    by_water = zones["pay_m"] * zones["pay_rw_doubtful"]
    by_porosity = zones["pay_m"] * zones["pay_doubtful"] - by_water
    return [
        *_doubt(zones, by_water, "a doubted Rw", "rw"),
        *_doubt(zones, by_porosity, "a porosity that is not from a good density log", "porosity_method"),
    ]


def _doubt(zones: pd.DataFrame, metres: "pd.Series[float]", basis: str, key: str) -> list[Decision]:
    notable = (metres >= _LEAST_DOUBTED_M) & (metres >= zones["pay_m"] / 5)
    if not notable.any():
        return []
    by_zone = zip(metres[notable], zones["ZONE"][notable], strict=True)
    where = ", ".join(f"{thickness:.0f} m in {zone}" for thickness, zone in by_zone)
    reason = f"it rests on {basis}, and may be water: {where}"
    total = f"{metres[notable].sum():.0f} m"
    return [Decision("Doubtful pay", total, reason, "picked", f"petrophysics.{key}", ("PAY",), warning=True)]


def pay_summary(zones: pd.DataFrame) -> str:
    if zones["net_m"].isna().all():
        return "Net and pay are unknown: they need both shale volume and porosity"
    pay = f"pay {zones['pay_m'].sum():.1f} m" if zones["pay_m"].notna().any() else "pay unknown, as there is no SW"
    doubtful_m = (zones["pay_m"] * zones["pay_doubtful"]).sum()
    if doubtful_m >= _LEAST_DOUBTED_M:
        pay += f", of which {doubtful_m:.1f} m is doubtful"
    return f"Net {zones['net_m'].sum():.1f} m, {pay}"
