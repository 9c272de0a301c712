"""A survey's spectra before and after conditioning, and a section of what was removed."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.finished import Finished

TITLES = {
    "input": "Input",
    "conditioned": "Conditioned",
    "noise": "Removed by curvelets",
    "removed": "Input less conditioned",
    "rms": "RMS amplitude",
    "tecva": "TecVA",
}
BEFORE, AFTER, NOISE = "#222222", "#0072B2", "#E69F00"


def survey_parts(finished: Finished, survey: str) -> list[Part]:
    artifact = finished.get("survey", "conditioning", survey)
    if artifact is None:
        return []
    document = artifact.document("conditioning")
    steps = document["steps"]
    text = f"Dominant frequency {document['dominant_hz']:.0f} Hz"
    if steps:
        text += f", and {document['dominant_after_hz']:.0f} Hz after {', '.join(steps)}."
    else:
        text += ". The seismic is used as it came: no conditioning is switched on, or none could be done."
    text += f" Inverse Q used Q = {document['q']:.0f}." if document["q"] else ""
    text += f" The estimate of Q is {document['estimated_q']:.0f}." if document["estimated_q"] else ""
    caption = "Amplitude spectra of a sample of the traces. Noise is what is not coherent from trace to trace."
    blocks: list[Text | Plot | Listing] = [Text(text), Plot(_spectra(artifact.table("spectra"), bool(steps)), caption)]
    if artifact.has("section"):
        caption = "A section through the middle of the survey."
        caption += " The seismic panels share one scale. Reflectors in what curvelets removed are lost signal." * (
            "curvelets" in steps
        )
        blocks.append(Plot(_section(artifact.document("section")), caption))
    return [Part("Conditioning", blocks)]


def _spectra(spectra: pd.DataFrame, conditioned: bool) -> Figure:
    figure = Figure(figsize=(11, 3.2), layout="constrained")
    panels = figure.subplots(1, 3, sharex=True, sharey=True)
    decibels = 20 * np.log10(spectra.set_index("FREQUENCY").astype(float).clip(lower=1e-30) / spectra["BEFORE"].max())
    for axes, prefix, title in zip(
        panels, ("", "UPPER_", "LOWER_"), ("Window", "Upper half", "Lower half"), strict=True
    ):
        axes.plot(decibels[f"{prefix}BEFORE"], color=BEFORE, label="input")
        if conditioned:
            axes.plot(decibels[f"{prefix}AFTER"], color=AFTER, label="conditioned")
        axes.set(title=title, xlabel="Frequency, Hz", xlim=(0, spectra["FREQUENCY"].max()))
        axes.grid(color="#eeeeee")
    if spectra["NOISE"].notna().any():
        panels[0].plot(decibels["NOISE"], color=NOISE, linestyle="--", label="noise in the input")
    panels[0].set(ylabel="dB", ylim=(-60, decibels.max().max() + 3))
    panels[0].legend(fontsize=8, frameon=False)
    return figure


def _section(section: dict[str, Any]) -> Figure:
    volumes = {name: np.array(section["volumes"][name]) for name in TITLES if name in section["volumes"]}
    columns = len(volumes) if len(volumes) <= 4 else 3
    rows = -(-len(volumes) // columns)
    figure = Figure(figsize=(12, 5 * rows), layout="constrained")
    panels = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False)
    top, base = section["times_ms"]
    for axes, (name, values) in zip(panels.flat, volumes.items(), strict=False):
        attribute = name in ("rms", "tecva")
        scaled_to = values if attribute else [volumes[each] for each in ("input", "conditioned") if each in volumes]
        clip = float(np.percentile(np.abs(scaled_to), 99)) or 1.0
        colours, low = {"rms": ("viridis", 0), "tecva": ("gray", -clip)}.get(name, ("RdBu", -clip))
        axes.imshow(values.T, colours, aspect="auto", vmin=low, vmax=clip, extent=(0.5, len(values) + 0.5, base, top))
        axes.set(title=TITLES[name], xlabel="Trace of the section")
    for axes in panels.flat[len(volumes) :]:
        axes.set_visible(False)
    for axes in panels[:, 0]:
        axes.set_ylabel("Two-way time, ms")
    return figure
