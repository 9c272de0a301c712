"""Write the report, redrawing only the pages whose inputs changed."""

import json
import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from petrocore.engine.context import Mapper, map_here
from petrocore.report._first_page import FIRST_PAGE, write_first_page
from petrocore.report._pages import FOLDERS, SOURCE, Page, Summary, as_json, outcomes_digest, report_version
from petrocore.report.thumbnails import refresh_thumbnails
from petrocore.store.disk import PARTIAL, write_atomically
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of
from petrocore.store.records import FIELD

_LEDGER = "pages.json"
_FEWEST_IN_BATCH, _MOST_IN_BATCH = 4, 25

Ledger = dict[str, dict[str, Any]]
"""The key and the summary of each page that is on disk, by its address."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Batch:
    finished: Finished
    pages: Sequence[Page]


def write_report(finished: Finished, mapper: Mapper = map_here) -> Path:
    """Returns the first page."""
    report, pages = finished.store.report, _pages(finished)
    before = _read_ledger(report)
    ledger = {page.address: before[page.address] for page in pages if _stands(page, before, report)}
    stale = [page for page in pages if page.address not in ledger]
    _copy_assets(report / "assets")
    if len(ledger) < len(before):
        # First, so that a run that is killed leaves no page under a key that is no longer its own.
        write_atomically(report / _LEDGER, as_json(ledger))
    try:
        for written in mapper(_write_batch, _batches(finished, stale)):
            ledger |= written
    finally:
        if stale:
            write_atomically(report / _LEDGER, as_json(dict(sorted(ledger.items()))))
    summaries: dict[str, Summary] = {address: entry["summary"] for address, entry in ledger.items()}
    for page in pages:
        for problem in summaries[page.address]["problems"]:
            _log.warning("%s: %s", page.subject, problem)
    write_first_page(finished, pages, summaries)
    _remove_others(report, {file for page in pages for file in page.files})
    refresh_thumbnails(
        finished, {page.subject: summaries[page.address] for page in pages if page.scope == "well"}, mapper
    )
    return report / FIRST_PAGE


def _pages(finished: Finished) -> list[Page]:
    """The slow pages come first, so that no worker is left with one at the end."""
    state, version, odd = finished.state, report_version(), _odd_curves(finished)
    wells = []
    for name, stages in state.wells.items():
        entry = state.catalog.wells[name]
        facts = [entry.blind, [file.name for file in entry.files], odd[name]]
        wells.append(Page("well", name, digest_of([version, name, outcomes_digest(stages), facts]), odd[name]))
    # The parts on these pages may read any artifact of the run.
    surveys = {name: outcomes_digest(stages) for name, stages in state.surveys.items()}
    whole = digest_of([version, [page.key for page in wells], outcomes_digest(state.field), surveys])
    return [Page("field", FIELD, whole), *(Page("survey", name, whole) for name in state.surveys), *wells]


def _odd_curves(finished: Finished) -> Mapping[str, dict[str, str]]:
    """The field's comparison names its wells, whose own pages must show what it found."""
    odd: dict[str, dict[str, str]] = defaultdict(dict)
    if artifact := finished.get("field", "field_qc"):
        for decision in artifact.record().decisions:
            well, found, curve = decision.name.rpartition(": odd ")
            if found:
                odd[well][curve] = str(replace(decision, name=f"Odd {curve}"))
    return odd


def _read_ledger(report: Path) -> Ledger:
    try:
        ledger: Ledger = json.loads((report / _LEDGER).read_bytes())
    except FileNotFoundError:
        return {}
    except ValueError:
        _log.warning("%s is damaged, so every page is written again.", report / _LEDGER)
        return {}
    return ledger


def _stands(page: Page, ledger: Ledger, report: Path) -> bool:
    """A page with a fault on it is tried again, since the fault may have been a lack of memory."""
    entry = ledger.get(page.address)
    if entry is None or entry["key"] != page.key or entry["summary"]["problems"]:
        return False
    return all((report / file).exists() for file in page.files)


def _batches(finished: Finished, pages: Sequence[Page]) -> Iterator[_Batch]:
    yield from (_Batch(finished, [page]) for page in pages if page.scope != "well")
    state, wells = finished.state, [page for page in pages if page.scope == "well"]
    size = min(max(len(wells) // 16, _FEWEST_IN_BATCH), _MOST_IN_BATCH)
    for first in range(0, len(wells), size):
        # Only its own wells travel with a batch, or the cost would grow with the square of the field.
        batch = wells[first : first + size]
        entries = {page.subject: state.catalog.wells[page.subject] for page in batch}
        catalog = replace(state.catalog, wells=entries, unplaced=(), decisions=())
        own = state.model_copy(update={"wells": {name: state.wells[name] for name in entries}, "catalog": catalog})
        yield _Batch(Finished(finished.store, own), batch)


def _write_batch(batch: _Batch) -> Ledger:
    # These import pandas, which a run that changed nothing does without.
    from petrocore.report._topic_page import write_topic_page
    from petrocore.report._well_page import write_well_page

    ledger = {}
    for page in batch.pages:
        write = write_well_page if page.scope == "well" else write_topic_page
        ledger[page.address] = {"key": page.key, "summary": write(batch.finished, page)}
    return ledger


def _copy_assets(folder: Path) -> None:
    plotly = Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))
    for source in (plotly, *(path for path in (SOURCE / "static").iterdir() if path.suffix in (".js", ".css"))):
        content, copy = source.read_bytes(), folder / source.name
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
