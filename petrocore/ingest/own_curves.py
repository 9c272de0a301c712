"""A user's own curves, found among those that a well's files hold."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.names import name_key
from petrocore.common.well_header import CurveHeader, WellHeader
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.text import find_unit, is_stated
from petrocore.settings.own import CurveSettings

_CONVERTIBLE = ("m", "fraction", "g/cm3", "us/ft", "ohm.m", "degC", "mD")
"""A unit of each quantity that petrocore can convert."""


def keep_curves(
    logs: pd.DataFrame, header: WellHeader, wanted: Mapping[str, CurveSettings]
) -> tuple[pd.DataFrame, list[Decision]]:
    """MD, and each wanted curve that the well has, in the unit asked for."""
    kept = logs[["MD"]].copy()
    decisions = []
    for name, settings in wanted.items():
        values = np.full(len(logs), np.nan)
        for column, source in _sources(header, settings.mnemonics or [name]):
            converted = _in_unit(name, logs[column], source, settings.unit)
            fills = np.isnan(values) & np.isfinite(converted)
            if fills.any():
                values[fills] = converted[fills]
                decisions.append(_decision(name, source, settings.unit, int(fills.sum())))
        if np.isfinite(values).any():
            kept[name] = values
    return kept, decisions


def _sources(header: WellHeader, mnemonics: list[str]) -> list[tuple[str, CurveHeader]]:
    return [
        (column, source)
        for mnemonic in mnemonics
        for column, source in header.curves.items()
        if name_key(source.source) == name_key(mnemonic)
    ]


def _unit_of(source: CurveHeader) -> str:
    """A curve that petrocore knows has been converted already. Any other is in its file's unit."""
    return source.unit or source.source_unit


def _in_unit(name: str, column: "pd.Series[Any]", source: CurveHeader, unit: str) -> Floats:
    if not pd.api.types.is_numeric_dtype(column):
        raise InputError(source.file, f"{source.source} holds text", f"Name a curve of numbers in [curves.{name}]")
    values: Floats = column.to_numpy(float, na_value=np.nan)
    stated = _unit_of(source)
    if not (is_stated(stated) and is_stated(unit)) or stated.casefold() == unit.casefold():
        return values
    for standard in _CONVERTIBLE:
        from_unit = find_unit(stated, standard)
        to_unit = find_unit(unit, standard)
        if from_unit and to_unit:
            in_standard = from_unit.convert(values)
            return to_unit.convert(in_standard) if to_unit.reciprocal else in_standard / to_unit.factor - to_unit.offset
    raise InputError(
        source.file,
        f"{source.source} is in {stated}, which petrocore cannot convert to {unit}",
        f"If the two are the same, spell them alike: with unit in [curves.{name}], or units under [files]",
    )


def _decision(name: str, source: CurveHeader, unit: str, samples: int) -> Decision:
    reason = f"{samples:,} samples of {source.file}"
    unit_is_assumed = is_stated(unit) and not is_stated(_unit_of(source))
    if unit_is_assumed:
        reason += f", which states no unit, so they are taken to be in {unit}"
    elif is_stated(_unit_of(source)):
        reason += f", read in {_unit_of(source)}"
    return Decision(name, source.source, reason, "assumed" if unit_is_assumed else "file", f"curves.{name}", (name,))
