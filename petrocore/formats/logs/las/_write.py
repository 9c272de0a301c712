"""LAS 2.0 from a table."""

import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from petrocore.common.arrays import Floats
from petrocore.formats.logs.raw import HeaderItem, name_key

_NULLS = (-999.25, -9999.25, -99999.25)
_UNIT_SPELLINGS = {"fraction": "v/v", "m/s x g/cm3": "m/s*g/cm3"}


def write_las(
    path: Path | str,
    table: pd.DataFrame,
    well: str,
    *,
    units: Mapping[str, str] | None = None,
    descriptions: Mapping[str, str] | None = None,
    labels: Mapping[str, Sequence[str]] | None = None,
    well_items: Sequence[HeaderItem] = (),
    parameters: Sequence[HeaderItem] = (),
    notes: Sequence[str] = (),
) -> None:
    """Write every column of ``table``, which needs MD, with all the digits that its numbers have.

    LAS 2.0 holds only numbers, so a text column is written as codes from 1, and ~Other gives their meaning after
    ``notes``. ``labels`` fixes a column's codes, so that they agree between files. ``well_items`` follow the required
    lines of ~Well, and ``parameters`` make up ~Parameter.
    """
    if "MD" not in table or table.empty or not np.isfinite(table["MD"].to_numpy(dtype=float)).all():
        raise ValueError("A LAS file needs at least one row, and an MD in every row")
    units, descriptions, notes = {"MD": "m", **(units or {})}, descriptions or {}, list(notes)
    curves: list[HeaderItem] = []
    columns: list[Floats] = []
    for name in ["MD", *(name for name in table.columns if name != "MD")]:
        mnemonic = unused(_mnemonic("DEPT" if name == "MD" else name), [curve.mnemonic for curve in curves])
        values, codes = _as_numbers(table[name], (labels or {}).get(name, ()))
        description = descriptions.get(name, "measured depth" if name == "MD" else "")
        if codes:
            description = f"{description} (codes, listed under Other)".strip()
            notes += [f"{mnemonic} {code} = {label}" for code, label in codes.items()]
        curves.append(HeaderItem(mnemonic, units.get(name, ""), "", description))
        columns.append(values)

    depth, unit = columns[0], units["MD"]
    null = next((null for null in _NULLS if not any((values == null).any() for values in columns)), -1e30)
    steps = np.diff(depth)
    step = round(float(steps.mean()), 7) if steps.size and np.ptp(steps) < 1e-3 * abs(steps.mean()) else 0.0
    given = {item.mnemonic for item in well_items}
    required = (("COMP", "Company"), ("FLD", "Field"), ("LOC", "Location"), ("CTRY", "Country"))
    required_too = (("SRVC", "Service company"), ("DATE", "Date"), ("UWI", "Unique well ID"))
    well_section = [
        HeaderItem("STRT", unit, repr(float(depth[0])), "First depth"),
        HeaderItem("STOP", unit, repr(float(depth[-1])), "Last depth"),
        HeaderItem("STEP", unit, repr(step), "Step, or 0 if it varies"),
        HeaderItem("NULL", "", repr(null), "No value"),
        HeaderItem("WELL", "", well, "Well"),
        *(HeaderItem(name, "", "", text) for name, text in (*required, *required_too) if name not in given),
        *well_items,
    ]
    version = [
        HeaderItem("VERS", "", "2.0", "CWLS Log ASCII Standard"),
        HeaderItem("WRAP", "", "NO", "One line a step"),
    ]
    lines = [
        *_section("Version", version),
        *_section("Well", well_section),
        *_section("Curve", curves),
        *_section("Parameter", parameters),
        "~Other",
        # A note that began with ~ or # would start a section or become a comment.
        *(re.sub(r"^(?=[~#])", "- ", _one_line(note)) for note in notes if _one_line(note)),
        "~A " + " ".join(curve.mnemonic for curve in curves),
        *_rows(columns, null),
    ]
    Path(path).write_bytes(_encode("\r\n".join(lines) + "\r\n"))


def _as_numbers(column: "pd.Series[float] | pd.Series[str]", fixed: Sequence[str]) -> tuple[Floats, dict[int, str]]:
    if pd.api.types.is_numeric_dtype(column):
        return np.asarray(column.to_numpy(dtype=float, na_value=np.nan), dtype=np.float64), {}
    places, present = pd.factorize(column.astype("str"), sort=True)
    code_of = {str(label): code for code, label in enumerate(dict.fromkeys([*fixed, *present]), 1)}
    # A missing label has the place -1, which is that of the NaN.
    values = np.array([*(code_of[label] for label in present), np.nan])[places]
    return values, dict(sorted((code_of[label], str(label)) for label in present))


def _mnemonic(name: object) -> str:
    return re.sub(r"[^A-Z0-9_]", "", name_key(str(name))) or "UNNAMED"


def unused(mnemonic: str, taken: Collection[str]) -> str:
    variants = (f"{mnemonic}_{number}" if number > 1 else mnemonic for number in range(1, len(taken) + 2))
    return next(variant for variant in variants if variant not in taken)


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text).strip()


def _section(title: str, items: Sequence[HeaderItem]) -> list[str]:
    lines = [f"~{title}"]
    for item in items:
        unit = re.sub(r"[\s:]+", "", _one_line(_UNIT_SPELLINGS.get(item.unit, item.unit))).strip(".")
        value = _one_line(item.value)
        # Readers disagree on which colon ends the value. All take the last one for a well's name.
        value = value if item.mnemonic == "WELL" else re.sub(r":(?!\d)|(?<!\d):", ";", value)
        description = _one_line(item.description).replace(":", ";")
        lines.append(f" {_mnemonic(item.mnemonic):<12}.{unit:<10} {value:<20} : {description}".rstrip())
    return lines


def _rows(columns: list[Floats], null: float) -> list[str]:
    texts = [pa.array(np.where(np.isfinite(values), values, null)).cast(pa.string()) for values in columns]
    padded = [pc.utf8_lpad(text, pc.max(pc.utf8_length(text)).as_py()) for text in texts]
    rows: list[str] = pc.binary_join_element_wise(*padded, " ").to_pylist()
    return rows


def _encode(text: str) -> bytes:
    """Most LAS readers expect the Windows code page. Other letters need UTF-8, with a mark to say so."""
    plain = all(ord(character) < 128 or 0xB0 <= ord(character) < 256 for character in set(text))
    return text.encode("cp1252" if plain else "utf-8-sig")
