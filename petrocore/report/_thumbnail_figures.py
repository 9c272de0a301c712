"""The drawing of the thumbnails."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.common.curves import MEASURED
from petrocore.formats.segy import open_segy
from petrocore.report._sections import guarded, png_address
from petrocore.report.thumbnails import Subjects
from petrocore.store.artifact import Artifact

_DOTS_PER_INCH = 80
_MOST_TRACES = 400
_MARGIN_M = 30.0
_SCALES = {"RT": (0.2, 2000), "RHOB": (1.95, 2.95), "PHIE": (0.5, 0), "SW": (1, 0), "DT": (140, 40)}
_COLOURS = {"GR": "#007A3D", "RT": "#111111", "RHOB": "#C8102E", "PHIE": "#111111"}


def draw_thumbnails(subjects: Subjects) -> tuple[list[tuple[str, str]], list[str]]:
    """Titles with their images, and the faults met."""
    images, problems = [], list[str]()
    if subjects.pay:
        with guarded("the thumbnail of the pay", problems):
            images.append(("Pay by well", png_address(_pay(subjects.pay), _DOTS_PER_INCH)))
    if subjects.well:
        with guarded("the thumbnail of the logs", problems):
            images.append((f"Logs of {subjects.well}", png_address(_logs(subjects.well_artifacts), _DOTS_PER_INCH)))
    if subjects.inversion and subjects.seismic:
        with guarded("the thumbnail of the impedance", problems):
            figure = _impedance(subjects.inversion, subjects.seismic)
            images.append((f"Impedance of {subjects.survey}", png_address(figure, _DOTS_PER_INCH)))
    return images, problems


def _pay(pay: Mapping[str, float]) -> Figure:
    figure = Figure(figsize=(6, 0.8 + 0.22 * len(pay)), layout="constrained")
    axes = figure.subplots()
    axes.bar_label(axes.barh(range(len(pay)), list(pay.values()), color="#009E73"), fmt="%.1f", padding=2)
    axes.set_yticks(range(len(pay)), [name[:24] for name in pay], parse_math=False)
    axes.set(xlabel="Vertical pay, m", ylim=(len(pay) - 0.5, -0.5))
    axes.margins(x=0.12)
    return figure


def _logs(artifacts: Mapping[str, Artifact]) -> Figure:
    """About the pay, where there is any."""
    logs = artifacts.get("qc", artifacts["ingest"]).table("logs")
    for stage, columns in (("petrophysics", ["PHIE", "SW"]), ("pay", ["PAY"])):
        if stage in artifacts and artifacts[stage].has("logs"):
            logs = pd.concat([logs, artifacts[stage].table("logs", columns)], axis=1)
    if "PAY" in logs and len(paying := logs["MD"][logs["PAY"] == 1]):
        logs = logs[logs["MD"].between(paying.min() - _MARGIN_M, paying.max() + _MARGIN_M)]
    curves = [name for name in logs.select_dtypes(float).columns if name != "MD" and logs[name].notna().any()]
    names = [name for name in ("GR", "RT", "RHOB", "PHIE", "SW") if name in curves] or curves[:3]
    figure = Figure(figsize=(6, 4.5), layout="constrained")
    tracks = figure.subplots(1, max(len(names), 1), sharey=True, squeeze=False)[0]
    for axes, name in zip(tracks, names, strict=False):
        axes.plot(logs[name], logs["MD"], color=_COLOURS.get(name, "#0072B2"), linewidth=0.5)
        axes.set(xscale="log" if name == "RT" else "linear", xlim=_SCALES.get(name))
        axes.set_title(f"{name}, {MEASURED[name].unit}" if name in MEASURED else name, fontsize=9)
        axes.tick_params(labelsize=7)
        if name == "SW" and "PAY" in logs:
            axes.fill_betweenx(logs["MD"], 1, logs["SW"], where=logs["PAY"] == 1, color="#009E73", linewidth=0)
    tracks[0].set_ylabel("MD, m")
    tracks[0].margins(y=0)
    tracks[0].invert_yaxis()
    return figure


def _impedance(inversion: Artifact, seismic: Artifact) -> Figure:
    """The middle row of a cube, the whole of a line, or the one trace."""
    absolute = inversion.document("inversion")["absolute"]
    volume = open_segy(inversion.folder / "results" / f"{'' if absolute else 'relative_'}impedance.sgy")
    traces = seismic.table("traces", ["TRACE", "ROW", "COLUMN"])
    row = traces[traces["ROW"] == np.sort(traces["ROW"])[len(traces) // 2]].sort_values("COLUMN")
    values = np.ma.masked_equal(volume.read(row["TRACE"].to_numpy()[:: -(-len(row) // _MOST_TRACES)]), 0)
    label, times = "Impedance, m/s × g/cm³" if absolute else "Relative impedance", volume.times_ms
    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    if len(values) == 1:
        axes.plot(values[0], times, color="#0072B2", linewidth=0.8)
        axes.set(xlabel=label, ylim=(times[-1], times[0]))
    else:
        low, high = np.percentile(values.compressed(), [1, 99]) if values.count() else (0, 1)
        image = axes.imshow(values.T, aspect="auto", extent=(0, len(row), times[-1], times[0]), vmin=low, vmax=high)
        figure.colorbar(image, label=label)
        axes.set_xlabel("Trace along the section")
    axes.set_ylabel("Two-way time, ms")
    return figure
