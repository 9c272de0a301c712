"""Formation evaluation: shale volume, porosity, water saturation, permeability and net pay.

`pick_well`, `gather_field`, `evaluate_formation` and `sum_pay` do the whole job, in that order. The rest are the
textbook equations that they use.
"""

from petrocore.petrophysics._field import FieldPicks, gather_field
from petrocore.petrophysics._well import FormationEvaluation, evaluate_formation, pick_well
from petrocore.petrophysics.equations.matrix import MATRICES as MATRICES
from petrocore.petrophysics.equations.matrix import SANDSTONE as SANDSTONE
from petrocore.petrophysics.equations.matrix import WITHOUT_PORES as WITHOUT_PORES
from petrocore.petrophysics.equations.matrix import separation_of as separation_of
from petrocore.petrophysics.equations.permeability import PermeabilityFit, fit_permeability
from petrocore.petrophysics.equations.porosity import (
    compaction_factor,
    density_porosity,
    flushed_fluid_density,
    neutron_density_by_case,
    neutron_density_mean,
    neutron_density_rms,
    raymer_porosity,
    raymer_short_porosity,
    shale_corrected,
    slowness_from_arrivals,
    wyllie_porosity,
)
from petrocore.petrophysics.equations.saturation import archie_saturation, indonesia_saturation, simandoux_saturation
from petrocore.petrophysics.equations.shale import (
    gamma_ray_index,
    gamma_ray_shale_volume,
    minimum_shale_volume,
    neutron_density_shale_volume,
    neutron_shale_volume,
)
from petrocore.petrophysics.equations.sp import sp_shale_index as sp_shale_index
from petrocore.petrophysics.equations.sp import sp_water_resistivity
from petrocore.petrophysics.equations.water import (
    WaterLine,
    apparent_water_resistivity,
    arps,
    pickett_fit,
    salinity_ppm,
)
from petrocore.petrophysics.evaluation.contact import Contact, suggest_contact
from petrocore.petrophysics.evaluation.core import NOTABLE_CORE_BIAS as NOTABLE_CORE_BIAS
from petrocore.petrophysics.evaluation.core import core_agreement as core_agreement
from petrocore.petrophysics.formation.readings import FACIES_READ as FACIES_READ
from petrocore.petrophysics.formation.readings import LOGS_READ as LOGS_READ
from petrocore.petrophysics.formation.readings import WellData
from petrocore.petrophysics.parameters import FieldParameters as FieldParameters
from petrocore.petrophysics.parameters import WellParameters as WellParameters
from petrocore.petrophysics.parameters import WellPicks as WellPicks
from petrocore.petrophysics.pay.cut_offs import net_and_pay
from petrocore.petrophysics.pay.well_pay import Stratigraphy, WellPay, sum_pay
from petrocore.petrophysics.picking.baselines import USUAL_CLEAN_API as USUAL_CLEAN_API
from petrocore.petrophysics.picking.baselines import USUAL_SHALE_API as USUAL_SHALE_API
from petrocore.petrophysics.picking.baselines import Baselines, pick_baselines

__all__ = [
    "Baselines",
    "Contact",
    "FieldPicks",
    "FormationEvaluation",
    "PermeabilityFit",
    "Stratigraphy",
    "WaterLine",
    "WellData",
    "WellPay",
    "apparent_water_resistivity",
    "archie_saturation",
    "arps",
    "compaction_factor",
    "density_porosity",
    "evaluate_formation",
    "fit_permeability",
    "flushed_fluid_density",
    "gamma_ray_index",
    "gamma_ray_shale_volume",
    "gather_field",
    "indonesia_saturation",
    "minimum_shale_volume",
    "net_and_pay",
    "neutron_density_by_case",
    "neutron_density_mean",
    "neutron_density_rms",
    "neutron_density_shale_volume",
    "neutron_shale_volume",
    "pick_baselines",
    "pick_well",
    "pickett_fit",
    "raymer_porosity",
    "raymer_short_porosity",
    "salinity_ppm",
    "shale_corrected",
    "simandoux_saturation",
    "slowness_from_arrivals",
    "sp_water_resistivity",
    "suggest_contact",
    "sum_pay",
    "wyllie_porosity",
]
