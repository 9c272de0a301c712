"""Telling pre-stack data, which petrocore refuses, from a stack."""

from pathlib import Path

import numpy as np
from segyio import BinField, TraceField

from petrocore.errors import InputError
from petrocore.formats.segy._standard import STACKED_SORTING, BytePair, Integers
from petrocore.formats.segy._traces import RawTraces
from petrocore.settings.segy import SegySettings

RECORD_AND_CHANNEL: BytePair = (TraceField.FieldRecord, TraceField.TraceNumber)
RECORD_AND_CDP: BytePair = (TraceField.FieldRecord, TraceField.CDP)
SHOT_AND_CDP: BytePair = (TraceField.EnergySourcePoint, TraceField.CDP)
SOURCE_COORDINATES: BytePair = (TraceField.SourceX, TraceField.SourceY)
RECEIVER_COORDINATES: BytePair = (TraceField.GroupX, TraceField.GroupY)
MOST_DISTINCT_SHARE = 0.75
"""Values repeat if no more than this share of them differ. A few twins are mere slips."""


def count_distinct(values: Integers) -> int:
    """The number of different values, or of different pairs."""
    keys = values if values.ndim == 1 else (values[:, 0] << 32) + values[:, 1]
    return len(np.unique(keys))


def repeats(values: Integers) -> bool:
    return count_distinct(values) <= MOST_DISTINCT_SHARE * len(values)


def refuse_gathers(
    path: Path, traces: RawTraces, numbers: BytePair | None, coordinates: BytePair | None, settings: SegySettings
) -> None:
    """Raise ``InputError`` if the traces, whose positions lie at these bytes, are gathers."""
    offset_count = count_distinct(traces.field(TraceField.offset))
    offsets_vary = offset_count > 1
    bins = traces.pair(numbers) if numbers else traces.field(TraceField.CDP)
    if offsets_vary and bins.any() and repeats(bins):
        raise _prestack_error(path, f"traces at one position have different offsets ({offset_count} in all)")

    # The signs below are weaker, and give way to the word of the user or of the binary header.
    if settings.inline_byte or traces.layout.binary(BinField.SortingCode) == STACKED_SORTING:
        return
    if offsets_vary and _sources_have_many_receivers(traces):
        raise _prestack_error(path, "each source position has many receivers, at different offsets")
    if offsets_vary and numbers in (RECORD_AND_CDP, SHOT_AND_CDP) and repeats(traces.field(TraceField.CDP)):
        raise _prestack_error(path, "each CDP has traces from several shots, at different offsets")
    has_no_other_numbers = numbers in (None, RECORD_AND_CHANNEL)
    if has_no_other_numbers and _records_have_many_channels(traces) and (offsets_vary or not coordinates):
        raise _prestack_error(path, "its traces are numbered only by field record and channel, as shot gathers are")


def _sources_have_many_receivers(traces: RawTraces) -> bool:
    sources = traces.pair(SOURCE_COORDINATES)
    receivers = traces.pair(RECEIVER_COORDINATES)
    return bool(sources.any()) and 2 * count_distinct(sources) <= count_distinct(receivers)


def _records_have_many_channels(traces: RawTraces) -> bool:
    records, channels = traces.pair(RECORD_AND_CHANNEL).T
    all_numbered = bool(records.all() and channels.all())
    return all_numbered and 2 * count_distinct(records) <= len(traces) and count_distinct(channels) > 1


def _prestack_error(path: Path, evidence: str) -> InputError:
    remedy = 'Give the stacked volume. If this is one, set segy.inline_byte and crossline_byte, or segy.layout = "line"'
    return InputError(path, f"it is pre-stack data: {evidence}", remedy)
