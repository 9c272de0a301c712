"""Opening a SEG-Y file: its layout, time axis and positions, from its headers and a sample of its traces."""

from pathlib import Path

import numpy as np

from petrocore.errors import InputError
from petrocore.formats.segy._file import SegyFile
from petrocore.formats.segy._find_layout import find_layout
from petrocore.formats.segy._layout import Layout
from petrocore.formats.segy._positions import find_position_bytes
from petrocore.formats.segy._standard import (
    IBM,
    IBM_FIRST_DIGIT,
    IBM_FRACTION,
    STANDARD_COORDINATES,
    STANDARD_NUMBERS,
    TEXT_BYTES,
)
from petrocore.formats.segy._text_header import WRITTEN_AS_LINE, WRITTEN_BY, decode_text
from petrocore.formats.segy._time import check_domain, delays_ms, find_interval, find_start
from petrocore.formats.segy._traces import RawTraces
from petrocore.settings.segy import SegySettings

PROBED_TRACES = 512
PROBED_BYTES = 1 << 23
"""From the start of the file: enough to show a gather, and little enough to open a file in milliseconds."""
TRACES_TESTED_FOR_IEEE = 32
FEWEST_SAMPLES_TESTED = 200
UNNORMALISED_SHARE_OF_IEEE = (0.03, 0.2)
"""Read as IBM floats, about one IEEE float in 16 has a fraction that starts with the digit 0."""


def open_segy(path: Path | str, settings: SegySettings | None = None) -> SegyFile:
    """Read the headers of the file and of a sample of its traces.

    Raises ``InputError`` for pre-stack data, depth data, an unknown sample interval and a file cut short.
    """
    path = Path(path)
    settings = settings or SegySettings()
    layout, decisions = find_layout(path, settings)
    text = decode_text(layout.file_header[:TEXT_BYTES])
    is_our_own = WRITTEN_BY in text
    if is_our_own:
        settings = _settings_for_our_own(text, settings)

    probed = _probe(path, layout)
    if layout.sample_format == IBM and not settings.sample_format:
        _refuse_mislabelled_floats(path, probed)
    live_traces, positioned_traces = _telling_traces(probed)

    interval_ms, interval_decision = find_interval(path, live_traces, settings)
    if not is_our_own:
        decisions += check_domain(path, text, live_traces, interval_ms, settings)
    start_ms, start_decision = find_start(path, delays_ms(live_traces), settings)
    positions, position_decisions = find_position_bytes(path, text, positioned_traces, settings)
    decisions += [interval_decision, start_decision, *position_decisions]
    return SegyFile(path, interval_ms, start_ms, text, tuple(decisions), layout, positions, settings)


def _settings_for_our_own(text: str, settings: SegySettings) -> SegySettings:
    stated = {"domain": "time"}
    if WRITTEN_AS_LINE in text:
        stated["layout"] = "line"
    return settings.model_copy(update=stated)


def _probe(path: Path, layout: Layout) -> RawTraces:
    """The first traces, which show gathers, and others from all over the file, which show the grid.

    They are read as bytes, since the search for positions goes beyond the fields that segyio knows.
    """
    count = int(np.clip(PROBED_BYTES // layout.trace_bytes, 2, PROBED_TRACES))
    first = np.arange(count)
    middle = layout.trace_count // 2 + np.arange(count // 2)
    spread = np.linspace(0, layout.trace_count - 1, count // 4 + 2).astype(np.int64)
    indices = np.unique(np.concatenate([first, middle, spread]))
    return RawTraces.read(path, layout, indices[indices < layout.trace_count])


def _telling_traces(probed: RawTraces) -> tuple[RawTraces, RawTraces]:
    """The live traces; and those with the dead ones that have a position. The headers of padding are often junk."""
    has_samples = probed.content[:, probed.layout.header_bytes :].any(axis=1)
    live = has_samples & ~probed.marked_dead()
    if not live.any():
        return probed, probed
    unpositioned = probed.is_blank(STANDARD_COORDINATES) & probed.is_blank(STANDARD_NUMBERS)
    return probed.where(live), probed.where(live | ~unpositioned)


def _refuse_mislabelled_floats(path: Path, probed: RawTraces) -> None:
    tested = probed.where(slice(None, None, len(probed) // TRACES_TESTED_FOR_IEEE + 1))
    fractions = tested.coded_samples & IBM_FRACTION
    fractions = fractions[fractions != 0]
    if len(fractions) < FEWEST_SAMPLES_TESTED:
        return
    low, high = UNNORMALISED_SHARE_OF_IEEE
    if low < (fractions & IBM_FIRST_DIGIT == 0).mean() < high:
        cause = "its header says IBM floats, but the samples look like IEEE floats"
        raise InputError(path, cause, "Set segy.sample_format to 5 for IEEE, or to 1 for IBM", "bytes 3225-3226")
