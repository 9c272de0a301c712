"""What a trace is of: its plug, fluid, cycle, wave, pressure and length, from its path or the lines above it."""

import re
from pathlib import PurePosixPath
from typing import Any

from petrocore.errors import InputError
from petrocore.formats.lab._words import CYCLES, FLUIDS, QUANTITIES, WAVES, choices, read_heading, stated_unit
from petrocore.formats.text import Sheet, key_of, named_unit

PRESSURE_IN_NAME = re.compile(r"(?<![\d.,])(\d{1,6}(?:[.,]\d{1,3})?)[ _-]?(psi|mpa|kpa|bar)(?![a-z])", re.IGNORECASE)
_WORDS = {"wave": WAVES, "fluid": FLUIDS, "cycle": CYCLES}
_LARGEST_VALUE = 1e9


class TraceError(InputError):
    """One trace cannot be read, which need not cost the others theirs."""


def labels_in_path(name: str) -> dict[str, Any]:
    """From "BRS001_dry_loading_500psi_P.csv" or "BRS001/dry/500psi_P.csv". What is nearest to the file's name wins."""
    labels: dict[str, Any] = {}
    for part in PurePosixPath(name).with_suffix("").parts:
        pressure = PRESSURE_IN_NAME.search(part)
        if pressure:
            labels["pressure_psi"] = float(pressure[1].replace(",", ".")) * named_unit(pressure[2], "psi").factor
        other_words = []
        for word in re.split(r"[_ ]+", PRESSURE_IN_NAME.sub("_", part)):
            key = key_of(word)
            stated = {label: known[key] for label, known in _WORDS.items() if key in known}
            labels |= stated
            if key and not stated:
                other_words.append(word)
        if other_words:
            labels["plug"] = "_".join(other_words)
    return labels


def labels_above(sheet: Sheet, first_sample: int) -> dict[str, Any]:
    """From lines such as "plug,BRS001" and "# length (mm): 43.9"."""
    labels: dict[str, Any] = {}
    for row, cells in enumerate(sheet.rows[:first_sample]):
        name, *after_name = re.split(r"\s*[:=\t]\s*", "\t".join(filter(None, cells)), maxsplit=1)
        value = "".join(after_name)
        heading = read_heading(name)
        role = heading.role
        if role in ("pressure", "length"):
            labels[QUANTITIES[role].column] = _measurement(sheet, row, role, value, stated_unit(heading))
        elif role == "plug" and value:
            labels["plug"] = value
        elif role == "fluid" and value:
            labels["fluid"] = FLUIDS.get(key_of(value), value.lower())
        elif role in ("wave", "cycle"):
            known = _WORDS[role]
            if key_of(value) not in known:
                cause = f'"{value[:40]}" is not a {role}'
                raise TraceError(sheet.path, cause, f"Write {choices(known)}", sheet.place(row))
            labels[role] = known[key_of(value)]
    return labels


def _measurement(sheet: Sheet, row: int, role: str, value: str, unit_in_name: str) -> float:
    quantity = QUANTITIES[role]
    digits, _, typed_unit = value.partition(" ")
    number = sheet.number(digits)
    unit = quantity.unit(typed_unit if key_of(typed_unit) else unit_in_name)
    if number is None or not 0 <= number < _LARGEST_VALUE or unit is None:
        cause = f"the {role} is not a number with a unit"
        raise TraceError(sheet.path, cause, f"Write it as {quantity.column}: 40", sheet.place(row))
    return number * unit.factor
