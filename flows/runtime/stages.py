"""The stages that a request runs. This imports no Prefect, so a command can check them before it starts a server."""

from flows.pipeline import STAGES
from petrocore.engine import Stage
from petrocore.engine.request import Request
from petrocore.settings.root import Settings


def stages_of(request: Request, settings: Settings) -> tuple[Stage, ...]:
    return STAGES
