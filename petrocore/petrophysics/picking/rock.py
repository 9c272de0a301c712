"""All the parameters of the rock at each depth of one well."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.errors import SettingsError
from petrocore.petrophysics.equations.shale import shale_index
from petrocore.petrophysics.formation.formation import Formation
from petrocore.petrophysics.formation.notes import Pick
from petrocore.petrophysics.formation.rows import Rock
from petrocore.petrophysics.parameters import FieldParameters
from petrocore.petrophysics.picking.baselines import Baselines, pick_baselines
from petrocore.petrophysics.picking.gamma_ray import pick_gamma_ray_lines
from petrocore.petrophysics.picking.matrix import pick_matrix
from petrocore.petrophysics.picking.shale_points import ShalePoints, pick_shale_points


@dataclass(frozen=True)
class RockPicks:
    rock: Rock
    baselines: Baselines | None
    """Of the whole well."""
    shale_points: ShalePoints
    """Those that the well's own logs gave."""
    by_interval: dict[str, list[Pick]]
    """By parameter, then interval."""


def pick_rock(formation: Formation, field: FieldParameters) -> RockPicks:
    gamma_ray = formation.logs.gamma_ray
    whole_well = pick_baselines(gamma_ray, in_api=formation.gamma_in_api)
    clean_lines, shale_lines = pick_gamma_ray_lines(formation, whole_well, field.gamma_ray)
    gr_clean = formation.along_depth(clean_lines)
    gr_shale = formation.along_depth(shale_lines)
    _require_in_order(formation, gr_clean, gr_shale)

    index = shale_index(gamma_ray, gr_clean, gr_shale)
    shale_picks, own_shale = pick_shale_points(formation, index, field.shale)
    shale: dict[str, Any] = {key: formation.along_depth(picks) for key, picks in shale_picks.items()}
    rock = Rock(gr_clean=gr_clean, gr_shale=gr_shale, **shale, **pick_matrix(formation, index))
    return RockPicks(rock, whole_well, own_shale, {"gr_clean": clean_lines, "gr_shale": shale_lines, **shale_picks})


def _require_in_order(formation: Formation, gr_clean: Floats, gr_shale: Floats) -> None:
    wrong = (gr_clean >= gr_shale) & np.isfinite(formation.logs.gamma_ray)
    if wrong.any():
        row = int(np.argmax(wrong))
        raise SettingsError(
            f"petrocore.toml: at {formation.curve('MD')[row]:.0f} m, gr_clean ({gr_clean[row]:g}) is not "
            f"below gr_shale ({gr_shale[row]:g}). Set both under [petrophysics]."
        )
