"""Each zone's parameters in brief, and its suggested contact: what the report draws."""

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import sample_thickness
from petrocore.petrophysics.evaluation.contact import HYDROCARBONS_UP_TO, Contact, suggest_contact
from petrocore.petrophysics.evaluation.interpretation import Interpretation
from petrocore.petrophysics.evaluation.porosity_methods import from_density
from petrocore.petrophysics.formation.formation import Formation
from petrocore.petrophysics.formation.notes import Pick, rounded
from petrocore.petrophysics.formation.zones import zone_names
from petrocore.petrophysics.parameters import ZoneContact, ZoneParameters
from petrocore.petrophysics.picking.rw import in_place

_NET_SHALE = 0.4
_SAMPLES_FOR_A_MEDIAN = 200
# Stricter than net rock: in poorer rock a high Sw may be irreducible water.
_CONTACT_SHALE = 0.3
_CONTACT_POROSITY = 0.08
_LEAST_SHARE_OF_DENSITY = 0.2


def zone_parameters(formation: Formation, interpretation: Interpretation) -> list[ZoneParameters]:
    zones = zone_names(formation.table)
    return [_of_zone(formation, interpretation, zone, zones == zone) for zone in formation.zones()]


def _of_zone(formation: Formation, interpretation: Interpretation, zone: str, rows: Mask) -> ZoneParameters:
    curves = {key: curve for key, curve in vars(interpretation.rock).items() if key != "without_pores"}
    curves |= {"rw": interpretation.rw, "rmf": interpretation.rmf, "temperature": interpretation.temperature}
    # A zone's matrix and exponents are those of its reservoir rock, if it has any.
    clean = rows & (interpretation.shale.volume < _NET_SHALE)
    typical = np.flatnonzero(clean if clean.any() else rows)
    typical = typical[:: typical.size // _SAMPLES_FOR_A_MEDIAN + 1]
    medians = {key: _middle_value(curve[typical]) for key, curve in curves.items()}

    settings = next(interval.settings for interval in formation.intervals if interval.zone == zone)
    readings = [reading for reading in interpretation.water_readings if reading and reading.zone == zone]
    lowest = min(readings, key=lambda reading: reading.resistivity, default=None)
    depth = formation.curve("MD")[rows]
    return ZoneParameters.model_validate(
        {
            "zone": zone,
            "top_m": depth[0],
            "base_m": depth[-1],
            **medians,
            "fluid_density": settings.fluid_density,
            "saturation_porosity": settings.saturation_porosity,
            "has_saturation": bool(np.isfinite(interpretation.fluids.sw[rows]).any()),
            "lowest_rwa": in_place(lowest) if lowest else None,
            "contact": _contact(formation, interpretation, zone, rows),
            "origins": formation.notes.origins.get(zone, {}),
        }
    )


def _middle_value(values: Floats) -> float | None:
    known = np.sort(values[np.isfinite(values)])
    return rounded(known[known.size // 2], 4) if known.size else None


def _contact(formation: Formation, interpretation: Interpretation, zone: str, rows: Mask) -> ZoneContact | None:
    porosity = interpretation.porosity
    sw = interpretation.fluids.sw
    good_rock = (interpretation.shale.volume < _CONTACT_SHALE) & (porosity.effective > _CONTACT_POROSITY)
    reservoir = rows & good_rock & ~porosity.doubtful
    if not (sw[reservoir] < HYDROCARBONS_UP_TO).any():
        return None
    # Other porosities are too rough to place a contact, unless they are most of what there is.
    by_density = from_density(porosity.method[reservoir])
    if by_density.mean() >= _LEAST_SHARE_OF_DENSITY:
        reservoir[reservoir] = by_density

    depth = formation.curve("MD")
    vertical_depth = formation.curve("TVD")
    contact = suggest_contact(vertical_depth[reservoir], sw[reservoir], sample_thickness(depth)[reservoir])
    if contact is None:
        return None
    tvd = contact.depth or contact.hydrocarbons_down_to
    row = np.flatnonzero(reservoir)[np.argmin(np.abs(vertical_depth[reservoir] - tvd))]
    tvdss = tvd + formation.curve("TVDSS")[row] - vertical_depth[row]
    name, reason = _in_words(contact)
    formation.note(f"{zone}: {name}", Pick(f"{tvd:.1f} m TVD", "picked", reason), "", [])
    return ZoneContact(
        kind="contact" if contact.depth else "down_to",
        hydrocarbons_down_to=contact.hydrocarbons_down_to,
        water_up_to=contact.water_up_to,
        md_m=float(depth[row]),
        tvd_m=tvd,
        tvdss_m=float(tvdss) if np.isfinite(tvdss) else None,
    )


def _in_words(contact: Contact) -> tuple[str, str]:
    """Its name and its reason."""
    if contact.depth:
        return "suggested contact", "SW rises past 0.7 beneath the thickest hydrocarbon column"
    if contact.water_up_to:
        return "hydrocarbons down to", f"no reservoir rock lies between this and water at {contact.water_up_to:.1f} m"
    return "hydrocarbons down to", "the zone shows no water beneath"
