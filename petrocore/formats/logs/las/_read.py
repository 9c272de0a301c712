"""LAS 1.2, 2.0 and the log sections of 3.0."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.las._data import read_data
from petrocore.formats.logs.las._end import check_last_number, check_stop
from petrocore.formats.logs.las._header import parse_curves, parse_item
from petrocore.formats.logs.las._sections import LasSection, SectionKind, split_sections
from petrocore.formats.logs.raw import HeaderItem, RawRun, item_value, well_name
from petrocore.formats.text import limits as _limits
from petrocore.formats.text import parse_number, read_text
from petrocore.settings.logs import LogFileSettings

_WELL_SECTION_BYTES = 16_000
"""So far into a file, ~Well has ended."""
_FEWEST_WELL_NUMBER_DIGITS = 10
"""Those of an API number without its sidetrack."""
_IDENTIFIER_LABEL = re.compile(r"UNIQUE_WELL_ID\w*|API_NUMBER")


@dataclass
class _Document:
    """A file holds one, unless several were joined end to end."""

    sections: list[LasSection] = field(default_factory=list)
    items: list[HeaderItem] = field(default_factory=list)
    """The lines of ~Version, ~Well and ~Parameter."""
    data_sections: int = 0
    is_version_1: bool = False

    def add(self, path: Path, section: LasSection) -> None:
        self.sections.append(section)
        if section.kind is SectionKind.DATA:
            self.data_sections += 1
        if section.kind in (SectionKind.VERSION, SectionKind.WELL, SectionKind.PARAMETERS):
            value_last = self.is_version_1 and section.kind is SectionKind.WELL
            self.items += [parse_item(line, value_last=value_last) for line in section.header_lines(path)]
            _limits.check_limit(path, len(self.items), _limits.MAX_HEADER_LINES, "header lines")
        if section.kind is SectionKind.VERSION:
            self.is_version_1 = self.value_of("VERS").startswith("1")

    def value_of(self, mnemonic: str) -> str:
        return item_value(self.items, mnemonic)

    @property
    def well(self) -> str | None:
        name = self.value_of("WELL") or self.value_of("WN") or self.value_of("POCO")
        return well_name(name, self.value_of("WBN"), self.identifier)

    @property
    def identifier(self) -> str:
        identifier = self.value_of("UWI") or self.value_of("API")
        return "" if _IDENTIFIER_LABEL.fullmatch(name_key(identifier)) else identifier

    @property
    def null(self) -> float | None:
        words = self.value_of("NULL").split()
        return parse_number(words[0], "either") if words else None


def wells_in_las(path: Path, options: LogFileSettings) -> list[str | None]:
    text = read_text(path, options.encoding).text
    return [document.well for document in _documents(path, text)]


def well_number_in_las(path: Path, options: LogFileSettings) -> str:
    """The digits of its UWI or API number, or "" if it has no such number."""
    text = read_text(path, options.encoding, head=_WELL_SECTION_BYTES).text
    digits = re.sub(r"\D", "", _documents(path, text)[0].identifier)
    is_filler = len(set(digits)) == 1
    return digits if len(digits) >= _FEWEST_WELL_NUMBER_DIGITS and not is_filler else ""


def read_las(path: Path, options: LogFileSettings) -> list[RawRun]:
    """A run for each data section."""
    decoded = read_text(path, options.encoding)
    runs = [run for document in _documents(path, decoded.text) for run in _read_document(path, document, options)]
    for number, run in enumerate(runs, 1):
        run.decisions = [*decoded.decisions, *run.decisions]
        run.label = f"data section {number}" if len(runs) > 1 else ""
    return runs


def _documents(path: Path, text: str) -> list[_Document]:
    documents: list[_Document] = []
    for section in split_sections(path, text):
        if not documents or (documents[-1].data_sections and section.kind is SectionKind.VERSION):
            documents.append(_Document())
        documents[-1].add(path, section)
    if not documents:
        cause = "it is not a LAS file: no line starts a section with ~" if text.strip() else "the file is empty"
        raise InputError(path, cause, "Copy or export it again")
    return documents


def _read_document(path: Path, document: _Document, options: LogFileSettings) -> Iterator[RawRun]:
    if not document.data_sections:
        raise InputError(path, "it has no data section (~A): it is a header alone, or cut short", "Copy it again")
    unread = [
        f"section ~{section.title[:40]} of {path.name}: it is not log data"
        for section in document.sections
        if section.kind is SectionKind.OTHER and section.body
    ]
    for section, curves in _data_sections_with_curves(path, document):
        run = RawRun(path, document.well, items=document.items, null=document.null, ignored=list(unread))
        run.curves = read_data(run, section, curves, options)
        if not run.curves:
            cause = "its data section (~A) has no rows: it is a header alone, or cut short"
            raise InputError(path, cause, "Copy it again")
        _check_column_order(run, section)
        ends_the_document = section is document.sections[-1]
        if ends_the_document:
            check_last_number(run, section, options)
        if document.data_sections == 1:
            check_stop(run, section, options, more_follows=not ends_the_document)
        yield run


def _data_sections_with_curves(path: Path, document: _Document) -> Iterator[tuple[LasSection, list[HeaderItem]]]:
    """The curves of the section that it names, as in "~Log_Data | Log_Definition", or else of the last before it."""
    definitions: dict[str, LasSection] = {}
    latest = None
    for section in document.sections:
        if section.kind is SectionKind.CURVES:
            latest = section
            definitions[name_key(section.title.split()[0])] = section
        elif section.kind is SectionKind.DATA:
            _, _, named = section.title.partition("|")
            definition = definitions.get(name_key(named), latest)
            curves = parse_curves(definition.header_lines(path)) if definition else []
            if not curves:
                raise InputError(path, "no curves are listed before the data", "Add a ~Curve section that names them")
            _limits.check_limit(path, len(curves), _limits.MAX_CURVES, "curves")
            yield section, curves


def _check_column_order(run: RawRun, section: LasSection) -> None:
    titles = [name_key(title) for title in section.column_titles]
    listed = [name_key(curve.mnemonic) for curve in run.curves]
    if len(titles) != len(listed):
        return
    known = set(listed)
    if any(title != mnemonic and title in known for title, mnemonic in zip(titles[1:], listed[1:], strict=True)):
        reason = f"the ~A line of {run.name} names its curves in another order; check which is right"
        run.decisions.append(Decision("column order", "that of ~Curve", reason, "assumed", warning=True))
