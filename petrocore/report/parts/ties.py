"""The tie panel of each well, and a survey's table of ties."""

import numpy as np
import pandas as pd

from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.report.parts._tie_panel import tie_figure
from petrocore.report.parts._wavelet_plots import wavelets_figure
from petrocore.seismic import field_wavelet
from petrocore.seismic.ties import TiedWavelet, TiePanel
from petrocore.store.finished import Finished

LISTED = [
    "WELL", "accepted", "correlation", "chance", "shift_ms", "phase_deg", "velocity_change", "top_ms", "base_ms",
    "wavelet", "start", "predicted_sonic", "predicted_density",
]  # fmt: skip


def well_parts(finished: Finished, well: str) -> list[Part]:
    artifact = finished.get("well", "tie", well)
    if artifact is None or not artifact.has("ties"):
        return []
    at_well = artifact.table("at_well")
    panels = artifact.document("panels", dict[str, TiePanel])
    wavelets = artifact.document("wavelets", dict[str, TiedWavelet])
    parts = []
    for _, tie in artifact.table("ties").iterrows():
        survey = tie["SURVEY"]
        verdict = Text(f"{'Accepted' if tie['accepted'] else 'Rejected'}: {tie['reason']}.", not tie["accepted"])
        figure = tie_figure(tie, at_well[at_well["SURVEY"] == survey], panels[survey], wavelets[survey])
        caption = (
            f"Started from the {tie['start']}. Shift {tie['shift_ms']:+.1f} ms, phase {tie['phase_deg']:+.0f}° "
            f"({tie['polarity']} polarity), velocities changed by at most {tie['velocity_change']:.1%}. Of the window, "
            f"{tie['predicted_sonic']:.0%} has no measured sonic and {tie['predicted_density']:.0%} no measured "
            "density (orange). Grey times lie outside the window. Peaks are filled; diamonds are horizons."
        )
        parts.append(Part(f"Tie to {survey}", [verdict, Plot(figure, caption)]))
    return parts


def survey_parts(finished: Finished, survey: str) -> list[Part]:
    rows = []
    accepted_wavelets = {}
    for well, artifact in finished.each("well", "tie").items():
        ties = artifact.optional_table("ties")
        if ties is None or survey not in set(ties["SURVEY"]):
            continue
        tie = ties[ties["SURVEY"] == survey]
        rows.append(tie.assign(WELL=well))
        if tie["accepted"].iloc[0]:
            accepted_wavelets[well] = artifact.document("wavelets", dict[str, TiedWavelet])[survey]
    if not rows:
        if finished.get("survey", "conditioning", survey) is None:
            return []
        verdict = Text(f"No well could be tied to {survey}, so only relative impedance can be had.", warning=True)
        return [Part("Well ties", [Text("The tie stage of each well says why.")], verdict)]

    table = pd.concat(rows, ignore_index=True)
    caption = "Chance is the 99th percentile of the same search on phase-randomised traces."
    listing = Listing(table[LISTED].round(2), caption)
    if not accepted_wavelets:
        text = f"No tie to {survey} is accepted, of {len(table)}: only relative impedance can be had."
        return [Part("Well ties", [listing], Text(text, warning=True))]
    plot = Plot(wavelets_figure(accepted_wavelets), "The wavelets of the accepted ties, each scaled to its own peak.")
    return [Part("Well ties", [listing, plot], _verdict(survey, table, list(accepted_wavelets.values())))]


def _verdict(survey: str, ties: pd.DataFrame, wavelets: list[TiedWavelet]) -> Text:
    accepted = ties[ties["accepted"]]
    lowest, highest = (f"{value:.2f}" for value in accepted["correlation"].agg(["min", "max"]))
    correlations = lowest if lowest == highest else f"{lowest} to {highest}"
    text = f"Ties to {survey}: {len(accepted)} of {len(ties)} accepted, correlation {correlations}."
    forced = int((accepted["correlation"] <= accepted["chance"]).sum())
    if forced:
        text += f" {forced} accepted by the settings without beating chance."
    _, phases_agree = field_wavelet([np.array(wavelet.samples) for wavelet in wavelets])
    if not phases_agree:
        text += " Their phases disagree."
    return Text(text, warning=bool(forced) or not phases_agree)
