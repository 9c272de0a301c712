"""A few small plots for the Prefect UI. They are kept with the report, and redrawn only when their inputs change."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import BaseModel

from petrocore.engine.context import Mapper
from petrocore.report._pages import Artifacts, as_json, outcomes_digest, read_kept, report_version, well_artifacts
from petrocore.report._summary import Summary
from petrocore.store.artifact import Artifact
from petrocore.store.disk import write_atomically
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of

_FILE = "thumbnails.json"
_MOST_BARS = 15

_log = logging.getLogger(__name__)


class _Drawn(BaseModel):
    key: str | None = None
    """None after a fault, so that they are tried again."""
    images: list[tuple[str, str]] = []


@dataclass(frozen=True)
class _Subjects:
    """What the thumbnails show."""

    pay: dict[str, float]
    well: str | None
    well_artifacts: Artifacts
    survey: str | None
    inversion: Artifact | None
    seismic: Artifact | None


def thumbnails(finished: Finished) -> list[tuple[str, str]]:
    """Titles, and PNGs as data: addresses, as ``write_report`` last left them."""
    return _read(finished).images


def refresh_thumbnails(finished: Finished, wells: Mapping[str, Summary], mapper: Mapper) -> None:
    subjects = _choose_subjects(finished, wells)
    well_digest = subjects.well and outcomes_digest(finished.state.wells[subjects.well])
    survey_digest = subjects.survey and outcomes_digest(finished.state.surveys[subjects.survey])
    key = digest_of([report_version(), subjects.pay, subjects.well, subjects.survey, well_digest, survey_digest])
    if _read(finished).key == key:
        return
    ((images, problems),) = mapper(_draw, [subjects])
    for problem in problems:
        _log.warning("%s", problem)
    drawn = _Drawn(key=None if problems else key, images=images)
    write_atomically(finished.store.report / _FILE, as_json(dict(drawn)))


def _read(finished: Finished) -> _Drawn:
    return read_kept(finished.store.report / _FILE, _Drawn.model_validate) or _Drawn()


def _choose_subjects(finished: Finished, wells: Mapping[str, Summary]) -> _Subjects:
    """The wells with most pay; the logs of the richest, or else of the best logged; and the first inverted survey."""
    pay = {well: summary.pay_m or 0.0 for well, summary in wells.items()}
    richest = sorted(pay, key=lambda well: -pay[well])[:_MOST_BARS]
    logged = [well for well in wells if finished.get("well", "ingest", well)]
    best_well = max(logged, key=lambda well: (pay[well], sum(wells[well].metres.values())), default=None)
    survey = next(iter(finished.each("survey", "inversion")), None)
    return _Subjects(
        pay={well: pay[well] for well in richest if pay[well]},
        well=best_well,
        well_artifacts=well_artifacts(finished, best_well) if best_well else {},
        survey=survey,
        inversion=finished.get("survey", "inversion", survey) if survey else None,
        seismic=finished.get("survey", "seismic", survey) if survey else None,
    )


def _draw(subjects: _Subjects) -> tuple[list[tuple[str, str]], list[str]]:
    """Titles with their images, and the faults met."""
    # Only the worker imports matplotlib.
    from petrocore.report._sections import guarded
    from petrocore.report._thumbnail_figures import impedance_thumbnail, logs_thumbnail, pay_thumbnail

    images = []
    problems: list[str] = []
    if subjects.pay:
        with guarded("the thumbnail of the pay", problems):
            images.append(("Pay by well", pay_thumbnail(subjects.pay)))
    if subjects.well:
        with guarded("the thumbnail of the logs", problems):
            images.append((f"Logs of {subjects.well}", logs_thumbnail(subjects.well_artifacts)))
    if subjects.inversion and subjects.seismic:
        with guarded("the thumbnail of the impedance", problems):
            images.append(
                (f"Impedance of {subjects.survey}", impedance_thumbnail(subjects.inversion, subjects.seismic))
            )
    return images, problems
