"""LAS 1.2, 2.0 and the log sections of 3.0."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.las._data import read_data
from petrocore.formats.logs.las._end import check_last_number, check_stop
from petrocore.formats.logs.las._sections import (
    LasSection,
    item_value,
    las_identifier,
    las_well_name,
    parse_curves,
    parse_item,
    split_sections,
)
from petrocore.formats.logs.raw import HeaderItem, RawRun, name_key
from petrocore.formats.text import limits as _limits
from petrocore.formats.text import parse_number, read_text
from petrocore.settings.logs import LogFileSettings


@dataclass
class _Document:
    """A file holds one, unless several were joined end to end."""

    sections: list[LasSection]
    items: list[HeaderItem]


def wells_in_las(path: Path, options: LogFileSettings) -> list[str | None]:
    text = read_text(path, options.encoding).text
    return [las_well_name(document.items) for document in _documents(path, text)]


def well_number_in_las(path: Path, options: LogFileSettings) -> str:
    """The digits of its UWI or API number, or "" if it has no such number."""
    text = read_text(path, options.encoding, head=16_000).text
    digits = re.sub(r"\D", "", las_identifier(_documents(path, text)[0].items))
    return digits if len(digits) >= 10 and len(set(digits)) > 1 else ""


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
            check_last_number(run, section, options)
        if only_log:
            check_stop(run, section, options, more_follows=section is not sections[-1])
        yield run


def _check_titles(run: RawRun, section: LasSection) -> None:
    titles = [name_key(title) for title in section.title.split()[1:]]
    listed = [name_key(curve.mnemonic) for curve in run.curves]
    known = set(listed)
    if len(titles) == len(listed) and any(a != b and a in known for a, b in zip(titles[1:], listed[1:], strict=True)):
        reason = f"the ~A line of {run.name} names its curves in another order; check which is right"
        run.decisions.append(Decision("column order", "that of ~Curve", reason, "assumed", warning=True))
