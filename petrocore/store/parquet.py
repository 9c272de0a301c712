"""Tables to and from Parquet, with their units in the field metadata."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from petrocore.store.schema import Column

ARROW_TYPES = {"float": pa.float64(), "int": pa.int64(), "text": pa.string(), "bool": pa.bool_()}


def arrow_field(column: Column) -> pa.Field:
    metadata = {"unit": column.unit, "description": column.description}
    return pa.field(column.name, ARROW_TYPES[column.kind], metadata=metadata)


def write_frame(path: Path, frame: pd.DataFrame, columns: Iterable[Column]) -> None:
    """Declared columns take their declared type where they can. One that cannot is left for the gate to name."""
    declared = {column.name: arrow_field(column) for column in columns}
    fields, arrays = [], []
    for name, values in frame.items():
        array = pa.array(values, from_pandas=True)
        field = declared.get(str(name))
        if field is not None and array.null_count == len(array):
            array = pa.nulls(len(array), field.type)
        elif field is not None and _converts(array.type, field.type):
            array = array.cast(field.type)
        else:
            field = pa.field(str(name), array.type)
        fields.append(field)
        arrays.append(array)
    write_arrow(path, pa.Table.from_arrays(arrays, schema=pa.schema(fields)))


def _converts(given: pa.DataType, wanted: pa.DataType) -> bool:
    if pa.types.is_dictionary(given):
        given = given.value_type
    if pa.types.is_string(wanted):
        return bool(pa.types.is_string(given) or pa.types.is_large_string(given))
    if pa.types.is_boolean(wanted):
        return bool(pa.types.is_boolean(given))
    return bool(pa.types.is_integer(given) or pa.types.is_floating(given))


def write_arrow(path: Path, table: pa.Table) -> None:
    # Measurements hardly repeat, so a dictionary would only cost time.
    repeating = [field.name for field in table.schema if not pa.types.is_floating(field.type)]
    pq.write_table(table, path, use_dictionary=repeating, write_statistics=False)


def read_arrow(path: Path, columns: Sequence[str] | None = None) -> pa.Table:
    """Of ``columns``, those that the file has."""
    # Reading ahead hands over to another thread, which is slow when every core has a worker.
    with pq.ParquetFile(path, pre_buffer=False) as file:
        if columns is not None:
            present = set(file.schema_arrow.names)
            columns = [name for name in dict.fromkeys(columns) if name in present]
        return file.read(columns, use_threads=False)


def read_frame(path: Path, columns: Sequence[str] | None = None) -> pd.DataFrame:
    frame: pd.DataFrame = read_arrow(path, columns).to_pandas(use_threads=False)
    return frame
