"""How a flow tells whoever started it how far it has come."""

from collections.abc import Callable
from contextvars import ContextVar

Listener = Callable[[str, int, int], None]
"""Is told what is being done, how many steps are finished, and how many there are: 0 where they are not counted."""

listener: ContextVar[Listener | None] = ContextVar("petrocore_progress", default=None)


def tell(doing: str, finished: int = 0, total: int = 0) -> None:
    listen = listener.get()
    if listen:
        listen(doing, finished, total)
