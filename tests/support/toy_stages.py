"""A small pipeline that misbehaves on request. Each well is a text file: a number, then what to do with it."""

import errno
import os
import signal
import time
from pathlib import Path

import pandas as pd

from flows.runtime.workers.inside import send_last_words
from petrocore.common.validated import Validated
from petrocore.engine.stage import Output, Stage
from petrocore.errors import InputError, MissingDataError
from petrocore.settings.pay import PaySettings
from petrocore.store.disk import sha256_of
from petrocore.store.entries import Catalog, SourceFile, WellEntry
from petrocore.store.schema import Column, Document, Table

TABLE = Table("logs", (Column("MD", "m"), Column("VALUE", "API", physical=(0, 1000))), rising="MD")


class Trick(Validated):
    name: str
    folder: str


TRICK = Document("trick", Trick)


def _output(value, **more):
    return Output({TABLE: pd.DataFrame({"MD": [100.0, 101.0], "VALUE": float(value)})}, **more)


def value_of(artifact):
    return float(artifact.table("logs")["VALUE"].iloc[0])


def _read(context):
    (file,) = context.well().files
    value, _, trick = file.path.read_text().partition(" ")
    if trick == "garbled":
        raise InputError(file.name, "it is garbled", "Mend it")
    if trick == "empty":
        raise MissingDataError("It has no gamma ray.")
    if trick == "growing":
        file.path.write_text(f"{value}0 growing")
    return _output(value, documents={TRICK: Trick(name=trick.partition("#")[0], folder=str(file.path.parent))})


def _check(context):
    trick = context.input("read").document(TRICK)
    tries = Path(trick.folder) / f"{context.subject}.tries"
    with tries.open("a") as log:
        log.write(".")
    if trick.name == "die":
        send_last_words()  # so that Prefect has heard that the task is Running
        os.kill(os.getpid(), signal.SIGKILL)
    if trick.name == "hang":
        send_last_words()
        tries.with_name("hanging").touch()
        time.sleep(600)
    if trick.name == "flaky" and tries.stat().st_size < 2:
        raise OSError(errno.EIO, "Input/output error")
    if trick.name == "refused":
        raise InputError("tops.txt", "it is garbled", "Mend it")
    if trick.name == "bug":
        return 1 / 0
    if trick.name == "full":
        Path("/dev/full").write_text("x")
    return _output(value_of(context.input("read")))


def _mean(context):
    values = list(context.map(value_of, context.each("check").values()))
    return _output(sum(values) / len(values))


def _add(context):
    context.settings(PaySettings)
    return _output(value_of(context.input("check")) + value_of(context.input("mean")))


STAGES = (
    Stage("read", "well", "Reads.", _read, (TABLE,), facts=("well.files",), documents=(TRICK,)),
    Stage("check", "well", "Checks.", _check, (TABLE,), needs=("read",)),
    Stage("mean", "field", "Averages.", _mean, (TABLE,), needs=("check",), fans_out=True),
    Stage("add", "well", "Adds.", _add, (TABLE,), needs=("check", "mean"), settings=("pay",)),
)


def catalog_of(folder, **wells):
    entries = {}
    for name, text in wells.items():
        path = folder / f"{name}.txt"
        if not path.exists() or path.read_text() != text:
            path.write_text(text)
        file = SourceFile(path, path.name, "logs", sha256_of(path), path.stat().st_size, path.stat().st_mtime_ns)
        entries[name] = WellEntry(name, (file,))
    return Catalog(folder, entries)


def states_of(state):
    return {well: [outcome.state for outcome in stages.values()] for well, stages in state.wells.items()}
