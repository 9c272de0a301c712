"""How a flow tells whoever started it how far it has come."""

from collections.abc import Callable
from contextvars import ContextVar

Listener = Callable[[str, int, int], None]
"""Is told what is being done, how many steps are finished, and how many there are."""

listener: ContextVar[Listener | None] = ContextVar("petrocore_progress", default=None)


def tell(doing: str, finished: int, total: int) -> None:
    if listen := listener.get():
        listen(doing, finished, total)
