"""A table's declared rules, as arguments of an expectation."""

from collections.abc import Iterable
from typing import Any, Generic, Self, TypeVar

from great_expectations.types import SerializableDictDot

from petrocore.store.schema import Column, Coverage, Relation

Rule = TypeVar("Rule")


class _Rules(SerializableDictDot, Generic[Rule]):
    """Great Expectations copies and serialises its arguments many times in each validation. These never change."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        self.rules = tuple(rules)
        self._text = repr(self.rules)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self

    def __repr__(self) -> str:
        return self._text

    def to_json_dict(self) -> dict[str, Any]:
        return {"rules": self._text}


class Columns(_Rules[Column]):
    pass


class Relations(_Rules[Relation]):
    pass


class Coverages(_Rules[Coverage]):
    pass
