"""The whole job for one well: tie it to every survey that it lies on, and give its logs a two-way time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.seismic.ties._along_path import SurveyToTie
from petrocore.seismic.ties._attempt import Attempt, attempt_tie
from petrocore.seismic.ties._decisions import tie_decisions
from petrocore.seismic.ties._documents import TiedWavelet, TiePanel
from petrocore.seismic.ties._measured_start import Start, measured_start
from petrocore.seismic.ties._results import tie_panel, tie_row, tied_wavelet, traces_at_well
from petrocore.seismic.ties._time_depth import TimeDepth
from petrocore.seismic.ties._well import POSITION_CURVES, WellToTie
from petrocore.settings.layers import Scoped
from petrocore.settings.tie import TieSettings


@dataclass(frozen=True)
class WellTies:
    """A well's ties, and its two-way times. A table is None where it would be empty."""

    ties: pd.DataFrame | None
    """A row for each survey to which a tie was attempted."""
    at_well: pd.DataFrame | None
    """The log, the seismic and the synthetic of each of those, on the seismic's samples."""
    logs: pd.DataFrame | None
    """MD, TWT and TWT_SOURCE at each log sample."""
    time_depth: pd.DataFrame | None
    """About a row to the metre, for each accepted tie, or else for the well's own times."""
    wavelets: dict[str, TiedWavelet]
    panels: dict[str, TiePanel]
    """These two are by survey."""
    decisions: list[Decision]
    summary: str


@dataclass(frozen=True)
class _WellTimes:
    logs: pd.DataFrame
    time_depth: pd.DataFrame
    decision: Decision


def tie_to_surveys(well: WellToTie, surveys: Sequence[SurveyToTie], settings: Scoped[TieSettings]) -> WellTies:
    """Calibrate a well's sonic to its check-shots, tie it to each survey, and test each tie against chance.

    The logs take their two-way time, in ms, from the accepted tie that is furthest above chance, or else from the
    well's own check-shots or time curve. They never take it from a rejected tie. `tie_well` gives the method.

    Raises MissingDataError, saying why, if no tie can be attempted and the well has no times of its own.
    """
    measured = measured_start(well) if settings.at().use_checkshots else None
    attempts = []
    why_untied = {}
    # Those that failed conditioning are named first.
    for survey in sorted(surveys, key=lambda survey: survey.read is not None):
        try:
            attempts.append(attempt_tie(well, survey, settings.at(survey=survey.name), measured))
        except MissingDataError as missing:
            why_untied[survey.name] = str(missing)
    accepted = [attempt for attempt in attempts if attempt.accepted]
    times = _times_of_ties(well, accepted) if accepted else _own_times(well, measured)

    verdicts = [f"{attempt.survey}: {attempt.verdict}, {attempt.reason}." for attempt in attempts]
    sentences = verdicts or [f"Not tied to {name}: {reason}." for name, reason in why_untied.items()]
    if not (times or attempts):
        sentences = sentences or ["There is no seismic to tie to."]
        sentences.append("Its check-shots do not reach its logs." if measured else "It has no check-shots in use.")
        raise MissingDataError(" ".join(sentences))
    if times and measured and not accepted:
        sentences.append(f"Times from the {measured.source}.")

    decisions = list(measured.decisions) if measured else []
    if times:
        decisions.append(times.decision)
    decisions += _untied_decisions(well, surveys, why_untied, tried_elsewhere=bool(attempts))
    for attempt in attempts:
        decisions += tie_decisions(attempt)
    return WellTies(
        ties=pd.DataFrame(map(tie_row, attempts)) if attempts else None,
        at_well=pd.concat(map(traces_at_well, attempts), ignore_index=True) if attempts else None,
        logs=times.logs if times else None,
        time_depth=times.time_depth if times else None,
        wavelets={attempt.survey: tied_wavelet(attempt) for attempt in attempts},
        panels={attempt.survey: tie_panel(attempt) for attempt in attempts},
        decisions=decisions,
        summary=" ".join(sentences),
    )


def _untied_decisions(
    well: WellToTie, surveys: Sequence[SurveyToTie], why_untied: Mapping[str, str], *, tried_elsewhere: bool
) -> list[Decision]:
    """A well is not expected to lie on every survey, nor on seismic that was extracted along another."""
    of_other_wells = {survey.name for survey in surveys if survey.belongs_to_another(well)}
    return [
        Decision(f"{name}: not tied", None, reason, "file", warning=not (tried_elsewhere or name in of_other_wells))
        for name, reason in why_untied.items()
    ]


def _times_of_ties(well: WellToTie, accepted: list[Attempt]) -> _WellTimes | None:
    surest_first = sorted(accepted, key=lambda attempt: -attempt.margin)
    source = f"tie to {surest_first[0].survey}"
    logs = _timed_logs(well, surest_first[0].relation, source)
    if logs is None:
        return None
    time_depths = [_time_depth(well, tie.relation, f"tie to {tie.survey}", tie) for tie in surest_first]
    reason = "the accepted tie" if len(accepted) == 1 else "of the accepted ties, the furthest above chance"
    decision = Decision("two-way time", source, reason, "picked", "tie.accept", ("TWT",))
    return _WellTimes(logs, pd.concat(time_depths, ignore_index=True), decision)


def _own_times(well: WellToTie, measured: Start | None) -> _WellTimes | None:
    if measured is None:
        return None
    logs = _timed_logs(well, measured.relation, measured.source)
    if logs is None:
        return None
    reason = "no tie is accepted"
    if measured.drift:
        reason += "; the sonic fills in and carries on beyond"
    decision = Decision("two-way time", measured.source, reason, "picked", "tie.use_checkshots", ("TWT",))
    return _WellTimes(logs, _time_depth(well, measured.relation, measured.source), decision)


def _timed_logs(well: WellToTie, relation: TimeDepth, source: str) -> pd.DataFrame | None:
    """None if the relation does not reach the logs."""
    times = relation.time_at(well.curve("TVD"))
    if np.isnan(times).all():
        return None
    sources = pd.Series(source, well.logs.index).where(np.isfinite(times))
    return well.logs[["MD"]].assign(TWT=times, TWT_SOURCE=sources)


def _time_depth(well: WellToTie, relation: TimeDepth, source: str, attempt: Attempt | None = None) -> pd.DataFrame:
    """About a row to the metre, and one at the last sample."""
    rows = well.logs.reindex(columns=POSITION_CURVES).assign(TWT=relation.time_at(well.curve("TVD")))
    rows = rows.dropna(subset="TWT")
    first_of_metre = ~(rows["MD"] // 1).duplicated()
    rows = rows[first_of_metre | (rows["MD"] == rows["MD"].max())]
    rows = rows.assign(
        SURVEY=attempt.survey if attempt else None,
        TRACE=attempt.path.traces_at(rows["TVD"].to_numpy()) if attempt else None,
        SOURCE=source,
    )
    columns = ["SURVEY", "MD", "TVD", "TVDSS", "TWT", "X", "Y", "TRACE", "SOURCE"]
    return pd.DataFrame(rows.reset_index(drop=True), columns=columns)
