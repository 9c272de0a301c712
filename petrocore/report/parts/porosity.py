"""The report's parts on porosity between the wells: its verdict and scores, each interval's model, and geobodies."""

import numpy as np
import pandas as pd

from petrocore.geostats.porosity import PorositySummary
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.report.parts._porosity_maps import Atlas
from petrocore.report.parts._porosity_sections import section_plots
from petrocore.report.parts._porosity_statistics import left_out_plot, statistics_plot
from petrocore.store.finished import Finished

_MOST_BODIES = 25
_FEWEST_INSIDE = 0.65
"""Of the cells of wells left out, between low and high. With fewer, the verdict is shown as a warning."""


def survey_parts(finished: Finished, survey: str) -> list[Part]:
    porosity = finished.get("survey", "porosity", survey)
    seismic = finished.get("survey", "seismic", survey)
    if porosity is None or seismic is None:
        return []
    summary = porosity.document("porosity", PorositySummary)
    atlas = Atlas.of(seismic, porosity, summary)
    intervals = porosity.optional_table("intervals")
    cells = porosity.optional_table("well_cells")
    bodies = porosity.optional_table("geobodies")

    verdict = _verdict(survey, summary, intervals)
    blocks: list[Text | Plot | Listing] = [verdict]
    if intervals is not None:
        blocks.append(_interval_listing(intervals))
    blocks += section_plots(atlas, seismic, cells)
    if porosity.has("scores"):
        blocks.append(_score_listing(porosity.table("scores")))
    parts = [Part("Porosity between the wells", blocks, verdict)]
    if bodies is not None:
        parts.append(Part("Geobodies", [_body_listing(bodies, line=atlas.is_line), atlas.geobodies(bodies)]))
    for name, interval in summary.intervals.items():
        plots = atlas.maps(name) if summary.gridded else []
        if cells is not None and (cells["INTERVAL"] == name).any():
            own_cells = cells[cells["INTERVAL"] == name]
            plots += [statistics_plot(own_cells, interval), *left_out_plot(own_cells, by_layer=summary.gridded)]
        parts.append(Part(f"Porosity: {name}", [*plots]))
    return parts


def _verdict(survey: str, summary: PorositySummary, intervals: pd.DataFrame | None) -> Text:
    unsimulated = [] if intervals is None else list(intervals["INTERVAL"][intervals["method"] == "regression"])
    if intervals is None:
        text = (
            f"{survey}: porosity is only a straight line from impedance (correlation {summary.correlation:.2f}), "
            "since no interval between two horizons could be modelled."
        )
    elif len(unsimulated) == len(intervals):
        text = f"{survey}: porosity is only a straight line from impedance in each interval."
    else:
        text = f"{survey}: porosity is simulated in {summary.realisations} realisations"
        text += f", but is only a line from impedance in {', '.join(unsimulated)}." if unsimulated else "."
    if summary.error is None or summary.inside is None:
        return Text(f"{text} No well could be left out to score it.", warning=True)
    text += f" At wells left out it errs by {100 * summary.error:.1f} porosity units"
    if summary.kriging_error is not None and summary.regression_error is not None:
        text += (
            f" (kriging alone {100 * summary.kriging_error:.1f}, regression alone {100 * summary.regression_error:.1f})"
        )
    text += f", and {summary.inside:.0%} of their cells lie between low and high."
    return Text(text, warning=intervals is None or bool(unsimulated) or summary.inside < _FEWEST_INSIDE)


def _interval_listing(intervals: pd.DataFrame) -> Listing:
    frame = pd.DataFrame(
        {
            "Interval": intervals["INTERVAL"] + " to " + intervals["base"],
            "Method": intervals["method"],
            "Wells": intervals["wells"],
            "Layers": intervals["layers"],
            "Fault blocks": intervals["fault_blocks"],
            "Correlation with impedance": intervals["correlation"].round(2),
            "Mean porosity, %": (100 * intervals["mean"]).round(1),
            "At the wells, %": (100 * intervals["mean_at_wells"]).round(1),
            "Variance over the wells'": intervals["variance_ratio"].round(2),
        }
    )
    return Listing(frame, "The correlation is with an impedance that was inverted without the well.")


def _score_listing(scores: pd.DataFrame) -> Listing:
    errors = {"Result": "error", "Kriging alone": "kriging_error", "Regression alone": "regression_error"}
    frame = scores[["INTERVAL", "WELL", "role", "cells"]].set_axis(["Interval", "Well", "Scored", "Cells"], axis=1)
    frame = frame.assign(**{label: (100 * scores[column]).round(1) for label, column in errors.items()})
    frame["Between low and high, %"] = (100 * scores["inside"]).round().astype(int)
    return Listing(
        frame, "RMS error in porosity units at each well, predicted without it. 80 % should lie in the range."
    )


def _body_listing(bodies: pd.DataFrame, *, line: bool) -> Listing:
    shown = bodies.head(_MOST_BODIES)
    extent, per_extent = ("Length, km", 1e3) if line else ("Area, km²", 1e6)
    unit, per_unit = ("thousand m³ per m", 1e3) if line else ("million m³", 1e6)
    volumes = {"Low": "pore_volume_low_m3", "Middle": "pore_volume_m3", "High": "pore_volume_high_m3"}
    frame = pd.DataFrame(
        {
            "Rank": shown["rank"],
            "Interval": shown["INTERVAL"],
            "Block": shown["fault_block"],
            extent: (shown["area_m2"] / per_extent).round(2),
            "Thickness, m": shown["thickness_m"].round(1),
            "Porosity, %": (100 * shown["porosity"]).round(1),
            **{label: (shown[column] / per_unit).round(2) for label, column in volumes.items()},
            "Crest, ms": shown["top_ms"].round().astype(int),
            "Wells": np.where(shown["drilled"], shown["wells"], "UNDRILLED"),
        }
    )
    caption = f"Low, middle and high are pore volumes in {unit}, whatever fluid fills them."
    if len(shown) < len(bodies):
        caption += f" These are the largest {len(shown)} of {len(bodies)}."
    return Listing(frame, caption)
