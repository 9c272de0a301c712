"""Curves packed small for the browser. static/logs.js unpacks them.

A curve is rounded to a step finer than any plot shows. Its differences from row to row are folded to be positive,
split into planes of bytes, which are mostly zero, and deflated. Every row is kept.
"""

import base64
import zlib
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats

MISSING = -(2**29)
"""The count that stands for no value. Any difference from it still fits 32 bits when it is folded."""


class Packer:
    def __init__(self, rows: int) -> None:
        self.rows = rows
        self._curves: list[dict[str, Any]] = []
        self._planes: list[bytes] = []

    def add(self, name: str, values: Floats, step: float, *, logarithmic: bool = False, **notes: Any) -> None:
        """``step`` is in decades if ``logarithmic``. A curve without any value is left out."""
        if logarithmic:
            values = np.log10(np.maximum(values, 1e-9))
        known = np.isfinite(values)
        if not known.any():
            return
        counts = np.where(known, np.rint(values / step).clip(MISSING + 1, -MISSING - 1), MISSING).astype(np.int32)
        changes = np.diff(counts, prepend=np.int32(0))
        folded = ((changes << 1) ^ (changes >> 31)).astype("<u4")
        self._planes.append(folded.view(np.uint8).reshape(-1, 4).T.tobytes())
        self._curves.append({"name": name, "step": step, "logarithmic": logarithmic, **notes})

    def add_labels(self, name: str, labels: "pd.Series[Any]") -> None:
        codes, texts = pd.factorize(labels)
        self.add(name, np.where(codes < 0, np.nan, codes), 1, labels=[str(text) for text in texts])

    def document(self) -> dict[str, Any]:
        deflater = zlib.compressobj(strategy=zlib.Z_RLE)
        packed = deflater.compress(b"".join(self._planes)) + deflater.flush()
        content = base64.b64encode(packed).decode()
        return {"rows": self.rows, "missing": MISSING, "curves": self._curves, "content": content}
