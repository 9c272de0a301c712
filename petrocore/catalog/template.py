"""A petrocore.toml that sets nothing, and says in comments what a scan found."""

import re
import textwrap

from petrocore.store.entries import Catalog, SourceFile, SurveyEntry, WellEntry

_INTRODUCTION = """\
# Settings for petrocore, written by `petrocore init`. Paths are relative to this file, and every key is optional.
# As it stands this file changes nothing: files and wells that are added later are still found.
# To override what was found, take the "#" from before a key and edit it.

# ignore = ["old/*", "*.bak"]      # files and folders to leave alone
"""
_WELL_KEYS = """\
# Copied under a well, these override what its files say:
#   x = 500000.0                   # the well head, in the seismic's coordinates
#   y = 7000000.0
#   kb_m = 25.0                    # height of the rig floor above sea level
#   water_depth_m = 100.0
#   blind = true                   # scored against, never fitted to
# With `files`, a well has only those, and its rows of any table of many wells.
"""
_COMMON_SETTINGS = """\
# ---- Settings that are often wanted

# [facies]
# labels = "LITH"                  # a curve to learn from; without it, rules

# [petrophysics]
# rw = 0.02                        # ohm.m at formation temperature; without it, estimated

# [files."shots.txt"]              # how one file is read; `petrocore inspect FILE` shows the guesses
# kind = "checkshots"
# time = "one-way"
"""
_COMMENT_WIDTH = 116


def settings_template(catalog: Catalog) -> str:
    parts = [_INTRODUCTION, f"# ---- Wells: {len(catalog.wells)}\n{_WELL_KEYS}"]
    parts += [_well_table(well) for well in catalog.wells.values()]
    if catalog.surveys:
        parts.append(f"# ---- Seismic surveys: {len(catalog.surveys)}\n")
        parts += [_survey_table(survey) for survey in catalog.surveys.values()]
    for title, lines in (
        ("Laboratory tables", [file.name for file in catalog.lab_files]),
        ("Guessed", [str(decision) for decision in catalog.decisions]),
        ("Not placed", [f"{file.name}: {file.reason.rstrip('.')}." for file in catalog.unplaced]),
    ):
        if lines:
            parts.append(f"# ---- {title}: {len(lines)}\n" + "".join(map(_comment, lines)))
    return "\n".join([*parts, _COMMON_SETTINGS])


def _well_table(well: WellEntry) -> str:
    return f"[wells.{_quoted(well.name)}]\n{_file_list('files', well.files)}"


def _survey_table(survey: SurveyEntry) -> str:
    text = f"[seismic.{_quoted(survey.name)}]\n# file = {_quoted(survey.file.name)}\n"
    text += _file_list("horizons", survey.horizons)
    text += _file_list("faults", survey.faults)
    if survey.well:
        text += f"# well = {_quoted(survey.well)}\n"
    return text + "# window_ms = [1000, 2800]         # bounds the ties and the inversion\n"


def _file_list(key: str, files: tuple[SourceFile, ...]) -> str:
    if not files:
        return ""
    kinds_in: dict[str, list[str]] = {}
    for file in files:
        kinds_in.setdefault(file.name, []).append(file.kind)
    rows = "".join(f"#   {_quoted(name)},  # {', '.join(dict.fromkeys(kinds))}\n" for name, kinds in kinds_in.items())
    return f"# {key} = [\n{rows}# ]\n"


def _comment(text: str) -> str:
    lines = textwrap.wrap(
        _escaped(text), _COMMENT_WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
    return "".join(f"# {line}\n" for line in lines)


def _quoted(text: str) -> str:
    return '"' + _escaped(text.replace("\\", "\\\\").replace('"', '\\"')) + '"'


def _escaped(text: str) -> str:
    """A control character in a name would end a comment or a string."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", lambda match: f"\\u{ord(match[0]):04x}", text)
