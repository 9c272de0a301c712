"""LAS 2.0 from a table.

lasio writes the header. The rows are written here, because lasio formats one number at a time
(benchmarks/las_reading.py).
"""

import io
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from petrocore.common.arrays import Floats
from petrocore.common.names import name_key
from petrocore.formats.logs.raw import HeaderItem
from petrocore.formats.text import LAS_NULL

_NULL_CHOICES = (LAS_NULL, LAS_NULL - 9000, LAS_NULL - 99_000)
"""The first that no curve holds as a value is written."""
_LAST_RESORT_NULL = -1e30
_EVEN_STEP_TOLERANCE = 1e-3
"""Steps that differ by less than this share of their mean are one STEP."""
_UNIT_SPELLINGS = {"fraction": "v/v", "m/s x g/cm3": "m/s*g/cm3"}
_REQUIRED_WELL_ITEMS = {
    "COMP": "Company",
    "FLD": "Field",
    "LOC": "Location",
    "CTRY": "Country",
    "SRVC": "Service company",
    "DATE": "Date",
    "UWI": "Unique well ID",
}
"""LAS 2.0 asks for these lines, even if they are empty."""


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
    """Write every column of `table`, which needs MD, with all the digits that its numbers have.

    LAS 2.0 holds only numbers, so a text column is written as codes from 1, and ~Other gives their meaning after
    `notes`. `labels` fixes a column's codes, so that they agree between files. `well_items` follow the required
    lines of ~Well, and `parameters` make up ~Parameter.
    """
    if "MD" not in table or table.empty or not np.isfinite(table["MD"].to_numpy(dtype=float)).all():
        raise ValueError("A LAS file needs at least one row, and an MD in every row")
    units = {"MD": "m", **(units or {})}
    descriptions = {"MD": "measured depth", **(descriptions or {})}
    labels = labels or {}
    notes = list(notes)
    curves: list[HeaderItem] = []
    columns: list[Floats] = []
    for name in ["MD", *(name for name in table.columns if name != "MD")]:
        mnemonic = unused(_mnemonic("DEPT" if name == "MD" else name), [curve.mnemonic for curve in curves])
        values, label_of_code = _as_numbers(table[name], labels.get(name, ()))
        description = descriptions.get(name, "")
        if label_of_code:
            description = f"{description} (codes, listed under Other)".strip()
            notes += [f"{mnemonic} {code} = {label}" for code, label in label_of_code.items()]
        curves.append(HeaderItem(mnemonic, units.get(name, ""), "", description))
        columns.append(values)

    null = _null_for(columns)
    well_section = _well_section(well, columns[0], units["MD"], null, well_items)
    lines = [*_header_lines(well_section, curves, parameters, notes), *_data_lines(columns, null)]
    Path(path).write_bytes(_encode("\r\n".join(lines) + "\r\n"))


def unused(mnemonic: str, taken: Collection[str]) -> str:
    """The mnemonic, or else the first of MNEMONIC_2, MNEMONIC_3... that is not taken."""
    variant = mnemonic
    number = 1
    while variant in taken:
        number += 1
        variant = f"{mnemonic}_{number}"
    return variant


def _as_numbers(
    column: "pd.Series[float] | pd.Series[str]", fixed_labels: Sequence[str]
) -> tuple[Floats, dict[int, str]]:
    """The values, and for a column of text the label of each code."""
    if pd.api.types.is_numeric_dtype(column):
        return np.asarray(column.to_numpy(dtype=float, na_value=np.nan), dtype=np.float64), {}
    places, present = pd.factorize(column.astype("str"), sort=True)
    code_of = {str(label): code for code, label in enumerate(dict.fromkeys([*fixed_labels, *present]), 1)}
    # A missing label has the place -1, which is that of the NaN.
    values = np.array([*(code_of[label] for label in present), np.nan])[places]
    return values, dict(sorted((code_of[label], str(label)) for label in present))


def _null_for(columns: list[Floats]) -> float:
    for null in _NULL_CHOICES:
        if not any((values == null).any() for values in columns):
            return null
    return _LAST_RESORT_NULL


def _well_section(well: str, depth: Floats, unit: str, null: float, given: Sequence[HeaderItem]) -> list[HeaderItem]:
    steps = np.diff(depth)
    is_even = steps.size and np.ptp(steps) < _EVEN_STEP_TOLERANCE * abs(steps.mean())
    step = round(float(steps.mean()), 7) if is_even else 0.0
    given_names = {item.mnemonic for item in given}
    return [
        HeaderItem("STRT", unit, repr(float(depth[0])), "First depth"),
        HeaderItem("STOP", unit, repr(float(depth[-1])), "Last depth"),
        HeaderItem("STEP", unit, repr(step), "Step, or 0 if it varies"),
        HeaderItem("NULL", "", repr(null), "No value"),
        HeaderItem("WELL", "", well, "Well"),
        *(HeaderItem(name, "", "", text) for name, text in _REQUIRED_WELL_ITEMS.items() if name not in given_names),
        *given,
    ]


def _header_lines(
    well_section: list[HeaderItem], curves: list[HeaderItem], parameters: Sequence[HeaderItem], notes: list[str]
) -> list[str]:
    """Down to the ~A line."""
    import lasio

    las = lasio.LASFile()
    del las.version["DLM"]  # It belongs to LAS 3.0.
    las.well = lasio.SectionItems([lasio.HeaderItem(*_safe_fields(item)) for item in well_section])
    las.curves = lasio.SectionItems([lasio.CurveItem(*_safe_fields(curve)) for curve in curves])
    las.params = lasio.SectionItems([lasio.HeaderItem(*_safe_fields(item)) for item in parameters])
    # A note that began with ~ or # would start a section or become a comment.
    las.other = "\n".join(re.sub(r"^(?=[~#])", "- ", note) for note in map(_one_line, notes) if note)

    header = io.StringIO()
    depth_range = {name: las.well[name].value for name in ("STRT", "STOP", "STEP")}
    data_title = " ".join(["~A", *(curve.mnemonic for curve in curves)])
    las.write(header, version=2, wrap=False, header_width=0, data_section_header=data_title, **depth_range)
    return [line.rstrip() for line in header.getvalue().splitlines()]


def _safe_fields(item: HeaderItem) -> tuple[str, str, str, str]:
    """Mnemonic, unit, value and description. lasio writes them as they are, though they break their line."""
    unit = _one_line(_UNIT_SPELLINGS.get(item.unit, item.unit))
    unit = re.sub(r"[\s:]+", "", unit).strip(".")
    value = _one_line(item.value) or " "  # For an empty value that has a unit, lasio writes 0.
    # Readers disagree on which colon ends the value. All take the last one for a well's name, and keep 12:30 whole.
    if item.mnemonic != "WELL":
        value = re.sub(r":(?!\d)|(?<!\d):", ";", value)
    description = _one_line(item.description).replace(":", ";")
    return _mnemonic(item.mnemonic), unit, value, description


def _mnemonic(name: object) -> str:
    return re.sub(r"[^A-Z0-9_]", "", name_key(str(name))) or "UNNAMED"


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text).strip()


def _data_lines(columns: list[Floats], null: float) -> list[str]:
    texts = [pa.array(np.where(np.isfinite(values), values, null)).cast(pa.string()) for values in columns]
    aligned = [pc.utf8_lpad(text, pc.max(pc.utf8_length(text)).as_py()) for text in texts]
    lines: list[str] = pc.binary_join_element_wise(*aligned, " ").to_pylist()
    return lines


def _encode(text: str) -> bytes:
    """Most LAS readers expect the Windows code page. Other letters need UTF-8, with a mark to say so."""
    is_western = all(character.isascii() or "°" <= character <= "ÿ" for character in set(text))
    return text.encode("cp1252" if is_western else "utf-8-sig")
