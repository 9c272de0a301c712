"""What a part of the report is made of. All text is plain, and is escaped where it is shown."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Text:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Plot:
    figure: "Figure"
    caption: str


@dataclass(frozen=True)
class Listing:
    frame: "pd.DataFrame"
    caption: str


@dataclass(frozen=True)
class Part:
    title: str
    blocks: list[Text | Plot | Listing]
    verdict: Text | None = None
    """One line on how far these results can be trusted, for the first page."""
