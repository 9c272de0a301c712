"""A laboratory's tables and traces as one table of plugs and one of measurements."""

from dataclasses import dataclass

import pandas as pd

from petrocore.errors import InputError, MissingDataError
from petrocore.lab._data import CONDITIONS, MEASUREMENT_COLUMNS, PROPERTIES, TIMES, VELOCITIES, WAVES, LabData, stacked
from petrocore.lab._delays import system_delays
from petrocore.lab._record import Record
from petrocore.lab._traces import place_traces, with_picks
from petrocore.settings.lab import LabSettings

_READINGS = [*TIMES, *VELOCITIES]


@dataclass(frozen=True)
class Assembled:
    plugs: pd.DataFrame
    """By name."""
    measurements: pd.DataFrame
    delays: dict[str, float]
    gather: pd.DataFrame


def assemble(data: LabData, settings: LabSettings, record: Record) -> Assembled:
    for error in data.unread_traces:
        record.lose_trace(str(error), "file", name="trace not read")
    first_spellings: dict[str, str] = {}

    def plug_name(name: str) -> str:
        return first_spellings.setdefault(data.spelling.plug_key(name), name)

    def with_plug_names(table: pd.DataFrame) -> pd.DataFrame:
        return _with_file(table).assign(plug=[plug_name(name) for name in table["plug"]])

    plug_tables = [with_plug_names(table) for table in data.plugs]
    measurement_tables = [with_plug_names(table) for table in data.measurements]
    face_to_face = [trace for trace in data.waveforms if trace.face_to_face]
    through_plugs = [trace for trace in data.waveforms if not trace.face_to_face]

    delays = system_delays([_with_file(table) for table in data.delays], face_to_face, settings, record)
    tabulated = stacked([_with_fluid_and_cycle(table, record) for table in measurement_tables], MEASUREMENT_COLUMNS)
    traces = place_traces(through_plugs, plug_name, record)
    measurements, gather = with_picks(_without_copies(tabulated), traces, delays, record)
    measurements = measurements.dropna(subset=_READINGS, how="all").reset_index(drop=True)
    if measurements.empty:
        why = f" {record.lost_traces[0]}" if record.lost_traces else ""
        raise MissingDataError(f"The laboratory files hold no transit time, velocity or usable trace.{why}")
    _require_delays(measurements, delays)
    return Assembled(_measured_plugs(plug_tables, measurements), measurements, delays, gather)


def _with_file(table: pd.DataFrame) -> pd.DataFrame:
    return table if "file" in table else table.assign(file="the table")


def _with_fluid_and_cycle(table: pd.DataFrame, record: Record) -> pd.DataFrame:
    file = table["file"].iloc[0]
    table = stacked([table], MEASUREMENT_COLUMNS)
    if table["fluid"].isna().any():
        reason = f"{file} does not say what is in the pores. Add a column named fluid if the plugs are saturated"
        record.note("fluid", "dry", reason, "assumed", warn=True)
        table["fluid"] = table["fluid"].fillna("dry")
    if table["cycle"].isna().any():
        reason = f"{file} does not name the legs, so a row is unloading where the pressure falls to it or after it"
        record.note("cycle", "from the order of the rows", reason, "guessed")
        pressure = table.groupby(["plug", "fluid"])["pressure_psi"]
        step_before = pressure.diff()
        step_after = -pressure.diff(-1)
        unloading = (step_before < 0) | (~(step_before > 0) & (step_after < 0))
        table["cycle"] = table["cycle"].fillna(unloading.map({True: "unloading", False: "loading"}))
    return table


def _without_copies(measurements: pd.DataFrame) -> pd.DataFrame:
    """The same table saved twice, say as CSV and as a workbook, is one set of measurements."""
    repeat_in_file = measurements.groupby([*CONDITIONS, "file"]).cumcount()
    is_copy = measurements[[*CONDITIONS, *_READINGS]].assign(repeat=repeat_in_file).duplicated()
    return measurements[~is_copy].reset_index(drop=True)


def _require_delays(measurements: pd.DataFrame, delays: dict[str, float]) -> None:
    lacking = [wave for wave in WAVES if wave not in delays and measurements[f"{wave}_us"].notna().any()]
    if lacking:
        raise MissingDataError(
            f"There is no system delay for {', '.join(lacking)}. Add a table with the columns wave and delay_us, or "
            f"set lab.delays_us.{lacking[0]}: to 0 if it is already taken off the times."
        )


def _measured_plugs(tables: list[pd.DataFrame], measurements: pd.DataFrame) -> pd.DataFrame:
    """Each measured plug's properties: from the tables of plugs, or else from its measurements."""
    plugs = stacked(tables, ["plug", *PROPERTIES])
    contradictory = plugs.groupby("plug")[PROPERTIES].nunique().gt(1).stack()
    if contradictory.any():
        plug, column = contradictory.index[contradictory.to_numpy(bool)][0]
        files = ", ".join(plugs.loc[plugs["plug"] == plug, "file"].unique())
        raise InputError(files, f"plug {plug} is listed twice, with different values of {column}", "Keep one row")
    properties = pd.concat([plugs, measurements[plugs.columns]]).groupby("plug")[PROPERTIES].first()
    return properties.loc[sorted(set(measurements["plug"]))]
