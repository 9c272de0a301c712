"""The record of everything that petrocore chose while nobody was watching."""

from dataclasses import dataclass
from typing import Literal

__all__ = ["Decision"]

Origin = Literal["setting", "default", "file", "picked", "guessed", "borrowed", "assumed"]


@dataclass(frozen=True)
class Decision:
    """One method or value, and why it was used.

    ``origin`` runs from most to least trustworthy: the user's ``setting``; our ``default``; stated in a ``file``;
    ``picked`` from the data; ``guessed`` from hints; ``borrowed`` from other wells; ``assumed`` without evidence.
    """

    name: str
    value: str | float | int | bool | None
    reason: str
    origin: Origin = "picked"
    setting: str = ""
    """The key of petrocore.toml that settles it, such as ``petrophysics.rw``."""
    curves: tuple[str, ...] = ()
    """The curves that it bears on directly."""
    warning: bool = False
    """Whether a person should look at it."""
    well: str | None = None
    """The one well that it is about, where a stage of the field or of a survey made it."""

    def __str__(self) -> str:
        value = f"{self.value:.7g}" if isinstance(self.value, float) else self.value
        head = self.name if value is None else f"{self.name} = {value}"
        override = f" Set with {self.setting}." if self.setting and self.origin != "setting" else ""
        return f"{head} ({self.origin}): {self.reason.rstrip('.')}.{override}"
