"""The header and the frames of one logical file of LIS 79."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.formats.logs.binary._channels import add_channel, empty_unless_a_log, text_of
from petrocore.formats.logs.raw import HeaderItem, RawRun, item_value, well_name

_DEPTH_ONCE_A_RECORD = 1
"""In this mode of recording, the depth is not among the channels."""


def lis_header(path: Path, logical_file: Any) -> RawRun:
    items: list[HeaderItem] = []
    for record in (*logical_file.wellsite_data(), *logical_file.job_identification()):
        blocks = record.components()
        items += _items_of_table(blocks) if record.isstructured() else map(_item_of_block, blocks)
    well = well_name(item_value(items, "WN"), item_value(items, "WBN"), item_value(items, "UWI"))
    return RawRun(path, well, items=items, label=item_value(items, "LNAM") or item_value(items, "HIDE"))


def _item_of_block(block: Any) -> HeaderItem:
    return HeaderItem(text_of(block.mnemonic), text_of(block.units), text_of(block.component))


def _items_of_table(blocks: list[Any]) -> Iterator[HeaderItem]:
    """A row of a table is a run of blocks, from one MNEM to the next."""
    row: dict[str, str] = {}
    for cell in map(_item_of_block, blocks):
        if cell.mnemonic == "MNEM":
            row = {}
        row[cell.mnemonic] = cell.value
        if cell.mnemonic == "VALU":
            unit = cell.unit or row.get("TUNI") or row.get("PUNI", "")
            yield HeaderItem(row.get("MNEM", ""), unit, cell.value)


def lacks_trailer(logical_file: Any) -> bool:
    return logical_file.header() is not None and logical_file.trailer() is None


def lis_frames(header: RawRun, logical_file: Any) -> Iterator[RawRun]:
    """Each sampling rate is a frame of its own, with the index interpolated."""
    from dlisio import lis

    for specification in logical_file.data_format_specs():
        for rate in sorted(specification.sample_rates()):
            null = float(specification.absent_value)
            run = RawRun(header.path, header.well, items=header.items, label=header.label, null=null)
            data = lis.curves(logical_file, specification, sample_rate=rate, strict=False)
            if 1 < rate < len(data):
                _mend_first_depths(data[data.dtype.names[0]], rate)
            for (mnemonic, unit), field in zip(_channels_at(specification, rate), data.dtype.names, strict=True):
                add_channel(run, text_of(mnemonic), text_of(unit), "", data[field])
            empty_unless_a_log(run, None)
            yield run


def _channels_at(specification: Any, rate: int) -> list[tuple[str, str]]:
    """The mnemonic and the unit of the index, and of each channel that has so many samples to a frame."""
    blocks = specification.specs if specification.depth_mode == _DEPTH_ONCE_A_RECORD else specification.specs[1:]
    channels = [(block.mnemonic, block.units) for block in blocks if block.samples == rate and block.reserved_size > 0]
    return [(specification.index_mnem, specification.index_units), *channels]


def _mend_first_depths(depth: NDArray[Any], rate: int) -> None:
    """dlisio takes the frame before the first to lie at depth 0, and interpolates from there."""
    first_recorded = rate - 1
    step = depth[rate] - depth[first_recorded]
    depth[:first_recorded] = depth[first_recorded] - step * np.arange(first_recorded, 0, -1)
