"""The data section of a LAS file. Every row must have one value for each curve: none is ever shifted."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.las._plain_numbers import plain_numbers, whole_columns
from petrocore.formats.logs.las._sections import LasSection
from petrocore.formats.logs.raw import HeaderItem, RawCurve, RawRun, bad_rows, curve_from_cells, cut_short, name_key
from petrocore.formats.text import (
    DecimalMark,
    file_setting,
    find_decimal_mark,
    find_delimiter,
    is_word,
    parse_number,
    split_words,
)
from petrocore.formats.text import limits as _limits
from petrocore.settings.logs import LogFileSettings

_DELIMITERS = {"COMMA": ",", "TAB": "\t", "SEMICOLON": ";"}
_DECIMAL_COMMA = re.compile(r"(?<!\d)[-+]?\d*,\d+(?:[eE][-+]?\d+)?")
_CLOCK = re.compile(r"\d\d?:\d\d[\d:.]*")
_DATE = re.compile(r"\d{1,4}([-/.])\w{1,3}\1\d{1,4}")
_RUN_ON = re.compile(r"(\.\d+)(?=-\d*\.\d)")


@dataclass
class _Row:
    line: int
    text: str
    cells: list[str]


def read_data(
    run: RawRun, section: LasSection, curves: list[HeaderItem], options: LogFileSettings, *, wrap: bool, declared: str
) -> list[RawCurve]:
    """``declared`` is the header's DLM."""
    body = section.body
    if len(body) > _limits.MAX_ROWS:
        _limits.check_limit(run.path, body.count("\n"), _limits.MAX_ROWS, "lines")
    plain = options.decimal != "," and options.delimiter in (None, " ")
    if plain and (columns := plain_numbers(body, len(curves), wrap)) is not None:
        _limits.check_limit(run.path, columns.size, _limits.MAX_CELLS, "cells")
        return [RawCurve(c.mnemonic, c.unit, c.description, values) for c, values in zip(curves, columns, strict=True)]

    sample = [text for text in body[:50_000].split("\n") if text.strip()][:100]
    delimiter = options.delimiter or _delimiter(sample, len(curves), declared, wrap)
    if not wrap and (regular := _regular_curves(run, body, curves, delimiter, options)):
        return regular

    numbered = enumerate(body.split("\n"), section.first_line)
    rows = [_Row(line, text, []) for line, text in numbered if text.strip() and not text.lstrip().startswith("#")]
    delimiter = options.delimiter or _delimiter([row.text for row in rows], len(curves), declared, wrap)
    for row in rows:
        row.cells = _split(row.text, delimiter, len(curves))
    if delimiter == " ":
        _join_phrases(run, rows, len(curves))
    titles = section.title.split()[1:]
    if len(rows) > 1 and _same_names(rows[0].cells[:1], curves[:1]):
        titles = rows.pop(0).cells
        run.ignored.append(f"the first data line of {run.name}: it holds the curves' names")
    if not rows:
        return []

    lone_depth = len(rows) > 1 and len(rows[0].cells) == 1 < len(rows[1].cells) < len(curves)
    if lone_depth or (wrap and len(rows[0].cells) < len(curves)):
        records = _unwrap(run, rows, len(curves), options)
    else:
        curves = _curves_present(run, section, rows, curves, titles)
        records = _whole_rows(run, rows, len(curves), delimiter, options)
    _limits.check_limit(run.path, len(records) * len(curves), _limits.MAX_CELLS, "cells")
    decimal: DecimalMark = options.decimal or "."
    if not options.decimal and "," in body and delimiter != ",":
        decimal = _decimal_mark(run, records)
    return [
        curve_from_cells(curve.mnemonic, curve.unit, curve.description, cells, decimal)
        for curve, cells in zip(curves, zip(*records, strict=True), strict=False)
    ]


def _regular_curves(
    run: RawRun, body: str, curves: list[HeaderItem], delimiter: str, options: LogFileSettings
) -> list[RawCurve]:
    """Without a loop over the rows, where they are all whole and one decimal mark serves; else no curves."""
    commas = delimiter != "," and "," in body
    if (commas and ("." in body or options.decimal == ".")) or (options.decimal == "," and not commas):
        return []
    example = _DECIMAL_COMMA.search(body) if commas else None
    if commas and not example:
        return []
    columns = whole_columns(body, len(curves), delimiter, decimal_comma=commas)
    if columns is None or isinstance(columns[0], list):
        return []
    _limits.check_limit(run.path, len(columns[0]) * len(curves), _limits.MAX_CELLS, "cells")
    if example and not options.decimal:
        _note_decimal_comma(run, example[0])
    return [
        curve_from_cells(c.mnemonic, c.unit, c.description, column, "," if commas else ".")
        if isinstance(column, list)
        else RawCurve(c.mnemonic, c.unit, c.description, column)
        for c, column in zip(curves, columns, strict=True)
    ]


def _split(text: str, delimiter: str, width: int) -> list[str]:
    if delimiter == " ":
        return split_words(re.sub(r"(?<!\S)'([^']*)'(?!\S)", r'"\1"', text) if "'" in text else text)
    quoted = '"' in text and len(text) < csv.field_size_limit()
    parts = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True)) if quoted else text.split(delimiter)
    cells = [part.strip() for part in parts]
    return cells[:-1] if len(cells) == width + 1 and not cells[-1] else cells


def _delimiter(lines: list[str], width: int, declared: str, wrap: bool) -> str:
    """The one that gives the most rows the right number of values."""
    sample = lines[:: max(1, len(lines) // 100)]
    evident = find_delimiter("\n".join(sample))

    def fit(delimiter: str) -> int:
        return sum(len(_split(text, delimiter, width)) == width for text in sample)

    best = max((evident, _DELIMITERS.get(declared.upper(), " "), " ", "\t", ",", ";"), key=fit)
    if wrap and 2 * fit(best) <= len(sample):
        # No line is a whole row. Beside decimal points, commas must part values.
        head = "\n".join(lines[:100])
        return ";" if ";" in head else "," if re.search(r"\.\d+ *,", head) else " "
    return best


def _decimal_mark(run: RawRun, records: list[list[str]]) -> DecimalMark:
    """LAS never marks thousands, so a lone comma among digits is a decimal mark."""
    cells = set(chain.from_iterable(records))
    example = min(filter(_DECIMAL_COMMA.fullmatch, cells), default=None)
    if example is None or any(re.fullmatch(r"[-+]?[\d.]+\.\d{3},\d+|[-+]?[\d,]+,\d{3}\.\d+", cell) for cell in cells):
        decimal, decisions = find_decimal_mark(run.path, cells, comma_likely=True)
        run.decisions += decisions
        return decimal
    _note_decimal_comma(run, example)
    return "either"


def _note_decimal_comma(run: RawRun, example: str) -> None:
    reason = f"{run.name} has numbers such as {example}"
    run.decisions.append(Decision("decimal mark", "comma", reason, "picked", file_setting(run.path, "decimal")))


def _join_phrases(run: RawRun, rows: list[_Row], width: int) -> None:
    """A date with its time, or a name of several words, is one value though its writer left out the quotes."""
    mended = []
    for row in (row for row in rows if len(row.cells) > width):
        cells = row.cells[:1]
        for before, cell in pairwise(row.cells):
            if (_CLOCK.fullmatch(cell) and _DATE.fullmatch(before)) or (is_word(cell) and is_word(before)):
                cells[-1] += f" {cell}"
            else:
                cells.append(cell)
        if len(cells) == width:
            row.cells = cells
            mended.append(row.line)
    if mended:
        reason = f"{run.name} has text with spaces and no quotes, first on line {mended[0]}"
        run.decisions.append(Decision("rows with words joined", len(mended), reason, "picked"))


def _same_names(titles: list[str], curves: list[HeaderItem]) -> bool:
    keys = [(name_key(title), name_key(curve.mnemonic)) for title, curve in zip(titles, curves, strict=False)]
    return bool(keys) and all(a and b and (a.startswith(b) or b.startswith(a)) for a, b in keys)


def _curves_present(
    run: RawRun, section: LasSection, rows: list[_Row], curves: list[HeaderItem], titles: list[str]
) -> list[HeaderItem]:
    """Where every row disagrees with ~Curve, only column titles can tell which curves are there."""
    widths = {len(row.cells) for row in rows}
    if len(widths) > 1 or (width := widths.pop()) == len(curves):
        return curves
    by_name = {name_key(curve.mnemonic): curve for curve in curves}
    named = [by_name.get(name_key(title), HeaderItem(title)) for title in titles]
    if len(titles) == width and _same_names(titles[:1], curves[:1]):
        reason = f"{run.name} lists {len(curves)} curves but has {width} columns, which its ~A line names"
        run.decisions.append(Decision("columns", " ".join(titles), reason, "guessed", warning=True))
        return [curves[0], *named[1:]]
    if len(rows) == 1 and not section.body.endswith("\n"):
        return curves
    cause = f"every row has {width} values, but the header lists {len(curves)} curves"
    raise InputError(run.path, cause, "Make ~Curve list one curve for each column", f"line {rows[0].line}")


def _whole_rows(run: RawRun, rows: list[_Row], width: int, delimiter: str, options: LogFileSettings) -> list[list[str]]:
    odd = [row for row in rows if len(row.cells) != width]
    if odd and delimiter == " ":
        ends = _column_ends([row.text for row in rows if len(row.cells) == width][:50])
        for row in odd:
            row.cells = _separate(row.text, ends, width) or row.cells
        if mended := [row for row in odd if len(row.cells) == width]:
            reason = f"in {run.name}, values run together or are blank, first on line {mended[0].line}"
            run.decisions.append(Decision("rows split by position", len(mended), reason, "picked"))
    bad = [row for row in odd if len(row.cells) != width]
    if bad and bad[-1] is rows[-1] and len(bad[-1].cells) < width:
        last = bad.pop()
        if any(character.isdigit() for character in last.text) or last.text.strip() in "+-.":
            cut_short(run, f"its last row has {len(last.cells)} of {width} values", options, last.line)
        else:
            run.ignored.append(f"line {last.line} of {run.name}: text after the data")
    if bad:
        cause = f"{len(bad[0].cells)} values, but the header lists {width} curves"
        bad_rows(run, cause, f"line {bad[0].line}", len(bad), options)
    return [row.cells for row in rows if len(row.cells) == width]


def _column_ends(lines: list[str]) -> list[int]:
    """Where each column ends, if the file is of fixed width."""
    layouts = Counter(tuple(word.end() for word in re.finditer(r"\S+", line)) for line in lines)
    return list(next(iter(layouts))) if len(layouts) == 1 and len(lines) > 1 else []


def _separate(text: str, ends: list[int], width: int) -> list[str] | None:
    if ends and len(text) >= ends[-1] >= len(text.rstrip()):
        fields = [text[start:end] for start, end in pairwise([0, *ends])]
        cells = [field.strip() for field in fields]
        in_place = all(not field.strip() or not field.endswith(" ") for field in fields)
        if in_place and all(not cell.strip("*") or parse_number(cell, "either") is not None for cell in cells):
            return cells
    cells = _RUN_ON.sub(r"\1 ", text).split()
    return cells if len(cells) == width else None


def _unwrap(run: RawRun, rows: list[_Row], width: int, options: LogFileSettings) -> list[list[str]]:
    """Each step starts as the first does, on a new line; if one does not, a value before it is lost or extra."""
    records: list[list[str]] = []
    current: list[str] = []
    start, opening = rows[0].line, len(rows[0].cells)
    for row in rows:
        cells = [part for cell in row.cells for part in _RUN_ON.sub("\\1\0", cell).split("\0")]
        misplaced = not current and opening == 1 and len(cells) != 1
        start = start if current or misplaced else row.line
        current += cells
        if misplaced or len(current) > width:
            cause = f"the wrapped depth step that starts here does not have the {width} values that the header lists"
            raise InputError(run.path, cause, "Mend or delete that step", f"line {start}")
        if len(current) == width:
            records.append(current)
            current = []
    if current:
        cut_short(run, f"its last depth step has {len(current)} of {width} values", options, start)
    steps = np.diff([parse_number(record[0], "either") or 0.0 for record in records])
    if opening > 1 and (steps > 0).any() and (steps < 0).any():
        cause = "its wrapped rows give depths that go up and down, so values are lost or extra"
        raise InputError(run.path, cause, "Mend it, or export it unwrapped")
    return records
