"""What is decided while plugs are evaluated."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from petrocore.decisions import Decision, Origin

_MOST_NAMED = 30


@dataclass
class Record:
    decisions: list[Decision] = field(default_factory=list)
    lost_traces: list[Decision] = field(default_factory=list)
    """Those of the decisions that left a trace out."""

    def note(
        self,
        name: str,
        value: str | float | None,
        reason: str,
        origin: Origin,
        setting: str = "",
        *,
        warn: bool = False,
    ) -> None:
        self.decisions.append(Decision(name, value, reason, origin, setting, warning=warn))

    def lose_trace(self, reason: str, origin: Origin, *, name: str = "trace not used") -> None:
        self.note(name, None, reason, origin, warn=True)
        self.lost_traces.append(self.decisions[-1])


def listed(names: Iterable[str]) -> str:
    """The names, or the first of very many."""
    names = list(names)
    shown = ", ".join(names[:_MOST_NAMED])
    return f"{shown} and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else shown
