"""The data section of a LAS file. Every row must have one value for each curve: none is ever shifted.

lasio reads the section as one stream of values, so a short row moves all that follow it, and it is several times
slower (benchmarks/las_reading.py). Here there are three ways through, and the quickest that serves is taken.
"""

import re
from itertools import chain

from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.las._plain_numbers import plain_numbers, whole_columns
from petrocore.formats.logs.las._rows import Row, choose_delimiter, join_phrases, split_row, unwrap, whole_rows
from petrocore.formats.logs.las._sections import LasSection
from petrocore.formats.logs.raw import HeaderItem, RawCurve, RawRun, curve_from_cells, item_value
from petrocore.formats.text import DecimalMark, file_setting, find_decimal_mark
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogFileSettings

_DECIMAL_COMMA = re.compile(r"(?<!\d)[-+]?\d*,\d+(?:[eE][-+]?\d+)?")
_THOUSANDS_MARKED = re.compile(r"[-+]?[\d.]+\.\d{3},\d+|[-+]?[\d,]+,\d{3}\.\d+")
_SAMPLE_CHARACTERS = 50_000
_SAMPLE_LINES = 100


def read_data(run: RawRun, section: LasSection, curves: list[HeaderItem], options: LogFileSettings) -> list[RawCurve]:
    """No curves if the section has no rows."""
    body = section.body
    if len(body) > _limits.MAX_ROWS:
        _limits.check_limit(run.path, body.count("\n"), _limits.MAX_ROWS, "lines")
    wrapped = item_value(run.items, "WRAP").upper().startswith("Y")
    return (
        _read_plain_numbers(run, body, curves, options, wrapped)
        or _read_by_columns(run, body, curves, options, wrapped)
        or _read_by_rows(run, section, curves, options, wrapped)
    )


def _read_plain_numbers(
    run: RawRun, body: str, curves: list[HeaderItem], options: LogFileSettings, wrapped: bool
) -> list[RawCurve]:
    """Serves where there is nothing but numbers between spaces, in whole rows."""
    if options.decimal == "," or options.delimiter not in (None, " "):
        return []
    columns = plain_numbers(body, len(curves), wrapped)
    if columns is None:
        return []
    _limits.check_limit(run.path, columns.size, _limits.MAX_CELLS, "cells")
    return [
        RawCurve(curve.mnemonic, curve.unit, curve.description, values)
        for curve, values in zip(curves, columns, strict=True)
    ]


def _read_by_columns(
    run: RawRun, body: str, curves: list[HeaderItem], options: LogFileSettings, wrapped: bool
) -> list[RawCurve]:
    """Serves where every line is a whole row, and there is one decimal mark."""
    if wrapped:
        return []
    sample = [line for line in body[:_SAMPLE_CHARACTERS].split("\n") if line.strip()][:_SAMPLE_LINES]
    delimiter = options.delimiter or choose_delimiter(run, sample, len(curves), wrapped)
    has_commas = delimiter != "," and "," in body
    decimal: DecimalMark = "," if has_commas else "."
    example = _DECIMAL_COMMA.search(body) if has_commas else None
    if options.decimal not in (None, decimal) or (has_commas and ("." in body or not example)):
        return []
    columns = whole_columns(body, len(curves), delimiter, decimal_comma=has_commas)
    if columns is None or isinstance(columns[0], list):
        return []
    _limits.check_limit(run.path, len(columns[0]) * len(curves), _limits.MAX_CELLS, "cells")
    if example and not options.decimal:
        _note_decimal_comma(run, example[0])
    return [
        curve_from_cells(curve.mnemonic, curve.unit, curve.description, column, decimal)
        if isinstance(column, list)
        else RawCurve(curve.mnemonic, curve.unit, curve.description, column)
        for curve, column in zip(curves, columns, strict=True)
    ]


def _read_by_rows(
    run: RawRun, section: LasSection, curves: list[HeaderItem], options: LogFileSettings, wrapped: bool
) -> list[RawCurve]:
    """Mends what can be mended, and names the line of what cannot."""
    width = len(curves)
    numbered = enumerate(section.body.split("\n"), section.first_line)
    lines = {number: text for number, text in numbered if text.strip() and not text.lstrip().startswith("#")}
    delimiter = options.delimiter or choose_delimiter(run, list(lines.values()), width, wrapped)
    rows = [Row(number, text, split_row(text, delimiter, width)) for number, text in lines.items()]
    if delimiter == " ":
        join_phrases(run, rows, width)
    titles = section.column_titles
    if len(rows) > 1 and _starts_with_depth_title(rows[0].cells, curves):
        titles = rows.pop(0).cells
        run.ignored.append(f"the first data line of {run.name}: it holds the curves' names")
    if not rows:
        return []

    depth_has_own_line = len(rows) > 1 and len(rows[0].cells) == 1 and 1 < len(rows[1].cells) < width
    if depth_has_own_line or (wrapped and len(rows[0].cells) < width):
        records = unwrap(run, rows, width, options)
    else:
        curves = _curves_present(run, section, rows, curves, titles)
        records = whole_rows(run, rows, len(curves), delimiter, options)
    _limits.check_limit(run.path, len(records) * len(curves), _limits.MAX_CELLS, "cells")

    decimal: DecimalMark = options.decimal or "."
    if not options.decimal and "," in section.body and delimiter != ",":
        decimal = _decimal_mark(run, records)
    columns = zip(*records, strict=True)
    return [
        curve_from_cells(curve.mnemonic, curve.unit, curve.description, cells, decimal)
        for curve, cells in zip(curves, columns, strict=False)
    ]


def _starts_with_depth_title(titles: list[str], curves: list[HeaderItem]) -> bool:
    """Either name may be cut short, as DEPT is of DEPTH."""
    title = name_key(titles[0]) if titles else ""
    mnemonic = name_key(curves[0].mnemonic)
    return bool(title and mnemonic) and (title.startswith(mnemonic) or mnemonic.startswith(title))


def _curves_present(
    run: RawRun, section: LasSection, rows: list[Row], curves: list[HeaderItem], titles: list[str]
) -> list[HeaderItem]:
    """Where every row disagrees with ~Curve, only column titles can tell which curves are there."""
    width = len(rows[0].cells)
    if width == len(curves) or any(len(row.cells) != width for row in rows):
        return curves
    if len(titles) == width and _starts_with_depth_title(titles, curves):
        reason = f"{run.name} lists {len(curves)} curves but has {width} columns, which its ~A line names"
        run.decisions.append(Decision("columns", " ".join(titles), reason, "guessed", warning=True))
        by_name = {name_key(curve.mnemonic): curve for curve in curves}
        return [curves[0], *(by_name.get(name_key(title), HeaderItem(title)) for title in titles[1:])]
    is_cut_in_first_row = len(rows) == 1 and not section.body.endswith("\n")
    if is_cut_in_first_row:
        return curves
    cause = f"every row has {width} values, but the header lists {len(curves)} curves"
    raise InputError(run.path, cause, "Make ~Curve list one curve for each column", f"line {rows[0].line}")


def _decimal_mark(run: RawRun, records: list[list[str]]) -> DecimalMark:
    """LAS never marks thousands, so a lone comma among digits is a decimal mark."""
    cells = set(chain.from_iterable(records))
    example = min(filter(_DECIMAL_COMMA.fullmatch, cells), default=None)
    if example is None or any(map(_THOUSANDS_MARKED.fullmatch, cells)):
        decimal, decisions = find_decimal_mark(run.path, cells, comma_likely=True)
        run.decisions += decisions
        return decimal
    _note_decimal_comma(run, example)
    return "either"


def _note_decimal_comma(run: RawRun, example: str) -> None:
    reason = f"{run.name} has numbers such as {example}"
    run.decisions.append(Decision("decimal mark", "comma", reason, "picked", file_setting(run.path, "decimal")))
