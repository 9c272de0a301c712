"""Names from files, shown as they are."""

import re

from rich.text import Text


def plain(text: object, style: str = "") -> Text:
    """Text that neither rich nor the terminal will interpret."""
    return Text(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "\ufffd", str(text)), style=style)
