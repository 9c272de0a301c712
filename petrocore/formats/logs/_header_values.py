"""Numbers from the items of a log's header, in standard units."""

import re
from dataclasses import dataclass

from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.formats.logs.raw import HeaderItem, RawRun
from petrocore.formats.text import NULL_NUMBERS, Unit, find_unit, is_stated, named_unit, parse_number

_NUMBER_AND_UNIT = re.compile(
    r"(?P<number>[-+]?[\d.,]{1,40}(?:[eE][-+]?\d+)?)"
    r"(?: +(?P<numerator>\d{1,2})/(?P<denominator>[1-9]\d?))?"
    r" *(?P<unit>[^\d\s]\S*(?: [CF])?)?"
)
"""As in "30.5", "8 1/2 in" and "110 deg F"."""


@dataclass(frozen=True)
class Quantity:
    mnemonics: str
    """Between spaces, the most preferred first."""
    unit: str
    low: float
    high: float
    """A value outside these is not believed."""
    usual_units: tuple[str, ...] = ()
    """Those tried, in order, where none is stated. Without any, the depth's unit tells what to try."""


class HeaderValues:
    def __init__(self, run: RawRun, depth_unit: Unit | None) -> None:
        self.file_name = run.path.name
        self.decisions: list[Decision] = []
        self._null = run.null
        self._depth_unit = depth_unit
        # Reversed, so that the first of two items with one mnemonic wins.
        self._by_mnemonic = {name_key(item.mnemonic): item for item in reversed(run.items) if item.value}

    def text(self, mnemonics: str) -> str:
        """The value of the first of these that the header has, or ""."""
        items = self._items(mnemonics)
        return items[0].value if items else ""

    def bare_number(self, mnemonics: str) -> float | None:
        """As it stands, whatever its unit."""
        parts = _NUMBER_AND_UNIT.fullmatch(self.text(mnemonics))
        return self._filled_in(parts["number"]) if parts else None

    def measurement(self, quantity: Quantity, name: str, setting: str = "") -> float | None:
        """The first believable value. `name` and `setting` are for the decision, if its unit must be guessed."""
        for item in self._items(quantity.mnemonics):
            value = self._measurement_in(item, quantity, name, setting)
            if value is not None:
                return value
        return None

    def _items(self, mnemonics: str) -> list[HeaderItem]:
        return [self._by_mnemonic[mnemonic] for mnemonic in mnemonics.split() if mnemonic in self._by_mnemonic]

    def _filled_in(self, text: str) -> float | None:
        """Zero is how most programs fill a field that nobody typed in."""
        number = parse_number(text, "either")
        return None if number in (0, self._null, *NULL_NUMBERS) else number

    def _measurement_in(self, item: HeaderItem, quantity: Quantity, name: str, setting: str) -> float | None:
        parts = _NUMBER_AND_UNIT.fullmatch(item.value)
        number = self._filled_in(parts["number"]) if parts else None
        if parts is None or number is None:
            return None
        if parts["numerator"]:
            number += int(parts["numerator"]) / int(parts["denominator"])
        spelled_unit = parts["unit"] or item.unit
        stated_unit = find_unit(spelled_unit, quantity.unit)
        # A temperature is often in "DEG", which is as good as no unit.
        is_temperature = quantity.unit == "degC"
        if not stated_unit and is_stated(spelled_unit) and not is_temperature:
            return None
        for unit in [stated_unit] if stated_unit else self._likely_units(quantity):
            converted = unit.convert_one(number)
            if quantity.low <= converted <= quantity.high:
                value = round(converted, 4)
                if not stated_unit and (unit.name != quantity.unit or is_temperature):
                    reason = f"{self.file_name} gives {item.mnemonic} as {number:g} with no unit; read as {unit.name}"
                    self.decisions.append(Decision(name, value, reason, "guessed", setting))
                return value
        return None

    def _likely_units(self, quantity: Quantity) -> list[Unit]:
        names: tuple[str, ...]
        if quantity.usual_units or self._depth_unit is None:
            names = quantity.usual_units
        elif quantity.unit == "degC":
            names = ("degF",) if self._depth_unit.name == "ft" else ("degC", "degF")
        else:
            names = ("ft",) if self._depth_unit.name == "ft" else ("m",)
        return [named_unit(name, quantity.unit) for name in names]
