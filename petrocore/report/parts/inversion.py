"""The report's parts on the inversion: its verdict, the blind wells, sections and maps."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.report.parts._impedance_maps import map_plots
from petrocore.report.parts._impedance_sections import AI_LABEL, Sections
from petrocore.store.finished import Finished

_MOST_PANELS = 10


def survey_parts(finished: Finished, survey: str) -> list[Part]:
    inversion, seismic = finished.get("survey", "inversion", survey), finished.get("survey", "seismic", survey)
    if inversion is None or seismic is None:
        return []
    document, maps = inversion.document("inversion"), finished.get("survey", "maps", survey)
    sections = Sections.of(seismic, inversion, maps)
    verdict = _verdict(survey, document)
    blocks: list[Text | Plot | Listing] = [verdict]
    if document["absolute"]:
        scores = inversion.table("scores")
        blocks += [_score_listing(scores), _well_panel(inversion.table("at_wells"), scores, document)]
    parts = [Part("Inversion", [*blocks, *sections.plots()], verdict)]
    if maps and (plots := map_plots(maps, sections)):
        parts.append(Part("Impedance maps", [*plots]))
    return parts


def _verdict(survey: str, document: Mapping[str, Any]) -> Text:
    if not document["absolute"]:
        text = "no accepted tie could be used, so there is only relative impedance, and its polarity is assumed."
        return Text(f"{survey}: {text}", warning=True)
    errors = f"{document['impedance_error']:.1%} against {document['background_error']:.1%}"
    outcome = "beats" if document["beats_background"] else "does not beat"
    if document["blind"]:
        where = f"at blind wells, and is better at {document['wells_bettered']} of {document['scored_wells']}"
    else:
        where = f"at {document['wells'][0]}. That is the only tied well, so the score is not blind"
    text = f"{survey}: the inversion {outcome} the background, with a mean error of {errors} {where}."
    return Text(text, warning=not (document["beats_background"] and document["blind"]))


def _score_listing(scores: pd.DataFrame) -> Listing:
    roles = {"blind": "blind, never fitted to", "left out": "blind, left out in turn", "fitted": "not blind"}
    frame = pd.DataFrame(
        {
            "Well": scores["WELL"],
            "Scored": scores["role"].map(roles),
            "Background error, %": (100 * scores["background_error"]).round(1),
            "Inversion error, %": (100 * scores["impedance_error"]).round(1),
            "Correlation, 8-60 Hz": scores["band_correlation"].round(2),
            "Beats the background": np.where(scores["beats_background"], "yes", "no"),
        }
    )
    return Listing(frame, "Mean relative error against the logged impedance.")


def _well_panel(at_wells: pd.DataFrame, scores: pd.DataFrame, document: Mapping[str, Any]) -> Plot:
    shown = scores.nlargest(_MOST_PANELS, "impedance_error").sort_values("WELL")
    figure = Figure(figsize=(max(1.5 * len(shown) + 1, 5), 7), layout="constrained")
    panels = figure.subplots(1, len(shown), sharex=True, sharey=True, squeeze=False)[0]
    factor = np.exp(document["spread"]["logged"])
    for axes, (_, score) in zip(panels, shown.iterrows(), strict=True):
        well, prefix = at_wells[at_wells["WELL"] == score["WELL"]], "" if score["role"] == "fitted" else "BLIND_"
        times, impedance = well["TWT"], well[f"{prefix}IMPEDANCE"]
        axes.fill_betweenx(
            times, impedance / factor, impedance * factor, color="#D55E00", alpha=0.2, lw=0, label="low to high"
        )
        axes.plot(well["LOGGED"], times, color="black", lw=0.8, label="logged")
        axes.plot(well[f"{prefix}BACKGROUND"], times, color="#0072B2", lw=1.1, ls="--", label="background")
        axes.plot(impedance, times, color="#D55E00", lw=1, label="inverted")
        note = " (not blind)" if score["role"] == "fitted" else ""
        axes.set_title(
            f"{score['WELL']}{note}\n{score['impedance_error']:.1%} / {score['background_error']:.1%}", fontsize=9
        )
        axes.tick_params(labelsize=8)
        axes.locator_params(axis="x", nbins=3)
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("Two-way time (ms)")
    panels[0].invert_yaxis()
    figure.supxlabel(AI_LABEL, fontsize=10)
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False, fontsize=9
    )
    caption = (
        "The well against the result. "
        if not document["blind"]
        else ("Each well against a result whose wavelet, damping and background were made without it. ")
    )
    caption += "Above each: the error of the inversion / of the background alone."
    if len(shown) < len(scores):
        caption += f" These are the {len(shown)} of {len(scores)} wells with the largest errors."
    return Plot(figure, caption)
