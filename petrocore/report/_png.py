"""A figure as a small PNG inside a page. Matplotlib is imported late: most well pages have no figure."""

import base64
import io
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NEARLY_WHITE = 252
"""Quantising greys the paper a little. A level above this is put back to white."""


def png_address(figure: "Figure", dots_per_inch: int) -> str:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    _keep_dollars_literal(figure)
    figure.set_dpi(dots_per_inch)
    # savefig would draw the figure twice, once only to lay it out.
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]
    # A palette makes a drawing four times smaller, but would put steps into a colour scale.
    if not _has_colour_scale(figure):
        picture = picture.quantize(method=Image.Quantize.FASTOCTREE)
        picture.putpalette([255 if level > _NEARLY_WHITE else level for level in picture.getpalette() or ()])
    stream = io.BytesIO()
    picture.save(stream, format="png", compress_level=4)
    return f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}"


def _keep_dollars_literal(figure: "Figure") -> None:
    """Matplotlib reads what stands between two dollar signs as a formula, and a well's name is none."""
    from matplotlib.text import Text

    for label in figure.findobj(Text):
        text = label.get_text()
        meant_as_markup = "\\$" in text or "\\mathdefault" in text
        if "$" in text and not meant_as_markup:
            label.set_parse_math(False)


def _has_colour_scale(figure: "Figure") -> bool:
    from matplotlib.collections import Collection
    from matplotlib.image import AxesImage

    return any(artist.get_array() is not None for artist in [*figure.findobj(AxesImage), *figure.findobj(Collection)])
