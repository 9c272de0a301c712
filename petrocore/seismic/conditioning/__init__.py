"""Filters, attributes, denoising and inverse Q."""

from petrocore.seismic.conditioning._attenuation import QEstimate as QEstimate
from petrocore.seismic.conditioning._attenuation import estimate_q as estimate_q
from petrocore.seismic.conditioning._attenuation import inverse_q_operator as inverse_q_operator
from petrocore.seismic.conditioning._attenuation import level_change as level_change
from petrocore.seismic.conditioning._attenuation import q_from_spectra as q_from_spectra
from petrocore.seismic.conditioning._curvelets import Mute as Mute
from petrocore.seismic.conditioning._curvelets import curvelet_denoise as curvelet_denoise
from petrocore.seismic.conditioning._documents import ConditioningRecord as ConditioningRecord
from petrocore.seismic.conditioning._documents import SectionPreview as SectionPreview
from petrocore.seismic.conditioning._filters import band_pass as band_pass
from petrocore.seismic.conditioning._filters import rms_amplitude as rms_amplitude
from petrocore.seismic.conditioning._filters import tecva as tecva
from petrocore.seismic.conditioning._spectra import FEWEST_TRACES as FEWEST_TRACES
from petrocore.seismic.conditioning._spectra import Spectra as Spectra
