"""The whole job for one well: its own picks, and then its evaluation with what the field can lend."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.petrophysics.evaluation.core import against_core, plugs_at_logs
from petrocore.petrophysics.evaluation.interpretation import interpret, rock_and_shale, water_search
from petrocore.petrophysics.evaluation.logs_table import logs_table
from petrocore.petrophysics.evaluation.method_notes import note_methods
from petrocore.petrophysics.evaluation.zone_parameters import zone_parameters
from petrocore.petrophysics.formation.formation import Formation
from petrocore.petrophysics.formation.readings import WellData, read_formation
from petrocore.petrophysics.parameters import FieldParameters, GammaRayLines, Plug, WellParameters, WellPicks
from petrocore.petrophysics.picking.temperature import pick_temperature
from petrocore.settings.layers import Scoped
from petrocore.settings.petrophysics import PetrophysicsSettings

_TOP_HOLE_IN = 20.0


def pick_well(well: WellData, settings: Scoped[PetrophysicsSettings]) -> WellPicks:
    """Read what one well alone says of its baselines, shale, temperature, formation water and core.

    `gather_field` draws the field's parameters from these.
    """
    formation = read_formation(well, settings)
    picks, shale = rock_and_shale(formation, FieldParameters())
    temperature, gradient = pick_temperature(formation, None)
    readings = water_search(formation, picks, shale, temperature).readings()
    lines = None
    if picks.baselines and picks.baselines.has_contrast and formation.gamma_in_api:
        lines = GammaRayLines(clean=np.round(picks.baselines.clean, 1), shale=np.round(picks.baselines.shale, 1))
    return WellPicks(
        gamma_ray=lines,
        temperature_gradient=gradient,
        water=[reading for reading in readings if reading],
        shale=picks.shale_points,
        facies=sorted({*formation.facies, *formation.lithology} - {""}),
        plugs=_plugs_to_fit(formation, shale.volume * picks.rock.shale_porosity),
    )


def _plugs_to_fit(formation: Formation, bound_water: Floats) -> list[Plug]:
    plugs = plugs_at_logs(formation, bound_water)
    if plugs is None:
        return []
    paired = plugs[np.isfinite(plugs["CORE_POROSITY"]) & (plugs["CORE_PERMEABILITY"] > 0)]
    return [Plug(*row) for row in paired[["ZONE", "ROCK", "CORE_PHIE", "CORE_PERMEABILITY"]].to_numpy().tolist()]


@dataclass(frozen=True)
class FormationEvaluation:
    """One well's evaluation."""

    logs: pd.DataFrame
    """VSH, PHIT, PHIE, SW, PERM and what lies behind them, on the rows of the well's logs."""
    core: pd.DataFrame | None
    """Each core plug beside the logs."""
    parameters: WellParameters
    decisions: list[Decision]
    summary: str


def evaluate_formation(
    well: WellData, settings: Scoped[PetrophysicsSettings], field: FieldParameters | None = None
) -> FormationEvaluation:
    """Find shale volume, porosity, water saturation and permeability at each depth of one well.

    Each parameter is the user's, else picked from the well, else borrowed from `field`, else assumed; the decisions
    say which. Raises `MissingDataError` if the logs give neither a shale volume nor a porosity.
    """
    formation = read_formation(well, settings)
    interpretation = interpret(formation, field or FieldParameters())
    logs = logs_table(formation, interpretation)
    _require_something(formation, logs)
    note_methods(formation, interpretation)
    zones = zone_parameters(formation, interpretation)

    core = agreement = None
    plugs = plugs_at_logs(formation, interpretation.shale.volume * interpretation.rock.shale_porosity)
    if plugs is not None and (plugs["ROW"] >= 0).any():
        core, agreement = against_core(formation, logs, plugs[plugs["ROW"] >= 0])
    parameters = WellParameters(zones=zones, core=agreement)
    return FormationEvaluation(logs, core, parameters, formation.decisions(), _summary(logs))


def _require_something(formation: Formation, logs: pd.DataFrame) -> None:
    if "PHIT" in logs:
        return
    if "VSH" not in logs:
        raise MissingDataError(
            "Its gamma ray, in counts, shows too little contrast to scale, and it has no porosity log. "
            "Set gr_clean and gr_shale under [petrophysics]."
        )
    not_its_own = logs["BASELINE_ORIGIN"].isin(["borrowed", "assumed"]).to_numpy()
    in_top_hole = formation.curve("BS") > _TOP_HOLE_IN
    if (not_its_own & in_top_hole)[logs["VSH"].notna().to_numpy()].all():
        raise MissingDataError(
            f"It has no porosity log, and its hole is wider than {_TOP_HOLE_IN:g} in, where mud lowers the gamma "
            "ray too far to borrow a shale line. For a shale volume, set gr_clean and gr_shale for this well."
        )


def _summary(logs: pd.DataFrame) -> str:
    shares = ", ".join(f"{name} {logs[name].notna().mean():.0%}" for name in ("VSH", "PHIT", "SW") if name in logs)
    if "PHIT" not in logs:
        return f"Share of depths with {shares}; no porosity log"
    if "SW" not in logs:
        return f"Share of depths with {shares}; no SW, which needs resistivity beside its porosity"
    return f"Share of depths with {shares}"
