"""The report's parts on the inversion: its verdict, the blind wells, sections and maps."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.report.parts._impedance_maps import map_plots
from petrocore.report.parts._impedance_sections import AI_LABEL, TIME_LABEL, Sections
from petrocore.report.parts._impedance_survey import InvertedSurvey
from petrocore.seismic.inversion import InversionSummary, Spread, WellRole, scored_columns
from petrocore.store.finished import Finished

_MOST_PANELS = 10
_BACKGROUND = "#0072B2"
_INVERTED = "#D55E00"
_HOW_SCORED = {
    WellRole.BLIND: "blind, never fitted to",
    WellRole.LEFT_OUT: "blind, left out in turn",
    WellRole.FITTED: "not blind",
}


def survey_parts(finished: Finished, survey: str) -> list[Part]:
    inversion = finished.get("survey", "inversion", survey)
    seismic = finished.get("survey", "seismic", survey)
    if inversion is None or seismic is None:
        return []
    summary = inversion.document("inversion", InversionSummary)
    maps = finished.get("survey", "maps", survey)
    inverted = InvertedSurvey.of(seismic, inversion, maps)
    verdict = _verdict(survey, summary)
    blocks: list[Text | Plot | Listing] = [verdict]
    if summary.spread:
        scores = inversion.table("scores")
        blocks.append(_score_listing(scores))
        blocks.append(_well_panel(inversion.table("at_wells"), scores, summary.spread, blind=summary.blind))
    parts = [Part("Inversion", [*blocks, *Sections(inversion, inverted).plots()], verdict)]
    plots = map_plots(maps, inverted) if maps else []
    if plots:
        parts.append(Part("Impedance maps", [*plots]))
    return parts


def _verdict(survey: str, summary: InversionSummary) -> Text:
    if not summary.absolute:
        text = "no accepted tie could be used, so there is only relative impedance, and its polarity is assumed."
        return Text(f"{survey}: {text}", warning=True)
    errors = f"{summary.impedance_error:.1%} against {summary.background_error:.1%}"
    outcome = "beats" if summary.beats_background else "does not beat"
    if summary.blind:
        where = f"at blind wells, and is better at {summary.wells_bettered} of {summary.scored_wells}"
    else:
        where = f"at {summary.wells[0]}. That is the only tied well, so the score is not blind"
    text = f"{survey}: the inversion {outcome} the background, with a mean error of {errors} {where}."
    return Text(text, warning=not (summary.beats_background and summary.blind))


def _score_listing(scores: pd.DataFrame) -> Listing:
    frame = pd.DataFrame(
        {
            "Well": scores["WELL"],
            "Scored": scores["role"].map(_HOW_SCORED),
            "Background error, %": (100 * scores["background_error"]).round(1),
            "Inversion error, %": (100 * scores["impedance_error"]).round(1),
            "Correlation, 8-60 Hz": scores["band_correlation"].round(2),
            "Beats the background": np.where(scores["beats_background"], "yes", "no"),
        }
    )
    return Listing(frame, "Mean relative error against the logged impedance.")


def _well_panel(at_wells: pd.DataFrame, scores: pd.DataFrame, spread: Spread, *, blind: bool) -> Plot:
    shown = scores.nlargest(_MOST_PANELS, "impedance_error").sort_values("WELL")
    figure = Figure(figsize=(max(1.5 * len(shown) + 1, 5), 7), layout="constrained")
    panels = figure.subplots(1, len(shown), sharex=True, sharey=True, squeeze=False)[0]
    factor = np.exp(spread.logged)
    for axes, (_, score) in zip(panels, shown.iterrows(), strict=True):
        well = at_wells[at_wells["WELL"] == score["WELL"]]
        times = well["TWT"]
        background, impedance = (well[column] for column in scored_columns(score["role"]))
        axes.fill_betweenx(
            times, impedance / factor, impedance * factor, color=_INVERTED, alpha=0.2, lw=0, label="low to high"
        )
        axes.plot(well["LOGGED"], times, color="black", lw=0.8, label="logged")
        axes.plot(background, times, color=_BACKGROUND, lw=1.1, ls="--", label="background")
        axes.plot(impedance, times, color=_INVERTED, lw=1, label="inverted")
        note = " (not blind)" if score["role"] == WellRole.FITTED else ""
        axes.set_title(
            f"{score['WELL']}{note}\n{score['impedance_error']:.1%} / {score['background_error']:.1%}", fontsize=9
        )
        axes.tick_params(labelsize=8)
        axes.locator_params(axis="x", nbins=3)
        axes.grid(alpha=0.3)
    panels[0].set_ylabel(TIME_LABEL)
    panels[0].invert_yaxis()
    figure.supxlabel(AI_LABEL, fontsize=10)
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False, fontsize=9
    )
    if blind:
        caption = "Each well against a result whose wavelet, damping and background were made without it. "
    else:
        caption = "The well against the result. "
    caption += "Above each: the error of the inversion / of the background alone."
    if len(shown) < len(scores):
        caption += f" These are the {len(shown)} of {len(scores)} wells with the largest errors."
    return Plot(figure, caption)
