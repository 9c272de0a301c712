"""The one finder of headers: which lines of a sheet head its columns, and what they say over each.

A header is a line of headings, which may be behind a comment mark, or a list of them, one to a line. The headings
may go on in a second line, and a row of units may stand below or above them.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from petrocore.formats.text._headings import Heading
from petrocore.formats.text._lines import Line, Page
from petrocore.formats.text._nulls import is_null_word
from petrocore.formats.text._spaced import SpacedLayout, heading_splits, is_ruler, join_names
from petrocore.formats.text._units import find_unit

_LINES_BELOW = 8
"""How far below the headings their units and their first values are looked for."""
_NUMBERED_HEADING = re.compile(r"\s*(\d+) ?:\s*(.+)")


@dataclass(frozen=True)
class HeaderRules:
    """What one reader knows of its headers."""

    read_heading: Callable[[str], Heading]
    is_unit: Callable[[str], bool]
    needs: Callable[[list[Heading]], bool] | None = None
    """Whether headings hold what the reader cannot do without. The last line that does, above the values, is the
    header. A reader of many kinds of table has no such test, and takes the line with the most known headings."""
    text_roles: frozenset[str] = frozenset()
    """Roles whose cells are names, which may hold spaces and have no unit."""
    text_columns: frozenset[int] = frozenset()
    """Columns that hold names whatever their headings, from 0."""
    settled_after: int = 3
    """The rows of numbers that end the search. A title may hold numbers too, but seldom so many in a row."""

    def count_known(self, texts: Sequence[str]) -> int:
        return sum(self.read_heading(text).role is not None for text in texts)

    def accepts(self, texts: Sequence[str]) -> bool:
        return self.needs is None or self.needs([self.read_heading(text) for text in texts])


@dataclass
class Header:
    row: int
    """The row of the sheet that has the headings, or that ends their list."""
    texts: list[str]
    units: list[str]
    """What a row of units has for each column; "" where it has nothing."""
    layout: SpacedLayout | None = None
    """Cuts the rows below into columns, where only white space parts them."""
    continued_on: list[int] = field(default_factory=list)
    """The rows below that belong to it."""

    @property
    def end(self) -> int:
        """The first row below all of it."""
        return max([self.row, *self.continued_on]) + 1

    def headings(self, rules: HeaderRules) -> list[Heading]:
        """Each heading, read together with what the row of units adds to it."""
        return [_with_unit(text, unit, rules) for text, unit in zip(self.texts, self.units, strict=True)]


def find_header(page: Page, rules: HeaderRules, rows: Iterable[int]) -> Header | None:
    """The header that is among ``rows``, above the first run of values."""
    header = _find_headings(page, rules, rows)
    if header is None:
        return None
    text_columns = [
        column
        for column, text in enumerate(header.texts)
        if column in rules.text_columns or rules.read_heading(text).role in rules.text_roles
    ]
    if page.sheet.is_spaced:
        header.layout = SpacedLayout(page[header.row].text, header.texts, text_columns)
    _add_units_above(page, header, rules)
    _add_lines_below(page, header, rules, text_columns)
    return header


def _find_headings(page: Page, rules: HeaderRules, rows: Iterable[int]) -> Header | None:
    best: Header | None = None
    best_score = 0.0
    rows_of_values = 0
    for row in rows:
        line = page[row]
        listed = _listed_header(page, row, rules)
        if listed:
            return listed
        is_repeat = best is not None and line.cells == page[best.row].cells
        texts, score = ([], 0.0) if is_repeat else _headings_of(page, row, rules)
        if texts and (rules.needs or score >= best_score):
            best = Header(row, texts, [""] * len(texts))
            best_score = score
        if line.numbers and not texts:
            rows_of_values += not page.is_remark(line)
        elif len(line.cells) > 1 and not is_repeat and not line.well:
            rows_of_values = 0
        if best and rows_of_values >= rules.settled_after:
            break
    return best


def _listed_header(page: Page, row: int, rules: HeaderRules) -> Header | None:
    """A list that starts on this row: Petrel's, after BEGIN HEADER, or OpendTect's, as "# 1: X"."""
    texts: list[str] = []
    if page[row].text.strip() == "BEGIN HEADER":
        for end in range(row + 1, len(page)):
            text = page[end].text.strip()
            if text == "END HEADER":
                return Header(end, texts, [""] * len(texts)) if texts and rules.accepts(texts) else None
            texts.append(re.split(r"[,\t]", text)[-1])  # An attribute's name follows its type.
        return None
    for end in range(row, len(page)):
        numbered = page[end].commented and _NUMBERED_HEADING.fullmatch(page[end].text)
        if not numbered or numbered[1] != str(len(texts) + 1):
            break
        texts.append(numbered[2].strip())
    # Remarks may be numbered too.
    if rules.count_known(texts) >= 2 and rules.accepts(texts):
        return Header(row + len(texts) - 1, texts, [""] * len(texts))
    return None


def _headings_of(page: Page, row: int, rules: HeaderRules) -> tuple[list[str], float]:
    """The headings that a line would give, and how good they are. None at all, if it can be no header."""
    line = page[row]
    if not _may_head_columns(line, rules):
        return [], 0.0
    splits = [texts for texts in _splits(page, line, rules) if rules.accepts(texts)]
    if not any(map(rules.count_known, splits)):
        return [], 0.0
    widths = _widths_below(page, row)
    fitting = [texts for texts in splits if len(texts) in widths and rules.count_known(texts)]
    # Cut word by word, any sentence about depths would do: so that way counts only where it fits.
    texts = max(fitting or splits[:2], key=rules.count_known)
    known = rules.count_known(texts)
    # A title may hold a known word or two, but it does not fit the rows below it.
    if fitting:
        convincing = known >= 2 or all(texts)
    else:
        convincing = known >= 2 and (not page.sheet.is_spaced or 2 * known > len(texts))
    if sum(map(bool, texts)) < 2 or (rules.needs is None and not convincing):
        return [], 0.0
    return texts, known + 0.5 * bool(fitting)


def _may_head_columns(line: Line, rules: HeaderRules) -> bool:
    if rules.needs is None:
        return not line.numbers and not line.well
    return 2 * line.numbers < sum(map(bool, line.cells))


def _splits(page: Page, line: Line, rules: HeaderRules) -> list[list[str]]:
    """The ways to cut a line into headings, the likeliest first."""
    if len(line.cells) > 1:
        return heading_splits(line.text, rules.read_heading) if page.sheet.is_spaced else [page.cells_in_columns(line)]
    # A header that was typed in, such as "# X Y Z", need not have the delimiter of the values. Nor has a title.
    splits = heading_splits(line.text.replace(",", " "), rules.read_heading)
    return [texts for texts in splits if (rules.needs and line.commented) or _names_every_column(texts, rules)]


def _names_every_column(texts: list[str], rules: HeaderRules) -> bool:
    return rules.needs is not None and rules.count_known(texts) == len(texts)


def _widths_below(page: Page, row: int) -> set[int]:
    """How many columns the next rows seem to have."""
    below = page.lines(row + 1, row + 1 + _LINES_BELOW)
    with_numbers = [line for line in below if line.numbers][:3]
    if not page.sheet.is_spaced:
        return {len(line.cells) for line in with_numbers}
    if below and is_ruler(below[0].text) and len(below[0].cells) > 1:
        return {len(below[0].cells)}
    return {len(join_names(line.text)) for line in with_numbers}


def _add_units_above(page: Page, header: Header, rules: HeaderRules) -> None:
    """Above the headings a row may be any title, so most of it must be units, with a length among them."""
    if header.row == 0:
        return
    line = page[header.row - 1]
    cells = page.cells_in_columns(line)
    if line.numbers or len(cells) != len(header.texts):
        return
    mostly_units = 2 * sum(map(rules.is_unit, cells)) > sum(map(bool, cells))
    if mostly_units and any(find_unit(cell, "m") for cell in cells):
        header.units = list(cells)


def _add_lines_below(page: Page, header: Header, rules: HeaderRules, text_columns: list[int]) -> None:
    """Take in a ruler, the second halves of the headings, and rows of units."""
    for row, line in enumerate(page.lines(header.row + 1, header.row + 1 + _LINES_BELOW), header.row + 1):
        if line.numbers and not page.is_remark(line):
            return
        is_ruled = header.layout is not None and header.layout.take_ruler(line.text)
        if is_ruled or line.numbers or line.well or line.cells == page[header.row].cells:
            continue
        # Of comments only a row of units counts, and "# depths in m" is none.
        first_word = next((cell for cell in line.cells if not is_null_word(cell)), "")
        if page.is_remark(line) and not rules.is_unit(first_word):
            continue
        cells = _under_headings(page, line, header, rules, text_columns)
        if any(map(rules.is_unit, cells)):
            header.units = _joined(header.units, cells)
        elif _are_second_halves(header.texts, cells, rules):
            header.texts = _joined(header.texts, cells)
        else:
            continue
        header.continued_on.append(row)


def _under_headings(page: Page, line: Line, header: Header, rules: HeaderRules, text_columns: list[int]) -> list[str]:
    """A cell for each heading, or none at all if it cannot be told which stands under which."""
    width = len(header.texts)
    cells = header.layout.split(line.text) if header.layout else page.cells_in_columns(line)
    has_lost_words = header.layout is not None and len(" ".join(cells).split()) < len(line.cells)
    if len(cells) == width and not has_lost_words:
        return cells
    numeric = [column for column in range(width) if column not in text_columns]
    if len(line.cells) == len(numeric) and all(map(rules.is_unit, line.cells)):
        unit_of = dict(zip(numeric, line.cells, strict=True))
        return [unit_of.get(column, "") for column in range(width)]
    is_delimited = "\t" in line.text and not has_lost_words
    if is_delimited and not any(cells[width:]):
        return (cells + [""] * width)[:width]
    # With blanks between white space, no unit but a leading depth's can be placed.
    leads_with_depth = rules.read_heading(header.texts[0]).role in ("md", "depth")
    if leads_with_depth and line.cells and find_unit(line.cells[0], "m") and line.cells[0].lower() != "in":
        return [line.cells[0]] + [""] * (width - 1)
    return []


def _are_second_halves(texts: list[str], cells: list[str], rules: HeaderRules) -> bool:
    if sum(any(map(str.isalnum, cell)) for cell in cells) < 2:
        return False
    gained = rules.count_known(_joined(texts, cells)) - rules.count_known(texts)
    # Headings that already have what is needed are changed only for the better.
    return gained > 0 if rules.needs else gained >= 0


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    return [f"{first} {second}".strip() for first, second in zip(upper, lower, strict=True)]


def _with_unit(text: str, unit: str, rules: HeaderRules) -> Heading:
    alone = rules.read_heading(text)
    if not unit:
        return alone
    together = rules.read_heading(f"{text} {unit}".strip())
    if together.role is None:
        together = rules.read_heading(f"{text} ({unit})")
    return alone if alone.role and alone.unit and together.unit != alone.unit else together
