"""What a program may rely on. Running this file adds whatever is new to the list."""

import inspect
import typing
from importlib import import_module
from pathlib import Path

LIST = Path(__file__).with_name("public_surface.txt")
PACKAGES = """qc facies petrophysics rockphysics prediction lab seismic geostats formats demo errors decisions results
    extensions notebook settings geostats.porosity"""
MODULES = ["petrocore", "flows.field", *(f"petrocore.{name}" for name in PACKAGES.split())]


def _calls(name, function):
    """A line for the name and one for each argument, with its place where it has one."""
    yield name
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        yield (
            f"{name}({argument.name})"
            if argument.kind is argument.KEYWORD_ONLY
            else f"{name}({place}: {argument.name})"
        )


def _names():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            value = getattr(value, "fn", value)
            yield from _calls(full, value) if inspect.isfunction(value) else [full]
            if inspect.isclass(value):
                members = {*vars(value), *getattr(value, "__annotations__", ())}
                yield from (f"{full}.{member}" for member in members if not member.startswith("_"))


def _commands():
    from flows.cli import app

    for command in (name for name in app if not name.startswith("-")):
        for argument in app[command].assemble_argument_collection(default_parameter=app.default_parameter):
            yield from (f"petrocore {command} {name}" for name in argument.names)


def _settings(model, path):
    from petrocore.settings.load import model_within

    for name, field in model.model_fields.items():
        if child := model_within(field.annotation):
            named = typing.get_origin(field.annotation) is dict
            # A section that repeats under a well, zone or survey has its keys listed once, at the top.
            repeats = path and getattr(child, "section", None) == name
            yield from [f"setting {path}{name}"] if repeats else _settings(child, f"{path}{name}.{'*.' * named}")
        else:
            yield f"setting {path}{name}"


def surface():
    from flows.pipeline import STAGES
    from petrocore.settings.root import Settings

    tables = [table for stage in STAGES for table in stage.tables if table.result]
    columns = [f"result {table.result}.{each.name}" for table in tables for each in table.columns if each.published]
    stages = [f"stage {stage.name}" for stage in STAGES]
    return {*_names(), *_commands(), *_settings(Settings, ""), *columns, *stages}


def test_nothing_that_was_promised_is_gone():
    assert sorted(set(LIST.read_text("utf-8").splitlines()) - surface()) == []


def test_the_list_only_grows_from_release_to_release():
    released = sorted(LIST.with_name("release").glob("public_surface_*.txt"))
    assert released
    for frozen in released:
        assert sorted(set(frozen.read_text("utf-8").splitlines()) - set(LIST.read_text("utf-8").splitlines())) == []


def test_nothing_becomes_public_by_accident():
    assert sorted(surface() - set(LIST.read_text("utf-8").splitlines())) == []


if __name__ == "__main__":
    promised = LIST.read_text("utf-8").splitlines() if LIST.exists() else []
    LIST.write_text("".join(f"{line}\n" for line in sorted({*promised, *surface()})), "utf-8")
