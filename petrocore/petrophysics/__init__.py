"""Formation evaluation: shale volume, porosity, water saturation, permeability and net pay."""

from petrocore.petrophysics._baselines import Baselines, pick_baselines
from petrocore.petrophysics._contact import Contact, suggest_contact
from petrocore.petrophysics._core import PermeabilityFit, fit_permeability
from petrocore.petrophysics._pay import net_and_pay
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
from petrocore.petrophysics._saturation import archie_saturation, indonesia_saturation, simandoux_saturation
from petrocore.petrophysics._shale import (
    gamma_ray_index,
    gamma_ray_shale_volume,
    minimum_shale_volume,
    neutron_density_shale_volume,
    neutron_shale_volume,
)
from petrocore.petrophysics._water import (
    WaterLine,
    apparent_water_resistivity,
    arps,
    pickett_fit,
    salinity_ppm,
    sp_water_resistivity,
)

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
