"""A damaged log file is refused, unless its settings say to read what is left."""

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.logs.raw._run import RawRun
from petrocore.formats.text import file_setting
from petrocore.settings.logs import LogFileSettings


def cut_short(run: RawRun, evidence: str, options: LogFileSettings, line: int | None = None) -> None:
    """Refuse a run that has lost its end, or note that it is read as far as it goes."""
    setting = file_setting(run.path, "accept_truncated")
    if not options.accept_truncated:
        remedy = f"Copy the file again, or set {setting} = true to read what is there"
        raise InputError(run.path, f"the file is cut short: {evidence}", remedy, f"line {line}" if line else "")
    run.is_cut_short = True
    run.decisions.append(Decision("cut short", run.path.name, evidence, "setting", setting, warning=True))


def bad_rows(run: RawRun, cause: str, place: str, count: int, options: LogFileSettings) -> None:
    """Refuse a run with misshapen rows, or note that they are left out. `cause` and `place` are the first one's."""
    setting = file_setting(run.path, "skip_bad_rows")
    if not options.skip_bad_rows:
        more = f" (and {count - 1:,} more like it)" if count > 1 else ""
        raise InputError(run.path, cause + more, f"Mend or delete that line, or set {setting} = true", place)
    reason = f"{run.name}, first on {place}: {cause}"
    run.decisions.append(Decision("rows left out", count, reason, "setting", setting, warning=True))
