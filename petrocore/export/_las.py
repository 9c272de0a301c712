"""One well's results as LAS 2.0, with the methods and parameters behind them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from petrocore.decisions import Decision
from petrocore.engine.publish import WIDE_LOGS_STAGE
from petrocore.export._spreadsheets import about, is_text, visible
from petrocore.formats.logs import HeaderItem, name_key, unused, write_las
from petrocore.store.finished import Finished
from petrocore.store.parquet import read_arrow
from petrocore.store.records import FIELD

_POSITION = {
    "x": ("XCOORD", "Easting of the well head"),
    "y": ("YCOORD", "Northing of the well head"),
    "kb_m": ("EKB", "Depth datum above sea level"),
    "water_depth_m": ("WDEP", "Water depth"),
}
_LONGEST_MNEMONIC = 28


def field_labels(files: Iterable[Path]) -> dict[str, list[str]]:
    """The texts of each text column over the whole field, so that a code means the same in every well."""
    found: dict[str, set[str]] = {}
    for path in files:
        names = [field.name for field in pq.read_schema(path) if is_text(field) and field.name != "WELL"]
        table = read_arrow(path, names)
        for name in names:
            found.setdefault(name, set()).update(pc.unique(table[name]).drop_null().to_pylist())
    labels = {name: sorted(texts) for name, texts in found.items()}
    for name in (name for name in labels if name.endswith("_SOURCE")):
        labels[name] = ["measured", *(label for label in labels[name] if label != "measured")]
    return labels


def write_well(finished: Finished, well: str, logs: pa.Table, labels: Mapping[str, Sequence[str]], path: Path) -> None:
    logs = logs.drop_columns("WELL")
    numeric = pa.schema([f.with_type(pa.float64()) if pa.types.is_boolean(f.type) else f for f in logs.schema])
    decisions, notes = _history(finished, well, set(logs.column_names))
    ingest = finished.get("well", "ingest", well)
    head = ingest.document("well") if ingest else {}
    write_las(
        path,
        logs.cast(numeric).to_pandas(),
        visible(well),
        units={field.name: about(field, "unit") for field in logs.schema},
        descriptions={field.name: about(field, "description") for field in logs.schema},
        labels=labels,
        well_items=[
            HeaderItem(mnemonic, "m", repr(head[key]), description)
            for key, (mnemonic, description) in _POSITION.items()
            if head.get(key) is not None
        ],
        parameters=_parameters(decisions),
        notes=[
            f"Computed by petrocore, in the run that ended {finished.state.finished}.",
            *(f"Input {name}" for name in dict.fromkeys(f.name for f in finished.state.catalog.wells[well].files)),
            *(f"{name} is {curve['source']} of {curve['file']}" for name, curve in head.get("curves", {}).items()
              if name in logs.column_names),
            *notes,
        ],
    )  # fmt: skip


def _history(finished: Finished, well: str, curves: set[str]) -> tuple[list[tuple[str, Decision]], list[str]]:
    """The decisions that bear on these curves, by stage; and each of them, and each stage not done, as a line."""
    decisions, notes = [], []
    for stage in finished.stages_behind(WIDE_LOGS_STAGE):
        for subject in {"well": [well], "field": [FIELD], "survey": []}[stage.scope]:
            outcome = finished.state.subjects(stage.scope)[subject].get(stage.name)
            if artifact := finished.store.artifact(stage.name, subject, outcome):
                own = [each for each in artifact.record().decisions if not each.curves or curves & set(each.curves)]
                # What the field's QC says of other wells is no part of this one's file.
                own = [each for each in own if each.name.partition(": ")[0] not in finished.state.wells.keys() - {well}]
                decisions += [(stage.name, each) for each in own]
                notes += [f"{stage.name}: {'WARNING ' * each.warning}{each}" for each in own]
            elif outcome:
                notes.append(f"{stage.name} {outcome.state.upper()}: {outcome.reason}")
    return decisions, notes


def _parameters(decisions: Sequence[tuple[str, Decision]]) -> list[HeaderItem]:
    items: dict[str, HeaderItem] = {}
    for stage, decision in decisions:
        if decision.value is None:
            continue
        mnemonic = "_".join(filter(None, map(name_key, re.split(r"[\W_]+", decision.name))))
        mnemonic = re.sub(r"[^A-Z0-9_]", "", mnemonic)[:_LONGEST_MNEMONIC].strip("_") or "VALUE"
        mnemonic = unused(mnemonic, items)
        bearing = f"; for {' '.join(decision.curves)}" if decision.curves else ""
        description = f"{decision.name} ({decision.origin}; {stage}{bearing}), {decision.reason}"
        items[mnemonic] = HeaderItem(mnemonic, "", str(decision.value), description)
    return list(items.values())
