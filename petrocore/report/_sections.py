"""Gather the parts that belong on a page, and turn their blocks into what a template shows."""

import base64
import io
import logging
import numbers
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from petrocore.engine.failures import describe
from petrocore.report._pages import UNKNOWN
from petrocore.report.blocks import Listing, Plot, Text
from petrocore.store.finished import Finished
from petrocore.store.schema import Scope

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TOPICS: dict[Scope, tuple[str, ...]] = {
    "field": ("qc", "facies", "petrophysics", "elastic", "lab"),
    "survey": ("conditioning", "ties", "inversion", "porosity"),
    "well": ("ties",),
}
"""The modules of ``parts``, in the order shown. Each has a ``field_parts``, ``survey_parts`` or ``well_parts``."""

_DOTS_PER_INCH = 110
_MOST_ROWS = 2000

Section = dict[str, Any]

_log = logging.getLogger(__name__)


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
    sections: list[Section] = []
    arguments = () if scope == "field" else (subject,)
    for topic in TOPICS[scope]:
        faults: list[str] = []
        parts = []
        with guarded(f"the part on {topic}", faults):
            parts = getattr(import_module(f"petrocore.report.parts.{topic}"), f"{scope}_parts")(finished, *arguments)
        if faults:
            problems += faults
            sections.append({"title": topic.capitalize(), "blocks": [_fault(faults[0])], "verdict": None})
        for part in parts:
            blocks = list(part.blocks)
            if part.verdict and part.verdict not in [block for block in blocks if isinstance(block, Text)]:
                blocks.insert(0, part.verdict)
            shown = [_guarded_block(block, part.title, problems) for block in blocks]
            sections.append({"title": part.title, "blocks": shown, "verdict": part.verdict})
    return [section | {"anchor": f"part-{place}"} for place, section in enumerate(sections, 1)]


def _fault(text: str) -> dict[str, Any]:
    return {"kind": "fault", "text": text}


def _guarded_block(block: Text | Plot | Listing, title: str, problems: list[str]) -> dict[str, Any]:
    with guarded(f"a piece of “{title}”", problems):
        return _block(block)
    return _fault(problems[-1])


def _block(block: Text | Plot | Listing) -> dict[str, Any]:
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
        "numeric": [kind.kind in "iuf" for kind in frame.dtypes],
        "rows": [[_cell(value) for value in row] for row in cells.where(cells.notna(), None).to_numpy()],
        "caption": block.caption + cut,
    }


def _cell(value: Any) -> str:
    if value is None:
        return UNKNOWN
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{float(value):.7g}" if isinstance(value, numbers.Real) else str(value)


def png_address(figure: "Figure", dots_per_inch: int) -> str:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.collections import Collection
    from matplotlib.image import AxesImage
    from matplotlib.text import Text as Label
    from PIL import Image

    # Matplotlib reads what stands between two dollar signs as a formula, and a well's name is none.
    for label in figure.findobj(Label):
        if "$" in label.get_text() and not any(own in label.get_text() for own in ("\\$", "\\mathdefault")):
            label.set_parse_math(False)
    figure.set_dpi(dots_per_inch)
    # savefig would draw the figure twice, once only to lay it out.
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]
    if not any(artist.get_array() is not None for artist in [*figure.findobj(AxesImage), *figure.findobj(Collection)]):
        # A palette makes a drawing four times smaller, but would put steps into a colour scale.
        picture = picture.quantize(method=Image.Quantize.FASTOCTREE)
        picture.putpalette([255 if level > 252 else level for level in picture.getpalette() or ()])
    stream = io.BytesIO()
    picture.save(stream, format="png", compress_level=4)
    return f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}"
