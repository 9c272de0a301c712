"""Formation evaluation: shale volume, porosity, water saturation, permeability and net pay."""

from petrocore.petrophysics._baselines import USUAL_CLEAN_API as USUAL_CLEAN_API
from petrocore.petrophysics._baselines import USUAL_SHALE_API as USUAL_SHALE_API
from petrocore.petrophysics._baselines import Baselines, pick_baselines
from petrocore.petrophysics._baselines import clean_line_of_sand as clean_line_of_sand
from petrocore.petrophysics._baselines import reaches_clean as reaches_clean
from petrocore.petrophysics._baselines import reaches_shale as reaches_shale
from petrocore.petrophysics._beds import bed_means as bed_means
from petrocore.petrophysics._beds import porosity_classes as porosity_classes
from petrocore.petrophysics._contact import Contact, suggest_contact
from petrocore.petrophysics._core import PermeabilityFit, fit_permeability
from petrocore.petrophysics._core import agreement as agreement
from petrocore.petrophysics._core import nearest_rows as nearest_rows
from petrocore.petrophysics._evaluation import DOUBTFUL as DOUBTFUL
from petrocore.petrophysics._evaluation import HYDROCARBON_DENSITIES as HYDROCARBON_DENSITIES
from petrocore.petrophysics._evaluation import NO_PORES as NO_PORES
from petrocore.petrophysics._evaluation import Porosity as Porosity
from petrocore.petrophysics._evaluation import Saturation as Saturation
from petrocore.petrophysics._evaluation import curves_of as curves_of
from petrocore.petrophysics._evaluation import density_reads_light as density_reads_light
from petrocore.petrophysics._evaluation import evaluate_fluids as evaluate_fluids
from petrocore.petrophysics._evaluation import evaluate_porosity as evaluate_porosity
from petrocore.petrophysics._matrix import MATRICES as MATRICES
from petrocore.petrophysics._matrix import SANDSTONE as SANDSTONE
from petrocore.petrophysics._matrix import WITHOUT_PORES as WITHOUT_PORES
from petrocore.petrophysics._matrix import among_carbonates as among_carbonates
from petrocore.petrophysics._matrix import beyond_shoulders as beyond_shoulders
from petrocore.petrophysics._matrix import cautious_lithology as cautious_lithology
from petrocore.petrophysics._matrix import clay_free_sand as clay_free_sand
from petrocore.petrophysics._matrix import contradicted as contradicted
from petrocore.petrophysics._matrix import neutron_shift as neutron_shift
from petrocore.petrophysics._matrix import separation_of as separation_of
from petrocore.petrophysics._pay import Methods as Methods
from petrocore.petrophysics._pay import Samples as Samples
from petrocore.petrophysics._pay import draw_parameters as draw_parameters
from petrocore.petrophysics._pay import largest_swing as largest_swing
from petrocore.petrophysics._pay import low_and_high as low_and_high
from petrocore.petrophysics._pay import net_and_pay
from petrocore.petrophysics._pay import realise as realise
from petrocore.petrophysics._porosity import (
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
from petrocore.petrophysics._rows import Labels as Labels
from petrocore.petrophysics._rows import Logs as Logs
from petrocore.petrophysics._rows import Rock as Rock
from petrocore.petrophysics._rows import Rows as Rows
from petrocore.petrophysics._saturation import archie_saturation, indonesia_saturation, simandoux_saturation
from petrocore.petrophysics._saturation import shell_cementation_exponent as shell_cementation_exponent
from petrocore.petrophysics._shale import GAMMA_RAY_RESPONSES as GAMMA_RAY_RESPONSES
from petrocore.petrophysics._shale import (
    gamma_ray_index,
    gamma_ray_shale_volume,
    minimum_shale_volume,
    neutron_density_shale_volume,
    neutron_shale_volume,
)
from petrocore.petrophysics._shale import scaled as scaled
from petrocore.petrophysics._shaliness import QUIET_CLAY as QUIET_CLAY
from petrocore.petrophysics._shaliness import RADIOACTIVE_SAND as RADIOACTIVE_SAND
from petrocore.petrophysics._shaliness import Shaliness as Shaliness
from petrocore.petrophysics._shaliness import evaluate_shale as evaluate_shale
from petrocore.petrophysics._sp import sp_shale_index as sp_shale_index
from petrocore.petrophysics._water import REFERENCE_TEMPERATURE as REFERENCE_TEMPERATURE
from petrocore.petrophysics._water import SATURATED_BRINE as SATURATED_BRINE
from petrocore.petrophysics._water import SEA_WATER as SEA_WATER
from petrocore.petrophysics._water import TIGHT_POROSITY as TIGHT_POROSITY
from petrocore.petrophysics._water import (
    WaterLine,
    apparent_water_resistivity,
    arps,
    pickett_fit,
    salinity_ppm,
    sp_water_resistivity,
)
from petrocore.petrophysics._water import clean_and_porous as clean_and_porous
from petrocore.petrophysics._water import low_end as low_end
from petrocore.petrophysics._water import static_sp as static_sp
from petrocore.petrophysics._water_legs import FRESH as FRESH
from petrocore.petrophysics._water_legs import NEARBY_M as NEARBY_M
from petrocore.petrophysics._water_legs import SAME_WATER as SAME_WATER
from petrocore.petrophysics._water_legs import WaterReading as WaterReading
from petrocore.petrophysics._water_legs import lowest_cluster as lowest_cluster
from petrocore.petrophysics._water_legs import water_legs as water_legs
from petrocore.petrophysics._water_legs import wetter_neighbour as wetter_neighbour

__all__ = [
    "Baselines",
    "Contact",
    "PermeabilityFit",
    "WaterLine",
    "apparent_water_resistivity",
    "archie_saturation",
    "arps",
    "compaction_factor",
    "density_porosity",
    "fit_permeability",
    "flushed_fluid_density",
    "gamma_ray_index",
    "gamma_ray_shale_volume",
    "indonesia_saturation",
    "minimum_shale_volume",
    "net_and_pay",
    "neutron_density_by_case",
    "neutron_density_mean",
    "neutron_density_rms",
    "neutron_density_shale_volume",
    "neutron_shale_volume",
    "pick_baselines",
    "pickett_fit",
    "raymer_porosity",
    "raymer_short_porosity",
    "salinity_ppm",
    "shale_corrected",
    "simandoux_saturation",
    "slowness_from_arrivals",
    "sp_water_resistivity",
    "suggest_contact",
    "wyllie_porosity",
]
