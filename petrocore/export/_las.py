"""One well's results as LAS 2.0, with the methods and parameters behind them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from petrocore.common.names import name_key
from petrocore.common.well_header import WellHeader
from petrocore.decisions import Decision
from petrocore.engine.publish import WIDE_LOGS_STAGE
from petrocore.export._spreadsheets import about, is_text, visible
from petrocore.formats.logs import HeaderItem, unused, write_las
from petrocore.store.finished import Finished
from petrocore.store.parquet import read_arrow
from petrocore.store.records import FIELD

_LONGEST_MNEMONIC = 28


@dataclass(frozen=True)
class _History:
    decisions: list[tuple[str, Decision]]
    """Those that bear on a well's curves, each with its stage."""
    notes: list[str]
    """Each of them, and each stage that was not done, as a line."""


def field_labels(files: Iterable[Path]) -> dict[str, list[str]]:
    """The texts of each text column over the whole field, so that a code means the same in every well."""
    texts: dict[str, set[str]] = defaultdict(set)
    for path in files:
        names = [field.name for field in pq.read_schema(path) if is_text(field) and field.name != "WELL"]
        table = read_arrow(path, names)
        for name in names:
            texts[name].update(pc.unique(table[name]).drop_null().to_pylist())
    labels = {}
    for name, used in texts.items():
        # In a column of sources, the first code means "measured" in any field.
        labels[name] = ["measured", *sorted(used - {"measured"})] if name.endswith("_SOURCE") else sorted(used)
    return labels


def write_well(finished: Finished, well: str, logs: pa.Table, labels: Mapping[str, Sequence[str]], path: Path) -> None:
    logs = logs.drop_columns("WELL")
    history = _history(finished, well, set(logs.column_names))
    ingest = finished.get("well", "ingest", well)
    header = ingest.document("well", WellHeader) if ingest else WellHeader()
    write_las(
        path,
        _flags_as_numbers(logs).to_pandas(),
        visible(well),
        units={field.name: about(field, "unit") for field in logs.schema},
        descriptions={field.name: about(field, "description") for field in logs.schema},
        labels=labels,
        well_items=_position(header),
        parameters=_parameters(history.decisions),
        notes=[*_sources(finished, well, header, logs.column_names), *history.notes],
    )


def _flags_as_numbers(logs: pa.Table) -> pa.Table:
    fields = [field.with_type(pa.float64()) if pa.types.is_boolean(field.type) else field for field in logs.schema]
    return logs.cast(pa.schema(fields))


def _position(header: WellHeader) -> list[HeaderItem]:
    items = (
        ("XCOORD", header.x, "Easting of the well head"),
        ("YCOORD", header.y, "Northing of the well head"),
        ("EKB", header.kb_m, "Depth datum above sea level"),
        ("WDEP", header.water_depth_m, "Water depth"),
    )
    return [HeaderItem(mnemonic, "m", repr(value), text) for mnemonic, value, text in items if value is not None]


def _sources(finished: Finished, well: str, header: WellHeader, curves: Sequence[str]) -> list[str]:
    files = dict.fromkeys(file.name for file in finished.state.catalog.wells[well].files)
    return [
        f"Computed by petrocore, in the run that ended {finished.state.finished}.",
        *(f"Input {name}" for name in files),
        *(f"{name} is {curve.source} of {curve.file}" for name, curve in header.curves.items() if name in curves),
    ]


def _history(finished: Finished, well: str, curves: set[str]) -> _History:
    history = _History([], [])
    for stage in finished.stages_behind(WIDE_LOGS_STAGE):
        if stage.scope == "survey":
            continue
        subject = well if stage.scope == "well" else FIELD
        outcome = finished.state.subjects(stage.scope)[subject].get(stage.name)
        artifact = finished.store.artifact(stage.name, subject, outcome)
        if artifact:
            for decision in artifact.record().decisions:
                if _bears_on(decision, well, curves):
                    history.decisions.append((stage.name, decision))
                    history.notes.append(f"{stage.name}: {'WARNING ' if decision.warning else ''}{decision}")
        elif outcome:
            history.notes.append(f"{stage.name} {outcome.state.upper()}: {outcome.reason}")
    return history


def _bears_on(decision: Decision, well: str, curves: set[str]) -> bool:
    """What a stage of the field says of another well is no part of this one's file."""
    return decision.well in (None, well) and (not decision.curves or not curves.isdisjoint(decision.curves))


def _parameters(decisions: Sequence[tuple[str, Decision]]) -> list[HeaderItem]:
    items: dict[str, HeaderItem] = {}
    for stage, decision in decisions:
        if decision.value is None:
            continue
        mnemonic = unused(_mnemonic(decision.name), items)
        bearing = f"; for {' '.join(decision.curves)}" if decision.curves else ""
        description = f"{decision.name} ({decision.origin}; {stage}{bearing}), {decision.reason}"
        items[mnemonic] = HeaderItem(mnemonic, "", str(decision.value), description)
    return list(items.values())


def _mnemonic(name: str) -> str:
    """
    >>> _mnemonic("Poço: shale density")
    'POCO_SHALE_DENSITY'
    """
    words = [name_key(word) for word in re.split(r"[\W_]+", name)]
    plain = re.sub(r"[^A-Z0-9_]", "", "_".join(word for word in words if word))
    return plain[:_LONGEST_MNEMONIC].strip("_") or "VALUE"
