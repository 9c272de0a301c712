"""Tie a well to every survey that it lies on, and give its logs a two-way time."""

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.seismic.ties import TimeDepth
from petrocore.settings.tie import TieSettings
from petrocore.store.schema import Column, Coverage, Relation, Table
from tasks.seismic import CONDITIONED_FACTS, CONDITIONED_SETTINGS
from tasks.ties._tie_attempt import Attempt
from tasks.ties._tie_start import Start, Well, measured_start

_SURVEY = Column("SURVEY", "", "the survey's name", "text")
_MD = Column("MD", "m", "measured depth")
_TWT = Column("TWT", "ms", "two-way time", physical=(-3000, 20_000), sources=("TVD", "VP"))
_SHARE = (0, 1)

TIES = Table(
    "ties",
    (
        _SURVEY,
        Column("correlation", "", "of the synthetic with the seismic, over the window", physical=(-1, 1 + 1e-9)),
        Column("chance", "", "99th percentile of the same search on phase-randomised traces", physical=(0, 1 + 1e-9)),
        Column("shift_ms", "ms", "seismic time less starting time, at the knot nearest mid-window"),
        Column("phase_deg", "degrees", "of the wavelet; at 0 a rise in impedance is a peak", physical=(-180, 180)),
        Column("accepted", "", "whether the tie is used", "bool"),
        Column("reason", "", "why it is accepted or rejected", "text"),
        Column("polarity", "", "reversed if the phase is over 90 degrees from zero", "text"),
        Column("top_ms", "ms", "top of the window compared"),
        Column("base_ms", "ms", "base of the window compared"),
        Column("stretch_ms", "ms", "greatest less least shift along the window"),
        Column("velocity_change", "fraction", "the largest implied by the stretch", physical=(0, 0.2), usual=(0, 0.1)),
        Column("wavelet", "", "ricker, statistical or least_squares", "text"),
        Column("frequency_hz", "Hz", "dominant frequency", usual=(5, 250)),
        Column("start", "", "what gave the starting times", "text"),
        Column("max_shift_ms", "ms", "how far the search went to either side"),
        Column("predicted_sonic", "fraction", "of the window, with no measured sonic", physical=_SHARE),
        Column("predicted_density", "fraction", "of the window, with no measured density", physical=_SHARE),
        Column("distance_m", "m", "the furthest that the well is from its traces, in the window"),
    ),
    relations=(Relation("top_ms", "<", "base_ms"),),
    coverage=(Coverage(("correlation",), 1.0), Coverage(("chance",), 1.0)),
    required=False,
    result="ties",
)
LOGS = Table(
    "logs",
    (_MD, _TWT, Column("TWT_SOURCE", "", "an accepted tie, check-shots, or a time curve of the logs", "text")),
    rising="MD",
    coverage=(Coverage(("TWT",)),),
    required=False,
    result="logs",
)
TIME_DEPTH = Table(
    "time_depth",
    (
        Column("SURVEY", "", "the survey of an accepted tie; empty where the times are the well's own", "text"),
        _MD,
        Column("TVD", "m", "vertical depth below the depth datum"),
        Column("TVDSS", "m", "depth below sea level"),
        _TWT,
        Column("X", "m", "easting"),
        Column("Y", "m", "northing"),
        Column("TRACE", "", "the nearest live trace, by its place in the file", "int"),
        Column("SOURCE", "", "what gave the times", "text"),
    ),
    coverage=(Coverage(("TWT",), 1.0),),
    required=False,
    result="time_depth",
)
AT_WELL = Table(
    "at_well",
    (
        _SURVEY,
        _TWT,
        Column("TRACE", "", "the nearest live trace, by its place in the file", "int", physical=(0, None)),
        Column("AI", "m/s x g/cm3", "logged impedance, anti-aliased", physical=(500, 40_000), sources=("VP", "RHO")),
        Column("MEASURED", "fraction", "of the sample, with both sonic and density measured", physical=_SHARE),
        Column("SEISMIC", "amplitude", "the conditioned seismic along the path"),
        Column("SYNTHETIC", "amplitude", "the log's reflectivity convolved with the wavelet", sources=("AI",)),
    ),
    coverage=(Coverage(("AI",)), Coverage(("SYNTHETIC",), 1.0)),
    required=False,
)


def tie(context: Context) -> Output:
    ingest, surveys = context.input("ingest"), list(context.each("conditioning"))
    if not (context.each("seismic") or ingest.has("checkshots") or "LOG_TWT" in ingest.table("logs", ["LOG_TWT"])):
        raise MissingDataError("There is no seismic to tie to, and the well has no check-shots.")
    well = _load(context)
    measured = measured_start(well, context.settings(TieSettings))
    attempts = []
    untied = {survey: "it did not pass conditioning" for survey in context.each("seismic") if survey not in surveys}
    for survey in surveys:
        try:
            attempts.append(Attempt.of(context, survey, well, measured))
        except MissingDataError as missing:
            untied[survey] = str(missing)
    accepted = sorted(
        (attempt for attempt in attempts if attempt.accepted), key=lambda each: each.tie.chance - each.tie.correlation
    )
    tables, chosen = _time_tables(well, accepted, measured)
    not_tied = [f"Not tied to {survey}: {reason}." for survey, reason in untied.items()]
    if not (tables or attempts):
        own = "Its check-shots do not reach its logs." if measured else "It has no check-shots in use."
        raise MissingDataError(" ".join([*(not_tied or ["There is no seismic to tie to."]), own]))

    decisions = [*(measured.decisions if measured else []), *chosen]
    for survey, reason in untied.items():
        expected = bool(attempts) or context.survey(survey).well not in (None, context.subject)
        decisions.append(Decision(f"{survey}: not tied", None, reason, "file", warning=not expected))
    documents = {}
    if attempts:
        decisions += [decision for attempt in attempts for decision in attempt.decisions()]
        tables["ties"] = pd.DataFrame([attempt.row for attempt in attempts])
        tables["at_well"] = pd.concat([attempt.at_well() for attempt in attempts], ignore_index=True)
        documents["panels"] = {attempt.survey: attempt.panel() for attempt in attempts}
        documents["wavelets"] = {
            each.survey: {
                "interval_ms": each.path.segy.interval_ms,
                "samples": each.tie.wavelet,
                "phase_deg": each.tie.phase_deg,
            }
            for each in attempts
        }
    verdicts = [f"{each.survey}: {'accepted' if each.accepted else 'rejected'}, {each.reason}." for each in attempts]
    own_times = [f"Times from the {measured.source}."] if measured and not accepted and "logs" in tables else []
    return Output(tables, documents, decisions, " ".join([*(verdicts or not_tied), *own_times]))


def _load(context: Context) -> Well:
    qc, elastic = context.input("qc"), context.optional("elastic")
    positions, curves = ["MD", "TVD", "TVDSS", "X", "Y"], ["VP", "RHO", "AI"]
    logs = qc.table("logs", positions).reindex(columns=positions)
    rock = elastic.table("logs", [*curves, "VP_SOURCE", "RHO_SOURCE"]) if elastic else logs[[]]
    sources = rock.reindex(columns=["VP_SOURCE", "RHO_SOURCE"]).isin(["measured"])
    logs = logs.join(rock.reindex(columns=curves)).astype(float)
    logs = logs.assign(SONIC=sources["VP_SOURCE"], DENSITY=sources["RHO_SOURCE"])
    return Well(context.subject, logs, context.input("ingest"), qc)


def _time_tables(
    well: Well, accepted: list[Attempt], measured: Start | None
) -> tuple[dict[str, pd.DataFrame], list[Decision]]:
    """From the accepted ties, the surest first, or else from the well's own times. Never from a rejected tie."""
    if accepted:
        best = accepted[0]
        relation, source, key = best.relation, f"tie to {best.survey}", "tie.accept"
        reason = "the accepted tie" if len(accepted) == 1 else "of the accepted ties, the furthest above chance"
        sampled = [_time_depth(well, each.relation, f"tie to {each.survey}", each) for each in accepted]
    elif measured:
        relation, source, key = measured.relation, measured.source, "tie.use_checkshots"
        reason = "no tie is accepted" + ("; the sonic fills in and carries on beyond" if measured.drift else "")
        sampled = [_time_depth(well, relation, source)]
    else:
        return {}, []
    times = relation.time_at(well.curve("TVD"))
    if np.isnan(times).all():
        return {}, []
    logs = well.logs[["MD"]].assign(TWT=times, TWT_SOURCE=pd.Series(source, well.logs.index).where(np.isfinite(times)))
    decision = Decision("two-way time", source, reason, "picked", key, ("TWT",))
    return {"logs": logs, "time_depth": pd.concat(sampled, ignore_index=True)}, [decision]


def _time_depth(well: Well, relation: TimeDepth, source: str, attempt: Attempt | None = None) -> pd.DataFrame:
    """About a row to the metre, and one at the last sample."""
    rows = well.logs[["MD", "TVD", "TVDSS", "X", "Y"]].assign(TWT=relation.time_at(well.curve("TVD")))
    rows = rows.dropna(subset="TWT")
    rows = rows[~(rows["MD"] // 1).duplicated() | (rows["MD"] == rows["MD"].max())]
    traces = attempt.path.traces_at(rows["TVD"].to_numpy()) if attempt else None
    rows = rows.assign(SURVEY=attempt.survey if attempt else None, TRACE=traces, SOURCE=source)
    return pd.DataFrame(rows, columns=[column.name for column in TIME_DEPTH.columns])


STAGE = Stage(
    "tie",
    "well",
    "Calibrates the sonic to check-shots, ties the well to the seismic, and tests the tie against chance.",
    tie,
    (TIES, LOGS, TIME_DEPTH, AT_WELL),
    needs=("qc", "ingest"),
    uses=("elastic", "seismic", "conditioning"),
    settings=("tie", *CONDITIONED_SETTINGS),
    facts=(*CONDITIONED_FACTS, "survey.window_ms", "survey.well"),
)
