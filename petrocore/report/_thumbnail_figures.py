"""The drawing of the thumbnails. Each is returned as a PNG's data: address."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.common.curves import MEASURED
from petrocore.formats.segy import open_segy
from petrocore.report._pages import Artifacts
from petrocore.report._png import png_address
from petrocore.seismic.inversion import InversionSummary
from petrocore.store.artifact import RESULTS, Artifact

_DOTS_PER_INCH = 80
_MOST_TRACES = 400
_MARGIN_M = 30.0
_LONGEST_NAME = 24
_USUAL_CURVES = ("GR", "RT", "RHOB", "PHIE", "SW")
_MOST_OTHER_CURVES = 3
_SCALES = {"RT": (0.2, 2000), "RHOB": (1.95, 2.95), "PHIE": (0.5, 0), "SW": (1, 0), "DT": (140, 40)}
_COLOURS = {"GR": "#007A3D", "RT": "#111111", "RHOB": "#C8102E", "PHIE": "#111111"}
_BLUE = "#0072B2"
_PAY_GREEN = "#009E73"


def pay_thumbnail(pay: Mapping[str, float]) -> str:
    figure = Figure(figsize=(6, 0.8 + 0.22 * len(pay)), layout="constrained")
    axes = figure.subplots()
    bars = axes.barh(range(len(pay)), list(pay.values()), color=_PAY_GREEN)
    axes.bar_label(bars, fmt="%.1f", padding=2)
    axes.set_yticks(range(len(pay)), [name[:_LONGEST_NAME] for name in pay], parse_math=False)
    axes.set(xlabel="Vertical pay, m", ylim=(len(pay) - 0.5, -0.5))
    axes.margins(x=0.12)
    return png_address(figure, _DOTS_PER_INCH)


def logs_thumbnail(artifacts: Artifacts) -> str:
    logs = _logs_about_pay(artifacts)
    curves = [name for name in logs.select_dtypes(float).columns if name != "MD" and logs[name].notna().any()]
    names = [name for name in _USUAL_CURVES if name in curves] or curves[:_MOST_OTHER_CURVES]
    figure = Figure(figsize=(6, 4.5), layout="constrained")
    tracks = figure.subplots(1, max(len(names), 1), sharey=True, squeeze=False)[0]
    for axes, name in zip(tracks, names, strict=False):
        axes.plot(logs[name], logs["MD"], color=_COLOURS.get(name, _BLUE), linewidth=0.5)
        axes.set(xscale="log" if name == "RT" else "linear", xlim=_SCALES.get(name))
        axes.set_title(f"{name}, {MEASURED[name].unit}" if name in MEASURED else name, fontsize=9)
        axes.tick_params(labelsize=7)
        if name == "SW" and "PAY" in logs:
            axes.fill_betweenx(logs["MD"], 1, logs["SW"], where=logs["PAY"] == 1, color=_PAY_GREEN, linewidth=0)
    tracks[0].set_ylabel("MD, m")
    tracks[0].margins(y=0)
    tracks[0].invert_yaxis()
    return png_address(figure, _DOTS_PER_INCH)


def _logs_about_pay(artifacts: Artifacts) -> pd.DataFrame:
    """The whole well, where it has no pay."""
    logs = artifacts.get("qc", artifacts["ingest"]).table("logs")
    for stage, columns in (("petrophysics", ["PHIE", "SW"]), ("pay", ["PAY"])):
        if stage in artifacts and artifacts[stage].has("logs"):
            logs = pd.concat([logs, artifacts[stage].table("logs", columns)], axis=1)
    if "PAY" not in logs or not (logs["PAY"] == 1).any():
        return logs
    pay_md = logs["MD"][logs["PAY"] == 1]
    return logs[logs["MD"].between(pay_md.min() - _MARGIN_M, pay_md.max() + _MARGIN_M)]


def impedance_thumbnail(inversion: Artifact, seismic: Artifact) -> str:
    """The middle row of a cube, the whole of a line, or the one trace."""
    absolute = inversion.document("inversion", InversionSummary).absolute
    volume = open_segy(inversion.folder / RESULTS / ("impedance.sgy" if absolute else "relative_impedance.sgy"))
    label = "Impedance, m/s × g/cm³" if absolute else "Relative impedance"
    traces = seismic.table("traces", ["TRACE", "ROW", "COLUMN"])
    middle_row = np.sort(traces["ROW"])[len(traces) // 2]
    section = traces[traces["ROW"] == middle_row].sort_values("COLUMN")["TRACE"].to_numpy()
    thinning = -(-len(section) // _MOST_TRACES)
    values = np.ma.masked_equal(volume.read(section[::thinning]), 0)
    times = volume.times_ms

    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    if len(values) == 1:
        axes.plot(values[0], times, color=_BLUE, linewidth=0.8)
        axes.set(xlabel=label, ylim=(times[-1], times[0]))
    else:
        low, high = np.percentile(values.compressed(), [1, 99]) if values.count() else (0, 1)
        image = axes.imshow(values.T, aspect="auto", extent=(0, len(section), times[-1], times[0]), vmin=low, vmax=high)
        figure.colorbar(image, label=label)
        axes.set_xlabel("Trace along the section")
    axes.set_ylabel("Two-way time, ms")
    return png_address(figure, _DOTS_PER_INCH)
