"""What all pages share: their addresses, their keys and their templates."""

import hashlib
import json
import logging
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from petrocore.store.artifact import Artifact
from petrocore.store.disk import file_stem, write_atomically
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of
from petrocore.store.records import Outcome
from petrocore.store.schema import Scope

SOURCE = Path(__file__).parent
FOLDERS = {"well": "wells", "survey": "surveys"}
UNKNOWN = "–"

Artifacts = Mapping[str, Artifact]
"""A well's artifacts, by stage."""
Kept = TypeVar("Kept")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Page:
    scope: Scope
    subject: str
    key: str
    """Changes whenever the page would."""
    odd_curves: Mapping[str, str] = field(default_factory=dict)
    """Of a well: what the comparison with the field found, by curve."""

    @property
    def address(self) -> str:
        return address_of(self.scope, self.subject)

    @property
    def files(self) -> list[str]:
        return [self.address, logs_address(self.subject)] if self.scope == "well" else [self.address]


def address_of(scope: Scope, subject: str) -> str:
    """
    >>> address_of("well", "L-30"), address_of("field", "field")
    ('wells/L-30.html', 'field.html')
    """
    return "field.html" if scope == "field" else f"{FOLDERS[scope]}/{file_stem(subject)}.html"


def logs_address(well: str) -> str:
    return f"{FOLDERS['well']}/{file_stem(well)}.js"


@cache
def report_version() -> str:
    """Changes with the report's own source, and with the libraries that draw it."""
    files = sorted(path for path in SOURCE.rglob("*") if path.suffix in (".py", ".html", ".js", ".css"))
    sources = [hashlib.sha256(path.read_bytes()).hexdigest() for path in files]
    return digest_of([sources, version("plotly"), version("matplotlib")])


def shown_state(outcome: Outcome) -> str:
    """A page outlives the run that wrote it, so it cannot tell done from cached."""
    return "done" if outcome.usable else outcome.state


def outcomes_digest(stages: Mapping[str, Outcome]) -> str:
    """Changes with anything that a page shows of these stages."""
    shown = []
    for stage, outcome in stages.items():
        checks = [check.model_dump() for check in outcome.checks]
        shown.append([stage, shown_state(outcome), outcome.reason, outcome.key, outcome.digest, checks])
    return digest_of(shown)


def well_artifacts(finished: Finished, well: str) -> Artifacts:
    by_stage = {stage: finished.get("well", stage, well) for stage in finished.state.wells[well]}
    return {stage: artifact for stage, artifact in by_stage.items() if artifact}


def number(value: Any, digits: int = 1) -> str:
    """
    >>> number(1234.56), number(float("nan")), number(None)
    ('1234.6', '–', '–')
    """
    return UNKNOWN if value is None or not math.isfinite(value) else f"{value:.{digits}f}"


def finite(value: Any) -> Any:
    """Nested lists and dicts with null for NaN, which JSON lacks, and without needless digits."""
    if isinstance(value, float):
        return float(f"{value:.9g}") if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [finite(item) for item in value]
    return value


def as_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def read_kept(path: Path, validate: Callable[[Any], Kept]) -> Kept | None:
    """What an earlier report kept to spare this one work. None if it is absent or damaged."""
    try:
        return validate(json.loads(path.read_bytes()))
    except FileNotFoundError:
        return None
    except ValueError:
        _log.warning("%s is damaged, so all that it lists is drawn again.", path)
        return None


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(SOURCE / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["number"] = number
    environment.globals["address_of"] = address_of
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def write_page(report: Path, address: str, template: str, **values: Any) -> None:
    html = _templates().get_template(template).render(root="../" * address.count("/"), **values)
    # A file's name may hold bytes that are not text.
    write_atomically(report / address, html.encode(errors="replace"))
