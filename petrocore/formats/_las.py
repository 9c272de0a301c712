"""LAS 1.2, 2.0 and the log sections of 3.0."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats import _limits
from petrocore.formats._damage import cut_short
from petrocore.formats._las_data import read_data
from petrocore.formats._las_header import (
    LasSection,
    item_value,
    las_well_name,
    parse_curves,
    parse_item,
    split_sections,
)
from petrocore.formats._numbers import parse_number
from petrocore.formats._text import read_text
from petrocore.formats._units import FOOT
from petrocore.formats._well_log import HeaderItem, RawRun, name_key
from petrocore.settings.logs import LogFileSettings

_EXCERPT_ROWS = 10
"""So few rows under a whole log's header are an example that someone cut out, not a broken copy."""


@dataclass
class _Document:
    """A file holds one, unless several were joined end to end."""

    sections: list[LasSection]
    items: list[HeaderItem]


def wells_in_las(path: Path, options: LogFileSettings) -> list[str | None]:
    text = read_text(path, options.encoding).text
    return [las_well_name(document.items) for document in _documents(path, text)]


def read_las(path: Path, options: LogFileSettings) -> list[RawRun]:
    decoded = read_text(path, options.encoding)
    runs = []
    for document in _documents(path, decoded.text):
        for run in _read_document(path, document, options):
            run.decisions[:0] = decoded.decisions
            runs.append(run)
    for number, run in enumerate(runs, 1):
        run.label = f"data section {number}" if len(runs) > 1 else ""
    return runs


def _documents(path: Path, text: str) -> list[_Document]:
    documents: list[_Document] = []
    has_data, old = False, False
    for section in split_sections(path, text):
        kind = section.kind
        if not documents or (has_data and kind == "V"):
            documents.append(_Document([], []))
            has_data, old = False, False
        document = documents[-1]
        document.sections.append(section)
        has_data |= kind == "A"
        if kind in ("V", "W", "P"):
            document.items += [parse_item(line, value_last=old and kind == "W") for line in section.lines(path)]
            _limits.check_limit(path, len(document.items), _limits.MAX_HEADER_LINES, "header lines")
        if kind == "V":
            old = item_value(document.items, "VERS").startswith("1")
    if not documents:
        cause = "it is not a LAS file: no line starts a section with ~" if text.strip() else "the file is empty"
        raise InputError(path, cause, "Copy or export it again")
    return documents


def _read_document(path: Path, document: _Document, options: LogFileSettings) -> Iterator[RawRun]:
    sections, items = document.sections, document.items
    if not any(section.kind == "A" for section in sections):
        raise InputError(path, "it has no data section (~A): it is a header alone, or cut short", "Copy it again")
    null = parse_number((item_value(items, "NULL").split() or [""])[0], "either")
    wrap = item_value(items, "WRAP").upper().startswith("Y")
    unread = [f"section ~{s.title[:40]} of {path.name}: it is not log data" for s in sections if not s.kind and s.body]
    only_log = sum(section.kind == "A" for section in sections) == 1
    definitions: dict[str, LasSection] = {}
    for section in sections:
        if section.kind == "C":
            definitions[""] = definitions[name_key((section.title.split() or [""])[0])] = section
        if section.kind != "A":
            continue
        definition = definitions.get(name_key(section.title.partition("|")[2])) or definitions.get("")
        curves = parse_curves(definition.lines(path)) if definition else []
        if not curves:
            raise InputError(path, "no curves are listed before the data", "Add a ~Curve section that names them")
        _limits.check_limit(path, len(curves), _limits.MAX_CURVES, "curves")
        run = RawRun(path, las_well_name(items), items=items, null=null, ignored=list(unread))
        run.curves = read_data(run, section, curves, options, wrap=wrap, declared=item_value(items, "DLM"))
        if not run.curves:
            raise InputError(
                path, "its data section (~A) has no rows: it is a header alone, or cut short", "Copy it again"
            )
        _check_titles(run, section)
        if section is sections[-1]:
            _check_last_number(run, section, options)
        if only_log:
            closed = section is not sections[-1] or _ends_on_purpose(path)
            _check_stop(run, options, closed=closed)
        yield run


def _check_titles(run: RawRun, section: LasSection) -> None:
    titles = [name_key(title) for title in section.title.split()[1:]]
    listed = [name_key(curve.mnemonic) for curve in run.curves]
    known = set(listed)
    if len(titles) == len(listed) and any(a != b and a in known for a, b in zip(titles[1:], listed[1:], strict=True)):
        reason = f"the ~A line of {run.name} names its curves in another order; check which is right"
        run.decisions.append(Decision("column order", "that of ~Curve", reason, "assumed", warning=True))


def _check_last_number(run: RawRun, section: LasSection, options: LogFileSettings) -> None:
    """A file that ends within its last number has a full row, but a number shorter than any above it."""
    body = section.body
    if body[-1].isspace() or not run.curves[0].values.size > 1:
        return
    tail = body[-100_000:].split("\n")[-200:]
    lines = tail[1:] if len(body) > 100_000 else tail
    *above, last = [re.split(r"[\s;]", line.strip())[-1] for line in lines if line.strip()] or [""]
    if body.count(",", -1000) and "." in body[-1000:]:
        *above, last = [word.rpartition(",")[2] for word in (*above, last)]

    def decimals(word: str) -> int:
        return len(re.split("[.,]", word)[-1]) if re.search("[.,]", word) else 0

    padded = any(re.search(r"[.,]\d+0$", word) for word in above)
    shorter = padded and decimals(last) < min(map(decimals, above)) and re.fullmatch(r"[-+.,\dEe]+", last)
    part_of_null = any(w != last and w.startswith(last) and parse_number(w) == run.null for w in above[-1:])
    if shorter or (part_of_null and parse_number(last) != run.null):
        rows = run.curves[0].values.size
        whole_row_kept = not any(decision.name == "cut short" for decision in run.decisions)
        if whole_row_kept:
            cut_short(run, f"it ends within a number, at {last}", options, section.first_line + body.count("\n"))
            run.curves = [replace(c, values=c.values[: rows - 1], cells=c.cells and c.cells[:-1]) for c in run.curves]


def _ends_on_purpose(path: Path) -> bool:
    """With a DOS end mark, which no broken copy has."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4))
        return b"\x1a" in file.read()


def _check_stop(run: RawRun, options: LogFileSettings, *, closed: bool) -> None:
    """Data that starts at STRT and ends well before STOP has lost its end. Any other mismatch is the header's fault."""
    start, stop = (parse_number(item_value(run.items, name), "either") for name in ("STRT", "STOP"))
    index = run.curves[0].values
    index = index[(np.abs(index) < 1e19) & (index != run.null)]
    if stop is None or stop == run.null or not index.size:
        return
    first, last = float(index[0]), float(index[-1])
    step = float(np.median(np.abs(np.diff(index)))) if index.size > 1 else 0.0
    if abs(stop - last) <= 1.5 * step + 1e-3:
        return

    missing = (stop - last) * (1 if last >= first else -1)
    slack = max(5 * step, 1.0)
    starts_rightly = start is None or abs(start - first) <= slack
    unfilled = stop in (0, 9999, 99999, -999.25, -999, -9999) and not (stop == 0 and last < first)
    other_unit = any(abs(stop - last * factor) <= step for factor in (FOOT, 1 / FOOT))
    evidence = f"its data ends at {last:.10g}, but STOP is {stop:.10g}"
    if missing > slack and starts_rightly and not (closed or unfilled or other_unit or index.size <= _EXCERPT_ROWS):
        if not any(decision.name == "cut short" for decision in run.decisions):
            cut_short(run, evidence, options)
    else:
        reason = f"in {run.name}, {evidence}; the header is taken to be wrong"
        run.decisions.append(Decision("last depth", last, reason, "assumed", warning=missing > 0))
