"""The whole job of net and pay for one well."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.petrophysics.formation.zones import zone_in_settings, zone_names
from petrocore.petrophysics.parameters import WellParameters, ZoneContact
from petrocore.petrophysics.pay.beds import average_beds
from petrocore.petrophysics.pay.cut_offs import net_and_pay
from petrocore.petrophysics.pay.extents import shrink_overhang, zone_extents
from petrocore.petrophysics.pay.notes import cut_off_decisions, doubtful_pay, pay_summary
from petrocore.petrophysics.pay.zone_sums import Curves, summarise_zone
from petrocore.settings.layers import Scoped
from petrocore.settings.pay import PaySettings

_NUMBERS_READ = (
    "MD", "IGR", "VSH", "SHALE_INDEX", "PHIT", "PHIE", "PHI_APPARENT", "MATRIX_DENSITY", "SHALE_POROSITY",
    "SHALE_RESPONSE", "SW", "SW_LIMITED", "RW", "RW_FROM_RWA", "RW_DOUBTED", "RESISTIVITY", "SHALE_RESISTIVITY",
    "ARCHIE_A", "ARCHIE_M", "ARCHIE_N", "PERM",
)  # fmt: skip
_LABELS_READ = ("VSH_METHOD", "BASELINE_ORIGIN", "PHIT_METHOD", "SW_METHOD", "SW_POROSITY", "RW_ORIGIN")
_ALWAYS_SUMMED = dict.fromkeys(("net_m", "pay_m", "pay_doubtful", "pay_rw_doubtful"), np.nan)


@dataclass(frozen=True)
class Stratigraphy:
    """Where a well's samples, zones and beds lie. Depths in m."""

    samples: pd.DataFrame
    """MD, TVD and ZONE, on the rows of the logs."""
    path: pd.DataFrame
    """MD and TVD along the whole hole."""
    zones: pd.DataFrame | None = None
    """ZONE, TOP and BASE."""
    described: pd.DataFrame | None = None
    """The described beds: TOP, BASE and LITHOLOGY."""
    facies: pd.DataFrame | None = None
    """FACIES, on the rows of the logs."""


@dataclass(frozen=True)
class WellPay:
    """One well's net and pay."""

    zones: pd.DataFrame
    """A row per zone: gross, net, pay and their averages, with low and high values. What no zone has is left out."""
    logs: pd.DataFrame | None
    """NET and PAY at each depth."""
    beds: pd.DataFrame | None
    decisions: list[Decision]
    summary: str


def sum_pay(
    logs: pd.DataFrame, parameters: WellParameters, stratigraphy: Stratigraphy, settings: Scoped[PaySettings]
) -> WellPay:
    """Apply the cut-offs to the `logs` of `evaluate_formation`, and sum net and pay by zone with their uncertainty.

    Low and high are the 10th and 90th percentiles of a Monte Carlo over the baselines, matrix, shale, Rw, m and n.
    """
    curves = _curves(logs, stratigraphy.samples["TVD"])
    zone_of_row = zone_names(stratigraphy.samples)
    extents = zone_extents(curves, zone_of_row, stratigraphy.zones, stratigraphy.path)
    shrink_overhang(curves, zone_of_row, extents)
    contacts = {zone.zone: zone.contact for zone in parameters.zones}

    table = []
    for zone, extent in extents.items():
        if extent.gross_m > 0:
            zone_settings = settings.at(zone=zone_in_settings(zone))
            in_zone = _apply_cut_offs(curves, np.flatnonzero(zone_of_row == zone), zone_settings)
            sums = summarise_zone(in_zone, extent.gross_m, zone_settings)
            table.append({"ZONE": zone, **asdict(extent), **_ALWAYS_SUMMED, **sums, **_contact(contacts.get(zone))})
    if not table:
        raise MissingDataError("Its logs have a single depth, and so no thickness.")
    zones = pd.DataFrame(table)

    flags = {name: curves[name] for name in ("NET", "PAY") if np.isfinite(curves[name]).any()}
    beds = average_beds(curves, zone_of_row, stratigraphy.described, stratigraphy.facies)
    return WellPay(
        zones=zones,
        logs=pd.DataFrame({"MD": curves["MD"], **flags}) if flags else None,
        beds=beds if len(beds) else None,
        decisions=[*cut_off_decisions(zones, settings), *doubtful_pay(zones)],
        summary=pay_summary(zones),
    )


def _curves(logs: pd.DataFrame, vertical_depth: "pd.Series[float]") -> Curves:
    """Every curve that pay reads, empty where the evaluation gave none."""
    size = len(logs)
    curves: Curves = {"NET": np.full(size, np.nan), "PAY": np.full(size, np.nan)}
    for name in _NUMBERS_READ:
        curves[name] = logs[name].to_numpy(float, na_value=np.nan) if name in logs else np.full(size, np.nan)
    for name in _LABELS_READ:
        curves[name] = logs[name].to_numpy(object, na_value="") if name in logs else np.full(size, "", object)
    depth = curves["MD"]
    cos_inclination = np.minimum(np.abs(np.gradient(vertical_depth.to_numpy(), depth)), 1) if size > 1 else 1.0
    curves["THICKNESS"] = sample_thickness(depth)
    curves["VERTICAL"] = curves["THICKNESS"] * cos_inclination
    return curves


def _apply_cut_offs(curves: Curves, rows: Any, settings: PaySettings) -> Curves:
    """Fills NET and PAY in these rows, and gives the curves there."""
    curves["NET"][rows], curves["PAY"][rows] = net_and_pay(
        curves["VSH"][rows],
        curves["PHIE"][rows],
        curves["SW"][rows],
        vsh_max=settings.vsh_max,
        phie_min=settings.phie_min,
        sw_max=settings.sw_max,
    )
    return {name: values[rows] for name, values in curves.items()}


def _contact(contact: ZoneContact | None) -> dict[str, Any]:
    if contact is None:
        return {}
    tvdss_m = np.nan if contact.tvdss_m is None else contact.tvdss_m
    return {"contact_kind": contact.kind, "contact_tvd_m": contact.tvd_m, "contact_tvdss_m": tvdss_m}
