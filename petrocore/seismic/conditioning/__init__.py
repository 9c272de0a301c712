"""Filters, attributes, denoising and inverse Q.

`plan_conditioning` picks the parameters once, from a sample of the survey. `condition_tile` and `attribute_tile` then
treat every tile alike.
"""

from petrocore.seismic.conditioning._attenuation import QEstimate, estimate_q
from petrocore.seismic.conditioning._curvelets import Mute, curvelet_denoise
from petrocore.seismic.conditioning._documents import ConditioningRecord
from petrocore.seismic.conditioning._documents import SectionPreview as SectionPreview
from petrocore.seismic.conditioning._documents import VolumeName as VolumeName
from petrocore.seismic.conditioning._filters import band_pass, rms_amplitude, tecva
from petrocore.seismic.conditioning._inverse_q import inverse_q_operator
from petrocore.seismic.conditioning._plan import ConditioningPlan, plan_conditioning
from petrocore.seismic.conditioning._recipe import ConditioningRecipe as ConditioningRecipe
from petrocore.seismic.conditioning._spectra import Spectra as Spectra
from petrocore.seismic.conditioning._spectra import compare_spectra as compare_spectra
from petrocore.seismic.conditioning._tiles import TileResult, attribute_tile, condition_tile

__all__ = [
    "ConditioningPlan",
    "ConditioningRecord",
    "Mute",
    "QEstimate",
    "TileResult",
    "attribute_tile",
    "band_pass",
    "condition_tile",
    "curvelet_denoise",
    "estimate_q",
    "inverse_q_operator",
    "plan_conditioning",
    "rms_amplitude",
    "tecva",
]
