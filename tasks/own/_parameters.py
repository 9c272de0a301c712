"""The `parameters` of a user's stage, watched so that the run can say which were used and which look misspelt."""

import difflib
from collections.abc import Iterator, Mapping
from typing import Any

from petrocore.decisions import Decision


class WatchedParameters(Mapping[str, Any]):
    def __init__(self, given: Mapping[str, Any]) -> None:
        self._given = given
        self._asked_for: set[str] = set()

    def __getitem__(self, name: str) -> Any:
        self._asked_for.add(name)
        return self._given[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)

    def decisions(self) -> Iterator[Decision]:
        """One that is merely not read may be meant for another stage of the same file."""
        asked_in_vain = sorted(self._asked_for - set(self._given))
        for name, value in self._given.items():
            if name in self._asked_for:
                yield Decision(name, str(value), "set in [[stages]]", "setting", "stages.parameters")
                continue
            for meant in difflib.get_close_matches(name, asked_in_vain, n=1):
                reason = f"the stage asks for {meant}, which is not set. Is it misspelt?"
                yield Decision(f"{name} did nothing", None, reason, "setting", "stages.parameters", warning=True)
