"""Every stage, in running order."""

from importlib import import_module
from importlib.util import find_spec

from petrocore.engine.stage import Stage

_ORDER = (
    "ingest", "qc", "field_qc", "facies_model", "facies", "picks", "field_parameters", "petrophysics", "pay",
    "elastic_models", "lab", "seismic", "conditioning", "elastic", "tie", "results", "inversion", "porosity",
)  # fmt: skip

STAGES: tuple[Stage, ...] = tuple(
    import_module(f"petrocore.stages.{name}").STAGE for name in _ORDER if find_spec(f"petrocore.stages.{name}")
)
