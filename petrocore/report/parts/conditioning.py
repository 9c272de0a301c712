"""A survey's spectra before and after conditioning, and a section of what was removed."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import NDArray

from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.seismic.conditioning import ConditioningRecord, SectionPreview, VolumeName
from petrocore.store.finished import Finished

TITLES: Mapping[VolumeName, str] = {
    "input": "Input",
    "conditioned": "Conditioned",
    "noise": "Removed by curvelets",
    "removed": "Input less conditioned",
    "rms": "RMS amplitude",
    "tecva": "TecVA",
}
SPECTRUM_TITLES = {"": "Window", "UPPER_": "Upper half", "LOWER_": "Lower half"}
"""By the prefix of their columns."""
INPUT_COLOUR = "#222222"
CONDITIONED_COLOUR = "#0072B2"
NOISE_COLOUR = "#E69F00"
LOWEST_DB = -60
CLIP_PERCENTILE = 99


def survey_parts(finished: Finished, survey: str) -> list[Part]:
    artifact = finished.get("survey", "conditioning", survey)
    if artifact is None:
        return []
    record = artifact.document("conditioning", ConditioningRecord)
    spectra = _plot_spectra(artifact.table("spectra"), conditioned=bool(record.steps))
    caption = "Amplitude spectra of a sample of the traces. Noise is what is not coherent from trace to trace."
    blocks: list[Text | Plot | Listing] = [Text(_describe(record)), Plot(spectra, caption)]
    if artifact.has("section"):
        caption = "A section through the middle of the survey."
        if "curvelets" in record.steps:
            caption += " The seismic panels share one scale. Reflectors in what curvelets removed are lost signal."
        blocks.append(Plot(_plot_section(artifact.document("section", SectionPreview)), caption))
    return [Part("Conditioning", blocks)]


def _describe(record: ConditioningRecord) -> str:
    text = f"Dominant frequency {record.dominant_hz:.0f} Hz"
    if record.steps:
        text += f", and {record.dominant_after_hz:.0f} Hz after {', '.join(record.steps)}."
    else:
        text += ". The seismic is used as it came: no conditioning is switched on, or none could be done."
    if record.q:
        text += f" Inverse Q used Q = {record.q:.0f}."
    if record.estimated_q:
        text += f" The estimate of Q is {record.estimated_q:.0f}."
    return text


def _plot_spectra(spectra: pd.DataFrame, *, conditioned: bool) -> Figure:
    figure = Figure(figsize=(11, 3.2), layout="constrained")
    panels = figure.subplots(1, 3, sharex=True, sharey=True)
    amplitudes = spectra.set_index("FREQUENCY").astype(float).clip(lower=1e-30)
    decibels = 20 * np.log10(amplitudes / spectra["BEFORE"].max())
    for axes, (prefix, title) in zip(panels, SPECTRUM_TITLES.items(), strict=True):
        axes.plot(decibels[f"{prefix}BEFORE"], color=INPUT_COLOUR, label="input")
        if conditioned:
            axes.plot(decibels[f"{prefix}AFTER"], color=CONDITIONED_COLOUR, label="conditioned")
        axes.set(title=title, xlabel="Frequency, Hz", xlim=(0, spectra["FREQUENCY"].max()))
        axes.grid(color="#eeeeee")
    if spectra["NOISE"].notna().any():
        panels[0].plot(decibels["NOISE"], color=NOISE_COLOUR, linestyle="--", label="noise in the input")
    panels[0].set(ylabel="dB", ylim=(LOWEST_DB, decibels.max().max() + 3))
    panels[0].legend(fontsize=8, frameon=False)
    return figure


def _plot_section(section: SectionPreview) -> Figure:
    volumes = {name: np.array(section.volumes[name]) for name in TITLES if name in section.volumes}
    columns = len(volumes) if len(volumes) <= 4 else 3
    rows = math.ceil(len(volumes) / columns)
    figure = Figure(figsize=(12, 5 * rows), layout="constrained")
    panels = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False)
    top_ms, base_ms = section.times_ms
    for axes, (name, values) in zip(panels.flat, volumes.items(), strict=False):
        colours, low, high = _colour_scale(name, volumes)
        extent = (0.5, len(values) + 0.5, base_ms, top_ms)
        axes.imshow(values.T, colours, aspect="auto", vmin=low, vmax=high, extent=extent)
        axes.set(title=TITLES[name], xlabel="Trace of the section")
    for axes in panels.flat[len(volumes) :]:
        axes.set_visible(False)
    for axes in panels[:, 0]:
        axes.set_ylabel("Two-way time, ms")
    return figure


def _colour_scale(name: VolumeName, volumes: Mapping[VolumeName, NDArray[Any]]) -> tuple[str, float, float]:
    """The colour map and its limits. An attribute has its own, and the seismic panels share theirs."""
    if name == "rms":
        return "viridis", 0, _clip([volumes[name]])
    if name == "tecva":
        clip = _clip([volumes[name]])
        return "gray", -clip, clip
    clip = _clip([values for volume, values in volumes.items() if volume in ("input", "conditioned")])
    return "RdBu", -clip, clip


def _clip(sections: list[NDArray[Any]]) -> float:
    return float(np.percentile(np.abs(sections), CLIP_PERCENTILE)) or 1.0
