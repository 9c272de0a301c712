"""An artifact's key: the content of its inputs, the settings that its stage reads, and the code."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from petrocore.store.disk import sha256_of
from petrocore.store.entries import SourceFile

_LIBRARIES = ("numpy", "scipy", "pandas", "lightgbm", "scikit-learn", "numba", "lasio", "dlisio", "segyio", "curvelets")
_COMPUTING = ("petrocore", "tasks", "expectations")
_COMPUTES_NOTHING = ("petrocore/report/", "petrocore/export/", "petrocore/demo/", "petrocore/notebook/")


def digest_of(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:24]


@cache
def code_version() -> str:
    """Changes with the source of the science, the tasks and the gates, and with any library that they compute with."""
    return digest_of([source_digest(Path(__file__).parents[2]), {name: version(name) for name in _LIBRARIES}])


def source_digest(root: Path) -> str:
    paths = {path.relative_to(root).as_posix(): path for name in _COMPUTING for path in (root / name).rglob("*.py")}
    sources = {name: sha256_of(path) for name, path in paths.items() if not name.startswith(_COMPUTES_NOTHING)}
    return digest_of(sources)


def as_ingredient(value: Any) -> Any:
    """A catalog fact as JSON. A file counts by its content, so touching it or moving the field changes nothing."""
    if isinstance(value, SourceFile):
        options = value.options.model_dump(mode="json", exclude_unset=True)
        return {"file": value.name, "kind": value.kind, "sha256": value.sha256, "options": options, "well": value.well}
    if isinstance(value, Mapping):
        return {name: as_ingredient(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return [as_ingredient(item) for item in value]
    return value


def source_files(value: Any) -> Iterator[SourceFile]:
    """Every file within some catalog facts."""
    if isinstance(value, SourceFile):
        yield value
    elif isinstance(value, Mapping | tuple | list):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from source_files(item)


def named_facts(facts: Mapping[str, Mapping[str, Mapping[str, Any]]]) -> Iterator[tuple[str, Any]]:
    """Each file under its own name, and each other fact under its subject's."""
    for subjects in facts.values():
        for subject, attributes in subjects.items():
            for attribute, value in attributes.items():
                items = value if isinstance(value, list) else [value]
                if all(isinstance(item, dict) for item in items):
                    yield from ((item["file"], item) for item in items)
                else:
                    yield f"{attribute} of {subject}", value
