"""Horizons and faults as columns, named by a header (OpendTect's, Petrel's or a plain one) or told by their values."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from operator import itemgetter

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision, Origin
from petrocore.errors import InputError
from petrocore.formats.surfaces._horizon_exports import RawPicks
from petrocore.formats.text import Sheet, file_setting, split_words

SETTING = "segy.horizon_columns"
WELL_COLUMN = "WELL"
"""The role of any column that only a well's table would have."""

_HEADINGS = {
    "X": r"(cdp|cmp|utm|world|coord)?x(coord|coordinate|utm)?|east(ing)?|utme|l?este",
    "Y": r"(cdp|cmp|utm|world|coord)?y(coord|coordinate|utm)?|north(ing)?|utmn|norte",
    "INLINE": r"(inline|iline|inl|il)(no|number)?",
    "CROSSLINE": r"(crossline|xline|crl|xl)(no|number)?",
    "Z": r"z(value)?|twt+|(twoway)?(travel)?time|tempo(duplo)?|t|depth|profundidade|tvdss",
    "NAME": r"(horizon|surface|fault)(name)?|name|nome|horizonte|falha",
    "STICK": r"(stick|segment|seg|poly(gon|line)?)(id|index|idx|no|nr|number)?",
    WELL_COLUMN: r"well(name|bore)?|poco|uwi|md|measureddepth|inc(l|lination)?|azi(m|muth)?|tvd|kb|rkb|gr",
}
_UNITS = {"ms": "ms", "msec": "ms", "s": "s", "sec": "s", "seconds": "s", "m": "m", "ft": "ft", "feet": "ft"}
_UNIT = re.compile(rf"[ _]*[ _(\[]({'|'.join(_UNITS)})[)\]]?$")
_BLANKS = frozenset(("", "-", "nan", "na", "n/a", "#n/a", "null", "none", "undef", "undefined", "inf", "-inf"))
_COMMENT_MARKS = ("#", "!", "//")


def read_columns(sheet: Sheet, columns: Sequence[str] | None, *, faults: bool) -> RawPicks:
    """``columns`` is the user's list of the leading columns."""
    rows, places, header = _split(sheet)
    cells = [tuple(map(itemgetter(at), rows)) for at in range(len(rows[0]))]
    numbers = [sheet.numbers(column) for column in cells]
    origin: Origin = "setting"
    roles, unit = _from_header(header, len(cells))
    if columns:
        roles = {"Z" if role == "time" else role.upper(): at for at, role in enumerate(columns) if role != "skip"}
        if max(roles.values()) >= len(cells):
            raise InputError(sheet.path, f"it has {len(cells)} columns, fewer than {SETTING} names", f"Mend {SETTING}")
    elif roles:
        origin = "file"
    else:
        roles, origin = _from_values(sheet, numbers, faults=faults), "guessed"
    if "Z" not in roles and not faults:
        raise InputError(sheet.path, "no column holds the horizon's time", f"Add one, or set {SETTING}")
    points = pd.DataFrame(
        {role: cells[at] if role in ("NAME", WELL_COLUMN) else numbers[at] for role, at in roles.items()}
    )
    for role in points.columns.difference(["NAME", WELL_COLUMN]):
        for row in np.flatnonzero(points[role].isna()):
            if (cell := cells[roles[role]][row]).lower() not in _BLANKS:
                cause = f'"{cell[:40]}" stands where {role.lower()} should be a number'
                raise InputError(sheet.path, cause, "Mend or delete that line", sheet.place(places[row]))
    if sheet.delimiter == " " and not columns:
        _refuse_split_thousands(sheet, cells[roles.get("Z", len(cells)) :])
    gaps = np.diff([sheet.lines[row] for row in places] if faults else []) > 1
    if faults and "STICK" not in roles and gaps.sum() < 0.6 * len(gaps):
        points["STICK"] = np.append(0, np.cumsum(gaps))  # Empty lines part the sticks.
    told = ", ".join(f"{at + 1} {role.lower()}" for role, at in sorted(roles.items(), key=lambda item: item[1]))
    reason = {"setting": "as set", "file": "from its header", "guessed": "it has no header, so told by the values"}
    decision = Decision(f"columns of {sheet.path.name}", told, reason[origin], origin, "" if faults else SETTING)
    return RawPicks("columns", points, unit, (*sheet.decisions, decision), tuple(roles) if origin == "file" else ())


def _split(sheet: Sheet) -> tuple[list[list[str]], list[int], list[list[str]]]:
    """The rows of points, all of one width; their places in the sheet; and the rows above them."""

    def is_number(cell: str) -> bool:
        return cell[:1] in "+-.0123456789" and sheet.number(cell) is not None

    def joined(row: list[str]) -> list[str]:
        words = next((at for at, cell in enumerate(row) if is_number(cell)), 0)
        return [" ".join(row[:words]), *row[words:]] if words > 1 else row

    # A name of several words, without quotes, is one cell.
    rows = (
        [joined(row) if row[0][:1].isalpha() else row for row in sheet.rows] if sheet.delimiter == " " else sheet.rows
    )
    usable = [at for at, row in enumerate(rows) if not row[0].startswith(_COMMENT_MARKS)]
    shapes = Counter(tuple(map(is_number, rows[at])) for at in usable[:: len(usable) // 300 + 1])
    shape = next((shape for shape, _ in shapes.most_common() if sum(shape) >= 2), None)
    if shape is None:
        raise InputError(
            sheet.path, "it has no rows of positions and times", "Export it as X Y Z or inline crossline Z"
        )
    keys = [at for at, number in enumerate(shape) if number][:2]
    first = next(at for at in usable if len(rows[at]) > keys[1] and all(is_number(rows[at][key]) for key in keys))
    # Points with a damaged position are no header, though they stand first.
    while (
        first
        and not rows[first - 1][0].startswith(_COMMENT_MARKS)
        and _fits(list(map(is_number, rows[first - 1])), shape)
    ):
        first -= 1
    header, width, places = rows[:first], len(shape), []
    for at in usable:
        row = rows[at]
        if at >= first and len(row) == width and row[keys[0]][-1:].isdigit() and row[keys[0]][0].isdigit():
            places.append(at)
            continue
        if at < first or row in header:
            continue
        if len(row) != width and (sheet.delimiter == " " or any(row[width:]) or any(shape[len(row) :])):
            if not any(map(is_number, row)):
                continue  # A footer.
            cause = f"{len(row)} values, where the other lines have {width}"
            raise InputError(sheet.path, cause, "Mend or delete that line", sheet.place(at))
        if any(map(is_number, row)):
            places.append(at)
    return [rows[at] if len(rows[at]) == width else (rows[at] + [""] * width)[:width] for at in places], places, header


def _refuse_split_thousands(sheet: Sheet, cells: list[tuple[str, ...]]) -> None:
    """``cells`` are the columns from the time's on."""
    if len(cells) > 1 and all(
        re.fullmatch(r"-?\d \d{3}([.,]\d*)?", f"{a} {b}") for a, b in zip(*cells[:2], strict=True)
    ):
        cause = f'the space in "{cells[0][0]} {cells[1][0]}" may mark thousands or may part two columns'
        raise InputError(sheet.path, cause, f"Set {file_setting(sheet.path, 'delimiter')}, or {SETTING}")


def _fits(numbers: list[bool], shape: tuple[bool, ...]) -> bool:
    return len(numbers) == len(shape) and sum(numbers) >= max(sum(shape) - 1, 2)


def _heading(cell: str) -> tuple[str | None, str | None]:
    """The role and the unit that a column's heading gives."""
    text = unicodedata.normalize("NFKD", cell).encode("ascii", "ignore").decode().lower().strip('#!/" ')
    unit = _UNIT.search(text)
    word = re.sub("[^a-z]", "", text[: unit.start()] if unit else text)
    role = next((role for role, pattern in _HEADINGS.items() if re.fullmatch(pattern, word)), None)
    return role, _UNITS[unit[1]] if unit else "m" if word in ("depth", "profundidade", "tvdss") else None


def _header_candidates(header: list[list[str]], width: int) -> list[list[str]]:
    lines = [" ".join(cell for cell in row if cell) for row in header]
    numbered = [match[1] for line in lines if (match := re.fullmatch(r"# ?\d+ ?: ?(.+)", line))]
    petrel = re.search(r"BEGIN HEADER\n(.*?)\nEND HEADER", "\n".join(lines), re.DOTALL)
    candidates = [numbered, petrel[1].split("\n") if petrel else []]
    for row, line in zip(header[::-1], lines[::-1], strict=True):
        # In a line split at spaces, a unit in brackets belongs to the word before it.
        words = split_words(re.sub(r" +(?=[(\[])", "", line.lstrip("#!/ ").replace(",", " ")))
        candidates += [row, words] if len(row) == width and row[0] not in _COMMENT_MARKS else [words, row]
    return candidates


def _from_header(header: list[list[str]], width: int) -> tuple[dict[str, int], str | None]:
    text = "\n".join(" ".join(row) for row in header).lower()
    noted = re.search(rf"\b(?:unit in time|z units?) ?: ?({'|'.join(_UNITS)})\b", text)
    noted = noted or re.search(r"unit in depth: ?(m|ft)\b", text)
    unit = _UNITS[noted[1]] if noted else None
    units_row = header[-1] if header and len(header[-1]) == width else [""] * width
    for names in _header_candidates(header, width):
        headings = [_heading(name) for name in names]
        # OpendTect's header leaves out the leading column of names.
        shift = int(len(names) == width - 1 and "NAME" not in dict(headings) and "- - -" in text)
        roles = {
            role: at + shift for at, (role, _) in reversed(list(enumerate(headings))) if role and at + shift < width
        }
        if {"X", "Y"} <= roles.keys() or {"INLINE", "CROSSLINE"} <= roles.keys():
            vertical = [at for at, (role, _) in enumerate(headings) if role == "Z" and at + shift < width]
            in_time = [at for at in vertical if headings[at][1] not in ("m", "ft")]
            if vertical:
                at = next((at for at in in_time if names[at].lower() != "z"), (in_time or vertical)[0])
                roles["Z"] = at + shift
                unit = headings[at][1] or _UNITS.get(units_row[at + shift].strip("()[]").lower()) or unit
            elif (after := max(at for role, at in roles.items() if role != WELL_COLUMN) + 1) == width - 1:
                roles["Z"] = after  # Headed by the horizon's own name.
            return roles | ({"NAME": 0} if shift else {}), unit
    return {}, unit


def _from_values(sheet: Sheet, columns: list[Floats], *, faults: bool) -> dict[str, int]:
    known = [values[np.abs(values) < 1e20] for values in columns]
    numeric = [at for at, values in enumerate(columns) if np.isfinite(values).mean() > 0.1]
    whole = {at for at in numeric if not (known[at] % 1).any()}
    size = {at: float(np.median(np.abs(known[at]))) if len(known[at]) else 0 for at in numeric}
    pairs = [(at, at + 1) for at in numeric if at + 1 in numeric]
    if not pairs:
        raise InputError(sheet.path, "no two neighbouring columns hold positions", "Add a header such as X Y TWT")
    on_map = [(x, y) for x, y in pairs if min(size[x], size[y]) >= 2e4 and max(size[x], size[y]) >= 1e5]
    first, second = (on_map or pairs)[0]
    names = ("INLINE", "CROSSLINE") if not on_map and {first, second} <= whole else ("X", "Y")
    roles, rest = dict(zip(names, (first, second), strict=True)), [at for at in numeric if at > second]
    for pair in ((first - 2, first - 1), (second + 1, second + 2)) if on_map else ():
        if set(pair) <= whole and set(rest) - set(pair) and _is_grid(columns, pair, (first, second)):
            roles |= {"INLINE": pair[0], "CROSSLINE": pair[1]}
            rest = [at for at in rest if at not in pair]
            break
    if faults:
        counters = [at for at in (*rest, first - 1) if at in whole and at not in roles.values() and size[at] < 500]
        counters = [at for at in counters if (np.diff(columns[at]) == 0).sum() >= 0.4 * (len(columns[at]) - 1)]
        roles |= {"STICK": counters[0]} if counters else {}
        rest = [at for at in rest if at not in counters]
    # Text followed by shot-point and trace numbers names a 2D line, not a horizon.
    if 0 not in numeric and (faults or first < 3 or "INLINE" in roles):
        roles["NAME"] = 0
    elif faults and len(columns) - 1 not in numeric:
        roles["NAME"] = len(columns) - 1
    return roles | ({"Z": rest[0]} if rest else {})


def _is_grid(columns: list[Floats], numbers: tuple[int, int], coordinates: tuple[int, int]) -> bool:
    """Whether two columns are line numbers: then X and Y are linear in them."""
    table = np.column_stack([columns[at] for at in (*numbers, *coordinates)])
    table = table[(np.abs(table) < 1e20).all(axis=1)]
    if len(table) < 4:
        return False
    table -= table.mean(axis=0)
    misfit = table[:, 2:] - table[:, :2] @ np.linalg.lstsq(table[:, :2], table[:, 2:])[0]
    return bool(np.abs(misfit).max() <= 1 + 1e-3 * np.abs(table[:, 2:]).max())
