"""Every stage, in running order."""

from importlib import import_module
from importlib.util import find_spec

from petrocore.engine.stage import Stage
from petrocore.stages.results import results_stage

_ORDER = (
    "ingest", "qc", "field_qc", "facies_model", "facies", "picks", "field_parameters", "petrophysics", "pay",
    "elastic_models", "lab", "seismic", "conditioning", "elastic", "tie", "results", "inversion", "maps", "porosity",
)  # fmt: skip


def _load() -> tuple[Stage, ...]:
    stages: list[Stage] = []
    for name in _ORDER:
        if name == "results":
            if any(stage.name == "qc" for stage in stages):
                stages.append(results_stage(stages))
        elif find_spec(f"petrocore.stages.{name}"):
            stages.append(import_module(f"petrocore.stages.{name}").STAGE)
    return tuple(stages)


STAGES = _load()
