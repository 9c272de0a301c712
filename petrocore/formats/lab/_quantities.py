"""A column of a laboratory's numbers, in the standard unit of its quantity."""

import re

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.lab._words import QUANTITIES, Quantity
from petrocore.formats.text import Sheet, file_setting, is_null_word, named_unit, nulls_in_column, split_suffix
from petrocore.settings.files import FileSettings

_LARGEST_VALUE = 1e12
"""Beyond any quantity here, in any of its units."""


def read_quantity(
    sheet: Sheet, role: str, heading: str, stated: str, cells: dict[int, str], options: FileSettings
) -> tuple[Floats, list[Decision]]:
    """``stated`` is the unit that the header gives, and ``cells`` are by row of the sheet.

    A unit is guessed only where just one gives usual values: a wrong one would go unseen into every modulus.
    """
    quantity = QUANTITIES[role]
    from_settings = (role == "porosity" and options.porosity_unit) or options.units.get(heading)
    stated, cells = _without_typed_unit(quantity, from_settings or stated, cells)
    values = _read_numbers(sheet, heading, cells, options)
    if np.isnan(values).all():
        return values, []

    median = float(np.nanmedian(values))
    unit = quantity.unit(stated)
    if unit and (from_settings or quantity.is_usual(median, unit)):
        return values * unit.factor, []

    key = heading if re.fullmatch(r"\w+", heading, re.ASCII) else f'"{heading}"'
    setting = file_setting(sheet.path, "porosity_unit" if role == "porosity" else f"units.{key}")
    candidates = [named_unit(name, quantity.standard) for name in quantity.unstated]
    fitting = [candidate for candidate in candidates if quantity.is_usual(median, candidate)]
    # A spreadsheet keeps 18.8 % as 0.188, so only porosity may contradict its heading.
    if len(fitting) == 1 and (not stated or role == "porosity"):
        (unit,) = fitting
        reason = f"{sheet.path.name} has values about {median:g} there, which fit no other usual unit"
        guess = Decision(f"unit of {heading}", unit.name, reason, "guessed", setting, warning=bool(stated))
        return values * unit.factor, [guess]
    cause = f"values about {median:g} do not fit the unit of {heading}" if stated else f"{heading} has no unit"
    raise InputError(sheet.path, cause, f"Put the unit in the heading, or set {setting}")


def _without_typed_unit(quantity: Quantity, stated: str, cells: dict[int, str]) -> tuple[str, dict[int, str]]:
    """A unit typed after the numbers is the column's, if all are one and the header does not gainsay it."""
    parts = {row: split_suffix(cell) for row, cell in cells.items()}
    typed = {suffix for _, suffix in parts.values() if suffix}
    units = {quantity.unit(spelling) for spelling in (*typed, stated) if spelling}
    if not typed or len(units) > 1 or None in units:
        return stated, cells
    return typed.pop(), {row: number for row, (number, _) in parts.items()}


def _read_numbers(sheet: Sheet, heading: str, cells: dict[int, str], options: FileSettings) -> Floats:
    """NaN where null. Other text, or a negative number, is refused."""
    values = sheet.numbers(list(cells.values()))
    null = nulls_in_column(values, options.nulls)
    possible = (values >= 0) & (values <= _LARGEST_VALUE)
    for (row, cell), is_fine in zip(cells.items(), null | possible, strict=True):
        if not is_fine and not is_null_word(cell):
            cause = f'"{cell[:40]}" is not a possible value of {heading}'
            raise InputError(sheet.path, cause, "Mend it, or leave the cell empty", sheet.place(row))
    return np.where(null, np.nan, values)
