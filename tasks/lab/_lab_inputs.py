"""The laboratory's files as one table of plugs and one of measurements, with the traces picked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import InputError, MissingDataError
from petrocore.formats.lab import Trace, TraceError, plug_key, read_lab
from petrocore.formats.text import known_as
from petrocore.lab import pick_arrival
from petrocore.settings.lab import LabSettings
from petrocore.store.entries import SourceFile

WAVES = ("p", "s1", "s2")
KEYS = ["plug", "fluid", "cycle", "pressure_psi"]
_TEXT = ("plug", "fluid", "cycle", "rock", "lithology", "file")
_PROPERTIES = ["rock", "lithology", "dry_mass_g", "length_mm", "diameter_mm", "porosity", "grain_density"]
_VALUES = [*(f"{wave}_us" for wave in WAVES), *(f"v{wave}_m_s" for wave in WAVES)]
_MOST_TRACES_KEPT, _MOST_SAMPLES_KEPT = 600, 1500
_SAME_PICK_US = 0.25


@dataclass(frozen=True)
class LabInputs:
    plugs: pd.DataFrame
    """By name."""
    measurements: pd.DataFrame
    delays: dict[str, float]
    gather: pd.DataFrame | None


def read_inputs(files: Sequence[SourceFile], settings: LabSettings, decisions: list[Decision]) -> LabInputs:
    tables: dict[str, list[pd.DataFrame]] = {"plugs": [], "measurements": [], "delays": []}
    traces: list[Trace] = []
    unread: list[InputError] = []
    for file in files:
        try:
            with known_as(file.path, file.name):
                content = read_lab(file.path, file.options, name=file.name)
        except InputError as error:
            unread.append(InputError(file.name, error.cause, error.remedy, error.place))
            if not isinstance(error, TraceError):
                raise unread[-1] from error
            continue
        decisions += content.decisions
        traces += content.traces
        for table in content.tables:
            tables[table.kind].append(table.frame.assign(file=file.name))
    if unread and not traces and not tables["measurements"]:
        raise unread[0]
    decisions += [Decision("trace not read", None, str(error), "file", warning=True) for error in unread]

    names: dict[str, str] = {}
    for frame in (*tables["plugs"], *tables["measurements"]):
        frame["plug"] = [names.setdefault(plug_key(name), name) for name in frame["plug"]]
    delays = _delays(tables["delays"], [trace for trace in traces if trace.is_delay], settings, decisions)
    typed = _stacked([_with_legs(each, decisions) for each in tables["measurements"]], [*KEYS, *_PROPERTIES, *_VALUES])
    # The same table saved twice, say as CSV and as a workbook, is one set of measurements.
    repeat = typed.groupby([*KEYS, "file"]).cumcount()
    typed = typed[~typed[[*KEYS, *_VALUES]].assign(repeat=repeat).duplicated()].reset_index(drop=True)
    placed = _placed([trace for trace in traces if not trace.is_delay], names, decisions)
    measurements, gather = _with_picks(typed, placed, delays, decisions)
    measurements = measurements.dropna(subset=_VALUES, how="all").reset_index(drop=True)
    if measurements.empty:
        why = next((f" {each}" for each in decisions if each.name.startswith("trace")), "")
        raise MissingDataError(f"The laboratory files hold no transit time, velocity or usable trace.{why}")
    if lacking := [wave for wave in WAVES if wave not in delays and measurements[f"{wave}_us"].notna().any()]:
        raise MissingDataError(
            f"There is no system delay for {', '.join(lacking)}. Add a table with the columns wave and delay_us, or "
            f"set lab.delays_us.{lacking[0]}: to 0 if it is already taken off the times."
        )
    return LabInputs(_plugs(tables["plugs"], measurements), measurements, delays, gather)


def _stacked(frames: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    stacked = (pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()).reindex(columns=[*columns, "file"])
    return stacked.astype({name: "str" if name in _TEXT else float for name in stacked})


def _plugs(frames: list[pd.DataFrame], measurements: pd.DataFrame) -> pd.DataFrame:
    listed = _stacked(frames, ["plug", *_PROPERTIES])
    differing = listed.groupby("plug")[_PROPERTIES].nunique().gt(1).stack()
    if differing.any():
        plug, column = differing.index[differing.to_numpy(bool)][0]
        files = ", ".join(listed.loc[listed["plug"] == plug, "file"].unique())
        raise InputError(files, f"plug {plug} is listed twice, with different values of {column}", "Keep one row")
    both = pd.concat([listed, measurements[listed.columns]]).groupby("plug")[_PROPERTIES].first()
    return both.loc[sorted(set(measurements["plug"]))]


def _with_legs(table: pd.DataFrame, decisions: list[Decision]) -> pd.DataFrame:
    file = table["file"].iloc[0]
    table = _stacked([table], [*KEYS, *_PROPERTIES, *_VALUES])
    if table["fluid"].isna().any():
        reason = f"{file} does not say what is in the pores. Add a column named fluid if the plugs are saturated"
        decisions.append(Decision("fluid", "dry", reason, "assumed", warning=True))
        table["fluid"] = table["fluid"].fillna("dry")
    if table["cycle"].isna().any():
        reason = f"{file} does not name the legs, so a row is unloading where the pressure falls to it or after it"
        decisions.append(Decision("cycle", "from the order of the rows", reason, "guessed"))
        pressure = table.groupby(["plug", "fluid"])["pressure_psi"]
        step, next_step = pressure.diff(), -pressure.diff(-1)
        falling = (step < 0) | (~(step > 0) & (next_step < 0))
        table["cycle"] = table["cycle"].fillna(falling.map({True: "unloading", False: "loading"}))
    return table


def _delays(
    frames: list[pd.DataFrame], traces: list[Trace], settings: LabSettings, decisions: list[Decision]
) -> dict[str, float]:
    found: dict[str, Decision] = {}

    def note(wave: str, delay: float, reason: str, origin: Any) -> None:
        for each in ("s1", "s2") if wave == "s" else (wave,):
            if origin == "file" and each in found and found[each].origin == "file" and found[each].value != delay:
                cause = f"the delay of {each} is {delay:g} us, but {found[each].value} us {found[each].reason}"
                if each not in settings.delays_us:
                    raise InputError(reason.removeprefix("in "), cause, f"Keep one, or set lab.delays_us.{each}")
            found[each] = Decision(f"system delay of {each}, us", delay, reason, origin, f"lab.delays_us.{each}")

    for trace in traces:
        wave = trace.labels.get("wave")
        if wave and (arrival := pick_arrival(trace.time_us, trace.amplitude, wave[0])):
            note(wave, arrival.time_us, f"on the face-to-face trace {trace.file}", "picked")
        else:
            reason = f"{trace.file} is a face-to-face trace that names no wave, or shows no arrival"
            decisions.append(Decision("trace not used", None, reason, "file", warning=True))
    for frame in frames:
        for row in frame.dropna(subset="delay_us").to_dict("records"):
            note(row["wave"], row["delay_us"], f"in {row['file']}", "file")
    for wave, delay in settings.delays_us.items():
        note(wave, delay, "as set", "setting")
    decisions += found.values()
    return {wave: float(decision.value or 0) for wave, decision in found.items()}


def _placed(traces: list[Trace], names: dict[str, str], decisions: list[Decision]) -> list[Trace]:
    placed, defaults = [], {"fluid": "dry", "cycle": "loading"}
    for trace in traces:
        if lacking := [label for label in ("plug", "pressure_psi", "wave") if label not in trace.labels]:
            reason = f"{trace.file} states no {' or '.join(lacking)}. Name it like A1_dry_loading_500psi_P.csv"
            decisions.append(Decision("trace not used", None, reason, "file", warning=True))
            continue
        name, wave = trace.labels["plug"], trace.labels["wave"]
        own = {"plug": names.setdefault(plug_key(name), name), "wave": "s1" if wave == "s" else wave}
        placed.append(replace(trace, labels=defaults | trace.labels | own))
        for label in (label for label in defaults if label not in trace.labels):
            reason = f"traces of {own['plug']} state no {label}. Put it in their file names"
            decisions.append(Decision(label, defaults[label], reason, "assumed", warning=label == "fluid"))
    return sorted(placed, key=lambda trace: ([trace.labels[key] for key in (*KEYS, "wave")], trace.file))


def _with_picks(
    typed: pd.DataFrame, traces: list[Trace], delays: dict[str, float], decisions: list[Decision]
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """A time that a person has written in a table is kept. A trace gives those that are not written."""
    rows: list[dict[Any, Any]] = typed.assign(picked="").to_dict("records")
    by_key = {(*(row[key] for key in KEYS[:3]), round(row["pressure_psi"])): row for row in rows}
    drawn: list[pd.DataFrame] = []
    for trace in traces:
        labels, wave = trace.labels, trace.labels["wave"]
        arrival = pick_arrival(trace.time_us, trace.amplitude, wave[0], earliest_us=0.8 * delays.get(wave, 0.0))
        if len(drawn) < _MOST_TRACES_KEPT:
            drawn.append(_thinned(trace, arrival.time_us if arrival else np.nan))
        if arrival is None:
            reason = f"{trace.file} shows no arrival above its noise"
            decisions.append(Decision("trace not used", None, reason, "picked", warning=True))
            continue
        key = (*(labels[key] for key in KEYS[:3]), round(labels["pressure_psi"]))
        if key not in by_key:
            by_key[key] = {name: labels[name] for name in KEYS} | {"file": trace.file, "picked": ""}
            rows.append(by_key[key])
        row = by_key[key]
        if np.isnan(row.get("length_mm", np.nan)):
            row["length_mm"] = labels.get("length_mm", np.nan)
        if np.isnan(known := row.get(f"{wave}_us", np.nan)):
            row |= {f"{wave}_us": arrival.time_us, "picked": f"{row['picked']} {wave}".strip()}
        elif abs(known - arrival.time_us) > _SAME_PICK_US:
            reason = f"{trace.file} gives {arrival.time_us:.2f} us, but {known:.2f} us from {row['file']} is used"
            decisions.append(Decision("trace disagrees", None, reason, "picked", warning=True))
    if count := sum(len(row["picked"].split()) for row in rows):
        reason = "on oscilloscope traces: the first peak for P, the first trough for S. A time in a table overrides one"
        decisions.append(Decision("times picked", count, reason, "picked"))
    measurements = _stacked([pd.DataFrame(rows)], [*KEYS, *_PROPERTIES, *_VALUES])
    measurements["picked"] = pd.Series([row["picked"] or None for row in rows], dtype="str")
    return measurements, pd.concat(drawn, ignore_index=True) if drawn else None


def _thinned(trace: Trace, pick_us: float) -> pd.DataFrame:
    """For drawing: the samples about the arrival, averaged down to a bounded number."""
    kept = np.ones(len(trace.time_us), dtype=bool) if np.isnan(pick_us) else trace.time_us <= 2 * pick_us
    samples = pd.DataFrame({"time_us": trace.time_us[kept], "amplitude": trace.amplitude[kept]})
    samples = samples.groupby(samples.index // -(-len(samples) // _MOST_SAMPLES_KEPT)).mean()
    return samples.assign(**{key: trace.labels[key] for key in (*KEYS, "wave")}, file=trace.file, pick_us=pick_us)
