"""A few small plots for the Prefect UI. They are kept with the report, and redrawn only when their inputs change."""

import json
import logging
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from petrocore.engine.context import Mapper
from petrocore.report._first_page import total
from petrocore.report._pages import Summary, as_json, outcomes_digest, report_version
from petrocore.store.artifact import Artifact
from petrocore.store.disk import write_atomically
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of

_FILE = "thumbnails.json"
_MOST_BARS = 15

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Subjects:
    """What the thumbnails show."""

    pay: dict[str, float]
    well: str | None
    well_artifacts: dict[str, Artifact]
    survey: str | None
    inversion: Artifact | None
    seismic: Artifact | None


def thumbnails(finished: Finished) -> list[tuple[str, str]]:
    """Titles, and PNGs as data: addresses, as ``write_report`` last left them."""
    return [(title, image) for title, image in _read(finished.store.report / _FILE).get("images", [])]


def refresh_thumbnails(finished: Finished, wells: Mapping[str, Summary], mapper: Mapper) -> None:
    state, path = finished.state, finished.store.report / _FILE
    pay = {well: total(summary.get("zones", []), "pay_vertical_m") or 0.0 for well, summary in wells.items()}
    logged = [well for well in wells if finished.get("well", "ingest", well)]
    well = max(logged, key=lambda name: (pay[name], sum(wells[name].get("metres", {}).values())), default=None)
    survey = next(iter(finished.each("survey", "inversion")), None)
    subjects = Subjects(
        {name: pay[name] for name in sorted(pay, key=lambda name: -pay[name])[:_MOST_BARS] if pay[name]},
        well,
        {stage: found for stage in state.wells[well] if (found := finished.get("well", stage, well))} if well else {},
        survey,
        *(finished.get("survey", stage, survey) if survey else None for stage in ("inversion", "seismic")),
    )
    shown = [well and outcomes_digest(state.wells[well]), survey and outcomes_digest(state.surveys[survey])]
    key = digest_of([report_version(), subjects.pay, well, survey, shown])
    if _read(path).get("key") != key:
        ((images, problems),) = mapper(_draw, [subjects])
        for problem in problems:
            _log.warning("%s", problem)
        write_atomically(path, as_json({"key": None if problems else key, "images": images}))


def _draw(subjects: Subjects) -> tuple[list[tuple[str, str]], list[str]]:
    from petrocore.report._thumbnail_figures import draw_thumbnails  # only the worker imports matplotlib

    return draw_thumbnails(subjects)


def _read(path: Path) -> dict[str, Any]:
    try:
        kept: dict[str, Any] = json.loads(path.read_bytes())
    except FileNotFoundError:
        return {}
    except ValueError:
        _log.warning("%s is damaged, so its plots are drawn again.", path)
        return {}
    return kept
