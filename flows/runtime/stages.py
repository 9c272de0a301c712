"""The stages that a request runs. This imports no Prefect, so a command can check them before it starts a server."""

from flows.pipeline import stages_for
from petrocore.engine import Stage
from petrocore.engine.request import Request
from petrocore.settings.root import Settings


def stages_of(request: Request, settings: Settings) -> tuple[Stage, ...]:
    """Ours and the user's own. Raises ``SettingsError`` for one of theirs that cannot run."""
    settings_file = request.settings_file()
    return stages_for(settings, settings_file.parent if settings_file else request.directory.resolve())
