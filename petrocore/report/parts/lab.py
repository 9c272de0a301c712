"""Core plugs: velocity against pressure, the gathers, the crossplots and Gassmann."""

import pandas as pd

from petrocore.lab import MATRIX_SLOWNESS, UNSTATED_LITHOLOGY
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.report.parts._lab_figures import crossplots, gassmann_figure, gather_figure, pressure_figure
from petrocore.store.finished import Finished

Blocks = list[Text | Plot | Listing]

_MOST_PLUGS = 24
_MOST_DOUBTS = 5
_MOST_GATHERS = 4
_MOST_ROWS = 100
_SUSPECT_COLUMNS = ["plug", "fluid", "cycle", "pressure_psi", "suspect_waves", "p_us", "s1_us", "s2_us", "file"]
_PLUG_COLUMNS = (
    # column, heading, factor, decimals
    ("porosity", "Porosity, %", 100, 1),
    ("pressure_psi", "Pressure, psi", 1, 0),
    ("vp_m_s", "Vp, m/s", 1, 0),
    ("vs_m_s", "Vs, m/s", 1, 0),
    ("vp_vs", "Vp/Vs", 1, 2),
    ("shear_anisotropy", "Anisotropy, %", 100, 1),
    ("bulk_gpa", "K, GPa", 1, 1),
    ("shear_gpa", "G, GPa", 1, 1),
    ("vp_hysteresis", "Vp hysteresis, %", 100, 1),
)


def field_parts(finished: Finished) -> list[Part]:
    lab = finished.get("field", "lab")
    if lab is None:
        return []
    core = lab.table("core")
    plugs = lab.table("plugs").fillna({"lithology": UNSTATED_LITHOLOGY})
    verdict = _verdict(core, plugs)
    blocks: Blocks = [
        verdict,
        *_against_pressure(core, lab.optional_table("pressure")),
        *_suspects(core),
        *_gathers(lab.optional_table("gather")),
        *_across_plugs(plugs, lab.optional_table("trends")),
        *_gassmann(lab.optional_table("gassmann")),
        *_lithology_by_vp_vs(plugs),
        _plug_listing(plugs),
    ]
    return [Part("Core plugs", blocks, verdict)]


def _verdict(core: pd.DataFrame, plugs: pd.DataFrame) -> Text:
    suspects = int(core["suspect"].sum())
    doubtful = plugs[plugs["doubtful_plug"]].drop_duplicates("plug")
    text = f"{len(core)} measurements of {core['plug'].nunique()} plugs; {suspects} with a suspect pick."
    for row in doubtful.head(_MOST_DOUBTS).itertuples():
        text += f" {row.plug} is doubtful: {row.doubt}."
    return Text(text, warning=suspects + len(doubtful) > 0)


def _against_pressure(core: pd.DataFrame, fits: pd.DataFrame | None) -> Blocks:
    # Of many plugs, those with most to look at.
    shown = sorted(core.groupby("plug")["suspect"].sum().nlargest(_MOST_PLUGS).index)
    only_some = f" {len(shown)} of the plugs are shown." if len(shown) < core["plug"].nunique() else ""
    blocks: Blocks = []
    for wave, name in (("vp", "Vp"), ("vs", "Vs, the mean of the polarisations,")):
        if core[f"{wave}_m_s"].notna().any():
            caption = f"{name} against pressure. Lines are V = A + K P - B exp(-D P), without suspect picks.{only_some}"
            blocks.append(Plot(pressure_figure(core, fits, shown, wave), caption))
    return blocks


def _suspects(core: pd.DataFrame) -> Blocks:
    suspects = core.loc[core["suspect"], _SUSPECT_COLUMNS]
    if suspects.empty:
        return []
    return [Listing(suspects.head(_MOST_ROWS), "Suspect picks. They stay in the results, and are in no fit.")]


def _gathers(gather: pd.DataFrame | None) -> Blocks:
    if gather is None:
        return []
    blocks: Blocks = []
    legs = list(gather.groupby(["plug", "fluid", "cycle"]))
    for (plug, fluid, cycle), traces in legs[:_MOST_GATHERS]:
        caption = f"Oscilloscope traces of {plug}, {fluid}, {cycle}, each scaled to its own peak, with the picks."
        blocks.append(Plot(gather_figure(traces), caption))
    return blocks


def _across_plugs(plugs: pd.DataFrame, trends: pd.DataFrame | None) -> Blocks:
    caption = (
        "Each plug at its reference pressure: circles dry, squares saturated, crosses doubtful and not fitted. Wyllie "
        "and Raymer describe rock full of water, so on the right dry plugs are filled by Gassmann."
    )
    blocks: Blocks = [Plot(crossplots(plugs, trends), caption)]
    if trends is not None:
        caption = "Lines across plugs, y = slope x + intercept. With few plugs or a low r2, they predict little."
        blocks.append(Listing(trends.drop(columns=["x_from", "x_to"]).round(2), caption))
    return blocks


def _gassmann(gassmann: pd.DataFrame | None) -> Blocks:
    if gassmann is None or gassmann["measured_bulk_gpa"].isna().all():
        return []
    caption = (
        "Gassmann on the dry plug against the saturated plug, on the loading leg where there is one. At ultrasonic "
        "frequency a saturated plug is usually stiffer than predicted; a lower shear modulus suggests softening."
    )
    return [Plot(gassmann_figure(gassmann.dropna(subset="measured_bulk_gpa")), caption)]


def _lithology_by_vp_vs(plugs: pd.DataFrame) -> Blocks:
    stated = plugs[plugs["lithology"].isin(list(MATRIX_SLOWNESS)) & plugs["vp_vs_lithology"].notna()]
    if stated.empty:
        return []
    right = int((stated["lithology"] == stated["vp_vs_lithology"]).sum())
    score = f"Vp/Vs alone names the lithology rightly in {right} of {len(stated)} cases."
    return [Text(f"{score} Pickett's ratios are for saturated rock: dry limestone reads as dolomite.")]


def _plug_listing(plugs: pd.DataFrame) -> Listing:
    table = plugs[["plug", "fluid", "lithology"]].rename(columns=str.capitalize)
    for column, heading, factor, decimals in _PLUG_COLUMNS:
        table[heading] = (plugs[column] * factor).round(decimals)
    table["Lithology by Vp/Vs"] = plugs["vp_vs_lithology"]
    return Listing(table.head(_MOST_ROWS), "Each plug at its reference pressure. Hysteresis is the widest gap.")
