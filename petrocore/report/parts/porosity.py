"""The report's parts on porosity between the wells: its verdict and scores, each interval's model, and geobodies."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.report.parts._porosity_maps import Atlas
from petrocore.report.parts._porosity_statistics import left_out_plot, statistics_plot
from petrocore.store.finished import Finished

_MOST_BODIES = 25


def survey_parts(finished: Finished, survey: str) -> list[Part]:
    porosity, seismic = finished.get("survey", "porosity", survey), finished.get("survey", "seismic", survey)
    if porosity is None or seismic is None:
        return []
    document, atlas = porosity.document("porosity"), Atlas.of(seismic, porosity)
    intervals = porosity.table("intervals") if document["gridded"] else None
    cells = porosity.table("well_cells") if porosity.has("well_cells") else pd.DataFrame({"INTERVAL": []})
    verdict = _verdict(survey, document, intervals)
    blocks: list[Text | Plot | Listing] = [verdict]
    if intervals is not None:
        blocks.append(_interval_listing(intervals))
    blocks += atlas.sections()
    if porosity.has("scores"):
        blocks.append(_score_listing(porosity.table("scores")))
    parts = [Part("Porosity between the wells", blocks, verdict)]
    if porosity.has("geobodies"):
        bodies = porosity.table("geobodies")
        parts.append(Part("Geobodies", [_body_listing(bodies, line=atlas.is_line), *atlas.geobodies(bodies)]))
    for name, about in document["intervals"].items():
        own = cells[cells["INTERVAL"] == name]
        plots = atlas.maps(name) if document["gridded"] else []
        if len(own):
            plots += [statistics_plot(own, about), *left_out_plot(own, by_layer=document["gridded"])]
        parts.append(Part(f"Porosity: {name}", [*plots]))
    return parts


def _verdict(survey: str, document: Mapping[str, Any], intervals: pd.DataFrame | None) -> Text:
    plain = [] if intervals is None else list(intervals["INTERVAL"][intervals["method"] == "regression"])
    if intervals is None:
        text = (
            f"{survey}: porosity is only a straight line from impedance (correlation {document['correlation']:.2f}), "
            "since no interval between two horizons could be modelled."
        )
    elif len(plain) == len(intervals):
        text = f"{survey}: porosity is only a straight line from impedance in each interval."
    else:
        text = f"{survey}: porosity is simulated in {document['realisations']} realisations"
        text += f", but is only a line from impedance in {', '.join(plain)}." if plain else "."
    if document["error"] is None:
        return Text(f"{text} No well could be left out to score it.", warning=True)
    text += f" At wells left out it errs by {100 * document['error']:.1f} porosity units"
    if document["kriging_error"] is not None:
        kriging, regression = (100 * document[f"{method}_error"] for method in ("kriging", "regression"))
        text += f" (kriging alone {kriging:.1f}, regression alone {regression:.1f})"
    text += f", and {document['inside']:.0%} of their cells lie between low and high."
    return Text(text, warning=intervals is None or bool(plain) or document["inside"] < 0.65)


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
    (extent, per_extent), (unit, per_unit) = (
        (("Length, km", 1e3), ("thousand m³ per m", 1e3)) if line else (("Area, km²", 1e6), ("million m³", 1e6))
    )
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
