"""A request, as the parameters that all three flows take."""

from typing import Any

from petrocore.engine.request import Request


def flow_parameters(request: Request, workers: int | None, scheduler: str | None) -> dict[str, Any]:
    """Paths are absolute, because a deployment's run starts in another folder. Empty text and 0 mean "not given"."""
    return {
        "directory": str(request.directory.resolve()),
        "out": str(request.store.root),
        "config": str(request.config.resolve()) if request.config else "",
        "workers": workers or 0,
        "scheduler": scheduler or "",
    }
