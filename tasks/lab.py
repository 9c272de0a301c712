"""Laboratory velocities of core plugs."""

from collections.abc import Sequence

from expectations.lab import CORE, GASSMANN, GATHER, PLUGS, PRESSURE_FITS, TRENDS
from petrocore.engine import Context, Output, field_task
from petrocore.errors import InputError, MissingDataError
from petrocore.formats.lab import FLUIDS, LITHOLOGIES, TraceError, plug_key, read_lab
from petrocore.formats.text import key_of, known_as
from petrocore.lab import LabData, Spelling, Waveform, evaluate_plugs
from petrocore.settings.lab import LabSettings
from petrocore.store.entries import SourceFile

_SPELLING = Spelling(
    plug_key=plug_key,
    lithology=lambda word: LITHOLOGIES.get(key_of(word)),
    fluid=lambda word: FLUIDS.get(key_of(word)),
)


@field_task(settings=["lab"], facts=["field.lab_files"], writes=[CORE, PLUGS, PRESSURE_FITS, GASSMANN, TRENDS, GATHER])
def lab(context: Context) -> Output:
    """Velocities, moduli, pressure fits and Gassmann for core plugs, with suspect picks and plugs flagged."""
    if not context.lab_files:
        raise MissingDataError("The field has no laboratory measurements of core plugs.")
    evaluation = evaluate_plugs(_read(context.lab_files), context.settings(LabSettings))
    frames = {
        CORE: evaluation.measurements,
        PLUGS: evaluation.plugs,
        PRESSURE_FITS: evaluation.pressure_fits,
        GASSMANN: evaluation.gassmann,
        TRENDS: evaluation.trends,
        GATHER: evaluation.gather,
    }
    tables = {table: frame[[column.name for column in table.columns]] for table, frame in frames.items() if len(frame)}
    return Output(tables, decisions=evaluation.decisions, summary=evaluation.summary)


def _read(files: Sequence[SourceFile]) -> LabData:
    """An unreadable table fails the stage. An unreadable trace does so only if nothing else was measured."""
    data = LabData(spelling=_SPELLING)
    by_kind = {"measurements": data.measurements, "plugs": data.plugs, "delays": data.delays}
    for file in files:
        try:
            with known_as(file.path, file.name):
                content = read_lab(file.path, file.options, name=file.name)
        except InputError as error:
            fault = InputError(file.name, error.cause, error.remedy, error.place)
            if not isinstance(error, TraceError):
                raise fault from error
            data.unread_traces.append(fault)
            continue
        data.decisions += content.decisions
        for table in content.tables:
            by_kind[table.kind].append(table.frame.assign(file=file.name))
        for trace in content.traces:
            waveform = Waveform(trace.file, trace.time_us, trace.amplitude, face_to_face=trace.is_delay, **trace.labels)
            data.waveforms.append(waveform)
    if data.unread_traces and not data.waveforms and not data.measurements:
        raise data.unread_traces[0]
    return data
