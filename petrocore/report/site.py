"""Write the report, redrawing only the pages whose inputs changed."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import distribution
from pathlib import Path

from pydantic import BaseModel, TypeAdapter

from petrocore.engine.context import Mapper, map_here
from petrocore.report._first_page import FIRST_PAGE, write_first_page
from petrocore.report._pages import FOLDERS, SOURCE, Page, as_json, outcomes_digest, read_kept, report_version
from petrocore.report._summary import Summary
from petrocore.report.thumbnails import refresh_thumbnails
from petrocore.store.disk import PARTIAL, write_atomically
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of
from petrocore.store.records import FIELD, RunState

_LEDGER_FILE = "pages.json"
_BATCHES = 16
_FEWEST_IN_BATCH = 4
_MOST_IN_BATCH = 25
"""Wells' pages go to the workers in about ``_BATCHES`` batches, each within these bounds."""

_log = logging.getLogger(__name__)


class _Written(BaseModel):
    key: str
    summary: Summary


Ledger = dict[str, _Written]
"""The pages that are on disk, by address."""
_LEDGER = TypeAdapter(Ledger)


@dataclass(frozen=True)
class _Batch:
    finished: Finished
    pages: Sequence[Page]


def write_report(finished: Finished, mapper: Mapper = map_here) -> Path:
    """Returns the first page."""
    report = finished.store.report
    pages = _pages(finished)
    _copy_assets(report / "assets")
    summaries = _refresh_pages(finished, pages, mapper)
    for page in pages:
        for problem in summaries[page.address].problems:
            _log.warning("%s: %s", page.subject, problem)
    write_first_page(finished, pages, summaries)
    _remove_others(report, {file for page in pages for file in page.files})
    wells = {page.subject: summaries[page.address] for page in pages if page.scope == "well"}
    refresh_thumbnails(finished, wells, mapper)
    return report / FIRST_PAGE


def _pages(finished: Finished) -> list[Page]:
    """The slow pages come first, so that no worker is left with one at the end."""
    state = finished.state
    version = report_version()
    odd_curves = _odd_curves(finished)
    wells = []
    for name, stages in state.wells.items():
        entry = state.catalog.wells[name]
        facts = [entry.blind, [file.name for file in entry.files], odd_curves[name]]
        wells.append(Page("well", name, digest_of([version, name, outcomes_digest(stages), facts]), odd_curves[name]))
    # The parts on these pages may read any artifact of the run.
    surveys = {name: outcomes_digest(stages) for name, stages in state.surveys.items()}
    whole_run = digest_of([version, [page.key for page in wells], outcomes_digest(state.field), surveys])
    return [Page("field", FIELD, whole_run), *(Page("survey", name, whole_run) for name in state.surveys), *wells]


def _odd_curves(finished: Finished) -> Mapping[str, dict[str, str]]:
    """By well and curve: the warnings of the field's comparison, which each well's own page must show."""
    odd: dict[str, dict[str, str]] = defaultdict(dict)
    comparison = finished.get("field", "field_qc")
    for decision in comparison.record().decisions if comparison else ():
        if decision.warning and decision.well is not None:
            for curve in decision.curves:
                odd[decision.well][curve] = str(replace(decision, name=f"Odd {curve}"))
    return odd


def _refresh_pages(finished: Finished, pages: Sequence[Page], mapper: Mapper) -> dict[str, Summary]:
    """Write the pages that are stale, and return the summaries of all, by address."""
    report = finished.store.report
    before = read_kept(report / _LEDGER_FILE, _LEDGER.validate_python) or {}
    ledger = {page.address: before[page.address] for page in pages if _is_current(page, before, report)}
    stale = [page for page in pages if page.address not in ledger]
    if len(ledger) < len(before):
        # First, so that a run that is killed leaves no page under a key that is no longer its own.
        _write_ledger(report, ledger)
    try:
        for written in mapper(_write_batch, _batches(finished, stale)):
            ledger |= written
    finally:
        if stale:
            _write_ledger(report, ledger)
    return {address: written.summary for address, written in ledger.items()}


def _write_ledger(report: Path, ledger: Ledger) -> None:
    write_atomically(report / _LEDGER_FILE, as_json(_LEDGER.dump_python(dict(sorted(ledger.items())))))


def _is_current(page: Page, ledger: Ledger, report: Path) -> bool:
    """A page with a fault on it is tried again, since the fault may have been a lack of memory."""
    written = ledger.get(page.address)
    if written is None or written.key != page.key or written.summary.problems:
        return False
    return all((report / file).exists() for file in page.files)


def _batches(finished: Finished, pages: Sequence[Page]) -> Iterator[_Batch]:
    yield from (_Batch(finished, [page]) for page in pages if page.scope != "well")
    wells = [page for page in pages if page.scope == "well"]
    size = min(max(len(wells) // _BATCHES, _FEWEST_IN_BATCH), _MOST_IN_BATCH)
    for first in range(0, len(wells), size):
        batch = wells[first : first + size]
        state = _with_only(finished.state, [page.subject for page in batch])
        yield _Batch(Finished(finished.store, state), batch)


def _with_only(state: RunState, wells: Sequence[str]) -> RunState:
    """Only its own wells travel with a batch, or the cost would grow with the square of the field."""
    entries = {well: state.catalog.wells[well] for well in wells}
    catalog = replace(state.catalog, wells=entries, unplaced=(), decisions=())
    return state.model_copy(update={"wells": {well: state.wells[well] for well in wells}, "catalog": catalog})


def _write_batch(batch: _Batch) -> Ledger:
    # These import pandas, which a run that changed nothing does without.
    from petrocore.report._topic_page import write_topic_page
    from petrocore.report._well_page import write_well_page

    ledger = {}
    for page in batch.pages:
        write = write_well_page if page.scope == "well" else write_topic_page
        ledger[page.address] = _Written(key=page.key, summary=write(batch.finished, page))
    return ledger


def _copy_assets(folder: Path) -> None:
    plotly = Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))
    own = [path for path in (SOURCE / "static").iterdir() if path.suffix in (".js", ".css")]
    for source in (plotly, *own):
        content = source.read_bytes()
        copy = folder / source.name
        if not copy.exists() or copy.read_bytes() != content:
            write_atomically(copy, content)


def _remove_others(report: Path, kept: set[str]) -> None:
    """The pages of wells and surveys that are gone, and what a killed run left half written."""
    for folder in FOLDERS.values():
        for path in (report / folder).glob("*"):
            if path.suffix in (".html", ".js") and f"{folder}/{path.name}" not in kept:
                path.unlink()
    for path in report.rglob(f".*{PARTIAL}"):
        path.unlink()
