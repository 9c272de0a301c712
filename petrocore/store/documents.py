"""Typed documents to and from JSON."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter


@cache
def _adapter(model: Any) -> TypeAdapter[Any]:
    return TypeAdapter(model)


def write_document(path: Path, content: object, model: Any) -> None:
    """Whatever does not fit the model is written as it is, and left for the gate to name."""
    plain = _adapter(model).dump_python(content, warnings=False)
    # Unlike pydantic's own writer, this keeps NaN apart from None. NumPy scalars and arrays both have tolist.
    path.write_text(json.dumps(plain, default=lambda value: value.tolist()), encoding="utf-8")


def read_document(path: Path, model: Any) -> Any:
    return _adapter(model).validate_json(path.read_bytes())
