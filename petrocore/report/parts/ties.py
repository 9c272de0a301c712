"""The tie panel of each well, and a survey's table of ties."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from petrocore.common.arrays import Floats, Mask
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.seismic.wavelets import field_wavelet, wavelet_times
from petrocore.store.finished import Finished

SEISMIC, SYNTHETIC, PREDICTED, FAINT = "#222222", "#0072B2", "#E69F00", "#999999"
LISTED = [
    "WELL", "accepted", "correlation", "chance", "shift_ms", "phase_deg", "velocity_change", "top_ms", "base_ms",
    "wavelet", "start", "predicted_sonic", "predicted_density",
]  # fmt: skip


def well_parts(finished: Finished, well: str) -> list[Part]:
    artifact = finished.get("well", "tie", well)
    if artifact is None or not artifact.has("ties"):
        return []
    at_well, panels, wavelets = artifact.table("at_well"), artifact.document("panels"), artifact.document("wavelets")
    parts = []
    for _, tie in artifact.table("ties").iterrows():
        survey = tie["SURVEY"]
        verdict = Text(f"{'Accepted' if tie['accepted'] else 'Rejected'}: {tie['reason']}.", not tie["accepted"])
        figure = _panel(tie, at_well[at_well["SURVEY"] == survey], panels[survey], wavelets[survey])
        caption = (
            f"Started from the {tie['start']}. Shift {tie['shift_ms']:+.1f} ms, phase {tie['phase_deg']:+.0f}° "
            f"({tie['polarity']} polarity), velocities changed by at most {tie['velocity_change']:.1%}. Of the window, "
            f"{tie['predicted_sonic']:.0%} has no measured sonic and {tie['predicted_density']:.0%} no measured "
            "density (orange). Grey times lie outside the window. Peaks are filled; diamonds are horizons."
        )
        parts.append(Part(f"Tie to {survey}", [verdict, Plot(figure, caption)]))
    return parts


def survey_parts(finished: Finished, survey: str) -> list[Part]:
    rows, wavelets = [], {}
    for well, artifact in finished.each("well", "tie").items():
        ties = artifact.table("ties") if artifact.has("ties") else None
        if ties is not None and len(tie := ties[ties["SURVEY"] == survey]):
            rows.append(tie.assign(WELL=well))
            if tie["accepted"].iloc[0]:
                wavelets[well] = artifact.document("wavelets")[survey]
    if not rows:
        if finished.get("survey", "conditioning", survey) is None:
            return []
        verdict = Text(f"No well could be tied to {survey}, so only relative impedance can be had.", warning=True)
        return [Part("Well ties", [Text("The tie stage of each well says why.")], verdict)]
    table = pd.concat(rows, ignore_index=True)
    accepted = table[table["accepted"]]
    caption = "Chance is the 99th percentile of the same search on phase-randomised traces."
    blocks: list[Text | Plot | Listing] = [Listing(table[LISTED].round(2), caption)]
    if accepted.empty:
        verdict = Text(f"No tie to {survey} is accepted, of {len(table)}: only relative impedance can be had.", True)
        return [Part("Well ties", blocks, verdict)]
    _, agree = field_wavelet([np.array(wavelet["samples"]) for wavelet in wavelets.values()])
    forced = int((accepted["correlation"] <= accepted["chance"]).sum())
    low, high = (f"{value:.2f}" for value in accepted["correlation"].agg(["min", "max"]))
    text = f"Ties to {survey}: {len(accepted)} of {len(table)} accepted, correlation {low}"
    text += f" to {high}" * (high != low) + "."
    text += f" {forced} accepted by the settings without beating chance." * bool(forced)
    text += " Their phases disagree." * (not agree)
    blocks.append(Plot(_wavelets(wavelets), "The wavelets of the accepted ties, each scaled to its own peak."))
    return [Part("Well ties", blocks, Text(text, warning=bool(forced) or not agree))]


def _panel(tie: "pd.Series[Any]", at_well: pd.DataFrame, panel: dict[str, Any], wavelet: dict[str, Any]) -> Figure:
    figure = Figure(figsize=(13, 8), layout="constrained")
    grid = figure.add_gridspec(1, 2, width_ratios=(4, 1))
    left, right = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    tracks = left.subplots(1, 7, sharey=True, width_ratios=(1, 1, 1, 1, 1.1, 2.1, 1.3))
    velocity, density, impedance, drift, synthetic, seismic, both = tracks
    margin = max(0.06 * (tie["base_ms"] - tie["top_ms"]), 30)
    top, base = tie["top_ms"] - margin, tie["base_ms"] + margin
    shown = at_well["TWT"].between(top, base).to_numpy()
    inside = at_well["TWT"].between(tie["top_ms"], tie["base_ms"]).to_numpy()
    times, made, real = (at_well[name].to_numpy() for name in ("TWT", "SYNTHETIC", "SEISMIC"))

    fine = np.array(panel["log_ms"])
    logged = np.isfinite(np.interp(fine, times, at_well["AI"])) & (fine >= top) & (fine <= base)
    for axes, name, flag, label in (
        (velocity, "velocity", "sonic_measured", "Vp, m/s"),
        (density, "density", "density_measured", "Density, g/cm³"),
    ):
        _log(axes, np.where(logged, panel[name], np.nan), fine, np.array(panel[flag], bool), label)
    measured = at_well["MEASURED"].to_numpy() > 0.5
    _log(impedance, np.where(shown, at_well["AI"] / 1000, np.nan), times, measured, "AI, km/s × g/cm³")
    _drift(drift, panel, top, base)

    scale = 1 / max(np.percentile(np.abs(real[inside]), 98), 1e-30)
    for place in range(-2, 3):
        _wiggle(synthetic, place, made[shown] * scale, times[shown], SYNTHETIC)
    beside = panel["beside"] if len(panel["beside"]) > 1 else dict.fromkeys(range(-4, 5), real)
    for offset, trace in beside.items():
        _wiggle(seismic, int(offset), np.array(trace)[shown] * scale, times[shown], FAINT if int(offset) else SEISMIC)
    for trace, colour in ((real, SEISMIC), (made, SYNTHETIC)):
        both.plot(*_smooth(trace[shown], times[shown]), color=colour, linewidth=0.9)
    synthetic.set(title="Synthetic", xticks=[])
    seismic.set(title="Seismic about the well" if len(panel["beside"]) > 1 else "Seismic, repeated", xticks=[])
    both.set(title="Both", xticks=[])

    velocity.set(ylim=(base, top), ylabel="Two-way time, ms")
    tops = [(name, time) for name, time in panel["tops"] if top < time < base]
    for axes in tracks:
        axes.title.set_fontsize(9)
        axes.tick_params(labelsize=8)
        for start, end in ((top, tie["top_ms"]), (tie["base_ms"], base)):
            axes.axhspan(start, end, color="#000000", alpha=0.07, linewidth=0)
        axes.hlines([time for _, time in tops], 0, 1, "#009E73", linewidth=0.6, transform=axes.get_yaxis_transform())
    labels: dict[float, str] = {}
    for name, time in tops:
        if time - max(labels, default=-np.inf) > (base - top) / 70:  # Closer labels would overprint.
            labels[time] = name[:22]
    both.secondary_yaxis("right").set_ticks(list(labels), list(labels.values()), fontsize=7, parse_math=False)
    for _, time in panel["horizons"]:
        seismic.plot(0, time, "D", color="#D55E00", markersize=4)

    shape, spectrum, chance = right.subplots(3, 1)
    _draw_wavelet(shape, spectrum, wavelet, SYNTHETIC, "wavelet")
    for trace, colour, label in ((real, SEISMIC, "seismic"), (made, PREDICTED, "synthetic")):
        spectrum.plot(*_spectrum(trace[inside], wavelet["interval_ms"]), color=colour, linewidth=0.6, label=label)
    spectrum.legend(fontsize=7, frameon=False)
    shape.set_title(f"Wavelet: {tie['wavelet'].replace('_', ' ')}, {tie['phase_deg']:+.0f}°")
    chance.hist(panel["trials"], np.linspace(0, 1, 51), color=FAINT)
    chance.axvline(tie["chance"], color=SEISMIC, linestyle="--", label=f"chance {tie['chance']:.2f}")
    chance.axvline(tie["correlation"], color=SYNTHETIC, label=f"this tie {tie['correlation']:.2f}")
    chance.set(title="Phase-randomised traces", xlabel="Correlation", yticks=[], xlim=(0, 1))
    chance.set_ylim(top=1.3 * chance.get_ylim()[1])
    chance.legend(fontsize=7, loc="upper left")
    for axes in (shape, spectrum, chance):
        axes.title.set_fontsize(9)
        axes.tick_params(labelsize=8)
    return figure


def _log(axes: Axes, values: Floats, times: Floats, measured: Mask, label: str) -> None:
    beside_predicted = np.convolve(~measured, np.ones(3), "same") > 0
    axes.plot(np.where(beside_predicted, values, np.nan), times, color=PREDICTED, linewidth=0.7)
    axes.plot(np.where(measured, values, np.nan), times, color=SEISMIC, linewidth=0.7)
    axes.set_title(label)
    axes.locator_params(axis="x", nbins=3)


def _drift(axes: Axes, panel: dict[str, Any], top: float, base: float) -> None:
    if drift := panel["drift"]:
        times, measured, applied = (np.array(drift[key], float) for key in ("ms", "measured", "applied"))
        near, line = (times >= top) & (times <= base), np.linspace(top, base, 200)
        axes.plot(measured[near], times[near], ".", color=SEISMIC, markersize=3)
        axes.plot(np.interp(line, times, applied), line, color=SEISMIC, linewidth=0.7, label="drift")
    lags = np.pad(panel["lags_ms"], 1, "edge")
    axes.plot(lags, [top, *panel["knots_ms"], base], color=SYNTHETIC, label="shift")
    axes.axvline(0, color=FAINT, linewidth=0.5)
    axes.set_title("Correction, ms")
    axes.legend(fontsize=7, loc="upper left", handlelength=1)


def _smooth(trace: Floats, times: Floats) -> tuple[Floats, Floats]:
    from scipy.interpolate import CubicSpline

    fine = np.linspace(times[0], times[-1], min(4 * len(times), 1600))
    return CubicSpline(times, trace)(fine), fine


def _wiggle(axes: Axes, place: int, trace: Floats, times: Floats, colour: str) -> None:
    values, fine = _smooth(trace, times)
    values = place + values.clip(-1.5, 1.5)
    axes.plot(values, fine, color=colour, linewidth=0.5)
    axes.fill_betweenx(fine, place, np.maximum(values, place), color=colour, linewidth=0)


def _spectrum(values: Floats, interval_ms: float, *, tapered: bool = True) -> tuple[Floats, Floats]:
    size = max(len(values), 512)
    amplitude = np.abs(np.fft.rfft(values * (np.hanning(len(values)) if tapered else 1), size))
    return np.fft.rfftfreq(size, interval_ms / 1000).astype(float), amplitude / max(amplitude.max(), 1e-30)


def _draw_wavelet(shape: Axes, spectrum: Axes, wavelet: dict[str, Any], colour: str | None, label: str) -> None:
    samples, interval = np.array(wavelet["samples"]), wavelet["interval_ms"]
    values, times = _smooth(samples / np.abs(samples).max(), wavelet_times((len(samples) - 1) * interval, interval))
    shape.plot(times, values, color=colour)
    shape.grid(color="#eeeeee")
    shape.set_xlabel("Time, ms")
    frequencies, amplitude = _spectrum(samples, interval, tapered=False)
    spectrum.plot(frequencies, amplitude, color=colour, label=label)
    highest = min(1.3 * frequencies[amplitude > 0.05][-1], frequencies[-1])
    spectrum.set(title="Amplitude spectrum", xlabel="Frequency, Hz", xlim=(0, highest))


def _wavelets(wavelets: dict[str, Any]) -> Figure:
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    shape, spectrum = figure.subplots(1, 2)
    for well, wavelet in wavelets.items():
        _draw_wavelet(shape, spectrum, wavelet, None, f"{well}, {wavelet['phase_deg']:+.0f}°".replace("$", r"\$"))
    shape.set_title("Wavelets")
    if len(wavelets) <= 10:
        spectrum.legend(fontsize=7, frameon=False)
    return figure
