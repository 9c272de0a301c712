"""Gather the parts that belong on a page, and turn their blocks into what a template shows."""

import logging
import numbers
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from petrocore.engine.failures import describe
from petrocore.report._pages import UNKNOWN
from petrocore.report._png import png_address
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.store.finished import Finished
from petrocore.store.schema import Scope

TOPICS: dict[Scope, tuple[str, ...]] = {
    "field": ("qc", "facies", "petrophysics", "elastic", "lab"),
    "survey": ("conditioning", "ties", "inversion", "porosity"),
    "well": ("ties",),
}
"""The modules of ``parts``, in the order shown. Each has a ``field_parts``, ``survey_parts`` or ``well_parts``."""

_DOTS_PER_INCH = 110
_MOST_ROWS = 2000

ShownBlock = dict[str, Any]
"""What the macro ``parts`` of templates/pieces.html shows, by its "kind"."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Section:
    title: str
    anchor: str
    blocks: list[ShownBlock]
    verdict: Text | None


@contextmanager
def guarded(what: str, problems: list[str]) -> Iterator[None]:
    """A fault in a drawing must not lose the run: it is logged, and added to ``problems`` to be shown."""
    try:
        yield
    except OSError:
        raise
    except Exception as error:  # noqa: BLE001
        _log.exception("The report could not show %s.", what)
        problems.append(f"The report could not show {what}. {describe(error)}")


def sections_of(finished: Finished, scope: Scope, subject: str, problems: list[str]) -> list[Section]:
    """What could not be shown is added to ``problems``."""
    sections: list[Section] = []

    def add(title: str, blocks: list[ShownBlock], verdict: Text | None = None) -> None:
        sections.append(Section(title, f"part-{len(sections) + 1}", blocks, verdict))

    for topic in TOPICS[scope]:
        parts = None
        with guarded(f"the part on {topic}", problems):
            parts = _parts(finished, topic, scope, subject)
        if parts is None:
            add(topic.capitalize(), [_fault(problems[-1])])
        for part in parts or ():
            add(part.title, [_guarded_block(block, part.title, problems) for block in _blocks(part)], part.verdict)
    return sections


def _parts(finished: Finished, topic: str, scope: Scope, subject: str) -> list[Part]:
    make_parts = getattr(import_module(f"petrocore.report.parts.{topic}"), f"{scope}_parts")
    return list(make_parts(finished) if scope == "field" else make_parts(finished, subject))


def _blocks(part: Part) -> list[Text | Plot | Listing]:
    """With the verdict first, unless the part has placed it."""
    texts = [block for block in part.blocks if isinstance(block, Text)]
    return [part.verdict, *part.blocks] if part.verdict and part.verdict not in texts else part.blocks


def _fault(text: str) -> ShownBlock:
    return {"kind": "fault", "text": text}


def _guarded_block(block: Text | Plot | Listing, title: str, problems: list[str]) -> ShownBlock:
    with guarded(f"a piece of “{title}”", problems):
        return _block(block)
    return _fault(problems[-1])


def _block(block: Text | Plot | Listing) -> ShownBlock:
    if isinstance(block, Text):
        return {"kind": "text", "text": block.text, "warning": bool(block.warning)}
    if isinstance(block, Plot):
        return {"kind": "plot", "image": png_address(block.figure, _DOTS_PER_INCH), "caption": block.caption}
    frame = block.frame
    cut = f" These are the first {_MOST_ROWS:,} of {len(frame):,} rows." if len(frame) > _MOST_ROWS else ""
    cells = frame.head(_MOST_ROWS).astype(object)
    return {
        "kind": "listing",
        "header": [str(name) for name in frame.columns],
        "numeric": [dtype.kind in "iuf" for dtype in frame.dtypes],
        "rows": [[_cell(value) for value in row] for row in cells.where(cells.notna(), None).to_numpy()],
        "caption": block.caption + cut,
    }


def _cell(value: Any) -> str:
    if value is None:
        return UNKNOWN
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{float(value):.7g}" if isinstance(value, numbers.Real) else str(value)
